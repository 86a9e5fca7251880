//! Makes one switch of a long chain of tests that compare a variable with constants, as `case` makes.
//! Code generation turns a switch into a jump table or a binary search.
//!
//! ```text
//! k0:  branch[eq] v0 'a -> ka k1
//! k1:  branch[eq] v0 'b -> kb k2      becomes      k0:  switch['a,'b,...] v0 -> ka kb ... kz
//! ...
//! ```

use caper_abi::word::Word;
use rustc_hash::FxHashSet;

use super::tidy;
use crate::cps::graph::Graph;
use crate::cps::*;

/// A shorter chain is predicted better than an indirect jump.
const FEWEST_CASES: usize = 8;

pub fn run(program: &mut Program) {
    for function in program.functions.iter_mut().filter(|it| !it.is_removed()) {
        if make_switches(function) {
            tidy::run_closed(function);
        }
    }
}

fn comparison(exit: &Exit) -> Option<(Atom, Word)> {
    let (ExitKind::Branch(Test::Eq | Test::Fixnum(Relation::Equal)), &[a, b]) =
        (&exit.kind, &exit.args[..])
    else {
        return None;
    };
    match (a, b) {
        (Atom::Var(_), Atom::Word(word)) => Some((a, word)),
        (Atom::Word(word), Atom::Var(_)) => Some((b, word)),
        _ => None,
    }
}

/// Returns whether it made any.
fn make_switches(function: &mut Function) -> bool {
    let graph = Graph::new(function);
    let mut changed = false;
    for &head in &graph.order {
        let Some((subject, _)) = comparison(&function.conts[head].exit) else { continue };
        let links = std::iter::successors(Some(head), |&label| {
            let next = function.conts[label].exit.targets[1];
            let cont = &function.conts[next];
            let goes_on = comparison(&cont.exit).is_some_and(|(other, _)| other == subject);
            (goes_on && cont.statements.is_empty() && graph.predecessors[next].len() == 1)
                .then_some(next)
        });
        let links: Vec<Label> = links.collect();
        if links.len() < FEWEST_CASES {
            continue;
        }
        let exits: Vec<Exit> =
            links.iter().map(|&link| std::mem::take(&mut function.conts[link].exit)).collect();
        let mut seen = FxHashSet::default();
        let cases = exits.iter().filter_map(|exit| Some((comparison(exit)?.1, exit.targets[0])));
        let (words, mut targets): (Vec<Word>, Vec<Label>) =
            cases.filter(|&(word, _)| seen.insert(word)).unzip();
        targets.push(exits[exits.len() - 1].targets[1]);
        function.conts[head].exit =
            Exit::new(ExitKind::Switch(words), &[subject], &targets, OriginId::NONE);
        changed = true;
    }
    changed
}
