//! Prints terms as mathematics, by the forms of the guide.
//!
//! The room is shared out among the operands, so that a large term shows its shape, and what is folded is deep
//! within it. Different terms may look alike here; a diff falls back to S-expressions if they do.

use eoscope_kernel::term::{Flags, PairKind, Sugar, Term, TermId};

use super::numbers::{self, MINUS};
use super::operands::commas;
use super::style::Parts;
use super::{MAX_DEPTH, MarkKind, Node, Output, Printer, TermRef, symbol_text};
use crate::guide::{ATOMIC, Form, Segment, Shape, Template};

/// A compound term with less room than this is folded.
pub(super) const LEAST_ROOM: usize = 14;
/// The least level that needs no parentheses in an equation.
pub(super) const SIDE: u8 = 51;
/// The level of a negative number, and of a product with a negative coefficient.
pub(super) const NEGATIVE: u8 = 60;

/// A guide may repeat an operand, and so outgrow any room. Beyond this, all is folded.
const MOST_BYTES: usize = 20_000;

/// Where a term is to be printed.
#[derive(Clone)]
pub(super) struct Place<'a> {
    /// The least level that needs no parentheses.
    pub level: u8,
    pub room: usize,
    pub depth: usize,
    pub paths: Vec<&'a [usize]>,
}

impl Place<'_> {
    pub fn top(level: u8, room: usize) -> Self {
        Self { level, room, depth: 0, paths: Vec::new() }
    }

    /// Of the item with this index in the S-expression.
    pub fn inside(&self, item: usize, level: u8, room: usize) -> Self {
        let paths = self.paths.iter().filter_map(|path| path.strip_prefix(&[item])).collect();
        Self { level, room, depth: self.depth + 1, paths }
    }
}

impl<'p> Printer<'p> {
    pub(super) fn math(&mut self, term: TermId, place: &Place<'_>, out: &mut Output) {
        let start = out.text.text.len();
        let store = &self.env.eval.store;
        let is_foreign = matches!(store.get(term), Term::Pair(PairKind::Arrow | PairKind::Quote, ..));
        if is_foreign || store.has(term, Flags::COMPUTES) {
            out.room = start + place.room;
            return self.node(Node::Term(term), &place.paths, place.depth, out);
        }
        let leads_on = place.paths.iter().any(|path| !path.is_empty());
        let is_whole = if let Some((text, level)) = store.value(term).map(|value| numbers::literal(&value)) {
            self.literal(term, &text, level, place, out);
            true
        } else if self.skolem(term, out) {
            true
        } else if place.depth >= MAX_DEPTH
            || start > MOST_BYTES
            || !leads_on && self.must_fold(term, place.room)
        {
            let name =
                self.abbreviations.get(term).map(|name| symbol_text(self.env.eval.store.names.bytes(name)));
            out.text.fold_math(name.as_deref().unwrap_or("…"), term, None);
            true
        } else {
            !self.compound(term, place, out)
        };
        if place.paths.iter().any(|path| path.is_empty()) || leads_on && is_whole {
            out.text.mark(start, MarkKind::Highlight);
        }
    }

    fn literal(&mut self, term: TermId, text: &str, level: u8, place: &Place<'_>, out: &mut Output) {
        match text.char_indices().nth(place.room.max(2 * LEAST_ROOM)).filter(|_| text.len() > 2 * place.room)
        {
            Some((cut, _)) => out.text.fold(&format!("{}…", &text[..cut]), Node::Term(term), None),
            None if level < place.level => out.text.text += &format!("({text})"),
            None => out.text.text += text,
        }
    }

    fn must_fold(&self, term: TermId, room: usize) -> bool {
        room < LEAST_ROOM && !self.is_atom(term) && self.width(term, LEAST_ROOM) > LEAST_ROOM
    }

