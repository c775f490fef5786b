//! A browser compiles WebAssembly function by function as it is first called, and optimises only what has
//! run for a while. A worker that has checked a few megabytes, and holds the signature, is ready for the user's proof.

use super::{Checks, Host};
use crate::graph::Action;
use crate::protocol::{Details, Progress};
use crate::work::{Document, Work};

/// So many make the checker as fast as it gets. Each is short, since a check that is asked for must wait for it.
pub const REHEARSALS: u32 = 40;

/// Growing a worker's memory, and touching it for the first time, is slow. The last rehearsal does both for so much.
const MEMORY: usize = 48 << 20;

const PROOFS: [&[u8]; 4] = [
    include_bytes!("../../../public/examples/budget.cpc"),
    include_bytes!("../../../public/examples/congruence.cpc"),
    include_bytes!("../../../public/examples/socrates.cpc"),
    include_bytes!("../../../public/examples/swap.cpc"),
];

struct Nobody;

impl Host for Nobody {
    fn now(&self) -> f64 {
        0.0
    }

    fn report(&self, _: Progress) {}
}

/// Checks, draws and explains a run of small proofs. The run grows with `round`, as the checker gets faster.
pub fn rehearse(checks: &mut Checks, round: u32) -> Option<Details> {
    if round + 1 == REHEARSALS {
        std::hint::black_box(vec![1_u8; MEMORY]);
    }
    let content = PROOFS.concat().repeat(round as usize + 1);
    // Under a new name, nothing of the last round is taken over.
    let mut session = checks.check(Work::new(Document { path: format!("{round}.cpc"), content }), &Nobody);
    let last = session.summary().last?;
    session.explore(Action::Open(last))?;
    session.details(last)
}

#[cfg(test)]
mod tests {
    use eoscope_core::StepStatus;

    use super::*;

    #[test]
    fn each_rehearsal_gets_to_its_end() {
        let mut checks = Checks::default();
        let [first, second] = [0, 1].map(|round| rehearse(&mut checks, round).unwrap().row);
        assert_eq!(second.index + 1, 2 * (first.index + 1));
        assert_eq!(
            (second.step.status, second.step.conclusion.as_deref()),
            (StepStatus::Checked, Some("false"))
        );
    }
}
