//! Tests of the `caper` command and of executables, as a user at a shell meets them.

mod building;
mod foreign;
mod image_streams;
mod large_programs;
mod libraries;
mod limits;
mod names;
mod picture_output;
mod pictures;
mod running;
mod signals;
mod streams;
#[path = "../support/mod.rs"]
mod support;
mod workers;
