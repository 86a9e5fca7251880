//! Lets the names that classic programs have gained since the first release yield to `eval`.
//!
//! A program that was written before `picture?` was built in may load a file that defines it. Its
//! compiled code must then call that one. So if a program can evaluate, each such *newcomer* that it
//! mentions becomes a variable of its own, as if it began:
//!
//! ```scheme
//! (define picture? <the library's picture?>)
//! ```

use crate::Span;
use crate::Symbol;
use crate::bindings::{Binding, Bindings, Entry, EnvironmentId};
use crate::libraries::{Libraries, LibraryKey};
use crate::syntax::Identifier;
use crate::tree::{Expr, GlobalId};

/// The libraries whose exports are newcomers.
const LIBRARIES: [&str; 1] = ["caper picture additions"];

/// The [copies](crate::bindings) of those that a program mentions and does not define.
pub(super) struct Newcomers {
    program: EnvironmentId,
    copies: Vec<(Identifier, GlobalId)>,
}

impl Newcomers {
    pub fn of(program: EnvironmentId, bindings: &Bindings, libraries: &Libraries) -> Option<Self> {
        let top = Some(bindings.environment(program)).filter(|top| top.is_classic())?;
        let loaded =
            LIBRARIES.map(|name| libraries.loaded(LibraryKey::built_in(Symbol::new(name))));
        let exports = loaded.into_iter().flatten().flat_map(|id| libraries.get(id).exports.iter());
        let mentioned = exports
            .filter_map(|&(name, import)| Some((name.into(), top.copy_of(name.into(), import)?)));
        let is_imported = |name: &Identifier| top.table.get(name).is_some_and(|it| it.is_imported);
        let copies: Vec<_> = mentioned.filter(|(name, _)| is_imported(name)).collect();
        (!copies.is_empty()).then_some(Newcomers { program, copies })
    }

    /// Makes them the program's own, and returns their definitions.
    pub fn adopt(self, bindings: &mut Bindings, span: Span) -> Vec<Expr> {
        for &(name, id) in &self.copies {
            let own = Entry::own(Binding::Global(id));
            bindings.environment_mut(self.program).table.insert(name, own);
        }
        self.copies.iter().filter_map(|&(_, id)| bindings.variables.first_value(id, span)).collect()
    }
}
