//! The options that say how many parts there are, and how large: `--parts`, `--sizes` and `--limit`.

use std::iter;

use crate::number::Numbers;
use crate::show::quoted;

/// Each part takes memory, so a slip of the finger must not ask for billions.
const MOST_PARTS: usize = 1_000_000;

const TIMES: [char; 3] = ['x', 'X', '×'];

const ANY_SIZE: (usize, usize) = (0, usize::MAX);

/// A limit on each part's sum, under which there are to be as few parts as possible.
pub struct Limit {
    /// A list of one.
    pub sum: Numbers,
    pub most_size: usize,
    pub most_parts: Option<usize>,
}

impl Limit {
    pub fn parse(word: &str, sizes: Option<&str>) -> Result<Self, String> {
        let sum = Numbers::parse(iter::once(word.trim())).ok().filter(|sum| sum.is_amount(0));
        let sum = sum
            .ok_or_else(|| format!("{} is not a limit of 0 or more, such as 600", quoted(word)))?;
        let Some(sizes) = sizes else {
            return Ok(Self { sum, most_size: usize::MAX, most_parts: None });
        };
        match parse_sizes(sizes) {
            // No part is left empty, so a least size of one holds anyway.
            Ok((count @ 1..=MOST_PARTS, (0 | 1, most_size @ 1..))) => {
                Ok(Self { sum, most_size, most_parts: sizes.contains(TIMES).then_some(count) })
            }
            _ => Err(format!(
                "with --limit, --sizes gives a most size such as 1-50, or 8x1-50 for at most 8 such parts, not {}",
                quoted(sizes)
            )),
        }
    }
}

/// Each part's lower bound, and each part's upper bound.
pub fn bounds(
    sizes: Option<&str>,
    parts: Option<usize>,
) -> Result<(Vec<usize>, Vec<usize>), String> {
    spell_out(&entries(sizes, parts)?)
}

/// A number of parts, and the least and the most values that each of them takes.
type Entry = (usize, (usize, usize));

fn entries(sizes: Option<&str>, parts: Option<usize>) -> Result<Vec<Entry>, String> {
    match (sizes, parts) {
        (Some(sizes), None) => sizes.split(',').map(parse_sizes).collect(),
        (None, Some(parts)) => Ok(vec![(parts, ANY_SIZE)]),
        (None, None) => Err("--sizes is missing; for parts of any size, use --parts".into()),
        (Some(_), Some(_)) => {
            Err("give --sizes or --parts, not both; --sizes 13x4 is 13 parts of 4".into())
        }
    }
}

fn parse_sizes(entry: &str) -> Result<Entry, String> {
    let (count, range) = entry.split_once(TIMES).unwrap_or(("1", entry));
    let (lower, upper) = range.split_once('-').unwrap_or((range, range));
    let upper = if upper.is_empty() { Ok(usize::MAX) } else { upper.parse() };
    match (count.parse(), lower.parse(), upper) {
        (Ok(count), Ok(lower), Ok(upper)) => Ok((count, (lower, upper))),
        _ => Err(format!("{} is not a size such as 3, 2-4, 2- or 13x4", quoted(entry))),
    }
}

fn spell_out(entries: &[Entry]) -> Result<(Vec<usize>, Vec<usize>), String> {
    let parts = entries.iter().fold(0, |parts: usize, entry| parts.saturating_add(entry.0));
    if !(1..=MOST_PARTS).contains(&parts) {
        return Err(format!("there must be from 1 to {MOST_PARTS} parts"));
    }
    Ok(entries.iter().flat_map(|&(count, range)| iter::repeat_n(range, count)).unzip())
}
