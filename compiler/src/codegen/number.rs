//! Fixnum and float arithmetic, and conversions between representations.

use caper_abi::object::{Kind, field};
use caper_abi::word::{self, TAG_BITS, TAG_MASK};
use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value};
use cranelift_codegen::isa::CallConv;

use super::call::Prototype;
use super::{Generator, Target, displacement, trusted};
use crate::cps::*;

/// The odd number nearest to 2^64 divided by the golden ratio, which scatters nearby words.
const HASH_MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;
const HASH_BITS: i64 = 32;

/// If one of two factors is a power of two, the other and how far to shift it.
fn as_shift(factors: &[Atom]) -> Option<(Atom, i64)> {
    [0, 1].into_iter().find_map(|side| {
        let power = factors[side].as_fixnum().filter(|&it| it > 0 && it.count_ones() == 1)?;
        Some((factors[1 - side], power.ilog2().into()))
    })
}

impl Generator<'_> {
    pub(super) fn tag(&mut self, integer: Value) -> Value {
        self.cursor.ins().ishl_imm_s(integer, i64::from(TAG_BITS))
    }

    pub(super) fn untag(&mut self, fixnum: Value) -> Value {
        self.cursor.ins().sshr_imm_s(fixnum, i64::from(TAG_BITS))
    }

    fn untagged(&mut self, fixnum: Atom) -> Value {
        if let Some(integer) = fixnum.as_fixnum() {
            return self.integer(integer);
        }
        let fixnum = self.word(fixnum);
        self.untag(fixnum)
    }

    /// The operands of a product: one tagged, and the other not.
    fn factors(&mut self, args: &[Atom]) -> (Value, Value) {
        let (a, b) = if args[0].is_constant() { (args[1], args[0]) } else { (args[0], args[1]) };
        (self.word(a), self.untagged(b))
    }

    pub(super) fn fixnum(&mut self, op: FixnumOp, args: &[Atom]) -> Value {
        if op == FixnumOp::Multiply
            && let Some((factor, shift)) = as_shift(args)
        {
            let factor = self.word(factor);
            return self.cursor.ins().ishl_imm_s(factor, shift);
        }
        let (a, b) = match op {
            FixnumOp::Multiply => self.factors(args),
            FixnumOp::ShiftLeft | FixnumOp::ShiftRight => {
                (self.word(args[0]), self.untagged(args[1]))
            }
            _ => (self.word(args[0]), self.word(args[1])),
        };
        match op {
            FixnumOp::Add => self.cursor.ins().iadd(a, b),
            FixnumOp::Subtract => self.cursor.ins().isub(a, b),
            FixnumOp::Multiply => self.cursor.ins().imul(a, b),
            FixnumOp::And => self.cursor.ins().band(a, b),
            FixnumOp::Or => self.cursor.ins().bor(a, b),
            FixnumOp::Xor => self.cursor.ins().bxor(a, b),
            FixnumOp::ShiftLeft => self.cursor.ins().ishl(a, b),
            FixnumOp::ShiftRight => {
                let shifted = self.cursor.ins().sshr(a, b);
                self.cursor.ins().band_imm_s(shifted, !TAG_MASK as i64)
            }
            FixnumOp::Quotient | FixnumOp::Remainder => {
                let quotient = match args[1].as_fixnum() {
                    Some(divisor) if divisor > 0 => self.divide_by_constant(a, divisor),
                    _ => self.cursor.ins().sdiv(a, b),
                };
                if op == FixnumOp::Quotient {
                    return self.tag(quotient);
                }
                let whole = self.cursor.ins().imul(quotient, b);
                self.cursor.ins().isub(a, whole)
            }
        }
    }

    /// Multiplies by a reciprocal (Granlund and Montgomery, "Division by Invariant Integers using
    /// Multiplication"). Fixnums leave enough spare bits that it needs no correction step.
    fn divide_by_constant(&mut self, fixnum: Value, divisor: i64) -> Value {
        let shift = (divisor as u64).next_power_of_two().ilog2();
        let reciprocal = (1i128 << (u64::BITS - TAG_BITS + shift)) / i128::from(divisor) + 1;
        let reciprocal = self.integer(reciprocal as i64);
        let product = self.cursor.ins().smulhi(fixnum, reciprocal);
        let rounded_down = self.cursor.ins().sshr_imm_s(product, i64::from(shift));
        let sign = self.cursor.ins().sshr_imm_s(fixnum, 63);
        self.cursor.ins().isub(rounded_down, sign)
    }

    /// Carries on with the result, or goes to `failure`.
    pub(super) fn attempt(&mut self, attempt: Attempt, args: &[Atom], failure: Block) -> Value {
        let (result, overflows) =
            match (attempt, args[0].as_fixnum(), args.get(1).and_then(|it| it.as_fixnum())) {
                (Attempt::Unbox, ..) => return self.unbox(args[0], Some(failure)),
                (Attempt::Add, _, Some(step)) => self.step(args[0], step),
                (Attempt::Add, Some(step), _) => self.step(args[1], step),
                (Attempt::Subtract, _, Some(step)) if word::fits_fixnum(-step) => {
                    self.step(args[0], -step)
                }
                (Attempt::Multiply, ..) => {
                    let (a, b) = self.factors(args);
                    self.cursor.ins().smul_overflow(a, b)
                }
                _ => {
                    let (a, b) = (self.word(args[0]), self.word(args[1]));
                    let ins = self.cursor.ins();
                    if attempt == Attempt::Add {
                        ins.sadd_overflow(a, b)
                    } else {
                        ins.ssub_overflow(a, b)
                    }
                }
            };
        self.leave_if(overflows, failure);
        result
    }

    /// A sum that has moved the wrong way has overflowed. Cranelift cannot branch on the flag itself.
    fn step(&mut self, fixnum: Atom, step: i64) -> (Value, Value) {
        let before = self.word(fixnum);
        let after = self.cursor.ins().iadd_imm_s(before, word::fixnum(step) as i64);
        let wrong_way = if step < 0 { IntCC::SignedGreaterThan } else { IntCC::SignedLessThan };
        (after, self.cursor.ins().icmp(wrong_way, after, before))
    }

    pub(super) fn flonum(&mut self, op: FlonumOp, args: &[Atom]) -> Value {
        let floats: Vec<Value> = args.iter().map(|&arg| self.float(arg)).collect();
        let (ins, x) = (self.cursor.ins(), floats[0]);
        match op {
            FlonumOp::Add => ins.fadd(x, floats[1]),
            FlonumOp::Subtract => ins.fsub(x, floats[1]),
            FlonumOp::Multiply => ins.fmul(x, floats[1]),
            FlonumOp::Divide => ins.fdiv(x, floats[1]),
            FlonumOp::Sqrt => ins.sqrt(x),
            FlonumOp::Abs => ins.fabs(x),
            FlonumOp::Negate => ins.fneg(x),
            FlonumOp::Floor => ins.floor(x),
            FlonumOp::Ceiling => ins.ceil(x),
            FlonumOp::Truncate => ins.trunc(x),
            FlonumOp::Round => ins.nearest(x),
            // The C library has the rest. It cannot collect, so nothing need be saved.
            _ => {
                let name = if op == FlonumOp::Expt { "pow" } else { op.name() };
                let prototype = Prototype {
                    convention: CallConv::SystemV,
                    operands: F64,
                    count: floats.len(),
                    returns: true,
                };
                let function = self.import(Target::Import(name), prototype);
                let call = self.cursor.ins().call(function, &floats);
                self.cursor.func.dfg.first_result(call)
            }
        }
    }

    pub(super) fn convert(&mut self, conversion: Conversion, arg: Atom) -> Value {
        let character_shift = i64::from(word::PAYLOAD_SHIFT - TAG_BITS);
        match conversion {
            Conversion::Box => self.box_float(arg),
            Conversion::Unbox => self.unbox(arg, None),
            Conversion::Opaque => self.word(arg),
            Conversion::Untag => self.untagged(arg),
            Conversion::FixnumToFlonum => {
                let integer = self.untagged(arg);
                self.cursor.ins().fcvt_from_sint(F64, integer)
            }
            Conversion::FlonumToFixnum => {
                let float = self.float(arg);
                let integer = self.cursor.ins().fcvt_to_sint_sat(I64, float);
                self.tag(integer)
            }
            Conversion::CharToInteger => {
                let character = self.word(arg);
                let shifted = self.cursor.ins().ushr_imm_s(character, character_shift);
                self.cursor.ins().band_imm_s(shifted, !TAG_MASK as i64)
            }
            Conversion::IntegerToChar => {
                let fixnum = self.word(arg);
                let payload = self.cursor.ins().ishl_imm_s(fixnum, character_shift);
                self.cursor.ins().iadd_imm_s(payload, i64::from(word::CHARACTER_BYTE))
            }
            Conversion::WordHash => {
                let word = self.word(arg);
                let scattered = self.cursor.ins().imul_imm_s(word, HASH_MULTIPLIER as i64);
                let hash = self.cursor.ins().ushr_imm_s(scattered, 64 - HASH_BITS);
                self.tag(hash)
            }
        }
    }

    fn box_float(&mut self, float: Atom) -> Value {
        self.reserve(2, OriginId::NONE);
        let float = self.float(float);
        let bits = self.cursor.ins().bitcast(I64, MemFlagsData::new(), float);
        let biased = self.cursor.ins().iadd_imm_s(bits, word::FLONUM_BIAS as i64);
        let rotated = self.cursor.ins().rotl_imm_s(biased, i64::from(word::FLONUM_ROTATION));
        let (nan, extreme) = (self.new_cold_block(), self.new_cold_block());
        let onward = self.new_block();
        let is_nan = self.cursor.ins().fcmp(FloatCC::Unordered, float, float);
        self.leave_if(is_nan, nan);
        let is_untagged = self.lacks_tag(rotated, word::FLONUM_TAG, word::FLONUM_MASK);
        self.cursor.ins().brif(is_untagged, extreme, &[], onward, &[rotated.into()]);

        self.cursor.goto_bottom(nan);
        let one_nan = self.integer(word::NAN as i64);
        self.jump(onward, &[one_nan]);

        self.cursor.goto_bottom(extreme);
        let header = self.integer(Kind::Flonum.header(1) as i64);
        let boxed = self.allocate(word::OBJECT_TAG, &[header, float], &[]);
        self.jump(onward, &[boxed]);
        self.cursor.goto_bottom(onward);
        self.cursor.func.dfg.append_block_param(onward, I64)
    }

    /// With nowhere to fail to, the value is known to be a flonum.
    fn unbox(&mut self, flonum: Atom, failure: Option<Block>) -> Value {
        if let Atom::Flonum(_) = flonum {
            return self.float(flonum);
        }
        let flonum = self.word(flonum);
        let (other, onward) = (self.new_cold_block(), self.new_block());
        let is_other = match failure {
            Some(_) => self.lacks_tag(flonum, word::FLONUM_TAG, word::FLONUM_MASK),
            None => self.cursor.ins().band_imm_s(flonum, 1),
        };
        self.leave_if(is_other, other);
        let rotated = self.cursor.ins().rotr_imm_s(flonum, i64::from(word::FLONUM_ROTATION));
        let bits = self.cursor.ins().iadd_imm_s(rotated, word::FLONUM_BIAS.wrapping_neg() as i64);
        let float = self.cursor.ins().bitcast(F64, MemFlagsData::new(), bits);
        self.jump(onward, &[float]);

        self.cursor.goto_bottom(other);
        if let Some(failure) = failure {
            let was_cold = std::mem::replace(&mut self.is_cold, true);
            self.require_kind(flonum, Kind::Flonum, failure);
            self.is_cold = was_cold;
        }
        let float = self.cursor.ins().load(
            F64,
            trusted(),
            flonum,
            displacement(field::FIRST, word::OBJECT_TAG),
        );
        self.jump(onward, &[float]);
        self.cursor.goto_bottom(onward);
        self.cursor.func.dfg.append_block_param(onward, F64)
    }
}
