//! Every primitive that programs can name: those that are compiled inline, which are declared
//! here, and those that the runtime declares.

use caper_abi::foreign::InlineClass;
use caper_abi::primitive::Primitive;
use caper_abi::types::Types;
use caper_abi::word;
use rustc_hash::FxHashMap;

use crate::cps::*;

/// What a call of a primitive turns into.
#[derive(Clone, Copy, Debug)]
pub enum Expansion {
    Constant(Atom),
    /// An operation on this many arguments.
    Plain(Op, usize),
    /// The same, once the first argument has passed a check.
    Checked(Operand, Op, usize),
    /// A load or a store, once the sequence, the index and any value have passed checks.
    Indexed(Sequence, Access),
    Test(Test, usize),
    /// These two take two or more arguments.
    Arithmetic(Arithmetic),
    Compare(Relation),
    /// These two take any number.
    List,
    Make(Shape),
    /// Its second argument, whose direct calls may be replaced by calls of the first.
    OpenCoded,
    /// Its argument. If that names a library's helper, a copy that blames the current definition.
    Namesake,
    /// A call of a C function.
    CallC,
    Runtime(Runtime),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Access {
    Read,
    Write,
}

/// The types that an argument must have, and how to describe them.
pub type Operand = (Types, &'static str);

const PAIR: Operand = (Types::PAIR, "a pair");
pub const CHARACTER: Operand = (Types::CHARACTER, "a character");
pub const PROCEDURE: Operand = (Types::PROCEDURE, "a procedure");

pub fn sequence_operand(sequence: Sequence) -> Operand {
    match sequence {
        Sequence::String => (Types::STRING, "a string"),
        Sequence::Bytevector => (Types::BYTEVECTOR, "a bytevector"),
        _ => (Types::VECTOR, "a vector"),
    }
}

pub fn number_operand(types: Types) -> Operand {
    (types, if types == Types::REAL { "a real number" } else { "a number" })
}

impl Expansion {
    pub fn arity(self) -> Arity {
        match self {
            Expansion::Constant(_) => Arity::exactly(0),
            Expansion::Namesake => Arity::exactly(1),
            Expansion::Plain(_, count)
            | Expansion::Checked(_, _, count)
            | Expansion::Test(_, count) => Arity::exactly(count),
            Expansion::Indexed(_, Access::Read) | Expansion::OpenCoded => Arity::exactly(2),
            Expansion::Indexed(_, Access::Write) => Arity::exactly(3),
            Expansion::Arithmetic(_) | Expansion::Compare(_) | Expansion::CallC => {
                Arity { required: 2, rest: true }
            }
            Expansion::List | Expansion::Make(_) => Arity { required: 0, rest: true },
            Expansion::Runtime(primitive) => Arity::exactly(primitive.0.parameters.len()),
        }
    }
}

/// Those whose names start with `%` check nothing, apart from the generic arithmetic.
fn inline_primitives() -> Vec<(String, Expansion)> {
    use Expansion::{Checked, Constant, Indexed, Plain};
    let is = |types| Expansion::Test(Test::Is(types), 1);
    let convert = |conversion| Plain(Op::Convert(conversion), 1);
    let load = |sequence| Plain(Op::Load(Place::Element(sequence)), 2);
    let store = |sequence| Plain(Op::Store(Place::Element(sequence)), 3);
    let length = |sequence| Checked(sequence_operand(sequence), Op::Length(sequence), 1);
    let single = [
        ("cons", Plain(Op::Make(Shape::Pair), 2)),
        ("car", Checked(PAIR, Op::Load(Place::Car), 1)),
        ("cdr", Checked(PAIR, Op::Load(Place::Cdr), 1)),
        ("set-car!", Checked(PAIR, Op::Store(Place::Car), 2)),
        ("set-cdr!", Checked(PAIR, Op::Store(Place::Cdr), 2)),
        ("%car", Plain(Op::Load(Place::Car), 1)),
        ("%cdr", Plain(Op::Load(Place::Cdr), 1)),
        ("%set-cdr!", Plain(Op::Store(Place::Cdr), 2)),
        ("%list", Expansion::List),
        ("%vector", Expansion::Make(Shape::Vector)),
        ("%values", Expansion::Make(Shape::Values)),
        ("not", is(Types::FALSE)),
        ("pair?", is(Types::PAIR)),
        ("null?", is(Types::NULL)),
        ("boolean?", is(Types::BOOLEAN)),
        ("symbol?", is(Types::SYMBOL)),
        ("char?", is(Types::CHARACTER)),
        ("string?", is(Types::STRING)),
        ("vector?", is(Types::VECTOR)),
        ("bytevector?", is(Types::BYTEVECTOR)),
        ("procedure?", is(Types::PROCEDURE)),
        ("eof-object?", is(Types::EOF)),
        ("number?", is(Types::NUMBER)),
        ("real?", is(Types::REAL)),
        ("exact-integer?", is(Types::EXACT_INTEGER)),
        ("%fixnum?", is(Types::FIXNUM)),
        ("%flonum?", is(Types::FLONUM)),
        ("%bignum?", is(Types::BIGNUM)),
        ("%ratio?", is(Types::RATIO)),
        ("%complex?", is(Types::COMPLEX)),
        ("%values?", is(Types::VALUES)),
        ("%immediate?", Expansion::Test(Test::Immediate, 1)),
        ("eq?", Expansion::Test(Test::Eq, 2)),
        ("eqv?", Expansion::Test(Test::Eqv, 2)),
        ("%fx-index?", Expansion::Test(Test::Index, 2)),
        ("%record?", Expansion::Test(Test::Record, 2)),
        ("%foreign?", Expansion::Test(Test::Foreign, 2)),
        ("vector-length", length(Sequence::Vector)),
        ("vector-ref", Indexed(Sequence::Vector, Access::Read)),
        ("vector-set!", Indexed(Sequence::Vector, Access::Write)),
        ("%vector-ref", load(Sequence::Vector)),
        ("%vector-set!", store(Sequence::Vector)),
        ("string-length", length(Sequence::String)),
        ("string-ref", Indexed(Sequence::String, Access::Read)),
        ("string-set!", Indexed(Sequence::String, Access::Write)),
        ("%string-ref", load(Sequence::String)),
        ("%string-set!", store(Sequence::String)),
        ("bytevector-length", length(Sequence::Bytevector)),
        ("bytevector-u8-ref", Indexed(Sequence::Bytevector, Access::Read)),
        ("bytevector-u8-set!", Indexed(Sequence::Bytevector, Access::Write)),
        ("%bytevector-ref", load(Sequence::Bytevector)),
        ("%bytevector-set!", store(Sequence::Bytevector)),
        ("%record-ref", load(Sequence::Record)),
        ("%record-set!", store(Sequence::Record)),
        ("%values-count", Plain(Op::Length(Sequence::Values), 1)),
        ("%values-ref", load(Sequence::Values)),
        ("%complex-part", load(Sequence::Complex)),
        ("%foreign-slot", load(Sequence::Foreign)),
        ("%load-u8", Plain(Op::Load(Place::Element(Sequence::Memory)), 3)),
        ("%store-u8!", Plain(Op::Store(Place::Element(Sequence::Memory)), 4)),
        ("%load-fixnum", load(Sequence::Fixnums)),
        ("%store-fixnum!", store(Sequence::Fixnums)),
        ("char->integer", Checked(CHARACTER, Op::Convert(Conversion::CharToInteger), 1)),
        ("%integer->char", convert(Conversion::IntegerToChar)),
        ("%fixnum->flonum", convert(Conversion::FixnumToFlonum)),
        ("%flonum->fixnum", convert(Conversion::FlonumToFixnum)),
        ("%word-hash", convert(Conversion::WordHash)),
        ("eof-object", Constant(Atom::Word(word::EOF))),
        ("%unbound", Constant(Atom::UNBOUND)),
        ("%cold", Plain(Op::Cold, 0)),
        ("%c-call", Expansion::CallC),
        ("%namesake", Expansion::Namesake),
        ("%open-coded", Expansion::OpenCoded),
    ];
    let mut all = Vec::from(single.map(|(name, expansion)| (name.to_owned(), expansion)));
    for &(class, name) in InlineClass::ALL {
        all.push((name.to_owned(), Constant(Atom::Word(class.word()))));
    }
    for &op in Arithmetic::ALL {
        all.push((format!("%{}", op.name()), Expansion::Arithmetic(op)));
    }
    for &relation in Relation::ALL {
        all.push((format!("%{}", relation.name()), Expansion::Compare(relation)));
        all.push((format!("%fx{}", relation.name()), Expansion::Test(Test::Fixnum(relation), 2)));
    }
    for &op in FixnumOp::ALL {
        all.push((format!("%fx{}", op.name()), Plain(Op::Fixnum(op), 2)));
    }
    for &op in FlonumOp::ALL {
        all.push((format!("%fl{}", op.name()), Plain(Op::Flonum(op), op.operand_count())));
    }
    all
}

pub struct Primitives {
    names: Vec<String>,
    expansions: FxHashMap<String, Expansion>,
}

impl Primitives {
    pub fn new(runtime: &[&'static Primitive]) -> Primitives {
        let mut all = inline_primitives();
        all.extend(runtime.iter().map(|&it| (it.name.to_owned(), Expansion::Runtime(Runtime(it)))));
        let names = all.iter().map(|(name, _)| name.clone()).collect();
        Primitives { names, expansions: all.into_iter().collect() }
    }

    /// What `(caper primitives)` exports.
    pub fn names(&self) -> Vec<&str> {
        self.names.iter().map(String::as_str).collect()
    }

    pub(crate) fn get(&self, name: &str) -> Expansion {
        self.expansions[name]
    }

    /// A primitive that the compiler itself makes calls of.
    pub(crate) fn runtime(&self, name: &str) -> Runtime {
        match self.expansions.get(name) {
            Some(&Expansion::Runtime(primitive)) => primitive,
            _ => panic!("the runtime has no primitive {name}"),
        }
    }
}
