//! What cvc5 prints around a proof, and whether a proof brings its own signature.

use crate::elab::Dialect;
use crate::fault::{Fault, Result};
use crate::syntax::{Lexer, TokenKind};

/// A sign that the input is a solver's claim of a refutation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wrapper {
    /// `unsat`, then bare commands.
    Word,
    /// The commands are in parentheses, with or without `unsat` before them.
    Parentheses,
}

/// Reads up to the first command.
pub(crate) fn open(mut lexer: Lexer<'_>, dialect: Dialect) -> Result<(Lexer<'_>, Option<Wrapper>)> {
    let first = lexer.peek();
    let refuse = |what| Err(Fault::NotAProof(what).at(first.span));
    let mut wrapper = None;
    match lexer.text(first) {
        b"unsat" => {
            lexer.next();
            wrapper = Some(Wrapper::Word);
        }
        b"sat" => return refuse("the solver answered `sat`: the problem has a model, so there is no proof"),
        b"unknown" => return refuse("the solver answered `unknown`, so there is no proof"),
        b"" if dialect == Dialect::Proof => return refuse("the input is empty"),
        _ => {}
    }
    let mut inside = lexer;
    match inside.next().kind {
        TokenKind::Open if matches!(inside.peek_byte(), Some(b'(' | b')')) => {
            Ok((inside, Some(Wrapper::Parentheses)))
        }
        TokenKind::End if wrapper.is_some() => {
            refuse("no proof follows `unsat`: run cvc5 with `--dump-proofs`")
        }
        _ => Ok((lexer, wrapper)),
    }
}

/// Whether a command that only a signature needs comes before the first step.
pub(super) fn brings_signature(mut lexer: Lexer<'_>) -> bool {
    loop {
        let mut command = lexer;
        command.next();
        match command.text(command.peek()) {
            b"include"
            | b"declare-rule"
            | b"program"
            | b"declare-consts"
            | b"declare-parameterized-const" => return true,
            b"step" | b"step-pop" => return false,
            _ if lexer.skip_expression().is_err() => return false,
            _ => {}
        }
    }
}
