//! Converts `letrec` and `letrec*`, which is what the definitions of a body are.
//!
//! ```scheme
//! (letrec* ((f (lambda () (g n))) (n (h)) (g (lambda (x) (f)))) (f))     ; becomes
//! (let ((n (h))) <make f and g together> (f))
//! ```
//!
//! Lambdas are made in recursive groups, each as late as it can be. Any other variable is bound as by
//! `let`, unless it needs a cell from the start: because it may be read before its turn, or because a
//! continuation may come back and store to it again.

use caper_abi::types::Types;
use caper_syntax::tree::{Expr, ExprKind, LetrecKind, LocalId, Program};

use super::run_order::{Form, earliest_runs, is_fixed_lambda};
use super::{Context, Converter, Local};
use crate::cps::*;

type Bindings = [(LocalId, Expr)];

/// What mentions the variables of every `letrec` in a program. One walk finds them all, however
/// deeply the forms nest.
pub(super) struct Mentions {
    /// For each such variable, the positions of the variables beside it that its value mentions.
    siblings: Vec<Vec<usize>>,
    is_mentioned: Vec<bool>,
    /// For each such variable, the first of its `letrec`, and its own position.
    places: Vec<Option<(LocalId, usize)>>,
    /// By a `letrec`'s first variable, the one whose value is being walked.
    walking: Vec<Option<LocalId>>,
}

impl Mentions {
    pub fn new(source: &Program) -> Mentions {
        let count = source.locals.len();
        let mut mentions = Mentions {
            siblings: vec![Vec::new(); count],
            is_mentioned: vec![false; count],
            places: vec![None; count],
            walking: vec![None; count],
        };
        source.body.iter().for_each(|form| mentions.walk(form));
        mentions
    }

    fn walk(&mut self, expr: &Expr) {
        if let ExprKind::Local(LocalId(id)) | ExprKind::SetLocal(LocalId(id), _) = expr.kind {
            self.is_mentioned[id as usize] = true;
            if let Some((LocalId(first), position)) = self.places[id as usize]
                && let Some(LocalId(mentioner)) = self.walking[first as usize]
            {
                self.siblings[mentioner as usize].push(position);
            }
        }
        let ExprKind::Letrec(_, bindings, body) = &expr.kind else {
            return expr.for_each_child(|child| self.walk(child));
        };
        let first = bindings[0].0;
        for (position, (local, _)) in bindings.iter().enumerate() {
            self.places[local.0 as usize] = Some((first, position));
        }
        for (local, value) in bindings {
            self.walking[first.0 as usize] = Some(*local);
            self.walk(value);
        }
        self.walking[first.0 as usize] = None;
        self.walk(body);
    }
}

impl Converter<'_> {
    pub(super) fn letrec(&mut self, kind: LetrecKind, bindings: &Bindings) {
        let describe = |(id, value): &(LocalId, Expr)| Form {
            is_lambda: is_fixed_lambda(self.source, *id, value),
            mentions: self.mentions.siblings[id.0 as usize].clone(),
        };
        let forms: Vec<Form> = bindings.iter().map(describe).collect();
        let earliest = earliest_runs(&forms);
        let mut is_early = vec![false; bindings.len()];
        let mut groups = vec![Vec::new(); bindings.len() + 1];
        for (index, form) in forms.iter().enumerate() {
            for &other in &form.mentions {
                is_early[other] |= !forms[other].is_lambda && earliest[index] <= other;
            }
            if form.is_lambda {
                groups[earliest[index]].push((&bindings[index], self.program.variables.fresh()));
            }
        }

        let first_repeated = self.first_repeated(bindings);
        let restores_at = kind.restores_at(bindings).filter(|&step| step >= first_repeated);
        let mut has_cell = is_early.clone();
        for (step, (local, _)) in bindings.iter().enumerate() {
            let is_seen = self.mentions.is_mentioned[local.0 as usize] || restores_at == Some(step);
            has_cell[step] |= step >= first_repeated && is_seen && !forms[step].is_lambda;
            if has_cell[step] {
                let held = if is_early[step] { Local::EarlyCell } else { Local::Cell };
                self.locals[local.0 as usize] = held(self.new_cell(*local, Atom::UNBOUND));
            }
        }

        let mut stored = Vec::new();
        for (step, group) in groups.into_iter().enumerate() {
            self.recursive_group(&group);
            let Some((local, init)) = bindings.get(step).filter(|_| !forms[step].is_lambda) else {
                continue;
            };
            let value = self.value(init);
            if restores_at == Some(step) {
                self.restore_if_filled(*local, &stored);
            }
            if has_cell[step] {
                self.write_local(*local, value);
            } else {
                self.bind(*local, value);
            }
            stored.push((*local, value));
        }
    }

    /// The first step that may be taken more than once, or else the number of steps. The library is
    /// written for variables that are bound afresh.
    fn first_repeated(&self, bindings: &Bindings) -> usize {
        let repeats = |(local, value): &(LocalId, Expr)| {
            self.may_return_twice[local.0 as usize] && !self.source.sources.is_built_in(value.span)
        };
        bindings.iter().position(repeats).unwrap_or(bindings.len())
    }

    fn recursive_group(&mut self, group: &[(&(LocalId, Expr), Var)]) {
        for &((local, _), var) in group {
            self.locals[local.0 as usize] = Local::Function(var);
        }
        let mut lambdas = Vec::new();
        group.iter().for_each(|&((_, init), var)| {
            self.local_procedure(var, init, Context::Value, &mut lambdas)
        });
        self.cont().statements.extend(lambdas);
    }

    /// Stores the earlier values again, if `last` has been given one before.
    fn restore_if_filled(&mut self, last: LocalId, earlier: &[(LocalId, Atom)]) {
        let cell = self.cell_of(last).expect("a variable that may be stored again has a cell");
        let old = self.emit(Op::Load(Place::Cell(last.0)), &[cell.into()], OriginId::NONE);
        let (again, onward) = (self.new_cont(0), self.new_cont(0));
        self.branch(Test::Is(Types::UNBOUND), &[old], onward, again, OriginId::NONE);
        self.at.label = again;
        for &(local, value) in earlier {
            if self.cell_of(local).is_some() {
                self.write_local(local, value);
            }
        }
        self.cont().exit = Exit::jump(onward, &[]);
        self.at.label = onward;
    }
}
