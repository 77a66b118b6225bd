//! The most equal split, as labels: `Balancer` and its options.

use core::ffi::c_void;
use core::mem::MaybeUninit;

use schur_partition::{Balancer, Error, Outcome, Scalar, Scratch};

use crate::buffer::{bounds_or_any, checked, input, output, single};
use crate::objective::{SchurObjective, with_objective};
use crate::outcome::SchurOutcome;
use crate::scratch::Memory;
use crate::status::{Failure, SchurStatus};

/// Where the values are before a rebalancing.
#[repr(C)]
pub struct SchurStart {
    /// Value i is in part `labels[i]`. A label of p or more, such as SCHUR_NO_LABEL, leaves the value
    /// free to go anywhere. This may be the same array that the function writes its labels to.
    pub labels: *const usize,
    /// The number of labels, at most n. The values after them are free to go anywhere.
    pub label_count: usize,
    /// At most this many values leave their parts.
    pub max_moves: usize,
}

/// The arguments that every assignment takes, as they came from C.
pub(crate) struct Call<T, S> {
    pub(crate) values: *const T,
    pub(crate) n: usize,
    pub(crate) lower: *const usize,
    pub(crate) upper: *const usize,
    pub(crate) loads: *const S,
    pub(crate) start: *const SchurStart,
    pub(crate) labels: *mut usize,
    pub(crate) sums: *mut S,
    pub(crate) p: usize,
    pub(crate) memory: Memory,
    pub(crate) budget: u64,
    pub(crate) outcome: *mut SchurOutcome,
}

/// The values, widened to the type of the sums. Being `dyn`, it lets two types share their code.
pub(crate) type Values<'a, S> = &'a mut dyn Iterator<Item = S>;

pub(crate) struct Outputs<'a, S> {
    pub(crate) labels: &'a mut [usize],
    pub(crate) sums: &'a mut [S],
    pub(crate) scratch: &'a mut [Scratch],
}

impl<T: Scalar, S: Scalar + From<T>> Call<T, S> {
    /// Every pointer must obey the header's rules.
    pub(crate) unsafe fn run(
        self,
        take_spare_scratch: bool,
        solve: impl FnOnce(Balancer<'_, S>, Values<'_, S>, Outputs<'_, S>) -> Result<Outcome, Error>,
    ) -> Result<(), Failure> {
        let (n, p) = (self.n, self.p);
        // SAFETY: the caller vouches for the memory. The starting labels may be `self.labels`, so
        // the new ones go to the scratch, and are copied over once the old ones are out of use.
        unsafe {
            let mut balancer = Balancer::new(bounds_or_any(self.lower, self.upper, p)?);
            balancer = balancer.with_budget(self.budget);
            if !self.loads.is_null() {
                balancer = balancer.with_loads(input(self.loads, p)?);
            }
            if !self.start.is_null() {
                let start = checked(self.start, 1)?.as_ref();
                if start.label_count > n {
                    return Err(SchurStatus::TooManyLabels.into());
                }
                let labels = input(start.labels, start.label_count)?;
                balancer = balancer.starting_from(labels, start.max_moves);
            }
            let mut values =
                input(self.values, n)?.iter().map(|&value| <S as From<T>>::from(value));
            let destination = checked(self.labels, n)?;
            let (sums, outcome) = (output(self.sums, p)?, single(self.outcome)?);
            let (scratch, indices) = self.memory.entries_and_indices(n, p, take_spare_scratch)?;
            let labels = indices.items;

            *outcome = solve(balancer, &mut values, Outputs { labels, sums, scratch })?.into();
            destination.as_ptr().copy_from_nonoverlapping(labels.as_ptr(), n);
        }
        Ok(())
    }
}

pub(crate) fn assign_quickly<S: Scalar>(
    balancer: Balancer<'_, S>,
    values: Values<'_, S>,
    Outputs { labels, sums, scratch }: Outputs<'_, S>,
) -> Result<Outcome, Error> {
    balancer.assign(values, labels, sums, scratch)
}

pub(crate) fn assign_best<S: Scalar>(
    balancer: Balancer<'_, S>,
    values: Values<'_, S>,
    Outputs { labels, sums, scratch }: Outputs<'_, S>,
    (kind, parameter): (SchurObjective, f64),
) -> Result<Outcome, Error> {
    with_objective!(kind, parameter, |objective| {
        balancer.optimizing(objective).assign(values, labels, sums, scratch)
    })
}

macro_rules! functions {
    ($value:ty, $sum:ty) => {
        export! {
            /// Assigns values of any sign to parts, with sums as equal as it can make them quickly.
            ///
            /// Value i goes to part `labels[i]`. Part j gets from `lower[j]` to `upper[j]` values, and has
            /// the sum `sums[j]`. `scratch_bytes` is at least `schur_scratch_bytes(n, p)`.
            ///
            /// These may be null:
            /// - `lower` and `upper` together, for parts of any size.
            /// - `loads`: what each part already holds. It counts in the sums, not in the sizes.
            /// - `start`: an assignment to stay close to.
            fn assign<$value>(
                values: *const $value, n: usize, lower: *const usize, upper: *const usize,
                loads: *const $sum, start: *const SchurStart,
                labels: *mut usize, sums: *mut $sum, p: usize,
                scratch: *mut c_void, scratch_bytes: usize, budget: u64, outcome: *mut SchurOutcome,
            ) {
                let memory = Memory { start: scratch, bytes: scratch_bytes };
                Call { values, n, lower, upper, loads, start, labels, sums, p, memory, budget, outcome }
                    .run(false, assign_quickly)?;
            }
        }

        export! {
            /// Like `schur_assign_*`, but spends the budget on the most equal sums by one objective,
            /// concave or not, and on a proof.
            ///
            /// It uses any further scratch to go faster: 65536 * SCHUR_SCRATCH_ENTRY_BYTES more is a good
            /// amount. Programs that must agree on the answer should add the same number of entries.
            fn assign_optimizing<$value>(
                values: *const $value, n: usize, lower: *const usize, upper: *const usize,
                loads: *const $sum, start: *const SchurStart,
                objective: MaybeUninit<SchurObjective>, parameter: f64,
                labels: *mut usize, sums: *mut $sum, p: usize,
                scratch: *mut c_void, scratch_bytes: usize, budget: u64, outcome: *mut SchurOutcome,
            ) {
                let objective = (SchurObjective::checked(objective)?, parameter);
                let memory = Memory { start: scratch, bytes: scratch_bytes };
                Call { values, n, lower, upper, loads, start, labels, sums, p, memory, budget, outcome }
                    .run(true, |balancer, values, outputs| assign_best(balancer, values, outputs, objective))?;
            }
        }
    };
}

for_each_type!(functions);
