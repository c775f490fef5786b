//! Programs that recurse down a list: whether they can get past its first cells, and stop at its end.

use eoscope_kernel::eval::{Case, Substitution};
use eoscope_kernel::term::{Op, ProgramId, Side, Store, Sugar, Term, TermId};

use super::normal::{Matches, tolerates_stuck};
use super::recursion::{Call, gates, ignores, reaches};
use super::typing::{Typer, UNKNOWN};

/// A pattern that takes elements off a list.
pub(super) struct Cells {
    f: TermId,
    /// The terminator, if `f` declares one that is the same for all types.
    pub nil: Option<TermId>,
    /// From the outermost inwards.
    elements: Vec<TermId>,
    rest: TermId,
}

fn is_param(store: &Store, term: TermId) -> bool {
    matches!(store.get(term), Term::Param(_))
}

/// Besides associative operators, a parameter with a `:list` tail makes a list, and so does a constant with a
/// type like that of `cons`.
fn cells(store: &Store, pattern: TermId) -> Option<Cells> {
    let Term::Apply2(f, _, last) = store.get(pattern) else { return None };
    let (domains, range) = store.domains(store.known_type(f)?);
    let is_cons = matches!(domains[..], [element, list] if list == range && element != list);
    let (side, nil) = match store.sugar(f) {
        Sugar::List { side, nil, .. } => (side, Some(nil).filter(|&nil| store.is_ground(nil))),
        Sugar::Associative(side) => (side, None),
        _ if is_cons || is_param(store, f) && store.is_list_param(last) => (Side::Right, None),
        _ => return None,
    };
    let mut cells = Cells { f, nil, elements: Vec::new(), rest: pattern };
    while let Term::Apply2(head, a, b) = store.get(cells.rest)
        && head == f
    {
        let (element, rest) = side.arrange(a, b);
        cells.elements.push(element);
        cells.rest = rest;
    }
    Some(cells)
}

/// The lists anywhere in a pattern, each once.
fn lists(store: &Store, pattern: TermId) -> Vec<Cells> {
    let (mut pending, mut found, mut seen) = (vec![pattern], Vec::new(), rustc_hash::FxHashSet::default());
    while let Some(term) = pending.pop() {
        match seen.insert(term).then(|| cells(store, term)) {
            Some(Some(list)) => {
                pending.extend(list.elements.iter().chain([&list.rest]));
                found.push(list);
            }
            Some(None) => pending.extend(store.get(term).children()),
            None => {}
        }
    }
    found
}

/// One case of a program, with the calls that it makes.
pub(super) struct Walk<'a> {
    pub id: ProgramId,
    pub cases: &'a [Case],
    pub case: &'a Case,
    pub calls: &'a [Call],
}

