//! Turns the server's key codes into characters and named keys, following the user's layout.

use x11rb::connection::Connection;
use x11rb::protocol::xproto::KeyButMask;
use xkeysym::Keysym;

use super::Fallible;
use super::dead_keys::{Accent, accented};
use super::layout::{Layout, Stroke};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Character(char),
    /// A key that types nothing, by DrScheme's name for it.
    Named(&'static str),
}

const FUNCTION_KEYS: [&str; 12] =
    ["f1", "f2", "f3", "f4", "f5", "f6", "f7", "f8", "f9", "f10", "f11", "f12"];

pub(super) struct Keyboard {
    layout: Layout,
    /// The dead keys that wait for a character.
    accents: Vec<Accent>,
}

impl Keyboard {
    pub fn new(connection: &impl Connection) -> Fallible<Keyboard> {
        Ok(Keyboard { layout: Layout::load(connection)?, accents: Vec::new() })
    }

    pub fn reload_layout(&mut self, connection: &impl Connection) -> Fallible<()> {
        self.layout = Layout::load(connection)?;
        Ok(())
    }

    /// What a key press types. Modifiers type nothing, and nor does a dead key until it is repeated.
    pub fn press(&mut self, code: u8, state: KeyButMask) -> Option<Key> {
        let Stroke { symbol, swaps_case } = self.layout.stroke(code, state)?;
        let key = if let Some(accent) = Accent::of(symbol) {
            if !self.accents.contains(&accent) {
                self.accents.push(accent);
                return None;
            }
            Key::Character(accent.alone())
        } else if let Some(name) = name(symbol) {
            Key::Named(name)
        } else {
            let character = symbol.key_char()?;
            let character = if swaps_case { other_case(character) } else { character };
            Key::Character(accented(character, &self.accents))
        };
        self.accents.clear();
        Some(key)
    }
}

fn other_case(letter: char) -> char {
    let changed: Vec<char> = if letter.is_lowercase() {
        letter.to_uppercase().collect()
    } else {
        letter.to_lowercase().collect()
    };
    if let [single] = changed[..] { single } else { letter }
}

fn name(symbol: Keysym) -> Option<&'static str> {
    Some(match symbol {
        Keysym::Up | Keysym::KP_Up => "up",
        Keysym::Down | Keysym::KP_Down => "down",
        Keysym::Left | Keysym::KP_Left => "left",
        Keysym::Right | Keysym::KP_Right => "right",
        Keysym::Home | Keysym::KP_Home => "home",
        Keysym::End | Keysym::KP_End => "end",
        Keysym::Prior | Keysym::KP_Prior => "prior",
        Keysym::Next | Keysym::KP_Next => "next",
        Keysym::Insert | Keysym::KP_Insert => "insert",
        Keysym::Escape => "escape",
        Keysym::Pause => "pause",
        Keysym::Menu => "menu",
        _ => FUNCTION_KEYS.get(symbol.raw().checked_sub(Keysym::F1.raw())? as usize)?,
    })
}
