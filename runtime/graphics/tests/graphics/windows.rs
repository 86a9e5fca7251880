//! Real windows on a private X server: screenshots, clicks, keys and closing.

use std::collections::HashSet;
use std::process::Command;
use std::thread;
use std::time::Duration;

use caper_graphics::{Button, Color, Error, Event, EventKind, Ink, Key, Session, Shape, Viewport};
use x11rb::protocol::xproto::ConnectionExt;

use crate::x_server::{PATIENCE, XServer, eventually};
use crate::{BLUE, RED, at, bounds};

impl XServer {
    fn session(&self) -> Session {
        Session::new(Some(&self.name), &std::env::temp_dir())
    }

    fn set_key(&self, code: u8, symbols: &[u32]) {
        let change = self.connection.change_keyboard_mapping(1, code, symbols.len() as u8, symbols);
        change.unwrap().check().unwrap();
    }
}

fn draw_scene(viewport: &Viewport) -> Vec<Color> {
    let draw = |shape, color| viewport.draw(|canvas| canvas.paint(shape, Ink::Solid(color)));
    draw(Shape::SolidEllipse(bounds(10, 5, 60, 30)), RED).unwrap();
    draw(Shape::Text(at(20, 55), "señal"), BLUE).unwrap();
    viewport.read(|canvas| canvas.pixels().to_vec()).unwrap()
}

#[test]
fn a_window_shows_its_picture_at_any_depth() {
    for depth in [24, 16] {
        let server = XServer::start(depth);
        let viewport = server.session().open_viewport("año", 101.0, 60.0).unwrap();
        let scene = draw_scene(&viewport);
        assert!(server.window("año").is_some());
        eventually(|| server.screenshot(101, 60) == scene);
    }
}

#[test]
fn an_uncovered_window_repaints() {
    let server = XServer::start(24);
    let mut session = server.session();
    let scene = draw_scene(&session.open_viewport("below", 100.0, 60.0).unwrap());
    eventually(|| server.screenshot(100, 60) == scene);
    let cover = session.open_viewport("above", 100.0, 60.0).unwrap();
    cover.draw(|canvas| canvas.paint_all(Ink::Solid(BLUE))).unwrap();
    eventually(|| server.screenshot(100, 60) == [BLUE; 6000]);
    assert!(session.close(&cover).unwrap().is_none());
    eventually(|| server.screenshot(100, 60) == scene);
}

#[test]
fn clicks_reach_the_window_under_the_mouse() {
    let server = XServer::start(24);
    let mut session = server.session();
    let large = session.open_viewport("large", 200.0, 200.0).unwrap();
    let small = session.open_viewport("small", 50.0, 50.0).unwrap();
    assert_eq!(session.poll(&large, EventKind::Click).unwrap(), None);
    server.act("mousemove 120 70 click 4 click 1 click 2 mousemove 7 9 click 3");
    let next = |viewport: &Viewport, kind| viewport.wait(kind, PATIENCE).unwrap().unwrap();
    assert_eq!(next(&small, EventKind::Click), Event::Click { button: Button::Right, x: 7, y: 9 });
    let (button, x, y) = (Button::Left, 120, 70);
    assert_eq!(next(&large, EventKind::Click), Event::Click { button, x, y });
    assert_eq!(next(&large, EventKind::Release), Event::Release { button, x, y });
    assert_eq!(large.pointer().unwrap(), (120, 70));
    large.flush_input().unwrap();
    assert_eq!(session.poll(&large, EventKind::Click).unwrap(), None);
}

#[test]
fn keys_follow_the_layout() {
    let server = XServer::start(24);
    let viewport = server.session().open_viewport("keys", 200.0, 200.0).unwrap();
    // The first key from xdotool switches the server to its keyboard, and so resets the layout.
    server.act("mousemove 5 5 key shift");
    server.set_key(47, &[0xf1, 0xd1]);
    server.set_key(48, &[xkeysym::key::dead_acute]);
    server.act("key a A exclam space Return BackSpace 47 shift+47 48 e Caps_Lock 38 Up Escape F2");
    let characters = "aA! \r\u{8}ñÑéA".chars().map(Key::Character);
    for key in characters.chain(["up", "escape", "f2"].map(Key::Named)) {
        assert_eq!(viewport.wait(EventKind::Key, PATIENCE).unwrap(), Some(Event::Key(key)));
    }
}

