//! Lowering, by static basic block versioning (Melançon, Feeley and Serrano, ECOOP 2024).
//!
//! It runs a closed function on [facts](crate::types) in place of values. Tests that the facts decide
//! disappear, generic arithmetic becomes fixnum or float arithmetic with a slow path, and flonums stay
//! unboxed until something needs a tagged word. With nothing known of `x`, `(< (+ x 1) 10)` becomes:
//!
//! ```text
//! k0:       branch[is,fixnum] x -> k1 slow
//! k1:       try[+] x 1 -> k2 slow
//! k2 sum:   branch[fixnum,<] sum 10 -> yes no         ; sum is known to be a fixnum
//! slow:     sum = runtime[%general-add] x 1
//!           less = runtime[%general-<] sum 10 ...     ; here it is not
//! ```
//!
//! The comparison has been compiled twice. Each such copy of a continuation is a *version*, which
//! assumes its own facts. Paths share a version unless they differ too much, and there are three sorts:
//!
//! - A *fast* version for each set of unboxed variables, up to a limit.
//! - In a small inner loop, *steady* versions for every round but the first. The first round has made
//!   the checks that do not change, so these need not.
//! - One *general* version, where slow paths go. It calls the runtime for arithmetic, and rejoins a
//!   fast version as soon as that version's facts hold again, or else at the top of a loop.
//!
//! Every live variable is a parameter of every version, and the passes that follow prune them.

mod arithmetic;
mod statement;
mod versions;

use caper_abi::types::Types;

use self::versions::Versions;
use crate::cps::*;
use crate::optimise::{dead_code, parameters, redundancy, tidy};
use crate::primitives::Primitives;
use crate::types::{Fact, Summary, transfer};

pub struct Setting<'a> {
    pub primitives: &'a Primitives,
    pub summary: &'a Summary,
    /// Whether to make fast versions.
    pub optimise: bool,
}

pub fn lower(id: FunctionId, source: &Function, setting: &Setting) -> Function {
    let mut lowerer = Lowerer {
        setting,
        source,
        out: source.emptied(),
        versions: Versions::new(source, setting.optimise, id == FunctionId::TOP_LEVEL),
        bindings: vec![Binding::word(Atom::UNBOUND, Fact::NONE); source.representations.len()],
        at: Label::ENTRY,
        from: Label::ENTRY,
        mode: Mode::General,
    };
    lowerer.entry(id);
    while let Some(label) = lowerer.enter_next_version() {
        lowerer.cont(&source.conts[label]);
    }
    let mut function = lowerer.out;
    parameters::run_closed(&mut function);
    dead_code::run_closed(&mut function);
    tidy::run_closed(&mut function);
    if !lowerer.versions.are_plain {
        redundancy::run_closed(&mut function);
        parameters::run_closed(&mut function);
        dead_code::run_closed(&mut function);
        tidy::run_closed(&mut function);
    }
    function
}

struct Lowerer<'a> {
    setting: &'a Setting<'a>,
    source: &'a Function,
    out: Function,
    versions: Versions,
    /// For each live variable of the source.
    bindings: Vec<Binding>,
    /// The continuation being written, and the one of the source that it comes from.
    at: Label,
    from: Label,
    mode: Mode,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mode {
    Fast,
    Steady,
    General,
}

/// Where a value is. At least one of its two forms is at hand.
#[derive(Clone, Copy)]
struct Binding {
    word: Option<Atom>,
    float: Option<Atom>,
    fact: Fact,
}

impl Binding {
    fn word(word: Atom, fact: Fact) -> Binding {
        Binding { word: Some(word), float: matches!(word, Atom::Flonum(_)).then_some(word), fact }
    }

    fn float(float: Atom) -> Binding {
        Binding { word: None, float: Some(float), fact: Fact::of(Types::FLONUM) }
    }
}

fn representation(fact: Fact) -> Representation {
    if fact.is(Types::IMMEDIATE) { Representation::Immediate } else { Representation::Value }
}

