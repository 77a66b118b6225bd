//! The command line.

use std::iter;
use std::str::FromStr;

use schur_partition::Workspace;

/// Each part takes memory, so a slip of the finger must not ask for billions.
const MOST_PARTS: usize = 1_000_000;

const ANY_SIZE: (usize, usize) = (0, usize::MAX);

#[derive(Clone, Copy, PartialEq)]
pub enum Mode<'a> {
    Maximize,
    Balance,
    InOrder,
    Search { is_max: bool, objective: &'a str },
}

/// Where the values come from.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    Arguments(&'a [&'a str]),
    File(&'a str),
    Stdin,
}

pub struct Request<'a> {
    pub mode: Mode<'a>,
    pub source: Source<'a>,
    pub lower: Vec<usize>,
    pub upper: Vec<usize>,
    /// One a part, or none. They stay words until the values have decided the type of number.
    pub loads: Vec<&'a str>,
    pub budget: u64,
    pub prints_labels: bool,
}

impl<'a> Request<'a> {
    pub fn parse(words: &'a [&'a str]) -> Result<Self, String> {
        let (words, values) = match words.iter().position(|&word| word == "--") {
            Some(dashes) => (&words[..dashes], Some(&words[dashes + 1..])),
            None => (words, None),
        };
        let mut words = words.iter().copied();
        let mut mode = parse_mode(words.next().ok_or("the mode is missing")?)?;
        let (mut sizes, mut parts, mut input, mut loads) = (None, None, None, Vec::new());
        let (mut budget, mut prints_labels) = (Workspace::DEFAULT_BUDGET, false);
        while let Some(option) = words.next() {
            let mut value = || words.next().ok_or(format!("{option} needs a value"));
            match (option, &mut mode) {
                ("--sizes", _) => sizes = Some(value()?),
                ("--parts", _) => parts = Some(parse(value()?, "a number of parts")?),
                ("--input", _) => input = Some(value()?),
                ("--labels", _) => prints_labels = true,
                ("--objective", Mode::Search { objective, .. }) => *objective = value()?,
                ("--loads", Mode::Balance | Mode::Search { .. }) => {
                    loads = value()?.split(',').map(str::trim).collect();
                }
                ("--budget", Mode::Balance | Mode::Search { .. }) => {
                    budget = parse(value()?, "a number of steps")?;
                }
                _ => {
                    return Err(format!(
                        "`{option}` is not an option of this mode; values go after `--`, and a \
                         file's name after --input"
                    ));
                }
            }
        }
        if matches!(mode, Mode::Search { objective: "", .. }) {
            return Err("a search needs --objective".into());
        }

        let groups = match (sizes, parts) {
            (Some(sizes), None) => sizes.split(',').map(parse_sizes).collect::<Result<_, _>>()?,
            (None, Some(parts)) => vec![(parts, ANY_SIZE)],
            (None, None) => {
                return Err("--sizes is missing; for parts of any size, use --parts".into());
            }
            (Some(_), Some(_)) => {
                return Err(
                    "give --sizes or --parts, not both; --sizes 13x4 is 13 parts of 4".into()
                );
            }
        };
        let (lower, upper) = spell_out(&groups)?;
        if !loads.is_empty() && loads.len() != lower.len() {
            let (loads, parts) = (loads.len(), lower.len());
            return Err(format!("--loads needs one number a part: {parts}, not {loads}"));
        }
        let source = match (values, input) {
            (Some(values), None) => Source::Arguments(values),
            (None, None | Some("-")) => Source::Stdin,
            (None, Some(path)) => Source::File(path),
            (Some(_), Some(_)) => return Err("give --input or values after `--`, not both".into()),
        };
        Ok(Self { mode, source, lower, upper, loads, budget, prints_labels })
    }
}

pub fn parse<T: FromStr>(word: &str, what: &str) -> Result<T, String> {
    word.parse().map_err(|_| format!("`{word}` is not {what}"))
}

fn parse_mode<'a>(word: &str) -> Result<Mode<'a>, String> {
    match word {
        "maximize" => Ok(Mode::Maximize),
        "balance" => Ok(Mode::Balance),
        "in-order" => Ok(Mode::InOrder),
        "search-max" => Ok(Mode::Search { is_max: true, objective: "" }),
        "search-min" => Ok(Mode::Search { is_max: false, objective: "" }),
        _ => Err(format!("`{word}` is not a mode")),
    }
}

/// A number of parts, and the least and the most values that each of them takes.
type Group = (usize, (usize, usize));

fn parse_sizes(entry: &str) -> Result<Group, String> {
    let (count, range) = entry.split_once(['x', 'X', '×']).unwrap_or(("1", entry));
    let (lower, upper) = range.split_once('-').unwrap_or((range, range));
    let upper = if upper.is_empty() { Ok(usize::MAX) } else { upper.parse() };
    match (count.parse(), lower.parse(), upper) {
        (Ok(count), Ok(lower), Ok(upper)) => Ok((count, (lower, upper))),
        _ => Err(format!("`{entry}` is not a size such as 3, 2-4, 2- or 13x4")),
    }
}

/// Each part's lower bound, and each part's upper bound.
fn spell_out(groups: &[Group]) -> Result<(Vec<usize>, Vec<usize>), String> {
    let parts = groups.iter().fold(0, |parts: usize, group| parts.saturating_add(group.0));
    if !(1..=MOST_PARTS).contains(&parts) {
        return Err(format!("there must be from 1 to {MOST_PARTS} parts"));
    }
    Ok(groups.iter().flat_map(|&(count, range)| iter::repeat_n(range, count)).unzip())
}
