//! The cases of programs: their types, their order and their recursion.

use eoscope_kernel::eval::{Case, Substitution};
use eoscope_kernel::syntax::Span;
use eoscope_kernel::term::{PairKind, ProgramId, Term, TermId};

use super::Linter;
use super::declarations::Placed;
use super::finding::Code;
use super::recursion::calls;
use super::typing::{Purpose, Typer};
use super::walks::Walk;
use crate::analysis::Command;

impl Typer<'_> {
    /// Whether `patterns` match every instance of `terms`.
    pub fn covers(&mut self, patterns: &[TermId], terms: &[TermId]) -> bool {
        let mut found = Substitution::default();
        patterns
            .iter()
            .zip(terms)
            .all(|(&pattern, &term)| self.env.eval.matches(pattern, term, &mut found).is_ok())
    }
}

impl Linter<'_> {
    pub fn program(&mut self, command: &Command, id: ProgramId, cases: &[Case]) {
        // One walk is reported for each argument, since one edit may mend all its cases.
        let mut walked: Vec<usize> = (0..self.env.eval.program(id).arity).collect();
        for (index, case) in cases.iter().enumerate() {
            self.case_types(command, id, case, cases.len() > 1);
            let mut typer = self.typer();
            if let Some(earlier) = cases[..index].iter().find(|it| typer.covers(&it.patterns, &case.patterns))
            {
                let line = self.proof.locate(earlier.span).line;
                let message = format!("the case on line {line} already matches all that this one does");
                self.report(Code::UnreachableCase, case.span, message, None);
                continue;
            }
            let (calls, mut placed) = (calls(&typer.env.eval, case.body), Placed::new());
            let endless =
                calls.iter().find_map(|it| Some((it.term, typer.endlessness(id, &cases[..=index], it)?)));
            if let Some((call, reason)) = endless {
                let message = format!("`{}` {reason}", typer.show(call));
                typer.report(Code::EndlessRecursion, call, TermId::NONE, message);
                typer.place(command.tree.child(command.tree.starting_at(case.span.start), 1), &mut placed);
                self.report_all(command, placed);
            }
            let walk = Walk { id, cases, case, calls: &calls };
            walked.retain(|&position| calls.is_empty() || !self.report_walk(&walk, position));
        }
    }

    /// Whether there was something to report.
    fn report_walk(&mut self, walk: &Walk<'_>, position: usize) -> bool {
        let mut typer = self.typer();
        if let Some(tail) = typer.unmarked_tail(walk, position) {
            self.missing_list(walk.case, tail);
            return true;
        }
        let Some(list) = typer.unended_list(walk, position) else { return false };
        let nil = list.nil.map(|nil| format!(", `{}`", typer.show(nil))).unwrap_or_default();
        let message = format!("this case walks down a list, but no case matches its end{nil}");
        self.report(Code::MissingEnd, walk.case.span, message, None);
        true
    }

    /// What matches a pattern is well typed, so the patterns say something about the types in the result.
    fn case_types(&mut self, command: &Command, id: ProgramId, case: &Case, has_others: bool) {
        let (tree, mut placed) = (&command.tree, Placed::new());
        let node = tree.starting_at(case.span.start);
        let mut typer = self.typer();
        typer.may_refuse = has_others;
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

    fn missing_list(&mut self, case: &Case, param: TermId) {
        let name = self.typer().show(param);
        let declaration = self.env.eval.store.symbol(param).and_then(|symbol| symbol.span).and_then(|span| {
            let tree = &self.outline.around(span)?.tree;
            let node = tree.path(span.start).into_iter().nth_back(1)?;
            Some(tree.span(*tree.children(node).last()?))
        });
        let fix = declaration.map(|last| {
            let end = Span { start: last.end, ..last };
            self.fix(format!("mark `{name}` with `:list`"), end, " :list")
        });
        let message = format!("`{name}` is used as the rest of a list, but it matches exactly one element");
        self.report(Code::MissingList, case.span, message, fix);
    }
}
