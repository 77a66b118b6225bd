//! Makes the library's rules from columns, and remembers where each came from.

use std::collections::HashMap;
use std::iter;

use crate::cell::{folded, is_missing};
use crate::notes::Notes;
use crate::number::{Numbers, TOO_MANY_DIGITS};
use crate::request::{Request, RuleKind};
use crate::rows::{Cells, Rows, RuleColumn};
use crate::show::{abridged, quoted};
use crate::table;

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
    Spread(Vec<usize>),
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
struct ItemCells<'a> {
    rows: &'a Rows,
    column: &'a RuleColumn,
    item_rows: &'a [usize],
}

impl Rules {
    pub fn read(
        request: &Request,
        rows: &Rows,
        item_rows: &[usize],
        notes: &mut Notes,
    ) -> Result<Self, String> {
        let mut rules = Self::default();
        for (option, column) in request.rules.iter().zip(&rows.columns) {
            let column = ItemCells { rows, column, item_rows };
            let conditions = match &option.kind {
                RuleKind::Together => column.groups("must share a part", Kind::Together, notes),
                RuleKind::Apart => column.groups("must be in different parts", Kind::Apart, notes),
                RuleKind::Spread => {
                    let over = if request.zones.is_some() { "zones" } else { "parts" };
                    column.groups(
                        &format!("must be spread evenly over the {over}"),
                        Kind::Spread,
                        notes,
                    )
                }
                RuleKind::Pin => column.pins(request.parts())?,
                RuleKind::Even => {
                    let amounts = rules.add_quantity(&option.column, &column);
                    let origin = format!("{} must be even", column.mention());
                    vec![Condition { kind: Kind::Even(amounts.scaled_to_integers()), origin }]
                }
                RuleKind::Cap { limit } => {
                    let amounts = rules.add_quantity(&option.column, &column);
                    vec![column.cap(amounts, limit, request.parts())?]
                }
            };
            rules.conditions.extend(conditions);
        }
        Ok(rules)
    }

    fn add_quantity(&mut self, name: &str, column: &ItemCells<'_>) -> Numbers {
        let amounts = column.amounts();
        if self.quantities.iter().all(|quantity| quantity.name != name) {
            self.quantities.push(Quantity { name: name.into(), amounts: amounts.clone() });
        }
        amounts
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
            Self::Together(_) | Self::Apart(_) | Self::Spread(_) | Self::Pin { .. } => None,
        }
    }
}

impl ItemCells<'_> {
    fn mention(&self) -> &str {
        &self.column.mention
    }

    fn text(&self, item: usize) -> &str {
        let Cells::Texts(texts) = &self.column.cells else {
            unreachable!("this option takes texts")
        };
        &texts[self.item_rows[item]]
    }

    fn amounts(&self) -> Numbers {
        let Cells::Amounts(all) = &self.column.cells else {
            unreachable!("this option takes amounts")
        };
        all.select(self.item_rows)
    }

    fn line(&self, item: usize) -> String {
        self.rows.line(self.item_rows[item]).unwrap_or_default()
    }

    fn complain(&self, item: usize, cell: &str, why: &str) -> String {
        self.rows.complain(
            self.item_rows[item],
            &format!("{} in {} {why}", quoted(cell), self.mention()),
        )
    }

    /// Notes texts that differ only in their case, their spacing or the encoding of their accents.
    fn doubt_spellings(&self, groups: &[Vec<usize>], notes: &mut Notes) {
        const MOST_NOTED: usize = 5;
        let mut first_with = HashMap::new();
        let doubts = groups.iter().filter_map(|items| {
            let text = self.text(items[0]);
            let first = *first_with.entry(folded(text)).or_insert(items[0]);
            (first != items[0]).then(|| {
                let other = format!("{} on line {}", quoted(self.text(first)), self.line(first));
                self.complain(
                    items[0],
                    text,
                    &format!("is spelled differently from {other}, so they are two groups"),
                )
            })
        });
        notes.extend(doubts.take(MOST_NOTED));
    }

    fn groups(
        &self,
        demand: &str,
        kind: fn(Vec<usize>) -> Kind,
        notes: &mut Notes,
    ) -> Vec<Condition> {
        const MOST_LINES_SHOWN: usize = 10;
        let mut groups = table::groups((0..self.item_rows.len()).map(|item| self.text(item)));
        self.doubt_spellings(&groups, notes);
        groups.retain(|items| items.len() > 1);
        if let Some(items) = groups.iter().find(|items| is_missing(self.text(items[0]))) {
            notes.push(self.complain(
                items[0],
                self.text(items[0]),
                "names a group; only a blank cell means no rule",
            ));
        }
        let condition = |items: Vec<usize>| {
            let lines = items.iter().map(|&item| self.line(item));
            let origin = format!(
                "the {} rows with {} in {} {demand} (lines {})",
                items.len(),
                quoted(self.text(items[0])),
                self.mention(),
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
                self.complain(item, text, &format!("is not a part from 0 to {}", parts - 1))
            })?;
            let origin = format!("{} pins line {} to part {part}", self.mention(), self.line(item));
            Ok(Condition { kind: Kind::Pin { item, part }, origin })
        };
        (0..self.item_rows.len()).filter(|&item| !self.text(item).is_empty()).map(pin).collect()
    }

    fn cap(&self, amounts: Numbers, limit: &str, parts: usize) -> Result<Condition, String> {
        let caps = Numbers::parse(iter::repeat_n(limit, parts)).ok();
        let caps = caps.filter(|caps| caps.is_amount(0));
        let caps = caps.ok_or_else(|| {
            format!("{} is not a limit of 0 or more, such as 12.5", quoted(limit))
        })?;
        if let Some(item) =
            (0..amounts.len()).find(|&item| amounts.approximate(item) > caps.approximate(0))
        {
            return Err(self.complain(
                item,
                &amounts.text(item),
                &format!("is by itself above the cap of {limit}"),
            ));
        }
        let joined = amounts.followed_by(&caps);
        let joined =
            joined.ok_or_else(|| format!("{} or its cap {TOO_MANY_DIGITS}", self.mention()))?;
        let origin = format!("no part's total of {} may be above {limit}", self.mention());
        Ok(Condition { kind: Kind::Capped(joined.scaled_to_integers()), origin })
    }
}
