//! Links an object file with the runtime, using the system's C compiler.

use std::collections::BTreeSet;
use std::ffi::{OsStr, OsString};
use std::io::ErrorKind;
use std::os::unix::process::CommandExt;
use std::path::{self, Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::{fs, io};

use caper_runtime::exit;

use crate::c_libraries::file_name;
use crate::embedded::RUNTIME_ARCHIVE;
use crate::failure::Failure;

/// A fixed address spares the executable its relocations at start-up, and unused parts of the
/// runtime are left out. The only shared objects are the C library's own.
const FLAGS: [&str; 6] = [
    "-no-pie",
    "-static-libgcc",
    "-Wl,--gc-sections,--strip-debug,--as-needed",
    "-lm",
    "-lpthread",
    "-ldl",
];

/// The C libraries that the user has named.
#[derive(Clone, Debug, Default)]
pub struct Linkage {
    pub libraries: Vec<OsString>,
    pub directories: Vec<PathBuf>,
    pub is_static: bool,
}

impl Linkage {
    /// The files in the user's directories that the libraries may come from.
    pub fn candidates(&self) -> Vec<PathBuf> {
        let files =
            self.libraries.iter().flat_map(|name| [".so", ".a"].map(|end| file_name(name, end)));
        files.flat_map(|file| self.directories.iter().map(move |it| it.join(&file))).collect()
    }

    fn add_to(&self, linker: &mut Command) {
        // The linker works in another directory, and the executable may too.
        for directory in self.directories.iter().flat_map(path::absolute) {
            linker.arg("-L").arg(&directory);
            if !self.is_static {
                linker.args(["-Xlinker", "-rpath", "-Xlinker"]).arg(directory);
            }
        }
        // A library may be there only for the declarations that `eval` meets.
        linker.arg(if self.is_static { "-static" } else { "-Wl,--no-as-needed" });
        linker.args(self.libraries.iter().flat_map(|name| [OsStr::new("-l"), name]));
    }
}

/// Returns the executable. A signal stops the linker, and ends the process once its files are gone.
pub fn link(object: &[u8], linkage: &Linkage) -> Result<Vec<u8>, Failure> {
    exit::postponed(|| link_in_scratch(object, linkage))
}

fn link_in_scratch(object: &[u8], linkage: &Linkage) -> Result<Vec<u8>, Failure> {
    let scratch_failure =
        |error: io::Error| Failure::of_system("cannot use a temporary directory", &error);
    let scratch = tempfile::tempdir().map_err(scratch_failure)?;
    for (name, contents) in [("program.o", object), ("runtime.a", RUNTIME_ARCHIVE)] {
        fs::write(scratch.path().join(name), contents).map_err(scratch_failure)?;
    }
    run_linker(scratch.path(), linkage)?;
    fs::read(scratch.path().join("program")).map_err(scratch_failure)
}

fn run_linker(directory: &Path, linkage: &Linkage) -> Result<(), Failure> {
    let mut linker = Command::new("cc");
    linker.current_dir(directory).env("LC_ALL", "C").env("TMPDIR", directory);
    linker.args(["-o", "program", "program.o", "runtime.a"]);
    linkage.add_to(&mut linker);
    match run_in_own_group(linker.args(FLAGS)) {
        Ok(output) if output.status.success() => Ok(()),
        Ok(output) => Err(explain(&String::from_utf8_lossy(&output.stderr), linkage)),
        Err(error) if error.kind() == ErrorKind::NotFound => Err(Failure::new(
            "Caper links with the C compiler `cc`, which is not on the PATH\n  \
             install gcc or clang, for example with `apt install gcc` or `dnf install gcc`",
        )),
        Err(error) => Err(Failure::of_system("cannot run the C compiler `cc`", &error)),
    }
}

/// `cc` starts other programs, which must stop with it. Its standard error ends when all have.
fn run_in_own_group(command: &mut Command) -> io::Result<Output> {
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped());
    let child = command.process_group(0).spawn()?;
    exit::killing_group(child.id(), || child.wait_with_output())
}

/// Puts the linker's commonest complaints in the user's terms.
fn explain(complaint: &str, linkage: &Linkage) -> Failure {
    let undefined = complaint.split("undefined reference to `").skip(1);
    let undefined: BTreeSet<&str> = undefined.filter_map(|rest| rest.split('\'').next()).collect();
    let lacks = |file: &str| complaint.contains(&format!("cannot find {file}:"));
    if !undefined.is_empty() {
        let line =
            |name| Failure::new(format!("no library named with -l has the C function {name:?}")).0;
        Failure(undefined.into_iter().map(line).collect())
    } else if lacks("crt1.o") || lacks("-lc") {
        Failure::new(
            "the C library's files for linking are missing\n  \
             install them with `apt install libc6-dev` or `dnf install glibc-devel glibc-static`",
        )
    } else if let Some(name) =
        linkage.libraries.iter().map(|name| name.display()).find(|name| lacks(&format!("-l{name}")))
    {
        let wanted = if linkage.is_static { "a .a file, as --static needs" } else { "it" };
        Failure::new(format!(
            "cannot find the C library `{name}`\n  \
             install its development package, or name with -L a directory that has {wanted}"
        ))
    } else {
        Failure::new(format!("linking failed\n{}", complaint.trim_end()))
    }
}
