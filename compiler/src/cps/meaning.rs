//! What each operation means to the passes, in one table.
//!
//! A pass asks [`Op::meaning`] what it may do with a statement, so it needs no change for a new
//! operation unless it is to optimise that one specially. A new operation needs a row here, its name in
//! `print.rs` and `parse.rs`, and its machine code in `codegen`. If what is known of its result depends
//! on its operands, it also needs a rule in `types/transfer.rs`.

use std::ops::RangeInclusive;

use caper_abi::primitive;
use caper_abi::types::Types;
use caper_abi::word::FIXNUM_MAX;

use super::Stage::{Closed, Lowered, Open};
use super::{Conversion, Op, Place, Sequence, Shape, Stage, Test};

/// No object has more elements than this.
pub const LONGEST: i64 = 1 << 44;

pub struct Meaning {
    /// When it may be in a program, for the verifier.
    pub stages: Stages,
    /// How many operands it has, for the verifier and for the arity of a primitive.
    pub operands: Counts,
    /// Whether `dead-code` may drop it, and what `redundancy` may reuse across it.
    pub effect: Effect,
    /// What `shrink` and type inference know of its result, whatever the operands.
    pub result: Yield,
    /// How `lower` must hold the operands and the result. An access to memory and a call of C have
    /// operands of more than one sort, and are lowered on their own.
    pub takes: Held,
    pub gives: Held,
    /// Roughly how much code it is, for `inline`.
    pub weight: Weight,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Effect {
    /// The same operands give the same result. For a load, that lasts until its place is written.
    Computes,
    /// It does nothing that matters if its result is unused, but each run may give a new one.
    Makes,
    /// It must stay, as a check must, but it changes nothing.
    Stays,
    Writes(Place),
    /// It may change any object.
    Anything,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Yield {
    Nothing,
    OneOf(Types),
    /// A fixnum from zero up to and including this.
    UpTo(i64),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Held {
    /// A tagged value.
    Word,
    /// A tagged value that is sure to be in the heap.
    Pointer,
    Float,
    Untagged,
}

#[derive(Clone, Copy)]
pub enum Weight {
    Fixed(usize),
    /// As much as a call, which grows with its operands.
    Call,
}

pub type Stages = RangeInclusive<Stage>;
pub type Counts = RangeInclusive<usize>;

pub const ALWAYS: Stages = Open..=Lowered;
pub const BEFORE_LOWERING: Stages = Open..=Closed;
pub const ONCE_CLOSED: Stages = Closed..=Lowered;
pub const ONCE_LOWERED: Stages = Lowered..=Lowered;

pub const fn exactly(count: usize) -> Counts {
    count..=count
}

pub const fn at_least(count: usize) -> Counts {
    count..=usize::MAX
}

/// What the rows start from: one cheap instruction on one word.
const SIMPLE: Meaning = Meaning {
    stages: ALWAYS,
    operands: exactly(1),
    effect: Effect::Computes,
    result: Yield::OneOf(Types::ANY),
    takes: Held::Word,
    gives: Held::Word,
    weight: Weight::Fixed(1),
};

const MARKER: Meaning = Meaning { effect: Effect::Stays, result: Yield::Nothing, ..SIMPLE };

const FIXNUM: Yield = Yield::OneOf(Types::FIXNUM);
const FLONUM: Yield = Yield::OneOf(Types::FLONUM);
const CHARACTER: Yield = Yield::OneOf(Types::CHARACTER);
const PROCEDURE: Yield = Yield::OneOf(Types::PROCEDURE);

impl Op {
    #[inline]
    pub fn meaning(self) -> Meaning {
        use Held::{Float, Pointer};
        match self {
            Op::Lambda(_) => Meaning {
                stages: Open..=Open,
                operands: exactly(0),
                effect: Effect::Makes,
                result: PROCEDURE,
                weight: Weight::Fixed(4),
                ..SIMPLE
            },
            Op::Closure(_) => Meaning {
                stages: ONCE_CLOSED,
                operands: at_least(1),
                effect: Effect::Makes,
                result: PROCEDURE,
                gives: Pointer,
                ..SIMPLE
            },
            Op::Make(shape) => making(shape),
            Op::Load(place) => loading(place),
            Op::Store(place) => storing(place),
            Op::StoreImmediate(place) => Meaning { stages: ONCE_LOWERED, ..storing(place) },
            Op::Length(_) => Meaning { result: Yield::UpTo(LONGEST), ..SIMPLE },
            // The complaint may show operands that the test does not look at.
            Op::Check(Test::Is(Types::NONE), _) => Meaning { operands: 0..=2, ..MARKER },
            Op::Check(test, _) => Meaning {
                stages: test.stages(),
                operands: test.operand_count()..=2,
                takes: if matches!(test, Test::Float(_)) { Float } else { Held::Word },
                ..MARKER
            },
            Op::Fixnum(_) => Meaning { operands: exactly(2), result: FIXNUM, ..SIMPLE },
            Op::Flonum(op) => Meaning {
                operands: exactly(op.operand_count()),
                result: FLONUM,
                takes: Float,
                gives: Float,
                ..SIMPLE
            },
            Op::Convert(conversion) => converting(conversion),
            Op::Runtime(declared) => Meaning {
                operands: exactly(declared.parameters.len()),
                effect: match declared.effect {
                    primitive::Effect::Pure if declared.checks_nothing() => Effect::Makes,
                    primitive::Effect::Pure => Effect::Stays,
                    _ => Effect::Anything,
                },
                result: Yield::OneOf(declared.result),
                weight: Weight::Call,
                ..SIMPLE
            },
            Op::CallC(function) => Meaning {
                operands: exactly(function.parameters.len()),
                effect: Effect::Anything,
                result: Yield::OneOf(function.result.types()),
                gives: if function.result.is_floating() { Float } else { Held::Word },
                ..SIMPLE
            },
            Op::Cold => Meaning { operands: exactly(0), ..MARKER },
            Op::KeepAlive => Meaning { weight: Weight::Fixed(0), ..MARKER },
        }
    }

    /// Whether it may be dropped if its result is not used.
    pub fn is_removable(self) -> bool {
        matches!(self.meaning().effect, Effect::Computes | Effect::Makes)
    }

    pub fn has_result(self) -> bool {
        self.meaning().result != Yield::Nothing
    }

    /// Whether it reads or writes memory outside the heap.
    pub fn accesses_memory(self) -> bool {
        const MEMORY: Place = Place::Element(Sequence::Memory);
        matches!(self, Op::Load(MEMORY) | Op::Store(MEMORY) | Op::StoreImmediate(MEMORY))
    }

    /// Whether the machine code reads the operand at `position`. If not, it only has to be live.
    pub fn reads_operand(self, position: usize) -> bool {
        let is_owner = self.accesses_memory() && position == 2;
        self != Op::KeepAlive && !is_owner
    }
}

#[inline]
fn making(shape: Shape) -> Meaning {
    let (operands, types) = match shape {
        Shape::Pair => (exactly(2), Types::PAIR),
        Shape::Vector => (at_least(0), Types::VECTOR),
        Shape::Values => (at_least(0), Types::VALUES),
        Shape::Cell(_) => (exactly(1), Types::CELL),
        Shape::Record(_) => (at_least(1), Types::RECORD),
    };
    let (effect, result) = (Effect::Makes, Yield::OneOf(types));
    Meaning { operands, effect, result, gives: Held::Pointer, weight: Weight::Call, ..SIMPLE }
}

#[inline]
fn loading(place: Place) -> Meaning {
    let element = |result| Meaning { operands: exactly(2), result, ..SIMPLE };
    match place {
        Place::Global(_) => Meaning { operands: exactly(0), ..SIMPLE },
        Place::Car | Place::Cdr | Place::Cell(_) | Place::Field(..) => SIMPLE,
        Place::Capture(..) => Meaning { stages: ONCE_CLOSED, ..SIMPLE },
        Place::Resident(..) => Meaning { stages: ONCE_CLOSED, operands: exactly(0), ..SIMPLE },
        Place::Element(sequence) => match sequence {
            Sequence::Vector | Sequence::Values | Sequence::Record => element(SIMPLE.result),
            Sequence::String => element(CHARACTER),
            Sequence::Bytevector => element(Yield::UpTo(255)),
            Sequence::Complex => element(Yield::OneOf(Types::REAL)),
            Sequence::Foreign | Sequence::Fixnums => element(Yield::UpTo(FIXNUM_MAX)),
            Sequence::Memory => Meaning { operands: exactly(3), ..element(Yield::UpTo(255)) },
        },
    }
}

/// A store has the operands of the load, and then the value.
#[inline]
fn storing(place: Place) -> Meaning {
    let Meaning { stages, operands, .. } = loading(place);
    let operands = exactly(operands.start() + 1);
    Meaning { stages, operands, effect: Effect::Writes(place), result: Yield::Nothing, ..SIMPLE }
}

#[inline]
fn converting(conversion: Conversion) -> Meaning {
    use Held::{Float, Pointer, Untagged};
    const LOWERED: Meaning = Meaning { stages: ONCE_LOWERED, ..SIMPLE };
    match conversion {
        Conversion::FixnumToFlonum => Meaning { result: FLONUM, gives: Float, ..SIMPLE },
        Conversion::FlonumToFixnum => Meaning { result: FIXNUM, takes: Float, ..SIMPLE },
        Conversion::CharToInteger => Meaning { result: Yield::UpTo(char::MAX as i64), ..SIMPLE },
        Conversion::IntegerToChar => Meaning { result: CHARACTER, ..SIMPLE },
        Conversion::WordHash => Meaning { result: Yield::UpTo(FIXNUM_MAX), ..SIMPLE },
        Conversion::Opaque => SIMPLE,
        Conversion::Box => Meaning { result: FLONUM, takes: Float, gives: Pointer, ..LOWERED },
        Conversion::Unbox => Meaning { result: FLONUM, gives: Float, ..LOWERED },
        Conversion::Untag => Meaning { result: FIXNUM, gives: Untagged, ..LOWERED },
    }
}

impl Test {
    pub fn stages(self) -> Stages {
        match self {
            Test::Eqv | Test::Compare(_) => BEFORE_LOWERING,
            Test::Among(..) | Test::Float(_) | Test::Below | Test::RecordType => ONCE_LOWERED,
            _ => ALWAYS,
        }
    }

    pub fn operand_count(self) -> usize {
        match self {
            Test::Defined(_) => 0,
            Test::Is(_) | Test::Among(..) | Test::Immediate => 1,
            _ => 2,
        }
    }
}
