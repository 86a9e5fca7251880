//! Chooses the version of a continuation that a path goes to, and which version to lower next.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use caper_abi::types::Types;

use super::{Binding, Lowerer, Mode, representation};
use crate::cps::graph::{Graph, Loops};
use crate::cps::liveness::live_variables;
use crate::cps::*;
use crate::types::Fact;

/// Past this, a path with a new set of unboxed variables boxes them all.
const MOST_VERSIONS: usize = 4;
/// A loop may teach one variable's fact to the next on each round. A version that has been lowered
/// this often assumes nothing more.
const MOST_LOWERINGS: u32 = 48;
/// The largest loop that has its first round compiled separately.
const LARGEST_PEELED: usize = 250;

/// How many live variables a function's continuations may have in all, beyond a few each.
const MOST_LIVE: usize = 200_000;
const FEW_LIVE: usize = 24;
/// Fast versions of a function with more residents than this take long to compile, and gain little.
const MOST_RESIDENTS: u32 = 2000;

pub(super) struct Versions {
    /// Whether each continuation has just a general version, which knows nothing of its predecessors.
    /// No variable is then renamed, which keeps a function with a great many of them linear.
    pub are_plain: bool,
    graph: Graph,
    loops: Loops,
    live: Vec<Vec<Var>>,
    is_peeled: Vec<bool>,
    may_be_fast: Vec<bool>,
    all: Vec<Version>,
    by_source: Vec<Vec<usize>>,
    queue: BinaryHeap<Reverse<Priority>>,
    current: Option<usize>,
}

/// General versions come last, so that they know which fast ones they can rejoin. Otherwise the
/// order is the graph's, and then the most unboxed first.
type Priority = (bool, u32, Reverse<usize>, usize);

struct Version {
    source: Label,
    label: Label,
    mode: Mode,
    /// These two go by the source's live variables and then its parameters.
    unboxed: Vec<bool>,
    facts: Vec<Fact>,
    queued: bool,
    lowerings: u32,
}

impl Version {
    fn start(&mut self) {
        self.queued = false;
        self.lowerings += 1;
        if self.lowerings == MOST_LOWERINGS {
            let boxed = self.facts.iter_mut().zip(&self.unboxed).filter(|(_, unboxed)| !**unboxed);
            boxed.for_each(|(fact, _)| *fact = Fact::ANY.with_hint(true));
        }
    }
}

fn count(unboxed: &[bool]) -> usize {
    unboxed.iter().filter(|&&it| it).count()
}

impl Versions {
    /// Code that `runs_once` is fast only in its loops, and so is a function with a great many residents.
    pub fn new(source: &Function, optimise: bool, runs_once: bool) -> Versions {
        let (graph, loops) = Graph::with_loops_together(source);
        let mut costs = vec![0; source.conts.len()];
        for &label in &graph.order {
            let cont = &source.conts[label];
            let calls = matches!(cont.exit.kind, ExitKind::Call(_)) && !cont.is_cold();
            for (depth, header) in loops.around(label).enumerate() {
                costs[header] +=
                    if calls || depth > 0 { LARGEST_PEELED + 1 } else { cont.statements.len() + 1 };
            }
        }
        let mut live = if optimise { live_variables(source, &graph) } else { Vec::new() };
        let are_plain = !optimise
            || live.iter().map(Vec::len).sum::<usize>() > MOST_LIVE + FEW_LIVE * live.len();
        if are_plain {
            live = vec![Vec::new(); source.conts.len()];
        }
        let only_in_loops = runs_once || source.resident_count() > MOST_RESIDENTS;
        Versions {
            are_plain,
            live,
            is_peeled: costs.iter().map(|cost| (1..=LARGEST_PEELED).contains(cost)).collect(),
            may_be_fast: source
                .labels()
                .map(|it| !are_plain && (!only_in_loops || loops.depth(it) > 0))
                .collect(),
            all: Vec::new(),
            by_source: vec![Vec::new(); source.conts.len()],
            queue: BinaryHeap::new(),
            current: None,
            graph,
            loops,
        }
    }

    pub fn current_has_floats(&self) -> bool {
        self.current.is_some_and(|index| self.all[index].unboxed.contains(&true))
    }

    fn find(
        &self,
        target: Label,
        wanted: impl Fn(&Version) -> bool,
    ) -> impl Iterator<Item = usize> {
        self.by_source[target].iter().copied().filter(move |&index| wanted(&self.all[index]))
    }

    /// A fast version that these values can go to without weakening it.
    fn covering(&self, target: Label, values: &[Binding]) -> Option<usize> {
        let covers = |version: &Version| {
            version.mode != Mode::General
                && version.facts.iter().zip(values).all(|(fact, value)| fact.covers(value.fact))
        };
        self.find(target, covers)
            .max_by_key(|&it| (self.all[it].mode, count(&self.all[it].unboxed)))
    }

