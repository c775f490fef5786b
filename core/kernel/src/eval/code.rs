//! The instructions that programs are compiled to.
//!
//! A call has a frame of slots. The arguments come first; matching puts their parts in further
//! slots, and the body has one slot for each of its subterms.

use rustc_hash::FxHashMap;

use crate::term::{Op, PairKind, ProgramId, Store, Term, TermId};

pub(super) type Slot = u32;
pub(super) type Address = u32;

/// A slot of the frame or, with the highest bit set, a constant term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Operand(u32);

impl Operand {
    const CONSTANT: u32 = 1 << 31;

    pub fn slot(slot: Slot) -> Self {
        Self(slot)
    }

    pub fn constant(term: TermId) -> Self {
        Self(term.0 | Self::CONSTANT)
    }

    #[inline(always)]
    pub fn read(self, slots: &[TermId], base: usize) -> TermId {
        if self.0 & Self::CONSTANT == 0 {
            slots[base + self.0 as usize]
        } else {
            TermId(self.0 ^ Self::CONSTANT)
        }
    }
}

/// A condition on the term in slot `of`. Parts go to the slots from `to` on.
#[derive(Clone, Copy, Debug)]
pub(super) enum Test {
    Equals {
        of: Slot,
        other: Operand,
    },
    /// `(head a)` for this very head.
    Unary {
        of: Slot,
        head: TermId,
        to: Slot,
    },
    /// `(head a b)` for this very head.
    Binary {
        of: Slot,
        head: TermId,
        to: Slot,
    },
    /// `(f a)` for any `f`.
    Application {
        of: Slot,
        to: Slot,
    },
    /// `(f a b)` for any `f`.
    Application2 {
        of: Slot,
        to: Slot,
    },
    Pair {
        of: Slot,
        kind: PairKind,
        to: Slot,
    },
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Instruction {
    /// Notes that this case was taken.
    Reach(crate::syntax::Span),
    Apply {
        to: Slot,
        f: Operand,
        a: Operand,
    },
    Apply2 {
        to: Slot,
        f: Operand,
        a: Operand,
        b: Operand,
    },
    Pair {
        to: Slot,
        kind: PairKind,
        a: Operand,
        b: Operand,
    },
    Op {
        to: Slot,
        op: Op,
        arguments: [Operand; 3],
    },
    /// The arguments are in [`Code::arguments`], from this index on.
    Call {
        to: Slot,
        program: ProgramId,
        arguments: u32,
    },
    /// A call that takes over the frame.
    TailCall {
        program: ProgramId,
        arguments: u32,
    },
    /// Goes on if the condition is `true`. If it is no Boolean, `to` gets a stuck term.
    Branch {
        condition: Operand,
        otherwise: Address,
        to: Slot,
        end: Address,
    },
    /// Goes on if both are the same value. If not, `to` gets a stuck term.
    Require {
        a: Operand,
        b: Operand,
        to: Slot,
        end: Address,
    },
    Move {
        to: Slot,
        from: Operand,
    },
    Jump(Address),
    Return(Operand),
    /// Marks a shared subterm as not yet computed.
    Clear(Slot),
    /// Computes a shared subterm unless that is done. The next slot holds the way back.
    Force {
        slot: Slot,
        code: Address,
    },
    /// Goes back to the `Force` of this slot.
    Resume(Slot),
}

#[derive(Clone, Default)]
pub(super) struct Code {
    pub tests: Vec<Test>,
    pub instructions: Vec<Instruction>,
    pub arguments: Vec<Operand>,
}

#[derive(Clone, Copy)]
pub(super) struct CompiledCase {
    /// A range of [`Code::tests`].
    pub tests: (u32, u32),
    pub body: Address,
}

#[derive(Clone)]
pub(super) struct Compiled {
    pub frame_size: usize,
    /// The units of work that one call counts for.
    pub cost: u64,
    /// Whether a call can lead to two others. Only then can calls repeat exponentially often, so only
    /// then are results remembered.
    pub branches: bool,
    /// The cases to try, in order, unless `index` has a shorter list.
    pub cases: Vec<CompiledCase>,
    pub index: Option<Index>,
}

/// The cases that can match, by the [`key`] of one argument.
#[derive(Clone)]
pub(super) struct Index {
    pub argument: usize,
    pub cases: FxHashMap<TermId, Vec<CompiledCase>>,
}

/// The symbol or literal at the head of a term. A pattern with a key matches only terms with that key.
#[inline]
pub(super) fn key(store: &Store, mut term: TermId) -> Option<TermId> {
    loop {
        term = store.head(term);
        match store.get(term) {
            Term::Pair(PairKind::Opaque, f, _) => term = f,
            Term::Param(_) | Term::Pair(..) => return None,
            _ => return Some(term),
        }
    }
}
