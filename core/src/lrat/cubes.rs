//! Cube-and-conquer: a formula is unsatisfiable if it is so under each cube, and the cubes cover every
//! assignment. They do if their negations are unsatisfiable, which one more certificate shows.

use std::collections::BTreeSet;
use std::fmt;
use std::io::Read;
use std::sync::{Mutex, OnceLock};

use super::formula::narrow;
use super::input::Input;
use super::{Failure, FailureKind, Formula, Options, Report};
use crate::Verdict;

/// Conjunctions of literals that split a formula into cases.
#[derive(Clone, Debug)]
pub struct Cubes {
    /// One clause for each cube, which says that it is false.
    negated: Formula,
    lines: Vec<u64>,
}

impl Cubes {
    /// Reads lines of the form `a LITERALS 0`, which may be gzipped. They may follow `p inccnf` and the
    /// clauses that iCNF has after it, which are skipped: a run refutes the formula that it is given.
    pub fn read(text: &mut dyn Read, options: &Options) -> Result<Self, Failure> {
        let mut input = Input::new(text);
        let cubes = Self::parse(&mut input, options);
        input.fault().map_or(cubes, Err)
    }

    fn parse(input: &mut Input, options: &Options) -> Result<Self, Failure> {
        let (mut negated, mut numbers, mut cube) = (Formula::default(), Vec::new(), Vec::new());
        let max_numbers = usize::try_from(options.max_memory / 16).unwrap_or(usize::MAX);
        let (mut next, mut lines) = (input.first_line(), Vec::new());
        while next.is_some() {
            match &input.word()[..] {
                b"p" if lines.is_empty() && input.word() == b"inccnf" => {
                    input.end_of_line()?;
                    next = skip_clauses(input)?;
                    continue;
                }
                b"a" => {
                    input.text_list(&mut numbers, "a literal or the final 0", max_numbers)?;
                    narrow(&numbers, &mut cube, input.line())?;
                    negated.push(cube.iter().map(|literal| -literal));
                    lines.push(input.line_number());
                }
                word => return Err(input.unexpected("a cube, `a LITERALS 0`", word)),
            }
            if negated.bytes() > options.max_memory {
                return Err(Failure::limit("the cubes").at(input.line()));
            }
            input.end_of_line()?;
            next = input.next_line();
        }
        Ok(Self { negated, lines })
    }

    /// The literals of the cube with this number, from 1.
    pub fn cube(&self, number: usize) -> Option<Vec<i32>> {
        Some(self.negated.clause(number)?.iter().map(|literal| -literal).collect())
    }

    /// The line of the cube with this number.
    pub fn line(&self, number: usize) -> Option<u64> {
        self.lines.get(number.checked_sub(1)?).copied()
    }

    /// Literals under which no cube holds, if a short search finds some.
    pub fn gap(&self) -> Option<Vec<i32>> {
        super::gap::find(&self.negated)
    }
}

/// Gives the first byte of the next line that does not begin with a number.
fn skip_clauses(input: &mut Input) -> Result<Option<u8>, Failure> {
    loop {
        match input.next_line() {
            Some(b'-' | b'0'..=b'9') => {
                while input.next_on_line().is_some() {
                    input.number("a literal or 0")?;
                }
            }
            other => return Ok(other),
        }
    }
}

/// One of the certificates of a [`Run`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Part {
    /// It refutes the negated cubes.
    Cover,
    /// It refutes the literals of the cube with this number, from 1, as unit clauses followed by the formula.
    Leaf(usize),
}

impl Part {
    /// The name of its files, without an ending: `cover`, `leaf1`, `leaf2` and so on.
    pub fn stem(self) -> String {
        self.to_string().replace(' ', "")
    }
}

impl fmt::Display for Part {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Cover => out.write_str("cover"),
            Self::Leaf(number) => write!(out, "leaf {number}"),
        }
    }
}

/// A cube-and-conquer run. Its parts may be checked in any order, from any thread.
#[derive(Debug)]
pub struct Run<'a> {
    formula: &'a Formula,
    cubes: &'a Cubes,
    /// The cover's, and then each leaf's.
    verdicts: Vec<OnceLock<Verdict>>,
    used: Mutex<BTreeSet<usize>>,
}

impl<'a> Run<'a> {
    /// A run of which nothing is checked yet.
    pub fn new(formula: &'a Formula, cubes: &'a Cubes) -> Self {
        let verdicts = vec![OnceLock::new(); cubes.negated.clauses().len() + 1];
        Self { formula, cubes, verdicts, used: Mutex::default() }
    }

    /// The cover, and then the leaves.
    pub fn parts(&self) -> impl ExactSizeIterator<Item = Part> + use<> {
        (0..self.verdicts.len()).map(|index| if index == 0 { Part::Cover } else { Part::Leaf(index) })
    }

    /// What the certificate of `part` must refute, if the run has that part.
    pub fn formula(&self, part: Part) -> Option<Formula> {
        let Part::Leaf(number) = part else { return Some(self.cubes.negated.clone()) };
        let mut leaf = Formula::over(self.formula.variables());
        self.cubes.cube(number)?.into_iter().for_each(|literal| leaf.push([literal]));
        self.formula.clauses().for_each(|clause| leaf.push(clause.iter().copied()));
        Some(leaf)
    }

    /// Checks the certificate of `part`; `None` says that there is none. The first check of a part is the one
    /// that counts for [`Self::verdict`].
    pub fn check(&self, part: Part, certificate: Option<&mut dyn Read>, options: &Options) -> Report {
        let Some((formula, certificate)) = self.formula(part).zip(certificate) else {
            return Report::rejected(Some(Failure::new(FailureKind::Missing, "the certificate is missing")));
        };
        let report = super::check(&formula, certificate, options);
        let index = if let Part::Leaf(number) = part { number } else { 0 };
        _ = self.verdicts[index].set(report.verdict);
        if let (Part::Leaf(_), Some(derivation), Ok(mut used)) = (part, &report.derivation, self.used.lock())
        {
            let units = formula.clauses().len() - self.formula.clauses().len();
            used.extend(derivation.used_clauses().into_iter().filter(|&id| id > units).map(|id| id - units));
        }
        report
    }

    /// `Correct` only if every part is. A part without a checked certificate counts as rejected.
    pub fn verdict(&self) -> Verdict {
        let verdicts = || self.verdicts.iter().map(|it| it.get().copied().unwrap_or(Verdict::Rejected));
        match verdicts().find(|&verdict| verdict != Verdict::Correct) {
            None => Verdict::Correct,
            Some(_) if verdicts().any(|verdict| verdict == Verdict::Rejected) => Verdict::Rejected,
            Some(_) => Verdict::Unknown,
        }
    }

    /// The ids of the formula's clauses that some leaf uses, of those checked with [`Options::keep_steps`].
    pub fn used_clauses(&self) -> Vec<usize> {
        self.used.lock().map(|used| used.iter().copied().collect()).unwrap_or_default()
    }
}
