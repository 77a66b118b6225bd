//! The split into consecutive runs.

use schur_partition::{Bounds, Error, Scalar, balance_in_order, balance_in_order_by_speed};

use crate::checks;
use crate::checks::{Sizes, junk_parts, lens};

fn sizes<T: Scalar>(values: &[T], bounds: Bounds) -> Result<Vec<usize>, Error> {
    let mut parts = junk_parts(bounds.parts());
    balance_in_order(values, bounds, &mut parts).map(|()| lens(&parts))
}

fn by_speed<T: Scalar>(values: &[T], speeds: &[T]) -> Result<Vec<usize>, Error> {
    let mut parts = junk_parts(speeds.len());
    balance_in_order_by_speed(values, Bounds::any(speeds.len()), speeds, &mut parts)?;
    Ok(lens(&parts))
}

fn sorted(mut sizes: Vec<usize>) -> Vec<usize> {
    sizes.sort_unstable();
    sizes
}

#[test]
fn follows_its_rule() {
    checks::property(2500, checks::in_order::check);
}

#[test]
fn more_parts_than_it_remembers_sums_for() {
    let mut rng = fastrand::Rng::with_seed(1);
    for is_uniform in [true, false] {
        let values: Vec<_> = (0..900).map(|_| rng.u64(..30).pow(2)).collect();
        let lower: Vec<_> = (0..300).map(|_| if is_uniform { 2 } else { rng.usize(..5) }).collect();
        let upper = lower.iter().map(|lower| lower + 3).collect();
        let sizes = Sizes { n: 900, lower, upper, is_uniform };
        let speeds: Vec<_> = (0..300).map(|_| rng.u64(1..=7)).collect();
        checks::in_order::assert_optimal(&values, &sizes, None);
        checks::in_order::assert_optimal(&values, &sizes, Some(&speeds));
    }
}

#[test]
fn lower_bounds_can_call_for_a_short_run() {
    assert_eq!(sizes(&[1, 1, 1, 9], Bounds::uniform(2, 2, 3)), Ok(vec![2, 2]));
    // A first run of three would put both fives in the second.
    assert_eq!(sizes(&[1, 1, 1, 5, 5, 0, 0], Bounds::uniform(3, 2, 3)), Ok(vec![2, 2, 3]));
}

#[test]
fn no_part_is_empty_without_need() {
    assert_eq!(sizes(&[1; 7], Bounds::any(3)).map(sorted), Ok(vec![2, 2, 3]));
    assert_eq!(sizes(&[0; 7], Bounds::any(3)).map(sorted), Ok(vec![2, 2, 3]));
    assert_eq!(sizes(&[0, 0, 9, 0], Bounds::any(4)), Ok(vec![1; 4]));
    assert_eq!(sizes(&[9, 0, 1, 1], Bounds::any(6)).map(sorted), Ok(vec![0, 0, 1, 1, 1, 1]));
    assert_eq!(sizes(&[0.0; 0], Bounds::any(2)), Ok(vec![0, 0]));
}

#[test]
fn sums_neither_wrap_nor_round() {
    assert_eq!(sizes(&[u8::MAX; 600], Bounds::any(2)), Ok(vec![300, 300]));
    assert_eq!(sizes(&[u128::MAX; 6], Bounds::any(2)), Ok(vec![3, 3]));
    assert_eq!(sizes(&[f64::MAX; 6], Bounds::any(2)), Ok(vec![3, 3]));
    // Rounded, every split of these has the same two sums.
    let tiny = f64::from_bits(1);
    assert_eq!(
        sizes(&[1e300, tiny, tiny, tiny, 3.0 * tiny, 1e300], Bounds::any(2)),
        Ok(vec![4, 2])
    );
    assert_eq!(sizes(&[1e9f32, 3.0, 1.0, 1.0, 1.0, 1e9], Bounds::any(2)), Ok(vec![2, 4]));
}

