//! The tokens of Eunoia and SMT-LIB. A token is a kind and a span; nothing is copied.

use super::{FileId, Span};
use crate::limits::Limit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Open,
    Close,
    Symbol,
    QuotedSymbol,
    Keyword,
    Numeral,
    Decimal,
    Rational,
    Binary,
    Hexadecimal,
    String,
    End,
    Invalid(SyntaxFault),
}

/// Why some bytes are not a token, or not a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SyntaxFault {
    StrayByte,
    ColourCode,
    UnclosedString,
    UnclosedSymbol,
    MalformedNumber,
    MalformedBits,
    EmptyKeyword,
    ZeroDenominator,
    UnescapedCharacter,
    ControlInSymbol,
    /// In a problem, a CR without an LF stands between a comment and more text.
    ReturnInComment,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

/// A position in an input of less than 4 GiB. Copy it to look ahead.
#[derive(Clone, Copy)]
pub struct Lexer<'a> {
    bytes: &'a [u8],
    file: FileId,
    at: usize,
}

const IN_SYMBOL: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = (byte as u8).is_ascii_alphanumeric();
        byte += 1;
    }
    let punctuation = b"~!@$%^&*_-+=<>.?/:";
    let mut index = 0;
    while index < punctuation.len() {
        table[punctuation[index] as usize] = true;
        index += 1;
    }
    table
};

impl<'a> Lexer<'a> {
    pub fn new(bytes: &'a [u8], file: FileId) -> Self {
        let at = if bytes.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 };
        Self { bytes, file, at }
    }

    /// Like [`Self::new`], for an input whose size is not yet known to fit.
    pub fn checked(bytes: &'a [u8], file: FileId) -> Result<Self, Limit> {
        if bytes.len() as u64 >= u64::from(u32::MAX) {
            Err(Limit::Capacity)
        } else {
            Ok(Self::new(bytes, file))
        }
    }

    pub fn offset(&self) -> u32 {
        self.at as u32
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    pub fn seek(&mut self, offset: u32) {
        self.at = offset as usize;
    }

    /// From `start` to the end of the last token read.
    pub fn span_from(&self, start: u32) -> Span {
        Span { file: self.file, start, end: self.offset() }
    }

    pub fn text(&self, token: Token) -> &'a [u8] {
        &self.bytes[token.span.start as usize..token.span.end as usize]
    }

    /// The name that a token spells, if it is a symbol.
    #[inline]
    pub fn symbol(&self, token: Token) -> Option<&'a [u8]> {
        match (token.kind, self.text(token)) {
            (TokenKind::Symbol, name) | (TokenKind::QuotedSymbol, [_, name @ .., _]) => Some(name),
            _ => None,
        }
    }

    /// Skips blanks and comments, and gives the first byte of the next token.
    #[inline]
    pub fn peek_byte(&mut self) -> Option<u8> {
        loop {
            match *self.bytes.get(self.at)? {
                b' ' | b'\n' | b'\t' | b'\r' => self.at += 1,
                b';' => self.skip_while(|byte| !is_line_break(&byte)),
                byte => return Some(byte),
            }
        }
    }

    pub fn peek(&self) -> Token {
        let mut ahead = *self;
        ahead.next()
    }

    #[inline]
    #[expect(clippy::should_implement_trait, reason = "the end is a token too, with a place")]
    pub fn next(&mut self) -> Token {
        let first = self.peek_byte();
        let start = self.at;
        self.at += usize::from(first.is_some());
        let kind = match first {
            None => TokenKind::End,
            Some(b'(') => TokenKind::Open,
            Some(b')') => TokenKind::Close,
            Some(first) if IN_SYMBOL[usize::from(first)] => {
                self.skip_while(|byte| IN_SYMBOL[usize::from(byte)]);
                classify(&self.bytes[start..self.at])
            }
            Some(first) => self.delimited(first),
        };
        Token { kind, span: self.span_from(start as u32) }
    }

    /// Skips one atom or one parenthesised list. The error is the token that made this impossible.
    pub fn skip_expression(&mut self) -> Result<(), Token> {
        let mut depth = 0_usize;
        loop {
            let token = self.next();
            match token.kind {
                TokenKind::Open => depth += 1,
                TokenKind::Close if depth > 0 => depth -= 1,
                TokenKind::Close | TokenKind::End | TokenKind::Invalid(_) => return Err(token),
                _ => {}
            }
            if depth == 0 {
                return Ok(());
            }
        }
    }

    #[inline(never)]
    fn delimited(&mut self, first: u8) -> TokenKind {
        match first {
            b'|' => {
                let start = self.at;
                match self.skip_past(b'|') {
                    true if has_control(&self.bytes[start..self.at]) => {
                        TokenKind::Invalid(SyntaxFault::ControlInSymbol)
                    }
                    true => TokenKind::QuotedSymbol,
                    false => TokenKind::Invalid(SyntaxFault::UnclosedSymbol),
                }
            }
            b'"' => loop {
                if !self.skip_past(b'"') {
                    break TokenKind::Invalid(SyntaxFault::UnclosedString);
                }
                if self.bytes.get(self.at) != Some(&b'"') {
                    break TokenKind::String;
                }
                self.at += 1;
            },
            0x1b => TokenKind::Invalid(SyntaxFault::ColourCode),
            b'#' => {
                let start = self.at;
                self.skip_while(|byte| IN_SYMBOL[usize::from(byte)]);
                match &self.bytes[start..self.at] {
                    [b'b', digits @ ..] if all(digits, |d| matches!(d, b'0' | b'1')) => TokenKind::Binary,
                    [b'x', digits @ ..] if all(digits, u8::is_ascii_hexdigit) => TokenKind::Hexadecimal,
                    _ => TokenKind::Invalid(SyntaxFault::MalformedBits),
                }
            }
            _ => {
                self.skip_while(|byte| byte & 0xc0 == 0x80);
                TokenKind::Invalid(SyntaxFault::StrayByte)
            }
        }
    }

    #[inline]
    fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        let rest = &self.bytes[self.at..];
        self.at += rest.iter().position(|&byte| !wanted(byte)).unwrap_or(rest.len());
    }

    fn skip_past(&mut self, delimiter: u8) -> bool {
        self.skip_while(|byte| byte != delimiter);
        let found = self.at < self.bytes.len();
        self.at += usize::from(found);
        found
    }
}

