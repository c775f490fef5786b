//! The worker's side: one checked proof, and the answers to the page's questions about it.

mod explaining;
mod files;
mod lines;
mod listing;
mod monitor;
mod rehearsal;
pub mod workspace;

use std::cell::OnceCell;

use eoscope_core::{Entry, Proof, Source, StepKind, StepStatus};

pub(crate) use self::files::DroppedFiles;
pub(crate) use self::lines::Lines;
use self::listing::Listing;
pub use self::monitor::Host;
use self::monitor::Monitor;
pub use self::rehearsal::rehearse;
use crate::graph::{Action, Dag, Drawing, View};
use crate::protocol::{Counts, Details, Explored, Filter, Only, Row, Rows, RuleTally, Summary};
use crate::work::Work;

/// How many failures, warnings or echoes go to the page at once. The list has all failed steps.
const MOST_MESSAGES: usize = 100;
const MOST_NEIGHBOURS: usize = 12;
const MOST_LOOSE_FAILURES: usize = 5;

pub struct Session {
    lines: Lines,
    is_slice: bool,
    signature_files: Vec<String>,
    catalogue: OnceCell<Vec<Entry>>,
    proof: Proof,
    dag: Dag,
    view: View,
    listing: Listing,
    tallies: Vec<RuleTally>,
    echoes: Vec<String>,
    millis: f64,
}

impl Session {
    pub fn check(mut work: Work<Vec<u8>>, host: &dyn Host) -> Self {
        workspace::drop_empty_problem(&mut work);
        let started = host.now();
        let source = Source::new(work.proof.path, work.proof.content);
        let mut monitor = Monitor::new(host);
        let (options, files) = (workspace::options(work.settings), DroppedFiles::new(work.files));
        let proof = Proof::check(&source, &options, &files, &mut monitor);
        let millis = host.now() - started;
        let premises = |step| proof.premises(step).iter().map(|&premise| premise as usize);
        let steps = (0..proof.len()).map(|step| (premises(step), proof.discharges(step)));
        let dag = Dag::new(steps, proof.conclusion_step());
        let (tallies, echoes) = monitor.finish();
        let signature_files = if options.includes.is_empty() {
            Vec::from_iter(files.first_signature())
        } else {
            options.includes
        };
        Self {
            lines: Lines::new(proof.source(source.name()).unwrap_or(&source).clone()),
            is_slice: work.is_slice,
            signature_files,
            catalogue: OnceCell::new(),
            proof,
            dag,
            view: View::default(),
            listing: Listing::default(),
            tallies,
            echoes,
            millis,
        }
    }

    pub fn summary(&self) -> Summary {
        let report = self.proof.report();
        let loose = (0..report.failures.len()).filter(|&number| report.failures[number].index.is_none());
        let trusted = |needed| report.trusted.iter().filter(move |step| step.needed == needed);
        Summary {
            claim: report.claim.clone(),
            signature_files: self.signature_files.clone(),
            loose_failures: loose
                .take(MOST_LOOSE_FAILURES)
                .filter_map(|number| self.failure(number))
                .collect(),
            trusted: trusted(true).chain(trusted(false)).take(MOST_MESSAGES).cloned().collect(),
            verdict: report.verdict,
            signature: report.signature.clone(),
            steps: report.steps,
            counts: self.counts(),
            failures: report.failures.iter().take(MOST_MESSAGES).cloned().collect(),
            failure_count: report.failures.len(),
            warnings: report.warnings.iter().take(MOST_MESSAGES).cloned().collect(),
            echoes: self.echoes.clone(),
            last: self.dag.conclusion().or(self.dag.len().checked_sub(1)),
            millis: self.millis,
        }
    }

    fn counts(&self) -> Counts {
        let count = |test: &dyn Fn(usize) -> bool| (0..self.dag.len()).filter(|&step| test(step)).count();
        let only = |only| move |step| listing::admits(&self.proof, &self.dag, only, step);
        Counts {
            all: self.dag.len(),
            failed: count(&only(Only::Failed)),
            trusted: count(&only(Only::Trusted)),
            unused: count(&only(Only::Unused)),
            used_assumptions: count(&only(Only::UsedAssumptions)),
            assumptions: count(&|step| self.proof.kind(step) == StepKind::Assume),
            used_trusted: count(&|step| only(Only::Trusted)(step) && self.dag.is_used(step)),
            blocked: count(&|step| self.proof.status(step) == StepStatus::Blocked),
        }
    }

    fn row(&self, index: usize) -> Option<Row> {
        Some(Row { index, step: self.proof.step(index)?, used: self.dag.is_used(index) })
    }

    fn window(&self, steps: &[usize], start: usize, end: usize) -> Rows {
        let rows = steps.iter().take(end).skip(start).filter_map(|&step| self.row(step)).collect();
        Rows { start, rows, total: steps.len() }
    }

    pub fn rows(&mut self, filter: Filter, start: usize, end: usize) -> Rows {
        self.listing.apply(&self.proof, &self.dag, filter);
        self.window(self.listing.steps(), start, end)
    }

    pub fn position(&mut self, filter: Filter, step: usize) -> Option<usize> {
        self.listing.apply(&self.proof, &self.dag, filter);
        self.listing.steps().iter().position(|&listed| listed == step)
    }

    pub fn find_step(&self, id: String, near: usize) -> Option<usize> {
        (0..self.proof.len()).filter(|&step| self.proof.id(step) == id).min_by_key(|step| step.abs_diff(near))
    }

    pub fn step_at(&self, line: u32, column: u32) -> Option<usize> {
        self.proof.step_at(self.lines.cursor(line, column)?)
    }

    pub fn details(&self, step: usize) -> Option<Details> {
        let row = self.row(step)?;
        let premises: Vec<_> = self.proof.premises(step).iter().map(|&premise| premise as usize).collect();
        let report = self.proof.report();
        let failure = report.failures.iter().position(|failure| failure.index == Some(step));
        let trusted = report.trusted.iter().find(|trusted| trusted.index == step);
        Some(Details {
            row,
            premises: self.window(&premises, 0, MOST_NEIGHBOURS),
            uses: self.window(self.dag.uses(step), 0, MOST_NEIGHBOURS),
            discharges: self.dag.discharges(step).and_then(|push| self.row(push)),
            in_scope: self.dag.scope(step).is_some(),
            explained: self.proof.explain(step).map(|explanation| self.explained(failure, explanation)),
            comment: trusted.map(|trusted| trusted.comment.clone()).filter(|comment| !comment.is_empty()),
        })
    }

    pub fn explore(&mut self, action: Action) -> Option<Explored> {
        (action.step() < self.dag.len()).then(|| {
            let focus = self.view.apply(&self.dag, action);
            Explored { drawing: Drawing::new(&self.dag, &self.view, |step| self.row(step)), focus }
        })
    }

    pub fn tallies(&self) -> Vec<RuleTally> {
        self.tallies.clone()
    }
}
