//! What the algorithms need of a vector register.

use core::convert::identity;

#[derive(Clone, Copy)]
pub(super) enum Kind {
    U32,
    I32,
    F32,
    U64,
    I64,
    F64,
}

/// A primitive number for which every bit pattern is valid.
pub(super) trait Lane: Copy + PartialOrd + 'static {
    const KIND: Kind;
    const IS_WIDE: bool = size_of::<Self>() == 8;
    /// Pads a short vector: it sorts last, and whatever equals it has the same bits.
    const GREATEST: Self;

    fn bits(self) -> i64;
}

macro_rules! lanes {
    ($($lane:ty: $kind:expr, $greatest:ident, $bits:expr;)*) => {$(
        impl Lane for $lane {
            const KIND: Kind = $kind;
            const GREATEST: Self = Self::$greatest;

            #[inline(always)]
            fn bits(self) -> i64 {
                $bits(self) as i64
            }
        }
    )*};
}

lanes! {
    u32: Kind::U32, MAX, identity;
    i32: Kind::I32, MAX, identity;
    f32: Kind::F32, INFINITY, f32::to_bits;
    u64: Kind::U64, MAX, identity;
    i64: Kind::I64, MAX, identity;
    f64: Kind::F64, INFINITY, f64::to_bits;
    usize: if Self::IS_WIDE { Kind::U64 } else { Kind::U32 }, MAX, identity;
    isize: if Self::IS_WIDE { Kind::I64 } else { Kind::I32 }, MAX, identity;
}

/// A register of `LANES` numbers, a power of two up to 16. Bit `i` of a mask stands for lane `i`.
///
/// # Safety
///
/// Every method needs a processor with the implementation's instruction set. Those that take
/// pointers state what else they need; none needs alignment beyond the lane's.
pub(super) trait Vector: Copy {
    type Lane: Lane;
    const LANES: usize;

    unsafe fn splat(value: Self::Lane) -> Self;

    /// `source` must be valid for reading `LANES` values.
    unsafe fn load(source: *const Self::Lane) -> Self;

    /// Loads up to `LANES` values from the front of `source`, and pads with `GREATEST`.
    /// The result is in the form for sorting, which `min`, `max` and `store_clipped` expect.
    unsafe fn load_padded(source: &[Self::Lane]) -> Self;

    /// Stores as many lanes as fit in `target`.
    unsafe fn store_clipped(self, target: &mut [Self::Lane]);

    /// `target` must be valid for writing `LANES` values.
    unsafe fn store(self, target: *mut Self::Lane);

    /// The same lanes, with those in `mask` first.
    unsafe fn masked_first(self, mask: u32) -> Self;

    /// The mask of the lanes where `self < other`.
    unsafe fn less(self, other: Self) -> u32;

    /// Of equal lanes, such as 0.0 and −0.0, it returns `other`'s.
    unsafe fn min(self, other: Self) -> Self;

    /// Of equal lanes it returns `other`'s.
    unsafe fn max(self, other: Self) -> Self;

    /// Moves lane `i` to lane `i ^ flip`.
    unsafe fn flip_lanes(self, flip: usize) -> Self;

    /// Takes `other`'s lanes where the lane's index has `bit` set, and `self`'s elsewhere.
    unsafe fn blend(self, other: Self, bit: usize) -> Self;
}

/// For each mask, the order of eight 32-bit or eight 64-bit lanes that puts the masked ones first.
/// With `MASKS` = 16, each of four 64-bit lanes is listed as its two 32-bit halves.
#[expect(clippy::indexing_slicing, reason = "runs only at compile time")]
pub(super) const fn split_orders<const MASKS: usize>() -> [[u8; 8]; MASKS] {
    let width = 8 / MASKS.ilog2() as usize;
    let mut orders = [[0; 8]; MASKS];
    let mut mask = 0;
    while mask < MASKS {
        let (mut left, mut right) = (0, width * mask.count_ones() as usize);
        let mut slot = 0;
        while slot < 8 {
            let next = if mask >> (slot / width) & 1 == 1 { &mut left } else { &mut right };
            orders[mask][*next] = slot as u8;
            *next += 1;
            slot += 1;
        }
        mask += 1;
    }
    orders
}

pub(super) static EIGHT_LANE_ORDERS: [[u8; 8]; 256] = split_orders();
