//! Watches a check: times the rules and reports progress. The core has no clock, so the host's is used.

use eoscope_core::{Observer, StepEvent};

use super::MOST_MESSAGES;
use super::tallies::Tallies;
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
    tallies: Tallies,
    echoes: Vec<String>,
}

pub struct Monitor<'a> {
    host: &'a dyn Host,
    seen: Seen,
    /// The same at the place where a check was last saved.
    saved: &'a mut Seen,
    reported: f64,
}

impl<'a> Monitor<'a> {
    pub fn new(host: &'a dyn Host, saved: &'a mut Seen) -> Self {
        Self { host, seen: Seen::default(), saved, reported: host.now() }
    }

    pub fn finish(self) -> (Vec<RuleTally>, Vec<String>) {
        (self.seen.tallies.finish(), self.seen.echoes)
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
        self.seen.tallies.start(|| self.host.now());
    }

    fn step(&mut self, step: &StepEvent<'_>) {
        let rule = step.rule();
        self.seen.progress.steps += usize::from(rule.is_some());
        if let Some(now) = self.seen.tallies.count(rule, || self.host.now()) {
            self.report_if_due(now);
        }
    }

    fn echo(&mut self, text: &str) {
        if self.seen.echoes.len() < MOST_MESSAGES {
            self.seen.echoes.push(words::clip(text, LONGEST_ECHO));
        }
    }

    fn saved(&mut self) {
        self.seen.tallies.stop();
        self.saved.clone_from(&self.seen);
    }

    fn resumed(&mut self) {
        self.seen.clone_from(self.saved);
    }
}
