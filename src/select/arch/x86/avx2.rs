//! AVX2: sixteen 16-bit, eight 32-bit or four 64-bit lanes.

use core::arch::x86_64::*;
use core::marker::PhantomData;

use super::EIGHT_LANE_ORDERS;
use crate::select::arch::define_routines;
use crate::select::arch::vector::{
    Kind, Lane, SHORT_LANE_ORDERS, Vector, load_by_copy, split_orders, store_at_both_ends,
    store_by_copy,
};

define_routines!(routines, Avx2<T>, "avx2,popcnt");

static FOUR_LANE_ORDERS: [[u8; 8]; 16] = split_orders();

#[derive(Clone, Copy)]
struct Avx2<T>(__m256i, PhantomData<T>);

/// Applies a float intrinsic to two integer registers.
macro_rules! as_floats {
    (f32, $intrinsic:expr, $a:expr, $b:expr) => {
        _mm256_castps_si256($intrinsic(_mm256_castsi256_ps($a), _mm256_castsi256_ps($b)))
    };
    (f64, $intrinsic:expr, $a:expr, $b:expr) => {
        _mm256_castpd_si256($intrinsic(_mm256_castsi256_pd($a), _mm256_castsi256_pd($b)))
    };
}

impl<T: Lane> Avx2<T> {
    /// 32-bit words a lane, for the instructions that know no narrower lanes.
    const WORDS: usize = size_of::<T>() / 4;
    const IS_SHORT: bool = size_of::<T>() == 2;
    const IS_WIDE: bool = size_of::<T>() == 8;

    #[inline(always)]
    fn new(register: __m256i) -> Self {
        Self(register, PhantomData)
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn word_indices() -> __m256i {
        _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7)
    }

    /// All ones in the first `lanes` lanes, or in all that there are.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn first_lanes(lanes: usize) -> __m256i {
        let words = lanes.min(Self::LANES) * Self::WORDS;
        _mm256_cmpgt_epi32(_mm256_set1_epi32(words as i32), Self::word_indices())
    }

    /// To or from the form for sorting, in which `u64` lanes compare as signed ones.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn toggle_form(self) -> Self {
        match T::KIND {
            Kind::U64 => Self::new(_mm256_xor_si256(self.0, _mm256_set1_epi64x(i64::MIN))),
            _ => self,
        }
    }

    /// All ones in the lanes where `self < other`.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn lanes_less(self, other: Self) -> __m256i {
        let (a, b) = (self.0, other.0);
        // AVX2 compares only signed integers; flipping the top bit keeps the unsigned order.
        let signed16 = |x| _mm256_xor_si256(x, _mm256_set1_epi16(i16::MIN));
        let signed32 = |x| _mm256_xor_si256(x, _mm256_set1_epi32(i32::MIN));
        let signed64 = |x| _mm256_xor_si256(x, _mm256_set1_epi64x(i64::MIN));
        match T::KIND {
            Kind::U16 => _mm256_cmpgt_epi16(signed16(b), signed16(a)),
            Kind::I16 => _mm256_cmpgt_epi16(b, a),
            Kind::U32 => _mm256_cmpgt_epi32(signed32(b), signed32(a)),
            Kind::I32 => _mm256_cmpgt_epi32(b, a),
            Kind::F32 => as_floats!(f32, _mm256_cmp_ps::<_CMP_LT_OQ>, a, b),
            Kind::U64 => _mm256_cmpgt_epi64(signed64(b), signed64(a)),
            Kind::I64 => _mm256_cmpgt_epi64(b, a),
            Kind::F64 => as_floats!(f64, _mm256_cmp_pd::<_CMP_LT_OQ>, a, b),
        }
    }

    /// [`Vector::store_split`] for 16-bit lanes, with the same needs. No shuffle takes them across
    /// the middle of a register, so each half is split by itself.
    #[inline(always)]
    unsafe fn store_halves_split(self, mask: u32, mut left: *mut T, mut right: *mut T) {
        const HALF: usize = 8;
        // SAFETY: the caller vouches for AVX2 and for the room. The first half uses up at most half
        // of it at either end, and if the ends share their room, it leaves exactly half. The table
        // has a row for any byte.
        unsafe {
            let halves = [_mm256_castsi256_si128(self.0), _mm256_extracti128_si256::<1>(self.0)];
            for (half, mask) in halves.into_iter().zip([mask as u8, (mask >> HALF) as u8]) {
                let order = SHORT_LANE_ORDERS.as_ptr().add(mask.into());
                let arranged = _mm_shuffle_epi8(half, _mm_loadu_si128(order.cast()));
                _mm_storeu_si128(left.cast(), arranged);
                _mm_storeu_si128(right.sub(HALF).cast(), arranged);
                let count = mask.count_ones() as usize;
                (left, right) = (left.add(count), right.sub(HALF - count));
            }
        }
    }
}

