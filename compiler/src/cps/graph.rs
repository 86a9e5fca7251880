//! The control-flow graph of a function: its order, its dominators and its loops.

use smallvec::SmallVec;

use super::{Function, Label};

const UNREACHED: u32 = u32::MAX;

pub struct Graph {
    /// The reachable continuations in reverse postorder.
    pub order: Vec<Label>,
    ranks: Vec<u32>,
    is_header: Vec<bool>,
    /// One for each edge from a reachable continuation.
    pub predecessors: Vec<SmallVec<[Label; 2]>>,
}

impl Graph {
    pub fn new(function: &Function) -> Graph {
        Graph::ordered_by(function, |_| Some(0))
    }

    /// A graph whose order has each loop's body before the code that follows the loop.
    pub fn with_loops_together(function: &Function) -> (Graph, Loops) {
        let loops = Loops::new(&Graph::new(function));
        (Graph::ordered_by(function, |label| Some(loops.depth(label))), loops)
    }

    /// Among the targets of an exit, those of higher priority come first, and those with none
    /// are left out.
    pub fn ordered_by(function: &Function, priority: impl Fn(Label) -> Option<u32>) -> Graph {
        let count = function.conts.len();
        let mut predecessors = vec![SmallVec::new(); count];
        let mut visited = vec![false; count];
        let mut order = Vec::with_capacity(count);
        let mut stack = vec![(Label::ENTRY, false)];
        while let Some((label, finished)) = stack.pop() {
            if finished {
                order.push(label);
            } else if !std::mem::replace(&mut visited[label], true) {
                stack.push((label, true));
                let first = stack.len();
                for next in function.conts[label].exit.successors() {
                    if priority(next).is_some() {
                        predecessors[next].push(label);
                        stack.push((next, false));
                    }
                }
                stack[first..].sort_by_key(|&(next, _)| std::cmp::Reverse(priority(next)));
            }
        }
        order.reverse();
        let mut ranks = vec![UNREACHED; count];
        order.iter().enumerate().for_each(|(rank, &label)| ranks[label] = rank as u32);
        let mut graph = Graph { order, ranks, is_header: Vec::new(), predecessors };
        graph.is_header = function.labels().map(|it| graph.latches(it).next().is_some()).collect();
        graph
    }

    pub fn rank(&self, label: Label) -> u32 {
        self.ranks[label]
    }

    pub fn reaches(&self, label: Label) -> bool {
        self.ranks[label] != UNREACHED
    }

    /// The predecessors that do not come earlier in the order.
    pub fn latches(&self, label: Label) -> impl Iterator<Item = Label> {
        let all = self.predecessors[label].iter().copied();
        all.filter(move |&from| self.rank(from) >= self.rank(label))
    }

    pub fn is_loop_header(&self, label: Label) -> bool {
        self.is_header[label]
    }
}

/// After Cooper, Harvey and Kennedy, "A Simple, Fast Dominance Algorithm".
pub struct Dominators<'a> {
    graph: &'a Graph,
    parents: Vec<Label>,
    /// For each continuation, a farther dominator and how many levels up that is. They climb any
    /// distance in logarithmic time (Myers, "An Applicative Random-Access Stack").
    leaps: Vec<(Label, u32)>,
}

impl<'a> Dominators<'a> {
    pub fn new(graph: &'a Graph) -> Dominators<'a> {
        let count = graph.ranks.len();
        let (parents, leaps) = (vec![Label::RETURN; count], vec![(Label::ENTRY, 0); count]);
        let mut this = Dominators { graph, parents, leaps };
        this.parents[Label::ENTRY] = Label::ENTRY;
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &label in &graph.order[1..] {
                // Starting from the deepest keeps the many arms of a long `cond` linear.
                let mut known = graph.predecessors[label].clone();
                known.retain(|from| this.parents[*from] != Label::RETURN);
                known.sort_by_key(|&from| std::cmp::Reverse(graph.rank(from)));
                let parent = known.into_iter().reduce(|a, b| this.common(a, b));
                let parent = parent.expect("some predecessor comes earlier in the order");
                changed |= std::mem::replace(&mut this.parents[label], parent) != parent;
                let (middle, first) = this.leaps[parent];
                let (top, second) = this.leaps[middle];
                this.leaps[label] =
                    if first == second { (top, 2 * first + 1) } else { (parent, 1) };
            }
        }
        this
    }

    pub fn parent(&self, label: Label) -> Label {
        self.parents[label]
    }

    /// The nearest continuation that dominates both.
    pub fn common(&self, mut a: Label, mut b: Label) -> Label {
        while a != b {
            if self.graph.rank(a) < self.graph.rank(b) {
                (a, b) = (b, a);
            }
            let (far, _) = self.leaps[a];
            a = if self.graph.rank(far) >= self.graph.rank(b) { far } else { self.parents[a] };
        }
        a
    }

    /// What each continuation immediately dominates, in the graph's order.
    pub fn children(&self) -> Vec<SmallVec<[Label; 2]>> {
        let mut children = vec![SmallVec::new(); self.parents.len()];
        self.graph.order[1..].iter().for_each(|&label| children[self.parents[label]].push(label));
        children
    }
}

/// Loops, each known by its header. Where a loop has several entries, this is only approximate.
pub struct Loops {
    innermost: Vec<Option<Label>>,
    enclosing: Vec<Option<Label>>,
    depths: Vec<u32>,
}

impl Loops {
    pub fn new(graph: &Graph) -> Loops {
        let count = graph.ranks.len();
        let (mut innermost, mut enclosing) = (vec![None; count], vec![None; count]);
        for &header in graph.order.iter().rev().filter(|&&label| graph.is_loop_header(label)) {
            innermost[header] = Some(header);
            let mut pending: Vec<Label> = graph.latches(header).collect();
            while let Some(mut label) = pending.pop() {
                if graph.rank(label) < graph.rank(header) {
                    continue;
                }
                if let Some(inner) = innermost[label] {
                    label = std::iter::successors(Some(inner), |&it: &Label| enclosing[it])
                        .last()
                        .unwrap_or(inner);
                    if label == header {
                        continue;
                    }
                    enclosing[label] = Some(header);
                } else {
                    innermost[label] = Some(header);
                }
                pending.extend(&graph.predecessors[label]);
            }
        }
        let mut depths = vec![0; count];
        for &label in &graph.order {
            depths[label] = match innermost[label] {
                Some(header) if header == label => enclosing[label].map_or(0, |it| depths[it]) + 1,
                Some(header) => depths[header],
                None => 0,
            };
        }
        Loops { innermost, enclosing, depths }
    }

    pub fn innermost(&self, label: Label) -> Option<Label> {
        self.innermost[label]
    }

    /// The loops that a continuation is in, from the inside out.
    pub fn around(&self, label: Label) -> impl Iterator<Item = Label> {
        std::iter::successors(self.innermost[label], |&header| self.enclosing[header])
    }

    pub fn depth(&self, label: Label) -> u32 {
        self.depths[label]
    }
}
