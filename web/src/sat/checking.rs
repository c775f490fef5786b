//! Reads the files of SAT work and checks them. The verdict is the core's; steps are kept only to be shown.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::io::{self, Read};
use std::ops::RangeInclusive;
use std::rc::Rc;

use eoscope_core::Verdict;
use eoscope_core::lrat::{self, Cubes, Failure, Formula, Options, Part, Problem, Report, Run};

use super::files::Kind;
use super::refutation::{Certificate, File, Files, Refutation};
use super::reporting::{self, remark};
use super::{Bytes, SNIFFED, bounds, is_shown};
use crate::protocol::Progress;
use crate::session::{Host, REPORT_EVERY_MILLIS, Session};
use crate::words;
use crate::work::Work;

/// With the graph's edges and the slack of vectors, kept steps take up to six times this.
const MOST_KEPT: u64 = 256 << 20;

pub fn check(work: Work<impl Bytes + 'static>, host: &dyn Host) -> Session<Refutation> {
    check_within(work, host, MOST_KEPT)
}

/// A certificate whose steps do not fit in what is left of `most_kept` bytes is shown as one step.
pub fn check_within(
    work: Work<impl Bytes + 'static>,
    host: &dyn Host,
    most_kept: u64,
) -> Session<Refutation> {
    let (work, started) = (work.map(|content| Rc::new(content) as Rc<dyn Bytes>), host.now());
    let mut options = Options::default();
    (options.keep_steps, options.max_kept) = (true, most_kept);
    if work.settings.lift_limits {
        options.max_memory = u64::MAX;
    }
    let total = work.documents().map(|file| file.content.size()).sum();
    let meter = Meter { host, total, done: Cell::new(0), steps: Cell::new(0), reported: Cell::new(started) };
    let mut checker = Checker {
        work: &work,
        options,
        room: most_kept,
        meter: &meter,
        found: Refutation::new(work.clone()),
    };
    checker.found.verdict = checker.check().unwrap_or_else(|verdict| verdict);
    let mut refutation = checker.found;
    refutation.millis = host.now() - started;
    let dag = refutation.dag();
    Session::new(refutation, dag)
}

/// Progress is the share of all bytes that have been read.
struct Meter<'a> {
    host: &'a dyn Host,
    total: u64,
    done: Cell<u64>,
    /// Of the certificates that are finished.
    steps: Cell<usize>,
    reported: Cell<f64>,
}

struct Metered<'a> {
    file: &'a File,
    reader: Box<dyn Read + 'a>,
    meter: &'a Meter<'a>,
    /// Kept because opening a file again is slow in a browser, and a run has thousands.
    start: Vec<u8>,
}

impl Read for Metered<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (count, meter) = (self.reader.read(buffer)?, self.meter);
        self.start.extend(&buffer[..count.min(SNIFFED - self.start.len())]);
        meter.done.set(meter.done.get() + count as u64);
        let now = meter.host.now();
        if now - meter.reported.get() >= REPORT_EVERY_MILLIS {
            meter.reported.set(now);
            let fraction = meter.done.get() as f64 / meter.total.max(1) as f64;
            meter.host.report(Progress { fraction, steps: meter.steps.get() });
        }
        Ok(count)
    }
}

struct Checker<'a> {
    work: &'a Files,
    options: Options,
    /// For the steps of further certificates.
    room: u64,
    meter: &'a Meter<'a>,
    found: Refutation,
}

impl<'a> Checker<'a> {
    /// Either way it gives the verdict.
    fn check(&mut self) -> Result<Verdict, Verdict> {
        self.found.overview.is_run = self.work.is_run();
        let file = self.required(Kind::Formula, "Add the formula that is refuted, in DIMACS.")?;
        let mut lines = Vec::new();
        let visit = &mut |span: RangeInclusive<u64>| lines.push((*span.start() as u32, *span.end() as u32));
        let formula = self.read(file, |text, options| Formula::read_with_lines(text, options, visit))?;
        let problem = Problem::of(&formula);
        (self.found.formula, self.found.formula_lines) = (formula.clone(), lines);
        let colouring = self.colouring(problem);
        let verdict = if self.work.is_run() { self.run(&formula) } else { self.single(&formula) };
        // A wrong colouring rejects the whole, as in the command, but takes nothing from the refutation.
        self.found.is_refuted = verdict == Ok(Verdict::Correct);
        if let (true, Some(problem), Ok(colours)) = (self.found.is_refuted, problem, &colouring) {
            self.found.theorem =
                Some(bounds::describe(problem, colours.as_deref(), &mut self.found.overview));
        }
        if verdict == Ok(Verdict::Rejected) { verdict } else { colouring.and(verdict) }
    }

