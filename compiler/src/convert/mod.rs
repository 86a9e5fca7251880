//! The CPS transform: from the expander's core tree to continuations.
//!
//! ```text
//! (lambda (x)                        k0 v0:
//!   (if (null? x)                      branch[is,null] v0 -> k1 k2
//!       0                            k1:
//!       (f (car x))))                  jump 0 -> return
//!                                    k2:
//!                                      check[is,pair] v0
//!                                      v1 = load[car] v0
//!                                      call f v1 -> return
//! ```
//!
//! An expression is converted for one of three [`Context`]s: for its value, to pass that to a
//! continuation, or to branch on it. So no continuation is made just to hand a value on, and the test
//! above never becomes a boolean. On the way, each assigned variable gets a *cell* in the heap, `letrec`
//! becomes groups of lambdas, and each primitive becomes its checks and an unchecked operation.

mod blame;
mod c_call;
mod call;
mod globals;
mod letrec;
mod primitive;
mod procedure;
mod reentry;
mod run_order;

use caper_abi::program::Failure;
use caper_abi::types::Types;
use caper_abi::word;
use caper_number::Number;
use caper_syntax::tree::{self, Expr, ExprKind, LocalId, PrimitiveId};
use caper_syntax::{Constant, Diagnostic, Span, Symbol};
use rustc_hash::FxHashMap;

use self::globals::Globals;
use self::letrec::Mentions;
use crate::cps::*;
use crate::primitives::Primitives;

/// Returns the program, and warnings of the errors that it is bound to raise.
pub fn convert(source: &tree::Program, primitives: &Primitives) -> (Program, Vec<Diagnostic>) {
    let names = source.globals.iter().map(|global| global.name).collect();
    let globals = Globals::new(source, primitives);
    let mut converter = Converter {
        source,
        primitives,
        program: Program { globals: names, ..Program::default() },
        mentions: Mentions::new(source),
        may_return_twice: reentry::may_return_twice(source, &globals, primitives),
        globals,
        locals: vec![Local::Value(Atom::UNBOUND); source.locals.len()],
        wrappers: FxHashMap::default(),
        at: Position::default(),
        blames: blame::of_globals(source, primitives),
        warnings: Vec::new(),
    };
    converter.top_level();
    (converter.program, converter.warnings)
}

struct Converter<'a> {
    source: &'a tree::Program,
    primitives: &'a Primitives,
    program: Program,
    mentions: Mentions,
    /// For each local.
    may_return_twice: Vec<bool>,
    globals: Globals<'a>,
    locals: Vec<Local>,
    /// The procedures that stand for primitives used as values.
    wrappers: FxHashMap<(PrimitiveId, Blame), FunctionId>,
    at: Position,
    /// For each global.
    blames: Vec<Blame>,
    warnings: Vec<Diagnostic>,
}

/// The continuation that code is being added to.
#[derive(Clone, Copy, Default)]
struct Position {
    function: FunctionId,
    label: Label,
    /// The nearest enclosing procedure that has a name.
    within: Option<Symbol>,
    /// For errors in the library's code here.
    blame: Blame,
}

#[derive(Clone, Copy)]
enum Local {
    Value(Atom),
    /// Bound to a lambda by `letrec`.
    Function(Var),
    Cell(Var),
    /// A cell that may be read before its definition has filled it.
    EarlyCell(Var),
}

/// Where an expression's result goes.
#[derive(Clone, Copy)]
enum Context {
    /// To whoever asked for the conversion, which goes on from there.
    Value,
    Pass(Label),
    Branch(Label, Label),
}

