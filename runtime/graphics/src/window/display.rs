//! The connection to an X server, and the opening and closing of windows on it.

use std::collections::HashMap;
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use x11rb::connection::Connection;
use x11rb::image::PixelLayout;
use x11rb::properties::{WmHints, WmSizeHints};
use x11rb::protocol::xproto::{
    AtomEnum, ConnectionExt, CreateGCAux, CreateWindowAux, EventMask, PropMode, Rectangle, Screen,
    WindowClass,
};
use x11rb::rust_connection::RustConnection;
use x11rb::wrapper::ConnectionExt as _;

use super::input::Input;
use super::keyboard::Keyboard;
use super::{Fallible, SharedCanvas, listener, lock, painter};

x11rb::atom_manager! {
    pub(super) Atoms: AtomsCookie { WM_PROTOCOLS, WM_DELETE_WINDOW, _NET_WM_NAME, UTF8_STRING, }
}

/// In characters. It keeps a title within one request to the server.
const LONGEST_TITLE: usize = 1000;

pub(crate) struct Display {
    pub(super) connection: RustConnection,
    pub(super) atoms: Atoms,
    pub(super) pixel_layout: PixelLayout,
    pub(super) context: u32,
    screen: Screen,
    windows: Mutex<HashMap<u32, Arc<Window>>>,
    window_closed: Condvar,
    repaints: Sender<u32>,
}

pub(crate) struct Window {
    pub(super) id: u32,
    /// A copy of the picture in the server. Changes reach the window from it in one step.
    pub(super) backing: u32,
    pub(super) canvas: Arc<SharedCanvas>,
    pub input: Input,
}

impl Display {
    /// Connects to the display with this name, such as `:0`, and starts the two threads.
    pub fn connect(name: &str) -> Fallible<Arc<Self>> {
        let (connection, screen_number) = RustConnection::connect(Some(name))?;
        let screen = connection.setup().roots[screen_number].clone();
        let mut visuals = screen.allowed_depths.iter().flat_map(|depth| &depth.visuals);
        let pixel_layout = visuals
            .find(|visual| visual.visual_id == screen.root_visual)
            .and_then(|visual| PixelLayout::from_visual_type(*visual).ok())
            .ok_or("it is not a true-colour display")?;
        let atoms = Atoms::new(&connection)?.reply()?;
        let context = connection.generate_id()?;
        let settings = CreateGCAux::new().foreground(screen.white_pixel).graphics_exposures(0);
        connection.create_gc(context, screen.root, &settings)?.check()?;
        let keyboard = Keyboard::new(&connection)?;

        let (repaints, requests) = mpsc::channel();
        let display = Arc::new(Self {
            connection,
            atoms,
            pixel_layout,
            context,
            screen,
            windows: Mutex::default(),
            window_closed: Condvar::new(),
            repaints,
        });
        let (painted, heard) = (Arc::clone(&display), Arc::clone(&display));
        thread::Builder::new().spawn(move || painter::run(&painted, &requests))?;
        thread::Builder::new().spawn(move || listener::run(&heard, keyboard))?;
        Ok(display)
    }

