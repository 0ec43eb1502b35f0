//! As much of the LM3S6965 evaluation board as the example needs.

use core::arch::asm;

/// The data register of the first serial port.
const UART0_DATA: *mut u32 = 0x4000_C000 as _;

/// What fills the RAM that the stack has never reached.
const UNTOUCHED: u32 = 0xA5A5_5A5A;

unsafe extern "C" {
    static mut RAM_START: u32;
    static mut RAM_END: u32;
}

/// The handlers of reset, the non-maskable interrupt and hard faults.
#[unsafe(link_section = ".vectors")]
#[used]
static VECTORS: [extern "C" fn() -> !; 3] = [reset, crash, crash];

#[unsafe(no_mangle)]
extern "C" fn reset() -> ! {
    let stack: *mut u32;
    // SAFETY: the instruction only copies a register.
    unsafe { asm!("mov {}, sp", out(reg) stack) };
    let mut word = &raw mut RAM_START;
    while word < stack {
        // SAFETY: RAM below the stack pointer is free.
        unsafe { word.write_volatile(UNTOUCHED) };
        word = word.wrapping_add(1);
    }
    power_off(crate::main())
}

extern "C" fn crash() -> ! {
    print(b"crashed\n");
    power_off(false)
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    crash()
}

pub fn print(bytes: &[u8]) {
    for &byte in bytes {
        // SAFETY: the register exists, and the emulated port is always ready.
        unsafe { UART0_DATA.write_volatile(byte.into()) };
    }
}

pub fn print_number(number: u32) {
    if number >= 10 {
        print_number(number / 10);
    }
    print(&[b'0' + (number % 10) as u8]);
}

/// The most bytes of RAM that have been in use at once.
pub fn ram_used() -> u32 {
    let mut word = &raw mut RAM_START;
    // SAFETY: the search ends in RAM, at the latest at this function's own frame.
    while unsafe { word.read_volatile() } == UNTOUCHED {
        word = word.wrapping_add(1);
    }
    ((&raw mut RAM_END).addr() - word.addr()) as u32
}

/// Ends the emulator, through the semihosting call `SYS_EXIT`.
fn power_off(success: bool) -> ! {
    let reason = if success { 0x20026 } else { 0x20023 };
    // SAFETY: the emulator never returns from this call.
    unsafe { asm!("bkpt 0xAB", in("r0") 0x18, in("r1") reason, options(noreturn)) }
}
