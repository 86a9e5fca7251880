//! The date and time of a picture, as Exif, PNG and PDF each spell it.

use std::fmt;

const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/// It is displayed as in ISO 8601, such as `2024-05-06T07:08:09+02:00`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Date {
    /// The year, month, day, hour, minute and second.
    parts: [u16; 6],
    /// The sign, hours and minutes of the clock's lead on UTC, if that is known.
    zone: Option<(char, u16, u16)>,
}

impl Date {
    /// Reads Exif's `2024:05:06 07:08:09`, ISO 8601, or `Mon, 6 May 2024 07:08:09 +0200`.
    pub fn parse(text: &str) -> Option<Date> {
        let text = text.trim();
        // A zone follows the time, which has the first colon after the day.
        let time = text.bytes().skip(10).position(|byte| byte == b':').map(|at| at + 10);
        let zone_at = time.and_then(|time| Some(time + text[time..].find(['+', '-', 'Z', 'G'])?));
        let (local, zone) = text.split_at(zone_at.unwrap_or(text.len()));
        let numbers = local.split(|it: char| !it.is_ascii_digit()).filter(|it| !it.is_empty());
        let mut numbers: Vec<u16> =
            numbers.take(6).map(|it| it.parse().unwrap_or(u16::MAX)).collect();
        if let Some(month) = MONTHS.iter().position(|month| local.contains(month)) {
            let &[day, year] = numbers.first_chunk()?;
            numbers.splice(..2, [year, month as u16 + 1, day]);
        }
        numbers.resize(6, 0);
        let parts: [u16; 6] = numbers.try_into().ok()?;
        let ranges = [1000..=9999, 1..=12, 1..=31, 0..=23, 0..=59, 0..=60];
        let is_valid = ranges.iter().zip(&parts).all(|(range, part)| range.contains(part));
        is_valid.then(|| Date { parts, zone: parse_zone(zone) })
    }

    /// With a zone such as `+02:00`, if it has none and that is one.
    pub(crate) fn in_zone(self, zone: &str) -> Date {
        Date { zone: self.zone.or_else(|| parse_zone(zone)), ..self }
    }

    /// Such as `+02:00`.
    pub(crate) fn zone(self) -> Option<String> {
        self.zone.map(|(sign, hours, minutes)| format!("{sign}{hours:02}:{minutes:02}"))
    }

    pub(crate) fn in_pdf(self) -> String {
        let digits: String = self.parts.iter().map(|part| format!("{part:02}")).collect();
        let zone = self.zone().map(|zone| zone.replace(':', "'") + "'");
        format!("D:{digits}{}", zone.unwrap_or_default())
    }

    /// Without the zone, which has a tag of its own.
    pub(crate) fn in_exif(self) -> String {
        let [year, month, day, hour, minute, second] = self.parts;
        format!("{year}:{month:02}:{day:02} {hour:02}:{minute:02}:{second:02}")
    }
}

fn parse_zone(text: &str) -> Option<(char, u16, u16)> {
    if matches!(text, "Z" | "GMT") {
        return Some(('+', 0, 0));
    }
    let sign = text.chars().next().filter(|sign| matches!(sign, '+' | '-'))?;
    let digits = text[1..].replace(':', "");
    let number: u16 = digits.parse().ok().filter(|_| digits.len() == 4)?;
    (number / 100 < 24 && number % 100 < 60).then_some((sign, number / 100, number % 100))
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [year, month, day, hour, minute, second] = self.parts;
        let zone = self.zone().unwrap_or_default();
        write!(f, "{year}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}{zone}")
    }
}
