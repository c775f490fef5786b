//! The reference: an SMT-LIB problem. A proof may assume only the assertions in force at its query.

use rustc_hash::FxHashSet;

use super::commands::Next;
use super::levels::Levels;
use super::problem_definitions::{self as definitions, Style};
use super::{Checker, Outcome};
use crate::elab::{Dialect, Meaning, Parser};
use crate::fault::{Fault, Result};
use crate::host::Loader;
use crate::syntax::{Lexer, Span, Token};
use crate::term::TermId;

#[derive(Clone, Default)]
pub struct Reference {
    /// A function that is applied to assertions and assumptions before they are compared.
    pub normalizer: Option<TermId>,
    /// The assertions in force. They stay as they are from the wanted query on.
    pub assertions: Vec<(TermId, Span)>,
    /// The query that the proof is held against, from 0, and how many the problem has.
    pub query: usize,
    pub queries: usize,
    levels: Levels,
    has_global_declarations: bool,
    /// The assertions in the form in which they are compared.
    allowed: FxHashSet<TermId>,
}

impl Checker<'_> {
    pub(super) fn load_reference(
        &mut self,
        files: &dyn Loader,
        path: &str,
        normalizer: Option<TermId>,
        place: Span,
    ) -> Outcome<()> {
        if self.state.reference.is_some() {
            return self.or_stop(Err(Fault::SecondReference.into()), place);
        }
        if self.state.steps.records.len() > self.first_step {
            return self.or_stop(Err(Fault::LateReference.into()), place);
        }
        let signature = self.state.env.scope.mark();
        self.state.env.smtlib = Default::default();
        self.state.env.smtlib.signature = Some(signature);
        self.state.reference =
            Some(Reference { normalizer, query: self.reading.query, ..Reference::default() });
        self.include(files, path, Dialect::Problem, place)?;

        let env = &mut self.state.env;
        let is_declared =
            |&(name, term): &(_, TermId)| env.eval.store.symbol(term).is_some_and(|it| it.name == name);
        env.problem.complete(env.scope.since(signature).filter(is_declared));
        let allowed = self.allowed();
        let allowed = self.or_stop(allowed, place)?;
        self.state
            .reference
            .iter_mut()
            .zip([allowed])
            .for_each(|(reference, allowed)| reference.allowed = allowed);
        Ok(())
    }

    fn allowed(&mut self) -> Result<FxHashSet<TermId>> {
        let Some(reference) = &self.state.reference else { return Ok(FxHashSet::default()) };
        if reference.query >= reference.queries.max(1) {
            return Err(Fault::NoSuchQuery { answer: reference.query + 1, queries: reference.queries }.into());
        }
        let assertions = reference.assertions.clone();
        assertions
            .into_iter()
            .map(|(formula, span)| self.comparable(formula).map_err(|error| error.within(span)))
            .collect()
    }

    pub(super) fn require_asserted(&mut self, formula: TermId) -> Result<()> {
        if self.state.reference.is_none() {
            return Ok(());
        }
        let comparable = self.comparable(formula)?;
        match &self.state.reference {
            Some(reference) if reference.allowed.contains(&comparable) => Ok(()),
            _ => Err(Fault::NotAsserted(formula).into()),
        }
    }

    fn comparable(&mut self, formula: TermId) -> Result<TermId> {
        self.state.env.eval.begin_command_after(self.state.bytes_read);
        match self.state.reference.as_ref().and_then(|it| it.normalizer) {
            Some(normalizer) => self.state.env.apply(normalizer, &[formula]),
            None => self.state.env.canonical(formula),
        }
    }

    pub(super) fn problem_command(&mut self, lexer: &mut Lexer<'_>, word: Token) -> Result<Next> {
        let name = lexer.text(word);
        let Some(reference) = &mut self.state.reference else { return Ok(Next::Exit) };
        let parser = &mut Parser::new(lexer, &mut self.state.env, Dialect::Problem, &self.state.switches);
        let is_past = reference.queries > reference.query;
        let is_query = matches!(name, b"check-sat" | b"check-sat-assuming");
        let is_wanted = is_query && reference.queries == reference.query;
        reference.queries += usize::from(is_query);
        let style =
            Style { as_macro: self.state.switches.reference_define_fun, expands: &*self.reading.expands };
        let mut asserted = Vec::new();
        match name {
            b"exit" => return parser.close().map(|()| Next::Exit),
            _ if is_past || name.starts_with(b"get-") => skip_rest(parser)?,
            b"check-sat-assuming" => {
                asserted = parser.list(Parser::formula)?;
                asserted.retain(|_| is_wanted);
            }
            b"check-sat" => {}
            b"assert" => asserted.push(parser.formula()?),
            b"declare-const" => parser.declare_plain_const()?,
            b"declare-fun" => parser.declare_fun()?,
            b"declare-sort" => parser.declare_sort()?,
            b"declare-datatype" => parser.declare_datatype()?,
            b"declare-datatypes" => parser.declare_datatypes()?,
            b"define-sort" => parser.define_sort()?,
            b"define-fun" | b"define-const" => {
                asserted.extend(definitions::plain(parser, name == b"define-fun", style)?)
            }
            b"define-fun-rec" | b"define-funs-rec" => {
                asserted = definitions::recursive(parser, name == b"define-funs-rec")?
            }
            b"set-logic" => {
                let logic = parser.name()?.0;
                parser.env.smtlib.numerals_are_reals =
                    has_only_reals(&parser.env.eval.store.names.text(logic));
            }
            b"set-option" if parser.take(":global-declarations") => {
                reference.has_global_declarations = parser.take("true");
                skip_rest(parser)?;
            }
            b"set-option" | b"set-info" | b"echo" => skip_rest(parser)?,
            b"push" => reference.levels.push(parser, reference.assertions.len())?,
            b"pop" | b"reset" | b"reset-assertions" => reference.go_back(parser, name)?,
            _ => return Err(Fault::UnsupportedCommand.at(word.span)),
        }
        parser.close()?;
        for (name, term) in std::mem::take(&mut parser.env.smtlib.named) {
            parser.env.scope.bind(name, Meaning::Term(term));
        }
        let span = parser.lexer.span_from(word.span.start);
        reference.assertions.extend(asserted.into_iter().map(|formula| (formula, span)));
        Ok(Next::Command)
    }
}

impl Reference {
    fn go_back(&mut self, parser: &mut Parser<'_, '_>, command: &[u8]) -> Result<()> {
        let (names, assertions) = match command {
            b"pop" => self.levels.pop(parser, self.assertions.len())?,
            _ => {
                self.levels = Levels::default();
                (parser.env.smtlib.signature, 0)
            }
        };
        if command == b"reset" {
            (self.has_global_declarations, parser.env.smtlib.numerals_are_reals) = (false, false);
        }
        if let Some(names) = names.filter(|_| !self.has_global_declarations) {
            parser.env.scope.restore(names);
        }
        self.assertions.truncate(assertions);
        Ok(())
    }
}

fn skip_rest(parser: &mut Parser<'_, '_>) -> Result<()> {
    while !parser.at(b')') {
        parser.skip()?;
    }
    Ok(())
}

/// Whether a logic such as `QF_UFLRA` has reals and no integers. Strings bring integers with them.
fn has_only_reals(logic: &str) -> bool {
    let theories =
        logic.trim_start_matches("HO_").trim_start_matches("QF_").replace("SEP_", "").replace("FS", "");
    ["LRA", "NRA", "RDL"].iter().any(|reals| theories.contains(reals)) && !theories.contains('S')
}
