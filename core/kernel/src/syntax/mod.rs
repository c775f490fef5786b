//! Bytes to tokens and spans. No tree is built: the layers above read tokens as they need them.

mod lexer;
mod text;

pub use lexer::{Lexer, SyntaxFault, Token, TokenKind, has_control, is_line_break, is_simple_symbol};
pub use text::{FileId, Span, Text};
