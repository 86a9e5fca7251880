//! The primitives that are compiled in line, with no call of the runtime.
//!
//! A row gives a primitive's name, the checks of its arguments, and what it becomes. Its arity, and
//! all that the passes know of it, come from the [meaning](Op::meaning) of that operation. One that
//! checks its arguments has its public name. The others start with `%`, as the generic arithmetic does.

use caper_abi::foreign::InlineClass;
use caper_abi::types::Types;
use caper_abi::word::{self, Word};
use caper_syntax::Symbol;

use super::Check::{self, IndexOf};
use super::{Expansion, Expected, Primitive};
use crate::cps::Conversion::{
    CharToInteger, FixnumToFlonum, FlonumToFixnum, IntegerToChar, Opaque, WordHash,
};
use crate::cps::Sequence::{Bytevector, Complex, Fixnums, Foreign, Memory, Record, Values, Vector};
use crate::cps::*;

const PAIR: Check = Check::Is(Expected::new(Types::PAIR, "a pair"));
const VECTOR: Check = Check::Is(Expected::new(Types::VECTOR, "a vector"));
const STRING: Check = Check::Is(Expected::new(Types::STRING, "a string"));
const BYTEVECTOR: Check = Check::Is(Expected::new(Types::BYTEVECTOR, "a bytevector"));
const CHARACTER: Check = Check::Is(Expected::new(Types::CHARACTER, "a character"));

const TABLE: &[Primitive] = &[
    // Pairs, and objects made of the arguments.
    Primitive { name: "cons", checks: &[], becomes: make(Shape::Pair) },
    Primitive { name: "car", checks: &[PAIR], becomes: load(Place::Car) },
    Primitive { name: "cdr", checks: &[PAIR], becomes: load(Place::Cdr) },
    Primitive { name: "set-car!", checks: &[PAIR], becomes: store(Place::Car) },
    Primitive { name: "set-cdr!", checks: &[PAIR], becomes: store(Place::Cdr) },
    Primitive { name: "%car", checks: &[], becomes: load(Place::Car) },
    Primitive { name: "%cdr", checks: &[], becomes: load(Place::Cdr) },
    Primitive { name: "%set-cdr!", checks: &[], becomes: store(Place::Cdr) },
    Primitive { name: "%list", checks: &[], becomes: Expansion::List },
    Primitive { name: "%vector", checks: &[], becomes: make(Shape::Vector) },
    Primitive { name: "%values", checks: &[], becomes: make(Shape::Values) },
    // Tests.
    Primitive { name: "not", checks: &[], becomes: is(Types::FALSE) },
    Primitive { name: "pair?", checks: &[], becomes: is(Types::PAIR) },
    Primitive { name: "null?", checks: &[], becomes: is(Types::NULL) },
    Primitive { name: "boolean?", checks: &[], becomes: is(Types::BOOLEAN) },
    Primitive { name: "symbol?", checks: &[], becomes: is(Types::SYMBOL) },
    Primitive { name: "char?", checks: &[], becomes: is(Types::CHARACTER) },
    Primitive { name: "string?", checks: &[], becomes: is(Types::STRING) },
    Primitive { name: "vector?", checks: &[], becomes: is(Types::VECTOR) },
    Primitive { name: "bytevector?", checks: &[], becomes: is(Types::BYTEVECTOR) },
    Primitive { name: "procedure?", checks: &[], becomes: is(Types::PROCEDURE) },
    Primitive { name: "eof-object?", checks: &[], becomes: is(Types::EOF) },
    Primitive { name: "number?", checks: &[], becomes: is(Types::NUMBER) },
    Primitive { name: "real?", checks: &[], becomes: is(Types::REAL) },
    Primitive { name: "exact-integer?", checks: &[], becomes: is(Types::EXACT_INTEGER) },
    Primitive { name: "%fixnum?", checks: &[], becomes: is(Types::FIXNUM) },
    Primitive { name: "%flonum?", checks: &[], becomes: is(Types::FLONUM) },
    Primitive { name: "%bignum?", checks: &[], becomes: is(Types::BIGNUM) },
    Primitive { name: "%ratio?", checks: &[], becomes: is(Types::RATIO) },
    Primitive { name: "%complex?", checks: &[], becomes: is(Types::COMPLEX) },
    Primitive { name: "%values?", checks: &[], becomes: is(Types::VALUES) },
    Primitive { name: "%immediate?", checks: &[], becomes: Expansion::Test(Test::Immediate) },
    Primitive { name: "eq?", checks: &[], becomes: Expansion::Test(Test::Eq) },
    Primitive { name: "eqv?", checks: &[], becomes: Expansion::Test(Test::Eqv) },
    Primitive { name: "%fx-index?", checks: &[], becomes: Expansion::Test(Test::Index) },
    Primitive { name: "%record?", checks: &[], becomes: Expansion::Test(Test::Record) },
    Primitive { name: "%foreign?", checks: &[], becomes: Expansion::Test(Test::Foreign) },
    // Sequences.
    Primitive { name: "vector-length", checks: &[VECTOR], becomes: length(Vector) },
    Primitive { name: "vector-ref", checks: &[VECTOR, IndexOf(Vector)], becomes: get(Vector) },
    Primitive { name: "vector-set!", checks: &[VECTOR, IndexOf(Vector)], becomes: set(Vector) },
    Primitive { name: "%vector-ref", checks: &[], becomes: get(Vector) },
    Primitive { name: "%vector-set!", checks: &[], becomes: set(Vector) },
    Primitive { name: "string-length", checks: &[STRING], becomes: length(Sequence::String) },
    Primitive {
        name: "string-ref",
        checks: &[STRING, IndexOf(Sequence::String)],
        becomes: get(Sequence::String),
    },
    Primitive {
        name: "string-set!",
        checks: &[STRING, IndexOf(Sequence::String), CHARACTER],
        becomes: set(Sequence::String),
    },
    Primitive { name: "%string-ref", checks: &[], becomes: get(Sequence::String) },
    Primitive { name: "%string-set!", checks: &[], becomes: set(Sequence::String) },
    Primitive { name: "bytevector-length", checks: &[BYTEVECTOR], becomes: length(Bytevector) },
    Primitive {
        name: "bytevector-u8-ref",
        checks: &[BYTEVECTOR, IndexOf(Bytevector)],
        becomes: get(Bytevector),
    },
    Primitive {
        name: "bytevector-u8-set!",
        checks: &[BYTEVECTOR, IndexOf(Bytevector), Check::Byte],
        becomes: set(Bytevector),
    },
    Primitive { name: "%bytevector-ref", checks: &[], becomes: get(Bytevector) },
    Primitive { name: "%bytevector-set!", checks: &[], becomes: set(Bytevector) },
    Primitive { name: "%record-ref", checks: &[], becomes: get(Record) },
    Primitive { name: "%record-set!", checks: &[], becomes: set(Record) },
    Primitive { name: "%values-count", checks: &[], becomes: length(Values) },
    Primitive { name: "%values-ref", checks: &[], becomes: get(Values) },
    Primitive { name: "%complex-part", checks: &[], becomes: get(Complex) },
    Primitive { name: "%foreign-slot", checks: &[], becomes: get(Foreign) },
    Primitive { name: "%load-u8", checks: &[], becomes: get(Memory) },
    Primitive { name: "%store-u8!", checks: &[], becomes: set(Memory) },
    Primitive { name: "%load-fixnum", checks: &[], becomes: get(Fixnums) },
    Primitive { name: "%store-fixnum!", checks: &[], becomes: set(Fixnums) },
    // Conversions.
    Primitive { name: "char->integer", checks: &[CHARACTER], becomes: convert(CharToInteger) },
    Primitive { name: "%integer->char", checks: &[], becomes: convert(IntegerToChar) },
    Primitive { name: "%fixnum->flonum", checks: &[], becomes: convert(FixnumToFlonum) },
    Primitive { name: "%flonum->fixnum", checks: &[], becomes: convert(FlonumToFixnum) },
    Primitive { name: "%word-hash", checks: &[], becomes: convert(WordHash) },
    // Constants.
    Primitive { name: "eof-object", checks: &[], becomes: constant(word::EOF) },
    Primitive { name: "%unbound", checks: &[], becomes: constant(word::UNBOUND) },
    // What the library says to the compiler.
    Primitive { name: "%cold", checks: &[], becomes: Expansion::Op(Op::Cold) },
    Primitive { name: "%keep-alive", checks: &[], becomes: Expansion::Op(Op::KeepAlive) },
    Primitive { name: "%opaque", checks: &[], becomes: convert(Opaque) },
    Primitive { name: "%c-call", checks: &[], becomes: Expansion::CallC },
    Primitive { name: "%namesake", checks: &[], becomes: Expansion::Namesake },
    Primitive { name: caper_syntax::OPEN_CODED, checks: &[], becomes: Expansion::OpenCoded },
];

