//! The text of `help` and `apropos`, made from the comments that the reference is made from.

use std::collections::BTreeMap;
use std::fmt::Write;

use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::value::Value;
use caper_syntax::documentation::Entry;
use caper_syntax::{Bundle, Evaluator, Options, manual};

use crate::session::submit;

const LINE_WIDTH: usize = 78;

/// One meaning of a name, and the libraries that export it.
struct Topic<'a> {
    entry: Entry<'a>,
    libraries: Vec<String>,
}

fn topics<'a>(
    bundle: &'a Bundle,
    wanted: impl Fn(&Entry) -> bool,
) -> BTreeMap<&'a str, Vec<Topic<'a>>> {
    let (built_in_files, primitives) = (&bundle.built_in_files[..], &bundle.primitives[..]);
    let mut topics: BTreeMap<&str, Vec<Topic>> = BTreeMap::new();
    let libraries = manual(&Options { built_in_files, primitives, ..Options::default() });
    for library in
        libraries.into_iter().flatten().filter(|it| caper_syntax::is_public_library(&it.name))
    {
        for entry in library.exports.into_iter().filter_map(|export| export.entry).filter(&wanted) {
            let meanings = topics.entry(entry.name).or_default();
            match meanings.iter_mut().find(|topic| topic.entry == entry) {
                Some(topic) => topic.libraries.push(library.name.clone()),
                None => meanings.push(Topic { entry, libraries: vec![library.name.clone()] }),
            }
        }
    }
    // Where the manuals differ, the meaning that the REPL starts with comes first.
    for meanings in topics.values_mut() {
        meanings.sort_by_key(|topic| !topic.libraries.iter().any(|name| name == "caper classic"));
    }
    topics
}

fn write_wrapped(out: &mut String, paragraph: &str) {
    let mut line = String::from(" ");
    for word in paragraph.split(' ') {
        if line.len() + 1 + word.len() > LINE_WIDTH {
            let _ = writeln!(out, "{}", std::mem::replace(&mut line, " ".into()));
        }
        line.extend([" ", word]);
    }
    let _ = writeln!(out, "{line}");
}

fn describe(Topic { entry, libraries }: &Topic) -> String {
    let mut text = entry.usages.join("\n") + "\n";
    write_wrapped(&mut text, &entry.description);
    let libraries: Vec<String> = libraries.iter().rev().map(|name| format!("({name})")).collect();
    write_wrapped(&mut text, &format!("In {}.", libraries.join(" ")));
    text
}

/// The name, and as much of its description as fits on the line.
fn summarise(Topic { entry, .. }: &Topic) -> String {
    let line = format!("{:<27} {}", entry.name, entry.description);
    match line.char_indices().nth(LINE_WIDTH - 3) {
        Some((end, _)) if line.len() > LINE_WIDTH => format!("{}...\n", &line[..end]),
        _ => line + "\n",
    }
}

primitives! {
    /// A reply with the documentation of a built-in name, which is empty if there is none.
    "%help" => Impure fn help(heap: Heap, name: String) -> Result<Value> {
        submit(heap, move |_, host| {
            let topics = topics(host.bundle(), |entry| entry.name == name);
            Ok(topics.values().flatten().map(describe).collect::<String>())
        })
    }

    /// A reply with a line for each built-in name that contains a text, or whose description does
    /// if no name does.
    "%apropos" => Impure fn apropos(heap: Heap, text: String) -> Result<Value> {
        let text = text.to_lowercase();
        submit(heap, move |_, host| {
            let mut found = topics(host.bundle(), |entry| entry.name.contains(&text));
            if found.is_empty() {
                found =
                    topics(host.bundle(), |entry| entry.description.to_lowercase().contains(&text));
            }
            Ok(found.values().map(|meanings| summarise(&meanings[0])).collect::<String>())
        })
    }
}
