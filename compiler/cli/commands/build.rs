//! `caper build` and `caper check`: compiles a program, and writes the result where it was asked for.

use std::fs;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

use caper_compiler::Output;
use caper_syntax::Sources;

use crate::compile::{Built, produce};
use crate::failure::Failure;
use crate::output::{print, replace_file};
use crate::request::{BuildRequest, Product};

const SOURCE_EXTENSIONS: [&str; 6] = ["scm", "sld", "sls", "ss", "rkt", "alt"];

pub fn build(request: BuildRequest) -> Result<(), Failure> {
    produce(request.clone(), move |Built { result, sources, .. }| {
        let Some(path) = destination(&request, &sources)? else { return print(&result) };
        replace_file(&path, &result, request.product == Product::Executable).map_err(|error| {
            Failure::of_system(&format!("cannot write {}", path.display()), &error)
        })
    })
}

/// Text goes to standard output by default, and anything else to a file named after the source.
fn destination(request: &BuildRequest, sources: &Sources) -> Result<Option<PathBuf>, Failure> {
    let named = |extension: &str| {
        let mut name = request.source.path.file_stem().unwrap_or_default().to_owned();
        name.push(extension);
        PathBuf::from(name)
    };
    let path = match (&request.destination, request.product) {
        (Some(path), _) => path.clone(),
        (None, Product::Executable) => named(""),
        (None, Product::Compiled(Output::Object)) => named(".o"),
        (None, _) => return Ok(None),
    };
    let identity = |path: &Path| fs::metadata(path).map(|it| (it.dev(), it.ino())).ok();
    let mut inputs =
        sources.user_files().map(|(path, _)| path).chain([request.source.path.as_path()]);
    // This also catches `caper build main.scm -o other.scm`, as completion in a shell may leave it.
    let is_scheme =
        path.extension().is_some_and(|it| SOURCE_EXTENSIONS.iter().any(|known| it == *known));
    if identity(&path)
        .is_some_and(|it| is_scheme || inputs.any(|input| identity(input) == Some(it)))
    {
        let problem = format!(
            "that would overwrite the source file {}; name another with -o",
            path.display()
        );
        return Err(Failure::new(problem));
    }
    Ok(Some(path))
}
