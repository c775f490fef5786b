//! Watches a check: times the rules and reports progress. The core has no clock, so the host's is used.

use std::collections::BTreeMap;

use eoscope_core::{Observer, StepEvent};

use super::MOST_MESSAGES;
use crate::protocol::{Progress, RuleTally};
use crate::words;

pub(crate) const REPORT_EVERY_MILLIS: f64 = 80.0;
const LONGEST_ECHO: usize = 2000;

/// What a check needs from where it runs.
pub trait Host {
    /// Milliseconds since any fixed moment.
    fn now(&self) -> f64;
    fn report(&self, progress: Progress);
}

/// What has been seen of a check so far.
#[derive(Clone, Default)]
pub struct Seen {
    progress: Progress,
    rules: BTreeMap<String, (usize, f64)>,
    echoes: Vec<String>,
}

pub struct Monitor<'a> {
    host: &'a dyn Host,
    seen: Seen,
    /// The same at the place where a check was last saved.
    saved: &'a mut Seen,
    reported: f64,
    /// When the last step ended, or the first began. A look at the clock costs about as much as a small
    /// step, so there is one for each, and a declaration between two steps counts for the second.
    last_step: Option<f64>,
}

impl<'a> Monitor<'a> {
    pub fn new(host: &'a dyn Host, saved: &'a mut Seen) -> Self {
        Self { host, seen: Seen::default(), saved, reported: host.now(), last_step: None }
    }

    pub fn finish(self) -> (Vec<RuleTally>, Vec<String>) {
        let tallies =
            self.seen.rules.into_iter().map(|(rule, (steps, millis))| RuleTally { rule, steps, millis });
        (tallies.collect(), self.seen.echoes)
    }

    fn report_if_due(&mut self, now: f64) {
        if now - self.reported >= REPORT_EVERY_MILLIS {
            self.reported = now;
            self.host.report(self.seen.progress);
        }
    }
}

impl Observer for Monitor<'_> {
    fn progress(&mut self, bytes_done: usize, bytes_total: usize) {
        self.seen.progress.fraction = bytes_done as f64 / bytes_total.max(1) as f64;
        self.report_if_due(self.host.now());
    }

    fn step_begins(&mut self) {
        self.last_step.get_or_insert_with(|| self.host.now());
    }

    fn step(&mut self, step: &StepEvent<'_>) {
        // A browser's clock ticks more slowly than most steps run, but the errors cancel in the sum.
        let now = self.host.now();
        let millis = now - self.last_step.replace(now).unwrap_or(now);
        let Some(rule) = step.rule() else { return };
        match self.seen.rules.get_mut(rule) {
            Some(tally) => *tally = (tally.0 + 1, tally.1 + millis),
            None => drop(self.seen.rules.insert(rule.to_owned(), (1, millis))),
        }
        self.seen.progress.steps += 1;
        self.report_if_due(now);
    }

    fn echo(&mut self, text: &str) {
        if self.seen.echoes.len() < MOST_MESSAGES {
            self.seen.echoes.push(words::clip(text, LONGEST_ECHO));
        }
    }

    fn saved(&mut self) {
        self.saved.clone_from(&self.seen);
        self.last_step = None;
    }

    fn resumed(&mut self) {
        self.seen.clone_from(self.saved);
        self.last_step = None;
    }
}
