//! Writes out each round of an inner loop that counts through a few constants, as the loops over a
//! filter's neighbours or a vector's three components do. Shrinking then folds the counter away.
//!
//! ```scheme
//! (do ((d -1 (+ d 1)) (sum 0 (+ sum (vector-ref v (+ i d))))) ((> d 1) sum))     ; becomes
//! (+ 0 (vector-ref v (+ i -1)) (vector-ref v (+ i 0)) (vector-ref v (+ i 1)))
//! ```
//!
//! The loop must test its counter at its *header*, the continuation where each round starts. It must be
//! left only from there, other than to return or fail. The code after it can then use no variables but
//! the header's, so the original header stays, as the round that ends the loop.

use rustc_hash::{FxHashMap, FxHashSet};

use super::inline::weight;
use super::splice::rename_variables;
use crate::cps::graph::{Graph, Loops};
use crate::cps::*;
use crate::types::{Fact, transfer};

const MOST_ROUNDS: usize = 8;
/// The most that all the rounds may weigh, in the inliner's units.
const MOST_WEIGHT: usize = 400;

struct CountedLoop {
    /// The header, and then the rest of a round.
    members: Vec<Label>,
    /// The only jump to it from outside.
    entry: Label,
    /// Where the header's test goes to carry on, and to stop.
    onward: Label,
    after: Label,
    rounds: usize,
}

pub fn run(program: &mut Program) {
    for function in program.functions.iter_mut().filter(|it| !it.is_removed()) {
        let graph = Graph::new(function);
        let loops = Loops::new(&graph);
        let headers = graph.order.iter().filter(|&&label| graph.is_loop_header(label));
        let found: Vec<CountedLoop> =
            headers.filter_map(|&header| recognise(function, &graph, &loops, header)).collect();
        found.iter().for_each(|counted| write_out(function, counted, &mut program.variables));
    }
}

fn recognise(
    function: &Function,
    graph: &Graph,
    loops: &Loops,
    header: Label,
) -> Option<CountedLoop> {
    let exit = &function.conts[header].exit;
    let ExitKind::Branch(test) = exit.kind else { return None };
    let stays_if = loops.innermost(exit.targets[0]) == Some(header);
    let [onward, after] = [!stays_if, stays_if].map(|side| exit.targets[usize::from(side)]);
    let members = round(function, graph, header, onward).filter(|it| !it.contains(&after))?;
    let mut entries = graph.predecessors[header].iter().filter(|from| !members.contains(from));
    let (&entry, None) = (entries.next()?, entries.next()) else { return None };

    let mut parameters = function.conts[header].parameters.iter().map(|&var| Atom::Var(var));
    let position = parameters.position(|parameter| exit.args.contains(&parameter))?;
    let counter = Atom::Var(function.conts[header].parameters[position]);
    let mut steps =
        graph.latches(header).map(|latch| step(function, graph, &members, latch, position));
    let step = steps.next()?.filter(|&first| steps.all(|other| other == Some(first)))?;
    let start = Some(&function.conts[entry].exit).filter(|it| it.is_jump())?.args[position];
    let start = start.as_fixnum()?;

    let outcome = |round: usize| {
        let value = i128::from(start) + i128::from(step) * round as i128;
        let fact = |arg: Atom| match arg == counter {
            true => Fact::integers(value, value),
            false => Fact::of_constant(arg, |_| Fact::ANY).unwrap_or(Fact::ANY),
        };
        transfer::decide(test, transfer::operands(&exit.args, fact))
    };
    let rounds = (0..=MOST_ROUNDS).find(|&round| outcome(round) != Some(stays_if))?;
    let each: usize = members.iter().map(|&label| weight(&function.conts[label])).sum();
    (outcome(rounds).is_some() && rounds * each <= MOST_WEIGHT).then_some(CountedLoop {
        members,
        entry,
        onward,
        after,
        rounds,
    })
}

