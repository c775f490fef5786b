//! The `eo::` operators on lists.
//!
//! Each takes time linear in its lists and interns only what it returns, sharing the longest
//! unchanged tail. Whether a term is a right-associative list is known in constant time. Multisets
//! are counted in the terms' marks.

use super::{Evaluator, Substitution};
use crate::limits::Limit;
use crate::term::{Op, PairKind, Side, Store, Sugar, Term, TermId};

/// The lists of one operator and one nil terminator. Elements are in order from the outside in.
#[derive(Clone, Copy)]
struct Lists {
    f: TermId,
    side: Side,
    nil: TermId,
}

impl Lists {
    /// The first element and the rest.
    #[inline(always)]
    fn split(self, store: &Store, list: TermId) -> Option<(TermId, TermId)> {
        match store.get(list) {
            Term::Apply2(f, a, b) if f == self.f => Some(self.side.arrange(a, b)),
            _ => None,
        }
    }

    /// Each element, with what comes after it.
    #[inline(always)]
    fn cells(self, store: &Store, list: TermId) -> impl Iterator<Item = (TermId, TermId)> {
        std::iter::successors(self.split(store, list), move |&(_, rest)| self.split(store, rest))
    }

    #[inline]
    fn cons(self, store: &mut Store, element: TermId, rest: TermId) -> TermId {
        let (a, b) = self.side.arrange(element, rest);
        store.cell(self.f, a, b)
    }
}

/// An element this near to the front is not worth a [`Walk`].
const NEAR: usize = 16;

/// The cells of the old list that was last indexed, as far as it was. A proof that takes a long conjunction
/// apart then walks it once, not once for each step.
#[derive(Clone, Default)]
pub(super) struct Walk {
    list: Option<TermId>,
    cells: Vec<(TermId, TermId)>,
}

/// The argument of a list operator whose type picks the nil terminator.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Witness {
    Element,
    List,
}

impl Evaluator {
    /// The nil terminator of the lists of `f` that have this element.
    pub fn nil_for(&mut self, f: TermId, element: TermId) -> Result<Option<TermId>, Limit> {
        Ok(self.lists(f, element, Witness::Element)?.map(|lists| lists.nil))
    }

    #[inline]
    fn lists(&mut self, f: TermId, term: TermId, witness: Witness) -> Result<Option<Lists>, Limit> {
        let Sugar::List { side, nil, .. } = self.store.sugar(f) else { return Ok(None) };
        if self.store.is_ground(nil) {
            return Ok(Some(Lists { f, side, nil }));
        }
        let Some(ty) = self.try_type(term)? else { return Ok(None) };
        Ok(self.nil_of_type(f, ty, witness)?.map(|nil| Lists { f, side, nil }))
    }

    #[inline]
    fn is_among(&mut self, lists: Lists, term: TermId) -> Result<bool, Limit> {
        if lists.side == Side::Right {
            return Ok(self.store.list_end(lists.f, term) == lists.nil);
        }
        let (len, end) =
            lists.cells(&self.store, term).fold((0, term), |(len, _), (_, rest)| (len + 1, rest));
        self.charge(len).map(|()| end == lists.nil)
    }

    fn nil_of_type(&mut self, f: TermId, ty: TermId, witness: Witness) -> Result<Option<TermId>, Limit> {
        let Sugar::List { side, nil, .. } = self.store.sugar(f) else { return Ok(None) };
        if self.store.is_ground(nil) {
            return Ok(Some(nil));
        }
        let key = [f, ty, TermId::from_bool(witness == Witness::List)];
        if let Some(nil) = self.types.get(key) {
            return Ok(Some(nil));
        }
        let Some(Term::Pair(PairKind::Arrow, first, rest)) =
            self.store.known_type(f).map(|ty| self.store.get(ty))
        else {
            return Ok(None);
        };
        let Term::Pair(PairKind::Arrow, second, _) = self.store.get(rest) else { return Ok(None) };
        let (element, list) = side.arrange(first, second);
        let pattern = if witness == Witness::List { list } else { element };
        let mut substitution = Substitution::default();
        if !self.store.is_ground(ty) || self.matches(pattern, ty, &mut substitution).is_err() {
            return Ok(None);
        }
        let nil = self.nested(|this| this.substitute(nil, &mut substitution))?;
        if !self.store.is_value(nil) {
            return Ok(None);
        }
        self.types.put(&self.store, key, nil);
        Ok(Some(nil))
    }

