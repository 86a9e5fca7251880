//! Hands this process over to the interpreter, a Scheme program that the build script has compiled
//! into `caper`. Like any Scheme program, it ends the process and never returns.

// The interpreter is an object file.
#![allow(unsafe_code)]

use std::ffi::c_void;

use caper_runtime::eval::launch::{self, Compilation, Launch, Task};

#[link(name = "interpreter.o", kind = "static", modifiers = "+verbatim")]
unsafe extern "C" {
    static caper_program: c_void;
    fn caper_start(program: *const c_void) -> !;
}

pub fn start(launch: Launch) -> ! {
    launch::prepare(launch);
    // SAFETY: this is what `main` does in every compiled program.
    unsafe { caper_start(&raw const caper_program) }
}

/// Does the rest of the command's work with an evaluator at hand, and ends the process.
pub fn finish_with_evaluator(work: Compilation) -> ! {
    let task = Task::Compile(work);
    start(Launch { task, dialect: None, fold_case: None, search_path: Vec::new(), init_file: None })
}
