//! The intermediate language: continuation-passing style with second-class continuations
//! (Kennedy, "Compiling with Continuations, Continued").
//!
//! A function is a flat list of *continuations*, which are much like basic blocks. Each takes
//! parameters, runs *statements*, and leaves by one *exit*, which names the continuations that it may
//! go to. `(lambda (x) (if (pair? x) (+ (car x) 1) 0))` is:
//!
//! ```text
//! function f1
//!   k0 v0:
//!     branch[is,pair] v0 -> k1 k3
//!   k1:
//!     check[is,pair] v0
//!     v1 = load[car] v0
//!     arithmetic[add] v1 1 -> k2
//!   k2 v2:
//!     jump v2 -> return
//!   k3:
//!     jump 0 -> return
//! ```
//!
//! A call is an exit too, and a tail call is one whose target is `return`. A variable is bound once.
//! It is in scope wherever its binding dominates, including the bodies of the lambdas made there.
//!
//! One language serves every [`Stage`]. Before closure conversion, variables are numbered across the
//! program, and every loop has one entry. After it, each function is closed and numbers its own.

pub mod crowding;
pub mod graph;
pub mod liveness;
pub mod meaning;
pub mod nesting;
mod op;
mod origin;
#[cfg(test)]
pub mod parse;
mod print;
mod runtime;
pub mod verify;

pub use caper_abi::arity::Arity;
use caper_abi::types::Types;
use caper_abi::word::{self, Word};
use caper_syntax::{Constant, Symbol};
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

pub use self::op::*;
pub use self::origin::{Blame, Named, Origin, OriginId, Origins};
pub use self::runtime::{Role, Runtime};
use crate::numbering::{Interner, define_id};

define_id!(Var "v", Label "k", FunctionId "f", GlobalId "g", LiteralId "l");

impl Label {
    pub const ENTRY: Label = Label(0);
    /// The continuation that the function was called with.
    pub const RETURN: Label = Label(u32::MAX);
}

/// How far a program has come. Each stage has some operations of its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// Lambdas nest, and see the variables around them.
    #[default]
    Open,
    Closed,
    /// Generic arithmetic is gone, and variables may hold other things than values.
    Lowered,
}

#[derive(Default)]
pub struct Program {
    pub stage: Stage,
    /// The first is the top level. One that has been removed has no continuations.
    pub functions: Vec<Function>,
    pub variables: Variables,
    pub globals: Vec<Symbol>,
    pub literals: Vec<Constant>,
    pub symbols: Interner<Symbol>,
    /// For each record type definition, its name and then its fields.
    pub record_definitions: Vec<Vec<Symbol>>,
    /// The names of the record types that the built-in libraries define.
    pub library_records: FxHashSet<Symbol>,
    pub origins: Origins,
}

impl FunctionId {
    pub const TOP_LEVEL: FunctionId = FunctionId(0);
}

impl Program {
    pub fn add_function(&mut self, function: Function) -> FunctionId {
        self.functions.push(function);
        FunctionId::new(self.functions.len() - 1)
    }

    pub fn function_ids(&self) -> Vec<FunctionId> {
        let ids = (0..self.functions.len()).map(FunctionId::new);
        ids.filter(|&id| !self.functions[id].is_removed()).collect()
    }

    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.functions.iter().flat_map(Function::statements)
    }

    /// The names of the record types whose fields may be written other than by their constructors and
    /// modifiers. The runtime writes only to the library's records, and only if it declares one.
    pub fn open_records(&self) -> FxHashSet<Symbol> {
        let mut open = FxHashSet::default();
        for statement in self.statements() {
            match statement.op {
                Op::Store(Place::Element(Sequence::Record)) => return self.record_names(),
                Op::Runtime(it) if it.result == Types::RECORD => {
                    return self.record_names();
                }
                Op::Runtime(it) if open.is_empty() && it.parameters.contains(&Types::RECORD) => {
                    open.clone_from(&self.library_records);
                }
                _ => {}
            }
        }
        open
    }

    fn record_names(&self) -> FxHashSet<Symbol> {
        self.record_definitions.iter().map(|names| names[0]).collect()
    }

    /// The functions that no other encloses. One whose lambda has been dropped is not among them.
    pub fn outermost_functions(&self) -> Vec<FunctionId> {
        let mut is_outermost: Vec<bool> =
            self.functions.iter().map(|it| it.convention != Convention::Open).collect();
        is_outermost[FunctionId::TOP_LEVEL] = true;
        for id in self.functions.iter().flat_map(Function::atoms).filter_map(Atom::as_procedure) {
            is_outermost[id] = true;
        }
        self.function_ids().into_iter().filter(|&id| is_outermost[id]).collect()
    }
}

