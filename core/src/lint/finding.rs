//! What the linter has to say, as data.

use serde::{Deserialize, Serialize};

use crate::Location;

/// How much a finding matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Severity {
    /// The signature is faulty.
    Error,
    /// The signature works, but this is probably not what was meant.
    Warning,
    /// Whether this is well typed depends on a computation that needs the values of parameters.
    Obligation,
}

/// One thing that the linter found.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Finding {
    /// A word for its kind. For a failure of the checker, that of its [`FailureKind`](crate::FailureKind).
    pub code: String,
    /// How much it matters.
    pub severity: Severity,
    /// One sentence about this place.
    pub message: String,
    /// Why findings of this kind matter, and what to try. It may be empty.
    pub explanation: String,
    /// The narrowest text that is at fault.
    pub location: Location,
    /// An edit that mends it, where that is clear.
    pub fix: Option<Fix>,
}

/// An edit of one file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fix {
    /// What it does.
    pub title: String,
    /// The text to replace. It may be empty.
    pub location: Location,
    /// What to put there.
    pub replacement: String,
}

macro_rules! codes {
    ($($variant:ident $word:literal $severity:ident $explanation:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(super) enum Code { $($variant,)* }

        impl Code {
            pub const WORDS: &[&str] = &[$($word,)*];

            /// The word, the severity and the explanation.
            pub fn facts(self) -> (&'static str, Severity, &'static str) {
                match self { $(Self::$variant => ($word, Severity::$severity, $explanation),)* }
            }
        }
    };
}

codes! {
    IllTyped "ill-typed" Error
        "a term must be well typed whatever its parameters stand for: make their declared types agree, or \
         add a requirement that does",
    NotAFormula "not-a-formula" Error "assumptions, premises and conclusions must have the type `Bool`",
    ResultType "result-type" Error "every case must give a term of the type that the signature promises",
    Arity "arity" Error "an operator takes as many arguments as its type has domains",
    NilType "nil-type" Error "the nil terminator stands where the rest of a list does, so it needs that type",
    AttributeType "attribute-type" Error
        "the attribute rewrites applications into a form that this type does not allow",
    NotAList "not-a-list" Error
        "list operators need an operator with a nil terminator, and `:premise-list` a variadic one",
    UnreachableCase "unreachable-case" Error
        "the first case that matches is taken, so the more specific one must come first",
    MissingEnd "missing-end" Error
        "a call that no case matches is stuck: add a case for the end or, if being stuck is how the program \
         says that it found nothing, the comment `; lint: allow(missing-end)`",
    MissingList "missing-list" Error
        "without `:list`, the last parameter of a pattern stands for one element and not for the rest",
    EndlessRecursion "endless-recursion" Error "the same arguments choose the same case again, for ever",
    ImpossibleRequirement "impossible-requirement" Error
        "a requirement holds only if both sides evaluate to the same term",
    UndefinedProgram "undefined-program" Error
        "every call of it is stuck: give its cases in a later `program` command with the same signature",
    UnknownAttribute "unknown-attribute" Error "the checker ignores it, so it does not do what it seems to",
    UnknownOption "unknown-option" Warning "the checker ignores it",
    UnusedParameter "unused-parameter" Warning "another parameter may have been written in its place",
    RepeatedParameter "repeated-parameter" Warning "the later parameter hides the earlier one",
    UnusedProgram "unused-program" Warning "nothing but its own cases mentions it",
    AmbiguousOverload "ambiguous-overload" Warning
        "an application takes the newest overload that fits its arguments, so the older one is never chosen",
    ProvesAnything "proves-anything" Warning "if that is meant, mark the rule `:sorry`",
    UnknownAllowance "unknown-code" Warning "it silences nothing",
    Undecided "undecided" Obligation "the checker decides this when a proof gives the parameters their values",
}
