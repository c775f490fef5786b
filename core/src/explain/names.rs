//! Known names that are near an unknown one.

use eoscope_kernel::elab::Meaning;
use eoscope_kernel::fault::Fault;
use eoscope_kernel::term::{NameId, StepId};

use super::Explainer;

const MAX_SUGGESTIONS: usize = 3;
/// Longer names are not compared: the cost is quadratic.
const MAX_LENGTH: usize = 200;

impl Explainer<'_> {
    pub fn suggestions(&self, fault: &Fault, step: Option<StepId>) -> Vec<String> {
        let env = &*self.printer.env;
        match *fault {
            Fault::UnknownRule(name) => self.nearest(name, env.rules.iter().map(|rule| rule.name)),
            Fault::UnknownSymbol(name) => {
                let terms = env
                    .scope
                    .all()
                    .filter(|(_, meaning)| matches!(meaning, Meaning::Term(_) | Meaning::Form(_)));
                self.nearest(name, terms.map(|(name, _)| name))
            }
            Fault::UnknownStep(name) => {
                let earlier = &self.steps.records[..step.map_or(0, |step| step.0 as usize)];
                if earlier.iter().any(|step| step.name == name) {
                    return Vec::new();
                }
                self.nearest(name, earlier.iter().rev().map(|step| step.name))
            }
            _ => Vec::new(),
        }
    }

    fn nearest(&self, unknown: NameId, known: impl Iterator<Item = NameId>) -> Vec<String> {
        let names = &self.printer.env.eval.store.names;
        let wanted = names.text(unknown).to_lowercase();
        if wanted.len() > MAX_LENGTH {
            return Vec::new();
        }
        let tolerance = wanted.len().div_ceil(3);
        let mut near: Vec<(usize, NameId)> = known
            .filter(|&name| name != unknown && names.bytes(name).len().abs_diff(wanted.len()) <= tolerance)
            .map(|name| (strsim::osa_distance(&wanted, &names.text(name).to_lowercase()), name))
            .filter(|&(distance, _)| distance <= tolerance && distance < wanted.len())
            .collect();
        near.sort_by_key(|&(distance, _)| distance);
        let mut seen = rustc_hash::FxHashSet::default();
        near.into_iter()
            .filter(|&(_, name)| seen.insert(name))
            .take(MAX_SUGGESTIONS)
            .map(|(_, name)| self.name(name))
            .collect()
    }
}
