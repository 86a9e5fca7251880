//! The classes of foreign object that Scheme code recognises without calling the runtime.
//!
//! A *foreign object* owns a Rust value, such as a port. Most classes are known only to Rust, and
//! are not listed here. An object of a class that is listed carries the class's number. The
//! compiler gives Scheme each number under a name, so `(%foreign? object (%port-class))` is a few
//! instructions, and after that `(%foreign-slot object index)` reads what the class publishes.

macro_rules! inline_classes {
    ($($(#[doc = $slots:literal])+ $class:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum InlineClass {
            $($(#[doc = $slots])+ $class,)*
        }

        impl InlineClass {
            /// Each class, with the name of the primitive that gives its number.
            pub const ALL: &[(InlineClass, &str)] = &[$((InlineClass::$class, $name)),*];
        }
    };
}

inline_classes! {
    /// Its slots are the addresses of its input window and of its output window.
    Port "%port-class",
    /// Its slots are its height, its width, the address of its pixels, and the bytes in a row.
    Bitmap "%bitmap-class",
    /// Its slots are as a bitmap's, with a byte for each pixel.
    Greymap "%greymap-class",
    /// Its slots are its height, its width, the address of its 8-bit samples, and its channels.
    Pixmap "%pixmap-class",
    /// Its slots are as a pixmap's, with 16-bit samples.
    DeepPixmap "%deep-pixmap-class",
    /// It has no slots.
    Viewport "%viewport-class",
}

impl InlineClass {
    /// Its number, as the fixnum that its objects carry. Those of other classes carry `#f`.
    pub const fn word(self) -> crate::word::Word {
        crate::word::fixnum(self as i64)
    }
}
