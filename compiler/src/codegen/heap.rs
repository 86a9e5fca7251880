//! Making objects, reading and writing them, and the write barrier.

use std::mem::offset_of;

use caper_abi::machine::{ALLOCATION_SLACK, Registers, SPACE_SHIFT, YOUNG_SPACE};
use caper_abi::object::{Kind, LENGTH_SHIFT, field, record};
use caper_abi::word::{self, WORD_BYTES, Word};
use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{InstBuilder, Value};

use super::call::Prototype;
use super::{COLLECT, Generator, REMEMBER, Target, displacement, trusted};
use crate::cps::*;

impl Generator<'_> {
    /// Makes sure that there is room for an object. It may collect, so operands are fetched after it.
    pub(super) fn reserve(&mut self, words: usize, origin: OriginId) {
        if self.frame.credit < words * WORD_BYTES {
            self.check_limit(origin);
            self.frame.credit = ALLOCATION_SLACK;
        }
        self.frame.credit -= words * WORD_BYTES;
    }

    /// The collector keeps every register, so only pointers go to slots, and only on the cold path.
    fn check_limit(&mut self, origin: OriginId) {
        self.release(self.position);
        let mut pointers: Vec<(Var, Value)> = (self.frame.homes.iter())
            .filter(|&(&var, _)| self.function.representations[var] == Representation::Value)
            .filter_map(|(&var, home)| Some((var, home.register?)))
            .collect();
        pointers.sort_unstable();
        let (full, onward) = (self.new_cold_block(), self.new_block());
        let next = self.cursor.ins().get_pinned_reg(I64);
        let limit = self.register(offset_of!(Registers, allocation_limit));
        let is_full = self.cursor.ins().icmp(IntCC::UnsignedGreaterThanOrEqual, next, limit);
        let unmoved: Vec<_> = pointers.iter().map(|&(_, value)| value.into()).collect();
        self.cursor.ins().brif(is_full, full, &[], onward, &unmoved);

        self.cursor.goto_bottom(full);
        let before = self.frame.clone();
        let roots = self.save(|representation| representation == Representation::Value);
        let collect = self.import(COLLECT, Prototype::preserving(0));
        let call = self.cursor.ins().call(collect, &[]);
        self.add_site(call, roots, Some(origin), None);
        let others = (self.frame.homes.iter())
            .filter(|&(&var, _)| self.function.representations[var] != Representation::Value);
        self.collections.insert(call, others.filter_map(|(_, home)| home.register).collect());
        self.frame.homes.values_mut().for_each(|home| home.register = None);
        let moved: Vec<Value> = pointers.iter().map(|&(var, _)| self.word(var.into())).collect();
        self.jump(onward, &moved);

        self.cursor.goto_bottom(onward);
        self.frame = before;
        self.frame.fresh.clear();
        for (var, _) in pointers {
            let value = self.cursor.func.dfg.append_block_param(onward, I64);
            self.frame.homes.entry(var).and_modify(|home| home.register = Some(value));
        }
    }

    /// The room must have been reserved.
    pub(super) fn allocate(&mut self, tag: Word, first: &[Value], rest: &[Atom]) -> Value {
        let start = self.cursor.ins().get_pinned_reg(I64);
        let size = first.len() + rest.len();
        for index in 0..size {
            let value =
                first.get(index).copied().unwrap_or_else(|| self.word(rest[index - first.len()]));
            self.cursor.ins().store(trusted(), value, start, displacement(index, 0));
        }
        let object = self.cursor.ins().iadd_imm_s(start, tag as i64);
        let end = self.cursor.ins().iadd_imm_s(start, (size * WORD_BYTES) as i64);
        self.cursor.ins().set_pinned_reg(end);
        object
    }

    pub(super) fn make(&mut self, shape: Shape, args: &[Atom], origin: OriginId) -> Value {
        self.reserve(1 + args.len(), origin);
        let kind = match shape {
            Shape::Pair => return self.allocate(word::PAIR_TAG, &[], args),
            Shape::Record(_) => {
                let header = self.record_header(args[0]);
                return self.allocate(word::OBJECT_TAG, &[header], &args[1..]);
            }
            Shape::Vector => Kind::Vector,
            Shape::Values => Kind::Values,
            Shape::Cell(_) => Kind::Cell,
        };
        let header = self.integer(kind.header(args.len()) as i64);
        self.allocate(kind.pointer_tag(), &[header], args)
    }

    pub(super) fn closure(&mut self, id: FunctionId, captures: &[Atom]) -> Value {
        self.reserve(field::CLOSURE_CAPTURES + captures.len(), OriginId::NONE);
        let header = self.integer(Kind::Closure.header(1 + captures.len()) as i64);
        let code = self.address(Target::Function(id), 0);
        self.allocate(word::CLOSURE_TAG, &[header, code], captures)
    }

    pub(super) fn record_header(&mut self, record_type: Atom) -> Value {
        if let Atom::Word(word) = record_type {
            return self.integer((word ^ record::TYPE_TO_HEADER) as i64);
        }
        let record_type = self.word(record_type);
        self.cursor.ins().bxor_imm_s(record_type, record::TYPE_TO_HEADER as i64)
    }

    pub(super) fn header(&mut self, object: Value, tag: Word) -> Value {
        self.cursor.ins().load(I64, trusted(), object, displacement(field::HEADER, tag))
    }

    pub(super) fn length(&mut self, sequence: Sequence, object: Atom) -> Value {
        let object = self.word(object);
        let is_vector = sequence == Sequence::Vector;
        let header =
            self.header(object, if is_vector { word::VECTOR_TAG } else { word::OBJECT_TAG });
        let length = self.cursor.ins().ushr_imm_s(header, i64::from(LENGTH_SHIFT - word::TAG_BITS));
        if is_vector {
            length
        } else {
            self.cursor.ins().band_imm_s(length, !word::TAG_MASK as i64)
        }
    }

    /// The base and displacement of a place.
    pub(super) fn locate(&mut self, place: Place, args: &[Atom]) -> (Value, i32) {
        let (field, tag) = match place {
            Place::Global(id) => {
                return (self.address(Target::Globals, id.index() * WORD_BYTES), 0);
            }
            Place::Element(sequence) => return self.locate_element(sequence, args[0], args[1]),
            Place::Resident(..) => unreachable!("a resident is in the frame"),
            Place::Car => (field::CAR, word::PAIR_TAG),
            Place::Cdr => (field::CDR, word::PAIR_TAG),
            Place::Cell(_) => (field::FIRST, word::OBJECT_TAG),
            Place::Field(_, index) => (field::FIRST + index as usize, word::OBJECT_TAG),
            Place::Capture(_, index) => {
                (field::CLOSURE_CAPTURES + index as usize, word::CLOSURE_TAG)
            }
        };
        (self.word(args[0]), displacement(field, tag))
    }

    fn locate_element(&mut self, sequence: Sequence, object: Atom, index: Atom) -> (Value, i32) {
        let (start, width) = match sequence {
            Sequence::Vector => (displacement(field::FIRST, word::VECTOR_TAG), WORD_BYTES),
            Sequence::Values | Sequence::Record | Sequence::Complex => {
                (displacement(field::FIRST, word::OBJECT_TAG), WORD_BYTES)
            }
            Sequence::Foreign => (displacement(field::FOREIGN_SLOTS, word::OBJECT_TAG), WORD_BYTES),
            Sequence::String => (displacement(field::FIRST, word::OBJECT_TAG), size_of::<char>()),
            Sequence::Bytevector => (displacement(field::FIRST, word::OBJECT_TAG), 1),
            Sequence::Memory => (0, 1),
            Sequence::Fixnums => (0, WORD_BYTES),
        };
        let mut base = self.word(object);
        if sequence == Sequence::Fixnums {
            base = self.untag(base);
        }
        if let Some(index) = index.as_fixnum().and_then(|index| i16::try_from(index).ok()) {
            return (base, start + i32::from(index) * width as i32);
        }
        let mut offset = self.word(index);
        if width != WORD_BYTES && (sequence != Sequence::Memory || index.is_constant()) {
            offset =
                self.cursor.ins().sshr_imm_s(offset, i64::from(word::TAG_BITS - width.ilog2()));
        }
        (self.cursor.ins().iadd(base, offset), start)
    }

    pub(super) fn load(&mut self, place: Place, args: &[Atom]) -> Value {
        let (base, at) = self.locate(place, args);
        match place {
            Place::Element(Sequence::String) => {
                let code = self.cursor.ins().uload32(trusted(), base, at);
                let payload = self.cursor.ins().ishl_imm_s(code, i64::from(word::PAYLOAD_SHIFT));
                self.cursor.ins().iadd_imm_s(payload, i64::from(word::CHARACTER_BYTE))
            }
            Place::Element(Sequence::Bytevector | Sequence::Memory) => {
                let byte = self.cursor.ins().uload8(I64, trusted(), base, at);
                self.tag(byte)
            }
            _ => self.cursor.ins().load(I64, trusted(), base, at),
        }
    }

    pub(super) fn store(&mut self, place: Place, args: &[Atom], may_be_pointer: bool) {
        let stored = args[args.len() - 1];
        let value = self.word(stored);
        let (base, at) = self.locate(place, args);
        match place {
            Place::Element(Sequence::String) => {
                let code = self.cursor.ins().ushr_imm_s(value, i64::from(word::PAYLOAD_SHIFT));
                self.cursor.ins().istore32(trusted(), code, base, at);
            }
            Place::Element(Sequence::Bytevector | Sequence::Memory) => {
                let byte = self.untag(value);
                self.cursor.ins().istore8(trusted(), byte, base, at);
            }
            // Every collection looks at all of the globals, and none looks outside the heap.
            Place::Global(_) | Place::Element(Sequence::Fixnums) => {
                _ = self.cursor.ins().store(trusted(), value, base, at)
            }
            _ => {
                self.cursor.ins().store(trusted(), value, base, at);
                let is_fresh = args[0].as_var().is_some_and(|it| self.frame.fresh.contains(&it));
                if may_be_pointer && !stored.is_constant() && !is_fresh {
                    self.write_barrier(base, at, value);
                }
            }
        }
    }

    /// A number that looks like a young pointer gets its field remembered too, which does no harm.
    fn write_barrier(&mut self, base: Value, at: i32, value: Value) {
        let (remember, onward) = (self.new_cold_block(), self.new_block());
        let is_old = self.is_young(value, IntCC::NotEqual);
        self.leave_if(is_old, onward);
        let is_young = self.is_young(base, IntCC::Equal);
        self.branch(is_young, [onward, remember]);

        self.cursor.goto_bottom(remember);
        let field = self.cursor.ins().iadd_imm_s(base, i64::from(at));
        let routine = self.import(REMEMBER, Prototype::preserving(1));
        self.cursor.ins().call(routine, &[field]);
        self.jump(onward, &[]);
        self.cursor.goto_bottom(onward);
    }

    fn is_young(&mut self, address: Value, relation: IntCC) -> Value {
        let space = self.cursor.ins().ushr_imm_s(address, i64::from(SPACE_SHIFT));
        self.cursor.ins().icmp_imm_s(relation, space, YOUNG_SPACE as i64)
    }
}
