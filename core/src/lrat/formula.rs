//! Formulas in conjunctive normal form, and DIMACS, their text.
//!
//! Nothing is allocated on the word of a header: memory follows the clauses that are there.

use std::fmt;
use std::io::Read;
use std::ops::RangeInclusive;

use super::input::Input;
use super::{Failure, Options, Place, mistake, tokens};

/// Clauses, whose ids count from 1. A literal is a variable or its negative, and never 0 or `i32::MIN`.
/// Printing gives DIMACS.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Formula {
    variables: u32,
    literals: Vec<i32>,
    ends: Vec<usize>,
}

impl Formula {
    /// Reads DIMACS, which may be packed.
    pub fn read(text: &mut dyn Read, options: &Options) -> Result<Self, Failure> {
        Self::read_with_lines(text, options, &mut drop)
    }

    /// Like [`Self::read`], and tells `visit` on which lines each clause stands.
    pub fn read_with_lines(
        text: &mut dyn Read,
        options: &Options,
        visit: &mut dyn FnMut(RangeInclusive<u64>),
    ) -> Result<Self, Failure> {
        let mut input = Input::new(text, options);
        let mistake = mistake::other_proof_format(input.rest());
        let formula = Self::parse(&mut input, options, visit).map_err(|failure| mistake.unwrap_or(failure));
        input.conclude(formula)
    }

    /// The highest variable that a clause may have.
    pub fn variables(&self) -> u32 {
        self.variables
    }

    /// The clause with this id.
    pub fn clause(&self, id: usize) -> Option<&[i32]> {
        let index = id.checked_sub(1).filter(|&index| index < self.ends.len())?;
        Some(self.at(index))
    }

    /// The clauses, in order.
    pub fn clauses(&self) -> impl ExactSizeIterator<Item = &[i32]> {
        (0..self.ends.len()).map(|index| self.at(index))
    }

    /// The formula of those clauses that have these ids.
    pub fn select(&self, ids: &[usize]) -> Self {
        let mut selection = Self::over(self.variables);
        ids.iter()
            .filter_map(|&id| self.clause(id))
            .for_each(|clause| selection.push(clause.iter().copied()));
        selection
    }

    fn at(&self, index: usize) -> &[i32] {
        &self.literals[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
    }

    pub(super) fn over(variables: u32) -> Self {
        Self { variables, ..Self::default() }
    }

    pub(super) fn push(&mut self, clause: impl IntoIterator<Item = i32>) {
        for literal in clause {
            self.variables = self.variables.max(literal.unsigned_abs());
            self.literals.push(literal);
        }
        self.ends.push(self.literals.len());
    }

    pub(super) fn bytes(&self) -> u64 {
        4 * self.literals.len() as u64 + 8 * self.ends.len() as u64
    }

    fn parse(
        input: &mut Input,
        options: &Options,
        visit: &mut dyn FnMut(RangeInclusive<u64>),
    ) -> Result<Self, Failure> {
        let (variables, declared) = header(input)?;
        let header = input.line();
        let mut formula = Self::over(variables);
        // The lines of a clause, while it lacks the 0.
        let mut open = None::<RangeInclusive<u64>>;
        let mut line = input.line_number();
        while let Some(first) = tokens::next(input)? {
            if first == b'%' && input.line_number() > line {
                satlib_trailer(input)?;
                break;
            }
            let (number, here) = (tokens::literal(input)?, input.line());
            if number.unsigned_abs() > variables.into() {
                let message = format!("literal {number} is beyond the {variables} variables of the header");
                return Err(Failure::syntax(message, here));
            }
            if formula.ends.len() as u64 == declared {
                let message = format!("the header declares {declared} clauses, but another begins here");
                return Err(Failure::syntax(message, here));
            }
            if formula.bytes() > options.max_memory {
                return Err(Failure::limit("the clauses").at(here));
            }
            line = input.line_number();
            let lines = open.take().map_or(line, |lines| *lines.start())..=line;
            if number == 0 {
                formula.ends.push(formula.literals.len());
                visit(lines);
            } else {
                formula.literals.push(number as i32);
                open = Some(lines);
            }
        }
        if let Some(lines) = open {
            return Err(Failure::syntax("the last clause lacks its final 0", Place::Line(*lines.end())));
        }
        match formula.ends.len() as u64 {
            found if found == declared => Ok(formula),
            found => {
                let message = format!("the header declares {declared} clauses, but the formula has {found}");
                Err(Failure::syntax(message, header))
            }
        }
    }
}

fn header(input: &mut Input) -> Result<(u32, u64), Failure> {
    const HEADER: &str = "the header `p cnf VARIABLES CLAUSES`";
    if tokens::next(input)?.is_none() {
        return Err(Failure::syntax(format!("expected {HEADER}, found the end of the file"), input.line()));
    }
    for keyword in ["p", "cnf"] {
        let word = input.word();
        if word != keyword.as_bytes() {
            return Err(input.unexpected(HEADER, &word));
        }
    }
    let (variables, clauses) =
        (input.number("the number of variables")?, input.number("the number of clauses")?);
    input.end_of_line()?;
    if !(0..=i32::MAX.into()).contains(&variables) || clauses < 0 {
        let message = "the header's counts cannot be negative, and there must be fewer than 2^31 variables";
        return Err(Failure::syntax(message, input.line()));
    }
    Ok((variables as u32, clauses as u64))
}

/// SATLIB's files end in `%` and a 0 that is not an empty clause.
fn satlib_trailer(input: &mut Input) -> Result<(), Failure> {
    for allowed in [&b"%"[..], b"0"] {
        let word = input.word();
        if word != allowed {
            return Err(input.unexpected("the formula to end in `%` and at most a 0", &word));
        }
        if tokens::next(input)?.is_none() {
            return Ok(());
        }
    }
    input.end_of_line()
}

/// Replaces `literals` with `numbers`, all of which must be small enough for literals.
pub(super) fn narrow(numbers: &[i64], literals: &mut Vec<i32>, place: Place) -> Result<(), Failure> {
    if let Some(number) = numbers.iter().find(|number| number.unsigned_abs() >= 1 << 31) {
        return Err(Failure::large_literal(*number, place));
    }
    literals.clear();
    literals.extend(numbers.iter().map(|&number| number as i32));
    Ok(())
}

impl fmt::Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "p cnf {} {}", self.variables, self.ends.len())?;
        self.clauses().try_for_each(|clause| {
            clause.iter().try_for_each(|literal| write!(out, "{literal} "))?;
            writeln!(out, "0")
        })
    }
}
