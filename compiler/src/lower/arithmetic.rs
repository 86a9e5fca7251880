//! Lowers generic arithmetic and comparison to a fixnum path, a float path if flonums are likely,
//! and a call of the runtime for everything else.

use caper_abi::types::Types;

use super::{Binding, Lowerer, Mode};
use crate::cps::*;
use crate::types::{Fact, transfer};

/// Every integer up to this size is a flonum too.
const EXACT_IN_FLONUM: i64 = 1 << 53;

#[derive(Clone, Copy)]
enum Operation {
    Arithmetic(Arithmetic),
    Compare(Relation),
}

/// One operation being lowered. The paths that give up share `slow`.
struct Job<'a> {
    operation: Operation,
    exit: &'a Exit,
    slow: Label,
    gave_up: std::cell::Cell<bool>,
}

impl Lowerer<'_> {
    pub(super) fn arithmetic(&mut self, op: Arithmetic, exit: &Exit) {
        self.numeric(Operation::Arithmetic(op), exit);
    }

    pub(super) fn compare(&mut self, relation: Relation, exit: &Exit) {
        self.numeric(Operation::Compare(relation), exit);
    }

    fn numeric(&mut self, operation: Operation, exit: &Exit) {
        let facts = self.facts(&exit.args);
        let is_division = matches!(operation, Operation::Arithmetic(Arithmetic::Divide));
        let try_fixnums = !is_division && facts.iter().all(|it| it.may_be(Types::FIXNUM));
        let try_floats = facts.iter().any(|it| it.is_likely_flonum())
            && facts.iter().all(|it| it.may_be(Types::FIXNUM | Types::FLONUM));
        // General code is cold, but a float loop that strays into it may stay for a whole round.
        let is_free = matches!(operation, Operation::Arithmetic(op)
            if facts.iter().all(|it| it.is(Types::FIXNUM))
                && transfer::arithmetic(op, facts[0], facts[1]).is(Types::FIXNUM));
        let is_worth_it =
            !self.versions.are_plain && (self.mode != Mode::General || try_floats || is_free);
        if !is_worth_it || !(try_fixnums || try_floats) {
            return self.call_runtime(operation, exit);
        }

        let slow = self.out.add_cont(Vec::new());
        let job = &Job { operation, exit, slow, gave_up: false.into() };
        let give_up = |this: &mut Self| this.give_up(job);
        self.arm(self.at, &exit.args, facts, |this| match (try_fixnums, try_floats) {
            (true, false) => this.if_fixnums(job, &give_up),
            (false, _) => this.if_floats(job, &give_up),
            (true, true) if this.versions.current_has_floats() => {
                this.if_floats(job, &|this| this.if_fixnums(job, &give_up));
            }
            (true, true) => this.if_fixnums(job, &|this| this.if_floats(job, &give_up)),
        });
        if job.gave_up.get() {
            self.arm(slow, &exit.args, facts, |this| {
                // Dividing exact numbers is no rarer than dividing flonums.
                if !is_division || facts.iter().any(|it| it.is(Types::FLONUM)) {
                    this.turn_cold();
                }
                this.call_runtime(operation, exit);
            });
        }
    }

    fn give_up(&mut self, job: &Job) {
        job.gave_up.set(true);
        self.finish(ExitKind::Jump, &[], &[job.slow], OriginId::NONE);
    }

    fn if_fixnums(&mut self, job: &Job, otherwise: &dyn Fn(&mut Self)) {
        let (is_fixnum, args) = (Test::Is(Types::FIXNUM), &job.exit.args);
        let on_fixnums = |this: &mut Self| match job.operation {
            Operation::Arithmetic(op) => this.fixnum_arithmetic(op, job),
            Operation::Compare(relation) => this.branch(Test::Fixnum(relation), job.exit),
        };
        // Each arm restores only its own operand, so both are put in the form of words beforehand.
        self.words(args);
        let facts = self.facts(args);
        let other = |this: &mut Self| this.arm(this.at, args, this.facts(args), otherwise);
        let second = |this: &mut Self| this.fork(is_fixnum, &args[1..], on_fixnums, other);
        self.arm(self.at, args, facts, |this| this.fork(is_fixnum, &args[..1], second, other));
    }

    fn fixnum_arithmetic(&mut self, op: Arithmetic, job: &Job) {
        let [a, b] = self.facts(&job.exit.args);
        let (fact, words) = (transfer::arithmetic(op, a, b), self.words(&job.exit.args));
        let (wrapping, checked) = match op {
            Arithmetic::Add => (FixnumOp::Add, Attempt::Add),
            Arithmetic::Subtract => (FixnumOp::Subtract, Attempt::Subtract),
            _ => (FixnumOp::Multiply, Attempt::Multiply),
        };
        let identity = Atom::fixnum(i64::from(op == Arithmetic::Multiply));
        let result = if words[1] == identity {
            words[0]
        } else if words[0] == identity && op != Arithmetic::Subtract {
            words[1]
        } else if fact.is(Types::FIXNUM) {
            self.emit(Op::Fixnum(wrapping), &words, Representation::Immediate)
        } else {
            job.gave_up.set(true);
            self.attempt(checked, &words, Representation::Immediate, job.slow)
        };
        self.goto(job.exit.targets[0], &[Binding::word(result, fact.restrict(Types::FIXNUM))]);
    }

    /// Goes on where the attempt has succeeded.
    fn attempt(
        &mut self,
        attempt: Attempt,
        args: &[Atom],
        of: Representation,
        failure: Label,
    ) -> Atom {
        let result = self.out.add_variable(of);
        let success = self.out.add_cont(vec![result]);
        self.finish(ExitKind::Try(attempt), args, &[success, failure], OriginId::NONE);
        self.at = success;
        result.into()
    }

    /// One operand must be a flonum, and the other may be a fixnum.
    fn if_floats(&mut self, job: &Job, otherwise: &dyn Fn(&mut Self)) {
        let args = &job.exit.args;
        let likelihood = |fact: Fact| (fact.is(Types::FLONUM), fact.is_likely_flonum());
        let [first, second] = self.facts(args).map(likelihood);
        let anchor = usize::from(second > first);
        let partner = args[1 - anchor];
        let give_up = |this: &mut Self| this.give_up(job);
        let with_partner = |this: &mut Self, float: Atom| {
            let mut floats = [float; 2];
            floats[anchor] = this.float(args[anchor]);
            this.on_floats(job, floats);
        };
        let as_flonum = |this: &mut Self| {
            let float = this.float(partner);
            with_partner(this, float);
        };
        let as_fixnum = |this: &mut Self| match this.fixnum_as_float(job, partner, anchor == 0) {
            Some(float) => with_partner(this, float),
            None => this.give_up(job),
        };
        let (is_fixnum, partners) = (Test::Is(Types::FIXNUM), &[partner]);
        let convert_partner = |this: &mut Self| {
            let fact = this.binding(partner).fact;
            if fact.is_likely_flonum() || !fact.may_be(Types::FIXNUM) {
                this.if_flonum(partner, as_flonum, |it| {
                    // This only moves the path out of line. It soon joins the other, so it stays fast.
                    if fact.may_be(Types::FLONUM) {
                        it.push(None, Op::Cold, &[], OriginId::NONE);
                    }
                    it.fork(is_fixnum, partners, as_fixnum, give_up)
                });
            } else {
                this.fork(is_fixnum, partners, as_fixnum, |it| {
                    it.if_flonum(partner, as_flonum, give_up)
                });
            }
        };
        self.if_flonum(args[anchor], convert_partner, otherwise);
    }

    fn if_flonum(&mut self, arg: Atom, yes: impl FnOnce(&mut Self), no: impl FnOnce(&mut Self)) {
        let fact = self.binding(arg).fact;
        let [flonum, other] = [fact.restrict(Types::FLONUM), fact.without(Types::FLONUM)];
        if flonum.is_empty() {
            return self.arm(self.at, &[arg], [fact; 2], no);
        }
        if other.is_empty() {
            return self.arm(self.at, &[arg], [fact; 2], |this| {
                this.float(arg);
                yes(this);
            });
        }
        let (word, failure) = (self.word(arg), self.out.add_cont(Vec::new()));
        let float = self.attempt(Attempt::Unbox, &[word], Representation::Float, failure);
        self.arm(self.at, &[arg], [flonum; 2], |this| {
            this.update(arg, |binding| binding.float = Some(float));
            yes(this);
        });
        self.arm(failure, &[arg], [other; 2], no);
    }

    /// Comparisons are exact, and dividing by an exact zero is an error. The runtime sees to both.
    fn fixnum_as_float(&mut self, job: &Job, fixnum: Atom, is_second: bool) -> Option<Atom> {
        let (Fact { low, high, .. }, word) = (self.binding(fixnum).fact, self.word(fixnum));
        let mut unless = |test: Test, bound: i64| {
            let [fails, passes] = self.split(test, &[word, Atom::fixnum(bound)]);
            self.at = fails;
            self.give_up(job);
            self.at = passes;
        };
        match job.operation {
            Operation::Compare(_) => {
                if low < -EXACT_IN_FLONUM {
                    unless(Test::Fixnum(Relation::Less), -EXACT_IN_FLONUM);
                }
                if high > EXACT_IN_FLONUM {
                    unless(Test::Fixnum(Relation::Greater), EXACT_IN_FLONUM);
                }
            }
            Operation::Arithmetic(Arithmetic::Divide) if is_second && (low, high) == (0, 0) => {
                return None;
            }
            Operation::Arithmetic(Arithmetic::Divide) if is_second && low <= 0 && high >= 0 => {
                unless(Test::Eq, 0);
            }
            Operation::Arithmetic(_) => {}
        }
        let convert = Op::Convert(Conversion::FixnumToFlonum);
        let folded = transfer::fold(convert, &[word]);
        Some(folded.unwrap_or_else(|| self.emit(convert, &[word], Representation::Float)))
    }

    fn on_floats(&mut self, job: &Job, floats: [Atom; 2]) {
        let op = match job.operation {
            Operation::Arithmetic(Arithmetic::Add) => FlonumOp::Add,
            Operation::Arithmetic(Arithmetic::Subtract) => FlonumOp::Subtract,
            Operation::Arithmetic(Arithmetic::Multiply) => FlonumOp::Multiply,
            Operation::Arithmetic(Arithmetic::Divide) => FlonumOp::Divide,
            Operation::Compare(relation) => {
                let arms = self.split(Test::Float(relation), &floats);
                return self.go_both_ways(arms, &job.exit.targets);
            }
        };
        let result = self.emit(Op::Flonum(op), &floats, Representation::Float);
        self.goto(job.exit.targets[0], &[Binding::float(result)]);
    }

    fn go_both_ways(&mut self, arms: [Label; 2], targets: &[Label]) {
        for (arm, &target) in arms.into_iter().zip(targets) {
            self.at = arm;
            self.goto(target, &[]);
        }
    }

    fn general(&mut self, role: Role, exit: &Exit) -> Atom {
        let primitive = self.setting.primitives.playing(role);
        let result = self.on_words(Op::Runtime(primitive), &exit.args, exit.origin);
        self.word_of(result)
    }

    fn call_runtime(&mut self, operation: Operation, exit: &Exit) {
        let facts @ [a, b] = self.facts(&exit.args);
        match operation {
            Operation::Arithmetic(op) => {
                let result = self.general(Role::Arithmetic(op), exit);
                self.learn(&exit.args, facts.map(|fact| fact.restrict(Types::NUMBER)));
                self.goto(
                    exit.targets[0],
                    &[Binding::word(result, transfer::arithmetic(op, a, b))],
                );
            }
            Operation::Compare(relation) if a.is(Types::FIXNUM) && b.is(Types::FIXNUM) => {
                self.branch(Test::Fixnum(relation), exit);
            }
            Operation::Compare(relation) => {
                let answer = self.general(Role::Compare(relation), exit);
                let arms = self.split(Test::Eq, &[answer, Atom::TRUE]);
                for ((arm, &target), outcome) in
                    arms.into_iter().zip(&exit.targets).zip([true, false])
                {
                    if let Some(facts) = transfer::refine(Test::Compare(relation), facts, outcome) {
                        self.arm(arm, &exit.args, facts, |this| this.goto(target, &[]));
                    }
                }
            }
        }
    }

    /// Only numbers in the heap can be `eqv?` without being `eq?`.
    pub(super) fn eqv(&mut self, exit: &Exit) {
        if self.facts(&exit.args).into_iter().any(transfer::compares_by_word) {
            return self.branch(Test::Eq, exit);
        }
        let differ = |this: &mut Self| this.goto(exit.targets[1], &[]);
        let in_heap = |this: &mut Self| {
            this.turn_cold();
            let answer = this.general(Role::Eqv, exit);
            let arms = this.split(Test::Eq, &[answer, Atom::TRUE]);
            this.go_both_ways(arms, &exit.targets);
        };
        let not_eq = |this: &mut Self| {
            let (first, words) = (this.binding(exit.args[0]).fact, this.words(&exit.args));
            let [immediate, pointer] = this.split(Test::Immediate, &words[..1]);
            this.at = pointer;
            let pointers = first.types - Types::IMMEDIATE;
            let [number, other] =
                this.split(Test::Among(pointers & Types::NUMBER, pointers), &words[..1]);
            let facts = this.facts(&exit.args);
            [immediate, other].into_iter().for_each(|arm| this.arm(arm, &exit.args, facts, differ));
            this.arm(number, &exit.args, facts, in_heap);
        };
        self.fork(Test::Eq, &exit.args, |this| this.goto(exit.targets[0], &[]), not_eq);
    }
}
