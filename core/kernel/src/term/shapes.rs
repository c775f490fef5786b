//! Builds applications, function types and lists in their one form, and takes them apart.

use super::{PairKind, Store, Term, TermId};

impl Store {
    pub fn apply(&mut self, f: TermId, argument: TermId) -> TermId {
        match self.get(f) {
            Term::Apply(head, first) => self.cell(head, first, argument),
            _ => self.intern(Term::Apply(f, argument)),
        }
    }

    #[inline]
    pub fn apply2(&mut self, f: TermId, a: TermId, b: TermId) -> TermId {
        match self.get(f) {
            Term::Apply(head, first) => {
                let function = self.cell(head, first, a);
                self.apply(function, b)
            }
            _ => self.cell(f, a, b),
        }
    }

    /// `(f a b)` for an `f` that is known not to be an `Apply`, such as a symbol.
    pub fn cell(&mut self, f: TermId, a: TermId, b: TermId) -> TermId {
        self.intern(Term::Apply2(f, a, b))
    }

    pub fn apply_all(&mut self, f: TermId, arguments: &[TermId]) -> TermId {
        arguments.chunks(2).fold(f, |f, chunk| match *chunk {
            [a, b] => self.apply2(f, a, b),
            _ => self.apply(f, chunk[0]),
        })
    }

    /// The function and the last argument of an application.
    #[inline]
    pub fn split(&mut self, id: TermId) -> Option<(TermId, TermId)> {
        match self.get(id) {
            Term::Apply(f, argument) => Some((f, argument)),
            Term::Apply2(f, a, b) => Some((self.apply(f, a), b)),
            _ => None,
        }
    }

    /// The head and all the arguments.
    pub fn spine(&self, mut id: TermId) -> (TermId, Vec<TermId>) {
        let mut arguments = Vec::new();
        loop {
            id = match self.get(id) {
                Term::Apply(f, a) => {
                    arguments.push(a);
                    f
                }
                Term::Apply2(f, a, b) => {
                    arguments.extend([b, a]);
                    f
                }
                _ => break,
            };
        }
        arguments.reverse();
        (id, arguments)
    }

    pub fn pair(&mut self, kind: PairKind, a: TermId, b: TermId) -> TermId {
        self.intern(Term::Pair(kind, a, b))
    }

    #[cold]
    pub fn call(&mut self, program: TermId, arguments: &[TermId]) -> TermId {
        let application = self.apply_all(program, arguments);
        self.pair(PairKind::Call, application, TermId::NONE)
    }

    pub fn arrows(&mut self, domains: &[TermId], range: TermId) -> TermId {
        domains.iter().rfold(range, |range, &domain| self.pair(PairKind::Arrow, domain, range))
    }

    /// The domains of a function type, and the range that is no longer one.
    pub fn domains(&self, mut ty: TermId) -> (Vec<TermId>, TermId) {
        let mut domains = Vec::new();
        while let Term::Pair(PairKind::Arrow, domain, range) = self.get(ty) {
            domains.push(domain);
            ty = range;
        }
        (domains, ty)
    }

    /// The pattern for an argument itself, if its domain has one, and the argument's type.
    pub fn domain_parts(&self, domain: TermId) -> (Option<TermId>, TermId) {
        match self.get(domain) {
            Term::Pair(PairKind::Quote, pattern, ty) => (Some(pattern), ty),
            _ => (None, domain),
        }
    }

    /// The `eo::List` of these elements.
    pub fn list(&mut self, elements: &[TermId]) -> TermId {
        elements.iter().rfold(TermId::LIST_NIL, |rest, &element| self.cell(TermId::LIST_CONS, element, rest))
    }

    /// The elements of an `eo::List`, if that is what `list` is.
    pub fn elements(&self, mut list: TermId) -> Option<Vec<TermId>> {
        let mut elements = Vec::new();
        while let Term::Apply2(TermId::LIST_CONS, element, rest) = self.get(list) {
            elements.push(element);
            list = rest;
        }
        (list == TermId::LIST_NIL).then_some(elements)
    }

    /// The same, if all are variables and none is stuck.
    pub fn variables_of(&self, list: TermId) -> Option<Vec<TermId>> {
        self.elements(list)
            .filter(|members| self.is_value(list) && members.iter().all(|&it| self.is_variable(it)))
    }

    #[inline]
    pub fn is_variable(&self, term: TermId) -> bool {
        matches!(self.get(term), Term::Pair(PairKind::Variable, ..))
    }
}