/// Presses keys, given by their codes, on a keyboard that `setxkbmap` has set up.
#[track_caller]
fn assert_types(layout: &str, keys: &str, text: &str) {
    let server = XServer::start(24);
    let viewport = server.session().open_viewport("keys", 200.0, 200.0).unwrap();
    server.act("mousemove 5 5 key shift");
    let mut setxkbmap = Command::new("setxkbmap");
    assert!(
        setxkbmap
            .args(["-display", &server.name])
            .args(layout.split(' '))
            .status()
            .unwrap()
            .success()
    );
    server.press_keys(keys);
    let next = || match viewport.wait(EventKind::Key, PATIENCE).unwrap() {
        Some(Event::Key(Key::Character(character))) => character,
        other => panic!("{other:?}"),
    };
    assert_eq!(text.chars().map(|_| next()).collect::<String>(), text);
}

#[test]
fn keys_follow_the_group() {
    // 135 is the menu key, 50 Shift, 66 Caps Lock, 108 AltGr and 77 Num Lock.
    let keys = "38 135 38 50+38 66 38 50+38 66 65 77 87 135 29 108+26 135 38";
    assert_types("us,ru,de -option grp:menu_toggle", keys, "aфФФф 1z€a");
}

#[test]
fn dead_keys_put_any_accent_on_any_letter() {
    assert_types("cz", "50+21 54 50+21 50+27 21 46 50+21 65 50+21 50+21 50+21 24", "čŘĺˇˇq");
    assert_types(
        "us -variant intl",
        "108+50+14 54 108+50+17 38 48 50+15 38 50+15 48 38 48 65",
        "çąấấ'",
    );
    assert_types("gr", "47 38 47 50+47 31", "άΐ");
}

#[test]
fn closing_a_window_ends_the_wait_on_it() {
    let server = XServer::start(24);
    let mut session = server.session();
    let [first, last] = ["first", "last"].map(|it| session.open_viewport(it, 9.0, 9.0).unwrap());
    thread::scope(|scope| {
        scope.spawn(|| server.press_close("first"));
        assert!(matches!(first.wait(EventKind::Click, PATIENCE), Err(Error::WindowClosed(_))));
    });
    eventually(|| server.window("first").is_none());
    assert!(first.draw(|_| ()).is_ok());
    assert!(!session.wait_until_closed(Duration::ZERO));
    server.press_close("last");
    assert!(session.wait_until_closed(PATIENCE));
    eventually(|| matches!(last.draw(|_| ()), Err(Error::WindowClosed(_))));
}

#[test]
fn losing_the_display_ends_the_wait() {
    let server = XServer::start(24);
    let mut session = server.session();
    let viewport = session.open_viewport("v", 9.0, 9.0).unwrap();
    drop(server);
    assert!(matches!(viewport.wait(EventKind::Key, PATIENCE), Err(Error::WindowClosed(_))));
    assert!(matches!(session.open_viewport("w", 9.0, 9.0), Err(Error::Display(_))));
}

#[test]
fn a_busy_animation_shows_only_whole_frames() {
    let server = XServer::start(24);
    let mut session = server.session();
    let window = session.open_viewport("film", 160.0, 120.0).unwrap();
    let frame = session.open_pixmap("frame", 160.0, 120.0).unwrap();
    thread::scope(|scope| {
        let viewer = scope.spawn(|| {
            let mut shades = HashSet::new();
            eventually(|| {
                let shot = server.screenshot(160, 120);
                assert!(shot.iter().all(|&pixel| pixel == shot[0]));
                assert!(shades.len() < 2 || shot[0] != Color::WHITE);
                shades.insert(shot[0]);
                shades.len() > 10
            });
        });
        for shade in (0..=u8::MAX).cycle().take_while(|_| !viewer.is_finished()) {
            for color in [Color::WHITE, Color::new(shade, 0, 0)] {
                frame.draw(|canvas| canvas.paint_all(Ink::Solid(color))).unwrap();
            }
            frame.copy_to(&window).unwrap();
        }
    });
}
