//! What each identifier means at the point that is being expanded.
//!
//! [`Bindings`] looks in the open [`scopes`], from the innermost, and then at the top level, which
//! is an [`environment`]. What it finds is a keyword, a primitive or one of the [`variables`].
//!
//! Macros are hygienic by renaming (Clinger and Rees, "Macros That Work"). Each use of a macro gives
//! the identifiers of its template a fresh *mark*, shown here as a digit:
//!
//! ```scheme
//! (swap! held x)                                          ; becomes
//! (let1 ((held1 held)) (set!1 held x) (set!1 x held1))
//! ```
//!
//! `held1` is a different identifier from the user's `held`, so neither captures the other. Nothing
//! binds `let1`, so it loses its mark again, and is looked up at the macro's *home*: the place where
//! the macro was defined.

mod copies;
mod environment;
mod keys;
mod scopes;
mod variables;

pub use environment::EnvironmentId;
pub(crate) use environment::{Entry, Environment, NameTable, Owner};
pub(crate) use variables::{Mutability, Variables};

use self::scopes::{OpenScopes, ScopeId, Scopes};
use crate::Dialect;
use crate::core_form::CoreForm;
use crate::syntax::{Identifier, Mark, Syntax};
use crate::tree::{GlobalId, LocalId, PrimitiveId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Binding {
    Local(LocalId),
    Global(GlobalId),
    Primitive(PrimitiveId),
    Macro(MacroId),
    Core(CoreForm),
    /// A form that an extension of the expander adds.
    Added(AddedFormId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct MacroId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct AddedFormId(pub u32);

impl Binding {
    pub fn is_syntax(self) -> bool {
        matches!(self, Binding::Macro(_) | Binding::Core(_) | Binding::Added(_))
    }
}

/// A place from which identifiers can be looked up, such as where a macro was defined.
#[derive(Clone, Copy)]
pub(crate) struct Home {
    pub environment: EnvironmentId,
    scope: ScopeId,
}

#[derive(Clone, Copy)]
struct MarkInfo {
    home: Home,
    /// The mark that the identifier had in the template.
    parent: Mark,
}

/// The result of looking up an identifier.
#[derive(Clone, Copy)]
pub(crate) struct Resolution {
    pub entry: Option<Entry>,
    /// Whether the entry is a scope's, and not a top level's.
    pub is_scoped: bool,
    /// The top level where the search ended, and what the identifier is called there.
    pub environment: EnvironmentId,
    pub identifier: Identifier,
}

pub(crate) struct Bindings {
    pub variables: Variables,
    pub scopes: Scopes,
    /// Whether the form being expanded is inside a `lambda`, and so may run later.
    pub in_procedure: bool,
    environments: Vec<Environment>,
    /// The top level that is being expanded.
    current: EnvironmentId,
    marks: Vec<MarkInfo>,
}

/// Where expansion had got to when it left for another top level.
pub(crate) struct Bookmark {
    current: EnvironmentId,
    open: OpenScopes,
    in_procedure: bool,
}

/// How many locals, scopes and marks there were at some time.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Extent {
    locals: usize,
    scopes: usize,
    marks: usize,
}

impl Bindings {
    /// It starts at an empty top level.
    pub fn new(primitives: &[&str]) -> Bindings {
        Bindings {
            variables: Variables::new(primitives),
            scopes: Scopes::default(),
            in_procedure: false,
            environments: vec![Environment::new(Owner::Program(Dialect::R7rs))],
            current: EnvironmentId(0),
            marks: Vec::new(),
        }
    }

    pub fn new_environment(&mut self, owner: Owner) -> EnvironmentId {
        self.environments.push(Environment::new(owner));
        EnvironmentId(self.environments.len() as u32 - 1)
    }

    pub fn environment(&self, id: EnvironmentId) -> &Environment {
        &self.environments[id.0 as usize]
    }

    pub fn environment_mut(&mut self, id: EnvironmentId) -> &mut Environment {
        &mut self.environments[id.0 as usize]
    }

    /// These three give the top level that is being expanded.
    pub fn current(&self) -> EnvironmentId {
        self.current
    }

    pub fn top(&self) -> &Environment {
        self.environment(self.current)
    }

    pub fn top_mut(&mut self) -> &mut Environment {
        self.environment_mut(self.current)
    }

    /// Goes to a top level, from which none of the scopes that are now open can be seen.
    pub fn go_to(&mut self, environment: EnvironmentId) -> Bookmark {
        Bookmark {
            current: std::mem::replace(&mut self.current, environment),
            open: self.scopes.swap_open(OpenScopes::default()),
            in_procedure: std::mem::take(&mut self.in_procedure),
        }
    }

    pub fn go_back(&mut self, Bookmark { current, open, in_procedure }: Bookmark) {
        (self.current, self.in_procedure) = (current, in_procedure);
        self.scopes.swap_open(open);
    }

    pub fn here(&self) -> Home {
        Home { environment: self.current, scope: self.scopes.innermost() }
    }

    pub fn at_top_level(&self) -> bool {
        self.scopes.depth() == 0
    }

    /// For one use of the macro at `home`, the mark of the identifiers that had `parent` in its
    /// template.
    pub fn new_mark(&mut self, home: Home, parent: Mark) -> Mark {
        self.marks.push(MarkInfo { home, parent });
        Mark(self.marks.len() as u32)
    }

    fn mark_info(&self, mark: Mark) -> Option<&MarkInfo> {
        self.marks.get((mark.0 as usize).checked_sub(1)?)
    }

    pub fn extent(&self) -> Extent {
        let locals = self.variables.locals().len();
        Extent { locals, scopes: self.scopes.count(), marks: self.marks.len() }
    }

    /// Forgets the locals, scopes and marks made since. Nothing may still refer to them.
    pub fn shrink_to(&mut self, Extent { locals, scopes, marks }: Extent) {
        self.variables.keep_locals(locals);
        self.scopes.keep(scopes);
        self.marks.truncate(marks);
    }

    /// Records that the current top level defines `id`.
    pub fn mark_defined(&mut self, id: GlobalId) {
        if std::mem::replace(&mut self.variables[id].is_defined, true) {
            return;
        }
        let name = self.variables.global(id).name;
        if let Some(name) = self.top_mut().next_built_in_name(name) {
            self.variables[id].make_built_in(name);
        }
    }

    pub fn resolve(&self, identifier: Identifier) -> Resolution {
        self.resolve_from(self.here(), identifier)
    }

    fn resolve_from(&self, mut home: Home, mut identifier: Identifier) -> Resolution {
        loop {
            let local = self.scopes.find(identifier, home.scope);
            let entry = (local.map(Entry::own))
                .or_else(|| self.environment(home.environment).find(identifier, self.in_procedure));
            match (entry, self.mark_info(identifier.mark)) {
                (None, Some(info)) => (identifier.mark, home) = (info.parent, info.home),
                _ => {
                    let (is_scoped, environment) = (local.is_some(), home.environment);
                    return Resolution { entry, is_scoped, environment, identifier };
                }
            }
        }
    }

    /// Whether a binding is more than a global that has been mentioned and never defined.
    pub fn is_defined(&self, binding: Binding) -> bool {
        !matches!(binding, Binding::Global(id) if !self.variables[id].is_defined)
    }

    fn binding_from(&self, home: Home, identifier: Identifier) -> Option<Binding> {
        Some(self.resolve_from(home, identifier).entry?.binding).filter(|&it| self.is_defined(it))
    }

    /// What an identifier is bound to here. A global that has only been mentioned does not count.
    pub fn binding(&self, identifier: Identifier) -> Option<Binding> {
        self.binding_from(self.here(), identifier)
    }

    /// What `form` is bound to, if it is an identifier.
    pub fn binding_of(&self, form: &Syntax) -> Option<Binding> {
        self.binding(form.identifier()?)
    }

    /// What the first element of `form` is bound to, if it is a list.
    pub fn head_of(&self, form: &Syntax) -> Option<Binding> {
        self.binding_of(form.split()?.0)
    }

    /// Whether `form` is the auxiliary keyword `core`, such as `else`. Forgetting to import one is
    /// forgiven, but a top level that has renamed it has not forgotten it.
    pub fn is_keyword(&self, form: &Syntax, core: CoreForm) -> bool {
        form.identifier().is_some_and(|name| match self.binding(name) {
            Some(binding) => binding == Binding::Core(core),
            None => {
                let top = || self.environment(self.resolve(name).environment);
                name.symbol.as_str() == core.name() && !top().renamed_keywords.contains(&core)
            }
        })
    }

    /// Whether `used`, here, means what `literal` means at a macro's home.
    pub fn matches_literal(&self, used: Identifier, literal: Identifier, home: Home) -> bool {
        match (self.binding(used), self.binding_from(home, literal)) {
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
