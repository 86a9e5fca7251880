//! Puts the standard library, the runtime's static library and the interpreter inside `caper`, so
//! that it needs no files of its own. The interpreter is a Scheme program, which is compiled here.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

use caper_compiler::{Options, Output, Primitives, ROOTS, compile, with_large_stack};

fn main() -> io::Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    let stdlib = fs::canonicalize("stdlib")?;
    println!("cargo::rerun-if-changed=stdlib");
    println!("cargo::rustc-link-search=native={}", out.display());
    fs::write(out.join("stdlib.rs"), list_of_files(&stdlib)?)?;
    fs::write(out.join("interpreter.o"), with_large_stack(|| interpreter(&stdlib))??)?;
    copy_without_debug_data(&runtime_archive()?, &out.join("runtime.a"))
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

/// Cargo does not say where it put a dependency's files, so this looks beside its own executable.
/// Any change to the runtime has just been compiled, so the newest archive there is up to date.
fn runtime_archive() -> io::Result<PathBuf> {
    let script = env::current_exe()?;
    let profile = script.ancestors().find(|it| it.ends_with("build")).and_then(Path::parent);
    let mut archives = files_under(&profile.unwrap_or(&script).join("deps"))?;
    archives.retain(|path| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        name.starts_with("libcaper_runtime") && name.ends_with(".a")
    });
    let newest =
        archives.into_iter().max_by_key(|path| path.metadata().and_then(|it| it.modified()).ok());
    newest.ok_or_else(|| io::Error::other("Cargo did not build the runtime's static library"))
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
