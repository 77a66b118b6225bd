//! `PROGRAM TYPE KERNEL` selects once, for `count` to count the instructions. The kernel `none`
//! does everything but the selection.

use std::hint::black_box;

use schur_partition::select::Kernel;

const LEN: usize = 100_000;
const PARTS: usize = 16;

fn select<T: Copy + PartialOrd + 'static>(kernel: &str, draw: fn(&mut fastrand::Rng) -> T) {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut values: Vec<T> = (0..LEN).map(|_| draw(&mut rng)).collect();
    let cuts: Vec<_> = (1..PARTS).map(|part| part * LEN / PARTS).collect();
    match Kernel::available().find(|found| found.name() == kernel) {
        Some(kernel) => kernel.blocks(black_box(&mut values), black_box(&cuts)).unwrap(),
        None => assert_eq!(kernel, "none"),
    }
    black_box(values);
}

fn main() {
    let arguments: Vec<_> = std::env::args().collect();
    let [_, number, kernel] = &arguments[..] else { panic!("give a type and a kernel") };
    match number.as_str() {
        "u8" => select(kernel, |rng| rng.u8(..)),
        "u16" => select(kernel, |rng| rng.u16(..)),
        "u32" => select(kernel, |rng| rng.u32(..)),
        "f32" => select(kernel, |rng| rng.f32()),
        "u64" => select(kernel, |rng| rng.u64(..)),
        "f64" => select(kernel, |rng| rng.f64()),
        _ => panic!("no type is named {number}"),
    }
}
