//! Printed terms: plain text, with marks beside it.

use std::fmt;

use eoscope_kernel::term::TermId;
use serde::{Deserialize, Serialize};

use super::Node;

/// A printed term.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TermText {
    /// The text, on one line unless a quoted symbol has a line break.
    pub text: String,
    /// A highlight may hold other marks. No other two overlap.
    pub marks: Vec<Mark>,
}

/// A stretch of a [`TermText`], in bytes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mark {
    /// The offset of its first byte.
    pub start: usize,
    /// The offset just after its last byte.
    pub end: usize,
    /// What is special about it.
    pub kind: MarkKind,
}

/// What is special about a stretch of text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum MarkKind {
    /// This is where two terms clash.
    Highlight,
    /// A name or an ellipsis, which [`Proof::expand`](crate::Proof::expand) replaces.
    Fold(TermRef),
    /// A declared symbol, for [`Proof::definition`](crate::Proof::definition).
    Link(DefinitionRef),
}

/// A folded part of a term. It means something only to the proof that gave it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct TermRef {
    pub(crate) term: u32,
    pub(crate) is_variables: bool,
    pub(crate) items: Option<(u32, u32)>,
    #[serde(default)]
    pub(crate) is_math: bool,
}

/// A rule, a program or a constant. It means something only to the proof that gave it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct DefinitionRef(pub(crate) u32);

/// A run of text that is marked alike throughout.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Piece<'a> {
    /// The text.
    pub text: &'a str,
    /// Whether it is inside a highlight.
    pub is_highlighted: bool,
    /// What it hides.
    pub fold: Option<TermRef>,
    /// What it names.
    pub link: Option<DefinitionRef>,
}

impl TermText {
    /// The whole text, cut wherever a mark begins or ends.
    pub fn pieces(&self) -> Vec<Piece<'_>> {
        let mut cuts: Vec<usize> = self.marks.iter().flat_map(|mark| [mark.start, mark.end]).collect();
        cuts.extend([0, self.text.len()]);
        cuts.sort_unstable();
        cuts.dedup();
        let piece = |cut: &[usize]| {
            let mut piece =
                Piece { text: self.text.get(cut[0]..cut[1])?, is_highlighted: false, fold: None, link: None };
            for mark in self.marks.iter().filter(|mark| mark.start <= cut[0] && cut[1] <= mark.end) {
                match mark.kind {
                    MarkKind::Highlight => piece.is_highlighted = true,
                    MarkKind::Fold(fold) => piece.fold = Some(fold),
                    MarkKind::Link(link) => piece.link = Some(link),
                }
            }
            Some(piece)
        };
        cuts.windows(2).filter_map(piece).collect()
    }

    /// Marks the text from `start` to its present end.
    pub(super) fn mark(&mut self, start: usize, kind: MarkKind) {
        self.marks.push(Mark { start, end: self.text.len(), kind });
    }

    pub(super) fn fold(&mut self, text: &str, node: Node, items: Option<(u32, u32)>) {
        let start = self.text.len();
        self.text.push_str(text);
        let (term, is_variables, items) = match node {
            Node::Term(term) => (term, false, items),
            Node::Variables(term) => (term, true, items),
            Node::Declaration(_, ty) => (ty, false, None),
            Node::Word(_) => return,
        };
        self.mark(start, MarkKind::Fold(TermRef { term: term.0, is_variables, items, is_math: false }));
    }

    /// `operands` are those that are folded, if not the whole term.
    pub(super) fn fold_math(&mut self, text: &str, term: TermId, operands: Option<(u32, u32)>) {
        let start = self.text.len();
        self.text.push_str(text);
        self.mark(
            start,
            MarkKind::Fold(TermRef { term: term.0, is_variables: false, items: operands, is_math: true }),
        );
    }

    pub(crate) fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), marks: Vec::new() }
    }

    pub(crate) fn append(&mut self, other: &Self) {
        let moved = |mark: &Mark| Mark {
            start: mark.start + self.text.len(),
            end: mark.end + self.text.len(),
            kind: mark.kind,
        };
        self.marks.extend(other.marks.iter().map(moved));
        self.text += &other.text;
    }

    /// The terms that are folded as a whole, skolems among them.
    pub(crate) fn folded(&self) -> impl Iterator<Item = TermId> {
        self.marks.iter().filter_map(|mark| match mark.kind {
            MarkKind::Fold(TermRef { term, items: None, .. }) => Some(TermId(term)),
            _ => None,
        })
    }
}

impl fmt::Display for TermText {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}
