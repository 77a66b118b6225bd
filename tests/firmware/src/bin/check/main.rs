//! Runs every public solver on the board, and exits with 1 on a wrong answer.
//!
//! The answers are the paper's, or small enough to work out by hand. Every argument passes through
//! `black_box`, so that the image links only if no input at all could make a solver panic.
//!
//! It then compares its `digest` with the host's. One image does both, since linking the solvers takes minutes.

#![no_std]
#![no_main]
#![expect(clippy::unnecessary_mut_passed, reason = "`of!` makes both inputs and outputs")]

mod digest;

use core::cmp::Ordering::{Greater, Less};
use core::hint::black_box as opaque;
use core::ops::{Deref, DerefMut};

use schur_partition::objective::*;
use schur_partition::owned::{self, Solver};
use schur_partition::{
    Balancer, Bounds, Error, Part, Rule, Scalar, Scratch, Workspace, balance, balance_by_key,
    balance_in_order, balance_in_order_by_speed, majorization, maximize, maximize_by_key,
    maximize_sorted, part_sums, search, select, shape, share,
};
use schur_partition_firmware::{entry, exit, print, print_line};

// Defines `PROBLEMS` and `HOST_DIGEST`.
include!(concat!(env!("OUT_DIR"), "/host.rs"));

macro_rules! expect {
    ($condition:expr) => {
        if !$condition {
            print(b"wrong answer at line ");
            print_line(line!() as usize);
            exit(1);
        }
    };
}

/// An opaque slice of the numbers, as `T`.
macro_rules! of {
    ($($number:expr),*) => { &mut *Hidden([$(T::from($number)),*]) };
}

/// An array that shows only as a slice of unknown length and contents.
struct Hidden<T, const N: usize>([T; N]);

impl<T, const N: usize> Deref for Hidden<T, N> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        opaque(&self.0[..])
    }
}

impl<T, const N: usize> DerefMut for Hidden<T, N> {
    fn deref_mut(&mut self) -> &mut [T] {
        opaque(&mut self.0[..])
    }
}

trait Number: Scalar + From<u8> {}

impl<T: Scalar + From<u8>> Number for T {}

fn bounds<T: Copy>(lower: &'static [T], upper: &'static [T]) -> Bounds<'static, T> {
    opaque(Bounds::new(lower, upper))
}

fn sizes_are(parts: &[Part], sizes: &[usize]) -> bool {
    parts.iter().map(Part::len).eq(sizes.iter().copied())
}

#[inline(never)]
fn partitions<T: Number>() -> Result<(), Error> {
    let (parts, sums) = (&mut *Hidden([Part::EMPTY; 3]), of![0, 0, 0]);
    let unordered = bounds(&[2, 1, 1], &[4, 2, 3]);
    let values = of![7, 1, 9, 4, 3, 8, 2, 5];
    maximize(values, unordered, parts)?;
    part_sums::<T, T>(values, parts, sums)?;
    expect!(sums == of![29, 1, 9]);

    let values = of![7, 1, 9, 4, 3, 8, 2, 5];
    maximize_by_key(values, unordered, parts, |&value| value)?;
    expect!(owned::part_sums::<4, T, T>(values, parts)? == *sums);
    maximize_sorted(of![1, 2, 3, 4, 5, 7, 8, 9], unordered, parts)?;
    expect!(sizes_are(parts, &[4, 1, 3]));
    expect!(owned::maximize::<4, T>(values, unordered)? == *parts);
    expect!(owned::maximize_sorted::<4, T>(of![1, 1, 1, 1, 1, 1, 1, 1], unordered)? == *parts);
    expect!(owned::maximize_by_key::<4, T, T>(values, unordered, |&value| value)? == *parts);
    Ok(())
}

#[inline(never)]
fn selection<T: Number>() -> Result<(), Error> {
    let cuts = opaque(&[10, 100, 101][..]);
    for solver in 0..5 {
        // 77 is odd, so this is a permutation of 0..256.
        let mut values = [T::zero(); 256];
        (0..=255u8)
            .zip(&mut values)
            .for_each(|(index, value)| *value = T::from(index.wrapping_mul(77)));
        let values = opaque(&mut values[..]);
        let order = |a: &T, b: &T| a.partial_cmp(b).unwrap_or(Less);
        match solver {
            0 => select::blocks(values, cuts)?,
            1 => select::blocks_by(values, cuts, order)?,
            2 => select::blocks_by_key(values, cuts, |&value| value)?,
            3 => select::Kernel::PORTABLE.blocks(values, cuts)?,
            _ => select::Kernel::PORTABLE.blocks_by(values, cuts, order)?,
        }
        for (index, &value) in (0..=255u8).zip(&*values) {
            expect!([10, 100, 101].iter().all(|&cut| (index < cut) == (value < T::from(cut))));
        }
    }
    Ok(())
}