    /// All arguments are values.
    pub(super) fn on_lists(
        &mut self,
        op: Op,
        f: TermId,
        a: TermId,
        b: TermId,
    ) -> Result<Option<TermId>, Limit> {
        let witness = match op {
            Op::Nil => return self.nil_of_type(f, a, Witness::Element),
            Op::ListSingletonIntro => return self.singleton_intro(f, a),
            Op::Cons | Op::ListRepeat => Witness::Element,
            _ => Witness::List,
        };
        let Some(lists) = self.lists(f, a, witness)? else { return Ok(None) };
        let b_is_list = matches!(
            op,
            Op::Cons | Op::ListConcat | Op::ListMInclude | Op::ListMEq | Op::ListDiff | Op::ListInter
        );
        if witness == Witness::List && !self.is_among(lists, a)? || b_is_list && !self.is_among(lists, b)? {
            return Ok(None);
        }
        self.elements.clear();
        Ok(Some(match op {
            Op::Cons => lists.cons(&mut self.store, a, b),
            Op::ListRepeat => {
                let Term::Integer(count @ 0..=0xffff_ffff) = self.store.get(b) else { return Ok(None) };
                self.charge_terms(count as u64)?;
                (0..count).fold(lists.nil, |rest, _| lists.cons(&mut self.store, a, rest))
            }
            Op::ListLen => {
                let len = lists.cells(&self.store, a).count();
                self.charge(len as u64)?;
                self.store.integer(len as i64)
            }
            Op::ListNth => {
                let Term::Integer(index @ 0..=0xffff_ffff) = self.store.get(b) else { return Ok(None) };
                return self.nth(lists, a, index as usize);
            }
            Op::ListFind => {
                let mut passed = 0;
                let found =
                    lists.cells(&self.store, a).inspect(|_| passed += 1).any(|(element, _)| element == b);
                self.charge(passed as u64)?;
                self.store.integer(if found { passed - 1 } else { -1 })
            }
            Op::ListSingletonElim => match lists.split(&self.store, a) {
                Some((element, rest)) if rest == lists.nil => element,
                _ => a,
            },
            Op::ListConcat => {
                let (outer, inner) = lists.side.arrange(a, b);
                if inner == lists.nil {
                    return Ok(Some(outer));
                }
                self.read(lists, outer);
                self.prepend(lists, 0, inner)?
            }
            Op::ListRev => {
                self.read(lists, a);
                self.elements.reverse();
                self.prepend(lists, 0, lists.nil)?
            }
            Op::ListErase => {
                let mut found = false;
                self.filter(lists, a, |_, element| element != b || std::mem::replace(&mut found, true))?
            }
            Op::ListEraseAll => self.filter(lists, a, |_, element| element != b)?,
            Op::ListSetOf => {
                self.read(lists, a);
                self.counting(|this| {
                    this.filter(lists, a, |store, element| store.update_mark(element, |_| 0) > 0)
                })?
            }
            Op::ListDiff | Op::ListInter => {
                self.read(lists, b);
                let keeps = op == Op::ListInter;
                self.counting(|this| {
                    this.filter(lists, a, |store, element| take_one(store, element) == keeps)
                })?
            }
            _ => {
                self.read(lists, a);
                let len = self.elements.len();
                self.read(lists, b);
                let others = self.elements.split_off(len);
                self.charge(others.len() as u64)?;
                let includes =
                    self.counting(|this| Ok(others.iter().all(|&it| take_one(&mut this.store, it))))?;
                TermId::from_bool(includes && (op == Op::ListMInclude || others.len() == len))
            }
        }))
    }

    fn nth(&mut self, lists: Lists, list: TermId, index: usize) -> Result<Option<TermId>, Limit> {
        if index < NEAR || self.store.is_young(list) || list == lists.nil {
            let mut passed = 0;
            let cell = lists.cells(&self.store, list).inspect(|_| passed += 1).nth(index);
            return self.charge(passed).map(|()| cell.map(|(element, _)| element));
        }
        let walk = &mut self.walk;
        if walk.list != Some(list) {
            walk.list = Some(list);
            walk.cells.clear();
        }
        let (known, rest) = (walk.cells.len(), walk.cells.last().map_or(list, |&(_, rest)| rest));
        walk.cells.extend(lists.cells(&self.store, rest).take((index + 1).saturating_sub(known)));
        let (element, passed) =
            (walk.cells.get(index).map(|&(element, _)| element), walk.cells.len() - known);
        self.charge(passed as u64).map(|()| element)
    }

    fn singleton_intro(&mut self, f: TermId, term: TermId) -> Result<Option<TermId>, Limit> {
        if let Some(lists) = self.lists(f, term, Witness::List)?
            && self.is_among(lists, term)?
        {
            return Ok(Some(term));
        }
        let Some(lists) = self.lists(f, term, Witness::Element)? else { return Ok(None) };
        Ok(Some(if self.is_among(lists, term)? {
            term
        } else {
            lists.cons(&mut self.store, term, lists.nil)
        }))
    }

    fn read(&mut self, lists: Lists, list: TermId) {
        self.elements.extend(lists.cells(&self.store, list).map(|(element, _)| element));
    }

    /// Puts the elements that were read, from `start` on, before `rest`.
    fn prepend(&mut self, lists: Lists, start: usize, rest: TermId) -> Result<TermId, Limit> {
        self.charge_terms((self.elements.len() - start) as u64)?;
        Ok(self.elements[start..]
            .iter()
            .rfold(rest, |rest, &element| lists.cons(&mut self.store, element, rest)))
    }

    /// Runs `run` while each term's mark says how often it is among the elements that were read.
    fn counting<T>(&mut self, run: impl FnOnce(&mut Self) -> Result<T, Limit>) -> Result<T, Limit> {
        let counted = self.elements.len();
        self.charge(counted as u64)?;
        self.elements.iter().for_each(|&element| _ = self.store.update_mark(element, |count| count + 1));
        let result = run(self);
        self.elements[..counted].iter().for_each(|&element| _ = self.store.update_mark(element, |_| 0));
        result
    }

    fn filter(
        &mut self,
        lists: Lists,
        list: TermId,
        mut keeps: impl FnMut(&mut Store, TermId) -> bool,
    ) -> Result<TermId, Limit> {
        let start = self.elements.len();
        let (mut rest, mut unchanged, mut changed_end, mut work) = (list, list, start, 0);
        while let Some((element, tail)) = lists.split(&self.store, rest) {
            (rest, work) = (tail, work + 1);
            if keeps(&mut self.store, element) {
                self.elements.push(element);
            } else {
                (unchanged, changed_end) = (tail, self.elements.len());
            }
        }
        self.charge(work)?;
        self.elements.truncate(changed_end);
        self.prepend(lists, start, unchanged)
    }
}

/// Takes one occurrence of `element` from the counted multiset, if it has one.
#[inline]
fn take_one(store: &mut Store, element: TermId) -> bool {
    store.update_mark(element, |count| count.saturating_sub(1)) > 0
}
