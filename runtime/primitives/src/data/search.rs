//! Finds one string in another, in time proportional to their lengths (Knuth, Morris and Pratt).

use caper_kernel::error::Result;
use caper_kernel::heap::Heap;
use caper_kernel::value::{Str, Value};

use super::range::range;
use super::unicode::char_foldcase;

/// A pattern up to this long is tried at each place in turn, which needs no table.
const SHORT_PATTERN: usize = 16;

/// Tells `found` where each occurrence starts, overlapping ones too, until it returns false.
/// Characters match if they have the same `key`.
#[inline]
fn search(
    text: &[char],
    pattern: &[char],
    key: impl Fn(char) -> char,
    mut found: impl FnMut(usize) -> bool,
) {
    let Some(last_start) = text.len().checked_sub(pattern.len()) else { return };
    let Some(first) = pattern.first().map(|&first| key(first)) else {
        let _ = (0..=last_start).all(found);
        return;
    };
    if pattern.len() <= SHORT_PATTERN {
        let matches = |window: &[char]| {
            key(window[0]) == first && window.iter().zip(pattern).all(|(&a, &b)| key(a) == key(b))
        };
        let windows = text.windows(pattern.len()).enumerate();
        let _ = windows.filter(|(_, window)| matches(window)).all(|(start, _)| found(start));
        return;
    }
    // At each index, how long a start of the pattern also ends there, short of the whole way.
    let mut overlaps = vec![0; pattern.len()];
    let step = |overlaps: &[usize], mut matched: usize, next: char| loop {
        if key(pattern[matched]) == next {
            return matched + 1;
        } else if matched == 0 {
            return 0;
        }
        matched = overlaps[matched - 1];
    };
    for index in 1..pattern.len() {
        overlaps[index] = step(&overlaps, overlaps[index - 1], key(pattern[index]));
    }
    let mut matched = 0;
    for (index, &next) in text.iter().enumerate() {
        matched = step(&overlaps, matched, key(next));
        if matched == pattern.len() {
            if !found(index + 1 - matched) {
                return;
            }
            matched = overlaps[matched - 1];
        }
    }
}

#[inline]
fn find_first(
    string: Str,
    pattern: Str,
    [start, end]: [Value; 2],
    key: impl Fn(char) -> char,
) -> Result<Option<usize>> {
    let (range, mut first) = (range(start, end, string.len())?, None);
    search(&string.chars()[range.clone()], &pattern.chars(), key, |offset| {
        first = Some(range.start + offset);
        false
    });
    Ok(first)
}

primitives! {
    /// Where a pattern first lies wholly within a part of a string, or false.
    "%string-search" => Impure
    fn string_search(string: Str, pattern: Str, start: Value, end: Value) -> Result<Option<usize>> {
        find_first(string, pattern, [start, end], |character| character)
    }

    /// As `%string-search`, ignoring case character by character.
    "%string-search-folded" => Impure
    fn search_folded(string: Str, pattern: Str, start: Value, end: Value) -> Result<Option<usize>> {
        find_first(string, pattern, [start, end], char_foldcase)
    }

    /// A list of every place at which a pattern starts in a string.
    "%string-search-all" => Impure
    fn string_search_all<'h>(heap: Heap<'h>, string: Str, pattern: Str) -> Value<'h> {
        let mut starts = Vec::new();
        let note = |start| {
            starts.push(Value::from(start));
            true
        };
        search(&string.chars(), &pattern.chars(), |character| character, note);
        Value::list(heap, starts)
    }
}
