//! Decides which steps are entries, in one pass from the first step to the last.
//!
//! A step is *local* if it rests on an open local assumption. Such a step is no entry: it hands its reason on, to
//! the lemma that closes its scope. Nor is a step with a free variable one, since a later step may generalise it, and
//! would not follow from it alone. Failed and trusted steps are entries in any case.

use std::rc::Rc;

use eoscope_kernel::check::{StepKind, StepStatus};
use eoscope_kernel::elab::RuleId;
use eoscope_kernel::term::{StepId, TermId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Entry, Outline, Role};
use crate::explain::Explainer;
use crate::guide::Part;

/// A step that draws on more entries than this is one itself, so that no list of citations grows with the proof.
const MOST_CITED: usize = 12;
const NO_STEP: u32 = u32::MAX;

/// A role, and the step whose rule has it.
type Reason = Option<(Role, usize)>;

#[derive(Clone)]
struct Facts {
    /// How many of the steps that matter have it as a premise.
    uses: u32,
    is_needed: bool,
    /// Whether a rule that closes a lemma takes it further.
    is_unfinished: bool,
    /// Whether it is failed or trusted, or rests on a step that is.
    is_doubtful: bool,
    /// Whether a sum scales it.
    is_summand: bool,
    /// The outermost open local assumption that it rests on.
    outermost: u32,
    /// For a local assumption, the step that discharges it.
    closer: u32,
    reason: Reason,
    role: Option<Role>,
    /// The entries that it draws on, by step. Unknown for a local step that is no entry.
    cited: Option<Rc<[u32]>>,
}

struct Selection<'a, 'b> {
    explainer: &'a mut Explainer<'b>,
    facts: Vec<Facts>,
    parts: FxHashMap<RuleId, Option<Part>>,
    /// The first entry with each formula, among those that are neither local nor doubtful.
    firsts: FxHashMap<TermId, u32>,
    nothing: Rc<[u32]>,
}

pub(super) fn outline(explainer: &mut Explainer<'_>, conclusion: Option<usize>) -> Outline {
    let Some(conclusion) = conclusion else { return Outline::default() };
    let blank = Facts {
        uses: 0,
        is_needed: false,
        is_unfinished: false,
        is_doubtful: false,
        is_summand: false,
        outermost: NO_STEP,
        closer: NO_STEP,
        reason: None,
        role: None,
        cited: None,
    };
    let facts = vec![blank; explainer.steps.records.len()];
    let mut selection = Selection {
        explainer,
        facts,
        parts: FxHashMap::default(),
        firsts: FxHashMap::default(),
        nothing: Rc::new([]),
    };
    selection.facts[conclusion].is_needed = true;
    (0..selection.facts.len()).rev().for_each(|step| selection.look_back(step));
    for step in 0..selection.facts.len() {
        if selection.facts[step].is_needed {
            selection.decide(step, step == conclusion);
        }
    }
    selection.into_outline(conclusion)
}

