//! The reference: an SMT-LIB problem whose assertions are all that the proof may assume.

use rustc_hash::FxHashSet;

use super::commands::Next;
use super::levels::Levels;
use super::{Checker, Stop};
use crate::Files;
use crate::elab::{Dialect, Mark, Meaning, Parser};
use crate::fault::{Fault, Result};
use crate::syntax::{Lexer, Span, Token};
use crate::term::{Role, Sugar, TermId};

pub(super) struct Reference {
    /// A function that is applied to assertions and assumptions before they are compared.
    normalizer: Option<TermId>,
    /// While the problem is read: its assertions so far.
    stack: Vec<TermId>,
    levels: Levels,
    before: Mark,
    has_query: bool,
    /// Afterwards: the assertions in force at the query.
    asserted: FxHashSet<TermId>,
}

impl Checker<'_> {
    pub(super) fn load_reference(
        &mut self,
        files: &dyn Files,
        path: &str,
        normalizer: Option<TermId>,
        place: Span,
    ) -> std::result::Result<(), Stop> {
        if self.reference.is_some() {
            return self.or_stop(Err(Fault::Unsupported("a second reference").into()), place);
        }
        if !self.state.steps.records.is_empty() {
            return self
                .or_stop(Err(Fault::Unsupported("a reference after a step or an assumption").into()), place);
        }
        self.reference = Some(Reference {
            normalizer,
            stack: Vec::new(),
            levels: Levels::default(),
            before: self.state.env.scope.mark(),
            has_query: false,
            asserted: FxHashSet::default(),
        });
        self.include(files, path, Dialect::Problem, place)?;
        if let Some(reference) = &mut self.reference {
            reference.asserted = reference.stack.drain(..).collect();
        }
        Ok(())
    }

    pub(super) fn require_asserted(&mut self, formula: TermId) -> Result<()> {
        let normal = self.normalized(formula)?;
        match &self.reference {
            Some(reference) if !reference.asserted.contains(&normal) => {
                Err(Fault::NotAsserted(formula).into())
            }
            _ => Ok(()),
        }
    }

    fn normalized(&mut self, formula: TermId) -> Result<TermId> {
        let Some(normalizer) = self.reference.as_ref().and_then(|it| it.normalizer) else {
            return Ok(formula);
        };
        self.state.env.apply(normalizer, &[formula])
    }

    pub(super) fn problem_command(&mut self, lexer: &mut Lexer<'_>, word: Token) -> Result<Next> {
        let name = lexer.text(word);
        let has_query = self.reference.as_ref().is_some_and(|reference| reference.has_query);
        let as_macro = self.options.reference_define_fun;
        let mut parser = self.parser(lexer, Dialect::Problem);
        let mut assertions = Vec::new();
        match name {
            b"exit" => return parser.close().map(|()| Next::Exit),
            b"check-sat" | b"check-sat-assuming" if has_query => {
                return Err(Fault::Unsupported("a problem with more than one query").at(word.span));
            }
            _ if has_query
                || name.starts_with(b"get-")
                || matches!(name, b"set-logic" | b"set-info" | b"set-option" | b"echo") =>
            {
                while !parser.at(b')') {
                    parser.skip()?;
                }
            }
            b"declare-const" => parser.declare_const(false)?,
            b"declare-fun" => parser.declare_fun()?,
            b"declare-sort" => parser.declare_sort()?,
            b"declare-datatype" => parser.declare_datatype()?,
            b"declare-datatypes" => parser.declare_datatypes()?,
            b"define-sort" => parser.define_sort()?,
            b"define-fun" | b"define-const" if as_macro => parser.define_fun(name == b"define-fun")?,
            b"define-fun" | b"define-const" => {
                assertions.push(defining_equation(&mut parser, name == b"define-fun")?)
            }
            b"assert" => assertions.push(parser.formula()?),
            b"check-sat" => {}
            b"check-sat-assuming" => assertions = parser.list(Parser::formula)?,
            b"push" | b"pop" => self.change_level(lexer, name == b"push")?,
            b"reset" | b"reset-assertions" => {
                if let Some(reference) = &mut self.reference {
                    reference.stack.clear();
                    reference.levels = Levels::default();
                    self.state.env.scope.restore(reference.before);
                }
            }
            _ => return Err(Fault::UnknownCommand.at(word.span)),
        }
        let assertions: Vec<TermId> =
            assertions.into_iter().map(|it| self.normalized(it)).collect::<Result<_>>()?;
        if let Some(reference) = &mut self.reference {
            reference.stack.extend(assertions);
            reference.has_query |= name.starts_with(b"check-sat");
        }
        self.parser(lexer, Dialect::Problem).close().map(|()| Next::Command)
    }

    fn change_level(&mut self, lexer: &mut Lexer<'_>, is_push: bool) -> Result<()> {
        let Some(Reference { levels, stack, .. }) = &mut self.reference else { return Ok(()) };
        let parser = &mut Parser::new(lexer, &mut self.state.env, Dialect::Problem, &self.options);
        if is_push {
            levels.push(parser, stack.len())
        } else {
            levels.pop(parser, stack.len()).map(|kept| stack.truncate(kept))
        }
    }
}

/// Declares the symbol of a `define-fun`, and gives `(= symbol (lambda params body))`. SMT-LIB fixes
/// the names `=` and `lambda`; the signature says what they are.
fn defining_equation(parser: &mut Parser<'_, '_>, has_params: bool) -> Result<TermId> {
    let name = parser.name()?;
    let (variables, range, mut body) = parser.scoped(|parser| {
        let variable = |parser: &mut Parser<'_, '_>| {
            let (name, ty) = parser.parenthesised(|parser| Ok((parser.name()?.0, parser.plain_type()?)))?;
            Ok((parser.bind_variable(name, ty)?, ty))
        };
        let variables = if has_params { parser.list(variable)? } else { Vec::new() };
        let range = parser.plain_type()?;
        Ok((variables, range, parser.term_of(range)?))
    })?;
    let (variables, domains): (Vec<TermId>, Vec<TermId>) = variables.into_iter().unzip();
    let env = &mut *parser.env;
    let [equals, lambda] = [&b"="[..], b"lambda"].map(|word| {
        let word = env.eval.store.names.intern(word);
        if let Some(Meaning::Term(symbol)) = env.scope.meaning(word) {
            Ok(symbol)
        } else {
            Err(Fault::UnknownSymbol(word))
        }
    });
    if !variables.is_empty() {
        let lambda = lambda?;
        let Sugar::Binder(list) = env.eval.store.sugar(lambda) else {
            return Err(
                Fault::Declaration("a definition with parameters needs a `:binder`", Some(lambda)).into()
            );
        };
        let list = env.apply(list, &variables)?;
        body = env.apply(lambda, &[list, body])?;
    }
    let ty = env.eval.store.arrows(&domains, range);
    let symbol = env.declare(name, Role::Constant(Sugar::None), ty);
    env.apply(equals?, &[symbol, body])
}
