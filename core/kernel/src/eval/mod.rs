//! Evaluation: matching, programs, the `eo::` operators and the types of terms.
//!
//! Programs and rules are compiled on first use (`compile`) and run on an explicit stack (`machine`).
//! Macros and type rules, whose arguments need not be ground, go through `substitute`. Nothing here
//! recurses on the depth of a term.

mod arithmetic;
mod budget;
mod code;
mod compile;
mod lists;
mod machine;
mod memo;
mod operators;
mod substitute;
mod typing;

pub use substitute::Substitution;
pub use typing::TypeError;

use crate::limits::{Limit, Limits, MAX_NESTING};
use crate::syntax::Span;
use crate::term::{Category, PairKind, ProgramId, Role, Store, Term, TermId};

/// A term can be written in two bytes, and takes under this many times as much in the store.
const BYTES_PER_INPUT_BYTE: u64 = 64;

/// One rewrite rule of a program. Every parameter of `body` occurs in `patterns`, which compute nothing.
#[derive(Clone, Debug)]
pub struct Case {
    pub patterns: Vec<TermId>,
    pub body: TermId,
    pub span: Span,
}

#[derive(Clone)]
pub struct Program {
    pub symbol: TermId,
    pub arity: usize,
    /// `None` while the program is only declared.
    pub cases: Option<Vec<Case>>,
    pub calls: u64,
    compiled: Option<code::Compiled>,
}

#[derive(Clone)]
pub struct Evaluator {
    pub store: Store,
    pub programs: Vec<Program>,
    /// The cases that have been taken, if that is wanted. Only then is code compiled to note them.
    pub reached: Option<rustc_hash::FxHashSet<Span>>,
    /// The type of each [`Category`] of literal, with `eo::self` for the literal.
    literal_types: [TermId; Category::ALL.len()],
    /// The symbols that `eo::dt_constructors` has found to be no datatypes.
    no_datatypes: rustc_hash::FxHashSet<TermId>,
    code: code::Code,
    machine: machine::Machine,
    memo: memo::Memo,
    types: typing::Cache,
    budget: budget::Budget,
    /// The elements of the list that an operator is working on.
    elements: Vec<TermId>,
    walk: lists::Walk,
    nesting: u32,
    /// Whether every call gets a frame and is remembered.
    plain_calls: bool,
}

impl Evaluator {
    pub fn new(limits: Limits) -> Self {
        Self {
            store: Store::default(),
            programs: Vec::new(),
            reached: None,
            literal_types: [TermId::NONE; Category::ALL.len()],
            no_datatypes: Default::default(),
            code: Default::default(),
            machine: Default::default(),
            memo: Default::default(),
            types: Default::default(),
            budget: budget::Budget::new(limits),
            elements: Vec::new(),
            walk: Default::default(),
            nesting: 0,
            plain_calls: false,
        }
    }

    /// Starts a command, with a fresh budget and with no result remembered.
    pub fn begin_command(&mut self) {
        self.memo.clear();
        self.machine.clear();
        self.budget.renew(self.store.bytes());
    }

    /// Like [`Self::begin_command`], but the terms that are there count against the memory limit, as far as
    /// this many bytes of input do not account for them.
    pub fn begin_command_after(&mut self, input: u64) {
        self.begin_command();
        self.budget.renew(self.store.bytes().min(input.saturating_mul(BYTES_PER_INPUT_BYTE)));
    }

    /// Drops the young terms that `roots` do not need, and all that remembers them.
    pub fn collect(&mut self, roots: &mut [TermId]) {
        self.memo.clear();
        self.types.forget_young_faults();
        self.store.collect(roots);
    }

    /// Gives up tail calls and remembers every result. Results stay the same, and whoever retraces an
    /// evaluation finds each call's result at once.
    pub fn use_plain_calls(&mut self) {
        if !self.plain_calls {
            self.plain_calls = true;
            self.code = Default::default();
            self.programs.iter_mut().for_each(|program| program.compiled = None);
        }
    }

    pub fn next_program(&self) -> ProgramId {
        ProgramId(self.programs.len() as u32)
    }

    /// Adds [`Self::next_program`].
    pub fn add_program(&mut self, symbol: TermId, arity: usize, cases: Option<Vec<Case>>) {
        self.programs.push(Program { symbol, arity, cases, calls: 0, compiled: None });
    }

    pub fn define_program(&mut self, id: ProgramId, cases: Vec<Case>) {
        let program = &mut self.programs[id.0 as usize];
        (program.cases, program.compiled) = (Some(cases), None);
        self.types.forget_faults();
    }

    #[inline]
    pub fn program(&self, id: ProgramId) -> &Program {
        &self.programs[id.0 as usize]
    }

    /// The program and the arguments, if `term` is a call.
    pub fn as_call(&self, term: TermId) -> Option<(ProgramId, Vec<TermId>)> {
        let Term::Pair(PairKind::Call, application, _) = self.store.get(term) else { return None };
        self.saturated(application)
    }

    /// The program and the arguments, if `application` gives a program as many as it takes.
    fn saturated(&self, application: TermId) -> Option<(ProgramId, Vec<TermId>)> {
        let (head, store) = (self.store.head(application), &self.store);
        let &Role::Program(id) = store.role(head)? else { return None };
        let arity = self.program(id).arity;
        // There may be far more arguments, which are not worth a walk.
        let functions = std::iter::successors(Some(application), |&term| store.get(term).children().next());
        functions.take(arity + 1).find(|&function| function == head)?;
        Some((id, store.spine(application).1)).filter(|(_, arguments)| arguments.len() == arity)
    }

    /// The call as a term, not evaluated.
    pub fn call_term(&mut self, id: ProgramId, arguments: &[TermId]) -> TermId {
        self.store.call(self.programs[id.0 as usize].symbol, arguments)
    }

    /// The result of a call that is written in the input: the call itself unless it gives a value.
    pub fn reduce_call(&mut self, id: ProgramId, arguments: &[TermId]) -> Result<TermId, Limit> {
        if arguments.iter().all(|&argument| self.store.is_value(argument)) {
            let result = self.call(id, arguments)?;
            if self.store.is_value(result) {
                return Ok(result);
            }
        }
        Ok(self.call_term(id, arguments))
    }

    /// Gives a category of literals its type. The error is the different type that it already has.
    pub fn set_literal_type(&mut self, category: Category, ty: TermId) -> Result<(), TermId> {
        let current = &mut self.literal_types[category as usize];
        if current.present().is_some_and(|current| current != ty) {
            return Err(*current);
        }
        *current = ty;
        Ok(())
    }

    /// The type that a category of literals was given, with `eo::self` for the literal.
    pub fn literal_rule(&self, category: Category) -> Option<TermId> {
        self.literal_types[category as usize].present().filter(|&ty| ty != TermId::UNDECLARED)
    }

    pub fn forget_literal_types(&mut self) {
        self.literal_types.fill(TermId::NONE);
        self.store.forget_computed_types();
        self.types = Default::default();
    }

    fn nested<T, E: From<Limit>>(&mut self, run: impl FnOnce(&mut Self) -> Result<T, E>) -> Result<T, E> {
        if self.nesting == MAX_NESTING {
            return Err(Limit::Nesting.into());
        }
        self.nesting += 1;
        let result = run(self);
        self.nesting -= 1;
        result
    }
}
