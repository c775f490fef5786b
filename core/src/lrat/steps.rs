//! The steps of a certificate, one at a time, from text or from binary.
//!
//! In text a step is one line: `ID LITERALS 0 HINTS 0` or `ID d IDS 0`. In binary it is `a` and the same
//! numbers, or `d` and the ids with their 0.

use std::io::Read;

use super::formula::narrow;
use super::input::Input;
use super::{Failure, FailureKind, Options, Place, mistake};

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
    pub fn new(reader: &'a mut dyn Read, options: &Options) -> Self {
        let input = Input::new(reader, options);
        let start = input.rest();
        // No line of LRAT text begins with a letter but a comment. A line of DRAT text can begin with `d`.
        let is_binary = match start.first() {
            Some(b'd') => start.iter().any(|byte| !(1..0x80).contains(byte)),
            first => first == Some(&b'a'),
        };
        Self {
            mistake: mistake::not_lrat(start, is_binary),
            input,
            is_binary,
            has_begun: false,
            // A number is held twice, and may name a new variable.
            max_numbers: usize::try_from(options.max_memory / 64).unwrap_or(usize::MAX),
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

    /// The `outcome` of checking, or what is really behind it, if that is the stream or the format.
    pub fn conclude(self, outcome: Result<(), Failure>) -> Result<(), Failure> {
        let blame =
            |failure: Failure| self.mistake.filter(|_| failure.kind != FailureKind::Limit).unwrap_or(failure);
        self.input.conclude(outcome.map_err(blame))
    }
}