#[inline(never)]
fn shapes() -> Result<(), Error> {
    let (parts, inconsistent) =
        (&mut *Hidden([Part::EMPTY; 4]), bounds(&[2, 4, 3, 4], &[5, 8, 9, 4]));
    shape::most_unequal(opaque(20), inconsistent, parts)?;
    expect!(
        sizes_are(parts, &[2, 5, 9, 4])
            && owned::most_unequal::<4>(opaque(20), inconsistent)? == *parts
    );
    shape::most_equal(opaque(20), inconsistent, parts)?;
    expect!(
        sizes_are(parts, &[5, 6, 5, 4])
            && owned::most_equal::<4>(opaque(20), inconsistent)? == *parts
    );
    expect!(
        owned::most_unequal::<4>(opaque(9), bounds(&[1, 2, 2], &[5, 4, 4]))
            == Err(Error::NoMajorizingShape)
    );
    Ok(())
}

#[inline(never)]
fn shares<T: Number>() -> Result<(), Error> {
    let (lower, upper, shares) = (of![0, 0, 0], of![1, 10, 10], of![0, 0, 0]);
    let (total, bounds, weights) =
        (opaque(T::from(9)), opaque(Bounds::new(lower, upper)), of![2, 3, 1]);
    share::evenly(total, bounds, shares)?;
    expect!(shares == of![1, 4, 4] && owned::share_evenly::<3, T>(total, bounds)? == *shares);
    share::by_weight(total, bounds, weights, shares)?;
    expect!(
        shares == of![1, 6, 2]
            && owned::share_by_weight::<3, T>(total, bounds, weights)? == *shares
    );
    shares.fill(T::zero());
    share::by_largest_remainder(total, bounds, weights, shares)?;
    expect!(shares == of![1, 6, 2]);
    Ok(())
}

#[inline(never)]
fn orders<T: Number>() -> Result<(), Error> {
    let (a, b, scratch) = (&*of![0, 1, 5], &*of![2, 2, 2], of![0, 0, 0, 0, 0, 0]);
    expect!(majorization::compare(a, b, scratch)? == Some(Greater));
    expect!(majorization::compare_within(b, a, opaque(T::one()), scratch)? == Some(Less));
    expect!(majorization::compare_sorted(b, a)? == Some(Less));
    expect!(owned::compare::<3, T>(of![11, 11, 8], of![12, 9, 9])?.is_none());
    expect!(
        majorization::submajorizes(a, b, scratch)? && majorization::supermajorizes(a, b, scratch)?
    );
    expect!(majorization::top_sum(a, opaque(2), scratch)? == T::from(6));
    expect!(majorization::most_unequal(opaque(&[b, a][..]), scratch)? == Some(1));
    expect!(majorization::most_equal(opaque(&[b, a][..]), scratch)? == Some(0));
    Ok(())
}

#[inline(never)]
fn objectives<T: Number>() -> Result<(), Error>
where
    T::Square: From<u8>,
{
    let sums = &*of![3, 1];
    let is_near = |score: f64, expected: f64| (score - expected).abs() < 1e-6;
    expect!(Largest.evaluate(sums)? == T::from(3) && Smallest.evaluate(sums)? == T::one());
    expect!(Range.evaluate(sums)? == T::from(2) && opaque(TopSum(2)).evaluate(sums)? == T::from(4));
    expect!(SumOfSquares.evaluate(sums)? == 10.into() && Variance.evaluate(sums)? == 1.0);
    expect!(Separable(|sum: T| sum).evaluate(sums)? == T::from(4));
    expect!(is_near(opaque(PNorm(2.0)).evaluate(sums)?, 3.162_278));
    expect!(is_near(LogSumExp.evaluate(sums)?, 3.126_928) && Gini.evaluate(sums)? == 0.25);
    expect!(Herfindahl.evaluate(sums)? == 0.625 && Jain.evaluate(sums)? == 0.8);
    expect!(
        is_near(Entropy.evaluate(sums)?, 0.562_335) && is_near(Theil.evaluate(sums)?, 0.130_812)
    );
    expect!(is_near(opaque(Atkinson(2.0)).evaluate(sums)?, 0.25));
    expect!(is_near(Reliability.evaluate(opaque(&[-1.0f32, -1.0][..]))?, 0.600_424));
    Ok(())
}

