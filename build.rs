//! Puts the standard library, the runtime's static library and the interpreter inside `caper`, so
//! that it needs no files of its own. The interpreter is a Scheme program, which is compiled here.

use std::ffi::OsString;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use caper_compiler::{Options, Output, Primitives, ROOTS, compile, with_large_stack};

fn main() -> io::Result<()> {
    let out = PathBuf::from(from_cargo("OUT_DIR"));
    let stdlib = fs::canonicalize("stdlib")?;
    // The runtime needs no such line. This script is linked with it, so after any change to the
    // runtime or its dependencies, Cargo builds the script again and runs it.
    println!("cargo::rerun-if-changed=stdlib");
    println!("cargo::rustc-link-search=native={}", out.display());
    fs::write(out.join("stdlib.rs"), list_of_files(&stdlib)?)?;
    fs::write(out.join("interpreter.o"), with_large_stack(|| interpreter(&stdlib))??)?;
    if cfg!(clippy) {
        // Clippy makes no executable, and has an `OUT_DIR` of its own that no build uses.
        return fs::write(out.join("runtime.a"), []);
    }
    copy_without_debug_data(&build_runtime_archive(&out.join("target"))?, &out.join("runtime.a"))
}

/// The object file of the whole standard library, which starts by calling the interpreter.
fn interpreter(stdlib: &Path) -> io::Result<Vec<u8>> {
    let mut files = Vec::new();
    for path in files_under(stdlib)? {
        let name = path.strip_prefix(stdlib).map_err(io::Error::other)?;
        files.push((name.display().to_string(), fs::read_to_string(&path)?));
    }
    let files: Vec<(&str, &str)> =
        files.iter().map(|(name, text)| (&name[..], &text[..])).collect();
    let primitives = Primitives::new(&caper_runtime::primitives());
    let options = caper_syntax::Options {
        built_in_files: &files,
        primitives: &primitives.names(),
        roots: ROOTS,
        ..caper_syntax::Options::default()
    };
    let expansion = caper_syntax::expand_interpreter(("caper interpreter", "main"), &options);
    let expansion = expansion.map_err(|failure| {
        failure.diagnostics.iter().for_each(|it| eprint!("{}", it.render(&failure.sources)));
        io::Error::other("the standard library has errors")
    })?;
    let options = Options { output: Output::HostedObject, ..Options::default() };
    Ok(compile(&expansion.program, &primitives, &options).map_err(io::Error::other)?.output)
}

fn files_under(directory: &Path) -> io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(directory)? {
        let path = entry?.path();
        files.extend(if path.is_dir() { files_under(&path)? } else { vec![path] });
    }
    files.sort();
    Ok(files)
}

/// Rust source for a slice of each file's name and text.
fn list_of_files(root: &Path) -> io::Result<String> {
    let mut source = String::from("&[\n");
    for path in files_under(root)? {
        let name = path.strip_prefix(root).map_err(io::Error::other)?;
        writeln!(source, "({name:?}, include_str!({path:?})),").map_err(io::Error::other)?;
    }
    Ok(source + "]\n")
}

/// Builds the runtime as a static library, and returns that file.
///
/// Stable Cargo does not give a build script the files of its dependencies. So this runs a second
/// Cargo, with a target directory of its own, because the first holds a lock on the usual one. It
/// inherits the first one's compiler, flags and limit on jobs through the environment.
fn build_runtime_archive(target_directory: &Path) -> io::Result<PathBuf> {
    let (target, profile) = (from_cargo("TARGET"), from_cargo("PROFILE"));
    let mut cargo = Command::new(from_cargo("CARGO"));
    cargo.args(["rustc", "--package", "caper-runtime", "--crate-type", "staticlib"]);
    // The first Cargo has already fetched everything, since this script depends on the runtime.
    cargo.args(["--offline", "--locked"]);
    cargo.arg("--target").arg(&target).args((profile == "release").then_some("--release"));
    cargo.arg("--target-dir").arg(target_directory).env("CARGO_BUILD_BUILD_DIR", target_directory);
    // The workspace optimises build scripts for the sake of this one, which is not built there.
    cargo.args(["--config", "profile.release.build-override.opt-level=0"]);
    // Whatever this script prints on standard output is an instruction to the first Cargo.
    if !cargo.stdout(io::stderr()).status()?.success() {
        return Err(io::Error::other("Cargo could not build the runtime's static library"));
    }
    Ok(target_directory.join(target).join(profile).join("libcaper_runtime.a"))
}

fn from_cargo(variable: &str) -> OsString {
    env::var_os(variable).unwrap_or_else(|| panic!("Cargo sets {variable} for a build script"))
}

/// Most of Rust's standard library is debug data and bitcode. Without `objcopy`, they stay.
fn copy_without_debug_data(from: &Path, to: &Path) -> io::Result<()> {
    let mut objcopy = Command::new("objcopy");
    objcopy.args(["--strip-debug", "--remove-section=.llvmbc", "--remove-section=.llvmcmd"]);
    // These labels would be copied into every executable, and help no profiler.
    objcopy.args(["--wildcard", "--strip-unneeded-symbol=GCC_except_table*"]);
    if !objcopy.args([from, to]).output().is_ok_and(|output| output.status.success()) {
        fs::copy(from, to)?;
    }
    Ok(())
}
