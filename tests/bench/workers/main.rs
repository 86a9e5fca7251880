//! Times `parallel-map` beside `map`, on heavy items and on items that take no time at all.

#[path = "../peers/mod.rs"]
mod peers;

use std::process::ExitCode;

use peers::{Folder, Peer, Result};

const HEAVY: [&str; 3] = ["calls", "floats", "sorting"];
const LIGHT: [&str; 2] = ["2 squares", "100000 squares"];
const TURNS: usize = 3;

fn main() -> ExitCode {
    peers::main("workers", run)
}

fn run(folder: &Folder) -> Result<()> {
    let parallel = folder.build_scheme("parallel")?;
    let serial = [Peer { name: "map", program: folder.build_scheme("serial")? }];
    folder.compare("Heavy items", &parallel, &serial, &HEAVY, TURNS)?;
    folder.compare("Light items", &parallel, &[], &LIGHT, TURNS)
}
