//! What names mean. Bindings form one stack, and each name points at its newest.
//!
//! Terms, steps and rules are named apart. A term overloads the older terms of its name, and hides
//! anything else. As in Ethos, so does a parameter, a bound variable or the name of a `let`.

use rustc_hash::FxHashMap;

use super::RuleId;
use crate::term::{NameId, Op, StepId, Store, TermId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Term(TermId),
    Form(Form),
    Step(StepId),
    /// Only when rules are not named apart.
    Rule(RuleId),
    /// The definition of this name failed.
    Broken,
}

/// A word that may head a term but is not one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Arrow,
    Apply,
    As,
    Overload,
    Variable,
    Define,
    Annotate,
    Match,
    Op(Op),
}

/// A height of the stack, to go back to.
#[derive(Clone, Copy, Debug)]
pub struct Mark(u32);

#[derive(Clone, Copy)]
struct Binding {
    name: NameId,
    meaning: Meaning,
    /// The binding that this one hides or overloads, or 0.
    older: u32,
    is_local: bool,
}

impl Binding {
    #[inline]
    fn term(&self) -> Option<TermId> {
        if let Meaning::Term(term) = self.meaning { Some(term) } else { None }
    }
}

#[derive(Clone)]
pub struct Scope {
    /// The first is unused, so that 0 means none.
    bindings: Vec<Binding>,
    /// For each name, its newest binding as a term and as a step.
    newest: Vec<[u32; 2]>,
    pub rules: FxHashMap<NameId, RuleId>,
    pub let_word: NameId,
}

impl Scope {
    pub fn new(store: &mut Store) -> Self {
        let let_word = store.names.intern(b"let");
        let unused = Binding { name: let_word, meaning: Meaning::Broken, older: 0, is_local: false };
        let mut scope =
            Self { bindings: vec![unused], newest: Vec::new(), rules: FxHashMap::default(), let_word };
        let forms = [
            ("->", Form::Arrow),
            ("_", Form::Apply),
            ("as", Form::As),
            ("eo::as", Form::Overload),
            ("eo::var", Form::Variable),
            ("eo::define", Form::Define),
            ("eo::match", Form::Match),
            ("!", Form::Annotate),
        ];
        for (name, form) in forms.into_iter().chain(Op::ALL.iter().map(|&op| (op.name(), Form::Op(op)))) {
            scope.bind(store.names.intern(name.as_bytes()), Meaning::Form(form));
        }
        use TermId as T;
        for term in [T::TYPE, T::BOOL, T::TRUE, T::FALSE, T::LIST, T::LIST_NIL, T::LIST_CONS] {
            if let Some(symbol) = store.symbol(term) {
                scope.bind(symbol.name, Meaning::Term(term));
            }
        }
        scope
    }

    #[inline]
    pub fn bind(&mut self, name: NameId, meaning: Meaning) {
        if self.newest.len() <= name.index() {
            self.newest.resize(name.index() + 1024, [0; 2]);
        }
        let newest = &mut self.newest[name.index()][namespace(meaning)];
        let older = std::mem::replace(newest, self.bindings.len() as u32);
        self.bindings.push(Binding { name, meaning, older, is_local: false });
    }

    pub fn bind_local(&mut self, name: NameId, term: TermId) {
        self.bind(name, Meaning::Term(term));
        self.bindings.last_mut().into_iter().for_each(|binding| binding.is_local = true);
    }

    #[inline]
    fn binding(&self, name: NameId, namespace: usize) -> Option<&Binding> {
        let index = self.newest.get(name.index())?[namespace];
        (index != 0).then(|| &self.bindings[index as usize])
    }

    #[inline]
    pub fn meaning(&self, name: NameId) -> Option<Meaning> {
        self.binding(name, 0).map(|binding| binding.meaning)
    }

    #[inline]
    pub fn step(&self, name: NameId) -> Option<StepId> {
        match self.binding(name, 1)?.meaning {
            Meaning::Step(step) => Some(step),
            _ => None,
        }
    }

    /// The terms that `name` may stand for, newest first.
    #[inline]
    pub fn overloads(&self, name: NameId) -> impl Iterator<Item = TermId> {
        self.chain(name).map_while(Binding::term)
    }

    #[inline]
    pub fn is_overloaded(&self, name: NameId) -> bool {
        self.overloads(name).nth(1).is_some()
    }

    /// How many of the overloads are parameters, bound variables or names of a `let`. They come first.
    pub fn local_overloads(&self, name: NameId) -> usize {
        self.chain(name).take_while(|binding| binding.is_local).count()
    }

    #[inline]
    fn chain(&self, name: NameId) -> impl Iterator<Item = &Binding> {
        std::iter::successors(self.binding(name, 0), |binding| {
            self.bindings.get(binding.older as usize).filter(|_| binding.older != 0)
        })
    }

    /// The terms that `name` stood for at `mark`, hidden or not, newest first.
    pub fn before(&self, name: NameId, mark: Mark) -> impl Iterator<Item = TermId> {
        let newest = self.newest.get(name.index()).map(|newest| newest[0]);
        let chain = std::iter::successors(newest, |&at| Some(self.bindings[at as usize].older));
        let chain = chain.take_while(|&at| at != 0).filter(move |&at| at < mark.0);
        chain.filter_map(|at| self.bindings[at as usize].term())
    }

    /// The same for all names that stood for some.
    pub fn terms_at(&self, mark: Mark) -> FxHashMap<NameId, Vec<TermId>> {
        let mut terms = FxHashMap::<NameId, Vec<TermId>>::default();
        for binding in self.bindings.iter().take(mark.0 as usize).rev() {
            binding.term().into_iter().for_each(|term| terms.entry(binding.name).or_default().push(term));
        }
        terms
    }

    /// The terms that have been bound since `mark`, and still are.
    pub fn since(&self, mark: Mark) -> impl Iterator<Item = (NameId, TermId)> {
        self.bindings.iter().skip(mark.0 as usize).filter_map(|binding| Some((binding.name, binding.term()?)))
    }

    /// Every binding, oldest first.
    pub fn all(&self) -> impl Iterator<Item = (NameId, Meaning)> {
        self.bindings[1..].iter().map(|binding| (binding.name, binding.meaning))
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark(self.bindings.len() as u32)
    }

    /// Undoes every binding made since `mark`.
    #[inline]
    pub fn restore(&mut self, mark: Mark) {
        let from = self.bindings.len().min(mark.0 as usize);
        for binding in self.bindings.drain(from..).rev() {
            self.newest[binding.name.index()][namespace(binding.meaning)] = binding.older;
        }
    }
}

#[inline]
fn namespace(meaning: Meaning) -> usize {
    usize::from(matches!(meaning, Meaning::Step(_)))
}
