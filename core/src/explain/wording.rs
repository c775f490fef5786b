//! Says what is wrong with a step in the terms of its rule, and not in those of the programs behind it.
//!
//! The best wording that applies is taken: a method that the guide names for the rule; the guide's words for the
//! program that got stuck, or for the rule; and last, words that fit any rule. The retraced cause stays as the detail.

use eoscope_kernel::term::{Op, StepId, Sugar, Term, TermId};

use super::{Diagnosis, Explainer, Explanation, Fact, counted};
use crate::guide::{Method, Template};

/// Where retracing a rule ended.
#[derive(Clone, Default)]
pub(super) struct Snag {
    /// The calls that are stuck, outermost first, and last an operator that is.
    pub stuck: Vec<TermId>,
    /// Of a requirement: the value that was computed, and the one that it had to be.
    pub values: Option<[TermId; 2]>,
    /// The parts of the premises that are at odds.
    pub suspects: Vec<TermId>,
}

fn has_helpers(message: &str) -> bool {
    message.contains("eo::") || message.split([' ', '(', '[', '`', '…']).any(|word| word.starts_with('$'))
}

impl Explainer<'_> {
    pub(super) fn reword(&mut self, id: StepId, diagnosis: &mut Diagnosis, mut snag: Snag) {
        let Some(rule) = self.steps.get(id).rule else { return };
        let (rule, style) = (self.name(self.printer.env.rule(rule).name), self.printer.style);
        let out = &mut diagnosis.explanation;
        let retraced = std::mem::take(&mut out.facts);
        let method = style.guide.methods.get(&rule).and_then(|method| match method {
            Method::Resolution => self.resolution(id, out, &mut snag),
            Method::Polynomials => self.unequal_polynomials(id, out),
            Method::Chain => self.broken_chain(id, out, &mut snag),
            Method::Congruence => self.bad_congruence(id, out, &mut snag),
            Method::Literals => self.other_literals(id),
        });
        let is_inner = !snag.stuck.is_empty() || snag.values.is_some();
        let message = method.or_else(|| self.guided(&snag, Some((id, &rule))).filter(|_| is_inner));
        let message = message
            .or_else(|| (is_inner && has_helpers(&diagnosis.message)).then(|| self.plain(&rule, &snag, out)));
        if message.is_none() || !is_inner && out.facts.is_empty() {
            out.facts = retraced;
        } else if let Some(values) =
            snag.values.filter(|values| out.facts.is_empty() && self.are_plain(*values))
        {
            out.facts = self.diff(["the rule gives", "the step has"], values);
        }
        out.detail = message.map(|message| std::mem::replace(&mut diagnosis.message, message));
        self.note_origins(id, &snag.suspects, out);
    }

    /// Whether two values tell a reader something: they are no bare truth values, and have no helper in them.
    fn are_plain(&mut self, values: [TermId; 2]) -> bool {
        values.iter().any(|value| value.as_bool().is_none())
            && values.iter().all(|&value| !has_helpers(&self.quoted(value)))
    }

    pub(super) fn quoted(&mut self, term: TermId) -> String {
        format!("`{}`", self.printer.brief(term))
    }

    /// The guide's words for the innermost stuck program that it has any for, or else for the rule of the step.
    pub(super) fn guided(&mut self, snag: &Snag, step: Option<(StepId, &str)>) -> Option<String> {
        let (failures, eval) = (&self.printer.style.guide.failures, &self.printer.env.eval);
        let of_program = |&call: &TermId| {
            let (program, arguments) = eval.as_call(call)?;
            let name = eval.store.symbol(eval.program(program).symbol)?.name;
            Some((failures.get(&eval.store.names.text(name))?, arguments))
        };
        let of_rule =
            step.and_then(|(id, rule)| Some((failures.get(rule)?, self.steps.arguments(id).to_vec())));
        let candidates: Vec<(&Template, Vec<TermId>)> =
            snag.stuck.iter().rev().filter_map(of_program).chain(of_rule).collect();
        candidates.into_iter().find_map(|(template, arguments)| {
            template.filled(|hole| {
                let term = match hole {
                    "found" => snag.values?[0],
                    "wanted" => snag.values?[1],
                    _ => *arguments.get(hole.parse::<usize>().ok()?.checked_sub(1)?)?,
                };
                Some(self.quoted(term))
            })
        })
    }

    fn plain(&mut self, rule: &str, snag: &Snag, out: &mut Explanation) -> String {
        if let Some(message) = snag.stuck.last().and_then(|&stuck| self.bad_list(stuck)) {
            return message;
        }
        if let Some(values) = snag.values.filter(|&values| self.are_plain(values)) {
            let [found, wanted] = self.contrasted(values);
            return format!("`{rule}` works out `{found}`, where the step has `{wanted}`");
        }
        let given =
            out.inputs.iter().map(|input| format!("`{}`", input.actual)).filter(|it| !has_helpers(it));
        let given: Vec<String> = given.take(3).collect();
        let fault = if snag.values.is_some() {
            "does not meet a condition of"
        } else {
            "lacks the form that is needed by"
        };
        match &given[..] {
            [] => format!("`{rule}` does not apply to what the step gives it"),
            [only] => format!("{only} {fault} `{rule}`"),
            several => format!("`{rule}` does not apply to these together: {}", several.join(", ")),
        }
    }

    /// For an operator on lists that is stuck: which of its operands is no list, or too short a one.
    fn bad_list(&mut self, stuck: TermId) -> Option<String> {
        let Term::Op(op, [f, a, b]) = self.printer.env.eval.store.get(stuck) else { return None };
        let lists = match op {
            Op::Cons => vec![b],
            Op::ListConcat | Op::ListMInclude | Op::ListMEq | Op::ListDiff | Op::ListInter => vec![a, b],
            _ if op.is_on_lists() && !matches!(op, Op::Nil | Op::ListRepeat) => vec![a],
            _ => return None,
        };
        let symbol =
            self.name(self.printer.env.eval.store.symbol(f).filter(|_| f != TermId::LIST_CONS)?.name);
        for mut list in lists {
            let length = self.printer.env.eval.reduce(Op::ListLen, [f, list, TermId::NONE]).ok()?;
            let Term::Integer(length) = self.printer.env.eval.store.get(length) else {
                // A rule may have put operands of its own before what it was given.
                while let Term::Apply2(head, _, rest) = self.printer.env.eval.store.get(list)
                    && head == f
                {
                    list = rest;
                }
                return Some(format!(
                    "{} stands where a list of the operands of `{symbol}` is needed",
                    self.quoted(list)
                ));
            };
            if op == Op::ListNth {
                let (list, index, count) =
                    (self.quoted(list), self.quoted(b), counted(length as usize, "operand"));
                return Some(format!("{list} has {count}, counted from 0, so none is number {index}"));
            }
        }
        None
    }

    fn unequal_polynomials(&mut self, id: StepId, out: &mut Explanation) -> Option<String> {
        let sides = self.printer.applied("=", *self.steps.arguments(id).first()?)?;
        let polynomials = self.printer.polynomials(sides)?;
        let [left, right, difference] = polynomials.each_ref().map(|it| self.printer.polynomial(it));
        let message =
            format!("the sides are different polynomials: the left less the right is `{difference}`");
        let facts = [("left side", left), ("right side", right), ("difference", difference)];
        (polynomials[0] != polynomials[1]).then(|| {
            out.facts =
                facts.into_iter().map(|(label, term)| Fact { label: label.to_owned(), term }).collect();
            message
        })
    }

    /// The name and the sides of each premise, or what to say of one that is no equation.
    fn equations(&mut self, id: StepId) -> Result<Vec<(String, [TermId; 2])>, String> {
        let premises = self.steps.premises(id);
        let equation = |&premise: &u32| {
            let (name, formula) =
                (self.name(self.steps.get(StepId(premise)).name), self.steps.get(StepId(premise)).conclusion);
            match self.printer.applied("=", formula) {
                Some(sides) => Ok((name, sides)),
                None => Err(format!("the premise {name} is no equation: {}", self.quoted(formula))),
            }
        };
        premises.iter().map(equation).collect()
    }

    fn broken_chain(&mut self, id: StepId, out: &mut Explanation, snag: &mut Snag) -> Option<String> {
        let links = match self.equations(id) {
            Ok(links) => links,
            Err(message) => return Some(message),
        };
        let [(before, [_, end]), (after, [start, _])] =
            links.windows(2).find(|pair| pair[0].1[1] != pair[1].1[0])?
        else {
            return None;
        };
        out.facts = self.diff([&format!("{before} ends at"), &format!("{after} begins at")], [*end, *start]);
        snag.suspects = vec![*end, *start];
        let [end, start] = self.contrasted([*end, *start]);
        Some(format!(
            "the chain of equations breaks: {before} ends at `{end}`, but {after} begins at `{start}`"
        ))
    }

    fn bad_congruence(&mut self, id: StepId, out: &mut Explanation, snag: &mut Snag) -> Option<String> {
        let term = *self.steps.arguments(id).first().filter(|_| !snag.stuck.is_empty())?;
        let equations = match self.equations(id) {
            Ok(equations) => equations,
            Err(message) => return Some(message),
        };
        let parts = self.printer.parts(term);
        let operands = match self.printer.env.eval.store.sugar(parts.head) {
            Sugar::Opaque(indices) => parts.operands.get(indices as usize..)?,
            _ => &parts.operands,
        };
        let mut pairs = operands.iter().rev().zip(equations.iter().rev());
        let Some((&operand, (name, [left, _]))) = pairs
            .find(|(operand, (_, sides))| **operand != sides[0])
            .filter(|_| equations.len() <= operands.len())
        else {
            (operands.len() != equations.len()).then_some(())?;
            let (operands, premises) =
                (counted(operands.len(), "operand"), counted(equations.len(), "premise"));
            return Some(format!("{} has {operands}, but the step has {premises}", self.quoted(term)));
        };
        out.facts = self.diff(["the operand", &format!("the left side of {name}")], [operand, *left]);
        snag.suspects = vec![*left];
        let [operand, left] = self.contrasted([operand, *left]);
        Some(format!("the premise {name} rewrites `{left}`, but the operand in its place is `{operand}`"))
    }

    fn other_literals(&mut self, id: StepId) -> Option<String> {
        let clauses = [
            self.steps.get(StepId(*self.steps.premises(id).first()?)).conclusion,
            *self.steps.arguments(id).first()?,
        ];
        let [given, wanted] = clauses.map(|clause| self.literals(clause, None));
        let (literal, which) = match (given.difference(&wanted).next(), wanted.difference(&given).next()) {
            (Some(&lost), _) => (lost, "the premise, but not in the conclusion"),
            (_, new) => (*new?, "the conclusion, but not in the premise"),
        };
        Some(format!("the literal {} is in {which}", self.quoted(literal)))
    }
}
