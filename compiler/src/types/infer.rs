//! Whole-program inference of the facts that cross function boundaries: parameters, results,
//! globals, cells, captures and record fields. It runs on closed functions, and changes nothing.
//!
//! ```scheme
//! (define (half x) (/ x 2.0))         ; x is a fixnum, since every call passes one
//! (half (string-length text))         ; so the result is a flonum
//! ```
//!
//! Facts start empty and grow to a fixed point. Within a function, the walk follows the dominator
//! tree, so a value is known by the tests that it has passed. Anything at all may come out of a
//! pair, a vector or an unknown call, so for those it tracks only whether flonums seem to flow there.
//! That is a guess, which tells lowering whether a path for floats is worth making.

use caper_abi::types::Types;
use caper_number::Number;
use caper_syntax::{Constant, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Fact, transfer};
use crate::cps::graph::{Dominators, Graph};
use crate::cps::*;

/// Each of a run of loops may take a few walks to get past. After a few walks and this much more
/// work, nothing is assumed of what a function's loops pass round.
const MOST_WALKED: usize = 500_000;
const FEW_WALKS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Location {
    Parameter(FunctionId, usize),
    Result(FunctionId),
    Place(Place),
    /// Every pair and vector.
    Containers,
    UnknownArguments,
    UnknownResults,
}

pub struct Summary {
    /// Absent if nothing has been inferred.
    facts: Option<FxHashMap<Location, Fact>>,
    literals: Vec<Fact>,
    open_records: FxHashSet<Symbol>,
}

impl Summary {
    pub fn knowing_nothing(program: &Program) -> Summary {
        let literals = program.literals.iter().map(Fact::of_literal).collect();
        Summary { facts: None, literals, open_records: program.open_records() }
    }

    fn get(&self, location: Location) -> Fact {
        let Some(facts) = &self.facts else { return Fact::ANY };
        let fact = facts.get(&location).copied().unwrap_or(Fact::NONE);
        match location {
            Location::Parameter(..) | Location::Result(_) => fact,
            Location::Place(Place::Field(name, _)) if self.open_records.contains(&name) => {
                Fact::ANY.with_hint(fact.floaty)
            }
            Location::Place(_) => fact,
            _ => Fact::ANY.with_hint(fact.floaty),
        }
    }

    pub fn constant(&self, atom: Atom) -> Option<Fact> {
        Fact::of_constant(atom, |id| self.literals[id])
    }

    /// Of a function's own parameter, or of what a dispatcher passes on.
    pub fn parameter(&self, id: FunctionId, function: &Function, position: usize) -> Fact {
        self.get(parameter_location(id, function, position))
    }

    pub fn unknown_argument(&self) -> Fact {
        self.get(Location::UnknownArguments)
    }

    pub fn call(&self, callee: Callee) -> Fact {
        self.get(result_location(callee))
    }

    pub fn statement(&self, op: Op, args: &[Fact]) -> Fact {
        let result = transfer::result(op, args);
        match (op, source_location(op)) {
            (_, None) => result,
            (Op::Load(_), Some(location)) => self.get(location),
            (_, Some(location)) => result.with_hint(self.get(location).floaty),
        }
    }
}

fn parameter_location(id: FunctionId, function: &Function, position: usize) -> Location {
    match function.convention {
        Convention::Direct => Location::Parameter(id, position),
        _ => Location::UnknownArguments,
    }
}

fn result_location(callee: Callee) -> Location {
    match callee {
        Callee::Direct(id) => Location::Result(id),
        _ => Location::UnknownResults,
    }
}

fn place_location(place: Place) -> Option<Location> {
    match place {
        Place::Car | Place::Cdr => Some(Location::Containers),
        Place::Element(Sequence::Vector | Sequence::Values | Sequence::Record) => {
            Some(Location::Containers)
        }
        Place::Element(_) => None,
        _ => Some(Location::Place(place)),
    }
}

/// Where a statement's result comes from.
fn source_location(op: Op) -> Option<Location> {
    match op {
        Op::Load(place) => place_location(place),
        Op::Runtime(primitive) if primitive.result == Types::ANY => Some(Location::Containers),
        _ => None,
    }
}

fn holds_flonums(constant: &Constant) -> bool {
    match constant {
        Constant::Number(Number::Real(_)) => true,
        Constant::Vector(elements) => elements.iter().any(holds_flonums),
        Constant::List(elements, end) => elements.iter().any(holds_flonums) || holds_flonums(end),
        Constant::Labelled(_, inner) => holds_flonums(inner),
        _ => false,
    }
}

