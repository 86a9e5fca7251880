//! Random programs must do the same optimised, unoptimised, interpreted and under collector stress.
//!
//! `RANDOM_SEEDS=100..2000` chooses other programs than the usual few.

mod chance;
mod compare;
mod foreign;
mod forms;
mod generate;
mod reentry;
#[path = "../support/mod.rs"]
mod support;

use std::ops::Range;

const USUAL_SEEDS: Range<u64> = 0..12;

fn seeds() -> Range<u64> {
    let Ok(text) = std::env::var("RANDOM_SEEDS") else { return USUAL_SEEDS };
    let (start, end) = text.split_once("..").expect("RANDOM_SEEDS is a range");
    start.parse().unwrap()..end.parse().unwrap()
}

#[test]
fn every_way_of_running_agrees() {
    let mut failures = Vec::new();
    for seed in seeds() {
        let program = generate::program(seed);
        if let Some(problem) = compare::disagreement(&program) {
            let kept = format!("{}/random-{seed}", env!("CARGO_TARGET_TMPDIR"));
            std::fs::write(format!("{kept}.scm"), program.scheme).unwrap();
            std::fs::write(format!("{kept}.c"), program.c).unwrap();
            eprintln!("{kept}.scm: {problem}");
            failures.push(seed);
        }
    }
    assert_eq!(failures, []);
}
