//! A private X server for one test, and the means to look at it and act as its user.
//!
//! The tests of whole programs use it too. Needs the Debian packages xvfb and xdotool.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use caper_graphics::Color;
use x11rb::connection::Connection;
use x11rb::image::{Image, PixelLayout};
use x11rb::protocol::xproto::{
    AtomEnum, ClientMessageEvent, ConnectionExt, EventMask, KEY_PRESS_EVENT, KEY_RELEASE_EVENT,
};
use x11rb::protocol::xtest::ConnectionExt as _;
use x11rb::rust_connection::RustConnection;

/// Long enough for a busy machine. Only a failing test waits it out.
pub const PATIENCE: Duration = Duration::from_secs(30);

pub struct XServer {
    process: Child,
    pub name: String,
    pub connection: RustConnection,
}

impl XServer {
    pub fn start(depth: u8) -> Self {
        let mut process = Command::new("Xvfb")
            .args(["-displayfd", "1", "-nolisten", "tcp", "-terminate", "-screen", "0"])
            .arg(format!("400x320x{depth}"))
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .expect("Xvfb is installed");
        let mut number = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut number).unwrap();
        let name = format!(":{}", number.trim().parse::<u16>().expect("Xvfb starts"));
        let (connection, _) = RustConnection::connect(Some(&name)).unwrap();
        Self { process, name, connection }
    }

    /// Runs xdotool, whose input the server cannot tell from a real mouse's and keyboard's.
    pub fn act(&self, commands: &str) {
        let mut xdotool = Command::new("xdotool");
        let status = xdotool.env("DISPLAY", &self.name).args(commands.split(' ')).status();
        assert!(status.expect("xdotool is installed").success());
    }

    /// Presses keys by their codes, whatever they stand for. `50+38` holds one down for another.
    #[allow(dead_code, reason = "the tests of whole programs do not use it")]
    pub fn press_keys(&self, chords: &str) {
        for chord in chords.split(' ') {
            let codes = || chord.split('+').map(|code| code.parse::<u8>().unwrap());
            let presses = codes().map(|code| (KEY_PRESS_EVENT, code));
            for (kind, code) in presses.chain(codes().rev().map(|code| (KEY_RELEASE_EVENT, code))) {
                self.connection
                    .xtest_fake_input(kind, code, 0, 0, 0, 0, 0)
                    .unwrap()
                    .check()
                    .unwrap();
            }
        }
    }

    fn atom(&self, name: &str) -> u32 {
        self.connection.intern_atom(false, name.as_bytes()).unwrap().reply().unwrap().atom
    }

    pub fn window(&self, title: &str) -> Option<u32> {
        let (root, property) = (self.connection.setup().roots[0].root, self.atom("_NET_WM_NAME"));
        let windows = self.connection.query_tree(root).unwrap().reply().unwrap().children;
        windows.into_iter().find(|&window| {
            let name = self.connection.get_property(false, window, property, AtomEnum::ANY, 0, 99);
            name.unwrap().reply().is_ok_and(|name| name.value == title.as_bytes())
        })
    }

    /// Does what a window manager does when the user presses the close button.
    pub fn press_close(&self, title: &str) {
        let (window, delete) = (self.window(title).unwrap(), self.atom("WM_DELETE_WINDOW"));
        let message =
            ClientMessageEvent::new(32, window, self.atom("WM_PROTOCOLS"), [delete, 0, 0, 0, 0]);
        let sent = self.connection.send_event(false, window, EventMask::NO_EVENT, message);
        sent.unwrap().check().unwrap();
    }

    /// The pixels at the top left of the screen, where windows open, row by row.
    pub fn screenshot(&self, width: u16, height: u16) -> Vec<Color> {
        let screen = &self.connection.setup().roots[0];
        let (image, visual) =
            Image::get(&self.connection, screen.root, 0, 0, width, height).unwrap();
        let mut visuals = screen.allowed_depths.iter().flat_map(|depth| &depth.visuals);
        let visual = visuals.find(|it| it.visual_id == visual).unwrap();
        let layout = PixelLayout::from_visual_type(*visual).unwrap();
        let color = |x, y| {
            let (red, green, blue) = layout.decode(image.get_pixel(x, y));
            Color::new((red >> 8) as u8, (green >> 8) as u8, (blue >> 8) as u8)
        };
        (0..height).flat_map(|y| (0..width).map(move |x| color(x, y))).collect()
    }
}

impl Drop for XServer {
    fn drop(&mut self) {
        // Unlike `Child::kill`, this lets the server remove its socket.
        let terminate = format!("kill {}", self.process.id());
        Command::new("sh").args(["-c", &terminate]).status().unwrap();
        self.process.wait().unwrap();
    }
}

#[track_caller]
pub fn eventually(mut condition: impl FnMut() -> bool) {
    let deadline = Instant::now() + PATIENCE;
    while !condition() {
        assert!(Instant::now() < deadline, "the condition never came true");
        std::thread::sleep(Duration::from_millis(5));
    }
}
