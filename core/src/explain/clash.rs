//! Finds where two terms differ, or where a pattern fails, in the terms as they are printed.

use eoscope_kernel::eval::Substitution;
use eoscope_kernel::term::{Term, TermId};

use super::{Explainer, Fact};
use crate::input::Location;
use crate::print::{MAX_DEPTH, Node, Notation, Path, View};

/// A diff highlights at most this many places.
const MAX_DIFFERENCES: usize = 8;

/// The smallest printed parts of a pattern and a term that do not match.
pub(super) struct Clash {
    pub path: Path,
    pub pattern: TermId,
    pub term: TermId,
    /// A parameter that would need two values: it, the first and the second.
    pub rebound: Option<[TermId; 3]>,
}

impl Explainer<'_> {
    /// Matches, and extends `substitution` as far as that goes well.
    pub(super) fn clash(
        &mut self,
        pattern: TermId,
        term: TermId,
        substitution: &mut Substitution,
    ) -> Option<Clash> {
        let mut before = substitution.clone();
        let (param, second) = self.printer.env.eval.matches(pattern, term, substitution).err()?;
        let is_param = matches!(self.printer.env.eval.store.get(param), Term::Param(_));
        let rebound = substitution.get(&param).filter(|_| is_param).map(|&first| [param, first, second]);
        let mut clash = Clash { path: Path::new(), pattern, term, rebound };
        while let Some((index, pattern, term)) = self.clashing_item(clash.pattern, clash.term, &mut before) {
            clash.path.push(index);
            (clash.pattern, clash.term) = (pattern, term);
        }
        Some(clash)
    }

    /// The first item that does not match, if the two are lists with one head whose items correspond.
    fn clashing_item(
        &mut self,
        pattern: TermId,
        term: TermId,
        bound: &mut Substitution,
    ) -> Option<(usize, TermId, TermId)> {
        let (mut ours, theirs) = self.lists(Node::Term(pattern), Node::Term(term))?;
        let eval = &mut self.printer.env.eval;
        let has_tail =
            ours.pop_if(|last| matches!(last, Node::Term(tail) if eval.store.is_list_param(*tail))).is_some();
        if ours.first() != theirs.first() || !has_tail && ours.len() != theirs.len() {
            return None;
        }
        for (index, pair) in ours.into_iter().zip(theirs).enumerate().skip(1) {
            let (Node::Term(ours) | Node::Variables(ours), Node::Term(theirs) | Node::Variables(theirs)) =
                pair
            else {
                return None;
            };
            let mut extended = bound.clone();
            if eval.matches(ours, theirs, &mut extended).is_err() {
                let is_printed_apart = matches!(pair, (Node::Variables(_), _) | (_, Node::Variables(_)));
                return (!is_printed_apart).then_some((index, ours, theirs));
            }
            *bound = extended;
        }
        None
    }

    pub(super) fn reason(&mut self, clash: &Clash) -> String {
        match clash.rebound {
            Some(terms) => {
                let (param, [first, second]) =
                    (self.printer.brief(terms[0]), self.contrasted([terms[1], terms[2]]));
                format!("`{param}` cannot be both `{first}` and `{second}`")
            }
            None => {
                let [expected, found] = self.contrasted([clash.pattern, clash.term]);
                format!("expected `{expected}`, found `{found}`")
            }
        }
    }

    /// Two terms for a sentence. If they would look alike: the parts in which they differ and, if need be, as
    /// S-expressions.
    pub(super) fn contrasted(&mut self, terms: [TermId; 2]) -> [String; 2] {
        let (chosen, parts) = (self.printer.notation, self.first_difference(terms));
        let attempts = [(chosen, terms), (chosen, parts), (Notation::Exact, parts), (Notation::Exact, terms)];
        let mut texts = [String::new(), String::new()];
        for (notation, shown) in attempts {
            self.printer.notation = notation;
            let dots = if shown == terms { "" } else { "…" };
            texts = shown.map(|term| format!("{dots}{}{dots}", self.printer.brief(term)));
            if texts[0] != texts[1] {
                break;
            }
        }
        self.printer.notation = chosen;
        texts
    }

    /// The first operands in which two terms differ, and so on down, as long as they have one shape.
    pub(super) fn first_difference(&mut self, mut terms: [TermId; 2]) -> [TermId; 2] {
        loop {
            let [a, b] = terms.map(|term| self.printer.parts(term));
            let is_alike = a.head == b.head && a.operands.len() == b.operands.len();
            match a.operands.into_iter().zip(b.operands).find(|(a, b)| is_alike && a != b) {
                Some(parts) => terms = parts.into(),
                None => return terms,
            }
        }
    }

    /// Two terms with their differences highlighted. If that may not show it, the first difference too.
    pub(super) fn diff(&mut self, labels: [&str; 2], terms: [TermId; 2]) -> Vec<Fact> {
        let (facts, chosen) = (self.diff_as_chosen(labels, terms), self.printer.notation);
        if chosen == Notation::Exact || facts[0].term.text != facts[1].term.text {
            return facts;
        }
        self.printer.notation = Notation::Exact;
        let facts = self.diff_as_chosen(labels, terms);
        self.printer.notation = chosen;
        facts
    }

    fn diff_as_chosen(&mut self, labels: [&str; 2], terms: [TermId; 2]) -> Vec<Fact> {
        let mut paths = [Vec::new(), Vec::new()];
        let mut first = None;
        let mut pending = vec![(Path::new(), Node::Term(terms[0]), Node::Term(terms[1]))];
        let mut differences = 0;
        while let Some((path, a, b)) = pending.pop().filter(|_| differences < MAX_DIFFERENCES) {
            let extended = |index| {
                path.iter().copied().chain((path.len() <= MAX_DEPTH).then_some(index)).collect::<Path>()
            };
            match self.lists(a, b) {
                Some((a, b)) if a.len() == b.len() && a != b && (a[0] == b[0] || a[1..] == b[1..]) => {
                    let unlike = (0..a.len()).filter(|&index| a[index] != b[index]).take(MAX_DIFFERENCES);
                    pending.extend(
                        unlike.collect::<Vec<_>>().into_iter().rev().map(|at| (extended(at), a[at], b[at])),
                    );
                    continue;
                }
                Some((a, b)) if a.first() == b.first() && a != b => {
                    let same = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
                    let same_end = a[same..]
                        .iter()
                        .rev()
                        .zip(b[same..].iter().rev())
                        .take_while(|(a, b)| a == b)
                        .count();
                    for (paths, items) in paths.iter_mut().zip([a, b]) {
                        paths.extend((same..items.len() - same_end).take(MAX_DIFFERENCES).map(extended));
                    }
                }
                _ => paths.iter_mut().for_each(|paths| paths.push(path.clone())),
            }
            differences += 1;
            first.get_or_insert((path.len(), a, b));
        }
        let mut facts: Vec<Fact> = (0..2)
            .map(|side| Fact {
                label: labels[side].to_owned(),
                term: self.printer.highlighted(terms[side], &paths[side]),
            })
            .collect();
        if let Some((depth, Node::Term(a), Node::Term(b))) = first {
            if depth >= MAX_DEPTH {
                facts.extend([
                    self.fact(&format!("{}, inside", labels[0]), a),
                    self.fact(&format!("{}, inside", labels[1]), b),
                ]);
            }
            facts.extend(self.namesakes(labels, [a, b]));
        }
        facts
    }

    /// If two terms print alike: the first parts in which they differ, each with its type and its declaration.
    pub(super) fn namesakes(&mut self, labels: [&str; 2], [mut a, mut b]: [TermId; 2]) -> Vec<Fact> {
        if a == b || self.printer.brief(a).text != self.printer.brief(b).text {
            return Vec::new();
        }
        let store = &self.printer.env.eval.store;
        while let (ours, theirs) = (store.get(a), store.get(b))
            && ours.with_parts([TermId::NONE; 3]) == theirs.with_parts([TermId::NONE; 3])
            && let Some(parts) = ours.children().zip(theirs.children()).find(|(a, b)| a != b)
        {
            (a, b) = parts;
        }
        let mut facts = Vec::new();
        for (label, term) in labels.into_iter().zip([a, b]) {
            if let Ok(Some(ty)) = self.printer.env.eval.try_type(term) {
                facts.push(self.fact(&format!("{label}: a namesake of type"), ty));
            }
            let label = match self.printer.env.eval.store.symbol(term).and_then(|symbol| symbol.span) {
                Some(span) => {
                    let Location { file, line, column, .. } = self.locate(span);
                    format!("{label}: the one declared at {file}:{line}:{column}")
                }
                None => format!("{label}: the part that differs"),
            };
            facts.push(self.fact(&label, term));
        }
        facts
    }

    fn lists(&mut self, a: Node, b: Node) -> Option<(Vec<Node>, Vec<Node>)> {
        match (self.printer.view(a), self.printer.view(b)) {
            (View::List(a), View::List(b)) => Some((a, b)),
            _ => None,
        }
    }
}
