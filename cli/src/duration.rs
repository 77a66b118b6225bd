//! Durations such as `3:45` and `1:02:10`, which count in seconds.

use crate::cell::is_digits;

/// A duration's seconds, as a number would be written. That keeps a fraction exact.
pub fn seconds(cell: &str) -> Option<String> {
    let (first, rest) = cell.split_once(':').filter(|(first, _)| is_digits(first))?;
    let (rest, fraction) = rest.split_at(rest.find('.').unwrap_or(rest.len()));
    if !fraction.is_empty() && !is_digits(&fraction[1..]) || rest.matches(':').count() > 1 {
        return None;
    }
    let mut total = u128::from(first.parse::<u64>().ok()?);
    for field in rest.split(':') {
        let sixtieths = field.parse().ok().filter(|&count: &u128| count < 60)?;
        if field.len() != 2 || !is_digits(field) {
            return None;
        }
        total = total * 60 + sixtieths;
    }
    Some(format!("{total}{fraction}"))
}

pub fn is_duration(cell: &str) -> bool {
    seconds(cell).is_some()
}

/// Splits a line before the longest duration that ends it and is no part of a word.
pub fn split_off_duration(line: &str) -> Option<(&str, &str)> {
    // A duration has at most two colons, so it starts at one of the last three marks.
    let marks = line.rmatch_indices([' ', '\t', ':', ',', ';', '|']).take(3);
    let starts = marks.map(|(mark, _)| mark + 1).chain([0]);
    starts.filter(|&start| is_duration(&line[start..])).min().map(|start| line.split_at(start))
}

pub fn ends_in_duration(line: &str) -> bool {
    split_off_duration(line).is_some()
}

/// Whether the line ends in a duration such as `105:30`, whose first number may instead be part of a name.
pub fn has_long_minutes(line: &str) -> bool {
    split_off_duration(line).is_some_and(|(_, duration)| {
        duration.find(':') > Some("12".len()) && duration.matches(':').count() == 1
    })
}
