//! `eoscope check`

use std::io::{self, Write};

use eoscope_core::{Observer, Proof, StepEvent, Verdict};

use crate::arguments::Check;
use crate::disk::{self, Disk};
use crate::stats::Stats;
use crate::{Status, json, render};

struct Watcher {
    stats: Option<Stats>,
    /// Under `--json`, standard output holds nothing else.
    echoes_to_stderr: bool,
}

impl Observer for Watcher {
    fn step_begins(&mut self) {
        self.stats.iter_mut().for_each(Stats::begin);
    }

    fn step(&mut self, step: &StepEvent<'_>) {
        self.stats.iter_mut().for_each(|stats| stats.end(step.rule()));
    }

    fn echo(&mut self, text: &str) {
        let text = render::printable(text);
        // A closed pipe is reported when the verdict is written.
        _ = if self.echoes_to_stderr {
            writeln!(io::stderr(), "{text}")
        } else {
            writeln!(io::stdout(), "{text}")
        };
    }
}

pub fn run(arguments: &Check) -> io::Result<Status> {
    if arguments.show_config {
        writeln!(io::stdout(), "eoscope {}\nbuilt-in signatures: cpc", env!("CARGO_PKG_VERSION"))?;
        return Ok(Status::Accepted);
    }
    let mut paths: Vec<Option<&str>> = arguments.files.iter().map(|path| Some(path.as_str())).collect();
    if paths.is_empty() {
        paths.push(None);
    }
    let (mut status, mut overall) = (Status::Accepted, Verdict::Correct);
    for &path in &paths {
        let verdict = check(arguments, path)?;
        status = status.max(verdict.map_or(Status::BadCall, Status::from));
        let verdict = verdict.unwrap_or(Verdict::Unknown);
        if overall == Verdict::Correct || Status::from(verdict) > Status::from(overall) {
            overall = verdict;
        }
        if paths.len() > 1 && !arguments.json {
            writeln!(io::stdout(), "{}: {}", render::printable(path.unwrap_or_default()), verdict.as_str())?;
        }
    }
    if !arguments.json && status != Status::BadCall {
        writeln!(io::stdout(), "{}", overall.as_str())?;
    }
    Ok(status)
}

/// Checks one input and reports on it. There is no verdict if it cannot be read.
fn check(arguments: &Check, path: Option<&str>) -> io::Result<Option<Verdict>> {
    let source = match disk::open(path) {
        Ok(source) => source,
        Err(error) => {
            render::complain(&error.to_string());
            if arguments.json {
                writeln!(
                    io::stdout(),
                    "{}",
                    json::unreadable(path.unwrap_or(disk::STDIN), &error.to_string())
                )?;
            }
            return Ok(None);
        }
    };
    let mut options = arguments.reading.options();
    options.keep_going = arguments.keep_going;
    options.keep_arguments = false;
    let wants_stats = arguments.stats || arguments.stats_all || arguments.stats_compact;
    let mut watcher = Watcher { stats: wants_stats.then(Stats::new), echoes_to_stderr: arguments.json };
    let proof = Proof::check(&source, &options, &Disk, &mut watcher);

    if arguments.json {
        writeln!(io::stdout(), "{}", json::report(source.name(), &proof, arguments.conclusions))?;
    } else {
        render::report(&proof, &mut anstream::stderr())?;
    }
    if let Some(stats) = watcher.stats {
        let calls = if arguments.stats_all { &proof.report().program_calls[..] } else { &[] };
        stats.print(calls, arguments.stats_compact, &mut io::stderr())?;
    }
    Ok(Some(proof.report().verdict))
}
