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

const EXPANDER: &[&str] = &["expand", "Expander", "Evaluator", "Options"];
const DIALECTS: &[&str] = &["dialects", "Alter", "MzScheme"];
const LINKER: &[&str] = &["link", "Linker", "Expansion", "Failure"];
const WAYS_IN: &[&str] = &["interactive", "manual", "program", "Unit", "BoundName"];

/// Cargo keeps the crates apart. Within one, each of these lists is floors from the lowest. A floor is
/// a module, and then the types of it that can be named without naming the module.
const FLOORS: &[(&str, &[&[&str]])] = &[
    (
        "runtime/syntax/src",
        &[
            &["report"],
            &["bindings"],
            &["files"],
            &["libraries"],
            &["syntax_rules"],
            EXPANDER,
            DIALECTS,
            LINKER,
            WAYS_IN,
        ],
    ),
    (
        "compiler/src",
        &[
            &["cps"],
            &["types"],
            &["convert"],
            &["optimise"],
            &["closures"],
            &["lower"],
            &["codegen"],
            &["object"],
        ],
    ),
];

/// Whether some code names a type, or has a path that goes through a module.
fn names(text: &str, name: &str) -> bool {
    let is_type = name.starts_with(char::is_uppercase);
    let code = text.lines().filter(|line| !line.trim_start().starts_with("//"));
    let mut paths =
        code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c)));
    paths.any(|path| match is_type {
        true => path.split("::").any(|part| part == name),
        false => {
            path.strip_prefix("crate::").is_some_and(|rest| rest.split("::").next() == Some(name))
        }
    })
}

#[test]
fn lower_floors_do_not_know_upper_ones() {
    let mut faults = Vec::new();
    for (root, floors) in FLOORS {
        for (level, floor) in floors.iter().enumerate() {
            for (path, text) in files(&[&format!("{root}/{}", floor[0])], &["rs"]) {
                let above = floors[level + 1..].concat().into_iter().filter(|it| names(&text, it));
                faults.extend(above.map(|name| format!("{} names {name}", path.display())));
            }
        }
    }
    assert_eq!(faults, [""; 0]);
}