/// A function and all that are nested in it, outer ones first.
pub fn family(functions: &[Function], root: FunctionId) -> Vec<FunctionId> {
    let mut members = vec![root];
    let mut next = 0;
    while let Some(&id) = members.get(next) {
        members.extend(functions[id].lambdas().map(|(_, nested)| nested));
        next += 1;
    }
    members
}

/// A supply of new variables.
#[derive(Clone, Default)]
pub struct Variables {
    pub count: usize,
}

impl Variables {
    pub fn fresh(&mut self) -> Var {
        self.count += 1;
        Var::new(self.count - 1)
    }
}

#[derive(Clone, Default)]
pub struct Function {
    pub name: Option<Symbol>,
    pub built_in: bool,
    /// For a call with the wrong number of arguments. In the library, its code has the same.
    pub blame: Blame,
    pub convention: Convention,
    /// Nothing jumps to the first, whose parameters are the function's.
    pub conts: Vec<Cont>,
    /// After closure conversion, one for each variable.
    pub representations: Vec<Representation>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Convention {
    /// Closure conversion has yet to decide.
    #[default]
    Open,
    /// Every call is direct, and passes just the parameters.
    Direct,
    /// It is a Scheme value. Its first parameter is its closure, and it checks its argument count.
    Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Representation {
    /// A word that the collector must see.
    Value,
    /// A word that is never a pointer.
    Immediate,
    Float,
    /// A machine integer, which serves only as an address or an index.
    Untagged,
}

impl Function {
    /// The same procedure, with no code yet.
    pub fn emptied(&self) -> Function {
        let Function { name, built_in, blame, convention, .. } = *self;
        Function { name, built_in, blame, convention, ..Function::default() }
    }

    pub fn is_removed(&self) -> bool {
        self.conts.is_empty()
    }

    pub fn parameters(&self) -> &[Var] {
        &self.conts[Label::ENTRY].parameters
    }

    /// The argument counts that a dispatcher accepts. Any other function accepts one.
    pub fn clauses(&self) -> Option<&[Arity]> {
        match &self.conts[Label::ENTRY].exit.kind {
            ExitKind::Dispatch(arities) => Some(arities),
            _ => None,
        }
    }

    /// Before closure conversion, whether a call can bind the parameters to these many arguments.
    pub fn takes(&self, argument_count: usize) -> bool {
        self.clauses().is_none() && self.parameters().len() == argument_count
    }

    pub fn add_cont(&mut self, parameters: Vec<Var>) -> Label {
        self.conts.push(Cont { parameters, ..Cont::default() });
        Label::new(self.conts.len() - 1)
    }

    pub fn add_variable(&mut self, representation: Representation) -> Var {
        self.representations.push(representation);
        Var::new(self.representations.len() - 1)
    }

    pub fn labels(&self) -> impl DoubleEndedIterator<Item = Label> + use<> {
        (0..self.conts.len()).map(Label::new)
    }

    pub fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.conts.iter().flat_map(|cont| &cont.statements)
    }

    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        self.conts.iter().flat_map(Cont::atoms)
    }

