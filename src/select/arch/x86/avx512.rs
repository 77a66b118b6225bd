//! AVX-512: sixteen 32-bit or eight 64-bit lanes, and with BW and VBMI2, thirty-two of 16 bits.

use core::arch::x86_64::*;
use core::marker::PhantomData;

use super::EIGHT_LANE_ORDERS;
use crate::select::arch::define_routines;
use crate::select::arch::vector::{Kind, Lane, Vector, store_at_both_ends};

define_routines!(routines, Avx512<T>, "avx512f,popcnt");
define_routines!(routines_for_16_bits, Avx512<T>, "avx512f,avx512bw,avx512vbmi2,popcnt");

/// Its instruction set is AVX-512F, and for 16-bit lanes also BW and VBMI2.
#[derive(Clone, Copy)]
struct Avx512<T>(__m512i, PhantomData<T>);

/// Applies the intrinsic for `T` to two vectors.
macro_rules! by_kind {
    ($a:expr, $b:expr; $u16:ident $i16:ident $u32:ident $i32:ident $f32:ident
     $u64:ident $i64:ident $f64:ident) => {
        match T::KIND {
            Kind::U16 => $u16($a, $b),
            Kind::I16 => $i16($a, $b),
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
    #[inline(always)]
    fn new(register: __m512i) -> Self {
        Self(register, PhantomData)
    }

    /// The mask of the first `lanes` lanes, or of all that there are.
    #[inline(always)]
    fn first_lanes(lanes: usize) -> u32 {
        ((1u64 << lanes.min(Self::LANES)) - 1) as u32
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
            match size_of::<T>() {
                2 => _mm512_set1_epi16(bits as i16),
                4 => _mm512_set1_epi32(bits as i32),
                _ => _mm512_set1_epi64(bits),
            }
        })
    }

    #[inline(always)]
    unsafe fn load(source: *const T) -> Self {
        // SAFETY: the caller vouches for AVX-512 and for 64 readable bytes.
        Self::new(unsafe { _mm512_loadu_si512(source.cast()) })
    }

    #[inline(always)]
    unsafe fn load_padded(source: &[T]) -> Self {
        let mask = Self::first_lanes(source.len());
        // SAFETY: the caller vouches for AVX-512, and only the lanes inside `source` are read.
        Self::new(unsafe {
            let padding = Self::splat(T::GREATEST).0;
            let start = source.as_ptr();
            match size_of::<T>() {
                2 => _mm512_mask_loadu_epi16(padding, mask, start.cast()),
                4 => _mm512_mask_loadu_epi32(padding, mask as u16, start.cast()),
                _ => _mm512_mask_loadu_epi64(padding, mask as u8, start.cast()),
            }
        })
    }

    #[inline(always)]
    unsafe fn store_clipped(self, target: &mut [T]) {
        let mask = Self::first_lanes(target.len());
        let start = target.as_mut_ptr();
        // SAFETY: the caller vouches for AVX-512, and only the lanes inside `target` are written.
        unsafe {
            match size_of::<T>() {
                2 => _mm512_mask_storeu_epi16(start.cast(), mask, self.0),
                4 => _mm512_mask_storeu_epi32(start.cast(), mask as u16, self.0),
                _ => _mm512_mask_storeu_epi64(start.cast(), mask as u8, self.0),
            }
        }
    }

    #[inline(always)]
    unsafe fn store(self, target: *mut T) {
        // SAFETY: the caller vouches for AVX-512 and for 64 writable bytes.
        unsafe { _mm512_storeu_si512(target.cast(), self.0) }
    }

    #[inline(always)]
    unsafe fn store_split(self, mask: u32, left: *mut T, right: *mut T) -> usize {
        // SAFETY: the caller vouches for AVX-512 and for the room. The table has a row for any byte,
        // and a row is the eight bytes that are loaded.
        unsafe {
            // The lanes are compressed in registers: straight to memory is very slow on Zen 4.
            let arranged = match size_of::<T>() {
                2 => {
                    let others = Self::new(_mm512_maskz_compress_epi16(!mask, self.0));
                    _mm512_mask_compress_epi16(others.flip_lanes(31).0, mask, self.0)
                }
                4 => {
                    let others = Self::new(_mm512_maskz_compress_epi32(!mask as u16, self.0));
                    _mm512_mask_compress_epi32(others.flip_lanes(15).0, mask as u16, self.0)
                }
                _ => {
                    let order = EIGHT_LANE_ORDERS.as_ptr().add(usize::from(mask as u8));
                    let order = _mm512_cvtepu8_epi64(_mm_loadl_epi64(order.cast()));
                    _mm512_permutexvar_epi64(order, self.0)
                }
            };
            store_at_both_ends(Self::new(arranged), left, right);
        }
        mask.count_ones() as usize
    }

    #[inline(always)]
    unsafe fn less(self, other: Self) -> u32 {
        let (a, b) = (self.0, other.0);
        // SAFETY: the caller vouches for AVX-512.
        unsafe {
            match T::KIND {
                Kind::U16 => _mm512_cmplt_epu16_mask(a, b),
                Kind::I16 => _mm512_cmplt_epi16_mask(a, b),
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
            by_kind!(self.0, other.0; _mm512_min_epu16 _mm512_min_epi16
                _mm512_min_epu32 _mm512_min_epi32 _mm512_min_ps
                _mm512_min_epu64 _mm512_min_epi64 _mm512_min_pd)
        })
    }

    #[inline(always)]
    unsafe fn max(self, other: Self) -> Self {
        // SAFETY: the caller vouches for AVX-512.
        Self::new(unsafe {
            by_kind!(self.0, other.0; _mm512_max_epu16 _mm512_max_epi16
                _mm512_max_epu32 _mm512_max_epi32 _mm512_max_ps
                _mm512_max_epu64 _mm512_max_epi64 _mm512_max_pd)
        })
    }

    #[inline(always)]
    unsafe fn flip_lanes(self, flip: usize) -> Self {
        const LANE_INDICES: [u16; 32] = [
            0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23,
            24, 25, 26, 27, 28, 29, 30, 31,
        ];
        // SAFETY: the caller vouches for AVX-512, and the indices fill a register.
        Self::new(unsafe {
            if size_of::<T>() == 2 {
                let lanes = _mm512_loadu_si512(LANE_INDICES.as_ptr().cast());
                let order = _mm512_xor_si512(lanes, _mm512_set1_epi16(flip as i16));
                return Self::new(_mm512_permutexvar_epi16(order, self.0));
            }
            let words = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
            let word_flip = _mm512_set1_epi32((flip * size_of::<T>() / 4) as i32);
            _mm512_permutexvar_epi32(_mm512_xor_si512(words, word_flip), self.0)
        })
    }

    #[inline(always)]
    unsafe fn blend(self, other: Self, bit: usize) -> Self {
        let mask: u32 = match bit {
            1 => 0xAAAA_AAAA,
            2 => 0xCCCC_CCCC,
            4 => 0xF0F0_F0F0,
            8 => 0xFF00_FF00,
            _ => 0xFFFF_0000,
        };
        // SAFETY: the caller vouches for AVX-512.
        Self::new(unsafe {
            match size_of::<T>() {
                2 => _mm512_mask_blend_epi16(mask, self.0, other.0),
                4 => _mm512_mask_blend_epi32(mask as u16, self.0, other.0),
                _ => _mm512_mask_blend_epi64(mask as u8, self.0, other.0),
            }
        })
    }
}
