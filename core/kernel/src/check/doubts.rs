//! The grounds on which a proof whose steps all check may still not show what it seems to.

use rustc_hash::FxHashSet;

use super::{State, StepKind};
use crate::syntax::Span;
use crate::term::{StepId, TermId};

#[derive(Clone, Copy, Debug)]
pub enum Doubt {
    /// This datatype holds functions from itself, so it may have no model.
    NegativeDatatype(Span),
    /// This assumption has a symbol marked `:intensional`, whose value depends on more than the values of its
    /// operands. Rules of congruence and substitution take every symbol for a function, so what they refute is
    /// the assumptions under that reading.
    Intensional(TermId, Span),
    /// A refutation rests on this assumption, in which this variable is free. A rule may have generalised
    /// over it, so what is refuted is the assumption for all its values.
    OpenAssumption(TermId, Span),
}

impl State {
    pub(super) fn doubts(&self) -> Vec<Doubt> {
        let datatypes = self.env.doubtful.iter().copied().map(Doubt::NegativeDatatype);
        datatypes.chain(self.intensional_assumption()).chain(self.open_assumption()).collect()
    }

    /// The first such assumption that a step which reaches `false` rests on.
    fn open_assumption(&self) -> Option<Doubt> {
        if self.open_assumptions.is_empty() {
            return None;
        }
        let mut under: Vec<Option<Doubt>> = Vec::with_capacity(self.steps.records.len());
        for (id, step) in (0..).map(StepId).zip(&self.steps.records) {
            let own =
                self.open_assumptions.get(&id).map(|&variable| Doubt::OpenAssumption(variable, step.span));
            let doubt = own.or_else(|| self.steps.premises(id).iter().find_map(|&it| under[it as usize]));
            if doubt.is_some() && step.refutes() {
                return doubt;
            }
            under.push(doubt);
        }
        None
    }

    /// The first assumption that has such a symbol.
    fn intensional_assumption(&self) -> Option<Doubt> {
        let (store, symbols) = (&self.env.eval.store, &self.env.intensional);
        let oldest = *symbols.iter().min()?;
        let mut seen = FxHashSet::default();
        let mut assumptions = self.steps.records.iter().filter(|step| step.kind == StepKind::Assume);
        assumptions.find_map(|assumption| {
            let mut pending = vec![assumption.conclusion];
            while let Some(term) = pending.pop() {
                if symbols.contains(&term) {
                    return Some(Doubt::Intensional(term, assumption.span));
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
