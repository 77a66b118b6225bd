use schur_partition::balance;

use super::instance::Instance;
use super::{Draw, Tested};
use crate::reference::Exact;
use crate::reference::balancing::can_improve;
use crate::reference::majorization::{exact, majorizes, majorizes_within};

pub fn check(draw: &mut Draw) {
    with_type!(draw, even_out: u8, i16, u32, i64, u128, i128, f32, f64)
}

fn even_out<T: Tested>(draw: &mut Draw) {
    let is_small = !draw.one_in(3);
    let n = draw.up_to(if is_small { 7 } else { 40 });
    let instance = Instance::<T>::draw(
        draw,
        n,
        if !is_small {
            7
        } else if n > 6 {
            3
        } else {
            4
        },
    );
    let sizes = &instance.sizes;
    let solver =
        |values: &mut _, parts: &mut _, floor: &mut _, workspace: schur_partition::Workspace| {
            balance(values, sizes.bounds(), parts, floor, workspace)
        };
    let Some(answer) = instance.solve(false, solver) else { return };

    let floor = exact(&answer.output);
    let rounding = &instance.rounding() * &Exact::integer(sizes.parts() as i128);
    assert!(floor.is_sorted_by(|a, b| a >= b), "{instance:?}");
    let rivals: Vec<_> =
        if is_small { instance.all_sums().collect() } else { vec![answer.sums.clone()] };
    for rival in &rivals {
        assert!(majorizes_within(rival, &floor, &rounding), "{instance:?}: {:?}", answer.output);
        assert!(!answer.outcome.proven || majorizes(rival, &answer.sums), "{instance:?}");
    }

    let meets_floor = majorizes_within(&floor, &answer.sums, &rounding);
    assert!(!answer.outcome.proven || meets_floor, "{instance:?}");
    assert!(answer.outcome.proven || !meets_floor || T::IS_FLOAT, "{instance:?}");
    if !answer.outcome.budget_ran_out && instance.is_exact() {
        assert!(!can_improve(&answer.parts, &sizes.lower, &sizes.upper), "{instance:?}");
        let is_more_equal =
            |rival: &Vec<_>| majorizes(&answer.sums, rival) && !majorizes(rival, &answer.sums);
        assert!(!rivals.iter().any(is_more_equal), "{instance:?}");
        // With a proof the sums are the floor, so they must fit its type.
        let is_provable = sizes.parts() == 2 && n <= 20 && answer.sums.iter().all(T::can_hold);
        assert!(answer.outcome.proven || !is_provable, "{instance:?}");
    }
}
