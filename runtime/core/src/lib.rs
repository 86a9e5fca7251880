//! The runtime that compiled Scheme is linked with: values, the heap, continuations and primitives.
//!
//! One thread runs Scheme. A primitive never collects garbage and never calls Scheme, so Rust code
//! needs no rooting: a [`value::Value`] stays good until the primitive that holds it returns.

#[macro_use]
pub mod primitive;

mod control;
pub mod data;
pub mod error;
pub mod eval;
pub mod exit;
mod failure;
pub mod ffi;
mod folding;
pub mod graphics;
pub mod heap;
pub mod image;
pub mod interrupt;
pub mod limits;
mod machine;
mod memory;
pub mod number;
pub mod port;
pub mod printer;
mod record;
pub mod symbol;
pub mod system;
pub mod trace;
pub mod value;

use caper_abi::primitive::Primitive;

/// Every primitive, for the compiler to read. Nothing in the runtime refers to this list, so an
/// executable carries only the primitives that it calls.
pub fn primitives() -> Vec<&'static Primitive> {
    let modules: &[&[Primitive]] = &[
        control::PRIMITIVES,
        data::bytevector::PRIMITIVES,
        data::equal::PRIMITIVES,
        data::hash::PRIMITIVES,
        data::list::PRIMITIVES,
        data::random::PRIMITIVES,
        data::range::PRIMITIVES,
        data::search::PRIMITIVES,
        data::string::PRIMITIVES,
        data::table::PRIMITIVES,
        data::unicode::PRIMITIVES,
        data::vector::PRIMITIVES,
        eval::calls::PRIMITIVES,
        eval::help::PRIMITIVES,
        eval::launch::PRIMITIVES,
        eval::procedure::PRIMITIVES,
        eval::requests::PRIMITIVES,
        eval::session::PRIMITIVES,
        ffi::PRIMITIVES,
        interrupt::PRIMITIVES,
        graphics::diagrams::PRIMITIVES,
        graphics::drawing::PRIMITIVES,
        graphics::images::PRIMITIVES,
        graphics::input::PRIMITIVES,
        graphics::pictures::PRIMITIVES,
        graphics::session::PRIMITIVES,
        machine::CONTROL_PRIMITIVES,
        image::bitmap::PRIMITIVES,
        image::components::PRIMITIVES,
        image::fields::PRIMITIVES,
        image::files::PRIMITIVES,
        image::greymap::PRIMITIVES,
        image::pages::PRIMITIVES,
        memory::PRIMITIVES,
        port::console::PRIMITIVES,
        port::opening::PRIMITIVES,
        port::read::PRIMITIVES,
        port::transcript::PRIMITIVES,
        port::transfer::PRIMITIVES,
        printer::PRIMITIVES,
        record::PRIMITIVES,
        system::about::PRIMITIVES,
        system::whole_files::PRIMITIVES,
        system::clock::PRIMITIVES,
        system::files::PRIMITIVES,
        system::process::PRIMITIVES,
        number::arithmetic::PRIMITIVES,
        number::bitwise::PRIMITIVES,
        number::functions::PRIMITIVES,
    ];
    modules.iter().copied().flatten().collect()
}
