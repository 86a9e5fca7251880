//! Dead keys, which type nothing themselves and put an accent on the next character.

use unicode_normalization::char::{compose, decompose_canonical};
use xkeysym::Keysym;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Accent {
    /// The combining character, from which Unicode knows most results.
    mark: char,
    /// What it types before a space.
    alone: char,
}

/// The keys that change a letter without adding a mark are known by a character of their own.
const STROKE: char = '/';
const CURRENCY: char = '¤';
const GREEK: char = 'µ';

const KEYS: [(Keysym, char, char); 38] = [
    (Keysym::dead_grave, '\u{300}', '`'),
    (Keysym::dead_acute, '\u{301}', '\''),
    (Keysym::dead_circumflex, '\u{302}', '^'),
    (Keysym::dead_tilde, '\u{303}', '~'),
    (Keysym::dead_macron, '\u{304}', '¯'),
    (Keysym::dead_breve, '\u{306}', '˘'),
    (Keysym::dead_abovedot, '\u{307}', '˙'),
    (Keysym::dead_diaeresis, '\u{308}', '"'),
    (Keysym::dead_hook, '\u{309}', '\u{309}'),
    (Keysym::dead_abovering, '\u{30A}', '°'),
    (Keysym::dead_doubleacute, '\u{30B}', '˝'),
    (Keysym::dead_caron, '\u{30C}', 'ˇ'),
    (Keysym::dead_aboveverticalline, '\u{30D}', 'ˈ'),
    (Keysym::dead_doublegrave, '\u{30F}', '\u{30F}'),
    (Keysym::dead_invertedbreve, '\u{311}', '\u{311}'),
    (Keysym::dead_abovecomma, '\u{313}', '᾿'),
    (Keysym::dead_abovereversedcomma, '\u{314}', '῾'),
    (Keysym::dead_horn, '\u{31B}', '\u{31B}'),
    (Keysym::dead_belowdot, '\u{323}', '\u{323}'),
    (Keysym::dead_belowdiaeresis, '\u{324}', '\u{324}'),
    (Keysym::dead_belowring, '\u{325}', '˳'),
    (Keysym::dead_belowcomma, '\u{326}', ','),
    (Keysym::dead_cedilla, '\u{327}', '¸'),
    (Keysym::dead_ogonek, '\u{328}', '˛'),
    (Keysym::dead_belowverticalline, '\u{329}', 'ˌ'),
    (Keysym::dead_belowcircumflex, '\u{32D}', '\u{32D}'),
    (Keysym::dead_belowbreve, '\u{32E}', '\u{32E}'),
    (Keysym::dead_belowtilde, '\u{330}', '˷'),
    (Keysym::dead_belowmacron, '\u{331}', 'ˍ'),
    (Keysym::dead_lowline, '\u{332}', '_'),
    (Keysym::dead_longsolidusoverlay, '\u{338}', '/'),
    (Keysym::dead_iota, '\u{345}', 'ͺ'),
    (Keysym::dead_hamza, '\u{654}', 'ء'),
    (Keysym::dead_voiced_sound, '\u{3099}', '゛'),
    (Keysym::dead_semivoiced_sound, '\u{309A}', '゜'),
    (Keysym::dead_stroke, STROKE, STROKE),
    (Keysym::dead_currency, CURRENCY, CURRENCY),
    (Keysym::dead_greek, GREEK, GREEK),
];

/// The results that Unicode does not compose: a mark, the characters that it changes, and what they
/// become.
const OTHERS: [(char, &str, &str); 4] = [
    (STROKE, "bdghilotzDGHILOTZ", "ƀđǥħɨłøŧƶĐǤĦƗŁØŦƵ"),
    (CURRENCY, "cdehlnrstwyELRY", "¢₫€₴£₦₢₪৳₩¥₠₤₨円"),
    (
        GREEK,
        "abgdezhjiklmnxoprstufqywABGDEZHJIKLMNXOPRSTUFQYW",
        "αβγδεζηθικλμνξοπρστυφχψωΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩ",
    ),
    ('\u{307}', "i", "ı"),
];

/// Greek layouts have the tilde's key stand for this mark.
const PERISPOMENI: char = '\u{342}';

impl Accent {
    pub fn of(symbol: Keysym) -> Option<Accent> {
        KEYS.iter().find(|key| key.0 == symbol).map(|&(_, mark, alone)| Accent { mark, alone })
    }

    pub fn alone(self) -> char {
        self.alone
    }

    fn put_on(self, base: char) -> Option<char> {
        let listed = || {
            let (_, plain, changed) = OTHERS.iter().find(|it| it.0 == self.mark)?;
            changed.chars().nth(plain.chars().position(|it| it == base)?)
        };
        let in_greek = || compose(base, PERISPOMENI).filter(|_| self.alone == '~');
        compose(base, self.mark).or_else(listed).or_else(in_greek).or_else(|| self.put_under(base))
    }

    /// Unicode composes two marks in one order only, so this one may have to go on first.
    fn put_under(self, accented: char) -> Option<char> {
        let mut parts = Vec::new();
        decompose_canonical(accented, |part| parts.push(part));
        let (&base, marks) = parts.split_first()?;
        marks.iter().copied().try_fold(compose(base, self.mark)?, compose)
    }
}

/// What `character` types after some dead keys. An accent that does not fit it is dropped.
pub(super) fn accented(character: char, accents: &[Accent]) -> char {
    match accents.last() {
        Some(accent) if character == ' ' => accent.alone,
        _ => accents.iter().rfold(character, |base, accent| accent.put_on(base).unwrap_or(base)),
    }
}
