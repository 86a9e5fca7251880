//! Converts what makes procedures: lambdas, record definitions, and primitives used as values.
//!
//! A lambda with a rest list or several clauses becomes a function for each clause, and a *dispatcher*
//! that only chooses among them by the number of arguments. A known call can then skip the dispatcher:
//!
//! ```text
//! (case-lambda ((a) ...)             f1:  dispatch[1,2+] -> k1 k2
//!              ((a b . c) ...))           k1 a:      call f2 a -> return
//!                                         k2 a b c:  call f3 a b c -> return
//! ```

use caper_abi::object::record;
use caper_abi::program::Failure;
use caper_syntax::tree::{
    Clause, Expr, ExprKind, PrimitiveId, RecordProcedure, RecordRole, RecordType,
};
use caper_syntax::{Span, Symbol};

use super::{Context, Converter, Position};
use crate::cps::*;

const RETURN: Context = Context::Pass(Label::RETURN);

pub(super) fn arities(procedure: &Expr) -> Option<Vec<Arity>> {
    match &procedure.kind {
        ExprKind::Lambda(lambda) => Some(lambda.clauses.iter().map(clause_arity).collect()),
        ExprKind::RecordProcedure(it) => Some(vec![Arity::exactly(parameter_count(&it.role))]),
        _ => None,
    }
}

fn clause_arity(clause: &Clause) -> Arity {
    Arity { required: clause.required.len(), rest: clause.rest.is_some() }
}

fn parameter_count(role: &RecordRole) -> usize {
    match role {
        RecordRole::Constructor { initialised, .. } => initialised.len(),
        RecordRole::Predicate | RecordRole::Accessor(_) => 1,
        RecordRole::Modifier(_) => 2,
    }
}

