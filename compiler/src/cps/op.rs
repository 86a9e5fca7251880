//! The operations of statements and exits. None checks its operands unless it says so.

use caper_abi::c::Passing;
use caper_abi::program::Failure;
use caper_abi::types::Types;
use caper_syntax::Symbol;

use super::{FunctionId, GlobalId, Runtime};

/// Defines an enumeration whose members have names in printed programs.
macro_rules! named {
    ($(#[$doc:meta])* $type:ident { $($(#[$member_doc:meta])* $member:ident $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $type {
            $($(#[$member_doc])* $member,)*
        }

        impl $type {
            #[cfg_attr(not(test), allow(dead_code, reason = "only some operations are primitives"))]
            pub const ALL: &[$type] = &[$($type::$member),*];

            #[cfg(test)]
            pub fn named(name: &str) -> Option<$type> {
                $type::ALL.iter().copied().find(|member| member.name() == name)
            }

            pub fn name(self) -> &'static str {
                match self {
                    $($type::$member => $name,)*
                }
            }
        }
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// Makes a procedure whose free variables are implicit.
    Lambda(FunctionId),
    /// Makes a procedure that captures the arguments.
    Closure(FunctionId),
    Make(Shape),
    Load(Place),
    /// The last argument is the value.
    Store(Place),
    /// A store that needs no write barrier.
    StoreImmediate(Place),
    Length(Sequence),
    /// Raises an error about the first two arguments, unless the test holds.
    Check(Test, Complaint),
    Fixnum(FixnumOp),
    /// Works on flonums until lowering, and on floats after it.
    Flonum(FlonumOp),
    Convert(Conversion),
    /// Checks its arguments, and may collect garbage.
    Runtime(Runtime),
    /// Its floating arguments and result are flonums until lowering, and floats after it.
    CallC(&'static CFunction),
    /// Marks a path that is seldom taken.
    Cold,
    /// Does nothing, but its argument must be at hand here. No pass may let go of a value between
    /// two of these and make it again. So during a call between them, the value is in this
    /// function's frame, where the runtime can find it.
    KeepAlive,
}

impl Op {
    /// A check that the first argument has one of the types.
    pub fn expect(types: Types, description: &str) -> Op {
        Op::Check(Test::Is(types), Complaint::new(Failure::Expected, description))
    }

    /// A check that always fails.
    pub fn fail(failure: Failure, detail: &str) -> Op {
        Op::Check(Test::Is(Types::NONE), Complaint::new(failure, detail))
    }
}

/// An object that is made from the arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Pair,
    Vector,
    Values,
    /// The location of the source variable with this number.
    Cell(u32),
    /// The first argument is its type, which has this name.
    Record(Symbol),
}

impl Shape {
    /// Where the object keeps the argument at `position`.
    pub fn place(self, position: usize) -> Option<Place> {
        Some(match self {
            Shape::Pair => [Place::Car, Place::Cdr][position],
            Shape::Vector => Place::Element(Sequence::Vector),
            Shape::Values => Place::Element(Sequence::Values),
            Shape::Cell(variable) => Place::Cell(variable),
            Shape::Record(name) => Place::Field(name, position.checked_sub(1)? as u32),
        })
    }
}

/// Somewhere that holds a value. The first argument is the object, if it is in one. Places that
/// differ never overlap, except that a record's elements are its fields.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Global(GlobalId),
    Car,
    Cdr,
    Cell(u32),
    Field(Symbol, u32),
    Capture(FunctionId, u32),
    /// A slot in the function's own frame.
    Resident(FunctionId, u32),
    /// The second argument is the index.
    Element(Sequence),
}

named! {
    Sequence {
        Vector "vector",
        String "string",
        Bytevector "bytevector",
        Values "values",
        Record "record",
        /// A complex number's two parts.
        Complex "complex",
        Foreign "foreign",
        /// The bytes at an address. A third argument is their owner, which it keeps alive. Lowering
        /// untags the address, and the index unless that is a constant.
        Memory "memory",
        /// The non-negative fixnums at an address.
        Fixnums "fixnums",
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Is(Types),
    /// Whether it has one of the first types, given that it has one of the second.
    Among(Types, Types),
    /// Whether the word is no pointer.
    Immediate,
    Eq,
    Eqv,
    /// Compares any two numbers, and checks them.
    Compare(Relation),
    /// Compares two fixnums, or two characters.
    Fixnum(Relation),
    Float(Relation),
    /// Whether the first is a fixnum from zero up to the second.
    Index,
    /// As `Index`, given that it is a fixnum.
    Below,
    /// Whether the first is a record whose type is the second.
    Record,
    /// As `Record`, given that it is a record.
    RecordType,
    /// Whether the first is multiple values, as many as the second, which is a constant.
    ValueCount,
    /// Whether the first is a foreign object whose class is the second.
    Foreign,
    /// Whether the global's definition has run.
    Defined(GlobalId),
}

/// What to say when a check fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Complaint {
    pub failure: Failure,
    pub detail: Symbol,
}

impl Complaint {
    pub fn new(failure: Failure, detail: &str) -> Complaint {
        Complaint { failure, detail: Symbol::new(detail) }
    }
}

named! {
    Relation {
        Equal "=",
        Less "<",
        Greater ">",
        AtMost "<=",
        AtLeast ">=",
    }
}

impl Relation {
    pub fn operand_types(self) -> Types {
        if self == Relation::Equal { Types::NUMBER } else { Types::REAL }
    }
}

named! {
    Arithmetic {
        Add "add",
        Subtract "subtract",
        Multiply "multiply",
        Divide "divide",
    }
}

named! {
    /// These wrap, and a divisor is neither 0 nor -1.
    FixnumOp {
        Add "+",
        Subtract "-",
        Multiply "*",
        Quotient "quotient",
        Remainder "remainder",
        And "and",
        Or "or",
        Xor "xor",
        ShiftLeft "shift-left",
        ShiftRight "shift-right",
    }
}

named! {
    FlonumOp {
        Add "+",
        Subtract "-",
        Multiply "*",
        Divide "/",
        Atan2 "atan2",
        Expt "expt",
        Sqrt "sqrt",
        Abs "abs",
        Negate "negate",
        Floor "floor",
        Ceiling "ceiling",
        Truncate "truncate",
        Round "round",
        Sin "sin",
        Cos "cos",
        Tan "tan",
        Asin "asin",
        Acos "acos",
        Atan "atan",
        Exp "exp",
        Log "log",
    }
}

impl FlonumOp {
    pub fn operand_count(self) -> usize {
        use FlonumOp::*;
        if matches!(self, Add | Subtract | Multiply | Divide | Atan2 | Expt) { 2 } else { 1 }
    }
}

named! {
    Conversion {
        FixnumToFlonum "fixnum->flonum",
        FlonumToFixnum "flonum->fixnum",
        CharToInteger "char->integer",
        IntegerToChar "integer->char",
        WordHash "word-hash",
        /// The same value, of which no pass may assume anything. So an object is not taken apart, and
        /// a call may return although the real procedure never would.
        Opaque "opaque",
        /// From a float to a flonum.
        Box "box",
        Unbox "unbox",
        /// From a fixnum to a machine integer, which is no value at all.
        Untag "untag",
    }
}

named! {
    /// Fixnum arithmetic that gives up on overflow, or unboxing that gives up on other types.
    Attempt {
        Add "+",
        Subtract "-",
        Multiply "*",
        Unbox "unbox",
    }
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct CFunction {
    pub name: Symbol,
    pub parameters: Vec<Passing>,
    pub result: Passing,
}
