//! Cube-and-conquer: a formula is unsatisfiable if it is so under each cube, and the cubes cover every
//! assignment. They do if their negations are unsatisfiable, which one more certificate shows.

use std::collections::BTreeSet;
use std::fmt;
use std::io::Read;
use std::sync::{Mutex, OnceLock};

use super::formula::narrow;
use super::input::Input;
use super::{Failure, FailureKind, Formula, Options, Report, tokens};
use crate::Verdict;

/// Conjunctions of literals that split a formula into cases.
#[derive(Clone, Debug)]
pub struct Cubes {
    /// One clause for each cube, which says that it is false.
    negated: Formula,
    lines: Vec<u64>,
}

impl Cubes {
    /// Reads cubes of the form `a LITERALS 0`, which may be packed. They may follow `p inccnf` and the
    /// clauses that iCNF has after it, which are skipped: a run refutes the formula that it is given.
    pub fn read(text: &mut dyn Read, options: &Options) -> Result<Self, Failure> {
        let mut input = Input::new(text, options);
        let cubes = Self::parse(&mut input, options);
        input.conclude(cubes)
    }

    fn parse(input: &mut Input, options: &Options) -> Result<Self, Failure> {
        let (mut negated, mut numbers, mut cube) = (Formula::default(), Vec::new(), Vec::new());
        let max_numbers = usize::try_from(options.max_memory / 16).unwrap_or(usize::MAX);
        if tokens::next(input)? == Some(b'p') {
            for keyword in ["p", "inccnf"] {
                let word = input.word();
                if word != keyword.as_bytes() {
                    return Err(input.unexpected("the header `p inccnf`, or a cube", &word));
                }
            }
            input.end_of_line()?;
            while tokens::next(input)?.is_some_and(|first| first != b'a') {
                list(input, &mut numbers, "clause", max_numbers)?;
            }
        }
        let mut lines = Vec::new();
        while tokens::next(input)?.is_some() {
            if input.take_if(|byte| byte == b'a').is_none() {
                let word = input.word();
                return Err(input.unexpected("a cube, `a LITERALS 0`", &word));
            }
            lines.push(input.line_number());
            list(input, &mut numbers, "cube", max_numbers)?;
            narrow(&numbers, &mut cube, input.line())?;
            negated.push(cube.iter().map(|literal| -literal));
            if negated.bytes() > options.max_memory {
                return Err(Failure::limit("the cubes").at(input.line()));
            }
        }
        Ok(Self { negated, lines })
    }

    /// The literals of the cube with this number, from 1.
    pub fn cube(&self, number: usize) -> Option<Vec<i32>> {
        Some(self.negated.clause(number)?.iter().map(|literal| -literal).collect())
    }

    /// The line on which the cube with this number begins.
    pub fn line(&self, number: usize) -> Option<u64> {
        self.lines.get(number.checked_sub(1)?).copied()
    }

    /// Literals under which no cube holds, if a short search finds some.
    pub fn gap(&self) -> Option<Vec<i32>> {
        super::gap::find(&self.negated)
    }
}

/// Replaces `numbers` with the literals of a clause or a cube, up to its 0.
fn list(input: &mut Input, numbers: &mut Vec<i64>, what: &str, max: usize) -> Result<(), Failure> {
    numbers.clear();
    loop {
        let place = input.line();
        if matches!(tokens::next(input)?, None | Some(b'a')) {
            return Err(Failure::syntax(format!("the {what} lacks its final 0"), place));
        }
        match tokens::literal(input)? {
            0 => return Ok(()),
            _ if numbers.len() >= max => {
                return Err(Failure::limit(&format!("the literals of one {what}")).at(input.line()));
            }
            literal => numbers.push(literal),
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
