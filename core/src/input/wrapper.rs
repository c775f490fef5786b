//! What a solver and a terminal print around proofs.

use eoscope_kernel::fault::{Error, Expected, Fault, Result};
use eoscope_kernel::syntax::{Lexer, Span, TokenKind, is_line_break};

/// A sign that what follows is a solver's claim of a refutation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wrapper {
    /// `unsat`, then bare commands.
    Word,
    /// The commands are in parentheses, with or without `unsat` before them.
    Parentheses,
}

/// The start of a proof.
#[derive(Clone, Copy, Debug)]
pub(super) struct Opening {
    /// The offset of its first command.
    pub start: u32,
    pub wrapper: Option<Wrapper>,
    /// The answers `sat` and `unknown` that came just before it.
    pub other_answers: usize,
}

const COMMANDS: [&[u8]; 15] = [
    b"assume",
    b"assume-push",
    b"step",
    b"step-pop",
    b"define",
    b"include",
    b"reference",
    b"program",
    b"declare-const",
    b"declare-sort",
    b"declare-rule",
    b"declare-consts",
    b"declare-parameterized-const",
    b"declare-datatype",
    b"declare-datatypes",
];

/// Finds the first proof. Other output is skipped only where a solver's answer follows it.
pub(super) fn first(lexer: Lexer<'_>, may_be_empty: bool) -> Result<Opening> {
    let token = lexer.peek();
    if token.kind == TokenKind::End && !may_be_empty {
        return Err(Fault::NotAProof("the input is empty").at(token.span));
    }
    match answers(lexer)? {
        (Some(opening), _) => Ok(opening),
        (None, Some(answer)) => Err(Fault::NotAProof(match answer.end - answer.start {
            3 => "the solver answered `sat`: the problem has a model, so there is no proof",
            _ => "the solver answered `unknown`, so there is no proof",
        })
        .at(answer)),
        (None, None) => Ok(commands(lexer, None, 0)),
    }
}

/// Finds the proof after one that has ended, if there is one.
pub(super) fn next(mut lexer: Lexer<'_>) -> Result<Option<Opening>> {
    let token = lexer.peek();
    let (opening, other_answer) = answers(lexer)?;
    lexer.peek_byte();
    let rest = lexer.rest().trim_ascii_end();
    let is_prompt = !rest.iter().any(is_line_break) && rest.last().is_none_or(|last| b"$#%>".contains(last));
    match opening {
        None if other_answer.is_none() && !is_prompt => Err(Error::expected(Expected::EndOfProof, token)),
        _ => Ok(opening),
    }
}

/// Goes line by line up to an `unsat`, and gives the proof after it and the last other answer.
fn answers(mut lexer: Lexer<'_>) -> Result<(Option<Opening>, Option<Span>)> {
    let (mut other_answers, mut last) = (0, None);
    while lexer.peek_byte().is_some() {
        let (line, mut ahead) = (lexer.rest().split(is_line_break).next().unwrap_or_default(), lexer);
        let token = ahead.next();
        let is_alone = line.trim_ascii_end() == lexer.text(token);
        match lexer.text(token) {
            b"unsat" if ahead.peek_byte().is_none() => {
                return Err(Fault::NotAProof("no proof follows `unsat`: run cvc5 with `--dump-proofs`")
                    .at(token.span));
            }
            b"unsat" if is_alone || ahead.peek_byte() == Some(b'(') => {
                return Ok((Some(commands(ahead, Some(Wrapper::Word), other_answers)), last));
            }
            b"sat" | b"unknown" if is_alone || line.ends_with(b")") => {
                (other_answers, last) = (other_answers + 1, Some(token.span))
            }
            b"(" if COMMANDS.contains(&ahead.text(ahead.peek())) => return Ok((None, None)),
            _ => {}
        }
        lexer.seek(lexer.offset() + line.len() as u32);
    }
    Ok((None, last))
}

fn commands(lexer: Lexer<'_>, wrapper: Option<Wrapper>, other_answers: usize) -> Opening {
    let mut inside = lexer;
    if inside.next().kind == TokenKind::Open && matches!(inside.peek_byte(), Some(b'(' | b')')) {
        return Opening { start: inside.offset(), wrapper: Some(Wrapper::Parentheses), other_answers };
    }
    Opening { start: lexer.offset(), wrapper, other_answers }
}
