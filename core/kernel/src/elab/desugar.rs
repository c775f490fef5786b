//! What `(f t1 ... tn)` stands for, given the attributes of `f`.

use super::Environment;
use super::scope::Form;
use crate::eval::Substitution;
use crate::fault::{Error, Fault, Malformed, Result};
use crate::term::{NameId, Op, PairKind, Role, Side, Sugar, Term, TermId};

impl Environment {
    #[inline]
    pub fn apply(&mut self, f: TermId, arguments: &[TermId]) -> Result<TermId> {
        let count = arguments.len();
        let sugar = match self.eval.store.role(f) {
            Some(Role::Constant(sugar)) => *sugar,
            Some(Role::Macro { params, .. }) if params.len() != count => {
                return Err(self.arity(f, params.len(), false, count));
            }
            Some(Role::Macro { params, body }) => {
                let mut substitution: Substitution =
                    params.iter().copied().zip(arguments.iter().copied()).collect();
                return Ok(self.eval.substitute(*body, &mut substitution)?);
            }
            Some(&Role::Program(program)) => {
                let arity = self.eval.program(program).arity;
                if arity != count {
                    return Err(self.arity(f, arity, false, count));
                }
                return Ok(self.eval.reduce_call(program, arguments)?);
            }
            _ => Sugar::None,
        };
        let store = &mut self.eval.store;
        match (sugar, arguments) {
            (Sugar::List { side, nil, collapses }, _) => self.list(f, side, nil, collapses, arguments),
            (Sugar::ArgList(_), &[list]) if store.is_list_param(list) => Ok(store.apply(f, list)),
            (Sugar::ArgList(constructor), _) => {
                let list = self.combine(constructor, arguments)?;
                Ok(self.eval.store.apply(f, list))
            }
            (_, []) => Err(self.arity(f, 1, true, 0)),
            (Sugar::Associative(Side::Right), [init @ .., last]) if count > 2 => {
                Ok(init.iter().rfold(*last, |rest, &argument| store.cell(f, argument, rest)))
            }
            (Sugar::Associative(Side::Left), [first, others @ ..]) if count > 2 => {
                Ok(others.iter().fold(*first, |rest, &argument| store.cell(f, rest, argument)))
            }
            (Sugar::Chainable(combiner), _) if count != 2 => {
                let links: Vec<TermId> =
                    arguments.windows(2).map(|pair| store.cell(f, pair[0], pair[1])).collect();
                self.combine(combiner, &links)
            }
            (Sugar::Pairwise(combiner), _) if count != 2 => {
                self.eval.charge_terms((count as u64).pow(2))?;
                let pairs =
                    (0..count).flat_map(|i| arguments[i + 1..].iter().map(move |&b| (arguments[i], b)));
                let pairs: Vec<TermId> = pairs.map(|(a, b)| self.eval.store.cell(f, a, b)).collect();
                self.combine(combiner, &pairs)
            }
            (Sugar::Opaque(opaque), _) => {
                let Some((indices, others)) = arguments.split_at_checked(opaque as usize) else {
                    return Err(self.arity(f, opaque as usize, true, count));
                };
                let indexed = indices.iter().fold(f, |f, &index| store.pair(PairKind::Opaque, f, index));
                Ok(store.apply_all(indexed, others))
            }
            _ => Ok(store.apply_all(f, arguments)),
        }
    }

    /// Applies an operator that an attribute names. It is never one that names another, so this does
    /// not recurse far.
    #[inline(never)]
    pub fn combine(&mut self, combiner: TermId, arguments: &[TermId]) -> Result<TermId> {
        if arguments.is_empty() && !matches!(self.eval.store.sugar(combiner), Sugar::List { .. }) {
            return Err(Fault::NoNil(combiner).into());
        }
        self.apply(combiner, arguments)
    }