    /// About how many characters a term takes, or something above `most`.
    pub(super) fn width(&self, term: TermId, most: usize) -> usize {
        let (store, mut width, mut pending) = (&self.env.eval.store, 0, vec![term]);
        while let Some(term) = pending.pop().filter(|_| width <= most) {
            width += match store.get(term) {
                Term::Pair(PairKind::Variable | PairKind::Opaque, ..) => 3,
                Term::Symbol(_) if self.signature_name(term).is_some() => 1,
                Term::Symbol(_) => {
                    store.symbol(term).map_or(0, |symbol| store.names.bytes(symbol.name).len())
                }
                top => {
                    pending.extend(top.children());
                    store.value(term).map_or(1, |value| 1 + (value.size() as usize / 8).min(most))
                }
            };
        }
        width
    }

    /// Gives whether every highlight within the term has found its place.
    fn compound(&mut self, term: TermId, place: &Place<'_>, out: &mut Output) -> bool {
        let (mut term, mut parts, mut place) = (term, self.parts(term), place.clone());
        let mut form = self.form(None, &parts);
        if let [operand] = parts.operands[..]
            && place.paths.iter().all(|path| path.len() > 2 || path.is_empty())
            && let inner = self.parts(operand)
            && let Some(joint) = self.form(Some(parts.head), &inner)
        {
            place.paths = place.inside(parts.offset, 0, 0).paths;
            (term, parts, form) = (operand, inner, Some(joint));
        }
        let is_placed = place.paths.iter().all(|path| path.first().is_none_or(|&item| item >= parts.offset));
        if place.paths.iter().all(|path| path.is_empty())
            && let Some(magnitude) = self.magnitude(term)
        {
            let (open, close) = if NEGATIVE < place.level { ("(", ")") } else { ("", "") };
            out.text.text += &format!("{open}{MINUS}");
            // `−x div 2` would be read as `(−x) div 2`.
            let factors = self.parts(magnitude);
            let is_product = factors.head == parts.head && factors.operands.len() > 1;
            let level = if is_product { NEGATIVE } else { numbers::FRACTION } + 1;
            self.math(magnitude, &place.inside(usize::MAX, level, place.room), out);
            out.text.text += close;
            return true;
        }
        let level = match (form, &parts.operands[..]) {
            (Some(Form { shape: Shape::Infix(_), .. }), &[operand]) => {
                self.math(operand, &place.inside(parts.offset, place.level, place.room), out);
                return is_placed;
            }
            _ => form.map_or(ATOMIC, |form| form.level),
        };
        let needs_parentheses = level < place.level;
        out.text.text.extend(needs_parentheses.then_some('('));
        match form {
            Some(Form { level, shape: Shape::Infix(infix) }) => {
                self.infix(term, parts, *level, infix, &place, out)
            }
            Some(Form { level, shape: Shape::Template(template) }) => {
                self.template(term, &parts, *level, template, &place, out)
            }
            None => self.prefix(term, &parts, &place, out),
        }
        out.text.text.extend(needs_parentheses.then_some(')'));
        is_placed
    }

