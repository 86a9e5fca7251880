//! The user's keyboard layout: which symbol a key stands for, given the modifiers and the group.
//!
//! A group is one of up to four layouts that the user switches between, as in `us,ru`. Only the XKB
//! extension tells which is in force. A server without it is taken to have one.

use x11rb::connection::Connection;
use x11rb::protocol::xkb::{
    ConnectionExt as _, EventType, GetMapRequest, ID, KeySymMap, KeyType, MapPart, SelectEventsAux,
};
use x11rb::protocol::xproto::{ConnectionExt as _, KeyButMask, ModMask};
use xkeysym::Keysym;

use super::Fallible;

/// Where in a key event's state XKB puts the group.
const GROUP_SHIFT: u16 = 13;
/// In a key's `group_info`: how many groups it has, and what stands for a group beyond them.
const GROUP_COUNT: u8 = 0x0F;
const CLAMPS_GROUP: u8 = 0x40;
const REDIRECTS_GROUP: u8 = 0x80;

// Without XKB, where every common layout puts these modifiers.
const NUM_LOCK: KeyButMask = KeyButMask::MOD2;
const ALT_GR: KeyButMask = KeyButMask::MOD5;
/// The place in a key's symbols of the one that AltGr selects.
const ALT_GR_COLUMN: usize = 4;

pub(super) struct Layout {
    first_code: u8,
    keys: Keys,
}

enum Keys {
    Xkb(Vec<KeySymMap>, Vec<KeyType>),
    Core(Vec<Vec<u32>>),
}

/// What a key press stands for.
pub(super) struct Stroke {
    pub symbol: Keysym,
    /// Whether Caps Lock is on, and had no part in choosing the symbol.
    pub swaps_case: bool,
}

impl Layout {
    /// Also has the server send word when the layout changes.
    pub fn load(connection: &impl Connection) -> Fallible<Layout> {
        Layout::through_xkb(connection).or_else(|_| Layout::through_core(connection))
    }

    fn through_xkb(connection: &impl Connection) -> Fallible<Layout> {
        connection.xkb_use_extension(1, 0)?.reply()?;
        let (device_spec, parts) =
            (ID::USE_CORE_KBD.into(), MapPart::KEY_TYPES | MapPart::KEY_SYMS);
        let changes = EventType::NEW_KEYBOARD_NOTIFY | EventType::MAP_NOTIFY;
        let (none, details) = (EventType::default(), SelectEventsAux::new());
        connection
            .xkb_select_events(device_spec, none, changes, parts, parts, &details)?
            .check()?;
        let request = GetMapRequest { device_spec, full: parts, ..GetMapRequest::default() };
        let reply = connection.send_trait_request_with_reply(request)?.reply()?;
        let (keys, types) = reply.map.syms_rtrn.zip(reply.map.types_rtrn).ok_or("no layout")?;
        Ok(Layout { first_code: reply.first_key_sym, keys: Keys::Xkb(keys, types) })
    }

    fn through_core(connection: &impl Connection) -> Fallible<Layout> {
        let (first_code, last) = (connection.setup().min_keycode, connection.setup().max_keycode);
        let reply = connection.get_keyboard_mapping(first_code, last - first_code + 1)?.reply()?;
        let keys = reply.keysyms.chunks(reply.keysyms_per_keycode.max(1).into()).map(Vec::from);
        Ok(Layout { first_code, keys: Keys::Core(keys.collect()) })
    }

    pub fn stroke(&self, code: u8, state: KeyButMask) -> Option<Stroke> {
        let index = usize::from(code.checked_sub(self.first_code)?);
        match &self.keys {
            Keys::Xkb(keys, types) => xkb_stroke(keys.get(index)?, types, state.into()),
            Keys::Core(keys) => core_stroke(keys.get(index)?, state),
        }
    }
}

fn group_of(key: &KeySymMap, state: u16) -> Option<u8> {
    let (wanted, count) = ((state >> GROUP_SHIFT & 3) as u8, key.group_info & GROUP_COUNT);
    let last = count.checked_sub(1)?;
    Some(match key.group_info {
        _ if wanted <= last => wanted,
        info if info & CLAMPS_GROUP != 0 => last,
        info if info & REDIRECTS_GROUP != 0 => {
            Some(info >> 4 & 3).filter(|&it| it <= last).unwrap_or(0)
        }
        _ => wanted % count,
    })
}

/// A key's type says which of its symbols, or levels, each combination of modifiers selects.
fn xkb_stroke(key: &KeySymMap, types: &[KeyType], state: u16) -> Option<Stroke> {
    let group = usize::from(group_of(key, state)?);
    let kind = types.get(usize::from(key.kt_index[group]))?;
    let held = ModMask::from(state) & kind.mods_mask;
    let chosen = kind.map.iter().position(|entry| entry.active && entry.mods_mask == held);
    let level = chosen.map_or(0, |index| kind.map[index].level);
    let symbol = *key.syms.get(group * usize::from(key.width) + usize::from(level))?;

    let preserved = chosen.and_then(|index| kind.preserve.get(index));
    let has_used_lock = held.contains(ModMask::LOCK)
        && !preserved.is_some_and(|it| it.mask.contains(ModMask::LOCK));
    let swaps_case = ModMask::from(state).contains(ModMask::LOCK) && !has_used_lock;
    Some(Stroke { symbol: Keysym::new(symbol), swaps_case })
}

fn core_stroke(symbols: &[u32], state: KeyButMask) -> Option<Stroke> {
    let column = |index: usize| {
        symbols.get(index).map(|&raw| Keysym::new(raw)).filter(|&it| it != Keysym::NoSymbol)
    };
    let alt_gr = state.contains(ALT_GR) && column(ALT_GR_COLUMN).is_some();
    let first = if alt_gr { ALT_GR_COLUMN } else { 0 };
    let (plain, shifted) = (column(first), column(first + 1));
    let num_lock = state.contains(NUM_LOCK) && shifted.is_some_and(Keysym::is_keypad_key);
    let is_shifted = state.contains(KeyButMask::SHIFT) != num_lock;
    let symbol = if is_shifted { shifted.or(plain) } else { plain }?;
    Some(Stroke { symbol, swaps_case: state.contains(KeyButMask::LOCK) })
}