impl Typer<'_> {
    /// The list in this argument that the case goes down until no case matches, if there is one.
    pub fn unended_list(&mut self, walk: &Walk<'_>, position: usize) -> Option<Cells> {
        lists(&self.env.eval.store, walk.case.patterns[position]).into_iter().find(|list| {
            let store = &self.env.eval.store;
            let carries_rest = |call: &&Call| store.params(&call.arguments).contains(&list.rest);
            let onward: Vec<&Call> = walk.calls.iter().filter(carries_rest).collect();
            // A case for the lists of some length ends the walk before the terminator.
            let ends_early = |case: &Case| {
                let mut alike = lists(store, case.patterns[position]).into_iter().filter(|it| it.f == list.f);
                alike.next().is_some_and(|outermost| {
                    !is_param(store, outermost.rest)
                        && !outermost.elements.iter().all(|&it| store.is_ground(it))
                })
            };
            !onward.is_empty()
                && !walk.cases.iter().any(ends_early)
                && onward.iter().any(|call| {
                    self.branch(|this| this.is_stuck_at_end(walk, list, call, &onward))
                        && !may_be_stuck(&self.env.eval.store, walk.case.body, call.term)
                        && reaches(&self.env.eval, call.callee, walk.id)
                })
        })
    }

    fn is_stuck_at_end(&mut self, walk: &Walk<'_>, list: &Cells, call: &Call, onward: &[&Call]) -> bool {
        let Some(mut cases) = self.env.eval.program(call.callee).cases.clone() else { return false };
        if call.callee == walk.id {
            // An earlier case that looks only at what stays the same is missed again.
            let is_kept = |&position: &usize| call.arguments[position] == walk.case.patterns[position];
            let changed: Vec<usize> = (0..call.arguments.len()).filter(|it| !is_kept(it)).collect();
            let looks =
                |case: &Case| changed.iter().any(|&position| !ignores(&self.env.eval.store, case, position));
            cases.retain(|case| case.span.start >= walk.case.span.start || looks(case));
        }
        let counters = counters(&self.env.eval.store, walk.case, list, call);
        if cases.iter().any(|case| self.stops_on(case, &counters, list, call)) {
            return false;
        }
        let store = &self.env.eval.store;
        let counted: Vec<TermId> = counters.iter().map(|&position| call.arguments[position]).collect();
        let (counted, all) = (store.params(&counted), onward.iter().map(|it| it.term).collect::<Vec<_>>());
        let (own_gates, common_gates) =
            (gates(store, walk.case.body, &[call.term]), gates(store, walk.case.body, &all));

        self.bound.insert(list.rest, list.nil.unwrap_or(UNKNOWN));
        self.refined.push(list.rest);
        for gate in own_gates {
            let value = self.normal(gate.condition).as_bool();
            let tested = self.env.eval.store.params(&[gate.condition]);
            let may_stop = tested.iter().any(|it| *it == list.rest || counted.contains(it))
                && common_gates.iter().any(|it| it.condition == gate.condition);
            if value.map_or(may_stop, |value| value != gate.opens_on) {
                return false;
            }
        }
        if list.nil.is_none() {
            let store = &self.env.eval.store;
            let is_longer = |pattern| {
                let is_alike = |f| f == list.f || is_param(store, f) && is_param(store, list.f);
                cells(store, pattern).is_some_and(|other| is_alike(other.f) && is_param(store, other.rest))
            };
            let position = call.arguments.iter().position(|&argument| argument == list.rest);
            return position.is_some_and(|at| cases.iter().all(|case| is_longer(case.patterns[at])));
        }
        let arguments: Vec<TermId> = call.arguments.iter().map(|&argument| self.normal(argument)).collect();
        cases
            .iter()
            .all(|case| self.fits(&case.patterns, &arguments, &mut Substitution::default()) == Matches::Never)
    }

    /// Whether `case` waits for a counter to have some value, and can take `call` while the list goes on.
    fn stops_on(&mut self, case: &Case, counters: &[usize], list: &Cells, call: &Call) -> bool {
        let store = &mut self.env.eval.store;
        let waits = |&position: &usize| {
            let pattern = case.patterns[position];
            store.is_value(pattern) || is_param(store, pattern) && !ignores(store, case, position)
        };
        if !counters.iter().any(waits) {
            return false;
        }
        let longer = store.cell(list.f, UNKNOWN, UNKNOWN);
        let arguments: Vec<_> =
            call.arguments.iter().map(|&it| if it == list.rest { longer } else { it }).collect();
        self.fits(&case.patterns, &arguments, &mut Substitution::default()) != Matches::Never
    }

    /// The parameter that matches the last element of this argument, if it is meant to match all the rest.
    pub fn unmarked_tail(&mut self, walk: &Walk<'_>, position: usize) -> Option<TermId> {
        let (eval, store) = (&self.env.eval, &self.env.eval.store);
        let list = cells(store, walk.case.patterns[position]);
        let list =
            list.filter(|it| matches!(store.sugar(it.f), Sugar::List { .. }) && store.is_value(it.rest))?;
        let [first, .., last] = list.elements[..] else { return None };
        if !is_param(store, last) {
            return None;
        }
        let own_calls = || walk.calls.iter().filter(|call| call.callee == walk.id);
        let recurses_on = |term| own_calls().any(|call| call.arguments[position] == term);
        let is_list_operand = |term| match store.get(term) {
            Term::Op(op, [f, operand, _]) => {
                op.is_on_lists() && op != Op::Cons && (f, operand) == (list.f, last)
            }
            _ => false,
        };
        let is_shorter = |term| {
            cells(store, term).is_some_and(|it| {
                it.f == list.f && it.elements.len() < list.elements.len() && it.elements.last() == Some(&last)
            })
        };
        let type_of = |term| store.known_type(term);
        let is_declared_as_rest = is_named_as_rest(store, last)
            || type_of(last) == type_of(list.rest)
                && type_of(first).is_some_and(|ty| Some(ty) != type_of(last));
        let is_passed_on = |call: &Call| {
            let is_tail =
                |&it: &TermId| is_list_operand(it) || is_declared_as_rest && (it == last || is_shorter(it));
            call.arguments.iter().any(is_tail) && reaches(eval, call.callee, walk.id)
        };
        let patterns = || walk.cases.iter().map(|case| case.patterns[position]);
        let is_only_for_lists =
            patterns().any(|it| it == list.rest) && !patterns().any(|it| is_param(store, it));
        // Recursion on all operands may be over a tree, and a fixed first one may make a rule for simplifying.
        let is_walked = recurses_on(last)
            && (!store.is_ground(first) || is_only_for_lists)
            && (!recurses_on(first) || self.treats_as_rest(walk, position, &list, last));
        // A parameter that elsewhere stands before the end of a list cannot be a `:list`. It is meant as an
        // element, and so are those in its place in the other arguments.
        let peers = walk.case.patterns.iter().filter_map(|&pattern| cells(store, pattern));
        let peers: Vec<TermId> = peers
            .filter(|it| (it.f, it.rest) == (list.f, list.rest))
            .filter_map(|mut it| it.elements.pop())
            .collect();
        let is_inner_element = |other: Cells| {
            let inner = other.elements.len() - usize::from(store.is_value(other.rest));
            matches!(store.sugar(other.f), Sugar::List { .. })
                && other.elements[..inner].iter().any(|it| peers.contains(it))
        };
        let mut all_patterns = walk.cases.iter().flat_map(|case| &case.patterns);
        let is_meant = (is_walked || walk.calls.iter().any(is_passed_on))
            && !all_patterns.any(|&it| lists(store, it).into_iter().any(is_inner_element));
        (is_meant && !self.takes_longer_lists(walk, position, &list)).then_some(last)
    }

    /// Whether the result for `last` is used as a list, or else the terminator is the one constant with a case.
    fn treats_as_rest(&self, walk: &Walk<'_>, position: usize, list: &Cells, last: TermId) -> bool {
        let store = &self.env.eval.store;
        let is_result = |term| walk.calls.iter().any(|it| it.term == term && it.arguments.contains(&last));
        let parts = store.subterms(&[walk.case.body], |term| !store.is_value(term));
        let is_consed =
            |&term: &TermId| matches!(store.get(term), Term::Op(Op::Cons, [.., tail]) if is_result(tail));
        let is_rebuilt = |&term: &TermId| match store.get(term) {
            Term::Apply2(f, a, b) => f == list.f && (is_result(a) || is_result(b)),
            _ => false,
        };
        let constants =
            walk.cases.iter().map(|case| case.patterns[position]).filter(|&it| store.is_value(it));
        parts.iter().any(is_consed) || constants.eq([list.rest]) && !parts.iter().any(is_rebuilt)
    }

    /// Whether another case for this operator takes what this one would, if the list went on.
    fn takes_longer_lists(&mut self, walk: &Walk<'_>, position: usize, list: &Cells) -> bool {
        let store = &mut self.env.eval.store;
        let Sugar::List { side, .. } = store.sugar(list.f) else { return false };
        let mut longer = walk.case.patterns.clone();
        longer[position] = list.elements.iter().rfold(UNKNOWN, |rest, &element| {
            let (a, b) = side.arrange(element, rest);
            store.cell(list.f, a, b)
        });
        walk.cases.iter().any(|other| {
            cells(&self.env.eval.store, other.patterns[position]).is_some_and(|it| it.f == list.f)
                && self.covers(&other.patterns, &longer)
        })
    }
}

