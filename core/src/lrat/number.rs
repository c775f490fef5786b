//! The numbers of a certificate, and how short ones are read a word at a time.
//!
//! A branch on each byte of a number cannot be predicted. What these readers decline, `input` reads byte by byte.

/// Twice a magnitude, plus 1 if the number is negative, as in a binary certificate. The kernel wants the two apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Number(pub u64);

impl Number {
    pub fn new(magnitude: u64, is_negative: bool) -> Self {
        Self(magnitude << 1 | u64::from(is_negative))
    }

    pub fn magnitude(self) -> u64 {
        self.0 >> 1
    }

    pub fn is_negative(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn signed(self) -> i64 {
        let magnitude = self.magnitude() as i64;
        if self.is_negative() { magnitude.wrapping_neg() } else { magnitude }
    }
}

/// A number of up to eight characters before a space, with its length and the space's. It is not 0.
#[inline]
pub(super) fn short_decimal(bytes: &[u8]) -> Option<(Number, usize)> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let bytes: &[u8; 9] = bytes.first_chunk()?;
    let word = u64::from_le_bytes(*bytes.first_chunk()?);
    // The next number waits only for the length, so that comes first and cheaply: digits have the bit 0x10,
    // a minus has 0x08 and a space has neither.
    let length = (!(word | word << 1) & (EACH * 0x10)).trailing_zeros() as usize / 8;
    // The 0 that ends a list is told at once, as the branch on it is mispredicted.
    if bytes[0] == b'0' || length == 0 || bytes[length] != b' ' {
        return None;
    }
    let is_negative = bytes[0] == b'-';
    let unsigned = word ^ if is_negative { u64::from(b'-' ^ b'0') } else { 0 };
    let ones = (unsigned ^ (EACH * 0x30)) << (64 - 8 * length);
    // The lowest byte that is above 9 shows in its top bit.
    if ones == 0 || (ones.wrapping_add(EACH * 0x76) | ones) & (EACH * 0x80) != 0 {
        return None;
    }
    let hundreds = (ones.wrapping_mul(10 << 8 | 1) >> 8) & 0x00ff_00ff_00ff_00ff;
    let myriads = (hundreds.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_ffff_0000_ffff;
    Some((Number::new(myriads.wrapping_mul(10_000 << 32 | 1) >> 32, is_negative), length + 1))
}

/// A binary number of up to four bytes, with its length. It is not 0.
#[inline]
pub(super) fn short_varint(bytes: &[u8]) -> Option<(Number, usize)> {
    let word = u32::from_le_bytes(*bytes.first_chunk()?);
    let last_bytes = !word & 0x8080_8080;
    let word = word & (last_bytes ^ last_bytes.checked_sub(1)?);
    let groups = word & 0x7f7f_7f7f;
    if groups < 2 {
        return None;
    }
    // Each step closes the gaps between neighbours, by taking away what the upper one is too high.
    let pairs = groups.wrapping_sub((groups & 0x7f00_7f00) >> 1);
    let code = pairs.wrapping_sub((pairs >> 16) * 0xc000);
    Some((Number(code.into()), last_bytes.trailing_zeros() as usize / 8 + 1))
}
