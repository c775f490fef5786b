//! Holds a proof against its problem: it may assume only the assertions in force at its query.

use super::{Checker, Outcome, StepStatus, Stop, resolve};
use crate::elab::{Dialect, Mark, RuleId};
use crate::fault::{Error, Fault, Result};
use crate::host::{Loader, Switches};
use crate::smtlib::{Context, Problem};
use crate::syntax::{FileId, Span, Text};
use crate::term::{StepId, TermId};

#[derive(Clone)]
pub(super) struct Reference {
    pub problem: Problem,
    /// For the caller's problem, which serves every proof: the scope with its names at the query.
    pub names: Option<Mark>,
}

impl Checker<'_> {
    /// Gives the check the problem at `path`, which serves all its proofs. None of it is read yet.
    pub fn load_problem(&mut self, path: &str) -> Outcome<Text> {
        let place = Span::default();
        if self.state.given_problem.is_some() || self.state.reference.is_some() {
            return self.or_stop(Err(Fault::SecondReference.into()), place);
        }
        let text = self.files.load_problem(&resolve("", path, self.files));
        let (text, file) = self.add_text(text, Dialect::Problem, place)?;
        self.state.given_problem = Some(file);
        Ok(text)
    }

    /// Holds the proof that has just begun against its query of the caller's problem, if there is one.
    pub(super) fn reach_query(&mut self) -> Outcome<()> {
        let (Some(file), place) = (self.state.given_problem, Span::default()) else { return Ok(()) };
        self.require_no_steps(place)?;
        if self.state.problem().is_none_or(|problem| problem.query() > self.reading.query) {
            self.forget_problem();
            self.open_problem(file, None, place)?;
        }
        self.read_to_query(place)?;
        let names = self.state.env.scope.mark();
        self.state.reference.iter_mut().for_each(|reference| reference.names = Some(names));
        Ok(())
    }

    /// Follows a `reference` command.
    pub(super) fn load_reference(
        &mut self,
        files: &dyn Loader,
        path: &str,
        normalizer: Option<TermId>,
        place: Span,
    ) -> Outcome<()> {
        let identity = files.identity(path);
        if *self.state.named_problem.get_or_insert_with(|| identity.clone()) != identity
            || self.state.reference.is_some()
            || self.state.given_problem.is_some()
        {
            return self.or_stop(Err(Fault::SecondReference.into()), place);
        }
        self.require_no_steps(place)?;
        if place.file != FileId::MAIN {
            self.state.reference_of_signature = Some(place);
        }
        let (_, file) = self.add_text(files.load_problem(path), Dialect::Problem, place)?;
        self.open_problem(file, normalizer, place)?;
        self.read_to_query(place)
    }

    fn require_no_steps(&mut self, place: Span) -> Outcome<()> {
        let steps = &self.state.steps.records;
        // Every proof of a run can name the steps of the signature.
        let is_of_signature =
            steps.get(self.state.forgotten_steps).is_some_and(|step| step.span.file != FileId::MAIN);
        let is_late = steps.len() > self.first_step || is_of_signature;
        self.or_stop(if is_late { Err(Fault::LateReference.into()) } else { Ok(()) }, place)
    }

    /// A proof for a fixed signature has no bearing on what its problem means. It can only ask for definitions
    /// as macros, which say the same. Any other input may be a signature, and the claim says if it served as one.
    fn open_problem(&mut self, file: FileId, normalizer: Option<TermId>, place: Span) -> Outcome<()> {
        let state = &mut self.state;
        let now = state.env.scope.mark();
        let (signature, mut switches) = state.signature.unwrap_or((now, state.switches));
        switches = Switches { reference_define_fun: state.switches.reference_define_fun, ..switches };
        if !self.reading.is_sealed && switches != state.switches {
            (switches, state.has_own_rules) = (state.switches, true);
        }
        let context =
            Context { switches, signature, extended: (!self.reading.is_sealed).then_some(now), normalizer };
        let problem = Problem::new(state.texts[file.0 as usize].clone(), file, &mut state.env, context);
        let problem = self.or_stop(problem, place)?;
        self.state.env.problem.is_given = true;
        self.state.reference = Some(Reference { problem, names: None });
        Ok(())
    }

    /// A problem that a signature file names is read with it, to its first query, and its names lie among the
    /// signature's. So it cannot serve another query, or a second proof.
    pub(super) fn require_own_query(&mut self) -> Outcome<()> {
        let is_later = self.reading.query > 0 || self.state.proofs.len() > 1;
        match self.state.reference_of_signature.filter(|_| is_later) {
            Some(command) => self.or_stop(Err(Fault::ReferenceOfSignature.into()), command),
            None => Ok(()),
        }
    }

    fn read_to_query(&mut self, place: Span) -> Outcome<()> {
        let state = &mut self.state;
        let Some(Reference { problem, .. }) = &mut state.reference else { return Ok(()) };
        let outcome = problem.read_to(&mut state.env, self.reading.query, &mut state.bytes_read);
        state.has_own_rules |= problem.settle_signature();
        // A `pop` must not reach below the problem's names.
        state.levels = Default::default();
        self.or_stop(outcome, place)
    }

    /// Goes back to the signature alone.
    pub(super) fn forget_problem(&mut self) {
        let state = &mut self.state;
        state.signature.into_iter().for_each(|(names, _)| state.env.scope.restore(names));
        (state.env.problem, state.reference) = Default::default();
    }

    /// Where the problem has gaps, an assumption may be the solver's spelling of what is missing. Whether it
    /// matters is then left to [`Self::require_unmatched_unneeded`].
    pub(super) fn require_asserted(&mut self, id: StepId, formula: TermId, span: Span) -> Result<()> {
        let Some(Reference { problem, .. }) = &mut self.state.reference else { return Ok(()) };
        match problem.require_asserted(&mut self.state.env, formula).map_err(|error| error.within(span)) {
            Err(error) if problem.has_gaps() && matches!(error.fault(), Fault::NotAsserted { .. }) => {
                self.state.unmatched.push((id, error));
                Ok(())
            }
            outcome => outcome,
        }
    }

    /// Only a refutation can do without an assumption. `needed` is by step, from the first of the proof.
    pub(super) fn require_unmatched_unneeded(&mut self, needed: Option<&[bool]>) -> Outcome<()> {
        let (state, first) = (&mut self.state, self.first_step);
        let mut own = state.unmatched.iter().rev().take_while(|(id, _)| id.0 as usize >= first);
        let is_needed = |id: StepId| needed.is_none_or(|needed| needed[id.0 as usize - first]);
        let Some((id, error)) = own.by_ref().filter(|(id, _)| is_needed(*id)).last().cloned() else {
            return Ok(());
        };
        state.steps.records[id.0 as usize].status = StepStatus::Failed;
        state.failures.push((error, Some(id)));
        Err(Stop)
    }

    /// A solver prints a codatatype like a datatype, so only the problem can tell that a rule does not apply.
    pub(super) fn require_finite_values(&self, rule: RuleId) -> Result<()> {
        let is_wrong = self.state.env.rule(rule).is_inductive
            && self.state.problem().is_some_and(Problem::has_codatatypes);
        if is_wrong { Err(Fault::Codatatypes.into()) } else { Ok(()) }
    }

    /// Whether a failure ends a proof that is only being tried against this query.
    pub(super) fn is_wrong_query(&self, error: &Error) -> bool {
        self.reading.is_tentative && matches!(error.fault(), Fault::NotAsserted { .. })
    }
}
