//! Generates machine code for one lowered function, through Cranelift.
//!
//! ```text
//! check[is,pair] v0                      lea eax, [rdi - 1]; test eax, 7; jne fail
//! v1 = load[car] v0         becomes      mov rax, [rdi - 1]
//! jump v1 -> return                      ret
//! ```
//!
//! Cranelift selects instructions and allocates registers. But the collector moves objects, and must
//! find every pointer that is live across a call, so Cranelift never sees such a value: [`frame`] keeps
//! them in stack slots. Each call is a [`Site`], which lists the slots that hold values during it.

mod c_call;
mod call;
mod conditions;
mod flow;
mod frame;
mod heap;
mod join;
mod number;
mod verify;

use std::ops::Range;

use caper_abi::machine::{ALLOCATION_SLACK, symbol};
use caper_abi::object::field;
use caper_abi::word::{self, WORD_BYTES};
use cranelift_codegen::binemit::Reloc;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::cursor::{Cursor, FuncCursor};
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{self, Block, InstBuilder, MemFlagsData, Value};
use cranelift_codegen::isa::{CallConv, TargetIsa};
use cranelift_codegen::{Context, FinalizedRelocTarget};

use self::flow::Flow;
use self::frame::Frame;
use self::join::{Joins, Source};
use self::verify::{Collections, verify};
use crate::cps::*;
use crate::literals::Literals;
use crate::numbering::Interner;

/// What every function's code generator reads.
pub struct Unit<'a> {
    pub isa: &'a dyn TargetIsa,
    pub functions: &'a [Function],
    pub literals: &'a Literals,
    pub rest_arguments: Runtime,
    pub listing: Option<Listing>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Listing {
    Clif,
    Assembly,
}

#[derive(Default)]
pub struct Code {
    pub bytes: Vec<u8>,
    pub references: Vec<Reference>,
    /// In order of offset.
    pub sites: Vec<Site>,
    pub listing: String,
}

