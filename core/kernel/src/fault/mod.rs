//! Why the kernel refuses an input. A fault is data, which the host puts into words.

mod kinds;

pub use kinds::{Change, Expected, Flaw, IllTyped, Listed, Malformed, Misplaced, Place};

use crate::limits::Limit;
use crate::syntax::{Span, SyntaxFault, Token, TokenKind};
use crate::term::{Category, NameId, StepId, TermId};

#[derive(Clone, Debug)]
pub enum Fault {
    Syntax(SyntaxFault),
    /// The span is the token that was found instead.
    Expected(Expected),
    UnknownCommand,
    /// The host found no proof in the input, and says why.
    NotAProof(&'static str),
    UnknownSymbol(NameId),
    UnknownRule(NameId),
    UnknownStep(NameId),
    /// A built-in operator or a rule where a term belongs.
    NotATerm(NameId),
    Arity {
        name: NameId,
        expected: usize,
        at_least: bool,
        found: usize,
    },
    IllTyped(IllTyped),
    WrongType {
        term: TermId,
        expected: TermId,
        found: TermId,
    },
    /// A term is well typed, but not of the logic. It is the innermost part of `within` that is not.
    Unfit {
        term: TermId,
        place: Place,
        flaw: Flaw,
        within: Option<TermId>,
    },
    /// No symbol of this name has this type.
    NoSuchInstance {
        symbol: TermId,
        ty: TermId,
    },
    NoNil(TermId),
    /// A term that had to be a value is not.
    Stuck(TermId),
    /// The `:is_eq` of a definition does not hold.
    NotEqual {
        term: TermId,
        expected: TermId,
    },
    /// A declaration breaks a rule of the language, on account of this term if there is one.
    Declaration(Malformed, Option<TermId>),
    LiteralsRetyped {
        category: Category,
        ty: TermId,
    },
    /// The host cannot read a file, and says why.
    Include {
        path: String,
        reason: String,
    },
    /// A proof for a fixed signature tries to change the signature.
    Sealed(Change),
    SecondReference,
    ReferenceOfSignature,
    /// A reference comes after a step or an assumption.
    LateReference,
    UnsupportedCommand,
    /// An option of a problem that changes what it says.
    UnsupportedOption,
    UnknownLogic,
    /// In a problem, the standard and cvc5 give this name different meanings here.
    ReadDifferently(NameId),
    /// In a problem, not exactly one function of this name fits.
    Ambiguous(NameId),
    /// An indexed identifier has indices or operands that it is not known to take.
    Indices(NameId),
    /// The declaration of this name could not be read.
    Unread(NameId),
    Scope(Misplaced),
    OpenScope(NameId),
    /// A step gives its rule the wrong number of something.
    Count {
        what: Listed,
        expected: usize,
        found: usize,
    },
    NoConclusion,
    /// The rule's patterns do not match, or its conclusion does not evaluate.
    RuleFails,
    WrongConclusion {
        stated: TermId,
        derived: TermId,
    },
    /// A rule generalises over a variable that is free in an assumption which the step rests on.
    Eigenvariable {
        variable: TermId,
        assumption: StepId,
    },
    /// An assumption, and the form in which it is no assertion.
    NotAsserted {
        formula: TermId,
        compared: TermId,
    },
    /// A rule marked `:inductive` is used for a problem that has codatatypes.
    Codatatypes,
    /// The proof declares a name of the problem differently.
    Conflict {
        theirs: TermId,
        ty: TermId,
    },
    NoSuchQuery {
        answer: usize,
        queries: usize,
    },
    /// With `last_step`, the demand was Ethos's: that the last step proves `false`.
    NoRefutation {
        last_step: bool,
    },
    Limit(Limit),
    /// The command needs something that an earlier failure left undefined. It is no further failure.
    Blocked,
}

/// A fault and its place. Without a span, the place is the whole command.
#[derive(Clone, Debug)]
pub struct Error(pub Box<(Fault, Option<Span>)>);

pub type Result<T> = std::result::Result<T, Error>;

impl Fault {
    #[cold]
    pub fn at(self, span: Span) -> Error {
        Error(Box::new((self, Some(span))))
    }
}

impl Error {
    /// `token` stands where `what` should.
    #[cold]
    pub fn expected(what: Expected, token: Token) -> Self {
        match token.kind {
            TokenKind::Invalid(fault) => Fault::Syntax(fault).at(token.span),
            _ => Fault::Expected(what).at(token.span),
        }
    }

    pub fn fault(&self) -> &Fault {
        &self.0.0
    }

    pub fn span(&self) -> Option<Span> {
        self.0.1
    }

    /// Gives the error this place, unless it has one.
    pub fn within(mut self, span: Span) -> Self {
        self.0.1.get_or_insert(span);
        self
    }
}

impl From<Fault> for Error {
    #[cold]
    fn from(fault: Fault) -> Self {
        Self(Box::new((fault, None)))
    }
}

impl From<Limit> for Error {
    fn from(limit: Limit) -> Self {
        Fault::Limit(limit).into()
    }
}
