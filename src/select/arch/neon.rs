//! NEON on AArch64: eight 16-bit lanes in a register, or eight 32-bit or four 64-bit ones in a pair.
//!
//! NEON has no instruction that turns a comparison into a mask, so a split pays several for each
//! vector. Treating two registers as one vector halves that cost for the wider lanes.
//!
//! Bare metal may forbid unaligned access, so it gets loads and stores of its own: see
//! [`MAY_BE_STRICT`].
//!
//! This module is compiled only where the target has NEON, so every intrinsic here may run.

use core::arch::aarch64::*;
use core::arch::asm;
use core::array::from_fn;
use core::marker::PhantomData;

use super::Routines;
use super::vector::{Kind, Lane, SHORT_LANE_ORDERS, Vector, split_orders, store_at_both_ends};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum InstructionSet {
    Neon,
}

impl InstructionSet {
    pub(super) const ALL: [Self; 1] = [Self::Neon];

    #[inline]
    pub(super) fn is_present(&self) -> bool {
        true
    }

    pub(super) const fn name(self) -> &'static str {
        "neon"
    }

    #[inline]
    pub(super) fn routines<T: Lane>(self) -> Routines<T> {
        if const { size_of::<T>() == 2 } { single_routines() } else { pair_routines() }
    }
}

/// Stable Rust has no prefetch for AArch64.
#[inline(always)]
pub(super) fn prefetch<T>(_: *const T) {}

super::define_routines!(single_routines, Neon<T, 1>, "neon");
super::define_routines!(pair_routines, Neon<T, 2>, "neon");

/// The bytes in a register.
const BYTES: usize = 16;

static EIGHT_LANE_ORDERS: [[u8; 2 * BYTES]; 256] = split_orders();
static FOUR_LANE_ORDERS: [[u8; 2 * BYTES]; 16] = split_orders();

/// The ones in each byte. Counting them would take a trip to a vector register and back.
#[expect(clippy::indexing_slicing, reason = "runs only at compile time")]
static ONES: [u8; 256] = {
    let mut ones = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        ones[byte] = byte.count_ones() as u8;
        byte += 1;
    }
    ones
};

/// One register of 16-bit lanes, or two of wider ones.
#[derive(Clone, Copy)]
struct Neon<T, const REGISTERS: usize>([uint8x16_t; REGISTERS], PhantomData<T>);

/// Views a register as lanes of another type. Every bit pattern is valid in all of them.
macro_rules! cast {
    ($register:expr) => {
        core::mem::transmute_copy(&$register)
    };
}

/// Whether the target may forbid unaligned access, as bare metal does. Stable Rust cannot ask, so this
/// lists the systems that are known to allow it.
///
/// There the compiler turns a vector's load or store into one for each byte. `ld1` and `st1` need only
/// the alignment of their elements, which are bytes, so this module then names them itself.
const MAY_BE_STRICT: bool =
    !cfg!(any(target_os = "linux", target_os = "android", target_vendor = "apple", windows));

/// Those two instructions take no offset, and the extra additions eat up the gain of 64-bit lanes.
pub(super) const WIDEST_LANE: usize = if MAY_BE_STRICT { 4 } else { 8 };

/// `source` must be valid for reading a register's bytes.
#[inline(always)]
unsafe fn load_bytes(source: *const u8) -> uint8x16_t {
    // SAFETY: the caller vouches for the bytes, and neither form touches anything else.
    unsafe {
        if !MAY_BE_STRICT {
            return vld1q_u8(source);
        }
        let register;
        asm!("ld1 {{{:v}.16b}}, [{}]", out(vreg) register, in(reg) source,
            options(pure, readonly, nostack, preserves_flags));
        register
    }
}

/// `target` must be valid for writing a register's bytes.
#[inline(always)]
unsafe fn store_bytes(target: *mut u8, register: uint8x16_t) {
    // SAFETY: the caller vouches for the bytes, and neither form touches anything else.
    unsafe {
        if !MAY_BE_STRICT {
            return vst1q_u8(target, register);
        }
        asm!("st1 {{{:v}.16b}}, [{}]", in(vreg) register, in(reg) target,
            options(nostack, preserves_flags));
    }
}

/// All ones in the lanes where `a < b`.
#[inline(always)]
fn lanes_less<T: Lane>(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
    // SAFETY: the target has NEON, and the casts are between registers of one size.
    unsafe {
        match T::KIND {
            Kind::U16 => cast!(vcltq_u16(cast!(a), cast!(b))),
            Kind::I16 => cast!(vcltq_s16(cast!(a), cast!(b))),
            Kind::U32 => cast!(vcltq_u32(cast!(a), cast!(b))),
            Kind::I32 => cast!(vcltq_s32(cast!(a), cast!(b))),
            Kind::F32 => cast!(vcltq_f32(cast!(a), cast!(b))),
            Kind::U64 => cast!(vcltq_u64(cast!(a), cast!(b))),
            Kind::I64 => cast!(vcltq_s64(cast!(a), cast!(b))),
            Kind::F64 => cast!(vcltq_f64(cast!(a), cast!(b))),
        }
    }
}

/// The lesser and the greater of each pair of lanes. For floats, −0.0 is the lesser zero.
#[inline(always)]
fn in_order<T: Lane>(a: uint8x16_t, b: uint8x16_t) -> (uint8x16_t, uint8x16_t) {
    macro_rules! by {
        ($min:ident, $max:ident) => {
            (cast!($min(cast!(a), cast!(b))), cast!($max(cast!(a), cast!(b))))
        };
    }
    // SAFETY: the target has NEON, and the casts are between registers of one size.
    unsafe {
        match T::KIND {
            Kind::U16 => by!(vminq_u16, vmaxq_u16),
            Kind::I16 => by!(vminq_s16, vmaxq_s16),
            Kind::U32 => by!(vminq_u32, vmaxq_u32),
            Kind::I32 => by!(vminq_s32, vmaxq_s32),
            Kind::F32 => by!(vminq_f32, vmaxq_f32),
            Kind::F64 => by!(vminq_f64, vmaxq_f64),
            Kind::U64 | Kind::I64 => {
                let is_less = lanes_less::<T>(a, b);
                (vbslq_u8(is_less, a, b), vbslq_u8(is_less, b, a))
            }
        }
    }
}

