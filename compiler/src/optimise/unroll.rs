//! Inlines a small recursive function into itself, once. That halves the depth of its recursion, and
//! spares the calls that would only have met the base case.
//!
//! ```scheme
//! (define (len x) (if (null? x) 0 (+ 1 (len (cdr x)))))                  ; becomes
//! (define (len x) (if (null? x) 0 (+ 1 (if (null? (cdr x)) 0 (+ 1 (len (cddr x)))))))
//! ```

use super::census::Census;
use super::inline::light_family;
use super::splice::{copy, splice};
use crate::cps::*;

/// The most that a function may gain, in the inliner's units.
const MOST_ADDED: usize = 130;

pub fn run(program: &mut Program) {
    let census = Census::new(program);
    for id in program.function_ids() {
        let function = &program.functions[id];
        let is_self_call =
            |&label: &Label| census.callee(program, &function.conts[label].exit) == Some(id);
        let sites: Vec<Label> = function.labels().filter(is_self_call).collect();
        if sites.is_empty() || function.lambdas().next().is_some() {
            continue;
        }
        if light_family(program, id, MOST_ADDED / sites.len()).is_some() {
            let copies: Vec<FunctionId> = sites.iter().map(|_| copy(program, id)[0]).collect();
            sites
                .into_iter()
                .zip(copies)
                .for_each(|(site, copy)| splice(program, id, &[site], copy));
        }
    }
}
