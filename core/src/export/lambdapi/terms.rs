//! The terms of a proof, each defined once, so that the text is linear in their DAG.
//!
//! Lambdapi finds two occurrences of a name equal without unfolding it. The types that are noted here are
//! only claims, which Lambdapi checks with each definition.

use eoscope_kernel::term::{PairKind, Term, TermId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::names::escaped;
use super::signature::takes_anything;
use super::{Covered, Writer, uncovered};
use crate::print::literal_text;

/// The terms that have a definition, each with its number.
pub(super) type Defined = FxHashMap<TermId, usize>;

/// One argument of an application, and the type of the application unless that is generic.
struct Application {
    constructor: &'static str,
    argument: TermId,
    ty: Option<TermId>,
}

impl Writer<'_> {
    /// The identifier of a value, after the definitions that it still lacks.
    pub fn term(&mut self, root: TermId, defined: &mut Defined) -> Covered<String> {
        let (mut pending, mut entered) = (vec![root], FxHashSet::default());
        while let Some(&term) = pending.last() {
            if self.is_named(term, defined) {
                pending.pop();
                continue;
            }
            let applications = self.applications(term)?;
            let types = applications.iter().filter_map(|application| application.ty);
            let parts = self.env.eval.store.get(term).children().chain(types);
            let missing: Vec<TermId> = parts.filter(|&part| !self.is_named(part, defined)).collect();
            if missing.is_empty() {
                self.define(term, &applications, defined)?;
            } else if !entered.insert(term) {
                return uncovered("a term that occurs in its own type");
            }
            pending.extend(missing.into_iter().rev());
        }
        Ok(self.name(root, defined))
    }

    fn is_named(&self, term: TermId, defined: &Defined) -> bool {
        defined.contains_key(&term) || self.env.eval.store.symbol(term).is_some()
    }

    fn name(&mut self, term: TermId, defined: &Defined) -> String {
        defined.get(&term).map_or_else(|| self.symbol(term), |number| format!("t{number}"))
    }

    fn define(&mut self, term: TermId, applications: &[Application], defined: &mut Defined) -> Covered<()> {
        let mut comment = String::new();
        let definition = match self.env.eval.store.get(term) {
            Term::Pair(kind @ (PairKind::Arrow | PairKind::Variable), a, b) => {
                let constructor = if kind == PairKind::Arrow { "arrow" } else { "variable" };
                format!("{constructor} {} {}", self.name(a, defined), self.name(b, defined))
            }
            Term::Apply(f, _) | Term::Apply2(f, ..) | Term::Pair(PairKind::Opaque, f, _) => {
                let mut text = self.name(f, defined);
                for (index, &Application { constructor, argument, ty }) in applications.iter().enumerate() {
                    let function = if index == 0 { text } else { format!("({text})") };
                    let note =
                        ty.map_or("generic".to_owned(), |ty| format!("(has {})", self.name(ty, defined)));
                    text = format!("{constructor} {function} {} {note}", self.name(argument, defined));
                }
                text
            }
            _ => {
                let value = self.env.eval.store.value(term);
                comment.extend(value.map(|it| format!(" // {}", escaped(literal_text(&it).as_bytes()))));
                self.literal(term).map_or_else(|| uncovered("a term that is not a value"), Ok)?
            }
        };
        let number = defined.len() + 1;
        defined.insert(term, number);
        self.line(format!("symbol t{number} ≔ {definition};{comment}"));
        Ok(())
    }

    /// The one or two applications at the top of a term, innermost first.
    fn applications(&mut self, term: TermId) -> Covered<Vec<Application>> {
        let store = &mut self.env.eval.store;
        let applications = match store.get(term) {
            Term::Pair(PairKind::Opaque, f, a) => vec![("indexed", f, a, term)],
            Term::Apply(f, a) => vec![("app", f, a, term)],
            Term::Apply2(f, a, b) => {
                let partial = store.apply(f, a);
                vec![("app", f, a, partial), ("app", partial, b, term)]
            }
            _ => Vec::new(),
        };
        let typed = |(constructor, function, argument, whole)| {
            let (function_type, found) = (self.type_of(function)?, self.type_of(argument)?);
            let (ty, store) = (self.type_of(whole)?, &self.env.eval.store);
            if let Term::Pair(PairKind::Arrow, domain, range) = store.get(function_type)
                && !store.is_ground(found)
                && !takes_anything(store, domain, &[range])
            {
                return uncovered("an argument whose type is polymorphic or undeclared");
            }
            Ok(Application { constructor, argument, ty: store.is_ground(ty).then_some(ty) })
        };
        applications.into_iter().map(typed).collect()
    }

    pub fn type_of(&mut self, term: TermId) -> Covered<TermId> {
        if let Some(ty) = self.env.eval.store.known_type(term) {
            return Ok(ty);
        }
        self.env.eval.begin_command();
        self.env.eval.type_of(term).or_else(|_| uncovered("a term whose type cannot be computed"))
    }
}
