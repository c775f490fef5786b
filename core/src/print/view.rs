//! Undoes desugaring, one level at a time.

use eoscope_kernel::term::{Op, PairKind, Side, Sugar, Term, TermId};

use super::Printer;
use super::atoms::{literal_text, symbol_text};

/// Something that is written as an atom or between parentheses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    Term(TermId),
    Word(&'static str),
    /// A binder's list of variables, as `((x Int) ...)`.
    Variables(TermId),
    /// A variable and its type, as `(x Int)`.
    Declaration(TermId, TermId),
}

pub(crate) enum View {
    Atom(String),
    List(Vec<Node>),
}

impl Printer<'_> {
    pub(super) fn is_atom(&self, term: TermId) -> bool {
        self.variable_name(term).is_some() || self.env.eval.store.get(term).children().next().is_none()
    }

    pub fn view(&mut self, node: Node) -> View {
        let term = match node {
            Node::Term(term) => term,
            Node::Word(word) => return View::Atom(word.to_owned()),
            Node::Variables(list) => return View::List(self.declarations(list).unwrap_or_default()),
            Node::Declaration(variable, ty) => return View::List(vec![Node::Term(variable), Node::Term(ty)]),
        };
        let name = self.variable_name(term).filter(|_| !self.has_namesake(term));
        name.map_or_else(|| self.spelling(term, true), View::Atom)
    }

    /// Without `binds`, variables are written out as terms, so that the text reads back as this term.
    pub fn spelling(&mut self, term: TermId, binds: bool) -> View {
        let store = &self.env.eval.store;
        let form = |word, parts: &[TermId]| {
            View::List([Node::Word(word)].into_iter().chain(parts.iter().copied().map(Node::Term)).collect())
        };
        match store.get(term) {
            Term::Symbol(_) | Term::Param(_) => {
                let name = self.abbreviations.get(term).or(store.symbol(term).map(|symbol| symbol.name));
                View::Atom(name.map(|name| symbol_text(store.names.bytes(name))).unwrap_or_default())
            }
            Term::Integer(_) | Term::Ratio(..) | Term::Literal(_) => {
                View::Atom(store.value(term).map(|value| literal_text(&value)).unwrap_or_default())
            }
            Term::Pair(PairKind::Variable, name, ty) => form("eo::var", &[name, ty]),
            Term::Pair(PairKind::Quote, pattern, _) => form("eo::quote", &[pattern]),
            Term::Pair(PairKind::Arrow, ..) => {
                let (domains, range) = store.domains(term);
                form("->", &[domains, vec![range]].concat())
            }
            Term::Pair(PairKind::Opaque, symbol, ty) if store.sugar(symbol) == Sugar::Ambiguous => {
                form("as", &[symbol, ty])
            }
            Term::Op(Op::ListConcat, [f, a, b]) if store.is_list_param(a) || store.is_list_param(b) => {
                match self.elements(f, term) {
                    Some(elements) => View::List([f].into_iter().chain(elements).map(Node::Term).collect()),
                    None => form("eo::list_concat", &[f, a, b]),
                }
            }
            Term::Pair(PairKind::Call, call, _) => View::List(self.application(call, binds)),
            Term::Op(op, parts) => form(op.name(), &parts[..op.arity()]),
            Term::Apply(..) | Term::Apply2(..) | Term::Pair(PairKind::Opaque, ..) => {
                View::List(self.application(term, binds))
            }
        }
    }

    pub(super) fn application(&mut self, term: TermId, binds: bool) -> Vec<Node> {
        let store = &self.env.eval.store;
        let (mut head, mut arguments) = store.spine(term);
        if matches!(store.sugar(head), Sugar::Binder(_))
            && arguments.len() > 2
            && !store.wide_binders.contains(&head)
        {
            let functions = std::iter::successors(Some(term), |&term| store.get(term).children().next());
            let bound = functions.take_while(|&function| function != head).last();
            return [Node::Word("_")]
                .into_iter()
                .chain(bound.into_iter().chain(arguments.drain(2..)).map(Node::Term))
                .collect();
        }
        let mut indices = Vec::new();
        while let Term::Pair(PairKind::Opaque, f, index) = store.get(head)
            && store.sugar(f) != Sugar::Ambiguous
        {
            indices.push(index);
            head = f;
        }
        let is_indexed = !indices.is_empty();
        arguments.splice(0..0, indices.into_iter().rev());
        let sugared = match (store.sugar(head), &arguments[..]) {
            (Sugar::List { .. }, [_, _]) => self.elements(head, term),
            (Sugar::ArgList(_), &[list]) if store.is_list_param(list) => Some(vec![list]),
            (Sugar::ArgList(constructor), &[list]) => {
                self.elements(constructor, list).filter(|it| !it.is_empty())
            }
            (Sugar::List { .. } | Sugar::ArgList(_), _) | (Sugar::Associative(_), [_, _, _, ..]) => None,
            (Sugar::Chainable(_) | Sugar::Pairwise(_), [_] | [_, _, _, ..]) => None,
            (Sugar::Opaque(_), _) if !is_indexed => None,
            _ => Some(arguments.clone()),
        };
        let raw = sugared.is_none().then_some(Node::Word("_"));
        let mut items: Vec<Node> = raw
            .into_iter()
            .chain([head].into_iter().chain(sugared.unwrap_or(arguments)).map(Node::Term))
            .collect();
        if let (Sugar::Binder(_), Some(&Node::Term(list))) = (self.env.eval.store.sugar(head), items.get(1))
            && binds
            && self.declarations(list).is_some()
        {
            items[1] = Node::Variables(list);
        }
        items
    }

    /// The arguments that `f` was written with to give `list`, if there are such.
    fn elements(&mut self, f: TermId, list: TermId) -> Option<Vec<TermId>> {
        let store = &self.env.eval.store;
        let Sugar::List { side, nil, collapses } = store.sugar(f) else { return None };
        let (mut elements, mut rest) = (Vec::new(), list);
        while let Some((element, tail)) = match store.get(rest) {
            Term::Apply2(head, a, b) if head == f => Some(side.arrange(a, b)),
            Term::Op(Op::ListConcat, [head, a, b]) if head == f => {
                Some(side.arrange(a, b)).filter(|it| store.is_list_param(it.0))
            }
            _ => None,
        } {
            elements.push(element);
            rest = tail;
        }
        let has_tail = store.is_list_param(rest);
        let is_nil = rest == nil || matches!(store.get(rest), Term::Op(Op::Nil, [head, ..]) if head == f);
        elements.extend(has_tail.then_some(rest));
        if side == Side::Left {
            elements.reverse();
        }
        let is_proper = has_tail || is_nil || self.env.eval.nil_for(f, *elements.first()?) == Ok(Some(rest));
        (is_proper && !(collapses && elements.len() == 1)).then_some(elements)
    }

    fn declarations(&mut self, list: TermId) -> Option<Vec<Node>> {
        let Term::Apply2(constructor, ..) = self.env.eval.store.get(list) else { return None };
        let variables = self.elements(constructor, list)?;
        let declaration = |variable| match self.env.eval.store.get(variable) {
            Term::Pair(PairKind::Variable, _, ty) => {
                self.variable_name(variable).map(|_| Node::Declaration(variable, ty))
            }
            _ => None,
        };
        variables.into_iter().map(declaration).collect()
    }

    pub fn variable_name(&self, term: TermId) -> Option<String> {
        let store = &self.env.eval.store;
        let Term::Pair(PairKind::Variable, name, _) = store.get(term) else { return None };
        store.variable_name(name).map(|name| symbol_text(&name))
    }
}
