//! What `caper` can be asked to do, one command to a file.

mod build;
mod interpret;
mod run;

pub use build::build;
pub use interpret::interpret;
pub use run::run;
