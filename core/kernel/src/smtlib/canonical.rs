//! One form for the many spellings of a formula. Versions of cvc5 differ in which they print.
//!
//! A defined constant is replaced by its value, which is closed. `(- c)`, `(/ c d)` and `(to_real c)` are
//! computed, where `c` and `d` are numbers and `d` is not zero. Variables, sorts and opaque arguments are names,
//! and stay as they are. Each term is rewritten once.

use rustc_hash::{FxHashMap, FxHashSet};

use super::vocabulary::Vocabulary;
use crate::elab::Environment;
use crate::fault::Result;
use crate::term::{Category, Op, Term, TermId};

#[derive(Clone, Default)]
pub(super) struct Canonical {
    values: FxHashMap<TermId, TermId>,
    forms: FxHashMap<TermId, TermId>,
}

impl Canonical {
    /// The constant has not been rewritten so far.
    pub fn define(&mut self, constant: TermId, value: TermId) {
        self.values.insert(constant, value);
    }

    pub fn of(&mut self, env: &mut Environment, vocabulary: &mut Vocabulary, term: TermId) -> Result<TermId> {
        self.rewrite(env, term, |env, term| Ok(computed(env, vocabulary, term)?.unwrap_or(term)))
    }

    /// Only replaces the defined constants. One `Canonical` serves either this or [`Self::of`].
    pub fn without_numbers(&mut self, env: &mut Environment, term: TermId) -> Result<TermId> {
        self.rewrite(env, term, |_, term| Ok(term))
    }

    fn rewrite(
        &mut self,
        env: &mut Environment,
        root: TermId,
        mut at_top: impl FnMut(&mut Environment, TermId) -> Result<TermId>,
    ) -> Result<TermId> {
        let (mut pending, mut unfolding) = (vec![root], FxHashSet::default());
        while let Some(&term) = pending.last() {
            env.eval.charge_terms(1)?;
            let store = &mut env.eval.store;
            let form = |part: TermId| self.forms.get(&part).copied();
            let rewritten = match (form(term), store.get(term), self.values.get(&term)) {
                (Some(known), ..) => Some(known),
                (_, Term::Apply(f, a), _) => form(f).zip(form(a)).map(|(f, a)| store.apply(f, a)),
                (_, Term::Apply2(f, a, b), _) => {
                    form(f).zip(form(a)).zip(form(b)).map(|((f, a), b)| store.apply2(f, a, b))
                }
                (.., Some(&value)) if form(value).is_some() => form(value),
                // A constant that is met again within its own value stays.
                (.., Some(&value)) if unfolding.insert(term) => {
                    pending.push(value);
                    continue;
                }
                _ => Some(term),
            };
            match rewritten {
                Some(rewritten) => {
                    let form = at_top(env, rewritten)?;
                    self.forms.insert(term, form);
                    pending.pop();
                }
                None => pending.extend(store.get(term).children().filter(|&part| form(part).is_none())),
            }
        }
        Ok(self.forms.get(&root).copied().unwrap_or(root))
    }
}

fn computed(env: &mut Environment, vocabulary: &mut Vocabulary, term: TermId) -> Result<Option<TermId>> {
    let store = &env.eval.store;
    let is_number = |term| matches!(store.category(term), Some(Category::Numeral | Category::Rational));
    let (f, operands) = match store.get(term) {
        Term::Apply(f, a) if is_number(a) => (f, [a, TermId::NONE, TermId::NONE]),
        Term::Apply2(f, a, b) if is_number(a) && is_number(b) => (f, [a, b, TermId::NONE]),
        _ => return Ok(None),
    };
    let Some(name) = store.symbol(f).map(|symbol| symbol.name) else { return Ok(None) };
    let op = match (store.names.bytes(name), operands[1].present()) {
        (b"-", None) => Op::Neg,
        (b"to_real", None) => Op::ToQ,
        (b"/", Some(_)) => Op::QDiv,
        _ => return Ok(None),
    };
    if !vocabulary.overloads(env, name).is_ok_and(|symbols| symbols.contains(&f)) {
        return Ok(None);
    }
    // The type tells negation from a subtraction that lacks its second operand.
    let number = env.eval.reduce(op, operands)?;
    let fits = env.eval.store.is_value(number) && env.eval.try_type(number)? == env.eval.try_type(term)?;
    Ok(fits.then_some(number))
}
