//! Both ends of the calling convention, which [`caper_abi::machine`] describes, and calls of the runtime.

use std::mem::offset_of;

use caper_abi::machine::{ALLOCATION_SLACK, DIRECT_ARGUMENTS, REGISTER_ARGUMENTS, Registers};
use caper_abi::object::field;
use caper_abi::program::Failure;
use caper_abi::word::{self, WORD_BYTES};
use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{self, AbiParam, FuncRef, InstBuilder, SigRef, Type, Value};
use cranelift_codegen::isa::CallConv;
use rustc_hash::FxHashMap;

use super::join::Source;
use super::{FAIL, Generator, Site, Target, displacement, trusted};
use crate::cps::*;

/// In a call of a procedure value, the closure and the count come before the arguments.
const COUNT: usize = 1;
const FIRST_ARGUMENT: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Prototype {
    pub convention: CallConv,
    pub operands: Type,
    pub count: usize,
    pub returns: bool,
}

impl Prototype {
    fn scheme(count: usize) -> Prototype {
        Prototype { convention: CallConv::Tail, operands: I64, count, returns: true }
    }

    /// A routine of the runtime that changes no register.
    pub fn preserving(count: usize) -> Prototype {
        Prototype { convention: CallConv::PreserveAll, operands: I64, count, returns: false }
    }

    fn signature(self) -> ir::Signature {
        let mut signature = ir::Signature::new(self.convention);
        signature.params = vec![AbiParam::new(self.operands); self.count];
        signature.returns.extend(self.returns.then_some(AbiParam::new(self.operands)));
        signature
    }
}

#[derive(Default)]
pub(super) struct Imports {
    signatures: FxHashMap<Prototype, SigRef>,
    functions: FxHashMap<(Target, Prototype), FuncRef>,
}

