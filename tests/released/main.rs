//! Every name that a release offered must still be there.
//!
//! Each release's directory has a `names.txt`. In it, a line at the margin is a place, and the
//! indented lines after a run of places are names that each of them has. A place is a library, or
//! what starts a program that imports nothing: a `--dialect` flag or a `#lang` line.

#[path = "../manual/libraries.rs"]
mod libraries;
#[path = "../support/mod.rs"]
mod support;

use std::fs;

use support::{Sandbox, files_under, repository};

/// The libraries that programs see without importing them.
const UNIMPORTED: [(&str, &[&str]); 4] = [
    ("caper classic", &["--dialect classic", "#lang racket", "#lang sicp"]),
    ("caper alter dialect", &["--dialect alter"]),
    ("caper mzscheme", &["#lang racket"]),
    ("caper sicp", &["#lang sicp"]),
];
const LINE_WIDTH: usize = 100;

fn present_names() -> String {
    let mut text = String::new();
    for library in libraries::libraries() {
        text += &format!("({})\n", library.name);
        let starts = UNIMPORTED.iter().filter(|it| it.0 == library.name).flat_map(|it| it.1);
        starts.for_each(|start| text += &format!("{start}\n"));
        let mut names: Vec<_> = library.exports.iter().map(|export| export.name).collect();
        names.sort_unstable();
        let mut line = String::from(" ");
        for name in names {
            if line.len() + 1 + name.len() > LINE_WIDTH {
                text += &(std::mem::replace(&mut line, " ".into()) + "\n");
            }
            line += &format!(" {name}");
        }
        text += &(line + "\n");
    }
    text
}

/// Each place, with its names in bars.
fn parse(text: &str) -> Vec<(&str, String)> {
    let lines: Vec<&str> = text.lines().collect();
    let runs: Vec<_> = lines.chunk_by(|a, b| a.starts_with(' ') == b.starts_with(' ')).collect();
    let mut places = Vec::new();
    for pair in runs.chunks(2) {
        let names = pair[1].iter().flat_map(|line| line.split_whitespace());
        let names: String = names.map(|name| format!(" |{name}|")).collect();
        places.extend(pair[0].iter().map(|&place| (place, names.clone())));
    }
    places
}

/// What is said of the names that a place lacks, which is nothing if it has them all.
fn complaints(place: &str, names: &str) -> String {
    let probe = format!(
        "(import (only (caper alter environment) bound?))
         (for-each (lambda (name) (unless (bound? name) (write name) (newline))) '({names}))"
    );
    let (source, mut arguments) = match place.split(' ').collect::<Vec<_>>()[..] {
        ["--dialect", dialect] => (probe, vec!["--dialect", dialect]),
        ["#lang", _] => (format!("{place}\n{probe}"), vec![]),
        _ => (format!("(import (only {place} {names}))"), vec![]),
    };
    let sandbox = Sandbox::new();
    sandbox.write("names.scm", source);
    arguments.push("names.scm");
    let outcome = sandbox.caper(&arguments);
    let status = if outcome.status == 0 { "" } else { "it failed" };
    outcome.stdout + &outcome.stderr + status
}

#[test]
fn released_names_remain() {
    let root = repository().join("tests/released");
    if let Ok(release) = std::env::var("RECORD_RELEASE") {
        fs::create_dir_all(root.join(&release)).unwrap();
        let file = root.join(release).join("names.txt");
        assert!(!file.exists(), "a release is recorded only once");
        fs::write(file, present_names()).unwrap();
    }
    let mut lists = files_under(&root);
    lists.retain(|path| path.ends_with("names.txt"));
    assert!(!lists.is_empty());
    for list in lists {
        for (place, names) in parse(&fs::read_to_string(&list).unwrap()) {
            assert_eq!(complaints(place, &names), "", "{place} in {}", list.display());
        }
    }
}

#[test]
fn a_missing_name_is_noticed() {
    for place in ["(scheme base)", "--dialect classic", "--dialect alter", "#lang sicp"] {
        assert!(complaints(place, "car never-offered").contains("never-offered"), "{place}");
    }
}
