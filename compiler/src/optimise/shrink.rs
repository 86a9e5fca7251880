//! Shrinking reductions: the rewrites that only ever make a program smaller.
//!
//! ```scheme
//! (let ((p (cons a (* 2 3)))) (if (pair? p) (cdr p) (f p)))              ; becomes
//! 6
//! ```
//!
//! One walk over each function, in an order that meets definitions before uses, propagates copies
//! and constants, folds operations and tests, reads fields straight out of the objects just made,
//! and sends a call of a dispatcher to its clause. It relies on every loop having one entry.
//! What it leaves unused, such as the pair above, is for [`super::dead_code`] to remove.

use caper_abi::program::Failure;
use caper_abi::types::Types;
use caper_syntax::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::cps::graph::Graph;
use crate::cps::*;
use crate::types::{Fact, transfer};

pub fn run(program: &mut Program) {
    let roots = program.outermost_functions();
    let mut shrinker = Shrinker::new(program);
    roots.into_iter().for_each(|id| shrinker.function(id));
}

struct Shrinker<'a> {
    program: &'a mut Program,
    known: Vec<Known>,
    /// The arguments that objects were made from.
    objects: FxHashMap<Var, (Shape, Args)>,
    /// The places that some statement stores to.
    stored: FxHashSet<Place>,
    open_records: FxHashSet<Symbol>,
}

#[derive(Clone, Copy)]
struct Known {
    replacement: Option<Atom>,
    fact: Fact,
    lambda: Option<FunctionId>,
    /// Whether it is used other than to be looked at, so that its object might be changed.
    shared: bool,
}

const UNKNOWN: Known = Known { replacement: None, fact: Fact::ANY, lambda: None, shared: true };

