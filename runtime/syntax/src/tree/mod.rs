//! The core tree: what the expander produces, and the compiler and the interpreter consume.
//!
//! No macro, library or scope is left in it. Every variable is a number, unique in its program.

pub(crate) mod build;
mod walk;

use crate::{Constant, Sources, Span, Symbol};

/// A whole program, with as much of the built-in libraries as it reaches.
#[derive(Debug)]
pub struct Program {
    /// The top-level forms of every library and then the program, in the order they run.
    pub body: Vec<Expr>,
    /// Indexed by [`LocalId`].
    pub locals: Vec<Local>,
    /// Indexed by [`GlobalId`].
    pub globals: Vec<Global>,
    /// The primitives' names, indexed by [`PrimitiveId`].
    pub primitives: Vec<Symbol>,
    /// The globals that the caller asked to have kept, in the order it named them.
    pub roots: Vec<GlobalId>,
    /// Whether the case of names in the program's own file was folded.
    pub folds_case: bool,
    pub sources: Sources,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct LocalId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct GlobalId(pub u32);

/// A position in the list of primitive names that the expander was given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PrimitiveId(pub u32);

#[derive(Debug)]
pub struct Local {
    pub name: Symbol,
    /// Whether any `set!` names it.
    pub assigned: bool,
    /// Whether the program's own text names it, and no macro made it up.
    pub is_written: bool,
}

/// A top-level variable. One that nothing defines is an error when it is evaluated.
#[derive(Clone, Debug)]
pub struct Global {
    pub name: Symbol,
    /// Whether a built-in library defines it.
    pub built_in: bool,
    /// Whether a library in the reference exports it, among those that have been loaded.
    pub is_public: bool,
    /// Present exactly when it is built in.
    pub built_in_name: Option<BuiltInName>,
}

/// Identifies a built-in library's variable in the same way in every run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BuiltInName {
    /// The library that defines it, such as `scheme base`.
    pub library: Symbol,
    pub name: Symbol,
    /// How many variables of this name the library defines before it, as macros and records can.
    pub occurrence: u32,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    /// Where it was written. What a built-in macro introduces has the position of the macro's use.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Constant(Constant),
    Local(LocalId),
    Global(GlobalId),
    Primitive(PrimitiveId),
    SetLocal(LocalId, Box<Expr>),
    SetGlobal(GlobalId, Box<Expr>),
    /// Stands in [`Program::body`], where a global may be defined more than once. Anywhere else it
    /// is an assignment that needs no earlier value, which programs that use `eval` or `call/cc` have.
    Define(GlobalId, Box<Expr>),
    If(Box<Expr>, Box<Expr>, Box<Expr>),
    Lambda(Lambda),
    /// Never empty.
    Sequence(Vec<Expr>),
    Call(Box<Expr>, Vec<Expr>),
    /// Binds one after another, as `let*` does.
    Let(Vec<(LocalId, Expr)>, Box<Expr>),
    /// Makes every variable, and then stores each value as soon as it has it. There is at least one.
    /// An expression among a body's definitions is bound to a variable of its own.
    Letrec(LetrecKind, Vec<(LocalId, Expr)>, Box<Expr>),
    /// Makes a record type, a new one each time it is evaluated.
    RecordType(RecordType),
    /// Makes one of the procedures of a record type.
    RecordProcedure(RecordProcedure),
}

impl Expr {
    /// Whether evaluating it runs none of the program's code.
    pub fn is_passive(&self) -> bool {
        use ExprKind::*;
        matches!(self.kind, Lambda(_) | Constant(_) | RecordType(_) | RecordProcedure(_))
    }
}

/// The two differ only when a continuation comes back into one of the values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LetrecKind {
    /// Every value is stored again, even those that came before.
    Letrec,
    /// Only that value and the later ones are stored again.
    LetrecStar,
}

impl LetrecKind {
    /// The position of the value after which the earlier ones are stored again, if its own variable
    /// has been filled already.
    pub fn restores_at(self, bindings: &[(LocalId, Expr)]) -> Option<usize> {
        last_active(bindings).filter(|&last| self == LetrecKind::Letrec && last > 0)
    }
}

/// The position of the last value that is not passive, and so the last that may return twice.
pub(crate) fn last_active(bindings: &[(LocalId, Expr)]) -> Option<usize> {
    bindings.iter().rposition(|(_, value)| !value.is_passive())
}

/// A `lambda`, or a `case-lambda` if it has other than one clause.
#[derive(Clone, Debug)]
pub struct Lambda {
    /// The name it was defined or bound with.
    pub name: Option<Symbol>,
    pub clauses: Vec<Clause>,
}

#[derive(Clone, Debug)]
pub struct Clause {
    pub required: Vec<LocalId>,
    pub rest: Option<LocalId>,
    pub body: Expr,
}

#[derive(Clone, Debug)]
pub struct RecordType {
    /// Without the angle brackets that it may have been written with.
    pub name: Symbol,
    /// At most 4,095.
    pub fields: Vec<Symbol>,
}

#[derive(Clone, Debug)]
pub struct RecordProcedure {
    pub name: Symbol,
    /// A reference to a variable that holds the type, and that the program cannot assign.
    pub record_type: Box<Expr>,
    pub type_name: Symbol,
    pub role: RecordRole,
}

#[derive(Clone, Debug)]
pub enum RecordRole {
    /// Takes one argument for each index in `initialised`.
    Constructor {
        field_count: usize,
        initialised: Vec<usize>,
    },
    Predicate,
    Accessor(usize),
    Modifier(usize),
}
