//! Core trees to the lists that `(caper eval generate)` builds closures from.
//!
//! Each local becomes a place in a *frame*: a vector of the enclosing frame and then some
//! variables. Each global becomes its cell, its compiled value, or a call of its compiled accessor.
//!
//! ```text
//! (constant value)              (local depth index)        (checked-local depth index site name)
//! (global cell site)            (define cell value)        (set-global cell site value)
//! (set-local depth index value) (if test yes no)           (or first second)
//! (sequence step ...)           (let body value ...)       (letrec body value ...)
//! (call site tail? operator operand ...)                   (lambda description clause ...)
//! (record-type template)        (record-procedure description type type-name role detail)
//! (restoring-letrec index body value ...)
//! ```
//!
//! A clause is `(required-count rest? site body)`. One with no parameters makes no frame.

use caper_kernel::error::{Error, Result};
use caper_kernel::heap::Heap;
use caper_kernel::record_type::define_record_type;
use caper_kernel::symbol::Symbol;
use caper_kernel::value::{Procedure, Value, Vector};
use caper_syntax::tree::{
    Clause, Expr, ExprKind, GlobalId, Lambda, LetrecKind, LocalId, RecordProcedure, RecordRole,
};
use caper_syntax::{Access, Expander, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::calls::{Callee, Site};
use crate::procedure::Description;
use crate::store::{Slot, Store};
use crate::{datum, position};

/// Where the last of some top-level forms runs.
#[derive(Default)]
pub struct Setting {
    pub is_tail: bool,
    /// The variables of the frames around it, outermost first, with their names.
    pub frames: Vec<(Vec<LocalId>, Vec<Option<Symbol>>)>,
}

/// A list of trees, one for each form.
pub fn top_level<'h>(
    heap: Heap<'h>,
    expander: &Expander,
    mut forms: Vec<Expr>,
    setting: Setting,
) -> Result<Value<'h>> {
    position::catch_up(expander.sources());
    let mut lowering = Lowering {
        expander,
        heap,
        store: Store::current(heap),
        places: FxHashMap::default(),
        mentions: FxHashMap::default(),
        initialised: Vec::new(),
        scope: Value::NULL,
        within: None,
        definition: None,
    };
    forms.iter_mut().for_each(|form| lowering.count_mentions(form));
    let Some((last, others)) = forms.split_last_mut() else { return Ok(Value::NULL) };
    let mut trees = lowering.operands(others)?;
    for (locals, names) in &setting.frames {
        lowering.open_named_frame(locals, names, 0)?;
    }
    trees.push(lowering.tree(last, setting.is_tail)?);
    Ok(Value::list(heap, trees))
}

struct Lowering<'a, 'e, 'h> {
    expander: &'a Expander<'e>,
    heap: Heap<'h>,
    store: Store<'h>,
    /// The level of each local's frame, counting from the outermost, and its position there.
    places: FxHashMap<LocalId, (usize, usize)>,
    mentions: FxHashMap<LocalId, usize>,
    /// For each open frame, how many of its variables are sure to have values.
    initialised: Vec<usize>,
    /// A list of the open frames' names, innermost first, a vector for each.
    scope: Value<'h>,
    within: Option<Symbol>,
    /// The built-in variable that is being defined, if it is public.
    definition: Option<Symbol>,
}

fn node<'h>(
    heap: Heap<'h>,
    tag: &str,
    parts: impl IntoIterator<Item = Value<'h>, IntoIter: DoubleEndedIterator>,
) -> Value<'h> {
    Value::cons(heap, Symbol::intern(tag).into(), Value::list(heap, parts))
}

fn constant<'h>(heap: Heap<'h>, value: Value<'h>) -> Value<'h> {
    node(heap, "constant", [value])
}

fn mentions_any(expr: &Expr, locals: &FxHashSet<LocalId>) -> bool {
    let mut found = matches!(expr.kind, ExprKind::Local(id) | ExprKind::SetLocal(id, _) if locals.contains(&id));
    expr.for_each_child(|child| found = found || mentions_any(child, locals));
    found
}

impl<'h> Lowering<'_, '_, 'h> {
    fn count_mentions(&mut self, expr: &mut Expr) {
        if let ExprKind::Local(id) | ExprKind::SetLocal(id, _) = expr.kind {
            *self.mentions.entry(id).or_default() += 1;
        }
        expr.for_each_child_mut(|child| self.count_mentions(child));
    }