    pub fn atoms_mut(&mut self) -> impl Iterator<Item = &mut Atom> {
        self.conts.iter_mut().flat_map(Cont::atoms_mut)
    }

    pub fn origins_mut(&mut self) -> impl Iterator<Item = &mut OriginId> {
        self.conts.iter_mut().flat_map(|Cont { statements, exit, .. }| {
            statements.iter_mut().map(|it| &mut it.origin).chain([&mut exit.origin])
        })
    }

    /// The functions that are nested directly in this one, with the variables that name them.
    pub fn lambdas(&self) -> impl Iterator<Item = (Var, FunctionId)> {
        self.statements().filter_map(Statement::lambda)
    }

    /// How many slots it has for [`Place::Resident`].
    pub fn resident_count(&self) -> u32 {
        let counts = self.statements().filter_map(|statement| match statement.op {
            Op::Store(Place::Resident(_, index))
            | Op::StoreImmediate(Place::Resident(_, index)) => Some(index + 1),
            _ => None,
        });
        counts.max().unwrap_or(0)
    }

    pub fn size(&self) -> usize {
        self.conts.iter().map(|cont| cont.statements.len() + 1).sum()
    }
}

#[derive(Clone, Default)]
pub struct Cont {
    pub parameters: Vec<Var>,
    pub statements: Vec<Statement>,
    pub exit: Exit,
}

impl Cont {
    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        self.statements.iter().flat_map(|it| &it.args).chain(&self.exit.args).copied()
    }

    pub fn atoms_mut(&mut self) -> impl Iterator<Item = &mut Atom> {
        self.statements.iter_mut().flat_map(|it| &mut it.args).chain(&mut self.exit.args)
    }

    pub fn bound(&self) -> impl Iterator<Item = Var> {
        self.parameters.iter().copied().chain(self.statements.iter().filter_map(|it| it.var))
    }

    pub fn bound_mut(&mut self) -> impl Iterator<Item = &mut Var> {
        self.parameters.iter_mut().chain(self.statements.iter_mut().flat_map(|it| &mut it.var))
    }

    pub fn is_cold(&self) -> bool {
        self.statements.iter().any(|statement| statement.op == Op::Cold)
    }
}

pub type Args = SmallVec<[Atom; 2]>;

/// Adjacent statements that make lambdas are a recursive group: each sees all of their variables.
#[derive(Clone)]
pub struct Statement {
    pub var: Option<Var>,
    pub op: Op,
    pub args: Args,
    pub origin: OriginId,
}

impl Statement {
    pub fn new(var: Option<Var>, op: Op, args: &[Atom], origin: OriginId) -> Statement {
        Statement { var, op, args: args.into(), origin }
    }

    pub fn lambda(&self) -> Option<(Var, FunctionId)> {
        match self.op {
            Op::Lambda(function) => Some((self.var?, function)),
            _ => None,
        }
    }
}

#[derive(Clone, Default)]
pub struct Exit {
    pub kind: ExitKind,
    pub args: Args,
    pub targets: SmallVec<[Label; 2]>,
    pub origin: OriginId,
}

