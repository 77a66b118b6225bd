//! What a static library needs in the place of `std`. No solver panics, so none of it ever runs.

unsafe extern "C" {
    safe fn abort() -> !;
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    abort()
}

// The precompiled 128-bit arithmetic names the unwinder's hook, which only `std` defines. A weak
// definition lets the library link alone, and gives way to the real one where that is present.
#[cfg(target_os = "linux")]
core::arch::global_asm!(".weak rust_eh_personality", ".set rust_eh_personality, {}", sym never_unwind);

#[cfg(target_os = "linux")]
extern "C" fn never_unwind() -> ! {
    abort()
}
