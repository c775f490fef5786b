//! Retraces evaluation call by call.

use eoscope_kernel::eval::{Case, Substitution};
use eoscope_kernel::limits::Limit;
use eoscope_kernel::term::{Op, ProgramId, Term, TermId};
use rustc_hash::FxHashSet;

use super::step::found_first;
use super::wording::Snag;
use super::{Call, CallRef, Diagnosis, Explainer, Explanation, FailureKind, MissedCase, Note, Unfolding};

/// A long chain of calls is shown by its two ends.
const CHAIN_START: usize = 3;
const CHAIN_END: usize = 5;

/// Why a term is stuck although all that it needs evaluates.
enum Cause {
    Call(TermId, ProgramId, Vec<TermId>),
    /// The two sides, and their values.
    Requirement([TermId; 2], [TermId; 2]),
    Other(TermId),
}

impl Explainer<'_> {
    /// The calls that were made when `template` was evaluated into `results`, innermost first.
    pub(super) fn calls(&mut self, templates: &[TermId], results: &Substitution) -> Vec<Call> {
        let mut calls = Vec::new();
        let mut seen = FxHashSet::default();
        let mut pending: Vec<(TermId, bool)> = templates.iter().rev().map(|&term| (term, false)).collect();
        while let Some((term, has_parts)) = pending.pop() {
            let Some(&result) = results.get(&term) else { continue };
            if !has_parts && seen.insert(term) {
                pending.push((term, true));
                pending.extend(self.parts(term).into_iter().rev().map(|part| (part, false)));
            } else if has_parts && let Some(call) = self.instance(term, results) {
                calls.push(self.call(call, result));
            }
        }
        calls
    }

    fn call(&mut self, call: TermId, result: TermId) -> Call {
        let eval = &self.printer.env.eval;
        let (inside, is_value) = (eval.as_call(call).map(|_| CallRef(call.0)), eval.store.is_value(result));
        Call { call: self.printer.full(call), result: is_value.then(|| self.printer.full(result)), inside }
    }

    fn parts(&self, term: TermId) -> Vec<TermId> {
        let eval = &self.printer.env.eval;
        eval.as_call(term)
            .map_or_else(|| eval.store.get(term).children().collect(), |(_, arguments)| arguments)
    }

    /// A call or an operator with its arguments evaluated, if they all are values.
    fn instance(&mut self, term: TermId, results: &Substitution) -> Option<TermId> {
        let eval = &mut self.printer.env.eval;
        let value = |part: TermId| {
            Some(results.get(&part).copied().unwrap_or(part)).filter(|&it| eval.store.is_value(it))
        };
        if let Some((program, arguments)) = eval.as_call(term) {
            let arguments: Vec<TermId> = arguments.into_iter().map(value).collect::<Option<_>>()?;
            return Some(eval.call_term(program, &arguments));
        }
        match eval.store.get(term) {
            Term::Op(op, [a, b, c]) if !matches!(op, Op::Ite | Op::Requires) => {
                let arguments = [value(a)?, value(b)?, value(c)?];
                Some(eval.store.intern(Term::Op(op, arguments)))
            }
            _ => None,
        }
    }

    pub fn unfold(&mut self, call: TermId) -> Option<Unfolding> {
        let (program, arguments) = self.printer.env.eval.as_call(call)?;
        let matching = self.matching_case(program, &arguments);
        let missed = self.missed_cases(program, &arguments);
        let Some((case, mut results)) = matching else {
            return Some(Unfolding { missed, ..Default::default() });
        };
        let eval = &mut self.printer.env.eval;
        let (params, left) = (eval.store.params(&case.patterns), eval.call_term(program, &case.patterns));
        // If a limit is reached, the calls up to there are still worth showing.
        eval.substitute(case.body, &mut results).ok();
        Some(Unfolding {
            missed,
            case: Some((self.printer.full(left), self.printer.full(case.body))),
            substitution: self.bindings(&params, &results),
            calls: self.calls(&[case.body], &results),
        })
    }

    fn matching_case(&mut self, program: ProgramId, arguments: &[TermId]) -> Option<(Case, Substitution)> {
        let eval = &mut self.printer.env.eval;
        eval.program(program).cases.clone()?.into_iter().find_map(|case| {
            let mut bound = Substitution::default();
            let fits = case
                .patterns
                .iter()
                .zip(arguments)
                .all(|(&pattern, &term)| eval.matches(pattern, term, &mut bound).is_ok());
            fits.then_some((case, bound))
        })
    }

    fn missed_cases(&mut self, program: ProgramId, arguments: &[TermId]) -> Vec<MissedCase> {
        let program = self.printer.env.eval.program(program).clone();
        // A pattern is about the form of a list, which mathematics hides.
        let notation = std::mem::take(&mut self.printer.notation);
        let missed = |case: Case| {
            let mut bound = Substitution::default();
            let mut pairs = case.patterns.iter().zip(arguments).zip(1..);
            let (clash, index) = pairs.find_map(|((&pattern, &term), index)| {
                Some((self.clash(pattern, term, &mut bound)?, index))
            })?;
            let left = self.printer.env.eval.store.apply_all(program.symbol, &case.patterns);
            Some(MissedCase {
                pattern: self.printer.highlighted(left, &[[&[index], &clash.path[..]].concat()]),
                reason: format!("argument {index}: {}", self.reason(&clash)),
                location: self.locate(case.span),
            })
        };
        let missed = program.cases.into_iter().flatten().map_while(missed).collect();
        self.printer.notation = notation;
        missed
    }

    /// Follows `template`, which evaluated to a stuck term in `results`, down to the cause.
    pub(super) fn stuck(
        &mut self,
        mut template: TermId,
        mut results: Substitution,
        mut explanation: Explanation,
    ) -> Result<(Diagnosis, Snag), Limit> {
        let (mut chain, mut last_case) = (Vec::new(), None);
        let cause = loop {
            let cause = self.cause(template, &results);
            let Cause::Call(call, program, arguments) = &cause else { break cause };
            chain.push(*call);
            let Some((case, bound)) = self.matching_case(*program, arguments) else { break cause };
            (template, results, last_case) = (case.body, bound, Some(case.span));
            self.printer.env.eval.substitute(template, &mut results)?;
        };
        let program = chain.last().and_then(|&call| self.printer.env.eval.as_call(call));
        let program = program.map(|(id, _)| self.printer.brief(self.printer.env.eval.program(id).symbol));
        let place = program.as_ref().map(|program| format!(" in `{program}`")).unwrap_or_default();
        let (mut kind, mut has_case) = (FailureKind::Stuck, true);
        let mut snag = Snag { stuck: chain.clone(), ..Snag::default() };
        let message = match cause {
            Cause::Call(call, id, arguments) => {
                has_case = false;
                explanation.missed = self.missed_cases(id, &arguments);
                match self.printer.env.eval.program(id).cases {
                    Some(_) => format!("no case matches `{}`", self.printer.brief(call)),
                    None => format!("`{}` is declared but not defined", program.unwrap_or_default()),
                }
            }
            Cause::Requirement(sides, values) => {
                if chain.is_empty() {
                    kind = FailureKind::Requirement;
                }
                snag.values = Some(found_first(sides, values));
                let sides = sides.map(|side| self.instance(side, &results).unwrap_or(side));
                format!(
                    "a requirement fails{place}: {}",
                    self.failed_requirement(sides, values, &mut explanation)
                )
            }
            Cause::Other(term) => {
                snag.stuck.push(term);
                explanation.facts.push(self.fact("does not evaluate", term));
                format!("`{}` does not evaluate{place}", self.printer.brief(term))
            }
        };
        if let Some(span) = last_case.filter(|_| has_case) {
            explanation
                .notes
                .push(Note { text: "in this case".to_owned(), location: Some(self.locate(span)) });
        }
        explanation.omitted_calls = chain.len().saturating_sub(CHAIN_START + CHAIN_END);
        if explanation.omitted_calls > 0 {
            chain.drain(CHAIN_START..CHAIN_START + explanation.omitted_calls);
        }
        explanation.chain = chain.into_iter().map(|call| self.call(call, call)).collect();
        Ok((Diagnosis { kind, message, explanation }, snag))
    }

    fn cause(&mut self, mut term: TermId, results: &Substitution) -> Cause {
        let result = |part: TermId| results.get(&part).copied().unwrap_or(part);
        loop {
            let top = self.printer.env.eval.store.get(term);
            let needed = match top {
                Term::Op(Op::Ite, [c, a, b]) => {
                    vec![result(c).as_bool().map_or(c, |holds| if holds { a } else { b })]
                }
                Term::Op(Op::Requires, [a, b, _]) if result(a) != result(b) => vec![a, b],
                _ => self.parts(term),
            };
            if let Some(part) =
                needed.into_iter().find(|&part| !self.printer.env.eval.store.is_value(result(part)))
            {
                term = part;
                continue;
            }
            if let Term::Op(Op::Requires, [a, b, _]) = top {
                return Cause::Requirement([a, b], [result(a), result(b)]);
            }
            let instance = self.instance(term, results).unwrap_or(result(term));
            return match self.printer.env.eval.as_call(instance) {
                Some((program, arguments)) => Cause::Call(instance, program, arguments),
                None => Cause::Other(instance),
            };
        }
    }
}
