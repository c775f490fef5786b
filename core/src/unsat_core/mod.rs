//! The assertions that a refutation uses, tied to the problem's text.

mod demand;
mod text;

use eoscope_kernel::syntax::Span;
use eoscope_kernel::term::TermId;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::export::smtlib::comment;
use crate::sexpr::Tree;
use crate::{Location, Proof, TermText};
use text::ProblemText;

/// What a refutation uses of its problem or, without one, of its assumptions.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Core {
    /// In the order of the proof.
    pub assertions: Vec<UsedAssertion>,
    /// How many there are, used or not.
    pub total: usize,
}

/// An assertion of a [`Core`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct UsedAssertion {
    /// The number of the step that assumes it.
    pub step: usize,
    /// The name that `:named` gives it in the problem.
    pub label: Option<String>,
    /// Where the problem has it or, failing that, where the proof assumes it.
    pub location: Location,
    /// The conjuncts that are used. A formula that is no conjunction is its only conjunct.
    pub conjuncts: Vec<TermText>,
    /// How many conjuncts it has, used or not.
    pub conjunct_count: usize,
    /// The stretches of the problem's text that are used.
    pub marks: Vec<Location>,
}

/// An assumption, and what is used of it.
struct Used {
    step: usize,
    conjuncts: Vec<TermId>,
    count: usize,
    /// The assertion in the form in which it was compared, and its command.
    assertion: Option<(TermId, Span)>,
}

impl Proof {
    /// The core of the last refutation, if there is one and no step fails.
    pub fn core(&self) -> Option<Core> {
        let used = self.used()?;
        let tree = self.problem_tree();
        let text = tree.as_ref().map(ProblemText::new);
        let assertion = |used: &Used| {
            let found = text.as_ref().zip(used.assertion).and_then(|(text, (formula, span))| {
                Some((
                    span,
                    self.explaining(|it| {
                        let conjuncts = self.compared(it, used);
                        text.find(&mut it.printer, formula, span, &conjuncts)
                    })?,
                ))
            });
            let locate = |range: &std::ops::Range<usize>, span: Span| {
                self.locate(Span { start: range.start as u32, end: range.end as u32, ..span })
            };
            UsedAssertion {
                step: used.step,
                label: found.as_ref().and_then(|(_, found)| found.label.clone()),
                location: found.as_ref().map_or_else(
                    || self.locate(self.steps.records[used.step].span),
                    |(span, found)| locate(&found.whole, *span),
                ),
                conjuncts: self
                    .explaining(|it| used.conjuncts.iter().map(|&term| it.printer.brief(term)).collect()),
                conjunct_count: used.count,
                marks: found
                    .iter()
                    .flat_map(|(span, found)| found.used.iter().map(|range| locate(range, *span)))
                    .collect(),
            }
        };
        let assumptions = self.steps.records.iter().filter(|step| step.kind == crate::StepKind::Assume);
        let commands: FxHashSet<u32> = self.assertions.iter().map(|(_, span)| span.start).collect();
        let total = if tree.is_some() { commands.len().max(used.len()) } else { assumptions.count() };
        Some(Core { assertions: used.iter().map(assertion).collect(), total })
    }

