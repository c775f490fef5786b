//! A checked proof, and the questions that can be asked of it.

mod batch;
mod catalogue;
mod cause;
mod claim;
mod commands;
mod drawing;
mod guidance;
mod premises;
mod report;
mod search;
mod share;
mod slice;

use std::cell::{OnceCell, RefCell};
use std::io::Read;

use serde::{Deserialize, Serialize};

pub use batch::{Batch, Rechecker};
pub use catalogue::{Definition, DefinitionKind, Entry};
pub use drawing::Drawing;
pub use report::{Failure, Report, TrustedStep, Warning};

use crate::explain::{Diagnosis, Explainer};
use crate::input::{Earlier, Run, Stream, check};
use crate::print::{Abbreviations, Printer, Style};
use crate::{
    CallRef, Explanation, Files, Location, Notation, Note, Observer, Options, Source, StepKind, StepStatus,
    TermRef, TermText, Unfolding,
};
use eoscope_kernel::check::{StepRecord, Steps};
use eoscope_kernel::elab::{Dialect, Environment};
use eoscope_kernel::fault::Error;
use eoscope_kernel::smtlib::Problem;
use eoscope_kernel::syntax::Span;
use eoscope_kernel::term::StepId;
use eoscope_kernel::term::{NameId, Names, TermId};

/// Only so many of the things that were left out of a problem get a warning.
const MAX_UNREAD: usize = 20;

/// The outcome of a check. Steps and assumptions are numbered together, from 0, in the order of the text.
pub struct Proof {
    report: Report,
    /// Explaining builds terms, although it changes no answer.
    pub(crate) env: RefCell<Environment>,
    pub(crate) sources: Vec<Source>,
    pub(crate) origins: Vec<(Dialect, Span)>,
    /// These are the sources just after the proof.
    pub(crate) built_in_files: usize,
    pub(crate) declarations: Vec<(Span, eoscope_kernel::elab::Mark)>,
    pub(crate) steps: Steps,
    /// The offset of each proof's first command.
    starts: Vec<u32>,
    /// That of the last proof, and its assertions in force.
    pub(crate) problem: RefCell<Option<Problem>>,
    pub(crate) assertions: Vec<(TermId, Span)>,
    /// Those beside a custom signature.
    guides: Vec<Source>,
    style: OnceCell<Style>,
    /// What to say if the failure may come from another version of the built-in signature.
    advice: Option<&'static str>,
    pub(crate) faults: Vec<(Error, Option<StepId>)>,
    pub(crate) options: Options,
    names: OnceCell<Names>,
    abbreviations: OnceCell<Abbreviations>,
    commands: Vec<OnceCell<Vec<Span>>>,
}

/// A step or an assumption.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Step {
    /// Its name in the proof.
    pub id: String,
    /// Its command.
    pub kind: StepKind,
    /// Its rule, if it has one that the signature declares.
    pub rule: Option<String>,
    /// How it fared.
    pub status: StepStatus,
    /// The number of local assumptions in force after it.
    pub depth: u32,
    /// Its conclusion, cut short if long. A failed step has the one that it states, if any.
    pub conclusion: Option<String>,
    /// Its whole command.
    pub location: Location,
}

impl Step {
    /// A step of some other kind of proof, to be shown like these. It has no rule, depth or conclusion yet.
    pub fn new(id: String, kind: StepKind, status: StepStatus, location: Location) -> Self {
        Self { id, kind, rule: None, status, depth: 0, conclusion: None, location }
    }
}

impl Proof {
    /// Elaborates and checks `source`.
    pub fn check(source: &Source, options: &Options, files: &dyn Files, observer: &mut dyn Observer) -> Self {
        Self::of(
            check(Stream::Whole(source.clone()), options, files, observer, Earlier::default()),
            options,
            files,
        )
    }

