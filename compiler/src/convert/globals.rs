//! Converts the top level and its variables.
//!
//! A global that is defined once, as a procedure, and never assigned is a constant, so its calls are
//! known. A use of any global is checked only where it may run before the definition has:
//!
//! ```scheme
//! (define (f) (g))    ; not checked, since nothing calls f until g is defined
//! (display limit)     ; checked, and fails
//! (define (g) 1)
//! (define limit (f))
//! ```

use caper_abi::program::Failure;
use caper_syntax::Span;
use caper_syntax::tree::{self, Expr, ExprKind, GlobalId as Global, PrimitiveId};

use super::Converter;
use super::run_order::{Form, earliest_runs, is_lambda, walk};
use crate::cps::*;
use crate::primitives::{Expansion, Primitives};

pub(super) struct Globals<'a> {
    infos: Vec<Info<'a>>,
    earliest_runs: Vec<usize>,
    current_form: usize,
}

#[derive(Clone, Copy, Default)]
struct Info<'a> {
    /// The form that first defines it.
    defined_at: Option<usize>,
    /// One for a definition at the top level, and more for any write that can be repeated.
    writes: usize,
    /// Its value, if that is always one procedure.
    procedure: Option<Procedure<'a>>,
    constant: Option<Atom>,
}

#[derive(Clone, Copy)]
pub(super) struct Procedure<'a> {
    /// A lambda, a record procedure or a primitive.
    pub expr: &'a Expr,
    /// The primitive that direct calls may use instead.
    pub open_coded: Option<PrimitiveId>,
}

impl<'a> Globals<'a> {
    pub fn new(source: &'a tree::Program, primitives: &Primitives) -> Globals<'a> {
        let mut infos = vec![Info::default(); source.globals.len()];
        let mut mentions = vec![Vec::new(); source.body.len()];
        for (index, form) in source.body.iter().enumerate() {
            walk(form, &mut |kind| match *kind {
                ExprKind::Define(Global(id), _) if std::ptr::eq(kind, &form.kind) => {
                    infos[id as usize].defined_at.get_or_insert(index);
                    infos[id as usize].writes += 1;
                }
                ExprKind::Define(Global(id), _) | ExprKind::SetGlobal(Global(id), _) => {
                    infos[id as usize].writes += 2;
                }
                ExprKind::Global(Global(id)) => mentions[index].push(id as usize),
                _ => {}
            });
        }
        let mut forms = Vec::new();
        for (index, (form, mentions)) in source.body.iter().zip(mentions).enumerate() {
            let mut is_lambda = false;
            if let ExprKind::Define(Global(id), value) = &form.kind {
                let info = &mut infos[*id as usize];
                let procedure = as_procedure(value, primitives);
                is_lambda = procedure.is_some() && info.defined_at == Some(index);
                info.procedure = procedure.filter(|_| info.writes == 1);
            }
            let mentions = mentions.iter().filter_map(|&id| infos[id].defined_at).collect();
            forms.push(Form { is_lambda, mentions });
        }
        Globals { infos, earliest_runs: earliest_runs(&forms), current_form: 0 }
    }

    pub fn procedure(&self, Global(id): Global) -> Option<Procedure<'a>> {
        self.infos[id as usize].procedure
    }
}

fn as_procedure<'a>(expr: &'a Expr, primitives: &Primitives) -> Option<Procedure<'a>> {
    let primitive = |expr: &Expr| match expr.kind {
        ExprKind::Primitive(id) => Some(id),
        _ => None,
    };
    match &expr.kind {
        ExprKind::Call(operator, operands)
            if let Expansion::OpenCoded = primitives.get(primitive(operator)?).becomes =>
        {
            let [open_coded, expr] = &operands[..] else { return None };
            is_lambda(expr).then_some(Procedure { expr, open_coded: primitive(open_coded) })
        }
        ExprKind::Primitive(_) => Some(Procedure { expr, open_coded: primitive(expr) }),
        _ => is_lambda(expr).then_some(Procedure { expr, open_coded: None }),
    }
}

impl Converter<'_> {
    pub(super) fn top_level(&mut self) {
        self.program.add_function(Function::default());
        self.new_cont(0);
        for index in 0..self.globals.infos.len() {
            self.globals.infos[index].constant =
                self.globals.infos[index].procedure.map(|it| match it.open_coded {
                    Some(id) if !is_lambda(it.expr) => self.primitive_value(id, self.blames[index]),
                    _ => Atom::Procedure(self.program.add_function(Function::default())),
                });
        }
        for (index, form) in self.source.body.iter().enumerate() {
            self.globals.current_form = index;
            self.at.blame = match form.kind {
                ExprKind::Define(Global(id), _) => self.blames[id as usize],
                _ => Blame::default(),
            };
            self.value(form);
        }
        let exit = Op::Runtime(self.primitives.playing(Role::EndProgram));
        self.emit(exit, &[], OriginId::NONE);
    }

    pub(super) fn define(&mut self, global: Global, value: &Expr) -> Atom {
        let info = self.globals.infos[global.0 as usize];
        let value = match (info.procedure, info.constant) {
            (Some(Procedure { expr, .. }), Some(Atom::Procedure(id))) => {
                if is_lambda(expr) {
                    self.procedure(id, expr, self.at.blame, None);
                    // A lambda inside `%open-coded` has no name of its own.
                    let function = &mut self.program.functions[id];
                    function.name = function.name.or(self.at.blame.name);
                }
                Atom::Procedure(id)
            }
            _ => self.value(value),
        };
        if info.writes == 1 && value.is_constant() {
            self.globals.infos[global.0 as usize].constant = Some(value);
        }
        self.write_global(global, value)
    }

    pub(super) fn read_global(&mut self, global: Global, span: Span) -> Atom {
        self.check_defined(global, span);
        self.globals.infos[global.0 as usize].constant.unwrap_or_else(|| {
            self.emit(Op::Load(Place::Global(GlobalId(global.0))), &[], OriginId::NONE)
        })
    }

    pub(super) fn write_global(&mut self, Global(id): Global, value: Atom) -> Atom {
        self.emit(Op::Store(Place::Global(GlobalId(id))), &[value], OriginId::NONE)
    }

    pub(super) fn check_defined(&mut self, Global(id): Global, span: Span) {
        let Globals { infos, earliest_runs, current_form } = &self.globals;
        // A procedure cannot run before it has been made.
        let after = earliest_runs[*current_form].max(*current_form);
        let info = infos[id as usize];
        let failure = match info.defined_at {
            Some(step) if step < after => return,
            Some(step) if step == *current_form && info.procedure.is_some() => return,
            Some(_) => Failure::Uninitialised,
            None => Failure::Unbound,
        };
        let complaint = Complaint { failure, detail: self.source.globals[id as usize].name };
        let origin = self.origin(span, None);
        self.emit(Op::Check(Test::Defined(GlobalId(id)), complaint), &[], origin);
    }
}
