//! Tracks where each variable is: in a register, in a stack slot, or both.
//!
//! A variable is saved only when a call needs it saved, once, and is loaded again only when it is
//! next used. So a path with no calls touches no memory, and a function saves no registers for its
//! caller unless it runs short of them.

use caper_abi::word::WORD_BYTES;
use cranelift_codegen::cursor::Cursor;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, Type, Value};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Generator, trusted};
use crate::cps::*;

#[derive(Clone, Copy, Default)]
pub(super) struct Home {
    pub register: Option<Value>,
    pub slot: Option<u32>,
}

#[derive(Clone, Default)]
pub(super) struct Frame {
    /// It may still hold variables that have died since the last [`Generator::release`].
    pub homes: FxHashMap<Var, Home>,
    /// How many bytes may be allocated before the limit must be checked again.
    pub credit: usize,
    /// Objects made since the last chance to collect. They are young, so stores need no barrier.
    pub fresh: SmallVec<[Var; 4]>,
}

/// The slots that are in use.
#[derive(Default)]
pub(super) struct Occupancy {
    taken: Vec<bool>,
    /// No slot below this is free.
    lowest: u32,
}

impl Occupancy {
    /// Returns whether the slot was free.
    pub fn take(&mut self, slot: u32) -> bool {
        if self.taken.len() <= slot as usize {
            self.taken.resize(slot as usize + 1, false);
        }
        !std::mem::replace(&mut self.taken[slot as usize], true)
    }
}

