//! The steps of a certificate, one at a time, from text or from binary.
//!
//! In text a step is one line: `ID LITERALS 0 HINTS 0` or `ID d IDS 0`. In binary it is `a` and the same
//! numbers, or `d` and the ids with their 0.

use std::io::Read;

use super::input::{Input, List};
use super::number::Number;
use super::{Failure, FailureKind, Options, Place, mistake};

/// A clause to derive. A negative hint names a RAT candidate, and the hints after it are that candidate's.
#[derive(Clone, Copy)]
pub(super) struct Lemma<'a> {
    pub id: u64,
    /// Their variables are from 1 and below 2^31.
    pub literals: &'a [Number],
    pub hints: &'a [Number],
}

impl Lemma<'_> {
    pub fn signed_literals(self) -> impl Iterator<Item = i32> {
        self.literals.iter().map(|literal| literal.signed() as i32)
    }

    pub fn signed_hints(self) -> impl Iterator<Item = i64> {
        self.hints.iter().map(|hint| hint.signed())
    }
}

pub(super) enum Step<'a> {
    Add(Lemma<'a>),
    /// The ids are positive.
    Delete(&'a [Number]),
}

pub(super) struct Steps<'a> {
    input: Input<'a>,
    is_binary: bool,
    /// What to say in place of any failure, if the file seems to be something else. This changes no verdict.
    mistake: Option<Failure>,
    has_begun: bool,
    max_numbers: usize,
    /// The literals, or the ids of a deletion.
    first: List,
    hints: List,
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
            // A number may name a new variable.
            max_numbers: usize::try_from(options.max_memory / 64).unwrap_or(usize::MAX),
            first: List::default(),
            hints: List::default(),
        }
    }

    pub fn next(&mut self) -> Result<Option<(Step<'_>, Place)>, Failure> {
        let Some((id, place)) = (if self.is_binary { self.binary()? } else { self.text()? }) else {
            return Ok(None);
        };
        let first = &self.first.numbers;
        let step = match id {
            Some(id) if id.signed() > 0 => {
                if let Some(literal) = self.first.large {
                    return Err(Failure::large_literal(literal.signed(), place));
                }
                Step::Add(Lemma { id: id.magnitude(), literals: first, hints: &self.hints.numbers })
            }
            None if !first.iter().any(|id| id.is_negative()) => Step::Delete(first),
            _ => return Err(Failure::syntax("the id of a clause must be positive", place)),
        };
        Ok(Some((step, place)))
    }

    /// Reads a step's lists, and gives its id unless it is a deletion.
    fn text(&mut self) -> Result<Option<(Option<Number>, Place)>, Failure> {
        let input = &mut self.input;
        let has_begun = std::mem::replace(&mut self.has_begun, true);
        if (if has_begun { input.next_line() } else { input.first_line() }).is_none() {
            return Ok(None);
        }
        let id = input.decimal("the id of a step")?;
        let is_deletion = input.next_on_line() == Some(b'd');
        if is_deletion {
            input.take_if(|_| true);
            if input.peek().is_some_and(|byte| !byte.is_ascii_whitespace()) {
                let word = [b"d", &input.word()[..]].concat();
                return Err(input.unexpected("`d`, a literal or 0", &word));
            }
            input.text_list(&mut self.first, "an id or the final 0", self.max_numbers)?;
        } else {
            input.text_list(&mut self.first, "a literal or 0", self.max_numbers)?;
            input.text_list(&mut self.hints, "a hint or the final 0", self.max_numbers)?;
        }
        input.end_of_line()?;
        Ok(Some(((!is_deletion).then_some(id), input.line())))
    }

    fn binary(&mut self) -> Result<Option<(Option<Number>, Place)>, Failure> {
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
        input.binary_list(&mut self.first, self.max_numbers)?;
        if id.is_some() {
            input.binary_list(&mut self.hints, self.max_numbers)?;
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
