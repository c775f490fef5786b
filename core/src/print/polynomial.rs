//! Sums and products of numbers or bit-vectors, multiplied out. The operators go by their names in SMT-LIB.

use std::collections::BTreeMap;

use eoscope_kernel::term::{Fraction, Literal, TermId};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashMap;

use super::math::Place;
use super::numbers::{self, FRACTION, MINUS};
use super::{Output, Printer, TermText};

/// A term is not multiplied out if that takes more operations on monomials, or coefficients with more bits.
const MOST_WORK: usize = 100_000;
const MOST_BITS: u64 = 4096;
const MOST_SHOWN: usize = 24;

/// Nonzero coefficients by their monomials, which are sorted lists of atoms.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Polynomial(BTreeMap<Vec<TermId>, Fraction>);

fn whole(number: i32) -> Fraction {
    Fraction::whole(number.into())
}

fn product(a: &Fraction, b: &Fraction) -> Option<Fraction> {
    let product = Fraction::new(&a.numerator * &b.numerator, &a.denominator * &b.denominator)?;
    (product.numerator.bits() + product.denominator.bits() <= MOST_BITS).then_some(product)
}

impl Polynomial {
    fn of(monomial: Vec<TermId>, coefficient: Fraction) -> Self {
        Self(BTreeMap::from_iter((!coefficient.numerator.is_zero()).then_some((monomial, coefficient))))
    }

    /// Its value, if it has no atom.
    pub fn constant(&self) -> Option<Fraction> {
        let has_atom = self.0.keys().any(|monomial| !monomial.is_empty());
        (!has_atom).then(|| self.0.values().next().cloned().unwrap_or_else(|| whole(0)))
    }

    /// `self + a·b`
    fn plus_product(mut self, a: &Self, b: &Self, work: &mut usize) -> Option<Self> {
        for ((m, c), (n, d)) in a.0.iter().flat_map(|left| b.0.iter().map(move |right| (left, right))) {
            *work = work.checked_sub(1 + m.len() + n.len())?;
            let mut monomial = [&m[..], n].concat();
            monomial.sort_unstable();
            let (old, new) = (self.0.remove(&monomial).unwrap_or_else(|| whole(0)), product(c, d)?);
            let numerator = &old.numerator * &new.denominator + &new.numerator * &old.denominator;
            self.0.extend(Self::of(monomial, Fraction::new(numerator, old.denominator * new.denominator)?).0);
        }
        Some(self)
    }

    fn plus(self, sign: i32, other: &Self, work: &mut usize) -> Option<Self> {
        self.plus_product(&Self::of(Vec::new(), whole(sign)), other, work)
    }

    /// With its coefficients taken modulo `2^width`, as the numbers nearest to zero.
    fn wrapped(mut self, width: Option<u64>) -> Self {
        let Some(modulus) = width.map(|width| BigInt::one() << width) else { return self };
        for Fraction { numerator, .. } in self.0.values_mut() {
            *numerator = numerator.mod_floor(&modulus);
            if &*numerator * 2 > modulus {
                *numerator -= &modulus;
            }
        }
        self.0.retain(|_, coefficient| !coefficient.numerator.is_zero());
        self
    }
}

