//! Some formulas, a table of values for the user's symbols in them, and what the formulas come to.
//!
//! The value of a term is a literal, an element of a declared sort or, where neither can be found, a term that equals
//! it under the table. Only the first two are *known*. A formula counts as true or false only if that is known, so
//! what is not understood can hide a counterexample, but never make one. The connectives and `=` go by their names in
//! SMT-LIB. Any other symbol of the signature is evaluated by the program that the guide names.

use eoscope_kernel::term::{Role, Sugar, Term, TermId};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::values::{Domain, Values};
use crate::TermText;
use crate::guide::Template;
use crate::print::Printer;

const MOST_TERMS: usize = 20_000;
/// Of a value that is computed, in the units of a literal's size.
const MOST_SIZE: u64 = 10_000;
/// How far an atom is from having a truth value, if it has the other one, or none that is known.
const WRONG: u32 = 2;
const UNKNOWN: u32 = 3;

#[derive(Clone, Copy)]
enum Kind {
    /// A literal, or a term that is not looked into.
    Fixed,
    /// A user's symbol or a variable, with all its operands.
    Free(Domain),
    Not,
    And,
    Or,
    Implies,
    Ite,
    Equal,
    Distinct,
    Theory,
}

struct Node {
    term: TermId,
    head: TermId,
    kind: Kind,
    operands: Vec<usize>,
    /// Whether a change of the table can change it.
    can_change: bool,
    /// The values of the operands when it was last evaluated, and the term that they make.
    inputs: Vec<TermId>,
    instance: TermId,
    value: TermId,
    /// How far it is from being false, and from being true.
    distance: [u32; 2],
}

pub(super) struct Model<'a, 'b> {
    printer: &'a mut Printer<'b>,
    /// Parts first.
    nodes: Vec<Node>,
    goals: Vec<(usize, bool)>,
    table: FxHashMap<TermId, TermId>,
    /// What the signature's program gave.
    evaluated: FxHashMap<TermId, TermId>,
    literals: Vec<TermId>,
    pub values: Values,
    has_restarted: bool,
    /// Whether a value has grown too large, or the budget of one command is spent. That ends the search.
    pub is_exhausted: bool,
}

impl<'a, 'b> Model<'a, 'b> {
    pub fn new(printer: &'a mut Printer<'b>, goals: &[(TermId, bool)]) -> Option<Self> {
        let (mut nodes, mut places) = (Vec::<Node>::new(), FxHashMap::default());
        let mut pending: Vec<TermId> = goals.iter().rev().map(|goal| goal.0).collect();
        while let Some(&term) = pending.last().filter(|_| nodes.len() < MOST_TERMS) {
            if places.contains_key(&term) {
                pending.pop();
                continue;
            }
            let (head, kind, operands) = classified(printer, term);
            let Some(operands) =
                operands.iter().map(|it| places.get(it).copied()).collect::<Option<Vec<usize>>>()
            else {
                pending.extend(operands.iter().rev().filter(|it| !places.contains_key(*it)));
                continue;
            };
            let can_change = matches!(kind, Kind::Free(_)) || operands.iter().any(|&it| nodes[it].can_change);
            places.insert(term, nodes.len());
            let (inputs, distance) = (vec![TermId::NONE], [UNKNOWN; 2]);
            nodes.push(Node {
                term,
                head,
                kind,
                operands,
                can_change,
                inputs,
                instance: term,
                value: term,
                distance,
            });
        }
        let goals =
            goals.iter().map(|(term, truth)| Some((*places.get(term)?, *truth))).collect::<Option<_>>()?;
        let literals = nodes
            .iter()
            .map(|node| node.term)
            .filter(|&it| printer.env.eval.store.category(it).is_some())
            .collect();
        printer.env.eval.begin_command();
        let (table, evaluated, values) = Default::default();
        Some(Self {
            printer,
            nodes,
            goals,
            table,
            evaluated,
            literals,
            values,
            has_restarted: false,
            is_exhausted: false,
        })
    }

    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    pub fn forget(&mut self) {
        self.table.clear();
        self.has_restarted = true;
    }

    /// How far the goals are from being met. They are if that is 0.
    pub fn evaluate(&mut self) -> u32 {
        for index in 0..self.nodes.len() {
            if self.is_exhausted {
                return u32::MAX;
            }
            let values = self.nodes[index].operands.iter().map(|&it| self.nodes[it].value);
            let is_stale = !values.clone().eq(self.nodes[index].inputs.iter().copied());
            if is_stale {
                self.nodes[index].inputs = values.collect();
                self.nodes[index].instance = self.instance(index);
            }
            if is_stale || matches!(self.nodes[index].kind, Kind::Free(_)) {
                self.nodes[index].value = self.value(index);
            }
            self.nodes[index].distance = self.distance(&self.nodes[index]);
        }
        self.goals
            .iter()
            .fold(0, |sum, &(goal, truth)| sum.saturating_add(self.nodes[goal].distance[usize::from(truth)]))
    }