    /// Like [`Self::check`], but checks each command as soon as it has arrived. After a failure, the rest
    /// may be left unread.
    pub fn check_stream(
        name: &str,
        reader: &mut dyn Read,
        options: &Options,
        files: &dyn Files,
        observer: &mut dyn Observer,
    ) -> Self {
        Self::of(
            check(
                Stream::Arriving { name, bytes: Vec::new(), reader },
                options,
                files,
                observer,
                Earlier::default(),
            ),
            options,
            files,
        )
    }

    fn of((run, main): (Run, Source), options: &Options, files: &dyn Files) -> Self {
        let others = run.checked.state.texts[1..].iter().cloned().map(Source::of);
        let sources: Vec<Source> = std::iter::once(main).chain(others).collect();
        let (report, mut state) = (Report::of(&run, &sources), run.checked.state);
        let assertions = state.problem().into_iter().flat_map(Problem::assertions).collect();
        let unread =
            state.problem().into_iter().flat_map(Problem::unread).take(MAX_UNREAD).cloned().collect();
        let built_in_files = run.built_in.map_or(0, |(_, files)| files);
        let guides = guidance::guides_beside(&state, built_in_files, files, options.limits.unpacked);
        let mut proof = Self {
            report,
            problem: RefCell::new(state.take_problem()),
            guides,
            style: OnceCell::new(),
            env: RefCell::new(state.env),
            commands: vec![OnceCell::new(); sources.len()],
            sources,
            origins: state.origins,
            built_in_files,
            declarations: state.declarations,
            steps: state.steps,
            starts: state.proofs.iter().map(|proof| proof.start).collect(),
            assertions,
            advice: run.built_in.map(|(signature, _)| signature.advice),
            faults: state.failures,
            options: options.clone(),
            names: OnceCell::new(),
            abbreviations: OnceCell::new(),
        };
        (proof.report.failures, proof.report.trusted) = (proof.failures(), proof.trusted_steps());
        proof.warn_of_unread(unread);
        proof.report.warnings.extend(proof.guides.iter().flat_map(guidance::complaints));
        proof
    }

    /// The verdict, and what there is to say about it.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The proof, or a file that it needed, by the name in a [`Location`].
    pub fn source(&self, name: &str) -> Option<&Source> {
        self.sources.iter().chain(&self.guides).find(|source| source.name() == name)
    }

    /// The number of steps and assumptions that were read.
    pub fn len(&self) -> usize {
        self.steps.records.len()
    }

    /// Whether there is neither a step nor an assumption.
    pub fn is_empty(&self) -> bool {
        self.steps.records.is_empty()
    }

    /// A step, printed.
    pub fn step(&self, index: usize) -> Option<Step> {
        let step = self.steps.records.get(index)?;
        Some(Step {
            id: self.id(index).to_owned(),
            kind: step.kind,
            rule: self.rule(index).map(str::to_owned),
            status: step.status,
            depth: step.depth,
            conclusion: step
                .conclusion
                .present()
                .map(|term| self.explaining(|it| it.printer.brief(term).text)),
            location: self.locate(step.span),
        })
    }

    /// A step's conclusion in full, as text that reads back as the same term. Subterms that occur twice
    /// are named with `eo::define`, and the proof's own definitions are expanded.
    pub fn conclusion(&self, index: usize) -> Option<String> {
        let conclusion = self.steps.records.get(index)?.conclusion.present()?;
        Some(self.explaining(|explainer| explainer.printer.exact(&[conclusion], |_| false).closed()))
    }

    /// A step's name. Like the next five, this prints nothing, and panics if there is no such step.
    pub fn id(&self, index: usize) -> &str {
        self.name(self.steps.records[index].name)
    }

    /// The name of a step's rule.
    pub fn rule(&self, index: usize) -> Option<&str> {
        let name = self.env.borrow().rule(self.steps.records[index].rule?).name;
        Some(self.name(name))
    }

    /// A step's command.
    pub fn kind(&self, index: usize) -> StepKind {
        self.steps.records[index].kind
    }

