//! Symbols marked `:intensional`: the value of an application depends on more than the values of its
//! operands, as with a modal operator.
//!
//! Rules of congruence and substitution take every symbol for a function. What they refute is therefore the
//! assumptions under that reading, which need not be the intended one. Ethos ignores the attribute.

use super::{State, StepKind};
use crate::syntax::Span;
use crate::term::TermId;

impl State {
    /// Such a symbol in the first assumption that has one, and the place of that assumption.
    pub(super) fn find_intensional_assumption(&self) -> Option<(TermId, Span)> {
        let (store, symbols) = (&self.env.eval.store, &self.env.intensional);
        let oldest = *symbols.iter().min()?;
        let mut seen = rustc_hash::FxHashSet::default();
        let mut assumptions = self.steps.records.iter().filter(|step| step.kind == StepKind::Assume);
        assumptions.find_map(|assumption| {
            let mut pending = vec![assumption.conclusion];
            while let Some(term) = pending.pop() {
                if symbols.contains(&term) {
                    return Some((term, assumption.span));
                }
                // A term's parts have smaller ids than it has.
                if term > oldest && seen.insert(term) {
                    pending.extend(store.get(term).children());
                }
            }
            None
        })
    }
}
