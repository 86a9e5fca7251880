//! Reads the documentation in a library's source, for `help`, `apropos` and the reference.
//!
//! ```scheme
//! ;;> (read-line [port])
//! ;;> Takes the text up to the next line ending.
//! ;;> the-current-editor
//! ;;> The command that edit runs.
//! ```
//!
//! An entry is one or more usages, each a whole form or a bare name on a line of its own, and then
//! sentences. Entries are known by the names in their usages, not by the code that follows them.

const MARKER: &str = ";;>";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Entry<'a> {
    pub name: &'a str,
    pub usages: Vec<&'a str>,
    /// On one line.
    pub description: String,
}

/// Usages of different names that share a description become an entry each.
pub fn entries(source: &str) -> Vec<Entry<'_>> {
    let mut entries: Vec<Entry> = Vec::new();
    // The entries from here on are the ones that a line of description belongs to.
    let mut group = 0;
    for line in source.lines() {
        let Some(line) = line.trim_start().strip_prefix(MARKER).map(str::trim) else {
            group = entries.len();
            continue;
        };
        let description = entries.get(group).map_or("", |entry| &entry.description);
        let described = !description.is_empty();
        let Some(name) = usage_name(line).filter(|_| !described || description.ends_with('.'))
        else {
            for entry in &mut entries[group..] {
                entry.description.extend([if described { " " } else { "" }, line]);
            }
            continue;
        };
        if described {
            group = entries.len();
        }
        match entries[group..].iter_mut().find(|entry| entry.name == name) {
            Some(entry) => entry.usages.push(line),
            None => entries.push(Entry { name, usages: vec![line], description: String::new() }),
        }
    }
    entries
}

fn usage_name(line: &str) -> Option<&str> {
    match line.strip_prefix('(') {
        Some(form) if form.ends_with(')') => form.trim_start_matches('(').split([' ', ')']).next(),
        Some(_) => None,
        None if line == "..." => Some(line),
        None => (!line.is_empty() && !line.contains(' ') && !line.ends_with('.')).then_some(line),
    }
}

/// The first paragraph of the `;;;` comment that a file opens with, on one line.
pub fn summary(source: &str) -> String {
    let lines = source.lines().map_while(|line| line.strip_prefix(";;; "));
    lines.collect::<Vec<_>>().join(" ")
}

/// What parts one library's text from the next in a digest.
const LIBRARY_BREAK: char = '\u{c}';

/// The documentation of some libraries without their code, given the subject and the text of each.
/// Where several describe one name, [`find_in_digest`] finds the first.
pub fn digest<'a>(libraries: impl Iterator<Item = (&'a str, &'a str)>) -> String {
    let mut digest = String::new();
    for (subject, source) in libraries {
        digest.push(LIBRARY_BREAK);
        digest += subject;
        let lines: Vec<&str> = source.lines().map(str::trim_start).collect();
        for block in lines.split(|line| !line.starts_with(MARKER)).filter(|it| !it.is_empty()) {
            digest.extend(["\n\n", &block.join("\n")]);
        }
    }
    digest
}

/// The subject and the entry of a name.
pub fn find_in_digest<'a>(digest: &'a str, name: &str) -> Option<(&'a str, Entry<'a>)> {
    digest.split(LIBRARY_BREAK).filter(|library| library.contains(name)).find_map(|library| {
        let entry = entries(library).into_iter().find(|entry| entry.name == name)?;
        Some((library.lines().next()?, entry))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outline(source: &str) -> Vec<String> {
        let line =
            |it: Entry| format!("{} | {} | {}", it.name, it.usages.join(" "), it.description);
        entries(source).into_iter().map(line).collect()
    }

    #[test]
    fn a_block_may_hold_several_entries() {
        let source = ";;> (f x)\n;;> (f)\n;;> (g)\n;;> Both.\n;;> pi\n;;> A number.\n(define)";
        assert_eq!(
            outline(source),
            ["f | (f x) (f) | Both.", "g | (g) | Both.", "pi | pi | A number."]
        );
    }

    #[test]
    fn a_sentence_may_wrap_before_a_form_or_a_word() {
        let source = "  ;;> (f x)\n  ;;> The same as\n  ;;> (g x)\n  ;;> by\n  ;;> equal?.\n";
        assert_eq!(outline(source), ["f | (f x) | The same as (g x) by equal?."]);
    }

    #[test]
    fn the_summary_is_the_first_paragraph() {
        assert_eq!(summary(";;; One\n;;; two.\n;;;\n;;; Three.\n"), "One two.");
    }
}
