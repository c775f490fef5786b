//! The finer kinds of some faults.

use crate::term::TermId;

/// What the grammar asks for at a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Open,
    Close,
    Symbol,
    Keyword,
    String,
    Count,
    Expression,
    Term,
    Operator,
    Index,
    Width,
    Command,
    CommandName,
    Bool,
    Category,
    Signature,
    RuleField,
    Rule,
    StepField,
    EndOfProof,
    EndOfTerm,
}

/// The rule of the language that a declaration or a term breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Malformed {
    OpaqueAfterOthers,
    TwoReadings,
    TwoAttributes,
    OpenDependency,
    IndirectCombiner,
    UndeclaredCombiner,
    ComputedType,
    NoDatatypes,
    RepeatedDatatype,
    DatatypeArity,
    NoConstructors,
    ImplicitInBody,
    NoArguments,
    ParamAttribute,
    RepeatedRule,
    FieldAfterConclusion,
    NullaryProgram,
    QuotedTerm,
    OverloadedProgram,
    RepeatedProgram,
    OtherSignature,
    ForeignCase,
    ComputedPattern,
    UnboundParam,
    NoBinder,
    Capture,
    EmptyPattern,
    ForeignConstructor,
    MissingCase,
    NoCases,
    NotADatatype,
}

/// A way in which a proof would change what it is checked against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Rule,
    Program,
    Literals,
    ParameterizedConstant,
    Attribute,
    Include,
    Reset,
    Normalizer,
    Datatype,
}

/// A command that does not fit the scopes that are open.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misplaced {
    UnderAssumption,
    Pop,
    Step,
    StepPop,
    NothingToDischarge,
}

/// A term whose parts all have types, and why it has none.
#[derive(Clone, Copy, Debug)]
pub enum IllTyped {
    NotAFunction {
        term: TermId,
        function_type: TermId,
    },
    Argument {
        term: TermId,
        argument: TermId,
        expected: TermId,
        found: TermId,
    },
    /// Its type rule failed to evaluate.
    Stuck {
        term: TermId,
        ty: TermId,
    },
}

/// The two things that a step lists for its rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listed {
    Premises,
    Arguments,
}