    fn operands<'x>(
        &mut self,
        exprs: impl IntoIterator<Item = &'x mut Expr>,
    ) -> Result<Vec<Value<'h>>> {
        exprs.into_iter().map(|expr| self.tree(expr, false)).collect()
    }

    fn tree(&mut self, expr: &mut Expr, is_tail: bool) -> Result<Value<'h>> {
        let (heap, span) = (self.heap, expr.span);
        Ok(match &mut expr.kind {
            ExprKind::Constant(value) => constant(heap, datum::value(heap, value)?),
            ExprKind::Local(id) => self.local(*id, span)?,
            ExprKind::Global(id) => self.global(*id, span)?,
            ExprKind::Primitive(id) => {
                let variable = self.expander.compiled_primitive(*id).ok_or_else(|| {
                    let name = datum::symbol(self.expander.primitive_name(*id));
                    Error::general("this primitive has no value:", &[name.into()])
                })?;
                constant(heap, self.store.element(Slot::Compiled, variable.index))
            }
            ExprKind::SetLocal(id, value) => {
                let [depth, index] = self.place(*id);
                node(heap, "set-local", [depth, index, self.tree(value, false)?])
            }
            ExprKind::SetGlobal(id, value) => self.assignment(*id, value, span, false)?,
            ExprKind::Define(id, value) => self.assignment(*id, value, span, true)?,
            ExprKind::If(test, yes, no) => node(
                heap,
                "if",
                [self.tree(test, false)?, self.tree(yes, is_tail)?, self.tree(no, is_tail)?],
            ),
            ExprKind::Lambda(lambda) => self.lambda(lambda, span)?,
            ExprKind::Sequence(steps) => {
                let last = steps.len() - 1;
                let steps = steps.iter_mut().enumerate();
                let steps = steps.map(|(index, step)| self.tree(step, is_tail && index == last));
                node(heap, "sequence", steps.collect::<Result<Vec<_>>>()?)
            }
            ExprKind::Call(operator, operands) => self.call(operator, operands, span, is_tail)?,
            ExprKind::Let(bindings, body) => self.bindings(bindings, body, is_tail)?,
            ExprKind::Letrec(kind, bindings, body) => {
                self.recursive_bindings(*kind, bindings, body, is_tail)?
            }
            ExprKind::RecordType(record) => {
                let names = [record.name].into_iter().chain(record.fields.iter().copied());
                let names: Vec<Value> = names.map(|name| datum::symbol(name).into()).collect();
                node(heap, "record-type", [define_record_type(Vector::new(heap, &names)?)?])
            }
            ExprKind::RecordProcedure(procedure) => self.record_procedure(procedure, span)?,
        })
    }

    fn site(&self, span: Span) -> Result<Value<'h>> {
        self.call_site(span, Callee::default())
    }

    fn call_site(&self, span: Span, callee: Callee) -> Result<Value<'h>> {
        let is_built_in = self.expander.sources().is_built_in(span);
        let within = if is_built_in { self.definition } else { self.within };
        Site::create(self.heap, span, within, callee, self.scope)
    }

    fn callee(&self, operator: &ExprKind) -> Callee {
        let (name, variable) = match *operator {
            ExprKind::Primitive(id) => {
                let name = self.expander.primitive_name(id);
                (Some(name).filter(|name| caper_syntax::is_public_primitive(name.as_str())), None)
            }
            ExprKind::Global(id) => match self.expander.built_in_original(id) {
                Some(ExprKind::Global(id)) => {
                    let global = self.expander.global(id);
                    (global.is_public.then_some(global.name), self.expander.compiled_global(id))
                }
                Some(primitive) => return self.callee(&primitive),
                None => (None, None),
            },
            _ => (None, None),
        };
        let value = variable.filter(|it| it.access == Access::Value);
        let value = value.map(|it| self.store.element(Slot::Compiled, it.index));
        let own_name = value.and_then(Value::cast).and_then(Procedure::name).map(Symbol::intern);
        let written = name.map(datum::symbol);
        Callee { written, own_name: own_name.or(written) }
    }

    /// The depth and the index.
    fn place(&self, id: LocalId) -> [Value<'h>; 2] {
        let (level, position) = self.places[&id];
        [self.initialised.len() - 1 - level, position + 1].map(Value::from)
    }

    fn local(&self, id: LocalId, span: Span) -> Result<Value<'h>> {
        let (level, position) = self.places[&id];
        let [depth, index] = self.place(id);
        if position < self.initialised[level] {
            return Ok(node(self.heap, "local", [depth, index]));
        }
        let name = datum::symbol(self.expander.locals()[id.0 as usize].name);
        Ok(node(self.heap, "checked-local", [depth, index, self.site(span)?, name.into()]))
    }

    fn name(&self, id: GlobalId) -> Symbol {
        datum::symbol(self.expander.global(id).name)
    }

    fn global(&self, id: GlobalId, span: Span) -> Result<Value<'h>> {
        let Some(variable) = self.expander.compiled_global(id) else {
            let cell = self.store.cell(id, || self.name(id))?;
            return Ok(node(self.heap, "global", [cell, self.site(span)?]));
        };
        let entry = constant(self.heap, self.store.element(Slot::Compiled, variable.index));
        Ok(match variable.access {
            Access::Value => entry,
            _ => node(self.heap, "call", [self.site(span)?, Value::FALSE, entry]),
        })
    }

    fn assignment(
        &mut self,
        id: GlobalId,
        value: &mut Expr,
        span: Span,
        defines: bool,
    ) -> Result<Value<'h>> {
        if defines {
            self.definition = self.expander.global(id).is_public.then(|| self.name(id));
        }
        let value = self.tree(value, false)?;
        let Some(variable) = self.expander.compiled_global(id) else {
            let cell = self.store.cell(id, || self.name(id))?;
            return Ok(match defines {
                true => node(self.heap, "define", [cell, value]),
                false => node(self.heap, "set-global", [cell, self.site(span)?, value]),
            });
        };
        if variable.access != Access::GetterAndSetter {
            let message = "cannot assign a variable that was compiled as a constant:";
            return Err(Error::general(message, &[self.name(id).into()]));
        }
        let setter = constant(self.heap, self.store.element(Slot::Compiled, variable.index));
        Ok(node(self.heap, "call", [self.site(span)?, Value::FALSE, setter, value]))
    }

    fn call(
        &mut self,
        operator: &mut Expr,
        operands: &mut [Expr],
        span: Span,
        is_tail: bool,
    ) -> Result<Value<'h>> {
        if let (ExprKind::Primitive(id), [_, procedure]) = (&operator.kind, &mut *operands)
            && self.expander.is_open_coded(*id)
        {
            return self.tree(procedure, is_tail);
        }
        let site = self.call_site(span, self.callee(&operator.kind))?;
        let start = [site, is_tail.into(), self.tree(operator, false)?];
        Ok(node(self.heap, "call", start.into_iter().chain(self.operands(operands)?)))
    }

    fn open_named_frame(
        &mut self,
        locals: &[LocalId],
        names: &[Option<Symbol>],
        initialised: usize,
    ) -> Result<()> {
        let level = self.initialised.len();
        self.places
            .extend(locals.iter().enumerate().map(|(position, &id)| (id, (level, position))));
        self.initialised.push(initialised);
        let names = names.iter().map(|name| name.map_or(Value::FALSE, Value::from));
        self.scope = Value::cons(self.heap, Vector::collect(self.heap, names)?.into(), self.scope);
        Ok(())
    }

    fn open_frame(&mut self, locals: &[LocalId]) -> Result<()> {
        let name = |&id| self.expander.written_name(id).map(datum::symbol);
        self.open_named_frame(locals, &locals.iter().map(name).collect::<Vec<_>>(), locals.len())
    }

    /// Runs `lower`, and then closes the frames that it has opened.
    fn in_frames<T>(&mut self, lower: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let (level, scope) = (self.initialised.len(), self.scope);
        let result = lower(self);
        self.initialised.truncate(level);
        self.scope = scope;
        result
    }

    fn lambda(&mut self, lambda: &mut Lambda, span: Span) -> Result<Value<'h>> {
        let name = lambda.name.map(datum::symbol);
        let description = Description::create(self.heap, span, name)?;
        let outer = self.within;
        self.within = name.or(outer).or_else(|| Some(Symbol::intern("a lambda")));
        let clauses = lambda.clauses.iter_mut().map(|clause| self.clause(clause, span));
        let clauses = clauses.collect::<Result<Vec<_>>>();
        self.within = outer;
        Ok(node(self.heap, "lambda", [description].into_iter().chain(clauses?)))
    }

    fn clause(
        &mut self,
        Clause { required, rest, body }: &mut Clause,
        span: Span,
    ) -> Result<Value<'h>> {
        let parameters: Vec<LocalId> = required.iter().copied().chain(*rest).collect();
        self.in_frames(|this| {
            if !parameters.is_empty() {
                this.open_frame(&parameters)?;
            }
            let (site, body) = (this.site(span)?, this.tree(body, true)?);
            Ok(Value::list(this.heap, [required.len().into(), rest.is_some().into(), site, body]))
        })
    }

    /// Bindings share a frame until one needs the value of another, or could capture a continuation
    /// that must come back to an assigned one as it is.
    fn bindings(
        &mut self,
        bindings: &mut [(LocalId, Expr)],
        body: &mut Expr,
        is_tail: bool,
    ) -> Result<Value<'h>> {
        if let ([(id, first)], ExprKind::If(test, yes, second)) = (&mut *bindings, &mut body.kind)
            && [&test.kind, &yes.kind]
                .iter()
                .all(|kind| matches!(kind, ExprKind::Local(it) if it == id))
            && self.mentions[id] == 2
            && self.expander.written_name(*id).is_none()
        {
            let operands = [self.tree(first, false)?, self.tree(second, is_tail)?];
            return Ok(node(self.heap, "or", operands));
        }
        self.in_frames(|this| {
            let (mut groups, mut locals, mut values) = (Vec::new(), Vec::new(), Vec::new());
            let (mut in_frame, mut has_assigned) = (FxHashSet::default(), false);
            for (id, value) in bindings {
                // Reading a variable captures nothing.
                let may_capture = !value.is_passive() && !matches!(value.kind, ExprKind::Local(_));
                if may_capture && has_assigned
                    || !locals.is_empty() && mentions_any(value, &in_frame)
                {
                    (in_frame, has_assigned) = Default::default();
                    this.open_frame(&std::mem::take(&mut locals))?;
                    groups.push(std::mem::take(&mut values));
                }
                values.push(this.tree(value, false)?);
                locals.push(*id);
                in_frame.insert(*id);
                has_assigned |= this.expander.locals()[id.0 as usize].assigned;
            }
            this.open_frame(&locals)?;
            groups.push(values);
            let body = this.tree(body, is_tail)?;
            Ok(groups.into_iter().rfold(body, |body, values| {
                node(this.heap, "let", [body].into_iter().chain(values))
            }))
        })
    }

    fn recursive_bindings(
        &mut self,
        kind: LetrecKind,
        bindings: &mut [(LocalId, Expr)],
        body: &mut Expr,
        is_tail: bool,
    ) -> Result<Value<'h>> {
        self.in_frames(|this| {
            let level = this.initialised.len();
            this.open_frame(&bindings.iter().map(|binding| binding.0).collect::<Vec<_>>())?;
            let mut trees = vec![this.tree(body, is_tail)?; bindings.len() + 1];
            // Nothing in a value can run before the next value that is not passive.
            for (position, (_, value)) in bindings.iter_mut().enumerate().rev() {
                if !value.is_passive() {
                    this.initialised[level] = position;
                }
                trees[position + 1] = this.tree(value, false)?;
            }
            let Some(last) = kind.restores_at(bindings) else {
                return Ok(node(this.heap, "letrec", trees));
            };
            Ok(node(this.heap, "restoring-letrec", [(last + 1).into()].into_iter().chain(trees)))
        })
    }

    fn record_procedure(
        &mut self,
        procedure: &mut RecordProcedure,
        span: Span,
    ) -> Result<Value<'h>> {
        let (role, detail) = match &procedure.role {
            RecordRole::Constructor { initialised, .. } => {
                let fields: Vec<Value> = initialised.iter().map(|&field| field.into()).collect();
                ("constructor", Vector::new(self.heap, &fields)?.into())
            }
            RecordRole::Predicate => ("predicate", Value::FALSE),
            RecordRole::Accessor(field) => ("accessor", (*field).into()),
            RecordRole::Modifier(field) => ("modifier", (*field).into()),
        };
        let name = Some(datum::symbol(procedure.name));
        let description = Description::create(self.heap, span, name)?;
        let record_type = self.tree(&mut procedure.record_type, false)?;
        let (type_name, role) = (datum::symbol(procedure.type_name), Symbol::intern(role));
        Ok(node(
            self.heap,
            "record-procedure",
            [description, record_type, type_name.into(), role.into(), detail],
        ))
    }
}
