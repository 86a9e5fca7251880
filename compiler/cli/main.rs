//! The `caper` command: reads its arguments, and runs the command that they name.
//!
//! `arguments` turns the command line into a `request`, and one of the `commands` carries it out.
//! The other modules are the steps that the commands are made of, and none of them uses a command.

mod arguments;
mod c_libraries;
mod cache;
mod commands;
mod compile;
mod editor;
mod embedded;
mod failure;
mod interpreter;
mod link;
mod linker_script;
mod output;
mod request;

use std::process::ExitCode;

use caper_runtime::exit::{end_in_order, reserve_standard_descriptors};

use self::arguments::Task;

/// Before `main`, Rust makes a closed standard output one that swallows everything. This runs earlier
/// still, so that `caper` meets a closed descriptor as an executable does.
#[used]
#[allow(unsafe_code)]
#[unsafe(link_section = ".init_array")]
static BEFORE_MAIN: extern "C" fn() = reserve_standard_descriptors;

fn main() -> ExitCode {
    end_in_order();
    let outcome = arguments::parse().and_then(|task| match task {
        Task::Build(request) => commands::build(request),
        Task::Run(request, arguments) => commands::run(request, arguments),
        Task::Print(text) => output::print(&text),
        Task::Interpret(request) => commands::interpret(request),
    });
    ExitCode::from(failure::conclude(outcome) as u8)
}
