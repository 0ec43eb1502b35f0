//! Decimal digits to the nearest float, without an allocator.

use crate::cell::Cell;

/// No two floats, nor the tie between them, agree in this many significant digits.
const SIGNIFICANT: usize = 770;

/// The float nearest to `digits`, which may hold a point, times ten to the power `exponent`.
pub fn nearest(digits: &[u8], exponent: Cell) -> f64 {
    let whole = digits.iter().take_while(|&&byte| byte != b'.').count();
    let digits = || digits.iter().copied().filter(u8::is_ascii_digit);
    let zeros = digits().take_while(|&digit| digit == b'0').count();
    let mut significant = digits().skip(zeros);

    // The text is `.ddd…e±nnn`. One last digit stands for all those that were cut, if any is not zero.
    let mut text = [b'0'; SIGNIFICANT + 7];
    text[0] = b'.';
    let mut end = 1;
    for digit in significant.by_ref().take(SIGNIFICANT) {
        text[end] = digit;
        end += 1;
    }
    let sticky = b'0' + u8::from(significant.any(|digit| digit != b'0'));
    let scale = exponent.saturating_add(whole as Cell - zeros as Cell).clamp(-999, 999);
    let digit = |unit: Cell| b'0' + (scale.abs() / unit % 10) as u8;
    let tail = [sticky, b'e', if scale < 0 { b'-' } else { b'+' }, digit(100), digit(10), digit(1)];
    text[end..end + tail.len()].copy_from_slice(&tail);
    str::from_utf8(&text[..end + tail.len()]).ok().and_then(|text| text.parse().ok()).unwrap_or(f64::NAN)
}
