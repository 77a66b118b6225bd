//! Block selection, on every kernel that the processor has.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::panic::{AssertUnwindSafe, catch_unwind};

use num_traits::Zero;
use schur_partition::select::{self, Kernel};
use schur_partition::{Bounds, Error, Part, maximize, maximize_by_key};

use crate::checks;
use crate::reference::partitions::is_in_blocks;
use crate::reference::patterns::{self, Adversary, Liar, Lie, equal_cuts};

const SCALAR_KERNELS: [Kernel; 2] = [Kernel::COMPACT, Kernel::PORTABLE];

fn pattern(name: &str, len: usize) -> Vec<u32> {
    let mut rng = fastrand::Rng::with_seed(1);
    patterns::generate(name, len, || rng.u32(..))
}

fn comparisons(kernel: Kernel, mut values: Vec<u32>, cuts: &[usize]) -> usize {
    let mut count = 0;
    let counting = |a: &u32, b: &u32| {
        count += 1;
        a.cmp(b)
    };
    kernel.blocks_by(&mut values, cuts, counting).unwrap();
    assert!(is_in_blocks(&values, cuts));
    count
}

#[test]
fn agrees_with_the_reference() {
    checks::property(2000, checks::select::check);
}

#[test]
fn offers_the_kernels_that_the_processor_has() {
    #[allow(unused_mut, reason = "only x86-64 and AArch64 add to it")]
    let mut expected = vec!["compact", "portable"];
    #[cfg(all(feature = "simd", target_arch = "x86_64"))]
    {
        expected.extend(is_x86_feature_detected!("avx2").then_some("avx2"));
        expected.extend(is_x86_feature_detected!("avx512f").then_some("avx512"));
    }
    #[cfg(all(feature = "simd", target_arch = "aarch64", target_endian = "little"))]
    expected.push("neon");
    assert_eq!(Kernel::available().map(Kernel::name).collect::<Vec<_>>(), expected);
    assert_eq!(Kernel::available().last(), Some(Kernel::best()));
}

/// Once both halves are sorted, these are all the strings of zeros and ones that a merge can meet.
#[test]
fn sorted_halves_merge_and_separate_by_the_zero_one_principle() {
    for len in 17..=32 {
        let half = len / 2;
        let mut lists: Vec<_> = (1..len).map(|cut| vec![cut]).collect();
        lists.push((1..len).collect());
        for (left_ones, right_ones) in (0..=half).flat_map(|i| (half..=len).map(move |j| (i, j))) {
            let is_one = |place| place >= if place < half { left_ones } else { right_ones };
            let input: Vec<_> = (0..len).map(is_one).collect();
            for cuts in &lists {
                let mut values = input.clone();
                Kernel::PORTABLE.blocks(&mut values, cuts).unwrap();
                assert!(is_in_blocks(&values, cuts), "{input:?} at {cuts:?}");
                let zeros = values.iter().filter(|&&value| !value).count();
                assert_eq!(zeros, left_ones + right_ones - half);
            }
        }
    }
}

/// A network that sorts every string of zeros and ones sorts everything.
#[test]
fn short_slices_sort_by_the_zero_one_principle() {
    for len in 0..=16 {
        let cuts: Vec<_> = (0..len).collect();
        for string in 0..1u32 << len {
            let values: Vec<u32> = (0..len).map(|bit| string >> bit & 1).collect();
            let mut records = values.clone();
            select::blocks_by(&mut records, &cuts, Ord::cmp).unwrap();
            assert!(records.is_sorted());
            for kernel in Kernel::available() {
                let mut output = values.clone();
                kernel.blocks(&mut output, &cuts).unwrap();
                assert_eq!(output, records);
            }
        }
    }
}

/// Runs of every length, with both ends of the range, on either side of where counting starts.
#[test]
fn bytes_are_counted_into_order() {
    fn sorts<T: checks::Tested + Ord>() {
        let mut rng = fastrand::Rng::with_seed(4);
        for len in (508..520).chain([8191]) {
            for mask in [0xFF, 0xF0, 0x81] {
                let draw = |_| T::with_bits((rng.u8(..) & mask).into());
                let mut values: Vec<T> = (0..len).map(draw).collect();
                let mut expected = values.clone();
                expected.sort();
                select::blocks(&mut values, &equal_cuts(len, len)).unwrap();
                assert_eq!(values, expected);
            }
        }
    }
    sorts::<u8>();
    sorts::<i8>();
}

#[test]
fn many_equal_values_take_linear_time_and_little_stack() {
    let run = || {
        for kernel in Kernel::available() {
            // The odd value out defeats the check for sorted input.
            for odd_value in [7, 3, 9] {
                let mut values = vec![7; 100_000];
                values[30_000] = odd_value;
                assert!(comparisons(kernel, values.clone(), &[50_000]) < 400_000);
                kernel.blocks(&mut values, &[50_000]).unwrap();
                assert!(is_in_blocks(&values, &[50_000]));
            }
        }
    };
    std::thread::Builder::new().stack_size(16 << 10).spawn(run).unwrap().join().unwrap();
}