/// The table, the number of each foreign class, and a primitive for each numeric operation, such as
/// `%add`, `%fx<` and `%flsqrt`.
pub(super) fn all() -> Vec<Primitive> {
    let mut all = TABLE.to_vec();
    let mut add = |prefix: &str, name: &str, becomes: Expansion| {
        let name = Symbol::new(&format!("{prefix}{name}")).as_str();
        all.push(Primitive { name, checks: &[], becomes });
    };
    InlineClass::ALL.iter().for_each(|&(class, name)| add("", name, constant(class.word())));
    Arithmetic::ALL.iter().for_each(|&op| add("%", op.name(), Expansion::Arithmetic(op)));
    for &relation in Relation::ALL {
        add("%", relation.name(), Expansion::Compare(relation));
        add("%fx", relation.name(), Expansion::Test(Test::Fixnum(relation)));
    }
    FixnumOp::ALL.iter().for_each(|&op| add("%fx", op.name(), Expansion::Op(Op::Fixnum(op))));
    FlonumOp::ALL.iter().for_each(|&op| add("%fl", op.name(), Expansion::Op(Op::Flonum(op))));
    all
}

const fn is(types: Types) -> Expansion {
    Expansion::Test(Test::Is(types))
}

const fn make(shape: Shape) -> Expansion {
    Expansion::Op(Op::Make(shape))
}

const fn load(place: Place) -> Expansion {
    Expansion::Op(Op::Load(place))
}

const fn store(place: Place) -> Expansion {
    Expansion::Op(Op::Store(place))
}

const fn length(of: Sequence) -> Expansion {
    Expansion::Op(Op::Length(of))
}

const fn get(from: Sequence) -> Expansion {
    load(Place::Element(from))
}

const fn set(into: Sequence) -> Expansion {
    store(Place::Element(into))
}

const fn convert(conversion: Conversion) -> Expansion {
    Expansion::Op(Op::Convert(conversion))
}

const fn constant(word: Word) -> Expansion {
    Expansion::Constant(Atom::Word(word))
}