#[test]
fn the_last_bit_of_a_long_float_sum_decides() {
    // The two sides differ by one last bit of the small values, so the middle one joins the lesser.
    for exponent in [-1022, -60, 0, 900, 930] {
        for span in [0, 48, 49, 50, 80] {
            let small = 2f64.powi(exponent);
            let side = vec![(small * 2f64.powi(span + 1)).next_down(); 5000];
            let mut values =
                [&[small.next_up()], &side[..], &[small], &side[..], &[small]].concat();
            assert_eq!(sizes(&values, Bounds::any(2)), Ok(vec![5001, 5002]), "{exponent}, {span}");
            values.reverse();
            assert_eq!(sizes(&values, Bounds::any(2)), Ok(vec![5002, 5001]), "{exponent}, {span}");
        }
    }
}

#[test]
fn faster_parts_get_more() {
    assert_eq!(by_speed(&[4, 2, 3, 3, 6, 2], &[3, 1]), Ok(vec![5, 1]));
    assert_eq!(by_speed(&[0.5; 700], &[0.25, 1.0, 0.5]), Ok(vec![100, 400, 200]));
    assert_eq!(by_speed(&[0; 6], &[1, 40, 2]), Ok(vec![2, 2, 2]));
    // Even one value would make the slow part finish last.
    assert_eq!(by_speed(&[5, 5, 5], &[10, 1, 20]), Ok(vec![1, 0, 2]));
    assert_eq!(by_speed::<u8>(&[], &[]), Ok(vec![]));
}

#[test]
fn the_last_bit_of_a_time_decides() {
    // x/(x − 1) exceeds (x + 1)/x by only 1/(x² − x), so the middle value joins the faster part.
    macro_rules! nearest_ratios {
        ($($x:expr),*) => {$({
            let one = $x / $x;
            let (values, speeds) = ([$x - one, one, $x], [$x - one, $x]);
            assert_eq!(by_speed(&values, &speeds), Ok(vec![1, 2]), "{speeds:?}");
            assert_eq!(by_speed(&[$x, one, $x - one], &[$x, $x - one]), Ok(vec![2, 1]));
        })*};
    }
    nearest_ratios!(u8::MAX, u32::MAX, u64::MAX, i128::MAX, u128::MAX, 16_777_215f32, 9e15);
    // The widest levels: the greatest sums and the least, over the least speed and the greatest.
    let tiny = f64::from_bits(1);
    let values = [tiny, f64::MAX, f64::MAX, f64::MAX];
    assert_eq!(by_speed(&values, &[tiny, f64::MAX]), Ok(vec![1, 3]));
    assert_eq!(by_speed(&values, &[f64::MAX, tiny]), Ok(vec![4, 0]));
    let (tiny, most) = (f32::from_bits(1), f32::MAX);
    assert_eq!(by_speed(&[tiny, most, most, most], &[tiny, most]), Ok(vec![1, 3]));
}

#[test]
fn a_bad_speed_is_named() {
    for speed in [0.0, -0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(by_speed(&[1.0], &[1.0, speed]), Err(Error::InvalidSpeed { index: 1 }));
    }
    assert_eq!(by_speed(&[1], &[0, 1]), Err(Error::InvalidSpeed { index: 0 }));
    assert_eq!(
        balance_in_order_by_speed(&[1], Bounds::any(2), &[1], &mut junk_parts(2)),
        Err(Error::LengthMismatch { expected: 2, found: 1 })
    );
}

#[test]
fn bad_input_is_named() {
    assert_eq!(sizes(&[3, -1, 2], Bounds::any(2)), Err(Error::NegativeValue { index: 1 }));
    assert_eq!(sizes(&[3.0, f64::NAN], Bounds::any(2)), Err(Error::NotANumber { index: 1 }));
    assert_eq!(sizes(&[f32::INFINITY], Bounds::any(2)), Err(Error::Infinite { index: 0 }));
    assert_eq!(sizes(&[-0.0, 1.0], Bounds::any(2)), Ok(vec![1, 1]));
    assert_eq!(sizes(&[1], Bounds::any(0)), Err(Error::UpperBoundsBelowTotal));
    assert_eq!(
        balance_in_order(&[1], Bounds::any(2), &mut junk_parts(3)),
        Err(Error::LengthMismatch { expected: 2, found: 3 })
    );
}