/// Only jumps and calls may have [`Label::RETURN`] as a target.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum ExitKind {
    /// Control never gets here.
    #[default]
    Unreachable,
    /// Passes the arguments to the target.
    Jump,
    /// Goes to the first target if the test holds, and otherwise to the second.
    Branch(Test),
    /// Goes to the target of the word that the argument equals, and otherwise to the last.
    Switch(Vec<Word>),
    /// Passes the result to the target.
    Call(Callee),
    /// Passes the target the result of an operation on any two numbers.
    Arithmetic(Arithmetic),
    /// Passes a result to the first target, or else goes to the second.
    Try(Attempt),
    /// Passes the function's arguments to the first target that accepts that many. Such a function
    /// is a *dispatcher*: its targets do nothing but call a function that has the clause's body.
    Dispatch(Vec<Arity>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Callee {
    /// The first argument, which has been checked to be a procedure.
    Value,
    /// The arguments match the function's parameters.
    Direct(FunctionId),
    Control(Runtime),
}

impl Exit {
    pub fn new(kind: ExitKind, args: &[Atom], targets: &[Label], origin: OriginId) -> Exit {
        Exit { kind, args: args.into(), targets: targets.into(), origin }
    }

    pub fn jump(target: Label, args: &[Atom]) -> Exit {
        let (args, origin) = (args.into(), OriginId::NONE);
        Exit { kind: ExitKind::Jump, args, targets: smallvec![target], origin }
    }

    pub fn is_jump(&self) -> bool {
        matches!(self.kind, ExitKind::Jump)
    }

    /// The procedure and the arguments, if this calls a value.
    pub fn call(&self) -> Option<(Atom, &[Atom])> {
        matches!(self.kind, ExitKind::Call(Callee::Value)).then(|| (self.args[0], &self.args[1..]))
    }

    /// The role of the runtime's primitive that it calls, if it calls one that has a role.
    pub fn role(&self) -> Option<Role> {
        if let ExitKind::Call(Callee::Control(primitive)) = self.kind {
            primitive.role
        } else {
            None
        }
    }

    /// After closure conversion, the function that it calls, if that is known. Without optimisation,
    /// a call of a procedure with several clauses is known but is not direct.
    pub fn closed_callee(&self) -> Option<FunctionId> {
        match self.kind {
            ExitKind::Call(Callee::Direct(id)) => Some(id),
            ExitKind::Call(Callee::Value) => self.args[0].as_procedure(),
            _ => None,
        }
    }

    pub fn returns(&self) -> bool {
        self.targets.first() == Some(&Label::RETURN)
    }

    /// The targets that are in the function.
    pub fn successors(&self) -> impl DoubleEndedIterator<Item = Label> {
        self.targets.iter().copied().filter(|&target| target != Label::RETURN)
    }
}

/// An operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Var(Var),
    /// An immediate value other than a flonum.
    Word(Word),
    /// The bits of a flonum, which serves both as a value and as a float.
    Flonum(u64),
    Literal(LiteralId),
    /// A function that has no free variables.
    Procedure(FunctionId),
}

impl Atom {
    pub const FALSE: Atom = Atom::Word(word::FALSE);
    pub const TRUE: Atom = Atom::Word(word::TRUE);
    pub const NULL: Atom = Atom::Word(word::NULL);
    pub const UNSPECIFIED: Atom = Atom::Word(word::UNSPECIFIED);
    pub const UNBOUND: Atom = Atom::Word(word::UNBOUND);

    pub fn fixnum(integer: i64) -> Atom {
        Atom::Word(word::fixnum(integer))
    }

    pub fn count(count: usize) -> Atom {
        Atom::fixnum(count as i64)
    }

    pub fn flonum(number: f64) -> Atom {
        Atom::Flonum(number.to_bits())
    }

    pub fn as_var(self) -> Option<Var> {
        match self {
            Atom::Var(var) => Some(var),
            _ => None,
        }
    }

    pub fn as_procedure(self) -> Option<FunctionId> {
        match self {
            Atom::Procedure(id) => Some(id),
            _ => None,
        }
    }

    pub fn as_fixnum(self) -> Option<i64> {
        match self {
            Atom::Word(word) if Types::of_immediate(word) == Types::FIXNUM => {
                Some(word as i64 >> word::TAG_BITS)
            }
            _ => None,
        }
    }

    /// The word for a constant that needs no object.
    pub fn immediate(self) -> Option<Word> {
        match self {
            Atom::Word(word) => Some(word),
            Atom::Flonum(bits) => word::immediate_flonum(f64::from_bits(bits)),
            _ => None,
        }
    }

    pub fn is_constant(self) -> bool {
        self.as_var().is_none()
    }
}

impl From<Var> for Atom {
    fn from(var: Var) -> Atom {
        Atom::Var(var)
    }
}