impl Converter<'_> {
    /// Adds the statements that bind `var` to a procedure to a recursive group.
    pub(super) fn local_procedure(
        &mut self,
        var: Var,
        expr: &Expr,
        context: Context,
        group: &mut Vec<Statement>,
    ) {
        let id = self.program.add_function(Function::default());
        self.procedure(id, expr, self.blame_of_lambda(context), Some(group));
        group.push(Statement::new(Some(var), Op::Lambda(id), &[], OriginId::NONE));
    }

    /// Fills in the function `id`. With no group, the procedure has no free variables. The `blame` is
    /// for the library's procedures, since the program's own answer for themselves.
    pub(super) fn procedure(
        &mut self,
        id: FunctionId,
        expr: &Expr,
        blame: Blame,
        group: Option<&mut Vec<Statement>>,
    ) {
        let built_in = self.source.sources.is_built_in(expr.span);
        let header = |name: Option<Symbol>| {
            let own = || Blame::public(name.or_else(|| Some(Symbol::new("lambda"))));
            Function {
                name,
                built_in,
                blame: if built_in { blame } else { own() },
                ..Function::default()
            }
        };
        match &expr.kind {
            ExprKind::Lambda(lambda) => match &lambda.clauses[..] {
                [only] if only.rest.is_none() => self.clause(id, header(lambda.name), only),
                clauses => self.dispatcher(id, header(lambda.name), clauses, group),
            },
            ExprKind::RecordProcedure(procedure) => {
                let count = parameter_count(&procedure.role);
                self.function(id, header(Some(procedure.name)), count, |this, args| {
                    this.record_procedure(procedure, args);
                });
            }
            _ => unreachable!("only lambdas are converted as procedures"),
        }
    }

    /// The `header` is the function with no code.
    fn function(
        &mut self,
        id: FunctionId,
        header: Function,
        parameter_count: usize,
        body: impl FnOnce(&mut Self, &[Atom]),
    ) {
        let anonymous = || self.at.within.unwrap_or_else(|| Symbol::new("a lambda"));
        let within = Some(header.name.unwrap_or_else(anonymous));
        let entry = Position { function: id, label: Label::ENTRY, within, blame: header.blame };
        self.program.functions[id] = header;
        let outer = std::mem::replace(&mut self.at, entry);
        self.new_cont(parameter_count);
        let args: Vec<Atom> = self.cont().parameters.iter().map(|&var| var.into()).collect();
        body(self, &args);
        self.at = outer;
    }

    fn clause(&mut self, id: FunctionId, header: Function, clause: &Clause) {
        let locals = || clause.required.iter().chain(&clause.rest);
        self.function(id, header, locals().count(), |this, args| {
            locals().zip(args).for_each(|(&local, &arg)| this.bind(local, arg));
            this.convert(&clause.body, RETURN);
        });
    }

    fn dispatcher(
        &mut self,
        id: FunctionId,
        header: Function,
        clauses: &[Clause],
        mut group: Option<&mut Vec<Statement>>,
    ) {
        let mut workers = Vec::new();
        for clause in clauses {
            let worker = self.program.add_function(Function::default());
            self.clause(worker, header.emptied(), clause);
            workers.push(group.as_mut().map_or(Atom::Procedure(worker), |group| {
                let var = self.program.variables.fresh();
                group.push(Statement::new(Some(var), Op::Lambda(worker), &[], OriginId::NONE));
                var.into()
            }));
        }
        let origin = self.program.origins.of_handover(&header);
        self.function(id, header, 0, |this, _| {
            let arities: Vec<Arity> = clauses.iter().map(clause_arity).collect();
            let mut targets = Vec::new();
            for (arity, worker) in arities.iter().zip(workers) {
                this.at.label = this.new_cont(arity.required + usize::from(arity.rest));
                targets.push(this.at.label);
                let mut args = vec![worker];
                args.extend(this.cont().parameters.iter().map(|&var| Atom::Var(var)));
                this.compute(ExitKind::Call(Callee::Value), &args, origin, RETURN);
            }
            this.at.label = Label::ENTRY;
            this.cont().exit =
                Exit::new(ExitKind::Dispatch(arities), &[], &targets, OriginId::NONE);
        });
    }

    /// The origin of code that no source stands for. Its errors are placed at the procedure's call.
    fn origin_without_source(&mut self) -> OriginId {
        let Position { blame, within, .. } = self.at;
        self.program.origins.add(Origin { blame, within, ..Origin::default() })
    }

    /// The procedure that stands for a primitive where it is not called.
    pub(super) fn primitive_value(&mut self, primitive: PrimitiveId, blame: Blame) -> Atom {
        if let Some(&id) = self.wrappers.get(&(primitive, blame)) {
            return Atom::Procedure(id);
        }
        let id = self.program.add_function(Function::default());
        self.wrappers.insert((primitive, blame), id);
        let primitive = self.primitives.get(primitive);
        let name = blame.name.or_else(|| Some(Symbol::new(primitive.name)));
        let header = Function { name, built_in: true, blame, ..Function::default() };
        self.function(id, header, primitive.arity().required, |this, args| {
            let origin = this.origin_without_source();
            this.primitive(primitive, args, origin, RETURN);
        });
        Atom::Procedure(id)
    }

    /// The top level runs once, so the types that it makes are constants.
    pub(super) fn record_type(&mut self, definition: &RecordType, span: Span) -> Atom {
        if self.source.sources.is_built_in(span) {
            self.program.library_records.insert(definition.name);
        }
        let definitions = &mut self.program.record_definitions;
        let template = Atom::Word(record::type_word(definitions.len(), definition.fields.len()));
        definitions.push([&[definition.name], &definition.fields[..]].concat());
        if self.at.function == FunctionId::TOP_LEVEL {
            return template;
        }
        let fresh = Op::Runtime(self.primitives.playing(Role::FreshRecordType));
        self.emit(fresh, &[template], OriginId::NONE)
    }

    fn record_procedure(&mut self, procedure: &RecordProcedure, args: &[Atom]) {
        let (record_type, name) = (self.value(&procedure.record_type), procedure.type_name);
        let origin = self.origin_without_source();
        let result = match procedure.role {
            RecordRole::Constructor { field_count, ref initialised } => {
                let mut contents = vec![Atom::FALSE; 1 + field_count];
                contents[0] = record_type;
                initialised.iter().zip(args).for_each(|(&field, &arg)| contents[1 + field] = arg);
                self.emit(Op::Make(Shape::Record(name)), &contents, origin)
            }
            RecordRole::Predicate => {
                self.test(Test::Record, &[args[0], record_type], origin, RETURN);
                return;
            }
            RecordRole::Accessor(field) | RecordRole::Modifier(field) => {
                let description = format!("a record of type {name}");
                let check =
                    Op::Check(Test::Record, Complaint::new(Failure::Expected, &description));
                self.emit(check, &[args[0], record_type], origin);
                let place = Place::Field(name, field as u32);
                self.emit(
                    if args.len() == 1 { Op::Load(place) } else { Op::Store(place) },
                    args,
                    origin,
                )
            }
        };
        self.deliver(result, RETURN);
    }
}