impl<T: Lane, const REGISTERS: usize> Neon<T, REGISTERS> {
    #[inline(always)]
    fn new(register: impl FnMut(usize) -> uint8x16_t) -> Self {
        Self(from_fn(register), PhantomData)
    }

    #[inline(always)]
    #[expect(clippy::indexing_slicing, reason = "the remainder is in range")]
    fn register(self, index: usize) -> uint8x16_t {
        self.0[index % REGISTERS]
    }

    /// Each byte's place in the vector, for the register at `index`.
    #[inline(always)]
    fn byte_places(index: usize) -> uint8x16_t {
        let places: [u8; BYTES] = from_fn(|byte| (index * BYTES + byte) as u8);
        // SAFETY: any 16 bytes are a register.
        unsafe { cast!(places) }
    }
}

impl<T: Lane, const REGISTERS: usize> Vector for Neon<T, REGISTERS> {
    type Lane = T;
    const LANES: usize = REGISTERS * BYTES / size_of::<T>();

    #[inline(always)]
    unsafe fn splat(value: T) -> Self {
        let bits = value.bits();
        // SAFETY: the target has NEON, and the casts are between registers of one size.
        Self::new(|_| unsafe {
            match size_of::<T>() {
                2 => cast!(vdupq_n_s16(bits as i16)),
                4 => cast!(vdupq_n_s32(bits as i32)),
                _ => cast!(vdupq_n_s64(bits)),
            }
        })
    }

    #[inline(always)]
    unsafe fn load(source: *const T) -> Self {
        // SAFETY: the caller vouches for a vector of readable bytes.
        Self::new(|index| unsafe { load_bytes(source.cast::<u8>().add(index * BYTES)) })
    }

    #[inline(always)]
    unsafe fn store(self, target: *mut T) {
        for index in 0..REGISTERS {
            // SAFETY: the caller vouches for a vector of writable bytes.
            unsafe { store_bytes(target.cast::<u8>().add(index * BYTES), self.register(index)) }
        }
    }

    #[inline(always)]
    unsafe fn store_split(self, mask: u32, left: *mut T, right: *mut T) -> usize {
        let row = mask as usize % (1 << Self::LANES);
        // SAFETY: the target has NEON, and the caller vouches for the room. The mask is cut to the
        // rows of its tables, and a row of orders is as long as the vector.
        unsafe {
            let orders: *const u8 = match size_of::<T>() {
                2 => SHORT_LANE_ORDERS.as_ptr().add(row).cast(),
                4 => EIGHT_LANE_ORDERS.as_ptr().add(row).cast(),
                _ => FOUR_LANE_ORDERS.as_ptr().add(row).cast(),
            };
            let arranged = Self::new(|index| {
                let order = load_bytes(orders.add(index * BYTES));
                if REGISTERS == 1 {
                    vqtbl1q_u8(self.register(0), order)
                } else {
                    vqtbl2q_u8(uint8x16x2_t(self.register(0), self.register(1)), order)
                }
            });
            store_at_both_ends(arranged, left, right);
            ONES.as_ptr().add(row).read().into()
        }
    }

    #[inline(always)]
    unsafe fn less(self, other: Self) -> u32 {
        let less = |index| lanes_less::<T>(self.register(index), other.register(index));
        // Narrow the answers into one register, give each lane its bit, and add up the lanes.
        // SAFETY: the target has NEON, and the casts are between registers of one size.
        unsafe {
            if size_of::<T>() == 8 {
                let lanes = vuzp1q_u32(cast!(less(0)), cast!(less(1)));
                return vaddvq_u32(vandq_u32(lanes, cast!([1u32, 2, 4, 8])));
            }
            let lanes = if REGISTERS == 1 {
                cast!(less(0))
            } else {
                vuzp1q_u16(cast!(less(0)), cast!(less(1)))
            };
            vaddvq_u16(vandq_u16(lanes, cast!([1u16, 2, 4, 8, 16, 32, 64, 128]))).into()
        }
    }

    #[inline(always)]
    unsafe fn min(self, other: Self) -> Self {
        Self::new(|index| in_order::<T>(self.register(index), other.register(index)).0)
    }

    #[inline(always)]
    unsafe fn max(self, other: Self) -> Self {
        Self::new(|index| in_order::<T>(self.register(index), other.register(index)).1)
    }

    #[inline(always)]
    unsafe fn flip_lanes(self, flip: usize) -> Self {
        let flip = flip * size_of::<T>();
        // SAFETY: the target has NEON.
        Self::new(|index| unsafe {
            let order = veorq_u8(Self::byte_places(0), vdupq_n_u8((flip % BYTES) as u8));
            let register = self.register(index ^ (flip / BYTES));
            if flip.is_multiple_of(BYTES) { register } else { vqtbl1q_u8(register, order) }
        })
    }

    #[inline(always)]
    unsafe fn blend(self, other: Self, bit: usize) -> Self {
        // SAFETY: the target has NEON.
        Self::new(|index| unsafe {
            let is_set =
                vtstq_u8(Self::byte_places(index), vdupq_n_u8((bit * size_of::<T>()) as u8));
            vbslq_u8(is_set, other.register(index), self.register(index))
        })
    }
}
