//! AVX-512F: sixteen 32-bit or eight 64-bit lanes.

use core::arch::x86_64::*;
use core::marker::PhantomData;

use super::vector::{EIGHT_LANE_ORDERS, Kind, Lane, Vector};

super::define_routines!(Avx512, "avx512f,popcnt");

#[derive(Clone, Copy)]
struct Avx512<T>(__m512i, PhantomData<T>);

/// Applies the intrinsic for `T` to two vectors.
macro_rules! by_kind {
    ($a:expr, $b:expr; $u32:ident $i32:ident $f32:ident $u64:ident $i64:ident $f64:ident) => {
        match T::KIND {
            Kind::U32 => $u32($a, $b),
            Kind::I32 => $i32($a, $b),
            Kind::F32 => {
                _mm512_castps_si512($f32(_mm512_castsi512_ps($a), _mm512_castsi512_ps($b)))
            }
            Kind::U64 => $u64($a, $b),
            Kind::I64 => $i64($a, $b),
            Kind::F64 => {
                _mm512_castpd_si512($f64(_mm512_castsi512_pd($a), _mm512_castsi512_pd($b)))
            }
        }
    };
}

impl<T: Lane> Avx512<T> {
    /// 32-bit words a lane.
    const WORDS: usize = size_of::<T>() / 4;

    #[inline(always)]
    fn new(register: __m512i) -> Self {
        Self(register, PhantomData)
    }

    /// The mask of the words of the first `lanes` lanes, or of all that there are.
    #[inline(always)]
    fn first_words(lanes: usize) -> u16 {
        ((1u32 << (lanes.min(Self::LANES) * Self::WORDS)) - 1) as u16
    }
}

impl<T: Lane> Vector for Avx512<T> {
    type Lane = T;
    const LANES: usize = 64 / size_of::<T>();

    #[inline(always)]
    unsafe fn splat(value: T) -> Self {
        let bits = value.bits();
        // SAFETY: the caller vouches for AVX-512.
        Self::new(unsafe {
            if T::IS_WIDE { _mm512_set1_epi64(bits) } else { _mm512_set1_epi32(bits as i32) }
        })
    }

    #[inline(always)]
    unsafe fn load(source: *const T) -> Self {
        // SAFETY: the caller vouches for AVX-512 and for 64 readable bytes.
        Self::new(unsafe { _mm512_loadu_si512(source.cast()) })
    }

    #[inline(always)]
    unsafe fn load_padded(source: &[T]) -> Self {
        let mask = Self::first_words(source.len());
        // SAFETY: the caller vouches for AVX-512, and only the words inside `source` are read.
        Self::new(unsafe {
            _mm512_mask_loadu_epi32(Self::splat(T::GREATEST).0, mask, source.as_ptr().cast())
        })
    }

    #[inline(always)]
    unsafe fn store_clipped(self, target: &mut [T]) {
        let mask = Self::first_words(target.len());
        // SAFETY: the caller vouches for AVX-512, and only the words inside `target` are written.
        unsafe { _mm512_mask_storeu_epi32(target.as_mut_ptr().cast(), mask, self.0) }
    }

    #[inline(always)]
    unsafe fn store(self, target: *mut T) {
        // SAFETY: the caller vouches for AVX-512 and for 64 writable bytes.
        unsafe { _mm512_storeu_si512(target.cast(), self.0) }
    }

    #[inline(always)]
    unsafe fn masked_first(self, mask: u32) -> Self {
        // SAFETY: the caller vouches for AVX-512. The table has a row for any byte, and a row is the
        // eight bytes that are loaded.
        Self::new(unsafe {
            if T::IS_WIDE {
                let order = EIGHT_LANE_ORDERS.as_ptr().add(usize::from(mask as u8));
                let order = _mm512_cvtepu8_epi64(_mm_loadl_epi64(order.cast()));
                _mm512_permutexvar_epi64(order, self.0)
            } else {
                // In registers: compressing straight to memory is very slow on Zen 4.
                let others = Self::new(_mm512_maskz_compress_epi32(!mask as u16, self.0));
                _mm512_mask_compress_epi32(others.flip_lanes(15).0, mask as u16, self.0)
            }
        })
    }

    #[inline(always)]
    unsafe fn less(self, other: Self) -> u32 {
        let (a, b) = (self.0, other.0);
        // SAFETY: the caller vouches for AVX-512.
        unsafe {
            match T::KIND {
                Kind::U32 => _mm512_cmplt_epu32_mask(a, b).into(),
                Kind::I32 => _mm512_cmplt_epi32_mask(a, b).into(),
                Kind::F32 => {
                    _mm512_cmplt_ps_mask(_mm512_castsi512_ps(a), _mm512_castsi512_ps(b)).into()
                }
                Kind::U64 => _mm512_cmplt_epu64_mask(a, b).into(),
                Kind::I64 => _mm512_cmplt_epi64_mask(a, b).into(),
                Kind::F64 => {
                    _mm512_cmplt_pd_mask(_mm512_castsi512_pd(a), _mm512_castsi512_pd(b)).into()
                }
            }
        }
    }

    #[inline(always)]
    unsafe fn min(self, other: Self) -> Self {
        // SAFETY: the caller vouches for AVX-512.
        Self::new(unsafe {
            by_kind!(self.0, other.0; _mm512_min_epu32 _mm512_min_epi32 _mm512_min_ps
                _mm512_min_epu64 _mm512_min_epi64 _mm512_min_pd)
        })
    }

    #[inline(always)]
    unsafe fn max(self, other: Self) -> Self {
        // SAFETY: the caller vouches for AVX-512.
        Self::new(unsafe {
            by_kind!(self.0, other.0; _mm512_max_epu32 _mm512_max_epi32 _mm512_max_ps
                _mm512_max_epu64 _mm512_max_epi64 _mm512_max_pd)
        })
    }

    #[inline(always)]
    unsafe fn flip_lanes(self, flip: usize) -> Self {
        // SAFETY: the caller vouches for AVX-512.
        Self::new(unsafe {
            let words = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
            let order = _mm512_xor_si512(words, _mm512_set1_epi32((flip * Self::WORDS) as i32));
            _mm512_permutexvar_epi32(order, self.0)
        })
    }

    #[inline(always)]
    unsafe fn blend(self, other: Self, bit: usize) -> Self {
        let mask: u16 = match bit {
            1 => 0xAAAA,
            2 => 0xCCCC,
            4 => 0xF0F0,
            _ => 0xFF00,
        };
        // SAFETY: the caller vouches for AVX-512.
        Self::new(unsafe {
            if T::IS_WIDE {
                _mm512_mask_blend_epi64(mask as u8, self.0, other.0)
            } else {
                _mm512_mask_blend_epi32(mask, self.0, other.0)
            }
        })
    }
}
