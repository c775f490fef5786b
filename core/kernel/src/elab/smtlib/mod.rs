//! The terms of an SMT-LIB problem, read as cvc5 reads them.
//!
//! SMT-LIB fixes the names here, such as `to_real`; the signature says what they are. Each rewriting keeps
//! the meaning that SMT-LIB gives a term. They are listed in `docs/problems.md`.

mod capture;
mod constants;
mod identifiers;
mod matching;

use rustc_hash::FxHashMap;

use super::{Environment, Mark, Parser};
use crate::fault::{Fault, Result};
use crate::term::{NameId, Sugar, TermId};

/// What reading a problem needs to remember.
#[derive(Clone, Default)]
pub struct Smtlib {
    /// The scope of the signature, before the problem declared anything.
    pub signature: Option<Mark>,
    /// Whether the logic has reals and no integers.
    pub numerals_are_reals: bool,
    /// The terms that `:named` has named in this command.
    pub named: FxHashMap<NameId, TermId>,
    /// The names of the definitions that stand for their bodies.
    pub defined: FxHashMap<TermId, NameId>,
    canonical: FxHashMap<TermId, TermId>,
    /// The bound variables that hide themselves, each with the scope from before it was bound again.
    rebound: Vec<(TermId, Mark)>,
}

/// Names that cvc5 reads as others.
fn synonym(name: &[u8]) -> Option<&'static [u8]> {
    Some(match name {
        b"bv2nat" => b"ubv_to_int",
        b"int2bv" => b"int_to_bv",
        b"RNE" => b"roundNearestTiesToEven",
        b"RNA" => b"roundNearestTiesToAway",
        b"RTP" => b"roundTowardPositive",
        b"RTN" => b"roundTowardNegative",
        b"RTZ" => b"roundTowardZero",
        _ => return None,
    })
}

/// What cvc5's abbreviations for sorts are collections of tuples in.
fn collection_of_tuples(name: &[u8]) -> Option<&'static str> {
    match name {
        b"Relation" => Some("Set"),
        b"Table" => Some("Bag"),
        _ => None,
    }
}

impl Environment {
    /// The signature's newest symbol of this name.
    pub fn standard(&mut self, name: &str) -> Result<TermId> {
        let name = self.eval.store.names.intern(name.as_bytes());
        Ok(self.scope.before(name, self.smtlib.signature).next().ok_or(Fault::UnknownSymbol(name))?)
    }

    /// What a name stands for in a problem although nothing binds it.
    pub(super) fn unbound_in_problem(&mut self, name: NameId) -> Option<TermId> {
        let synonym =
            synonym(self.eval.store.names.bytes(name)).map(|other| self.eval.store.names.intern(other));
        let standard = synonym.and_then(|other| self.scope.before(other, self.smtlib.signature).next());
        self.smtlib.named.get(&name).copied().or(standard)
    }

    /// `(name arguments...)`, well typed.
    pub(super) fn apply_in_problem(&mut self, name: NameId, arguments: &[TermId]) -> Result<TermId> {
        let Some(head) = self.scope.overloads(name).next() else {
            let collection =
                collection_of_tuples(self.eval.store.names.bytes(name)).ok_or(Fault::UnknownSymbol(name))?;
            let (collection, tuple) = (self.standard(collection)?, self.standard("Tuple")?);
            let tuple = self.apply(tuple, arguments)?;
            return self.apply(collection, &[tuple]);
        };
        let Some(standard) = self.scope.before(name, self.smtlib.signature).next() else {
            return self.apply_coercing(name, arguments);
        };
        if head != standard && self.type_when_applied(head, arguments)?.is_some() {
            return self.apply_coercing(name, arguments);
        }
        match (self.eval.store.names.bytes(name), arguments) {
            (b"and" | b"or", &[formula]) => self.require_type(formula, TermId::BOOL).map(|()| formula),
            (
                b"-" | b"/" | b"div" | b"xor" | b"re.diff" | b"set.union" | b"set.inter",
                [first, others @ ..],
            ) if others.len() > 1 => {
                others.iter().try_fold(*first, |left, &right| self.apply_coercing(name, &[left, right]))
            }
            (b"to_real", &[number]) => match self.eval.try_type(number)? == Some(self.standard("Real")?) {
                true => Ok(number),
                false => self.apply_coercing(name, arguments),
            },
            (b"set.insert", [elements @ .., set]) if elements.len() > 1 => elements
                .iter()
                .rev()
                .try_fold(*set, |set, &element| self.apply_coercing(name, &[element, set])),
            (b"<" | b"<=" | b">" | b">=", [_, _, _, ..])
                if matches!(self.eval.store.sugar(standard), Sugar::Chainable(_)) =>
            {
                let links: Vec<TermId> = arguments
                    .windows(2)
                    .map(|pair| self.apply_coercing(name, pair))
                    .collect::<Result<_>>()?;
                let and = self.standard("and")?;
                self.apply(and, &links)
            }
            _ => self.apply_coercing(name, arguments),
        }
    }

    /// If the application is ill-typed as it stands, its integers are taken as reals.
    fn apply_coercing(&mut self, name: NameId, arguments: &[TermId]) -> Result<TermId> {
        let typed = |this: &mut Self, arguments: &[TermId]| {
            for candidate in this.scope.overloads(name).collect::<Vec<_>>() {
                this.require_no_capture(candidate, arguments)?;
            }
            let term = this.apply_overloaded(name, arguments)?;
            this.eval.type_of(term)?;
            Ok(term)
        };
        typed(self, arguments).or_else(|error| {
            let coerced: Vec<TermId> = arguments.iter().map(|&argument| self.as_real(argument)).collect();
            if coerced == arguments { Err(error) } else { typed(self, &coerced).or(Err(error)) }
        })
    }

    /// `(to_real term)` if the term is an `Int`; otherwise the term.
    fn as_real(&mut self, term: TermId) -> TermId {
        match (self.standard("Int"), self.standard("to_real"), self.eval.try_type(term)) {
            (Ok(int), Ok(to_real), Ok(Some(ty))) if ty == int => self.eval.store.apply(to_real, term),
            _ => term,
        }
    }
}

impl Parser<'_, '_> {
    /// The body of a definition, where an `Int` will do for a `Real`.
    pub fn body_of(&mut self, expected: TermId) -> Result<TermId> {
        let read = |this: &mut Self| {
            let mut body = this.term()?;
            if this.env.standard("Real").is_ok_and(|real| real == expected) {
                body = this.env.as_real(body);
            }
            this.env.require_type(body, expected).map(|()| body)
        };
        Ok(self.spanned(read)?.0)
    }
}
