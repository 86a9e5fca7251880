//! Joining runs into lines, and giving each line its dots and commas.
//!
//! The space after a sentence can be as wide as a gutter. What tells them apart is that a gutter goes
//! on above or below, with the ends of other lines flush against it.

use super::runs::{Run, are_level, chain};
use crate::document::parts::Bounds;
use std::ops::Range;

/// In letters' heights: no line has a wider gap than this.
const WIDEST_SPACE: i32 = 8;
/// In letters' heights: how far a gutter is followed each way.
const GUTTER_REACH: i32 = 40;

pub fn find(parts: &[Bounds], walls: &[Bounds], letter: i32) -> Vec<Run> {
    let (letters, marks) =
        (0..parts.len()).partition(|&part| 10 * parts[part].height() >= 6 * letter);
    let mut runs = chain(letters, parts);
    runs.sort_by_key(|run| run.bounds.middle());
    let mut lines = join(&runs, walls, usual_space(&runs, parts));
    lines.sort_by_key(|line| line.bounds.middle());
    let mut lines = absorb_strays(lines, letter);
    attach(marks, parts, &mut lines, letter);
    // A scratch is thin. A halftone has a few blots among many dots, in a band that is too deep.
    lines.retain(|line| {
        let dots =
            line.members.iter().filter(|&&part| 3 * parts[part].height() < line.letter).count();
        let is_deep = line.bounds.height() > 2 * line.letter;
        4 * line.bounds.width() > line.bounds.height()
            && !(is_deep && 4 * dots > 3 * line.members.len())
    });
    lines
}

/// Those whose middles are within `reach` of a row. The runs are in the order of their middles.
fn near(runs: &[Run], row: i32, reach: i32) -> Range<usize> {
    let before = |row: i32| runs.partition_point(|run| run.bounds.middle() < row);
    before(row - reach)..before(row + reach + 1)
}

/// The next run to the right that is level with one.
fn next_to(runs: &[Run], index: usize) -> Option<usize> {
    let run = &runs[index];
    let follows = |&other: &usize| {
        let next = &runs[other];
        next.bounds.left > run.bounds.left
            && next.bounds.right > run.bounds.right
            && are_level(run.ends[1], next.ends[0])
    };
    let next = near(runs, run.ends[1].middle(), 3 * run.letter).filter(follows);
    next.min_by_key(|&other| runs[other].bounds.left)
}

/// The median space between words, in hundredths of a letter's height. A typewriter's is wide.
fn usual_space(runs: &[Run], parts: &[Bounds]) -> i32 {
    let mut spaces = Vec::new();
    for (index, run) in runs.iter().enumerate() {
        let inner = run.members.windows(2).map(|pair| parts[pair[1]].left - parts[pair[0]].right);
        let after = next_to(runs, index).map(|next| runs[next].bounds.left - run.bounds.right);
        let gaps = inner.chain(after).map(|gap| gap.min(1 << 20) * 100 / run.letter);
        spaces.extend(gaps.filter(|gap| (50..250).contains(gap)));
    }
    spaces.sort_unstable();
    spaces.get(spaces.len() / 2).copied().unwrap_or(0)
}

fn join(runs: &[Run], walls: &[Bounds], space: i32) -> Vec<Run> {
    let mut from_left: Vec<usize> = (0..runs.len()).collect();
    from_left.sort_by_key(|&index| runs[index].bounds.left);
    let (mut is_taken, mut lines) = (vec![false; runs.len()], Vec::new());
    for mut last in from_left {
        if is_taken[last] {
            continue;
        }
        let mut line = runs[last].clone();
        while let Some(next) = next_to(runs, last).filter(|&next| !is_taken[next]) {
            let gap = Bounds {
                left: line.bounds.right,
                right: runs[next].bounds.left,
                ..runs[next].ends[0]
            };
            let letter = line.letter.min(runs[next].letter);
            // The numbers of a list are flush like a column, but belong to their items.
            let is_label = line.bounds.width() < 3 * letter && gap.width() < 4 * letter;
            if gap.width() > WIDEST_SPACE * letter
                || walls.iter().any(|wall| wall.intersection(gap).is_some())
                || (!is_label && is_gutter(runs, gap, letter, space))
            {
                break;
            }
            line.extend(&runs[next]);
            (is_taken[next], last) = (true, next);
        }
        lines.push(line);
    }
    lines
}

