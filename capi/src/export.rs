//! Macros that turn one definition into a C function for each type of value.

/// Calls `$functions!(value, sum)` for each type, in a module of its own.
macro_rules! for_each_type {
    ($functions:ident) => {
        for_each_type!($functions:
            for_i32(i32, i64) for_u32(u32, u64) for_i64(i64, i64) for_u64(u64, u64)
            for_f32(f32, f64) for_f64(f64, f64));
    };
    ($functions:ident: $($module:ident($value:ty, $sum:ty))*) => {$(
        mod $module {
            use super::*;

            $functions!($value, $sum);
        }
    )*};
}

/// Defines `schur_NAME_TYPE`, with `error` as a last argument, and a status as its result.
///
/// The body may use `?`. It is one unsafe block, in which every pointer obeys the header's rules.
/// `-> NAME` before the body names another function than `report` to turn its result into a status.
macro_rules! export {
    ($(#[$doc:meta])* fn $name:ident$(+ $infix:literal)?<$value:ty>($($argument:ident: $type:ty,)*) $body:block) => {
        export! { $(#[$doc])* fn $name$(+ $infix)?<$value>($($argument: $type,)*) -> report $body }
    };
    ($(#[$doc:meta])* fn $name:ident$(+ $infix:literal)?<$value:ty>($($argument:ident: $type:ty,)*) -> $report:ident $body:block) => {
        $(#[$doc])*
        #[unsafe(export_name = concat!("schur_", stringify!($name), $($infix,)? "_", stringify!($value)))]
        pub unsafe extern "C" fn $name(
            $($argument: $type,)* error: *mut crate::status::SchurError,
        ) -> crate::status::SchurStatus {
            // SAFETY: the caller keeps the header's rules.
            let call = || unsafe { $body; Ok(()) };
            // SAFETY: likewise.
            unsafe { crate::status::$report(call(), error) }
        }
    };
}

/// Defines `schur_NAME_TYPE` without an `error` argument, and `schur_NAME_ex_TYPE` with one.
macro_rules! export_with_ex {
    ($(#[$doc:meta])* fn $name:ident<$value:ty>($($argument:ident: $type:ty,)*) $body:block) => {
        $(#[$doc])*
        #[unsafe(export_name = concat!("schur_", stringify!($name), "_", stringify!($value)))]
        pub unsafe extern "C" fn $name($($argument: $type,)*) -> crate::status::SchurStatus {
            // SAFETY: the caller keeps the header's rules, and they allow a null `error`.
            unsafe { $name::$name($($argument,)* core::ptr::null_mut()) }
        }

        mod $name {
            use super::*;

            export! {
                #[doc = concat!(" `schur_", stringify!($name), "_*` with the details of an error.")]
                fn $name + "_ex"<$value>($($argument: $type,)*) $body
            }
        }
    };
}
