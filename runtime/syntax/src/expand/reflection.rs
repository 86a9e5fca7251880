//! What a compiled program needs in order to look at itself. None of it is made unless it is reached.
//!
//! `(%compiled-program)` gives `eval` a vector: the program's [`Bundle`], then procedures that each
//! return a part of the table of variables that the bundle describes. `pp` needs the text of the
//! program's procedures.

use rustc_hash::{FxHashMap, FxHashSet};

use super::environment::{Binding, EnvironmentId};
use super::{Expander, GlobalInfo};
use crate::bundle::VariableKey;
use crate::syntax::Mark;
use crate::tree::{BuiltInName, Clause, Expr, ExprKind, GlobalId, Lambda, PrimitiveId};
use crate::{Access, Bundle, CompiledVariable, Constant, Span, Symbol};

/// Keeps each call, and so each stack frame, small.
const PART_LENGTH: usize = 32;

/// Marks calls for the compiler, and has no value of its own.
pub const OPEN_CODED: &str = "%open-coded";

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

impl From<BuiltInName> for VariableKey<'static> {
    fn from(BuiltInName { library, name, occurrence }: BuiltInName) -> Self {
        VariableKey {
            is_built_in: true,
            library: library.as_str(),
            name: name.as_str(),
            occurrence,
        }
    }
}

impl<'a> VariableKey<'a> {
    pub fn of_primitive(name: &'a str) -> Self {
        VariableKey { is_built_in: true, library: "caper primitives", name, occurrence: 0 }
    }
}

/// What the forms of a program do to its globals.
#[derive(Default)]
pub(super) struct Survey {
    assigned: FxHashSet<GlobalId>,
    procedures: FxHashSet<GlobalId>,
}

impl Survey {
    pub fn add(&mut self, expr: &mut Expr) {
        match &expr.kind {
            ExprKind::SetGlobal(id, _) => _ = self.assigned.insert(*id),
            ExprKind::Define(id, value) if matches!(value.kind, ExprKind::Lambda(_)) => {
                self.procedures.insert(*id);
            }
            _ => {}
        }
        expr.for_each_child_mut(|child| self.add(child));
    }
}

fn procedure(clauses: Vec<Clause>) -> ExprKind {
    ExprKind::Lambda(Lambda { name: None, clauses })
}

fn thunk(body: Expr) -> Clause {
    Clause { required: Vec::new(), rest: None, body }
}

