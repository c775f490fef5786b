//! The `eo::` operators on terms in general. Those on literals are in `arithmetic`, on lists in `lists`.

use super::Evaluator;
use crate::limits::Limit;
use crate::term::{Category, Op, PairKind, Role, Sugar, Term, TermId};

impl Evaluator {
    /// The result of an operator or, if it does not evaluate, its application.
    #[inline]
    pub fn reduce(&mut self, op: Op, arguments: [TermId; 3]) -> Result<TermId, Limit> {
        Ok(self.evaluate(op, arguments)?.unwrap_or_else(|| self.unevaluated(op, arguments)))
    }

    #[inline(never)]
    fn unevaluated(&mut self, op: Op, arguments: [TermId; 3]) -> TermId {
        self.store.intern(Term::Op(op, arguments))
    }

    #[inline]
    fn evaluate(&mut self, op: Op, [a, b, c]: [TermId; 3]) -> Result<Option<TermId>, Limit> {
        let store = &self.store;
        let truth = |value| Some(TermId::from_bool(value));
        let is_a = |category| truth(store.category(a) == Some(category));
        Ok(match op {
            Op::Ite => a.as_bool().map(|condition| if condition { b } else { c }),
            Op::Requires => (a == b && store.is_value(a)).then_some(c),
            _ if !(store.is_ground(a) && store.is_ground(b) && store.is_ground(c)) => None,
            Op::IsOk => truth(store.is_value(a)),
            Op::IsEq => truth(a == b && store.is_value(a)),
            Op::IsZ => is_a(Category::Numeral),
            Op::IsQ => is_a(Category::Rational),
            Op::IsBin => is_a(Category::Binary),
            Op::IsStr => is_a(Category::String),
            Op::IsBool => truth(a.as_bool().is_some()),
            Op::IsVar => truth(store.is_value(a) && store.is_variable(a)),
            _ if !(store.is_value(a) && store.is_value(b) && store.is_value(c)) => None,
            Op::Eq => truth(a == b),
            Op::Hash => {
                let rank = self.store.rank(a)?;
                Some(self.store.integer(rank.into()))
            }
            Op::Cmp => truth(self.store.rank(a)? > self.store.rank(b)?),
            Op::TypeOf => self.try_type(a)?.filter(|&ty| self.store.is_ground(ty)),
            Op::NameOf => match store.get(a) {
                Term::Pair(PairKind::Variable, name, _) => Some(name),
                _ => None,
            },
            Op::DtConstructors => self.constructors(a)?,
            Op::DtSelectors => self.selectors(a),
            _ if op.is_on_lists() => self.on_lists(op, a, b, c)?,
            _ => self.on_literals(op, [a, b, c])?,
        })
    }

    /// Gives a sort its constructors, unless some result, which may be remembered, rests on its having none.
    #[must_use]
    pub fn make_datatype(&mut self, sort: TermId, constructors: TermId) -> bool {
        self.store.set_role(sort, Role::Datatype(constructors));
        !self.no_datatypes.contains(&sort)
    }

    fn constructors(&mut self, ty: TermId) -> Result<Option<TermId>, Limit> {
        let datatype = self.store.head(ty);
        let Some(&Role::Datatype(list)) = self.store.role(datatype) else {
            self.no_datatypes.extend(self.store.symbol(datatype).map(|_| datatype));
            return Ok(None);
        };
        if ty == datatype {
            return Ok(Some(list));
        }
        if self.try_type(ty)? != Some(TermId::TYPE) {
            return Ok(None);
        }
        let Some(mut instances) = self.store.elements(list) else { return Ok(None) };
        for constructor in &mut instances {
            self.charge_terms(2)?;
            if let Sugar::Ambiguous = self.store.sugar(*constructor) {
                *constructor = self.store.pair(PairKind::Opaque, *constructor, ty);
            }
        }
        Ok(Some(self.store.list(&instances)))
    }

    fn selectors(&self, constructor: TermId) -> Option<TermId> {
        let symbol = match self.store.get(constructor) {
            Term::Pair(PairKind::Opaque, symbol, _) => symbol,
            _ => constructor,
        };
        match self.store.role(symbol)? {
            Role::Constructor { selectors, .. } => Some(*selectors),
            _ => None,
        }
    }
}
