//! Time stamps that carry their own unit: `20 ms`, `12:30:05.2` and `2024-03-01T12:30:05Z`.

use super::number;

pub(super) const DAY: f64 = 86_400.0;
const MONTHS: [&str; 12] =
    ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];

/// The seconds in one of a unit.
pub(super) fn seconds_in(unit: &str) -> Option<f64> {
    match unit.trim().to_lowercase().trim_end_matches('.') {
        "s" | "sec" | "secs" | "second" | "seconds" => Some(1.0),
        "ms" | "msec" | "millis" | "millisecond" | "milliseconds" => Some(1e-3),
        "us" | "µs" | "μs" | "usec" | "micros" | "microsecond" | "microseconds" => Some(1e-6),
        "ns" | "nsec" | "nanos" | "nanosecond" | "nanoseconds" => Some(1e-9),
        "min" | "minute" | "minutes" => Some(60.0),
        "h" | "hr" | "hour" | "hours" => Some(3600.0),
        "d" | "day" | "days" => Some(DAY),
        _ => None,
    }
}

/// A stamp in seconds. A date counts from 1970, and one without a zone is taken as UTC.
pub(super) fn parse(cell: &str) -> Option<f64> {
    if !cell.starts_with(|c: char| c.is_ascii_digit() || c == '-') {
        return None;
    }
    let seconds = duration(cell).or_else(|| time_of_day(cell)).or_else(|| date(cell)).or_else(|| {
        // pandas writes a duration as `0 days 00:00:01.5`.
        let (day, time) = cell.split_once(" days ").map_or_else(
            || cell.split_once(['T', ' ']).and_then(|(day, time)| Some((date(day)?, time))),
            |(days, time)| Some((f64::from(whole(days)?) * DAY, time)),
        )?;
        Some(day + time_of_day(time.trim())?)
    });
    seconds.filter(|seconds| seconds.abs() < 1e15)
}

/// Whether a cell starts as `01/02/2024` does, which is January or February depending on the country.
pub(super) fn is_ambiguous_date(cell: &str) -> bool {
    let parts: Vec<&str> = cell.split([' ', 'T']).next().unwrap_or_default().split(['/', '-']).collect();
    parts.len() == 3 && parts[0].len() <= 2 && parts.iter().all(|part| whole(part).is_some())
}

fn whole(digits: &str) -> Option<u32> {
    digits.parse().ok().filter(|_| !digits.starts_with('+'))
}

fn duration(cell: &str) -> Option<f64> {
    let (value, unit) = cell.split_at(cell.trim_end_matches(char::is_alphabetic).len());
    Some(number::parse(value.trim())? * seconds_in(unit)?)
}

/// `12:30`, `12:30:05.25` or `30:05.25`, with or without a zone.
fn time_of_day(text: &str) -> Option<f64> {
    let (time, zone) = text.split_at(text.find(['Z', 'U', 'G', '+', '-', ' ']).unwrap_or(text.len()));
    let (hours, minutes, seconds) = match time.split(':').collect::<Vec<_>>()[..] {
        [hours, minutes, seconds] => (hours, minutes, seconds),
        [minutes, seconds] if seconds.contains(['.', ',']) => ("0", minutes, seconds),
        [hours, minutes] => (hours, minutes, "0"),
        _ => return None,
    };
    let minutes = 60.0 * f64::from(whole(hours)?) + f64::from(whole(minutes)?) - zone_minutes(zone.trim())?;
    Some(60.0 * minutes + number::parse(seconds)?)
}

fn zone_minutes(zone: &str) -> Option<f64> {
    let offset = ["Z", "UTC", "GMT"].iter().find_map(|name| zone.strip_prefix(name)).unwrap_or(zone);
    let Some(digits) = offset.strip_prefix(['+', '-']) else {
        return offset.is_empty().then_some(0.0);
    };
    let (hours, minutes) = digits.split_once(':').or_else(|| digits.split_at_checked(2))?;
    let minutes =
        60.0 * f64::from(whole(hours)?) + f64::from(if minutes.is_empty() { 0 } else { whole(minutes)? });
    Some(if offset.starts_with('-') { -minutes } else { minutes })
}

/// `2024-03-01`, `2024/03/01`, `01.03.2024` or `01-Mar-2024`.
fn date(text: &str) -> Option<f64> {
    let [first, middle, last] = text.split(['-', '/', '.']).collect::<Vec<_>>()[..] else { return None };
    let named = (1..).zip(MONTHS).find(|(_, name)| middle.eq_ignore_ascii_case(name)).map(|(month, _)| month);
    let (year, day) = match (first.len(), last.len()) {
        (4, _) => (first, last),
        (_, 4) if named.is_some() || text.contains('.') => (last, first),
        _ => return None,
    };
    let month = named.or_else(|| whole(middle)).filter(|month| (1..=12).contains(month))?;
    let day = whole(day).filter(|day| (1..=31).contains(day))?;
    // In a year that starts with March, the leap day comes last and the months' lengths follow a line.
    let year = i64::from(whole(year)?) - i64::from(month < 3);
    let day_of_year = i64::from((153 * ((month + 9) % 12) + 2) / 5 + day - 1);
    Some((365 * year + year / 4 - year / 100 + year / 400 + day_of_year - 719_468) as f64 * DAY)
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn stamps_are_seconds() {
        let leap_noon = 1_709_208_000.0;
        for (cell, seconds) in [
            ("2024-02-29T12:00:00Z", leap_noon),
            ("2024-02-29 13:30:00.5+01:30", leap_noon + 0.5),
            ("2024/02/29 07:00:00 -0500", leap_noon),
            ("29-Feb-2024 12:00", leap_noon),
            ("01.03.2024", leap_noon + 43_200.0),
            ("1 days 00:00:01.5", 86_401.5),
            ("02:05.5", 125.5),
            ("250ms", 0.25),
            ("0,5 sec", 0.5),
        ] {
            assert_eq!(parse(cell), Some(seconds), "{cell}");
        }
        assert_eq!(["01/02/2024", "2024-13-01", "12:00 PM", "1.25 m", "7"].map(parse), [None; 5]);
    }
}