impl Expander<'_> {
    /// The variables at the users' top levels, in an order that depends only on the source.
    pub(super) fn user_variables(
        &self,
        program: EnvironmentId,
    ) -> Vec<(VariableKey<'static>, GlobalId)> {
        let mut variables = Vec::new();
        for (id, top) in (0..).map(EnvironmentId).zip(&self.environments) {
            let library = match top.user_library {
                Some(name) => name.as_str(),
                None if id == program && top.is_classic => "",
                None => continue,
            };
            let mut own: Vec<_> = (top.table.iter().filter(|(_, entry)| !entry.is_imported))
                .filter_map(|(identifier, entry)| match entry.binding {
                    Binding::Global(id) => Some((id, *identifier)),
                    _ => None,
                })
                .collect();
            own.sort_unstable_by_key(|&(id, _)| id);
            let mut counts = FxHashMap::default();
            for (id, identifier) in own {
                let count = counts.entry(identifier.symbol).or_insert(0);
                let is_written = identifier.mark == Mark::NONE;
                *count += u32::from(!is_written);
                let (name, occurrence) =
                    (identifier.symbol.as_str(), if is_written { 0 } else { *count });
                variables.push((VariableKey { is_built_in: false, library, name, occurrence }, id));
            }
        }
        variables
    }

    /// Whether a built-in variable may be assigned, by compiled code or by interpreted.
    fn may_change(&self, id: GlobalId, survey: &Survey, is_whole_library: bool) -> bool {
        let GlobalInfo { public, is_shared, .. } = &self.globals[id.0 as usize];
        let source = || {
            let library = public.built_in_name?.library.as_str().replace(' ', "/");
            self.files.built_in.get(format!("{library}.sld").as_str())
        };
        // The code that assigns it may not have been expanded.
        let is_named_in_set =
            || source().is_some_and(|text| text.contains(&format!("(set! {}", public.name)));
        *is_shared
            || survey.assigned.contains(&id)
            || !is_whole_library && !survey.procedures.contains(&id) && is_named_in_set()
    }

    /// The definition of the procedure that `(%compiled-program)` calls.
    pub(super) fn describe_program(
        &mut self,
        (global, span): (GlobalId, Span),
        program: Option<EnvironmentId>,
        reached: &[GlobalId],
        survey: &Survey,
    ) -> Option<Expr> {
        let at = |kind| Expr { kind, span };
        let mut table = Vec::new();
        for (id, name) in (0..).map(PrimitiveId).zip(self.primitive_names.clone()) {
            let value = match VARIADIC.iter().find(|it| it.0 == name.as_str()) {
                Some((_, name)) => {
                    ExprKind::Global(self.built_in_export("scheme base", name).ok()?.1)
                }
                None if name.as_str() == OPEN_CODED => continue,
                None => ExprKind::Primitive(id),
            };
            table.push((VariableKey::of_primitive(name.as_str()), Access::Value, at(value)));
        }
        let built_in = reached.iter().filter_map(|&id| {
            let may_change = self.may_change(id, survey, program.is_none());
            let access = if may_change { Access::GetterAndSetter } else { Access::Value };
            Some((self.global(id).built_in_name?.into(), access, id))
        });
        let users = program.into_iter().flat_map(|program| self.user_variables(program)).map(
            |(key, id)| {
                let may_change = key.library.is_empty() || survey.assigned.contains(&id);
                (key, if may_change { Access::GetterAndSetter } else { Access::Getter }, id)
            },
        );
        for (key, access, id) in built_in.chain(users).collect::<Vec<_>>() {
            table.push((key, access, self.table_entry(id, access, span)));
        }

        let variables = table
            .iter()
            .enumerate()
            .map(|(index, &(key, access, _))| (key, CompiledVariable { index, access }));
        let bytes = self.bundle(program, variables.collect()).encode();
        let vector = *self.primitives.get(&Symbol::new("%vector"))?;
        let vector_of =
            |parts| at(ExprKind::Call(Box::new(at(ExprKind::Primitive(vector))), parts));
        let mut parts = vec![at(ExprKind::Constant(Constant::Bytevector(bytes.into())))];
        for part in table.chunks(PART_LENGTH) {
            let entries = part.iter().map(|(.., entry)| entry.clone()).collect();
            parts.push(at(procedure(vec![thunk(vector_of(entries))])));
        }
        Some(at(ExprKind::Define(global, Box::new(at(procedure(vec![thunk(vector_of(parts))]))))))
    }

    fn table_entry(&mut self, id: GlobalId, access: Access, span: Span) -> Expr {
        let at = |kind| Expr { kind, span };
        let value = at(ExprKind::Global(id));
        match access {
            Access::Value => value,
            Access::Getter => at(procedure(vec![thunk(value)])),
            Access::GetterAndSetter => {
                let local = self.new_local(Symbol::new("value"));
                let store =
                    if self.global(id).built_in { ExprKind::SetGlobal } else { ExprKind::Define };
                let body = at(store(id, Box::new(at(ExprKind::Local(local)))));
                at(procedure(vec![
                    thunk(value),
                    Clause { required: vec![local], rest: None, body },
                ]))
            }
        }
    }

    fn bundle<'b>(
        &'b self,
        program: Option<EnvironmentId>,
        variables: FxHashMap<VariableKey<'b>, CompiledVariable>,
    ) -> Bundle<'b> {
        let mut built_in_files: Vec<_> =
            self.files.built_in.iter().map(|(&path, &text)| (path, text)).collect();
        built_in_files.sort_unstable();
        let bundle = Bundle {
            built_in_files,
            primitives: self.primitive_names.iter().map(|name| name.as_str()).collect(),
            started_libraries: self.libraries.started.iter().map(|name| name.as_str()).collect(),
            variables,
            ..Bundle::default()
        };
        let Some(program) = program else { return bundle };
        let top = self.environment(program);
        Bundle {
            user_files: self.files.sources.user_files().collect(),
            search_path: self.files.search_path.entries(),
            dialect: top.dialect,
            fold_case: top.fold_case,
            ..bundle
        }
    }

    /// Follows each top-level definition of a procedure with a note of its text.
    pub(super) fn note_sources(&self, forms: Vec<Expr>) -> Vec<Expr> {
        let Some(&note) = self.primitives.get(&Symbol::new("%note-source!")) else { return forms };
        let with_note = |form: Expr| {
            let note = match &form.kind {
                ExprKind::Define(id, value) if matches!(value.kind, ExprKind::Lambda(_)) => {
                    let at = |kind| Expr { kind, span: form.span };
                    let text = Constant::String(self.files.sources.text(value.span).into());
                    let operands = vec![at(ExprKind::Global(*id)), at(ExprKind::Constant(text))];
                    Some(at(ExprKind::Call(Box::new(at(ExprKind::Primitive(note))), operands)))
                }
                _ => None,
            };
            [Some(form), note]
        };
        forms.into_iter().flat_map(with_note).flatten().collect()
    }
}
