//! Finds the layout in which a table of text is written.

use std::collections::HashSet;

use super::heading::{Hints, SAMPLED_ROWS, Sample};
use super::layout::Layout;
use super::row::Row;
use crate::cell::SEPARATORS;
use crate::duration::{ends_in_duration, has_long_minutes, is_duration};
use crate::number::{is_number, is_numeric, is_value};

/// The first layout that finds headings, or else the first that fits.
pub fn choose_layout<'a>(text: &'a str, hints: Hints<'_>) -> Result<Option<Sample<'a>>, String> {
    let is_allowed =
        |layout: &Layout| hints.separator.is_none_or(|given| given == layout.separator());
    let samples =
        Layout::ALL.into_iter().filter(is_allowed).filter_map(|layout| Sample::take(layout, text));
    let mut samples: Vec<_> = samples.filter(|sample| fits(sample, hints)).collect();

    // A mark within the quotes of `"a|7",6` is no separator. Between tabs, a quote may be part of a path.
    let cuts_quotes = |sample: &Sample<'_>| sample.rows.iter().any(|row| row.has_open_quote);
    if samples
        .iter()
        .any(|sample| matches!(sample.layout, Layout::Separated(_)) && !cuts_quotes(sample))
    {
        samples.retain(|sample| sample.layout == Layout::Separated('\t') || !cuts_quotes(sample));
    }

    let Some(first) = samples.first() else { return Ok(None) };
    // Between spaces, `12,Bob Lee` would be headings for `38,Take 5`. But with commas it is data.
    let data_lines = HashSet::<usize>::from_iter(
        first.body().iter().filter(|row| row.has_number() && row.is_data()).map(|row| row.line),
    );
    let first_layout = first.layout;
    let has_headings = |sample: &Sample<'_>| {
        sample.evident_heading(hints).is_some_and(|index| {
            sample.layout == first_layout || !data_lines.contains(&sample.rows[index].line)
        })
    };
    let chosen = match (first.layout.separator(), samples.iter().position(has_headings)) {
        // A tab is never part of a name, whatever a title above it looks like.
        ('\t', _) => 0,
        (_, Some(index)) => index,
        (',', None) => settle_commas(&samples)?,
        (_, None) => 0,
    };

    // With a line that is only a number, it is more likely a column of numbers with a typo.
    let sample = samples.swap_remove(chosen);
    let is_column = sample.rows.iter().any(Row::is_lone_number)
        && !has_headings(&sample)
        && hints.columns.is_empty();
    Ok((!is_column).then_some(sample))
}

/// Whether lines that could end in durations of 100 minutes or more are rather names and numbers.
pub fn has_numbered_names(text: &str) -> bool {
    let lines = text.lines().take(SAMPLED_ROWS).map(str::trim);
    let (timed, others): (Vec<_>, Vec<_>) = lines.partition(|line| ends_in_duration(line));
    let names = timed.iter().map(|line| numbered_name(line).filter(|_| has_long_minutes(line)));
    let Some(names) = names.collect::<Option<Vec<_>>>().filter(|names| !names.is_empty()) else {
        return false;
    };
    if names.iter().any(|(stem, _)| stem.is_empty()) {
        // A bare column of durations may well be sorted, but hardly steps by one minute.
        let steps_by_one = |pair: &[(&str, u64)]| pair[1].1.checked_sub(pair[0].1) == Some(1);
        return others.iter().all(|line| !line.ends_with(|c: char| c.is_ascii_digit()))
            && names.len() > 2
            && names.windows(2).all(steps_by_one);
    }
    // `Cell 101:45` beside `Cell 102:50`.
    let stems = HashSet::<&str>::from_iter(names.iter().map(|&(stem, _)| stem));
    let need_numbers = stems.len() < HashSet::<_>::from_iter(&names).len();
    // A line of a file, as in `a.rb:121:32`, or a port, as in `db:5432:11`.
    let is_address =
        |&(stem, number): &(&str, u64)| stem.ends_with(':') && (stem.contains('.') || number > 999);
    // `Cell 101:45` beside `Bay 7:2200`, which is no duration.
    let is_alike =
        |line: &&str| numbered_name(line).is_some_and(|(stem, _)| stem.ends_with([' ', ':']));
    need_numbers || names.iter().all(is_address) || others.iter().any(is_alike)
}

/// `Cell ` and 101, from `Cell 101:45`. `None` if the number starts a cell, as in `a,101:45`.
fn numbered_name(line: &str) -> Option<(&str, u64)> {
    let (name, _) = line.rsplit_once(':').filter(|(_, value)| is_number(value))?;
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = name[stem.len()..].parse().ok()?;
    let starts_cell =
        stem.trim_end().ends_with(SEPARATORS) || stem.ends_with(": ") || stem.contains('\t');
    (!starts_cell).then_some((stem, number))
}

