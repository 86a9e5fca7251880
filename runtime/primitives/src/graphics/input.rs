//! Primitives that read a viewport's mouse and keyboard.

use std::time::Duration;

use caper_abi::types::Types;
use caper_graphics::{Button, Event, EventKind, Key};
use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::interrupt;
use caper_kernel::symbol::Symbol;
use caper_kernel::value::Value;

use super::arguments::ViewportHandle;
use super::session::with_session;
use crate::port::flush_standard_output;

/// A wait returns to Scheme this often, where an interrupt can be noticed.
const PATIENCE: Duration = Duration::from_millis(100);

/// The kind of event that a program asks for.
pub struct Wanted(EventKind);

arguments! {
    Wanted: Types::SYMBOL, "click, release or key", |value| {
        match value.cast::<Symbol>()?.name() {
            "click" => Some(Wanted(EventKind::Click)),
            "release" => Some(Wanted(EventKind::Release)),
            "key" => Some(Wanted(EventKind::Key)),
            _ => None,
        }
    };
}

/// A key is a character or a symbol, and a mouse event is `(button x . y)`.
fn to_value(heap: Heap, event: Event) -> Value {
    match event {
        Event::Key(Key::Character(character)) => character.into(),
        Event::Key(Key::Named(name)) => Symbol::intern(name).into(),
        Event::Click { button, x, y } | Event::Release { button, x, y } => {
            let name = match button {
                Button::Left => "left",
                Button::Middle => "middle",
                Button::Right => "right",
            };
            Value::cons(heap, Symbol::intern(name).into(), Value::cons(heap, x.into(), y.into()))
        }
    }
}

primitives! {
    /// A viewport's oldest click, release or key, or false if none comes in a short while.
    "%await-viewport-event" => Impure fn await_viewport_event<'h>(
        heap: Heap<'h>, viewport: ViewportHandle, kind: Wanted
    ) -> Result<Option<Value<'h>>> {
        // The user may be answering a prompt that is still in the buffer.
        flush_standard_output();
        interrupt::check()?;
        Ok(viewport.with(|it| it.wait(kind.0, PATIENCE))?.map(|event| to_value(heap, event)))
    }

    /// A viewport's oldest click, release or key, or false if there is none.
    "%poll-viewport-event" => Impure fn poll_viewport_event<'h>(
        heap: Heap<'h>, viewport: ViewportHandle, kind: Wanted
    ) -> Result<Option<Value<'h>>> {
        let viewport = viewport.borrow()?;
        Ok(with_session(|session| session.poll(&viewport, kind.0))?
            .map(|event| to_value(heap, event)))
    }

    /// Where the mouse was last seen in a viewport, as a pair of x and y.
    "%viewport-pointer" => Impure
    fn viewport_pointer<'h>(heap: Heap<'h>, viewport: ViewportHandle) -> Result<Value<'h>> {
        let viewport = viewport.borrow()?;
        let (x, y) = with_session(|session| session.pointer(&viewport))?;
        Ok(Value::cons(heap, x.into(), y.into()))
    }

    /// Forgets a viewport's unread events.
    "%flush-viewport-input" => Impure
    fn flush_viewport_input(viewport: ViewportHandle) -> Result<()> {
        viewport.with(|it| it.flush_input())
    }
}
