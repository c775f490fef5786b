//! What the page asks of the worker, and what it gets back. The proof stays in the worker: no answer
//! grows with its length. A step is named by its position in the proof.

use eoscope_core::{
    CallRef, Core, Counterexample, Definition, DefinitionRef, Entry, Explanation, Failure, Line, Location,
    Notation, Step, TermRef, TermText, TrustedStep, Unfolding, Verdict, Warning,
};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize, Serializer};

use crate::graph::{Action, Drawing};
use crate::sat::{Fault, Overview, Trail};
use crate::session::{Checked, Session};
use crate::sharing::{Offer, Offers};
use crate::work::Document;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub fraction: f64,
    pub steps: usize,
}

/// How many steps each filter of the list would show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Counts {
    pub all: usize,
    /// Those of them that are no assumptions.
    pub steps: usize,
    pub failed: usize,
    pub trusted: usize,
    pub unused: usize,
    pub used_assumptions: usize,
    pub assumptions: usize,
    pub used_trusted: usize,
    pub blocked: usize,
}

/// As much of a failure as it takes to mark it in the text and to go there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Flaw {
    /// The step that fails, if it is one.
    pub index: Option<usize>,
    pub location: Location,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    pub verdict: Verdict,
    /// What was established, in a sentence.
    pub claim: String,
    pub signature: String,
    /// The files that a custom signature starts from. There are none if the proof itself declares it.
    pub signature_files: Vec<String>,
    /// Steps by a rule, so without assumptions.
    pub steps: usize,
    pub counts: Counts,
    /// The first of them.
    pub failures: Vec<Flaw>,
    pub failure_count: usize,
    /// The first of the failures that belong to no step.
    pub loose_failures: Vec<Explained>,
    /// The first of them, with those that the conclusion rests on ahead of the others.
    pub trusted: Vec<TrustedStep>,
    /// The first of them.
    pub warnings: Vec<Warning>,
    /// The first of them.
    pub echoes: Vec<String>,
    /// The conclusion, or else the last step.
    pub last: Option<usize>,
    pub millis: f64,
    /// What there is to say about a SAT certificate as a whole.
    pub overview: Option<Overview>,
}

