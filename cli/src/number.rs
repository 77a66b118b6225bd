//! From a cell's text to its number, or to the reason why it has none.

use std::borrow::Cow;
use std::str::FromStr;

use schur_partition::{Part, Scalar, part_sums};

use crate::cell::{SEPARATORS, bare_cell, is_digits, is_missing};
use crate::duration::{is_duration, seconds};

/// Floats hold every whole number below this, 2^53.
const FIRST_INEXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

pub const NO_NUMBERS: &str = "the input has no numbers";
pub const NO_NUMBER: &str = "is not a number";
pub const SEVERAL_COLUMNS: &str =
    "has several columns, but the lines do not form a table with a column of numbers";
pub const TOO_MANY_DIGITS: &str =
    "has too many digits: it must fit 128 bits, or 53 if any number has a fraction";

/// Integers stay exact. One value with a fraction makes them all floats.
#[derive(Clone, Debug, PartialEq)]
pub enum Numbers {
    Integers(Vec<i128>),
    Floats(Vec<f64>),
}

/// Why the cell at `index` is not a number.
pub struct Fault {
    pub index: usize,
    pub why: &'static str,
}

impl Numbers {
    pub fn parse(cells: impl Iterator<Item: AsRef<str>> + Clone) -> Result<Self, Fault> {
        if let Some(integers) = cells.clone().map(|cell| integer(cell.as_ref())).collect() {
            return Ok(Self::Integers(integers));
        }
        let floats = cells.enumerate();
        let floats =
            floats.map(|(index, cell)| float(cell.as_ref()).map_err(|why| Fault { index, why }));
        floats.collect::<Result<_, _>>().map(Self::Floats)
    }

    pub fn are_integers(&self) -> bool {
        matches!(self, Self::Integers(_))
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Integers(integers) => integers.len(),
            Self::Floats(floats) => floats.len(),
        }
    }

    /// The nearest float to one of them.
    pub fn approximate(&self, index: usize) -> f64 {
        match self {
            Self::Integers(integers) => integers[index] as f64,
            Self::Floats(floats) => floats[index],
        }
    }

    pub fn select(&self, indices: &[usize]) -> Self {
        match self {
            Self::Integers(all) => Self::Integers(indices.iter().map(|&at| all[at]).collect()),
            Self::Floats(all) => Self::Floats(indices.iter().map(|&at| all[at]).collect()),
        }
    }

    /// `None` if that needs floats, and they cannot hold an integer.
    pub fn followed_by(self, more: &Self) -> Option<Self> {
        let mut floats = match (self, more) {
            (Self::Integers(mut first), Self::Integers(more)) => {
                first.extend(more);
                return Some(Self::Integers(first));
            }
            (Self::Floats(first), _) => first,
            (integers, _) => f64::convert(&integers).ok()?.into_owned(),
        };
        floats.extend(f64::convert(more).ok()?.iter());
        Some(Self::Floats(floats))
    }

    pub fn truncate(&mut self, len: usize) {
        match self {
            Self::Integers(integers) => integers.truncate(len),
            Self::Floats(floats) => floats.truncate(len),
        }
    }

    /// Whether one of them is finite and at least 0.
    pub fn is_amount(&self, index: usize) -> bool {
        (0.0..f64::INFINITY).contains(&self.approximate(index))
    }

    /// One of them, to be shown.
    pub fn text(&self, index: usize) -> String {
        match self {
            Self::Integers(integers) => integers[index].to_string(),
            Self::Floats(floats) => floats[index].to_string(),
        }
    }

    /// The sum of each group of indices. `None` if one is too large.
    pub fn totals<'a>(&self, groups: impl Iterator<Item = &'a Vec<usize>>) -> Option<Self> {
        fn total<T: Number>(all: &[T], group: &[usize]) -> Option<T> {
            match group {
                &[only] => Some(all[only]),
                _ => sum(&Vec::from_iter(group.iter().map(|&index| all[index]))).map(T::tidy),
            }
        }
        match self {
            Self::Integers(all) => {
                groups.map(|group| total(all, group)).collect::<Option<_>>().map(Self::Integers)
            }
            Self::Floats(all) => {
                groups.map(|group| total(all, group)).collect::<Option<_>>().map(Self::Floats)
            }
        }
    }

    /// Their mean, as a list of one. `None` if there are none, or their sum is too large.
    pub fn mean(&self) -> Option<Self> {
        let count = Some(self.len()).filter(|&count| count > 0)?;
        let total = match self {
            Self::Floats(floats) => sum(floats)?,
            Self::Integers(integers) => {
                let total = sum(integers)?;
                // Beside such long integers there can be no floats, and a fraction would not matter.
                if total % count as i128 == 0 || f64::convert(self).is_err() {
                    return Some(Self::Integers(vec![total / count as i128]));
                }
                total as f64
            }
        };
        Some(Self::Floats(vec![(total / count as f64).tidy()]))
    }

    /// The sum of those at `indices`, to be shown.
    pub fn total(&self, indices: &[usize]) -> Option<String> {
        match self.select(indices) {
            Self::Integers(integers) => sum(&integers).map(|sum| sum.to_string()),
            Self::Floats(floats) => sum(&floats).map(|sum| sum.tidy().to_string()),
        }
    }

    /// For numbers of which only the ratios matter: the same times a power of ten, if that makes
    /// them whole. Then 0.1 and 0.2 fit under a cap of 0.3, which as floats they do not.
    pub fn scaled_to_integers(self) -> Self {
        let Self::Floats(floats) = &self else { return self };
        let scaled = |scale: f64| {
            let whole = |&float: &f64| {
                let whole = (float * scale).round();
                (whole.abs() < FIRST_INEXACT && whole / scale == float).then_some(whole as i128)
            };
            floats.iter().map(whole).collect()
        };
        let mut scales = (0..=f64::DIGITS).map(|digits| 10u64.pow(digits) as f64);
        scales.find_map(scaled).map_or(self, Self::Integers)
    }
}

