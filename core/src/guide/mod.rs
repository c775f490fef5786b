//! Guides: data beside a signature that says how its terms and proofs read. See `docs/guides.md`.
//!
//! A guide speaks of symbols, rules and programs by name, so one serves every signature that has those names.
//! No verdict rests on it.

mod read;
mod template;

use rustc_hash::FxHashMap;

pub(crate) use template::{Segment, Template};

use crate::Role;

/// Everything binds tighter than level 0, and nothing tighter than this.
pub(crate) const ATOMIC: u8 = 100;

#[derive(Clone, Default)]
pub(crate) struct Guide {
    /// By a symbol's name or, for one symbol applied to another, by both names with a space between them.
    pub forms: FxHashMap<String, Vec<Form>>,
    pub skolems: ByName<Skolem>,
    pub smtlib: ByName<Template>,
    /// Calls that give the value of a symbol's application. The first whose program exists is made.
    pub evaluations: ByName<Vec<Template>>,
    pub roles: ByName<(Part, Template)>,
    /// By a rule or a program.
    pub failures: ByName<Template>,
    pub methods: ByName<Method>,
    /// By a word in the comment above a trusted step.
    pub trust: ByName<String>,
}

/// One way to write the applications of a symbol.
#[derive(Clone)]
pub(crate) struct Form {
    pub level: u8,
    pub shape: Shape,
}

#[derive(Clone)]
pub(crate) enum Shape {
    Infix(Infix),
    Template(Template),
}

#[derive(Clone, Default)]
pub(crate) struct Infix {
    pub separator: String,
    /// An operand with the same symbol needs no parentheses.
    pub is_flat: bool,
    /// Nor does the first, or the last, if it has the same level.
    pub is_left: bool,
    pub is_right: bool,
    /// A negative operand is subtracted.
    pub is_sum: bool,
    /// The first operand may be a coefficient, which gives the whole its sign.
    pub is_product: bool,
    /// The form is only for operands that are formulas.
    pub is_of_formulas: bool,
}

/// A constant that the solver introduces. It is written as a numbered stem, and explained apart.
#[derive(Clone)]
pub(crate) struct Skolem {
    pub stem: Template,
    pub meaning: Template,
}

/// The part that a rule plays in an outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    /// Its steps are the argument.
    Key(Role),
    /// Its steps are contracted, but give a reason to a lemma that has no better one.
    Minor,
    /// It gives a lemma its final form, once the local assumptions are discharged.
    Closing,
    Plumbing,
}

/// A way to find what is wrong with a step, other than by retracing its rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Resolution,
    Polynomials,
    Chain,
    Congruence,
    Literals,
}

/// Values by names and by prefixes. A name comes before a prefix, and a longer prefix before a shorter one.
#[derive(Clone)]
pub(crate) struct ByName<T> {
    names: FxHashMap<String, T>,
    prefixes: Vec<(String, T)>,
}

impl<T> Default for ByName<T> {
    fn default() -> Self {
        Self { names: FxHashMap::default(), prefixes: Vec::new() }
    }
}

impl<T> ByName<T> {
    /// A pattern that ends in `...` is a prefix.
    fn set(&mut self, pattern: &str, value: T) {
        match pattern.strip_suffix("...") {
            Some(prefix) => self.prefixes.push((prefix.to_owned(), value)),
            None => drop(self.names.insert(pattern.to_owned(), value)),
        }
    }

    pub fn get(&self, name: &str) -> Option<&T> {
        self.names.get(name).or_else(|| {
            let matching = self.prefixes.iter().filter(|(prefix, _)| name.starts_with(prefix));
            matching.max_by_key(|(prefix, _)| prefix.len()).map(|(_, value)| value)
        })
    }
}