    /// The newest form that fits these parts, as the operand of `outer` if that is given.
    pub(super) fn form(&mut self, outer: Option<TermId>, parts: &Parts) -> Option<&'p Form> {
        let (style, name) = (self.style, self.signature_name(parts.head)?);
        let forms = match outer {
            Some(outer) => style.guide.forms.get(&format!("{} {name}", self.signature_name(outer)?)),
            None => style.guide.forms.get(&*name),
        };
        let is_list = matches!(self.env.eval.store.sugar(parts.head), Sugar::List { .. });
        if is_list && parts.offset > 1 {
            return None;
        }
        let least = if is_list { 1 } else { 2 };
        forms?.iter().rfind(|form| match &form.shape {
            Shape::Template(template) => template.takes(parts.operands.len()),
            Shape::Infix(infix) => {
                parts.operands.len() >= least && (!infix.is_of_formulas || self.is_formula(parts.operands[0]))
            }
        })
    }

    /// Whether this is a variable with the name of a user's symbol, which a binder would seem to capture.
    pub(super) fn has_namesake(&mut self, term: TermId) -> bool {
        let store = &mut self.env.eval.store;
        let Term::Pair(PairKind::Variable, name, _) = store.get(term) else { return false };
        let Some(name) = store.variable_name(name).map(|name| store.names.intern(&name)) else {
            return false;
        };
        let store = &self.env.eval.store;
        let is_constant =
            |other| store.symbol(other).is_some() && store.known_type(other) != Some(TermId::TYPE);
        self.env.scope.overloads(name).any(|other| is_constant(other) && self.signature_name(other).is_none())
    }

    /// `f(a, b)`
    fn prefix(&mut self, term: TermId, parts: &Parts, place: &Place<'_>, out: &mut Output) {
        if parts.offset > 1 && matches!(self.env.eval.store.sugar(parts.head), Sugar::List { .. }) {
            // It is no proper list, and only the S-expression shows that.
            out.room = out.text.text.len() + place.room;
            return self.node(Node::Term(term), &place.paths, place.depth, out);
        } else if let Some(name) = self.variable_name(parts.head) {
            out.text.text += &name;
            out.text.text.extend(self.has_namesake(parts.head).then_some('′'));
        } else if self.is_atom(parts.head) || parts.head == term {
            out.room = out.text.text.len() + place.room.max(4 * LEAST_ROOM);
            self.node(Node::Term(parts.head), &[], 0, out);
        } else {
            self.math(parts.head, &place.inside(usize::MAX, ATOMIC, place.room / 2), out);
        }
        if !parts.operands.is_empty() {
            out.text.text.push('(');
            self.listed(term, parts, place, out);
            out.text.text.push(')');
        }
    }

    pub(super) fn template(
        &mut self,
        term: TermId,
        parts: &Parts,
        level: u8,
        Template(segments): &Template,
        place: &Place<'_>,
        out: &mut Output,
    ) {
        let shares = self.shares(parts, 0..parts.operands.len(), place);
        let is_hole = |segment: Option<&Segment>| matches!(segment, Some(Segment::Hole(..)));
        let is_infix = is_hole(segments.first()) && is_hole(segments.last());
        for (index, segment) in segments.iter().enumerate() {
            let Segment::Hole(name, given) = segment else {
                out.text.text.extend(if let Segment::Text(text) = segment { Some(&text[..]) } else { None });
                continue;
            };
            let is_at_edge = index == 0 || index + 1 == segments.len();
            let least = given.unwrap_or(if is_at_edge {
                level.saturating_add(is_infix.into()).min(ATOMIC)
            } else {
                0
            });
            match (&name[..], name.parse::<usize>().ok().and_then(|number| number.checked_sub(1))) {
                ("all", _) => self.listed(term, parts, place, out),
                // In a rule's pattern, a parameter stands for the list.
                ("variables", _) if parts.operands.first().is_some_and(|&list| self.is_atom(list)) => {
                    self.math(parts.operands[0], &place.inside(parts.offset, 0, LEAST_ROOM), out);
                }
                ("variables", _) if !parts.operands.is_empty() => {
                    let variables = self.parts(parts.operands[0]);
                    self.listed(
                        parts.operands[0],
                        &variables,
                        &place.inside(parts.offset, 0, 3 * LEAST_ROOM),
                        out,
                    );
                }
                ("bound", _) => out.text.text += self.bound_name(parts).as_deref().unwrap_or("k"),
                (_, Some(at)) if at < parts.operands.len() => {
                    let room = shares[at].unwrap_or(0);
                    self.math(parts.operands[at], &place.inside(at + parts.offset, least, room), out);
                }
                _ => out.text.text += &format!("{{{name}}}"),
            }
        }
    }

    /// What a fold hides.
    pub(super) fn unfolded_math(&mut self, fold: TermRef, out: &mut Output) {
        let (term, place) = (TermId(fold.term), Place::top(ATOMIC, out.room));
        let Some((from, to)) = fold.items else {
            let Some(legend) = self.legend(term) else { return self.math(term, &place, out) };
            out.text.text.push('⟨');
            out.text.append(&legend);
            return out.text.text.push('⟩');
        };
        let (parts, commas) = (self.parts(term), commas());
        let (level, infix) = match self.form(None, &parts) {
            Some(Form { level, shape: Shape::Infix(infix) }) => (*level, infix),
            _ => (0, &commas),
        };
        let range = from as usize..parts.operands.len().min(to as usize);
        self.joined(term, &parts, range, (level, infix), &place, out);
    }
}
