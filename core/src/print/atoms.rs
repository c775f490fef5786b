//! The spelling of symbols and literals.

use eoscope_kernel::syntax::is_simple_symbol;
use eoscope_kernel::term::{Fraction, Literal};
use num_bigint::BigInt;
use num_traits::{Pow, Signed};

pub(crate) fn symbol_text(name: &[u8]) -> String {
    let text = String::from_utf8_lossy(name);
    if is_simple_symbol(name) { text.into_owned() } else { format!("|{text}|") }
}

pub(crate) fn literal_text(literal: &Literal) -> String {
    let digits = |prefix: &str, digits: String, count: u64| {
        let zeros = "0".repeat((count as usize).saturating_sub(digits.len()));
        if count == 0 { "(eo::to_bin 0 0)".to_owned() } else { format!("{prefix}{zeros}{digits}") }
    };
    match literal {
        Literal::Numeral(value) => value.to_string(),
        Literal::Rational(value) => format!("{}/{}", value.numerator, value.denominator),
        Literal::Decimal(value) => decimal(value),
        Literal::Binary(bits) => digits("#b", bits.value.to_str_radix(2), bits.width),
        Literal::Hexadecimal(bits) => digits("#x", bits.value.to_str_radix(16), bits.width.div_ceil(4)),
        Literal::String(codes) => {
            let character = |&code: &u32| match char::from_u32(code) {
                Some('"') => "\"\"".to_owned(),
                Some(plain @ ' '..='~') if plain != '\\' => plain.to_string(),
                _ => format!("\\u{{{code:x}}}"),
            };
            format!("\"{}\"", codes.iter().map(character).collect::<String>())
        }
    }
}

/// A decimal's denominator has only the factors 2 and 5, each fewer times than it has bits.
fn decimal(value: &Fraction) -> String {
    let places = value.denominator.bits() as usize;
    let digits = (value.numerator.abs() * BigInt::from(10).pow(places) / &value.denominator).to_string();
    let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let sign = if value.numerator.is_negative() { "-" } else { "" };
    format!("{sign}{whole}.{:0<1}", fraction.trim_end_matches('0'))
}
