//! What a static library needs in the place of `std`. No solver panics, so none of it ever runs.

unsafe extern "C" {
    safe fn abort() -> !;
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    abort()
}

/// The precompiled 128-bit arithmetic names the unwinder's hook, which only `std` defines.
/// `tools/seal` hides this one, so it cannot clash with the real one in another library.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() -> ! {
    abort()
}
