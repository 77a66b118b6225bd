//! Everything that the solver and the report need of the user's files.

use std::io::Read;

use crate::items::Items;
use crate::notes::Notes;
use crate::request::Request;
use crate::rows::Rows;
use crate::rules::Rules;
use crate::{files, input, start};

pub struct Problem {
    pub rows: Rows<()>,
    pub items: Items,
    pub rules: Rules,
    /// The part in which each item starts. It is empty without `--start`.
    pub start: Vec<usize>,
}

impl Problem {
    pub fn read(
        request: &Request,
        stdin: &mut dyn Read,
        notes: &mut Notes,
    ) -> Result<Self, String> {
        let rows = files::rows(request, stdin, notes)?;
        let items = Items::new(request, &rows, notes);
        let rules = Rules::read(request, &rows, &items.rows, notes)?;
        let start = match &request.start {
            Some(source) => {
                let text = input::read_unicode(&source.read(stdin)?, &source.name())?;
                start::labels(&text, &source.name(), &rows, &items.rows, notes)?
            }
            None => Vec::new(),
        };
        Ok(Self { rows: rows.without_values(), items, rules, start })
    }

    pub fn name(&self, item: usize) -> String {
        self.rows.name(self.items.rows[item])
    }

    /// A message about an item, which says where it is.
    pub fn complain(&self, item: usize, message: &str) -> String {
        self.rows.complain(self.items.rows[item], message)
    }
}