/// The two types in which a problem is solved.
pub trait Number: Scalar {
    /// The error is the index of a number that this type cannot hold.
    fn convert(numbers: &Numbers) -> Result<Cow<'_, [Self]>, usize>;

    fn approximate(self) -> f64;

    /// Without the noise that a sum of decimal fractions has in its last digits.
    fn tidy(self) -> Self;
}

impl Number for i128 {
    fn convert(numbers: &Numbers) -> Result<Cow<'_, [Self]>, usize> {
        match numbers {
            Numbers::Integers(integers) => Ok(integers.into()),
            Numbers::Floats(_) => Err(0),
        }
    }

    fn approximate(self) -> f64 {
        self as f64
    }

    fn tidy(self) -> Self {
        self
    }
}

impl Number for f64 {
    fn convert(numbers: &Numbers) -> Result<Cow<'_, [Self]>, usize> {
        // The cast back saturates, so it alone would take 2^127 for `i128::MAX`.
        let is_lost = |&integer: &i128| integer == i128::MAX || integer as f64 as i128 != integer;
        match numbers {
            Numbers::Floats(floats) => Ok(floats.into()),
            Numbers::Integers(integers) => match integers.iter().position(is_lost) {
                Some(index) => Err(index),
                None => Ok(integers.iter().map(|&integer| integer as f64).collect()),
            },
        }
    }

    fn approximate(self) -> f64 {
        self
    }

    fn tidy(self) -> Self {
        let rounded = format!("{self:.*e}", f64::DIGITS as usize - 1);
        rounded.parse().ok().filter(|_| self.fract() != 0.0).unwrap_or(self)
    }
}

/// The exact sum, rounded once. `None` if it is too large, or is ∞ − ∞.
pub fn sum<T: Scalar>(numbers: &[T]) -> Option<T> {
    let mut sum = [T::zero()];
    part_sums(numbers, &[Part { start: 0, end: numbers.len() }], &mut sum).ok()?;
    Some(sum[0])
}

/// A number or a duration.
fn parse_value<T: FromStr>(cell: &str) -> Option<T> {
    parse(cell).or_else(|| parse(&seconds(cell)?))
}

/// Also takes the minus sign of typeset text.
fn parse<T: FromStr>(cell: &str) -> Option<T> {
    if cell.contains('−') { cell.replace('−', "-").parse().ok() } else { cell.parse().ok() }
}

pub fn integer(cell: &str) -> Option<i128> {
    parse_value(cell)
}