    /// An existing version, or else the mode and the unboxed variables of a new one.
    fn choose(
        &self,
        from: Label,
        mode: Mode,
        target: Label,
        values: &[Binding],
    ) -> Result<usize, (Mode, Vec<bool>)> {
        let exactly = |mode: Mode, unboxed: Vec<bool>| {
            let found = self.find(target, |it| it.mode == mode && it.unboxed == unboxed).next();
            found.ok_or((mode, unboxed))
        };
        let boxed = |mode: Mode| exactly(mode, vec![false; values.len()]);
        if !self.may_be_fast[target] {
            return boxed(Mode::General);
        }
        let is_header = self.graph.is_loop_header(target);
        let goes_back = is_header && self.graph.rank(target) <= self.graph.rank(from);
        if mode != Mode::General || !self.may_be_fast[from] {
            let stays = self.loops.innermost(target) == self.loops.innermost(from);
            let is_steady =
                if goes_back { self.is_peeled[target] } else { mode == Mode::Steady && stays };
            let mode = if is_steady { Mode::Steady } else { Mode::Fast };
            let first_carried = if is_header { self.live[target].len() } else { values.len() };
            // A value that has a word keeps only that. Otherwise each way of mixing fixnums with
            // flonums would want a version, and leave no room for the one that matters.
            let unboxed = values.iter().enumerate().map(|(position, value)| {
                matches!(value.word, None | Some(Atom::Flonum(_)))
                    || (position >= first_carried && value.fact.types == Types::FLONUM)
            });
            let is_full = self.find(target, |it| it.mode == mode).count() >= MOST_VERSIONS;
            return exactly(mode, unboxed.collect())
                .or_else(|new| if is_full { boxed(mode) } else { Err(new) });
        }
        let fallback = || boxed(if is_header { Mode::Fast } else { Mode::General });
        // The steady rounds of a loop rely on its first, so slow paths stay out until the next round.
        let is_in_peeled =
            self.loops.innermost(target).is_some_and(|header| self.is_peeled[header]);
        if is_in_peeled {
            return fallback();
        }
        self.covering(target, values).map_or_else(fallback, Ok)
    }

    fn enqueue(&mut self, index: usize) {
        let version = &mut self.all[index];
        if !std::mem::replace(&mut version.queued, true) {
            let (is_general, rank) =
                (version.mode == Mode::General, self.graph.rank(version.source));
            self.queue.push(Reverse((is_general, rank, Reverse(count(&version.unboxed)), index)));
        }
    }
}

impl Lowerer<'_> {
    /// Ends the current continuation with a jump to a version of `target`.
    pub(super) fn goto(&mut self, target: Label, args: &[Binding]) {
        let live = self.versions.live[target].iter().map(|&var| self.bindings[var]);
        let values: Vec<Binding> = live.chain(args.iter().copied()).collect();
        if values.iter().any(|value| value.fact.is_empty()) {
            return;
        }
        let choice = self.versions.choose(self.from, self.mode, target, &values);
        let index =
            choice.unwrap_or_else(|(mode, unboxed)| self.add_version(target, mode, unboxed));

        let Versions { graph, all, .. } = &mut self.versions;
        let merge =
            if graph.rank(target) <= graph.rank(self.from) { Fact::widen } else { Fact::join };
        let mut changed = false;
        for (fact, value) in all[index].facts.iter_mut().zip(&values) {
            let merged = merge(*fact, value.fact);
            changed |= std::mem::replace(fact, merged) != merged;
        }
        if changed {
            self.versions.enqueue(index);
        }
        let mut args = Args::new();
        for (position, value) in values.into_iter().enumerate() {
            let is_unboxed = self.versions.all[index].unboxed[position];
            args.push(if is_unboxed { self.float_of(value) } else { self.word_of(value) });
        }
        self.finish(ExitKind::Jump, &args, &[self.versions.all[index].label], OriginId::NONE);
    }

    fn add_version(&mut self, source: Label, mode: Mode, unboxed: Vec<bool>) -> usize {
        let parameters =
            unboxed.iter().map(|_| self.out.add_variable(Representation::Float)).collect();
        let start = if self.versions.are_plain { Fact::ANY.with_hint(true) } else { Fact::NONE };
        let (label, facts) = (self.out.add_cont(parameters), vec![start; unboxed.len()]);
        let index = self.versions.all.len();
        self.versions.all.push(Version {
            source,
            label,
            mode,
            unboxed,
            facts,
            queued: false,
            lowerings: 0,
        });
        self.versions.by_source[source].push(index);
        self.versions.enqueue(index);
        index
    }

    /// Starts afresh on a version whose facts have changed, and returns its source.
    pub(super) fn enter_next_version(&mut self) -> Option<Label> {
        let Reverse((.., index)) = self.versions.queue.pop()?;
        self.versions.current = Some(index);
        self.versions.all[index].start();
        let Version { source, label, mode, ref unboxed, ref facts, .. } = self.versions.all[index];
        (self.at, self.from, self.mode) = (label, source, mode);

        let cont = &mut self.out.conts[label];
        (cont.statements, cont.exit) = Default::default();
        if mode == Mode::General && self.versions.may_be_fast[source] {
            cont.statements.push(Statement::new(None, Op::Cold, &[], OriginId::NONE));
        }
        let vars = self.versions.live[source].iter().chain(&self.source.conts[source].parameters);
        for (position, (&var, &parameter)) in vars.zip(&cont.parameters).enumerate() {
            self.bindings[var] = if unboxed[position] {
                Binding::float(parameter.into())
            } else {
                self.out.representations[parameter] = representation(facts[position]);
                Binding::word(parameter.into(), facts[position])
            };
        }
        Some(source)
    }
}
