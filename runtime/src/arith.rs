//! The integer operations that can fail or that Rust defines differently from Forth.
//!
//! Every division returns `(remainder, quotient)`, the order in which they lie on the stack.

use crate::cell::{Cell, Double, UCell, UDouble};
use crate::stop::Fault;

/// Floored division: `/mod`, `/` and `mod`.
#[inline(always)]
pub fn div_mod(dividend: Cell, divisor: Cell) -> Result<(Cell, Cell), Fault> {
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
    let quotient = (dividend / UDouble::from(divisor)) as UCell;
    Ok(((dividend as UCell).wrapping_sub(quotient.wrapping_mul(divisor)) as Cell, quotient as Cell))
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