#[inline(never)]
fn hard_cases<T: Number>() -> Result<(), Error> {
    let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(11, 3)];
    let (scratch, parts, sums) =
        (opaque(&mut scratch[..]), &mut *Hidden([Part::EMPTY; 3]), of![0, 0, 0]);
    macro_rules! proves {
        ($solver:path, $values:expr, $bounds:expr $(, $last:expr)*) => {
            $solver($values, $bounds, parts, sums, opaque(Workspace::new(scratch)) $(, $last)*)?.proven
        };
    }
    let (values, loose) = (of![5, 5, 4, 4, 3, 3, 3], opaque(Bounds::uniform(3, 0, 7)));
    expect!(proves!(balance::<T, T>, values, loose) && sums == of![9, 9, 9]);
    expect!(
        proves!(balance_by_key::<T, T, T>, values, loose, |&value| value) && sums == of![9, 9, 9]
    );

    let (values, example_i) = (of![1, 1, 1, 1, 1, 1, 1, 1, 1], bounds(&[1, 2, 2], &[5, 4, 4]));
    expect!(proves!(search::maximize::<T, T>, values, example_i, Largest) && sums == of![5, 2, 2]);
    expect!(
        proves!(search::minimize_by_key::<T, T, T>, values, example_i, Smallest, |&value| value)
            && sums == of![1, 4, 4]
    );

    let (values, example_iii) =
        (of![1, 1, 1, 1, 2, 2, 2, 2, 6, 6, 6], bounds(&[2, 4, 5], &[2, 4, 5]));
    expect!(
        proves!(search::minimize::<T, T>, values, example_iii, Largest) && sums == of![8, 11, 11]
    );
    expect!(
        proves!(search::maximize_by_key::<T, T, T>, values, example_iii, Smallest, |&value| value)
            && sums == of![12, 9, 9]
    );
    Ok(())
}

#[inline(never)]
fn assignments<T: Number>() -> Result<(), Error> {
    let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(6, 2)];
    let (scratch, labels, sums) = (opaque(&mut scratch[..]), &mut *Hidden([0; 6]), of![0, 0]);
    macro_rules! proves {
        ($balancer:expr, $values:expr) => {
            opaque($balancer).assign($values.iter().copied(), labels, sums, scratch)?.proven
        };
    }
    let (plain, fours) = (Balancer::new(Bounds::any(2)), &*of![4, 4, 4, 4, 4, 4]);
    expect!(proves!(plain, of![8, 7, 6, 5, 3, 1]) && sums == of![15, 15]);
    let loads = &*of![16, 0];
    expect!(proves!(plain.with_loads(loads), fours) && sums == of![20, 20]);

    // One move takes 32 and 8 to 28 and 12, and none does better.
    let careful = plain.with_loads(loads).starting_from(&[0, 0, 0, 0, 1, 1], 1);
    expect!(proves!(careful.optimizing(Largest), fours) && sums == of![28, 12]);
    expect!(labels.ends_with(&[1, 1]));

    // 10 and 10 would do, but no two of these add up to it.
    let pairs = Balancer::new(bounds(&[2, 4], &[2, 4])).with_budget(10_000);
    expect!(
        proves!(pairs.optimizing(Variance), of![8, 4, 3, 3, 1, 1]) && sums.contains(&T::from(9))
    );
    Ok(())
}

#[inline(never)]
fn fewest<T: Number>() -> Result<(), Error> {
    let mut scratch = [Scratch::EMPTY; Workspace::scratch_len(6, 3)];
    let (scratch, labels, sums) = (opaque(&mut scratch[..]), &mut *Hidden([0; 6]), of![0, 0, 0]);
    macro_rules! count {
        ($balancer:expr, $limit:expr) => {
            opaque($balancer)
                .assign_fewest(
                    of![5, 4, 4, 3, 2, 2].iter().copied(),
                    opaque(T::from($limit)),
                    labels,
                    sums,
                    scratch,
                )
                .map(|(used, outcome)| (used, outcome.proven))
        };
    }
    // Best fit decreasing needs three parts.
    let three = Balancer::new(Bounds::any(3)).stopping_when(&|| false);
    expect!(count!(three, 10)? == (2, true) && sums == of![10, 10, 0]);
    expect!(count!(three.optimizing(Largest), 9)? == (3, true));
    expect!(count!(three, 6) == Err(Error::TooFewParts { needed: 4 }));
    Ok(())
}

