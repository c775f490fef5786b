//! Checks many files on all cores, and reports on them in the order in which they were given.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

use eoscope_core::{Batch, Verdict};

use super::arguments::Arguments;
use super::one::{Outcome, report};
use crate::{Status, disk, render};

/// The outcomes from the worst to the best. `None` is a file that cannot be read.
const RANKING: [Option<Verdict>; 5] = [
    None,
    Some(Verdict::Rejected),
    Some(Verdict::Unknown),
    Some(Verdict::Incomplete),
    Some(Verdict::Correct),
];

pub fn run(arguments: &Arguments, paths: &[String], batch: &Batch<'_>) -> io::Result<Status> {
    let jobs = arguments.jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZero::get);
    let bar = render::progress(paths.len() as u64, "{pos}/{len} files")?;
    let (next, (sender, receiver)) = (AtomicUsize::new(0), mpsc::channel());
    let mut verdicts = Vec::new();
    thread::scope(|scope| {
        for sender in std::iter::repeat_n(sender, jobs.min(paths.len())) {
            let claimed = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            let checked =
                claimed.map_while(|index| Some((index, check(arguments, paths.get(index)?, batch))));
            scope.spawn(move || { checked }.all(|outcome| sender.send(outcome).is_ok()));
        }
        let mut waiting = BTreeMap::new();
        for (index, outcome) in receiver {
            bar.inc(1);
            waiting.insert(index, outcome?);
            while let Some(outcome) = waiting.remove(&verdicts.len()) {
                bar.suspend(|| outcome.print())?;
                verdicts.push(outcome.verdict);
            }
        }
        io::Result::Ok(())
    })?;
    bar.finish_and_clear();

    let counts =
        RANKING.iter().rev().map(|rank| (verdicts.iter().filter(|&it| it == rank).count(), word(*rank)));
    let counts: Vec<String> =
        counts.filter(|(count, _)| *count > 0).map(|(count, word)| format!("{count} {word}")).collect();
    writeln!(
        io::stderr(),
        "{} file{}: {}",
        paths.len(),
        if paths.len() == 1 { "" } else { "s" },
        counts.join(", ")
    )?;
    let worst = RANKING.into_iter().find(|rank| verdicts.contains(rank)).flatten();
    if let Some(worst) = worst.filter(|_| !arguments.json) {
        writeln!(io::stdout(), "{}", worst.as_str())?;
    }
    Ok(worst.map_or(Status::BadCall, Status::from))
}

fn check(arguments: &Arguments, path: &str, batch: &Batch<'_>) -> io::Result<Outcome> {
    let mut outcome =
        report(arguments, Some(path), false, |watcher| Ok(batch.check(&disk::open(Some(path))?, watcher)))?;
    if !arguments.json {
        writeln!(outcome.stdout, "{}: {}", render::printable(path), word(outcome.verdict))?;
    }
    Ok(outcome)
}

fn word(verdict: Option<Verdict>) -> &'static str {
    verdict.map_or("unreadable", Verdict::as_str)
}
