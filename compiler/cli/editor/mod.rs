//! The REPL's line editor: reads whole forms from a terminal, and keeps them in the history file.

mod assistant;
mod layout;

use std::io::IsTerminal;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{env, fs, io};

use caper_runtime::eval::launch::{Entry, LineEditor};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{
    Cmd, ColorMode, CompletionType, ConditionalEventHandler, Config, Event, EventContext,
    EventHandler, KeyCode, KeyEvent, Modifiers, RepeatCount,
};

use self::assistant::Assistant;

const HISTORY_ENTRIES: usize = 1000;

pub struct Editor {
    editor: rustyline::Editor<Assistant, FileHistory>,
    history_file: Option<PathBuf>,
    prompt_width: Arc<AtomicUsize>,
}

impl Editor {
    /// There is none unless the user is at a terminal.
    pub fn open() -> Option<Editor> {
        if !io::stdin().is_terminal() || !io::stdout().is_terminal() {
            return None;
        }
        let is_plain = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let config = Config::builder()
            .max_history_size(HISTORY_ENTRIES)
            .ok()?
            .completion_type(CompletionType::List)
            .color_mode(if is_plain { ColorMode::Disabled } else { ColorMode::Enabled });
        let mut editor = rustyline::Editor::with_config(config.build()).ok()?;
        editor.set_helper(Some(Assistant::default()));
        let prompt_width = Arc::new(AtomicUsize::new(0));
        for (key, always_breaks) in [
            (KeyEvent(KeyCode::Enter, Modifiers::NONE), false),
            (KeyEvent::ctrl('J'), false),
            (KeyEvent(KeyCode::Enter, Modifiers::ALT), true),
        ] {
            let handler = Enter { prompt_width: prompt_width.clone(), always_breaks };
            editor.bind_sequence(key, EventHandler::Conditional(Box::new(handler)));
        }
        let history_file = history_file();
        // A history that cannot be read or written is no reason to refuse a session.
        let _ = history_file.as_ref().map(|path| editor.load_history(path));
        Some(Editor { editor, history_file, prompt_width })
    }
}

fn history_file() -> Option<PathBuf> {
    let directory = |name| env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let state =
        directory("XDG_STATE_HOME").or_else(|| Some(directory("HOME")?.join(".local/state")))?;
    fs::create_dir_all(state.join("caper")).ok()?;
    Some(state.join("caper/history"))
}

impl LineEditor for Editor {
    fn read(&mut self, prompt: &str, names: Vec<&'static str>) -> Entry {
        self.prompt_width.store(prompt.chars().count(), Relaxed);
        self.editor.set_helper(Some(Assistant::completing(names)));
        match self.editor.readline(prompt) {
            Ok(text) => {
                if self.editor.add_history_entry(text.trim_end()).unwrap_or(false) {
                    let _ = self.history_file.as_ref().map(|path| self.editor.append_history(path));
                }
                Entry::Text(text)
            }
            Err(ReadlineError::Interrupted | ReadlineError::Signal(_)) => Entry::Cancelled,
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                Entry::Cancelled
            }
            Err(_) => Entry::End,
        }
    }
}

/// Accepts the text if its forms are whole, and otherwise starts an indented line.
struct Enter {
    prompt_width: Arc<AtomicUsize>,
    always_breaks: bool,
}

impl ConditionalEventHandler for Enter {
    fn handle(&self, _: &Event, _: RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        if !self.always_breaks && layout::is_whole(context.line()) {
            return Some(Cmd::AcceptLine);
        }
        let before = &context.line()[..context.pos()];
        let width = layout::indentation(before, self.prompt_width.load(Relaxed));
        Some(Cmd::Insert(1, format!("\n{:width$}", "")))
    }
}
