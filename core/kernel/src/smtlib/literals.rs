//! Terms that are one token, and the constants that SMT-LIB writes with indices.

use num_bigint::BigUint;

use super::applications::Head;
use super::lexer::{Kind, Token, number};
use super::reader::Reader;
use crate::elab::Notation;
use crate::fault::{Expected, Fault, Result};
use crate::syntax::TokenKind;
use crate::term::{Bits, Literal, Op, Term, TermId};

impl Reader<'_> {
    pub fn atom(&mut self, token: Token<'_>) -> Result<TermId> {
        let kind = match (token.kind, token.text) {
            (Kind::Literal(TokenKind::Rational), text) => {
                // The standard has no such token, and reads a numeral and then a symbol.
                self.require_unbound(&text[text.iter().take_while(|&&byte| byte != b'/').count()..])?;
                TokenKind::Rational
            }
            (Kind::Literal(kind), _) => kind,
            (Kind::FieldElement, [_, _, text @ ..]) => {
                let at = text.iter().take_while(|&&byte| byte != b'm').count();
                let modulus = self.integer(&text[at + 1..])?;
                return self.residue(&text[..at], modulus);
            }
            // To the standard these are symbols, and to cvc5 negative numbers, even without a first digit.
            (Kind::Word, [b'-', rest @ ..])
                if !rest.is_empty() && number(&[b"0", rest].concat()).is_some() =>
            {
                self.require_unbound(token.text)?;
                number(rest).map_or_else(|| token.instead_of(Expected::Term), Ok)?
            }
            _ => {
                let Some(name) = self.symbol(token) else { return token.instead_of(Expected::Term) };
                return self.application(&Head::named(name), &[]);
            }
        };
        let switches = self.script.switches;
        let notation = Notation {
            numerals_are_rationals: switches.normalize_num || self.script.vocabulary.logic().has_only_reals(),
            ..Notation::of(&switches)
        };
        let literal = self.env.literal(kind, token.text, notation)?;
        self.typed(literal)
    }

    fn require_unbound(&mut self, text: &[u8]) -> Result<()> {
        let name = self.env.eval.store.names.intern(text);
        if self.is_bound(name) { Err(Fault::ReadDifferently(name).into()) } else { Ok(()) }
    }

    /// A numeral that is an integer in every logic, as an index is.
    pub fn integer(&mut self, digits: &[u8]) -> Result<TermId> {
        self.env.literal(TokenKind::Numeral, digits, Notation::default())
    }

    /// An element of a finite field.
    pub fn residue(&mut self, digits: &[u8], modulus: TermId) -> Result<TermId> {
        let value = self.integer(digits)?;
        let value = self.env.eval.reduce(Op::ZMod, [value, modulus, TermId::NONE])?;
        self.env.require_value(value)?;
        self.build("ff.value", &[modulus, value])
    }

    /// `(_ bvDIGITS width)`
    pub fn bit_vector(&mut self, digits: &[u8], width: TermId) -> Result<TermId> {
        let width = self.size(width, 1, Expected::Width)?;
        self.env.eval.charge_number(width.max(4 * digits.len() as u64))?;
        match BigUint::parse_bytes(digits, 10).filter(|value| value.bits() <= width) {
            Some(value) => Ok(self.bits(width, value)),
            None => Err(Fault::Expected(Expected::Width).into()),
        }
    }

    /// `(_ char #x41)`
    pub fn character(&mut self, code: TermId) -> Result<TermId> {
        let code = self.env.eval.reduce(Op::ToZ, [code, TermId::NONE, TermId::NONE])?;
        let character = self.env.eval.reduce(Op::ToStr, [code, TermId::NONE, TermId::NONE])?;
        self.env.require_value(character).map(|()| character)
    }

    /// `(_ +zero e s)` and its kin, by their bits.
    pub fn special_float(&mut self, name: &str, exponent: TermId, significand: TermId) -> Result<TermId> {
        let (exponent, stored) =
            (self.size(exponent, 2, Expected::Size)?, self.size(significand, 2, Expected::Size)? - 1);
        self.env.eval.charge_number(exponent + stored)?;
        let parts = [
            self.bits(1, name.starts_with('-').into()),
            self.bits(exponent, if name.ends_with("zero") { BigUint::ZERO } else { Bits::ones(exponent) }),
            self.bits(stored, BigUint::from(name == "NaN") << (stored - 1)),
        ];
        self.build("fp", &parts)
    }

    fn size(&self, index: TermId, least: i64, what: Expected) -> Result<u64> {
        match self.env.eval.store.get(index) {
            Term::Integer(size @ ..=0xffff_ffff) if size >= least => Ok(size.unsigned_abs()),
            _ => Err(Fault::Expected(what).into()),
        }
    }

    fn bits(&mut self, width: u64, value: BigUint) -> TermId {
        self.env.eval.store.literal(Literal::Binary(Bits::new(width, value)))
    }
}
