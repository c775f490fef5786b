//! The tokens of SMT-LIB. Where the standard and cvc5 would cut a text differently, it has no token.

use crate::fault::{Expected, Fault, Result};
use crate::syntax::{FileId, Span, SyntaxFault, TokenKind, has_control};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Open,
    Close,
    /// A simple symbol or a reserved word.
    Word,
    /// A symbol between bars, which is never a reserved word.
    Quoted,
    Keyword,
    Literal(TokenKind),
    /// cvc5's `#f3m7`.
    FieldElement,
    End,
    Invalid(SyntaxFault),
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a [u8],
    pub span: Span,
}

impl Token<'_> {
    pub fn is_word(self, word: &str) -> bool {
        self.kind == Kind::Word && self.text == word.as_bytes()
    }

    /// This token stands where `what` should.
    pub fn instead_of<T>(self, what: Expected) -> Result<T> {
        let fault =
            if let Kind::Invalid(fault) = self.kind { Fault::Syntax(fault) } else { Fault::Expected(what) };
        Err(fault.at(self.span))
    }
}

/// A position in an input of less than 4 GiB. Copy it to look ahead.
#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    bytes: &'a [u8],
    file: FileId,
    at: usize,
}

fn in_symbol(byte: u8) -> bool {
    byte.is_ascii_alphanumeric()
        || matches!(
            byte,
            b'~' | b'!'
                | b'@'
                | b'$'
                | b'%'
                | b'^'
                | b'&'
                | b'*'
                | b'_'
                | b'-'
                | b'+'
                | b'='
                | b'<'
                | b'>'
                | b'.'
                | b'?'
                | b'/'
        )
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r')
}

impl<'a> Lexer<'a> {
    pub fn new(bytes: &'a [u8], file: FileId, offset: u32) -> Self {
        let mark = if bytes.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 };
        Self { bytes, file, at: mark.max(offset as usize) }
    }

    pub fn offset(&self) -> u32 {
        self.at as u32
    }

    /// From `start` to the end of the last token read.
    pub fn span_from(&self, start: u32) -> Span {
        Span { file: self.file, start, end: self.offset() }
    }

    pub fn peek(&self) -> Token<'a> {
        { *self }.next()
    }

    pub fn next(&mut self) -> Token<'a> {
        loop {
            self.take_while(is_blank);
            let start = self.at;
            let Some(&first) = self.bytes.get(start) else { return self.token(Kind::End, start) };
            self.at += 1;
            let kind = match first {
                b';' if is_one_line(self.take_while(|byte| byte != b'\n')) => continue,
                b';' => Kind::Invalid(SyntaxFault::ReturnInComment),
                b'(' => Kind::Open,
                b')' => Kind::Close,
                b'|' => self.quoted(),
                b'"' => self.string(),
                b'#' => sharp(self.take_while(in_symbol)),
                b':' if self.take_while(in_symbol).is_empty() => Kind::Invalid(SyntaxFault::EmptyKeyword),
                b':' => Kind::Keyword,
                _ if in_symbol(first) => {
                    self.take_while(in_symbol);
                    match number(&self.bytes[start..self.at]) {
                        Some(kind) => Kind::Literal(kind),
                        None if first.is_ascii_digit() => Kind::Invalid(SyntaxFault::MalformedNumber),
                        None => Kind::Word,
                    }
                }
                _ => {
                    self.take_while(|byte| byte & 0xc0 == 0x80);
                    Kind::Invalid(SyntaxFault::StrayByte)
                }
            };
            return self.token(kind, start);
        }
    }

    /// Passes one atom or one parenthesised list, and shows each of its tokens to `each`.
    pub fn skip(&mut self, mut each: impl FnMut(Token<'a>)) -> Result<()> {
        let mut depth = 0_usize;
        loop {
            let token = self.next();
            match token.kind {
                Kind::Open => depth += 1,
                Kind::Close if depth > 0 => depth -= 1,
                Kind::Close | Kind::End | Kind::Invalid(_) => return token.instead_of(Expected::Expression),
                _ => {}
            }
            each(token);
            if depth == 0 {
                return Ok(());
            }
        }
    }

    fn token(&self, kind: Kind, start: usize) -> Token<'a> {
        Token { kind, text: &self.bytes[start..self.at], span: self.span_from(start as u32) }
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = &self.bytes[self.at..];
        let taken = &rest[..rest.iter().position(|&byte| !wanted(byte)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn take(&mut self, byte: u8) -> bool {
        let found = self.bytes.get(self.at) == Some(&byte);
        self.at += usize::from(found);
        found
    }

    fn quoted(&mut self) -> Kind {
        let inside = self.take_while(|byte| byte != b'|');
        match self.take(b'|') {
            false => Kind::Invalid(SyntaxFault::UnclosedSymbol),
            true if has_control(inside) => Kind::Invalid(SyntaxFault::ControlInSymbol),
            true => Kind::Quoted,
        }
    }

    fn string(&mut self) -> Kind {
        loop {
            self.take_while(|byte| byte != b'"');
            if !self.take(b'"') {
                return Kind::Invalid(SyntaxFault::UnclosedString);
            }
            if !self.take(b'"') {
                return Kind::Literal(TokenKind::String);
            }
        }
    }
}

/// The standard ends a comment at a CR, and cvc5 only at an LF. They agree if no token lies between the two.
fn is_one_line(comment: &[u8]) -> bool {
    let is_void = |line: &[u8]| line.iter().find(|&&byte| !is_blank(byte)).is_none_or(|&byte| byte == b';');
    comment.split(|&byte| byte == b'\r').skip(1).all(is_void)
}

fn all(digits: &[u8], is_digit: impl Fn(&u8) -> bool) -> bool {
    !digits.is_empty() && digits.iter().all(is_digit)
}

/// A numeral, a decimal, or cvc5's `1/2`.
pub(super) fn number(word: &[u8]) -> Option<TokenKind> {
    match word.split_at(word.iter().take_while(|byte| byte.is_ascii_digit()).count()) {
        ([], _) => None,
        (_, []) => Some(TokenKind::Numeral),
        (_, [b'.', digits @ ..]) if all(digits, u8::is_ascii_digit) => Some(TokenKind::Decimal),
        (_, [b'/', digits @ ..]) if all(digits, u8::is_ascii_digit) => Some(TokenKind::Rational),
        _ => None,
    }
}

/// What stands after a `#`.
fn sharp(word: &[u8]) -> Kind {
    let is_element =
        |rest: &[u8]| rest.split(|&byte| byte == b'm').map(number).eq([Some(TokenKind::Numeral); 2]);
    match word {
        [b'b', digits @ ..] if all(digits, |digit| matches!(digit, b'0' | b'1')) => {
            Kind::Literal(TokenKind::Binary)
        }
        [b'x', digits @ ..] if all(digits, u8::is_ascii_hexdigit) => Kind::Literal(TokenKind::Hexadecimal),
        [b'f', rest @ ..] if is_element(rest) => Kind::FieldElement,
        _ => Kind::Invalid(SyntaxFault::MalformedBits),
    }
}
