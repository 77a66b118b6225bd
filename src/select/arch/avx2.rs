//! AVX2: eight 32-bit or four 64-bit lanes.

use core::arch::x86_64::*;
use core::marker::PhantomData;

use super::vector::{EIGHT_LANE_ORDERS, Kind, Lane, Vector, split_orders};

super::define_routines!(Avx2, "avx2,popcnt");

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
    /// 32-bit words a lane.
    const WORDS: usize = size_of::<T>() / 4;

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
        let signed32 = |x| _mm256_xor_si256(x, _mm256_set1_epi32(i32::MIN));
        let signed64 = |x| _mm256_xor_si256(x, _mm256_set1_epi64x(i64::MIN));
        match T::KIND {
            Kind::U32 => _mm256_cmpgt_epi32(signed32(b), signed32(a)),
            Kind::I32 => _mm256_cmpgt_epi32(b, a),
            Kind::F32 => as_floats!(f32, _mm256_cmp_ps::<_CMP_LT_OQ>, a, b),
            Kind::U64 => _mm256_cmpgt_epi64(signed64(b), signed64(a)),
            Kind::I64 => _mm256_cmpgt_epi64(b, a),
            Kind::F64 => as_floats!(f64, _mm256_cmp_pd::<_CMP_LT_OQ>, a, b),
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
            if T::IS_WIDE { _mm256_set1_epi64x(bits) } else { _mm256_set1_epi32(bits as i32) }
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
    unsafe fn masked_first(self, mask: u32) -> Self {
        // SAFETY: the caller vouches for AVX2. The mask is cut to the rows of its table, and a row
        // is the eight bytes that are loaded.
        unsafe {
            let order = if T::IS_WIDE {
                FOUR_LANE_ORDERS.as_ptr().add(mask as usize % 16)
            } else {
                EIGHT_LANE_ORDERS.as_ptr().add(mask as usize % 256)
            };
            let order = _mm256_cvtepu8_epi32(_mm_loadl_epi64(order.cast()));
            Self::new(_mm256_permutevar8x32_epi32(self.0, order))
        }
    }

    #[inline(always)]
    unsafe fn less(self, other: Self) -> u32 {
        // SAFETY: the caller vouches for AVX2.
        unsafe {
            let lanes = self.lanes_less(other);
            if T::IS_WIDE {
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
            let flip = _mm256_set1_epi32((flip * Self::WORDS) as i32);
            _mm256_permutevar8x32_epi32(self.0, _mm256_xor_si256(Self::word_indices(), flip))
        })
    }

    #[inline(always)]
    unsafe fn blend(self, other: Self, bit: usize) -> Self {
        // SAFETY: the caller vouches for AVX2.
        Self::new(unsafe {
            match bit * Self::WORDS {
                1 => _mm256_blend_epi32::<0xAA>(self.0, other.0),
                2 => _mm256_blend_epi32::<0xCC>(self.0, other.0),
                _ => _mm256_blend_epi32::<0xF0>(self.0, other.0),
            }
        })
    }
}
