//! The certificates of a check as one sequence of steps, each of which cites only earlier ones.
//!
//! The input clauses come first. In a cube run each leaf is then a scope: it assumes its cube, derives the
//! empty clause, and closes with the negated cube, which the cover cites. A certificate whose steps are not
//! kept has only such a closing step.

use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

use eoscope_core::lrat::{Cubes, Derivation, Failure, Formula, Part, Report, Rule};
use eoscope_core::{Step, StepKind, StepStatus, Verdict, Workspace};

use super::{Bytes, Overview, Trail};
use crate::graph::Dag;
use crate::protocol::{Counts, Details, RuleTally, Summary};
use crate::session::Checked;
use crate::work::{Document, Work};

/// A line of the list has room for no more literals than this.
const MOST_LISTED: usize = 200;

pub(super) type File = Document<Rc<dyn Bytes>>;
pub(super) type Files = Work<Rc<dyn Bytes>>;

pub struct Refutation {
    pub(super) work: Files,
    pub(super) verdict: Verdict,
    pub(super) is_refuted: bool,
    pub(super) formula: Formula,
    /// The first and the last of each clause.
    pub(super) formula_lines: Vec<(u32, u32)>,
    /// With the path of their file.
    pub(super) cubes: Option<(String, Cubes)>,
    pub(super) gap: Option<Vec<i32>>,
    /// The only one, or the leaves in order and then the cover.
    pub(super) certificates: Vec<Certificate>,
    pub(super) overview: Overview,
    pub(super) theorem: Option<String>,
    pub(super) millis: f64,
}

pub(super) struct Certificate {
    pub part: Option<Part>,
    /// There is none if the file is missing.
    pub path: Option<String>,
    /// Whether the editor shows that file itself.
    pub is_shown: bool,
    pub report: Report,
    pub cube: Vec<i32>,
    /// All its steps, and those of them that derive a clause.
    pub all: Range<usize>,
    pub derived: Range<usize>,
    /// The steps outside it that it rests on, if its own were dropped after the check.
    pub used: Option<Vec<usize>>,
}

impl Certificate {
    pub fn new(part: Option<Part>, path: Option<String>, is_shown: bool, report: Report) -> Self {
        Self { part, path, is_shown, report, cube: Vec::new(), all: 0..0, derived: 0..0, used: None }
    }

    pub fn leaf(&self) -> Option<usize> {
        if let Some(Part::Leaf(number)) = self.part { Some(number) } else { None }
    }

    /// The step that is at fault, if there is a failure and it has one.
    pub fn failed_step(&self) -> Option<usize> {
        self.report.failure.as_ref()?;
        let derivation = self.report.derivation.as_ref().filter(|_| !self.derived.is_empty());
        if derivation.is_some_and(|derivation| derivation.rule(derivation.len() - 1).is_none()) {
            Some(self.derived.end - 1)
        } else {
            (self.derived.end < self.all.end).then_some(self.derived.end)
        }
    }

    pub fn failure_at(&self, step: usize) -> Option<&Failure> {
        self.report.failure.as_ref().filter(|_| self.failed_step() == Some(step))
    }
}

