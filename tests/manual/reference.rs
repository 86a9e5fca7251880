//! Generates `docs/reference/` from the libraries' doc comments, and checks the copy on disk.

use std::collections::{BTreeMap, HashMap};
use std::fs;

use caper_syntax::LibraryManual;
use caper_syntax::documentation::Entry;

use crate::libraries::libraries;
use crate::support::{files_under, is_updating, repository};

const INDEX_HEAD: &str = "\
# Reference

Every library that a program can import, and every name in it. In the REPL, `(help name)` shows the
same text. These pages are generated from the `;;>` comments in `stdlib/` by
`UPDATE_EXPECTED=1 cargo test --release --test manual`.

In a usage, `[x]` may be left out, and `x ...` stands for any number of them.

| Library | Names | What it holds |
|---|--:|---|
";

fn page_of(library: &str) -> String {
    match library.split(' ').collect::<Vec<_>>()[..] {
        ["caper", name, ..] => format!("{name}.md"),
        [family, ..] => format!("{family}.md"),
        [] => unreachable!(),
    }
}

fn link_to(library: &str) -> String {
    format!("[`({library})`]({}#{})", page_of(library), library.replace(' ', "-"))
}

/// Markdown that shows `text` as it stands.
fn escaped(text: &str) -> String {
    let escape = |c: char| "\\`*_<[|~$".contains(c).then_some('\\').into_iter().chain([c]);
    text.chars().flat_map(escape).collect()
}

/// Describes the names that no earlier library has, and lists the rest under where they are.
fn section<'a>(library: &'a LibraryManual, homes: &mut HashMap<&'a Entry<'a>, &'a str>) -> String {
    let mut text = format!("\n## ({})\n\n{}\n\n", library.name, escaped(&library.summary));
    let mut borrowed: BTreeMap<&str, Vec<String>> = BTreeMap::new();
    let mut own: Vec<&Entry> = Vec::new();
    for entry in library.exports.iter().filter_map(|export| export.entry.as_ref()) {
        match *homes.entry(entry).or_insert(&library.name) {
            home if home == library.name => own.push(entry),
            home => borrowed.entry(home).or_default().push(format!("`{}`", entry.name)),
        }
    }
    for group in own.chunk_by(|one, next| one.description == next.description) {
        let usages = group.iter().flat_map(|entry| &entry.usages);
        let usages: Vec<_> = usages.map(|usage| format!("`{usage}`")).collect();
        text += &format!("- {}: {}\n", usages.join(" "), escaped(&group[0].description));
    }
    for (home, names) in borrowed {
        text += &format!("- As in {}: {}\n", link_to(home), names.join(" "));
    }
    text
}

fn pages(libraries: &[LibraryManual]) -> BTreeMap<String, String> {
    let mut pages = BTreeMap::new();
    let mut index = INDEX_HEAD.to_owned();
    let mut homes = HashMap::new();
    for library in libraries {
        let (link, count) = (link_to(&library.name), library.exports.len());
        index += &format!("| {link} | {count} | {} |\n", escaped(&library.summary));
        let page = pages.entry(page_of(&library.name)).or_insert_with_key(|file| {
            format!("# [Reference](README.md): {}\n", file.trim_end_matches(".md"))
        });
        *page += &section(library, &mut homes);
    }
    pages.insert("README.md".into(), index);
    pages
}

#[test]
fn every_public_name_is_documented() {
    let mut gaps = Vec::new();
    for library in libraries() {
        let is_described = |entry: &Entry| entry.description.ends_with('.');
        let bare = library.exports.iter().filter(|it| !it.entry.as_ref().is_some_and(is_described));
        let names: Vec<_> = bare.map(|export| export.name).collect();
        if !names.is_empty() || library.summary.is_empty() {
            gaps.push(format!("({}): {}", library.name, names.join(" ")));
        }
    }
    assert!(gaps.is_empty(), "these lack a summary or a `;;>` entry:\n{}", gaps.join("\n"));
}

#[test]
fn the_reference_is_current() {
    let directory = repository().join("docs/reference");
    let wanted = pages(&libraries());
    if is_updating() {
        let _ = fs::remove_dir_all(&directory);
        fs::create_dir(&directory).unwrap();
        wanted.iter().for_each(|(name, text)| fs::write(directory.join(name), text).unwrap());
    }
    let found = files_under(&directory).into_iter().map(|path| {
        (path.file_name().unwrap().to_str().unwrap().to_owned(), fs::read_to_string(path).unwrap())
    });
    assert!(
        found.eq(wanted),
        "docs/reference is out of date: run UPDATE_EXPECTED=1 cargo test --release --test manual"
    );
}
