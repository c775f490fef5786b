//! What each hint of a step does. The kernel checks silently; a step is replayed here to be shown.

use std::collections::VecDeque;
use std::fmt;

use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

/// A step can cite one long clause many times, so a trail keeps only about this many literals.
const MAX_LITERALS: usize = 1 << 20;

/// The propagation of one step, up to its last conflict or its fault.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Trail {
    /// The clause to derive. Propagation starts with all its literals false.
    pub clause: Vec<i32>,
    /// How many of the first hints are left off a huge trail.
    pub omitted: usize,
    /// The hints, in order.
    pub hints: Vec<Hint>,
}

/// One line of a [`Trail`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Hint {
    /// The id of the clause.
    pub id: u64,
    /// Whether it stands as a RAT candidate. Each starts again from what held before the first.
    pub is_candidate: bool,
    /// Its literals.
    pub clause: Vec<i32>,
    /// What it does.
    pub effect: Effect,
}

/// What a hint does. Printing says so in a few words.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Effect {
    /// All its other literals are false, so this one is true.
    Unit(i32),
    /// All its literals are false.
    Conflict,
    /// A candidate, whose literals are now false but for the negated pivot.
    Resolved,
    /// A candidate that needs no hints, because this literal of it is true.
    Blocked(i32),
    /// A fault: these literals are not false.
    NotUnit(Vec<i32>),
    /// A fault: no live clause has this id.
    NotLive,
    /// A fault: it lacks the negated pivot.
    NotACandidate,
    /// A fault: the candidate was listed before.
    Repeated,
    /// A fault: the step does not list this candidate.
    LeftOut,
}

impl fmt::Display for Effect {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unit(literal) => write!(out, "gives {literal}"),
            Self::Conflict => out.write_str("conflict"),
            Self::Resolved => out.write_str("assume its other literals false"),
            Self::Blocked(literal) => write!(out, "needs no hints, as {literal} is true"),
            Self::NotUnit(open) => {
                out.write_str("not unit, these are not false:")?;
                open.iter().take(8).try_for_each(|literal| write!(out, " {literal}"))?;
                out.write_str(if open.len() > 8 { " …" } else { "" })
            }
            Self::NotLive => out.write_str("deleted or never added"),
            Self::NotACandidate => out.write_str("lacks the negated pivot"),
            Self::Repeated => out.write_str("listed twice"),
            Self::LeftOut => out.write_str("left out"),
        }
    }
}

impl Trail {
    /// Each hint comes with its clause, if that is live.
    pub(super) fn replay(clause: &[i32], hints: impl Iterator<Item = (i64, Option<Vec<i32>>)>) -> Self {
        let mut replay = Replay::default();
        let (mut kept, mut literals, mut omitted) = (VecDeque::<Hint>::new(), 0, 0);
        replay.has_conflict = replay.falsify(clause.iter().copied()).is_some();
        for (hint, cited) in hints {
            let effect = match (hint < 0, replay.has_conflict, replay.shared.is_some()) {
                (_, true, false) | (true, false, true) => break,
                (false, true, true) => continue,
                (false, false, _) => cited.as_deref().map(|cited| replay.propagate(cited)),
                (true, ..) => {
                    let Some(pivot) = clause.first() else { break };
                    cited.as_deref().map(|cited| replay.resolve(hint, cited, -pivot))
                }
            };
            let (effect, clause) = (effect.unwrap_or(Effect::NotLive), cited.unwrap_or_default());
            replay.has_conflict = matches!(effect, Effect::Conflict | Effect::Blocked(_));
            let goes_on = replay.has_conflict || matches!(effect, Effect::Unit(_) | Effect::Resolved);
            while literals > MAX_LITERALS
                && let Some(first) = kept.pop_front()
            {
                (literals, omitted) = (literals - first.clause.len(), omitted + 1);
            }
            literals += clause.len();
            kept.push_back(Hint { id: hint.unsigned_abs(), is_candidate: hint < 0, clause, effect });
            if !goes_on {
                break;
            }
        }
        Self { clause: clause.to_vec(), omitted, hints: kept.into() }
    }

    pub(super) fn leave_out(&mut self, id: u64, clause: Vec<i32>) {
        self.hints.push(Hint { id, is_candidate: true, clause, effect: Effect::LeftOut });
    }
}

#[derive(Default)]
struct Replay {
    falsified: IndexSet<i32, rustc_hash::FxBuildHasher>,
    /// How many literals were false before the first candidate, once there was one.
    shared: Option<usize>,
    listed: FxHashSet<i64>,
    has_conflict: bool,
}

impl Replay {
    /// Stops at a literal that is true, and gives it.
    fn falsify(&mut self, mut literals: impl Iterator<Item = i32>) -> Option<i32> {
        literals.find(|&literal| {
            self.falsified.insert(literal);
            self.falsified.contains(&-literal)
        })
    }

    fn propagate(&mut self, clause: &[i32]) -> Effect {
        let open: Vec<i32> = clause.iter().copied().filter(|it| !self.falsified.contains(it)).collect();
        match open[..] {
            [] => Effect::Conflict,
            [unit, ..] if open.iter().all(|&it| it == unit) => {
                self.falsified.insert(-unit);
                Effect::Unit(unit)
            }
            _ => Effect::NotUnit(open),
        }
    }

    fn resolve(&mut self, hint: i64, candidate: &[i32], opposite: i32) -> Effect {
        let shared = *self.shared.get_or_insert(self.falsified.len());
        self.falsified.truncate(shared);
        if !candidate.contains(&opposite) {
            return Effect::NotACandidate;
        }
        if !self.listed.insert(hint) {
            return Effect::Repeated;
        }
        self.falsify(candidate.iter().copied().filter(|&it| it != opposite))
            .map_or(Effect::Resolved, Effect::Blocked)
    }
}
