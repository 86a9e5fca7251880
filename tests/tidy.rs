//! Keeps the source tree readable: each file says its job and stays small enough to have one, the
//! floors within a crate depend one way, and the docs name only files that exist.

mod support;

use std::fs;
use std::path::PathBuf;

use support::{files_under, repository};

const MOST_LINES: usize = 600;

fn files(directories: &[&str], extensions: &[&str]) -> Vec<(PathBuf, String)> {
    let all = directories.iter().flat_map(|directory| files_under(&repository().join(directory)));
    let chosen =
        all.filter(|path| extensions.iter().any(|&it| path.extension() == Some(it.as_ref())));
    chosen.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

#[test]
fn source_files_open_with_a_comment_and_are_short() {
    let mut faults = Vec::new();
    for (path, text) in
        files(&["compiler", "runtime", "stdlib", "examples"], &["rs", "scm", "sld", "alt"])
    {
        if !["//!", ";;", "#!"].iter().any(|opening| text.starts_with(opening)) {
            faults.push(format!("{} has no opening comment", path.display()));
        }
        if text.lines().count() > MOST_LINES {
            faults.push(format!("{} has more than {MOST_LINES} lines", path.display()));
        }
    }
    assert_eq!(faults, [""; 0]);
}

#[test]
fn the_docs_name_only_paths_that_exist() {
    let mut pages = files(&["docs"], &["md"]);
    let readme = repository().join("README.md");
    pages.push((readme.clone(), fs::read_to_string(readme).unwrap()));
    let mut missing = Vec::new();
    for (page, text) in pages {
        let roots = ["compiler/", "runtime/", "stdlib/", "tests/", "examples/", "docs/"];
        let quoted = text.split('`').filter(|it| roots.iter().any(|root| it.starts_with(root)));
        let quoted =
            quoted.filter(|it| !it.contains([' ', '*', '\n'])).map(|it| repository().join(it));
        let links = text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        let links = links
            .filter(|it| !it.is_empty() && !it.contains([':', ' ']))
            .map(|it| page.with_file_name(it));
        missing.extend(quoted.chain(links).filter(|path| !path.exists()));
    }
    assert_eq!(missing, [] as [PathBuf; 0]);
}

/// Cargo keeps the crates apart. Within one, these directories must not name these modules or types.
const FLOORS: &[(&[&str], &[&str])] = &[
    (&["runtime/syntax/src/report"], &["bindings", "files", "libraries"]),
    (&["runtime/syntax/src/bindings"], &["report", "files", "libraries"]),
    (&["runtime/syntax/src/files"], &["bindings", "libraries"]),
    (
        &[
            "runtime/syntax/src/bindings",
            "runtime/syntax/src/files",
            "runtime/syntax/src/libraries",
            "runtime/syntax/src/report",
            "runtime/syntax/src/syntax_rules",
        ],
        &["expand", "Expander", "dialects", "link", "interactive"],
    ),
    (&["runtime/syntax/src/expand"], &["dialects", "Alter", "link", "Linker", "interactive"]),
    (&["runtime/syntax/src/dialects"], &["link", "Linker", "interactive"]),
    (&["compiler/src/cps"], &["convert", "optimise", "types", "lower", "codegen", "object"]),
    (&["compiler/src/codegen"], &["convert", "optimise", "lower", "object"]),
];

#[test]
fn lower_floors_do_not_know_upper_ones() {
    let mut faults = Vec::new();
    for (directories, forbidden) in FLOORS {
        for (path, text) in files(directories, &["rs"]) {
            let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
            let code = code.collect::<Vec<_>>().join("\n");
            let words: Vec<&str> = code.split(|c: char| !c.is_alphanumeric() && c != '_').collect();
            let is_named = |name: &&&str| match name.starts_with(char::is_uppercase) {
                true => words.contains(name),
                false => code.contains(&format!("crate::{name}")),
            };
            let named = forbidden.iter().filter(is_named);
            faults.extend(named.map(|name| format!("{} names {name}", path.display())));
        }
    }
    assert_eq!(faults, [""; 0]);
}
