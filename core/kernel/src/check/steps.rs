//! Assumptions and steps.
//!
//! A step is sound if its rule's program, given the step's inputs, evaluates to a formula. A premise
//! can be named only while every local assumption that it stands under is still open. Every assumption,
//! argument and conclusion must be admitted to the logic.

use super::Checker;
use crate::elab::{Dialect, Environment, Meaning, Parser, Premises, RuleId};
use crate::fault::{Expected, Fault, Listed, Misplaced, Place, Result};
use crate::host::StepEvent;
use crate::syntax::{FileId, Lexer, Span};
use crate::term::{NameId, StepId, TermId};

/// The four commands of a proof.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum StepKind {
    /// An assumption of the whole proof.
    Assume,
    /// A local assumption, which opens a scope.
    AssumePush,
    /// An application of a rule.
    Step,
    /// An application of a rule that closes the innermost scope.
    StepPop,
}

/// How a step fared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum StepStatus {
    /// It follows from its premises.
    Checked,
    /// It checks, by a rule marked `:sorry`.
    Trusted,
    /// It does not check.
    Failed,
    /// An earlier failure left something that it needs undefined.
    Blocked,
}

#[derive(Clone, Copy, Debug)]
pub struct StepRecord {
    pub name: NameId,
    pub kind: StepKind,
    pub status: StepStatus,
    pub rule: Option<RuleId>,
    /// [`TermId::NONE`] if the step failed without stating a formula.
    pub conclusion: TermId,
    /// The local assumptions in force after the step.
    pub depth: u32,
    /// The local assumption that a `step-pop` discharges.
    pub discharges: Option<StepId>,
    pub span: Span,
    premises_start: u32,
    arguments_start: u32,
}

impl StepRecord {
    /// A step of an included file does not: that may be a signature's test of its own rules.
    pub fn refutes(&self) -> bool {
        self.conclusion == TermId::FALSE && self.depth == 0 && self.span.file == FileId::MAIN
    }
}

/// All steps, in order.
#[derive(Clone, Default)]
pub struct Steps {
    pub records: Vec<StepRecord>,
    premises: Vec<u32>,
    /// Those of failed steps and, if the options say so, of the others.
    arguments: Vec<TermId>,
}

impl Steps {
    #[inline]
    pub fn get(&self, id: StepId) -> &StepRecord {
        &self.records[id.0 as usize]
    }

    pub fn premises(&self, id: StepId) -> &[u32] {
        let end = self
            .records
            .get(id.0 as usize + 1)
            .map_or(self.premises.len(), |next| next.premises_start as usize);
        &self.premises[self.get(id).premises_start as usize..end]
    }

    pub fn arguments(&self, id: StepId) -> &[TermId] {
        let end = self
            .records
            .get(id.0 as usize + 1)
            .map_or(self.arguments.len(), |next| next.arguments_start as usize);
        &self.arguments[self.get(id).arguments_start as usize..end]
    }

    /// For each step from `first` to the last of all, whether one of `conclusions` leads back to it.
    pub fn needed(&self, first: usize, conclusions: impl IntoIterator<Item = usize>) -> Vec<bool> {
        let mut needed = vec![false; self.records.len() - first];
        conclusions.into_iter().for_each(|index| needed[index - first] = true);
        for index in (first..self.records.len()).rev() {
            if needed[index - first] {
                let premises = self.premises(StepId(index as u32)).iter();
                premises
                    .filter_map(|&premise| (premise as usize).checked_sub(first))
                    .for_each(|at| needed[at] = true);
            }
        }
        needed
    }

    pub(super) fn truncate(&mut self, len: usize) {
        if let Some(first) = self.records.get(len) {
            self.premises.truncate(first.premises_start as usize);
            self.arguments.truncate(first.arguments_start as usize);
            self.records.truncate(len);
        }
    }