#[test]
fn a_cut_at_every_second_place_costs_no_more_than_sorting() {
    let values = pattern("random", 4096);
    let mut sorting = 0;
    values.clone().sort_unstable_by(|a, b| {
        sorting += 1;
        a.cmp(b)
    });
    let selecting = comparisons(Kernel::PORTABLE, values, &equal_cuts(4096, 2048));
    assert!(selecting <= sorting, "{selecting} against {sorting}");
}

#[test]
fn patterns_cost_little_more_than_random_input() {
    for kernel in SCALAR_KERNELS {
        for parts in [4, 16, 256] {
            let cuts = equal_cuts(65_536, parts);
            let random = comparisons(kernel, pattern("random", 65_536), &cuts);
            for name in patterns::NAMES {
                let count = comparisons(kernel, pattern(name, 65_536), &cuts);
                assert!(2 * count <= 3 * random, "{kernel:?}, {name}: {count} against {random}");
            }
        }
    }
}

#[test]
fn an_adversary_gets_only_n_log_p_comparisons() {
    for kernel in SCALAR_KERNELS {
        for (len, parts) in [(1000, 2), (200_000, 2), (50_000, 16), (50_000, 1024)] {
            for sign in [Ordering::reverse, std::convert::identity] {
                let (mut adversary, cuts) = (Adversary::new(len), equal_cuts(len, parts));
                let mut items: Vec<usize> = (0..len).collect();
                kernel
                    .blocks_by(&mut items, &cuts, |&a, &b| sign(adversary.compare(a, b)))
                    .unwrap();
                let limit = 30 * (1 + parts.ilog2() as usize) * len;
                assert!(
                    adversary.comparisons <= limit,
                    "{kernel:?}: {}",
                    adversary.comparisons / len
                );

                let flip = if sign(Ordering::Less).is_lt() { 0 } else { usize::MAX };
                let values: Vec<_> =
                    items.iter().map(|&item| adversary.values[item] ^ flip).collect();
                assert!(is_in_blocks(&values, &cuts));
            }
        }
    }
}

#[test]
fn a_comparator_that_panics_or_always_lies_loses_nothing() {
    let words: Vec<String> = pattern("random", 700).iter().map(u32::to_string).collect();
    let sorted = |mut words: Vec<String>| {
        words.sort();
        words
    };
    for kernel in SCALAR_KERNELS {
        for lie in [None, Some(Ordering::Less), Some(Ordering::Greater)] {
            for patience in [0, 5, 100, 900, usize::MAX] {
                let (mut items, mut calls) = (words.clone(), 0);
                let compare = |a: &String, b: &String| {
                    calls += 1;
                    if calls > patience {
                        std::panic::resume_unwind(Box::new(()));
                    }
                    lie.filter(|_| calls > 20).unwrap_or(a.cmp(b))
                };
                let outcome = catch_unwind(AssertUnwindSafe(|| {
                    kernel.blocks_by(&mut items, &[100, 350, 351], compare)
                }));
                assert_eq!(outcome.ok(), (patience == usize::MAX).then_some(Ok(())));
                assert_eq!(sorted(items), sorted(words.clone()));
            }
        }
    }
}

/// The odd values out defeat the check for sorted input.
fn fives(len: usize) -> Vec<u32> {
    let mut values = vec![5; len];
    (values[1], values[2]) = (6, 4);
    values
}

#[test]
fn less_or_equal_in_place_of_less_still_selects_in_linear_time() {
    for kernel in Kernel::available() {
        for input in [fives(4000), pattern("two-values", 4000), pattern("sawtooth", 4000)] {
            for cut in [1, 2000, 3999] {
                let (mut values, mut count) = (input.clone(), 0);
                let compare = |a: &u32, b: &u32| {
                    count += 1;
                    assert!(count <= 30 * input.len(), "{kernel:?}");
                    if a <= b { Ordering::Less } else { Ordering::Greater }
                };
                kernel.blocks_by(&mut values, &[cut], compare).unwrap();
                assert!(is_in_blocks(&values, &[cut]));
                checks::assert_permutation(&input, &values);
            }
        }
    }
}

thread_local!(static LIAR: RefCell<Option<Liar>> = const { RefCell::new(None) });

/// A number whose order is what `LIAR` says. It is honest about zero, to pass the check of signs.
#[derive(Clone, Copy, PartialEq)]
struct Dishonest(u32);

impl PartialOrd for Dishonest {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let truth = self.0.cmp(&other.0);
        let lie = || LIAR.with_borrow_mut(|liar| liar.as_mut().unwrap().compare(truth));
        Some(if other.is_zero() { truth } else { lie() })
    }
}

impl std::ops::Add for Dishonest {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Zero for Dishonest {
    fn zero() -> Self {
        Self(0)
    }