impl<'b> Selection<'_, 'b> {
    fn premises(&self, step: usize) -> &'b [u32] {
        self.explainer.steps.premises(StepId(step as u32))
    }

    fn part(&mut self, step: usize) -> Option<Part> {
        let (rule, explainer) = (self.explainer.steps.records[step].rule?, &self.explainer);
        *self.parts.entry(rule).or_insert_with(|| explainer.role_of(rule).map(|role| role.0))
    }

    /// Notes what a step's premises need to know of it.
    fn look_back(&mut self, step: usize) {
        let record = self.explainer.steps.records[step];
        self.facts[step].is_needed |= matches!(record.status, StepStatus::Failed | StepStatus::Trusted);
        record.discharges.into_iter().for_each(|it| self.facts[it.0 as usize].closer = step as u32);
        if !self.facts[step].is_needed {
            return;
        }
        let part = self.part(step);
        for &premise in self.premises(step) {
            let facts = &mut self.facts[premise as usize];
            (facts.uses, facts.is_needed) = (facts.uses + 1, true);
            facts.is_unfinished |= part == Some(Part::Closing);
            if part == Some(Part::Key(Role::Sum)) {
                let (_, summand) = self.explainer.summand(premise as usize);
                self.facts[summand].is_summand = true;
            }
        }
    }

    fn decide(&mut self, step: usize, is_conclusion: bool) {
        let (record, part) = (self.explainer.steps.records[step], self.part(step));
        let premises = self.premises(step).iter().map(|&premise| &self.facts[premise as usize]);
        let outermost = match record.kind {
            StepKind::AssumePush => step as u32,
            _ => premises.clone().map(|premise| premise.outermost).min().unwrap_or(NO_STEP),
        };
        // A `step-pop` discharges the innermost assumption, so if that is also the outermost, none is left.
        let outermost = if record.discharges == Some(StepId(outermost)) { NO_STEP } else { outermost };
        let is_local = outermost != NO_STEP;
        let is_doubtful =
            record.status != StepStatus::Checked || premises.clone().any(|premise| premise.is_doubtful);
        let handed_on =
            premises.filter(|it| it.role.is_none()).filter_map(|it| it.reason).max_by_key(|&it| strength(it));
        let own = self.own_reason(step, part, is_local);
        let reason = handed_on.into_iter().chain(own).max_by_key(|&it| strength(it));
        let fixed = match (record.status, record.kind) {
            (StepStatus::Failed | StepStatus::Blocked, _) => Some(Role::Failed),
            (StepStatus::Trusted, _) => Some(Role::Trusted),
            (_, StepKind::Assume) => Some(Role::Assumption),
            _ if is_conclusion && record.refutes() => Some(Role::Conflict),
            _ => None,
        };
        let is_unguided = part.is_none() && record.rule.is_some() && record.status == StepStatus::Checked;
        let is_forced = fixed.is_some() || is_conclusion || is_unguided;
        let cited = (is_forced || !is_local).then(|| self.cited(step));
        let (facts, drawn_on) = (&self.facts[step], cited.clone().unwrap_or_default());
        let optional = match (reason, part) {
            _ if is_local || facts.is_unfinished && own.is_none() && !is_forced => None,
            (Some((role, _)), _) => Some(role),
            (_, Some(Part::Key(Role::Resolution)))
                if self.count_new(&drawn_on) + usize::from(facts.uses > 1) > 2 =>
            {
                Some(Role::Resolution)
            }
            (_, Some(Part::Key(Role::Conjunct)))
                if self.is_part_of_assumptions(record.conclusion, &drawn_on) =>
            {
                Some(Role::Conjunct)
            }
            _ => (drawn_on.len() > MOST_CITED || facts.is_summand && !drawn_on.is_empty())
                .then_some(Role::Rewrite),
        };
        let role = match is_forced {
            true => fixed.or(optional).or(Some(Role::Step)),
            false => optional.filter(|_| self.is_closed(record.conclusion)),
        };
        let first = role.filter(|_| !is_local).and_then(|_| match is_doubtful {
            true => self.firsts.get(&record.conclusion).copied(),
            false => Some(*self.firsts.entry(record.conclusion).or_insert(step as u32)),
        });
        // The reason of a formula with a free variable is not that of its generalisation.
        let reason = reason.filter(|_| optional.is_none() || role.is_some());
        let facts = &mut self.facts[step];
        (facts.outermost, facts.is_doubtful) = (outermost, is_doubtful);
        // A solver often proves one thing twice, and then the first time serves for both.
        (facts.reason, facts.role, facts.cited) =
            match first.filter(|&first| !is_forced && first != step as u32) {
                Some(first) => (None, None, Some([first].into())),
                None => (reason, role, cited),
            };
    }

    /// How many of these entries are not cited by another of them.
    fn count_new(&self, entries: &[u32]) -> usize {
        let cites = |by: &u32, entry: &u32| {
            self.facts[*by as usize].cited.as_ref().is_some_and(|it| it.binary_search(entry).is_ok())
        };
        let is_new = |entry: &&u32| entries.len() > MOST_CITED || !entries.iter().any(|by| cites(by, entry));
        entries.iter().filter(is_new).count()
    }

    fn is_part_of_assumptions(&self, formula: TermId, entries: &[u32]) -> bool {
        let printer = &self.explainer.printer;
        let is_given =
            |&entry: &u32| matches!(self.facts[entry as usize].role, Some(Role::Assumption | Role::Conjunct));
        !entries.is_empty()
            && entries.iter().all(is_given)
            && printer.signature_name(printer.env.eval.store.head(formula)).is_none_or(|name| name != "and")
    }

    fn own_reason(&self, step: usize, part: Option<Part>, is_local: bool) -> Reason {
        let rests = |&&premise: &&u32| {
            let facts = &self.facts[premise as usize];
            facts.role.is_some() || facts.cited.as_ref().is_none_or(|cited| !cited.is_empty())
        };
        match part? {
            // Most chains only rewrite a term, or a formula.
            Part::Key(Role::Chain)
                if self.premises(step).iter().filter(rests).count() < 2 || self.equates_formulas(step) =>
            {
                None
            }
            Part::Key(Role::Resolution | Role::Conjunct) => None,
            Part::Key(role) => Some((role, step)),
            Part::Minor => (is_local || self.facts[step].is_unfinished).then_some((Role::Rewrite, step)),
            Part::Closing | Part::Plumbing => None,
        }
    }

    fn equates_formulas(&self, step: usize) -> bool {
        let store = &self.explainer.printer.env.eval.store;
        let last = store.get(self.explainer.steps.records[step].conclusion).children().next_back();
        last.is_some_and(|side| store.known_type(side) == Some(TermId::BOOL))
    }

    fn is_closed(&mut self, formula: TermId) -> bool {
        let env = &mut self.explainer.printer.env;
        env.eval.begin_command();
        formula != TermId::NONE && env.free_variables(formula).is_ok_and(|free| free.is_empty())
    }

    /// The entries that the derivation of a step reaches, and the local assumptions that are open at it.
    fn cited(&mut self, step: usize) -> Rc<[u32]> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending = self.premises(step).to_vec();
        let mut only = self.nothing.clone();
        while let Some(premise) = pending.pop() {
            let facts = &self.facts[premise as usize];
            let is_supposed = self.explainer.steps.records[premise as usize].kind == StepKind::AssumePush;
            match &facts.cited {
                _ if is_supposed => found.extend((facts.closer as usize > step).then_some(premise)),
                _ if facts.role.is_some() => found.push(premise),
                Some(cited) if cited.is_empty() => {}
                Some(cited) => {
                    found.extend(cited.iter());
                    only = cited.clone();
                }
                None if seen.insert(premise) => pending.extend(self.premises(premise as usize)),
                None => {}
            }
        }
        found.sort_unstable();
        found.dedup();
        if *only == found { only } else { found.into() }
    }

    fn into_outline(mut self, conclusion: usize) -> Outline {
        let (mut steps, mut is_reached) = (Vec::new(), vec![false; self.facts.len()]);
        for (step, facts) in self.facts.iter_mut().enumerate().rev() {
            if is_reached[step]
                || step == conclusion
                || matches!(facts.role, Some(Role::Failed | Role::Trusted))
            {
                facts
                    .cited
                    .iter()
                    .flat_map(|it| it.iter())
                    .for_each(|&cited| is_reached[cited as usize] = true);
                facts.role.get_or_insert(Role::Supposition);
                steps.push(step);
            }
        }
        steps.sort_by_key(|&step| (step == conclusion && self.facts[step].uses == 0, step));
        let positions: FxHashMap<usize, usize> =
            steps.iter().zip(0..).map(|(&step, at)| (step, at)).collect();
        let entry = |&step: &usize| {
            let Facts { role, reason, cited, .. } = &self.facts[step];
            let from = cited.iter().flat_map(|it| it.iter()).map(|&it| positions[&(it as usize)]).collect();
            let role = match (role.unwrap_or(Role::Step), reason) {
                (Role::Rewrite, Some(_)) => Role::Lemma,
                (role, _) => role,
            };
            Entry { step, role, key: reason.map(|(_, key)| key), from }
        };
        Outline { entries: steps.iter().map(entry).collect(), positions, sources: FxHashMap::default() }
    }
}

/// Of several reasons within one lemma, the strongest is given, and of those the last.
fn strength((role, step): (Role, usize)) -> (u8, usize) {
    let rank = match role {
        Role::Rewrite => 0,
        Role::Chain => 1,
        Role::Sum => 2,
        _ => 3,
    };
    (rank, step)
}
