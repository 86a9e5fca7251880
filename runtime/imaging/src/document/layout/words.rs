//! Parting a line into words at its wider gaps.

use super::runs::Run;
use crate::document::parts::Bounds;

/// The members of each word, from the left.
pub fn split(line: &Run, bounds: impl Fn(usize) -> Bounds) -> Vec<Vec<usize>> {
    let mut members = line.members.clone();
    members.sort_by_key(|&member| bounds(member).left);
    let mut right = bounds(members[0]).left;
    let gap_before = |&member: &usize| {
        let gap = bounds(member).left - right;
        right = right.max(bounds(member).right);
        f64::from(gap) / f64::from(line.letter)
    };
    let gaps: Vec<f64> = members.iter().map(gap_before).collect();
    let widest = widest_within_words(&gaps[1..]);
    let mut words = vec![Vec::new()];
    for (member, gap) in members.into_iter().zip(gaps) {
        if gap > widest {
            words.push(Vec::new());
        }
        words.last_mut().expect("there is a word").push(member);
    }
    words
}

/// Halfway between the means of the narrow gaps and the wide ones, in letters' heights. Justified lines
/// differ, so each has its own.
fn widest_within_words(gaps: &[f64]) -> f64 {
    let mean = |wanted: &dyn Fn(f64) -> bool| {
        let chosen = || gaps.iter().map(|gap| gap.clamp(0.0, 1.5)).filter(|&gap| wanted(gap));
        (chosen().count() > 0).then(|| chosen().sum::<f64>() / chosen().count() as f64)
    };
    (0..4).fold(0.4, |limit, _| match (mean(&|gap| gap <= limit), mean(&|gap| gap > limit)) {
        (Some(narrow), Some(wide)) => f64::midpoint(narrow, wide).clamp(0.3, 0.9),
        _ => limit,
    })
}