    fn list(
        &mut self,
        f: TermId,
        side: Side,
        nil: TermId,
        collapses: bool,
        arguments: &[TermId],
    ) -> Result<TermId> {
        let inside_out = |index: usize| match side {
            Side::Right => arguments[arguments.len() - 1 - index],
            Side::Left => arguments[index],
        };
        let has_tail = !arguments.is_empty() && self.eval.store.is_list_param(inside_out(0));
        let mut list = match arguments.first() {
            _ if has_tail => inside_out(0),
            _ if self.eval.store.is_ground(nil) => nil,
            Some(&first) => self.nil_or_placeholder(f, first)?,
            None => return Err(Fault::NoNil(f).into()),
        };
        let store = &mut self.eval.store;
        let mut elements = 0;
        for argument in (usize::from(has_tail)..arguments.len()).map(inside_out) {
            let (a, b) = side.arrange(argument, list);
            list = if store.is_list_param(argument) {
                store.intern(Term::Op(Op::ListConcat, [f, a, b]))
            } else {
                elements += 1;
                store.cell(f, a, b)
            };
        }
        if collapses && elements < 2 {
            list = self.eval.reduce(Op::ListSingletonElim, [f, list, TermId::NONE])?;
        }
        Ok(list)
    }

    fn nil_or_placeholder(&mut self, f: TermId, element: TermId) -> Result<TermId> {
        Ok(self.eval.nil_for(f, element)?.unwrap_or_else(|| {
            let ty = self.eval.store.intern(Term::Op(Op::TypeOf, [element, TermId::NONE, TermId::NONE]));
            self.eval.store.intern(Term::Op(Op::Nil, [f, ty, TermId::NONE]))
        }))
    }

    /// `first` is the name that the first argument of `as` or `eo::as` was written as, if any.
    pub(super) fn apply_form(
        &mut self,
        form: Form,
        name: NameId,
        first: Option<NameId>,
        arguments: &[TermId],
    ) -> Result<TermId> {
        let store = &mut self.eval.store;
        let arity = |expected, at_least| {
            Err(Fault::Arity { name, expected, at_least, found: arguments.len() }.into())
        };
        match (form, arguments) {
            (Form::Arrow, [domains @ .., range]) => Ok(store.arrows(domains, *range)),
            (Form::Apply, [f, others @ ..]) if !others.is_empty() => match store.role(*f) {
                Some(Role::Macro { .. } | Role::Program(_)) => self.apply(*f, others),
                _ => Ok(store.apply_all(*f, others)),
            },
            (Form::Arrow | Form::Apply, _) => arity(2, true),
            (Form::As, &[symbol, ty]) => self.with_range(first, symbol, ty),
            (Form::Overload, &[symbol, ty]) => self.with_type(first, symbol, ty),
            (Form::Variable, &[name, ty]) => Ok(store.pair(PairKind::Variable, name, ty)),
            (Form::Op(op), [first, others @ ..]) if op.is_variadic() && !others.is_empty() => Ok(others
                .iter()
                .try_fold(*first, |left, &right| self.eval.reduce(op, [left, right, TermId::NONE]))?),
            (Form::Op(op @ Op::ListConcat), [f, lists @ .., last]) if !lists.is_empty() => {
                Ok(lists.iter().try_rfold(*last, |right, &left| self.eval.reduce(op, [*f, left, right]))?)
            }
            (Form::Op(Op::Nil), [f, elements @ ..]) if self.has_older_constants => {
                self.nil_by_elements(*f, elements)
            }
            (Form::Op(op), _) if op.arity() == arguments.len() => {
                let arguments =
                    std::array::from_fn(|index| arguments.get(index).copied().unwrap_or(TermId::NONE));
                Ok(self.eval.reduce(op, arguments)?)
            }
            (Form::Op(op), _) => arity(op.arity(), op.is_variadic()),
            _ => arity(2, false),
        }
    }

    #[cold]
    fn arity(&self, f: TermId, expected: usize, at_least: bool, found: usize) -> Error {
        match self.eval.store.symbol(f) {
            Some(symbol) => Fault::Arity { name: symbol.name, expected, at_least, found },
            None => Fault::Declaration(Malformed::NoArguments, Some(f)),
        }
        .into()
    }
}
