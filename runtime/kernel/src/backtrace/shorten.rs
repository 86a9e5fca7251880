//! Shortens a backtrace of any length to a screenful.
//!
//! A call that repeats is shown once, and so is a cycle of calls, as mutual recursion leaves. If
//! too much is still left, the middle is dropped.

use std::fmt::Write;

const LONGEST_CYCLE: usize = 8;
/// This many groups are shown before the skip to the outermost ones.
const INNERMOST_GROUPS: usize = 16;
const OUTERMOST_GROUPS: usize = 4;

/// A call, and how many times in a row it was made.
type Line<T> = (T, usize);

struct Group<T> {
    lines: Vec<Line<T>>,
    times: usize,
}

pub struct Folded<T> {
    groups: Vec<Group<T>>,
    skipped_calls: usize,
}

impl<T: Copy> Folded<T> {
    pub fn new(calls: impl Iterator<Item = T>, same: impl Fn(T, T) -> bool) -> Folded<T> {
        let mut folded = Folded { groups: Vec::new(), skipped_calls: 0 };
        let mut calls = calls.peekable();
        // The latest lines, which may yet turn out to be part of a cycle.
        let mut loose = Vec::new();
        while let Some(call) = calls.next() {
            let repeats = std::iter::from_fn(|| calls.next_if(|&next| same(call, next)));
            loose.push((call, 1 + repeats.count()));
            folded.fold(&mut loose, &same);
        }
        folded.add_singly(loose);
        folded
    }

    fn fold(&mut self, loose: &mut Vec<Line<T>>, same: impl Fn(T, T) -> bool) {
        let alike = |a: &[Line<T>], b: &[Line<T>]| {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| a.1 == b.1 && same(a.0, b.0))
        };
        let end = loose.len();
        let is_cycle =
            |&length: &usize| alike(&loose[end - 2 * length..end - length], &loose[end - length..]);
        if let Some(last) = self.groups.last_mut().filter(|last| alike(&last.lines, loose)) {
            last.times += 1;
            loose.clear();
        } else if let Some(length) = (2..=end / 2).find(is_cycle) {
            let lines = loose.split_off(end - length);
            self.add_singly(loose.drain(..).take(end - 2 * length));
            self.add(Group { lines, times: 2 });
        } else if end == 2 * LONGEST_CYCLE {
            self.add_singly([loose.remove(0)]);
        }
    }

    fn add_singly(&mut self, lines: impl IntoIterator<Item = Line<T>>) {
        for line in lines {
            self.add(Group { lines: vec![line], times: 1 });
        }
    }

    fn add(&mut self, group: Group<T>) {
        self.groups.push(group);
        if self.groups.len() > INNERMOST_GROUPS + OUTERMOST_GROUPS {
            let Group { lines, times } = self.groups.remove(INNERMOST_GROUPS);
            self.skipped_calls += times * lines.iter().map(|line| line.1).sum::<usize>();
        }
    }

    pub fn render(&self, describe: impl Fn(T) -> String) -> String {
        let mut text = String::new();
        for (number, Group { lines, times }) in self.groups.iter().enumerate() {
            if number == INNERMOST_GROUPS && self.skipped_calls > 0 {
                let _ = writeln!(text, "  ... {} more calls", self.skipped_calls);
            }
            for &(call, count) in lines {
                let _ = write!(text, "  {}", describe(call));
                let _ = if count > 1 { writeln!(text, " ({count} times)") } else { writeln!(text) };
            }
            if *times > 1 {
                let _ = writeln!(text, "  (the {} lines above, {times} times)", lines.len());
            }
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::Folded;

    fn fold(calls: &str) -> String {
        let text = Folded::new(calls.chars(), |a, b| a == b).render(String::from);
        text.lines().map(str::trim).collect::<Vec<_>>().join("; ")
    }

    #[test]
    fn repeats_and_cycles_are_shown_once() {
        assert_eq!(fold("abbbc"), "a; b (3 times); c");
        assert_eq!(fold("xababababay"), "x; a; b; (the 2 lines above, 4 times); a; y");
        assert_eq!(fold("abbcabbcabc"), "a; b (2 times); c; (the 3 lines above, 2 times); a; b; c");
    }

    #[test]
    fn the_middle_of_a_long_trace_is_counted() {
        let text = fold("abcdefghijklmnopqrqrqrssstuvwxyz");
        assert!(text.ends_with("o; p; ... 12 more calls; w; x; y; z"), "{text}");
    }
}