impl Summary {
    /// The steps that the list has, unless a SAT certificate has more than were kept.
    pub fn steps_shown(&self) -> usize {
        self.steps.max(self.counts.steps)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub index: usize,
    pub step: Step,
    /// Whether the conclusion rests on it.
    pub used: bool,
}

/// Some consecutive rows of a longer list.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Rows {
    pub start: usize,
    pub rows: Vec<Row>,
    pub total: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Only {
    #[default]
    All,
    Failed,
    Blocked,
    Trusted,
    Unused,
    UsedAssumptions,
    PremisesOf(usize),
    UsesOf(usize),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Filter {
    pub only: Only,
    pub rule: Option<String>,
    /// Part of a step's name or of its rule's, or else a term that its conclusion contains.
    pub text: String,
    /// Takes the text as a term even if it is part of some name.
    pub as_term: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Details {
    pub row: Row,
    pub premises: Rows,
    pub uses: Rows,
    pub discharges: Option<Row>,
    pub in_scope: bool,
    pub explained: Option<Explained>,
    /// What cvc5 wrote above a trusted step.
    pub comment: Option<String>,
    /// What that kind of trusted step is.
    pub trust: Option<String>,
    /// In a SAT certificate: why the step fails, and the end of its propagation.
    pub fault: Option<Fault>,
    pub trail: Option<Trail>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Explained {
    pub failure: Option<Failure>,
    pub rule: Option<Definition>,
    pub explanation: Explanation,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CatalogueEntry {
    pub entry: Entry,
    /// Steps for a rule, calls for a program.
    pub uses: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Catalogue {
    /// The first of them.
    pub entries: Vec<CatalogueEntry>,
    pub total: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Defined {
    pub definition: Definition,
    /// Steps for a rule, calls for a program.
    pub uses: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RuleTally {
    pub rule: String,
    pub steps: usize,
    pub millis: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Explored {
    pub drawing: Drawing,
    pub focus: usize,
}

/// The entries of an outline that tell most.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Argument {
    pub lines: Vec<Line>,
    /// The last entry with a few that it cites, unless the whole outline fits a screen.
    pub ending: Vec<Line>,
    pub total: usize,
    /// How many there are of each role, in words.
    pub census: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Saved {
    Markdown,
    Latex,
    Core,
    Obligation(usize),
}

impl Saved {
    pub fn file_name(self) -> &'static str {
        match self {
            Self::Markdown => "outline.md",
            Self::Latex => "outline.tex",
            Self::Core => "core.smt2",
            Self::Obligation(_) => "step.smt2",
        }
    }
}

/// A question about the proof that was checked last.
pub trait Query: Into<AnyQuery> {
    type Answer: DeserializeOwned + 'static;
}

/// Declares each query with its answer and the method that gives it, after the names of their trait,
/// their enum and the type that has the methods.
macro_rules! queries {
    (
        $query:ident, $any:ident, $owner:ty;
        $($(#[$doc:meta])* $name:ident { $($field:ident: $type:ty),* } -> $answer:ty = $($method:ident).+;)*
    ) => {
        $(
            $(#[$doc])*
            #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
            pub struct $name { $(pub $field: $type),* }

            impl $query for $name {
                type Answer = $answer;
            }

            impl From<$name> for $any {
                fn from(query: $name) -> Self {
                    Self::$name(query)
                }
            }
        )*

        #[derive(Debug, Serialize, Deserialize)]
        pub enum $any { $($name($name)),* }

        impl $any {
            pub fn answer<S: Serializer>(self, owner: &mut $owner, out: S) -> Result<S::Ok, S::Error> {
                match self {
                    $(Self::$name($name { $($field),* }) => {
                        let answer: $answer = owner.$($method).+($($field),*);
                        answer.serialize(out)
                    })*
                }
            }
        }
    };
}

pub(crate) use queries;

queries! {
    Query, AnyQuery, Session<impl Checked>;
    /// A window of the filtered list.
    ListRows { filter: Filter, start: usize, end: usize } -> Rows = rows;
    /// Where a step is in the filtered list.
    FindRow { filter: Filter, step: usize } -> Option<usize> = position;
    /// The step of this name that is nearest to a position.
    FindStep { id: String, near: usize } -> Option<usize> = find_step;
    /// The step at a place in a file.
    StepAt { file: String, line: u32, column: u32 } -> Option<usize> = checked.step_at;
    /// A step with its neighbours and failures.
    Inspect { step: usize } -> Option<Details> = details;
    /// Changes what the graph shows.
    Explore { action: Action } -> Option<Explored> = explore;
    /// The same for the graph of the outline.
    ExploreOutline { action: Action } -> Option<Explored> = explore_outline;
    /// Changes how terms are written in every later answer.
    SetNotation { notation: Notation } -> Summary = set_notation;
    /// At most so many entries of the outline.
    ReadOutline { count: usize } -> Option<Argument> = argument;
    /// The last of the steps that an entry stands for.
    StepsWithin { position: usize } -> Option<Rows> = steps_within;
    /// The first of the assertions that a refutation uses, and how many it uses.
    ReadCore {} -> Option<(Core, usize)> = used_assertions;
    /// Searches for a counterexample to a step.
    Refute { step: usize } -> Option<Counterexample> = counterexample;
    /// The text of a file to download.
    Save { what: Saved } -> Result<String, String> = saved;
    /// The term that the proof defines under the name at a place.
    TermNamedAt { file: String, line: u32, column: u32 } -> Option<TermText> = term_named_at;
    /// Steps and time for each rule.
    TallyRules {} -> Vec<RuleTally> = checked.tallies;
    /// The inside of a call.
    Unfold { call: CallRef } -> Option<Unfolding> = checked.unfold;
    /// The text behind a name or an ellipsis in a term.
    Expand { fold: TermRef } -> Option<TermText> = checked.expand;
    /// The rules and programs whose name or comment has this text.
    SearchCatalogue { text: String, limit: usize } -> Catalogue = checked.catalogue;
    /// A rule, a program or a constant.
    Define { definition: DefinitionRef } -> Option<Defined> = checked.define;
    /// A file that the check read.
    ReadSource { path: String } -> Option<String> = checked.source_text;
    /// Links to the proof, and to its slices at the step.
    Share { step: Option<usize> } -> Offers = share;
    /// A link to the slice of another depth.
    ShareSlice { step: usize, depth: usize } -> Option<Offer> = share_slice;
    /// A proof of its own in which the step fares as it does here.
    Slice { step: usize, depth: usize } -> Result<Document<String>, String> = slice_file;
    /// The hints of a step that come before the one at this position.
    Retrace { step: usize, end: usize } -> Option<Trail> = checked.trail;
    /// The input clauses that a refutation uses, in DIMACS.
    ExtractCore {} -> Option<String> = core;
}
