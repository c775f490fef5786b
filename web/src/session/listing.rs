//! The steps that pass the list's filter. Filtering is one pass that prints no term; the result is
//! kept, so scrolling costs only the rows in sight.

use eoscope_core::{StepKind, StepStatus};

use super::Checked;
use crate::graph::Dag;
use crate::protocol::{Filter, Only};

#[derive(Default)]
pub struct Listing {
    filter: Option<Filter>,
    steps: Vec<usize>,
}

impl Listing {
    pub fn apply(&mut self, proof: &impl Checked, dag: &Dag, filter: Filter) {
        if self.filter.as_ref() == Some(&filter) {
            return;
        }
        let text = filter.text.trim();
        let named = |step| {
            text.is_empty()
                || contains(&proof.id(step), text)
                || proof.rule(step).is_some_and(|rule| contains(rule, text))
        };
        let by_rule = |step| filter.rule.is_none() || proof.rule(step) == filter.rule.as_deref();
        self.steps = match filter.only {
            Only::PremisesOf(step) if step < dag.len() => dag.premises(step).to_vec(),
            Only::UsesOf(step) if step < dag.len() => dag.uses(step).to_vec(),
            only => (0..dag.len()).filter(|&step| admits(proof, dag, only, step)).collect(),
        };
        self.steps.retain(|&step| by_rule(step));
        if text.is_empty() || !filter.as_term && self.steps.iter().any(|&step| named(step)) {
            self.steps.retain(|&step| named(step));
        } else {
            let containing = proof.steps_containing(text);
            self.steps.retain(|step| containing.binary_search(step).is_ok());
        }
        self.filter = Some(filter);
    }

    pub fn steps(&self) -> &[usize] {
        &self.steps
    }
}

/// Whether a step passes one of the filters that look at the step alone.
pub fn admits(proof: &impl Checked, dag: &Dag, only: Only, step: usize) -> bool {
    match only {
        Only::All => true,
        Only::Failed => proof.status(step) == StepStatus::Failed,
        Only::Blocked => proof.status(step) == StepStatus::Blocked,
        Only::Trusted => proof.status(step) == StepStatus::Trusted,
        Only::Unused => !dag.is_used(step),
        Only::UsedAssumptions => {
            dag.conclusion().is_some() && dag.is_used(step) && proof.kind(step) == StepKind::Assume
        }
        Only::PremisesOf(_) | Only::UsesOf(_) => false,
    }
}

/// Whether it is no assumption.
pub fn is_step(proof: &impl Checked, step: usize) -> bool {
    matches!(proof.kind(step), StepKind::Step | StepKind::StepPop)
}

pub fn contains(name: &str, part: &str) -> bool {
    part.is_empty()
        || name.as_bytes().windows(part.len()).any(|window| window.eq_ignore_ascii_case(part.as_bytes()))
}