pub struct Reference {
    pub offset: u32,
    pub kind: Reloc,
    pub target: Target,
    pub addend: i64,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Target {
    Function(FunctionId),
    /// A function of the runtime or the C library.
    Import(&'static str),
    /// The same, called so that it finds its float arguments even if it is variadic.
    Variadic(&'static str),
    Registers,
    Globals,
    Literals,
}

/// A call that the runtime may find on the stack.
#[derive(Clone)]
pub struct Site {
    /// Of the return address.
    pub offset: u32,
    pub live_slots: Vec<u32>,
    /// The slots of the residents, which hold values too.
    pub resident_slots: Range<u32>,
    /// Absent where the function itself is to blame.
    pub origin: Option<OriginId>,
    pub complaint: Option<Complaint>,
}

pub fn generate(function: &Function, unit: &Unit) -> Result<Code, String> {
    let widest = function.statements().map(|statement| statement.args.len()).max().unwrap_or(0);
    if (field::CLOSURE_CAPTURES + widest) * WORD_BYTES > ALLOCATION_SLACK {
        return Err(format!("a procedure captures {widest} variables, which is too many"));
    }
    let mut context = Context::new();
    let generator = Generator::new(function, unit, &mut context.func);
    let areas = [generator.slots, generator.residents];
    let (targets, mut sites, collections) = generator.generate();
    if unit.isa.flags().enable_verifier() {
        verify(&context.func, &collections)?;
    }
    let mut code = Code::default();
    if unit.listing == Some(Listing::Clif) {
        code.listing = context.func.display().to_string();
    }
    context.set_disasm(unit.listing == Some(Listing::Assembly));
    if let Err(error) = context.compile(unit.isa, &mut ControlPlane::default()) {
        return Err(format!("{:?}", error.inner));
    }
    let compiled = context.take_compiled_code().expect("it has just been compiled");
    code.listing.extend(compiled.vcode.as_deref());
    code.bytes = compiled.buffer.data().to_vec();

    for reloc in compiled.buffer.relocs() {
        let FinalizedRelocTarget::ExternalName(ir::ExternalName::User(name)) = reloc.target else {
            return Err(format!("an unexpected reference to {:?}", reloc.target));
        };
        let target = targets.values()[context.func.params.user_named_funcs()[name].index as usize];
        code.references.push(Reference {
            offset: reloc.offset,
            kind: reloc.kind,
            target,
            addend: reloc.addend,
        });
    }
    // The runtime counts slots from the stack pointer, where a C function's stack arguments go.
    let layout = compiled.buffer.frame_layout().ok_or("Cranelift gave no frame layout")?;
    let [first_slot, first_resident] =
        areas.map(|it| layout.stackslots[it].offset / WORD_BYTES as u32);
    for site in &mut sites {
        site.live_slots.iter_mut().for_each(|slot| *slot += first_slot);
        site.resident_slots = first_resident..first_resident + site.resident_slots.end;
    }

    // Each call carries the number of its site as its source location.
    let locations = compiled.buffer.get_srclocs_sorted();
    for offset in compiled.buffer.call_sites().map(|call| call.ret_addr) {
        let location = locations.get(locations.partition_point(|it| it.end < offset));
        let location = location.filter(|it| it.start < offset && !it.loc.is_default());
        code.sites
            .extend(location.map(|it| Site { offset, ..sites[it.loc.bits() as usize].clone() }));
    }
    Ok(code)
}

struct Generator<'a> {
    function: &'a Function,
    unit: &'a Unit<'a>,
    cursor: FuncCursor<'a>,
    targets: Interner<Target>,
    imports: call::Imports,
    sites: Vec<Site>,
    collections: Collections,
    /// One area holds all of the slots.
    slots: ir::StackSlot,
    slot_count: u32,
    /// Another holds the residents.
    residents: ir::StackSlot,
    resident_count: u32,
    frame: Frame,
    /// For each variable, the slot that it was last given.
    usual_slots: Vec<u32>,
    /// For each variable, its last use in the current continuation, counted as `position` is.
    last_uses: Vec<u32>,
    /// The continuation being generated.
    label: Label,
    /// The statement being generated, from 1. The exit follows the last.
    position: u32,
    is_cold: bool,
    flow: Flow,
    joins: Joins,
}

fn trusted() -> MemFlagsData {
    MemFlagsData::trusted()
}

/// The displacement of a field from a tagged pointer.
fn displacement(field: usize, tag: word::Word) -> i32 {
    (field * WORD_BYTES) as i32 - tag as i32
}

impl<'a> Generator<'a> {
    fn new(function: &'a Function, unit: &'a Unit<'a>, clif: &'a mut ir::Function) -> Self {
        clif.signature = ir::Signature::new(CallConv::Tail);
        let resident_count = function.resident_count();
        let [slots, residents] = [0, resident_count].map(|words| {
            let (kind, bytes) = (ir::StackSlotKind::ExplicitSlot, words * WORD_BYTES as u32);
            clif.create_sized_stack_slot(ir::StackSlotData::new(kind, bytes, 3))
        });
        Generator {
            function,
            unit,
            cursor: FuncCursor::new(clif),
            targets: Interner::default(),
            imports: call::Imports::default(),
            sites: Vec::new(),
            collections: Collections::default(),
            slots,
            slot_count: 0,
            residents,
            resident_count,
            frame: Frame::default(),
            usual_slots: vec![0; function.representations.len()],
            last_uses: vec![0; function.representations.len()],
            label: Label::ENTRY,
            position: 0,
            is_cold: false,
            flow: Flow::new(function),
            joins: Joins::new(function),
        }
    }

    fn generate(mut self) -> (Interner<Target>, Vec<Site>, Collections) {
        let incoming = self.prologue();
        self.clear_residents();
        for label in self.flow.order() {
            self.label = label;
            if label != Label::ENTRY {
                self.arrive(label);
            }
            self.find_last_uses(label);
            let Cont { statements, exit, .. } = &self.function.conts[label];
            for statement in statements {
                self.position += 1;
                self.statement(statement);
            }
            self.position += 1;
            self.exit(exit, &incoming);
        }
        self.cursor.func.sized_stack_slots[self.slots].size = self.slot_count * WORD_BYTES as u32;
        (self.targets, self.sites, self.collections)
    }

    fn statement(&mut self, statement: &Statement) {
        let Statement { var, op, ref args, origin } = *statement;
        let result = match op {
            Op::Make(shape) => self.make(shape, args, origin),
            Op::Closure(id) => self.closure(id, args),
            Op::Load(Place::Resident(_, index)) => self.load_resident(index),
            Op::Store(Place::Resident(_, index))
            | Op::StoreImmediate(Place::Resident(_, index)) => {
                return self.store_resident(index, args[0]);
            }
            Op::Load(place) => self.load(place, args),
            Op::Store(place) => return self.store(place, args, true),
            Op::StoreImmediate(place) => return self.store(place, args, false),
            Op::Length(sequence) => self.length(sequence, args[0]),
            Op::Check(test, complaint) => return self.check(test, args, complaint, origin),
            Op::Fixnum(op) => self.fixnum(op, args),
            Op::Flonum(op) => self.flonum(op, args),
            Op::Convert(conversion) => self.convert(conversion, args[0]),
            Op::Runtime(primitive) => {
                let args = self.words(args);
                self.call_primitive(primitive, &args, origin)
            }
            Op::CallC(function) => self.call_c(function, args, origin),
            Op::Cold | Op::KeepAlive => return,
            Op::Lambda(_) => unreachable!("closure conversion has removed lambdas"),
        };
        if let Some(var) = var {
            self.define(var, result);
            self.frame.fresh.extend(matches!(op, Op::Make(_) | Op::Closure(_)).then_some(var));
        }
    }

    fn exit(&mut self, exit: &Exit, incoming: &[Value]) {
        match exit.kind {
            ExitKind::Unreachable => self.trap(),
            ExitKind::Jump if exit.returns() => {
                let result = self.word(exit.args[0]);
                self.cursor.ins().return_(&[result]);
            }
            ExitKind::Jump => {
                let args: Vec<Source> = exit.args.iter().map(|&arg| self.source(arg)).collect();
                self.depart(exit.targets[0], &args);
            }
            ExitKind::Branch(test) => {
                let arms = [self.new_block(), self.new_block()];
                self.test(test, &exit.args, arms);
                self.depart_each(&arms, &exit.targets);
            }
            ExitKind::Switch(ref cases) => {
                let arms: Vec<Block> = exit.targets.iter().map(|_| self.new_block()).collect();
                self.switch(exit.args[0], cases, &arms);
                self.depart_each(&arms, &exit.targets);
            }
            ExitKind::Try(attempt) => {
                let failure = self.new_block();
                let result = self.attempt(attempt, &exit.args, failure);
                self.depart(exit.targets[0], &[Source::register(result)]);
                self.depart_each(&[failure], &exit.targets[1..]);
            }
            ExitKind::Call(callee) => self.call(callee, exit),
            ExitKind::Dispatch(ref arities) => self.dispatch(arities, &exit.targets, incoming),
            ExitKind::Arithmetic(_) => unreachable!("lowering has removed generic arithmetic"),
        }
    }

    fn depart_each(&mut self, blocks: &[Block], targets: &[Label]) {
        for (&block, &target) in blocks.iter().zip(targets) {
            self.cursor.goto_bottom(block);
            self.depart(target, &[]);
        }
    }

    fn trap(&mut self) {
        self.cursor.ins().trap(ir::TrapCode::unwrap_user(1));
    }

    fn new_block(&mut self) -> Block {
        let block = self.cursor.func.dfg.make_block();
        self.cursor.func.layout.append_block(block);
        if self.is_cold {
            self.cursor.func.layout.set_cold(block);
        }
        block
    }

    fn new_cold_block(&mut self) -> Block {
        let block = self.new_block();
        self.cursor.func.layout.set_cold(block);
        block
    }

    fn jump(&mut self, block: Block, args: &[Value]) {
        let args: Vec<ir::BlockArg> = args.iter().map(|&arg| arg.into()).collect();
        self.cursor.ins().jump(block, &args);
    }

    fn branch(&mut self, condition: Value, [yes, no]: [Block; 2]) {
        self.cursor.ins().brif(condition, yes, &[], no, &[]);
    }

    /// Goes to `elsewhere` if the condition is not zero, and otherwise carries on.
    fn leave_if(&mut self, condition: Value, elsewhere: Block) {
        let onward = self.new_block();
        self.branch(condition, [elsewhere, onward]);
        self.cursor.goto_bottom(onward);
    }

    fn integer(&mut self, integer: i64) -> Value {
        self.cursor.ins().iconst(I64, integer)
    }

    fn name(&mut self, target: Target) -> ir::ExternalName {
        let name = ir::UserExternalName::new(0, self.targets.intern(target));
        ir::ExternalName::user(self.cursor.func.declare_imported_user_function(name))
    }

    fn address(&mut self, target: Target, offset: usize) -> Value {
        let (name, offset) = (self.name(target), (offset as i64).into());
        let symbol = ir::GlobalValueData::Symbol { name, offset, colocated: true, tls: false };
        let symbol = self.cursor.func.create_global_value(symbol);
        self.cursor.ins().symbol_value(I64, symbol)
    }

    /// Reads one of the runtime's [`Registers`](caper_abi::machine::Registers).
    fn register(&mut self, offset: usize) -> Value {
        let address = self.address(Target::Registers, offset);
        self.cursor.ins().load(I64, trusted(), address, 0)
    }

    /// Constants are made afresh at each use, so that none is kept across a call.
    fn constant(&mut self, atom: Atom, of: ir::Type) -> Value {
        match (atom, atom.immediate()) {
            (Atom::Flonum(bits), _) if of == F64 => {
                self.cursor.ins().f64const(f64::from_bits(bits))
            }
            (_, Some(word)) => self.integer(word as i64),
            _ => self.address(Target::Literals, self.unit.literals.tagged_offset(atom)),
        }
    }
}

const COLLECT: Target = Target::Import(symbol::COLLECT);
const REMEMBER: Target = Target::Import(symbol::REMEMBER);
const FAIL: Target = Target::Import(symbol::FAIL);
