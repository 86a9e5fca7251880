//! The libraries that have been loaded: what each exports, and what it has yet to run.
//!
//! Loading a library expands it, which is the expander's job. [`Libraries`] keeps the results, says
//! where a name leads ([`search`]), and puts imports in the order that they run ([`schedule`]).
//!
//! A library's name is held as one symbol, with spaces between the parts: `scheme base`.

pub mod import_sets;
mod names;
mod schedule;
mod search;

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

pub use self::names::is_public_library;
pub(crate) use self::names::{built_in_names, library_name, library_path, near_library};
pub(crate) use self::schedule::{Deferred, Schedule, Step};
pub(crate) use self::search::on_disk;
use crate::Symbol;
use crate::bindings::{Binding, NameTable};
use crate::known::KnownVariable;
use crate::tree::GlobalId;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct LibraryId(usize);

/// A user's library and a built-in one may have the same name. They are kept apart, so that the
/// user's never stands in for one that another built-in library imports.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct LibraryKey {
    pub name: Symbol,
    pub is_built_in: bool,
}

impl LibraryKey {
    pub fn built_in(name: Symbol) -> LibraryKey {
        LibraryKey { name, is_built_in: true }
    }

    pub fn users(name: Symbol) -> LibraryKey {
        LibraryKey { name, is_built_in: false }
    }
}

/// What a library exports, or an import set takes from it.
pub(crate) type Names = Rc<[(Symbol, Binding)]>;

pub(crate) struct Library {
    pub key: LibraryKey,
    pub exports: Names,
    table: OnceCell<NameTable>,
    /// Empty once the library is scheduled to run.
    steps: Vec<Step>,
    is_previewed: bool,
}

impl Library {
    pub fn new(key: LibraryKey, exports: Names, steps: Vec<Step>) -> Library {
        Library { key, exports, table: OnceCell::new(), steps, is_previewed: false }
    }

    /// A table of some names. That of the library's whole list of exports is made only once.
    pub fn table_of(&self, names: &Names) -> NameTable {
        let make = || Rc::new(names.iter().copied().collect());
        if Rc::ptr_eq(names, &self.exports) { self.table.get_or_init(make).clone() } else { make() }
    }

    pub fn export(&self, name: Symbol) -> Option<Binding> {
        self.exports.iter().find(|export| export.0 == name).map(|export| export.1)
    }

    pub fn exported_variable(&self, name: &str) -> Option<GlobalId> {
        if let Binding::Global(id) = self.export(Symbol::new(name))? { Some(id) } else { None }
    }
}

#[derive(Default)]
pub(crate) struct Libraries {
    all: Vec<Library>,
    ids: FxHashMap<LibraryKey, LibraryId>,
    /// The libraries being expanded, outermost first.
    pub loading: Vec<LibraryKey>,
    /// Those whose errors have been reported, and are not to be reported again.
    pub failed: FxHashSet<LibraryKey>,
    /// The libraries that dialects' top levels start with, until they are scheduled.
    pub implied: Vec<LibraryId>,
    /// The names of the built-in libraries that have been scheduled.
    pub started: FxHashSet<Symbol>,
    /// Whether a name that a built-in library lacks is an error even if nothing uses it.
    pub is_strict: bool,
}

impl Libraries {
    pub fn get(&self, id: LibraryId) -> &Library {
        &self.all[id.0]
    }

    pub fn add(&mut self, library: Library) -> LibraryId {
        let id = self.next_id();
        self.ids.insert(library.key, id);
        self.all.push(library);
        id
    }

    pub fn loaded(&self, key: LibraryKey) -> Option<LibraryId> {
        self.ids.get(&key).copied()
    }

    /// The variable, if its library has been loaded.
    pub fn loaded_variable(&self, known: KnownVariable) -> Option<GlobalId> {
        let library = self.loaded(LibraryKey::built_in(Symbol::new(known.library)))?;
        self.get(library).exported_variable(known.name)
    }

    /// The id that the next library will get.
    pub fn next_id(&self) -> LibraryId {
        LibraryId(self.all.len())
    }

    /// Lets failed libraries, and users' from `first` on, be loaded again once they are mended.
    pub fn forget_since(&mut self, first: LibraryId) {
        self.ids.retain(|key, id| key.is_built_in || *id < first);
        self.failed.clear();
    }

    /// Of `libraries`, the one that a program had best import to get `name`.
    pub fn best_exporter(&self, name: Symbol, libraries: &[LibraryId]) -> Option<&'static str> {
        let libraries = libraries.iter().map(|&id| self.get(id));
        let exporters = libraries.filter(|library| library.export(name).is_some());
        let public = exporters.map(|it| it.key.name.as_str()).filter(|it| is_public_library(it));
        public.min_by_key(|&library| (names::obscurity(library), library.len(), library))
    }
}
