//! Times compiled Scheme's operations on a photograph beside libvips's and OpenCV's.
//!
//! An argument names a picture to use instead of a drawn one of 12 megapixels. Each program makes a
//! new picture in memory on every call, and may use every core.

#[path = "../peers/mod.rs"]
mod peers;

use std::process::ExitCode;

use peers::{Folder, Peer, Result};

/// A number is the step's setting: a factor, degrees, a sigma, a side, or a gamma.
const STEPS: [&str; 8] = [
    "resize 0.4",
    "rotate 7",
    "blur 2",
    "sharpen 1",
    "convolve 3",
    "median 3",
    "curve 2.2",
    "grey",
];
const OTHER_SETTINGS: [&str; 7] =
    ["resize 0.1", "resize 1.3", "rotate 45", "rotate 90", "blur 10", "convolve 7", "median 5"];
const TURNS: usize = 2;

const OPENCV: [&str; 3] = ["-I/usr/include/opencv4", "-lopencv_imgproc", "-lopencv_core"];

fn main() -> ExitCode {
    peers::main("pictures", run)
}

fn run(folder: &Folder) -> Result<()> {
    print!("{}", folder.run(&folder.build_scheme("photograph")?, peers::named_file()?)?);
    let vips = Peer::if_built("libvips", "libvips-dev", folder.build_c_with("vips.c", "vips"));
    let opencv = folder.build_c("opencv.cpp", &OPENCV);
    let opencv = Peer::if_built("OpenCV", "libopencv-imgproc-dev", opencv);
    let peers: Vec<Peer> = vips.into_iter().chain(opencv).collect();
    let ours = folder.build_scheme("steps")?;
    let tables =
        [("RGB", "ppm", &STEPS[..]), ("RGB", "ppm", &OTHER_SETTINGS), ("Grey", "pgm", &STEPS[..7])];
    for (title, extension, steps) in tables {
        let chosen = folder.path().join("photograph").with_extension(extension);
        std::fs::copy(chosen, folder.path().join("input.pnm"))?;
        folder.compare(title, &ours, &peers, steps, TURNS)?;
    }
    Ok(())
}
