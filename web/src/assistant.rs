//! A second worker's side: an analysis of the text being edited, and the answers to the editor's questions.
//! It is apart from the session, so that it answers during a check and never slows one.

use eoscope_core::{
    Analysis, CallRef, Completion, DefinitionRef, Evaluation, Exercise, Finding, Hover, Judgement, Location,
    Source, TermRef, TermText, Unfolding,
};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize, Serializer};

use crate::protocol::queries;
use crate::session::{DroppedFiles, lines, workspace};
use crate::work::Work;

/// How much of a file is analysed, in bytes.
pub const REACH: i32 = 2 << 20;
/// For one command, as in the language server.
const MOST_WORK: u64 = 20_000_000;
const MOST_FINDINGS: usize = 100;

/// What is being edited.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Subject<T> {
    Work(Work<T>),
    Answer(Box<Exercise>, T),
}

impl<T> Subject<T> {
    pub fn map<U>(self, convert: impl Fn(T) -> U) -> Subject<U> {
        match self {
            Self::Work(work) => Subject::Work(work.map(convert)),
            Self::Answer(exercise, answer) => Subject::Answer(exercise, convert(answer)),
        }
    }

    /// The text of a file that the user can edit.
    pub fn content(&self, path: &str) -> Option<&T> {
        match self {
            Self::Work(work) => work.document(path).map(|document| &document.content),
            Self::Answer(_, answer) => (path == Exercise::ANSWER).then_some(answer),
        }
    }

    /// Whether the linter has anything to read.
    pub fn has_signature(&self) -> bool {
        match self {
            Self::Work(work) => work.documents().any(|document| document.path.ends_with(".eo")),
            Self::Answer(..) => true,
        }
    }
}

/// A place in the editor, counted as the checker counts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cursor {
    pub file: String,
    pub line: u32,
    pub column: u32,
}

pub struct Assistant {
    analysis: Analysis,
    answered: Option<(Box<Exercise>, String)>,
}

impl Assistant {
    pub fn load(subject: Subject<Vec<u8>>) -> Self {
        match subject {
            Subject::Work(work) => {
                let mut options = workspace::options(work.settings);
                options.reference = None;
                options.limits.work = MOST_WORK;
                let source = Source::new(work.proof.path, work.proof.content);
                Self {
                    analysis: Analysis::new(&source, &options, &DroppedFiles::new(work.files)),
                    answered: None,
                }
            }
            Subject::Answer(exercise, answer) => {
                let answer = String::from_utf8_lossy(&answer).into_owned();
                let analysis = exercise.analyse(&answer, eoscope_signatures::cpc());
                Self { analysis, answered: Some((exercise, answer)) }
            }
        }
    }

    pub fn findings(&self) -> Vec<Finding> {
        let mut findings = match &self.answered {
            Some((exercise, _)) => exercise.findings(&self.analysis),
            None => self.analysis.findings().into_iter().filter(|it| !self.is_reported(it)).collect(),
        };
        findings.truncate(MOST_FINDINGS);
        findings
    }

    /// The session reports the failures of a proof, but stops at the first of a signature.
    fn is_reported(&self, finding: &Finding) -> bool {
        let failures = &self.analysis.proof().report().failures;
        let first = failures.iter().position(|failure| failure.index.is_none());
        failures.iter().enumerate().any(|(position, failure)| {
            failure.location == finding.location
                && (Some(position) == first
                    || failure.index.is_some()
                    || !failure.location.file.ends_with(".eo"))
        })
    }

    fn judge(&self) -> Option<Judgement> {
        self.answered.as_ref().map(|(exercise, answer)| exercise.judge(answer, eoscope_signatures::cpc()))
    }

    fn offset(&self, at: &Cursor) -> Option<usize> {
        lines::offset(self.analysis.proof().source(&at.file)?, at.line, at.column)
    }

    pub fn hover(&self, at: Cursor) -> Option<Hover> {
        self.analysis.hover(&at.file, self.offset(&at)?)
    }

    pub fn declaration(&self, at: Cursor) -> Option<Location> {
        self.analysis.definition(&at.file, self.offset(&at)?)
    }

    fn completions(&self, at: Cursor) -> Vec<Completion> {
        self.offset(&at).map(|offset| self.analysis.completions(&at.file, offset)).unwrap_or_default()
    }

    fn evaluate(&self, term: String) -> Result<Evaluation, String> {
        self.analysis.evaluate(&term)
    }

    fn unfold(&self, call: CallRef) -> Option<Unfolding> {
        self.analysis.proof().unfold(call)
    }

    fn expand(&self, fold: TermRef) -> Option<TermText> {
        self.analysis.proof().expand(fold)
    }

    fn locate(&self, definition: DefinitionRef) -> Option<Location> {
        Some(self.analysis.proof().definition(definition)?.location)
    }

    fn source_text(&self, path: String) -> Option<String> {
        Some(String::from_utf8_lossy(self.analysis.proof().source(&path)?.bytes()).into_owned())
    }
}

/// A question about the subject that was loaded last.
pub trait Question: Into<AnyQuestion> {
    type Answer: DeserializeOwned + 'static;
}

queries! {
    Question, AnyQuestion, Assistant;
    /// The first of the findings.
    Review {} -> Vec<Finding> = findings;
    /// How the answer to an exercise fares.
    Judge {} -> Option<Judgement> = judge;
    /// What stands at a place.
    HoverAt { at: Cursor } -> Option<Hover> = hover;
    /// Where the name at a place is declared.
    DeclarationAt { at: Cursor } -> Option<Location> = declaration;
    /// What could be written at a place.
    CompleteAt { at: Cursor } -> Vec<Completion> = completions;
    /// The scratchpad's term.
    Evaluate { term: String } -> Result<Evaluation, String> = evaluate;
    /// The inside of a call in the scratchpad.
    StepInto { call: CallRef } -> Option<Unfolding> = unfold;
    /// The text behind a name or an ellipsis in the scratchpad.
    OpenFold { fold: TermRef } -> Option<TermText> = expand;
    /// Where a symbol in the scratchpad is declared.
    Locate { definition: DefinitionRef } -> Option<Location> = locate;
    /// A file that the analysis read.
    ReadFile { path: String } -> Option<String> = source_text;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::work::Document;

    fn load(text: &str) -> Assistant {
        Assistant::load(Subject::Work(Work::new(Document { path: "a.eo".to_owned(), content: text.into() })))
    }

    #[test]
    fn the_failures_of_the_check_are_not_reported_twice() {
        let assistant =
            load("(declare-rule r ((A Bool) (B Bool)) :premises (A) :conclusion A) (step s :rule x)");
        let codes: Vec<_> = assistant.findings().into_iter().map(|finding| finding.code).collect();
        assert_eq!(codes, ["unused-parameter"]);
    }

    #[test]
    fn the_failures_that_the_check_does_not_get_to_are_reported() {
        let findings = load("(declare-const a Nat)\n(declare-const b Rat)").findings();
        assert_eq!(findings.iter().map(|it| it.location.line).collect::<Vec<_>>(), [2]);
    }

    #[test]
    fn a_cursor_counts_characters() {
        let assistant = load("(declare-const p Bool)\r\n(define |ééé| () p)");
        let at = Cursor { file: "a.eo".to_owned(), line: 2, column: 18 };
        assert_eq!(assistant.hover(at.clone()).unwrap().ty.as_deref(), Some("Bool"));
        assert_eq!(assistant.declaration(at).map(|it| (it.line, it.column)), Some((1, 16)));
    }
}
