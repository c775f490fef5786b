//! The steps of a certificate, one at a time, from text or from binary.
//!
//! In text a step is one line: `ID LITERALS 0 HINTS 0` or `ID d IDS 0`. In binary it is `a` and the same
//! numbers, or `d` and the ids with their 0.

use std::io::Read;

use super::formula::narrow;
use super::input::Input;
use super::{Failure, FailureKind, Place};

/// A clause to derive. A negative hint names a RAT candidate, and the hints after it are that candidate's.
#[derive(Default)]
pub(super) struct Lemma {
    pub id: u64,
    pub literals: Vec<i32>,
    pub hints: Vec<i64>,
}

pub(super) enum Step<'a> {
    Add(&'a Lemma),
    /// The ids are positive.
    Delete(&'a [i64]),
}

pub(super) struct Steps<'a> {
    input: Input<'a>,
    is_binary: bool,
    /// What to say in place of any failure, if the file seems to be something else. This changes no verdict.
    mistake: Option<Failure>,
    has_begun: bool,
    max_numbers: usize,
    numbers: Vec<i64>,
    lemma: Lemma,
}

impl<'a> Steps<'a> {
    pub fn new(reader: &'a mut dyn Read, max_memory: u64) -> Self {
        let input = Input::new(reader);
        let start = input.rest();
        // No line of LRAT text begins with a letter but a comment. A line of DRAT text can begin with `d`.
        let is_binary = match start.first() {
            Some(b'd') => start.iter().any(|byte| !(1..0x80).contains(byte)),
            first => first == Some(&b'a'),
        };
        Self {
            mistake: mistake(start, is_binary),
            input,
            is_binary,
            has_begun: false,
            // A number is held twice, and may name a new variable.
            max_numbers: usize::try_from(max_memory / 64).unwrap_or(usize::MAX),
            numbers: Vec::new(),
            lemma: Lemma::default(),
        }
    }

    pub fn next(&mut self) -> Result<Option<(Step<'_>, Place)>, Failure> {
        let Some((id, place)) = (if self.is_binary { self.binary()? } else { self.text()? }) else {
            return Ok(None);
        };
        let step = match id {
            Some(id @ 1..) => {
                self.lemma.id = id.unsigned_abs();
                narrow(&self.numbers, &mut self.lemma.literals, place)?;
                Step::Add(&self.lemma)
            }
            None if self.numbers.iter().all(|&id| id > 0) => Step::Delete(&self.numbers),
            _ => return Err(Failure::syntax("the id of a clause must be positive", place)),
        };
        Ok(Some((step, place)))
    }

    /// Reads a step's lists, and gives its id unless it is a deletion.
    fn text(&mut self) -> Result<Option<(Option<i64>, Place)>, Failure> {
        let input = &mut self.input;
        let has_begun = std::mem::replace(&mut self.has_begun, true);
        if (if has_begun { input.next_line() } else { input.first_line() }).is_none() {
            return Ok(None);
        }
        let id = input.number("the id of a step")?;
        let is_deletion = input.next_on_line() == Some(b'd');
        if is_deletion {
            input.take_if(|_| true);
            if input.peek().is_some_and(|byte| !byte.is_ascii_whitespace()) {
                let word = [b"d", &input.word()[..]].concat();
                return Err(input.unexpected("`d`, a literal or 0", &word));
            }
            input.text_list(&mut self.numbers, "an id or the final 0", self.max_numbers)?;
        } else {
            input.text_list(&mut self.numbers, "a literal or 0", self.max_numbers)?;
            input.text_list(&mut self.lemma.hints, "a hint or the final 0", self.max_numbers)?;
        }
        input.end_of_line()?;
        Ok(Some(((!is_deletion).then_some(id), input.line())))
    }

    fn binary(&mut self) -> Result<Option<(Option<i64>, Place)>, Failure> {
        let input = &mut self.input;
        let place = input.offset();
        let id = match input.take_if(|_| true) {
            None => return Ok(None),
            Some(b'a') => Some(input.varint()?),
            Some(b'd') => None,
            Some(byte) => {
                let message = format!("expected `a` or `d` to begin a step, found the byte {byte:#04x}");
                return Err(Failure::syntax(message, place));
            }
        };
        input.binary_list(&mut self.numbers, self.max_numbers)?;
        if id.is_some() {
            input.binary_list(&mut self.lemma.hints, self.max_numbers)?;
        }
        Ok(Some((id, place)))
    }

    /// What is really behind `failure`, if it is the stream or the format.
    pub fn blame(&self, failure: Failure) -> Failure {
        let mistake = self.mistake.clone().filter(|_| failure.kind != FailureKind::Limit);
        self.input.fault().or(mistake).unwrap_or(failure)
    }
}

fn mistake(start: &[u8], is_binary: bool) -> Option<Failure> {
    let resembles_drat = if is_binary { resembles_binary_drat } else { resembles_text_drat };
    let message = match content_lines(start).next()? {
        [b'p', b' ', ..] => "this is a formula, and no certificate",
        [b'o', b' ' | 1 | 2, ..] => {
            "this looks like FRAT; for LRAT, run `cadical --lrat FORMULA.cnf PROOF.lrat` (CaDiCaL 2 or later)"
        }
        _ => return resembles_drat(start).then(Failure::drat),
    };
    Some(Failure::new(FailureKind::Syntax, message))
}

/// Without empty ones and comments.
fn content_lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii).filter(|line| !matches!(line, [] | [b'c', ..]))
}

/// In DRAT a letter follows every 0. In LRAT, hints follow the 0 of a clause.
fn resembles_binary_drat(start: &[u8]) -> bool {
    let lists = || start.split_inclusive(|&byte| byte == 0);
    lists().all(|list| matches!(list[0], b'a' | b'd')) && lists().any(|list| matches!(list, [b'a', .., 0]))
}

/// In DRAT a line has one 0, and no id before `d`. The last line does not count, as it may be cut short.
fn resembles_text_drat(start: &[u8]) -> bool {
    let end = start.iter().rposition(|&byte| byte == b'\n').unwrap_or(0);
    let mut lines = content_lines(&start[..end]).peekable();
    lines.peek().is_some()
        && lines.all(|line| {
            let mut words = line.strip_prefix(b"d").unwrap_or(line).split(u8::is_ascii_whitespace);
            words.next_back() == Some(b"0") && words.all(|word| word != b"0" && word != b"d")
        })
}
