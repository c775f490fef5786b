//! Literals in mathematical notation.

use eoscope_kernel::term::{Bits, Literal};
use num_traits::{One, Signed};

use super::literal_text;
use super::math::NEGATIVE;
use crate::guide::ATOMIC;

pub(super) const MINUS: char = '−';
/// The level of a fraction, which is that of a product.
pub(super) const FRACTION: u8 = 70;

pub(super) fn is_negative(literal: &Literal) -> bool {
    match literal {
        Literal::Numeral(value) => value.is_negative(),
        Literal::Rational(value) | Literal::Decimal(value) => value.numerator.is_negative(),
        _ => false,
    }
}

/// The text and its level.
pub(super) fn literal(literal: &Literal) -> (String, u8) {
    let (text, level) = match literal {
        Literal::Rational(value) if value.denominator.is_one() => (value.numerator.to_string(), ATOMIC),
        Literal::Rational(_) => (literal_text(literal), FRACTION),
        Literal::Binary(bits) => (bit_vector(bits), ATOMIC),
        _ => (literal_text(literal), ATOMIC),
    };
    if is_negative(literal) { (text.replace('-', &MINUS.to_string()), NEGATIVE) } else { (text, level) }
}

/// The shortest of three spellings, each of which shows the width.
fn bit_vector(Bits { width, value }: &Bits) -> String {
    let digits = *width as usize;
    match width {
        1..8 => format!("#b{value:0digits$b}"),
        8 | 12 | 16 => format!("#x{value:00$x}", digits / 4),
        _ if value.bits() <= 10 => format!("{value}:bv{width}"),
        _ => format!("0x{value:x}:bv{width}"),
    }
}

pub(super) fn subscript(number: usize) -> String {
    let lowered = |digit: char| char::from_u32(u32::from('₀') + digit.to_digit(10)?);
    number.to_string().chars().filter_map(lowered).collect()
}