impl<T: Lane> Vector for Avx2<T> {
    type Lane = T;
    const LANES: usize = 32 / size_of::<T>();

    #[inline(always)]
    unsafe fn splat(value: T) -> Self {
        let bits = value.bits();
        // SAFETY: the caller vouches for AVX2.
        Self::new(unsafe {
            match size_of::<T>() {
                2 => _mm256_set1_epi16(bits as i16),
                4 => _mm256_set1_epi32(bits as i32),
                _ => _mm256_set1_epi64x(bits),
            }
        })
    }

    #[inline(always)]
    unsafe fn load(source: *const T) -> Self {
        // SAFETY: the caller vouches for AVX2 and for 32 readable bytes.
        Self::new(unsafe { _mm256_loadu_si256(source.cast()) })
    }

    #[inline(always)]
    unsafe fn load_padded(source: &[T]) -> Self {
        // SAFETY: the caller vouches for AVX2, and only the lanes inside `source` are read.
        unsafe {
            if Self::IS_SHORT {
                return load_by_copy(source);
            }
            let mask = Self::first_lanes(source.len());
            let loaded = _mm256_maskload_epi32(source.as_ptr().cast(), mask);
            Self::new(_mm256_blendv_epi8(Self::splat(T::GREATEST).0, loaded, mask)).toggle_form()
        }
    }

    #[inline(always)]
    unsafe fn store_clipped(self, target: &mut [T]) {
        let start = target.as_mut_ptr();
        // SAFETY: the caller vouches for AVX2, and only the lanes inside `target` are written.
        unsafe {
            if Self::IS_SHORT {
                return store_by_copy(self, target);
            }
            // A masked store is slow on AMD processors, so only the last vector pays for one.
            if target.len() >= Self::LANES {
                self.toggle_form().store(start);
            } else if !target.is_empty() {
                _mm256_maskstore_epi32(
                    start.cast(),
                    Self::first_lanes(target.len()),
                    self.toggle_form().0,
                );
            }
        }
    }

    #[inline(always)]
    unsafe fn store(self, target: *mut T) {
        // SAFETY: the caller vouches for AVX2 and for 32 writable bytes.
        unsafe { _mm256_storeu_si256(target.cast(), self.0) }
    }

    #[inline(always)]
    unsafe fn store_split(self, mask: u32, left: *mut T, right: *mut T) -> usize {
        // SAFETY: the caller vouches for AVX2 and for the room. The mask is cut to the rows of its
        // table, and a row is the eight bytes that are loaded.
        unsafe {
            if Self::IS_SHORT {
                self.store_halves_split(mask, left, right);
                return mask.count_ones() as usize;
            }
            let order = if Self::IS_WIDE {
                FOUR_LANE_ORDERS.as_ptr().add(mask as usize % 16)
            } else {
                EIGHT_LANE_ORDERS.as_ptr().add(mask as usize % 256)
            };
            let order = _mm256_cvtepu8_epi32(_mm_loadl_epi64(order.cast()));
            store_at_both_ends(Self::new(_mm256_permutevar8x32_epi32(self.0, order)), left, right);
        }
        mask.count_ones() as usize
    }

