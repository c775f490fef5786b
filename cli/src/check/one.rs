//! What `eoscope check` says about one input.

use std::io::{self, Write};

use eoscope_core::{Observer, Proof, StepEvent, Verdict};

use super::arguments::Arguments;
use crate::stats::Stats;
use crate::{Status, disk, json, render};

/// What checking one input prints. There is no verdict if it could not be read.
#[derive(Default)]
pub struct Outcome {
    pub verdict: Option<Verdict>,
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
}

impl Outcome {
    pub fn status(&self) -> Status {
        self.verdict.map_or(Status::BadCall, Status::from)
    }

    pub fn print(&self) -> io::Result<()> {
        anstream::stderr().write_all(&self.stderr)?;
        io::stdout().write_all(&self.stdout)
    }
}

struct Watcher {
    stats: Option<Stats>,
    echoes: String,
}

impl Observer for Watcher {
    fn step_begins(&mut self) {
        self.stats.iter_mut().for_each(Stats::begin);
    }

    fn step(&mut self, step: &StepEvent<'_>) {
        self.stats.iter_mut().for_each(|stats| stats.end(step.rule()));
    }

    fn echo(&mut self, text: &str) {
        self.echoes += &render::printable(text);
        self.echoes.push('\n');
    }
}

/// Runs `check` and renders its result. Only an input that `is_alone` gets its claim spelled out.
pub fn report(
    arguments: &Arguments,
    path: Option<&str>,
    is_alone: bool,
    check: impl FnOnce(&mut dyn Observer) -> io::Result<Proof>,
) -> io::Result<Outcome> {
    let name = path.filter(|&path| path != "-").unwrap_or(disk::STDIN);
    let mut watcher = Watcher { stats: arguments.wants_stats().then(Stats::new), echoes: String::new() };
    let mut outcome = Outcome::default();
    let proof = match check(&mut watcher) {
        Ok(proof) => proof,
        Err(error) => {
            writeln!(outcome.stderr, "{}", render::complaint(&error.to_string()))?;
            if arguments.json {
                writeln!(outcome.stdout, "{}", json::unreadable(name, &error.to_string()))?;
            }
            return Ok(outcome);
        }
    };
    let report = proof.report();
    outcome.verdict = Some(report.verdict);
    if arguments.json {
        outcome.stderr.extend(watcher.echoes.bytes());
        writeln!(outcome.stdout, "{}", json::report(name, &proof, arguments.conclusions))?;
    } else {
        outcome.stdout.extend(watcher.echoes.bytes());
        render::report(&proof, &mut outcome.stderr)?;
        if is_alone && report.established.is_some() {
            writeln!(outcome.stderr, "{}", report.claim)?;
        }
    }
    if let Some(stats) = watcher.stats {
        let calls = if arguments.stats_all { &report.program_calls[..] } else { &[] };
        stats.print(calls, arguments.stats_compact, &mut outcome.stderr)?;
    }
    if is_alone {
        // The process is about to end, and frees it all at once.
        std::mem::forget(proof);
    }
    Ok(outcome)
}