pub fn infer(program: &Program) -> Summary {
    let facts = Some(FxHashMap::default());
    let mut inference = Inference {
        functions: &program.functions,
        summary: Summary { facts, ..Summary::knowing_nothing(program) },
        readers: FxHashMap::default(),
        states: vec![State::Unreached; program.functions.len()],
        stale: Vec::new(),
    };
    if program.literals.iter().any(holds_flonums) {
        inference.write(Location::Containers, Fact::of(Types::FLONUM));
    }
    for id in program.function_ids() {
        if id == FunctionId::TOP_LEVEL || program.functions[id].convention == Convention::Value {
            inference.invalidate(id);
        }
    }
    while !inference.stale.is_empty() {
        std::mem::take(&mut inference.stale).into_iter().for_each(|id| inference.update(id));
    }
    inference.summary
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unreached,
    Stale,
    Running,
    /// Running, with something that it has read changed since.
    Overtaken,
    Current,
}

struct Inference<'a> {
    functions: &'a [Function],
    summary: Summary,
    readers: FxHashMap<Location, FxHashSet<FunctionId>>,
    states: Vec<State>,
    stale: Vec<FunctionId>,
}

/// The state of the walk through one function.
struct Walk<'a> {
    id: FunctionId,
    function: &'a Function,
    graph: &'a Graph,
    children: &'a [SmallVec<[Label; 2]>],
    facts: Vec<Fact>,
    /// The facts to restore on leaving the part of the dominator tree where better ones hold.
    undo: Vec<(Var, Fact)>,
    reached: Vec<bool>,
    /// What has been passed to each continuation's parameters.
    passed: Vec<Fact>,
    /// Whether a loop was passed something new.
    again: bool,
}

impl Walk<'_> {
    fn give_up_on_loops(&mut self) {
        let anything = Fact::ANY.with_hint(self.passed.iter().any(|fact| fact.floaty));
        for &header in self.graph.order.iter().filter(|&&it| self.graph.is_loop_header(it)) {
            for &var in &self.function.conts[header].parameters {
                self.passed[var] = anything;
            }
        }
    }

    fn learn(&mut self, args: &[Atom], facts: impl IntoIterator<Item = Fact>) {
        for (arg, fact) in args.iter().zip(facts) {
            if let Atom::Var(var) = *arg {
                self.undo.push((var, std::mem::replace(&mut self.facts[var], fact)));
            }
        }
    }
}

