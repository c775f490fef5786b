//! What printing knows of a signature beyond its terms, and terms as applications of its symbols.

use std::borrow::Cow;
use std::cell::RefCell;

use eoscope_kernel::elab::Meaning;
use eoscope_kernel::term::{Op, PairKind, ProgramId, Role, Sugar, Term, TermId};
use indexmap::IndexSet;
use serde::{Deserialize, Serialize};

use super::{Node, Printer};
use crate::guide::Guide;

/// How terms are written for a reader.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Notation {
    /// As S-expressions, with the proof's names for shared terms.
    #[default]
    Exact,
    /// As mathematics, by the guide of the signature.
    Mathematical,
}

#[derive(Default)]
pub(crate) struct Style {
    pub guide: Guide,
    /// By file: whether what it declares belongs to the signature. The guide says nothing of a user's symbols.
    pub signature_files: Vec<bool>,
    /// The skolems in the order in which they were first printed, which numbers them.
    pub skolems: RefCell<IndexSet<TermId>>,
}

/// A term as a head with its indices and operands. A term that is no application is its own head.
pub(crate) struct Parts {
    pub head: TermId,
    pub operands: Vec<TermId>,
    /// The place of the first operand among the items of the S-expression.
    pub offset: usize,
}

impl Printer<'_> {
    pub fn parts(&mut self, term: TermId) -> Parts {
        let is_annotated = |this: &Self, term| match this.env.eval.store.get(term) {
            Term::Pair(PairKind::Opaque, symbol, _)
                if this.env.eval.store.sugar(symbol) == Sugar::Ambiguous =>
            {
                Some(symbol)
            }
            _ => None,
        };
        let items = match self.env.eval.store.get(term) {
            _ if is_annotated(self, term).is_some() => vec![Node::Term(term)],
            Term::Apply(..) | Term::Apply2(..) | Term::Pair(PairKind::Opaque, ..) => {
                self.application(term, false)
            }
            _ => vec![Node::Term(term)],
        };
        let offset = 1 + usize::from(matches!(items[0], Node::Word(_)));
        let mut terms =
            items.into_iter().filter_map(|item| if let Node::Term(term) = item { Some(term) } else { None });
        let (head, mut operands) = (terms.next().unwrap_or(term), Vec::from_iter(terms));
        let head = is_annotated(self, head).unwrap_or(head);
        match self.surplus(head, term) {
            Some((function, count)) if count <= operands.len() => {
                let own = operands.len() - count;
                Parts { head: function, operands: operands.split_off(own), offset: offset + own }
            }
            _ => Parts { head, operands, offset },
        }
    }

    /// If a symbol of the signature gives a function here, which is applied in turn: that function, and to how many
    /// operands. So `(ite c f g x)` is no `ite` of four operands.
    fn surplus(&mut self, symbol: TermId, term: TermId) -> Option<(TermId, usize)> {
        let (head, arguments) = self.env.eval.store.spine(term);
        let own = self.arity(symbol, head).filter(|&own| own < arguments.len())?;
        Some((self.env.eval.store.apply_all(head, &arguments[..own]), arguments.len() - own))
    }

    /// How many operands a symbol of the signature is declared with, beyond the indices that it has in `indexed`.
    pub fn arity(&self, symbol: TermId, indexed: TermId) -> Option<usize> {
        let store = &self.env.eval.store;
        let (mut ty, mut count) = (self.signature_name(symbol).and(store.known_type(symbol))?, 0_usize);
        while let Term::Pair(PairKind::Arrow, _, inner) | Term::Op(Op::Requires, [_, _, inner]) =
            store.get(ty)
        {
            count += usize::from(matches!(store.get(ty), Term::Pair(..)));
            ty = inner;
        }
        let inner = |&head: &TermId| match store.get(head) {
            Term::Pair(PairKind::Opaque, f, _) => Some(f),
            _ => None,
        };
        count.checked_sub(std::iter::successors(inner(&indexed), inner).count())
    }

    /// The name of a symbol that belongs to the signature.
    pub fn signature_name(&self, symbol: TermId) -> Option<Cow<'_, str>> {
        let store = &self.env.eval.store;
        let Term::Symbol(_) = store.get(symbol) else { return None };
        let symbol = store.symbol(symbol)?;
        let files = &self.style.signature_files;
        let is_of_signature = symbol.span.is_none_or(|span| files.get(span.file.0 as usize) == Some(&true));
        is_of_signature.then(|| store.names.text(symbol.name))
    }

    /// The operands of `term`, if it applies the signature's symbol of this name.
    pub fn operands_of(&mut self, name: &str, term: TermId) -> Option<Vec<TermId>> {
        let head = self.env.eval.store.head(term);
        (head != term && self.signature_name(head)? == name).then(|| self.parts(term).operands)
    }

    /// The same for a symbol with exactly `N` operands.
    pub fn applied<const N: usize>(&mut self, name: &str, term: TermId) -> Option<[TermId; N]> {
        self.operands_of(name, term)?.try_into().ok()
    }

    /// The signature's oldest symbol of this name, even if the proof hides it.
    pub fn signature_symbol(&self, name: &str) -> Option<TermId> {
        self.env.scope.all().find_map(|(_, meaning)| match meaning {
            Meaning::Term(symbol) if self.signature_name(symbol)? == name => Some(symbol),
            _ => None,
        })
    }

    pub fn program_called(&self, name: &str) -> Option<ProgramId> {
        match self.env.eval.store.role(self.signature_symbol(name)?)? {
            &Role::Program(program) => Some(program),
            _ => None,
        }
    }

    pub fn is_formula(&mut self, term: TermId) -> bool {
        self.env.eval.try_type(term) == Ok(Some(TermId::BOOL))
    }
}
