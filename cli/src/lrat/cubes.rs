//! Cube-and-conquer runs on disk: writing their formulas, and checking their certificates on all cores.

use std::fs;
use std::io::{self, Write};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, mpsc};
use std::thread;

use eoscope_core::lrat::{Cubes, Formula, Options, Part, Report, Run};
use eoscope_unpack::SUFFIXES;

use super::outcome::{EXPLAINED_FAILURES, Outcome};
use super::{Arguments, Stop, finding, open, read, vet_output, write};
use crate::disk::cannot;
use crate::overwriting;
use crate::render::progress;

pub struct Certificates<'a> {
    pub leaves: &'a Path,
    pub cover: &'a Path,
}

impl Certificates<'_> {
    /// The names that the certificate of a leaf may have, in the order in which they are tried.
    fn names(&self, leaf: Part) -> impl Iterator<Item = PathBuf> {
        let name = move |suffix| self.leaves.join(format!("{}.lrat{suffix}", leaf.stem()));
        [""].iter().chain(SUFFIXES).map(name)
    }

    fn path(&self, part: Part) -> PathBuf {
        if part == Part::Cover {
            return self.cover.to_owned();
        }
        let found = self.names(part).find(|path| path.exists());
        found.unwrap_or_else(|| self.leaves.join(part.stem()).with_extension("lrat"))
    }

    /// The steps are dropped here, so that memory follows the parts in progress.
    fn check(&self, run: &Run<'_>, part: Part, options: &Options) -> io::Result<Report> {
        let path = self.path(part);
        let mut report = match part {
            Part::Leaf(_) if !path.exists() => run.check(part, None, options),
            _ => run.check(part, Some(&mut open(&path)?), options),
        };
        report.derivation = None;
        Ok(report)
    }
}

pub fn split(formula: &Path, cubes: &Path, out: &Path) -> Result<(), Stop> {
    let (options, inputs) = (Options::default(), [formula, cubes]);
    let formula = read(formula, |text| Formula::read(text, &options))?;
    let cubes = read(cubes, |text| Cubes::read(text, &options))?;
    let run = Run::new(&formula, &cubes);
    fs::create_dir_all(out).map_err(|error| cannot("create", out, &error))?;
    let path = |part: Part| out.join(part.stem()).with_extension("cnf");
    run.parts().try_for_each(|part| vet_output(&path(part), &inputs))?;
    for (part, formula) in run.parts().filter_map(|part| Some((part, run.formula(part)?))) {
        write(&path(part), &formula)?;
    }
    Ok(writeln!(io::stderr(), "Wrote cover.cnf and {} leaves.", run.parts().len() - 1)?)
}

/// Gives the clauses that the leaves use, if `arguments` ask for them.
pub fn check(
    formula: &Formula,
    cubes: &Path,
    certificates: &Certificates<'_>,
    arguments: &Arguments,
    outcome: &mut Outcome,
) -> Result<Vec<usize>, Stop> {
    let options = &arguments.options();
    let cubes = read(cubes, |text| Cubes::read(text, options))?;
    fs::read_dir(certificates.leaves).map_err(|error| cannot("read", certificates.leaves, &error))?;
    let run = &Run::new(formula, &cubes);
    if let Some(used) = &arguments.used {
        let leaves = run.parts().filter(|&part| part != Part::Cover);
        overwriting::vet(used, leaves.flat_map(|leaf| certificates.names(leaf)))?;
    }
    let jobs = arguments.jobs.or_else(|| thread::available_parallelism().ok()).map_or(1, NonZero::get);
    let bar = progress(run.parts().len() as u64, "{pos}/{len} certificates")?;
    let (waiting, (sender, receiver)) = (Mutex::new(run.parts()), mpsc::sync_channel(0));
    thread::scope(|scope| {
        for sender in std::iter::repeat_n(sender, jobs.min(run.parts().len())) {
            let mut claimed = std::iter::from_fn(|| waiting.lock().ok()?.next());
            scope.spawn(move || {
                claimed.all(|part| sender.send((part, certificates.check(run, part, options))).is_ok())
            });
        }
        for (part, report) in receiver {
            bar.inc(1);
            let report = report?;
            outcome.count(&report);
            let Some(failure) = report.failure else { continue };
            let mut finding = finding(&certificates.path(part), failure)?;
            finding.part = Some(part);
            match part {
                Part::Leaf(number) => finding.cube = cubes.cube(number),
                _ => finding.gap = cubes.gap(),
            }
            // The first failures keep their trails, in whatever order the threads end.
            let findings = &mut outcome.findings;
            let index = findings.partition_point(|earlier| earlier.part < finding.part);
            findings.insert(index, finding);
            if let Some(unexplained) = findings.get_mut(index.max(EXPLAINED_FAILURES)) {
                unexplained.failure.trail = None;
            }
        }
        io::Result::Ok(())
    })?;
    bar.finish_and_clear();
    outcome.leaves = Some(run.parts().len() - 1);
    outcome.verdict = Some(run.verdict());
    Ok(run.used_clauses())
}
