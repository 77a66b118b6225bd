//! Demands that plainly cannot be met. They are refused at once, and by name.

use super::assignment::{Assignment, SIZES};
use super::rule::Rule;
use crate::engine::Unsorted;
use crate::error::Error;
use crate::scalar::Wide;

impl<W: Wide> Assignment<'_, W> {
    /// No group may be placed yet.
    pub(super) fn refuse_the_impossible<T>(&mut self, rules: &[Rule<'_, T>]) -> Result<(), Error> {
        let (most_items, mut quantity) = (self.most_room(SIZES), SIZES);
        for (index, rule) in rules.iter().enumerate() {
            quantity += usize::from(rule.amounts().is_some());
            let is_impossible = match *rule {
                Rule::Together(&[first, ..]) => {
                    let group = self.groups.of(first)?;
                    self.amount(SIZES, group) > most_items
                }
                Rule::Apart(items) => items.len() > self.parts(),
                Rule::Capped { .. } if self.is_exact => {
                    let room = self.most_room(quantity);
                    let is_too_large = |group| self.amount(quantity, group) > room;
                    (0..self.places.len()).any(is_too_large) || !self.can_fit(quantity, W::ZERO)
                }
                _ => false,
            };
            if is_impossible {
                return Err(Error::Infeasible { rule: Some(index) });
            }
        }
        Ok(())
    }

    fn most_room(&self, quantity: usize) -> W {
        (0..self.parts()).map(|part| self.window(quantity, part).highest).fold(W::ZERO, W::max)
    }
}

/// Refuses a limit on moves that is too low to bring the start within the bounds.
pub(super) fn check_moves<W: Wide>(problem: &mut Unsorted<'_, W>) -> Result<(), Error> {
    let Unsorted { items, loads, bounds, homes, .. } = problem;
    let mut starts = (0..items.len()).filter_map(|item| homes.of(item));
    starts.try_for_each(|home| loads.update(home, |load| load.size += 1))?;
    let (mut surplus, mut shortfall) = (0, 0);
    for ((fewest, most), load) in bounds.pairs().zip(loads.iter()) {
        surplus += load.size.saturating_sub(most);
        shortfall += fewest.saturating_sub(load.size);
    }
    let needed = surplus.max(shortfall.saturating_sub(items.len() - homes.count));
    let allowed = homes.max_moves;
    if needed > allowed { Err(Error::TooFewMoves { needed, allowed }) } else { Ok(()) }
}
