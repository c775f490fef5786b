//! Types the terms of one declaration, with its parameters symbolic.
//!
//! What cannot be known has the type [`UNKNOWN`], which fits everywhere: doubt never becomes an error. All
//! recursion counts against [`MAX_DEPTH`], and what lies deeper is an obligation.

use eoscope_kernel::elab::Environment;
use eoscope_kernel::eval::Substitution;
use eoscope_kernel::term::{Op, PairKind, Role, Term, TermId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::finding::Code;
use super::unify::Fit;
use crate::print::{self, Abbreviations};

pub(super) const UNKNOWN: TermId = TermId::UNDECLARED;
pub(super) const MAX_DEPTH: u32 = 160;
/// Subterms visited for one rule or case. Branches that refine types are typed apart, shared or not.
const FUEL: u32 = 200_000;

/// A finding that has no span yet.
pub(super) struct Fault {
    pub code: Code,
    pub message: String,
    /// The application that it is about, or [`TermId::NONE`] for the whole term.
    pub within: TermId,
    /// The part of that application, or [`TermId::NONE`].
    pub part: TermId,
}

/// What a term is there for.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    /// An argument of this application.
    Argument(TermId),
    Formula(&'static str),
    Result,
}

pub(super) struct Typer<'a> {
    pub env: &'a mut Environment,
    abbreviations: &'a Abbreviations,
    pub faults: Vec<Fault>,
    /// What parameters are known to be, and the values that requirements give computations.
    pub bound: FxHashMap<TermId, TermId>,
    pub flexible: FxHashSet<TermId>,
    /// The other keys of `bound`, in order, so that a branch can take its own back.
    pub refined: Vec<TermId>,
    /// The parameters that some condition in force may restrict.
    pub guarded: Vec<TermId>,
    /// The numbers that a premise equates with an expression in others.
    pub solved: Vec<TermId>,
    /// The parameters that are bound only so that a mismatch is not reported again.
    pub conceded: Vec<TermId>,
    types: FxHashMap<TermId, TermId>,
    typed: Vec<TermId>,
    pub is_refining: bool,
    /// Whether a failure here may be a deliberate way to get stuck.
    pub is_conditional: bool,
    /// Whether this is one of several cases, which may be there to refuse what it matches.
    pub may_refuse: bool,
    /// Whether evaluation has passed over a condition since this was last cleared.
    pub has_skipped: bool,
    pub wants_obligations: bool,
    pub depth: u32,
    pub fuel: u32,
}

impl<'a> Typer<'a> {
    pub fn new(env: &'a mut Environment, abbreviations: &'a Abbreviations, wants_obligations: bool) -> Self {
        env.eval.begin_command();
        Self {
            env,
            abbreviations,
            faults: Vec::new(),
            bound: FxHashMap::default(),
            flexible: FxHashSet::default(),
            refined: Vec::new(),
            guarded: Vec::new(),
            solved: Vec::new(),
            conceded: Vec::new(),
            types: FxHashMap::default(),
            typed: Vec::new(),
            is_refining: false,
            is_conditional: false,
            may_refuse: false,
            has_skipped: false,
            wants_obligations,
            depth: 0,
            fuel: FUEL,
        }
    }

    pub fn show(&mut self, term: TermId) -> String {
        let text = print::brief(self.env, self.abbreviations, term);
        text.replace("eo::undeclared", "?")
    }

    pub fn report(&mut self, code: Code, within: TermId, part: TermId, message: String) {
        self.faults.push(Fault { code, message, within, part });
    }

