//! What identifiers are bound to, hygienically.
//!
//! A macro use gives the identifiers of its template a fresh mark, so they bind only each other
//! (Clinger and Rees, "Macros That Work"). One that nothing binds loses the mark again, and is
//! looked up where the macro was defined.
//!
//! A local macro is used only while its scope is open, so the open scopes are a stack, and "where
//! it was defined" is a top level and a height in that stack. One table holds the innermost
//! binding of each identifier, which makes a lookup cost the same at any depth.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::core_form::CoreForm;
use super::{Expander, GlobalInfo};
use crate::syntax::{Identifier, Mark, Syntax};
use crate::tree::{BuiltInName, Global, GlobalId, Local, LocalId, PrimitiveId};
use crate::{Dialect, Span, Symbol};

/// A top level: that of a library, a program or an interactive session.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EnvironmentId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct MacroId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Binding {
    Local(LocalId),
    Global(GlobalId),
    Primitive(PrimitiveId),
    Macro(MacroId),
    Core(CoreForm),
}

impl Binding {
    pub fn is_syntax(self) -> bool {
        matches!(self, Binding::Macro(_) | Binding::Core(_))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Entry {
    pub binding: Binding,
    pub is_imported: bool,
}

pub(super) type NameTable = Rc<FxHashMap<Symbol, Binding>>;

#[derive(Default)]
pub(super) struct Environment {
    pub table: FxHashMap<Identifier, Entry>,
    /// What a built-in library imports, oldest first. Every start of `caper` loads most of them, so
    /// they share these tables, and do not copy them into their own.
    pub import_tables: Vec<NameTable>,
    /// The name of the built-in library that this is the top level of.
    pub built_in_library: Option<Symbol>,
    pub user_library: Option<Symbol>,
    /// Absent in a library.
    pub dialect: Option<Dialect>,
    /// How many globals of each name a built-in library has made.
    name_counts: FxHashMap<Symbol, u32>,
    /// Whether `import`, `define-library` and `load` may stand among the forms.
    pub is_program: bool,
    pub is_classic: bool,
    pub fold_case: bool,
    /// An import or a file failed, so errors in what is left would only mislead.
    pub is_incomplete: bool,
    /// The core forms that an import has given other names.
    pub renamed_keywords: Vec<CoreForm>,
    /// This top level's own stand-ins for imported variables.
    pub copies: FxHashMap<(Identifier, Binding), GlobalId>,
    /// Imported names that are defined further down, with what they will be bound to.
    pub upcoming: FxHashMap<Identifier, Binding>,
    /// Likewise for the definitions in the rest of a file that is being interpreted.
    pub promised: FxHashMap<Identifier, Binding>,
}

/// Where a macro was defined.
#[derive(Clone, Copy)]
pub(super) struct Home {
    pub environment: EnvironmentId,
    /// How many scopes were open.
    pub height: u32,
}

#[derive(Clone, Copy)]
pub(super) struct MarkInfo {
    pub home: Home,
    /// The mark that the identifier had in the template.
    pub parent: Mark,
    /// The use, written in place, that led to this one, and its keyword.
    pub site: Span,
    pub keyword: Symbol,
}

/// The result of looking up an identifier.
#[derive(Clone, Copy)]
pub(super) struct Resolution {
    pub entry: Option<Entry>,
    /// Whether the entry is a scope's, and not a top level's.
    pub is_scoped: bool,
    /// The top level where the search ended, and what the identifier is called there.
    pub environment: EnvironmentId,
    pub identifier: Identifier,
}

#[derive(Default)]
pub(super) struct Scopes {
    pub height: u32,
    bindings: Vec<LocalBinding>,
    innermost: FxHashMap<Identifier, usize>,
}

struct LocalBinding {
    identifier: Identifier,
    binding: Binding,
    height: u32,
    shadows: Option<usize>,
}

impl Scopes {
    /// Opens a scope, which lasts until the enclosing [`Expander::in_scope`] ends.
    pub fn open(&mut self) {
        self.height += 1;
    }

    pub fn bind(&mut self, identifier: Identifier, binding: Binding) {
        let shadows = self.innermost.insert(identifier, self.bindings.len());
        self.bindings.push(LocalBinding { identifier, binding, height: self.height, shadows });
    }

    /// What the innermost scope itself binds `identifier` to.
    pub fn bound_here(&self, identifier: Identifier) -> Option<Binding> {
        let local = &self.bindings[*self.innermost.get(&identifier)?];
        (local.height == self.height).then_some(local.binding)
    }

    /// The names in scope, innermost first.
    pub fn names(&self) -> impl Iterator<Item = Identifier> {
        self.bindings.iter().rev().map(|local| local.identifier)
    }

    fn find(&self, identifier: Identifier, height: u32) -> Option<Binding> {
        if height == 0 {
            return None;
        }
        let mut local = &self.bindings[*self.innermost.get(&identifier)?];
        while local.height > height {
            local = &self.bindings[local.shadows?];
        }
        Some(local.binding)
    }

    fn close_above(&mut self, height: u32) {
        while let Some(local) = self.bindings.pop_if(|local| local.height > height) {
            match local.shadows {
                Some(outer) => self.innermost.insert(local.identifier, outer),
                None => self.innermost.remove(&local.identifier),
            };
        }
        self.height = height;
    }
}

impl Expander<'_> {
    pub(super) fn environment(&self, id: EnvironmentId) -> &Environment {
        &self.environments[id.0 as usize]
    }

    pub(super) fn environment_mut(&mut self, id: EnvironmentId) -> &mut Environment {
        &mut self.environments[id.0 as usize]
    }

    /// The top level that is being expanded.
    pub(super) fn top(&mut self) -> &mut Environment {
        self.environment_mut(self.current)
    }

    pub(super) fn new_environment(&mut self) -> EnvironmentId {
        self.environments.push(Environment::default());
        EnvironmentId(self.environments.len() as u32 - 1)
    }

    /// Runs `expand` at another top level, from which no open scope can be seen.
    pub(super) fn at_top_of<T>(
        &mut self,
        environment: EnvironmentId,
        expand: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let current = std::mem::replace(&mut self.current, environment);
        let scopes = std::mem::take(&mut self.scopes);
        let in_procedure = std::mem::take(&mut self.in_procedure);
        let result = expand(self);
        (self.current, self.scopes, self.in_procedure) = (current, scopes, in_procedure);
        result
    }

    #[inline]
    pub(super) fn in_scope<T>(&mut self, expand: impl FnOnce(&mut Self) -> T) -> T {
        let height = self.scopes.height;
        self.scopes.open();
        let result = expand(self);
        self.scopes.close_above(height);
        result
    }

    pub(super) fn here(&self) -> Home {
        Home { environment: self.current, height: self.scopes.height }
    }

    pub(super) fn at_top_level(&self) -> bool {
        self.scopes.height == 0
    }

    pub(super) fn new_mark(&mut self, info: MarkInfo) -> Mark {
        self.marks.push(info);
        Mark(self.marks.len() as u32)
    }

    pub(super) fn mark_info(&self, mark: Mark) -> Option<&MarkInfo> {
        self.marks.get((mark.0 as usize).checked_sub(1)?)
    }

    pub(super) fn new_local(&mut self, name: Symbol) -> LocalId {
        self.locals.push(Local { name, assigned: false, is_written: false });
        LocalId(self.locals.len() as u32 - 1)
    }

    /// Makes the variable that `identifier` is about to be bound to.
    pub(super) fn new_local_for(&mut self, identifier: Identifier) -> LocalId {
        let id = self.new_local(identifier.symbol);
        self.locals[id.0 as usize].is_written = identifier.mark == Mark::NONE;
        id
    }

    /// Makes a global that is not yet defined.
    pub(super) fn new_global(&mut self, name: Symbol) -> GlobalId {
        let public = Global { name, built_in: false, is_public: false, built_in_name: None };
        self.globals.push(GlobalInfo {
            public,
            is_defined: false,
            is_given_value: false,
            is_shared: true,
            copy_of: None,
            deferred: Vec::new(),
            staged: Vec::new(),
            is_live: false,
            has_started: false,
            compiled: None,
        });
        GlobalId(self.globals.len() as u32 - 1)
    }

    /// Records that the current top level defines `id`.
    pub(super) fn mark_defined(&mut self, id: GlobalId) {
        if std::mem::replace(&mut self.info(id).is_defined, true) {
            return;
        }
        let Some(library) = self.top().built_in_library else { return };
        let name = self.global(id).name;
        let count = self.top().name_counts.entry(name).or_insert(0);
        let built_in_name = Some(BuiltInName { library, name, occurrence: *count });
        *count += 1;
        let info = self.info(id);
        info.public = Global { name, built_in: true, is_public: false, built_in_name };
        info.is_shared = false;
    }

    pub(super) fn resolve_from(&self, mut home: Home, mut identifier: Identifier) -> Resolution {
        loop {
            let local = self.scopes.find(identifier, home.height);
            let entry = local
                .map(|binding| Entry { binding, is_imported: false })
                .or_else(|| self.top_level_entry(home.environment, identifier));
            match (entry, self.mark_info(identifier.mark)) {
                (None, Some(info)) => {
                    identifier.mark = info.parent;
                    home = Home { height: home.height.min(info.home.height), ..info.home };
                }
                _ => {
                    let (is_scoped, environment) = (local.is_some(), home.environment);
                    return Resolution { entry, is_scoped, environment, identifier };
                }
            }
        }
    }

    fn top_level_entry(&self, id: EnvironmentId, identifier: Identifier) -> Option<Entry> {
        let environment = self.environment(id);
        if self.in_procedure
            && let Some(&binding) = environment.promised.get(&identifier)
        {
            return Some(Entry { binding, is_imported: false });
        }
        let Some(&entry) = environment.table.get(&identifier) else {
            let mut tables =
                environment.import_tables.iter().rev().filter(|_| identifier.mark == Mark::NONE);
            let binding = *tables.find_map(|table| table.get(&identifier.symbol))?;
            return Some(Entry { binding, is_imported: true });
        };
        // A procedure means the program's own definition, even one that comes further down.
        if self.in_procedure
            && entry.is_imported
            && let Some(&binding) = environment.upcoming.get(&identifier)
        {
            return Some(Entry { binding, is_imported: false });
        }
        Some(entry)
    }

    pub(super) fn resolve(&self, identifier: Identifier) -> Resolution {
        self.resolve_from(self.here(), identifier)
    }

    /// What an identifier is bound to. A global that has only been mentioned does not count.
    pub(super) fn binding_from(&self, home: Home, identifier: Identifier) -> Option<Binding> {
        let binding = self.resolve_from(home, identifier).entry?.binding;
        match binding {
            Binding::Global(id) if !self.globals[id.0 as usize].is_defined => None,
            _ => Some(binding),
        }
    }

    pub(super) fn binding_of(&self, form: &Syntax) -> Option<Binding> {
        self.binding_from(self.here(), form.identifier()?)
    }

    /// Whether `form` is the auxiliary keyword `core`. Forgetting to import one is forgiven, but a
    /// top level that has renamed it has not forgotten it.
    pub(super) fn is_keyword(&self, form: &Syntax, core: CoreForm) -> bool {
        form.identifier().is_some_and(|name| match self.binding_from(self.here(), name) {
            Some(binding) => binding == Binding::Core(core),
            None => {
                let top = || self.environment(self.resolve(name).environment);
                name.symbol.as_str() == core.name() && !top().renamed_keywords.contains(&core)
            }
        })
    }

    /// Whether `used`, here, means what `literal` means at a macro's home.
    pub(super) fn matches_literal(
        &self,
        used: Identifier,
        literal: Identifier,
        home: Home,
    ) -> bool {
        match (self.binding_from(self.here(), used), self.binding_from(home, literal)) {
            (Some(one), Some(other)) if one == other => true,
            _ if used.symbol != literal.symbol => false,
            // A name is the same word at every top level, unless a scope rebinds it: a literal
            // such as `in` must not stop matching because some library exports a procedure `in`.
            (one, other) => {
                (one.is_none() || other.is_none())
                    && !self.resolve(used).is_scoped
                    && !self.resolve_from(home, literal).is_scoped
            }
        }
    }
}
