//! Another Rust static library, with the panic handler of `std` or, as `bare`, one of its own.

#![cfg_attr(bare, no_std)]

/// Can panic, so that the handler is linked in. With `std`, it also shows that unwinding works.
#[unsafe(no_mangle)]
pub extern "C" fn neighbour_divide(a: i32, b: i32) -> i32 {
    #[cfg(not(bare))]
    assert!(std::panic::catch_unwind(|| std::panic::resume_unwind(Box::new(()))).is_err());
    a / b
}

#[cfg(bare)]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {}
}
