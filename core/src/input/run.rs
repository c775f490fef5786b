//! Drives the kernel over the main input: its signature, and each proof in it with its query of the problem.
//!
//! Where it is not plain which edition of the signature or which query is meant, each is tried. Any of them
//! that the kernel accepts is sound, and the claim names the query.

use std::sync::OnceLock;

use eoscope_kernel::check::{Checked, Checker, End, Outcome, Reading, State, Stop, resolve};
use eoscope_kernel::fault::{Error, Expected, Fault};
use eoscope_kernel::syntax::{Span, TokenKind};

use super::answers::Answers;
use super::beginning::Beginning;
use super::bookmark::{Bookmark, Earlier, Manner, Plan, Prelude, Preludes};
use super::decode::Decoding;
use super::output::{self, Opening, Wrapper};
use super::{Source, Stream};
use crate::{Files, Observer, Options, Signature, SignatureChoice, Verdict};

/// A finished check, and how its input was read.
pub(crate) struct Run {
    pub checked: Checked,
    /// The built-in signature, and how many files it has.
    pub built_in: Option<(Signature, usize)>,
    /// Includes that the built-in signature stands in for.
    pub replaced: Vec<Span>,
    /// The queries, from 0, that have a proof, and those that are answered `unsat` without one.
    pub proved: Vec<usize>,
    pub unproved: Vec<usize>,
}

/// Checks `text`, and gives it back as far as it was read.
pub(crate) fn check(
    mut text: Stream<'_>,
    options: &Options,
    files: &dyn Files,
    observer: &mut dyn Observer,
    earlier: Earlier<'_>,
) -> (Run, Source) {
    let mut run = attempt(&mut text, options, files, observer, earlier);
    let programs = &run.checked.state.env.eval.programs;
    let has_called_undefined = programs.iter().any(|program| program.calls > 0 && program.cases.is_none());
    if let Some((signature, _)) = run.built_in.filter(|(signature, _)| !signature.older_entries.is_empty())
        && run.checked.verdict == Verdict::Rejected
        && has_called_undefined
        && text.pull_all().is_ok()
    {
        let signature = SignatureChoice::Always(Signature { entries: signature.older_entries, ..signature });
        let older =
            attempt(&mut text, &Options { signature, ..options.clone() }, files, &mut (), Earlier::default());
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
    Earlier { preludes, bookmark }: Earlier<'_>,
) -> Run {
    let decoding = Decoding { files, max_unpacked: options.limits.unpacked };
    let checker = Checker::new(text.name(), options.settings(), &decoding, observer);
    let mut driver = Driver {
        checker,
        options,
        files,
        built_in: None,
        replaced: Vec::new(),
        answers: Answers::default(),
        proved: Vec::new(),
        bookmark,
    };
    // The kernel has recorded why it stopped.
    let (Ok(()) | Err(Stop)) = driver.run(text, preludes);
    let Driver { checker, built_in, replaced, answers, proved, .. } = driver;
    let unproved = answers.unproved(&proved);
    Run { checked: checker.finish(), built_in, replaced, proved, unproved }
}

struct Driver<'a> {
    checker: Checker<'a>,
    options: &'a Options,
    files: &'a dyn Files,
    built_in: Option<(Signature, usize)>,
    replaced: Vec<Span>,
    /// Those of the solver so far.
    answers: Answers,
    /// The queries of the proofs so far, in order and each once.
    proved: Vec<usize>,
    /// It serves only the first reading of the first proof, which takes it.
    bookmark: Option<&'a mut Bookmark>,
}

