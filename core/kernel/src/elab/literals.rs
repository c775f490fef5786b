//! From the token of a literal to its term.

use num_bigint::{BigInt, BigUint};
use num_traits::Pow;

use super::Parser;
use crate::fault::{Error, Expected, Fault, Result};
use crate::syntax::{SyntaxFault, Token, TokenKind};
use crate::term::{Bits, CODE_POINTS, Fraction, Literal, TermId};

impl Parser<'_, '_> {
    pub(super) fn literal(&mut self, token: Token) -> Result<TermId> {
        let (text, notation) = (self.lexer.text(token), self.notation);
        if token.kind == TokenKind::Numeral
            && !notation.numerals_are_rationals
            && let Some(value) = std::str::from_utf8(text).ok().and_then(|text| text.parse().ok())
        {
            return Ok(self.env.eval.store.integer(value));
        }
        let size = text.len() as u64;
        let charged = match token.kind {
            TokenKind::Numeral | TokenKind::Hexadecimal => self.env.eval.charge_number(4 * size),
            TokenKind::Decimal | TokenKind::Rational => {
                self.env.eval.charge_number(4 * size).and_then(|()| self.env.eval.charge((size / 16).pow(2)))
            }
            TokenKind::Binary => self.env.eval.charge_number(size),
            _ => Ok(()),
        };
        charged.map_err(|limit| Fault::Limit(limit).at(token.span))?;
        let literal = match token.kind {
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
            _ => return Err(Error::expected(Expected::Term, token)),
        };
        Ok(self.env.eval.store.literal(literal.map_err(|fault| Fault::Syntax(fault).at(token.span))?))
    }

    /// The rest of SMT-LIB's `(_ bvN width)`, if that is what follows the `_`.
    pub(super) fn indexed_bits(&mut self) -> Result<Option<TermId>> {
        let [b'b', b'v', digits @ ..] = self.lexer.text(self.lexer.peek()) else { return Ok(None) };
        if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
            return Ok(None);
        }
        self.lexer.next();
        let width_token = self.lexer.peek();
        let width = u64::from(self.count()?);
        self.env.eval.charge_number(width.max(3 * digits.len() as u64))?;
        let value = integer(digits).into_parts().1;
        if width == 0 || value.bits() > width {
            return Err(Error::expected(Expected::Width, width_token));
        }
        self.close()?;
        Ok(Some(self.env.eval.store.literal(Literal::Binary(Bits::new(width, value)))))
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
