//! What is true of a computation whatever its parameters stand for, provided that it has a value.

use eoscope_kernel::term::{Op, Sugar, Term, TermId};
use rustc_hash::FxHashSet;

use super::typing::{Typer, UNKNOWN};

/// Branches and cases that are looked at to learn what a computation can give.
const MAX_RESULTS: usize = 256;

impl Typer<'_> {
    /// Two unknowns are one term, but need not be one value.
    pub fn holds_unknown(&self, term: TermId) -> bool {
        self.env.eval.store.subterms(&[term], |_| true).contains(&UNKNOWN)
    }

    pub fn are_same(&self, a: TermId, b: TermId) -> bool {
        a == b && !self.holds_unknown(a) || self.constant_difference(a, b) == Some(0)
    }

    /// The value of an operator that the kernel leaves alone because its operands hold parameters.
    pub fn simplified(&mut self, op: Op, [a, b, c]: [TermId; 3]) -> Option<TermId> {
        let store = &mut self.env.eval.store;
        if [a, b, c].into_iter().all(|it| store.is_ground(it)) {
            return None;
        }
        match (op, store.sugar(a)) {
            (Op::Cons, Sugar::List { side, .. }) => {
                let (left, right) = side.arrange(b, c);
                Some(store.cell(a, left, right))
            }
            (Op::ListFind, Sugar::List { nil, .. }) if b == nil => Some(store.integer(-1)),
            (Op::ListErase | Op::ListEraseAll, Sugar::List { nil, .. }) if b == nil => Some(nil),
            (Op::IsEq, _) => (a == b && matches!(store.get(a), Term::Param(_))).then_some(TermId::TRUE),
            (Op::Eq | Op::Gt, _) if self.are_same(a, b) => Some(TermId::from_bool(op == Op::Eq)),
            (Op::Eq, _) => self.constant_difference(a, b).map(|_| TermId::FALSE),
            (Op::Gt, _) => self.constant_difference(a, b).map(|it| TermId::from_bool(it > 0)),
            (Op::IsNeg, _) => (self.least(a) == Some(0)).then_some(TermId::FALSE),
            (Op::Len, _) => {
                let ty = self.quietly(|this| this.infer(a));
                self.width(ty).filter(|&width| !self.holds_unknown(width))
            }
            _ => None,
        }
    }

    fn least(&self, term: TermId) -> Option<i64> {
        match self.env.eval.store.get(term) {
            Term::Op(Op::Len | Op::ListLen, _) => Some(0),
            Term::Op(Op::Find | Op::ListFind, _) => Some(-1),
            _ => None,
        }
    }

    /// Whether some branch or case that `computation` may end in has a result like `wanted`.
    pub fn may_give(&self, computation: TermId, wanted: TermId) -> bool {
        let (eval, store) = (&self.env.eval, &self.env.eval.store);
        let is_open =
            |term| store.head(term) == UNKNOWN || self.computes(term) || !store.is_value(store.head(term));
        if is_open(wanted) || !self.computes(computation) {
            return true;
        }
        let (mut pending, mut seen) = (vec![computation], FxHashSet::default());
        while let Some(term) = pending.pop() {
            match (store.get(term), eval.as_call(term), store.get(wanted)) {
                _ if !seen.insert(term) => {}
                _ if seen.len() > MAX_RESULTS => return true,
                (Term::Op(Op::Ite, [_, a, b]), ..) => pending.extend([a, b]),
                (Term::Op(Op::Requires, [.., value]), ..) => pending.push(value),
                (_, Some((program, _)), _) => match &eval.program(program).cases {
                    Some(cases) => pending.extend(cases.iter().map(|case| case.body)),
                    None => return true,
                },
                (.., Term::Integer(value)) if self.least(term).is_some_and(|least| value < least) => {}
                (Term::Op(op, _), _, Term::Apply(..) | Term::Apply2(..)) if is_on_literals(op) => {}
                _ if is_open(term) || store.head(term) == store.head(wanted) => return true,
                _ => {}
            }
        }
        false
    }
}

/// Whether the operator takes literals and gives one.
pub(super) fn is_on_literals(op: Op) -> bool {
    (Op::Not as u8..=Op::ToStr as u8).contains(&(op as u8))
}
