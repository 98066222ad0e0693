//! A hash for multisets: the sum of the scrambled members, in any order.

/// Spreads a number over all 64 bits, the high ones best. Zero does not stay zero.
#[inline]
pub fn scramble(number: u64) -> u64 {
    let mixed = number.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed ^ mixed >> 29).wrapping_mul(0xD6E8_FEB8_6659_FD93)
}
