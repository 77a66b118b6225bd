use schur_partition::Error;
use schur_partition::select::{self, Kernel};

use super::{Draw, Tested, assert_permutation, bits, first_nan};
use crate::reference::partitions::is_in_blocks;
use crate::reference::patterns::{self, Liar, Lie};

pub fn check(draw: &mut Draw) {
    with_type!(draw, blocks: u8, i8, u16, i16, u32, i32, f32, u64, i64, f64, usize, isize, i128)
}

fn blocks<T: Tested>(draw: &mut Draw) {
    // The widest kernel splits from 257 values on, and samples recursively well above that.
    let len = draw.pick(&[8, 40, 140, 300, 600, 1200, 5000]);
    let len = draw.up_to(len);
    let mut values = long_input::<T>(draw, len);
    draw.spoil(&mut values);

    let mut rng = draw.rng();
    let count = draw.pick(&[0, 1, 1, 2, 5, 20, len / 9, len]);
    let mut cuts: Vec<_> =
        (0..count).map(|_| rng.usize(..=len) >> (rng.u32(..4) / 3 * 4)).collect();
    cuts.sort();
    if count > 0 && draw.one_in(20) {
        cuts[draw.up_to(count - 1)] = draw.pick(&[0, len, len + 1, usize::MAX]);
    }
    let bad_cut = (0..count).find(|&i| cuts[i] > len || (i > 0 && cuts[i] < cuts[i - 1]));
    let nan = first_nan(&values).map(|index| Error::NotANumber { index });
    let error = bad_cut.map(|index| Error::InvalidCut { index }).or(nan);

    let verify = |name: &str, solve: &dyn Fn(&mut [T]) -> Result<(), Error>| {
        let mut output = values.clone();
        assert_eq!(solve(&mut output).err(), error, "{name}");
        if error.is_some() {
            assert_eq!(bits(&output), bits(&values), "{name}");
        } else {
            assert_permutation(&values, &output);
            assert!(is_in_blocks(&output, &cuts), "{name}");
        }
    };
    for kernel in Kernel::available() {
        verify(kernel.name(), &|output| kernel.blocks(output, &cuts));
    }
    verify("by key", &|output| select::blocks_by_key(output, &cuts, |&value| value));

    if error.is_none() {
        wrong_comparator(draw, values, &cuts);
    }
}

/// A wrong comparator gets O(n log n) comparisons, and loses no value.
fn wrong_comparator<T: Tested>(draw: &mut Draw, values: Vec<T>, cuts: &[usize]) {
    let kernel = draw.pick(&[Kernel::COMPACT, Kernel::PORTABLE]);
    let lie = draw.pick(&Lie::ALL);
    let mut liar = Liar::new(lie, values.len());
    let mut output = values.clone();
    let compare = |a: &T, b: &T| liar.compare(a.partial_cmp(b).unwrap());
    assert_eq!(kernel.blocks_by(&mut output, cuts, compare), Ok(()), "{lie:?}");
    assert_permutation(&values, &output);
    assert!(lie != Lie::TiesAreLess || is_in_blocks(&output, cuts));
}

/// A few drawn numbers, or seeded bits, laid out in a pattern.
fn long_input<T: Tested>(draw: &mut Draw, len: usize) -> Vec<T> {
    let mut rng = draw.rng();
    let mut palette: Vec<T> = if draw.one_in(2) {
        let distinct = 1 + draw.up_to(40);
        draw.numbers(distinct)
    } else {
        let numbers = std::iter::repeat_with(|| T::with_bits(rng.u128(..)));
        numbers.filter(|number| number.finite()).take(len + 1).collect()
    };
    palette.sort_by(|a, b| a.partial_cmp(b).unwrap());
    let name = if draw.one_in(2) { "random" } else { draw.pick(&patterns::NAMES) };
    let picks = patterns::generate(name, len, || rng.u32(..));
    let mut values: Vec<T> =
        picks.iter().map(|&pick| palette[pick as usize % palette.len()]).collect();
    if len > 0 && draw.one_in(3) {
        values.swap(draw.up_to(len - 1), draw.up_to(len - 1));
    }
    values
}
