//! The finer kinds of some faults.

use crate::term::{Class, TermId};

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
    Size,
    Sort,
    Body,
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
    NoCondition,
    HiddenOperands,
    OpaqueCondition,
    RepeatedAttribute,
    ComputedType,
    NoDatatypes,
    RepeatedDatatype,
    DatatypeArity,
    NoConstructors,
    UnfinishedDatatype,
    LateOptIn,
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
    MatchInProof,
    TermAttribute,
    NoBinder,
    Capture,
    OpenNamedTerm,
    Redeclared,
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
    Logic,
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
    Logic,
    DisputedGlobals,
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

impl IllTyped {
    pub fn terms(self) -> [TermId; 4] {
        match self {
            Self::NotAFunction { term, function_type: ty } | Self::Stuck { term, ty } => [term, ty, term, ty],
            Self::Argument { term, argument, expected, found } => [term, argument, expected, found],
        }
    }
}

/// The two things that a step lists for its rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listed {
    Premises,
    Arguments,
}

/// Where a term stands, and so what it must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// A first-class term.
    Term,
    Sort,
    /// A proper list of first-class terms.
    List,
    /// An argument of a step: any of those three.
    Argument,
    /// An opaque argument: one of those three that is closed, or a bare symbol.
    Name,
    /// An operand of a sort constructor: a sort or a literal.
    Index,
    /// What is applied to an operand.
    Function,
}

/// Why a term cannot have its place in the logic.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// It is of a class that does not belong there.
    Is(Class),
    /// This part of it, or its type, cannot have that place.
    Part(TermId, Place),
    /// It is `Type` or `eo::List`, or it has a parameter or computes.
    NoSort,
    /// It is a variable whose name is no string literal.
    VariableName,
    /// It is an opaque argument in which this variable is free.
    Open(TermId),
    /// It is a sort that the `:admits` of its constructor does not admit.
    NotAdmitted,
}
