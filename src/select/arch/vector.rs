//! What the algorithms need of a vector register.

use core::convert::identity;

#[derive(Clone, Copy)]
pub(super) enum Kind {
    U16,
    I16,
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
    u16: Kind::U16, MAX, identity;
    i16: Kind::I16, MAX, identity;
    u32: Kind::U32, MAX, identity;
    i32: Kind::I32, MAX, identity;
    f32: Kind::F32, INFINITY, f32::to_bits;
    u64: Kind::U64, MAX, identity;
    i64: Kind::I64, MAX, identity;
    f64: Kind::F64, INFINITY, f64::to_bits;
    usize: if Self::BITS == 64 { Kind::U64 } else { Kind::U32 }, MAX, identity;
    isize: if Self::BITS == 64 { Kind::I64 } else { Kind::I32 }, MAX, identity;
}

/// `LANES` numbers in registers, a power of two up to 32, and nothing else. Bit `i` of a mask stands
/// for lane `i`.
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
    #[inline(always)]
    unsafe fn load_padded(source: &[Self::Lane]) -> Self {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { load_by_copy(source) }
    }

    /// Stores as many lanes as fit in `target`.
    #[inline(always)]
    unsafe fn store_clipped(self, target: &mut [Self::Lane]) {
        // SAFETY: the caller vouches for the instruction set.
        unsafe { store_by_copy(self, target) }
    }

    /// `target` must be valid for writing `LANES` values.
    unsafe fn store(self, target: *mut Self::Lane);

    /// Writes the lanes in `mask` from `left` on, and the others so that they end at `right`.
    /// Returns how many went left.
    ///
    /// `LANES` values from `left` on and `LANES` values before `right` must be valid for writing,
    /// and may all be overwritten. The two stretches must be apart, or the very same.
    unsafe fn store_split(self, mask: u32, left: *mut Self::Lane, right: *mut Self::Lane) -> usize;

    /// The mask of the lanes where `self < other`.
    unsafe fn less(self, other: Self) -> u32;

    /// Of equal lanes, such as 0.0 and −0.0, `a.min(b)` and `b.max(a)` must return one each.
    unsafe fn min(self, other: Self) -> Self;

    unsafe fn max(self, other: Self) -> Self;

    /// Moves lane `i` to lane `i ^ flip`.
    unsafe fn flip_lanes(self, flip: usize) -> Self;

    /// Takes `other`'s lanes where the lane's index has `bit` set, and `self`'s elsewhere.
    unsafe fn blend(self, other: Self, bit: usize) -> Self;
}

/// [`Vector::store_split`] for a vector that has the masked lanes first already.
///
/// # Safety
///
/// That of `store_split`.
#[inline(always)]
pub(super) unsafe fn store_at_both_ends<V: Vector>(
    arranged: V,
    left: *mut V::Lane,
    right: *mut V::Lane,
) {
    // SAFETY: the caller vouches for the instruction set, and for a vector's room at each end.
    unsafe {
        arranged.store(left);
        arranged.store(right.sub(V::LANES));
    }
}

/// [`Vector::load_padded`] by way of the stack, for want of a masked load.
///
/// # Safety
///
/// The processor must have `V`'s instruction set.
#[inline(always)]
pub(super) unsafe fn load_by_copy<V: Vector>(source: &[V::Lane]) -> V {
    // SAFETY: the caller vouches for the instruction set. Either `source` holds a whole vector, or
    // a vector holds all of `source`, and any bits are valid in it.
    unsafe {
        if source.len() >= V::LANES {
            return V::load(source.as_ptr());
        }
        let mut padded = V::splat(V::Lane::GREATEST);
        if !source.is_empty() {
            source.as_ptr().copy_to_nonoverlapping((&raw mut padded).cast(), source.len());
        }
        padded
    }
}

/// [`Vector::store_clipped`] by way of the stack, for want of a masked store.
///
/// # Safety
///
/// The processor must have `V`'s instruction set.
#[inline(always)]
pub(super) unsafe fn store_by_copy<V: Vector>(vector: V, target: &mut [V::Lane]) {
    // SAFETY: the caller vouches for the instruction set. Either `target` has room for a whole
    // vector, or a vector has enough lanes to fill `target`.
    unsafe {
        if target.len() >= V::LANES {
            vector.store(target.as_mut_ptr());
        } else if !target.is_empty() {
            target.as_mut_ptr().copy_from_nonoverlapping((&raw const vector).cast(), target.len());
        }
    }
}

/// For each mask of log₂ `MASKS` lanes, the shuffle that puts the masked lanes first. The shuffle
/// moves `SLOTS` equal pieces of the vector, so a lane may be several of them.
#[expect(clippy::indexing_slicing, reason = "runs only at compile time")]
pub(super) const fn split_orders<const SLOTS: usize, const MASKS: usize>() -> [[u8; SLOTS]; MASKS] {
    let width = SLOTS / MASKS.ilog2() as usize;
    let mut orders = [[0; SLOTS]; MASKS];
    let mut mask = 0;
    while mask < MASKS {
        let (mut left, mut right) = (0, width * mask.count_ones() as usize);
        let mut slot = 0;
        while slot < SLOTS {
            let next = if mask >> (slot / width) & 1 == 1 { &mut left } else { &mut right };
            orders[mask][*next] = slot as u8;
            *next += 1;
            slot += 1;
        }
        mask += 1;
    }
    orders
}

/// The shuffles of the bytes of eight 16-bit lanes.
pub(super) static SHORT_LANE_ORDERS: [[u8; 16]; 256] = split_orders();
