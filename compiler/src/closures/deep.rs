//! Keeps closures small where lambdas nest very deeply. It changes nothing in an ordinary program.
//!
//! A flat closure copies all that the lambdas inside it need, so a nest of n of them may copy n² / 2
//! variables. Here, the lambda at every sixteenth level makes a vector, its *pack*, of those
//! variables of the levels just above it that are used far below. The levels between carry only that:
//!
//! ```scheme
//! (lambda (a) (lambda (b) ... (lambda () ... (lambda () (+ a b)))))      ; becomes
//! (lambda (a) (lambda (b) ... (lambda ()
//!   (let ((v (vector a b))) ... (lambda () (+ (vector-ref v 0) (vector-ref v 1)))))))
//! ```
//!
//! Doing it again with a longer stride packs the packs.

use rustc_hash::FxHashMap;

use crate::cps::nesting::Nesting;
use crate::cps::*;
use crate::numbering::Interner;

/// The example among the tests of the passes has to be small.
const STRIDE: usize = if cfg!(test) { 1 } else { 16 };
const STRIDE_GROWTH: usize = 16;

pub fn run(program: &mut Program) {
    let mut stride = STRIDE;
    loop {
        let nesting = Nesting::new(program);
        if nesting.depths.iter().all(|&depth| depth < 2 * stride) {
            return;
        }
        pack(program, &nesting, stride);
        stride *= STRIDE_GROWTH;
    }
}

fn pack(program: &mut Program, nesting: &Nesting, stride: usize) {
    let Program { functions, variables, .. } = program;
    let mut packs: Vec<Option<(Var, Interner<Var>)>> = functions.iter().map(|_| None).collect();
    // The function at each depth, down to the current one.
    let mut path = Vec::new();
    for &id in &nesting.order {
        path.truncate(nesting.depths[id]);
        path.push(id);
        let (mut copies, mut loads) = (FxHashMap::default(), Vec::new());
        for &var in &nesting.mentions[id] {
            let level = (nesting.depths[nesting.owners[var]] + 1).next_multiple_of(stride);
            if nesting.depths[id] < level + stride {
                continue;
            }
            let (pack, members) =
                packs[path[level]].get_or_insert_with(|| (variables.fresh(), Interner::default()));
            let args = [(*pack).into(), Atom::count(members.intern(var) as usize)];
            let (copy, load) = (variables.fresh(), Op::Load(Place::Element(Sequence::Vector)));
            loads.push(Statement::new(Some(copy), load, &args, OriginId::NONE));
            copies.insert(Atom::Var(var), Atom::Var(copy));
        }
        functions[id].atoms_mut().for_each(|atom| *atom = *copies.get(atom).unwrap_or(atom));
        functions[id].conts[Label::ENTRY].statements.splice(..0, loads);
    }
    for (function, pack) in functions.iter_mut().zip(packs) {
        let Some((pack, members)) = pack else { continue };
        let members: Args = members.values().iter().map(|&var| var.into()).collect();
        let make = Statement::new(Some(pack), Op::Make(Shape::Vector), &members, OriginId::NONE);
        function.conts[Label::ENTRY].statements.insert(0, make);
    }
}