impl Inference<'_> {
    fn invalidate(&mut self, id: FunctionId) {
        match self.states[id] {
            State::Running | State::Overtaken => self.states[id] = State::Overtaken,
            State::Stale => {}
            State::Unreached | State::Current => {
                self.states[id] = State::Stale;
                self.stale.push(id);
            }
        }
    }

    fn watch(&mut self, location: Location, reader: FunctionId) {
        self.readers.entry(location).or_default().insert(reader);
    }

    fn write(&mut self, location: Location, fact: Fact) {
        let before = self.summary.get(location);
        let facts = self.summary.facts.as_mut().expect("inference has a table");
        let known = facts.entry(location).or_insert(Fact::NONE);
        *known = known.widen(fact);
        if self.summary.get(location) != before {
            let readers = self.readers.remove(&location).unwrap_or_default();
            readers.into_iter().for_each(|reader| self.invalidate(reader));
        }
    }

    fn update(&mut self, id: FunctionId) {
        if self.states[id] != State::Stale {
            return;
        }
        self.states[id] = State::Running;
        let function = &self.functions[id];
        let graph = Graph::new(function);
        let none = vec![Fact::NONE; function.representations.len()];
        let mut walk = Walk {
            id,
            function,
            graph: &graph,
            children: &Dominators::new(&graph).children(),
            facts: none.clone(),
            undo: Vec::new(),
            reached: vec![false; function.conts.len()],
            passed: none,
            again: true,
        };
        for (position, &var) in function.parameters().iter().enumerate() {
            self.watch(parameter_location(id, function, position), id);
            walk.passed[var] = self.summary.parameter(id, function, position);
        }
        let work = function.size() + function.representations.len();
        let (mut walks, most_walks) = (0, FEW_WALKS + MOST_WALKED / work);
        while std::mem::take(&mut walk.again) {
            walks += 1;
            if walks == most_walks {
                walk.give_up_on_loops();
            }
            self.subtree(&mut walk, Label::ENTRY);
        }
        if std::mem::replace(&mut self.states[id], State::Current) == State::Overtaken {
            self.invalidate(id);
        }
    }

    fn fact(&self, walk: &Walk, atom: Atom) -> Fact {
        match atom {
            Atom::Var(var) => walk.facts[var],
            constant => self.summary.constant(constant).unwrap_or(Fact::ANY),
        }
    }

    fn refine(&self, walk: &Walk, test: Test, args: &[Atom], outcome: bool) -> Option<[Fact; 2]> {
        transfer::refine(test, transfer::operands(args, |arg| self.fact(walk, arg)), outcome)
    }

    fn subtree(&mut self, walk: &mut Walk, label: Label) {
        let mark = walk.undo.len();
        if let [from] = walk.graph.predecessors[label][..]
            && let exit = &walk.function.conts[from].exit
            && let ExitKind::Branch(test) = exit.kind
            && let Some(facts) = self.refine(walk, test, &exit.args, exit.targets[0] == label)
        {
            walk.learn(&exit.args, facts);
        }
        let cont = &walk.function.conts[label];
        cont.parameters.iter().for_each(|&var| walk.facts[var] = walk.passed[var]);
        if cont.statements.iter().all(|statement| self.statement(walk, statement)) {
            self.exit(walk, label, &cont.exit);
            for &child in &walk.children[label] {
                if walk.reached[child] {
                    self.subtree(walk, child);
                }
            }
        }
        walk.undo.drain(mark..).rev().for_each(|(var, fact)| walk.facts[var] = fact);
    }

    /// Returns whether control gets past it.
    fn statement(&mut self, walk: &mut Walk, statement: &Statement) -> bool {
        let args: SmallVec<[Fact; 4]> =
            statement.args.iter().map(|&it| self.fact(walk, it)).collect();
        let mut store = |place: Option<Place>, fact: Fact| {
            place.and_then(place_location).into_iter().for_each(|it| self.write(it, fact));
        };
        match statement.op {
            Op::Check(test, _) => {
                let Some(facts) = self.refine(walk, test, &statement.args, true) else {
                    return false;
                };
                walk.learn(&statement.args, facts);
            }
            Op::Make(shape) => {
                args.iter().enumerate().for_each(|(index, &fact)| store(shape.place(index), fact));
            }
            Op::Closure(id) => (0..).zip(&args).for_each(|(index, &fact)| {
                // A capture of a later closure in the same group is stored before it is read.
                if statement.args[index as usize] != Atom::UNBOUND {
                    store(Some(Place::Capture(id, index)), fact);
                }
            }),
            Op::Store(place) => store(Some(place), args[args.len() - 1]),
            Op::Runtime(primitive) => {
                if primitive.result.within(Types::LIST | Types::VECTOR)
                    || primitive.parameters.contains(&Types::VECTOR)
                {
                    args.iter().for_each(|&fact| store(Some(Place::Car), fact));
                }
                let checked = args.iter().zip(primitive.parameters);
                walk.learn(&statement.args, checked.map(|(fact, &types)| fact.restrict(types)));
            }
            _ => {}
        }
        source_location(statement.op).into_iter().for_each(|it| self.watch(it, walk.id));
        let result = self.summary.statement(statement.op, &args);
        statement.var.into_iter().for_each(|var| walk.facts[var] = result);
        !result.is_empty()
    }

    fn exit(&mut self, walk: &mut Walk, label: Label, exit: &Exit) {
        let args: SmallVec<[Fact; 4]> = exit.args.iter().map(|&it| self.fact(walk, it)).collect();
        match exit.kind {
            ExitKind::Jump => self.pass(walk, label, exit.targets[0], &args),
            ExitKind::Branch(test) => {
                for (&target, outcome) in exit.targets.iter().zip([true, false]) {
                    if self.refine(walk, test, &exit.args, outcome).is_some() {
                        self.pass(walk, label, target, &[]);
                    }
                }
            }
            ExitKind::Arithmetic(op) => {
                walk.learn(&exit.args, args.iter().map(|arg| arg.restrict(Types::NUMBER)));
                self.pass(
                    walk,
                    label,
                    exit.targets[0],
                    &[transfer::arithmetic(op, args[0], args[1])],
                );
            }
            ExitKind::Call(callee) => {
                self.call(callee, &args);
                self.watch(result_location(callee), walk.id);
                self.pass(walk, label, exit.targets[0], &[self.summary.call(callee)]);
            }
            _ => {
                for &target in &exit.targets {
                    let count = walk.function.conts[target].parameters.len();
                    self.pass(walk, label, target, &vec![self.summary.unknown_argument(); count]);
                }
            }
        }
    }

    /// Follows a direct call at once, so that a long run of calls needs only one walk.
    fn call(&mut self, callee: Callee, args: &[Fact]) {
        let Callee::Direct(id) = callee else {
            return args.iter().for_each(|&arg| self.write(Location::UnknownArguments, arg));
        };
        for (position, &arg) in args.iter().enumerate() {
            self.write(parameter_location(id, &self.functions[id], position), arg);
        }
        if self.states[id] == State::Unreached {
            self.invalidate(id);
        }
        self.update(id);
    }

    fn pass(&mut self, walk: &mut Walk, from: Label, target: Label, values: &[Fact]) {
        if values.iter().any(|value| value.is_empty()) {
            return;
        }
        if target == Label::RETURN {
            if walk.function.convention == Convention::Value {
                self.write(Location::UnknownResults, values[0]);
            }
            return self.write(Location::Result(walk.id), values[0]);
        }
        walk.reached[target] = true;
        let goes_back = walk.graph.rank(target) <= walk.graph.rank(from);
        for (&var, &value) in walk.function.conts[target].parameters.iter().zip(values) {
            let known = walk.passed[var];
            walk.passed[var] = if goes_back { known.widen(value) } else { known.join(value) };
            walk.again |= goes_back && walk.passed[var] != known;
        }
    }
}
