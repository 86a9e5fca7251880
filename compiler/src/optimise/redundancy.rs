//! Removes loads, arithmetic and tests whose answers are already at hand on every path to them.
//!
//! ```scheme
//! (if (< (car x) 0) (- (car x)) (car x))              ; becomes
//! (let ((a (car x))) (if (< a 0) (- a) a))
//! ```
//!
//! Reusing a loaded value also reuses what has been learned of its type. No value is carried across
//! a call, where keeping it would cost more than making it again.
//!
//! It runs again after lowering, which gives a small loop separate code for its first round. That round
//! has computed everything that does not change, so this pass takes it out of the later rounds.

use rustc_hash::FxHashSet;

use super::Substitution;
use crate::cps::graph::Graph;
use crate::cps::meaning::Effect;
use crate::cps::*;

/// Only the latest answers are kept, which bounds the time taken.
const MOST_ANSWERS: usize = 80;

#[derive(Clone, Copy, PartialEq)]
enum Question {
    Op(Op),
    Arithmetic(Arithmetic),
    Try(Attempt),
    Test(Test),
}

impl Question {
    /// What an attempt becomes in code where it is known to succeed.
    fn unchecked(self) -> Option<Question> {
        let Question::Try(attempt) = self else { return None };
        Some(Question::Op(match attempt {
            Attempt::Add => Op::Fixnum(FixnumOp::Add),
            Attempt::Subtract => Op::Fixnum(FixnumOp::Subtract),
            Attempt::Multiply => Op::Fixnum(FixnumOp::Multiply),
            Attempt::Unbox => Op::Convert(Conversion::Unbox),
        }))
    }
}

#[derive(Clone, Default)]
struct Answers(Vec<(Question, Args, Atom)>);

/// What a piece of code may do to the answers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Disturbance {
    Store(Place),
    Primitive,
    ColdCall,
    Call,
    /// A loop that has a second way in.
    SideEntrance,
}

impl Answers {
    fn find(&self, question: Question, args: &[Atom]) -> Option<Atom> {
        self.0.iter().find(|it| it.0 == question && it.1[..] == *args).map(|it| it.2)
    }

    fn add(&mut self, question: Question, args: &[Atom], answer: Atom) {
        if self.0.len() == MOST_ANSWERS {
            self.0.remove(0);
        }
        self.0.push((question, args.into(), answer));
    }

    fn disturb(&mut self, disturbance: Disturbance) {
        let in_record =
            |place| matches!(place, Place::Field(..) | Place::Element(Sequence::Record));
        self.0.retain(|&(question, ..)| match (question, disturbance) {
            (_, Disturbance::SideEntrance) => false,
            (Question::Test(_), _) => true,
            (_, Disturbance::Call) => false,
            (Question::Op(Op::Load(read)), Disturbance::Store(written)) => match (read, written) {
                (Place::Field(..), Place::Field(..)) => read != written,
                _ => read != written && !(in_record(read) && in_record(written)),
            },
            (Question::Op(Op::Load(read)), Disturbance::Primitive) => {
                matches!(read, Place::Global(_) | Place::Cell(_))
            }
            (Question::Op(Op::Load(_)), Disturbance::ColdCall) => false,
            _ => true,
        });
    }
}

fn statement_disturbance(statement: &Statement) -> Option<Disturbance> {
    match statement.op.meaning().effect {
        Effect::Writes(place) => Some(Disturbance::Store(place)),
        Effect::Anything => Some(Disturbance::Primitive),
        Effect::Computes | Effect::Makes | Effect::Stays => None,
    }
}

fn exit_disturbance(cont: &Cont) -> Option<Disturbance> {
    let call = if cont.is_cold() { Disturbance::ColdCall } else { Disturbance::Call };
    matches!(cont.exit.kind, ExitKind::Call(_)).then_some(call)
}

pub fn run(program: &mut Program) {
    let mut substitution = Substitution::default();
    for function in program.functions.iter_mut().filter(|it| !it.is_removed()) {
        share_answers(function, &mut substitution);
    }
    substitution.apply(&mut program.functions);
}

pub fn run_closed(function: &mut Function) {
    let mut substitution = Substitution::default();
    share_answers(function, &mut substitution);
    substitution.apply(std::slice::from_mut(function));
}

