//! What a declaration says about a symbol, apart from its type.

use super::{NameId, TermId};
use crate::syntax::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SymbolId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ProgramId(pub u32);

/// The position of a step or an assumption in the proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct StepId(pub u32);

#[derive(Clone, Debug)]
pub struct Symbol {
    pub name: NameId,
    pub role: Role,
    /// Where it is declared, unless it is built in.
    pub span: Option<Span>,
}

#[derive(Clone, Debug)]
pub enum Role {
    Constant(Sugar),
    /// A datatype, with the `eo::List` of its constructors.
    Datatype(TermId),
    /// A datatype constructor, with the `eo::List` of its selectors.
    Constructor {
        selectors: TermId,
        ambiguous: bool,
    },
    Param {
        is_list: bool,
    },
    Program(ProgramId),
    /// A `define` with parameters.
    Macro {
        params: Box<[TermId]>,
        body: TermId,
    },
}

/// How `(f t1 ... tn)` is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sugar {
    None,
    Associative(Side),
    /// With `collapses`, a list of one element is that element.
    List {
        side: Side,
        nil: TermId,
        collapses: bool,
    },
    Chainable(TermId),
    Pairwise(TermId),
    ArgList(TermId),
    Binder(TermId),
    LetBinder {
        pair: TermId,
        list: TermId,
    },
    /// This many leading arguments are opaque.
    Opaque(u32),
    /// The return type, given with `as`, is an opaque argument.
    Ambiguous,
}

/// The argument of an associative operator that holds the rest of the list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

impl Side {
    /// Turns (element, rest) into the operator's two arguments, or back.
    #[inline]
    pub fn arrange(self, a: TermId, b: TermId) -> (TermId, TermId) {
        match self {
            Self::Right => (a, b),
            Self::Left => (b, a),
        }
    }
}
