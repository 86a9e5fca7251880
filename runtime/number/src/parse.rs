//! Text to numbers, by the grammar of R7RS section 7.1.1.
//!
//! The text is first split into `Literal`s, and only then evaluated, so that a symbol such as
//! `1/0x` is never mistaken for a faulty number. Beyond the report, a point is allowed in any
//! radix, as are R5RS's exponent markers `s`, `f`, `d` and `l` in decimals.

use dashu_int::{IBig, Sign};

use crate::error::MAX_EXACT_EXPONENT;
use crate::{MAX_BITS, Number, ParseError, float, ratio};

#[derive(Clone, Copy, PartialEq)]
enum Exactness {
    AsWritten,
    Exact,
    Inexact,
}

/// A real number as written.
#[derive(Clone, Copy)]
struct Literal<'a> {
    negative: bool,
    form: Form<'a>,
}

#[derive(Clone, Copy)]
enum Form<'a> {
    Integer(&'a str),
    Fraction(&'a str, &'a str),
    Point { text: &'a str, whole: &'a str, fraction: &'a str, exponent: i64 },
    NonFinite(f64),
}

enum Shape<'a> {
    Real(Literal<'a>),
    Rectangular(Literal<'a>, Literal<'a>),
    Polar(Literal<'a>, Literal<'a>),
}

impl Number {
    /// The number that `text` denotes. A prefix in the text overrides `radix`, which is from 2 to
    /// 36; nothing is a number in any other radix.
    pub fn parse(text: &str, radix: u32) -> Result<Number, ParseError> {
        if radix == 10
            && let Ok(integer) = text.parse::<i64>()
        {
            return Ok(integer.into());
        }
        let (body, radix, exactness) = prefixes(text, radix).ok_or(ParseError::NotANumber)?;
        let value = |literal: Literal| literal.value(radix, exactness);
        match shape(body, radix).ok_or(ParseError::NotANumber)? {
            Shape::Real(x) => value(x),
            Shape::Rectangular(x, y) => Ok(Number::from_parts(value(x)?, value(y)?)),
            Shape::Polar(magnitude, angle) => {
                let z = Number::plain_polar(&value(magnitude)?, &value(angle)?);
                let z = if exactness == Exactness::Exact { z.exact() } else { Ok(z) };
                z.map_err(|_| ParseError::NotFinite)
            }
        }
    }
}

fn prefixes(mut text: &str, default_radix: u32) -> Option<(&str, u32, Exactness)> {
    let (mut radix, mut exactness) = (None, Exactness::AsWritten);
    while let [b'#', letter, ..] = text.as_bytes() {
        match (letter.to_ascii_lowercase(), radix, exactness) {
            (b'b', None, _) => radix = Some(2),
            (b'o', None, _) => radix = Some(8),
            (b'd', None, _) => radix = Some(10),
            (b'x', None, _) => radix = Some(16),
            (b'e', _, Exactness::AsWritten) => exactness = Exactness::Exact,
            (b'i', _, Exactness::AsWritten) => exactness = Exactness::Inexact,
            _ => return None,
        }
        text = &text[2..];
    }
    let radix = radix.unwrap_or(default_radix);
    (2..=36).contains(&radix).then_some((text, radix, exactness))
}

fn shape(text: &str, radix: u32) -> Option<Shape<'_>> {
    let first = literal(text, radix);
    if let Some((real, "")) = first {
        return Some(Shape::Real(real));
    }
    if let Some(y) = imaginary(text, radix) {
        return Some(Shape::Rectangular(Literal { negative: false, form: Form::Integer("0") }, y));
    }
    let (first, rest) = first?;
    match rest.strip_prefix('@') {
        Some(angle) => match literal(angle, radix)? {
            (angle, "") => Some(Shape::Polar(first, angle)),
            _ => None,
        },
        None => Some(Shape::Rectangular(first, imaginary(rest, radix)?)),
    }
}

/// The coefficient, if all of `text` is a signed imaginary part.
fn imaginary(text: &str, radix: u32) -> Option<Literal<'_>> {
    match text.strip_suffix(['i', 'I']).filter(|text| text.starts_with(['+', '-']))? {
        sign @ ("+" | "-") => Some(Literal { negative: sign == "-", form: Form::Integer("1") }),
        text => literal(text, radix).filter(|(_, rest)| rest.is_empty()).map(|(y, _)| y),
    }
}

/// The real number at the start of `text`, and what follows it.
fn literal(text: &str, radix: u32) -> Option<(Literal<'_>, &str)> {
    let (negative, unsigned) = split_sign(text);
    let non_finite = if unsigned.len() < text.len() { non_finite(unsigned) } else { None };
    let (form, rest) = non_finite.or_else(|| finite(unsigned, radix))?;
    Some((Literal { negative, form }, rest))
}