    /// Fills `inputs` with the terms that a step gives for the patterns of its rule.
    pub fn inputs(
        &self,
        id: StepId,
        rule: RuleId,
        env: &mut Environment,
        inputs: &mut Vec<TermId>,
    ) -> Result<()> {
        let (step, rule) = (self.get(id), env.rule(rule));
        let (premises, arguments) = (self.premises(id), self.arguments(id));
        let count = |what, expected: usize, found: usize| match expected == found {
            true => Ok(()),
            false => Err(Fault::Count { what, expected, found }),
        };
        match (rule.assumption, step.discharges) {
            (Some(_), None) => {
                return Err(Fault::Scope(Misplaced::Step).into());
            }
            (None, Some(_)) => {
                return Err(Fault::Scope(Misplaced::StepPop).into());
            }
            _ => {}
        }
        count(Listed::Arguments, rule.arguments.len(), arguments.len())?;
        let conclusion =
            rule.is_explicit.then(|| step.conclusion.present().ok_or(Fault::NoConclusion)).transpose()?;
        inputs.clear();
        inputs.extend(step.discharges.map(|assumption| self.get(assumption).conclusion));
        let first_premise = inputs.len();
        inputs.extend(premises.iter().map(|&premise| self.get(StepId(premise)).conclusion));
        if inputs.contains(&TermId::NONE) {
            return Err(Fault::Blocked.into());
        }
        match rule.premises {
            Premises::Each(ref patterns) => count(Listed::Premises, patterns.len(), premises.len())?,
            Premises::List { operator, .. } => {
                let list = env.combine(operator, &inputs[first_premise..])?;
                inputs.truncate(first_premise);
                inputs.push(list);
            }
        }
        inputs.extend(arguments.iter().copied().chain(conclusion));
        Ok(())
    }
}

impl Checker<'_> {
    /// Reads and checks one of the four commands. It is recorded, and its scope opens or closes, even if
    /// it fails.
    pub(super) fn proof_command(
        &mut self,
        lexer: &mut Lexer<'_>,
        dialect: Dialect,
        kind: StepKind,
        start: u32,
    ) -> Result<()> {
        self.observer.step_begins();
        let (name, span) = self.parser(lexer, dialect).name()?;
        let closed = if kind == StepKind::StepPop { self.scopes.pop() } else { None };
        let steps = &mut self.state.steps;
        let id = StepId(steps.records.len() as u32);
        if kind == StepKind::AssumePush {
            self.scopes.push((id, self.state.env.scope.mark()));
        }
        steps.records.push(StepRecord {
            name,
            kind,
            status: StepStatus::Failed,
            rule: None,
            conclusion: TermId::NONE,
            depth: self.scopes.len() as u32,
            discharges: closed.map(|(assumption, _)| assumption),
            span,
            premises_start: steps.premises.len() as u32,
            arguments_start: steps.arguments.len() as u32,
        });
        let result = match kind {
            StepKind::Assume | StepKind::AssumePush => self.assume(lexer, dialect, id),
            StepKind::StepPop if closed.is_none() => Err(Fault::Scope(Misplaced::NothingToDischarge).into()),
            StepKind::Step | StepKind::StepPop => self.step(lexer, dialect, id),
        };
        let (env, step) = (&mut self.state.env, &mut self.state.steps.records[id.0 as usize]);
        if let Some((_, names)) = closed {
            env.scope.restore(names);
        }
        env.scope.bind(name, Meaning::Step(id));
        let rule = step.rule.map(|rule| env.rule(rule));
        step.span = lexer.span_from(start);
        step.status = match &result {
            Ok(()) if rule.is_some_and(|rule| rule.is_sorry) => StepStatus::Trusted,
            Ok(()) => StepStatus::Checked,
            Err(error) if matches!(error.fault(), Fault::Blocked) => StepStatus::Blocked,
            Err(_) => StepStatus::Failed,
        };
        self.observer.step(&StepEvent { rule: rule.map(|rule| env.eval.store.names.bytes(rule.name)) });
        result
    }

    fn assume(&mut self, lexer: &mut Lexer<'_>, dialect: Dialect, id: StepId) -> Result<()> {
        let mut parser = self.parser(lexer, dialect);
        let (formula, span) = parser.spanned(formula)?;
        parser.close()?;
        let step = &mut self.state.steps.records[id.0 as usize];
        step.conclusion = formula;
        if step.kind == StepKind::Assume {
            self.require_asserted(id, formula, span)?;
        }
        Ok(())
    }

    fn step(&mut self, lexer: &mut Lexer<'_>, dialect: Dialect, id: StepId) -> Result<()> {
        let mut parser = self.parser(lexer, dialect);
        let stated = if parser.at(b':') { None } else { Some(parser.spanned(formula)?) };
        self.state.steps.records[id.0 as usize].conclusion =
            stated.map_or(TermId::NONE, |(formula, _)| formula);

        self.state.env.eval.store.begin_young();
        let derived = self.read_step(lexer, dialect, id).and_then(|rule| self.derive(id, rule));
        let derived = derived.and_then(|derived| match stated {
            Some((stated, span)) if stated != derived => {
                Err(Fault::WrongConclusion { stated, derived }.at(span))
            }
            _ => Ok(derived),
        });
        let (env, steps) = (&mut self.state.env, &mut self.state.steps);
        let derived = derived.inspect_err(|_| env.eval.store.keep_young())?;

        let step = &mut steps.records[id.0 as usize];
        let first_root = step.arguments_start as usize;
        if !self.settings.keep_arguments {
            steps.arguments.truncate(first_root);
        }
        steps.arguments.push(derived);
        env.eval.collect(&mut steps.arguments[first_root..]);
        let derived = steps.arguments.pop().unwrap_or(TermId::NONE);
        env.require_formula(derived)?;
        env.admit(derived, Place::Term)?;
        step.conclusion = derived;
        Ok(())
    }

    /// Reads from `:rule` to the end of the command.
    fn read_step(&mut self, lexer: &mut Lexer<'_>, dialect: Dialect, id: StepId) -> Result<RuleId> {
        let steps = &mut self.state.steps;
        let mut parser = Parser::new(lexer, &mut self.state.env, dialect, &self.state.switches);
        if !parser.take(":rule") {
            return Err(parser.unexpected(Expected::Rule));
        }
        let (name, span) = parser.name()?;
        let rule = parser.env.find_rule(name);
        steps.records[id.0 as usize].rule = rule;
        let mut has_premises = parser.take(":premises");
        let mut has_arguments = false;
        if has_premises
            && rule.is_some_and(|rule| parser.env.rule(rule).takes_only_arguments())
            && lists_a_term(&mut parser)
        {
            (has_premises, has_arguments) = (false, true);
        }
        // The premises are read even if the rule is unknown, to give the step its place in the proof.
        let premises = if has_premises { read_premises(&mut parser, &mut steps.premises) } else { Ok(()) };
        let rule = rule.ok_or_else(|| Fault::UnknownRule(name).at(span))?;
        premises?;
        if has_arguments || parser.take(":args") {
            parser.open()?;
            while parser.more() {
                steps.arguments.push(parser.spanned(argument)?.0);
            }
        }
        if parser.more() {
            return Err(parser.unexpected(Expected::StepField));
        }
        let rule = parser.env.variant(rule, steps.arguments(id).len());
        steps.records[id.0 as usize].rule = Some(rule);
        Ok(rule)
    }

    fn derive(&mut self, id: StepId, rule: RuleId) -> Result<TermId> {
        let env = &mut self.state.env;
        self.state.steps.inputs(id, rule, env, &mut self.inputs)?;
        let derived = env.eval.call(env.rule(rule).program, &self.inputs)?;
        if !env.eval.store.is_value(derived) {
            return Err(Fault::RuleFails.into());
        }
        self.require_finite_values(rule)?;
        self.require_eigenvariables(id, rule).map(|()| derived)
    }
}

