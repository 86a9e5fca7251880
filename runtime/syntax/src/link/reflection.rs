//! Gives a compiled program that uses `eval` the means to reach its own variables.
//!
//! The evaluator calls `(%compiled-program)`, which is defined here to return a vector: the program's
//! [`Bundle`], and then procedures that each return a part of the *table*. The table has an entry
//! for each primitive and each compiled variable, and the bundle says which is where:
//!
//! ```scheme
//! (vector <bundle>
//!         (lambda () (vector car                  ; it never changes
//!                            (lambda () limit)    ; a user's library defines it
//!                            (case-lambda (() count) ((value) (set! count value)))
//!                            ...))
//!         ...)
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use crate::bindings::{Bindings, EnvironmentId, Mutability, Variables};
use crate::bundle::VariableKey;
use crate::files::Files;
use crate::known::{BASE, KnownPrimitive, KnownVariable, STAND_INS};
use crate::libraries::Libraries;
use crate::tree::build::{call, constant, define, global, local, procedure, thunk};
use crate::tree::{Clause, Expr, ExprKind, GlobalId};
use crate::{Access, Bundle, CompiledVariable, Constant, Span};

/// Keeps each call, and so each stack frame, small.
const PART_LENGTH: usize = 32;

pub(super) struct Reflection<'r> {
    pub bindings: &'r mut Bindings,
    pub libraries: &'r Libraries,
    pub files: &'r Files<'r>,
    /// The program's top level. The interpreter has none.
    pub program: Option<EnvironmentId>,
    /// The globals that are compiled.
    pub reached: &'r [GlobalId],
}

struct Row {
    key: VariableKey<'static>,
    access: Access,
    entry: Expr,
}

impl Reflection<'_> {
    /// The definition of `describer`, the procedure that `(%compiled-program)` calls. `user` is all
    /// of the users' forms.
    pub fn define(self, (describer, span): (GlobalId, Span), user: &[Expr]) -> Option<Expr> {
        let mut table = self.primitive_rows(span)?;
        for (key, access, id) in self.compiled_variables(user) {
            let entry = entry(&mut self.bindings.variables, id, access, span);
            table.push(Row { key, access, entry });
        }

        let place =
            |(index, row): (usize, &Row)| (row.key, CompiledVariable { index, access: row.access });
        let bytes = self.bundle(table.iter().enumerate().map(place).collect()).encode();
        let vector = self.bindings.variables.known_primitive(KnownPrimitive::Vector)?;
        let vector_of = |parts| call(Expr { kind: ExprKind::Primitive(vector), span }, parts, span);
        let mut parts = vec![constant(Constant::Bytevector(bytes.into()), span)];
        for part in table.chunks(PART_LENGTH) {
            parts.push(thunk(vector_of(part.iter().map(|row| row.entry.clone()).collect()), span));
        }
        Some(define(describer, thunk(vector_of(parts), span), span))
    }

    fn primitive_rows(&self, span: Span) -> Option<Vec<Row>> {
        let variables = &self.bindings.variables;
        let no_value = variables.known_primitive(KnownPrimitive::OpenCoded);
        let rows = variables.primitives().filter(|it| Some(it.0) != no_value).map(|(id, name)| {
            let entry = match STAND_INS.iter().find(|it| it.0 == name.as_str()) {
                Some((_, name)) => {
                    global(self.libraries.loaded_variable(KnownVariable::new(BASE, name))?, span)
                }
                None => Expr { kind: ExprKind::Primitive(id), span },
            };
            Some(Row {
                key: VariableKey::of_primitive(name.as_str()),
                access: Access::Value,
                entry,
            })
        });
        rows.collect()
    }

    fn compiled_variables(&self, user: &[Expr]) -> Vec<(VariableKey<'static>, Access, GlobalId)> {
        let bindings = &*self.bindings;
        let built_in = self.reached.iter().filter_map(|&id| {
            let is_constant = bindings.variables[id].mutability == Mutability::Constant;
            let access = if is_constant { Access::Value } else { Access::GetterAndSetter };
            Some((bindings.variables.global(id).built_in_name?.into(), access, id))
        });
        let mut assigned = FxHashSet::default();
        user.iter().for_each(|form| find_assigned(form, &mut assigned));
        let users = self.program.into_iter().flat_map(|program| bindings.user_variables(program));
        let users = users.map(|(key, id)| {
            let may_change = key.library.is_empty() || assigned.contains(&id);
            (key, if may_change { Access::GetterAndSetter } else { Access::Getter }, id)
        });
        built_in.chain(users).collect()
    }

    fn bundle<'b>(&'b self, variables: FxHashMap<VariableKey<'b>, CompiledVariable>) -> Bundle<'b> {
        let Reflection { bindings, libraries, files, program, .. } = self;
        let mut built_in_files: Vec<_> =
            files.built_in.iter().map(|(&path, &it)| (path, it)).collect();
        built_in_files.sort_unstable();
        let bundle = Bundle {
            built_in_files,
            primitives: bindings.variables.primitives().map(|(_, name)| name.as_str()).collect(),
            started_libraries: libraries.started.iter().map(|name| name.as_str()).collect(),
            variables,
            ..Bundle::default()
        };
        let Some(top) = program.map(|id| bindings.environment(id)) else { return bundle };
        Bundle {
            user_files: files.sources.user_files().collect(),
            search_path: files.search_path.entries(),
            dialect: top.dialect(),
            fold_case: top.fold_case,
            ..bundle
        }
    }
}

fn find_assigned(expr: &Expr, assigned: &mut FxHashSet<GlobalId>) {
    if let ExprKind::SetGlobal(id, _) = expr.kind {
        assigned.insert(id);
    }
    expr.for_each_child(|child| find_assigned(child, assigned));
}

fn entry(variables: &mut Variables, id: GlobalId, access: Access, span: Span) -> Expr {
    match access {
        Access::Value => global(id, span),
        Access::Getter => thunk(global(id, span), span),
        Access::GetterAndSetter => {
            let value = variables.new_temporary("value");
            let store =
                if variables.global(id).built_in { ExprKind::SetGlobal } else { ExprKind::Define };
            let body = Expr { kind: store(id, Box::new(local(value, span))), span };
            let getter = Clause { required: Vec::new(), rest: None, body: global(id, span) };
            procedure(None, vec![getter, Clause { required: vec![value], rest: None, body }], span)
        }
    }
}
