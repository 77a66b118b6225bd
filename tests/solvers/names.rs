//! `Scalar` brings no name of its own into a user's generic code, apart from `Square`.

use schur_partition::{Bounds, Scalar, share};

/// A user's trait, with names that the crate also uses within.
trait Widen: Sized {
    type Wide: From<Self>;
    type Sum: Default;
    const MANTISSA_BITS: u32;
    const SPAN_BITS: u32;

    fn binary(self) -> &'static str;
    fn pack(self) -> &'static str;
}

impl Widen for u8 {
    type Wide = u16;
    type Sum = String;
    const MANTISSA_BITS: u32 = 100;
    const SPAN_BITS: u32 = 200;

    fn binary(self) -> &'static str {
        "binary"
    }

    fn pack(self) -> &'static str {
        "pack"
    }
}

/// A trait that is in scope without being a bound. The items of a bound would win over it.
trait Everywhere {
    fn approximate(&self) -> &'static str {
        "approximate"
    }
}

impl<T> Everywhere for T {}

#[test]
fn a_users_names_mean_the_users_items() {
    fn types<T: Scalar + Widen>(value: T) -> (T::Wide, T::Sum) {
        (value.into(), T::Sum::default())
    }
    fn constants<T: Scalar + Widen>() -> [u32; 2] {
        [T::MANTISSA_BITS, T::SPAN_BITS]
    }
    fn functions<T: Scalar + Widen>(value: T) -> [&'static str; 3] {
        [T::binary(value), T::pack(value), T::approximate(&value)]
    }
    assert_eq!(types(7_u8), (7_u16, String::new()));
    assert_eq!(constants::<u8>(), [100, 200]);
    assert_eq!(functions(7_u8), ["binary", "pack", "approximate"]);
}

#[test]
fn a_bound_may_name_the_square() {
    fn halves<T: Scalar<Square = u128>>(total: T) -> [T; 2] {
        let mut shares = [T::zero(); 2];
        share::evenly(total, Bounds::uniform(2, T::zero(), total), &mut shares).unwrap();
        shares
    }
    assert_eq!(halves(7), [4, 3]);
}

/// For names yet to come. Privacy hides functions and constants from other crates, but not types.
#[test]
fn the_supertrait_is_private_and_has_no_types() {
    let source = include_str!("../../src/scalar/mod.rs");
    let (_, rest) = source.split_once("\npub(crate) trait Sealed: Sized {").expect("it is private");
    let (items, _) = rest.split_once("\n}").unwrap();
    let types: Vec<_> = items.lines().filter(|line| line.trim().starts_with("type ")).collect();
    assert!(types.is_empty(), "move {types:?} to `WorkingTypes`");
}
