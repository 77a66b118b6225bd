//! Results of fixed capacity. The documentation's examples cover each function's usual case.

use schur_partition::objective::Largest;
use schur_partition::owned::{self, Solver};
use schur_partition::{Bounds, Error};

const THREE: Bounds = Bounds::uniform(3, 0, 9);
const TOO_SMALL: Option<Error> = Some(Error::BufferTooSmall { needed: 3, found: 2 });

#[test]
fn too_small_a_capacity_is_an_error_and_moves_nothing() {
    let mut values = [3, 1, 2];
    assert_eq!(owned::maximize::<2, _>(&mut values, THREE).err(), TOO_SMALL);
    assert_eq!(owned::most_equal::<2>(3, THREE).err(), TOO_SMALL);
    assert_eq!(owned::share_evenly::<2, _>(3, THREE).err(), TOO_SMALL);
    assert_eq!(owned::compare::<2, _>(&values, &values).err(), TOO_SMALL);
    assert_eq!(Solver::<9, 2>::new().balance::<_, i32>(&mut values, THREE).err(), TOO_SMALL);
    assert_eq!(
        Solver::<2, 9>::new().minimize::<_, i32>(&mut values, THREE, Largest).err(),
        TOO_SMALL
    );
    assert_eq!(values, [3, 1, 2]);
}

#[test]
fn a_capacity_may_be_used_in_full() {
    assert_eq!(owned::compare::<2, _>(&[1, 2], &[2, 1]), Ok(Some(std::cmp::Ordering::Equal)));
    let mut solver = Solver::<5, 2>::default();
    let best =
        solver.minimize::<_, i32>(&mut [8, 7, 6, 5, 4], Bounds::uniform(2, 0, 5), Largest).unwrap();
    assert_eq!(best.sums, [15, 15]);
}

#[test]
fn a_solver_keeps_to_its_budget() {
    let mut solver = Solver::<5, 2>::new().with_budget(0);
    let plan = solver.balance::<_, i32>(&mut [8, 7, 6, 5, 4], Bounds::uniform(2, 0, 5)).unwrap();
    assert!(plan.outcome.budget_ran_out);
}
