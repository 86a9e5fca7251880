//! Keeps the manual true: the reference matches the source, and the examples work.

mod examples;
mod libraries;
mod reference;
#[path = "../support/mod.rs"]
mod support;
