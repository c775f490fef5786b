//! Which conjuncts of its assumptions a refutation needs.
//!
//! Each step is asked for some of its conjuncts, and asks its premises for enough to give those. It goes by the shapes
//! of the formulas and not by the names of rules, and each case holds by the meaning of `and` and `=` alone. In any
//! other case a step asks for all of its premises. So the conjuncts that are asked for in the end imply `false`.

use eoscope_kernel::check::StepKind;
use eoscope_kernel::term::{StepId, TermId};
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::explain::Explainer;
use crate::print::Printer;

type Conjuncts = IndexSet<TermId, FxBuildHasher>;

/// A rewriting is followed by recursion, to this depth and over this many conjuncts in all.
const MOST_DEPTH: usize = 100;
const MOST_WORK: usize = 20_000_000;

/// The conjuncts of a formula that are no conjunctions, each once and from left to right.
pub(super) fn conjuncts(printer: &mut Printer<'_>, formula: TermId) -> Conjuncts {
    let (mut found, mut seen, mut pending) = (Conjuncts::default(), FxHashSet::default(), vec![formula]);
    while let Some(formula) = pending.pop() {
        match printer.operands_of("and", formula) {
            Some(operands) => pending.extend(operands.into_iter().rev().filter(|&it| seen.insert(it))),
            None => drop(found.insert(formula)),
        }
    }
    found
}

#[derive(Clone, Default)]
enum Demand {
    #[default]
    Nothing,
    Some(Conjuncts),
    All,
}

struct Demands<'a, 'b> {
    explainer: &'a mut Explainer<'b>,
    by_step: Vec<Demand>,
    /// The conjuncts of the formula that was last taken apart, which many steps in a row often are asked of.
    latest: (TermId, std::rc::Rc<Conjuncts>),
    work: usize,
}

/// Each assumption that is needed, with the conjuncts that are, and how many it has.
pub(super) fn of_assumptions(explainer: &mut Explainer<'_>, last: usize) -> Vec<(usize, Vec<TermId>, usize)> {
    let by_step = vec![Demand::Nothing; last + 1];
    let mut demands = Demands { explainer, by_step, latest: (TermId::NONE, Default::default()), work: 0 };
    demands.by_step[last] = Demand::All;
    let mut used = Vec::new();
    for step in (0..=last).rev() {
        let (demand, record) =
            (std::mem::take(&mut demands.by_step[step]), demands.explainer.steps.records[step]);
        let wanted = match demand {
            Demand::Nothing => continue,
            Demand::Some(wanted) => Some(wanted),
            Demand::All => None,
        };
        if record.kind == StepKind::Assume {
            let all = demands.conjuncts(record.conclusion);
            let is_wanted =
                |conjunct: &TermId| wanted.as_ref().is_none_or(|wanted| wanted.contains(conjunct));
            used.push((step, all.iter().copied().filter(is_wanted).collect(), all.len()));
        } else if demands.pass_on(step, wanted).is_none() {
            demands
                .premises(step)
                .iter()
                .for_each(|&premise| demands.by_step[premise as usize] = Demand::All);
        }
    }
    used.reverse();
    used
}

impl<'b> Demands<'_, 'b> {
    fn premises(&self, step: usize) -> &'b [u32] {
        self.explainer.steps.premises(StepId(step as u32))
    }

    fn formula(&self, step: u32) -> TermId {
        self.explainer.steps.get(StepId(step)).conclusion
    }

    fn conjuncts(&mut self, formula: TermId) -> std::rc::Rc<Conjuncts> {
        if self.latest.0 != formula {
            self.latest = (formula, conjuncts(&mut self.explainer.printer, formula).into());
            self.work += self.latest.1.len();
        }
        self.latest.1.clone()
    }

    fn ask(&mut self, step: u32, more: Conjuncts) {
        match &mut self.by_step[step as usize] {
            Demand::All => {}
            Demand::Some(wanted) => wanted.extend(more),
            nothing => *nothing = Demand::Some(more),
        }
    }

    /// If a step takes conjuncts from a conjunction, or rewrites one, asks its premises for what it needs of them.
    fn pass_on(&mut self, step: usize, wanted: Option<Conjuncts>) -> Option<()> {
        let (premises, own) = (self.premises(step), self.formula(step as u32));
        let first = self.formula(*premises.first().filter(|_| self.work < MOST_WORK)?);
        let printer = &mut self.explainer.printer;
        printer.signature_name(printer.env.eval.store.head(first)).filter(|name| name == "and")?;
        let wanted = wanted.unwrap_or_else(|| conjuncts(printer, own));
        let needed = match *premises {
            [_] => self.conjuncts(first).is_superset(&wanted).then_some(wanted)?,
            [_, equation] if self.sides(equation)? == [first, own] => self.before(equation, wanted, 0),
            _ => return None,
        };
        self.ask(premises[0], needed);
        Some(())
    }

    fn sides(&mut self, step: u32) -> Option<[TermId; 2]> {
        self.explainer.printer.applied("=", self.formula(step))
    }

    /// Conjuncts of the left side of an equation that give the `wanted` ones of its right side. The steps that show
    /// this are asked for.
    fn before(&mut self, equation: u32, wanted: Conjuncts, depth: usize) -> Conjuncts {
        let Some([left, right]) = self.sides(equation).filter(|_| !wanted.is_empty()) else { return wanted };
        let all = self.conjuncts(left);
        if all.is_superset(&wanted) {
            return wanted;
        }
        let premises = self.premises(equation as usize);
        let links: Option<Vec<[TermId; 2]>> = premises.iter().map(|&premise| self.sides(premise)).collect();
        let links = links.filter(|_| depth < MOST_DEPTH && self.work < MOST_WORK).unwrap_or_default();
        let [lefts, rights] = [0, 1].map(|side| Vec::from_iter(links.iter().map(|link| link[side])));
        if [&lefts[..], &[right]].concat() == [&[left], &rights[..]].concat() {
            return premises.iter().rfold(wanted, |wanted, &link| self.before(link, wanted, depth + 1));
        }
        let mut operands = |side| self.explainer.printer.operands_of("and", side);
        if operands(left) == Some(lefts) && operands(right).as_ref() == Some(&rights) {
            let mut needed = Conjuncts::default();
            for (&premise, part) in premises.iter().zip(rights) {
                let of_part = self.conjuncts(part).intersection(&wanted).copied().collect();
                needed.extend(self.before(premise, of_part, depth + 1));
            }
            return needed;
        }
        self.by_step[equation as usize] = Demand::All;
        (*all).clone()
    }
}