    pub fn refining<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        let before = std::mem::replace(&mut self.is_refining, true);
        let result = run(self);
        self.is_refining = before;
        result
    }

    pub fn quietly<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        let (faults, typed) = (self.faults.len(), self.typed.len());
        let result = run(self);
        if self.faults.len() > faults {
            self.faults.truncate(faults);
            self.forget_types(typed);
        }
        result
    }

    /// Runs `run`, and forgets what it has learned about the parameters.
    pub fn branch<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        let (refined, guarded, typed) = (self.refined.len(), self.guarded.len(), self.typed.len());
        let before = std::mem::replace(&mut self.is_conditional, true);
        let result = run(self);
        self.is_conditional = before;
        if self.refined.len() > refined || self.guarded.len() > guarded {
            self.refined.drain(refined..).for_each(|term| _ = self.bound.remove(&term));
            self.guarded.truncate(guarded);
            self.forget_types(typed);
        }
        result
    }

    fn forget_types(&mut self, from: usize) {
        self.typed.drain(from..).for_each(|term| _ = self.types.remove(&term));
    }

    /// The type with a fresh flexible parameter for each of its own.
    pub fn instantiated(&mut self, ty: TermId) -> TermId {
        let store = &mut self.env.eval.store;
        let mut fresh = Substitution::default();
        for param in store.params(&[ty]) {
            let Some(symbol) = store.symbol(param).cloned() else { continue };
            let copy = store.declare(symbol, UNKNOWN);
            self.flexible.insert(copy);
            fresh.insert(param, copy);
        }
        self.env.eval.substitute(ty, &mut fresh).unwrap_or(UNKNOWN)
    }

    /// The type evaluated, and unknown wherever nothing has fixed a flexible parameter.
    pub fn settled(&mut self, ty: TermId) -> TermId {
        let ty = self.resolved(ty);
        let loose = self.env.eval.store.params(&[ty]).into_iter().filter(|it| self.flexible.contains(it));
        let mut unknown: Substitution = loose.map(|param| (param, UNKNOWN)).collect();
        let ty = if unknown.is_empty() { Ok(ty) } else { self.env.eval.substitute(ty, &mut unknown) };
        self.normal(ty.unwrap_or(UNKNOWN))
    }

    /// Runs `run` one level deeper, if there is room.
    fn deeper<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.depth >= MAX_DEPTH || self.fuel == 0 {
            let message = "this term is too large to be typed in full".to_owned();
            if self.wants_obligations && self.faults.last().is_none_or(|last| last.message != message) {
                self.report(Code::Undecided, TermId::NONE, TermId::NONE, message);
            }
            return None;
        }
        (self.depth, self.fuel) = (self.depth + 1, self.fuel - 1);
        let result = run(self);
        self.depth -= 1;
        Some(result)
    }

    pub fn check(&mut self, term: TermId, expected: TermId, purpose: Purpose) {
        self.check_in(TermId::NONE, term, expected, purpose);
    }

    /// `outer` is the conditional that `term` is a branch of, if any.
    fn check_in(&mut self, outer: TermId, term: TermId, expected: TermId, purpose: Purpose) {
        let top = self.env.eval.store.get(term);
        let is_fixed = self.is_choice(term) && self.is_fixed(expected);
        self.deeper(|this| match top {
            Term::Op(Op::Ite, [condition, a, b]) if is_fixed => {
                this.branches(term, [condition, a, b], |this, it| this.check_in(term, it, expected, purpose));
            }
            Term::Op(Op::Requires, [a, b, value]) if is_fixed => {
                this.require(term, a, b);
                this.check_in(term, value, expected, purpose);
            }
            _ => {
                let found = this.infer(term);
                this.compare(outer, term, found, expected, purpose);
            }
        });
    }

    pub fn is_choice(&self, term: TermId) -> bool {
        matches!(self.env.eval.store.get(term), Term::Op(Op::Ite | Op::Requires, _))
    }

    pub fn is_fixed(&mut self, ty: TermId) -> bool {
        let ty = self.resolved(ty);
        !self.env.eval.store.params(&[ty]).iter().any(|it| self.flexible.contains(it))
    }

    fn compare(&mut self, outer: TermId, term: TermId, found: TermId, expected: TermId, purpose: Purpose) {
        let (wanted, before) = (self.normal(expected), self.normal(found));
        let store = &self.env.eval.store;
        let declared = store.known_type(term).filter(|&ty| {
            store.symbol(term).is_some() && store.params(&[ty]).iter().any(|it| self.conceded.contains(it))
        });
        let (before, fit) =
            (declared.filter(|&ty| ty != wanted).unwrap_or(before), self.unify(expected, found));
        if fit == Fit::Always || fit == Fit::Undecided && !self.wants_obligations {
            return;
        }
        let is_function = |ty| matches!(self.env.eval.store.get(ty), Term::Pair(PairKind::Arrow, ..));
        let is_param = matches!(self.env.eval.store.get(wanted), Term::Param(_));
        let lacks_arguments = fit == Fit::Never && is_function(before) && !is_function(wanted) && !is_param;
        let [shown, found, wanted] = [term, before, wanted].map(|it| self.show(it));
        let (code, within, demand) = match purpose {
            Purpose::Argument(application) => {
                let head = self.operator_name(application);
                (
                    Code::IllTyped,
                    outer.present().unwrap_or(application),
                    format!("`{head}` expects `{wanted}`"),
                )
            }
            Purpose::Formula(what) => (Code::NotAFormula, outer, format!("{what} must be a formula")),
            Purpose::Result => (Code::ResultType, outer, format!("the program must give `{wanted}`")),
        };
        let (code, joint) = match fit {
            Fit::Undecided => (Code::Undecided, ", and"),
            _ if lacks_arguments => (Code::Arity, ": it lacks arguments, and"),
            _ => (code, ", but"),
        };
        let part = within.present().map_or(TermId::NONE, |_| term);
        self.report(code, within, part, format!("`{shown}` has the type `{found}`{joint} {demand}"));
    }

    /// The type of a term. It holds no flexible parameter.
    pub fn infer(&mut self, term: TermId) -> TermId {
        if let Some(&ty) = self.types.get(&term) {
            return ty;
        }
        let ty = self.deeper(|this| this.infer_top(term)).unwrap_or(UNKNOWN);
        self.types.insert(term, ty);
        self.typed.push(term);
        ty
    }

    fn infer_top(&mut self, term: TermId) -> TermId {
        match self.env.eval.store.get(term) {
            Term::Symbol(_) | Term::Param(_) => {
                let ty = self.function_type(term);
                self.settled(ty)
            }
            Term::Integer(_) | Term::Ratio(..) | Term::Literal(_) => {
                self.env.eval.type_of(term).unwrap_or(UNKNOWN)
            }
            Term::Op(op, arguments) => self.infer_operator(term, op, arguments),
            Term::Pair(PairKind::Quote, ..) => TermId::TYPE,
            Term::Pair(PairKind::Arrow, domain, range) => {
                for part in [domain, range] {
                    self.check(part, TermId::TYPE, Purpose::Argument(term));
                }
                TermId::TYPE
            }
            Term::Pair(PairKind::Variable, name, ty) => {
                self.infer(name);
                self.check(ty, TermId::TYPE, Purpose::Argument(term));
                self.normal(ty)
            }
            _ => self.infer_application(term),
        }
    }

    /// The type of a term that is about to be applied, ready to be instantiated further.
    pub fn function_type(&mut self, head: TermId) -> TermId {
        let store = &self.env.eval.store;
        let declared = store.known_type(head).unwrap_or(UNKNOWN);
        match store.role(head) {
            _ if head == UNKNOWN => UNKNOWN,
            Some(Role::Macro { .. }) => UNKNOWN,
            Some(Role::Param { .. }) => declared,
            Some(_) => self.instantiated(declared),
            None => self.infer(head),
        }
    }
}
