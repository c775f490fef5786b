//! The `eo::` operators on Booleans, numbers, bit-vectors and strings.
//!
//! [`exact`] says what each operator means. `on_words` is a shortcut for small numbers that gives the
//! same results.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{Euclid, One, Pow, Signed, ToPrimitive, Zero};

use super::Evaluator;
use crate::limits::Limit;
use crate::term::{Bits, CODE_POINTS, Fraction, Literal, Op, Term, TermId};

enum Outcome {
    Truth(bool),
    Literal(Literal),
}

impl Evaluator {
    pub(super) fn on_literals(&mut self, op: Op, arguments: [TermId; 3]) -> Result<Option<TermId>, Limit> {
        if let Some(result) = self.on_words(op, arguments[0], arguments[1]) {
            return Ok(Some(result));
        }
        let values = arguments.map(|argument| self.store.value(argument));
        let (bits, work, is_string) = match values.each_ref().map(Option::as_deref) {
            values if values[..op.arity()].contains(&None) => return Ok(None),
            [Some(a), b, c] => (result_bits(op, a, b), work(op, a, b, c), matches!(a, Literal::String(_))),
            _ => return Ok(None),
        };
        if is_string { self.charge_bits(bits) } else { self.charge_number(bits) }?;
        self.charge(work)?;
        let values = arguments.map(|argument| self.store.value(argument));
        Ok(exact(op, values.each_ref().map(Option::as_deref)).map(|outcome| match outcome {
            Outcome::Truth(value) => TermId::from_bool(value),
            Outcome::Literal(value) => self.store.literal(value),
        }))
    }

    #[inline]
    fn on_words(&mut self, op: Op, a: TermId, b: TermId) -> Option<TermId> {
        let truth = |value| Some(TermId::from_bool(value));
        let ratio = |above: i128, below: u64| {
            let divisor = u64::try_from(above.unsigned_abs()).ok()?.gcd(&below);
            let above = if divisor == 1 { above } else { above / i128::from(divisor) };
            Some(Term::Ratio((below / divisor).try_into().ok()?, above.try_into().ok()?))
        };
        let times = |above: i64, below: u32| i128::from(above) * i128::from(below);
        let product = |c: u32, d: u32| u64::from(c) * u64::from(d);
        let result = match (op, self.store.get(a), self.store.get(b)) {
            (Op::Not, ..) => return truth(!a.as_bool()?),
            (Op::And, ..) => return truth(a.as_bool()? & b.as_bool()?),
            (Op::Or, ..) => return truth(a.as_bool()? | b.as_bool()?),
            (Op::Xor, ..) => return truth(a.as_bool()? ^ b.as_bool()?),
            (Op::IsNeg, Term::Integer(x) | Term::Ratio(_, x), _) => return truth(x < 0),
            (Op::Gt, Term::Integer(x), Term::Integer(y)) => return truth(x > y),
            (Op::Gt, Term::Ratio(c, x), Term::Ratio(d, y)) => return truth(times(x, d) > times(y, c)),
            (Op::ToZ, Term::Integer(_), _) | (Op::ToQ, Term::Ratio(..), _) => return Some(a),
            (Op::ToQ, Term::Integer(x), _) => Term::Ratio(1, x),
            (Op::Neg, Term::Integer(x), _) => Term::Integer(x.checked_neg()?),
            (Op::Neg, Term::Ratio(c, x), _) => Term::Ratio(c, x.checked_neg()?),
            (Op::Add, Term::Integer(x), Term::Integer(y)) => Term::Integer(x.checked_add(y)?),
            (Op::Mul, Term::Integer(x), Term::Integer(y)) => Term::Integer(x.checked_mul(y)?),
            (Op::ZDiv, Term::Integer(x), Term::Integer(y)) => Term::Integer(x.checked_div_euclid(y)?),
            (Op::ZMod, Term::Integer(x), Term::Integer(y)) => Term::Integer(x.checked_rem_euclid(y)?),
            (Op::Add, Term::Ratio(1, x), Term::Ratio(1, y)) => Term::Ratio(1, x.checked_add(y)?),
            (Op::Mul, Term::Ratio(1, x), Term::Ratio(1, y)) => Term::Ratio(1, x.checked_mul(y)?),
            (Op::Add, Term::Ratio(c, x), Term::Ratio(d, y)) => {
                ratio(times(x, d) + times(y, c), product(c, d))?
            }
            (Op::Mul, Term::Ratio(c, x), Term::Ratio(d, y)) => {
                ratio(i128::from(x) * i128::from(y), product(c, d))?
            }
            _ => return None,
        };
        Some(self.store.intern(result))
    }
}

