//! A browser compiles WebAssembly function by function as it is first called, and optimises only what has
//! run for a while. A worker that has checked one small proof is ready for the user's.

use super::{Host, Session};
use crate::graph::Action;
use crate::protocol::{Details, Progress};
use crate::work::{Document, Work};

const PROOF: &[u8] = include_bytes!("../../../public/examples/budget.cpc");

struct Nobody;

impl Host for Nobody {
    fn now(&self) -> f64 {
        0.0
    }

    fn report(&self, _: Progress) {}
}

/// Checks, draws and explains a small proof. Nothing of it is kept.
pub fn rehearse() -> Option<Details> {
    let proof = Document { path: "rehearsal.cpc".to_owned(), content: PROOF.to_vec() };
    let mut session = Session::check(Work::new(proof), &Nobody);
    let last = session.summary().last?;
    session.explore(Action::Open(last))?;
    session.details(last)
}

#[cfg(test)]
mod tests {
    use eoscope_core::StepStatus;

    #[test]
    fn the_rehearsal_gets_to_its_end() {
        let step = super::rehearse().unwrap().row.step;
        assert_eq!((step.status, step.conclusion.as_deref()), (StepStatus::Checked, Some("false")));
    }
}
