//! The cases of programs: their types, their order and their recursion.

use super::Linter;
use super::declarations::Placed;
use super::finding::Code;
use super::places::Command;
use super::typing::Purpose;
use crate::eval::{Case, Substitution};
use crate::term::{Op, PairKind, ProgramId, Sugar, Term, TermId};

/// A pattern that takes elements off a list.
struct Cells {
    f: TermId,
    nil: TermId,
    elements: Vec<TermId>,
    rest: TermId,
}

impl Linter<'_> {
    pub fn program(&mut self, command: &Command, id: ProgramId, cases: &[Case]) {
        let calls: Vec<_> = cases.iter().map(|case| self.recursive_calls(id, case.body)).collect();
        for (index, case) in cases.iter().enumerate() {
            self.case_types(command, id, case);
            if let Some(earlier) = cases[..index].iter().find(|earlier| self.covers(earlier, case)) {
                let line = self.proof.locate(earlier.span).line;
                let message = format!("the case on line {line} already matches all that this one does");
                self.report(Code::UnreachableCase, case.span, message, None);
            }
            if let Some(&(within, _)) = calls[index].iter().find(|(_, arguments)| *arguments == case.patterns)
            {
                let (mut typer, mut placed) = (self.typer(), Placed::new());
                let message = format!("`{}` calls itself with unchanged arguments", typer.show(within));
                typer.report(Code::EndlessRecursion, within, TermId::NONE, message);
                typer.place(command.tree.child(command.tree.starting_at(case.span.start), 1), &mut placed);
                self.report_all(command, placed);
            }
        }
        for position in 0..self.env.eval.program(id).arity {
            self.list_walk(id, cases, &calls, position);
        }
    }

    /// What matches a pattern is well typed, so the patterns say something about the types in the result.
    fn case_types(&mut self, command: &Command, id: ProgramId, case: &Case) {
        let (tree, mut placed) = (&command.tree, Placed::new());
        let node = tree.starting_at(case.span.start);
        let mut typer = self.typer();
        let call = typer.env.eval.call_term(id, &case.patterns);
        let mut ty = typer.function_type(typer.env.eval.program(id).symbol);
        for &pattern in &case.patterns {
            let Term::Pair(PairKind::Arrow, domain, range) = typer.env.eval.store.get(ty) else { return };
            typer.refining(|typer| typer.pass(call, pattern, domain));
            ty = range;
        }
        typer.faults.retain(|fault| fault.code != Code::Undecided);
        typer.place(tree.child(node, 0), &mut placed);
        let range = typer.settled(ty);
        typer.check(case.body, range, Purpose::Result);
        typer.place(tree.child(node, 1), &mut placed);
        self.report_all(command, placed);
    }

    fn covers(&mut self, earlier: &Case, later: &Case) -> bool {
        let mut found = Substitution::default();
        let mut pairs = earlier.patterns.iter().zip(&later.patterns);
        pairs.all(|(&pattern, &term)| self.env.eval.matches(pattern, term, &mut found).is_ok())
    }

    /// The calls of the program in `body`, each with its arguments.
    fn recursive_calls(&self, id: ProgramId, body: TermId) -> Vec<(TermId, Vec<TermId>)> {
        let eval = &self.env.eval;
        let subterms = eval.store.subterms(&[body], |term| !eval.store.is_value(term));
        let own = |term| eval.as_call(term).filter(|(callee, _)| *callee == id).map(|call| (term, call.1));
        subterms.into_iter().filter_map(own).collect()
    }

    fn cells(&self, pattern: TermId) -> Option<Cells> {
        let store = &self.env.eval.store;
        let Term::Apply2(f, ..) = store.get(pattern) else { return None };
        let Sugar::List { side, nil, .. } = store.sugar(f) else { return None };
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

    /// Looks at how the program goes down a list in one of its arguments.
    fn list_walk(
        &mut self,
        id: ProgramId,
        cases: &[Case],
        calls: &[Vec<(TermId, Vec<TermId>)>],
        position: usize,
    ) {
        let shapes: Vec<_> = cases.iter().map(|case| self.cells(case.patterns[position])).collect();
        for ((case, calls), cells) in cases.iter().zip(calls).zip(&shapes) {
            let Some(cells) = cells else { continue };
            let recurses_on = |term: TermId| calls.iter().any(|(_, arguments)| arguments[position] == term);
            let store = &self.env.eval.store;
            let is_param = |term| matches!(store.get(term), Term::Param(_));
            let mut alike = shapes.iter().flatten().filter(|other| other.f == cells.f);
            // Recursion on both operands may be over a tree, unless the terminator gets a case and its peers none.
            let is_atom = |it: &&Case| store.is_value(it.patterns[position]);
            let has_own_end = cases.iter().filter(is_atom).map(|it| it.patterns[position]).eq([cells.nil]);
            if let [first, .., last] = cells.elements[..]
                && cells.rest == cells.nil
                && is_param(last)
                && recurses_on(last)
                && !alike.clone().any(|other| is_param(other.rest))
                && (!recurses_on(first) || has_own_end || self.is_typed_as_rest(cells, first, last))
            {
                return self.missing_list(case, last);
            }
            if !is_param(cells.rest) || !recurses_on(cells.rest) || self.is_tested(id, case.body, cells.rest)
            {
                continue;
            }
            let may_be_nil = |pattern: TermId| match store.is_ground(cells.nil) {
                true => is_param(pattern) || store.head(pattern) == store.head(cells.nil),
                false => store.head(pattern) != cells.f,
            };
            if cases.iter().any(|other| may_be_nil(other.patterns[position]))
                || alike.any(|other| other.rest == other.nil)
            {
                continue;
            }
            let name = self.typer().show(cells.nil);
            let message = format!("this case walks down a list, but no case matches its end, `{name}`");
            let code = if self.is_search(id, cases) { Code::PartialSearch } else { Code::MissingEnd };
            return self.report(code, case.span, message, None);
        }
    }

    /// Whether `last` is declared like a list of `f`, and `first` is not.
    fn is_typed_as_rest(&self, cells: &Cells, first: TermId, last: TermId) -> bool {
        let type_of = |term| self.env.eval.store.known_type(term);
        type_of(last) == type_of(cells.nil) && type_of(first).is_some_and(|ty| Some(ty) != type_of(last))
    }

    fn missing_list(&mut self, case: &Case, param: TermId) {
        let name = self.typer().show(param);
        let declaration = self.env.eval.store.symbol(param).and_then(|symbol| symbol.span).and_then(|span| {
            let tree = &self.outline.around(span)?.tree;
            let node = tree.path(span.start).into_iter().nth_back(1)?;
            Some(tree.span(*tree.children(node).last()?))
        });
        let fix = declaration.map(|last| {
            let end = crate::syntax::Span { start: last.end, ..last };
            self.fix(format!("mark `{name}` with `:list`"), end, " :list")
        });
        let message = format!("`{name}` is used as the rest of a list, but it matches exactly one element");
        self.report(Code::MissingList, case.span, message, fix);
    }

    /// Whether a condition in `body` looks at `rest`, and so may stop the walk before the end.
    fn is_tested(&self, id: ProgramId, body: TermId, rest: TermId) -> bool {
        let (eval, store) = (&self.env.eval, &self.env.eval.store);
        let conditions =
            store.subterms(&[body], |_| true).into_iter().filter_map(|term| match store.get(term) {
                Term::Op(Op::Ite, [condition, ..]) => Some(condition),
                _ => None,
            });
        let is_elsewhere = |term| eval.as_call(term).is_none_or(|(callee, _)| callee != id);
        store.subterms(&conditions.collect::<Vec<_>>(), is_elsewhere).contains(&rest)
    }

    /// Whether the program looks something up: it stops early with a result, and builds nothing on the way.
    /// Such a program has no result to give at the end of the list, unless it is a predicate.
    fn is_search(&self, id: ProgramId, cases: &[Case]) -> bool {
        let (eval, store) = (&self.env.eval, &self.env.eval.store);
        let is_choice = |term| matches!(store.get(term), Term::Op(Op::Ite | Op::Requires, _));
        let (mut pending, mut has_exit): (Vec<_>, _) = (cases.iter().map(|case| case.body).collect(), false);
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(term) = pending.pop() {
            match store.get(term) {
                _ if !seen.insert(term) => {}
                Term::Op(op, [_, a, b]) if is_choice(term) => {
                    pending.extend([b].into_iter().chain((op == Op::Ite).then_some(a)));
                }
                _ if eval.as_call(term).is_some_and(|(callee, _)| callee == id) => {}
                _ if term.as_bool().is_none() && self.recursive_calls(id, term).is_empty() => has_exit = true,
                _ => return false,
            }
        }
        has_exit
    }
}
