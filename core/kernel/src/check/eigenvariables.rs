//! The condition on a rule that generalises: its `:eigenvariables` must not be free in any local
//! assumption that the step rests on.
//!
//! A Eunoia rule cannot see the open assumptions, so only the checker can test this. Ethos ignores the
//! attribute. It can only make a step fail.

use rustc_hash::FxHashSet;

use super::Checker;
use crate::elab::RuleId;
use crate::fault::{Fault, Result};
use crate::term::StepId;

impl Checker<'_> {
    /// The step's inputs are still at hand.
    pub(super) fn require_eigenvariables(&mut self, step: StepId, rule: RuleId) -> Result<()> {
        let env = &mut self.state.env;
        let Some(program) = env.rule(rule).eigenvariables.filter(|_| !self.scopes.is_empty()) else {
            return Ok(());
        };
        let list = env.eval.call(program, &self.inputs)?;
        let variables = env.eval.store.variables_of(list).ok_or(Fault::Stuck(list))?;
        let assumptions = if variables.is_empty() { Vec::new() } else { self.open_assumptions_under(step) };
        let variables: FxHashSet<_> = variables.into_iter().collect();
        for assumption in assumptions {
            let free = self.state.env.free_variables(self.state.steps.get(assumption).conclusion)?;
            if let Some(variable) = free.into_iter().find(|variable| variables.contains(variable)) {
                return Err(Fault::Eigenvariable { variable, assumption }.into());
            }
        }
        Ok(())
    }

    /// The open local assumptions that a step rests on. The cost is linear in the steps under it since
    /// the outermost one.
    fn open_assumptions_under(&self, step: StepId) -> Vec<StepId> {
        let Some(&(outermost, _)) = self.scopes.first() else { return Vec::new() };
        let mut seen = FxHashSet::default();
        let mut pending = vec![step];
        while let Some(step) = pending.pop() {
            let premises = self.state.steps.premises(step).iter().map(|&premise| StepId(premise));
            pending.extend(premises.filter(|&premise| premise >= outermost && seen.insert(premise)));
        }
        let is_open = |step: &StepId| self.scopes.binary_search_by_key(step, |scope| scope.0).is_ok();
        let mut open: Vec<StepId> = seen.into_iter().filter(is_open).collect();
        open.sort_unstable();
        open
    }
}
