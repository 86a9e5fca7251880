//! The middle floor of the runtime: the primitives on data, numbers, ports, the system, images and
//! graphics. It must not know of `eval`, or of how the heap and the stack are laid out.
//!
//! Each module uses only those before it in this list:
//!
//! | Module           | Holds                                               |
//! |------------------|-----------------------------------------------------|
//! | `data`, `number` | lists, vectors, strings and hash tables; arithmetic |
//! | `text`           | the encodings of text outside the program           |
//! | `port`           | buffers, devices, and `read`                        |
//! | `printer`        | `write` and `display`                               |
//! | `system`         | files, pipes, processes, the clock                  |
//! | `control`, `ffi` | errors and exit; calls of C                         |
//! | `image`          | pictures as Scheme values, and `(caper image)`      |
//! | `picture`        | the other bindings to `caper-imaging`               |
//! | `graphics`       | bindings to `caper-graphics`                        |
//! | `parallel`       | workers, and what passes between them and a parent  |
//!
//! To add a primitive, write it in a module's `primitives!` block. A new module's `PRIMITIVES` goes
//! in the list below.
//!
//! It is safe Rust, but for calls of C (`ffi.rs`), and for the places where it shares memory with
//! the standard library's Scheme code: hash tables, the buffers of ports, the pixels of images, and
//! the printer's reading of records. It also trusts what a worker sends.

#[macro_use]
extern crate caper_kernel;

mod control;
pub mod data;
pub mod ffi;
mod graphics;
mod image;
mod number;
mod parallel;
mod picture;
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
    parallel::PRIMITIVES,
    picture::basics::PRIMITIVES,
    picture::documents::PRIMITIVES,
    picture::edits::PRIMITIVES,
    picture::filters::PRIMITIVES,
    picture::reading::PRIMITIVES,
    picture::thumbnails::PRIMITIVES,
    picture::writing::PRIMITIVES,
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
