//! Builds a Scheme program and its peers in other languages, and times them side by side.
//!
//! `CAPER` names another compiler. Programs can import `(timing)` or include `timing.h`, which lie here.

// Each benchmark uses a part of this.
#![allow(dead_code)]

use std::env;
use std::ffi::OsStr;
use std::path::{self, Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};

use tempfile::TempDir;

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Runs a benchmark whose sources are in a folder of `tests/bench`.
pub fn main(sources: &str, run: fn(&Folder) -> Result<()>) -> ExitCode {
    let folder = tempfile::tempdir().map(|scratch| Folder { sources: beside(sources), scratch });
    match folder.map_err(Into::into).and_then(|folder| run(&folder)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("bench: {error}");
            ExitCode::FAILURE
        }
    }
}

/// The file that the command line names, if any.
pub fn named_file() -> Result<Option<PathBuf>> {
    // Cargo passes `--bench` of its own accord.
    Ok(env::args().skip(1).find(|word| !word.starts_with('-')).map(path::absolute).transpose()?)
}

pub fn output_of(command: &mut Command) -> Result<String> {
    let output = command.output()?;
    if !output.status.success() {
        return Err(format!("{command:?} ended with {}", output.status).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

fn beside(folder: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/bench").join(folder)
}

pub struct Peer {
    pub name: &'static str,
    pub program: PathBuf,
}

impl Peer {
    /// If the program could not be built, this says which Debian package it needs.
    pub fn if_built(name: &'static str, package: &str, program: Result<PathBuf>) -> Option<Peer> {
        if program.is_err() {
            println!("{name} ({package}) was not found, so it is left out.");
        }
        Some(Peer { name, program: program.ok()? })
    }
}

/// Where programs are built and run.
pub struct Folder {
    sources: PathBuf,
    scratch: TempDir,
}

impl Folder {
    pub fn path(&self) -> &Path {
        self.scratch.path()
    }

    pub fn build_scheme(&self, name: &str) -> Result<PathBuf> {
        let caper = env::var_os("CAPER").unwrap_or(env!("CARGO_BIN_EXE_caper").into());
        let executable = self.path().join(name.replace('/', "-"));
        let mut build = Command::new(caper);
        build.arg("build").arg(self.sources.join(name).with_extension("scm"));
        build.arg("-I").arg(beside("peers")).arg("-o").arg(&executable);
        output_of(build.stderr(Stdio::inherit())).map(|_| executable)
    }

    /// `file` is in C, or in C++ if it ends in `.cpp`.
    pub fn build_c(&self, file: &str, options: &[&str]) -> Result<PathBuf> {
        let executable = self.path().join(file.replace('.', "-in-"));
        let mut build = Command::new(if file.ends_with(".cpp") { "c++" } else { "cc" });
        build.arg("-O2").arg("-I").arg(beside("peers")).arg(self.sources.join(file));
        output_of(build.args(options).arg("-o").arg(&executable)).map(|_| executable)
    }

    /// Builds with the options that `pkg-config` gives for a library, and with the maths library.
    pub fn build_c_with(&self, file: &str, library: &str) -> Result<PathBuf> {
        let options = output_of(Command::new("pkg-config").args(["--cflags", "--libs", library]))?;
        self.build_c(file, &options.split_whitespace().chain(["-lm"]).collect::<Vec<_>>())
    }

    pub fn run(&self, program: &Path, argument: Option<impl AsRef<OsStr>>) -> Result<String> {
        let mut command = Command::new(program);
        output_of(command.args(argument).current_dir(self.path()).stderr(Stdio::inherit()))
    }

    /// A program prints its milliseconds, and then anything that its peers must agree with.
    fn time(&self, program: &Path, step: &str) -> Result<(f64, String)> {
        let output = self.run(program, Some(step))?;
        let (time, answer) = output.split_once([' ', '\n']).ok_or("no time was printed")?;
        Ok((time.parse()?, answer.to_owned()))
    }

    /// The programs take turns, so that a busy spell on the machine slows them alike.
    fn best_times(
        &self,
        ours: &Path,
        peers: &[Peer],
        step: &str,
        turns: usize,
    ) -> Result<(f64, Vec<f64>)> {
        let (mut our_best, mut bests) = (f64::INFINITY, vec![f64::INFINITY; peers.len()]);
        for _ in 0..turns {
            let (our_time, our_answer) = self.time(ours, step)?;
            our_best = our_best.min(our_time);
            for (best, peer) in bests.iter_mut().zip(peers) {
                let (time, answer) = self.time(&peer.program, step)?;
                if answer != our_answer {
                    return Err(format!("{step}: Caper got {our_answer:?}, not {answer:?}").into());
                }
                *best = best.min(time);
            }
        }
        Ok((our_best, bests))
    }

    /// Prints a table of the best of `turns` runs of each step, which is the programs' argument.
    pub fn compare(
        &self,
        title: &str,
        ours: &Path,
        peers: &[Peer],
        steps: &[&str],
        turns: usize,
    ) -> Result<()> {
        print!("\n{title:<20} {:>9}", "Caper ms");
        peers.iter().for_each(|peer| print!(" {:>13} {:>6}", format!("{} ms", peer.name), "ratio"));
        let mut products = vec![1.0; peers.len()];
        for step in steps {
            let (our_time, times) = self.best_times(ours, peers, step, turns)?;
            print!("\n{step:<20} {our_time:>9.2}");
            for (product, time) in products.iter_mut().zip(times) {
                print!(" {time:>13.2} {:>6.2}", our_time / time);
                *product *= our_time / time;
            }
        }
        if !peers.is_empty() {
            print!("\n{:<30}", "geometric mean");
            products.iter().for_each(|it| print!(" {:>20.2}", it.powf(1.0 / steps.len() as f64)));
        }
        println!();
        Ok(())
    }
}
