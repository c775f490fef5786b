//! Bytes to tokens and spans. No tree is built: the layers above read tokens as they need them.

mod lexer;
mod source;

pub(crate) use lexer::{Lexer, SyntaxFault, Token, TokenKind, is_simple_symbol};
pub(crate) use source::{FileId, Span};
pub use source::{Location, Source};
