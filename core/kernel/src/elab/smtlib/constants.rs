//! One form for the many spellings of a number. Versions of cvc5 differ in which they print.

use crate::elab::Environment;
use crate::fault::Result;
use crate::term::{Category, Op, Term, TermId};

impl Environment {
    /// `term` with `(- c)`, `(/ c d)` and `(to_real c)` computed, where `c` and `d` are numbers and `d`
    /// is not zero. Assertions and assumptions are compared in this form.
    pub fn canonical(&mut self, term: TermId) -> Result<TermId> {
        let mut pending = vec![term];
        while let Some(&term) = pending.last() {
            self.eval.charge_terms(1)?;
            let top = self.eval.store.get(term);
            let done = |part: TermId| {
                if part == TermId::NONE { Some(part) } else { self.smtlib.canonical.get(&part).copied() }
            };
            if done(term).is_some() {
                pending.pop();
            } else if let [Some(a), Some(b), Some(c)] = top.parts().map(done) {
                let rebuilt = if [a, b, c] == top.parts() {
                    term
                } else {
                    self.eval.store.intern(top.with_parts([a, b, c]))
                };
                let canonical = self.folded(rebuilt)?.unwrap_or(rebuilt);
                self.smtlib.canonical.insert(term, canonical);
            } else {
                pending.extend(top.children());
            }
        }
        Ok(self.smtlib.canonical.get(&term).copied().unwrap_or(term))
    }

    fn folded(&mut self, term: TermId) -> Result<Option<TermId>> {
        let store = &self.eval.store;
        let is_number = |term| matches!(store.category(term), Some(Category::Numeral | Category::Rational));
        let (f, arguments) = match store.get(term) {
            Term::Apply(f, a) if is_number(a) => (f, [a, TermId::NONE, TermId::NONE]),
            Term::Apply2(f, a, b) if is_number(a) && is_number(b) => (f, [a, b, TermId::NONE]),
            _ => return Ok(None),
        };
        let Some(name) = store.symbol(f).map(|symbol| symbol.name) else { return Ok(None) };
        let op = match (store.names.bytes(name), arguments[1]) {
            _ if !self.scope.before(name, self.smtlib.signature).any(|standard| standard == f) => {
                return Ok(None);
            }
            (b"-", TermId::NONE) => Op::Neg,
            (b"to_real", TermId::NONE) => Op::ToQ,
            (b"/", second) if second != TermId::NONE => Op::QDiv,
            _ => return Ok(None),
        };
        // The type tells negation from a subtraction that lacks its second argument.
        let number = self.eval.reduce(op, arguments)?;
        let fits =
            self.eval.store.is_value(number) && self.eval.try_type(number)? == self.eval.try_type(term)?;
        Ok(fits.then_some(number))
    }
}