/// Whether `body` asks if `call` has a value, as `eo::is_ok` does.
fn may_be_stuck(store: &Store, body: TermId, call: TermId) -> bool {
    let mut tests = store.subterms(&[body], |term| !store.is_value(term));
    tests.retain(|&term| matches!(store.get(term), Term::Op(op, _) if tolerates_stuck(op)));
    store.subterms(&tests, |term| !store.is_value(term)).contains(&call)
}

/// The positions of the arguments that advance beside the list and apart from it, as an index does.
fn counters(store: &Store, case: &Case, list: &Cells, call: &Call) -> Vec<usize> {
    let own = store.params(&[&list.elements[..], &[list.rest]].concat());
    let advances = |&position: &usize| {
        let argument = call.arguments[position];
        let params = store.params(&[argument]);
        !case.patterns.contains(&argument) && !params.is_empty() && !params.iter().any(|it| own.contains(it))
    };
    (0..call.arguments.len()).filter(advances).collect()
}

/// Where the types cannot tell an element from a list, as with `or`, only the name shows what was meant.
fn is_named_as_rest(store: &Store, param: TermId) -> bool {
    let name =
        store.symbol(param).map(|it| store.names.text(it.name).to_ascii_lowercase()).unwrap_or_default();
    let name = name.trim_end_matches(|it: char| it.is_ascii_digit());
    matches!(name, "rest" | "tail" | "tl") || name.len() == 2 && name.ends_with('s')
}