/// The narrower a gutter is, the more lines it takes to show that it is no accident.
fn is_gutter(runs: &[Run], gap: Bounds, letter: i32, space: i32) -> bool {
    let wide = letter * (space * 3 / 2).max(100) / 100;
    let evidence = [(4 * letter, 3), (wide, 5), (3 * letter / 4, 9)];
    evidence.into_iter().any(|(narrowest, lines)| {
        gap.width() >= narrowest && flush_lines(runs, gap, letter, narrowest) >= lines
    })
}

/// Follows a gap up and down for as long as `narrowest` columns of it stay white, and counts the lines
/// that start or end flush against it.
fn flush_lines(runs: &[Run], gap: Bounds, letter: i32, narrowest: i32) -> usize {
    let around = &runs[near(runs, gap.middle(), GUTTER_REACH * letter)];
    let (above, below) =
        around.split_at(around.partition_point(|run| run.bounds.middle() < gap.middle()));
    let (mut starts, mut ends) = (Vec::new(), Vec::new());
    let mut follow = |runs: &mut dyn Iterator<Item = &Run>| {
        let mut white = gap;
        for run in runs {
            let Bounds { left, right, .. } = run.bounds;
            if left < white.right && right > white.left {
                match left - white.left > white.right - right {
                    true => white.right = left,
                    false => white.left = right,
                }
            }
            if white.width() < narrowest {
                return;
            }
            // A space in a title may happen to lie over the gutter of the columns below.
            if 7 * run.letter < 4 * letter {
                continue;
            }
            starts.extend((white.right..=gap.right + letter / 2).contains(&left).then_some(left));
            ends.extend((gap.left - letter / 2..=white.left).contains(&right).then_some(right));
        }
    };
    follow(&mut above.iter().rev());
    follow(&mut below.iter());
    let flush = |edges: &[i32]| {
        let with =
            |edge: &i32| edges.iter().filter(|&other| 2 * (other - edge).abs() <= letter).count();
        edges.iter().map(with).max().unwrap_or(0)
    };
    flush(&starts).max(flush(&ends))
}

/// Gives a line the short ones that belong to it: a title's dots and commas, a dropped capital, or
/// letters that touch the line below.
fn absorb_strays(mut lines: Vec<Run>, letter: i32) -> Vec<Run> {
    let is_short = |line: &Run| line.members.len() <= 2;
    let cores: Vec<Run> = lines.clone();
    for (index, stray) in cores.iter().enumerate().filter(|(_, line)| is_short(line)) {
        let is_home = |&home: &usize| {
            let line = &cores[home];
            !is_short(line)
                && line
                    .bounds
                    .grown(line.letter / 3, line.letter)
                    .intersection(stray.bounds)
                    .is_some()
                && stray.bounds.height() < 6 * line.letter
        };
        let homes = near(&cores, stray.bounds.middle(), 8 * letter).filter(is_home);
        // A dropped capital begins the first of the lines that it spans.
        let row = |line: &Run| stray.bounds.middle().min(stray.bounds.top + line.letter);
        if let Some(home) =
            homes.min_by_key(|&home| (cores[home].bounds.middle() - row(&cores[home])).abs())
        {
            lines[home].absorb(&stray.members, stray.bounds);
            lines[index].members.clear();
        }
    }
    lines.retain(|line| !line.members.is_empty());
    lines.sort_by_key(|line| line.bounds.middle());
    lines
}

/// Gives each mark to the line whose nearest letter is most level with it. One that is far from any
/// line is noise.
fn attach(marks: Vec<usize>, parts: &[Bounds], lines: &mut [Run], letter: i32) {
    let home = |mark: Bounds| {
        let reaches = |&line: &usize| {
            let Run { bounds, letter, .. } = lines[line];
            bounds.grown(2 * letter / 3, 2 * letter).intersection(mark).is_some()
        };
        let distance = |&line: &usize| {
            let letters = lines[line].members.iter().map(|&member| parts[member]);
            let away = |it: Bounds| {
                2 * (it.middle() - mark.middle()).abs() + (-it.shared_columns(mark)).max(0) / 2
            };
            letters.map(away).min()
        };
        near(lines, mark.middle(), 8 * letter).filter(reaches).min_by_key(distance)
    };
    let homes: Vec<_> = marks.iter().map(|&mark| home(parts[mark])).collect();
    for (mark, home) in marks.into_iter().zip(homes) {
        if let Some(line) = home {
            lines[line].absorb(&[mark], parts[mark]);
        }
    }
}
