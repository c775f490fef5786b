//! Matching and substitution on terms as they are, for macros and type rules.
//!
//! This is the plain twin of `compile` and `machine`: it allocates freely, and it accepts terms that
//! are not ground. The cost is linear in the DAG of the pattern or the template.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Evaluator;
use crate::limits::Limit;
use crate::term::{Flags, Op, Term, TermId};

/// The terms that parameters stand for.
pub type Substitution = FxHashMap<TermId, TermId>;

impl Evaluator {
    /// Extends `substitution` so that it turns `pattern` into `term`. The error is the leftmost part of
    /// the pattern that cannot be turned into its part of the term, and that part.
    pub fn matches(
        &mut self,
        pattern: TermId,
        term: TermId,
        substitution: &mut Substitution,
    ) -> Result<(), (TermId, TermId)> {
        if let Term::Param(_) = self.store.get(pattern) {
            return (*substitution.entry(pattern).or_insert(term) == term)
                .then_some(())
                .ok_or((pattern, term));
        }
        let mut pending = vec![(pattern, term)];
        let mut seen = FxHashSet::default();
        while let Some(pair @ (pattern, term)) = pending.pop() {
            self.owe(1);
            let fits = match (self.store.get(pattern), self.store.get(term)) {
                (Term::Param(_), _) => self.matches(pattern, term, substitution).is_ok(),
                (Term::Symbol(_), _) => pattern == term,
                _ if self.store.is_ground(pattern) => pattern == term,
                _ if !seen.insert(pair) => true,
                (ours, theirs) if ours.with_parts(theirs.parts()) == theirs => {
                    pending.extend(ours.children().rev().zip(theirs.children().rev()));
                    true
                }
                _ => {
                    let halves = self.store.split(pattern).zip(self.store.split(term));
                    halves.map(|((f, a), (g, b))| pending.extend([(a, b), (f, g)])).is_some()
                }
            };
            if !fits {
                return Err(pair);
            }
        }
        Ok(())
    }

    /// Replaces parameters in `template` and evaluates what then can be. Every subterm that is visited
    /// is added to `substitution`, with its result.
    pub fn substitute(&mut self, template: TermId, substitution: &mut Substitution) -> Result<TermId, Limit> {
        if self.store.is_value(template) {
            return Ok(template);
        }
        let (mut pending, mut results) = (Vec::with_capacity(16), Vec::with_capacity(8));
        pending.push(template);
        substitution.reserve(12);
        while let Some(&term) = pending.last() {
            self.charge(1)?;
            let result = |part: TermId| match substitution.get(&part) {
                None if self.store.is_value(part) || self.store.symbol(part).is_some() => Some(part),
                known => known.copied(),
            };
            if result(term).is_some() {
                pending.pop();
                continue;
            }
            let top = self.store.get(term);
            let call = self.as_call(term);
            let (guards, chosen) = match top {
                Term::Op(Op::Ite, [c, a, b]) => {
                    (1, result(c).map(|c| c.as_bool().map(|c| if c { a } else { b })))
                }
                Term::Op(Op::Requires, [a, b, c]) => (
                    2,
                    result(a).zip(result(b)).map(|(a, b)| (a == b && self.store.is_value(a)).then_some(c)),
                ),
                _ => (0, Some(None)),
            };
            let mut parts = top.parts();
            // Whoever retraces a run must skip what the machine skipped: it may never end.
            let is_ground = |&part: &TermId| result(part).is_some_and(|guard| self.store.is_ground(guard));
            if self.plain_calls && guards > 0 && parts[..guards].iter().all(is_ground) {
                parts[guards..].fill(TermId::SKIPPED);
            }
            let needed = match (&call, &chosen) {
                (Some((_, arguments)), _) => &arguments[..],
                (_, None) => &parts[..guards],
                (_, Some(Some(branch))) => std::slice::from_ref(branch),
                (_, Some(None)) => &parts[..],
            };
            results.clear();
            results.extend(needed.iter().map_while(|&part| result(part)));
            if results.len() < needed.len() {
                pending.extend(needed.iter().rev().filter(|&&part| result(part).is_none()));
                continue;
            }
            let value = match (call, &results[..]) {
                (Some((program, _)), arguments) => self.reduce_call(program, arguments)?,
                (_, &[a, b, c]) => self.rebuild(top.with_parts([a, b, c]))?,
                (_, branch) => branch[0],
            };
            substitution.insert(term, value);
            pending.pop();
        }
        Ok(substitution.get(&template).copied().unwrap_or(template))
    }

    fn rebuild(&mut self, top: Term) -> Result<TermId, Limit> {
        let application = match top {
            Term::Op(op, arguments) => return self.reduce(op, arguments),
            Term::Apply(f, a) => self.store.apply(f, a),
            Term::Apply2(f, a, b) => self.store.apply2(f, a, b),
            other => return Ok(self.store.intern(other)),
        };
        // A macro may have been given a program as its argument.
        match self.store.has(application, Flags::COMPUTES).then(|| self.saturated(application)).flatten() {
            Some((program, arguments)) => self.reduce_call(program, &arguments),
            None => Ok(application),
        }
    }
}