    /// A variable of the formulas has been given a value, so one that is left is an element, unless its sort has none.
    fn is_known(&self, value: TermId) -> bool {
        let store = &self.printer.env.eval.store;
        let is_element = match store.get(value) {
            Term::Pair(_, _, sort) if store.is_variable(value) => {
                matches!(store.role(sort), Some(Role::Constant(_)))
                    && self.printer.signature_name(sort).is_none()
            }
            _ => false,
        };
        is_element || value.as_bool().is_some() || store.category(value).is_some()
    }

    /// The node's head, applied to the values of its operands.
    fn instance(&mut self, index: usize) -> TermId {
        let node = &self.nodes[index];
        match node.kind {
            Kind::Free(_) | Kind::Theory if !node.inputs.is_empty() => {
                self.printer.env.apply(node.head, &node.inputs).unwrap_or(node.term)
            }
            _ => node.term,
        }
    }

    fn value(&mut self, index: usize) -> TermId {
        let node = &self.nodes[index];
        let (inputs, truth) = (&node.inputs, |value| Some(TermId::from_bool(value)));
        let all_known = inputs.iter().all(|&input| self.is_known(input));
        let found = match (node.kind, &inputs[..]) {
            (Kind::Free(domain), _) if all_known => {
                let (printer, pick) =
                    (&mut *self.printer, if self.has_restarted { self.values.next() } else { 0 });
                Some(*self.table.entry(node.instance).or_insert_with(|| domain.value(printer, pick)))
            }
            (Kind::Not, &[a]) => a.as_bool().and_then(|a| truth(!a)),
            (Kind::And, _) if inputs.contains(&TermId::FALSE) => truth(false),
            (Kind::Or, _) if inputs.contains(&TermId::TRUE) => truth(true),
            (Kind::And | Kind::Or, &[first, ..]) if all_known => Some(first),
            (Kind::Implies, &[TermId::FALSE, _] | &[_, TermId::TRUE]) => truth(true),
            (Kind::Implies, &[TermId::TRUE, TermId::FALSE]) => truth(false),
            (Kind::Ite, &[condition, a, b]) => condition.as_bool().map(|holds| if holds { a } else { b }),
            (Kind::Equal, &[a, b]) if a == b || all_known => truth(a == b),
            (Kind::Distinct, _) if all_known => {
                truth(inputs.iter().collect::<rustc_hash::FxHashSet<_>>().len() == inputs.len())
            }
            (Kind::Theory, _) => return self.by_signature(index),
            _ => None,
        };
        found.unwrap_or(node.instance)
    }

    fn by_signature(&mut self, index: usize) -> TermId {
        let (instance, style) = (self.nodes[index].instance, self.printer.style);
        if let Some(&value) = self.evaluated.get(&instance) {
            return value;
        }
        let calls = self
            .printer
            .signature_name(self.nodes[index].head)
            .and_then(|name| style.guide.evaluations.get(&name));
        let result = calls.into_iter().flatten().find_map(|call| self.called(call, index));
        let value = result
            .filter(|&it| self.is_known(it) || self.nodes[index].inputs.contains(&it))
            .unwrap_or(instance);
        self.evaluated.insert(instance, value);
        value
    }

