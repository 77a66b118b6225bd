//! The things to be split: the rows that are not spare, in the order in which the solver gets them.

use crate::notes::Notes;
use crate::number::Numbers;
use crate::request::{Mode, Request, Values};
use crate::rows::Rows;
use crate::show::{abridged, quoted};

pub struct Items {
    /// One an item.
    pub values: Numbers,
    /// The row of each item.
    pub rows: Vec<usize>,
    /// The rows that `--spare` left out, ascending.
    pub spare: Vec<usize>,
}

impl Items {
    pub fn new(request: &Request, rows: &Rows, notes: &mut Notes) -> Self {
        let mut kept = Vec::from_iter(0..rows.len());
        // Each job of a pipeline computes the split, and may get its files and names in another order.
        let has_no_order = request.list.is_some()
            || matches!(&request.values, Values::Sources(sources) if sources.len() > 1);
        if let Some(names) =
            rows.names.as_ref().filter(|_| has_no_order && request.mode != Mode::InOrder)
        {
            kept.sort_by_key(|&row| &names[row]);
        }

        let room = request.upper.iter().fold(0, |room: usize, &size| room.saturating_add(size));
        let mut spare = Vec::new();
        if request.has_spares && room < kept.len() {
            // The sorts are stable, so of equal values the last are left out.
            let mut descending = kept.clone();
            match &rows.values {
                Numbers::Integers(all) => descending.sort_by(|&a, &b| all[b].cmp(&all[a])),
                Numbers::Floats(all) => descending.sort_by(|&a, &b| all[b].total_cmp(&all[a])),
            }
            spare = descending.split_off(room);
            spare.sort_unstable();
            kept.retain(|row| spare.binary_search(row).is_err());
            notes.push(describe_spares(&spare, rows));
        }
        Self { values: rows.values.select(&kept), rows: kept, spare }
    }
}

fn describe_spares(spare: &[usize], rows: &Rows) -> String {
    /// `--labels` and `--json` show them all.
    const MOST_NAMED: usize = 100;
    let describe = |&row: &usize| match &rows.names {
        Some(names) => format!("{} ({})", quoted(&names[row]), rows.values.text(row)),
        None => format!("row {} ({})", row + 1, rows.values.text(row)),
    };
    format!("spare: {}", abridged(spare.iter().map(describe), MOST_NAMED))
}
