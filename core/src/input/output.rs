//! A solver's output: its answers, its proofs, and whatever else it and a terminal print between them.
//!
//! Text is passed over only if no step or assumption is in it, so no proof goes unchecked.

use eoscope_kernel::fault::{Error, Expected, Fault, Result};
use eoscope_kernel::syntax::{Lexer, Token, TokenKind, is_line_break};

use super::answers::{Answer, require_unsat};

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
}

const STEPS: [&[u8]; 4] = [b"assume", b"assume-push", b"step", b"step-pop"];
const DECLARATIONS: [&[u8]; 12] = [
    b"define",
    b"include",
    b"reference",
    b"program",
    b"declare-const",
    b"declare-sort",
    b"declare-type",
    b"declare-rule",
    b"declare-consts",
    b"declare-parameterized-const",
    b"declare-datatype",
    b"declare-datatypes",
];

/// Finds the first proof, and adds the answers before it. An input that is no solver's output is all one proof.
pub(super) fn first(lexer: Lexer<'_>, may_be_empty: bool, answers: &mut Vec<Answer>) -> Result<Opening> {
    let token = lexer.peek();
    if token.kind == TokenKind::End && !may_be_empty {
        return Err(Fault::NotAProof("the input is empty").at(token.span));
    }
    let stop = scan(lexer, answers);
    let unsat = answers.iter().position(|answer| answer.is_unsat);
    match (stop, unsat, answers.last()) {
        (Stop::Proof(opening), ..) => require_unsat(answers.last()).map(|()| opening),
        // Whatever is there fails as a proof, with a message that says what it is.
        (_, Some(unsat), _) => {
            // Any later answers lie in or after what is now read as a proof.
            answers.truncate(unsat + 1);
            let (unsat, mut after) = (answers[unsat], lexer);
            after.seek(unsat.span.end);
            if after.peek_byte().is_none() {
                return Err(Fault::NotAProof("no proof follows `unsat`: run cvc5 with `--dump-proofs`")
                    .at(unsat.span));
            }
            Ok(commands(after, Some(Wrapper::Word)))
        }
        (Stop::End, None, Some(answer)) => Err(Fault::NotAProof(match answer.span.end - answer.span.start {
            3 => "the solver answered `sat`: the problem has a model, so there is no proof",
            _ => "the solver answered `unknown`, so there is no proof",
        })
        .at(answer.span)),
        _ => Ok(commands(lexer, None)),
    }
}

/// Finds the proof after one that has ended, if there is one, and adds the answers on the way.
pub(super) fn next(lexer: Lexer<'_>, answers: &mut Vec<Answer>) -> Result<Option<Opening>> {
    let known = answers.len();
    match scan(lexer, answers) {
        Stop::Proof(opening) if opening.wrapper == Some(Wrapper::Word) && answers.len() == known => {
            let mut command = lexer;
            command.seek(opening.start);
            Err(Error::expected(Expected::EndOfProof, command.peek()))
        }
        Stop::Proof(opening) => require_unsat(answers.last()).map(|()| Some(opening)),
        Stop::Stray(token) => Err(Error::expected(Expected::EndOfProof, token)),
        Stop::End => Ok(None),
    }
}

enum Stop {
    Proof(Opening),
    /// A part of a proof stands where none begins.
    Stray(Token),
    End,
}

