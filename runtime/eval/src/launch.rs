//! How the `caper` command tells its interpreter what to do, and lends it a line editor.

use std::cell::{Cell, RefCell};
use std::path::PathBuf;

use caper_kernel::error::Result;
use caper_kernel::exit;
use caper_kernel::heap::Heap;
use caper_kernel::primitive::argument;
use caper_kernel::symbol::Symbol;
use caper_kernel::value::Value;
use caper_primitives::data::list::elements;
use caper_primitives::port;
use caper_syntax::{Dialect, Evaluator, Expander};

use crate::datum;
use crate::requests::numbered;
use crate::session::{self, Done, Host, submit};

pub enum Task {
    /// With the editor to read a terminal through.
    Repl(Option<Box<dyn LineEditor>>),
    File(PathBuf),
    Text {
        name: &'static str,
        text: String,
    },
    Compile(Compilation),
}

/// Work of the compiler's that has macros to run. It returns the exit status.
pub type Compilation = Box<dyn FnOnce(&dyn Evaluator) -> i32>;

pub struct Launch {
    pub task: Task,
    pub dialect: Option<Dialect>,
    pub fold_case: Option<bool>,
    pub search_path: Vec<PathBuf>,
    /// The file to load first.
    pub init_file: Option<PathBuf>,
}

pub enum Entry {
    Text(String),
    Cancelled,
    End,
}

pub trait LineEditor {
    /// Reads whole forms, or one line that has none. `names` are offered as completions.
    fn read(&mut self, prompt: &str, names: Vec<&'static str>) -> Entry;
}

thread_local! {
    static LAUNCH: Cell<Option<Launch>> = const { Cell::new(None) };
    static EDITOR: RefCell<Option<Box<dyn LineEditor>>> = const { RefCell::new(None) };
}

/// Says what the interpreter is to do, once it is started on this thread.
pub fn prepare(launch: Launch) {
    session::expect_no_program();
    LAUNCH.set(Some(launch));
}

fn begin(launch: Launch, expander: &mut Expander, host: &Host) -> Done {
    expander.search_in(launch.search_path);
    let program = match launch.task {
        Task::Compile(compile) => exit::exit(compile(host)),
        Task::File(path) => Some(expander.open(&path, None)?),
        Task::Text { name, text } => Some(expander.add_text(name, &text)),
        Task::Repl(editor) => {
            EDITOR.set(editor);
            None
        }
    };
    let file = program.unwrap_or_else(|| expander.nowhere().file);
    let environment = expander.start_program(file, launch.dialect, launch.fold_case);
    host.environment.set(Some(environment));
    port::read::set_read_fold_case(expander.folds_case(environment));
    let init_file = launch.init_file.map(|path| expander.open(&path, None)).transpose()?;
    let [program, init_file] = [program, init_file]
        .map(|file| file.map_or(Value::FALSE, |it| Value::from(numbered(it.0))));
    Ok(host.build(|heap| {
        Ok(Value::list(heap, [numbered(environment.0).into(), program, init_file]))
    })?)
}

primitives! {
    /// A reply with a list: the program's environment, its file or false for the REPL, and the file
    /// to load first or false.
    "%launch" => Impure fn launch(heap: Heap) -> Result<Value> {
        let launch = LAUNCH.take().expect("the command has prepared the launch");
        submit(heap, |expander, host| begin(launch, expander, host))
    }

    /// Whether the REPL reads a terminal through a line editor.
    "%has-line-editor?" => Impure fn has_line_editor() -> bool {
        EDITOR.with_borrow(Option::is_some)
    }

    /// What the user enters after a prompt, given the names to complete. It is false if the user
    /// cancels it, and may be the end of file.
    "%edit-line" => Impure
    fn edit_line<'h>(heap: Heap<'h>, prompt: String, names: Value) -> Result<Value<'h>> {
        let names =
            elements(names)?.map(|name| argument(name).map(Symbol::name)).collect::<Result<_>>()?;
        port::flush_all();
        match EDITOR.with_borrow_mut(|editor| editor.as_mut().map(|it| it.read(&prompt, names))) {
            Some(Entry::Text(text)) => datum::string(heap, &text),
            Some(Entry::Cancelled) => Ok(Value::FALSE),
            Some(Entry::End) | None => Ok(Value::EOF),
        }
    }

    /// The version of Caper.
    "%version" => Impure fn version() -> String {
        env!("CARGO_PKG_VERSION").into()
    }
}
