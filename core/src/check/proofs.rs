//! The main input: its signature, and each proof in it with its query of the problem.

use super::commands::{End, File};
use super::header::Header;
use super::wrapper::{self, Opening, Wrapper};
use super::{
    Checker, Outcome, Preludes, ProofRecord, Remark, State, StepKind, StepRecord, Stop, Text, resolve,
};
use crate::elab::{Dialect, Mark};
use crate::fault::{Fault, Result};
use crate::syntax::{Lexer, Span, TokenKind, is_line_break};
use crate::{Signature, SignatureChoice};

/// How the main input begins.
struct Beginning {
    opening: Opening,
    dialect: Dialect,
    built_in: Option<Signature>,
    /// Includes that the built-in signature stands in for.
    replaced: Vec<Span>,
}

impl Checker<'_> {
    pub(super) fn run(&mut self, text: &mut Text<'_>, preludes: Option<&Preludes>) -> Outcome<()> {
        let beginning = self.begin(text);
        let Beginning { mut opening, dialect, built_in, replaced } =
            self.or_stop(beginning, Span::default())?;
        match preludes {
            None => self.load_signature(built_in)?,
            Some(preludes) => {
                let load = || {
                    let is_loaded = self.load_signature(built_in).is_ok();
                    (self.state.clone(), is_loaded)
                };
                let (state, is_loaded) = preludes[usize::from(built_in.is_some())].get_or_init(load);
                let main = self.state.sources[0].clone();
                self.state = state.clone();
                self.state.sources[0] = main;
                is_loaded.then_some(()).ok_or(Stop)?;
            }
        }
        self.state.remarks.extend(replaced.into_iter().map(|span| (Remark::BuiltInInstead, span)));
        self.state.origins[0].0 = dialect;
        self.state.included.insert(self.files.identity(text.name()));
        let file =
            File { dialect, is_sealed: opening.wrapper.is_some() || built_in.is_some(), files: self.files };

        self.state.env.reads_as_cvc5 = file.is_sealed;
        let signature = self.state.env.scope.mark();
        loop {
            self.query += opening.other_answers;
            let end = self.proof_of_some_query(text, opening, &file)?;
            let next =
                text.pull_all().and_then(|()| end.map_or(Ok(None), |end| wrapper::next(text.lexer(end)?)));
            let Some(next) = self.or_stop(next, Span::default())? else { return Ok(()) };
            (opening, self.header, self.query) = (next, Header::of(text, next.start, true), self.query + 1);
            self.forget_proof(signature);
        }
    }

    fn begin(&mut self, text: &mut Text<'_>) -> Result<Beginning> {
        text.decode(self.given.limits.unpacked)?;
        let is_signature = self.given.is_signature || text.name().trim_end_matches(".gz").ends_with(".eo");
        loop {
            let beginning = self.beginning(text, is_signature);
            if text.is_whole() || beginning.is_ok() && self.header.is_whole {
                return beginning;
            }
            text.pull(0)?;
        }
    }

    fn beginning(&mut self, text: &Text<'_>, is_signature: bool) -> Result<Beginning> {
        let mut replaced = Vec::new();
        let mut lexer = text.lexer(0)?;
        self.skip_includes(&mut lexer, &mut replaced);
        let mut opening = wrapper::first(lexer, is_signature)?;
        lexer.seek(opening.start);
        self.skip_includes(&mut lexer, &mut replaced);
        opening.start = lexer.offset();
        let is_from_solver = opening.wrapper.is_some() || !replaced.is_empty();
        let is_guessing =
            matches!(self.given.signature, SignatureChoice::Fallback(_)) && self.given.includes.is_empty();
        self.header = Header::of(text, opening.start, is_from_solver);
        let built_in = match self.given.signature {
            SignatureChoice::Always(signature) => Some(signature),
            SignatureChoice::Fallback(signature) if is_guessing => {
                (is_from_solver || !is_signature && !self.header.brings_signature).then_some(signature)
            }
            _ => None,
        };
        let dialect = if is_signature && !is_from_solver { Dialect::Signature } else { Dialect::Proof };
        Ok(Beginning { opening, dialect, built_in, replaced })
    }

    /// Passes the includes of a file that the built-in signature has too, if that is to be used in any
    /// case or the file is not there.
    fn skip_includes(&self, lexer: &mut Lexer<'_>, replaced: &mut Vec<Span>) {
        loop {
            let mut ahead = *lexer;
            let [open, word, path, close] = [(); 4].map(|()| ahead.next());
            if (ahead.text(word), path.kind, close.kind) != (b"include", TokenKind::String, TokenKind::Close)
            {
                return;
            }
            let path = String::from_utf8_lossy(ahead.text(path));
            let path = resolve(self.state.sources[0].name(), path.trim_matches('"'));
            let is_replaced = match &self.given.signature {
                SignatureChoice::Always(signature) => signature.has_entry_like(&path),
                SignatureChoice::Fallback(signature) => {
                    self.given.includes.is_empty()
                        && signature.has_entry_like(&path)
                        && self.files.read(&path).is_err()
                }
                SignatureChoice::None => false,
            };
            if !is_replaced || open.kind != TokenKind::Open {
                return;
            }
            replaced.push(ahead.span_from(open.span.start));
            *lexer = ahead;
        }
    }

    fn load_signature(&mut self, built_in: Option<Signature>) -> Outcome<()> {
        if let Some(signature) = built_in {
            for entry in signature.entries {
                self.include(&signature, entry, Dialect::Signature, Span::default())?;
            }
            self.state.built_in = Some((signature, self.state.sources.len() - 1));
        }
        let mut includes = self.given.includes.iter();
        includes.try_for_each(|path| {
            self.include(self.files, &resolve("", path), Dialect::Signature, Span::default())
        })
    }

    fn forget_proof(&mut self, signature: Mark) {
        self.state.env.scope.restore(signature);
        self.state.env.problem = Default::default();
        self.state.reference = None;
        self.scopes.clear();
        self.first_step = self.state.steps.records.len();
    }

    /// The answers of a whole run are those of the problem's queries in turn. A proof that stands alone may
    /// be of any query, so each is tried until one has all its assumptions.
    fn proof_of_some_query(
        &mut self,
        text: &mut Text<'_>,
        opening: Opening,
        file: &File<'_>,
    ) -> Outcome<Option<u32>> {
        let is_first = self.query == 0 && file.is_sealed && self.given.reference.is_some();
        let before = is_first.then(|| self.state.clone());
        let mut furthest: Option<State> = None;
        loop {
            let outcome = self.proof(text, opening, file);
            let is_mismatch =
                self.state.failures.iter().any(|(error, _)| {
                    matches!(error.fault(), Fault::NotAsserted(_) | Fault::Conflict { .. })
                });
            let Some(before) = before.as_ref().filter(|_| is_mismatch && stands_alone(text, opening)) else {
                return outcome;
            };
            let has_more =
                self.state.reference.as_ref().is_some_and(|reference| reference.queries > self.query + 1);
            let failed = std::mem::replace(&mut self.state, before.clone());
            let best = furthest.take().filter(|best| best.reach() >= failed.reach()).unwrap_or(failed);
            if !has_more {
                self.state = best;
                return Err(Stop);
            }
            (furthest, self.query) = (Some(best), self.query + 1);
            self.scopes.clear();
        }
    }

    /// Checks one proof. Gives the offset after it, unless the input ends there.
    fn proof(&mut self, text: &mut Text<'_>, opening: Opening, file: &File<'_>) -> Outcome<Option<u32>> {
        self.state.proofs.push(ProofRecord { start: opening.start, is_refutation: false, query: None });
        if let Some(path) = &self.given.reference {
            self.load_reference(self.files, &resolve("", path), None, Span::default())?;
        }
        let mut offset = opening.start;
        let end = loop {
            let lexer = &mut self.or_stop(text.lexer(offset), Span::default())?;
            self.total = text.bytes().len();
            match self.commands(lexer, file, text.is_whole())? {
                End::Starved => offset = lexer.offset(),
                end => break self.finish(end, lexer, opening.wrapper == Some(Wrapper::Parentheses))?,
            }
            let pulled = text.pull(offset);
            self.or_stop(pulled, Span::default())?;
        };
        if self.state.failures.is_empty() {
            let last = self.state.steps.records.last().map_or(Span::default(), |step| step.span);
            self.or_stop(self.require_refutation(opening.wrapper.is_some()), last)?;
        }
        let is_refutation = self.state.steps.records[self.first_step..].iter().rev().any(StepRecord::refutes);
        let query = self.state.reference.as_ref().map(|reference| (reference.query, reference.queries));
        self.state
            .proofs
            .last_mut()
            .into_iter()
            .for_each(|proof| (proof.is_refutation, proof.query) = (is_refutation, query));
        Ok(end)
    }

    fn require_refutation(&self, is_wrapped: bool) -> Result<()> {
        let steps = &self.state.steps.records[self.first_step..];
        let last_step = steps.iter().rfind(|step| matches!(step.kind, StepKind::Step | StepKind::StepPop));
        let is_required = self.given.require_proof_of_false || self.state.options.require_proof_of_false;
        if is_required && !last_step.is_some_and(StepRecord::refutes) {
            return Err(Fault::NoRefutation { last_step: true }.into());
        }
        if is_wrapped && !steps.iter().rev().any(StepRecord::refutes) {
            return Err(Fault::NoRefutation { last_step: false }.into());
        }
        Ok(())
    }
}

/// Whether no other answer of the solver follows this proof.
fn stands_alone(text: &mut Text<'_>, opening: Opening) -> bool {
    let Ok(mut lexer) = text.pull_all().and_then(|()| text.lexer(opening.start)) else { return false };
    while lexer.skip_expression().is_ok() {}
    !lexer.rest().split(is_line_break).any(|line| matches!(line.trim_ascii(), b"sat" | b"unsat" | b"unknown"))
}
