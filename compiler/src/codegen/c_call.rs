//! Calls of C functions. C cannot start a collection, so values may stay in registers across one.

use caper_abi::c::Passing;
use caper_abi::object::{Kind, field};
use caper_abi::word;
use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F32, F64, I32, I64};
use cranelift_codegen::ir::{self, AbiParam, InstBuilder, Value};
use cranelift_codegen::isa::CallConv;

use super::{Generator, Target, displacement, trusted};
use crate::cps::*;

fn parameter(passing: Passing) -> AbiParam {
    AbiParam::new(match passing {
        Passing::Float => F32,
        Passing::Double => F64,
        _ => I64,
    })
}

impl Generator<'_> {
    pub(super) fn call_c(&mut self, function: &CFunction, args: &[Atom], at: OriginId) -> Value {
        if matches!(function.result, Passing::Signed | Passing::Unsigned) {
            // Room for a bignum.
            self.reserve(2, at);
        }
        let passed = function.parameters.iter().zip(args);
        let args: Vec<Value> = passed.map(|(&how, &arg)| self.c_argument(how, arg)).collect();

        let mut signature = ir::Signature::new(CallConv::SystemV);
        signature.params.extend(function.parameters.iter().copied().map(parameter));
        signature.returns.push(parameter(function.result));
        let has_floats = function.parameters.iter().any(|how| how.is_floating());
        let target = if has_floats { Target::Variadic } else { Target::Import };
        let name = self.name(target(function.name.as_str()));
        let signature = self.cursor.func.import_signature(signature);
        let callee = ir::ExtFuncData { name, signature, colocated: true, patchable: false };
        let callee = self.cursor.func.import_function(callee);
        let call = self.cursor.ins().call(callee, &args);
        self.c_result(function.result, self.cursor.func.dfg.first_result(call))
    }

    fn c_argument(&mut self, how: Passing, arg: Atom) -> Value {
        if how.is_floating() {
            let float = self.float(arg);
            return if how == Passing::Float {
                self.cursor.ins().fdemote(F32, float)
            } else {
                float
            };
        }
        let value = self.word(arg);
        let integer = self.untag(value);
        if how == Passing::Narrow {
            return integer;
        }
        let is_object = self.cursor.ins().band_imm_s(value, 1);
        let contents = displacement(field::FIRST, word::OBJECT_TAG);
        if !matches!(how, Passing::Signed | Passing::Unsigned) {
            let bytes = self.cursor.ins().iadd_imm_s(value, i64::from(contents));
            return self.cursor.ins().select(is_object, bytes, integer);
        }
        self.unless_rare(is_object, integer, |this| {
            let magnitude = this.cursor.ins().load(I64, trusted(), value, contents);
            let negated = this.cursor.ins().ineg(magnitude);
            let header = this.header(value, word::OBJECT_TAG);
            let negative = this.integer(Kind::NegativeBignum.header(1) as i64);
            let is_negative = this.cursor.ins().icmp(IntCC::Equal, header, negative);
            this.cursor.ins().select(is_negative, negated, magnitude)
        })
    }

    fn c_result(&mut self, how: Passing, result: Value) -> Value {
        match how {
            Passing::Void => self.integer(word::UNSPECIFIED as i64),
            Passing::Double => result,
            Passing::Float => self.cursor.ins().fpromote(F64, result),
            Passing::Address | Passing::Text => self.tag(result),
            Passing::Narrow => {
                let low = self.cursor.ins().ireduce(I32, result);
                let integer = self.cursor.ins().sextend(I64, low);
                self.tag(integer)
            }
            Passing::Signed => {
                let fixnum = self.tag(result);
                let kept = self.untag(fixnum);
                let is_large = self.cursor.ins().icmp(IntCC::NotEqual, kept, result);
                self.unless_rare(is_large, fixnum, |this| {
                    let is_negative = this.cursor.ins().sshr_imm_s(result, 63);
                    let magnitude = this.cursor.ins().iabs(result);
                    this.one_limb_bignum(is_negative, magnitude)
                })
            }
            Passing::Unsigned => {
                let fixnum = self.tag(result);
                let is_large = self.cursor.ins().band_imm_s(result, !word::FIXNUM_MAX);
                self.unless_rare(is_large, fixnum, |this| {
                    let is_negative = this.integer(0);
                    this.one_limb_bignum(is_negative, result)
                })
            }
        }
    }

    fn one_limb_bignum(&mut self, is_negative: Value, magnitude: Value) -> Value {
        let [negative, positive] = [Kind::NegativeBignum, Kind::PositiveBignum]
            .map(|kind| self.integer(kind.header(1) as i64));
        let header = self.cursor.ins().select(is_negative, negative, positive);
        self.allocate(word::OBJECT_TAG, &[header, magnitude], &[])
    }

    /// Gives `usual`, unless the condition is not zero.
    fn unless_rare(
        &mut self,
        condition: Value,
        usual: Value,
        otherwise: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let (rare, onward) = (self.new_cold_block(), self.new_block());
        self.cursor.ins().brif(condition, rare, &[], onward, &[usual.into()]);
        self.cursor.goto_bottom(rare);
        let value = otherwise(self);
        self.jump(onward, &[value]);
        self.cursor.goto_bottom(onward);
        self.cursor.func.dfg.append_block_param(onward, I64)
    }
}
