//! Finds the name that a misspelt one was probably meant to be.

use crate::Symbol;

const MAX_NAME_COMPARED: usize = 80;

/// Suggests one of `names` in place of `name`.
pub(crate) fn suggest_among(name: Symbol, names: impl Iterator<Item = Symbol>) -> Option<String> {
    let (_, near) = nearest(name.as_str(), names.map(|name| name.as_str()))?;
    Some(format!("did you mean `{near}`?"))
}

/// The candidate most like `name`, with its distance, if any is near enough to be a slip.
pub(crate) fn nearest<'c>(
    name: &str,
    candidates: impl Iterator<Item = &'c str>,
) -> Option<(usize, &'c str)> {
    let folded = |name: &str| -> Vec<char> { name.chars().flat_map(char::to_lowercase).collect() };
    let wanted = Some(folded(name)).filter(|wanted| wanted.len() <= MAX_NAME_COMPARED)?;
    let allowed = (wanted.len() / 3).min(2);
    candidates
        .filter(|&candidate| {
            candidate != name && candidate.len().abs_diff(name.len()) <= allowed * 2
        })
        .map(|candidate| (edit_distance(&wanted, &folded(candidate)), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
}

/// Counts insertions, deletions, replacements, and swaps of neighbours.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut two_above = vec![0; b.len() + 1];
    let mut above: Vec<usize> = (0..=b.len()).collect();
    let mut row = two_above.clone();
    for i in 0..a.len() {
        row[0] = i + 1;
        for j in 0..b.len() {
            row[j + 1] =
                (above[j] + usize::from(a[i] != b[j])).min(above[j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                row[j + 1] = row[j + 1].min(two_above[j - 1] + 1);
            }
        }
        (two_above, above, row) = (above, row, two_above);
    }
    above[b.len()]
}
