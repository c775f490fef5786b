//! The types of terms. Each term is typed once, parts first, and keeps its type or its fault.
//!
//! A term that still computes has the type that its result would probably have. No verdict rests on
//! that: formulas in proofs must be values.

use rustc_hash::FxHashMap;

use super::{Evaluator, Substitution};
use crate::fault::{Error, Fault, IllTyped};
use crate::limits::Limit;
use crate::term::{Category, Op, PairKind, Role, Store, Term, TermId, mix};

#[derive(Clone, Copy, Debug)]
pub enum TypeError {
    IllTyped(IllTyped),
    Limit(Limit),
}

impl From<Limit> for TypeError {
    fn from(limit: Limit) -> Self {
        Self::Limit(limit)
    }
}

impl From<IllTyped> for TypeError {
    fn from(fault: IllTyped) -> Self {
        Self::IllTyped(fault)
    }
}

impl From<TypeError> for Error {
    fn from(error: TypeError) -> Self {
        match error {
            TypeError::IllTyped(fault) => Fault::IllTyped(fault).into(),
            TypeError::Limit(limit) => limit.into(),
        }
    }
}

const CACHE_BITS: u32 = 11;

/// Recent instances of type rules and of nil terminators. It holds only old terms.
#[derive(Clone)]
pub(super) struct Cache {
    entries: Vec<([TermId; 3], TermId)>,
    /// The terms that wait for the types of their parts.
    pending: Vec<TermId>,
    /// The terms that have no type, each with the fault of its innermost part that has none.
    faults: FxHashMap<TermId, IllTyped>,
    /// Those of them that will not outlive the step, or whose fault will not.
    young_faults: Vec<TermId>,
}

impl Default for Cache {
    fn default() -> Self {
        Self {
            entries: vec![([TermId::NONE; 3], TermId::NONE); 1 << CACHE_BITS],
            pending: Vec::new(),
            faults: FxHashMap::default(),
            young_faults: Vec::new(),
        }
    }
}

impl Cache {
    #[inline]
    fn place([a, b, c]: [TermId; 3]) -> usize {
        (mix(mix(0, u64::from(a.0) << 32 | u64::from(c.0)), b.0.into()) >> (64 - CACHE_BITS)) as usize
    }

    #[inline]
    pub fn get(&self, key: [TermId; 3]) -> Option<TermId> {
        let (found, value) = self.entries[Self::place(key)];
        (found == key).then_some(value)
    }

    pub fn put(&mut self, store: &Store, key: [TermId; 3], value: TermId) {
        if !key.into_iter().chain([value]).any(|term| store.is_young(term)) {
            self.entries[Self::place(key)] = (key, value);
        }
    }

    /// Remembers the fault for the terms that wait above `depth`.
    #[cold]
    fn fail(&mut self, store: &Store, depth: usize, fault: IllTyped) {
        let is_young = fault.terms().into_iter().any(|term| store.is_young(term));
        for &term in &self.pending[depth..] {
            self.faults.insert(term, fault);
            self.young_faults.extend((is_young || store.is_young(term)).then_some(term));
        }
    }

    pub fn forget_young_faults(&mut self) {
        self.young_faults.drain(..).for_each(|term| _ = self.faults.remove(&term));
    }

    /// A type rule that was stuck may evaluate once more has been declared.
    pub fn forget_faults(&mut self) {
        self.faults = FxHashMap::default();
    }
}

impl Evaluator {
    /// The type of a term, or `None` if it is ill-typed.
    #[inline]
    pub fn try_type(&mut self, term: TermId) -> Result<Option<TermId>, Limit> {
        match self.type_of(term) {
            Ok(ty) => Ok(Some(ty)),
            Err(TypeError::IllTyped(_)) => Ok(None),
            Err(TypeError::Limit(limit)) => Err(limit),
        }
    }

    #[inline]
    pub fn type_of(&mut self, term: TermId) -> Result<TermId, TypeError> {
        if let Some(ty) = self.store.known_type(term) {
            return Ok(ty);
        }
        let depth = self.types.pending.len();
        self.types.pending.push(term);
        let result = self.nested(|this| this.infer(depth));
        if let Err(TypeError::IllTyped(fault)) = result {
            self.types.fail(&self.store, depth, fault);
        }
        self.types.pending.truncate(depth);
        result
    }

    /// Types the terms that wait above `depth`. Gives the type of the lowest.
    fn infer(&mut self, depth: usize) -> Result<TermId, TypeError> {
        let mut ty = TermId::NONE;
        while let Some(&term) = self.types.pending[depth..].last() {
            self.charge(1)?;
            if let Some(&fault) = self.types.faults.get(&term) {
                return Err(fault.into());
            }
            let top = self.store.get(term);
            let parts = match self.store.role(term) {
                Some(&Role::Macro { body, .. }) => [body, TermId::NONE, TermId::NONE],
                _ => top.parts(),
            };
            let types = parts.map(|part| self.store.known_type(part).unwrap_or(TermId::NONE));
            if let Some(untyped) = types.iter().position(|&ty| ty == TermId::NONE) {
                self.types.pending.push(parts[untyped]);
                continue;
            }
            ty = self.type_of_top(term, top, types)?;
            if self.store.is_stuck(ty) {
                return Err(IllTyped::Stuck { term, ty }.into());
            }
            self.store.set_type(term, ty);
            self.types.pending.pop();
        }
        Ok(ty)
    }