    /// The result of a call such as `$value {term}`, or of a plain `{1}`.
    fn called(&mut self, call: &Template, index: usize) -> Option<TermId> {
        let node = &self.nodes[index];
        let text = call.filled(|hole| Some(format!("#{hole}")))?;
        let mut words = text.split_whitespace();
        let term = |printer: &mut Printer<'_>, word: &str| match word.strip_prefix('#') {
            Some("term") => Some(node.instance),
            Some(number) => node.inputs.get(number.parse::<usize>().ok()?.checked_sub(1)?).copied(),
            None => Some(printer.env.eval.store.integer(word.parse().ok()?)),
        };
        let first = words.next()?;
        let Some(program) = self.printer.program_called(first) else { return term(self.printer, first) };
        let arguments: Vec<TermId> = words.map(|word| term(self.printer, word)).collect::<Option<_>>()?;
        let eval = &mut self.printer.env.eval;
        let fits = eval.program(program).arity == arguments.len()
            && arguments.iter().all(|&it| eval.store.is_value(it));
        let result = fits.then(|| eval.call(program, &arguments))?.ok();
        self.is_exhausted |=
            result.is_none_or(|it| eval.store.value(it).is_some_and(|it| it.size() > MOST_SIZE));
        result
    }

    fn distance(&self, node: &Node) -> [u32; 2] {
        let of = |at: usize, truth: usize| self.nodes[node.operands[at]].distance[truth];
        let each = |truth: usize| node.operands.iter().map(move |&it| self.nodes[it].distance[truth]);
        let (sum, least) =
            (|truth| each(truth).fold(0, u32::saturating_add), |truth| each(truth).min().unwrap_or(0));
        let mut distance = match (node.kind, node.operands.len()) {
            (Kind::Not, 1) => [of(0, 1), of(0, 0)],
            (Kind::And, _) => [least(0), sum(1)],
            (Kind::Or, _) => [sum(0), least(1)],
            (Kind::Implies, 2) => [of(0, 1).saturating_add(of(1, 0)), of(0, 0).min(of(1, 1))],
            _ => [if node.value.as_bool().is_some() { WRONG } else { UNKNOWN }; 2],
        };
        for truth in [false, true] {
            let distance = &mut distance[usize::from(truth)];
            *distance = if node.value == TermId::from_bool(truth) { 0 } else { (*distance).max(1) };
        }
        distance
    }

    /// Changes a value that stands in the way of some goal. Gives the entry of the table as it was.
    pub fn change(&mut self) -> Option<(TermId, TermId)> {
        let is_unmet = |nodes: &[Node], &(at, truth): &(usize, bool)| {
            nodes[at].can_change && nodes[at].distance[usize::from(truth)] > 0
        };
        let mut choices = self.goals.clone();
        let mut hint = None;
        loop {
            choices.retain(|choice| is_unmet(&self.nodes, choice));
            let (at, truth) = self.values.pick(&choices)?;
            let node = &self.nodes[at];
            if let Kind::Free(domain) = node.kind
                && let Some(&old) = self.table.get(&node.instance)
                && (!node.operands.iter().any(|&it| self.nodes[it].can_change) || !self.values.one_in(3))
            {
                let hint = if self.values.one_in(4) { self.values.pick(&self.literals) } else { hint };
                let new = old.as_bool().map_or_else(
                    || self.values.near(self.printer, domain, hint),
                    |old| TermId::from_bool(!old),
                );
                self.table.insert(node.instance, new);
                return Some((node.instance, old));
            }
            let wanted = |(position, &operand): (usize, &usize)| match node.kind {
                Kind::And | Kind::Or => (operand, truth),
                Kind::Not => (operand, !truth),
                Kind::Implies => (operand, truth == (position == 1)),
                _ => (operand, self.nodes[operand].value != TermId::TRUE),
            };
            choices = node.operands.iter().enumerate().map(wanted).collect();
            // The value of one side of a comparison is worth trying on the other.
            let neighbour =
                self.values.pick(&node.inputs).filter(|&it| it.as_bool().is_none() && self.is_known(it));
            hint = if hint.is_none() || self.values.one_in(4) { neighbour } else { hint };
        }
    }

    pub fn undo(&mut self, (term, value): (TermId, TermId)) {
        self.table.insert(term, value);
    }

    /// The entries of the table that the formulas use.
    pub fn printed(&mut self) -> Vec<(TermText, TermText)> {
        let used =
            self.nodes.iter().filter_map(|node| Some((node.instance, *self.table.get(&node.instance)?)));
        let used: IndexMap<TermId, TermId, FxBuildHasher> = used.collect();
        used.into_iter().map(|(term, value)| (self.printer.brief(term), self.printer.brief(value))).collect()
    }
}

/// A term's head and kind, and the operands that are to be evaluated.
fn classified(printer: &mut Printer<'_>, term: TermId) -> (TermId, Kind, Vec<TermId>) {
    let parts = printer.parts(term);
    let (store, head) = (&printer.env.eval.store, parts.head);
    let kind = match (printer.signature_name(head).as_deref(), store.sugar(head)) {
        (_, Sugar::Binder(_) | Sugar::Ambiguous) => Kind::Fixed,
        (Some("not"), _) => Kind::Not,
        (Some("and"), _) => Kind::And,
        (Some("or"), _) => Kind::Or,
        (Some("=>"), _) => Kind::Implies,
        (Some("ite"), _) => Kind::Ite,
        (Some("="), _) => Kind::Equal,
        (Some("distinct"), _) if parts.offset == 1 => Kind::Distinct,
        (Some(_), _)
            if head != term && (parts.offset == 1 || matches!(store.sugar(head), Sugar::List { .. })) =>
        {
            Kind::Theory
        }
        (None, _) if store.is_variable(head) || is_uninterpreted(printer, head) => {
            Domain::of(printer, term).map_or(Kind::Fixed, Kind::Free)
        }
        _ => Kind::Fixed,
    };
    let is_whole = printer
        .env
        .eval
        .try_type(term)
        .ok()
        .flatten()
        .is_some_and(|ty| printer.env.eval.store.domains(ty).0.is_empty());
    if is_whole && !matches!(kind, Kind::Fixed) {
        (head, kind, parts.operands)
    } else {
        (head, Kind::Fixed, Vec::new())
    }
}

/// A selector is a plain constant too, but its operand is never known, so it gets no value.
fn is_uninterpreted(printer: &Printer<'_>, symbol: TermId) -> bool {
    matches!(printer.env.eval.store.role(symbol), Some(Role::Constant(Sugar::None)))
}
