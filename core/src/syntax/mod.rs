//! Bytes to tokens and spans. No tree is built: the layers above read tokens as they need them.

mod decode;
mod lexer;
mod source;

pub(crate) use decode::{Undecodable, decode, is_plain};
pub(crate) use lexer::{Lexer, SyntaxFault, Token, TokenKind, is_line_break, is_simple_symbol};
pub(crate) use source::{FileId, Span, lines};
pub use source::{Location, Source};
