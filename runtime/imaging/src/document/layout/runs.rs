//! Chaining letters that stand close together into runs, each of a word or more.

use crate::document::parts::Bounds;

/// Parts that lie along one line.
#[derive(Clone, Debug)]
pub struct Run {
    pub bounds: Bounds,
    /// The numbers of its parts.
    pub members: Vec<usize>,
    /// About the height of its x.
    pub letter: i32,
    /// The bounds of usual letters at its left and right ends, which follow a line that curves.
    pub ends: [Bounds; 2],
}

impl Run {
    fn of(mut members: Vec<usize>, parts: &[Bounds]) -> Run {
        members.shrink_to_fit();
        let all = || members.iter().map(|&member| parts[member]);
        let mut heights: Vec<i32> = all().map(Bounds::height).collect();
        heights.sort_unstable();
        Run {
            bounds: all().reduce(Bounds::union).expect("a run has a letter"),
            letter: heights[heights.len() / 3],
            ends: [usual(all()), usual(all().rev())],
            members,
        }
    }

    pub fn absorb(&mut self, members: &[usize], bounds: Bounds) {
        self.members.extend(members);
        self.bounds = self.bounds.union(bounds);
    }

    /// Adds a run that lies to the right.
    pub fn extend(&mut self, next: &Run) {
        if next.members.len() > self.members.len() {
            self.letter = next.letter;
        }
        if next.members.len() > 1 {
            self.ends[1] = next.ends[1];
        }
        self.absorb(&next.members, next.bounds);
    }
}

/// Of the first few letters, the one of middling height.
fn usual(letters: impl Iterator<Item = Bounds>) -> Bounds {
    let mut first: Vec<Bounds> = letters.take(5).collect();
    first.sort_by_key(|letter| letter.height());
    first[first.len() / 2]
}

/// Whether two letters could be of one type and on one line.
pub fn are_level(a: Bounds, b: Bounds) -> bool {
    let (less, more) = (a.height().min(b.height()), a.height().max(b.height()));
    2 * a.shared_rows(b) > less && 10 * more <= 23 * less
}

/// Sweeps across the page, and gives each letter to the run that it best continues.
pub fn chain(mut letters: Vec<usize>, parts: &[Bounds]) -> Vec<Run> {
    struct Open {
        members: Vec<usize>,
        end: Bounds,
        right: i32,
    }
    letters.sort_by_key(|&letter| parts[letter].left);
    let (mut open, mut done) = (Vec::<Open>::new(), Vec::new());
    for letter in letters {
        let part = parts[letter];
        done.extend(open.extract_if(.., |run| 5 * (part.left - run.right) > 3 * run.end.height()));
        let level = open.iter_mut().filter(|run| are_level(run.end, part));
        match level.max_by_key(|run| run.end.shared_rows(part)) {
            Some(run) => {
                run.members.push(letter);
                run.end = usual(run.members.iter().rev().map(|&member| parts[member]));
                run.right = run.right.max(part.right);
            }
            None => open.push(Open { members: vec![letter], end: part, right: part.right }),
        }
    }
    done.into_iter().chain(open).map(|run| Run::of(run.members, parts)).collect()
}