#[derive(Clone, Copy)]
pub(super) enum Node<'a> {
    /// By its id.
    Input(usize),
    Cube(&'a Certificate),
    /// By its index in the derivation.
    Derived(&'a Certificate, &'a Derivation, usize),
    Closing(&'a Certificate),
}

impl Refutation {
    /// Nothing is read yet.
    pub(super) fn new(work: Files) -> Self {
        Self {
            work,
            verdict: Verdict::Unknown,
            is_refuted: false,
            formula: Formula::default(),
            formula_lines: Vec::new(),
            cubes: None,
            gap: None,
            certificates: Vec::new(),
            overview: Overview::default(),
            theorem: None,
            millis: 0.0,
        }
    }

    pub(super) fn push(&mut self, mut new: Certificate, keeps_steps: bool) {
        let cube = new.leaf().zip(self.cubes.as_ref()).and_then(|(number, cubes)| cubes.1.cube(number));
        let (start, is_leaf) = (self.len(), cube.is_some());
        (new.cube, new.all) = (cube.unwrap_or_default(), start..start);
        if let Some(derivation) = new.report.derivation.take_if(|_| !keeps_steps) {
            new.used =
                Some(derivation.used_clauses().into_iter().map(|id| self.cited(&new, id - 1)).collect());
        }
        let kept = new.report.derivation.as_ref().map(|derivation| derivation.len() - derivation.inputs());
        let first = start + usize::from(is_leaf);
        new.derived = first..first + kept.unwrap_or(0);
        new.all.end = new.derived.end + usize::from(is_leaf || kept.is_none());
        self.certificates.push(new);
    }

    pub(super) fn len(&self) -> usize {
        self.certificates.last().map_or(self.formula.clauses().len(), |last| last.all.end)
    }

    /// The step must exist.
    pub(super) fn node(&self, step: usize) -> Node<'_> {
        if step < self.formula.clauses().len() {
            return Node::Input(step + 1);
        }
        let within = &self.certificates[self.certificates.partition_point(|it| it.all.end <= step)];
        match &within.report.derivation {
            Some(derivation) if within.derived.contains(&step) => {
                Node::Derived(within, derivation, derivation.inputs() + step - within.derived.start)
            }
            _ if step < within.derived.start => Node::Cube(within),
            _ => Node::Closing(within),
        }
    }

    /// The step for a clause that a certificate knows by its index.
    pub(super) fn cited(&self, by: &Certificate, index: usize) -> usize {
        let derived =
            by.report.derivation.as_ref().and_then(|derivation| index.checked_sub(derivation.inputs()));
        match (derived, by.part) {
            (Some(derived), _) => by.derived.start + derived,
            (None, Some(Part::Cover)) => self.certificates[index].all.end - 1,
            (None, _) => index.checked_sub(by.cube.len()).unwrap_or(by.all.start),
        }
    }

    /// Whether each step's premises are known, and lead to the empty clause.
    pub(super) fn has_core(&self) -> bool {
        self.is_refuted
            && self.certificates.iter().all(|it| it.report.derivation.is_some() || it.used.is_some())
    }

    /// The step for the empty clause of a certificate that checks and is kept, which may be an input.
    fn empty_clause(&self, of: &Certificate) -> Option<usize> {
        Some(self.cited(of, of.report.derivation.as_ref()?.conclusion()?))
    }

    pub(super) fn dag(&self) -> Dag {
        let edges = |step| match self.node(step) {
            Node::Input(_) | Node::Cube(_) => (Vec::new(), None),
            Node::Derived(within, derivation, index) => {
                // The graph unfolds the first premises first, and the latest lead deepest into the proof.
                let mut premises: Vec<_> =
                    derivation.premises(index).map(|it| self.cited(within, it)).collect();
                premises.sort_unstable_by(|a, b| b.cmp(a));
                (premises, None)
            }
            Node::Closing(within) => {
                let last =
                    || Vec::from_iter(self.empty_clause(within).or(within.derived.clone().next_back()));
                (within.used.clone().unwrap_or_else(last), within.leaf().map(|_| within.all.start))
            }
        };
        let conclusion =
            || self.certificates.last().and_then(|it| self.empty_clause(it)).unwrap_or(self.len() - 1);
        Dag::new((0..self.len()).map(edges), self.has_core().then(conclusion))
    }

    /// Those of a clause, or of a cube.
    fn literals(&self, step: usize) -> Cow<'_, [i32]> {
        match self.node(step) {
            Node::Input(id) => self.formula.clause(id).unwrap_or_default().into(),
            Node::Cube(within) => Cow::from(&within.cube),
            Node::Derived(_, derivation, index) => derivation.clause(index).unwrap_or_default().into(),
            Node::Closing(within) => within.cube.iter().map(|literal| -literal).collect(),
        }
    }
}

/// The literals between `separator`s, cut short after `most` of them.
pub(super) fn joined(literals: &[i32], separator: &str, most: usize) -> String {
    let more = (literals.len() > most).then(|| "…".to_owned());
    literals.iter().take(most).map(i32::to_string).chain(more).collect::<Vec<_>>().join(separator)
}