fn read_premises(parser: &mut Parser<'_, '_>, premises: &mut Vec<u32>) -> Result<()> {
    parser.open()?;
    while parser.more() {
        let (name, span) = parser.name()?;
        premises.push(parser.env.scope.step(name).ok_or_else(|| Fault::UnknownStep(name).at(span))?.0);
    }
    Ok(())
}

fn formula(parser: &mut Parser<'_, '_>) -> Result<TermId> {
    let formula = parser.formula()?;
    parser.env.admit(formula, Place::Term).map(|()| formula)
}

fn argument(parser: &mut Parser<'_, '_>) -> Result<TermId> {
    let argument = parser.term()?;
    parser.env.eval.type_of(argument)?;
    parser.env.require_value(argument)?;
    parser.env.admit(argument, Place::Argument).map(|()| argument)
}

/// Whether the list ahead begins with something other than a step. Ethos lets arguments stand under
/// `:premises`, and that does no harm where the rule has no premises.
fn lists_a_term(parser: &mut Parser<'_, '_>) -> bool {
    let start = parser.lexer.offset();
    let is_term = parser.open().is_ok()
        && parser.more()
        && parser.name().ok().and_then(|it| parser.env.scope.step(it.0)).is_none();
    parser.lexer.seek(start);
    is_term
}
