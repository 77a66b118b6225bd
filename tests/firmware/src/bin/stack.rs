//! Prints the most stack that one solver uses on any of several inputs, found by painting it.

#![no_std]
#![no_main]

use core::hint::black_box;

use schur_partition::{Error, Scratch, select};
use schur_partition_firmware::solvers::{
    self, Buffers, FEW_PARTS, FEW_VALUES, Few, PARTS, Scratchpad, VALUES,
};
use schur_partition_firmware::{entry, exit, print_line};

const PAINT: u32 = 0xC5C5_A3A3;
const PATTERNS: usize = 9;

/// The values of a pattern. The last two are built against the solver's own pivots.
#[inline(never)]
fn fill(buffers: &mut Buffers, pattern: usize) {
    let mut random = 1u32;
    for (index, value) in (0..).zip(&mut buffers.values) {
        random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        let mirrored = VALUES as u32 - index;
        *value = match pattern {
            0 => random >> 16,
            1 => index,
            2 => mirrored,
            3 => index.min(mirrored),
            4 => index % 64,
            5 => random >> 31,
            _ => 7,
        };
    }
    if pattern >= 7 {
        defeat_pivots(&mut buffers.values, &buffers.cuts, pattern == 8);
    }
}

/// McIlroy's adversary: it fixes each value only when it must, and makes likely pivots extreme.
fn defeat_pivots(values: &mut [u32; VALUES], cuts: &[usize], is_mirrored: bool) {
    const OPEN: u32 = VALUES as u32;
    values.fill(OPEN);
    let mut items = [0u16; VALUES];
    (0..).zip(&mut items).for_each(|(index, item)| *item = index);
    let (mut fixed, mut likely_pivot) = (0, 0);
    let outcome = select::blocks_by(&mut items, cuts, |&a, &b| {
        let (a, b) = (usize::from(a) % VALUES, usize::from(b) % VALUES);
        if values[a] == OPEN && values[b] == OPEN {
            values[if a == likely_pivot { a } else { b }] = fixed;
            fixed += 1;
        }
        likely_pivot = if values[a] == OPEN {
            a
        } else if values[b] == OPEN {
            b
        } else {
            likely_pivot
        };
        if is_mirrored { values[b].cmp(&values[a]) } else { values[a].cmp(&values[b]) }
    });
    if outcome.is_err() {
        exit(1);
    }
    if is_mirrored {
        values.iter_mut().for_each(|value| *value = OPEN - *value);
    }
}

/// Bounds that force the cuts, or inconsistent ones that take the longest way to a shape.
fn set_bounds(buffers: &mut Buffers, is_exact: bool) {
    const SIZE: usize = VALUES / PARTS;
    (buffers.lower, buffers.upper) = ([SIZE; PARTS], [SIZE; PARTS]);
    if !is_exact {
        (buffers.lower[0], buffers.upper[0], buffers.upper[1]) = (0, VALUES, SIZE + 1);
    }
    (1..).zip(&mut buffers.cuts).for_each(|(count, cut)| *cut = count * SIZE);
    for (part, &value) in buffers.values.iter().enumerate().take(PARTS) {
        let [lower, upper, weights] = &mut buffers.amounts;
        (lower[part], upper[part], weights[part]) = (1 << part, (1 << part) + value + 900, value);
        (buffers.floats[0][part], buffers.floats[1][part]) = (0.0, upper[part] as f32);
    }
    buffers.total = 70_000;
}

/// Many values in unlike parts, or so few in like parts that a search gets to its deepest code.
fn set_few(few: &mut Few, is_small: bool) {
    (few.n, few.lower, few.upper, few.budget) = if is_small {
        (14, [0; FEW_PARTS], [FEW_VALUES; FEW_PARTS], 1_000_000)
    } else {
        (FEW_VALUES, [1, 8, 8, 9], [26, 16, 16, 15], 200_000)
    };
    // Part 0 starts with twice its share, and the label 4 is no label.
    (0..).zip(&mut few.start).for_each(|(index, label)| *label = index % 6 % 5);
}

/// The bytes below this function's frame that the solver wrote to.
#[inline(never)]
fn measure(buffers: &mut Buffers) -> usize {
    unsafe extern "C" {
        /// The end of static memory, which is as far as the stack may grow.
        static mut __sheap: u32;
    }
    let mut scratch: Scratchpad = [Scratch::EMPTY; _];
    let scratch = black_box(&mut scratch);
    let top: *mut u32;
    // SAFETY: this only reads the stack pointer.
    unsafe { core::arch::asm!("mov {}, sp", out(reg) top, options(nomem, nostack)) };

    let mut word = &raw mut __sheap;
    while word < top {
        // SAFETY: nothing lives between static memory and the stack pointer, and no interrupt is on.
        unsafe { word.write_volatile(PAINT) };
        word = word.wrapping_add(1);
    }
    if !matches!(solvers::run(buffers, scratch), Ok(()) | Err(Error::NotSorted { .. })) {
        exit(1);
    }
    word = &raw mut __sheap;
    // SAFETY: these are the words that were painted above.
    while word < top && unsafe { word.read_volatile() } == PAINT {
        word = word.wrapping_add(1);
    }
    top.addr() - word.addr()
}

#[entry]
fn main() -> ! {
    // SAFETY: it holds only numbers, for which zero bytes are valid.
    let mut buffers: Buffers = unsafe { core::mem::zeroed() };
    let mut most = 0;
    for case in 0..2 * PATTERNS {
        set_bounds(&mut buffers, true);
        fill(&mut buffers, case / 2);
        set_bounds(&mut buffers, case % 2 == 0);
        set_few(&mut buffers.few, case % 2 == 0);
        most = measure(black_box(&mut buffers)).max(most);
    }
    print_line(most);
    exit(0)
}
