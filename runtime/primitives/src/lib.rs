//! The middle floor of the runtime: the primitives on data, numbers, ports, the system, images and
//! graphics. It is written on the kernel's interface, and knows nothing of `eval`.

#[macro_use]
extern crate caper_kernel;

mod control;
pub mod data;
pub mod ffi;
mod graphics;
mod image;
mod number;
pub mod port;
mod printer;
pub mod system;
pub mod text;

use caper_abi::primitive::Primitive;

/// This crate's primitives, module by module.
pub const PRIMITIVES: &[&[Primitive]] = &[
    control::PRIMITIVES,
    data::bytevector::PRIMITIVES,
    data::equal::PRIMITIVES,
    data::hash::PRIMITIVES,
    data::hash_table::PRIMITIVES,
    data::list::PRIMITIVES,
    data::random::PRIMITIVES,
    data::range::PRIMITIVES,
    data::search::PRIMITIVES,
    data::string::PRIMITIVES,
    data::unicode::PRIMITIVES,
    data::vector::PRIMITIVES,
    ffi::PRIMITIVES,
    graphics::diagrams::PRIMITIVES,
    graphics::drawing::PRIMITIVES,
    graphics::images::PRIMITIVES,
    graphics::input::PRIMITIVES,
    graphics::pictures::PRIMITIVES,
    graphics::session::PRIMITIVES,
    image::bitmap::PRIMITIVES,
    image::components::PRIMITIVES,
    image::files::PRIMITIVES,
    image::greymap::PRIMITIVES,
    image::metadata::PRIMITIVES,
    image::pages::PRIMITIVES,
    number::arithmetic::PRIMITIVES,
    number::bitwise::PRIMITIVES,
    number::functions::PRIMITIVES,
    port::console::PRIMITIVES,
    port::opening::PRIMITIVES,
    port::read::PRIMITIVES,
    port::transcript::PRIMITIVES,
    port::transfer::PRIMITIVES,
    printer::PRIMITIVES,
    system::clock::PRIMITIVES,
    system::files::PRIMITIVES,
    system::memory::PRIMITIVES,
    system::ports::PRIMITIVES,
    system::process::PRIMITIVES,
    system::reflection::PRIMITIVES,
    system::whole_files::PRIMITIVES,
];
