//! Unicode's classes of characters and its case mappings, none of which depends on a language.

use std::ops::RangeInclusive;

use caper_kernel::symbol::Symbol;
use caper_kernel::value::Str;
use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

/// Turkish letters whose other case is an ASCII letter that does not map back to them.
const DOTLESS_I: char = '\u{131}';
const DOTTED_CAPITAL_I: char = '\u{130}';

/// Cherokee had only capitals at first, so it folds to them.
const CHEROKEE: [RangeInclusive<char>; 2] = ['\u{13A0}'..='\u{13FD}', '\u{AB70}'..='\u{ABBF}'];

fn is_cherokee(character: char) -> bool {
    CHEROKEE.iter().any(|block| block.contains(&character))
}

fn is_digit(character: char) -> bool {
    character.general_category() == GeneralCategory::DecimalNumber
}

/// The full case folding of a character, which may be several.
fn folded(character: char) -> impl Iterator<Item = char> {
    let is_exception = character.is_ascii() || character == DOTLESS_I || is_cherokee(character);
    let general = (!is_exception).then(|| {
        character.to_lowercase().flat_map(char::to_uppercase).flat_map(char::to_lowercase)
    });
    is_exception.then(|| char_foldcase(character)).into_iter().chain(general.into_iter().flatten())
}

pub fn folded_string(string: &[char]) -> impl Iterator<Item = char> {
    string.iter().flat_map(|&character| folded(character))
}

primitives! {
    /// Whether a character has the property Alphabetic.
    "%char-alphabetic?" => Pure fn char_is_alphabetic(character: char) -> bool {
        character.is_alphabetic()
    }

    /// Whether a character has the property White_Space.
    "%char-whitespace?" => Pure fn char_is_whitespace(character: char) -> bool {
        character.is_whitespace()
    }

    /// Whether a character has the property Uppercase.
    "%char-upper-case?" => Pure fn char_is_upper_case(character: char) -> bool {
        character.is_uppercase()
    }

    /// Whether a character has the property Lowercase.
    "%char-lower-case?" => Pure fn char_is_lower_case(character: char) -> bool {
        character.is_lowercase()
    }

    /// A character's general category, as far as character sets tell them apart.
    "%char-category" => Pure fn char_category(character: char) -> Symbol {
        Symbol::intern(match (character.general_category(), character.general_category_group()) {
            (GeneralCategory::TitlecaseLetter, _) => "title-case",
            (GeneralCategory::SpaceSeparator, _) => "space",
            (_, GeneralCategoryGroup::Punctuation) => "punctuation",
            (_, GeneralCategoryGroup::Symbol) => "symbol",
            (_, GeneralCategoryGroup::Separator | GeneralCategoryGroup::Other) => "invisible",
            _ => "other",
        })
    }

    /// The value of a decimal digit in any script, or false.
    "%digit-value" => Pure fn digit_value(character: char) -> Option<usize> {
        // Unicode encodes every set of digits in order from zero, and some sets adjoin.
        let run = ('\0'..=character).rev().take_while(|&earlier| is_digit(earlier)).count();
        Some(run.checked_sub(1)? % 10)
    }

    /// A character's simple upper-case mapping.
    "%char-upcase" => Pure fn char_upcase(character: char) -> char {
        // Greek vowels with a subscript iota have one capital here, but two in the full mapping.
        let after = |distance| char::from_u32(u32::from(character) + distance);
        let mut full = character.to_uppercase();
        let simple = match character {
            '\u{1F80}'..='\u{1F87}' | '\u{1F90}'..='\u{1F97}' | '\u{1FA0}'..='\u{1FA7}' => after(8),
            '\u{1FB3}' | '\u{1FC3}' | '\u{1FF3}' => after(9),
            _ if full.len() == 1 => full.next(),
            _ => None,
        };
        simple.unwrap_or(character)
    }

    /// A character's simple lower-case mapping.
    "%char-downcase" => Pure fn char_downcase(character: char) -> char {
        character.to_lowercase().next().unwrap_or(character)
    }

    /// A character's simple case folding.
    "%char-foldcase" => Pure fn char_foldcase(character: char) -> char {
        match character {
            _ if character.is_ascii() => character.to_ascii_lowercase(),
            DOTLESS_I | DOTTED_CAPITAL_I => character,
            _ if is_cherokee(character) => char_upcase(character),
            _ => char_downcase(char_upcase(character)),
        }
    }

    /// A string in upper case, by the full mapping.
    "%string-upcase" => Pure fn string_upcase(text: String) -> String {
        text.to_uppercase()
    }

    /// A string in lower case, by the full mapping.
    "%string-downcase" => Pure fn string_downcase(text: String) -> String {
        text.to_lowercase()
    }

    /// A string's full case folding.
    "%string-foldcase" => Pure fn string_foldcase(string: Str) -> String {
        folded_string(&string.chars()).collect()
    }

    /// -1, 0 or 1, as the first string's folding comes before, with or after the second's.
    "%string-compare-folded" => Pure fn string_compare_folded(first: Str, second: Str) -> i32 {
        let (a, b) = (&*first.chars(), &*second.chars());
        let shared = a.iter().zip(b).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
        match (a.get(shared), b.get(shared)) {
            (Some(x), Some(y)) if x.is_ascii() && y.is_ascii() => {
                x.to_ascii_lowercase().cmp(&y.to_ascii_lowercase()) as i32
            }
            (Some(_), Some(_)) => {
                let [a, b] = [a, b].map(|all| all[shared..].iter().copied().flat_map(folded));
                a.cmp(b) as i32
            }
            _ => a.len().cmp(&b.len()) as i32,
        }
    }
}
