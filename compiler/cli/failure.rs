//! Tells the user, on standard error, why a command failed.

use std::io::{self, Write};

use caper_runtime::exit::ERROR_STATUS;

/// Why a command failed, ready to print.
pub struct Failure(pub String);

impl Failure {
    pub fn new(message: impl std::fmt::Display) -> Failure {
        Failure(format!("error: {message}\n"))
    }

    pub fn of_system(message: &str, error: &io::Error) -> Failure {
        Failure::new(format!("{message}: {}", caper_syntax::system_reason(error)))
    }
}

/// With standard error closed or full there is nobody left to tell.
pub fn complain(report: &str) {
    let _ = io::stderr().write_all(report.as_bytes());
}

/// Reports a failure, and gives the exit status.
pub fn conclude(outcome: Result<(), Failure>) -> i32 {
    outcome.map_err(|Failure(report)| complain(&report)).map_or(ERROR_STATUS, |()| 0)
}
