//! Helps the user while a form is typed: completes names, and colours the prompt and the bracket that
//! matches the one at the cursor.

use std::borrow::Cow;
use std::cell::Cell;

use rustyline::Context;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::highlight::{CmdKind, Highlighter};

use super::layout;

const PROMPT_STYLE: &str = "\x1b[1;34m";
const ERROR_PROMPT_STYLE: &str = "\x1b[1;31m";
const BRACKET_STYLE: &str = "\x1b[1;7m";
const PLAIN: &str = "\x1b[0m";

#[derive(Default)]
pub struct Assistant {
    names: Vec<&'static str>,
    shows_match: Cell<bool>,
}

impl Assistant {
    pub fn completing(names: Vec<&'static str>) -> Assistant {
        Assistant { names, ..Assistant::default() }
    }
}

impl rustyline::Helper for Assistant {}
impl rustyline::validate::Validator for Assistant {}

impl rustyline::hint::Hinter for Assistant {
    type Hint = String;
}

impl Completer for Assistant {
    type Candidate = Pair;

    /// Completes a name, or in a string a file's name. With nothing to complete, it indents.
    fn complete(
        &self,
        line: &str,
        position: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..position];
        if layout::is_in_string(before) {
            return FilenameCompleter::new().complete_path(line, position);
        }
        let start = before
            .trim_end_matches(|c: char| !c.is_whitespace() && !"()[]'`,\";".contains(c))
            .len();
        let word = &before[start..];
        let candidate = |text: &str| Pair { display: text.into(), replacement: text.into() };
        if word.is_empty() {
            return Ok((start, vec![candidate("  ")]));
        }
        let folded = word.to_lowercase();
        let names =
            self.names.iter().filter(|name| name.starts_with(word) || name.starts_with(&folded));
        Ok((start, names.map(|name| candidate(name)).collect()))
    }
}

impl Highlighter for Assistant {
    fn highlight<'l>(&self, line: &'l str, position: usize) -> Cow<'l, str> {
        let Some(at) = layout::matching_bracket(line, position).filter(|_| self.shows_match.get())
        else {
            return line.into();
        };
        format!("{}{BRACKET_STYLE}{}{PLAIN}{}", &line[..at], &line[at..=at], &line[at + 1..]).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        let style = if prompt.starts_with("Error") { ERROR_PROMPT_STYLE } else { PROMPT_STYLE };
        format!("{style}{prompt}{PLAIN}").into()
    }

    /// A line that has been accepted is drawn once more, without its match.
    fn highlight_char(&self, line: &str, position: usize, kind: CmdKind) -> bool {
        let has_match =
            kind != CmdKind::ForcedRefresh && layout::matching_bracket(line, position).is_some();
        self.shows_match.set(has_match);
        has_match
    }
}
