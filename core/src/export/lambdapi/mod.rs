//! Exports a proof, and what it needs of its signature, as a package that Lambdapi checks.
//!
//! The embedding is deep: every Eunoia term is a `Term`, and `prelude/` gives the language its meaning in
//! rewrite rules. `needs` finds the part of the signature, `signature` and `cases` write it, and `steps` and
//! `terms` write the proof. Nothing here evaluates a rule: that is left to Lambdapi.

mod cases;
mod names;
mod needs;
mod signature;
mod steps;
mod terms;

use std::fmt;

use eoscope_kernel::elab::{Dialect, Environment};
use eoscope_kernel::fault::Fault;
use eoscope_kernel::term::{StepId, TermId};
use serde::{Deserialize, Serialize};

use crate::{Location, Proof};
use names::Names;
use needs::Needs;

const PACKAGE: &str = "package_name = eunoia\nroot_path = eunoia\n";
const PRELUDE: [(&str, &str); 5] = [
    ("prelude/numbers.lp", include_str!("prelude/numbers.lp")),
    ("prelude/terms.lp", include_str!("prelude/terms.lp")),
    ("prelude/operators.lp", include_str!("prelude/operators.lp")),
    ("prelude/lists.lp", include_str!("prelude/lists.lp")),
    ("prelude/proofs.lp", include_str!("prelude/proofs.lp")),
];
const REQUIRE_PRELUDE: &str =
    "require open eunoia.prelude.numbers eunoia.prelude.terms eunoia.prelude.operators
  eunoia.prelude.lists eunoia.prelude.proofs";

/// Why a proof is not exported.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Refusal {
    /// The feature that the export does not cover. There is none if the proof itself is at fault.
    pub feature: Option<String>,
    /// The name of the first step that needs the feature, or that fails.
    pub step: Option<String>,
    /// The number of that step.
    pub index: Option<usize>,
    /// The command of that step, or the text that is at fault.
    pub location: Option<Location>,
    /// One sentence, which names the feature and the step.
    pub message: String,
}

impl fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Refusal {}

/// The name of a feature that the export does not cover.
struct Uncovered(String);

type Covered<T> = Result<T, Uncovered>;

fn uncovered<T>(feature: impl Into<String>) -> Covered<T> {
    Err(Uncovered(feature.into()))
}

/// What all parts of the export share.
struct Writer<'a> {
    env: &'a mut Environment,
    names: Names,
    /// The file that is being written.
    text: String,
}

impl Writer<'_> {
    fn line(&mut self, line: impl AsRef<str>) {
        self.text.push_str(line.as_ref());
        self.text.push('\n');
    }

    /// A heading between blank lines.
    fn section(&mut self, title: &str) {
        self.text.truncate(self.text.trim_end().len());
        self.line(format!("\n\n// {title}\n"));
    }
}

#[allow(clippy::result_large_err, reason = "one is returned for a whole export")]
impl Proof {
    /// The files of a Lambdapi package, each as its relative path and its text. `lambdapi check proof.lp`
    /// checks it, and `axioms.txt` lists what it takes for granted.
    ///
    /// # Errors
    /// If the proof does not check, was checked without [`Options::keep_arguments`], or needs a feature that
    /// the export does not cover.
    ///
    /// [`Options::keep_arguments`]: crate::Options::keep_arguments
    pub fn to_lambdapi(&self) -> Result<Vec<(String, String)>, Refusal> {
        self.refuse_failures(|_, _| false)?;
        self.package()
    }

    /// Like [`Self::to_lambdapi`], but a step that does not follow by its rule is exported as it is stated,
    /// for Lambdapi to judge. This changes no verdict.
    ///
    /// # Errors
    /// Also if the proof was checked without [`Options::keep_going`], since it may not have been read whole.
    ///
    /// [`Options::keep_going`]: crate::Options::keep_going
    pub fn to_lambdapi_unchecked(&self) -> Result<Vec<(String, String)>, Refusal> {
        // These faults arise only after the whole step has been read.
        self.refuse_failures(|fault, step| {
            self.options.keep_going
                && self.steps.get(step).conclusion != TermId::NONE
                && matches!(
                    fault,
                    Fault::RuleFails
                        | Fault::WrongConclusion { .. }
                        | Fault::Eigenvariable { .. }
                        | Fault::Count { .. }
                )
        })?;
        self.package()
    }

    fn refuse_failures(&self, is_tolerated: impl Fn(&Fault, StepId) -> bool) -> Result<(), Refusal> {
        let mut failures = self.faults.iter().zip(&self.report().failures);
        let fatal =
            failures.find(|((error, step), _)| !step.is_some_and(|it| is_tolerated(error.fault(), it)));
        let Some((_, failure)) = fatal else { return Ok(()) };
        Err(Refusal {
            feature: None,
            step: failure.step.clone(),
            index: failure.index,
            location: Some(failure.location.clone()),
            message: format!("the proof does not check: {}", failure.message),
        })
    }

    fn package(&self) -> Result<Vec<(String, String)>, Refusal> {
        if !self.options.keep_arguments {
            let message = "the proof was checked without keeping the arguments of its steps".to_owned();
            return Err(Refusal { feature: None, step: None, index: None, location: None, message });
        }
        let written = self.written(&mut self.env.borrow_mut());
        let own = written.map_err(|(Uncovered(feature), step)| {
            let index = step.map(|step| step.0 as usize);
            let step = index.map(|index| self.id(index).to_owned());
            let subject = step.as_ref().map_or("the proof".to_owned(), |step| format!("step `{step}`"));
            Refusal {
                message: format!("{subject} needs {feature}, which the export to Lambdapi does not cover"),
                feature: Some(feature),
                step,
                index,
                location: index.map(|index| self.locate(self.steps.records[index].span)),
            }
        })?;
        let fixed = [("lambdapi.pkg", PACKAGE)].into_iter().chain(PRELUDE);
        let files = fixed.map(|(path, text)| (path, text.to_owned())).chain(own);
        Ok(files.map(|(path, text)| (path.to_owned(), text)).collect())
    }

    fn written(&self, env: &mut Environment) -> Blamed<[(&'static str, String); 3]> {
        let is_signature = self.origins.iter().map(|(dialect, _)| *dialect == Dialect::Signature).collect();
        let needs = Needs::of(env, &self.steps, is_signature)?;
        let mut writer = Writer { env, names: Names::default(), text: String::new() };
        let signature = writer.signature(&needs)?;
        let (proof, axioms) = writer.proof(&needs, &self.steps)?;
        Ok([("signature.lp", signature), ("proof.lp", proof), ("axioms.txt", axioms)])
    }
}

/// As [`Covered`], with the first step that needs the feature.
type Blamed<T> = Result<T, (Uncovered, Option<StepId>)>;

fn blame<T>(result: Covered<T>, step: Option<StepId>) -> Blamed<T> {
    result.map_err(|feature| (feature, step))
}
