//! An *environment* is a top level: the names that one library, program or session defines and
//! imports.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Binding;
use crate::core_form::CoreForm;
use crate::syntax::{Identifier, Mark};
use crate::tree::{BuiltInName, GlobalId};
use crate::{Dialect, Symbol};

/// A top level: that of a library, a program or an interactive session.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EnvironmentId(pub u32);

/// Whose top level it is.
#[derive(Clone, Copy)]
pub(crate) enum Owner {
    BuiltInLibrary(Symbol),
    UserLibrary(Symbol),
    /// Or a session. Only here may `import`, `define-library` and `load` stand among the forms.
    Program(Dialect),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Entry {
    pub binding: Binding,
    pub is_imported: bool,
}

impl Entry {
    pub fn own(binding: Binding) -> Entry {
        Entry { binding, is_imported: false }
    }

    pub fn imported(binding: Binding) -> Entry {
        Entry { binding, is_imported: true }
    }
}

pub(crate) type NameTable = Rc<FxHashMap<Symbol, Binding>>;

pub(crate) struct Environment {
    pub owner: Owner,
    pub table: FxHashMap<Identifier, Entry>,
    /// What a built-in library imports, oldest first. Every start of `caper` loads most of them, so
    /// they share these tables, and do not copy them into their own.
    pub import_tables: Vec<NameTable>,
    pub fold_case: bool,
    /// An import or a file failed, so errors in what is left would only mislead.
    pub is_incomplete: bool,
    /// The core forms that an import has given other names.
    pub renamed_keywords: Vec<CoreForm>,
    /// Imported macros' names that are defined further down, with what they will be bound to.
    pub upcoming: FxHashMap<Identifier, Binding>,
    /// Likewise for the definitions in the rest of a file that is being interpreted.
    pub promised: FxHashMap<Identifier, Binding>,
    /// The [copy](super::copies) of each imported variable, by its name here and the import.
    pub(super) copies: FxHashMap<(Identifier, Binding), GlobalId>,
    /// How many globals of each name a built-in library has made.
    name_counts: FxHashMap<Symbol, u32>,
}

impl Environment {
    pub(super) fn new(owner: Owner) -> Environment {
        Environment {
            owner,
            table: FxHashMap::default(),
            import_tables: Vec::new(),
            fold_case: false,
            is_incomplete: false,
            renamed_keywords: Vec::new(),
            upcoming: FxHashMap::default(),
            promised: FxHashMap::default(),
            copies: FxHashMap::default(),
            name_counts: FxHashMap::default(),
        }
    }

    /// Absent in a library.
    pub fn dialect(&self) -> Option<Dialect> {
        if let Owner::Program(dialect) = self.owner { Some(dialect) } else { None }
    }

    pub fn is_classic(&self) -> bool {
        self.dialect().is_some_and(Dialect::is_classic)
    }

    pub fn is_built_in(&self) -> bool {
        matches!(self.owner, Owner::BuiltInLibrary(_))
    }

    /// A procedure runs later than the form that makes it. So inside one, a name means the
    /// program's own definition even if that comes further down.
    pub(super) fn find(&self, identifier: Identifier, in_procedure: bool) -> Option<Entry> {
        if in_procedure && let Some(&binding) = self.promised.get(&identifier) {
            return Some(Entry::own(binding));
        }
        let Some(&entry) = self.table.get(&identifier) else {
            let mut tables =
                self.import_tables.iter().rev().filter(|_| identifier.mark == Mark::NONE);
            return Some(Entry::imported(*tables.find_map(|it| it.get(&identifier.symbol))?));
        };
        if in_procedure
            && entry.is_imported
            && let Some(&binding) = self.upcoming.get(&identifier)
        {
            return Some(Entry::own(binding));
        }
        Some(entry)
    }

    /// In a built-in library, what identifies the next variable called `name` that it defines.
    pub(super) fn next_built_in_name(&mut self, name: Symbol) -> Option<BuiltInName> {
        let Owner::BuiltInLibrary(library) = self.owner else { return None };
        let count = self.name_counts.entry(name).or_insert(0);
        *count += 1;
        Some(BuiltInName { library, name, occurrence: *count - 1 })
    }
}