fn share_answers(function: &mut Function, substitution: &mut Substitution) {
    let graph = Graph::new(function);
    let in_loops = loop_disturbances(function, &graph);
    let mut arriving: Vec<Option<Answers>> = vec![None; function.conts.len()];
    for &label in &graph.order {
        let mut answers = arriving[label].take().unwrap_or_default();
        in_loops[label].iter().for_each(|&disturbance| answers.disturb(disturbance));
        let cont = &mut function.conts[label];
        cont.statements.retain_mut(|statement| {
            statement.args.iter_mut().for_each(|arg| *arg = substitution.resolve(*arg));
            is_needed(statement, &mut answers, substitution)
        });
        exit_disturbance(cont).into_iter().for_each(|disturbance| answers.disturb(disturbance));

        let exit = &mut cont.exit;
        exit.args.iter_mut().for_each(|arg| *arg = substitution.resolve(*arg));
        let mut question = match exit.kind {
            ExitKind::Branch(Test::Is(_)) => None,
            ExitKind::Branch(test) => Some(Question::Test(test)),
            ExitKind::Arithmetic(op) => Some(Question::Arithmetic(op)),
            ExitKind::Try(attempt) => Some(Question::Try(attempt)),
            _ => None,
        };
        if let Some(answer) = question.and_then(|question| answers.find(question, &exit.args)) {
            *exit = match question.take() {
                Some(Question::Test(_)) => {
                    Exit::jump(exit.targets[usize::from(answer == Atom::FALSE)], &[])
                }
                _ => Exit::jump(exit.targets[0], &[answer]),
            };
        }
        let exit = &function.conts[label].exit;
        if exit.is_jump() && !exit.returns() && graph.predecessors[exit.targets[0]].len() == 1 {
            let parameters = function.conts[exit.targets[0]].parameters.iter().copied();
            substitution.extend(parameters.zip(exit.args.iter().copied()));
        }
        for (target, outcome) in
            exit.successors().zip([Atom::TRUE].into_iter().chain(std::iter::repeat(Atom::FALSE)))
        {
            let mut passed = answers.clone();
            let is_answered = outcome == Atom::TRUE || matches!(exit.kind, ExitKind::Branch(_));
            if let Some(question) =
                question.filter(|_| is_answered && graph.predecessors[target].len() == 1)
            {
                let result = function.conts[target].parameters.first();
                let answer = result.map_or(outcome, |&var| var.into());
                for question in [question].into_iter().chain(question.unchecked()) {
                    passed.add(question, &exit.args, answer);
                }
            }
            match &mut arriving[target] {
                Some(others) => others.0.retain(|answer| passed.0.contains(answer)),
                first => *first = Some(passed),
            }
        }
    }
}

fn loop_disturbances(function: &Function, graph: &Graph) -> Vec<FxHashSet<Disturbance>> {
    let in_loop = |header: Label| {
        let (mut found, mut seen) = (FxHashSet::default(), FxHashSet::default());
        let mut pending: Vec<Label> = graph.latches(header).collect();
        while let Some(label) = pending.pop() {
            if graph.rank(label) < graph.rank(header) {
                return FxHashSet::from_iter([Disturbance::SideEntrance]);
            }
            if seen.insert(label) {
                let cont = &function.conts[label];
                found.extend(cont.statements.iter().filter_map(statement_disturbance));
                found.extend(exit_disturbance(cont));
                pending.extend(graph.predecessors[label].iter().filter(|_| label != header));
            }
        }
        found
    };
    function.labels().map(in_loop).collect()
}

fn is_needed(
    statement: &Statement,
    answers: &mut Answers,
    substitution: &mut Substitution,
) -> bool {
    let Statement { var, op, ref args, .. } = *statement;
    statement_disturbance(statement)
        .into_iter()
        .for_each(|disturbance| answers.disturb(disturbance));
    let (question, answer) = match (op, var) {
        (Op::Store(place) | Op::StoreImmediate(place), _) => {
            answers.add(
                Question::Op(Op::Load(place)),
                &args[..args.len() - 1],
                args[args.len() - 1],
            );
            return true;
        }
        (Op::Check(test, _), _) if !matches!(test, Test::Is(_)) => {
            (Question::Test(test), Atom::TRUE)
        }
        (_, Some(var)) if op.meaning().effect == Effect::Computes => (Question::Op(op), var.into()),
        _ => return true,
    };
    let Some(known) = answers.find(question, args) else {
        answers.add(question, args, answer);
        return true;
    };
    substitution.extend(var.map(|var| (var, known)));
    var.is_none() && known != Atom::TRUE
}
