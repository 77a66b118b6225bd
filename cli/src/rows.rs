//! What the problem needs of the input, whatever its format and however many files it came from.

use csv::StringRecord;

use crate::number::{Numbers, TOO_MANY_DIGITS};
use crate::show::quoted;
use crate::table::{MOST_ROWS, too_many_rows};

/// Once the items have their values, `V` is `()`, so that those are in memory only once.
pub struct Rows<V = Numbers> {
    pub values: V,
    pub names: Option<StringRecord>,
    /// One for each option that makes rules, in their order.
    pub columns: Vec<RuleColumn>,
    /// One a row, or none if the values came from the command line.
    pub places: Vec<Place>,
    /// The names of the files that the places count.
    pub files: Vec<String>,
}

#[derive(Clone, Copy)]
pub struct Place {
    pub file: u32,
    pub line: u32,
}

pub struct RuleColumn {
    /// How a message speaks of it.
    pub mention: String,
    pub cells: Cells,
}

pub enum Cells {
    Texts(StringRecord),
    Amounts(Numbers),
}

impl<V> Rows<V> {
    /// A row's name, or else its number from 1.
    pub fn name(&self, row: usize) -> String {
        self.names.as_ref().map_or_else(|| (row + 1).to_string(), |names| names[row].into())
    }

    /// The number of a row's line, with its file if there are several.
    pub fn line(&self, row: usize) -> Option<String> {
        let &Place { file, line } = self.places.get(row)?;
        Some(match &self.files[..] {
            [_] => line.to_string(),
            files => format!("{line} of {}", files[file as usize]),
        })
    }

    /// A message about a row, which says where it is.
    pub fn complain(&self, row: usize, message: &str) -> String {
        self.line(row).map_or(message.into(), |line| format!("line {line}: {message}"))
    }
}

impl Rows {
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Keeps only what says which row is which.
    pub fn without_values(self) -> Rows<()> {
        let Self { names, places, files, .. } = self;
        Rows { values: (), names, columns: Vec::new(), places, files }
    }

    /// These rows, and then those of another file.
    pub fn followed_by(mut self, more: Self) -> Result<Self, String> {
        let file = more.files.concat();
        if self.len() + more.len() > MOST_ROWS {
            return Err(too_many_rows());
        }
        let join = |first: Numbers, second: &Numbers| {
            first
                .followed_by(second)
                .ok_or_else(|| format!("with {file}, a number {TOO_MANY_DIGITS}"))
        };
        match (&mut self.names, &more.names) {
            (Some(names), Some(more)) => names.extend(more),
            (None, None) => {}
            _ => return Err(format!("of {} and {file}, only one has names", self.files[0])),
        }
        let mut columns = Vec::new();
        for (RuleColumn { mention, cells }, more) in self.columns.into_iter().zip(&more.columns) {
            let cells = match (cells, &more.cells) {
                (Cells::Texts(mut texts), Cells::Texts(more)) => {
                    texts.extend(more);
                    Cells::Texts(texts)
                }
                (Cells::Amounts(amounts), Cells::Amounts(more)) => {
                    Cells::Amounts(join(amounts, more)?)
                }
                _ => unreachable!("an option takes the same kind of cells from every file"),
            };
            columns.push(RuleColumn { mention, cells });
        }
        let earlier = self.files.len() as u32;
        self.places
            .extend(more.places.iter().map(|place| Place { file: earlier + place.file, ..*place }));
        self.files.extend(more.files);
        Ok(Self { values: join(self.values, &more.values)?, columns, ..self })
    }

    /// Makes one row of each group of rows, with these names and places. Their numbers add up, and their
    /// texts must agree. An empty group gets the mean of the others, and no text.
    pub fn gather(
        self,
        groups: &[Vec<usize>],
        names: StringRecord,
        places: Vec<Place>,
    ) -> Result<Self, String> {
        let mut columns = Vec::new();
        for RuleColumn { mention, cells } in &self.columns {
            let cells = match cells {
                Cells::Amounts(amounts) => Cells::Amounts(gather_numbers(amounts, groups, 0)?),
                Cells::Texts(texts) => {
                    let shared = |(group, name): (&Vec<usize>, _)| {
                        self.shared_text(texts, mention, group, name)
                    };
                    Cells::Texts(groups.iter().zip(&names).map(shared).collect::<Result<_, _>>()?)
                }
            };
            columns.push(RuleColumn { mention: mention.clone(), cells });
        }
        let values = gather_numbers(&self.values, groups, 1)?;
        Ok(Self { values, names: Some(names), columns, places, files: self.files })
    }

    fn shared_text<'a>(
        &self,
        texts: &'a StringRecord,
        mention: &str,
        group: &[usize],
        name: &str,
    ) -> Result<&'a str, String> {
        let mut filled = group.iter().copied().filter(|&row| !texts[row].is_empty());
        let text = filled.next().map_or("", |row| &texts[row]);
        match filled.find(|&row| &texts[row] != text) {
            None => Ok(text),
            Some(row) => {
                let [name, text, other] = [name, text, &texts[row]].map(quoted);
                Err(self.complain(row, &format!("{name} has both {text} and {other} in {mention}")))
            }
        }
    }
}

/// If all the groups are empty, each gets the `fallback`.
fn gather_numbers(
    numbers: &Numbers,
    groups: &[Vec<usize>],
    fallback: i128,
) -> Result<Numbers, String> {
    let too_large = || "the values add up to more than a number can hold".to_owned();
    let totals =
        numbers.totals(groups.iter().filter(|group| !group.is_empty())).ok_or_else(too_large)?;
    let known = totals.len();
    if known == groups.len() {
        return Ok(totals);
    } else if known == 0 {
        return Ok(Numbers::Integers(vec![fallback; groups.len()]));
    }
    let mean = totals.mean().ok_or_else(too_large)?;
    let choices = totals.followed_by(&mean).ok_or_else(too_large)?;
    let mut next_total = 0..known;
    let choose = |group: &Vec<usize>| {
        if group.is_empty() { known } else { next_total.next().unwrap_or(known) }
    };
    Ok(choices.select(&Vec::from_iter(groups.iter().map(choose))))
}