impl Lowerer<'_> {
    fn entry(&mut self, id: FunctionId) {
        self.out.add_cont(Vec::new());
        let mut args = Vec::new();
        for position in 0..self.source.parameters().len() {
            let fact = self.setting.summary.parameter(id, self.source, position);
            let var = self.out.add_variable(representation(fact));
            self.out.conts[Label::ENTRY].parameters.push(var);
            args.push(Binding::word(var.into(), fact));
        }
        self.mode = Mode::Fast;
        if self.source.clauses().is_none() {
            return self.goto(Label::ENTRY, &args);
        }
        self.bindings[self.source.parameters()[0]] = args[0];
        self.cont(&self.source.conts[Label::ENTRY]);
    }

    fn cont(&mut self, cont: &Cont) {
        if cont.statements.iter().all(|statement| self.statement(statement)) {
            self.exit(&cont.exit);
        }
    }

    fn exit(&mut self, exit: &Exit) {
        match exit.kind {
            ExitKind::Unreachable => {}
            ExitKind::Jump if exit.returns() => {
                let result = self.word(exit.args[0]);
                self.finish(ExitKind::Jump, &[result], &exit.targets, exit.origin);
            }
            ExitKind::Jump => {
                let args: Vec<Binding> = exit.args.iter().map(|&arg| self.binding(arg)).collect();
                self.goto(exit.targets[0], &args);
            }
            ExitKind::Arithmetic(op) => self.arithmetic(op, exit),
            ExitKind::Branch(Test::Compare(relation)) => self.compare(relation, exit),
            ExitKind::Branch(Test::Eqv) => self.eqv(exit),
            ExitKind::Branch(test) => self.branch(test, exit),
            ExitKind::Call(callee) => self.pass_values(exit, self.setting.summary.call(callee)),
            ExitKind::Dispatch(_) => {
                self.pass_values(exit, self.setting.summary.unknown_argument())
            }
            ExitKind::Switch(_) | ExitKind::Try(_) => unreachable!("this comes after lowering"),
        }
    }

    /// Lowers an exit that passes its targets new values, of which `fact` holds.
    fn pass_values(&mut self, exit: &Exit, fact: Fact) {
        let args = self.words(&exit.args);
        let (start, mut targets) = (self.at, exit.targets.clone());
        for target in targets.iter_mut().filter(|target| **target != Label::RETURN) {
            let values: Vec<Var> = (self.source.conts[*target].parameters.iter())
                .map(|_| self.out.add_variable(representation(fact)))
                .collect();
            let bindings: Vec<Binding> =
                values.iter().map(|&it| Binding::word(it.into(), fact)).collect();
            self.at = self.out.add_cont(values);
            let source_target = std::mem::replace(target, self.at);
            self.goto(source_target, &bindings);
        }
        self.at = start;
        self.finish(exit.kind.clone(), &args, &targets, exit.origin);
    }

    fn branch(&mut self, test: Test, exit: &Exit) {
        self.fork(
            test,
            &exit.args,
            |this| this.goto(exit.targets[0], &[]),
            |this| this.goto(exit.targets[1], &[]),
        );
    }

    /// Tests source operands, and writes each arm that is possible, with what its outcome teaches.
    fn fork(
        &mut self,
        test: Test,
        args: &[Atom],
        yes: impl FnOnce(&mut Self),
        no: impl FnOnce(&mut Self),
    ) {
        let facts = self.facts(args);
        match [true, false].map(|outcome| transfer::refine(test, facts, outcome)) {
            [None, None] => {}
            [Some(facts), None] => self.arm(self.at, args, facts, yes),
            [None, Some(facts)] => self.arm(self.at, args, facts, no),
            [Some(if_so), Some(if_not)] => {
                let words = self.words(args);
                let arms = self.split(narrow(test, facts), &words);
                self.arm(arms[0], args, if_so, yes);
                self.arm(arms[1], args, if_not, no);
            }
        }
    }

    /// Ends the current continuation with a test of lowered operands, and returns its two arms.
    fn split(&mut self, test: Test, args: &[Atom]) -> [Label; 2] {
        let arms = [(); 2].map(|()| self.out.add_cont(Vec::new()));
        self.finish(ExitKind::Branch(test), args, &arms, OriginId::NONE);
        arms
    }

    /// Writes one path, and then forgets what it learned about `args`.
    fn arm(
        &mut self,
        label: Label,
        args: &[Atom],
        facts: [Fact; 2],
        write: impl FnOnce(&mut Self),
    ) {
        let (mode, saved) =
            (self.mode, [0, 1].map(|it| args.get(it).map(|&arg| self.binding(arg))));
        self.at = label;
        self.learn(args, facts);
        write(self);
        self.mode = mode;
        for (&arg, saved) in args.iter().zip(saved.into_iter().flatten()) {
            self.update(arg, |binding| *binding = saved);
        }
    }

    fn learn(&mut self, args: &[Atom], facts: impl IntoIterator<Item = Fact>) {
        args.iter()
            .zip(facts)
            .for_each(|(&arg, fact)| self.update(arg, |binding| binding.fact = fact));
    }

    /// Plain versions share their bindings, so what holds on one path must not be recorded.
    fn update(&mut self, atom: Atom, change: impl FnOnce(&mut Binding)) {
        if let (Atom::Var(var), false) = (atom, self.versions.are_plain) {
            change(&mut self.bindings[var]);
        }
    }

    fn binding(&self, atom: Atom) -> Binding {
        match atom {
            Atom::Var(var) => self.bindings[var],
            _ => Binding::word(atom, self.setting.summary.constant(atom).unwrap_or(Fact::ANY)),
        }
    }

    fn facts(&self, args: &[Atom]) -> [Fact; 2] {
        transfer::operands(args, |arg| self.binding(arg).fact)
    }

    fn word_of(&mut self, binding: Binding) -> Atom {
        binding.word.unwrap_or_else(|| {
            let float = binding.float.expect("a value is in one form or the other");
            self.emit(Op::Convert(Conversion::Box), &[float], Representation::Value)
        })
    }

    /// It must be a flonum.
    fn float_of(&mut self, binding: Binding) -> Atom {
        binding.float.unwrap_or_else(|| {
            let word = self.word_of(binding);
            self.emit(Op::Convert(Conversion::Unbox), &[word], Representation::Float)
        })
    }

    /// These two remember the form that they make.
    fn word(&mut self, atom: Atom) -> Atom {
        let binding = self.binding(atom);
        let word = self.word_of(binding);
        self.update(atom, |binding| binding.word = Some(word));
        binding.fact.constant().unwrap_or(word)
    }

    fn float(&mut self, atom: Atom) -> Atom {
        let float = self.float_of(self.binding(atom));
        self.update(atom, |binding| {
            *binding = Binding { word: binding.word, ..Binding::float(float) }
        });
        float
    }

    fn words(&mut self, atoms: &[Atom]) -> Args {
        atoms.iter().map(|&atom| self.word(atom)).collect()
    }

    fn push(&mut self, var: Option<Var>, op: Op, args: &[Atom], origin: OriginId) {
        self.out.conts[self.at].statements.push(Statement::new(var, op, args, origin));
    }

    fn emit(&mut self, op: Op, args: &[Atom], representation: Representation) -> Atom {
        let var = self.out.add_variable(representation);
        self.push(Some(var), op, args, OriginId::NONE);
        var.into()
    }

    fn finish(&mut self, kind: ExitKind, args: &[Atom], targets: &[Label], origin: OriginId) {
        self.out.conts[self.at].exit = Exit::new(kind, args, targets, origin);
    }

    fn turn_cold(&mut self) {
        self.push(None, Op::Cold, &[], OriginId::NONE);
        self.mode = Mode::General;
    }
}

/// The cheapest form of a test, given the facts about its operands.
fn narrow(test: Test, [first, _]: [Fact; 2]) -> Test {
    match test {
        Test::Is(types) => Test::Among(types & first.types, first.types),
        Test::Index if first.is(Types::FIXNUM) => Test::Below,
        Test::Record if first.is(Types::RECORD) => Test::RecordType,
        _ => test,
    }
}
