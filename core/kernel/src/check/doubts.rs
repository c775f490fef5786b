//! The grounds on which a proof whose steps all check may still not show what it seems to.

use rustc_hash::FxHashSet;

use super::{State, StepKind, StepRecord};
use crate::elab::Environment;
use crate::fault::Result;
use crate::smtlib::Problem;
use crate::syntax::{FileId, Span};
use crate::term::TermId;

#[derive(Clone, Copy, Debug)]
pub enum Doubt {
    /// This datatype holds functions from itself, so it may have no model.
    NegativeDatatype(Span),
    /// This assumption, step or command of the problem has a symbol marked `:intensional`, whose value depends on more than the values of its
    /// operands. Rules of congruence and substitution take every symbol for a function, so what they refute is
    /// the assumptions under that reading.
    Intensional(TermId, Span),
    /// A refutation rests on this assumption, in which this variable is free. A rule may have generalised
    /// over it, so what is refuted is the assumption for all its values.
    OpenAssumption(TermId, Span),
}

impl State {
    /// Looks at the proof whose steps begin at `first`. If it is a refutation, `needed` says by step, from that
    /// one, whether `false` rests on it.
    pub(super) fn note_doubts(&mut self, first: usize, needed: Option<&[bool]>) -> Result<()> {
        self.env.eval.begin_command();
        // An assumption may match an assertion only once a defined name is unfolded, and that may hide anything.
        let in_problem = self.problem().and_then(Problem::intensional);
        let in_problem = in_problem.map(|(symbol, span)| Doubt::Intensional(symbol, span));
        let (env, steps) = (&mut self.env, &self.steps.records[first..]);
        // Only in its assumptions can such a symbol make a refutation wrong: see `docs/soundness.md`.
        let suspects = steps.iter().filter(|step| needed.is_none() || step.kind == StepKind::Assume);
        self.doubts.extend(intensional(env, suspects).or(in_problem));
        // Any later proof may rest on an assumption of the signature's, and will not look at it again.
        let may_generalise = env.logic.is_on() || env.rules.iter().any(|rule| rule.eigenvariables.is_some());
        let is_rested_on = |&(index, step): &(usize, &StepRecord)| {
            may_generalise
                && step.kind == StepKind::Assume
                && (step.span.file != FileId::MAIN || needed.is_some_and(|needed| needed[index]))
        };
        for (_, assumption) in steps.iter().enumerate().filter(is_rested_on) {
            if let Some(&variable) = env.free_variables(assumption.conclusion)?.first() {
                self.doubts.push(Doubt::OpenAssumption(variable, assumption.span));
                break;
            }
        }
        Ok(())
    }
}

/// The first of these steps whose formula has a symbol marked `:intensional`.
fn intensional<'a>(env: &Environment, mut steps: impl Iterator<Item = &'a StepRecord>) -> Option<Doubt> {
    let mut searched = FxHashSet::default();
    steps.find_map(|step| {
        Some(Doubt::Intensional(env.intensional_in(step.conclusion, &mut searched)?, step.span))
    })
}
