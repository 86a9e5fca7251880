//! The thread that reads the server's events: input, exposure, and the closing of windows.

use x11rb::connection::Connection;
use x11rb::protocol::Event as ServerEvent;
use x11rb::protocol::xproto::{ButtonPressEvent, ConnectionExt, ExposeEvent};

use super::keyboard::Keyboard;
use super::{Button, Display, Event, Fallible};

/// Runs until the connection is lost, which closes every window.
pub(super) fn run(display: &Display, mut keyboard: Keyboard) {
    while let Ok(event) = display.connection.wait_for_event() {
        if handle(display, &mut keyboard, event).is_err() {
            break;
        }
    }
    display.close_all_windows();
}

fn handle(display: &Display, keyboard: &mut Keyboard, event: ServerEvent) -> Fallible<()> {
    match event {
        ServerEvent::Expose(exposed) => restore(display, &exposed)?,
        ServerEvent::ButtonPress(press) => {
            report_button(display, &press, |button, x, y| Event::Click { button, x, y });
        }
        ServerEvent::ButtonRelease(release) => {
            report_button(display, &release, |button, x, y| Event::Release { button, x, y });
        }
        ServerEvent::MotionNotify(to) => move_pointer(display, to.event, to.event_x, to.event_y),
        ServerEvent::EnterNotify(to) => move_pointer(display, to.event, to.event_x, to.event_y),
        ServerEvent::KeyPress(press) => {
            if let Some(key) = keyboard.press(press.detail, press.state)
                && let Some(window) = display.window(press.event)
            {
                window.input.push(Event::Key(key));
            }
        }
        ServerEvent::MappingNotify(_)
        | ServerEvent::XkbMapNotify(_)
        | ServerEvent::XkbNewKeyboardNotify(_) => keyboard.reload_layout(&display.connection)?,
        ServerEvent::ClientMessage(message)
            if message.type_ == display.atoms.WM_PROTOCOLS
                && message.data.as_data32()[0] == display.atoms.WM_DELETE_WINDOW =>
        {
            close(display, message.window);
        }
        ServerEvent::DestroyNotify(destroyed) => close(display, destroyed.window),
        _ => {}
    }
    Ok(())
}

fn restore(display: &Display, exposed: &ExposeEvent) -> Fallible<()> {
    let Some(window) = display.window(exposed.window) else { return Ok(()) };
    let (x, y, width, height) = (exposed.x as i16, exposed.y as i16, exposed.width, exposed.height);
    let Display { connection, context, .. } = display;
    connection.copy_area(window.backing, window.id, *context, x, y, x, y, width, height)?;
    Ok(connection.flush()?)
}

fn report_button(display: &Display, from: &ButtonPressEvent, event: fn(Button, i32, i32) -> Event) {
    // Higher numbers are the wheel.
    let button = match from.detail {
        1 => Button::Left,
        2 => Button::Middle,
        3 => Button::Right,
        _ => return,
    };
    if let Some(window) = display.window(from.event) {
        let (x, y) = (from.event_x.into(), from.event_y.into());
        window.input.move_pointer(x, y);
        window.input.push(event(button, x, y));
    }
}

fn move_pointer(display: &Display, id: u32, x: i16, y: i16) {
    if let Some(window) = display.window(id) {
        window.input.move_pointer(x.into(), y.into());
    }
}

fn close(display: &Display, id: u32) {
    if let Some(window) = display.window(id) {
        display.close_window(&window);
    }
}
