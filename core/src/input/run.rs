//! Drives the kernel over the main input: its signature, and each proof in it with its query of the problem.
//!
//! Where it is not plain which edition of the signature or which query is meant, each is tried. Any of them
//! that the kernel accepts is sound, and the claim names the query.

use std::rc::Rc;
use std::sync::OnceLock;

use eoscope_kernel::check::{Checked, Checker, Checkpoint, End, Outcome, Reading, State, Stop, resolve};
use eoscope_kernel::fault::Fault;
use eoscope_kernel::syntax::{Span, is_line_break};

use super::beginning::Beginning;
use super::decode::Decoding;
use super::header::{Header, LazyHeader};
use super::wrapper::{self, Opening, Wrapper};
use super::{Source, Stream};
use crate::{Files, Observer, Options, Signature, SignatureChoice, Verdict};

/// A finished check, and how its input was read.
pub(crate) struct Run {
    pub checked: Checked,
    /// The built-in signature, and how many files it has.
    pub built_in: Option<(Signature, usize)>,
    /// Includes that the built-in signature stands in for.
    pub replaced: Vec<Span>,
}

/// The states after the signature, without and with the built-in one.
pub(crate) type Preludes = [OnceLock<Prelude>; 2];

pub(crate) struct Prelude {
    checkpoint: Checkpoint,
    built_in: Option<(Signature, usize)>,
    is_loaded: bool,
}

/// Checks `text`, and gives it back as far as it was read. `preludes` must have been filled under the same
/// options and files, or not at all.
pub(crate) fn check(
    mut text: Stream<'_>,
    options: &Options,
    files: &dyn Files,
    observer: &mut dyn Observer,
    preludes: Option<&Preludes>,
) -> (Run, Source) {
    let mut run = attempt(&mut text, options, files, observer, preludes);
    let programs = &run.checked.state.env.eval.programs;
    let has_called_undefined = programs.iter().any(|program| program.calls > 0 && program.cases.is_none());
    if let Some((signature, _)) = run.built_in.filter(|(signature, _)| !signature.older_entries.is_empty())
        && run.checked.verdict == Verdict::Rejected
        && has_called_undefined
        && text.pull_all().is_ok()
    {
        let signature = SignatureChoice::Always(Signature { entries: signature.older_entries, ..signature });
        let older = attempt(&mut text, &Options { signature, ..options.clone() }, files, &mut (), None);
        if reach(&older.checked.state) > reach(&run.checked.state) {
            run = older;
        }
    }
    observer.progress(text.bytes().len(), text.bytes().len());
    (run, text.into_source())
}

/// How far the input was read without a failure. Of two attempts, the one that got further is reported.
fn reach(state: &State) -> u32 {
    state.failures.first().map_or(u32::MAX, |(error, _)| error.span().unwrap_or_default().start)
}

fn attempt(
    text: &mut Stream<'_>,
    options: &Options,
    files: &dyn Files,
    observer: &mut dyn Observer,
    preludes: Option<&Preludes>,
) -> Run {
    let decoding = Decoding { files, max_unpacked: options.limits.unpacked };
    let checker = Checker::new(text.name(), options.settings(), &decoding, observer);
    let mut driver = Driver { checker, options, files, built_in: None, replaced: Vec::new() };
    // The kernel has recorded why it stopped.
    let (Ok(()) | Err(Stop)) = driver.run(text, preludes);
    Run { checked: driver.checker.finish(), built_in: driver.built_in, replaced: driver.replaced }
}

struct Driver<'a> {
    checker: Checker<'a>,
    options: &'a Options,
    files: &'a dyn Files,
    built_in: Option<(Signature, usize)>,
    replaced: Vec<Span>,
}

