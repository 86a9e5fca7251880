//! Primitives that open and close viewports, and what happens to open ones when the run ends.

use std::cell::{Cell, RefCell};
use std::io::Write;
use std::path::Path;
use std::time::Duration;

use caper_graphics::{Saved, Session, Unsaved};
use caper_kernel::error::{Error, Result};
use caper_kernel::exit;
use caper_kernel::machine::{termination, worker};

use super::arguments::{Coordinate, HeldViewport, ViewportHandle};
use super::{explain, reserve_stack};
use crate::port::flush_standard_output;
use crate::system::text::Caption;

/// Ample for any picture codec.
const SESSION_STACK: usize = 256 << 10;

thread_local! {
    /// It outlasts `close-graphics`, so that file names stay distinct throughout the run.
    static SESSION: RefCell<Option<Session>> = const { RefCell::new(None) };
    /// The depth among workers of the process that the session belongs to.
    static OWNER: Cell<usize> = const { Cell::new(0) };
    static OPEN: Cell<bool> = const { Cell::new(false) };
}

pub(crate) fn with_session<T>(
    operation: impl FnOnce(&mut Session) -> caper_graphics::Result<T>,
) -> Result<T> {
    reserve_stack::<SESSION_STACK>();
    if OWNER.replace(worker::depth()) != worker::depth() {
        std::mem::forget(SESSION.take());
    }
    SESSION.with_borrow_mut(|session| operation(session.get_or_insert_with(start))).map_err(explain)
}

fn start() -> Session {
    exit::before_exit(save_open_viewports);
    exit::linger_at_end(wait_for_windows);
    let session = Session::new(std::env::var("DISPLAY").ok().as_deref(), Path::new(""));
    if let Some(unsaved) = session.unsaved() {
        save_when_signalled(unsaved.clone());
    }
    session
}

/// An endless animation ends only by a signal, such as Ctrl-C.
fn save_when_signalled(unsaved: Unsaved) {
    termination::before_termination(move |end_with| {
        let line = |outcome: caper_graphics::Result<Saved>| match outcome {
            Ok(saved) => format!("note: {saved}\n"),
            Err(fault) => format!("error: {fault}\n"),
        };
        unsaved.save_all_and(|outcomes| end_with(outcomes.into_iter().map(line).collect()));
    });
}

fn announce(saved: &Saved) {
    flush_standard_output();
    // With standard error closed there is nobody to tell.
    let _ = writeln!(std::io::stderr(), "note: {saved}");
}

/// Announces every save, and gives the first failure.
fn announce_all(outcomes: Vec<caper_graphics::Result<Saved>>) -> caper_graphics::Result<()> {
    outcomes.iter().flatten().for_each(announce);
    outcomes.into_iter().try_for_each(|outcome| outcome.map(drop))
}

fn save_open_viewports() -> std::result::Result<(), String> {
    let outcomes =
        SESSION.with(|session| Some(session.try_borrow_mut().ok()?.as_mut()?.save_all()));
    announce_all(outcomes.unwrap_or_default()).map_err(|fault| fault.to_string())
}

fn wait_for_windows() {
    SESSION.with_borrow(|session| session.as_ref().map(|it| it.wait_until_closed(Duration::MAX)));
}

fn require_open() -> Result<()> {
    if OPEN.get() { Ok(()) } else { Err(Error::general("call (open-graphics) first", &[])) }
}

primitives! {
    /// Allows viewports to be opened.
    "%open-graphics" => Impure fn open_graphics() -> () {
        OPEN.set(true);
    }

    /// Whether viewports may be opened.
    "%graphics-open?" => Impure fn is_graphics_open() -> bool {
        OPEN.get()
    }

    /// Closes every viewport, and allows no more to be opened.
    "%close-graphics" => Impure fn close_graphics() -> Result<()> {
        if OPEN.replace(false) && SESSION.with_borrow(Option::is_some) {
            with_session(|session| announce_all(session.close_all()))?;
        }
        Ok(())
    }

    /// Opens a viewport that is shown in a window, or saved if there is no display.
    "%open-viewport" => Impure fn open_viewport(
        title: Caption, width: Coordinate, height: Coordinate
    ) -> Result<HeldViewport> {
        require_open()?;
        with_session(|session| session.open_viewport(&title.0, width.0, height.0)).map(HeldViewport::shown)
    }

    /// Opens a viewport that stays off screen.
    "%open-pixmap" => Impure
    fn open_pixmap(title: Caption, width: Coordinate, height: Coordinate) -> Result<HeldViewport> {
        require_open()?;
        with_session(|session| session.open_pixmap(&title.0, width.0, height.0)).map(HeldViewport::off_screen)
    }

    /// Closes a viewport, if it is open.
    "%close-viewport" => Impure fn close_viewport(viewport: ViewportHandle) -> Result<()> {
        let viewport = viewport.borrow()?;
        with_session(|session| session.close(&viewport))?.inspect(announce);
        Ok(())
    }
}
