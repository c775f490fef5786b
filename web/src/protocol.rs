//! What the page asks of the worker, and what it gets back. The proof stays in the worker: no answer
//! grows with its length. A step is named by its position in the proof.

use eoscope_core::{Failure, Step, Verdict, Warning};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize, Serializer};

use crate::graph::{Action, Drawing};
use crate::session::Session;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    pub fraction: f64,
    pub steps: usize,
}

/// How many steps each filter of the list would show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Counts {
    pub all: usize,
    pub failed: usize,
    pub trusted: usize,
    pub unused: usize,
    pub used_assumptions: usize,
    pub assumptions: usize,
    pub used_trusted: usize,
    pub blocked: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    pub verdict: Verdict,
    pub signature: String,
    /// Steps by a rule, so without assumptions.
    pub steps: usize,
    pub counts: Counts,
    /// The first of them.
    pub failures: Vec<Failure>,
    pub failure_count: usize,
    /// The first of them.
    pub warnings: Vec<Warning>,
    /// The first of them.
    pub echoes: Vec<String>,
    /// The conclusion, or else the last step.
    pub last: Option<usize>,
    pub millis: f64,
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
    /// Failed steps, and those that they block.
    Failed,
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
    /// Part of a step's name or of its rule's.
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Details {
    pub row: Row,
    pub premises: Rows,
    pub uses: Rows,
    pub discharges: Option<Row>,
    pub in_scope: bool,
    pub failures: Vec<Failure>,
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

/// A question about the proof that was checked last.
pub trait Query: Into<AnyQuery> {
    type Answer: DeserializeOwned + 'static;
}

/// Declares each query with its answer and the method of [`Session`] that gives it.
macro_rules! queries {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $type:ty),* } -> $answer:ty = $method:ident;)*) => {
        $(
            $(#[$doc])*
            #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
            pub struct $name { $(pub $field: $type),* }

            impl Query for $name {
                type Answer = $answer;
            }

            impl From<$name> for AnyQuery {
                fn from(query: $name) -> Self {
                    Self::$name(query)
                }
            }
        )*

        #[derive(Debug, Serialize, Deserialize)]
        pub enum AnyQuery { $($name($name)),* }

        impl AnyQuery {
            pub fn answer<S: Serializer>(self, session: &mut Session, out: S) -> Result<S::Ok, S::Error> {
                match self {
                    $(Self::$name($name { $($field),* }) => {
                        let answer: $answer = session.$method($($field),*);
                        answer.serialize(out)
                    })*
                }
            }
        }
    };
}

queries! {
    /// A window of the filtered list.
    ListRows { filter: Filter, start: usize, end: usize } -> Rows = rows;
    /// Where a step is in the filtered list.
    FindRow { filter: Filter, step: usize } -> Option<usize> = position;
    /// The step of this name that is nearest to a position.
    FindStep { id: String, near: usize } -> Option<usize> = find_step;
    /// The step at a place in the proof's text.
    StepAt { line: u32, column: u32 } -> Option<usize> = step_at;
    /// A step with its neighbours and failures.
    Inspect { step: usize } -> Option<Details> = details;
    /// Changes what the graph shows.
    Explore { action: Action } -> Option<Explored> = explore;
    /// Steps and time for each rule.
    TallyRules {} -> Vec<RuleTally> = tallies;
}
