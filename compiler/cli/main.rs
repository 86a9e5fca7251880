//! The `caper` command.

mod arguments;
mod build;
mod c_libraries;
mod cache;
mod editor;
mod interpret;
mod link;
mod run;
mod toolkit;

use std::fs::File;
use std::io::{self, Write};
use std::os::fd::AsFd;
use std::process::ExitCode;

use caper_runtime::exit::{ERROR_STATUS, end_in_order, reserve_standard_descriptors};

use self::arguments::Task;

/// Before `main`, Rust makes a closed standard output one that swallows everything. This runs earlier
/// still, so that `caper` meets a closed descriptor as an executable does.
#[used]
#[allow(unsafe_code)]
#[unsafe(link_section = ".init_array")]
static BEFORE_MAIN: extern "C" fn() = reserve_standard_descriptors;

/// Why a command failed, ready to print.
struct Failure(String);

impl Failure {
    fn new(message: impl std::fmt::Display) -> Failure {
        Failure(format!("error: {message}\n"))
    }

    fn of_system(message: &str, error: &io::Error) -> Failure {
        Failure::new(format!("{message}: {}", caper_syntax::system_reason(error)))
    }
}

/// A reader that has gone away is no failure.
fn print(text: &[u8]) -> Result<(), Failure> {
    // `Stdout` itself would take a closed descriptor for success.
    let output = io::stdout().as_fd().try_clone_to_owned();
    match output.and_then(|output| File::from(output).write_all(text)) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::of_system("cannot write to standard output", &error))
        }
        _ => Ok(()),
    }
}

/// With standard error closed or full there is nobody left to tell.
fn complain(report: &str) {
    let _ = io::stderr().write_all(report.as_bytes());
}

/// Reports a failure, and gives the exit status.
fn conclude(outcome: Result<(), Failure>) -> i32 {
    outcome.map_err(|Failure(report)| complain(&report)).map_or(ERROR_STATUS, |()| 0)
}

fn main() -> ExitCode {
    end_in_order();
    let outcome = arguments::parse().and_then(|task| match task {
        Task::Build(request) => build::build(request),
        Task::Run(request, arguments) => run::run(request, arguments),
        Task::Print(text) => print(&text),
        Task::Interpret(request) => interpret::interpret(request),
    });
    ExitCode::from(conclude(outcome) as u8)
}