/// About the size of the result, so that one that is too large is never computed.
fn result_bits(op: Op, a: &Literal, b: Option<&Literal>) -> u64 {
    match (op, a, b) {
        (Op::ToBin, ..) => word(a).map_or(0, u64::from),
        (Op::Pow, _, Some(exponent)) => {
            let doublings = |value: &BigInt| if value.bits() > 1 { value.bits() } else { 0 };
            let base = match a {
                Literal::Numeral(value) => doublings(value),
                Literal::Rational(it) | Literal::Decimal(it) => {
                    doublings(&it.numerator) + doublings(&it.denominator)
                }
                _ => 0,
            };
            base.saturating_mul(word(exponent).map_or(0, u64::from))
        }
        (Op::Concat, _, Some(b))
        | (Op::Mul | Op::Add | Op::QDiv, Literal::Rational(_) | Literal::Decimal(_), Some(b)) => {
            a.size() + b.size()
        }
        (Op::Mul, Literal::Numeral(_), Some(b)) => a.size() + b.size(),
        (Op::Len | Op::Extract | Op::IsNeg, ..) => 0,
        _ => a.size(),
    }
}

/// The work of reading the operands, and that of the operators which take more than linear time.
fn work(op: Op, a: &Literal, b: Option<&Literal>, c: Option<&Literal>) -> u64 {
    let words = (a.size() + b.map_or(0, Literal::size) + c.map_or(0, Literal::size)) / 64;
    let square = |words: u64| words.saturating_mul(words);
    let beyond_reading = match (op, a) {
        (Op::Len | Op::IsNeg, _) => return 0,
        (Op::QDiv, _) | (Op::Add | Op::Mul, Literal::Rational(_) | Literal::Decimal(_)) => square(words),
        (Op::Mul | Op::ZDiv | Op::ZMod | Op::Find | Op::Gt, _) => {
            (a.size() / 64).saturating_mul(1 + b.map_or(0, Literal::size) / 64) / 16
        }
        (Op::Log, _) | (Op::ToZ, Literal::Rational(_) | Literal::Decimal(_)) => square(words) / 64,
        (Op::Pow, _) => square(result_bits(op, a, b) / 64) / 64,
        _ => 0,
    };
    beyond_reading.saturating_add(words / 16)
}

/// A numeral from 0 to 2^32 - 1.
fn word(value: &Literal) -> Option<u32> {
    if let Literal::Numeral(value) = value { value.to_u32() } else { None }
}

/// There is an argument for each operand of `op`.
fn exact(op: Op, arguments: [Option<&Literal>; 3]) -> Option<Outcome> {
    use Literal::{Binary, Decimal, Hexadecimal, Numeral, Rational, String};
    let numeral = |value: BigInt| Some(Outcome::Literal(Numeral(value)));
    let literal = |value| Some(Outcome::Literal(value));
    match (op, arguments[0]?, arguments[1], arguments[2]) {
        (Op::ToZ, Numeral(x), ..) => numeral(x.clone()),
        (Op::ToZ, Rational(x) | Decimal(x), ..) => numeral(x.floor()),
        (Op::ToZ, Binary(x), ..) => numeral(x.value.clone().into()),
        (Op::ToZ, String(x), ..) if x.len() == 1 => numeral(x[0].into()),
        (Op::ToQ, Numeral(x), ..) => literal(Rational(Fraction::whole(x.clone()))),
        (Op::ToQ, Rational(x) | Decimal(x), ..) => literal(Rational(x.clone())),
        (Op::ToStr, x @ String(_), ..) => literal(x.clone()),
        (Op::ToStr, x, ..) => literal(String(vec![word(x).filter(|&code| code < CODE_POINTS)?])),
        (Op::ToBin, width, Some(Numeral(x)), _) => {
            let bits = Bits::new(word(width)?.into(), x.magnitude().clone());
            literal(Binary(if x.is_negative() { bits.negated() } else { bits }))
        }
        (Op::ToBin, width, Some(Binary(x) | Hexadecimal(x)), _) => {
            literal(Binary(Bits::new(word(width)?.into(), x.value.clone())))
        }
        (Op::Len, Binary(x), ..) => numeral(x.width.into()),
        (Op::Len, String(x), ..) => numeral(x.len().into()),
        (Op::Concat, String(x), Some(String(y)), _) => literal(String([&x[..], y].concat())),
        (Op::Find, String(x), Some(String(y)), _) => {
            numeral((0..=x.len()).find(|&at| x[at..].starts_with(y)).map_or((-1).into(), BigInt::from))
        }
        (Op::Extract, whole, Some(Numeral(first)), Some(Numeral(last))) => {
            literal(extract(whole, first, last)?)
        }
        (Op::Pow, base, Some(exponent), _) => literal(power(base, word(exponent)?)?),
        (Op::Log, Numeral(base), Some(Numeral(x)), _) => numeral(logarithm(base, x).into()),
        (Op::Log, Numeral(base), Some(Rational(x) | Decimal(x)), _) => {
            numeral(logarithm(base, &x.floor()).into())
        }
        (_, a, Some(b), _) if a.category() != b.category() => None,
        (_, Numeral(x), None, _) => on_numerals(op, x, x),
        (_, Numeral(x), Some(Numeral(y)), _) => on_numerals(op, x, y),
        (_, Rational(x), None, _) => on_fractions(op, x, x, Rational),
        (_, Rational(x), Some(Rational(y)), _) => on_fractions(op, x, y, Rational),
        (_, Decimal(x), None, _) => on_fractions(op, x, x, Decimal),
        (_, Decimal(x), Some(Decimal(y)), _) => on_fractions(op, x, y, Decimal),
        (_, Binary(x), None, _) => on_bits(op, x, x, Binary),
        (_, Binary(x), Some(Binary(y)), _) => on_bits(op, x, y, Binary),
        (_, Hexadecimal(x), None, _) => on_bits(op, x, x, Hexadecimal),
        (_, Hexadecimal(x), Some(Hexadecimal(y)), _) => on_bits(op, x, y, Hexadecimal),
        _ => None,
    }
}