    fn is_zero(&self) -> bool {
        self.0 == 0
    }
}

#[test]
fn any_wrong_order_takes_n_log_n_comparisons_and_little_stack() {
    const LEN: usize = 4000;
    let survives_every_lie = |solve: &dyn Fn(&mut [Dishonest]) -> Result<(), Error>| {
        for lie in Lie::ALL {
            LIAR.set(Some(Liar::new(lie, LEN)));
            let mut values: Vec<_> = fives(LEN).into_iter().map(Dishonest).collect();
            assert_eq!(solve(&mut values), Ok(()), "{lie:?}");
            let count = |number| values.iter().filter(|value| value.0 == number).count();
            assert_eq!([4, 5, 6].map(count), [1, LEN - 2, 1]);
        }
    };
    let run = move || {
        // With a cut at every place, this is the crate's own sort.
        for cuts in [2, 16, LEN].map(|parts| equal_cuts(LEN, parts)) {
            for kernel in SCALAR_KERNELS {
                survives_every_lie(&|values| kernel.blocks(values, &cuts));
            }
            survives_every_lie(&|values| select::blocks_by_key(values, &cuts, |&value| value));
        }
        survives_every_lie(&|values| select::blocks(values, &[LEN / 2]));
        let (bounds, parts) = (Bounds::uniform(4, 900, 1100), || [Part::EMPTY; 4]);
        survives_every_lie(&|values| maximize(values, bounds, &mut parts()));
        survives_every_lie(&|values| maximize_by_key(values, bounds, &mut parts(), |&key| key));
    };
    std::thread::Builder::new().stack_size(48 << 10).spawn(run).unwrap().join().unwrap();
}

/// Selection gives up on a piece when a safe pivot fails, so none may ever fail under a true order,
/// however the ties lie. The adversary brings on safe pivots; merging its values adds the ties.
#[test]
fn safe_pivots_never_fail_on_ties() {
    for kernel in SCALAR_KERNELS {
        for len in (16..100).chain([300, 1000]) {
            for sign in [Ordering::reverse, std::convert::identity] {
                let (mut adversary, cuts) = (Adversary::new(len), [len / 2]);
                let mut items: Vec<usize> = (0..len).collect();
                kernel
                    .blocks_by(&mut items, &cuts, |&a, &b| sign(adversary.compare(a, b)))
                    .unwrap();
                let flip = if sign(Ordering::Less).is_lt() { 0 } else { usize::MAX };
                for tied in [len / 8, len / 4, len / 2] {
                    let merge =
                        |&value: &usize| if value < tied { value } else { tied.max(value / 2) };
                    let mut values: Vec<_> =
                        adversary.values.iter().map(|value| merge(value) ^ flip).collect();
                    kernel.blocks_by(&mut values, &cuts, Ord::cmp).unwrap();
                    assert!(is_in_blocks(&values, &cuts), "{kernel:?}, {len}, {tied}");
                }
            }
        }
    }
}

#[test]
fn a_type_with_an_inconsistent_order_loses_nothing() {
    #[derive(Clone, Copy, PartialEq)]
    struct Hand(usize);

    impl PartialOrd for Hand {
        fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
            Some([Ordering::Equal, Ordering::Less, Ordering::Greater][(self.0 + 2 * other.0) % 3])
        }
    }

    for len in (0..70).chain([500]) {
        let mut hands: Vec<_> = (0..len).map(Hand).collect();
        fastrand::Rng::with_seed(2).shuffle(&mut hands);
        select::blocks(&mut hands, &equal_cuts(len, 5)).unwrap();
        hands.sort_by_key(|hand| hand.0);
        assert!(hands.iter().map(|hand| hand.0).eq(0..len));
    }
}

#[test]
fn nan_is_reported_and_nothing_moves() {
    let mut values = [3.0, f64::NAN, 1.0, 2.0];
    assert_eq!(select::blocks(&mut values, &[2]), Err(Error::NotANumber { index: 1 }));
    assert_eq!(checks::bits(&values), checks::bits(&[3.0, f64::NAN, 1.0, 2.0]));
}

#[test]
fn nan_is_found_wherever_it_is() {
    for index in 0..50 {
        let mut values: Vec<f32> = (0..50u8).map(f32::from).collect();
        values[index] = f32::NAN;
        assert_eq!(select::blocks(&mut values, &[25]), Err(Error::NotANumber { index }));
    }
}

#[test]
fn large_records_move_whole() {
    for name in patterns::NAMES {
        for len in [64, 65, 129, 3000] {
            let (values, cuts) = (pattern(name, len), equal_cuts(len, 7));
            let mut records: Vec<_> = values.iter().map(|&value| [value; 10]).collect();
            select::blocks_by_key(&mut records, &cuts, |record| record[0]).unwrap();
            let last_fields: Vec<_> = records.iter().map(|record| record[9]).collect();
            assert!(is_in_blocks(&last_fields, &cuts));
            checks::assert_permutation(&values, &last_fields);
        }
    }
}