#[inline(never)]
fn rules<T: Number>() -> Result<(), Error> {
    let mut scratch = [Scratch::EMPTY; 140];
    let (scratch, labels, sums) = (opaque(&mut scratch[..]), &mut *Hidden([0; 5]), of![0, 0]);
    macro_rules! assign {
        ($balancer:expr) => {
            opaque($balancer).assign(of![8, 7, 6, 5, 4].iter().copied(), labels, sums, scratch)
        };
    }
    let plain = Balancer::new(Bounds::any(2));
    expect!(assign!(plain.with_speeds(of![2, 1]))?.proven && sums == of![20, 10]);

    // The 8 and the 7 cannot share a part, and the 6 and 5 must. That leaves 7 + 6 + 5 against 8 + 4.
    let (amounts, caps) = (&*of![5, 5, 1, 1, 1], &*of![7, 7]);
    let rules = [
        Rule::Capped { amounts, caps },
        Rule::Together(&[2, 3]),
        Rule::Only { item: 0, parts: &[0] },
    ];
    expect!(assign!(plain.with_rules(&rules).optimizing(Variance))?.proven && sums == of![12, 18]);

    // Only the 8 and the 7 against the rest has the second quantity even.
    let amounts = &*of![3, 3, 2, 2, 2];
    let rules = [Rule::AlsoEven(amounts), Rule::Apart(&[0, 2])];
    expect!(assign!(plain.with_rules(&rules).optimizing(Largest))?.proven && sums == of![15, 15]);

    // Three of the four smallest would make 15, but each part gets two: 8 + 5 + 4 against 7 + 6 is the best.
    let spread = plain.with_rules(&[Rule::Spread(&[1, 2, 3, 4])]).optimizing(Largest);
    expect!(assign!(spread)?.proven && sums.contains(&T::from(17)));
    // In a single zone, any split is spread.
    expect!(assign!(spread.with_zones(&[1, 1]))?.proven && sums == of![15, 15]);

    let three = plain.with_rules(&[Rule::Apart(&[0, 1, 2])]);
    expect!(assign!(three) == Err(Error::Infeasible { rule: Some(0) }));
    Ok(())
}

#[inline(never)]
fn runs<T: Number>() -> Result<(), Error> {
    let parts = &mut *Hidden([Part::EMPTY; 2]);
    balance_in_order(of![1, 1, 1, 9], bounds(&[2, 2], &[3, 3]), parts)?;
    expect!(sizes_are(parts, &[2, 2]));
    balance_in_order(of![1, 1, 1, 9], opaque(Bounds::any(2)), parts)?;
    expect!(sizes_are(parts, &[3, 1]));
    balance_in_order_by_speed(of![4, 2, 3, 3, 6, 2], opaque(Bounds::any(2)), of![3, 1], parts)?;
    expect!(sizes_are(parts, &[5, 1]));
    Ok(())
}

#[inline(never)]
fn mixed_signs<T: Scalar + From<i8>>() -> Result<(), Error> {
    let mut solver = Solver::<6, 3>::new();
    let (solver, values, example_ii) =
        (opaque(&mut solver), of![-1, -1, -1, 1, 1, 1], bounds(&[1, 2, 3], &[1, 2, 3]));
    expect!(solver.maximize::<T, T>(values, example_ii, Largest)?.sums == *of![-1, -2, 3]);
    expect!(solver.minimize::<T, T>(values, example_ii, Smallest)?.sums == *of![1, 2, -3]);
    expect!(solver.balance::<T, T>(values, example_ii)?.floor == *of![0, 0, 0]);
    Ok(())
}

fn all<T: Number<Square: From<u8>>>() -> Result<(), Error> {
    partitions::<T>()?;
    selection::<T>()?;
    shares::<T>()?;
    orders::<T>()?;
    objectives::<T>()?;
    assignments::<T>()?;
    fewest::<T>()?;
    rules::<T>()?;
    runs::<T>()?;
    hard_cases::<T>()
}

/// Inlined, it would hold its stack while the digest needs all the RAM.
#[inline(never)]
fn known_answers() {
    expect!(shapes().and(all::<u32>()).and(all::<f32>()).is_ok());
    expect!(
        mixed_signs::<i16>()
            .and(shares::<i64>())
            .and(shares::<u128>())
            .and(shares::<f64>())
            .is_ok()
    );
}

#[entry]
fn main() -> ! {
    known_answers();
    print(b"all answers are right\n");
    if const { option_env!("SKIP_DIGEST").is_none() } {
        expect!(digest::of(PROBLEMS) == Ok(HOST_DIGEST));
        print(b"The digest is the host's\n");
    }
    exit(0)
}
