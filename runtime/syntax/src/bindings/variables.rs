//! Every local, global and primitive that there has been so far. The core tree knows each by its
//! position here.

use std::ops::{Index, IndexMut};

use super::Binding;
use crate::Symbol;
use crate::known::KnownPrimitive;
use crate::syntax::{Identifier, Mark};
use crate::tree::{BuiltInName, Global, GlobalId, Local, LocalId, PrimitiveId};

pub(crate) struct Variables {
    locals: Vec<Local>,
    globals: Vec<GlobalInfo>,
    primitives: Vec<Symbol>,
    /// Indexed by [`KnownPrimitive`]. A test's expander may lack some.
    known_primitives: Vec<Option<PrimitiveId>>,
}

/// What is known of a top-level variable.
pub(crate) struct GlobalInfo {
    /// The part that goes into the finished program.
    pub global: Global,
    /// If not, it has only been mentioned.
    pub is_defined: bool,
    /// Whether a definition of it has been expanded, and not just scanned.
    pub is_given_value: bool,
    /// Whether users' code has imported it and then mentioned it.
    pub is_mentioned_by_user: bool,
    pub mutability: Mutability,
    /// The import that this variable is a [copy](super::copies) of.
    pub copy_of: Option<Binding>,
}

/// Who can change a global once it has been defined. Each allows more than the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Mutability {
    /// Nobody. A built-in library's `define` makes such a variable.
    Constant,
    /// The built-in libraries, which say so with `define-mutable`. Their definitions are expanded
    /// only when they are reached, so this cannot be learned from the `set!` itself.
    Private,
    /// Any importer, by `set!`. This holds for users' variables, and after `define-shared`.
    Shared,
    /// Any importer, by `set!` or by `define`.
    Redefinable,
}

impl GlobalInfo {
    pub(super) fn make_built_in(&mut self, name: BuiltInName) {
        (self.global.built_in, self.global.built_in_name) = (true, Some(name));
        self.mutability = Mutability::Constant;
    }
}

impl Variables {
    pub(super) fn new(primitives: &[&str]) -> Variables {
        let find = |known: &KnownPrimitive| {
            primitives
                .iter()
                .position(|&name| name == known.name())
                .map(|id| PrimitiveId(id as u32))
        };
        Variables {
            locals: Vec::new(),
            globals: Vec::new(),
            primitives: primitives.iter().copied().map(Symbol::new).collect(),
            known_primitives: KnownPrimitive::ALL.iter().map(find).collect(),
        }
    }

    pub fn locals(&self) -> &[Local] {
        &self.locals
    }

    /// Makes the variable that `identifier` is about to be bound to.
    pub fn new_local(&mut self, Identifier { symbol, mark }: Identifier) -> LocalId {
        self.locals.push(Local { name: symbol, assigned: false, is_written: mark == Mark::NONE });
        LocalId(self.locals.len() as u32 - 1)
    }

    /// Makes a local that no identifier names. The name is only for showing.
    pub fn new_temporary(&mut self, name: &str) -> LocalId {
        self.locals.push(Local { name: Symbol::new(name), assigned: false, is_written: false });
        LocalId(self.locals.len() as u32 - 1)
    }

    pub(super) fn keep_locals(&mut self, count: usize) {
        self.locals.truncate(count);
    }

    /// Makes a global that is not yet defined.
    pub fn new_global(&mut self, name: Symbol) -> GlobalId {
        self.globals.push(GlobalInfo {
            global: Global { name, built_in: false, is_public: false, built_in_name: None },
            is_defined: false,
            is_given_value: false,
            is_mentioned_by_user: false,
            mutability: Mutability::Shared,
            copy_of: None,
        });
        GlobalId(self.globals.len() as u32 - 1)
    }

    pub fn global(&self, id: GlobalId) -> &Global {
        &self[id].global
    }

    pub fn global_ids(&self) -> impl Iterator<Item = GlobalId> + use<> {
        (0..self.globals.len() as u32).map(GlobalId)
    }

    pub fn primitives(&self) -> impl Iterator<Item = (PrimitiveId, Symbol)> {
        (0..).map(PrimitiveId).zip(self.primitives.iter().copied())
    }

    pub fn primitive_name(&self, id: PrimitiveId) -> Symbol {
        self.primitives[id.0 as usize]
    }

    pub fn known_primitive(&self, known: KnownPrimitive) -> Option<PrimitiveId> {
        self.known_primitives[known as usize]
    }

    pub fn into_locals_and_primitives(self) -> (Vec<Local>, Vec<Symbol>) {
        (self.locals, self.primitives)
    }
}

impl Index<GlobalId> for Variables {
    type Output = GlobalInfo;

    fn index(&self, id: GlobalId) -> &GlobalInfo {
        &self.globals[id.0 as usize]
    }
}

impl IndexMut<GlobalId> for Variables {
    fn index_mut(&mut self, id: GlobalId) -> &mut GlobalInfo {
        &mut self.globals[id.0 as usize]
    }
}

impl Index<LocalId> for Variables {
    type Output = Local;

    fn index(&self, id: LocalId) -> &Local {
        &self.locals[id.0 as usize]
    }
}

impl IndexMut<LocalId> for Variables {
    fn index_mut(&mut self, id: LocalId) -> &mut Local {
        &mut self.locals[id.0 as usize]
    }
}
