//! Prints terms whole, so that the text reads back as the same terms. Its size is linear in their DAG.

use eoscope_kernel::term::{NameId, TermId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Node, Printer, View, symbol_text};

/// Names for shared subterms, each using only those before it, and the terms that were asked for.
pub(crate) struct Exact {
    pub definitions: Vec<(String, String)>,
    pub terms: Vec<String>,
}

impl Exact {
    /// The first term, with the definitions around it.
    pub fn closed(self) -> String {
        let openings = self.definitions.iter().map(|(name, text)| format!("(eo::define (({name} {text})) "));
        openings.chain(self.terms.into_iter().take(1)).collect::<String>()
            + &")".repeat(self.definitions.len())
    }
}

impl Printer<'_> {
    /// The proof's names are used for the subterms where `may_use` allows.
    pub fn exact(&mut self, roots: &[TermId], may_use: impl Fn(NameId) -> bool) -> Exact {
        let mut views: FxHashMap<TermId, View> = FxHashMap::default();
        let (mut shared, mut parts_first) = (FxHashSet::default(), Vec::new());
        let mut pending: Vec<(TermId, bool)> = roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((term, is_finished)) = pending.pop() {
            if is_finished {
                parts_first.push(term);
                continue;
            }
            if views.contains_key(&term) {
                shared.insert(term);
                continue;
            }
            let view = match self.abbreviations.get(term).filter(|&name| may_use(name)) {
                Some(name) => View::Atom(symbol_text(self.env.eval.store.names.bytes(name))),
                None => self.spelling(term, false),
            };
            if let View::List(items) = &view {
                pending.push((term, true));
                pending.extend(items.iter().rev().filter_map(|item| {
                    if let Node::Term(part) = item { Some((*part, false)) } else { None }
                }));
            }
            views.insert(term, view);
        }

        let names = &self.env.eval.store.names;
        let fresh =
            (1_u64..).map(|number| format!("@s{number}")).filter(|name| !names.contains(name.as_bytes()));
        let mut definitions = Vec::new();
        for (term, name) in parts_first.into_iter().filter(|term| shared.contains(term)).zip(fresh) {
            definitions.push((name.clone(), text(term, &views)));
            views.insert(term, View::Atom(name));
        }
        Exact { definitions, terms: roots.iter().map(|&root| text(root, &views)).collect() }
    }
}

fn text(root: TermId, views: &FxHashMap<TermId, View>) -> String {
    let mut text = String::new();
    let mut pending = vec![Node::Term(root)];
    while let Some(node) = pending.pop() {
        if !text.is_empty() && !text.ends_with('(') && node != Node::Word(")") {
            text.push(' ');
        }
        match node {
            Node::Word(word) => text.push_str(word),
            Node::Term(term) | Node::Variables(term) | Node::Declaration(term, _) => match &views[&term] {
                View::Atom(atom) => text.push_str(atom),
                View::List(items) => {
                    text.push('(');
                    pending.push(Node::Word(")"));
                    pending.extend(items.iter().rev());
                }
            },
        }
    }
    text
}