impl Checked for Refutation {
    fn id(&self, step: usize) -> Cow<'_, str> {
        Cow::Owned(match self.node(step) {
            Node::Input(id) => id.to_string(),
            Node::Cube(within) => format!("cube{}", within.leaf().unwrap_or_default()),
            Node::Derived(within, derivation, index) => {
                let id = derivation.id(index).unwrap_or_default();
                within.part.map_or_else(|| id.to_string(), |part| format!("{}:{id}", part.stem()))
            }
            Node::Closing(within) => within.part.map_or_else(|| "all".to_owned(), Part::stem),
        })
    }

    fn rule(&self, step: usize) -> Option<&str> {
        Some(match self.node(step) {
            Node::Input(_) => "input",
            Node::Cube(_) => "cube",
            Node::Derived(_, derivation, index) if derivation.rule(index)? == Rule::Rat => "rat",
            Node::Derived(..) => "rup",
            Node::Closing(within) => within.leaf().map_or("certificate", |_| "leaf"),
        })
    }

    fn kind(&self, step: usize) -> StepKind {
        match self.node(step) {
            Node::Input(_) => StepKind::Assume,
            Node::Cube(_) => StepKind::AssumePush,
            Node::Closing(within) if within.leaf().is_some() => StepKind::StepPop,
            _ => StepKind::Step,
        }
    }

    fn status(&self, step: usize) -> StepStatus {
        match self.node(step) {
            Node::Derived(within, ..) | Node::Closing(within) if within.failed_step() == Some(step) => {
                StepStatus::Failed
            }
            Node::Closing(within) if within.report.failure.is_some() => StepStatus::Blocked,
            _ => StepStatus::Checked,
        }
    }

    fn step(&self, index: usize) -> Option<Step> {
        let node = (index < self.len()).then(|| self.node(index))?;
        let mut step =
            Step::new(self.id(index).into(), self.kind(index), self.status(index), self.location(index));
        step.rule = self.rule(index).map(str::to_owned);
        step.depth =
            matches!(node, Node::Cube(within) | Node::Derived(within, ..) if within.leaf().is_some()).into();
        step.conclusion = Some(match (node, &*self.literals(index)) {
            (Node::Cube(_), []) => "⊤".to_owned(),
            (Node::Cube(_), cube) => joined(cube, " ∧ ", MOST_LISTED),
            (_, []) => "⊥ (the empty clause)".to_owned(),
            (_, clause) => joined(clause, " ", MOST_LISTED),
        });
        Some(step)
    }

    fn steps_containing(&self, text: &str) -> Vec<usize> {
        let words =
            text.split(|it: char| it.is_whitespace() || "(),∧".contains(it)).filter(|it| !it.is_empty());
        let Ok(mut wanted) = words.map(str::parse).collect::<Result<Vec<i32>, _>>() else {
            return Vec::new();
        };
        // A clause may be pasted with its final 0, and that alone is the empty clause.
        wanted.pop_if(|last| *last == 0);
        let fits = |literals: &[i32]| {
            wanted.is_empty() == literals.is_empty() && wanted.iter().all(|it| literals.contains(it))
        };
        (0..self.len()).filter(|&step| fits(&self.literals(step))).collect()
    }

    fn summary(&self, counts: Counts, last: Option<usize>) -> Summary {
        self.summarise(counts, last)
    }

    fn explain(&self, details: &mut Details) {
        let step = details.row.index;
        details.trail = self.retrace(step, usize::MAX);
        details.comment = self.comment(step);
        if let Node::Derived(within, ..) | Node::Closing(within) = self.node(step) {
            details.fault = within.failure_at(step).map(|failure| self.fault(within, failure));
        }
    }

    fn step_at(&self, file: String, line: u32, _column: u32) -> Option<usize> {
        self.step_on(&file, line)
    }

    fn tallies(&self) -> Vec<RuleTally> {
        let sum =
            |count: fn(&Report) -> u64| self.certificates.iter().map(|it| count(&it.report) as usize).sum();
        let tallies = [("rup", sum(|it| it.steps - it.rat_steps)), ("rat", sum(|it| it.rat_steps))];
        tallies.map(|(rule, steps)| RuleTally { rule: rule.to_owned(), steps, millis: 0.0 }).into()
    }

    fn source_text(&self, path: String) -> Option<String> {
        self.excerpt(&path)
    }

    fn whole(&self) -> Result<Workspace, String> {
        self.pack()
    }

    fn slice(&self, step: usize, _depth: usize) -> Result<Workspace, String> {
        Ok(self.cut_out(step)?)
    }

    fn trail(&self, step: usize, end: usize) -> Option<Trail> {
        self.retrace((step < self.len()).then_some(step)?, end)
    }

    fn problem_of(&self, assumptions: &[usize]) -> Option<String> {
        Some(self.formula.select(&assumptions.iter().map(|step| step + 1).collect::<Vec<_>>()).to_string())
    }
}
