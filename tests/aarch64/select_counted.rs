//! Selects on the portable kernel and then on NEON, case by case, for `count` to count the instructions.
//!
//! It is built for bare metal, where no access may be unaligned. That is the harder target for vector
//! code, and it has loads and stores of its own, so the answers are checked too. Two calls to Linux let QEMU run it as an ordinary program.

#![no_std]
#![no_main]

use core::arch::asm;
use core::hint::black_box;

use schur_partition::select::Kernel;

/// The values of one case. `count` divides by this.
const VALUES: usize = 10_000;

const WRITE: usize = 64;
const EXIT: usize = 93;

fn call_linux(call: usize, arguments: [usize; 3]) {
    let [first, second, third] = arguments;
    // SAFETY: the two calls that are made only read memory.
    unsafe {
        asm!("svc 0", in("x8") call, inout("x0") first => _, in("x1") second, in("x2") third)
    };
}

fn print(text: &str) {
    call_linux(WRITE, [1, text.as_ptr().expose_provenance(), text.len()]);
}

/// `count` looks for this name in QEMU's log. Each call starts or stops a count.
#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn toggle_count() {
    black_box(());
}

/// A sum over the values that ignores their order, and changes if one is lost or doubled.
fn fingerprint<T: Copy>(values: &[T], to_bits: fn(T) -> u64) -> u64 {
    values.iter().fold(0, |sum, &value| sum.wrapping_add(to_bits(value)))
}

fn select<T: Copy + PartialOrd + 'static>(name: &str, draw: fn(u64) -> T, to_bits: fn(T) -> u64) {
    let mut state = 1u64;
    let values: [T; VALUES] = core::array::from_fn(|_| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        draw(state.rotate_left(32))
    });
    let sixteenths: [usize; 15] = core::array::from_fn(|cut| (cut + 1) * VALUES / 16);
    let cases: [(&str, usize, &[usize]); 3] = [
        ("10,000 | 16", VALUES, &sixteenths),
        ("10,000 | 2", VALUES, &[VALUES / 2]),
        ("100 | 4", 100, &[25, 50, 75]),
    ];
    for (case, len, cuts) in cases {
        ["| `", name, "` | ", case, " |\n"].into_iter().for_each(print);
        assert!(Kernel::best().name() == "neon");
        for kernel in [Kernel::PORTABLE, Kernel::best()] {
            let mut copy = values;
            let copy = black_box(&mut copy);
            toggle_count();
            let is_ok = copy.chunks_mut(len).all(|slice| kernel.blocks(slice, cuts).is_ok());
            toggle_count();
            let is_cut = |slice: &[T], cut| {
                let (before, after) = slice.split_at(cut);
                let greatest = before.iter().reduce(|a, b| if a < b { b } else { a });
                after.iter().all(|value| Some(value) >= greatest)
            };
            assert!(is_ok && fingerprint(copy, to_bits) == fingerprint(&values, to_bits));
            assert!(copy.chunks(len).all(|slice| is_cut(slice, cuts[cuts.len() / 2])));
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn _start() {
    select("u8", |bits| bits as u8, u64::from);
    select("u16", |bits| bits as u16, u64::from);
    select("u32", |bits| bits as u32, u64::from);
    select("f32", |bits| bits as f32, |value| value.to_bits().into());
    select("u64", |bits| bits, u64::from);
    select("f64", |bits| bits as f64, f64::to_bits);
    call_linux(EXIT, [0; 3]);
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        call_linux(EXIT, [1, 0, 0]);
    }
}
