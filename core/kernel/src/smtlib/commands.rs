//! Reads one command, and keeps the stack of assertions and declarations.

use super::assertions::Height;
use super::globals::Moment;
use super::lexer::{Kind, Token};
use super::reader::Reader;
use super::theories::Theories;
use crate::fault::{Expected, Fault, Misplaced, Result};
use crate::term::{CODE_POINTS, TermId};

/// One `push`, however many levels it opens.
#[derive(Clone, Copy)]
pub(super) struct Level {
    count: u32,
    globals: Moment,
    assertions: Height,
}

/// Whether `pop` and `reset-assertions` keep declarations.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Declarations {
    Scoped,
    Global,
    /// The standard and cvc5 disagree: only cvc5 keeps the option over a `reset`, and takes it once the logic is fixed.
    Disputed,
}

pub(super) fn is_query(word: Token<'_>) -> bool {
    word.is_word("check-sat") || word.is_word("check-sat-assuming")
}

impl Reader<'_> {
    /// Reads the rest of the command that begins with `word`.
    pub fn command(&mut self, word: Token<'_>) -> Result<()> {
        let name = word.text;
        if name.starts_with(b"de") || name == b"assert" || is_query(word) {
            self.script.vocabulary.logic();
        }
        let mut formulas = Vec::new();
        match name {
            b"assert" => formulas.extend(self.formula()?),
            b"check-sat" => {}
            b"check-sat-assuming" => formulas.extend(self.list(Self::formula)?.into_iter().flatten()),
            b"declare-const" | b"declare-fun" => self.declare_fun(name == b"declare-fun")?,
            b"define-const" | b"define-fun" => formulas = self.define_fun(name == b"define-fun")?,
            b"define-fun-rec" | b"define-funs-rec" => {
                formulas = self.define_recursive(name == b"define-funs-rec")?
            }
            b"declare-sort" => {
                let (name, arity) = (self.name()?, self.count()?);
                self.declare_sort(name, arity as usize)?;
            }
            b"define-sort" => self.define_sort()?,
            b"declare-datatype" => self.declare_datatype()?,
            b"declare-datatypes" => self.declare_datatypes()?,
            // Only a signature that has opted in marks the rules and the symbols that these bear on.
            b"declare-codatatype" | b"declare-codatatypes" if self.env.logic.is_on() => {
                self.script.has_codatatypes = true;
                if name.ends_with(b"s") { self.declare_datatypes() } else { self.declare_datatype() }?;
            }
            b"declare-heap" if self.env.logic.is_on() => self.skip_rest()?,
            b"declare-sort-parameter" => {
                let name = self.name()?;
                self.script.globals.add_sort(self.env, name, None, 0)?;
            }
            b"declare-pool" => {
                let name = self.name()?;
                self.add_function(name, None)?;
                self.skip_rest()?;
            }
            b"set-logic" => self.set_logic()?,
            b"set-option" => self.set_option()?,
            b"push" | b"pop" | b"reset-assertions" | b"reset" => self.change_levels(word)?,
            b"set-info" | b"echo" | b"simplify" | b"block-model" | b"block-model-values" => {
                self.skip_rest()?
            }
            _ if name.starts_with(b"get-") => self.skip_rest()?,
            _ => return Err(Fault::UnsupportedCommand.at(word.span)),
        }
        self.close()?;
        let (span, script) = (self.lexer.span_from(word.span.start), &mut *self.script);
        let is_lasting = name.starts_with(b"define") && script.declarations == Declarations::Global;
        let is_recursive = name.ends_with(b"-rec");
        for formula in formulas {
            script.assertions.add(
                self.env,
                &mut script.vocabulary,
                (formula, span),
                is_lasting,
                is_recursive,
            )?;
        }
        Ok(())
    }

    fn formula(&mut self) -> Result<Option<TermId>> {
        let start = self.lexer.peek().span.start;
        let Some(formula) = self.attempt(1, Self::term)? else { return Ok(None) };
        self.env.require_formula(formula).map_err(|error| error.within(self.lexer.span_from(start)))?;
        Ok(Some(formula))
    }

    fn skip_rest(&mut self) -> Result<()> {
        while !self.at(Kind::Close) {
            self.skip()?;
        }
        Ok(())
    }

    fn set_logic(&mut self) -> Result<()> {
        let (name, span) = self.name()?;
        let logic = Theories::of(&self.env.eval.store.names.text(name))
            .ok_or_else(|| Fault::UnknownLogic.at(span))?;
        match self.script.vocabulary.set_logic(Some(logic)) {
            Some(_) => Err(Fault::Scope(Misplaced::Logic).at(span)),
            None => Ok(()),
        }
    }

    /// Most options only steer a solver. Those that change what a problem says are refused.
    fn set_option(&mut self) -> Result<()> {
        let keyword = self.expect(Kind::Keyword, Expected::Keyword)?;
        let (script, value) = (&mut *self.script, self.lexer.peek());
        let is_harmless = match &keyword.text[1..] {
            b"global-declarations" => {
                let wanted = if value.is_word("true") { Declarations::Global } else { Declarations::Scoped };
                let is_late = script.vocabulary.has_logic() && wanted != script.declarations;
                script.declarations = if is_late { Declarations::Disputed } else { wanted };
                let is_early = script.levels.is_empty() && script.assertions.in_force().next().is_none();
                is_early && (value.is_word("true") || value.is_word("false"))
            }
            b"strings-alpha-card" => value.text == CODE_POINTS.to_string().as_bytes(),
            b"global-negate" => value.is_word("false"),
            b"force-logic" | b"lang" | b"input-language" | b"in" | b"input" | b"encoding" => false,
            _ => true,
        };
        if is_harmless { self.skip_rest() } else { Err(Fault::UnsupportedOption.at(keyword.span)) }
    }

    fn change_levels(&mut self, word: Token<'_>) -> Result<()> {
        let is_counted = word.is_word("push") || word.is_word("pop");
        let mut count = if is_counted && !self.at(Kind::Close) { self.count()? } else { 1 };
        let script = &mut *self.script;
        let (mut globals, mut assertions) = (script.globals.now(self.env), script.assertions.height());
        match word.text {
            b"push" => script.levels.extend((count > 0).then_some(Level { count, globals, assertions })),
            b"pop" => {
                while count > 0 {
                    let level = script.levels.last_mut().ok_or(Fault::Scope(Misplaced::Pop))?;
                    let popped = count.min(level.count);
                    (count, level.count) = (count - popped, level.count - popped);
                    (globals, assertions) = (level.globals, level.assertions);
                    script.levels.pop_if(|level| level.count == 0);
                }
            }
            _ => {
                script.levels.clear();
                (globals, assertions) = (script.beginning, Height::default());
            }
        }
        script.assertions.go_back(assertions);
        match (word.text, script.declarations) {
            (b"reset", declarations) => {
                script.globals.go_back(self.env, globals);
                script.assertions.forget_lasting();
                script.vocabulary.set_logic(None);
                if declarations == Declarations::Global {
                    script.declarations = Declarations::Disputed;
                }
            }
            (_, Declarations::Scoped) => script.globals.go_back(self.env, globals),
            (_, Declarations::Global) | (b"push", _) => {}
            (_, Declarations::Disputed) => {
                return Err(Fault::Scope(Misplaced::DisputedGlobals).at(word.span));
            }
        }
        Ok(())
    }
}
