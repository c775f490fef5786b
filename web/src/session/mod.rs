//! The worker's side: one checked proof, and the answers to the page's questions about it.

mod files;
mod listing;
mod monitor;

use eoscope_core::{Options, Proof, SignatureChoice, Source, StepKind, StepStatus};

use self::files::DroppedFiles;
use self::listing::Listing;
pub use self::monitor::Host;
use self::monitor::Monitor;
use crate::graph::{Action, Dag, Drawing, View};
use crate::protocol::{Counts, Details, Explored, Filter, Only, Row, Rows, RuleTally, Summary};
use crate::work::{BuiltIn, Settings, Work};

/// How many failures, warnings or echoes go to the page at once. The list has all failed steps.
const MOST_MESSAGES: usize = 100;
const MOST_NEIGHBOURS: usize = 12;

pub struct Session {
    source: Source,
    line_starts: Vec<usize>,
    proof: Proof,
    dag: Dag,
    view: View,
    listing: Listing,
    tallies: Vec<RuleTally>,
    echoes: Vec<String>,
    millis: f64,
}

fn options(settings: Settings) -> Options {
    let mut options = Options::default();
    options.signature = match settings.built_in {
        BuiltIn::Fallback => SignatureChoice::Fallback(eoscope_signatures::cpc()),
        BuiltIn::Always => SignatureChoice::Always(eoscope_signatures::cpc()),
        BuiltIn::Never => SignatureChoice::None,
    };
    options.includes = settings.includes;
    options.reference = settings.reference;
    options.keep_going = true;
    options.require_proof_of_false = settings.require_proof_of_false;
    if settings.unlimited_work {
        options.limits.work = u64::MAX;
    }
    options
}

impl Session {
    pub fn check(work: Work<Vec<u8>>, host: &dyn Host) -> Self {
        let started = host.now();
        let source = Source::new(work.proof.path, work.proof.content);
        let mut monitor = Monitor::new(host);
        let proof =
            Proof::check(&source, &options(work.settings), &DroppedFiles::new(work.files), &mut monitor);
        let millis = host.now() - started;
        let premises = |step| proof.premises(step).iter().map(|&premise| premise as usize);
        let steps = (0..proof.len()).map(|step| (premises(step), proof.discharges(step)));
        let dag = Dag::new(steps, proof.conclusion_step());
        let (tallies, echoes) = monitor.finish();
        let breaks = source.bytes().iter().enumerate().filter(|(_, byte)| **byte == b'\n');
        let line_starts = std::iter::once(0).chain(breaks.map(|(at, _)| at + 1)).collect();
        Self {
            source,
            line_starts,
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
        Summary {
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
        let start = *self.line_starts.get((line as usize).checked_sub(1)?)?;
        let text = self.source.bytes()[start..].split(|&byte| byte == b'\n').next()?;
        let characters = text.iter().enumerate().filter(|(_, byte)| **byte & 0xc0 != 0x80);
        let within =
            characters.map(|(at, _)| at).nth(column.saturating_sub(1) as usize).unwrap_or(text.len());
        // A cursor just behind a step, or in the indentation before one, still means that step.
        let indent = text.iter().take_while(|byte| byte.is_ascii_whitespace()).count();
        let last = text.trim_ascii_end().len().saturating_sub(1);
        self.proof.step_at(start + within.max(indent).min(last))
    }

    pub fn details(&self, step: usize) -> Option<Details> {
        let row = self.row(step)?;
        let premises: Vec<_> = self.proof.premises(step).iter().map(|&premise| premise as usize).collect();
        let failures = self.proof.report().failures.iter().filter(|failure| failure.index == Some(step));
        Some(Details {
            row,
            premises: self.window(&premises, 0, MOST_NEIGHBOURS),
            uses: self.window(self.dag.uses(step), 0, MOST_NEIGHBOURS),
            discharges: self.dag.discharges(step).and_then(|push| self.row(push)),
            in_scope: self.dag.scope(step).is_some(),
            failures: failures.cloned().collect(),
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