    #[inline]
    fn type_of_top(&mut self, term: TermId, top: Term, [s, t, u]: [TermId; 3]) -> Result<TermId, TypeError> {
        let expect = |argument, found, expected| match found == expected {
            true => Ok(()),
            false => Err(IllTyped::Argument { term, argument, expected, found }),
        };
        Ok(match top {
            Term::Apply(_, a) | Term::Pair(PairKind::Opaque, _, a) => {
                self.type_of_application(term, s, a, t)?
            }
            Term::Apply2(_, a, b) => {
                let partial = self.type_of_application(term, s, a, t)?;
                self.type_of_application(term, partial, b, u)?
            }
            Term::Pair(PairKind::Arrow, domain, range) => {
                for (part, ty) in [(domain, s), (range, t)] {
                    if self.store.is_value(part) {
                        expect(part, ty, TermId::TYPE)?;
                    }
                }
                TermId::TYPE
            }
            Term::Pair(PairKind::Quote, ..) => TermId::TYPE,
            Term::Pair(PairKind::Call, ..) => s,
            Term::Pair(PairKind::Variable, name, ty) => {
                expect(name, s, self.literal_type(Category::String, name)?)?;
                expect(ty, t, TermId::TYPE)?;
                ty
            }
            Term::Op(op, [_, second, _]) => self.type_of_operator(op, second, [s, t, u])?,
            Term::Symbol(_) | Term::Param(_) => {
                let Some(Role::Macro { params, .. }) = self.store.role(term) else {
                    return Ok(TermId::UNDECLARED);
                };
                let domains: Vec<_> =
                    params.iter().filter_map(|&param| self.store.known_type(param)).collect();
                self.store.arrows(&domains, s)
            }
            Term::Integer(_) | Term::Ratio(..) | Term::Literal(_) => {
                self.literal_type(self.store.category(term).unwrap_or(Category::Numeral), term)?
            }
        })
    }

    /// The type of a function of type `function_type` when it is given `argument`, of type `found`.
    #[inline]
    fn type_of_application(
        &mut self,
        term: TermId,
        function_type: TermId,
        argument: TermId,
        found: TermId,
    ) -> Result<TermId, TypeError> {
        let Term::Pair(PairKind::Arrow, domain, range) = self.store.get(function_type) else {
            return Err(match self.store.is_stuck(function_type) {
                true => IllTyped::Stuck { term, ty: function_type }.into(),
                false => IllTyped::NotAFunction { term, function_type }.into(),
            });
        };
        if domain == found && self.store.is_value(function_type) {
            return Ok(range);
        }
        let (quoted, expected) = match self.store.get(domain) {
            Term::Pair(PairKind::Quote, pattern, ty) => (Some(pattern), ty),
            _ => (None, domain),
        };
        let key = [function_type, if quoted.is_some() { argument } else { found }, TermId::NONE];
        if let Some(ty) = self.types.get(key) {
            return Ok(ty);
        }
        let mut substitution = Substitution::default();
        if self.matches(expected, found, &mut substitution).is_err() {
            return Err(IllTyped::Argument { term, argument, expected, found }.into());
        }
        if let Some(expected) = quoted
            && self.matches(expected, argument, &mut substitution).is_err()
        {
            return Err(IllTyped::Argument { term, argument, expected: domain, found }.into());
        }
        let ty = self.substitute(range, &mut substitution)?;
        if !self.store.is_stuck(ty) {
            self.types.put(&self.store, key, ty);
        }
        Ok(ty)
    }

    fn literal_type(&mut self, category: Category, literal: TermId) -> Result<TermId, Limit> {
        let rule = &mut self.literal_types[category as usize];
        // Terms keep their types, so a category that was used without one cannot get one later.
        *rule = rule.present().unwrap_or(TermId::UNDECLARED);
        match *rule {
            ty if self.store.is_value(ty) => Ok(ty),
            ty => self.substitute(ty, &mut Substitution::from_iter([(TermId::SELF, literal)])),
        }
    }

    fn type_of_operator(&mut self, op: Op, second: TermId, types: [TermId; 3]) -> Result<TermId, Limit> {
        use Op::*;
        let category = match op {
            TypeOf => return Ok(TermId::TYPE),
            Nil => return Ok(second),
            DtConstructors | DtSelectors => return Ok(TermId::LIST),
            ListRepeat => {
                let (domains, range) = self.store.domains(types[0]);
                return self.charge(domains.len() as u64).map(|()| range);
            }
            Not | And | Or | Xor | Add | Mul | Neg | Pow | Concat | Extract => return Ok(types[0]),
            Ite | ListConcat | ListNth | ListErase | ListEraseAll | ListRev | ListSetOf | ListDiff
            | ListInter | ListSingletonElim | ListSingletonIntro => return Ok(types[1]),
            Requires | Cons => return Ok(types[2]),
            IsOk | IsEq | Eq | Cmp | IsZ | IsQ | IsBin | IsStr | IsBool | IsVar | IsNeg | Gt
            | ListMInclude | ListMEq => return Ok(TermId::BOOL),
            Hash | Log | ZDiv | ZMod | ToZ | Len | Find | ListLen | ListFind => Category::Numeral,
            QDiv | ToQ => Category::Rational,
            NameOf | ToStr => Category::String,
            ToBin => Category::Binary,
        };
        self.literal_type(category, TermId::SELF)
    }
}