    #[inline(always)]
    unsafe fn less(self, other: Self) -> u32 {
        // SAFETY: the caller vouches for AVX2.
        unsafe {
            let lanes = self.lanes_less(other);
            if Self::IS_SHORT {
                // Packing gives each half's eight answers twice, so the middle bits hold them all.
                _mm256_movemask_epi8(_mm256_packs_epi16(lanes, lanes)) as u32 >> 8 & 0xFFFF
            } else if Self::IS_WIDE {
                _mm256_movemask_pd(_mm256_castsi256_pd(lanes)) as u32
            } else {
                _mm256_movemask_ps(_mm256_castsi256_ps(lanes)) as u32
            }
        }
    }

    #[inline(always)]
    unsafe fn min(self, other: Self) -> Self {
        let (a, b) = (self.0, other.0);
        // SAFETY: the caller vouches for AVX2.
        Self::new(unsafe {
            match T::KIND {
                Kind::U16 => _mm256_min_epu16(a, b),
                Kind::I16 => _mm256_min_epi16(a, b),
                Kind::U32 => _mm256_min_epu32(a, b),
                Kind::I32 => _mm256_min_epi32(a, b),
                Kind::F32 => as_floats!(f32, _mm256_min_ps, a, b),
                Kind::F64 => as_floats!(f64, _mm256_min_pd, a, b),
                Kind::U64 | Kind::I64 => _mm256_blendv_epi8(b, a, _mm256_cmpgt_epi64(b, a)),
            }
        })
    }

    #[inline(always)]
    unsafe fn max(self, other: Self) -> Self {
        let (a, b) = (self.0, other.0);
        // SAFETY: the caller vouches for AVX2.
        Self::new(unsafe {
            match T::KIND {
                Kind::U16 => _mm256_max_epu16(a, b),
                Kind::I16 => _mm256_max_epi16(a, b),
                Kind::U32 => _mm256_max_epu32(a, b),
                Kind::I32 => _mm256_max_epi32(a, b),
                Kind::F32 => as_floats!(f32, _mm256_max_ps, a, b),
                Kind::F64 => as_floats!(f64, _mm256_max_pd, a, b),
                Kind::U64 | Kind::I64 => _mm256_blendv_epi8(a, b, _mm256_cmpgt_epi64(b, a)),
            }
        })
    }

    #[inline(always)]
    unsafe fn flip_lanes(self, flip: usize) -> Self {
        // SAFETY: the caller vouches for AVX2.
        Self::new(unsafe {
            let word_flip = _mm256_set1_epi32((flip * size_of::<T>() / 4) as i32);
            let order = _mm256_xor_si256(Self::word_indices(), word_flip);
            let words = _mm256_permutevar8x32_epi32(self.0, order);
            if Self::IS_SHORT && flip % 2 == 1 {
                // Swap the two lanes of each word. The compiler merges all this into two shuffles.
                _mm256_shufflehi_epi16::<0xB1>(_mm256_shufflelo_epi16::<0xB1>(words))
            } else {
                words
            }
        })
    }

    #[inline(always)]
    unsafe fn blend(self, other: Self, bit: usize) -> Self {
        // SAFETY: the caller vouches for AVX2.
        Self::new(unsafe {
            match bit * size_of::<T>() {
                2 => _mm256_blend_epi16::<0xAA>(self.0, other.0),
                4 => _mm256_blend_epi32::<0xAA>(self.0, other.0),
                8 => _mm256_blend_epi32::<0xCC>(self.0, other.0),
                _ => _mm256_blend_epi32::<0xF0>(self.0, other.0),
            }
        })
    }
}
