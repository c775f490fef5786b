//! `eoscope lrat`, and the tools around it.

mod arguments;
mod cubes;
mod outcome;

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};

use eoscope_core::Verdict;
use eoscope_core::lrat::{self, Failure, FailureKind, Formula, Options, Problem};

use crate::disk::cannot;
use crate::render::progress;
use crate::{Status, overwriting};
pub use arguments::Arguments;
use arguments::Tool;
use outcome::{Finding, Outcome};

/// Why a command ends early.
enum Stop {
    Call(io::Error),
    Input(Box<Finding>),
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Self {
        Self::Call(error)
    }
}

pub fn run(arguments: &Arguments) -> io::Result<Status> {
    let mut outcome = Outcome::default();
    let ended = match &arguments.tool {
        None => check(arguments, &mut outcome),
        Some(Tool::Split { formula, cubes, out }) => cubes::split(formula, cubes, out),
        Some(Tool::Generate(named)) => generate(named.problem().map_err(io::Error::other)?),
        Some(Tool::Colouring { file, problem }) => {
            colouring(problem.problem().map_err(io::Error::other)?, file, &mut outcome)
        }
    };
    match ended {
        Ok(()) => {}
        Err(Stop::Call(error)) => return Err(error),
        Err(Stop::Input(finding)) => {
            outcome.verdict = Some(finding.failure.verdict());
            outcome.findings.push(*finding);
        }
    }
    match arguments.formula.as_ref().filter(|_| arguments.json) {
        Some(formula) => writeln!(io::stdout(), "{}", outcome.json(formula))?,
        None => outcome.print()?,
    }
    Ok(outcome.verdict.map_or(Status::Accepted, Status::from))
}

fn check(arguments: &Arguments, outcome: &mut Outcome) -> Result<(), Stop> {
    let options = arguments.options();
    let inputs =
        [&arguments.formula, &arguments.proof, &arguments.cubes, &arguments.cover, &arguments.colouring];
    let inputs: Vec<&Path> = inputs.into_iter().flatten().map(PathBuf::as_path).collect();
    if inputs.iter().filter(|&&path| path == Path::new("-")).count() > 1 {
        return Err(io::Error::other("only one file can be standard input").into());
    }
    arguments.used.iter().try_for_each(|used| vet_output(used, &inputs))?;
    let path = arguments.formula.as_deref().ok_or_else(|| io::Error::other("name a formula"))?;
    let formula = match read(path, |text| Formula::read(text, &options)) {
        Err(Stop::Input(_))
            if arguments
                .proof
                .as_deref()
                .is_some_and(|proof| proof != path && is_formula(proof, &options)) =>
        {
            return Err(io::Error::other("the formula comes first, and then the certificate").into());
        }
        formula => formula?,
    };
    let problem = Problem::of(&formula);
    // The colouring is quick to check, so a fault in it shows before a long run.
    if let Some(colouring) = &arguments.colouring {
        let unknown = "--colouring needs a formula that `eoscope lrat generate` prints";
        let smaller = problem.ok_or_else(|| io::Error::other(unknown))?.smaller();
        read(colouring, |text| smaller.check_colouring(text))?;
    }
    let used = match (&arguments.proof, &arguments.cubes, &arguments.leaves, &arguments.cover) {
        (Some(proof), ..) => {
            let bar =
                progress(proof.metadata().map_or(0, |metadata| metadata.len()), "{bytes}/{total_bytes}")?;
            let mut report = lrat::check(&formula, &mut bar.wrap_read(open(proof)?), &options);
            bar.finish_and_clear();
            outcome.count(&report);
            outcome.verdict = Some(report.verdict);
            outcome.findings.extend(report.failure.take().map(|it| finding(proof, it)).transpose()?);
            report.derivation.map(|derivation| derivation.used_clauses()).unwrap_or_default()
        }
        (None, Some(cubes), Some(leaves), Some(cover)) => {
            cubes::check(&formula, cubes, &cubes::Certificates { leaves, cover }, arguments, outcome)?
        }
        _ => return Err(io::Error::other("name a certificate, or --cubes, --leaves and --cover").into()),
    };
    if outcome.verdict == Some(Verdict::Correct) {
        let bound = if arguments.colouring.is_some() { Problem::if_tight } else { Problem::if_refuted };
        outcome.bound = problem.map(bound);
        outcome.clauses = Some(formula.clauses().len());
        if let Some(path) = &arguments.used {
            write(path, &formula.select(&used))?;
            outcome.used = Some(used);
        }
    }
    Ok(())
}

/// A pipe is not read, since that could wait for ever.
fn is_formula(path: &Path, options: &Options) -> bool {
    path.is_file() && File::open(path).is_ok_and(|mut file| Formula::read(&mut file, options).is_ok())
}

/// Finds out before any long work if a file should not or cannot be written.
fn vet_output(output: &Path, inputs: &[&Path]) -> io::Result<()> {
    let reason = match output.parent().filter(|folder| *folder != Path::new("")) {
        _ if output == Path::new("-") => "standard output is for the verdict",
        _ if output.is_dir() => "it is a folder",
        Some(folder) if !folder.is_dir() => "its folder does not exist",
        _ => return overwriting::vet(output, inputs),
    };
    Err(cannot("write", output, &io::Error::other(reason)))
}

fn generate(problem: Problem) -> Result<(), Stop> {
    let formula = problem.formula().map_err(io::Error::other)?;
    let mut out = BufWriter::new(io::stdout().lock());
    write!(out, "c If this is unsatisfiable, then {}.\n{formula}", problem.if_refuted())?;
    Ok(out.flush()?)
}

fn colouring(problem: Problem, path: &Path, outcome: &mut Outcome) -> Result<(), Stop> {
    read(path, |text| problem.check_colouring(text))?;
    outcome.verdict = Some(Verdict::Correct);
    outcome.bound = Some(problem.if_solved());
    Ok(())
}

fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin()));
    }
    Ok(Box::new(File::open(path).map_err(|error| cannot("read", path, &error))?))
}

fn read<T>(path: &Path, parse: impl FnOnce(&mut dyn Read) -> Result<T, Failure>) -> Result<T, Stop> {
    parse(&mut open(path)?).or_else(|failure| Err(Stop::Input(Box::new(finding(path, failure)?))))
}

/// A failure in the file at `path`, unless it is the call's fault.
fn finding(path: &Path, failure: Failure) -> io::Result<Finding> {
    match failure.kind {
        FailureKind::Unreadable => Err(cannot("read", path, &io::Error::other(failure))),
        FailureKind::Parameters => Err(io::Error::other(failure)),
        _ => Ok(Finding { file: path.display().to_string(), part: None, cube: None, gap: None, failure }),
    }
}

fn write(path: &Path, formula: &Formula) -> io::Result<()> {
    let written = File::create(path).map(BufWriter::new).and_then(|mut out| {
        write!(out, "{formula}")?;
        out.flush()
    });
    written.map_err(|error| cannot("write", path, &error))
}
