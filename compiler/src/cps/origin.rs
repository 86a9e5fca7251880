//! Where each piece of code came from, and which procedure its errors name.
//!
//! An error in `(vector-map f 5)` should say `vector-map`, and give the line of that call, although
//! it is found by some helper deep in the library. So only users' code has positions. Library code
//! takes the position of the call that it is inlined at. If it is not inlined, the runtime finds that
//! call on the stack. The name travels by the rule in [`caper_abi::blame`].

use caper_syntax::{Span, Symbol};
use rustc_hash::FxHashMap;

use super::Function;
use crate::numbering::{Interner, define_id};

define_id!(OriginId "o");

pub type Blame = caper_abi::blame::Blame<Symbol>;
pub type Named = caper_abi::blame::Named<Symbol>;

impl OriginId {
    pub const NONE: OriginId = OriginId(0);
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Origin {
    pub span: Option<Span>,
    pub blame: Blame,
    pub named: Named,
    /// The procedure that the code was written in.
    pub within: Option<Symbol>,
    pub inlined_at: OriginId,
}

pub struct Origins(Interner<Origin>);

impl Default for Origins {
    fn default() -> Origins {
        let mut origins = Origins(Interner::default());
        origins.add(Origin::default());
        origins
    }
}

impl Origins {
    pub fn add(&mut self, origin: Origin) -> OriginId {
        OriginId(self.0.intern(origin))
    }

    pub fn get(&self, id: OriginId) -> Origin {
        self.0.values()[id]
    }

    /// For the call by which a function hands its work to another part of the same procedure.
    pub fn of_handover(&mut self, function: &Function) -> OriginId {
        let Function { name, blame, built_in, .. } = *function;
        let named = Named { operator: blame.name, first_operand: None };
        let origin = Origin { blame, named, within: name, ..Origin::default() };
        if built_in { self.add(origin) } else { OriginId::NONE }
    }

    /// The origin of code from `id` once it stands in place of the call at `call`. `frame` is the
    /// call that a backtrace would have shown beneath it. `seen` holds the earlier answers.
    pub fn inline(
        &mut self,
        id: OriginId,
        call: OriginId,
        frame: OriginId,
        seen: &mut FxHashMap<OriginId, OriginId>,
    ) -> OriginId {
        if id == OriginId::NONE {
            return id;
        }
        if let Some(&known) = seen.get(&id) {
            return known;
        }
        let (origin, site) = (self.get(id), self.get(call));
        let moved = if origin.span.is_none() {
            let blame = origin.blame.called_from(site.blame, site.named);
            let first_operand = origin.named.first_operand.or(site.named.first_operand);
            Origin { blame, named: Named { first_operand, ..origin.named }, ..site }
        } else if origin.inlined_at == OriginId::NONE {
            Origin { inlined_at: frame, ..origin }
        } else {
            Origin { inlined_at: self.inline(origin.inlined_at, call, frame, seen), ..origin }
        };
        let moved = self.add(moved);
        seen.insert(id, moved);
        moved
    }
}
