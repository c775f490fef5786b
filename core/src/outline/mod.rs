//! The argument of a proof, without its plumbing. See `docs/reading.md`.
//!
//! An outline is a view of the checked steps. Each entry is one of them, and cites all the entries that its
//! derivation reaches, so it follows from those. The guide says which rules make an entry.

mod reasons;
mod saving;
mod selection;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::{Proof, TermText};

/// The part that an entry plays in the argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Role {
    /// An assumption of the whole proof.
    Assumption,
    /// A local assumption that another entry rests on.
    Supposition,
    /// A part of an assumption.
    Conjunct,
    /// An instance of a quantified formula.
    Instance,
    /// A name for something that exists.
    Witness,
    /// A linear combination of comparisons.
    Sum,
    /// A chain of equalities.
    Chain,
    /// Any other fact of a theory.
    Lemma,
    /// The cases of a split.
    Split,
    /// Clauses, combined.
    Resolution,
    /// Earlier entries in another form.
    Rewrite,
    /// A step by a rule of which the guide says nothing.
    Step,
    /// A step that is taken on trust.
    Trusted,
    /// A step that does not check, or that an earlier failure has blocked.
    Failed,
    /// The final `false`.
    Conflict,
}

impl Role {
    /// The word for it, as in JSON.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Assumption => "assumption",
            Self::Supposition => "supposition",
            Self::Conjunct => "conjunct",
            Self::Instance => "instance",
            Self::Witness => "witness",
            Self::Sum => "sum",
            Self::Chain => "chain",
            Self::Lemma => "lemma",
            Self::Split => "split",
            Self::Resolution => "resolution",
            Self::Rewrite => "rewrite",
            Self::Step => "step",
            Self::Trusted => "trusted",
            Self::Failed => "failed",
            Self::Conflict => "conflict",
        }
    }
}

/// The entries of a proof, premises first. They are known by their positions, from 0, and shown from 1.
/// It has printed nothing yet, and means something only to the proof that gave it.
#[derive(Clone, Debug, Default)]
pub struct Outline {
    entries: Vec<Entry>,
    /// By step.
    positions: FxHashMap<usize, usize>,
    /// Where the problem asserts each assumption, by step.
    sources: FxHashMap<usize, String>,
}

#[derive(Clone, Debug)]
struct Entry {
    step: usize,
    role: Role,
    /// The step whose rule gives the reason: this one or, for a lemma, one within its scope.
    key: Option<usize>,
    /// Positions, in order.
    from: Vec<usize>,
}

/// An entry of an [`Outline`], printed.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Line {
    /// Its position in the outline.
    pub position: usize,
    /// The number of its step.
    pub step: usize,
    /// The name of its step.
    pub id: String,
    /// Its part in the argument.
    pub role: Role,
    /// The step's conclusion. It is empty if the step failed without stating one.
    pub formula: TermText,
    /// Why it holds. Other entries are called `(1)`, `(2)` and so on.
    pub reason: TermText,
    /// The positions of the entries that it follows from.
    pub from: Vec<usize>,
    /// What each skolem in it stands for.
    pub legend: Vec<TermText>,
}

impl Outline {
    /// The number of entries.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether the proof has no step.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The step of an entry. Like the next two, this panics if there is no such entry.
    pub fn step(&self, position: usize) -> usize {
        self.entries[position].step
    }

    /// The role of an entry.
    pub fn role(&self, position: usize) -> Role {
        self.entries[position].role
    }

    /// The positions of the entries that an entry cites.
    pub fn cited(&self, position: usize) -> &[usize] {
        &self.entries[position].from
    }

    /// The position of a step, if it is an entry.
    pub fn position(&self, step: usize) -> Option<usize> {
        self.positions.get(&step).copied()
    }

    /// How many entries there are of each role, as in `3 assumptions, 40 sums, 1 conflict`.
    pub fn census(&self) -> String {
        let mut roles: Vec<Role> = self.entries.iter().map(|entry| entry.role).collect();
        roles.sort_unstable();
        let counted = |alike: &[Role]| {
            let noun = match alike[0] {
                Role::Trusted | Role::Failed => format!("{} step", alike[0].as_str()),
                role => role.as_str().to_owned(),
            };
            let ending = if noun.ends_with('s') { "es" } else { "s" };
            format!("{} {noun}{}", alike.len(), if alike.len() == 1 { "" } else { ending })
        };
        roles.chunk_by(|a, b| a == b).map(counted).collect::<Vec<_>>().join(", ")
    }

