//! Evaluation with symbolic parameters, as far as it goes.
//!
//! The result is what the term is *if it has a value*: a requirement that cannot be decided is skipped, and
//! noted. A stuck result means that the term has a value for no instance.

use eoscope_kernel::eval::Substitution;
use eoscope_kernel::term::{Op, PairKind, ProgramId, Term, TermId};

use super::typing::{MAX_DEPTH, Typer, UNKNOWN};

/// Subterms that one evaluation may visit.
const FUEL: u32 = 1500;
/// Calls with symbolic arguments that may be unfolded inside one another.
const MAX_UNFOLDING: u32 = 12;

/// Whether a pattern matches all instances of a term, some or none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Matches {
    Always,
    Perhaps,
    Never,
}

struct Run {
    fuel: u32,
    unfolding: u32,
    /// Whether only what the checker itself would evaluate is.
    is_strict: bool,
}

impl Typer<'_> {
    pub fn normal(&mut self, term: TermId) -> TermId {
        self.evaluated(term, &mut Run { fuel: FUEL, unfolding: 0, is_strict: false })
    }

    /// The term with all that is known of its parameters filled in, and no requirement skipped.
    pub fn resolved(&mut self, term: TermId) -> TermId {
        self.evaluated(term, &mut Run { fuel: FUEL, unfolding: 0, is_strict: true })
    }

    /// Whether the top of the term is still to be evaluated.
    pub fn computes(&self, term: TermId) -> bool {
        let store = &self.env.eval.store;
        let head = store.head(term);
        head == TermId::SKIPPED || matches!(store.get(head), Term::Op(..) | Term::Pair(PairKind::Call, ..))
    }

    pub fn is_stuck(&self, term: TermId) -> bool {
        // A program that is passed on as an argument has the flags of a stuck term.
        self.env.eval.store.is_stuck(term) && self.computes(term)
    }

    fn evaluated(&mut self, term: TermId, run: &mut Run) -> TermId {
        if self.env.eval.store.is_value(term) {
            return term;
        }
        if run.fuel == 0 || self.fuel == 0 || self.depth >= MAX_DEPTH {
            return UNKNOWN;
        }
        (run.fuel, self.fuel) = (run.fuel - 1, self.fuel - 1);
        self.depth += 1;
        let result = match self.bound.get(&term) {
            Some(&known) => self.evaluated(known, run),
            None => self.step(term, run).unwrap_or_else(|stuck| stuck),
        };
        self.depth -= 1;
        self.bound.get(&result).copied().filter(|_| self.computes(result)).unwrap_or(result)
    }

    /// The error is a stuck part, which leaves the whole without a value.
    fn part(&mut self, term: TermId, run: &mut Run) -> Result<TermId, TermId> {
        let part = self.evaluated(term, run);
        if !run.is_strict && self.is_stuck(part) { Err(part) } else { Ok(part) }
    }

    fn step(&mut self, term: TermId, run: &mut Run) -> Result<TermId, TermId> {
        if let Some((program, arguments)) = self.env.eval.as_call(term) {
            let arguments: Vec<_> =
                arguments.into_iter().map(|it| self.part(it, run)).collect::<Result<_, _>>()?;
            if self.env.eval.program(program).cases.is_none() {
                return Ok(UNKNOWN);
            }
            let call = self.env.eval.reduce_call(program, &arguments).unwrap_or(UNKNOWN);
            if run.is_strict || call == UNKNOWN || self.env.eval.store.is_ground(call) {
                return Ok(call);
            }
            return Ok(self.unfolded(program, &arguments, run).unwrap_or(call));
        }
        let top = self.env.eval.store.get(term);
        let mut parts = top.parts();
        match top {
            Term::Symbol(_) | Term::Param(_) => return Ok(term),
            Term::Op(Op::Ite, [condition, a, b]) => {
                parts[0] = self.part(condition, run)?;
                if let Some(holds) = parts[0].as_bool() {
                    return Ok(self.evaluated(if holds { a } else { b }, run));
                }
                (parts[1], parts[2]) = (self.evaluated(a, run), self.evaluated(b, run));
                if !run.is_strict && (parts[1] == parts[2] || self.is_stuck(parts[2])) {
                    return Ok(parts[1]);
                }
            }
            Term::Op(Op::Requires, [a, b, value]) if !run.is_strict => {
                let (a, b) = (self.part(a, run)?, self.part(b, run)?);
                if a != b && self.env.eval.store.is_value(a) && self.env.eval.store.is_value(b) {
                    return Ok(TermId::SKIPPED);
                }
                self.has_skipped |= a != b;
                return Ok(self.evaluated(value, run));
            }
            Term::Op(Op::TypeOf, [subject, ..]) if !run.is_strict => {
                let subject = self.resolved(subject);
                return Ok(self.quietly(|this| this.refining(|this| this.infer(subject))));
            }
            _ => {
                // These ask whether their arguments have values, which must therefore not be taken for granted.
                let was_strict = run.is_strict;
                run.is_strict |= matches!(top, Term::Op(op, _) if tolerates_stuck(op));
                let evaluated = parts.iter_mut().try_for_each(|it| self.part(*it, run).map(|new| *it = new));
                run.is_strict = was_strict;
                evaluated?;
            }
        }
        if let (Term::Op(op, _), false) = (top, run.is_strict)
            && let Some(value) = self.simplified(op, parts)
        {
            return Ok(value);
        }
        let eval = &mut self.env.eval;
        Ok(match top.with_parts(parts) {
            Term::Op(op, arguments) => eval.reduce(op, arguments).unwrap_or(UNKNOWN),
            Term::Apply(f, a) => eval.store.apply(f, a),
            Term::Apply2(f, a, b) => eval.store.apply2(f, a, b),
            other => eval.store.intern(other),
        })
    }

    /// The result of a call, if only one case can be taken or all that can be give the same.
    fn unfolded(&mut self, program: ProgramId, arguments: &[TermId], run: &mut Run) -> Option<TermId> {
        let mut common = None;
        for index in 0..self.env.eval.program(program).cases.as_ref()?.len() {
            let case = self.env.eval.program(program).cases.as_ref()?[index].clone();
            let mut found = Substitution::default();
            let fit = self.fits(&case.patterns, arguments, &mut found);
            if fit == Matches::Never {
                continue;
            }
            if fit == Matches::Always && common.is_none() && run.unfolding < MAX_UNFOLDING {
                let body = self.env.eval.substitute(case.body, &mut found).ok()?;
                run.unfolding += 1;
                let result = self.evaluated(body, run);
                run.unfolding -= 1;
                return Some(result);
            }
            let value = Some(case.body).filter(|&body| self.env.eval.store.is_value(body));
            let result = value.or(found.get(&case.body).copied())?;
            if *common.get_or_insert(result) != result {
                return None;
            }
            if fit == Matches::Always {
                return common;
            }
        }
        self.has_skipped = true;
        common.or(Some(TermId::SKIPPED))
    }

    pub fn fits(&mut self, patterns: &[TermId], terms: &[TermId], found: &mut Substitution) -> Matches {
        let mut pending: Vec<_> = patterns.iter().copied().zip(terms.iter().copied()).collect();
        let mut answer = Matches::Always;
        for _ in 0..FUEL {
            let Some((pattern, term)) = pending.pop() else { return answer };
            let is_open = term == UNKNOWN || self.computes(term);
            let store = &mut self.env.eval.store;
            match (store.get(pattern), store.get(term)) {
                (Term::Param(_), _) => match found.insert(pattern, term) {
                    Some(other) if other != term && store.is_value(other) && store.is_value(term) => {
                        return Matches::Never;
                    }
                    Some(other) if other != term || store.subterms(&[term], |_| true).contains(&UNKNOWN) => {
                        answer = Matches::Perhaps;
                    }
                    _ => {}
                },
                (_, theirs) if is_open || matches!(theirs, Term::Param(_)) => answer = Matches::Perhaps,
                _ if pattern == term && store.is_value(term) => {}
                _ => match self.halves(pattern, term) {
                    Some(halves) => pending.extend(halves),
                    None => return Matches::Never,
                },
            }
        }
        Matches::Perhaps
    }
}

/// Whether the operator has a value even if an argument is stuck.
pub(super) fn tolerates_stuck(op: Op) -> bool {
    use Op::*;
    matches!(op, IsOk | IsEq | IsZ | IsQ | IsBin | IsStr | IsBool | IsVar)
}