fn non_finite(text: &str) -> Option<(Form<'_>, &str)> {
    let (word, rest) = text.split_at_checked(5)?;
    [("inf.0", f64::INFINITY), ("nan.0", f64::NAN)]
        .into_iter()
        .find(|(name, _)| word.eq_ignore_ascii_case(name))
        .map(|(_, x)| (Form::NonFinite(x), rest))
}

fn finite(text: &str, radix: u32) -> Option<(Form<'_>, &str)> {
    let (whole, after_whole) = split_digits(text, radix);
    if let Some(rest) = after_whole.strip_prefix('/') {
        let (denominator, rest) = split_digits(rest, radix);
        let complete = !whole.is_empty() && !denominator.is_empty();
        return complete.then_some((Form::Fraction(whole, denominator), rest));
    }
    let (fraction, rest) = match after_whole.strip_prefix('.') {
        Some(rest) => split_digits(rest, radix),
        None => ("", after_whole),
    };
    if whole.is_empty() && fraction.is_empty() {
        return None;
    }
    let (exponent, rest) = split_exponent(rest).filter(|_| radix == 10).unwrap_or((0, rest));
    if rest.len() == after_whole.len() {
        return Some((Form::Integer(whole), rest));
    }
    let text = &text[..text.len() - rest.len()];
    Some((Form::Point { text, whole, fraction, exponent }, rest))
}

const EXPONENT_MARKERS: [char; 10] = ['e', 'E', 's', 'S', 'f', 'F', 'd', 'D', 'l', 'L'];

fn split_exponent(text: &str) -> Option<(i64, &str)> {
    let (negative, text) = split_sign(text.strip_prefix(EXPONENT_MARKERS)?);
    let (digits, rest) = split_digits(text, 10);
    let size = digits.parse().unwrap_or(i64::MAX);
    (!digits.is_empty()).then_some((if negative { -size } else { size }, rest))
}

fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['+', '-']).unwrap_or(text))
}

fn split_digits(text: &str, radix: u32) -> (&str, &str) {
    text.split_at(text.bytes().take_while(|&byte| char::from(byte).is_digit(radix)).count())
}

impl Literal<'_> {
    fn value(self, radix: u32, exactness: Exactness) -> Result<Number, ParseError> {
        let written_exact = matches!(self.form, Form::Integer(_) | Form::Fraction(..));
        if exactness == Exactness::Exact || (exactness == Exactness::AsWritten && written_exact) {
            return self.exact(radix);
        }
        let magnitude = self.form.inexact(radix)?;
        Ok(Number::Real(if self.negative { -magnitude } else { magnitude }))
    }

    fn exact(self, radix: u32) -> Result<Number, ParseError> {
        if let Form::Integer(digits) = self.form
            && let Ok(n) = i64::from_str_radix(digits, radix)
        {
            return Ok(Number::Small(if self.negative { -n } else { n }));
        }
        let (numerator, denominator) = self.form.fraction(radix)?;
        if denominator.is_zero() {
            return Err(ParseError::DivisionByZero);
        }
        Ok(ratio::reduce(&(numerator * Sign::from(self.negative)), &denominator))
    }
}

impl Form<'_> {
    fn inexact(self, radix: u32) -> Result<f64, ParseError> {
        match self {
            Form::NonFinite(x) => Ok(x),
            Form::Point { text, .. } if radix == 10 => text
                .parse()
                .or_else(|_| text.replace(EXPONENT_MARKERS, "e").parse())
                .map_err(|_| ParseError::NotANumber),
            _ => Ok(match self.fraction(radix)? {
                (above, below) if above.is_zero() && below.is_zero() => f64::NAN,
                (_, below) if below.is_zero() => f64::INFINITY,
                (above, below) => float::nearest(&above, &below),
            }),
        }
    }

    /// A numerator and a denominator, not in lowest terms.
    fn fraction(self, radix: u32) -> Result<(IBig, IBig), ParseError> {
        match self {
            Form::Integer(digits) => Ok((integer(digits, radix)?, IBig::ONE)),
            Form::Fraction(above, below) => Ok((integer(above, radix)?, integer(below, radix)?)),
            Form::NonFinite(_) => Err(ParseError::NotFinite),
            Form::Point { whole, fraction, exponent, .. } => {
                let digits = integer(&[whole, fraction].concat(), radix)?;
                if digits.is_zero() {
                    return Ok((digits, IBig::ONE));
                }
                if exponent.unsigned_abs() > MAX_EXACT_EXPONENT {
                    return Err(ParseError::TooLarge);
                }
                let shift = exponent - fraction.len() as i64;
                let power = IBig::from(radix).pow(shift.unsigned_abs() as usize);
                Ok(if shift < 0 { (digits, power) } else { (digits * power, IBig::ONE) })
            }
        }
    }
}

fn integer(digits: &str, radix: u32) -> Result<IBig, ParseError> {
    if digits.len() * radix.ilog2() as usize > MAX_BITS {
        return Err(ParseError::TooLarge);
    }
    IBig::from_str_radix(digits, radix).map_err(|_| ParseError::NotANumber)
}