impl Converter<'_> {
    fn value(&mut self, expr: &Expr) -> Atom {
        self.convert(expr, Context::Value)
    }

    /// The result means something only in [`Context::Value`].
    fn convert(&mut self, expr: &Expr, context: Context) -> Atom {
        let value = match &expr.kind {
            ExprKind::If(test, consequent, alternative) => {
                return self.conditional(test, consequent, alternative, context);
            }
            ExprKind::Sequence(steps) => {
                let (last, earlier) = steps.split_last().expect("a sequence is never empty");
                earlier.iter().for_each(|step| _ = self.value(step));
                return self.convert(last, context);
            }
            ExprKind::Let(bindings, body) => {
                for (local, init) in bindings {
                    let value = self.value(init);
                    self.bind(*local, value);
                }
                return self.convert(body, context);
            }
            ExprKind::Letrec(kind, bindings, body) => {
                self.letrec(*kind, bindings);
                return self.convert(body, context);
            }
            ExprKind::Call(operator, operands) => {
                return self.call(operator, operands, expr.span, context);
            }
            ExprKind::Constant(constant) => self.constant(constant),
            ExprKind::Local(local) => self.read_local(*local, expr.span),
            ExprKind::SetLocal(local, value) => {
                let value = self.value(value);
                self.write_local(*local, value)
            }
            ExprKind::Global(global) => self.read_global(*global, expr.span),
            ExprKind::SetGlobal(global, value) => {
                let value = self.value(value);
                self.check_defined(*global, expr.span);
                self.write_global(*global, value)
            }
            ExprKind::Define(global, value) => self.define(*global, value),
            ExprKind::Primitive(id) => self.primitive_value(*id, self.primitives.get(*id).blame()),
            ExprKind::RecordType(definition) => self.record_type(definition, expr.span),
            ExprKind::Lambda(_) | ExprKind::RecordProcedure(_) => {
                let var = self.program.variables.fresh();
                let mut group = Vec::new();
                self.local_procedure(var, expr, context, &mut group);
                self.cont().statements.extend(group);
                var.into()
            }
        };
        self.deliver(value, context)
    }

    fn conditional(&mut self, test: &Expr, yes: &Expr, no: &Expr, context: Context) -> Atom {
        let arms = [(self.new_cont(0), yes), (self.new_cont(0), no)];
        self.convert(test, Context::Branch(arms[0].0, arms[1].0));
        let join = matches!(context, Context::Value).then(|| self.new_cont(1));
        for (label, arm) in arms {
            self.at.label = label;
            self.convert(arm, join.map_or(context, Context::Pass));
        }
        join.map_or(Atom::UNSPECIFIED, |join| self.resume_at(join))
    }

    fn deliver(&mut self, value: Atom, context: Context) -> Atom {
        match context {
            Context::Value => {}
            Context::Pass(target) => self.cont().exit = Exit::jump(target, &[value]),
            Context::Branch(yes, no) => {
                self.branch(Test::Is(Types::FALSE), &[value], no, yes, OriginId::NONE);
            }
        }
        value
    }

    fn constant(&mut self, constant: &Constant) -> Atom {
        Atom::Word(match *constant {
            Constant::Unspecified => word::UNSPECIFIED,
            Constant::Null => word::NULL,
            Constant::Boolean(truth) => word::boolean(truth),
            Constant::Character(character) => word::character(character),
            Constant::Symbol(name) => word::symbol(self.program.symbols.intern(name)),
            Constant::Number(Number::Small(n)) if word::fits_fixnum(n) => word::fixnum(n),
            Constant::Number(Number::Real(number)) => return Atom::flonum(number),
            Constant::Labelled(_, ref inner)
                if !matches!(**inner, Constant::List(..) | Constant::Vector(_)) =>
            {
                return self.constant(inner);
            }
            _ => {
                self.program.literals.push(constant.clone());
                return Atom::Literal(LiteralId::new(self.program.literals.len() - 1));
            }
        })
    }

    fn bind(&mut self, local: LocalId, value: Atom) {
        self.locals[local.0 as usize] = if self.source.locals[local.0 as usize].assigned {
            Local::Cell(self.new_cell(local, value))
        } else {
            Local::Value(value)
        };
    }

    fn new_cell(&mut self, local: LocalId, value: Atom) -> Var {
        let cell = self.emit(Op::Make(Shape::Cell(local.0)), &[value], OriginId::NONE);
        cell.as_var().expect("making an object has a result")
    }

    fn read_local(&mut self, local: LocalId, span: Span) -> Atom {
        let load = Op::Load(Place::Cell(local.0));
        match self.locals[local.0 as usize] {
            Local::Value(value) => value,
            Local::Function(var) => var.into(),
            Local::Cell(cell) => self.emit(load, &[cell.into()], OriginId::NONE),
            Local::EarlyCell(cell) => {
                let value = self.emit(load, &[cell.into()], OriginId::NONE);
                let name = self.source.locals[local.0 as usize].name;
                let complaint = Complaint { failure: Failure::Uninitialised, detail: name };
                let origin = self.origin(span, None);
                let is_filled = Test::Is(Types::ANY - Types::UNBOUND);
                self.emit(Op::Check(is_filled, complaint), &[value], origin);
                value
            }
        }
    }

    fn cell_of(&self, local: LocalId) -> Option<Var> {
        match self.locals[local.0 as usize] {
            Local::Cell(cell) | Local::EarlyCell(cell) => Some(cell),
            Local::Value(_) | Local::Function(_) => None,
        }
    }

    fn write_local(&mut self, local: LocalId, value: Atom) -> Atom {
        let cell = self.cell_of(local).expect("an assigned variable has a cell");
        self.emit(Op::Store(Place::Cell(local.0)), &[cell.into(), value], OriginId::NONE)
    }

    fn warn(&mut self, origin: OriginId, problem: String) {
        if let Origin { span: Some(span), blame, .. } = self.program.origins.get(origin) {
            let message = blame.name.map_or(problem.clone(), |name| format!("{name}: {problem}"));
            self.warnings.push(Diagnostic::warning(span, message));
        }
    }

    fn cont(&mut self) -> &mut Cont {
        &mut self.program.functions[self.at.function].conts[self.at.label]
    }

    fn new_cont(&mut self, parameter_count: usize) -> Label {
        let parameters = (0..parameter_count).map(|_| self.program.variables.fresh()).collect();
        self.program.functions[self.at.function].add_cont(parameters)
    }

    /// Goes on in a continuation, and returns what it was passed.
    fn resume_at(&mut self, label: Label) -> Atom {
        self.at.label = label;
        self.cont().parameters[0].into()
    }

    fn emit(&mut self, op: Op, args: &[Atom], origin: OriginId) -> Atom {
        let var = op.has_result().then(|| self.program.variables.fresh());
        self.cont().statements.push(Statement::new(var, op, args, origin));
        var.map_or(Atom::UNSPECIFIED, Atom::Var)
    }

    fn branch(&mut self, test: Test, args: &[Atom], yes: Label, no: Label, origin: OriginId) {
        self.cont().exit = Exit::new(ExitKind::Branch(test), args, &[yes, no], origin);
    }

    /// Leaves by an exit that produces a value.
    fn compute(&mut self, kind: ExitKind, args: &[Atom], origin: OriginId, to: Context) -> Atom {
        let may_return = matches!(kind, ExitKind::Call(_));
        if let Context::Pass(target) = to
            && (may_return || target != Label::RETURN)
        {
            self.cont().exit = Exit::new(kind, args, &[target], origin);
            return Atom::UNSPECIFIED;
        }
        let next = self.new_cont(1);
        self.cont().exit = Exit::new(kind, args, &[next], origin);
        let result = self.resume_at(next);
        self.deliver(result, to)
    }
}
