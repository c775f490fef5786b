//! Compares two types, or two terms, that hold parameters.
//!
//! A *flexible* parameter belongs to one use of a polymorphic symbol, and becomes whatever is needed. The
//! parameters of the declaration at hand are *rigid*, except while refining: there the two sides are known to
//! be equal, and that says something about them.

use std::collections::BTreeMap;

use eoscope_kernel::term::{Op, PairKind, Term, TermId};

use super::typing::{Typer, UNKNOWN};

/// Pairs that one comparison may look at.
const MAX_PAIRS: usize = 2000;
const MAX_MONOMIALS: usize = 64;

/// For which instances two terms are equal, from the best answer to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Always,
    Undecided,
    NotAlways,
    Never,
}

/// The coefficient of each product of atoms.
type Polynomial = BTreeMap<Vec<TermId>, i64>;

impl Typer<'_> {
    pub fn unify(&mut self, a: TermId, b: TermId) -> Fit {
        let (mut pending, mut fit) = (vec![(a, b)], Fit::Always);
        // A computation waits until the rest has said all that it can about its parameters.
        let mut waiting = Vec::new();
        for _ in 0..MAX_PAIRS {
            let has_waited = pending.is_empty();
            let Some((a, b)) = pending.pop().or_else(|| waiting.pop()) else { return fit };
            let (a, b) = (self.normal(a), self.normal(b));
            let params = [a, b].map(|term| matches!(self.env.eval.store.get(term), Term::Param(_)));
            let (param, other) = if self.flexible.contains(&b) || !params[0] { (b, a) } else { (a, b) };
            let (has_param, computes) = (params[0] || params[1], self.computes(a) || self.computes(b));
            let outcome = if a == b || a == UNKNOWN || b == UNKNOWN {
                Fit::Always
            } else if has_param && (self.is_refining || self.flexible.contains(&param)) {
                self.bind(param, other)
            } else if computes && !has_waited {
                waiting.push((a, b));
                Fit::Always
            } else if computes {
                self.compare_computations(a, b)
            } else if has_param && self.is_guarded(&[a, b]) {
                Fit::Undecided
            } else if has_param {
                // Going on as if they were equal keeps one mistake from being reported at every use.
                let (param, other) = if params[1] { (b, a) } else { (a, b) };
                self.conceded.push(param);
                self.bind(param, other).max(Fit::NotAlways)
            } else if let Some(halves) = self.halves(a, b) {
                pending.extend(halves);
                Fit::Always
            } else {
                Fit::Never
            };
            fit = fit.max(outcome);
        }
        fit.max(Fit::Undecided)
    }

    /// The pairs of parts that must be equal for two terms to be, if their tops agree.
    pub fn halves(&mut self, a: TermId, b: TermId) -> Option<[(TermId, TermId); 2]> {
        let store = &mut self.env.eval.store;
        match (store.get(a), store.get(b)) {
            (Term::Pair(PairKind::Arrow, d, r), Term::Pair(PairKind::Arrow, e, s)) => {
                let [d, e] = [d, e].map(|domain| match store.get(domain) {
                    Term::Pair(PairKind::Quote, _, ty) => ty,
                    _ => domain,
                });
                Some([(r, s), (d, e)])
            }
            (Term::Pair(ours, a, b), Term::Pair(theirs, c, d)) => {
                (ours == theirs).then_some([(b, d), (a, c)])
            }
            _ => store.split(a).zip(store.split(b)).map(|((f, a), (g, b))| [(a, b), (f, g)]),
        }
    }

    fn bind(&mut self, param: TermId, term: TermId) -> Fit {
        let store = &self.env.eval.store;
        if store.params(&[term]).contains(&param) {
            let is_surely_larger = store.subterms(&[term], |it| !self.computes(it)).contains(&param);
            return match self.constant_difference(param, term) {
                Some(0) => Fit::Always,
                None if !is_surely_larger => Fit::Undecided,
                _ => Fit::Never,
            };
        }
        self.bound.insert(param, term);
        if !self.flexible.contains(&param) {
            self.refined.push(param);
        }
        if self.guarded.contains(&param) {
            self.guarded.extend(store.params(&[term]));
        }
        Fit::Always
    }

    /// Whether conditions that are not understood may say something about every parameter of `terms`, or
    /// give the value of one.
    fn is_guarded(&self, terms: &[TermId]) -> bool {
        let mut params = self.env.eval.store.params(terms);
        params.retain(|param| !self.flexible.contains(param));
        params.iter().all(|it| self.guarded.contains(it)) || params.iter().any(|it| self.solved.contains(it))
    }

    /// `a - b`, if that is the same for all instances.
    pub fn constant_difference(&self, a: TermId, b: TermId) -> Option<i64> {
        let difference = sum(self.polynomial(a, 0)?, self.polynomial(b, 0)?, -1)?;
        difference.keys().all(Vec::is_empty).then(|| difference.values().sum())
    }

    /// Sums and products, such as widths, are compared as polynomials.
    fn compare_computations(&mut self, a: TermId, b: TermId) -> Fit {
        let Some(difference) =
            self.polynomial(a, 0).zip(self.polynomial(b, 0)).and_then(|(a, b)| sum(a, b, -1))
        else {
            return Fit::Undecided;
        };
        let atoms: Vec<TermId> = difference.keys().flatten().copied().collect();
        let is_rigid = |atom: &TermId| {
            matches!(self.env.eval.store.get(*atom), Term::Param(_)) && !self.flexible.contains(atom)
        };
        if difference.is_empty() {
            Fit::Always
        } else if atoms.is_empty() {
            Fit::Never
        } else if !self.is_refining && atoms.iter().all(is_rigid) && !self.is_guarded(&atoms) {
            Fit::NotAlways
        } else {
            Fit::Undecided
        }
    }

    fn polynomial(&self, term: TermId, depth: u32) -> Option<Polynomial> {
        let part = |term| self.polynomial(term, depth + 1);
        match self.env.eval.store.get(term) {
            _ if depth > 12 || self.env.eval.store.head(term) == UNKNOWN => None,
            Term::Integer(value) => sum(Polynomial::new(), [(Vec::new(), value)].into(), 1),
            Term::Op(Op::Add, [a, b, _]) => sum(part(a)?, part(b)?, 1),
            Term::Op(Op::Neg, [a, ..]) => sum(Polynomial::new(), part(a)?, -1),
            Term::Op(Op::Mul, [a, b, _]) => {
                let right = part(b)?;
                part(a)?.into_iter().try_fold(Polynomial::new(), |total, (atoms, factor)| {
                    let scaled = right.iter().map(|(others, &coefficient)| {
                        let mut product = [&atoms[..], others].concat();
                        product.sort_unstable();
                        (product, coefficient)
                    });
                    sum(total, scaled.collect(), factor)
                })
            }
            _ if self.holds_unknown(term) => None,
            _ => Some([(vec![term], 1)].into()),
        }
    }
}

/// `a + factor * b`, unless that is too large.
fn sum(mut a: Polynomial, b: Polynomial, factor: i64) -> Option<Polynomial> {
    for (atoms, coefficient) in b {
        let total = a.entry(atoms).or_default();
        *total = total.checked_add(coefficient.checked_mul(factor)?)?;
    }
    a.retain(|_, coefficient| *coefficient != 0);
    (a.len() <= MAX_MONOMIALS).then_some(a)
}