impl Driver<'_> {
    fn run(&mut self, text: &mut Stream<'_>, preludes: Option<&Preludes>) -> Outcome<()> {
        let Beginning { mut opening, answers, dialect, built_in, replaced } =
            self.checker.or_stop(Beginning::of(text, self.options, self.files), Span::default())?;
        match preludes {
            None => self.load_signature(built_in)?,
            Some(preludes) => self.resume_signature(built_in, &preludes[usize::from(built_in.is_some())])?,
        }
        (self.replaced, self.answers.heard) = (replaced, answers);
        if let Some(path) = &self.options.reference {
            self.answers.expect(self.checker.load_problem(path)?.bytes());
        }
        let is_sealed = opening.wrapper.is_some() || built_in.is_some();
        loop {
            let query = self.answers.count().saturating_sub(1).max(self.proved.last().copied().unwrap_or(0));
            let claims_unsat = opening.wrapper.is_some();
            let mut reading = Reading { dialect, is_sealed, claims_unsat, query, is_tentative: false };
            let end = self.proof_of_some_query(text, opening, &mut reading)?;
            self.proved.extend(Some(reading.query).filter(|query| self.proved.last() != Some(query)));
            let state = self.checker.state();
            if let Some(problem) =
                state.problem().filter(|_| self.options.reference.is_none() && state.proofs.len() == 1)
            {
                self.answers.expect(state.texts[problem.file().0 as usize].bytes());
                if self.answers.count().saturating_sub(1) != query {
                    let reason = "an answer before this proof is that of a `get-timeout-core`, so the proof's query \
                        must be known beforehand: give the problem apart, and not by a `reference` command";
                    let place = self.answers.heard.last().map(|answer| answer.span).unwrap_or_default();
                    return self.checker.or_stop(Err(Fault::NotAProof(reason).into()), place);
                }
            }
            let Some(end) = end else { break };
            let next = text.pull_all().and_then(|()| output::next(text.lexer(end)?, &mut self.answers.heard));
            let Some(next) = self.checker.or_stop(next, Span::default())? else { break };
            opening = next;
        }
        // A proof may stand before its answer.
        let queries = self.checker.state().problem().map(|problem| problem.queries());
        self.checker
            .or_stop(self.answers.require_agreement(&self.proved, queries, text.bytes()), Span::default())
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
            .try_for_each(|path| self.checker.load_signature(&files, &resolve("", path, &files)))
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

    /// The answers of a run are those of the problem's queries in turn. A proof without an answer, or with the only
    /// one, may be of any later query, so each is tried until one has all its assumptions.
    fn proof_of_some_query(
        &mut self,
        text: &mut Stream<'_>,
        opening: Opening,
        reading: &mut Reading,
    ) -> Outcome<Option<u32>> {
        let outcome = self.proof(text, opening, *reading);
        let queries = self.checker.state().problem().map_or(0, |problem| problem.queries());
        let may_move = reading.is_sealed && self.options.reference.is_some() && reading.query + 1 < queries;
        if !(may_move && self.is_mismatch() && self.is_unnumbered(text, opening)) {
            return outcome;
        }
        let mut furthest = (reach(self.checker.state()), reading.query);
        for query in reading.query + 1..queries {
            self.checker.retract_proof();
            let outcome = self.proof(text, opening, Reading { query, is_tentative: true, ..*reading });
            if !self.is_mismatch() {
                reading.query = query;
                return outcome;
            }
            furthest = std::cmp::max_by_key((reach(self.checker.state()), query), furthest, |it| it.0);
        }
        self.checker.retract_proof();
        reading.query = furthest.1;
        self.proof(text, opening, *reading)
    }

    /// Whether the proof fails in a way that another query could mend.
    fn is_mismatch(&self) -> bool {
        let first = self.checker.state().failures.first();
        first.is_some_and(|(error, _)| {
            matches!(error.fault(), Fault::NotAsserted { .. } | Fault::Conflict { .. })
        })
    }

    /// Whether no answer says which query the proof is of.
    fn is_unnumbered(&self, text: &mut Stream<'_>, opening: Opening) -> bool {
        if self.answers.count() != 1 || !self.proved.is_empty() {
            return self.answers.count() == 0;
        }
        let (mut answers, mut opening) = (self.answers.clone(), opening);
        while let Ok(mut lexer) = text.pull_all().and_then(|()| text.lexer(opening.start)) {
            while lexer.peek_byte() == Some(b'(') && lexer.skip_expression().is_ok() {}
            if opening.wrapper == Some(Wrapper::Parentheses) {
                lexer.next();
            }
            match output::next(lexer, &mut answers.heard) {
                Ok(Some(next)) => opening = next,
                _ => break,
            }
        }
        answers.count() == 1
    }

    /// Checks one proof. Gives the offset after it, unless nothing more is to be read.
    fn proof(&mut self, text: &mut Stream<'_>, opening: Opening, reading: Reading) -> Outcome<Option<u32>> {
        let (checker, mut bookmark) = (&mut self.checker, self.bookmark.take());
        let manner = Manner { start: opening.start, reading, has_built_in: self.built_in.is_some() };
        let Plan { resumed_at, mut pause } = match (&mut bookmark, &*text) {
            (Some(bookmark), Stream::Whole(text)) => bookmark.open(text, manner, checker),
            _ => Plan::default(),
        };
        if resumed_at.is_none() {
            checker.begin_proof(opening.start, reading)?;
        }
        let mut offset = resumed_at.unwrap_or(opening.start);
        let after = loop {
            let lexer = &mut checker.or_stop(text.lexer(offset), Span::default())?;
            match (checker.commands(lexer, text.is_whole(), pause.take())?, opening.wrapper) {
                (End::Starved, _) => offset = lexer.offset(),
                (End::Paused, _) => {
                    offset = lexer.offset();
                    bookmark.iter_mut().for_each(|bookmark| bookmark.save(offset, checker));
                }
                (End::Exit, wrapper) => break wrapper.map(|_| lexer.offset()),
                (End::Token(token), wrapper) => match (token.kind, wrapper) {
                    (TokenKind::Close, Some(Wrapper::Parentheses)) => break Some(lexer.offset()),
                    (TokenKind::End, None | Some(Wrapper::Word)) => break None,
                    (TokenKind::Symbol, Some(Wrapper::Word)) => break Some(token.span.start),
                    _ => return checker.or_stop(Err(Error::expected(Expected::Command, token)), token.span),
                },
            }
            checker.or_stop(text.pull(offset), Span::default())?;
        };
        checker.end_proof().map(|()| after)
    }
}
