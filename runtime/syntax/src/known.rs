//! The primitives and the built-in variables that the expander itself calls or watches for.
//!
//! For example, `` `(a ,@b) `` expands to calls of `cons` and `%append`, whatever the program has
//! bound those names to. Each is spelt here once, or beside the extension that needs it. Building
//! `caper` checks them all, so one that is renamed in the library fails the build.

use crate::tree::Global;

/// `(%open-coded %add (lambda numbers ...))` is the procedure, whose direct calls the compiler may
/// replace with calls of the primitive. It has no value of its own.
pub const OPEN_CODED: &str = "%open-coded";

/// Whether programs know a primitive by this name, so that errors should name it. The others start
/// with `%`, and are the library's helpers.
pub fn is_public_primitive(name: &str) -> bool {
    !name.starts_with('%')
}

macro_rules! known_primitives {
    ($($variant:ident $name:expr,)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub(crate) enum KnownPrimitive {
            $($variant,)*
        }

        impl KnownPrimitive {
            pub const ALL: &[KnownPrimitive] = &[$(KnownPrimitive::$variant,)*];

            pub fn name(self) -> &'static str {
                match self {
                    $(KnownPrimitive::$variant => $name,)*
                }
            }
        }
    };
}

known_primitives! {
    Append "%append",
    Car "car",
    Cons "cons",
    IsEqv "eqv?",
    IsProcedure "procedure?",
    List "%list",
    ListToVector "%list->vector",
    MakeSyntaxProcedure "%make-syntax-procedure",
    NoteSource "%note-source!",
    OpenCoded OPEN_CODED,
    SetReadFoldCase "%set-read-fold-case!",
    SourceText "%source-text",
    Vector "%vector",
    VectorRef "vector-ref",
    VectorSet "vector-set!",
}

pub(crate) const BASE: &str = "scheme base";

/// A primitive that takes any number of operands does so only when compiled code calls it directly.
/// So the interpreter calls one of these procedures of [`BASE`] in its place.
pub(crate) const STAND_INS: [(&str, &str); 12] = [
    ("%list", "list"),
    ("%vector", "vector"),
    ("%values", "values"),
    ("%add", "+"),
    ("%subtract", "-"),
    ("%multiply", "*"),
    ("%divide", "/"),
    ("%=", "="),
    ("%<", "<"),
    ("%>", ">"),
    ("%<=", "<="),
    ("%>=", ">="),
];

/// A variable that a built-in library both defines and exports.
#[derive(Clone, Copy)]
pub(crate) struct KnownVariable {
    /// The parts of its name, with spaces between.
    pub library: &'static str,
    pub name: &'static str,
}

impl KnownVariable {
    pub const fn new(library: &'static str, name: &'static str) -> KnownVariable {
        KnownVariable { library, name }
    }

    /// Whether `global` is this variable, and not just another of the same name.
    pub fn is(self, global: &Global) -> bool {
        (global.built_in_name)
            .is_some_and(|it| it.name.as_str() == self.name && it.library.as_str() == self.library)
    }
}

pub(crate) const CALL_CC: KnownVariable =
    KnownVariable::new("caper core dynamic", "call-with-current-continuation");
pub(crate) const START_FORM: KnownVariable =
    KnownVariable::new("caper core top-level", "start-form");
pub(crate) const FINISH_FORM: KnownVariable =
    KnownVariable::new("caper core top-level", "finish-form");
pub(crate) const NUMBERED_ENVIRONMENT: KnownVariable =
    KnownVariable::new("caper eval environment", "numbered-environment");
pub(crate) const IS_SYNTAX_PROCEDURE: KnownVariable =
    KnownVariable::new("caper inlab control", "syntax-procedure?");
pub(crate) const PRETTY_PRINT: KnownVariable = KnownVariable::new("caper inlab pretty", "pp");

pub(crate) const VARIABLES: &[KnownVariable] =
    &[CALL_CC, START_FORM, FINISH_FORM, NUMBERED_ENVIRONMENT, IS_SYNTAX_PROCEDURE, PRETTY_PRINT];
