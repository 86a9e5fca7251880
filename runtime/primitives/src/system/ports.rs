//! Primitives that open ports on files, and on pipes to shell commands.

use std::fs::{File, OpenOptions};
use std::io;
use std::path::Path;
use std::process::Stdio;

use caper_files::open_stream;
use caper_kernel::error::{Error, Result};
use caper_kernel::heap::Heap;

use super::process;
use super::text::SystemText;
use crate::port::opening::{form, reading, writing};
use crate::port::{self, Device, Form, Port};
use crate::text::encoding::Encoding;

fn output_device(path: &Path, binary: bool, append: bool) -> io::Result<Device> {
    if let Some(stream) = open_stream(path)? {
        // It may lead where standard output does.
        port::flush_standard_output();
        return Ok(Device::new(stream, None));
    }
    let file =
        OpenOptions::new().write(true).create(true).append(append).truncate(!append).open(path)?;
    let is_empty = !append || file.metadata().is_ok_and(|it| it.len() == 0);
    let device = Device::new(file, None);
    if is_empty && !binary && Encoding::external() == Encoding::Utf8 {
        device.expect_text();
    }
    Ok(device)
}

primitives! {
    /// A port that reads a file. If descriptors have run out and this is not the last try, it
    /// collects garbage and returns false.
    "%open-input-file" => Impure fn open_input_file(
        heap: Heap, name: SystemText, binary: bool, last_try: bool
    ) -> Result<Option<Port>> {
        let opened = File::open(name.path()).and_then(|file| {
            let is_directory = file.metadata()?.is_dir();
            if is_directory { Err(io::Error::from_raw_os_error(libc::EISDIR)) } else { Ok(file) }
        });
        let port = opened.map(|file| reading(name.quoted(), form(binary), Device::new(file, None)));
        retry_or_explain(heap, port, last_try, |error| name.error("open", error))
    }

    /// A port that writes a file, from its start or after its end. It fails as `%open-input-file`.
    "%open-output-file" => Impure fn open_output_file(
        heap: Heap, name: SystemText, binary: bool, append: bool, last_try: bool
    ) -> Result<Option<Port>> {
        let device = output_device(&name.path(), binary, append);
        let port = device.map(|device| writing(name.quoted(), form(binary), device));
        retry_or_explain(heap, port, last_try, |error| name.error("create", error))
    }

    /// A port that reads what a shell command writes, or writes what it reads. It fails as
    /// `%open-input-file`.
    "%open-pipe" => Impure fn open_pipe(
        heap: Heap, command: SystemText, output: bool, last_try: bool
    ) -> Result<Option<Port>> {
        let port = io::pipe().and_then(|(reader, writer)| {
            let mut shell = process::shell(Some(&command));
            Ok(if output {
                let child = shell.stdin(Stdio::from(reader)).spawn()?;
                writing(command.quoted(), Form::Either, Device::new(writer, Some(child)))
            } else {
                let child = shell.stdout(Stdio::from(writer)).spawn()?;
                reading(command.quoted(), Form::Either, Device::new(reader, Some(child)))
            })
        });
        retry_or_explain(heap, port, last_try, |error| command.error("run", error))
    }
}

/// Dead ports may be holding the descriptors, and a primitive cannot collect them while it runs.
fn retry_or_explain<T>(
    heap: Heap,
    outcome: io::Result<T>,
    last_try: bool,
    explain: impl FnOnce(&io::Error) -> Error,
) -> Result<Option<T>> {
    match outcome {
        Ok(opened) => Ok(Some(opened)),
        Err(error) if !last_try && is_out_of_descriptors(&error) => {
            heap.request_full_collection();
            Ok(None)
        }
        Err(error) => Err(explain(&error)),
    }
}

fn is_out_of_descriptors(error: &io::Error) -> bool {
    matches!(error.raw_os_error(), Some(libc::EMFILE | libc::ENFILE))
}