#[inline]
fn classify(word: &[u8]) -> TokenKind {
    match word {
        [b':'] => TokenKind::Invalid(SyntaxFault::EmptyKeyword),
        [b':', ..] => TokenKind::Keyword,
        [b'0'..=b'9', ..] => number(word).unwrap_or(TokenKind::Invalid(SyntaxFault::MalformedNumber)),
        [b'-', magnitude @ ..] => number(magnitude).unwrap_or(TokenKind::Symbol),
        _ => TokenKind::Symbol,
    }
}

#[inline(never)]
fn number(word: &[u8]) -> Option<TokenKind> {
    let (whole, rest) = word.split_at(word.iter().take_while(|byte| byte.is_ascii_digit()).count());
    match rest {
        _ if whole.is_empty() => None,
        [] => Some(TokenKind::Numeral),
        [b'.', digits @ ..] if all(digits, u8::is_ascii_digit) => Some(TokenKind::Decimal),
        [b'/', digits @ ..] if all(digits, u8::is_ascii_digit) => Some(TokenKind::Rational),
        _ => None,
    }
}

fn all(digits: &[u8], is_digit: impl Fn(&u8) -> bool) -> bool {
    !digits.is_empty() && digits.iter().all(is_digit)
}

#[inline]
pub fn is_line_break(byte: &u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

/// Whether some byte is a control character other than white space, which no symbol may have.
pub fn has_control(name: &[u8]) -> bool {
    name.iter().any(|byte| byte.is_ascii_control() && !matches!(byte, b'\t' | b'\n' | b'\r'))
}

/// Whether a name can be written without bars.
pub fn is_simple_symbol(name: &[u8]) -> bool {
    all(name, |&byte| IN_SYMBOL[usize::from(byte)]) && classify(name) == TokenKind::Symbol
}
