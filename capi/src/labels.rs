//! The most unequal split, and the searches, as labels.
//!
//! The solvers reorder what they are given. So they get the values' indices, and the values stay.

use core::ffi::c_void;
use core::mem::MaybeUninit;

use schur_partition::{Bounds, Error, Outcome, Scalar, Workspace, maximize_by_key, search};

use crate::buffer::{bounds_or_any, checked, input, output, single};
use crate::objective::{SchurObjective, with_objective};
use crate::outcome::SchurOutcome;
use crate::scratch::{Indices, Memory};
use crate::status::Failure;

impl Indices<'_> {
    /// Lets `solve` group the indices, then writes each one's part to `labels`, which must obey the
    /// header's rules.
    unsafe fn label<R>(
        mut self,
        labels: *mut usize,
        solve: impl FnOnce(&mut Self) -> Result<R, Error>,
    ) -> Result<R, Failure> {
        checked(labels, self.items.len())?;
        self.items.iter_mut().enumerate().for_each(|(index, item)| *item = index);
        let result = solve(&mut self)?;
        // SAFETY: the caller vouches for the memory.
        let labels = unsafe { output(labels, self.items.len()) }?;
        for (label, part) in self.parts.iter().enumerate() {
            for &item in self.items.get(part.range()).ok_or(Error::Internal)? {
                *labels.get_mut(item).ok_or(Error::Internal)? = label;
            }
        }
        Ok(result)
    }
}

/// The solvers only reorder the indices, so each is in range. Indexing would link in a panic.
fn look_up<T: Scalar, S: From<T>>(values: &[T]) -> impl Fn(&usize) -> S {
    |&index| values.get(index).copied().unwrap_or_default().into()
}

struct Search<'a, S> {
    /// Being `dyn`, it lets two types of value share their code.
    key: &'a dyn Fn(&usize) -> S,
    bounds: Bounds<'a>,
    objective: SchurObjective,
    parameter: f64,
    sums: &'a mut [S],
    workspace: Workspace<'a>,
}

impl<S: Scalar> Search<'_, S> {
    fn maximize(self, Indices { items, parts }: &mut Indices<'_>) -> Result<Outcome, Error> {
        let Self { key, bounds, objective, parameter, sums, workspace } = self;
        with_objective!(objective, parameter, |objective| {
            search::maximize_by_key(items, bounds, parts, sums, workspace, objective, key)
        })
    }

    fn minimize(self, Indices { items, parts }: &mut Indices<'_>) -> Result<Outcome, Error> {
        let Self { key, bounds, objective, parameter, sums, workspace } = self;
        with_objective!(objective, parameter, |objective| {
            search::minimize_by_key(items, bounds, parts, sums, workspace, objective, key)
        })
    }
}

macro_rules! export_search {
    ($(#[$doc:meta])* fn $name:ident<$value:ty, $sum:ty> = $direction:ident) => {
        export! {
            $(#[$doc])*
            fn $name<$value>(
                values: *const $value, n: usize, lower: *const usize, upper: *const usize,
                objective: MaybeUninit<SchurObjective>, parameter: f64,
                labels: *mut usize, sums: *mut $sum, p: usize,
                scratch: *mut c_void, scratch_bytes: usize, budget: u64, outcome: *mut SchurOutcome,
            ) {
                let objective = SchurObjective::checked(objective)?;
                let (key, bounds) = (&look_up(input(values, n)?), bounds_or_any(lower, upper, p)?);
                let (sums, outcome) = (output(sums, p)?, single(outcome)?);
                let memory = Memory { start: scratch, bytes: scratch_bytes };
                let (scratch, indices) = memory.entries_and_indices(n, p, true)?;
                let workspace = Workspace::new(scratch).with_budget(budget);
                let search = Search { key, bounds, objective, parameter, sums, workspace };
                *outcome = indices.label(labels, |indices| search.$direction(indices))?.into();
            }
        }
    };
}

macro_rules! functions {
    ($value:ty, $sum:ty) => {
        export! {
            /// The most unequal split of values of one sign, by every objective at once.
            ///
            /// Value i goes to part `labels[i]`. Part j gets from `lower[j]` to `upper[j]` values, or any
            /// number if both are null. It works in `scratch[n + 2 * p]`. Which of several equal values
            /// goes where may differ between processors. After SCHUR_STATUS_MIXED_SIGNS or
            /// SCHUR_STATUS_NO_MAJORIZING_SHAPE, choose an objective and call `schur_search_maximize_*`.
            fn maximize_labels<$value>(
                values: *const $value, n: usize, lower: *const usize, upper: *const usize,
                labels: *mut usize, p: usize, scratch: *mut usize,
            ) {
                let key = look_up::<$value, $value>(input(values, n)?);
                let bounds = bounds_or_any(lower, upper, p)?;
                Indices::new(scratch, n, p)?
                    .label(labels, |Indices { items, parts }| maximize_by_key(items, bounds, parts, key))?;
            }
        }

        export_search! {
            /// The split with the greatest score on one objective, for any signs and any bounds. That is
            /// the most unequal one, unless the objective is concave.
            ///
            /// Value i goes to part `labels[i]`. Part j gets from `lower[j]` to `upper[j]` values, or any
            /// number if both are null, and has the sum `sums[j]`. The scratch is as for
            /// `schur_assign_optimizing_*`.
            fn search_maximize<$value, $sum> = maximize
        }

        export_search! {
            /// Like `schur_search_maximize_*`, for the least score.
            fn search_minimize<$value, $sum> = minimize
        }
    };
}

for_each_type!(functions);