/// `a 3,5` may be `a 3` and 5, as the first sample has it, or `a` and 3.5. A row without a comma
/// settles it. Returns the index of the sample that is right.
fn settle_commas(samples: &[Sample<'_>]) -> Result<usize, String> {
    let Some(rival) = samples.iter().position(explains_commas) else { return Ok(0) };
    let commas = &samples[0];
    // In `Ann,9:05,7` and in `2024-03-01 9:05:00,7` the colons are those of a time.
    let has_time =
        |cell: &String| is_duration(cell) || ends_in_duration(cell) && !has_long_minutes(cell);
    if commas.model().cells.iter().any(has_time) {
        return Ok(0);
    }
    if commas.rows[commas.count_titles()..].iter().any(|row| row.cells.len() == 1) {
        return Ok(rival);
    }
    Err(commas.model().complain("can be split in two ways; give --separator, or add headings"))
}

fn fits(sample: &Sample<'_>, hints: Hints<'_>) -> bool {
    let body = sample.body();
    match sample.layout {
        // These tabs only line up cells that something else separates.
        Layout::Separated('\t')
            if body.iter().all(|row| row.cells[0].ends_with([',', ';', ':'])) =>
        {
            false
        }
        Layout::Separated(_) if sample.evident_heading(hints).is_some() => true,
        Layout::Separated(_) | Layout::Spaces => sample.usually(|row| row.cells.len() >= 2),
        // In `a.rb:12:30` the 12 may be a line of the file, as it is in `a.rb:14:7`.
        Layout::ColonDuration => {
            let is_plain = |row: &Row<'_>| row.text.matches(':').count() <= 1;
            // With `--separator colon`, `a.rb:121:30` is split at its last colon, but `a: 121:30` is not.
            let is_sure = |row: &Row<'_>| {
                hints.separator.is_none()
                    || !has_long_minutes(row.text)
                    || row.text.ends_with(&format!(": {}", row.cells[1]))
            };
            sample.rows.iter().any(|row| row.is_timed() && is_sure(row))
                && sample.usually(|row| row.cells.len() == 2)
                && sample.rows.iter().all(|row| row.is_timed() || is_plain(row))
        }
        // In `lunch 12:30` the 30 is no value.
        Layout::Colon => {
            let pairs =
                || body.iter().filter(|row| row.cells.len() == 2 && is_numeric(&row.cells[1]));
            let durations = pairs().filter(|row| ends_in_duration(row.text)).count();
            is_numeric(&sample.model().cells[1])
                && sample.usually(|row| row.cells.len() == 2)
                && (hints.separator.is_some() || 2 * durations < pairs().count())
        }
        Layout::SpaceDuration => fits_durations(sample, hints),
        Layout::NameFirst => fits_pairs(sample, hints, 1),
        Layout::NameLast => fits_pairs(sample, hints, 0),
    }
}

fn forms_columns(sample: &Sample<'_>) -> bool {
    sample.body().iter().all(|row| row.words() == sample.model().words())
}

/// Whether most rows are a name and a duration, with no column of numbers that could be the values.
fn fits_durations(sample: &Sample<'_>, hints: Hints<'_>) -> bool {
    let count = |test: fn(&Row<'_>) -> bool| sample.rows.iter().filter(|row| test(row)).count();
    let follows_number =
        |row: &Row<'_>| row.text.split_ascii_whitespace().nth_back(1).is_some_and(is_numeric);
    let may_want_words =
        !hints.columns.is_empty() || sample.model().text.split(' ').any(is_numeric);
    2 * count(|row| row.is_timed()) > count(|row| row.is_data())
        && sample.model().cells.len() == 2
        && !sample.body().iter().all(follows_number)
        && !(may_want_words && forms_columns(sample))
}

/// Whether each row is a name, which may hold spaces, and a value in the cell `value`.
fn fits_pairs(sample: &Sample<'_>, hints: Hints<'_>, value: usize) -> bool {
    let is_pair = |row: &Row<'_>| row.cells.len() == 2 && is_value(&row.cells[value]);
    let has_one_value = |row: &Row<'_>| {
        let count = |test: fn(&str) -> bool| {
            row.text.split_ascii_whitespace().filter(|word| test(word)).count()
        };
        count(is_numeric) == 1 || count(is_value) == 1
    };
    let is_evident = if forms_columns(sample) {
        let is_track = |(row, track): (&Row<'_>, usize)| {
            row.cells[0].parse() == Ok(track) && ends_in_duration(row.text)
        };
        let are_tracks =
            [0, 1].iter().any(|&first| sample.body().iter().zip(first..).all(is_track));
        // An option may mean one of the columns, and `01 Intro 3:45` has its value in the last.
        hints.columns.is_empty() && !are_tracks && sample.usually(has_one_value)
    } else {
        // Numbers within the names that `wc` lists are no columns if they do not line up.
        let body = sample.body();
        sample.usually(has_one_value)
            || value == 0 && body.iter().all(is_pair) && body.iter().any(has_one_value)
    };
    is_pair(sample.model()) && is_evident
}

/// Whether this layout reads every row, with the commas as part of names and numbers.
fn explains_commas(sample: &Sample<'_>) -> bool {
    let is_explained = |row: &Row<'_>| {
        [row.cells.first(), row.cells.last()].into_iter().flatten().any(|cell| is_value(cell))
            && !row.cells.iter().any(|cell| cell.ends_with(','))
    };
    let mut rows = sample.rows[sample.count_titles()..].iter();
    sample.layout.separator() != ','
        && rows.all(|row| is_explained(row) || sample.layout.is_log_message(row))
}