impl Printer<'_> {
    /// Two terms of one sort multiplied out, and the first less the second.
    pub fn polynomials(&mut self, terms: [TermId; 2]) -> Option<[Polynomial; 3]> {
        let (mut known, mut pending, mut work) = (FxHashMap::default(), terms.to_vec(), MOST_WORK);
        while let Some(&term) = pending.last() {
            let parts = self.parts(term);
            let name = self.signature_name(parts.head).map(String::from).unwrap_or_default();
            let is_ring = matches!(
                &name[..],
                "+" | "-" | "*" | "/" | "/_total" | "to_real" | "bvadd" | "bvsub" | "bvneg" | "bvmul"
            );
            let operands = if is_ring { &parts.operands[..] } else { &[] };
            work = work.checked_sub(1 + operands.len())?;
            let Some(operands) =
                operands.iter().map(|it| known.get(it)).collect::<Option<Vec<&Polynomial>>>()
            else {
                pending.extend(operands.iter().filter(|it| !known.contains_key(*it)));
                continue;
            };
            let polynomial = self.combined(term, &name, &operands, &mut work)?;
            known.insert(term, polynomial);
            pending.pop();
        }
        let width = self.bit_width(terms[0]).filter(|&width| width <= MOST_BITS);
        let [left, right] = terms.map(|term| known[&term].clone());
        let difference = left.clone().plus(-1, &right, &mut work)?;
        Some([left, right, difference].map(|it| it.wrapped(width)))
    }

    fn combined(
        &self,
        term: TermId,
        name: &str,
        operands: &[&Polynomial],
        work: &mut usize,
    ) -> Option<Polynomial> {
        let (zero, number) = (Polynomial::default(), |value| Polynomial::of(Vec::new(), value));
        match (name, operands) {
            ("+" | "bvadd" | "to_real", [_, ..]) => {
                operands.iter().try_fold(zero, |sum, it| sum.plus(1, it, work))
            }
            ("-" | "bvneg", [only]) => zero.plus(-1, only, work),
            ("-" | "bvsub", &[first, second]) => first.clone().plus(-1, second, work),
            ("*" | "bvmul", [_, ..]) => operands
                .iter()
                .try_fold(number(whole(1)), |all, it| zero.clone().plus_product(&all, it, work)),
            ("/" | "/_total", [dividend, divisor]) if divisor.constant().is_some() && **divisor != zero => {
                let Fraction { numerator, denominator } = divisor.constant()?;
                zero.plus_product(dividend, &number(Fraction::new(denominator, numerator)?), work)
            }
            _ => Some(match self.env.eval.store.value(term).as_deref() {
                Some(Literal::Numeral(value)) => number(Fraction::whole(value.clone())),
                Some(Literal::Rational(value)) => number(value.clone()),
                Some(Literal::Binary(bits)) => number(Fraction::whole(bits.value.clone().into())),
                _ => Polynomial::of(vec![term], whole(1)),
            }),
        }
    }

    /// The width of a term whose sort is that of a binary literal.
    pub fn bit_width(&mut self, term: TermId) -> Option<u64> {
        let sort = self.env.eval.try_type(term).ok()??;
        let [width] = self.applied("BitVec", sort)?;
        match self.env.eval.store.value(width).as_deref()? {
            Literal::Numeral(width) => width.try_into().ok(),
            _ => None,
        }
    }

    /// The monomials of the highest degree come first.
    pub fn polynomial(&mut self, Polynomial(terms): &Polynomial) -> TermText {
        let mut terms: Vec<_> = terms.iter().collect();
        terms.sort_by_key(|(monomial, _)| std::cmp::Reverse(monomial.len()));
        let mut out = Output::with_room(0);
        for (index, (monomial, coefficient)) in terms.iter().take(MOST_SHOWN).enumerate() {
            out.text.text += &match (index, coefficient.numerator.is_negative()) {
                (0, false) => String::new(),
                (0, true) => MINUS.to_string(),
                (_, is_negative) => format!(" {} ", if is_negative { MINUS } else { '+' }),
            };
            let magnitude = Fraction { numerator: coefficient.numerator.abs(), ..(*coefficient).clone() };
            let mut separator = "";
            if magnitude != whole(1) || monomial.is_empty() {
                out.text.text += &numbers::literal(&Literal::Rational(magnitude)).0;
                separator = "·";
            }
            for power in monomial.chunk_by(|a, b| a == b) {
                out.text.text += std::mem::replace(&mut separator, "·");
                self.term(power[0], &Place::top(FRACTION + 1, 40), &mut out);
                out.text.text.extend((power.len() > 1).then(|| format!("^{}", power.len())));
            }
        }
        out.text.text += &match terms.len() {
            0 => "0".to_owned(),
            count if count > MOST_SHOWN => format!(" + … ({} more)", count - MOST_SHOWN),
            _ => String::new(),
        };
        out.text
    }
}
