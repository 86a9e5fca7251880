//! Times whole programs from their start to their exit, beside the same in C with libvips, and gives
//! their peak memory. An argument names a photograph to use instead of a drawn one.
//!
//! Caper waits until each file that it writes is on the disk, and libvips does not. So the programs
//! write to a file system in memory, and some then again to that of `TMPDIR`.

#[path = "../runner/measure.rs"]
mod measure;
#[path = "../peers/mod.rs"]
mod peers;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use measure::Usage;
use peers::{Folder, Peer, Result};

const TURNS: usize = 5;

/// One row of the table. The programs take a number, a file to write and the files to read.
#[derive(Clone, Copy)]
struct Job<'a> {
    title: &'a str,
    /// Caper's, and then the peer's if there is one.
    programs: &'a [PathBuf],
    number: usize,
    input: &'a Path,
    /// How many times the input is named.
    count: usize,
    output: &'a Path,
}

fn main() -> ExitCode {
    peers::main("photographs", run)
}

fn run(folder: &Folder) -> Result<()> {
    let named = peers::named_file()?;
    print!("{}", folder.run(&folder.build_scheme("../pictures/photograph")?, named.as_ref())?);
    folder.run(&folder.build_scheme("inputs")?, None::<&str>)?;
    let converter = folder.build_c_with("progressive.c", "vips");
    let converter = Peer::if_built("libvips", "libvips-dev", converter);
    let both = |name: &str| -> Result<Vec<PathBuf>> {
        let peer = converter.iter().map(|_| folder.build_c_with(&format!("{name}.c"), "vips"));
        [folder.build_scheme(name)].into_iter().chain(peer).collect()
    };
    let (thumbnails, retouch) = (both("thumbnails")?, both("retouch")?);
    let likeness = folder.build_scheme("likeness")?;

    let memory = tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir())?;
    let [baseline, progressive, lesser, square] =
        ["baseline.jpg", "progressive.jpg", "small.jpg", "square.tif"]
            .map(|name| folder.path().join(name));
    let [small, large] = ["out.jpg", "out.tif"].map(|name| memory.path().join(name));
    let [small_on_disk, large_on_disk] =
        ["out.jpg", "out.tif"].map(|name| folder.path().join(name));
    let (programs, input, output) = (&thumbnails[..], &*baseline, &*small);
    let one = Job { title: "baseline to 256", programs, number: 256, input, count: 1, output };
    let mut jobs = vec![
        Job { title: "baseline to 128", number: 128, ..one },
        one,
        Job { title: "baseline to 1024", number: 1024, ..one },
        Job { title: "10 to 256", count: 10, ..one },
        Job { title: "10 to 256, on disk", count: 10, output: &small_on_disk, ..one },
        // Both make more garbage than the collector lets gather, so their memory should be equal.
        Job { title: "200 small to 256", input: &lesser, count: 200, ..one },
        Job { title: "600 small to 256", input: &lesser, count: 600, ..one },
    ];
    if let Some(converter) = &converter {
        folder.run(&converter.program, None::<&str>)?;
        jobs.push(Job { title: "progressive to 256", input: &progressive, ..one });
        jobs.push(Job { title: "10 progressive to 256", input: &progressive, count: 10, ..one });
    }
    jobs.extend(named.as_deref().map(|input| Job {
        title: "the file itself to 256",
        input,
        ..one
    }));

    println!("\ndB is a thumbnail's likeness to the whole picture resized, as a PSNR.\n");
    print!("{:<24}", "");
    for name in &["Caper", "libvips"][..programs.len()] {
        print!(" {:>11} {:>6} {:>5}", format!("{name} ms"), "MB", "dB");
    }
    println!("{}", if converter.is_some() { "  ratio" } else { "" });
    jobs.iter().try_for_each(|job| job.report(Some(&likeness)))?;
    let (programs, input, output) = (&retouch[..], &*square, &*large);
    let tiff = Job { title: "TIFF retouched", programs, number: 100, input, count: 1, output };
    tiff.report(None)?;
    Job { title: "TIFF retouched, on disk", output: &large_on_disk, ..tiff }.report(None)
}

impl Job<'_> {
    fn run(&self, program: &Path) -> Result<Usage> {
        // Neither program should pay for freeing what the other wrote.
        let _ = std::fs::remove_file(self.output);
        let mut command = Command::new(program);
        command.arg(self.number.to_string()).arg(self.output);
        Ok(measure::run(command.args(vec![self.input; self.count]))?.1)
    }

    /// Prints the best of some turns. `likeness` is the program that judges the results.
    fn report(&self, likeness: Option<&Path>) -> Result<()> {
        let mut bests = vec![(Usage::WORST, String::new()); self.programs.len()];
        for turn in 0..(30 / self.count).clamp(1, TURNS) {
            for (program, (best, decibels)) in self.programs.iter().zip(&mut bests) {
                *best = best.least(self.run(program)?);
                if let (0, Some(likeness)) = (turn, likeness) {
                    let printed =
                        peers::output_of(Command::new(likeness).args([self.input, self.output]))?;
                    *decibels = format!("{:.1}", printed.parse::<f64>()?);
                }
            }
        }
        print!("{:<24}", self.title);
        for (Usage { seconds, megabytes }, decibels) in &bests {
            print!(" {:>11.1} {megabytes:>6.1} {decibels:>5}", seconds * 1000.0);
        }
        if let [(ours, _), (theirs, _)] = &bests[..] {
            print!(" {:>6.2}", ours.seconds / theirs.seconds);
        }
        println!();
        Ok(())
    }
}