/// Goes over lines, strings and parenthesised blocks up to the next proof.
fn scan(mut lexer: Lexer<'_>, answers: &mut Vec<Answer>) -> Stop {
    // After one block that is never closed, the search for an end is not repeated.
    let mut may_close = true;
    let mut line_end = 0;
    while lexer.peek_byte().is_some() {
        // Many blocks may share a line, whose end is found once.
        if line_end <= lexer.offset() {
            line_end =
                lexer.offset() + lexer.rest().iter().take_while(|byte| !is_line_break(byte)).count() as u32;
        }
        let (line, mut ahead) = (&lexer.rest()[..(line_end - lexer.offset()) as usize], lexer);
        let token = ahead.next();
        let is_after_unsat = answers.last().is_some_and(|answer| answer.is_unsat);
        let mut end = lexer;
        end.seek(line_end);
        match (token.kind, lexer.text(token)) {
            (TokenKind::Symbol, word) if begins_with_answer(line) => {
                answers.push(Answer { is_unsat: word == b"unsat", span: token.span });
                end = ahead;
            }
            (TokenKind::Open, _) if is_command(ahead) && is_after_unsat => {
                return Stop::Proof(Opening { start: lexer.offset(), wrapper: Some(Wrapper::Word) });
            }
            (TokenKind::Open, _) if is_command(ahead) => return Stop::Stray(token),
            (TokenKind::Open, _) if is_proof(ahead, is_after_unsat || answers.is_empty(), may_close) => {
                return Stop::Proof(Opening { start: ahead.offset(), wrapper: Some(Wrapper::Parentheses) });
            }
            (TokenKind::Open, _) if may_close => {
                let mut block = lexer;
                match block.skip_expression() {
                    Ok(()) => end = block,
                    Err(token) => may_close = token.kind != TokenKind::End,
                }
            }
            (TokenKind::String | TokenKind::QuotedSymbol, _) => end = ahead,
            _ => {}
        }
        if let Some(step) = step_within(lexer, end.offset()) {
            return Stop::Stray(step);
        }
        lexer = end;
    }
    Stop::End
}

pub(super) fn begins_with_answer(line: &[u8]) -> bool {
    let mut rests =
        [&b"unsat"[..], b"sat", b"unknown"].into_iter().filter_map(|word| line.strip_prefix(word));
    rests.any(|rest| rest.trim_ascii_start().first().is_none_or(|next| b"(;".contains(next)))
}

/// Whether the name of a command comes next. On a new line, it is the first label of a core.
fn is_command(mut lexer: Lexer<'_>) -> bool {
    let (is_on_new_line, word) = (lexer.rest().first().is_some_and(is_line_break), lexer.next());
    !is_on_new_line && (STEPS.contains(&lexer.text(word)) || DECLARATIONS.contains(&lexer.text(word)))
}

/// Whether the block that has just been opened holds a proof. A model may have declarations too, so those count
/// only where a proof `is_expected`.
fn is_proof(mut inside: Lexer<'_>, is_expected: bool, may_close: bool) -> bool {
    loop {
        let mut command = inside;
        if command.next().kind != TokenKind::Open {
            return false;
        }
        if is_expected && is_command(command) || STEPS.contains(&command.text(command.peek())) {
            return true;
        }
        if !may_close || inside.skip_expression().is_err() {
            return false;
        }
    }
}

fn step_within(mut lexer: Lexer<'_>, end: u32) -> Option<Token> {
    let at = sign_of_step(&lexer.rest()[..(end - lexer.offset()) as usize])?;
    lexer.seek(lexer.offset() + at as u32);
    Some(lexer.next())
}

/// The place of a `:rule`, or of a command with a name such as a solver gives. The words alone could be a user's
/// functions in a model or a core.
pub(super) fn sign_of_step(text: &[u8]) -> Option<usize> {
    let is_step = |word: &&[u8], rest: &[u8]| {
        let after = rest.trim_ascii_start().strip_prefix(*word);
        let after = after.filter(|it| it.first().is_some_and(u8::is_ascii_whitespace));
        after.is_some_and(|after| after.trim_ascii_start().starts_with(b"@p"))
    };
    let ends_word =
        |rest: &[u8]| rest.first().is_none_or(|it| it.is_ascii_whitespace() || b"|;".contains(it));
    let command = |&at: &usize| text[at] == b'(' && STEPS.iter().any(|word| is_step(word, &text[at + 1..]));
    let rule = |&at: &usize| text[at..].strip_prefix(b":rule").is_some_and(ends_word);
    (0..text.len()).find(command).or_else(|| (0..text.len()).find(rule))
}

/// The commands that begin here, in parentheses or not.
fn commands(lexer: Lexer<'_>, wrapper: Option<Wrapper>) -> Opening {
    let mut inside = lexer;
    if inside.next().kind == TokenKind::Open && matches!(inside.peek_byte(), Some(b'(' | b')')) {
        return Opening { start: inside.offset(), wrapper: Some(Wrapper::Parentheses) };
    }
    Opening { start: lexer.offset(), wrapper }
}
