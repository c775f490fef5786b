//! Terms: a hash-consed store, literals, symbols and names.
//!
//! Two terms are equal exactly when their ids are.

mod collect;
mod literal;
mod names;
mod op;
mod shapes;
mod standing;
mod store;
mod symbol;
mod table;
mod walk;

pub use literal::{Bits, CODE_POINTS, Category, Fraction, Literal};
pub use names::{NameId, Names};
pub use op::Op;
pub use standing::{Class, Standing};
pub use store::{Flags, Store};
pub use symbol::{ProgramId, Role, Side, StepId, Sugar, Symbol, SymbolId};
pub use table::{Table, mix};

/// A term in the [`Store`]. A term's parts have smaller ids than it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct TermId(pub u32);

impl TermId {
    /// Fills a place that holds no term, such as the third argument of a binary operator.
    pub const NONE: Self = Self(0);
    pub const TYPE: Self = Self(1);
    pub const BOOL: Self = Self(2);
    pub const FALSE: Self = Self(3);
    pub const TRUE: Self = Self(4);
    /// The type of a literal whose category was given none.
    pub const UNDECLARED: Self = Self(5);
    /// Stands in a stuck term for a branch that was never evaluated.
    pub const SKIPPED: Self = Self(6);
    /// The parameter `eo::self` of `declare-consts`.
    pub const SELF: Self = Self(7);
    pub const LIST: Self = Self(8);
    pub const LIST_NIL: Self = Self(9);
    pub const LIST_CONS: Self = Self(10);
    /// The name of the variables that stand in for arguments while an overload is chosen. No input can spell it.
    pub const STAND_IN: Self = Self(11);

    pub fn from_bool(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }

    pub fn as_bool(self) -> Option<bool> {
        match self {
            Self::TRUE => Some(true),
            Self::FALSE => Some(false),
            _ => None,
        }
    }

    pub fn present(self) -> Option<Self> {
        (self != Self::NONE).then_some(self)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The top of a term.
///
/// Application is curried, but stored two arguments to a node, so that a list cell or an equation is
/// one node: `(f a b c)` is `Apply(Apply2(f, a, b), c)`. The function in either node is never an
/// `Apply`, which leaves every application exactly one form.
#[derive(Clone, Copy, Debug, Eq)]
pub enum Term {
    /// A constant, a program or a macro.
    Symbol(SymbolId),
    Param(SymbolId),
    Apply(TermId, TermId),
    Apply2(TermId, TermId, TermId),
    Pair(PairKind, TermId, TermId),
    /// A built-in operator that has not evaluated, so far or for good.
    Op(Op, [TermId; 3]),
    /// A numeral that fits in a word.
    Integer(i64),
    /// A rational that fits, in lowest terms: denominator, numerator.
    Ratio(u32, i64),
    /// Any other literal, by its place in the store.
    Literal(u32),
}

/// The compound terms that are neither applications nor operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PairKind {
    /// A symbol and an opaque argument.
    Opaque,
    /// The domain and the range of a function type.
    Arrow,
    /// A domain that binds the argument itself: a pattern for the argument, and one for its type.
    Quote,
    /// The name and the type of `(eo::var name type)`.
    Variable,
    /// A program applied to all its arguments, and no second part. The call is wrapped so that it stays
    /// one subterm when its result is applied in turn.
    Call,
}

impl Term {
    /// The parts, padded with [`TermId::NONE`].
    #[inline(always)]
    pub fn parts(self) -> [TermId; 3] {
        match self {
            Self::Apply(a, b) | Self::Pair(_, a, b) => [a, b, TermId::NONE],
            Self::Apply2(a, b, c) => [a, b, c],
            Self::Op(_, parts) => parts,
            _ => [TermId::NONE; 3],
        }
    }

    pub fn children(self) -> impl DoubleEndedIterator<Item = TermId> {
        self.parts().into_iter().filter_map(TermId::present)
    }

    /// The same top over other parts.
    pub fn with_parts(self, [a, b, c]: [TermId; 3]) -> Self {
        match self {
            Self::Apply(..) => Self::Apply(a, b),
            Self::Apply2(..) => Self::Apply2(a, b, c),
            Self::Pair(kind, ..) => Self::Pair(kind, a, b),
            Self::Op(op, _) => Self::Op(op, [a, b, c]),
            atom => atom,
        }
    }

    #[inline(always)]
    fn hash(self) -> u32 {
        let (first, second) = self.words();
        (mix(mix(0, first), second) >> 32) as u32
    }

    /// Two words that no other top has.
    #[inline(always)]
    fn words(self) -> (u64, u64) {
        let pack = |high: u32, low: u32| u64::from(high) << 32 | u64::from(low);
        match self {
            Self::Symbol(symbol) => (pack(1, 0), pack(0, symbol.0)),
            Self::Param(symbol) => (pack(1, 1), pack(0, symbol.0)),
            Self::Apply(f, a) => (pack(2, f.0), pack(0, a.0)),
            Self::Apply2(f, a, b) => (pack(3, f.0), pack(a.0, b.0)),
            Self::Pair(kind, a, b) => (pack(4, kind as u32), pack(a.0, b.0)),
            Self::Op(op, [a, b, c]) => (pack(8 + op as u32, a.0), pack(b.0, c.0)),
            Self::Integer(value) => (pack(5, 0), value as u64),
            Self::Ratio(denominator, numerator) => (pack(6, denominator), numerator as u64),
            Self::Literal(index) => (pack(7, 0), pack(0, index)),
        }
    }
}

/// As derived, but inlined, so that comparing with an application costs no dispatch.
impl PartialEq for Term {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        match *other {
            Self::Apply(f, a) => matches!(*self, Self::Apply(g, b) if (f, a) == (g, b)),
            Self::Apply2(f, a, b) => matches!(*self, Self::Apply2(g, c, d) if (f, a, b) == (g, c, d)),
            _ => self.words() == other.words(),
        }
    }
}
