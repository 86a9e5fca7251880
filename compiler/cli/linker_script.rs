//! Finds the files that a linker script lists.
//!
//! A file such as `libncurses.so` may be no shared object, but a text that tells the linker what to
//! use in its place: `INPUT(libncurses.so.6 -ltinfo)` lists `libncurses.so.6` and `-ltinfo`.

/// A file, or `-l` and a library's name.
pub struct Input {
    pub name: String,
    /// False of one that is listed under `AS_NEEDED`.
    pub is_required: bool,
}

/// What the `INPUT` and `GROUP` commands of a linker script list.
pub fn inputs(script: &str) -> Vec<Input> {
    let (mut inputs, mut commands) = (Vec::new(), Vec::new());
    let mut words = words(script).into_iter().peekable();
    while let Some(word) = words.next() {
        if words.next_if_eq(&"(").is_some() {
            commands.push(word);
        } else if word == ")" {
            commands.pop();
        } else if let ["INPUT" | "GROUP", ref within @ ..] = commands[..] {
            inputs.push(Input { name: word.into(), is_required: within != ["AS_NEEDED"] });
        }
    }
    inputs
}

/// The names and parentheses of a script, without its comments, commas and quotation marks.
fn words(mut script: &str) -> Vec<&str> {
    let is_gap = |it: char| it.is_whitespace() || ",;".contains(it);
    let mut words = Vec::new();
    loop {
        script = script.trim_start_matches(is_gap);
        if let Some(comment) = script.strip_prefix("/*") {
            script = comment.split_once("*/").map_or("", |it| it.1);
            continue;
        }
        let end = script.find(|it| is_gap(it) || "()".contains(it)).unwrap_or(script.len());
        let (word, rest) = match script.chars().next() {
            None => return words,
            Some('"') => script[1..].split_once('"').unwrap_or_default(),
            Some(_) => script.split_at(end.max(1)),
        };
        words.push(word);
        script = rest;
    }
}
