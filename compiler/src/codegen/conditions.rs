//! Code for conditions: the tests of branches, the checks that raise errors, and switches.

use caper_abi::object::{Kind, field};
use caper_abi::program::Failure;
use caper_abi::types::Types;
use caper_abi::word::{self, TAG_MASK, Word};
use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::types::{I8, I32, I64};
use cranelift_codegen::ir::{Block, InstBuilder, JumpTableData, Value};

use super::{Generator, displacement, trusted};
use crate::cps::*;

/// One way for a value to turn out to have a type.
#[derive(Clone, Copy)]
enum Probe {
    Tag(Word, Word),
    Word(Word),
    LowByte(u8),
    Kind(Kind),
}

/// Those that read a header come last.
fn probes(types: Types) -> Vec<Probe> {
    let immediates = Types::SINGLETONS.map(|(member, word)| (member, Probe::Word(word)));
    let others = [
        (Types::FIXNUM, Probe::Tag(word::FIXNUM_TAG, TAG_MASK)),
        (Types::FLONUM, Probe::Tag(word::FLONUM_TAG, word::FLONUM_MASK)),
        (Types::PAIR, Probe::Tag(word::PAIR_TAG, TAG_MASK)),
        (Types::VECTOR, Probe::Tag(word::VECTOR_TAG, TAG_MASK)),
        (Types::PROCEDURE, Probe::Tag(word::CLOSURE_TAG, TAG_MASK)),
        (Types::CHARACTER, Probe::LowByte(word::CHARACTER_BYTE)),
        (Types::SYMBOL, Probe::LowByte(word::SYMBOL_BYTE)),
        (Types::RECORD, Probe::Kind(Kind::Record)),
        (Types::STRING, Probe::Kind(Kind::String)),
        (Types::BYTEVECTOR, Probe::Kind(Kind::Bytevector)),
        (Types::FLONUM, Probe::Kind(Kind::Flonum)),
        (Types::BIGNUM, Probe::Kind(Kind::PositiveBignum)),
        (Types::BIGNUM, Probe::Kind(Kind::NegativeBignum)),
        (Types::RATIO, Probe::Kind(Kind::Ratio)),
        (Types::COMPLEX, Probe::Kind(Kind::Complex)),
        (Types::VALUES, Probe::Kind(Kind::Values)),
        (Types::FOREIGN, Probe::Kind(Kind::Foreign)),
        (Types::CELL, Probe::Kind(Kind::Cell)),
    ];
    let all = immediates.into_iter().chain(others);
    all.filter(|(member, _)| member.within(types)).map(|(_, probe)| probe).collect()
}

/// A jump table may have this many entries for each case.
const TABLE_SPARSENESS: usize = 8;
const FEWEST_IN_TABLE: usize = 4;

/// Roughly how many instructions it takes to test for a set of types. `OTHER` has no test.
fn cost(types: Types) -> usize {
    let cost = |member: Types| match member {
        Types::OTHER => 1000,
        _ if member.within(Types::IMMEDIATE) => 2,
        Types::PAIR | Types::VECTOR | Types::PROCEDURE => 3,
        _ => 6,
    };
    types.members().map(cost).sum()
}