    /// Opens a window that mirrors `canvas`, which is still white.
    pub fn open_window(&self, title: &str, canvas: Arc<SharedCanvas>) -> Fallible<Arc<Window>> {
        let (connection, Screen { root, root_depth, root_visual, white_pixel, .. }) =
            (&self.connection, self.screen.clone());
        let (width, height) = {
            let canvas = canvas.lock();
            (canvas.width() as u16, canvas.height() as u16)
        };
        let (id, backing) = (connection.generate_id()?, connection.generate_id()?);
        let pixmap = connection.create_pixmap(root_depth, backing, root, width, height)?;
        pixmap.check().map_err(|_| "it has no room for a window of that size")?;
        let whole = Rectangle { x: 0, y: 0, width, height };
        connection.poly_fill_rectangle(backing, self.context, &[whole])?;

        let events = EventMask::EXPOSURE
            | EventMask::STRUCTURE_NOTIFY
            | EventMask::KEY_PRESS
            | EventMask::BUTTON_PRESS
            | EventMask::BUTTON_RELEASE
            | EventMask::ENTER_WINDOW
            | EventMask::POINTER_MOTION;
        let settings = CreateWindowAux::new().background_pixel(white_pixel).event_mask(events);
        let class = WindowClass::INPUT_OUTPUT;
        connection
            .create_window(
                root_depth,
                id,
                root,
                0,
                0,
                width,
                height,
                0,
                class,
                root_visual,
                &settings,
            )?
            .check()?;
        self.describe_to_window_manager(id, title, (width.into(), height.into()))?;

        // The listener must know the window before the server sends any event about it.
        let window = Arc::new(Window { id, backing, canvas, input: Input::default() });
        lock(&self.windows).insert(id, Arc::clone(&window));
        connection.map_window(id)?.check()?;
        Ok(window)
    }

    fn describe_to_window_manager(&self, id: u32, title: &str, size: (i32, i32)) -> Fallible<()> {
        let (connection, atoms) = (&self.connection, &self.atoms);
        let set_text = |property: u32, encoding: u32, text: &[u8]| {
            connection.change_property8(PropMode::REPLACE, id, property, encoding, text)
        };
        let title: String = title.chars().take(LONGEST_TITLE).collect();
        let latin_1: Vec<u8> = title.chars().map(|it| u8::try_from(it).unwrap_or(b'?')).collect();
        set_text(AtomEnum::WM_NAME.into(), AtomEnum::STRING.into(), &latin_1)?;
        set_text(atoms._NET_WM_NAME, atoms.UTF8_STRING, title.as_bytes())?;
        set_text(AtomEnum::WM_CLASS.into(), AtomEnum::STRING.into(), b"caper\0Caper\0")?;
        let (property, protocols) = (atoms.WM_PROTOCOLS, [atoms.WM_DELETE_WINDOW]);
        connection.change_property32(
            PropMode::REPLACE,
            id,
            property,
            AtomEnum::ATOM,
            &protocols,
        )?;
        WmHints { input: Some(true), ..WmHints::new() }.set(connection, id)?;
        WmSizeHints { min_size: Some(size), max_size: Some(size), ..WmSizeHints::new() }
            .set_normal_hints(connection, id)?;
        Ok(())
    }

    pub(super) fn window(&self, id: u32) -> Option<Arc<Window>> {
        lock(&self.windows).get(&id).cloned()
    }

    pub fn has_windows(&self) -> bool {
        !lock(&self.windows).is_empty()
    }

    /// Asks for the window to catch up with its canvas, soon.
    pub fn request_repaint(&self, window: &Window) {
        // The painter is gone only when the display is, and then there is nothing to repaint.
        let _ = self.repaints.send(window.id);
    }

    pub fn close_window(&self, window: &Window) {
        if lock(&self.windows).remove(&window.id).is_none() {
            return;
        }
        // These fail only if the window or the display is gone already.
        let _ = self.connection.destroy_window(window.id);
        let _ = self.connection.free_pixmap(window.backing);
        let _ = self.connection.flush();
        window.input.close();
        self.window_closed.notify_all();
    }

    pub(super) fn close_all_windows(&self) {
        let windows: Vec<_> = lock(&self.windows).values().cloned().collect();
        windows.iter().for_each(|window| self.close_window(window));
    }

    /// Waits up to `patience` for the last window to close, and tells whether it has.
    pub fn wait_until_closed(&self, patience: Duration) -> bool {
        let windows = lock(&self.windows);
        let waited = self.window_closed.wait_timeout_while(windows, patience, |it| !it.is_empty());
        waited.unwrap_or_else(PoisonError::into_inner).0.is_empty()
    }
}
