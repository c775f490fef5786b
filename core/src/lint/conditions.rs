//! What requirements and conditions say about parameters, and whether they can hold at all.

use eoscope_kernel::term::{Flags, Op, PairKind, Term, TermId};

use super::finding::Code;
use super::typing::{Purpose, Typer, UNKNOWN};
use super::unify::Fit;

/// Parts of one condition that are looked at.
const MAX_CONJUNCTS: usize = 64;
/// Earlier conditions that a new one is held against.
const MAX_RECALLED: usize = 16;
const TYPES_DIFFER: &str = "their types differ";

impl Typer<'_> {
    /// Visits each branch of an `eo::ite`, knowing what its condition then says.
    pub fn branches<T>(
        &mut self,
        term: TermId,
        [condition, a, b]: [TermId; 3],
        mut visit: impl FnMut(&mut Self, TermId) -> T,
    ) -> [T; 2] {
        self.check(condition, TermId::BOOL, Purpose::Argument(term));
        [(TermId::TRUE, a), (TermId::FALSE, b)].map(|(value, branch)| {
            self.branch(|this| {
                this.quietly(|this| this.assume(condition, value));
                visit(this, branch)
            })
        })
    }

    /// Types the requirement that `a` is `b`, and from here on takes it to hold.
    pub fn require(&mut self, within: TermId, a: TermId, b: TermId) {
        let faults = self.faults.len();
        [a, b].into_iter().for_each(|side| _ = self.infer(side));
        let is_sound = self.faults[faults..].iter().all(|fault| fault.code == Code::Undecided);
        let store = &self.env.eval.store;
        let is_deliberate = within != TermId::NONE
            && (self.may_refuse && a.as_bool().and(b.as_bool()).is_some()
                || self.is_conditional && store.is_value(a) && store.is_value(b));
        if let Some(reason) = self.quietly(|this| this.assume(a, b))
            && is_sound
            && !is_deliberate
        {
            // The checker ignores the signature of a program, so a call may give what it does not promise.
            let is_call = [a, b].into_iter().any(|side| self.env.eval.as_call(side).is_some());
            let [a, b] = [a, b].map(|it| self.show(it));
            let (code, message) = match is_call && reason == TYPES_DIFFER {
                true => (Code::IllTyped, format!("`{a}` is required to be `{b}`, but {reason}")),
                false => (Code::ImpossibleRequirement, format!("`{a}` can never be `{b}`: {reason}")),
            };
            self.report(code, within, TermId::NONE, message);
        }
    }

    /// Learns that two terms have one value. Gives the reason if they cannot.
    fn assume(&mut self, a: TermId, b: TermId) -> Option<&'static str> {
        let mut pending = vec![(a, b)];
        for _ in 0..MAX_CONJUNCTS {
            let (a, b) = pending.pop()?;
            let (a, b) = if a.as_bool().is_some() { (b, a) } else { (a, b) };
            match (self.env.eval.store.get(a), b.as_bool()) {
                (Term::Op(Op::Eq | Op::IsEq, [x, y, _]), Some(true)) => pending.push((x, y)),
                (Term::Op(Op::And, [x, y, _]), Some(true)) | (Term::Op(Op::Or, [x, y, _]), Some(false)) => {
                    pending.extend([(y, b), (x, b)]);
                }
                (Term::Op(Op::Not, [x, ..]), Some(holds)) => pending.push((x, TermId::from_bool(!holds))),
                (Term::Op(Op::IsOk, [x, ..]), Some(true)) if !self.env.eval.store.is_ground(x) => {
                    self.infer(x);
                    self.guard(&[x]);
                }
                (
                    Term::Op(op @ (Op::IsZ | Op::IsQ | Op::IsBin | Op::IsStr | Op::IsBool), [x, ..]),
                    Some(true),
                ) => {
                    let (ty, wanted) = (self.infer(x), self.tested_type(op));
                    if self.refining(|this| this.unify(ty, wanted)) == Fit::Never {
                        return Some("no such literal has the type of what is tested");
                    }
                    if let Some(reason) = self.learn(a, b) {
                        return Some(reason);
                    }
                }
                _ => {
                    if let Some(reason) = self.equate(a, b) {
                        return Some(reason);
                    }
                }
            }
        }
        None
    }

    fn equate(&mut self, a: TermId, b: TermId) -> Option<&'static str> {
        let types = [a, b].map(|side| self.infer(side));
        if self.refining(|this| this.unify(types[0], types[1])) == Fit::Never {
            return Some(TYPES_DIFFER);
        }
        if !self.holds_in_general(a, b) {
            self.guard(&[a, b]);
        }
        self.learn(a, b)
    }

    /// The type of the literals that a predicate such as `eo::is_z` holds of.
    fn tested_type(&mut self, op: Op) -> TermId {
        let conversion = match op {
            Op::IsZ => Op::ToZ,
            Op::IsQ => Op::ToQ,
            Op::IsBin => Op::ToBin,
            Op::IsStr => Op::ToStr,
            _ => return TermId::BOOL,
        };
        self.literal_type(conversion, UNKNOWN)
    }

    fn learn(&mut self, a: TermId, b: TermId) -> Option<&'static str> {
        let [a, b] = [a, b].map(|side| self.normal(side));
        if self.is_stuck(a) || self.is_stuck(b) {
            return Some("one side has no value");
        }
        if !self.may_give(a, b) || !self.may_give(b, a) {
            return Some("that is not among the results of the computation");
        }
        let before = self.refined.len();
        if self.refining(|this| this.unify(a, b)) == Fit::Never
            || self.refined.len() > before && self.contradicts()
        {
            return Some("they differ whatever the parameters stand for, given what is required before");
        }
        for (computation, value) in [(a, b), (b, a)] {
            if !self.computes(computation)
                || !self.env.eval.store.is_value(value)
                || self.holds_unknown(computation)
            {
                continue;
            }
            if self.clashes_with_bounds(computation, value) {
                return Some("no number is within this bound and those required before");
            }
            if self.bound.insert(computation, value).is_none() {
                self.refined.push(computation);
            }
        }
        None
    }

    /// The computations that were last given values.
    fn recalled(&self) -> Vec<TermId> {
        self.refined.iter().rev().take(MAX_RECALLED).copied().filter(|&it| self.computes(it)).collect()
    }

    /// A comparison with this value as `(a, b, gap)`, where `a - b` is at least `gap`.
    fn as_bound(&mut self, comparison: TermId, value: TermId) -> Option<(TermId, TermId, i64)> {
        let (a, b) = match self.env.eval.store.get(comparison) {
            Term::Op(Op::Gt, [a, b, _]) => (a, b),
            Term::Op(Op::IsNeg, [b, ..]) => (self.env.eval.store.integer(0), b),
            _ => return None,
        };
        Some(if value.as_bool()? { (a, b, 1) } else { (b, a, 0) })
    }

    /// Whether an earlier comparison leaves no room for this one. If there is room for just one value, the
    /// two amount to an equation.
    fn clashes_with_bounds(&mut self, comparison: TermId, value: TermId) -> bool {
        let Some((a, b, gap)) = self.as_bound(comparison, value) else { return false };
        // Sums of bit-vectors wrap around.
        let ty = self.infer(a);
        if self.width(ty).is_some() {
            return false;
        }
        // No width is negative, and it may be understood that none is zero.
        if matches!(self.env.eval.store.get(a), Term::Integer(most) if most <= gap + 1) {
            self.guarded.extend(self.env.eval.store.params(&[b]));
        }
        self.recalled().into_iter().any(|earlier| {
            let value = self.bound.get(&earlier).copied();
            let Some((c, d, other_gap)) = value.and_then(|it| self.as_bound(earlier, it)) else {
                return false;
            };
            let [high, low] = [(a, c), (b, d)]
                .map(|(x, y)| self.env.eval.store.intern(Term::Op(Op::Add, [x, y, TermId::NONE])));
            let room = self.constant_difference(high, low);
            if room == Some(gap + other_gap) {
                self.guarded.extend(self.env.eval.store.params(&[a, b]));
            }
            room.is_some_and(|room| room < gap + other_gap)
        })
    }

    /// Whether `call` gives `value` when its parameters are fresh constants, whatever their types.
    fn holds_in_general(&mut self, call: TermId, value: TermId) -> bool {
        let Some((program, arguments)) = self.env.eval.as_call(call) else { return false };
        let arguments: Vec<TermId> = arguments.into_iter().map(|it| self.resolved(it)).collect();
        let cases = self.env.eval.program(program).cases.clone().unwrap_or_default();
        !arguments.iter().any(|&it| self.env.eval.store.has(it, Flags::COMPUTES) || self.holds_unknown(it))
            && cases
                .iter()
                .find(|case| self.covers(&case.patterns, &arguments))
                .is_some_and(|case| case.body == value)
    }

    /// Whether a computation that was required to have one value now evaluates to another.
    fn contradicts(&mut self) -> bool {
        self.recalled().into_iter().any(|computation| {
            let Some(required) = self.bound.remove(&computation) else { return false };
            let value = self.normal(computation);
            self.bound.insert(computation, required);
            value != required && value != UNKNOWN && self.env.eval.store.is_value(value)
        })
    }

    /// Notes the parameters of a condition that is not understood in full, and those of their types.
    fn guard(&mut self, sides: &[TermId]) {
        let store = &self.env.eval.store;
        // These give a type, or look only at values.
        let is_understood = |term| {
            matches!(
                store.get(term),
                Term::Op(Op::TypeOf | Op::Gt | Op::IsNeg | Op::Cmp | Op::ToZ | Op::NameOf, _)
            )
        };
        let is_opaque = |term: &TermId| match store.get(*term) {
            Term::Op(op, _) => !matches!(op, Op::IsOk | Op::Not | Op::Eq | Op::IsEq | Op::Len),
            _ => false,
        };
        let may_match_types = |term: &TermId| match store.get(*term) {
            Term::Op(op, _) => op == Op::ListFind,
            top => matches!(top, Term::Pair(PairKind::Call, ..)),
        };
        let all = store.subterms(sides, |term| !matches!(store.get(term), Term::Op(Op::TypeOf, _)));
        self.fuel = self.fuel.saturating_sub(all.len() as u32);
        if !all.iter().any(may_match_types)
            && !store.subterms(sides, |it| !is_understood(it)).iter().any(is_opaque)
        {
            return;
        }
        for param in store.params(sides) {
            let ty = self.env.eval.store.known_type(param).unwrap_or(UNKNOWN);
            let known = [param, ty].map(|it| self.resolved(it));
            self.guarded.extend(self.env.eval.store.params(&known));
        }
    }
}
