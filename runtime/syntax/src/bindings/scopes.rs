//! Scopes: the regions inside a top level where a `lambda`, a `let` or a body binds names.
//!
//! Each scope has an identity of its own, and knows the scope around it. It is *open* while the
//! forms inside it are being expanded, so the open scopes are a chain from the outermost inwards.
//! One table holds the innermost binding of each identifier in that chain, which makes a lookup cost
//! the same at any depth.
//!
//! An identifier may be looked up from a scope that is not open, as when a local macro writes part
//! of a procedural macro's transformer. That scope's variables do not exist there, so the search
//! starts at the nearest open scope around it. It never strays into an unrelated scope that happens
//! to be as deep.

use rustc_hash::FxHashMap;

use super::Binding;
use crate::syntax::Identifier;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct ScopeId(u32);

impl ScopeId {
    /// Stands for no scope at all, at any top level.
    const TOP_LEVEL: ScopeId = ScopeId(0);
}

#[derive(Clone, Copy)]
struct Scope {
    parent: ScopeId,
    /// 1 for a scope that lies directly in a top level.
    depth: u32,
}

pub(crate) struct Scopes {
    /// Indexed by [`ScopeId`].
    all: Vec<Scope>,
    open: OpenScopes,
}

#[derive(Default)]
pub(super) struct OpenScopes {
    /// Outermost first.
    chain: Vec<ScopeId>,
    /// What they bind, oldest first.
    bindings: Vec<ScopedBinding>,
    /// For each identifier, its last position in `bindings`.
    innermost: FxHashMap<Identifier, usize>,
}

struct ScopedBinding {
    identifier: Identifier,
    binding: Binding,
    depth: u32,
    /// The position of the binding of the same identifier that this one hides.
    shadows: Option<usize>,
}

impl Default for Scopes {
    fn default() -> Scopes {
        let top_level = Scope { parent: ScopeId::TOP_LEVEL, depth: 0 };
        Scopes { all: vec![top_level], open: OpenScopes::default() }
    }
}

impl Scopes {
    /// How many scopes are open.
    pub fn depth(&self) -> u32 {
        self.open.chain.len() as u32
    }

    pub(super) fn innermost(&self) -> ScopeId {
        self.open.chain.last().copied().unwrap_or(ScopeId::TOP_LEVEL)
    }

    /// Opens a new scope inside the innermost.
    pub fn open(&mut self) {
        let scope = Scope { parent: self.innermost(), depth: self.depth() + 1 };
        self.open.chain.push(ScopeId(self.all.len() as u32));
        self.all.push(scope);
    }

    /// Closes scopes until only `depth` are open.
    pub fn close_to(&mut self, depth: u32) {
        let OpenScopes { chain, bindings, innermost } = &mut self.open;
        while let Some(closed) = bindings.pop_if(|it| it.depth > depth) {
            match closed.shadows {
                Some(outer) => innermost.insert(closed.identifier, outer),
                None => innermost.remove(&closed.identifier),
            };
        }
        chain.truncate(depth as usize);
    }

    /// Binds an identifier in the innermost scope.
    pub fn bind(&mut self, identifier: Identifier, binding: Binding) {
        let depth = self.depth();
        let shadows = self.open.innermost.insert(identifier, self.open.bindings.len());
        self.open.bindings.push(ScopedBinding { identifier, binding, depth, shadows });
    }

    /// What the innermost scope itself binds `identifier` to.
    pub fn bound_here(&self, identifier: Identifier) -> Option<Binding> {
        let found = &self.open.bindings[*self.open.innermost.get(&identifier)?];
        (found.depth == self.depth()).then_some(found.binding)
    }

    /// The names that the open scopes bind, innermost first.
    pub fn names(&self) -> impl Iterator<Item = Identifier> {
        self.open.bindings.iter().rev().map(|it| it.identifier)
    }

    /// What `identifier` is bound to by the scope `from` or one around it.
    pub(super) fn find(&self, identifier: Identifier, from: ScopeId) -> Option<Binding> {
        if from == ScopeId::TOP_LEVEL {
            return None;
        }
        let mut found = &self.open.bindings[*self.open.innermost.get(&identifier)?];
        let depth = self.open_depth(from);
        while found.depth > depth {
            found = &self.open.bindings[found.shadows?];
        }
        Some(found.binding)
    }

    /// The depth of the nearest open scope that is `id` or is around it.
    fn open_depth(&self, mut id: ScopeId) -> u32 {
        loop {
            let Scope { parent, depth } = self.all[id.0 as usize];
            if depth == 0 || self.open.chain.get(depth as usize - 1) == Some(&id) {
                return depth;
            }
            id = parent;
        }
    }

    pub(super) fn swap_open(&mut self, open: OpenScopes) -> OpenScopes {
        std::mem::replace(&mut self.open, open)
    }

    /// How many scopes there have been.
    pub(super) fn count(&self) -> usize {
        self.all.len()
    }

    /// Forgets all but the first `count`.
    pub(super) fn keep(&mut self, count: usize) {
        self.all.truncate(count);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Symbol;
    use crate::tree::LocalId;

    #[test]
    fn a_closed_scope_is_not_mistaken_for_another_as_deep() {
        let x = Identifier::from(Symbol::new("x"));
        let [outer, first, second] = [0, 1, 2].map(|id| Binding::Local(LocalId(id)));
        let mut scopes = Scopes::default();
        let open_with = |scopes: &mut Scopes, binding| {
            scopes.open();
            scopes.bind(x, binding);
            scopes.innermost()
        };
        open_with(&mut scopes, outer);
        let closed = open_with(&mut scopes, first);
        assert_eq!(scopes.find(x, closed), Some(first));
        scopes.close_to(1);
        let sibling = open_with(&mut scopes, second);
        assert_eq!(scopes.find(x, sibling), Some(second));
        assert_eq!(scopes.find(x, closed), Some(outer));
    }
}
