//! The integer operations that can fail or that Rust defines differently from Forth.
//!
//! Every division returns `(remainder, quotient)`, the order in which they lie on the stack.

use crate::cell::{Cell, Double, UCell, UDouble};
use crate::stop::Fault;

/// Whether the processor divides cells itself. Where it does not, one short loop takes the place of the
/// compiler's several long routines.
const DIVIDES_CELLS: bool = usize::BITS >= Cell::BITS;

/// Floored division: `/mod`, `/` and `mod`.
#[inline(always)]
pub fn div_mod(dividend: Cell, divisor: Cell) -> Result<(Cell, Cell), Fault> {
    if !DIVIDES_CELLS {
        return fm_div_mod(dividend.into(), divisor);
    }
    if divisor == 0 {
        return Err(Fault::ZeroDivisor);
    }
    let quotient = dividend.checked_div(divisor).ok_or(Fault::OutOfRange)?;
    let remainder = dividend.wrapping_sub(quotient.wrapping_mul(divisor));
    if remainder != 0 && (remainder ^ divisor) < 0 {
        return Ok((remainder + divisor, quotient - 1));
    }
    Ok((remainder, quotient))
}

/// `um/mod`.
#[inline]
pub fn um_div_mod(dividend: UDouble, divisor: UCell) -> Result<(Cell, Cell), Fault> {
    if divisor == 0 {
        return Err(Fault::ZeroDivisor);
    }
    if (dividend >> Cell::BITS) as UCell >= divisor {
        return Err(Fault::OutOfRange);
    }
    let quotient = narrow_quotient(dividend, divisor);
    Ok(((dividend as UCell).wrapping_sub(quotient.wrapping_mul(divisor)) as Cell, quotient as Cell))
}

/// The quotient, given that the high cell of the dividend is below the divisor.
#[inline(always)]
fn narrow_quotient(dividend: UDouble, divisor: UCell) -> UCell {
    #[cfg(all(target_arch = "x86_64", not(miri)))]
    if DIVIDES_CELLS && Cell::BITS == u64::BITS {
        let (mut low, high) = (dividend as UCell, (dividend >> Cell::BITS) as UCell);
        assert!(high < divisor);
        // SAFETY: the quotient fits in a cell, so the instruction does not trap.
        unsafe {
            core::arch::asm!("div {}", in(reg) divisor, inout("rax") low, inout("rdx") high => _, options(nomem, nostack));
        }
        return low;
    }
    if DIVIDES_CELLS {
        (dividend / UDouble::from(divisor)) as UCell
    } else {
        long_division(dividend, divisor)
    }
}

/// A quotient that is known to fit in a cell, found a bit at a time.
fn long_division(mut dividend: UDouble, divisor: UCell) -> UCell {
    if let (Ok(dividend), Ok(divisor @ 1..)) = (u32::try_from(dividend), u32::try_from(divisor)) {
        return (dividend / divisor).into();
    }
    // The quotient's bits enter the low cell as the dividend's leave it.
    for _ in 0..Cell::BITS {
        let carry = (dividend as Double) < 0;
        dividend <<= 1;
        if carry || (dividend >> Cell::BITS) as UCell >= divisor {
            dividend = dividend.wrapping_sub(UDouble::from(divisor) << Cell::BITS) | 1;
        }
    }
    dividend as UCell
}

/// `sm/rem`.
#[inline]
pub fn sm_div_rem(dividend: Double, divisor: Cell) -> Result<(Cell, Cell), Fault> {
    let (remainder, quotient) = um_div_mod(dividend.unsigned_abs(), divisor.unsigned_abs())?;
    let magnitude = Double::from(quotient as UCell);
    let quotient = if (dividend < 0) != (divisor < 0) { -magnitude } else { magnitude };
    let remainder = if dividend < 0 { remainder.wrapping_neg() } else { remainder };
    Ok((remainder, Cell::try_from(quotient).map_err(|_| Fault::OutOfRange)?))
}

/// `fm/mod`.
#[inline]
pub fn fm_div_mod(dividend: Double, divisor: Cell) -> Result<(Cell, Cell), Fault> {
    let (remainder, quotient) = sm_div_rem(dividend, divisor)?;
    if remainder != 0 && (remainder ^ divisor) < 0 {
        return Ok((remainder + divisor, quotient.checked_sub(1).ok_or(Fault::OutOfRange)?));
    }
    Ok((remainder, quotient))
}

/// Whether adding `step` takes `index` across the line between `limit - 1` and `limit`, which ends a `+loop`.
#[inline(always)]
pub fn crosses_limit(index: Cell, limit: Cell, step: Cell) -> bool {
    (index.wrapping_sub(limit) ^ Cell::MIN).overflowing_add(step).1
}

#[test]
fn long_division_agrees_with_the_processor() {
    let cells = [
        0,
        1,
        2,
        7,
        10,
        u32::MAX.into(),
        1 << 32,
        0x1234_5678_9ABC_DEF1,
        1 << 63,
        UCell::MAX - 1,
        UCell::MAX,
    ];
    for divisor in cells {
        for (high, low) in
            cells.iter().filter(|&&high| high < divisor).flat_map(|&high| cells.map(|low| (high, low)))
        {
            let dividend = UDouble::from(high) << Cell::BITS | UDouble::from(low);
            assert_eq!(UDouble::from(long_division(dividend, divisor)), dividend / UDouble::from(divisor));
        }
    }
}