    /// That core as an SMT-LIB problem. Given the problem, this is its own text less all that is not used.
    ///
    /// # Errors
    /// Why there is none, in words for the user.
    pub fn core_problem(&self) -> Result<String, String> {
        let used = self.used().ok_or("only a refutation in which every step checks has a core")?;
        let heading = comment("What the proof uses of its problem.") + &comment(&self.report().claim);
        let query = self.problem.borrow().as_ref().map(|problem| problem.query());
        let body = self.explaining(|explainer| {
            let cut_down = self.problem_tree().zip(query).and_then(|(tree, query)| {
                let text = ProblemText::new(&tree);
                let found = |used: &Used| {
                    let ((formula, span), conjuncts) = (used.assertion?, self.compared(explainer, used));
                    text.find(&mut explainer.printer, formula, span, &conjuncts)
                };
                // An assumption may match only with other assertions unfolded in it. Then all are kept.
                text.cut_down(
                    query,
                    used.iter().filter(|it| it.conjuncts != [TermId::TRUE]).map(found).collect(),
                )
            });
            let named = |used: &Used| {
                let remark = format!("from {}", explainer.name(self.steps.records[used.step].name));
                Vec::from_iter(used.conjuncts.iter().map(|&conjunct| (remark.clone(), conjunct)))
            };
            let formulas: Vec<_> = used.iter().flat_map(named).collect();
            let mut is_open = |it: &(String, TermId)| {
                !explainer.printer.env.free_variables(it.1).is_ok_and(|it| it.is_empty())
            };
            if cut_down.is_none() && formulas.iter().any(&mut is_open) {
                return Err("an assumption has a free variable, which no problem can have".to_owned());
            }
            cut_down.map_or_else(|| self.script(&mut explainer.printer, &formulas, false), Ok)
        })?;
        Ok(heading + &body)
    }

    /// For each of these assumptions that the problem asserts: its label, if it has one, and its line.
    pub(crate) fn sources_of(&self, assumptions: &[usize]) -> FxHashMap<usize, String> {
        let Some(tree) = self.problem_tree() else { return FxHashMap::default() };
        let (text, assertions) = (ProblemText::new(&tree), self.assertions_of(assumptions));
        let source = |(&step, assertion): (&usize, Option<(TermId, Span)>)| {
            let (_, span) = assertion?;
            let label = text.label(span).map(|label| format!("{label}, ")).unwrap_or_default();
            Some((step, format!("{label}line {}", self.locate(span).line)))
        };
        assumptions.iter().zip(assertions).filter_map(source).collect()
    }

    fn problem_tree(&self) -> Option<Tree<'_>> {
        let file = self.problem.borrow().as_ref()?.file();
        Some(Tree::of(self.sources[file.0 as usize].bytes()))
    }

    fn used(&self) -> Option<Vec<Used>> {
        let last = self.conclusion_step().filter(|&last| self.steps.records[last].refutes())?;
        self.report().established?;
        let demands = self.explaining(|explainer| demand::of_assumptions(explainer, last));
        let assertions = self.assertions_of(&Vec::from_iter(demands.iter().map(|demand| demand.0)));
        let used = |((step, conjuncts, count), assertion)| Used { step, conjuncts, count, assertion };
        Some(demands.into_iter().zip(assertions).map(used).collect())
    }

    fn assertions_of(&self, assumptions: &[usize]) -> Vec<Option<(TermId, Span)>> {
        let spans: FxHashMap<TermId, Span> = self.assertions.iter().rev().copied().collect();
        let assertion = |&step: &usize| {
            let formula = self.steps.records[step].conclusion.present()?;
            let compared =
                self.problem.borrow_mut().as_mut()?.comparable(&mut self.env.borrow_mut(), formula).ok()?;
            Some((compared, *spans.get(&compared)?))
        };
        assumptions.iter().map(assertion).collect()
    }

    /// The used conjuncts in the form in which the assertions are kept. None if that does not keep them apart.
    fn compared(
        &self,
        explainer: &mut crate::explain::Explainer<'_>,
        used: &Used,
    ) -> Option<FxHashSet<TermId>> {
        let mut problem = self.problem.borrow_mut();
        let problem = problem
            .as_mut()
            .filter(|problem| !problem.is_normalized() && used.conjuncts.len() < used.count)?;
        let compared: Option<Vec<TermId>> =
            used.conjuncts.iter().map(|&it| problem.comparable(explainer.printer.env, it).ok()).collect();
        Some(compared?.into_iter().flat_map(|it| demand::conjuncts(&mut explainer.printer, it)).collect())
    }
}