impl Driver<'_> {
    fn run(&mut self, text: &mut Stream<'_>, preludes: Option<&Preludes>) -> Outcome<()> {
        let Beginning { mut opening, header, dialect, built_in, replaced } =
            self.checker.or_stop(Beginning::of(text, self.options, self.files), Span::default())?;
        match preludes {
            None => self.load_signature(built_in)?,
            Some(preludes) => self.resume_signature(built_in, &preludes[usize::from(built_in.is_some())])?,
        }
        self.replaced = replaced;
        let expands = |header: LazyHeader| Rc::new(move |name: &[u8]| header.expands(name));
        let is_sealed = opening.wrapper.is_some() || built_in.is_some();
        let mut reading = Reading { dialect, is_sealed, expands: expands(header), ..Reading::default() };
        loop {
            reading.query += opening.other_answers;
            reading.claims_unsat = opening.wrapper.is_some();
            let end = self.proof_of_some_query(text, opening, &mut reading)?;
            let next =
                text.pull_all().and_then(|()| end.map_or(Ok(None), |end| wrapper::next(text.lexer(end)?)));
            let Some(next) = self.checker.or_stop(next, Span::default())? else { return Ok(()) };
            opening = next;
            reading.expands = expands(Header::of(text, next.start, true));
            reading.query += 1;
        }
    }

    fn load_signature(&mut self, built_in: Option<Signature>) -> Outcome<()> {
        let max_unpacked = self.options.limits.unpacked;
        if let Some(signature) = built_in {
            for entry in signature.entries {
                self.checker.load_signature(&Decoding { files: &signature, max_unpacked }, entry)?;
            }
            self.built_in = Some((signature, self.checker.state().texts.len() - 1));
        }
        let files = Decoding { files: self.files, max_unpacked };
        self.options
            .includes
            .iter()
            .try_for_each(|path| self.checker.load_signature(&files, &resolve("", path)))
    }

    fn resume_signature(&mut self, built_in: Option<Signature>, prelude: &OnceLock<Prelude>) -> Outcome<()> {
        let prelude = prelude.get_or_init(|| {
            let is_loaded = self.load_signature(built_in).is_ok();
            Prelude { checkpoint: self.checker.checkpoint(), built_in: self.built_in, is_loaded }
        });
        self.checker.resume(prelude.checkpoint.clone());
        self.built_in = prelude.built_in;
        prelude.is_loaded.then_some(()).ok_or(Stop)
    }

    /// The answers of a whole run are those of the problem's queries in turn. A proof that stands alone may
    /// be of any query, so each is tried until one has all its assumptions.
    fn proof_of_some_query(
        &mut self,
        text: &mut Stream<'_>,
        opening: Opening,
        reading: &mut Reading,
    ) -> Outcome<Option<u32>> {
        let is_first = reading.query == 0 && reading.is_sealed && self.options.reference.is_some();
        let before = is_first.then(|| self.checker.checkpoint());
        let mut furthest: Option<(u32, Checkpoint)> = None;
        loop {
            let outcome = self.proof(text, opening, reading.clone());
            let state = self.checker.state();
            let mut faults = state.failures.iter().map(|(error, _)| error.fault());
            let is_mismatch = faults.any(|it| matches!(it, Fault::NotAsserted(_) | Fault::Conflict { .. }));
            let Some(before) = before.as_ref().filter(|_| is_mismatch && stands_alone(text, opening)) else {
                return outcome;
            };
            let has_more = state.reference.as_ref().is_some_and(|it| it.queries > reading.query + 1);
            let failed = (reach(state), self.checker.resume(before.clone()));
            let best = furthest.take().filter(|best| best.0 >= failed.0).unwrap_or(failed);
            if !has_more {
                self.checker.resume(best.1);
                return Err(Stop);
            }
            furthest = Some(best);
            reading.query += 1;
        }
    }

    /// Checks one proof. Gives the offset after it, unless the input ends there.
    fn proof(&mut self, text: &mut Stream<'_>, opening: Opening, reading: Reading) -> Outcome<Option<u32>> {
        let checker = &mut self.checker;
        checker.begin_proof(opening.start, reading);
        if let Some(path) = &self.options.reference {
            checker.load_problem(path)?;
        }
        let mut offset = opening.start;
        loop {
            let lexer = &mut checker.or_stop(text.lexer(offset), Span::default())?;
            match checker.commands(lexer, text.is_whole())? {
                End::Starved => offset = lexer.offset(),
                end => return checker.end_proof(end, lexer, opening.wrapper == Some(Wrapper::Parentheses)),
            }
            checker.or_stop(text.pull(offset), Span::default())?;
        }
    }
}

/// Whether no other answer of the solver follows this proof.
fn stands_alone(text: &mut Stream<'_>, opening: Opening) -> bool {
    let Ok(mut lexer) = text.pull_all().and_then(|()| text.lexer(opening.start)) else { return false };
    while lexer.skip_expression().is_ok() {}
    !lexer.rest().split(is_line_break).any(|line| matches!(line.trim_ascii(), b"sat" | b"unsat" | b"unknown"))
}