/// The nearest float, unless that is not the number which the cell names.
pub fn float(cell: &str) -> Result<f64, &'static str> {
    let value =
        parse_value(cell).filter(|value: &f64| !value.is_nan()).ok_or_else(|| fault(cell))?;
    let digits = cell.trim_start_matches(['+', '-', '−', '0']);
    let is_nonzero = || {
        digits.split(['e', 'E']).next().is_some_and(|m| m.contains(|c| ('1'..='9').contains(&c)))
    };
    if (value == 0.0 || value.is_infinite()) && is_nonzero() {
        return Err("is beyond the range of a float");
    }
    let is_long_integer = value.abs() >= FIRST_INEXACT && is_digits(digits);
    if is_long_integer && format!("{:.0}", value.abs()) != digits {
        return Err(TOO_MANY_DIGITS);
    }
    Ok(value)
}

/// Why a cell is not a number.
pub fn fault(cell: &str) -> &'static str {
    if cell.is_empty() {
        "is blank; fill it in or remove the line"
    } else if is_missing(cell) {
        "marks a missing value; fill it in or remove the line"
    } else if cell.contains(',') && is_number(&cell.replace([',', '.'], "")) {
        "has a decimal comma, a thousands separator or several columns; write each number as in \
         1234.5"
    } else if is_grouped(cell) {
        "has a thousands separator or several columns; write each number as in 1234.5"
    } else if has_unit(cell) {
        "is not a number; write all values in one unit, and leave the unit out"
    } else if cell.contains(SEPARATORS) || cell.split_whitespace().skip(1).any(is_number) {
        SEVERAL_COLUMNS
    } else {
        NO_NUMBER
    }
}

pub fn is_number(word: &str) -> bool {
    parse::<f64>(bare_cell(word)).is_some()
}

/// Whether the writer meant a number, even in a form that is refused. Such a cell is never a name or
/// a heading, so it ends in an error instead of being passed over.
pub fn is_numeric(cell: &str) -> bool {
    cell.contains(|c: char| c.is_ascii_digit()) && (is_numeral(cell) || has_unit(cell))
}

/// Whether the writer meant a number or a duration.
pub fn is_value(cell: &str) -> bool {
    is_numeric(cell) || is_duration(cell)
}

/// A number in any country's notation.
fn is_numeral(text: &str) -> bool {
    parse::<f64>(text).is_some()
        || !text.ends_with(',') && parse::<f64>(&text.replace(',', ".")).is_some()
        || is_grouped(text)
}

/// As `1 234 567`, `1,234.5` and `1.234,5` are.
pub fn is_grouped(text: &str) -> bool {
    let is_mark = |c: char| c.is_whitespace() || ",.'’_".contains(c);
    let is_in_threes = |whole: &str| {
        let mut groups = whole.trim_start_matches(['+', '-', '−']).split(is_mark);
        groups.next().is_some_and(|first| is_digits(first) && first.len() <= 3)
            && groups.all(|group| is_digits(group) && group.len() == 3)
    };
    let has_fraction = |mark: char| {
        let pieces = text.split_once(mark);
        pieces.is_some_and(|(whole, fraction)| is_in_threes(whole) && is_digits(fraction))
    };
    is_in_threes(text) || has_fraction('.') || has_fraction(',')
}

/// Whether `mark` could part the thousands as well as start the fraction, as in `1,234`.
pub fn may_be_thousands(cell: &str, mark: char) -> bool {
    let digits = cell.trim_start_matches(['+', '-', '−']);
    let is_in_place = digits.rsplit_once(mark).is_some_and(|(_, last)| last.len() == 3);
    is_in_place && !digits.starts_with('0') && is_grouped(digits)
}

/// Units that are common in these files, and unlikely as names.
pub fn is_unit(word: &str) -> bool {
    const UNITS: [&str; 33] = [
        "%", "€", "$", "£", "ns", "us", "µs", "ms", "s", "sec", "seconds", "min", "h", "mg", "g",
        "kg", "lb", "mm", "cm", "m", "km", "kB", "KB", "MB", "GB", "TB", "KiB", "MiB", "GiB",
        "mAh", "Ah", "Wh", "mΩ",
    ];
    UNITS.contains(&word)
}

fn has_unit(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches(['$', '€', '£', '¥']);
    let numeral = unsigned.trim_end_matches(|c: char| !c.is_ascii_digit());
    let unit = unsigned[numeral.len()..].trim_start();
    // The letters are those of `du -h`.
    let is_known = is_unit(unit) || matches!(unit, "K" | "M" | "G" | "T");
    (is_known || unit.is_empty() && unsigned != cell) && is_numeral(numeral.trim_start())
}
