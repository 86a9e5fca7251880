//! Times compiled Scheme's page operations beside Leptonica's, and its 3 by 3 filters beside C's.
//!
//! An argument names a TIFF file to use instead of a drawn page.

#[path = "../peers/mod.rs"]
mod peers;

use std::process::ExitCode;

use peers::{Folder, Peer, Result};

const STEPS: [&str; 11] = [
    "Group 4 read",
    "Group 4 write",
    "explode",
    "rotate",
    "half4",
    "double",
    "scale by 0.7",
    "bitmap to greymap",
    "threshold",
    "smooth by 3",
    "smooth by 15",
];
const FILTERS: [&str; 2] = ["mean, in four loops", "blur, in two loops"];
const TURNS: usize = 5;

fn main() -> ExitCode {
    peers::main("imaging", run)
}

fn run(folder: &Folder) -> Result<()> {
    print!("{}", folder.run(&folder.build_scheme("page")?, peers::named_file()?)?);
    let leptonica = folder.build_c("steps.c", &["-llept"]);
    let leptonica = Peer::if_built("Leptonica", "libleptonica-dev", leptonica);
    folder.compare("", &folder.build_scheme("steps")?, leptonica.as_slice(), &STEPS, TURNS)?;
    let plain_c = Peer { name: "C", program: folder.build_c("filters.c", &[])? };
    folder.compare("", &folder.build_scheme("filters")?, &[plain_c], &FILTERS, TURNS)
}
