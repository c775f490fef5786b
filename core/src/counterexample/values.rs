//! The values that a search tries.

use eoscope_kernel::term::{Bits, Fraction, Literal, Op, PairKind, Role, TermId};
use num_bigint::BigUint;

use crate::print::Printer;

const INTEGERS: [i64; 12] = [0, 1, -1, 2, 0, 1, -1, -2, 3, -3, 5, 10];
const STRINGS: [&str; 10] = ["", "a", "b", "ab", "", "A", "aa", "ba", "0", "abc"];
const ELEMENTS: usize = 6;
/// Wider bit-vectors get no values.
const MOST_BITS: u64 = 4096;

/// The sorts that have values here.
#[derive(Clone, Copy)]
pub(super) enum Domain {
    Truth,
    Integers,
    Rationals,
    Bits(u64),
    Strings,
    /// A sort that the user has declared, and says nothing of.
    Elements(TermId),
}

impl Domain {
    pub fn of(printer: &mut Printer<'_>, term: TermId) -> Option<Self> {
        let sort = printer.env.eval.try_type(term).ok()??;
        let width = printer.bit_width(term).filter(|width| (1..=MOST_BITS).contains(width));
        let literal = [Self::Truth, Self::Integers, Self::Rationals, Self::Strings]
            .into_iter()
            .chain(width.map(Self::Bits));
        for domain in literal {
            let value = domain.value(printer, 0);
            if printer.env.eval.try_type(value) == Ok(Some(sort)) {
                return Some(domain);
            }
        }
        let is_declared = matches!(printer.env.eval.store.role(sort), Some(Role::Constant(_)));
        (is_declared && printer.signature_name(sort).is_none()).then_some(Self::Elements(sort))
    }

    /// Any number picks a value, and 0 the simplest.
    pub fn value(self, printer: &mut Printer<'_>, pick: u64) -> TermId {
        let among = |count: usize| (pick % count as u64) as usize;
        let literal = match self {
            Self::Truth => return TermId::from_bool(pick % 2 == 1),
            Self::Integers => Literal::Numeral(INTEGERS[among(INTEGERS.len())].into()),
            Self::Rationals => {
                let denominator = if (pick >> 8) % 4 == 3 { 2 } else { 1 };
                let value = Fraction::new(INTEGERS[among(INTEGERS.len())].into(), denominator.into());
                Literal::Rational(value.unwrap_or_else(|| Fraction::whole(0.into())))
            }
            Self::Bits(width) => {
                let top = BigUint::from(1_u8) << (width - 1);
                let value = match among(8) {
                    small @ 0..3 => BigUint::from(small),
                    3 => Bits::ones(width),
                    4 => top,
                    5 => BigUint::from(1_u8) << ((pick >> 8) % width),
                    _ => (0..width.div_ceil(48)).fold(BigUint::ZERO, |all, _| (all << 48) + (pick >> 16)),
                };
                Literal::Binary(Bits::new(width, value & Bits::ones(width)))
            }
            Self::Strings => text(STRINGS[among(STRINGS.len())]),
            Self::Elements(sort) => {
                let name =
                    text(&format!("{}!{}", printer.brief(sort).text.trim_matches('|'), among(ELEMENTS)));
                let name = printer.env.eval.store.literal(name);
                return printer.env.eval.store.pair(PairKind::Variable, name, sort);
            }
        };
        printer.env.eval.store.literal(literal)
    }
}

fn text(text: &str) -> Literal {
    Literal::String(text.bytes().map(u32::from).collect())
}

/// A source of choices that is the same on every machine.
#[derive(Default)]
pub(super) struct Values(u64);

impl Values {
    pub fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(0x1405_7b7e_f767_814f);
        (self.0 ^ self.0 >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9).rotate_left(32)
    }

    pub fn one_in(&mut self, count: u64) -> bool {
        self.next().is_multiple_of(count)
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.next().checked_rem(items.len() as u64)? as usize).copied()
    }

    /// A value of the domain: any, or one at or near the `hint`, which is a value of some sort.
    pub fn near(&mut self, printer: &mut Printer<'_>, domain: Domain, hint: Option<TermId>) -> TermId {
        let any = domain.value(printer, self.next());
        let eval = &mut printer.env.eval;
        let Some(hint) = hint.filter(|&hint| eval.try_type(hint) == eval.try_type(any)) else { return any };
        let (op, operands) = match (domain, self.next() % 4) {
            (Domain::Integers | Domain::Rationals | Domain::Bits(_), 0 | 1) => (Op::Add, [hint, any]),
            (Domain::Strings, 0) => (Op::Concat, if self.one_in(2) { [hint, any] } else { [any, hint] }),
            _ => return hint,
        };
        let near = eval.reduce(op, [operands[0], operands[1], TermId::NONE]).unwrap_or(any);
        if eval.store.value(near).is_some_and(|value| value.size() <= 2 * MOST_BITS) { near } else { any }
    }
}
