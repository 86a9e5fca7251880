//! What the user has asked for, as plain data: a program to compile, or one to interpret.

use std::ffi::OsString;
use std::path::PathBuf;

use caper_compiler::{Options, Output};
use caper_syntax::Dialect;

use crate::link::Linkage;

/// For `caper build`, `caper check` and `caper run`.
#[derive(Clone)]
pub struct BuildRequest {
    pub source: Source,
    pub product: Product,
    pub destination: Option<PathBuf>,
    pub options: Options,
    pub linkage: Linkage,
}

/// A program's main file, and how to read it.
#[derive(Clone, Debug)]
pub struct Source {
    pub path: PathBuf,
    pub search_path: Vec<PathBuf>,
    pub dialect: Option<Dialect>,
    pub fold_case: Option<bool>,
}

/// How far a build is to go.
#[derive(Clone, Copy, PartialEq)]
pub enum Product {
    CoreTree,
    Compiled(Output),
    Executable,
}

/// For `caper` without a subcommand.
pub struct InterpretRequest {
    /// What to interpret and then its arguments, or nothing for the REPL.
    pub words: Vec<OsString>,
    /// How to read it. The path is not used.
    pub source: Source,
    pub loads_init_file: bool,
    pub latin_1: bool,
    pub linkage: Linkage,
}
