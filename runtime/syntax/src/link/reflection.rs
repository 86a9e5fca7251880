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

use crate::bindings::{EnvironmentId, Mutability, Variables};
use crate::bundle::VariableKey;
use crate::expand::Expander;
use crate::known::KnownPrimitive;
use crate::tree::build::{call, constant, define, global, local, procedure, thunk};
use crate::tree::{Clause, Expr, ExprKind, GlobalId};
use crate::{Access, Bundle, CompiledVariable, Constant, Span};

/// Keeps each call, and so each stack frame, small.
const PART_LENGTH: usize = 32;

/// The primitives that take any number of operands only when they are called directly, and the
/// procedures of `(scheme base)` that stand for them in interpreted code.
const VARIADIC: [(&str, &str); 12] = [
    ("%list", "list"),
    ("%vector", "vector"),
    ("%values", "values"),
    ("%add", "+"),
    ("%subtract", "-"),
    ("%multiply", "*"),
    ("%divide", "/"),
    ("%=", "="),
    ("%<", "<"),
    ("%>", ">"),
    ("%<=", "<="),
    ("%>=", ">="),
];

struct Row {
    key: VariableKey<'static>,
    access: Access,
    entry: Expr,
}

/// The definition of `describer`, the procedure that `(%compiled-program)` calls. The `reached`
/// globals have been compiled, and `user` is all of the users' forms.
pub(super) fn describe(
    expander: &mut Expander,
    (describer, span): (GlobalId, Span),
    program: Option<EnvironmentId>,
    reached: &[GlobalId],
    user: &[Expr],
) -> Option<Expr> {
    let mut table = primitive_rows(expander, span)?;
    for (key, access, id) in compiled_variables(expander, program, reached, user) {
        table.push(Row {
            key,
            access,
            entry: entry(&mut expander.bindings.variables, id, access, span),
        });
    }

    let places = (0..)
        .zip(&table)
        .map(|(index, it)| (it.key, CompiledVariable { index, access: it.access }));
    let bytes = bundle(expander, program, places.collect()).encode();
    let vector = expander.bindings.variables.known_primitive(KnownPrimitive::Vector)?;
    let vector_of = |parts| call(Expr { kind: ExprKind::Primitive(vector), span }, parts, span);
    let mut parts = vec![constant(Constant::Bytevector(bytes.into()), span)];
    for part in table.chunks(PART_LENGTH) {
        parts.push(thunk(vector_of(part.iter().map(|row| row.entry.clone()).collect()), span));
    }
    Some(define(describer, thunk(vector_of(parts), span), span))
}

fn primitive_rows(expander: &mut Expander, span: Span) -> Option<Vec<Row>> {
    let variables = &expander.bindings.variables;
    let no_value = variables.known_primitive(KnownPrimitive::OpenCoded);
    let primitives: Vec<_> = variables.primitives().filter(|it| Some(it.0) != no_value).collect();
    let rows = primitives.into_iter().map(|(id, name)| {
        let entry = match VARIADIC.iter().find(|it| it.0 == name.as_str()) {
            Some((_, name)) => global(expander.built_in_export("scheme base", name).ok()?.1, span),
            None => Expr { kind: ExprKind::Primitive(id), span },
        };
        Some(Row { key: VariableKey::of_primitive(name.as_str()), access: Access::Value, entry })
    });
    rows.collect()
}

fn compiled_variables(
    Expander { bindings, .. }: &Expander,
    program: Option<EnvironmentId>,
    reached: &[GlobalId],
    user: &[Expr],
) -> Vec<(VariableKey<'static>, Access, GlobalId)> {
    let built_in = reached.iter().filter_map(|&id| {
        let is_constant = bindings.variables[id].mutability == Mutability::Constant;
        let access = if is_constant { Access::Value } else { Access::GetterAndSetter };
        Some((bindings.variables.global(id).built_in_name?.into(), access, id))
    });
    let mut assigned = FxHashSet::default();
    user.iter().for_each(|form| find_assigned(form, &mut assigned));
    let users = program.into_iter().flat_map(|program| bindings.user_variables(program));
    let users = users.map(|(key, id)| {
        let may_change = key.library.is_empty() || assigned.contains(&id);
        (key, if may_change { Access::GetterAndSetter } else { Access::Getter }, id)
    });
    built_in.chain(users).collect()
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

fn bundle<'b>(
    Expander { bindings, files, libraries, .. }: &'b Expander,
    program: Option<EnvironmentId>,
    variables: FxHashMap<VariableKey<'b>, CompiledVariable>,
) -> Bundle<'b> {
    let mut built_in_files: Vec<_> = files.built_in.iter().map(|(&path, &it)| (path, it)).collect();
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