    /// How a step fared.
    pub fn status(&self, index: usize) -> StepStatus {
        self.steps.records[index].status
    }

    /// The steps that a step names as its premises.
    pub fn premises(&self, index: usize) -> &[u32] {
        self.steps.premises(StepId(index as u32))
    }

    /// The `assume-push` that a `step-pop` closes.
    pub fn discharges(&self, index: usize) -> Option<usize> {
        self.steps.records[index].discharges.map(|step| step.0 as usize)
    }

    /// The last step that reaches `false` outside every scope or, without one, the last step.
    pub fn conclusion_step(&self) -> Option<usize> {
        self.steps.records.iter().rposition(StepRecord::refutes).or(self.len().checked_sub(1))
    }

    /// The step whose command holds this byte of the proof's own text.
    pub fn step_at(&self, offset: usize) -> Option<usize> {
        let holds =
            |span: Span| span.file.0 == 0 && (span.start as usize..=span.end as usize).contains(&offset);
        self.steps.records.iter().rposition(|step| holds(step.span))
    }

    /// How a step's rule applies or, if the step failed, why not. A good step can be retraced only under
    /// [`Options::keep_arguments`].
    pub fn explain(&self, index: usize) -> Option<Explanation> {
        let id = (index < self.len()).then_some(StepId(index as u32))?;
        match self.faults.iter().position(|(_, step)| *step == Some(id)) {
            Some(failure) => self.explain_failure(failure),
            None => Some(self.explaining(|explainer| explainer.good_step(id))),
        }
    }

    /// The details of one of [`Report::failures`].
    pub fn explain_failure(&self, index: usize) -> Option<Explanation> {
        let (error, step) = self.faults.get(index)?;
        let Diagnosis { kind, mut explanation, .. } = self.explaining(|explainer| {
            explainer.diagnose(error.fault(), error.span().unwrap_or_default(), *step)
        });
        let cause = self.likely_cause(index, kind);
        explanation.notes.extend(cause.map(|text| Note { text: text.to_owned(), location: None }));
        explanation.suggestions = self.explaining(|explainer| explainer.suggestions(error.fault(), *step));
        Some(explanation)
    }

    /// The case that a call takes, and the calls that it makes in turn.
    pub fn unfold(&self, call: CallRef) -> Option<Unfolding> {
        let call = self.term(call.0)?;
        self.explaining(|explainer| explainer.unfold(call))
    }

    /// The text that replaces a fold.
    pub fn expand(&self, fold: TermRef) -> Option<TermText> {
        self.term(fold.term)?;
        Some(self.explaining(|explainer| explainer.printer.unfolded(fold)))
    }

    fn term(&self, id: u32) -> Option<TermId> {
        ((id as usize) < self.env.borrow().eval.store.len()).then_some(TermId(id))
    }

    fn names(&self) -> &Names {
        self.names.get_or_init(|| self.env.borrow().eval.store.names.clone())
    }

    fn name(&self, name: NameId) -> &str {
        std::str::from_utf8(self.names().bytes(name)).unwrap_or("\u{fffd}")
    }

    pub(crate) fn locate(&self, span: Span) -> Location {
        self.sources[span.file.0 as usize].locate(span)
    }

    pub(crate) fn explaining<T>(&self, ask: impl FnOnce(&mut Explainer<'_>) -> T) -> T {
        self.explaining_in(self.options.notation, ask)
    }

    fn explaining_in<T>(&self, notation: Notation, ask: impl FnOnce(&mut Explainer<'_>) -> T) -> T {
        let style = self.style.get_or_init(|| self.read_style());
        let mut env = self.env.borrow_mut();
        env.eval.use_plain_calls();
        env.eval.begin_command();
        let abbreviations = self.abbreviations.get_or_init(|| Abbreviations::new(&env));
        ask(&mut Explainer {
            printer: Printer { env: &mut env, abbreviations, style, notation },
            sources: &self.sources,
            steps: &self.steps,
            assertions: &self.assertions,
        })
    }
}
