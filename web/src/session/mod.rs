//! The worker's side: one checked proof, and the answers to the page's questions about it. The list and the
//! graph are the same for every kind of proof; the rest is behind [`Checked`].

mod checked;
mod checks;
mod eunoia;
mod files;
pub(crate) mod lines;
mod listing;
mod monitor;
mod reading;
mod rehearsal;
mod tallies;
pub mod workspace;

use std::cell::OnceCell;

use eoscope_core::StepKind;

pub use self::checked::Checked;
pub use self::checks::Checks;
pub use self::eunoia::Eunoia;
pub(crate) use self::files::DroppedFiles;
use self::listing::Listing;
pub use self::monitor::Host;
pub(crate) use self::monitor::REPORT_EVERY_MILLIS;
pub use self::rehearsal::{REHEARSALS, rehearse};
use crate::graph::{Action, Dag, Drawing, View};
use crate::protocol::{Counts, Details, Explored, Filter, Only, Row, Rows, Summary};

/// How many failures, warnings or echoes go to the page at once. The list has all failed steps.
pub(crate) const MOST_MESSAGES: usize = 100;
const MOST_NEIGHBOURS: usize = 12;

pub struct Session<C = Eunoia> {
    pub checked: C,
    dag: Dag,
    view: View,
    listing: Listing,
    outlined: Option<reading::Outlined>,
    counts: OnceCell<Counts>,
}

impl<C: Checked> Session<C> {
    pub(crate) fn new(checked: C, dag: Dag) -> Self {
        Self {
            checked,
            dag,
            view: View::default(),
            listing: Listing::default(),
            outlined: None,
            counts: OnceCell::new(),
        }
    }

    pub fn summary(&self) -> Summary {
        let counts = *self.counts.get_or_init(|| self.count());
        self.checked.summary(counts, self.dag.conclusion().or(self.dag.len().checked_sub(1)))
    }

    pub(crate) fn has(&self, step: usize) -> bool {
        step < self.dag.len()
    }

    fn count(&self) -> Counts {
        let count = |test: &dyn Fn(usize) -> bool| (0..self.dag.len()).filter(|&step| test(step)).count();
        let only = |only| move |step| listing::admits(&self.checked, &self.dag, only, step);
        Counts {
            all: self.dag.len(),
            steps: count(&|step| listing::is_step(&self.checked, step)),
            failed: count(&only(Only::Failed)),
            trusted: count(&only(Only::Trusted)),
            unused: count(&only(Only::Unused)),
            used_assumptions: count(&only(Only::UsedAssumptions)),
            assumptions: count(&|step| self.checked.kind(step) == StepKind::Assume),
            used_trusted: count(&|step| only(Only::Trusted)(step) && self.dag.is_used(step)),
            blocked: count(&only(Only::Blocked)),
        }
    }

    fn row(&self, index: usize) -> Option<Row> {
        Some(Row { index, step: self.checked.step(index)?, used: self.dag.is_used(index) })
    }

    fn window(&self, steps: &[usize], start: usize, end: usize) -> Rows {
        let rows = steps.iter().take(end).skip(start).filter_map(|&step| self.row(step)).collect();
        Rows { start, rows, total: steps.len() }
    }

    pub fn rows(&mut self, filter: Filter, start: usize, end: usize) -> Rows {
        self.listing.apply(&self.checked, &self.dag, filter);
        self.window(self.listing.steps(), start, end)
    }

    pub fn position(&mut self, filter: Filter, step: usize) -> Option<usize> {
        self.listing.apply(&self.checked, &self.dag, filter);
        self.listing.steps().iter().position(|&listed| listed == step)
    }

    pub fn find_step(&self, id: String, near: usize) -> Option<usize> {
        let near = near.min(self.dag.len());
        let outwards =
            (0..=self.dag.len()).flat_map(|distance| [near.checked_sub(distance), Some(near + distance)]);
        outwards.flatten().find(|&step| self.has(step) && self.checked.id(step) == id)
    }

    pub fn details(&self, step: usize) -> Option<Details> {
        let row = self.row(step)?;
        let listed = self.checked.listed_premises(step);
        let mut details = Details {
            row,
            premises: self.window(listed.as_deref().unwrap_or(self.dag.premises(step)), 0, MOST_NEIGHBOURS),
            uses: self.window(self.dag.uses(step), 0, MOST_NEIGHBOURS),
            discharges: self.dag.discharges(step).and_then(|push| self.row(push)),
            in_scope: self.dag.scope(step).is_some(),
            explained: None,
            comment: None,
            trust: None,
            fault: None,
            trail: None,
        };
        self.checked.explain(&mut details);
        Some(details)
    }

    pub fn explore(&mut self, action: Action) -> Option<Explored> {
        self.has(action.step()).then(|| {
            let focus = self.view.apply(&self.dag, action);
            Explored { drawing: Drawing::new(&self.dag, &self.view, |step| self.row(step)), focus }
        })
    }

    pub fn core(&self) -> Option<String> {
        self.dag.conclusion()?;
        let is_used = |&step: &usize| listing::admits(&self.checked, &self.dag, Only::UsedAssumptions, step);
        self.checked.problem_of(&(0..self.dag.len()).filter(is_used).collect::<Vec<_>>())
    }
}