impl<'a> Shrinker<'a> {
    fn new(program: &'a mut Program) -> Shrinker<'a> {
        let mut known = vec![Known { shared: false, ..UNKNOWN }; program.variables.count];
        let mut stored = FxHashSet::default();
        for cont in program.functions.iter().flat_map(|function| &function.conts) {
            let mut share = |args: &[Atom]| {
                args.iter().filter_map(|arg| arg.as_var()).for_each(|var| known[var].shared = true);
            };
            for statement in &cont.statements {
                if !matches!(statement.op, Op::Load(_) | Op::Length(_) | Op::Check(..)) {
                    share(&statement.args);
                }
                if let Op::Store(place) = statement.op {
                    stored.insert(place);
                }
            }
            if !matches!(cont.exit.kind, ExitKind::Branch(_)) {
                share(&cont.exit.args);
            }
        }
        program.statements().filter_map(Statement::lambda).for_each(|(var, id)| {
            known[var].lambda = Some(id);
            known[var].fact = Fact::of(Types::PROCEDURE);
        });
        let open_records = program.open_records();
        Shrinker { program, known, objects: FxHashMap::default(), stored, open_records }
    }

    fn resolve(&self, atom: Atom) -> Atom {
        atom.as_var().and_then(|var| self.known[var].replacement).unwrap_or(atom)
    }

    fn fact(&self, atom: Atom) -> Fact {
        let literal = |id: LiteralId| Fact::of_literal(&self.program.literals[id]);
        match atom {
            Atom::Var(var) => self.known[var].fact,
            constant => Fact::of_constant(constant, literal).unwrap_or(Fact::ANY),
        }
    }

    fn object(&self, atom: Atom) -> Option<&(Shape, Args)> {
        self.objects.get(&atom.as_var()?)
    }

    fn function(&mut self, id: FunctionId) {
        let graph = Graph::new(&self.program.functions[id]);
        let mut reached = vec![false; self.program.functions[id].conts.len()];
        reached[Label::ENTRY] = true;
        for &label in &graph.order {
            if !reached[label] {
                continue;
            }
            if label != Label::ENTRY && !graph.is_loop_header(label) {
                self.parameters(id, label, &graph, &reached);
            }
            // The exit stays in place meanwhile, for the sake of calls that look at this function.
            let cont = &mut self.program.functions[id].conts[label];
            let (old, mut exit) = (std::mem::take(&mut cont.statements), cont.exit.clone());
            let mut statements = Vec::with_capacity(old.len());
            if !old.into_iter().all(|it| self.statement(it, &mut statements))
                || !self.exit(&mut exit, &mut statements)
            {
                exit = Exit::default();
            }
            exit.successors().for_each(|next| reached[next] = true);
            let cont = &mut self.program.functions[id].conts[label];
            (cont.statements, cont.exit) = (statements, exit);
        }
        let function = &mut self.program.functions[id];
        for label in function.labels().filter(|&label| !reached[label]) {
            function.conts[label] = Cont::default();
        }
        let nested: Vec<_> = function.lambdas().collect();
        nested.into_iter().for_each(|(_, nested)| self.function(nested));
    }

    fn parameters(&mut self, id: FunctionId, label: Label, graph: &Graph, reached: &[bool]) {
        let conts = &self.program.functions[id].conts;
        let arrivals = graph.predecessors[label].iter().filter(|&&from| reached[from]);
        let exits =
            arrivals.map(|&from| &conts[from].exit).filter(|it| it.targets.contains(&label));
        for (position, &var) in conts[label].parameters.iter().enumerate() {
            let passed = exits.clone().map(|exit| match exit.kind {
                ExitKind::Jump => (Some(exit.args[position]), self.fact(exit.args[position])),
                ExitKind::Arithmetic(op) => (
                    None,
                    transfer::arithmetic(op, self.fact(exit.args[0]), self.fact(exit.args[1])),
                ),
                _ => (None, Fact::ANY),
            });
            let merged = passed.reduce(|a, b| (a.0.filter(|_| a.0 == b.0), a.1.join(b.1)));
            if let Some((replacement, fact)) = merged.filter(|(_, fact)| !fact.is_empty()) {
                self.known[var].replacement = replacement;
                self.known[var].fact = fact;
            }
        }
    }

    /// Adds what is left of a statement to `out`, and returns whether control gets past it.
    fn statement(&mut self, mut statement: Statement, out: &mut Vec<Statement>) -> bool {
        statement.args.iter_mut().for_each(|arg| *arg = self.resolve(*arg));
        let Statement { var, op, ref args, .. } = statement;
        if let Op::Check(test, _) = op {
            let outcome = self.decide(test, args);
            out.extend((outcome != Some(true)).then_some(statement));
            return outcome != Some(false);
        }
        let facts: SmallVec<[Fact; 4]> = args.iter().map(|&arg| self.fact(arg)).collect();
        let fact = transfer::result(op, &facts);
        if let Some(var) = var {
            let replacement = self.fold(op, args).or(fact.constant());
            (self.known[var].replacement, self.known[var].fact) = (replacement, fact);
            if let Op::Make(shape) = op {
                self.objects.insert(var, (shape, args.clone()));
            }
        }
        out.push(statement);
        !fact.is_empty()
    }

    fn emit(&mut self, op: Op, args: &[Atom], origin: OriginId, out: &mut Vec<Statement>) -> Atom {
        let var = self.program.variables.fresh();
        self.known.push(UNKNOWN);
        self.statement(Statement::new(Some(var), op, args, origin), out);
        self.resolve(var.into())
    }

    fn fold(&self, op: Op, args: &[Atom]) -> Option<Atom> {
        let (Op::Load(_) | Op::Length(_)) = op else { return transfer::fold(op, args) };
        let (shape, contents) = self.object(*args.first()?)?;
        let is_private = !self.known[args[0].as_var()?].shared;
        let never_stored = |place: Place| !self.stored.contains(&place);
        let position = match (op, shape) {
            (Op::Length(_), Shape::Vector | Shape::Values) => {
                return Some(Atom::count(contents.len()));
            }
            (Op::Load(Place::Car), Shape::Pair) if is_private => 0,
            (Op::Load(Place::Cdr), Shape::Pair) if is_private => 1,
            (Op::Load(place @ Place::Cell(_)), Shape::Cell(_))
                if is_private || never_stored(place) =>
            {
                0
            }
            (Op::Load(place @ Place::Field(name, index)), Shape::Record(_))
                if is_private || (never_stored(place) && !self.open_records.contains(&name)) =>
            {
                1 + index as usize
            }
            (Op::Load(Place::Element(_)), Shape::Vector) if is_private => {
                args[1].as_fixnum()? as usize
            }
            (Op::Load(Place::Element(_)), Shape::Values) => args[1].as_fixnum()? as usize,
            _ => return None,
        };
        contents.get(position).copied()
    }

    fn decide(&self, test: Test, args: &[Atom]) -> Option<bool> {
        match (test, args) {
            (Test::Eq | Test::Eqv, [a, b]) if a == b => Some(true),
            (Test::Eq, [Atom::Word(_), Atom::Word(_)]) => Some(false),
            (Test::ValueCount, &[values, count]) if self.object(values).is_some() => {
                let (shape, contents) = self.object(values)?;
                Some(*shape == Shape::Values && Atom::count(contents.len()) == count)
            }
            _ => transfer::decide(test, transfer::operands(args, |arg| self.fact(arg))),
        }
    }

    /// Returns whether control gets as far as the exit.
    fn exit(&mut self, exit: &mut Exit, out: &mut Vec<Statement>) -> bool {
        exit.args.iter_mut().for_each(|arg| *arg = self.resolve(*arg));
        match exit.kind {
            ExitKind::Branch(mut test) => {
                if test == Test::Eqv
                    && exit.args.iter().any(|&it| transfer::compares_by_word(self.fact(it)))
                {
                    test = Test::Eq;
                    exit.kind = ExitKind::Branch(test);
                }
                if let Some(outcome) = self.decide(test, &exit.args) {
                    *exit = Exit::jump(exit.targets[usize::from(!outcome)], &[]);
                }
            }
            ExitKind::Arithmetic(op) => {
                if let Some(result) = transfer::fold_arithmetic(op, exit.args[0], exit.args[1]) {
                    *exit = Exit::jump(exit.targets[0], &[result]);
                }
            }
            ExitKind::Call(Callee::Value) => return self.call(exit, out),
            _ if exit.role() == Some(Role::ApplyValues) => {
                return self.apply_values(exit, out);
            }
            _ => {}
        }
        true
    }

    fn known_function(&self, atom: Atom) -> Option<&Function> {
        let id = match atom {
            Atom::Procedure(id) => id,
            _ => self.known[atom.as_var()?].lambda?,
        };
        Some(&self.program.functions[id]).filter(|function| !function.is_removed())
    }

    /// The origin of the error that the callee would raise for a wrong number of arguments.
    fn blaming_callee(&mut self, exit: &Exit) -> OriginId {
        let call = self.program.origins.get(exit.origin);
        let own = self.known_function(exit.args[0]).map_or(Blame::default(), |it| it.blame);
        self.program.origins.add(Origin { blame: own.called_from(call.blame, call.named), ..call })
    }

    fn call(&mut self, exit: &mut Exit, out: &mut Vec<Statement>) -> bool {
        let count = exit.args.len() - 1;
        let Some(function) = self.known_function(exit.args[0]).filter(|it| !it.takes(count)) else {
            return true;
        };
        let only = [Arity::exactly(function.parameters().len())];
        let arities = function.clauses().unwrap_or(&only);
        let Some(clause) = arities.iter().position(|arity| arity.accepts(count)) else {
            let fail = Op::fail(Failure::ArgumentCount, &Arity::describe(arities));
            let origin = self.blaming_callee(exit);
            out.push(Statement::new(None, fail, &[Atom::count(count)], origin));
            return false;
        };
        let (arity, target) = (arities[clause], function.conts[Label::ENTRY].exit.targets[clause]);
        exit.args[0] = self.resolve(function.conts[target].exit.args[0]);
        if arity.rest {
            let rest = exit.args.drain(1 + arity.required..).rfold(Atom::NULL, |rest, first| {
                self.emit(Op::Make(Shape::Pair), &[first, rest], exit.origin, out)
            });
            exit.args.push(rest);
        }
        true
    }

    /// Makes an ordinary call of it, if the consumer or the producer says how many values there are.
    fn apply_values(&mut self, exit: &mut Exit, out: &mut Vec<Statement>) -> bool {
        let (consumer, values) = (exit.args[0], exit.args[1]);
        let count = match (self.object(values), self.known_function(consumer)) {
            (Some((Shape::Values, contents)), _) => contents.len(),
            _ if !self.fact(values).may_be(Types::VALUES) => 1,
            (_, Some(function)) if function.clauses().is_none() => function.parameters().len(),
            _ => return true,
        };
        let test = if count == 1 { Test::Is(Types::ANY - Types::VALUES) } else { Test::ValueCount };
        let check = Op::Check(test, Complaint::new(Failure::ValueCount, ""));
        let origin = self.blaming_callee(exit);
        if !self.statement(Statement::new(None, check, &[values, Atom::count(count)], origin), out)
        {
            return false;
        }
        if count != 1 {
            exit.args.truncate(1);
            for index in 0..count {
                let load = Op::Load(Place::Element(Sequence::Values));
                exit.args.push(self.emit(load, &[values, Atom::count(index)], exit.origin, out));
            }
        }
        exit.kind = ExitKind::Call(Callee::Value);
        self.call(exit, out)
    }
}
