//! Prints terms as the user would write them or, in `math`, as a mathematician would.
//!
//! The cost depends on the room that is given, never on the size of a term as a tree. What does not
//! fit, and what the proof has a name for, is folded and can be printed on demand.

mod atoms;
mod exact;
mod math;
mod numbers;
mod operands;
mod polynomial;
mod skolems;
mod style;
mod text;
mod view;

use rustc_hash::FxHashMap;

use math::Place;

pub(crate) use atoms::{literal_text, symbol_text};
pub(crate) use polynomial::Polynomial;
pub use style::Notation;
pub(crate) use style::{Parts, Style};
pub use text::{DefinitionRef, Mark, MarkKind, Piece, TermRef, TermText};
pub(crate) use view::{Node, View};

use eoscope_kernel::elab::Environment;
use eoscope_kernel::term::{NameId, Term, TermId};

/// Where a part of a term is: at each level, its index among the items between the parentheses.
pub(crate) type Path = Vec<usize>;

/// Nesting beyond this is folded. It also bounds the printer's recursion.
pub(crate) const MAX_DEPTH: usize = 24;
/// A list with a highlight in it shows all its items up to this length; beyond, the highlight's neighbours.
const SHORT_LIST: usize = 12;

/// The proof's names for terms.
#[derive(Default)]
pub(crate) struct Abbreviations(FxHashMap<TermId, NameId>);

impl Abbreviations {
    pub fn new(env: &Environment) -> Self {
        let is_worth_it = |term| match env.eval.store.get(term) {
            Term::Apply(..) | Term::Apply2(..) | Term::Pair(..) => true,
            _ => matches!(term, TermId::LIST | TermId::LIST_NIL | TermId::LIST_CONS),
        };
        Self(env.abbreviations.iter().rev().copied().filter(|&(term, _)| is_worth_it(term)).collect())
    }

    pub fn get(&self, term: TermId) -> Option<NameId> {
        self.0.get(&term).copied()
    }
}

pub(crate) struct Printer<'a> {
    pub env: &'a mut Environment,
    pub abbreviations: &'a Abbreviations,
    pub style: &'a Style,
    pub notation: Notation,
}

struct Output {
    text: TermText,
    room: usize,
}

impl Output {
    fn with_room(room: usize) -> Self {
        Self { text: TermText::default(), room }
    }
}

/// A term as an S-expression, for a message about a signature.
pub(crate) fn brief(env: &mut Environment, abbreviations: &Abbreviations, term: TermId) -> String {
    Printer { env, abbreviations, style: &Style::default(), notation: Notation::Exact }.brief(term).text
}

impl Printer<'_> {
    /// For a message or a table row.
    pub fn brief(&mut self, term: TermId) -> TermText {
        self.print(term, 100, &[])
    }

    pub fn full(&mut self, term: TermId) -> TermText {
        self.highlighted(term, &[])
    }

    pub fn highlighted(&mut self, term: TermId, paths: &[Path]) -> TermText {
        self.print(term, 240, paths)
    }

    /// What a fold hides.
    pub fn unfolded(&mut self, fold: TermRef) -> TermText {
        let mut out = Output::with_room(1000);
        if fold.is_math {
            out.room = 400;
            self.unfolded_math(fold, &mut out);
            return out.text;
        }
        let node = if fold.is_variables {
            Node::Variables(TermId(fold.term))
        } else {
            Node::Term(TermId(fold.term))
        };
        match (self.view(node), fold.items) {
            (View::List(items), Some((from, to))) => {
                self.items(node, &items, from as usize..items.len().min(to as usize), &[], 0, &mut out);
            }
            (View::Atom(text), _) => out.text.text = text,
            _ => self.node(node, &[], 0, &mut out),
        }
        out.text
    }

    pub fn print(&mut self, term: TermId, room: usize, paths: &[Path]) -> TermText {
        let (mut out, paths) = (Output::with_room(room), paths.iter().map(Vec::as_slice).collect());
        self.term(term, &Place { paths, ..Place::top(0, room) }, &mut out);
        out.text
    }

    /// As a side of an equation.
    pub fn operand(&mut self, term: TermId, room: usize) -> TermText {
        let mut out = Output::with_room(room);
        self.term(term, &Place::top(math::SIDE, room), &mut out);
        out.text
    }

    /// In the notation that was chosen.
    fn term(&mut self, term: TermId, place: &Place<'_>, out: &mut Output) {
        out.room = out.text.text.len() + place.room;
        match self.notation {
            Notation::Exact => self.node(Node::Term(term), &place.paths, place.depth, out),
            Notation::Mathematical => self.math(term, place, out),
        }
    }

    fn node(&mut self, node: Node, paths: &[&[usize]], depth: usize, out: &mut Output) {
        let start = out.text.text.len();
        let leads_on = paths.iter().any(|path| !path.is_empty());
        let name = match node {
            Node::Term(term) if depth > 0 && !leads_on && !self.is_atom(term) => self.abbreviations.get(term),
            _ => None,
        };
        if let Some(name) = name {
            out.text.fold(&symbol_text(self.env.eval.store.names.bytes(name)), node, None);
        } else {
            match self.view(node) {
                View::Atom(text) if text.len() > 2 * out.room => {
                    let cut = (0..=out.room).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
                    out.text.fold(&format!("{}…", &text[..cut]), node, None);
                }
                View::Atom(text) => {
                    out.text.text.push_str(&text);
                    if let Some(definition) = self.definition(node) {
                        out.text.mark(start, MarkKind::Link(definition));
                    }
                }
                View::List(_) if depth >= MAX_DEPTH => out.text.fold("…", node, None),
                View::List(items) => {
                    out.text.text.push('(');
                    self.items(node, &items, 0..items.len(), paths, depth, out);
                    out.text.text.push(')');
                }
            }
        }
        if paths.iter().any(|path| path.is_empty()) || leads_on && depth >= MAX_DEPTH {
            out.text.mark(start, MarkKind::Highlight);
        }
    }

    fn items(
        &mut self,
        list: Node,
        items: &[Node],
        range: std::ops::Range<usize>,
        paths: &[&[usize]],
        depth: usize,
        out: &mut Output,
    ) {
        let marked: Vec<usize> = paths.iter().filter_map(|path| path.first().copied()).collect();
        let is_near = |index: usize| marked.iter().any(|&at| at.abs_diff(index) <= 2);
        let is_focused = !marked.is_empty() && items.len() > SHORT_LIST;
        let mut index = range.start;
        while index < range.end {
            if index > range.start {
                out.text.text.push(' ');
            }
            let has_room = out.text.text.len() < out.room;
            let shows = |at: usize| {
                at == range.start || marked.contains(&at) || has_room && (!is_focused || is_near(at))
            };
            if shows(index) {
                let inner: Vec<&[usize]> =
                    paths.iter().filter_map(|path| path.strip_prefix(&[index])).collect();
                self.node(items[index], &inner, depth + 1, out);
                index += 1;
            } else {
                let end = (index..range.end).find(|&at| shows(at)).unwrap_or(range.end);
                out.text.fold("…", list, Some((index as u32, end as u32)));
                index = end;
            }
        }
    }

    fn definition(&self, node: Node) -> Option<DefinitionRef> {
        let Node::Term(term) = node else { return None };
        let store = &self.env.eval.store;
        (matches!(store.get(term), Term::Symbol(_)) && store.symbol(term)?.span.is_some())
            .then_some(DefinitionRef(term.0))
    }
}
