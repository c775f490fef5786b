//! The words for the finer kinds of faults.

use eoscope_kernel::fault::{Change, Expected, Malformed, Misplaced};

/// What stands after "expected".
pub(super) fn expected(what: Expected) -> &'static str {
    match what {
        Expected::Open => "`(`",
        Expected::Close => "`)`",
        Expected::Symbol => "a symbol",
        Expected::Keyword => "a keyword",
        Expected::String => "a string",
        Expected::Count => "a numeral below 2^32",
        Expected::Expression => "an expression",
        Expected::Term => "a term",
        Expected::Operator => "an operator",
        Expected::Index => "an index",
        Expected::Width => "a positive width that holds the value",
        Expected::Size => "a size of at least 1 for a bit-vector, or 2 for a float or a field",
        Expected::Sort => "a sort",
        Expected::Body => "the body of the binder, and nothing else",
        Expected::Command => "a command",
        Expected::CommandName => "the name of a command",
        Expected::Bool => "`Bool`",
        Expected::Category => "a category of literals, such as `<numeral>`",
        Expected::Signature => "`:signature`",
        Expected::RuleField => {
            "`:assumption`, `:premises`, `:args`, `:requires` or `:conclusion`, in this order"
        }
        Expected::Rule => "`:rule`",
        Expected::StepField => "`:premises`, `:args` or `)`, in this order",
        Expected::EndOfProof => "nothing after the proof but a solver's other output",
        Expected::EndOfTerm => "nothing after the term",
    }
}

/// A sentence of its own.
pub(super) fn malformed(what: Malformed) -> &'static str {
    match what {
        Malformed::OpaqueAfterOthers => "opaque parameters must come before the others",
        Malformed::TwoReadings => {
            "a constant can have only one of: an attribute, opaque parameters, an ambiguous type"
        }
        Malformed::TwoAttributes => "a constant can have only one of these attributes",
        Malformed::OpenDependency => "a type can depend only on a parameter whose own type is ground",
        Malformed::IndirectCombiner => "this operator names another in turn",
        Malformed::UndeclaredCombiner => "this attribute must name a declared operator",
        Malformed::MatchInProof => "`eo::match` can stand only in the declarations of a signature",
        Malformed::TermAttribute => {
            "this attribute can stand only on an operand in the type of a `declare-const`"
        }
        Malformed::HiddenOperands => "`:binds-all` needs a `:binder` whose type shows more than two operands",
        Malformed::OpaqueCondition => "`:admits` cannot judge opaque arguments",
        Malformed::RepeatedAttribute => "this attribute can be given only once",
        Malformed::NoCondition => "`:admits` must name a program",
        Malformed::ComputedType => "the type of a parameter or a variable cannot compute",
        Malformed::NoDatatypes => "a block needs at least one datatype",
        Malformed::RepeatedDatatype => "two datatypes of one block have this name",
        Malformed::DatatypeArity => "the datatype's parameters and arity disagree",
        Malformed::UnfinishedDatatype => {
            "a field asks for the constructors of this datatype before they are all declared"
        }
        Malformed::LateOptIn => "`:terms-of-the-logic` must be set before the first assumption or step",
        Malformed::NoConstructors => "a datatype needs at least one constructor",
        Malformed::ImplicitInBody => "the body cannot use an implicit parameter",
        Malformed::NoArguments => "an application needs an argument",
        Malformed::ParamAttribute => {
            "only the parameters of constants and definitions can be `:implicit` or `:opaque`"
        }
        Malformed::RepeatedRule => "a rule of this name is already declared",
        Malformed::FieldAfterConclusion => "the conclusion must be the last field of a rule",
        Malformed::NullaryProgram => "a program needs at least one argument",
        Malformed::QuotedTerm => "only a parameter can be quoted",
        Malformed::OverloadedProgram => "this name is already taken, and a program cannot be overloaded",
        Malformed::RepeatedProgram => "this program is already defined",
        Malformed::OtherSignature => "this program was declared with another signature",
        Malformed::ForeignCase => "a case must begin with a call of its program",
        Malformed::ComputedPattern => "a pattern cannot compute",
        Malformed::UnboundParam => "this parameter occurs in no pattern",
        Malformed::NoBinder => "a definition with parameters needs a `:binder`",
        Malformed::Capture => "expanding this would capture a variable; rename one of the two binders",
        Malformed::OpenNamedTerm => "`:named` cannot name a term that has a bound variable",
        Malformed::Redeclared => "this name is already declared with this sort, or is one of the core theory",
        Malformed::ForeignConstructor => "this is not a constructor of the matched term's sort",
        Malformed::MissingCase => "this `match` has no case for a constructor",
        Malformed::NoCases => "a `match` needs a case",
        Malformed::NotADatatype => "only a term of a datatype can be matched",
    }
}

/// What stands after "cannot".
pub(super) fn change(what: Change) -> &'static str {
    match what {
        Change::Rule => "declare rules",
        Change::Program => "define programs",
        Change::Literals => "give literals their types",
        Change::ParameterizedConstant => "declare parameterized constants",
        Change::Attribute => "give a constant attributes",
        Change::Include => "include files",
        Change::Reset => "reset the signature",
        Change::Logic => "opt in to the terms of the logic",
        Change::Normalizer => "rewrite the problem",
        Change::Datatype => "declare a datatype that its problem lacks",
    }
}

/// A sentence of its own.
pub(super) fn misplaced(what: Misplaced) -> &'static str {
    match what {
        Misplaced::UnderAssumption => "this command cannot stand under a local assumption",
        Misplaced::Pop => "this `pop` has no `push`",
        Misplaced::Step => "this rule discharges an assumption: use `step-pop`",
        Misplaced::StepPop => "this rule discharges no assumption: use `step`",
        Misplaced::Logic => "`set-logic` must come before every declaration and assertion, and only once",
        Misplaced::DisputedGlobals => {
            "the standard and cvc5 disagree on `:global-declarations` here: set it before `set-logic`, and again after `reset`"
        }
        Misplaced::NothingToDischarge => "no local assumption is open",
    }
}
