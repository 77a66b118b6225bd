//! The command line.

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::str::FromStr;

use encoding_rs::Encoding;
use lexopt::{Arg, Parser};
use schur_partition::Workspace;

use crate::number::{Fault, Numbers};
use crate::show::quoted;
use crate::sizes::{self, Limit};
use crate::source::Source;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Mode {
    Maximize,
    #[default]
    Balance,
    InOrder,
    Search {
        is_max: bool,
    },
}

/// Where the values come from.
pub enum Values {
    Arguments(Vec<String>),
    /// Sorted, so that the order in which they were given does not matter. With a list there may be none.
    Sources(Vec<Source>),
}

impl Default for Values {
    fn default() -> Self {
        Self::Sources(Vec::new())
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Output {
    #[default]
    Parts,
    Labels,
    Part(usize),
    Json,
}

/// An option that makes rules from a column.
pub struct RuleOption {
    pub column: String,
    pub kind: RuleKind,
}

pub enum RuleKind {
    Together,
    Apart,
    Spread,
    Pin,
    Even,
    Cap { limit: String },
}

#[derive(Default)]
pub struct Request {
    pub mode: Mode,
    pub objective: String,
    pub budget: u64,
    /// The bounds on each part's size. With a limit they are empty.
    pub lower: Vec<usize>,
    pub upper: Vec<usize>,
    pub limit: Option<Limit>,
    pub has_spares: bool,
    pub loads: Option<Numbers>,
    pub speeds: Option<Numbers>,
    pub rules: Vec<RuleOption>,
    /// The zone of each part, numbered in order of first appearance.
    pub zones: Option<Vec<usize>>,
    pub start: Option<Source>,
    pub moves: Option<usize>,

    pub values: Values,
    pub list: Option<Source>,
    pub column: Option<String>,
    pub name: Option<String>,
    pub has_header: Option<bool>,
    pub separator: Option<char>,
    pub encoding: Option<&'static Encoding>,

    pub output: Output,
}

/// The options that are checked against one another once all are known.
#[derive(Default)]
struct Pending {
    sizes: Option<String>,
    parts: Option<usize>,
    limit: Option<String>,
    inputs: Option<Vec<Source>>,
}

impl Request {
    /// `is_terminal` is about standard input. With `--list`, nobody is asked to type values there.
    pub fn parse(words: &[OsString], is_terminal: bool) -> Result<Self, String> {
        let mut halves = words.splitn(2, |word| word == "--");
        let (mode, options) =
            halves.next().and_then(<[_]>::split_first).ok_or("the mode is missing")?;
        let mode = parse_mode(&mode.to_string_lossy())?;
        let mut request = Self { mode, budget: Workspace::DEFAULT_BUDGET, ..Self::default() };
        let mut pending = Pending::default();

        let mut parser = Parser::from_args(options);
        while let Some(argument) = parser.next().map_err(|error| error.to_string())? {
            let option = match argument {
                Arg::Long(name) => format!("--{name}"),
                Arg::Short(letter) => {
                    format!("-{letter}{}", parser.optional_value().unwrap_or_default().display())
                }
                Arg::Value(word) => word.to_string_lossy().into(),
            };
            request.take(&option, &mut parser, &mut pending)?;
        }
        if matches!(mode, Mode::Search { .. }) && request.objective.is_empty() {
            return Err("a search needs --objective".into());
        }
        if request.moves.is_some() && request.start.is_none() {
            return Err("--moves needs --start".into());
        }

        if let Some(limit) = &pending.limit {
            request.check_against_limit(&pending)?;
            request.limit = Some(Limit::parse(limit, pending.sizes.as_deref())?);
        } else {
            (request.lower, request.upper) =
                sizes::bounds(pending.sizes.as_deref(), pending.parts)?;
            request.check_against_parts()?;
        }
        request.values = match (halves.next(), pending.inputs) {
            (Some(_), Some(_)) => return Err("give --input or values after `--`, not both".into()),
            (Some(words), None) => request.arguments(words)?,
            (None, inputs) => request.sources(inputs, is_terminal)?,
        };
        Ok(request)
    }

    fn arguments(&self, words: &[OsString]) -> Result<Values, String> {
        if self.has_header.is_some()
            || self.column.is_some()
            || self.other_columns().next().is_some()
        {
            return Err("values after `--` have no columns and no heading".into());
        }
        if self.list.is_some() {
            return Err("values after `--` have no names, which --list needs".into());
        }
        Ok(Values::Arguments(words.iter().map(|word| word.to_string_lossy().into()).collect()))
    }

    fn sources(&self, inputs: Option<Vec<Source>>, is_terminal: bool) -> Result<Values, String> {
        let mut sources = match (inputs, &self.list) {
            (Some(inputs), None) if inputs.is_empty() => return Err("--input needs a value".into()),
            (Some(inputs), _) => inputs,
            (None, Some(list)) if is_terminal || *list == Source::Stdin => Vec::new(),
            (None, Some(_)) if self.start == Some(Source::Stdin) => Vec::new(),
            (None, _) => vec![Source::Stdin],
        };
        sources.sort();
        sources.dedup();
        let all = sources.iter().chain(&self.list).chain(&self.start);
        if all.filter(|&source| *source == Source::Stdin).count() > 1 {
            return Err(
                "only one of the values, --list and --start can come from standard input".into()
            );
        }
        Ok(Values::Sources(sources))
    }

    fn take(
        &mut self,
        option: &str,
        parser: &mut Parser,
        pending: &mut Pending,
    ) -> Result<(), String> {
        let mut raw_value = || parser.value().map_err(|_| format!("{option} needs a value"));
        let mut value = || raw_value().map(|word| word.to_string_lossy().into_owned());
        let is_search = matches!(self.mode, Mode::Search { .. });
        let has_balancer = is_search || self.mode == Mode::Balance;
        match option {
            "--sizes" => pending.sizes = Some(value()?),
            "--parts" => pending.parts = Some(parse(&value()?, "a number of parts")?),
            "--limit" => pending.limit = Some(value()?),
            "--spare" => self.has_spares = true,
            "--objective" if is_search => self.objective = value()?,
            "--budget" if has_balancer => self.budget = parse(&value()?, "a number of steps")?,
            "--loads" if has_balancer => {
                self.loads = Some(parse_list(&value()?, "a load", f64::is_finite)?)
            }
            "--speeds" if self.mode != Mode::Maximize => {
                let is_speed = |speed: f64| speed.is_finite() && speed > 0.0;
                let speeds = parse_list(&value()?, "a speed above zero", is_speed)?;
                self.speeds = Some(speeds.scaled_to_integers());
            }
            "--start" if has_balancer => {
                set_once(&mut self.start, Source::new(raw_value()?), option)?
            }
            "--moves" if has_balancer => self.moves = Some(parse(&value()?, "a number of moves")?),
            "--together" if has_balancer => self.add_rule(value()?, RuleKind::Together),
            "--apart" if has_balancer => self.add_rule(value()?, RuleKind::Apart),
            "--spread" if has_balancer => self.add_rule(value()?, RuleKind::Spread),
            "--zones" if has_balancer => self.zones = Some(parse_zones(&value()?)?),
            "--pin" if has_balancer => self.add_rule(value()?, RuleKind::Pin),
            "--even" if has_balancer => self.add_rule(value()?, RuleKind::Even),
            "--cap" if has_balancer => {
                let cap = value()?;
                let (column, limit) = cap.rsplit_once('=').ok_or("--cap needs COLUMN=LIMIT")?;
                self.add_rule(column.into(), RuleKind::Cap { limit: limit.trim().into() });
            }

            "--input" => pending.inputs.get_or_insert_default().extend(take_files(parser)),
            "--list" => set_once(&mut self.list, Source::new(raw_value()?), option)?,
            "--column" => self.column = Some(value()?),
            "--name" => self.name = Some(value()?),
            "--header" => self.has_header = Some(true),
            "--no-header" => self.has_header = Some(false),
            "--separator" => self.separator = Some(parse_separator(&value()?)?),
            "--encoding" => self.encoding = Some(parse_encoding(&value()?)?),

            "--labels" => self.set_output(Output::Labels)?,
            "--json" => self.set_output(Output::Json)?,
            "--part" => self.set_output(Output::Part(parse(&value()?, "the number of a part")?))?,
            _ => {
                return Err(format!(
                    "{} is not an option of this mode; values go after `--`, and a file's name \
                     after --input",
                    quoted(option)
                ));
            }
        }
        Ok(())
    }

    fn add_rule(&mut self, column: String, kind: RuleKind) {
        self.rules.push(RuleOption { column, kind });
    }

    fn set_output(&mut self, output: Output) -> Result<(), String> {
        if ![Output::Parts, output].contains(&self.output) {
            return Err("give only one of --labels, --part and --json".into());
        }
        self.output = output;
        Ok(())
    }

    fn check_against_limit(&self, pending: &Pending) -> Result<(), String> {
        let is_least_largest =
            self.mode == Mode::Search { is_max: false } && self.objective == "largest";
        if self.mode != Mode::Balance && !is_least_largest {
            return Err("--limit is for balance, and for search-min --objective largest".into());
        }
        let others = [
            ("--parts", pending.parts.is_some()),
            ("--spare", self.has_spares),
            ("--loads", self.loads.is_some()),
            ("--speeds", self.speeds.is_some()),
            ("--start", self.start.is_some()),
            ("--zones", self.zones.is_some()),
            ("a rule", !self.rules.is_empty()),
        ];
        match others.iter().find(|(_, is_given)| *is_given) {
            Some((other, _)) => Err(format!(
                "--limit finds the number of parts, and cannot be combined with {other}"
            )),
            None => Ok(()),
        }
    }

    fn check_against_parts(&self) -> Result<(), String> {
        let parts = self.parts();
        for (option, numbers) in [("--loads", &self.loads), ("--speeds", &self.speeds)] {
            if let Some(count) = numbers.as_ref().map(Numbers::len).filter(|&count| count != parts)
            {
                return Err(format!("{option} needs one number a part: {parts}, not {count}"));
            }
        }
        if let Some(zones) = &self.zones {
            if zones.len() != parts {
                return Err(format!("--zones needs one name a part: {parts}, not {}", zones.len()));
            }
            if !self.rules.iter().any(|rule| matches!(rule.kind, RuleKind::Spread)) {
                return Err("--zones needs --spread, the only rule that heeds zones".into());
            }
        }
        match self.output {
            Output::Part(part) if part >= parts => {
                Err(format!("there is no part {part}: the parts count from 0 to {}", parts - 1))
            }
            _ => Ok(()),
        }
    }

    pub fn parts(&self) -> usize {
        self.lower.len()
    }

    /// The columns that options name, except that of the values.
    pub fn other_columns(&self) -> impl Iterator<Item = &str> {
        self.name.iter().chain(self.rules.iter().map(|rule| &rule.column)).map(String::as_str)
    }

    pub fn has_rules_or_speeds(&self) -> bool {
        !self.rules.is_empty() || self.speeds.is_some()
    }
}

/// All the words up to the next option. A pattern that matches no file may have left none.
fn take_files(parser: &mut Parser) -> Vec<Source> {
    let is_option = |word: &OsStr| word.as_encoded_bytes().starts_with(b"--");
    if parser.try_raw_args().is_some_and(|rest| rest.peek().is_none_or(is_option)) {
        return Vec::new();
    }
    let first = parser.value().ok();
    first.into_iter().chain(parser.values().into_iter().flatten()).map(Source::new).collect()
}

/// A second file would hide the first.
fn set_once(slot: &mut Option<Source>, source: Source, option: &str) -> Result<(), String> {
    slot.replace(source).map_or(Ok(()), |_| Err(format!("{option} takes one file; give it once")))
}

pub fn parse<T: FromStr>(word: &str, what: &str) -> Result<T, String> {
    word.parse().map_err(|_| format!("{} is not {what}", quoted(word)))
}

fn parse_mode(word: &str) -> Result<Mode, String> {
    match word {
        "maximize" => Ok(Mode::Maximize),
        "balance" => Ok(Mode::Balance),
        "in-order" => Ok(Mode::InOrder),
        "search-max" => Ok(Mode::Search { is_max: true }),
        "search-min" => Ok(Mode::Search { is_max: false }),
        _ => Err(format!("{} is not a mode", quoted(word))),
    }
}

fn parse_list(list: &str, what: &str, is_valid: fn(f64) -> bool) -> Result<Numbers, String> {
    let words: Vec<&str> = list.split(',').map(str::trim).collect();
    if let Some(word) = words.iter().find(|word| !word.parse().is_ok_and(is_valid)) {
        return Err(format!("{} is not {what}", quoted(word)));
    }
    Numbers::parse(words.iter())
        .map_err(|Fault { index, why }| format!("{} {why}", quoted(words[index])))
}

fn parse_zones(list: &str) -> Result<Vec<usize>, String> {
    let mut numbers = HashMap::new();
    let number = |name| match name {
        "" => {
            Err(format!("{} has a blank name; write one zone a part, as in a,a,b,b", quoted(list)))
        }
        _ => {
            let next = numbers.len();
            Ok(*numbers.entry(name).or_insert(next))
        }
    };
    list.split(',').map(str::trim).map(number).collect()
}

fn parse_separator(word: &str) -> Result<char, String> {
    match word {
        "comma" | "," => Ok(','),
        "semicolon" | ";" => Ok(';'),
        "tab" | "\t" => Ok('\t'),
        "pipe" | "|" => Ok('|'),
        "colon" | ":" => Ok(':'),
        "space" | " " => Ok(' '),
        _ => Err(format!("{} is not comma, semicolon, tab, pipe, colon or space", quoted(word))),
    }
}

fn parse_encoding(word: &str) -> Result<&'static Encoding, String> {
    Encoding::for_label_no_replacement(word.as_bytes()).ok_or_else(|| {
        format!("{} is not an encoding such as windows-1251 or shift_jis", quoted(word))
    })
}
