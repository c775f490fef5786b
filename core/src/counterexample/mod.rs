//! Looks for small values under which a step's premises are true and its conclusion false.
//!
//! It is a local search: take a goal that is not met, go down to an atom that is in its way, and change a value
//! there. What it reports has been evaluated, so it is a counterexample. That it finds none shows nothing.

mod model;
mod values;

use eoscope_kernel::term::{StepId, TermId};
use serde::{Deserialize, Serialize};

use crate::{Proof, StepKind, TermText};
use model::Model;

/// The effort of a search, in terms evaluated.
const FULL_EFFORT: usize = 300_000;
const MOST_MOVES: usize = 3000;
/// A search starts afresh after so many moves.
const PATIENCE: usize = 200;

/// Values under which a step's premises are true and its conclusion is false, whatever values anything else has.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Counterexample {
    /// Each constant, or function at some arguments, with its value. Values of a declared sort `U` are called `U!0`,
    /// `U!1` and so on, and differ.
    pub values: Vec<(TermText, TermText)>,
}

impl std::fmt::Display for Counterexample {
    /// `false for x = 0, y = 1`
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let values: Vec<String> =
            self.values.iter().map(|(term, value)| format!("{term} = {value}")).collect();
        match &values[..] {
            [] => formatter.write_str("false, whatever the values"),
            _ => write!(formatter, "false for {}", values.join(", ")),
        }
    }
}

impl Proof {
    /// Searches small values for a counterexample to a step, with a fixed effort that `sharers` searches share. The same
    /// step always gives the same answer. `None` says only that none was found.
    pub fn counterexample(&self, index: usize, sharers: usize) -> Option<Counterexample> {
        self.steps.records.get(index).filter(|it| matches!(it.kind, StepKind::Step | StepKind::StepPop))?;
        let premises = self.premises(index).iter().map(|&it| self.steps.get(StepId(it)).conclusion.present());
        let premises: Vec<TermId> = premises.collect::<Option<_>>()?;
        if !self.has_all_premises(index) {
            return None;
        }
        self.explaining(|explainer| {
            let conclusion = explainer.claimed(StepId(index as u32))?;
            // A step may take a premise to hold for all values of its variables.
            let is_open = |&premise: &TermId| {
                !explainer.printer.env.free_variables(premise).is_ok_and(|it| it.is_empty())
            };
            if premises.iter().any(is_open) {
                return None;
            }
            let premises = self
                .premises(index)
                .iter()
                .map(|&it| Some((explainer.granted(StepId(index as u32), StepId(it))?, true)));
            let goals: Vec<(TermId, bool)> =
                premises.chain([Some((conclusion, false))]).collect::<Option<_>>()?;
            let mut model = Model::new(&mut explainer.printer, &goals)?;
            search(&mut model, FULL_EFFORT / sharers.max(1))
                .then(|| Counterexample { values: model.printed() })
        })
    }
}

fn search(model: &mut Model<'_, '_>, effort: usize) -> bool {
    let mut cost = model.evaluate();
    for moves in 1..=MOST_MOVES.min(effort / model.size()) {
        if cost == 0 || model.is_exhausted {
            break;
        }
        if moves % PATIENCE == 0 {
            model.forget();
            cost = model.evaluate();
        } else if let Some(change) = model.change() {
            let new = model.evaluate();
            if new <= cost || model.values.one_in(12) {
                cost = new;
            } else {
                model.undo(change);
                model.evaluate();
            }
        }
    }
    cost == 0
}
