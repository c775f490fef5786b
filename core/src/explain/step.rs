//! Applies a step's rule again, in the open.

use eoscope_kernel::elab::{Premises, Rule};
use eoscope_kernel::eval::Substitution;
use eoscope_kernel::limits::Limit;
use eoscope_kernel::term::{StepId, TermId};

use super::wording::Snag;
use super::{Diagnosis, Explainer, Explanation, Fact, FailureKind, Input, Note};
use crate::print::DefinitionRef;

/// How far a rule gets with a step.
pub(super) enum Retraced {
    Concludes(Explanation),
    Fails(Box<(Diagnosis, Snag)>),
    /// The step does not even give its rule the right number of things.
    Malformed(Explanation),
}

impl Explainer<'_> {
    /// The explanation of a step that checks.
    pub fn good_step(&mut self, id: StepId) -> Explanation {
        let mut explanation = self.retraced(id);
        if let Some(conclusion) = self.steps.get(id).conclusion.present() {
            explanation.facts = vec![self.fact("conclusion", conclusion)];
        }
        self.add_legend(&mut explanation);
        explanation
    }

    /// Whatever can be said about the application of the step's rule.
    pub(super) fn retraced(&mut self, id: StepId) -> Explanation {
        match self.retrace(id) {
            Ok(Retraced::Concludes(explanation) | Retraced::Malformed(explanation)) => explanation,
            Ok(Retraced::Fails(failed)) => failed.0.explanation,
            Err(_) => self.about_rule(id),
        }
    }

    pub(super) fn about_rule(&self, id: StepId) -> Explanation {
        let env = &*self.printer.env;
        let rule = self
            .steps
            .get(id)
            .rule
            .map(|rule| DefinitionRef(env.eval.program(env.rule(rule).program).symbol.0));
        Explanation { rule, ..Default::default() }
    }

    pub(super) fn retrace(&mut self, id: StepId) -> Result<Retraced, Limit> {
        let mut explanation = self.about_rule(id);
        let mut inputs = Vec::new();
        let rule = self
            .steps
            .get(id)
            .rule
            .filter(|&rule| self.steps.inputs(id, rule, self.printer.env, &mut inputs).is_ok());
        let Some(rule) = rule.map(|rule| self.printer.env.rule(rule).clone()) else {
            return Ok(Retraced::Malformed(explanation));
        };

        let mut results = Substitution::default();
        let mut mismatch = None;
        for ((label, pattern), term) in self.labels(id, &rule).into_iter().zip(rule.patterns()).zip(inputs) {
            let clash = if mismatch.is_none() { self.clash(pattern, term, &mut results) } else { None };
            let paths: Vec<_> = clash.iter().map(|clash| clash.path.clone()).collect();
            let [pattern, actual] = [pattern, term].map(|term| self.printer.highlighted(term, &paths));
            mismatch = mismatch.or(clash.map(|clash| (label.clone(), pattern.text.clone(), clash)));
            explanation.inputs.push(Input { label, pattern, actual });
        }
        explanation.substitution = self.bindings(&rule.params, &results);
        if let Some((label, pattern, clash)) = mismatch {
            explanation.facts = match clash.rebound {
                Some([param, first, second]) => {
                    let param = self.printer.brief(param);
                    self.diff([&format!("{param}, first"), &format!("{param}, then")], [first, second])
                }
                None => {
                    let mut facts =
                        vec![self.fact("expected", clash.pattern), self.fact("found", clash.term)];
                    facts.extend(self.namesakes(["expected", "found"], [clash.pattern, clash.term]));
                    facts
                }
            };
            let message = format!("{label} does not match `{pattern}`: {}", self.reason(&clash));
            let suspects = clash.rebound.map_or(vec![clash.term], |[_, first, second]| vec![first, second]);
            let diagnosis = Diagnosis { kind: FailureKind::Match, message, explanation };
            return Ok(Retraced::Fails(Box::new((diagnosis, Snag { suspects, ..Snag::default() }))));
        }
        self.conclude(&rule, results, explanation)
    }

    fn conclude(
        &mut self,
        rule: &Rule,
        mut results: Substitution,
        mut explanation: Explanation,
    ) -> Result<Retraced, Limit> {
        let mut templates = Vec::new();
        let unconditional = (rule.conclusion, rule.conclusion);
        for &(left, right) in rule.requirements.iter().chain([&unconditional]) {
            let mut values = [left, right];
            for side in &mut values {
                templates.push(*side);
                let value = self.printer.env.eval.substitute(*side, &mut results)?;
                if !self.printer.env.eval.store.is_value(value) {
                    explanation.calls = self.calls(&templates, &results);
                    return self.stuck(*side, results, explanation).map(Box::new).map(Retraced::Fails);
                }
                *side = value;
            }
            if values[0] != values[1] {
                explanation.calls = self.calls(&templates, &results);
                let message = format!(
                    "a requirement fails: {}",
                    self.failed_requirement([left, right], values, &mut explanation)
                );
                let diagnosis = Diagnosis { kind: FailureKind::Requirement, message, explanation };
                let snag = Snag { values: Some(found_first([left, right], values)), ..Snag::default() };
                return Ok(Retraced::Fails(Box::new((diagnosis, snag))));
            }
        }
        explanation.calls = self.calls(&templates, &results);
        Ok(Retraced::Concludes(explanation))
    }

    /// Adds both sides and their values to the facts, and says which is wrong.
    pub(super) fn failed_requirement(
        &mut self,
        sides: [TermId; 2],
        values: [TermId; 2],
        explanation: &mut Explanation,
    ) -> String {
        let evaluated = self.diff(["evaluates to", "evaluates to"], values);
        let mut evaluated = evaluated.into_iter();
        for (label, side) in ["left side", "right side"].into_iter().zip(sides) {
            explanation.facts.push(Fact { label: label.to_owned(), term: self.printer.full(side) });
            explanation.facts.extend(evaluated.next());
        }
        explanation.facts.extend(evaluated);
        let shown = usize::from(sides[0] == values[0]);
        let (side, [found, wanted]) =
            (self.printer.brief(sides[shown]), self.contrasted(found_first(sides, values)));
        format!("`{side}` is `{found}`, but must be `{wanted}`")
    }

    /// What to call each of [`Rule::patterns`].
    fn labels(&self, id: StepId, rule: &Rule) -> Vec<String> {
        let name = |step: StepId| self.name(self.steps.get(step).name);
        let mut labels: Vec<String> =
            self.steps.get(id).discharges.iter().map(|&it| format!("assumption ({})", name(it))).collect();
        match rule.premises {
            Premises::List { .. } => labels.push("the list of premises".to_owned()),
            Premises::Each(_) => {
                labels.extend(
                    self.steps
                        .premises(id)
                        .iter()
                        .zip(1..)
                        .map(|(&it, n)| format!("premise {n} ({})", name(StepId(it)))),
                );
            }
        }
        labels.extend((1..=rule.arguments.len()).map(|n| format!("argument {n}")));
        labels.extend(rule.is_explicit.then(|| "the conclusion".to_owned()));
        labels
    }

    /// Points at a local assumption.
    pub(super) fn assumption_note(&mut self, text: &str, assumption: StepId, explanation: &mut Explanation) {
        let step = self.steps.get(assumption);
        explanation.notes.push(Note { text: text.to_owned(), location: Some(self.locate(step.span)) });
        if let Some(formula) = step.conclusion.present() {
            explanation.facts.push(self.fact(&format!("assumption ({})", self.name(step.name)), formula));
        }
    }
}

/// The values of a requirement's sides: first the one that was computed or, if both were, the left.
pub(super) fn found_first(sides: [TermId; 2], [left, right]: [TermId; 2]) -> [TermId; 2] {
    let is_left_computed = sides[0] != left;
    if is_left_computed { [left, right] } else { [right, left] }
}
