//! The built-in fonts: a hard-edged one for viewports, and scalable faces for diagrams and
//! pictures.

mod label;
mod scalable;
pub mod screen;

pub use label::{Align, Label};
pub use scalable::{Family, Font, Metrics};

/// Neither font breaks lines, so tabs, newlines and the like show as a space.
fn printable(character: char) -> char {
    if character.is_control() { ' ' } else { character }
}
