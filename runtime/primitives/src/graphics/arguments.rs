//! The Scheme values that graphics primitives take: viewports, coordinates, sizes and inks.

use std::cell::Ref;
use std::rc::Rc;

use caper_abi::foreign::InlineClass;
use caper_abi::types::Types;
use caper_graphics::{Canvas, Color, Ink, Point, Viewport};
use caper_kernel::error::{Error, Result};
use caper_kernel::machine::worker;
use caper_kernel::primitive::argument;
use caper_kernel::value::{Foreign, ForeignClass, Inline, Str, Value, Vector};

use super::{explain, reserve_stack};
use crate::number::real::Float;
pub use crate::number::real::Size;

/// Ample for any drawing operation.
const DRAWING_STACK: usize = 32 << 10;

/// A viewport as Scheme holds it. The session shares it for as long as it is open.
pub struct HeldViewport {
    viewport: Rc<Viewport>,
    /// The depth among workers of the process that shows it, unless it is off screen.
    shown_by: Option<usize>,
}

impl HeldViewport {
    pub fn shown(viewport: Rc<Viewport>) -> HeldViewport {
        HeldViewport { viewport, shown_by: Some(worker::depth()) }
    }

    pub fn off_screen(viewport: Rc<Viewport>) -> HeldViewport {
        HeldViewport { viewport, shown_by: None }
    }
}

impl ForeignClass for HeldViewport {
    const DESCRIPTION: &str = "a viewport";
    #[allow(unsafe_code)]
    // SAFETY: a viewport has no slots.
    const INLINE: Option<Inline<Self>> =
        Some(unsafe { Inline::new(InlineClass::Viewport, |_| Default::default()) });

    fn label(&self) -> String {
        format!("viewport {:?}", self.viewport.title())
    }

    fn weight(&self) -> usize {
        self.viewport.read(|canvas| size_of_val(canvas.pixels())).unwrap_or(0)
    }
}

#[derive(Clone, Copy)]
pub struct ViewportHandle<'h>(Foreign<'h, HeldViewport>);

arguments! {
    ViewportHandle<'h>: Types::FOREIGN, "a viewport", |value| value.cast().map(ViewportHandle);
}

impl ViewportHandle<'_> {
    /// A worker has not got the threads that serve its parent's windows, and might wait for ever.
    #[inline]
    pub(crate) fn borrow(&self) -> Result<Ref<'_, Viewport>> {
        let held = self.0.borrow();
        if held.shown_by.is_some_and(|depth| depth != worker::depth()) {
            return Err(Error::general(
                "a worker cannot use its caller's window",
                &[self.0.into()],
            ));
        }
        Ok(Ref::map(held, |held| &*held.viewport))
    }

    #[inline]
    pub(crate) fn with<T>(
        self,
        operation: impl FnOnce(&Viewport) -> caper_graphics::Result<T>,
    ) -> Result<T> {
        reserve_stack::<DRAWING_STACK>();
        operation(&*self.borrow()?).map_err(explain)
    }

    #[inline]
    pub(crate) fn draw(self, change: impl FnOnce(&mut Canvas)) -> Result<()> {
        self.with(|viewport| viewport.draw(change))
    }
}

pub type Coordinate = Float;

#[inline]
pub(super) fn point(x: Coordinate, y: Coordinate) -> Point {
    Point::new(x.0, y.0)
}

/// From a vector of their x and y in turn.
pub(super) fn points(coordinates: Vector) -> Result<Vec<Point>> {
    let coordinate = |index| argument(coordinates.elements().at(index));
    let nth = |index| Ok(point(coordinate(2 * index)?, coordinate(2 * index + 1)?));
    (0..coordinates.elements().len() / 2).map(nth).collect()
}

/// An ink is a packed colour, the name of a colour, or `#f` to invert.
#[inline]
pub(super) fn to_ink(value: Value) -> Result<Ink> {
    match (value.as_fixnum(), value.cast::<Str>()) {
        (Some(packed), _) => Ok(Ink::Solid(Color::from_packed(packed as u32))),
        (_, Some(name)) => Color::named(name.chars().iter().copied())
            .map(Ink::Solid)
            .ok_or_else(|| Error::general("unknown colour:", &[value])),
        _ => Ok(Ink::Invert),
    }
}
