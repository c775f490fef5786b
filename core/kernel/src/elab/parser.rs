//! The small pieces that every command is read with.

use super::{Environment, Notation};
use crate::fault::{Error, Expected, Fault, Malformed, Result};
use crate::host::Switches;
use crate::syntax::{Lexer, Span, TokenKind};
use crate::term::{Flags, NameId, TermId};

/// The three kinds of input file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Signature,
    Proof,
    /// An SMT-LIB problem that the proof's assumptions must come from. It has a reader of its own.
    Problem,
}

pub struct Parser<'a, 's> {
    pub lexer: &'a mut Lexer<'s>,
    pub env: &'a mut Environment,
    pub dialect: Dialect,
    pub(super) notation: Notation,
    /// How many `eo::match` terms are being read. They are the only ones read by recursion.
    pub(super) open_matches: u32,
}

impl<'a, 's> Parser<'a, 's> {
    #[inline]
    pub fn new(
        lexer: &'a mut Lexer<'s>,
        env: &'a mut Environment,
        dialect: Dialect,
        switches: &Switches,
    ) -> Self {
        let notation =
            if dialect == Dialect::Signature { Notation::default() } else { Notation::of(switches) };
        Self { lexer, env, dialect, notation, open_matches: 0 }
    }

    #[inline]
    fn expect(&mut self, kind: TokenKind, what: Expected) -> Result<()> {
        let token = self.lexer.next();
        if token.kind == kind { Ok(()) } else { Err(Error::expected(what, token)) }
    }

    #[inline]
    pub fn open(&mut self) -> Result<()> {
        self.expect(TokenKind::Open, Expected::Open)
    }

    #[inline]
    pub fn close(&mut self) -> Result<()> {
        self.expect(TokenKind::Close, Expected::Close)
    }

    #[inline]
    pub fn at(&mut self, byte: u8) -> bool {
        self.lexer.peek_byte() == Some(byte)
    }

    /// Whether a list goes on. If not, its `)` has been read.
    #[inline]
    pub fn more(&mut self) -> bool {
        let ends = self.at(b')');
        if ends {
            self.lexer.next();
        }
        !ends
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
        self.close()?;
        Ok(value)
    }

    /// Reads something and gives its span, which is also the place of any error that has none.
    #[inline]
    pub fn spanned<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<(T, Span)> {
        self.lexer.peek_byte();
        let start = self.lexer.offset();
        let result = read(self);
        let span = self.lexer.span_from(start);
        result.map(|value| (value, span)).map_err(|error| error.within(span))
    }

    /// Reads something whose bindings end with it.
    pub fn scoped<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let mark = self.env.scope.mark();
        let result = read(self);
        self.env.scope.restore(mark);
        result
    }

    #[inline]
    pub fn name(&mut self) -> Result<(NameId, Span)> {
        let token = self.lexer.next();
        let name = self.lexer.symbol(token).ok_or_else(|| Error::expected(Expected::Symbol, token))?;
        Ok((self.env.eval.store.names.intern(name), token.span))
    }

    /// Reads `word`, a keyword or a symbol, if it comes next.
    #[inline]
    pub fn take(&mut self, word: &str) -> bool {
        if !self.at(word.as_bytes()[0]) {
            return false;
        }
        let before = self.lexer.offset();
        let token = self.lexer.next();
        let found = self.lexer.text(token) == word.as_bytes();
        if !found {
            self.lexer.seek(before);
        }
        found
    }

    /// Reads `(word` if it comes next.
    pub fn take_open(&mut self, word: &str) -> bool {
        let before = self.lexer.offset();
        let found = self.lexer.next().kind == TokenKind::Open && self.take(word);
        if !found {
            self.lexer.seek(before);
        }
        found
    }

    pub fn unexpected(&mut self, what: Expected) -> Error {
        Error::expected(what, self.lexer.next())
    }

    /// The next keyword, colon included, if one comes next.
    pub fn keyword(&mut self) -> Option<(&'s [u8], Span)> {
        let token = (self.lexer.peek().kind == TokenKind::Keyword).then(|| self.lexer.next())?;
        Some((self.lexer.text(token), token.span))
    }

    pub fn skip(&mut self) -> Result<()> {
        self.lexer.skip_expression().map_err(|token| Error::expected(Expected::Expression, token))
    }

    /// Skips an attribute's value, if it has one.
    pub fn skip_value(&mut self) -> Result<()> {
        if self.at(b':') || self.at(b')') { Ok(()) } else { self.skip() }
    }

    /// Notes an attribute that means nothing here, and skips its value.
    pub fn ignore_attribute(&mut self, keyword: Span) -> Result<()> {
        self.env.ignored.push(keyword);
        self.skip_value()
    }

    /// A numeral that counts something.
    pub fn count(&mut self) -> Result<u32> {
        let token = self.lexer.next();
        let digits =
            (token.kind == TokenKind::Numeral).then(|| String::from_utf8_lossy(self.lexer.text(token)));
        digits.and_then(|digits| digits.parse().ok()).ok_or_else(|| Error::expected(Expected::Count, token))
    }

    /// A string that is not a term: a path or a message.
    pub fn text(&mut self) -> Result<String> {
        let token = self.lexer.next();
        match (token.kind, self.lexer.text(token)) {
            (TokenKind::String, [_, inside @ .., _]) => {
                Ok(String::from_utf8_lossy(inside).replace("\"\"", "\""))
            }
            _ => Err(Error::expected(Expected::String, token)),
        }
    }

    /// A value of type `Bool`.
    pub fn formula(&mut self) -> Result<TermId> {
        let read = |this: &mut Self| {
            let term = this.term()?;
            this.env.require_formula(term).map(|()| term)
        };
        Ok(self.spanned(read)?.0)
    }

    /// A type, which may compute with parameters.
    pub fn range_type(&mut self) -> Result<TermId> {
        let (ty, span) = self.spanned(Self::sort)?;
        self.env.require_type(ty, TermId::TYPE).map_err(|error| error.within(span))?;
        if self.env.eval.store.is_stuck(ty) { Err(Fault::Stuck(ty).at(span)) } else { Ok(ty) }
    }

    /// A type that can serve as a pattern.
    pub fn plain_type(&mut self) -> Result<TermId> {
        let (ty, span) = self.spanned(Self::sort)?;
        self.env.require_plain_type(ty).map(|()| ty).map_err(|error| error.within(span))
    }
}

impl Environment {
    #[inline]
    pub fn require_type(&mut self, term: TermId, expected: TermId) -> Result<()> {
        let found = self.eval.type_of(term)?;
        if found == expected { Ok(()) } else { Err(Fault::WrongType { term, expected, found }.into()) }
    }

    #[inline]
    pub fn require_value(&self, term: TermId) -> Result<()> {
        if self.eval.store.is_value(term) { Ok(()) } else { Err(Fault::Stuck(term).into()) }
    }

    #[inline]
    pub fn require_formula(&mut self, term: TermId) -> Result<()> {
        self.require_type(term, TermId::BOOL)?;
        self.require_value(term)
    }

    pub(super) fn require_plain_type(&mut self, ty: TermId) -> Result<()> {
        self.require_type(ty, TermId::TYPE)?;
        if self.eval.store.has(ty, Flags::COMPUTES) {
            return Err(Fault::Declaration(Malformed::ComputedType, Some(ty)).into());
        }
        Ok(())
    }
}
