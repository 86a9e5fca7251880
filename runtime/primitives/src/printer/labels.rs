//! Finds the containers that need a datum label: those that close a cycle, or all that are shared.

use std::collections::hash_map::Entry;

use caper_kernel::value::{Pair, Record, Value, Vector};
use rustc_hash::FxHashMap;

use super::Appearance;
use super::insides::fields;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sharing {
    Cycles,
    All,
}

pub enum Label {
    First(usize),
    Repeat(usize),
}

#[derive(Default)]
pub struct Labels<'h> {
    /// A container gets its number when it is first printed.
    numbers: FxHashMap<Value<'h>, Option<usize>>,
    count: usize,
}

impl<'h> Labels<'h> {
    pub fn find(root: Value<'h>, sharing: Sharing) -> Self {
        if sharing == Sharing::Cycles && !is_circular(root) {
            return Labels::default();
        }
        Labels::among_first(usize::MAX, root, sharing)
    }

    /// Looks at `limit` containers at most, in the order that they are printed.
    pub fn among_first(limit: usize, root: Value<'h>, sharing: Sharing) -> Self {
        enum Step<'h> {
            Enter(Value<'h>),
            Leave(Value<'h>),
        }
        let mut labels = Labels::default();
        let mut is_open: FxHashMap<Value, bool> = FxHashMap::default();
        let mut steps = if is_container(root) { vec![Step::Enter(root)] } else { Vec::new() };
        while let Some(step) = steps.pop().filter(|_| is_open.len() < limit) {
            match step {
                Step::Leave(value) => _ = is_open.insert(value, false),
                Step::Enter(value) => match is_open.entry(value) {
                    Entry::Occupied(seen) if *seen.get() => _ = labels.numbers.insert(value, None),
                    Entry::Occupied(_) => {}
                    Entry::Vacant(unseen) => {
                        unseen.insert(true);
                        if sharing == Sharing::Cycles {
                            steps.push(Step::Leave(value));
                        }
                        for_inner_containers(value, limit, |part| steps.push(Step::Enter(part)));
                    }
                },
            }
        }
        labels
    }

    #[inline]
    pub fn contains(&self, value: Value<'h>) -> bool {
        !self.numbers.is_empty() && self.numbers.contains_key(&value)
    }

    /// The label to print at this occurrence of `value`.
    #[inline]
    pub fn take(&mut self, value: Value<'h>) -> Option<Label> {
        if self.numbers.is_empty() {
            return None;
        }
        Some(match self.numbers.get_mut(&value)? {
            Some(number) => Label::Repeat(*number),
            unnumbered => {
                self.count += 1;
                Label::First(*unnumbered.insert(self.count - 1))
            }
        })
    }
}

/// Needs no table. A depth-first walk of circular data ends up going round one cycle, which Brent's
/// method notices: each container is compared with its ancestor at the last power-of-two depth.
pub fn is_circular(root: Value) -> bool {
    let mut pending = Vec::new();
    let mut next = is_container(root).then_some((root, Value::NULL, 1_usize));
    while let Some((value, ancestor, depth)) = next.take().or_else(|| pending.pop()) {
        if value == ancestor {
            return true;
        }
        let ancestor = if depth.is_power_of_two() { value } else { ancestor };
        for_inner_containers(value, usize::MAX, |part| {
            if let Some(later) = next.replace((part, ancestor, depth + 1)) {
                pending.push(later);
            }
        });
    }
    false
}

#[inline]
fn is_container(value: Value) -> bool {
    value.cast::<Pair>().is_some()
        || value.cast::<Vector>().is_some_and(|vector| !vector.elements().is_empty())
        || value.cast::<Record>().is_some()
}

/// Visits the containers among the first `limit` parts of `value`, last first.
#[inline]
fn for_inner_containers<'h>(value: Value<'h>, limit: usize, visit: impl FnMut(Value<'h>)) {
    fn scan<'h>(parts: impl DoubleEndedIterator<Item = Value<'h>>, visit: impl FnMut(Value<'h>)) {
        parts.rev().filter(|&part| is_container(part)).for_each(visit);
    }
    if let Some(pair) = value.cast::<Pair>() {
        scan([pair.car(), pair.cdr()].into_iter().take(limit), visit);
    } else if let Some(vector) = value.cast::<Vector>() {
        scan(vector.elements().iter().take(limit), visit);
    } else if let Some(record) = value.cast::<Record>() {
        scan(fields(record).iter().take(Appearance::of(record).field_count().min(limit)), visit);
    }
}