/// All that a round can reach, if it is small, has no other way in, and holds no loop, lambda or
/// call that is not cold.
fn round(function: &Function, graph: &Graph, header: Label, onward: Label) -> Option<Vec<Label>> {
    let (mut members, mut pending) = (vec![header], vec![onward]);
    let mut seen = FxHashSet::from_iter([header]);
    while let Some(label) = pending.pop() {
        if seen.insert(label) {
            if graph.is_loop_header(label) || members.len() > MOST_WEIGHT {
                return None;
            }
            members.push(label);
            pending.extend(function.conts[label].exit.successors());
        }
    }
    let is_simple = |&label: &Label| {
        let cont = &function.conts[label];
        (cont.is_cold() || !matches!(cont.exit.kind, ExitKind::Call(_)))
            && cont.statements.iter().all(|statement| statement.lambda().is_none())
            && (label == header || graph.predecessors[label].iter().all(|it| seen.contains(it)))
    };
    members.iter().all(is_simple).then_some(members)
}

/// The constant that a latch has added to the counter, which is the header's parameter at `position`.
fn step(
    function: &Function,
    graph: &Graph,
    members: &[Label],
    latch: Label,
    position: usize,
) -> Option<i64> {
    let conts = &function.conts;
    let counter = Atom::Var(conts[members[0]].parameters[position]);
    let of_exit = |exit: &Exit| match exit.kind {
        ExitKind::Arithmetic(Arithmetic::Add) => added(counter, &exit.args, 1),
        ExitKind::Arithmetic(Arithmetic::Subtract) => added(counter, &exit.args, -1),
        _ => None,
    };
    if !conts[latch].exit.is_jump() {
        return of_exit(&conts[latch].exit);
    }
    let next = conts[latch].exit.args[position].as_var()?;
    let &binder = members.iter().find(|&&label| conts[label].bound().any(|var| var == next))?;
    match (
        conts[binder].statements.iter().find(|it| it.var == Some(next)),
        &graph.predecessors[binder][..],
    ) {
        (Some(Statement { op: Op::Fixnum(FixnumOp::Add), args, .. }), _) => added(counter, args, 1),
        (Some(Statement { op: Op::Fixnum(FixnumOp::Subtract), args, .. }), _) => {
            added(counter, args, -1)
        }
        (None, &[from]) => of_exit(&conts[from].exit),
        _ => None,
    }
}

/// What a sum adds to the counter, or with a `sign` of -1, a difference.
fn added(counter: Atom, operands: &[Atom], sign: i64) -> Option<i64> {
    match *operands {
        [first, amount] if first == counter => Some(sign * amount.as_fixnum()?),
        [amount, second] if second == counter && sign == 1 => amount.as_fixnum(),
        _ => None,
    }
}

/// Works backwards from the header, so that each copy knows the round that follows it.
fn write_out(function: &mut Function, counted: &CountedLoop, variables: &mut Variables) {
    let header = counted.members[0];
    function.conts[header].exit = Exit::jump(counted.onward, &[]);
    let mut next_round = header;
    for _ in 0..counted.rounds {
        let first = function.conts.len();
        let mut copies: Vec<Cont> =
            counted.members.iter().map(|&label| function.conts[label].clone()).collect();
        rename_variables(&mut copies, &mut FxHashMap::default(), variables);
        for target in copies.iter_mut().flat_map(|cont| &mut cont.exit.targets) {
            *target = match counted.members.iter().position(|member| member == target) {
                Some(0) => next_round,
                Some(index) => Label::new(first + index),
                None => Label::RETURN,
            };
        }
        function.conts.extend(copies);
        next_round = Label::new(first);
    }
    function.conts[counted.entry].exit.targets[0] = next_round;
    counted.members[1..].iter().for_each(|&label| function.conts[label] = Cont::default());
    function.conts[header].exit = Exit::jump(counted.after, &[]);
}
