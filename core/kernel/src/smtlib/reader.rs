//! The small pieces that every part of a problem is read with.

use super::Script;
use super::lexer::{Kind, Lexer, Token};
use super::locals::Locals;
use crate::elab::Environment;
use crate::fault::{Error, Expected, Fault, Malformed, Result};
use crate::syntax::{Span, TokenKind};
use crate::term::{NameId, TermId};

pub(super) type Name = (NameId, Span);

/// It lives for one command.
pub(super) struct Reader<'a> {
    pub lexer: Lexer<'a>,
    pub env: &'a mut Environment,
    pub script: &'a mut Script,
    pub locals: Locals,
}

impl<'a> Reader<'a> {
    pub fn expect(&mut self, kind: Kind, what: Expected) -> Result<Token<'a>> {
        let token = self.lexer.next();
        if token.kind == kind { Ok(token) } else { token.instead_of(what) }
    }

    pub fn open(&mut self) -> Result<()> {
        self.expect(Kind::Open, Expected::Open).map(drop)
    }

    pub fn close(&mut self) -> Result<()> {
        self.expect(Kind::Close, Expected::Close).map(drop)
    }

    pub fn at(&self, kind: Kind) -> bool {
        self.lexer.peek().kind == kind
    }

    /// Whether a list goes on. If not, its `)` has been read.
    pub fn more(&mut self) -> bool {
        !(self.at(Kind::Close) && self.close().is_ok())
    }

    /// Reads `(word` if it comes next.
    pub fn take_open(&mut self, word: &str) -> bool {
        let mut ahead = self.lexer;
        let found = ahead.next().kind == Kind::Open && ahead.next().is_word(word);
        if found {
            self.lexer = ahead;
        }
        found
    }

    /// `( item* )`
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.open()?;
        let mut items = Vec::new();
        while self.more() {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// `( inside )`
    pub fn parenthesised<T>(&mut self, inside: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.open()?;
        let value = inside(self)?;
        self.close().map(|()| value)
    }

    /// The name that a token spells, if it is a symbol.
    pub fn symbol(&mut self, token: Token<'_>) -> Option<Name> {
        let text = match (token.kind, token.text) {
            (Kind::Word, b"!" | b"_" | b"as" | b"let" | b"match" | b"par" | b"forall" | b"exists") => {
                return None;
            }
            (Kind::Word, text) | (Kind::Quoted, [_, text @ .., _]) => text,
            _ => return None,
        };
        Some((self.env.eval.store.names.intern(text), token.span))
    }

    pub fn name(&mut self) -> Result<Name> {
        let token = self.lexer.next();
        self.symbol(token).map_or_else(|| token.instead_of(Expected::Symbol), Ok)
    }

    /// A numeral that counts something.
    pub fn count(&mut self) -> Result<u32> {
        let token = self.expect(Kind::Literal(TokenKind::Numeral), Expected::Count)?;
        String::from_utf8_lossy(token.text).parse().or_else(|_| token.instead_of(Expected::Count))
    }

    /// Whether the problem itself has given a term this name.
    pub fn is_bound(&self, name: NameId) -> bool {
        self.locals.has(name) || !self.script.globals.functions(name).is_empty()
    }

    /// The signature's symbol for a name of a theory.
    pub fn standard(&mut self, name: &str) -> Result<TermId> {
        self.script.vocabulary.symbol(self.env, name)
    }

    /// That symbol, applied as the signature has it.
    pub fn build(&mut self, name: &str, operands: &[TermId]) -> Result<TermId> {
        let symbol = self.standard(name)?;
        let term = if operands.is_empty() { symbol } else { self.env.apply(symbol, operands)? };
        self.typed(term)
    }

    pub fn typed(&mut self, term: TermId) -> Result<TermId> {
        self.env.eval.type_of(term)?;
        Ok(term)
    }

    /// Passes an expression without reading it. What `:named` names in it cannot be used afterwards.
    pub fn skip(&mut self) -> Result<()> {
        let (mut named, mut is_name) = (Vec::new(), false);
        self.lexer.skip(|token| {
            named.extend(std::mem::replace(&mut is_name, token.text == b":named").then_some(token));
        })?;
        for token in named {
            if let Some(name) = self.symbol(token) {
                self.script.globals.add_function(self.env, name, None)?;
            }
        }
        Ok(())
    }

    /// Reads the next `count` expressions. If they are well formed but cannot be understood, that is noted and
    /// they are passed: a problem only gets weaker by what is left out of it.
    pub fn attempt<T>(
        &mut self,
        count: usize,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        let (start, moment) = (self.lexer, self.script.globals.now(self.env));
        let error = match read(self) {
            Ok(value) => return Ok(Some(value)),
            Err(error) if is_fatal(&error) => return Err(error),
            Err(error) => error.within(self.lexer.span_from(start.peek().span.start)),
        };
        (self.lexer, self.locals) = (start, Locals::default());
        self.script.globals.go_back(self.env, moment);
        self.script.unread.push(error);
        (0..count).try_for_each(|_| self.skip()).map(|()| None)
    }
}

fn is_fatal(error: &Error) -> bool {
    matches!(
        error.fault(),
        Fault::Syntax(_)
            | Fault::Expected(_)
            | Fault::Limit(_)
            | Fault::Declaration(Malformed::Redeclared, _)
    )
}

/// The only one of some candidates.
pub(super) fn only<T: Copy>(candidates: &[T], name: NameId) -> Result<T> {
    match candidates {
        &[candidate] => Ok(candidate),
        _ => Err(Fault::Ambiguous(name).into()),
    }
}

pub(super) fn require_count(name: NameId, expected: usize, found: usize) -> Result<()> {
    if expected == found {
        Ok(())
    } else {
        Err(Fault::Arity { name, expected, at_least: false, found }.into())
    }
}