impl Generator<'_> {
    pub(super) fn check(
        &mut self,
        test: Test,
        args: &[Atom],
        complaint: Complaint,
        origin: OriginId,
    ) {
        let (onward, failure) = (self.new_block(), self.new_cold_block());
        self.test(test, args, [onward, failure]);
        self.cursor.goto_bottom(failure);
        let shown =
            if matches!(complaint.failure, Failure::Index | Failure::ValueCount) { 2 } else { 1 };
        let values: Vec<Value> = args.iter().take(shown).map(|&arg| self.peek(arg, I64)).collect();
        self.fail(&values, complaint, Some(origin));
        self.cursor.goto_bottom(onward);
    }

    /// Operands are fetched before the first branch, so that both arms see the same frame.
    pub(super) fn test(&mut self, test: Test, args: &[Atom], arms @ [yes, no]: [Block; 2]) {
        let holds = match test {
            Test::Is(types) => return self.test_types(args[0], types, Types::ANY, arms),
            Test::Among(types, known) => return self.test_types(args[0], types, known, arms),
            Test::Immediate => return self.test_pointer(args[0], [no, yes]),
            Test::Eq => self.compare(IntCC::Equal, args),
            Test::Fixnum(relation) => self.compare(conditions(relation).0, args),
            Test::Float(relation) => {
                let (a, b) = (self.float(args[0]), self.float(args[1]));
                self.cursor.ins().fcmp(conditions(relation).1, a, b)
            }
            Test::Index | Test::Below => {
                let index = self.words(args)[0];
                if test == Test::Index {
                    self.require_tag(index, word::FIXNUM_TAG, no);
                }
                self.compare(IntCC::UnsignedLessThan, args)
            }
            Test::Record | Test::RecordType | Test::ValueCount => {
                let object = self.words(args)[0];
                if test != Test::RecordType {
                    self.require_tag(object, word::OBJECT_TAG, no);
                }
                let wanted = match args[1].as_fixnum() {
                    Some(count) if test == Test::ValueCount => {
                        self.integer(Kind::Values.header(count as usize) as i64)
                    }
                    _ => self.record_header(args[1]),
                };
                let header = self.header(object, word::OBJECT_TAG);
                self.cursor.ins().icmp(IntCC::Equal, header, wanted)
            }
            Test::Foreign => {
                let (object, wanted) = (self.word(args[0]), self.word(args[1]));
                self.require_kind(object, Kind::Foreign, no);
                let at = displacement(field::FOREIGN_CLASS, word::OBJECT_TAG);
                let class = self.cursor.ins().load(I64, trusted(), object, at);
                self.cursor.ins().icmp(IntCC::Equal, class, wanted)
            }
            Test::Defined(global) => {
                let value = self.load(Place::Global(global), &[]);
                self.cursor.ins().icmp_imm_s(IntCC::NotEqual, value, word::UNBOUND as i64)
            }
            Test::Eqv | Test::Compare(_) => unreachable!("lowering has removed generic tests"),
        };
        self.branch(holds, arms);
    }

    fn compare(&mut self, condition: IntCC, args: &[Atom]) -> Value {
        let (a, b) = (self.word(args[0]), self.word(args[1]));
        match args[0].is_constant() {
            true => self.cursor.ins().icmp(condition.swap_args(), b, a),
            false => self.cursor.ins().icmp(condition, a, b),
        }
    }

    fn test_pointer(&mut self, atom: Atom, arms: [Block; 2]) {
        let value = self.word(atom);
        let low_bit = self.cursor.ins().band_imm_s(value, 1);
        self.branch(low_bit, arms);
    }

    fn test_types(&mut self, atom: Atom, wanted: Types, known: Types, [yes, no]: [Block; 2]) {
        if wanted.is_empty() {
            return self.jump(no, &[]);
        }
        let others = known - wanted;
        let is_pointer =
            |types: Types| !types.overlaps(Types::IMMEDIATE | Types::FLONUM | Types::OTHER);
        if is_pointer(wanted) && others.within(Types::IMMEDIATE) {
            return self.test_pointer(atom, [yes, no]);
        }
        let (types, yes, no) =
            if cost(others) < cost(wanted) { (others, no, yes) } else { (wanted, yes, no) };
        let (value, probes) = (self.word(atom), probes(types));
        for (position, &probe) in probes.iter().enumerate() {
            let differs = match probe {
                Probe::Tag(tag, mask) => self.lacks_tag(value, tag, mask),
                Probe::Word(word) => {
                    self.cursor.ins().icmp_imm_s(IntCC::NotEqual, value, word as i64)
                }
                Probe::LowByte(byte) => {
                    let low = self.cursor.ins().ireduce(I8, value);
                    self.cursor.ins().icmp_imm_u(IntCC::NotEqual, low, i64::from(byte))
                }
                Probe::Kind(kind) => {
                    if position == 0 || !matches!(probes[position - 1], Probe::Kind(_)) {
                        self.require_tag(value, word::OBJECT_TAG, no);
                    }
                    self.lacks_kind(value, kind)
                }
            };
            if position + 1 == probes.len() {
                return self.branch(differs, [no, yes]);
            }
            let next = self.new_block();
            self.branch(differs, [next, yes]);
            self.cursor.goto_bottom(next);
        }
        self.jump(no, &[]);
    }

    /// Not zero unless the masked bits are the tag.
    pub(super) fn lacks_tag(&mut self, value: Value, tag: Word, mask: Word) -> Value {
        let mut low = self.cursor.ins().ireduce(I32, value);
        if tag != 0 {
            low = self.cursor.ins().iadd_imm_s(low, -(tag as i64));
        }
        self.cursor.ins().band_imm_s(low, mask as i64)
    }

    fn lacks_kind(&mut self, object: Value, kind: Kind) -> Value {
        let byte = self.cursor.ins().load(
            I8,
            trusted(),
            object,
            displacement(field::HEADER, word::OBJECT_TAG),
        );
        self.cursor.ins().icmp_imm_u(IntCC::NotEqual, byte, kind as i64)
    }

    fn require_tag(&mut self, value: Value, tag: Word, failure: Block) {
        let differs = self.lacks_tag(value, tag, TAG_MASK);
        self.leave_if(differs, failure);
    }

    pub(super) fn require_kind(&mut self, value: Value, kind: Kind, failure: Block) {
        self.require_tag(value, word::OBJECT_TAG, failure);
        let differs = self.lacks_kind(value, kind);
        self.leave_if(differs, failure);
    }

    /// The last arm is the default.
    pub(super) fn switch(&mut self, atom: Atom, cases: &[Word], arms: &[Block]) {
        let mut cases: Vec<(Word, Block)> =
            cases.iter().copied().zip(arms.iter().copied()).collect();
        cases.sort_unstable();
        let value = self.word(atom);
        self.search(value, &cases, arms[cases.len()]);
    }

    /// Halves the cases until they are few, or close enough together for a table.
    fn search(&mut self, value: Value, cases: &[(Word, Block)], default: Block) {
        if cases.len() < FEWEST_IN_TABLE {
            for &(word, arm) in cases {
                let matches = self.cursor.ins().icmp_imm_s(IntCC::Equal, value, word as i64);
                self.leave_if(matches, arm);
            }
            return self.jump(default, &[]);
        }
        let lowest = cases[0].0;
        let stride =
            cases.iter().fold(0, |bits, (word, _)| bits | (word - lowest)).trailing_zeros();
        let last = ((cases[cases.len() - 1].0 - lowest) >> stride) as usize;
        if last >= cases.len() * TABLE_SPARSENESS {
            let (low, high) = cases.split_at(cases.len() / 2);
            let halves = [self.new_block(), self.new_block()];
            let is_low =
                self.cursor.ins().icmp_imm_s(IntCC::UnsignedLessThan, value, high[0].0 as i64);
            self.branch(is_low, halves);
            for (block, half) in halves.into_iter().zip([low, high]) {
                self.cursor.goto_bottom(block);
                self.search(value, half, default);
            }
            return;
        }
        // Rotating puts any bits that are off the stride at the top, where they fail the range test.
        let distance = self.cursor.ins().iadd_imm_s(value, lowest.wrapping_neg() as i64);
        let index = self.cursor.ins().rotr_imm_s(distance, i64::from(stride));
        let is_outside =
            self.cursor.ins().icmp_imm_s(IntCC::UnsignedGreaterThan, index, last as i64);
        self.leave_if(is_outside, default);
        let mut entries = vec![default; last + 1];
        cases.iter().for_each(|&(word, arm)| entries[((word - lowest) >> stride) as usize] = arm);
        let mut call = |block: Block| self.cursor.func.dfg.block_call(block, &[]);
        let table =
            JumpTableData::new(call(default), &entries.into_iter().map(call).collect::<Vec<_>>());
        let (table, index) =
            (self.cursor.func.create_jump_table(table), self.cursor.ins().ireduce(I32, index));
        self.cursor.ins().br_table(index, table);
    }
}

fn conditions(relation: Relation) -> (IntCC, FloatCC) {
    match relation {
        Relation::Equal => (IntCC::Equal, FloatCC::Equal),
        Relation::Less => (IntCC::SignedLessThan, FloatCC::LessThan),
        Relation::Greater => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
        Relation::AtMost => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
        Relation::AtLeast => (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
    }
}
