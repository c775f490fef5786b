//! From the token of a literal to its term.

use num_bigint::{BigInt, BigUint};
use num_traits::Pow;

use super::Environment;
use crate::fault::{Expected, Fault, Result};
use crate::host::Switches;
use crate::syntax::{SyntaxFault, TokenKind};
use crate::term::{Bits, CODE_POINTS, Fraction, Literal, TermId};

/// How terms are read. The default is that of signature files.
#[derive(Clone, Copy, Debug, Default)]
pub struct Notation {
    pub numerals_are_rationals: bool,
    pub decimals_are_rationals: bool,
    pub hexadecimals_are_binaries: bool,
    pub has_let: bool,
}

impl Notation {
    #[inline]
    pub fn of(switches: &Switches) -> Self {
        Self {
            numerals_are_rationals: switches.normalize_num,
            decimals_are_rationals: switches.normalize_dec,
            hexadecimals_are_binaries: switches.normalize_hex,
            has_let: switches.parse_let,
        }
    }
}

impl Environment {
    /// `text` is a whole token of this kind.
    pub fn literal(&mut self, kind: TokenKind, text: &[u8], notation: Notation) -> Result<TermId> {
        if kind == TokenKind::Numeral
            && !notation.numerals_are_rationals
            && let Some(value) = std::str::from_utf8(text).ok().and_then(|text| text.parse().ok())
        {
            return Ok(self.eval.store.integer(value));
        }
        let size = text.len() as u64;
        let charged = match kind {
            TokenKind::Numeral | TokenKind::Hexadecimal => self.eval.charge_number(4 * size),
            TokenKind::Decimal | TokenKind::Rational => {
                self.eval.charge_number(4 * size).and_then(|()| self.eval.charge((size / 16).pow(2)))
            }
            TokenKind::Binary => self.eval.charge_number(size),
            _ => Ok(()),
        };
        charged?;
        let literal = match kind {
            TokenKind::Numeral if notation.numerals_are_rationals => {
                Ok(Literal::Rational(Fraction::whole(integer(text))))
            }
            TokenKind::Numeral => Ok(Literal::Numeral(integer(text))),
            TokenKind::Decimal if notation.decimals_are_rationals => fraction(text).map(Literal::Rational),
            TokenKind::Decimal => fraction(text).map(Literal::Decimal),
            TokenKind::Rational => fraction(text).map(Literal::Rational),
            TokenKind::Binary => Ok(Literal::Binary(bits(&text[2..], 1))),
            TokenKind::Hexadecimal if notation.hexadecimals_are_binaries => {
                Ok(Literal::Binary(bits(&text[2..], 4)))
            }
            TokenKind::Hexadecimal => Ok(Literal::Hexadecimal(bits(&text[2..], 4))),
            TokenKind::String => string(&text[1..text.len() - 1]).map(Literal::String),
            TokenKind::Invalid(fault) => Err(fault),
            _ => return Err(Fault::Expected(Expected::Term).into()),
        };
        Ok(self.eval.store.literal(literal.map_err(Fault::Syntax)?))
    }
}

// The lexer has vouched for the digits that these functions read.

fn integer(digits: &[u8]) -> BigInt {
    BigInt::parse_bytes(digits, 10).unwrap_or_default()
}

fn fraction(text: &[u8]) -> std::result::Result<Fraction, SyntaxFault> {
    let at = text.iter().position(|byte| matches!(byte, b'.' | b'/')).ok_or(SyntaxFault::MalformedNumber)?;
    let (before, after) = (&text[..at], &text[at + 1..]);
    let value = match text[at] {
        b'/' => Fraction::new(integer(before), integer(after)),
        _ => Fraction::new(integer(&[before, after].concat()), BigInt::from(10).pow(after.len())),
    };
    value.ok_or(SyntaxFault::ZeroDenominator)
}

fn bits(digits: &[u8], bits_per_digit: u32) -> Bits {
    let value = BigUint::parse_bytes(digits, 1 << bits_per_digit).unwrap_or_default();
    Bits::new(digits.len() as u64 * u64::from(bits_per_digit), value)
}

fn string(mut rest: &[u8]) -> std::result::Result<Vec<u32>, SyntaxFault> {
    let mut codes = Vec::with_capacity(rest.len());
    while let Some(&byte) = rest.first() {
        let (code, len) = match byte {
            b'"' => (u32::from(byte), 2),
            b' '..=b'~' | b'\t' | b'\n' | b'\r' => escape(rest).unwrap_or((u32::from(byte), 1)),
            _ => return Err(SyntaxFault::UnescapedCharacter),
        };
        codes.push(code);
        rest = &rest[len..];
    }
    Ok(codes)
}

/// The code point and the length of the escape at the start of `text`. Anything that is not exactly
/// an escape is ordinary characters.
fn escape(text: &[u8]) -> Option<(u32, usize)> {
    let (digits, len) = match text.strip_prefix(b"\\u")? {
        [b'{', rest @ ..] => {
            let count = rest.iter().take(6).position(|&byte| byte == b'}').filter(|&count| count > 0)?;
            (&rest[..count], count + 4)
        }
        rest => (rest.get(..4)?, 6),
    };
    let code = digits.iter().try_fold(0, |code, &digit| Some(code << 4 | char::from(digit).to_digit(16)?))?;
    (code < CODE_POINTS).then_some((code, len))
}
