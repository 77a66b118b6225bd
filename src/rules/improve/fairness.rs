//! How far an assignment is from the best that could be, roughly. It tells when more effort is wasted.

use crate::engine::Sign;
use crate::rules::model::{Model, VALUES};
use crate::rules::state::Assignment;
use crate::scalar::Wide;

/// Values of both signs can make the fair fill zero. This many mean items then stand in for it.
const LEAST_FILL: f32 = 0.01;

#[derive(Clone, Copy)]
pub(crate) struct Fairness {
    side: Sign,
    /// No assignment's worst part has a better fill. It is negated on the negative side.
    ideal: f32,
}

impl Fairness {
    pub(crate) fn of<W: Wide>(model: &Model<'_, W>, side: Sign) -> Self {
        let mut ideal = model.fair_fill();
        if side == Sign::Negative {
            return Self { side, ideal: -ideal };
        }
        // A giant overfills even the fastest part, unless negative values make up for it.
        if model.quantities.range(VALUES).lowest == W::ZERO {
            let pace =
                (0..model.parts.len()).map(|part| model.parts.pace(part)).fold(f32::MAX, f32::min);
            for quantity in model.quantities.evened() {
                let amounts =
                    model.groups.all().map(|group| model.quantities.amount(quantity, group));
                let largest = amounts.fold(W::ZERO, W::at_least);
                ideal = ideal.max(pace * model.quantities.in_mean_items(quantity, largest));
            }
        }
        Self { side, ideal }
    }

    /// By what share a part's fill is worse than the ideal.
    #[cfg_attr(target_os = "none", inline(never))]
    pub(crate) fn excess_of<W: Wide>(self, assignment: &Assignment<'_, W>, part: usize) -> f32 {
        (assignment.fill(self.side, part) - self.ideal) / self.ideal.abs().max(LEAST_FILL)
    }

    /// The excess of the worst part.
    pub(crate) fn excess<W: Wide>(self, assignment: &Assignment<'_, W>) -> f32 {
        let parts = 0..assignment.model().parts.len();
        parts.map(|part| self.excess_of(assignment, part)).fold(f32::MIN, f32::max)
    }
}

/// An excess up to this is *near* the ideal. Getting nearer is not worth many moves, or another greedy.
pub(crate) const NEAR: f32 = 0.01;