impl Generator<'_> {
    pub(super) fn type_of(&self, var: Var) -> Type {
        if self.function.representations[var] == Representation::Float { F64 } else { I64 }
    }

    pub(super) fn define(&mut self, var: Var, value: Value) {
        self.frame.homes.insert(var, Home { register: Some(value), slot: None });
    }

    pub(super) fn word(&mut self, atom: Atom) -> Value {
        self.fetch(atom, I64)
    }

    pub(super) fn words(&mut self, atoms: &[Atom]) -> Vec<Value> {
        atoms.iter().map(|&atom| self.word(atom)).collect()
    }

    pub(super) fn float(&mut self, atom: Atom) -> Value {
        self.fetch(atom, F64)
    }

    fn fetch(&mut self, atom: Atom, of: Type) -> Value {
        let value = self.peek(atom, of);
        if let Some(home) = atom.as_var().and_then(|var| self.frame.homes.get_mut(&var)) {
            home.register = Some(value);
        }
        value
    }

    /// Gets a value on a side path, which must leave the frame as it is.
    pub(super) fn peek(&mut self, atom: Atom, of: Type) -> Value {
        match atom {
            Atom::Var(var) => self.read(self.frame.homes[&var], of),
            constant => self.constant(constant, of),
        }
    }

    pub(super) fn read(&mut self, home: Home, of: Type) -> Value {
        home.register.unwrap_or_else(|| {
            let slot = home.slot.expect("a variable is somewhere");
            self.cursor.ins().stack_load(I64, of, self.slots, offset_of(slot))
        })
    }

    pub(super) fn write(&mut self, slot: u32, value: Value) {
        self.cursor.ins().stack_store(I64, value, self.slots, offset_of(slot));
    }

    pub(super) fn load_resident(&mut self, index: u32) -> Value {
        self.cursor.ins().stack_load(I64, I64, self.residents, offset_of(index))
    }

    pub(super) fn store_resident(&mut self, index: u32, atom: Atom) {
        let value = self.word(atom);
        self.cursor.ins().stack_store(I64, value, self.residents, offset_of(index));
    }

    /// The collector looks at every resident, even one that has not been made yet.
    pub(super) fn clear_residents(&mut self) {
        if self.resident_count == 0 {
            return;
        }
        let (round, onward) = (self.new_block(), self.new_block());
        let start = self.cursor.ins().stack_addr(I64, self.residents, 0);
        let end =
            self.cursor.ins().iadd_imm_s(start, i64::from(self.resident_count) * WORD_BYTES as i64);
        self.jump(round, &[end]);
        self.cursor.goto_bottom(round);
        let above = self.cursor.func.dfg.append_block_param(round, I64);
        let (slot, zero) =
            (self.cursor.ins().iadd_imm_s(above, -(WORD_BYTES as i64)), self.integer(0));
        self.cursor.ins().store(trusted(), zero, slot, 0);
        let goes_on = self.cursor.ins().icmp(IntCC::NotEqual, slot, start);
        self.cursor.ins().brif(goes_on, round, &[slot.into()], onward, &[]);
        self.cursor.goto_bottom(onward);
    }

    /// A variable gets the same slot on every path if it can, so that the paths agree where they join.
    pub(super) fn choose_slot(&mut self, var: Var, occupancy: &mut Occupancy) -> u32 {
        if !occupancy.take(self.usual_slots[var]) {
            while !occupancy.take(occupancy.lowest) {
                occupancy.lowest += 1;
            }
            self.usual_slots[var] = occupancy.lowest;
        }
        self.slot_count = self.slot_count.max(self.usual_slots[var] + 1);
        self.usual_slots[var]
    }

    pub(super) fn find_last_uses(&mut self, label: Label) {
        let cont = &self.function.conts[label];
        self.frame
            .homes
            .keys()
            .copied()
            .chain(cont.bound())
            .for_each(|var| self.last_uses[var] = 0);
        let operands = cont.statements.iter().map(|it| &it.args).chain([&cont.exit.args]);
        for (position, args) in (1..).zip(operands) {
            args.iter()
                .filter_map(|arg| arg.as_var())
                .for_each(|var| self.last_uses[var] = position);
        }
        for next in cont.exit.successors() {
            self.flow.live(next).iter().for_each(|&var| self.last_uses[var] = u32::MAX);
        }
        self.position = 0;
    }

    /// Forgets the variables that nothing uses from `position` on.
    pub(super) fn release(&mut self, position: u32) {
        self.frame.homes.retain(|&var, _| self.last_uses[var] >= position);
        // Walking a table takes as long as it is wide, however little is left in it.
        self.frame.homes.shrink_to(4 * self.frame.homes.len() + 32);
    }

    /// Gives a slot to each variable that `needs_one`. Returns the slots that the collector must see.
    pub(super) fn save(&mut self, needs_one: impl Fn(Representation) -> bool) -> Vec<u32> {
        let mut occupancy = Occupancy::default();
        self.frame
            .homes
            .values()
            .filter_map(|home| home.slot)
            .for_each(|it| _ = occupancy.take(it));
        let mut homes: Vec<(Var, Home)> =
            self.frame.homes.iter().map(|(&var, &home)| (var, home)).collect();
        homes.sort_unstable_by_key(|&(var, _)| var);
        let mut roots = Vec::new();
        for (var, mut home) in homes {
            let representation = self.function.representations[var];
            if let (Some(value), None, true) = (home.register, home.slot, needs_one(representation))
            {
                let slot = self.choose_slot(var, &mut occupancy);
                self.write(slot, value);
                home.slot = Some(slot);
                self.frame.homes.insert(var, home);
            }
            roots.extend(home.slot.filter(|_| representation == Representation::Value));
        }
        roots.sort_unstable();
        roots.dedup();
        roots
    }

    /// Prepares for a call that may collect and preserves no register, once its arguments are fetched.
    pub(super) fn save_for_call(&mut self) -> Vec<u32> {
        self.release(self.position + 1);
        let roots = self.save(|_| true);
        self.frame.homes.values_mut().for_each(|home| home.register = None);
        self.frame.fresh.clear();
        self.frame.credit = 0;
        roots
    }
}

fn offset_of(slot: u32) -> i32 {
    (slot * WORD_BYTES as u32) as i32
}
