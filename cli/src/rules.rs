//! Makes the library's rules from columns, and remembers where each came from.

use std::iter;

use crate::Notes;
use crate::number::{Numbers, TOO_MANY_DIGITS, is_missing};
use crate::request::{Request, RuleKind};
use crate::show::{abridged, quoted};
use crate::table::Table;

#[derive(Default)]
pub struct Rules {
    /// In the order in which the library gets them.
    pub conditions: Vec<Condition>,
    /// The columns that are evened or capped, whose totals the report shows.
    pub quantities: Vec<Quantity>,
}

pub struct Condition {
    pub kind: Kind,
    /// The rule in the user's terms, for an error.
    pub origin: String,
}

/// A `schur_partition::Rule` that owns its data, before the type of number is known.
pub enum Kind {
    Together(Vec<usize>),
    Apart(Vec<usize>),
    Pin {
        item: usize,
        part: usize,
    },
    Even(Numbers),
    /// One amount an item, and then one cap a part. They are in one list so that they have one scale.
    Capped(Numbers),
}

pub struct Quantity {
    /// The column as the user named it.
    pub name: String,
    /// One an item.
    pub amounts: Numbers,
}

/// A column, and the row of each item.
struct Cells<'a> {
    table: &'a Table,
    column: usize,
    rows: &'a [usize],
}

impl Rules {
    pub fn read(
        request: &Request,
        table: &Table,
        rows: &[usize],
        notes: &mut Notes,
    ) -> Result<Self, String> {
        let mut rules = Self::default();
        for option in &request.rules {
            let cells = Cells { table, column: table.find(&option.column)?, rows };
            let conditions = match &option.kind {
                RuleKind::Together => cells.groups("must share a part", Kind::Together, notes),
                RuleKind::Apart => cells.groups("must be in different parts", Kind::Apart, notes),
                RuleKind::Pin => cells.pins(request.parts())?,
                RuleKind::Even => {
                    let amounts = rules.add_quantity(&option.column, &cells, notes)?;
                    let origin = format!("{} must be even", table.title(cells.column));
                    vec![Condition { kind: Kind::Even(amounts.scaled_to_integers()), origin }]
                }
                RuleKind::Cap { limit } => {
                    let amounts = rules.add_quantity(&option.column, &cells, notes)?;
                    vec![cells.cap(amounts, limit, request.parts())?]
                }
            };
            rules.conditions.extend(conditions);
        }
        Ok(rules)
    }

    fn add_quantity(
        &mut self,
        name: &str,
        cells: &Cells<'_>,
        notes: &mut Notes,
    ) -> Result<Numbers, String> {
        let all = cells.table.numbers(cells.column, notes)?;
        if let Some(row) = (0..all.len()).find(|&row| !is_amount(all.approximate(row))) {
            return Err(cells.table.complain(cells.column, row, "must be finite and at least 0"));
        }
        let amounts = all.select(cells.rows);
        if self.quantities.iter().all(|quantity| quantity.name != name) {
            self.quantities.push(Quantity { name: name.into(), amounts: amounts.clone() });
        }
        Ok(amounts)
    }

    pub fn have_only_integers(&self) -> bool {
        self.conditions
            .iter()
            .all(|condition| condition.kind.numbers().is_none_or(Numbers::are_integers))
    }
}

impl Kind {
    pub fn numbers(&self) -> Option<&Numbers> {
        match self {
            Self::Even(numbers) | Self::Capped(numbers) => Some(numbers),
            Self::Together(_) | Self::Apart(_) | Self::Pin { .. } => None,
        }
    }
}

impl Cells<'_> {
    fn text(&self, item: usize) -> &str {
        &self.table.columns[self.column].cells[self.rows[item]]
    }

    fn line(&self, item: usize) -> usize {
        self.table.lines[self.rows[item]]
    }

    fn complain(&self, item: usize, why: &str) -> String {
        self.table.complain(self.column, self.rows[item], why)
    }

    fn groups(
        &self,
        demand: &str,
        kind: fn(Vec<usize>) -> Kind,
        notes: &mut Notes,
    ) -> Vec<Condition> {
        const MOST_LINES_SHOWN: usize = 10;
        let mut groups = self.table.groups(self.column, self.rows.iter().copied());
        groups.retain(|items| items.len() > 1);
        if let Some(items) = groups.iter().find(|items| is_missing(self.text(items[0]))) {
            notes.push(self.complain(items[0], "names a group; only a blank cell means no rule"));
        }
        let condition = |items: Vec<usize>| {
            let lines = items.iter().map(|&item| self.line(item).to_string());
            let origin = format!(
                "the {} rows with {} in {} {demand} (lines {})",
                items.len(),
                quoted(self.text(items[0])),
                self.table.title(self.column),
                abridged(lines, MOST_LINES_SHOWN),
            );
            Condition { kind: kind(items), origin }
        };
        groups.into_iter().map(condition).collect()
    }

    fn pins(&self, parts: usize) -> Result<Vec<Condition>, String> {
        let pin = |item: usize| {
            // pandas writes whole numbers so in a column that has blanks.
            let text = self.text(item);
            let part =
                text.strip_suffix(".0").unwrap_or(text).parse().ok().filter(|&part| part < parts);
            let part = part.ok_or_else(|| {
                self.complain(item, &format!("is not a part from 0 to {}", parts - 1))
            })?;
            let (line, title) = (self.line(item), self.table.title(self.column));
            let origin = format!("{title} pins line {line} to part {part}");
            Ok(Condition { kind: Kind::Pin { item, part }, origin })
        };
        (0..self.rows.len()).filter(|&item| !self.text(item).is_empty()).map(pin).collect()
    }

    fn cap(&self, amounts: Numbers, limit: &str, parts: usize) -> Result<Condition, String> {
        let caps = Numbers::parse(iter::repeat_n(limit, parts)).ok();
        let caps = caps.filter(|caps| is_amount(caps.approximate(0)));
        let caps = caps.ok_or_else(|| {
            format!("{} is not a limit of 0 or more, such as 12.5", quoted(limit))
        })?;
        if let Some(item) =
            (0..amounts.len()).find(|&item| amounts.approximate(item) > caps.approximate(0))
        {
            return Err(self.complain(item, &format!("is by itself above the cap of {limit}")));
        }
        let joined = amounts.followed_by(&caps);
        let joined = joined.ok_or_else(|| {
            format!("{} or its cap {TOO_MANY_DIGITS}", self.table.title(self.column))
        })?;
        let origin =
            format!("no part's total of {} may be above {limit}", self.table.title(self.column));
        Ok(Condition { kind: Kind::Capped(joined.scaled_to_integers()), origin })
    }
}

fn is_amount(number: f64) -> bool {
    number.is_finite() && number >= 0.0
}