fn on_numerals(op: Op, x: &BigInt, y: &BigInt) -> Option<Outcome> {
    Some(Outcome::Literal(Literal::Numeral(match op {
        Op::IsNeg => return Some(Outcome::Truth(x.is_negative())),
        Op::Gt => return Some(Outcome::Truth(x > y)),
        Op::QDiv => return Some(Outcome::Literal(Literal::Rational(Fraction::new(x.clone(), y.clone())?))),
        Op::Neg => -x,
        Op::Add => x + y,
        Op::Mul => x * y,
        Op::ZDiv if !y.is_zero() => x.div_euclid(y),
        Op::ZMod if !y.is_zero() => x.rem_euclid(y),
        _ => return None,
    })))
}

fn on_fractions(op: Op, x: &Fraction, y: &Fraction, category: fn(Fraction) -> Literal) -> Option<Outcome> {
    let (a, b, c, d) = (&x.numerator, &x.denominator, &y.numerator, &y.denominator);
    Some(Outcome::Literal(match op {
        Op::IsNeg => return Some(Outcome::Truth(a.is_negative())),
        Op::Gt => return Some(Outcome::Truth(a * d > c * b)),
        Op::Neg => category(Fraction { numerator: -a, denominator: b.clone() }),
        Op::Add => category(Fraction::new(a * d + c * b, b * d)?),
        Op::Mul => category(Fraction::new(a * c, b * d)?),
        Op::QDiv => Literal::Rational(Fraction::new(a * d, b * c)?),
        _ => return None,
    }))
}

fn on_bits(op: Op, x: &Bits, y: &Bits, category: fn(Bits) -> Literal) -> Option<Outcome> {
    let (a, b) = (&x.value, &y.value);
    let bits = |value: BigUint| Bits::new(x.width, value);
    Some(Outcome::Literal(category(match op {
        Op::Gt => return Some(Outcome::Truth(a > b)),
        Op::Concat => Bits::new(x.width + y.width, a << y.width | b),
        _ if x.width != y.width => return None,
        Op::Not => bits(a ^ Bits::ones(x.width)),
        Op::Neg => x.negated(),
        Op::And => bits(a & b),
        Op::Or => bits(a | b),
        Op::Xor => bits(a ^ b),
        Op::Add => bits(a + b),
        Op::Mul => bits(a * b),
        Op::ZDiv => bits(if b.is_zero() { Bits::ones(x.width) } else { a / b }),
        Op::ZMod => bits(if b.is_zero() { a.clone() } else { a % b }),
        _ => return None,
    })))
}

/// The positions `first..=last` that exist; none if `first` is negative.
fn extract(whole: &Literal, first: &BigInt, last: &BigInt) -> Option<Literal> {
    let range = |len: u64| {
        let clamp =
            |at: &BigInt| if at.is_negative() { 0 } else { at.to_u64().map_or(len, |at| at.min(len)) };
        let start = clamp(first);
        (start, if first.is_negative() { start } else { clamp(&(last + 1_u32)).max(start) })
    };
    let bits = |x: &Bits| {
        let (start, end) = range(x.width);
        Bits::new(end - start, &x.value >> start)
    };
    match whole {
        Literal::Binary(x) => Some(Literal::Binary(bits(x))),
        Literal::Hexadecimal(x) => Some(Literal::Hexadecimal(bits(x))),
        Literal::String(x) => {
            let (start, end) = range(x.len() as u64);
            Some(Literal::String(x[start as usize..end as usize].to_vec()))
        }
        _ => None,
    }
}

fn power(base: &Literal, exponent: u32) -> Option<Literal> {
    let fraction = |x: &Fraction| Fraction {
        numerator: Pow::pow(&x.numerator, exponent),
        denominator: Pow::pow(&x.denominator, exponent),
    };
    match base {
        Literal::Numeral(x) => Some(Literal::Numeral(Pow::pow(x, exponent))),
        Literal::Rational(x) => Some(Literal::Rational(fraction(x))),
        Literal::Decimal(x) => Some(Literal::Decimal(fraction(x))),
        _ => None,
    }
}

/// The greatest `m` with `base^m <= x`, or 0 if there is none.
fn logarithm(base: &BigInt, x: &BigInt) -> u64 {
    if *base <= BigInt::one() {
        return 0;
    }
    let squares: Vec<BigInt> =
        std::iter::successors(Some(base.clone()), |it| Some(it * it)).take_while(|it| it <= x).collect();
    let mut reached = BigInt::one();
    squares.iter().rfold(0, |exponent, square| {
        let next = &reached * square;
        let fits = next <= *x;
        if fits {
            reached = next;
        }
        2 * exponent + u64::from(fits)
    })
}
