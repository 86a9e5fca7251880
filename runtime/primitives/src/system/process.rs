//! Primitives for this process's arguments and environment, and for running others.

use std::env;
use std::ffi::OsString;
use std::os::unix::process::ExitStatusExt;
use std::process::{self, Command};
use std::sync::OnceLock;

use caper_kernel::error::{Error, Result};
use caper_kernel::heap::Heap;
use caper_kernel::value::Value;

use super::text::{SystemText, from_system};
use crate::port;
use crate::text::reason;

const SHELL: &str = "/bin/sh";
/// A shell reports death by a signal as this plus the signal's number.
const SIGNALLED: i32 = 128;

static COMMAND_LINE: OnceLock<Vec<OsString>> = OnceLock::new();

/// Lets the interpreter hide its own name and options from a script. Only the first call counts.
pub fn set_command_line(words: Vec<OsString>) {
    COMMAND_LINE.get_or_init(|| words);
}

pub(super) fn words() -> Vec<OsString> {
    COMMAND_LINE.get().cloned().unwrap_or_else(|| env::args_os().collect())
}

primitives! {
    /// The list of the command's name and its arguments.
    "%command-line" => Impure fn command_line(heap: Heap) -> Result<Value> {
        Ok(Value::list(
            heap,
            words().iter().map(|word| from_system(heap, word)).collect::<Result<Vec<_>>>()?,
        ))
    }

    /// The name that this process was started by, which for a script is the interpreter's.
    "%command-name" => Impure fn command_name(heap: Heap) -> Result<Value> {
        from_system(heap, &env::args_os().next().unwrap_or_default())
    }

    /// The value of an environment variable, or false.
    "%environment-variable" => Impure
    fn environment_variable<'h>(heap: Heap<'h>, name: SystemText) -> Result<Option<Value<'h>>> {
        env::var_os(name.to_system()).map(|value| from_system(heap, &value)).transpose()
    }

    /// The environment, as a list of pairs of a name and a value.
    "%environment-variables" => Impure fn environment_variables(heap: Heap) -> Result<Value> {
        let pairs = env::vars_os().map(|(name, value)| {
            Ok(Value::cons(heap, from_system(heap, &name)?, from_system(heap, &value)?))
        });
        Ok(Value::list(heap, pairs.collect::<Result<Vec<_>>>()?))
    }

    /// The number of this process.
    "%process-id" => Impure fn process_id() -> usize {
        process::id() as usize
    }

    /// Runs a shell command, or the user's shell if given false, and returns its exit status.
    "%system" => Impure fn run_shell(command: Option<SystemText>) -> Result<i32> {
        run(&mut shell(command.as_ref()))
    }

    /// Runs a shell command with a file's name, which the shell does not interpret, as its last
    /// argument. Returns the exit status.
    "%system-on-file" => Impure
    fn run_shell_on_file(command: SystemText, file: SystemText) -> Result<i32> {
        port::flush_all();
        let mut script = command.to_system();
        script.push(" \"$1\"");
        // A name that starts with `-` or `+` would be taken for an option.
        let path = std::path::absolute(file.path()).map_err(|error| file.error("find", &error))?;
        run(Command::new(SHELL).arg("-c").arg(script).arg(SHELL).arg(path))
    }
}

/// Flushes all output first, so that the child finds files whole and its output comes in order.
pub fn shell(command: Option<&SystemText>) -> Command {
    port::flush_all();
    let Some(command) = command else {
        return Command::new(env::var_os("SHELL").unwrap_or(SHELL.into()));
    };
    let mut shell = Command::new(SHELL);
    shell.args(["-c", "--"]).arg(command.to_system());
    shell
}

fn run(command: &mut Command) -> Result<i32> {
    let status = command.status().map_err(|error| {
        Error::general(format!("cannot run the shell: {}", reason(&error)), &[])
    })?;
    Ok(status.code().unwrap_or(SIGNALLED + status.signal().unwrap_or_default()))
}