    /// The positions of the last entry and, before it, of at most `count` that it cites: the latest that are derived.
    pub fn ending(&self, count: usize) -> Vec<usize> {
        let Some(last) = self.entries.last() else { return Vec::new() };
        let mut chosen = last.from.clone();
        chosen.sort_by_key(|&it| {
            (matches!(self.role(it), Role::Assumption | Role::Conjunct), std::cmp::Reverse(it))
        });
        chosen.truncate(count);
        chosen.push(self.len() - 1);
        chosen.sort_unstable();
        chosen
    }

    /// The positions of the `count` entries that tell most, in order.
    ///
    /// The last entry has all the weight, and each entry shares its own among those that it cites. What failed or is
    /// trusted comes first. After that, assumptions, lemmas and combinations take turns, by their weight.
    pub fn ranked(&self, count: usize) -> Vec<usize> {
        let mut weights = vec![0.0; self.len()];
        weights.last_mut().into_iter().for_each(|last| *last = 1.0);
        for (position, entry) in self.entries.iter().enumerate().rev() {
            let share: f64 = weights[position] / entry.from.len() as f64;
            entry.from.iter().for_each(|&cited| weights[cited] += share);
        }
        let mut order: Vec<usize> = (0..self.len()).collect();
        order.sort_by(|&a, &b| weights[b].total_cmp(&weights[a]));
        let mut turns = [0; 4];
        let turn = |position: usize| {
            let (queue, wait) = match self.role(position) {
                _ if position + 1 == self.len() => return (0, position),
                Role::Failed | Role::Trusted => (0, 0),
                Role::Assumption | Role::Conjunct => (1, 2),
                Role::Resolution | Role::Rewrite | Role::Supposition => (2, 4),
                _ => (3, 1),
            };
            turns[queue] += wait;
            (turns[queue] + 1, position)
        };
        let mut order: Vec<(usize, usize)> = order.into_iter().map(turn).collect();
        order.sort_unstable();
        let mut chosen: Vec<usize> = order.into_iter().take(count).map(|(_, position)| position).collect();
        chosen.sort_unstable();
        chosen
    }
}

impl Proof {
    /// The argument for [`Self::conclusion_step`], and for every failed or trusted step. The cost is about linear in
    /// the steps. Reasons that name a rule's arguments need [`Options::keep_arguments`](crate::Options).
    pub fn outline(&self) -> Outline {
        let conclusion = self.conclusion_step();
        let mut outline = self.explaining(|explainer| selection::outline(explainer, conclusion));
        let assumptions = outline.entries.iter().filter(|it| it.role == Role::Assumption).map(|it| it.step);
        outline.sources = self.sources_of(&assumptions.collect::<Vec<_>>());
        outline
    }

    /// An entry of this proof's outline, printed.
    pub fn outline_line(&self, outline: &Outline, position: usize) -> Option<Line> {
        let entry = outline.entries.get(position)?;
        let conclusion = self.steps.records.get(entry.step)?.conclusion;
        let formula = conclusion.present().map(|term| self.explaining(|it| it.printer.print(term, 160, &[])));
        let (formula, reason) = (formula.unwrap_or_default(), self.reason(outline, entry));
        let legend = self.explaining(|it| it.printer.legends([&formula, &reason]));
        Some(Line {
            position,
            step: entry.step,
            id: self.id(entry.step).to_owned(),
            role: entry.role,
            formula,
            reason,
            from: entry.from.clone(),
            legend,
        })
    }

    /// The steps that an entry stands for, in order: its own, and all between that and the entries that it cites.
    pub fn steps_within(&self, outline: &Outline, position: usize) -> Vec<usize> {
        let mut steps = outline
            .entries
            .get(position)
            .map(|it| self.cone(outline, it.step, usize::MAX))
            .unwrap_or_default();
        steps.sort_unstable();
        steps
    }

    /// At most about `most` of those, the nearest first.
    fn cone(&self, outline: &Outline, step: usize, most: usize) -> Vec<usize> {
        let (mut steps, mut seen, mut next) = (vec![step], FxHashSet::default(), 0);
        while let Some(&step) = steps.get(next).filter(|_| next < most) {
            let parents = self.premises(step).iter().map(|&it| it as usize).chain(self.discharges(step));
            steps.extend(parents.filter(|&parent| outline.position(parent).is_none() && seen.insert(parent)));
            next += 1;
        }
        steps
    }
}
