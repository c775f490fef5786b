//! What a step claims, and where a formula that does not fit came from.
//!
//! A step that states no conclusion cannot be wrong about it: a slip in its arguments gives another formula, and
//! shows only where that is used.

use eoscope_kernel::check::StepKind;
use eoscope_kernel::eval::Substitution;
use eoscope_kernel::syntax::{Lexer, TokenKind};
use eoscope_kernel::term::{Op, StepId, Term, TermId};
use rustc_hash::FxHashSet;

use super::{Explainer, Explanation, Note};

/// A formula is followed back over at most so many steps.
const MOST_STEPS: usize = 200;

impl Explainer<'_> {
    /// A step's conclusion. If it failed without stating one: what its rule would conclude but for its requirements.
    pub fn claimed(&mut self, id: StepId) -> Option<TermId> {
        if let Some(conclusion) = self.steps.get(id).conclusion.present() {
            return Some(conclusion);
        }
        let (rule, mut inputs, mut bound) = (self.steps.get(id).rule?, Vec::new(), Substitution::default());
        self.steps.inputs(id, rule, self.printer.env, &mut inputs).ok()?;
        let (patterns, mut conclusion) =
            (self.printer.env.rule(rule).patterns(), self.printer.env.rule(rule).conclusion);
        let eval = &mut self.printer.env.eval;
        patterns
            .into_iter()
            .zip(inputs)
            .try_for_each(|(pattern, term)| eval.matches(pattern, term, &mut bound))
            .ok()?;
        while let Term::Op(Op::Requires, [.., value]) = eval.store.get(conclusion) {
            conclusion = value;
        }
        let conclusion = eval.substitute(conclusion, &mut bound).ok()?;
        self.printer.env.require_formula(conclusion).ok().map(|()| conclusion)
    }

    /// What a step may take from the step `from`: its conclusion for all values of the variables that it may generalise
    /// over, and under the assumption that it discharges if `from` rests on that.
    pub fn granted(&mut self, id: StepId, from: StepId) -> Option<TermId> {
        let premise = self.steps.get(from).conclusion.present()?;
        let premise = self.generalised(id, premise).unwrap_or(premise);
        let rests_on =
            |push: &StepId| *push <= from && self.steps.needed(push.0 as usize, [from.0 as usize])[0];
        let Some(discharged) = self.steps.get(id).discharges.filter(rests_on) else { return Some(premise) };
        let operands = [self.steps.get(discharged).conclusion.present()?, premise];
        let implies = self.printer.signature_symbol("=>")?;
        Some(self.printer.env.eval.store.apply_all(implies, &operands))
    }

    fn generalised(&mut self, id: StepId, premise: TermId) -> Option<TermId> {
        let (rule, mut inputs) = (self.steps.get(id).rule?, Vec::new());
        let program = self.printer.env.rule(rule).eigenvariables?;
        self.steps.inputs(id, rule, self.printer.env, &mut inputs).ok()?;
        let list = self.printer.env.eval.call(program, &inputs).ok()?;
        let variables = self.printer.env.eval.store.variables_of(list).filter(|it| !it.is_empty())?;
        let under: Vec<usize> =
            (0..).zip(self.steps.needed(0, [id.0 as usize])).filter(|it| it.1).map(|it| it.0).collect();
        let closed: FxHashSet<StepId> =
            under.iter().filter_map(|&step| self.steps.records[step].discharges).collect();
        for step in under.into_iter().map(|step| StepId(step as u32)).filter(|step| !closed.contains(step)) {
            if self.steps.get(step).kind == StepKind::AssumePush {
                let free =
                    self.printer.env.free_variables(self.steps.get(step).conclusion.present()?).ok()?;
                free.iter().all(|variable| !variables.contains(variable)).then_some(())?;
            }
        }
        let forall = self.printer.signature_symbol("forall")?;
        Some(self.printer.env.eval.store.apply_all(forall, &[list, premise]))
    }

    /// For each of the `suspects`, points to the step that first has it, if that states no conclusion.
    pub(super) fn note_origins(&mut self, id: StepId, suspects: &[TermId], out: &mut Explanation) {
        let parts = match *suspects {
            [a, b] => self.first_difference([a, b]).to_vec(),
            _ => suspects.to_vec(),
        };
        let mut origins: Vec<StepId> =
            suspects.iter().zip(parts).filter_map(|(&whole, part)| self.origin(id, whole, part)).collect();
        origins.dedup();
        for origin in origins {
            let step = self.steps.get(origin);
            let rule = step.rule.map(|rule| self.name(self.printer.env.rule(rule).name)).unwrap_or_default();
            let (name, formula) = (self.name(step.name), self.quoted(step.conclusion));
            let text = format!(
                "{name} states no conclusion, and `{rule}` gives it {formula}. If that is not what was meant, the fault is there"
            );
            out.notes.push(Note { text, location: Some(self.locate(step.span)) });
        }
    }

    fn origin(&self, id: StepId, whole: TermId, part: TermId) -> Option<StepId> {
        let store = &self.printer.env.eval.store;
        let holder = |step: StepId, wanted: TermId| {
            let holds = |premise: &StepId| {
                store.subterms(&[self.steps.get(*premise).conclusion], |it| it >= wanted).contains(&wanted)
            };
            self.steps.premises(step).iter().map(|&premise| StepId(premise)).find(holds)
        };
        let ancestors = std::iter::successors(holder(id, whole), |&step| holder(step, part));
        ancestors.take(MOST_STEPS).take_while(|&step| self.states_nothing(step)).last()
    }

    fn states_nothing(&self, id: StepId) -> bool {
        let step = self.steps.get(id);
        let mut lexer = Lexer::new(self.sources[step.span.file.0 as usize].bytes(), step.span.file);
        lexer.seek(step.span.start);
        let [.., after_name] = [(); 4].map(|()| lexer.next());
        matches!(step.kind, StepKind::Step | StepKind::StepPop) && after_name.kind == TokenKind::Keyword
    }
}
