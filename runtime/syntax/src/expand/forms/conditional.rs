//! `if`, and the forms that come down to it: `when`, `unless`, `and`, `or`, `cond` and `case`.
//!
//! ```scheme
//! (cond ((assv k table) => cdr) (else 0))             ; becomes
//! (let ((test (assv k table))) (if test (cdr test) 0))
//! ```

use super::Use;
use crate::core_form::CoreForm;
use crate::expand::Expander;
use crate::known::KnownPrimitive;
use crate::report::{Outcome, collect_all};
use crate::syntax::Syntax;
use crate::tree::build::{bind, boolean, branch, call, constant, local, unspecified};
use crate::tree::{Expr, LocalId};
use crate::{Diagnostic, Span};

/// A clause of a `cond` or a `case`, or an operand of `or`.
struct Arm {
    /// Absent for `else`.
    test: Option<Expr>,
    /// Holds the test's value, if the result needs it.
    holder: Option<LocalId>,
    result: Expr,
    span: Span,
}

/// Tries each arm in turn.
fn chain(arms: Vec<Arm>, otherwise: Expr) -> Expr {
    arms.into_iter().rfold(otherwise, |rest, Arm { test, holder, result, span }| {
        match (test, holder) {
            (None, _) => result,
            (Some(test), None) => branch(test, result, rest, span),
            (Some(test), Some(id)) => {
                bind(vec![(id, test)], branch(local(id, span), result, rest, span), span)
            }
        }
    })
}

