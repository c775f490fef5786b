//! Explanations as data. The page and the command line render the same values.

use serde::{Deserialize, Serialize};

use crate::input::Location;
use crate::print::{DefinitionRef, TermText};

macro_rules! kinds {
    ($($(#[$doc:meta])* $variant:ident $word:literal,)*) => {
        /// The kinds of failure.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum FailureKind { $($(#[$doc])* #[serde(rename = $word)] $variant,)* }

        impl FailureKind {
            /// The word for it, as in JSON.
            pub fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $word,)* }
            }
        }
    };
}

kinds! {
    /// The text is not Eunoia.
    Syntax "syntax",
    /// The input is a problem, a solver's `sat`, or nothing at all.
    NotAProof "not-a-proof",
    /// A name means nothing here.
    UnknownSymbol "unknown-symbol",
    /// The signature has no such rule.
    UnknownRule "unknown-rule",
    /// A premise names no earlier step.
    UnknownPremise "unknown-premise",
    /// An operator or a rule is given the wrong number of something.
    Arity "arity",
    /// A term has no type or the wrong one, or is no term of the logic.
    IllTyped "ill-typed",
    /// A declaration breaks a rule of the language.
    Declaration "declaration",
    /// A file cannot be read.
    Include "include",
    /// A proof tries to change the signature that it is checked against.
    Forbidden "forbidden",
    /// The input uses something that the checker does not support.
    Unsupported "unsupported",
    /// A local assumption is used or discharged out of turn, or never discharged.
    Scope "scope",
    /// A premise or an argument does not match the rule's pattern.
    Match "match",
    /// The two sides of a requirement differ.
    Requirement "requirement",
    /// A program or an operator does not evaluate.
    Stuck "stuck",
    /// The step states something other than what its rule concludes.
    Conclusion "conclusion",
    /// An assumption is not an assertion of the problem.
    Assumption "assumption",
    /// The proof and the problem declare one name differently.
    Conflict "conflict",
    /// The proof had to reach `false`, and does not.
    NoRefutation "no-refutation",
    /// A limit was reached.
    Limit "limit",
}

/// How a step came out as it did. Whatever does not apply is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The step's rule.
    pub rule: Option<DefinitionRef>,
    /// Each pattern of the rule beside what the step gave for it.
    pub inputs: Vec<Input>,
    /// The parameters that matching bound before it ended.
    pub substitution: Vec<Binding>,
    /// The terms that the failure is about; for a good step, its conclusion.
    pub facts: Vec<Fact>,
    /// The calls that the rule itself makes, in order.
    pub calls: Vec<Call>,
    /// For a stuck program: the calls from the rule down to the innermost stuck one.
    pub chain: Vec<Call>,
    /// How many calls are left out of a long chain, after its third.
    pub omitted_calls: usize,
    /// Why each case of the innermost program missed, if none matched.
    pub missed: Vec<MissedCase>,
    /// Names near an unknown one, nearest first.
    pub suggestions: Vec<String>,
    /// Other places that matter, and advice.
    pub notes: Vec<Note>,
    /// The cause in the terms of the signature's programs, where the failure's message is in those of its rule.
    #[serde(default)]
    pub detail: Option<String>,
    /// For a resolution: its last premises, up to the one at which it goes wrong.
    #[serde(default)]
    pub resolution: Vec<ResolutionRow>,
    /// What each skolem in the facts stands for.
    #[serde(default)]
    pub legend: Vec<TermText>,
}

/// A premise of a resolution, and what becomes of it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ResolutionRow {
    /// The name of the premise.
    pub premise: String,
    /// Its clause, with the pivot highlighted.
    pub clause: TermText,
    /// The literal that it is to lose. The first premise has none.
    pub pivot: Option<TermText>,
    /// The clause so far after it, unless it is the first or its pivot is wrong.
    pub resolvent: Option<TermText>,
}

/// A pattern of a rule, and the term that must match it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Input {
    /// Such as `premise 2 (@p7)`.
    pub label: String,
    /// The rule's pattern.
    pub pattern: TermText,
    /// The step's term.
    pub actual: TermText,
}

/// A row of a substitution.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Binding {
    /// The parameter's name.
    pub param: String,
    /// What it stands for.
    pub value: TermText,
}

/// A term and the part that it plays.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fact {
    /// Such as `stated` or `expected type`.
    pub label: String,
    /// The term.
    pub term: TermText,
}

/// A call of a program or a built-in operator.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Call {
    /// The call, with its arguments evaluated.
    pub call: TermText,
    /// Its value, unless it is stuck.
    pub result: Option<TermText>,
    /// For [`Proof::unfold`](crate::Proof::unfold), unless it is a built-in operator.
    pub inside: Option<CallRef>,
}

/// A call of a program. It means something only to the proof that gave it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct CallRef(pub(crate) u32);

/// A case of a program that does not match a call.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MissedCase {
    /// The left side of the case, with the clash highlighted.
    pub pattern: TermText,
    /// What was expected and what was found.
    pub reason: String,
    /// Where the case is.
    pub location: Location,
}

/// One call, opened up.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Unfolding {
    /// The cases before the one that matches; all, if none does.
    pub missed: Vec<MissedCase>,
    /// The two sides of the case that matches.
    pub case: Option<(TermText, TermText)>,
    /// What matching it bound.
    pub substitution: Vec<Binding>,
    /// The calls that its right side makes, in order.
    pub calls: Vec<Call>,
}

/// A remark, perhaps about another place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Note {
    /// The remark.
    pub text: String,
    /// The place.
    pub location: Option<Location>,
}
