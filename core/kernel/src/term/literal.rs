//! The values of literals. Each value has one representation, so equal values intern to one term.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// Strings are over the code points below this, as in SMT-LIB.
pub const CODE_POINTS: u32 = 0x30000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Category {
    Numeral,
    Decimal,
    Rational,
    Binary,
    Hexadecimal,
    String,
}

impl Category {
    pub const ALL: [Self; 6] =
        [Self::Numeral, Self::Decimal, Self::Rational, Self::Binary, Self::Hexadecimal, Self::String];

    pub fn name(self) -> &'static str {
        ["<numeral>", "<decimal>", "<rational>", "<binary>", "<hexadecimal>", "<string>"][self as usize]
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Numeral(BigInt),
    Decimal(Fraction),
    Rational(Fraction),
    Binary(Bits),
    Hexadecimal(Bits),
    String(Vec<u32>),
}

impl Literal {
    pub fn category(&self) -> Category {
        match self {
            Self::Numeral(_) => Category::Numeral,
            Self::Decimal(_) => Category::Decimal,
            Self::Rational(_) => Category::Rational,
            Self::Binary(_) => Category::Binary,
            Self::Hexadecimal(_) => Category::Hexadecimal,
            Self::String(_) => Category::String,
        }
    }

    /// The size in bits.
    pub fn size(&self) -> u64 {
        match self {
            Self::Numeral(value) => value.bits(),
            Self::Decimal(value) | Self::Rational(value) => value.numerator.bits() + value.denominator.bits(),
            Self::Binary(bits) | Self::Hexadecimal(bits) => bits.width,
            Self::String(text) => 32 * text.len() as u64,
        }
    }
}

/// In lowest terms, with a positive denominator.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    pub numerator: BigInt,
    pub denominator: BigInt,
}

impl Fraction {
    /// `None` if the denominator is zero.
    pub fn new(numerator: BigInt, denominator: BigInt) -> Option<Self> {
        if denominator.is_zero() {
            return None;
        }
        if denominator.is_one() {
            return Some(Self { numerator, denominator });
        }
        let divisor = numerator.gcd(&denominator) * denominator.signum();
        Some(Self { numerator: numerator / &divisor, denominator: denominator / divisor })
    }

    pub fn whole(numerator: BigInt) -> Self {
        Self { numerator, denominator: BigInt::one() }
    }

    pub fn floor(&self) -> BigInt {
        self.numerator.div_floor(&self.denominator)
    }
}

/// The value is below `2^width`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bits {
    pub width: u64,
    pub value: BigUint,
}

impl Bits {
    /// `value` modulo `2^width`.
    pub fn new(width: u64, value: BigUint) -> Self {
        let value = if value.bits() > width { value & Self::ones(width) } else { value };
        Self { width, value }
    }

    pub fn ones(width: u64) -> BigUint {
        (BigUint::one() << width) - 1_u32
    }

    pub fn negated(&self) -> Self {
        Self::new(self.width, (BigUint::one() << self.width) - &self.value)
    }
}