impl Generator<'_> {
    fn signature(&mut self, prototype: Prototype) -> SigRef {
        let clif = &mut *self.cursor.func;
        *self
            .imports
            .signatures
            .entry(prototype)
            .or_insert_with(|| clif.import_signature(prototype.signature()))
    }

    pub(super) fn import(&mut self, target: Target, prototype: Prototype) -> FuncRef {
        if let Some(&known) = self.imports.functions.get(&(target, prototype)) {
            return known;
        }
        let (name, signature) = (self.name(target), self.signature(prototype));
        let data = ir::ExtFuncData { name, signature, colocated: true, patchable: false };
        let function = self.cursor.func.import_function(data);
        self.imports.functions.insert((target, prototype), function);
        function
    }

    /// Binds the parameters, and returns the registers that the function was called with.
    pub(super) fn prologue(&mut self) -> Vec<Value> {
        let parameters = self.function.parameters();
        let is_value = self.function.convention == Convention::Value;
        let is_dispatcher = self.function.clauses().is_some();
        let count =
            if is_dispatcher { DIRECT_ARGUMENTS } else { parameters.len() + usize::from(is_value) };
        let prototype = Prototype::scheme(count.min(DIRECT_ARGUMENTS));
        self.cursor.func.signature = prototype.signature();
        // The entry block cannot be marked cold, so it is left at once.
        let (entry, body) = (self.new_block(), self.new_block());
        let incoming: Vec<Value> = (0..prototype.count)
            .map(|_| self.cursor.func.dfg.append_block_param(entry, I64))
            .collect();
        self.cursor.goto_bottom(entry);
        self.jump(body, &[]);
        self.cursor.goto_bottom(body);

        if is_value && !is_dispatcher {
            let (arity, wrong) = (Arity::exactly(parameters.len() - 1), self.new_cold_block());
            let differs = self.cursor.ins().icmp_imm_s(
                IntCC::NotEqual,
                incoming[COUNT],
                arity.required as i64,
            );
            self.branch_aside(differs, wrong, |this| this.wrong_count(&[arity], &incoming));
        }
        for (position, &var) in parameters.iter().enumerate() {
            let value = match incoming.get(position) {
                _ if is_value && position > 0 => self.argument(position - 1, &incoming),
                Some(&register) => register,
                None => self.load_buffered(position),
            };
            self.define(var, value);
        }
        incoming
    }

    /// Writes a side path, to be taken if the condition is not zero, and carries on with the main one.
    fn branch_aside(&mut self, condition: Value, aside: ir::Block, write: impl FnOnce(&mut Self)) {
        self.leave_if(condition, aside);
        let onward = self.cursor.current_block().expect("a block is open");
        self.cursor.goto_bottom(aside);
        write(self);
        self.cursor.goto_bottom(onward);
    }

    fn argument(&mut self, index: usize, incoming: &[Value]) -> Value {
        if index < REGISTER_ARGUMENTS {
            incoming[FIRST_ARGUMENT + index]
        } else {
            self.load_buffered(index)
        }
    }

    fn load_buffered(&mut self, index: usize) -> Value {
        let buffer = self.register(offset_of!(Registers, argument_buffer));
        self.cursor.ins().load(I64, trusted(), buffer, (index * WORD_BYTES) as i32)
    }

    fn store_buffered(&mut self, values: impl ExactSizeIterator<Item = (usize, Value)>) {
        if values.len() > 0 {
            let buffer = self.register(offset_of!(Registers, argument_buffer));
            for (index, value) in values {
                self.cursor.ins().store(trusted(), value, buffer, (index * WORD_BYTES) as i32);
            }
        }
    }

    fn wrong_count(&mut self, arities: &[Arity], incoming: &[Value]) {
        let count = self.cursor.ins().ishl_imm_s(incoming[COUNT], i64::from(word::TAG_BITS));
        self.fail(
            &[count],
            Complaint::new(Failure::ArgumentCount, &Arity::describe(arities)),
            None,
        );
    }

    pub(super) fn dispatch(&mut self, arities: &[Arity], targets: &[Label], incoming: &[Value]) {
        for (arity, &target) in arities.iter().zip(targets) {
            let parameters = &self.function.conts[target].parameters[..arity.required];
            for has_more in [false, true].into_iter().take(1 + usize::from(arity.rest)) {
                let relation = if has_more { IntCC::UnsignedGreaterThan } else { IntCC::Equal };
                let matches =
                    self.cursor.ins().icmp_imm_s(relation, incoming[COUNT], arity.required as i64);
                let (frame, clause) = (self.frame.clone(), self.new_block());
                self.branch_aside(matches, clause, |this| {
                    for (index, &var) in parameters.iter().enumerate() {
                        let value = this.argument(index, incoming);
                        this.define(var, value);
                        this.last_uses[var] = u32::MAX;
                    }
                    let rest = match has_more {
                        true => Some(Source::register(this.rest_list(arity.required, incoming))),
                        false => arity.rest.then(|| this.source(Atom::NULL)),
                    };
                    let args: Vec<Source> =
                        parameters.iter().map(|&it| this.source(it.into())).chain(rest).collect();
                    this.depart(target, &args);
                });
                self.frame = frame;
            }
        }
        self.wrong_count(arities, incoming);
    }

    fn rest_list(&mut self, first: usize, incoming: &[Value]) -> Value {
        self.store_buffered(incoming[FIRST_ARGUMENT..].iter().copied().enumerate().skip(first));
        let start = self.word(Atom::count(first));
        let end = self.cursor.ins().ishl_imm_s(incoming[COUNT], i64::from(word::TAG_BITS));
        self.call_primitive(self.unit.rest_arguments, &[start, end], OriginId::NONE)
    }

    pub(super) fn call(&mut self, callee: Callee, exit: &Exit) {
        let (target, is_value) = match callee {
            Callee::Value => (None, true),
            Callee::Direct(id) => (
                Some(Target::Function(id)),
                self.unit.functions[id].convention == Convention::Value,
            ),
            Callee::Control(primitive) => (Some(Target::Import(primitive.symbol)), false),
        };
        let mut args = self.words(&exit.args);
        let skipped = if is_value { FIRST_ARGUMENT } else { 0 };
        if is_value {
            args.insert(COUNT, self.integer(args.len() as i64 - 1));
        }
        self.store_buffered(
            args[skipped..].iter().copied().enumerate().skip(DIRECT_ARGUMENTS - skipped),
        );
        args.truncate(DIRECT_ARGUMENTS);
        if self.is_cold {
            args = self.copies(&args);
        }

        let prototype = Prototype::scheme(args.len());
        let live_slots = if exit.returns() { Vec::new() } else { self.save_for_call() };
        let call = if let Some(target) = target {
            let function = self.import(target, prototype);
            if exit.returns() {
                self.cursor.ins().return_call(function, &args)
            } else {
                self.cursor.ins().call(function, &args)
            }
        } else {
            let (signature, at) =
                (self.signature(prototype), displacement(field::CLOSURE_CODE, word::CLOSURE_TAG));
            let code = self.cursor.ins().load(I64, trusted(), args[0], at);
            match exit.returns() {
                true => self.cursor.ins().return_call_indirect(signature, code, &args),
                false => self.cursor.ins().call_indirect(signature, code, &args),
            }
        };
        if !exit.returns() {
            self.add_site(call, live_slots, Some(exit.origin), None);
            let result = self.cursor.func.dfg.first_result(call);
            self.depart(exit.targets[0], &[Source::register(result)]);
        }
    }

    pub(super) fn call_primitive(
        &mut self,
        primitive: Runtime,
        args: &[Value],
        origin: OriginId,
    ) -> Value {
        let live_slots = self.save_for_call();
        let function = self.import(Target::Import(primitive.symbol), Prototype::scheme(args.len()));
        let args = if self.is_cold { self.copies(args) } else { args.to_vec() };
        let call = self.cursor.ins().call(function, &args);
        self.add_site(call, live_slots, Some(origin), None);
        // A primitive checks the limit before it returns.
        self.frame.credit = ALLOCATION_SLACK;
        self.cursor.func.dfg.first_result(call)
    }

    /// Nothing in the frame is needed again, so nothing is saved.
    pub(super) fn fail(
        &mut self,
        values: &[Value],
        complaint: Complaint,
        origin: Option<OriginId>,
    ) {
        let (function, values) =
            (self.import(FAIL, Prototype::scheme(values.len())), self.copies(values));
        let call = self.cursor.ins().call(function, &values);
        self.add_site(call, Vec::new(), origin, Some(complaint));
        self.trap();
    }

    /// A cold call takes copies, or else the registers that it needs would cost the hot path moves.
    pub(super) fn copies(&mut self, values: &[Value]) -> Vec<Value> {
        values.iter().map(|&value| self.cursor.ins().iadd_imm_s(value, 0)).collect()
    }

    pub(super) fn add_site(
        &mut self,
        call: ir::Inst,
        live_slots: Vec<u32>,
        origin: Option<OriginId>,
        complaint: Option<Complaint>,
    ) {
        self.cursor.func.set_srcloc(call, ir::SourceLoc::new(self.sites.len() as u32));
        let resident_slots = 0..if complaint.is_some() { 0 } else { self.resident_count };
        self.sites.push(Site { offset: 0, live_slots, resident_slots, origin, complaint });
    }
}
