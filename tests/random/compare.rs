//! Runs a program in every way, and says how the ways differ.

use crate::generate::Program;
use crate::support::{Outcome, Sandbox};

const BUILD: &str = "cc -shared -fPIC random.c -o librandom.so &&
    caper build -O1 random.scm -L . -l random -o optimised &&
    caper build -O0 random.scm -L . -l random -o unoptimised";

/// The others are compared with the first.
const WAYS: [&str; 4] = [
    "./unoptimised",
    "./optimised",
    "CAPER_GC_STRESS=1 ./optimised",
    "caper -L . -l random random.scm",
];

/// A run must succeed in silence, with all of the expected output and no more.
fn fault(outcome: &Outcome, expected: &str) -> Option<String> {
    let Outcome { status, stdout, stderr } = outcome;
    let [wanted, actual] = [expected, stdout].map(|it| it.split('\n').collect::<Vec<_>>());
    if *status != 0 || !stderr.is_empty() {
        return Some(format!("ends in case {} with status {status}: {stderr}", actual.len() - 1));
    }
    let case = (0..wanted.len().max(actual.len())).find(|&at| wanted.get(at) != actual.get(at))?;
    Some(format!("gives {:?} in case {case}, not {:?}", actual.get(case), wanted.get(case)))
}

pub fn disagreement(program: &Program) -> Option<String> {
    let sandbox = Sandbox::new();
    sandbox.write("random.scm", &program.scheme);
    sandbox.write("random.c", &program.c);
    let build = sandbox.shell(BUILD);
    if build.status != 0 {
        return Some(format!("it does not build: {}", build.stderr));
    }
    let outcomes = WAYS.map(|way| sandbox.shell(way));
    let mut faults = WAYS.iter().zip(&outcomes);
    faults.find_map(|(way, it)| Some(format!("`{way}` {}", fault(it, &outcomes[0].stdout)?)))
}

#[test]
fn any_difference_is_a_fault() {
    let is_fault = |status: i32, stdout: &str, stderr: &str| {
        fault(&Outcome { status, stdout: stdout.into(), stderr: stderr.into() }, "1\n2\n").is_some()
    };
    assert!(!is_fault(0, "1\n2\n", ""));
    for stdout in ["", "1\n", "1\n2", "1\n3\n", "1\n2\n3\n", "1\n2\n\n"] {
        assert!(is_fault(0, stdout, ""), "{stdout:?}");
    }
    assert!(is_fault(1, "1\n2\n", "") && is_fault(-11, "1\n2\n", "") && is_fault(0, "1\n2\n", "!"));
}