impl Expander<'_> {
    pub(super) fn if_form(&mut self, Use { core, form, operands }: Use) -> Outcome<Expr> {
        let (test, consequent, alternative) = match *operands {
            [test, consequent] => (test, consequent, None),
            [test, consequent, alternative] => (test, consequent, Some(alternative)),
            [_, _, _, extra, ..] => {
                return Err(self.report.misshapen(core, extra, "`if` has too many parts"));
            }
            _ => return Err(self.report.malformed(core, form)),
        };
        let (test, consequent) = (self.expression(test), self.expression(consequent));
        let alternative = alternative.map_or(unspecified(form.span), |form| self.expression(form));
        Ok(branch(test, consequent, alternative, form.span))
    }

    pub(super) fn when_or_unless(&mut self, Use { core, form, operands }: Use) -> Outcome<Expr> {
        let [test, commands @ ..] = operands else { return Err(self.report.malformed(core, form)) };
        let (test, commands) = (self.expression(test), self.commands(commands, form));
        Ok(match core {
            CoreForm::When => branch(test, commands, unspecified(form.span), form.span),
            _ => branch(test, unspecified(form.span), commands, form.span),
        })
    }

    pub(super) fn and_or_or(&mut self, Use { core, form, operands }: Use) -> Outcome<Expr> {
        let span = form.span;
        let [tests @ .., last] = operands else {
            return Ok(boolean(core == CoreForm::And, span));
        };
        self.deeper(form, tests.len(), |this| {
            let tests: Vec<Expr> = tests.iter().map(|test| this.expression(test)).collect();
            let last = this.expression(last);
            if core == CoreForm::Or {
                return Ok(chain(
                    tests.into_iter().map(|test| this.value_arm(test)).collect(),
                    last,
                ));
            }
            Ok(tests
                .into_iter()
                .rfold(last, |rest, test| branch(test, rest, boolean(false, span), span)))
        })
    }

    /// The arm whose result is the value of its test.
    fn value_arm(&mut self, test: Expr) -> Arm {
        let (id, span) = (self.bindings.variables.new_temporary("test"), test.span);
        Arm { test: Some(test), holder: Some(id), result: local(id, span), span }
    }

    pub(super) fn cond(&mut self, usage: Use) -> Outcome<Expr> {
        self.arms(usage, |this, test, rest, clause| {
            let span = clause.span;
            let test = test.map(|test| this.expression(test));
            Ok(match (test, this.receiver(usage.core, rest, clause)?) {
                (Some(test), Some(receiver)) => {
                    let arm = this.value_arm(test);
                    Arm { result: call(receiver, vec![arm.result], span), ..arm }
                }
                (None, Some(_)) => return Err(this.report.malformed(usage.core, clause)),
                (Some(test), None) if rest.is_empty() => this.value_arm(test),
                (test, None) => {
                    Arm { test, holder: None, result: this.commands(rest, clause), span }
                }
            })
        })
    }

    pub(super) fn case(&mut self, usage @ Use { core, form, .. }: Use) -> Outcome<Expr> {
        let [key, operands @ ..] = usage.operands else {
            return Err(self.report.malformed(core, form));
        };
        let (id, key) = (self.bindings.variables.new_temporary("key"), self.expression(key));
        let arms = self.arms(Use { operands, ..usage }, |this, data, rest, clause| {
            let span = clause.span;
            let test = data.map(|data| this.membership(id, data)).transpose()?;
            let result = match this.receiver(core, rest, clause)? {
                Some(receiver) => call(receiver, vec![local(id, span)], span),
                None => this.commands(rest, clause),
            };
            Ok(Arm { test, holder: None, result, span })
        });
        Ok(bind(vec![(id, key)], arms?, form.span))
    }

    /// Chains the clauses that are the operands. `arm` gets a clause's first part unless that is
    /// `else`, its other parts, and the whole.
    fn arms(
        &mut self,
        Use { core, form, operands }: Use,
        arm: impl Fn(&mut Self, Option<&Syntax>, &[&Syntax], &Syntax) -> Outcome<Arm>,
    ) -> Outcome<Expr> {
        let arms = self.deeper(form, operands.len(), |this| {
            collect_all(operands.iter().enumerate().map(|(index, clause)| {
                let parts = clause.list().unwrap_or_default();
                let [first, rest @ ..] = &parts[..] else {
                    return Err(this.report.misshapen(
                        core,
                        clause,
                        "expected a clause in parentheses",
                    ));
                };
                let is_else = this.bindings.is_keyword(first, CoreForm::Else);
                if let (true, Some(next)) = (is_else, operands.get(index + 1)) {
                    let message = "nothing may follow the `else` clause";
                    if !this.bindings.top().is_classic() {
                        return Err(this.report.misshapen(core, next, message));
                    }
                    // Interpreters never look past `else`, so old programs may have anything there.
                    this.report.add(Diagnostic::warning(next.span, "this clause is never tried"));
                }
                arm(this, (!is_else).then_some(first), rest, clause)
            }))
        })?;
        Ok(chain(arms, unspecified(form.span)))
    }

    /// The procedure after `=>`, if a clause goes on that way.
    fn receiver(
        &mut self,
        core: CoreForm,
        rest: &[&Syntax],
        clause: &Syntax,
    ) -> Outcome<Option<Expr>> {
        match rest {
            [arrow, after @ ..] if self.bindings.is_keyword(arrow, CoreForm::Arrow) => {
                match after {
                    [receiver] => Ok(Some(self.expression(receiver))),
                    _ => Err(self.report.misshapen(core, clause, "`=>` takes one expression")),
                }
            }
            _ => Ok(None),
        }
    }

    /// Whether `key` is `eqv?` to one of `data`.
    fn membership(&mut self, key: LocalId, data: &Syntax) -> Outcome<Expr> {
        let span = data.span;
        if !data.is_list() {
            return Err(self.report.misshapen(
                CoreForm::Case,
                data,
                "expected a list of data, or `else`",
            ));
        }
        let tests = self.deeper(data, data.length(), |this| {
            collect_all(data.elements().map(|datum| {
                let operands = vec![local(key, span), constant(this.datum(datum)?, datum.span)];
                this.primitive_call(KnownPrimitive::IsEqv, operands, datum)
            }))
        })?;
        let any = tests
            .into_iter()
            .rev()
            .reduce(|rest, test| branch(test, boolean(true, span), rest, span));
        Ok(any.unwrap_or(boolean(false, span)))
    }
}
