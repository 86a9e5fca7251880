//! Lays out the constants that a program uses, as objects in the heap's own format.

use caper_abi::object::{self, Kind, field};
use caper_abi::word::{self, WORD_BYTES, Word};
use caper_number::Number;
use caper_syntax::{Constant, Symbol};
use rustc_hash::FxHashMap;

use crate::cps::{Atom, Function, FunctionId, Program};
use crate::numbering::Interner;

/// One word of data, which the linker may have to complete.
#[derive(Clone, Copy)]
pub enum Datum {
    Word(Word),
    /// A tagged offset among the literals.
    Pointer(usize),
    Code(FunctionId),
}

pub struct Literals {
    pub data: Vec<Datum>,
    pub symbols: Interner<Symbol>,
    pub record_definitions: Datum,
    offsets: FxHashMap<Atom, usize>,
    /// The datum labels of the literal being laid out.
    labels: FxHashMap<u32, Datum>,
    /// The labels that belong to the next object.
    pending_labels: Vec<u32>,
}

impl Literals {
    pub fn new(program: &mut Program) -> Literals {
        let mut this = Literals {
            data: Vec::new(),
            symbols: std::mem::take(&mut program.symbols),
            record_definitions: Datum::Word(word::FALSE),
            offsets: FxHashMap::default(),
            labels: FxHashMap::default(),
            pending_labels: Vec::new(),
        };
        let names = |names: &Vec<Symbol>| {
            Constant::Vector(names.iter().copied().map(Constant::Symbol).collect())
        };
        this.record_definitions = this
            .constant(&Constant::Vector(program.record_definitions.iter().map(names).collect()));

        for atom in program.functions.iter().flat_map(Function::atoms) {
            if !atom.is_constant() || atom.immediate().is_some() || this.offsets.contains_key(&atom)
            {
                continue;
            }
            let datum = match atom {
                Atom::Literal(id) => this.constant(&program.literals[id]),
                Atom::Flonum(bits) => this.raw_object(Kind::Flonum, 1, [bits]),
                Atom::Procedure(id) => this.object(Kind::Closure, 1, [Datum::Code(id)]),
                Atom::Var(_) | Atom::Word(_) => continue,
            };
            let Datum::Pointer(offset) = datum else { unreachable!("a literal is an object") };
            this.offsets.insert(atom, offset);
        }
        this
    }

    pub fn tagged_offset(&self, atom: Atom) -> usize {
        self.offsets[&atom]
    }

    fn constant(&mut self, constant: &Constant) -> Datum {
        let datum = match constant {
            Constant::Unspecified => Datum::Word(word::UNSPECIFIED),
            Constant::Null => Datum::Word(word::NULL),
            Constant::Boolean(truth) => Datum::Word(word::boolean(*truth)),
            Constant::Character(character) => Datum::Word(word::character(*character)),
            Constant::Symbol(name) => Datum::Word(word::symbol(self.symbols.intern(*name))),
            Constant::Number(number) => self.number(number),
            Constant::String(text) => {
                let bytes: Vec<u8> =
                    text.chars().flat_map(|it| u32::from(it).to_le_bytes()).collect();
                self.raw_object(Kind::String, text.chars().count(), words(&bytes))
            }
            Constant::Bytevector(bytes) => {
                self.raw_object(Kind::Bytevector, bytes.len(), words(bytes))
            }
            Constant::Vector(elements) => return self.vector(elements),
            Constant::List(elements, end) => return self.list(elements, end),
            Constant::Labelled(label, inner) => {
                self.pending_labels.push(*label);
                return self.constant(inner);
            }
            Constant::Reference(label) => self.labels[label],
            Constant::Held(..) => unreachable!("only the interpreter holds values"),
        };
        self.label(datum)
    }

    fn label(&mut self, datum: Datum) -> Datum {
        self.labels.extend(self.pending_labels.drain(..).map(|label| (label, datum)));
        datum
    }

    /// These two have their labels before their contents are laid out, since those may refer to them.
    fn vector(&mut self, elements: &[Constant]) -> Datum {
        let first = self.data.len() + field::FIRST;
        let vector = self.raw_object(Kind::Vector, elements.len(), elements.iter().map(|_| 0));
        self.label(vector);
        for (index, element) in elements.iter().enumerate() {
            self.data[first + index] = self.constant(element);
        }
        vector
    }

    fn list(&mut self, elements: &[Constant], end: &Constant) -> Datum {
        let start = self.data.len();
        let pair = |index: usize| {
            Datum::Pointer((start + 2 * index) * WORD_BYTES + word::PAIR_TAG as usize)
        };
        self.data.extend((0..elements.len()).flat_map(|index| [Datum::Word(0), pair(index + 1)]));
        self.label(pair(0));
        for (index, element) in elements.iter().enumerate() {
            self.data[start + 2 * index + field::CAR] = self.constant(element);
        }
        self.data[start + 2 * (elements.len() - 1) + field::CDR] = self.constant(end);
        pair(0)
    }

    fn number(&mut self, number: &Number) -> Datum {
        let mut bignum = |is_negative: bool, limbs: &[u64]| {
            let kind = if is_negative { Kind::NegativeBignum } else { Kind::PositiveBignum };
            self.raw_object(kind, limbs.len(), limbs.iter().copied())
        };
        let (kind, parts) = match number {
            &Number::Small(integer) if word::fits_fixnum(integer) => {
                return Datum::Word(word::fixnum(integer));
            }
            Number::Small(integer) => return bignum(*integer < 0, &[integer.unsigned_abs()]),
            Number::Big(big) => return bignum(big.is_negative(), big.limbs()),
            Number::Real(real) => {
                let word = word::immediate_flonum(*real).map(Datum::Word);
                return word.unwrap_or_else(|| self.raw_object(Kind::Flonum, 1, [real.to_bits()]));
            }
            Number::Ratio(ratio) => (Kind::Ratio, [ratio.numerator(), ratio.denominator()]),
            Number::Complex(complex) => (Kind::Complex, [complex.real(), complex.imaginary()]),
        };
        let parts = parts.map(|part| self.number(&part));
        self.object(kind, parts.len(), parts)
    }

    fn raw_object(
        &mut self,
        kind: Kind,
        length: usize,
        words: impl IntoIterator<Item = Word>,
    ) -> Datum {
        self.object(kind, length, words.into_iter().map(Datum::Word))
    }

    fn object(
        &mut self,
        kind: Kind,
        length: usize,
        contents: impl IntoIterator<Item = Datum>,
    ) -> Datum {
        let start = self.data.len();
        self.data.push(Datum::Word(kind.header(length)));
        self.data.extend(contents);
        debug_assert_eq!(self.data.len() - start, object::size_in_words(kind.header(length)));
        Datum::Pointer(start * WORD_BYTES + kind.pointer_tag() as usize)
    }
}

fn words(bytes: &[u8]) -> impl Iterator<Item = Word> {
    bytes
        .chunks(WORD_BYTES)
        .map(|chunk| chunk.iter().rfold(0, |word, &byte| word << 8 | Word::from(byte)))
}
