//! What the images share. They have no allocator, and do not link if anything in them can panic.

#![no_std]

pub mod solvers;

#[cfg(target_arch = "arm")]
pub use cortex_m_rt::entry;
#[cfg(target_arch = "riscv32")]
pub use riscv_rt::entry;
pub use semihosting::process::exit;

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "C" {
        safe fn this_image_can_panic() -> !;
    }
    if cfg!(feature = "allow-panics") { exit(101) } else { this_image_can_panic() }
}

/// Writes to the host. `core::fmt` would link in panics.
pub fn print(text: &[u8]) {
    use semihosting::io::Write;
    if semihosting::io::stdout().and_then(|mut stdout| stdout.write(text)).is_err() {
        exit(2);
    }
}

pub fn print_line(number: usize) {
    let digit = |power: usize| b'0' + (number / power % 10) as u8;
    print(&[digit(10_000), digit(1000), digit(100), digit(10), digit(1), b'\n']);
}