    fn required(&mut self, kind: Kind, advice: &str) -> Result<&'a File, Verdict> {
        self.work.file_of(kind).filter(|file| file.content.size() > 0).ok_or_else(|| self.awaiting(advice))
    }

    fn awaiting(&mut self, advice: &str) -> Verdict {
        self.found.overview.faults.push(remark("awaited", "A file is missing", advice));
        Verdict::Unknown
    }

    fn open(&self, file: &'a File) -> Metered<'a> {
        Metered { file, reader: file.content.reader(), meter: self.meter, start: Vec::new() }
    }

    fn read<V>(
        &mut self,
        file: &'a File,
        parse: impl FnOnce(&mut dyn Read, &Options) -> Result<V, Failure>,
    ) -> Result<V, Verdict> {
        parse(&mut self.open(file), &self.options).map_err(|failure| {
            self.found.overview.faults.push(reporting::fault_in(&file.path, &failure));
            failure.verdict()
        })
    }

    fn colouring(&mut self, problem: Option<Problem>) -> Result<Option<Vec<u32>>, Verdict> {
        let Some(file) = self.work.file_of(Kind::Colouring) else { return Ok(None) };
        let Some(problem) = problem else {
            let why = "the formula is none that `eoscope lrat generate` prints";
            self.found.overview.notes.push(format!("{} is ignored: {why}.", file.path));
            return Ok(None);
        };
        self.read(file, |text, _| problem.smaller().check_colouring(text)).map(Some)
    }

    fn single(&mut self, formula: &Formula) -> Result<Verdict, Verdict> {
        let file = &self.work.proof;
        // For a formula with an empty clause solvers write nothing.
        if file.content.size() == 0 && !formula.clauses().any(<[i32]>::is_empty) {
            return Err(self
                .awaiting("Add a certificate in LRAT: `cadical --lrat FORMULA.cnf PROOF.lrat` writes one."));
        }
        let mut reader = self.open(file);
        let report = lrat::check(formula, &mut reader, &self.options);
        let verdict = report.verdict;
        self.keep(None, Some(reader), report);
        Ok(verdict)
    }

    fn run(&mut self, formula: &Formula) -> Result<Verdict, Verdict> {
        let file =
            self.required(Kind::Cubes, "Add the cubes of this run, in a file that ends in `.icnf`.")?;
        let cubes = self.read(file, Cubes::read)?;
        let mut files = BTreeMap::new();
        for file in &self.work.files {
            if let Kind::Leaf(number) = self.work.kind_of(&file.path) {
                files.insert(Part::Leaf(number), file);
            }
        }
        if files.is_empty() && self.work.proof.content.size() == 0 {
            return Err(
                self.awaiting("Add the folder with `leaf1.lrat`, `leaf2.lrat` and so on, and `cover.lrat`.")
            );
        }
        let run = Run::new(formula, &cubes);
        // An empty cover stands for a missing one, unless an empty cube leaves it nothing to show.
        let covers_all = run.formula(Part::Cover).is_some_and(|it| it.clauses().any(<[i32]>::is_empty));
        if self.work.proof.content.size() > 0 || covers_all {
            files.insert(Part::Cover, &self.work.proof);
        }
        self.found.cubes = Some((file.path.clone(), cubes.clone()));
        // The cover cites what the leaves show, so it comes last.
        for part in run.parts().skip(1).chain([Part::Cover]) {
            let mut reader = files.remove(&part).map(|file| self.open(file));
            let report = run.check(part, reader.as_mut().map(|it| it as &mut dyn Read), &self.options);
            if part == Part::Cover && report.failure.is_some() {
                self.found.gap = cubes.gap();
            }
            self.keep(Some(part), reader, report);
        }
        if let Some(file) = files.values().next() {
            let others =
                if files.len() > 1 { format!(" and {} more", files.len() - 1) } else { String::new() };
            let cubes = words::count(run.parts().len() - 1, "cube");
            self.found
                .overview
                .notes
                .push(format!("Ignored, as the run has {cubes}: {}{others}.", file.path));
        }
        Ok(run.verdict())
    }

    fn keep(&mut self, part: Option<Part>, read: Option<Metered>, report: Report) {
        let size = report.derivation.as_ref().map(lrat::Derivation::bytes);
        let room = size.and_then(|size| self.room.checked_sub(size));
        self.room = room.unwrap_or(self.room);
        self.meter.steps.set(self.meter.steps.get() + report.steps as usize);
        let path = read.as_ref().map(|read| read.file.path.clone());
        let is_shown = read.is_some_and(|read| is_shown(&read.start, read.file.content.size()));
        self.found.push(Certificate::new(part, path, is_shown, report), room.is_some());
    }
}
