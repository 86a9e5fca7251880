//! Runs `caper` and the programs it builds, each in a directory of its own.

#![allow(dead_code, reason = "each test target uses a part of this module")]

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{Read, Seek};
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use tempfile::TempDir;

pub const CAPER: &str = env!("CARGO_BIN_EXE_caper");

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

#[derive(Debug)]
pub struct Outcome {
    /// A signal is its number, negated.
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    /// Asserts that all went well, and returns the output.
    #[track_caller]
    pub fn success(self) -> String {
        assert!(self.status == 0 && self.stderr.is_empty(), "{self:#?}");
        self.stdout
    }

    /// Asserts that an error which mentions `text` ended the run, and returns the output.
    #[track_caller]
    pub fn failure(self, text: &str) -> String {
        assert!(self.status == 2 && self.stderr.contains(text), "expected {text:?} in {self:#?}");
        self.stdout
    }
}

/// A temporary directory, which is also the home of the commands that run in it.
pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Sandbox {
        // A shell ignores Ctrl-C for a test run in the background, and children would inherit that.
        #[allow(unsafe_code)]
        // SAFETY: it installs no handler.
        unsafe {
            libc::signal(libc::SIGINT, libc::SIG_DFL)
        };
        Sandbox(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// A command with no input, no display, and none of the user's settings. Whatever it compiles
    /// goes through the compiler's verifier.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).stdin(Stdio::null()).env("HOME", self.0.path());
        for (name, _) in env::vars_os() {
            let prefixes = ["CAPER_", "SCHEME_", "XDG_", "DISPLAY"];
            if prefixes.iter().any(|prefix| name.to_string_lossy().starts_with(prefix)) {
                command.env_remove(name);
            }
        }
        command.env("CAPER_DEBUG", "verify");
        command
    }

    pub fn caper(&self, arguments: &[&str]) -> Outcome {
        run(self.command(CAPER).args(arguments))
    }

    /// Runs a shell command, in which `caper` is the one under test.
    pub fn shell(&self, script: &str) -> Outcome {
        let others = env::var_os("PATH").unwrap_or_default();
        let ours = Path::new(CAPER).parent().unwrap().to_owned();
        let path = env::join_paths([ours].into_iter().chain(env::split_paths(&others))).unwrap();
        run(self.command("/bin/sh").args(["-c", script]).env("PATH", path))
    }

    /// Compiles `source` to the executable `./name`.
    #[track_caller]
    pub fn build(&self, name: &str, source: &str) {
        let file = format!("{name}.scm");
        self.write(&file, source);
        self.caper(&["build", &file, "-o", name]).success();
    }
}

/// Waits for a command to end, and kills it if it hangs.
pub fn run(command: &mut Command) -> Outcome {
    let [stdout, stderr] = [(); 2].map(|()| tempfile::tempfile().unwrap());
    command.stdout(stdout.try_clone().unwrap()).stderr(stderr.try_clone().unwrap());
    let mut child = command.spawn().unwrap();
    let start = Instant::now();
    let status = loop {
        match child.try_wait().unwrap() {
            Some(status) => break status,
            None if start.elapsed() > PATIENCE => child.kill().unwrap(),
            None => thread::sleep(Duration::from_millis(2)),
        }
    };
    Outcome {
        status: status.code().unwrap_or_else(|| -status.signal().unwrap()),
        stdout: contents(stdout),
        stderr: contents(stderr),
    }
}

fn contents(mut file: File) -> String {
    let mut bytes = Vec::new();
    file.rewind().and_then(|()| file.read_to_end(&mut bytes)).unwrap();
    String::from_utf8_lossy(&bytes).into_owned()
}

/// Every file under `directory`, in order.
pub fn files_under(directory: &Path) -> Vec<PathBuf> {
    let mut entries: Vec<_> =
        fs::read_dir(directory).unwrap().map(|it| it.unwrap().path()).collect();
    entries.sort();
    entries
        .into_iter()
        .flat_map(|it| if it.is_dir() { files_under(&it) } else { vec![it] })
        .collect()
}

/// Whether the run should rewrite the files that it would otherwise compare with.
pub fn is_updating() -> bool {
    env::var_os("UPDATE_EXPECTED").is_some()
}
