//! Reads a file command by command, and decides whether to go on after a failure.

use super::files::resolve;
use super::{Checker, Outcome, StepKind, Stop};
use crate::elab::{Dialect, Parser};
use crate::fault::{Change, Error, Expected, Fault, Malformed, Misplaced, Result};
use crate::host::Loader;
use crate::syntax::{FileId, Lexer, Span, Token, TokenKind};
use crate::term::{StepId, TermId};

/// Bytes between two reports of progress.
const PROGRESS_INTERVAL: u32 = 1 << 16;

pub(super) struct File<'a> {
    pub dialect: Dialect,
    /// Whether the file is a proof for a fixed signature.
    pub is_sealed: bool,
    pub files: &'a dyn Loader,
}

/// What is left to do when a command has been read to its end.
enum Next {
    Command,
    Exit,
    Include(String),
    Reference(String, Option<TermId>),
}

/// Why there is no further command.
pub enum End {
    /// This token is not a `(`.
    Token(Token),
    Exit,
    /// The next command has not all arrived.
    Starved,
    /// The next command begins after the offset at which the host wants to pause.
    Paused,
}

impl Checker<'_> {
    pub(super) fn read_commands(
        &mut self,
        lexer: &mut Lexer<'_>,
        file: &File<'_>,
        is_whole: bool,
        pause: u32,
    ) -> Outcome<End> {
        loop {
            if lexer.offset() >= pause {
                return Ok(End::Paused);
            }
            if !is_whole && { *lexer }.skip_expression().is_err_and(|token| token.kind != TokenKind::Close) {
                return Ok(End::Starved);
            }
            let open = lexer.next();
            if open.kind != TokenKind::Open {
                return Ok(End::Token(open));
            }
            if open.span.file == FileId::MAIN
                && open.span.start.saturating_sub(self.reported) >= PROGRESS_INTERVAL
            {
                self.reported = open.span.start;
                self.observer.progress(self.reported as usize, lexer.offset() as usize + lexer.rest().len());
            }
            let (word, steps) = (lexer.next(), self.state.steps.records.len());
            self.state.env.eval.begin_command_after(self.state.bytes_read);
            let next = self.command(lexer, file, open.span.start, word);
            let span = lexer.span_from(open.span.start);
            self.state.bytes_read += u64::from(span.end - span.start);
            let from = |path: &str| resolve(self.state.texts[span.file.0 as usize].name(), path, file.files);
            match next {
                Ok(Next::Command) => {}
                Ok(Next::Exit) => return Ok(End::Exit),
                Ok(Next::Include(path)) => self.include(file.files, &from(&path), span)?,
                Ok(Next::Reference(path, normalizer)) => {
                    self.load_reference(file.files, &from(&path), normalizer, span)?
                }
                Err(error) => {
                    let step = (self.state.steps.records.len() > steps).then_some(StepId(steps as u32));
                    let is_local = step.is_some()
                        || lexer.text(word) == b"define"
                        || self.settings.notes_declarations && file.dialect == Dialect::Signature;
                    self.recover(lexer, open, is_local, step, error)?;
                }
            }
        }
    }

    pub(super) fn require_no_open_scope(&mut self) -> Outcome<()> {
        let Some(&(assumption, _)) = self.scopes.last() else { return Ok(()) };
        let step = self.state.steps.get(assumption);
        self.state.failures.push((Fault::OpenScope(step.name).at(step.span), Some(assumption)));
        Err(Stop)
    }

    /// Records a failure, and moves past its command if checking can go on.
    #[cold]
    fn recover(
        &mut self,
        lexer: &mut Lexer<'_>,
        open: Token,
        is_local: bool,
        step: Option<StepId>,
        error: Error,
    ) -> Outcome<()> {
        let read = lexer.offset();
        lexer.seek(open.span.start);
        let is_whole = lexer.skip_expression().is_ok();
        if !is_whole {
            lexer.seek(read);
        }
        let span = lexer.span_from(open.span.start);
        if let Some(step) = step {
            self.state.steps.records[step.0 as usize].span = span;
        }
        let goes_on = is_whole
            && is_local
            && !self.is_wrong_query(&error)
            && self.settings.keep_going
            && !matches!(error.fault(), Fault::Limit(_));
        if !matches!(error.fault(), Fault::Blocked) || self.state.failures.is_empty() {
            self.state.failures.push((error.within(span), step));
        }
        if goes_on { Ok(()) } else { Err(Stop) }
    }

    #[inline]
    pub(super) fn parser<'a, 's>(&'a mut self, lexer: &'a mut Lexer<'s>, dialect: Dialect) -> Parser<'a, 's> {
        Parser::new(lexer, &mut self.state.env, dialect, &self.state.switches)
    }

    /// Reads the rest of the command that begins at `start`, after its first word.
    fn command(&mut self, lexer: &mut Lexer<'_>, file: &File<'_>, start: u32, word: Token) -> Result<Next> {
        let name = lexer.text(word);
        let kind = match name {
            _ if word.kind != TokenKind::Symbol => {
                return Err(Error::expected(Expected::CommandName, word));
            }
            b"step" => StepKind::Step,
            b"step-pop" => StepKind::StepPop,
            b"assume" => StepKind::Assume,
            b"assume-push" => StepKind::AssumePush,
            _ => {
                if self.settings.notes_declarations && file.dialect == Dialect::Signature {
                    self.state.declarations.push((lexer.span_from(start), self.state.env.scope.mark()));
                }
                let next = self.declaration(lexer, file, word)?;
                return self.parser(lexer, file.dialect).close().map(|()| next);
            }
        };
        self.proof_command(lexer, file.dialect, kind, start).map(|()| Next::Command)
    }

    fn declaration(&mut self, lexer: &mut Lexer<'_>, file: &File<'_>, word: Token) -> Result<Next> {
        let name = lexer.text(word);
        let change = match name {
            b"declare-rule" => Some(Change::Rule),
            b"program" => Some(Change::Program),
            b"declare-consts" => Some(Change::Literals),
            b"declare-parameterized-const" => Some(Change::ParameterizedConstant),
            b"include" => Some(Change::Include),
            b"reset" => Some(Change::Reset),
            _ => None,
        };
        if let Some(change) = change.filter(|_| file.is_sealed) {
            return Err(Fault::Sealed(change).at(word.span));
        }
        let is_main = word.span.file == FileId::MAIN;
        self.state.has_own_rules |= is_main && change.is_some();
        if !self.scopes.is_empty()
            && matches!(name, b"declare-rule" | b"include" | b"reference" | b"reset" | b"push" | b"pop")
        {
            return Err(Fault::Scope(Misplaced::UnderAssumption).at(word.span));
        }
        let mut parser = Parser::new(lexer, &mut self.state.env, file.dialect, &self.state.switches);
        match name {
            b"define" => parser.define()?,
            b"declare-const" => self.state.has_own_rules |= parser.declare_const(file.is_sealed)? && is_main,
            b"declare-sort" => parser.declare_sort()?,
            b"declare-type" => self.state.has_own_rules |= parser.declare_type(file.is_sealed)? && is_main,
            b"declare-datatype" => parser.declare_datatype()?,
            b"declare-datatypes" => parser.declare_datatypes()?,
            b"declare-consts" => parser.declare_consts()?,
            b"declare-parameterized-const" => parser.declare_parameterized_const()?,
            b"declare-rule" => parser.declare_rule()?,
            b"program" => parser.program()?,
            b"include" => return parser.text().map(Next::Include),
            b"reference" => {
                let path = parser.text()?;
                if parser.at(b')') {
                    return Ok(Next::Reference(path, None));
                }
                if file.is_sealed {
                    return Err(Fault::Sealed(Change::Normalizer).at(parser.lexer.peek().span));
                }
                return Ok(Next::Reference(path, Some(parser.term()?)));
            }
            b"echo" => {
                let text = if parser.at(b')') { String::new() } else { parser.text()? };
                self.observer.echo(&text);
            }
            b"set-option" => self.set_option(lexer, file)?,
            b"reset" => {
                // No refutation can come to show that it does without these.
                if let Some((_, error)) = self.state.unmatched.first() {
                    return Err(error.clone());
                }
                self.state.env.reset();
                self.state.included.clear();
                self.state.levels = Default::default();
                self.forget_after_reset();
            }
            b"push" if file.dialect == Dialect::Signature => self.state.levels.push(&mut parser)?,
            b"pop" if file.dialect == Dialect::Signature => self.state.levels.pop(&mut parser)?,
            b"exit" => return Ok(Next::Exit),
            _ => return Err(Fault::UnknownCommand.at(word.span)),
        }
        Ok(Next::Command)
    }

    fn set_option(&mut self, lexer: &mut Lexer<'_>, file: &File<'_>) -> Result<()> {
        let mut parser = self.parser(lexer, file.dialect);
        let Some((keyword, span)) = parser.keyword() else {
            return Err(parser.unexpected(Expected::Keyword));
        };
        let value = parser.take("true");
        if !value && !parser.take("false") {
            return parser.ignore_attribute(span);
        }
        if keyword == b":terms-of-the-logic" && value {
            return self.opt_in(file, span);
        }
        match self.state.switches.by_name().into_iter().find(|(name, _)| name.as_bytes() == &keyword[1..]) {
            Some((_, switch)) => *switch = value,
            None => self.state.env.ignored.push(span),
        }
        self.state.env.separate_rules = self.state.switches.rule_sym_table;
        Ok(())
    }

    /// To opt in is also to promise that rules and symbols have their marks, which only a signature can.
    fn opt_in(&mut self, file: &File<'_>, span: Span) -> Result<()> {
        if !self.state.env.logic.is_on() {
            if self.state.steps.records.len() > self.state.forgotten_steps {
                return Err(Fault::Declaration(Malformed::LateOptIn, None).at(span));
            }
            if file.is_sealed {
                return Err(Fault::Sealed(Change::Logic).at(span));
            }
            self.state.has_own_rules |= span.file == FileId::MAIN;
            self.state.env.logic.opt_in();
        }
        Ok(())
    }
}
