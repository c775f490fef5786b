//! The part of a signature that a proof needs, and whether the export covers it.
//!
//! A case is left out if its patterns name a constant that neither the proof nor any case that is kept can
//! produce. No term then matches it, so every program computes what it did before.

use std::collections::BTreeMap;

use eoscope_kernel::check::Steps;
use eoscope_kernel::elab::{Environment, Premises, RuleId};
use eoscope_kernel::term::{Category, Op, PairKind, ProgramId, Role, Side, StepId, Sugar, Term, TermId};
use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::names::is_in_prelude;
use super::{Blamed, Covered, blame, uncovered};

/// The categories of literals that are covered, each with its name in the prelude.
pub(super) const LITERALS: [(Category, &str); 3] =
    [(Category::Numeral, "numeral"), (Category::Rational, "rational"), (Category::String, "string")];

/// Each item comes with the first step that needs it, if any does.
#[derive(Default)]
pub(super) struct Needs {
    pub constants: BTreeMap<TermId, Option<StepId>>,
    pub programs: IndexMap<ProgramId, Option<StepId>>,
    pub rules: IndexMap<RuleId, Option<StepId>>,
    /// Programs, each with the number of a case.
    pub cases: FxHashSet<(ProgramId, usize)>,
    pub has_strings: bool,
    /// Whether terms are put in order.
    pub compares: bool,
    seen: FxHashSet<(TermId, Place)>,
}

/// The file in which a term is mentioned.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Signature,
    Proof,
}

struct Search<'a> {
    needs: Needs,
    env: &'a Environment,
    /// For each source, whether it is a signature.
    is_signature: Vec<bool>,
    step: Option<StepId>,
    pending: Vec<(TermId, Place)>,
    /// Cases that no term can match so far, under one of the constants that they lack.
    waiting: BTreeMap<TermId, Vec<(ProgramId, usize)>>,
    /// Cases to look at, for the first time or again.
    woken: Vec<(ProgramId, usize)>,
}

impl Needs {
    pub fn of(env: &Environment, steps: &Steps, is_signature: Vec<bool>) -> Blamed<Self> {
        let (pending, waiting, woken) = Default::default();
        let mut search =
            Search { needs: Self::default(), env, is_signature, step: None, pending, waiting, woken };
        // Operators can produce these literals from nothing.
        search.literals(Category::Numeral);
        search.literals(Category::Rational);
        for (step, record) in (0..).map(StepId).zip(&steps.records) {
            search.step = Some(step);
            let terms = steps.arguments(step).iter().chain([&record.conclusion]);
            search.pending.extend(terms.map(|&term| (term, Place::Proof)));
            blame(search.finish(), search.step)?;
            record.rule.into_iter().for_each(|rule| search.rule(rule));
            blame(search.finish(), search.step)?;
        }
        blame(search.finish(), None)?;
        Ok(search.needs)
    }

    /// Whether a constant is the proof's own, and unknown to the signature.
    pub fn is_declaration(&self, constant: TermId) -> bool {
        !self.seen.contains(&(constant, Place::Signature))
    }
}

impl Search<'_> {
    fn mention(&mut self, term: TermId) {
        self.pending.push((term, Place::Signature));
    }

    fn literals(&mut self, category: Category) {
        self.env.eval.literal_rule(category).into_iter().for_each(|ty| self.mention(ty));
    }

    fn rule(&mut self, id: RuleId) {
        if self.needs.rules.contains_key(&id) {
            return;
        }
        self.needs.rules.insert(id, self.step);
        let rule = self.env.rule(id);
        self.program(rule.program);
        if let Premises::List { operator, .. } = rule.premises {
            self.mention(operator);
        }
        if let Some(program) = rule.eigenvariables {
            self.program(program);
            self.mention(TermId::LIST_CONS);
        }
    }

    fn program(&mut self, id: ProgramId) {
        if !self.needs.programs.contains_key(&id) {
            self.needs.programs.insert(id, self.step);
            let count = self.env.eval.program(id).cases.as_ref().map_or(0, Vec::len);
            self.woken.extend((0..count).map(|case| (id, case)));
        }
    }

    fn finish(&mut self) -> Covered<()> {
        loop {
            while let Some((term, place)) = self.pending.pop() {
                if self.needs.seen.insert((term, place)) {
                    self.visit(term, place)?;
                }
            }
            let Some((program, index)) = self.woken.pop() else { return Ok(()) };
            self.case(program, index);
        }
    }

    fn case(&mut self, program: ProgramId, index: usize) {
        let eval = &self.env.eval;
        let Some(case) = eval.program(program).cases.as_ref().map(|cases| &cases[index]) else { return };
        let is_lacking = |&term: &TermId| match eval.store.category(term) {
            Some(category) => !LITERALS.iter().any(|&(covered, _)| covered == category),
            None => {
                matches!(eval.store.get(term), Term::Symbol(_))
                    && !is_in_prelude(term)
                    && !self.needs.constants.contains_key(&term)
            }
        };
        if let Some(lacking) = eval.store.subterms(&case.patterns, |_| true).into_iter().find(is_lacking) {
            return self.waiting.entry(lacking).or_default().push((program, index));
        }
        self.needs.cases.insert((program, index));
        case.patterns.iter().chain([&case.body]).for_each(|&term| self.mention(term));
    }

    fn visit(&mut self, term: TermId, place: Place) -> Covered<()> {
        let store = &self.env.eval.store;
        self.pending.extend(store.get(term).children().map(|part| (part, place)));
        match (store.get(term), store.role(term), store.category(term)) {
            _ if is_in_prelude(term) || term == TermId::SKIPPED => {}
            _ if term == TermId::UNDECLARED => return uncovered("the type of an undeclared kind of literal"),
            (_, Some(&Role::Constant(sugar)), _) => return self.constant(term, sugar, place),
            (_, Some(&Role::Program(program)), _) => self.program(program),
            (_, Some(Role::Datatype(_) | Role::Constructor { .. }), _) => return uncovered("datatypes"),
            (_, Some(Role::Macro { .. }), _) => return uncovered("a macro without its arguments"),
            (_, _, Some(Category::Binary | Category::Hexadecimal)) | (Term::Op(Op::ToBin, _), ..) => {
                return uncovered("bit-vector literals");
            }
            (_, _, Some(Category::Decimal)) => return uncovered("decimal literals"),
            // The name of a variable must have the type of strings.
            (_, _, Some(Category::String)) | (Term::Pair(PairKind::Variable, ..), ..) => {
                self.needs.has_strings = true;
                self.literals(Category::String);
            }
            (Term::Op(op @ (Op::Len | Op::Concat | Op::Extract | Op::Find | Op::ToStr), _), ..) => {
                return uncovered(format!("computing with strings or bit-vectors (`{}`)", op.name()));
            }
            (Term::Op(Op::Hash, _), ..) => return uncovered("`eo::hash`"),
            (Term::Op(Op::Cmp, _), ..) => self.needs.compares = true,
            _ => {}
        }
        Ok(())
    }

    fn constant(&mut self, constant: TermId, sugar: Sugar, place: Place) -> Covered<()> {
        let store = &self.env.eval.store;
        self.needs.constants.entry(constant).or_insert(self.step);
        self.woken.extend(self.waiting.remove(&constant).unwrap_or_default());
        let ty = store.known_type(constant).unwrap_or(TermId::UNDECLARED);
        self.pending.push((ty, place));
        let span = store.symbol(constant).and_then(|symbol| symbol.span);
        let is_own = span.is_some_and(|span| !self.is_signature[span.file.0 as usize]);
        if !is_own || sugar != Sugar::None || !store.is_value(ty) {
            self.mention(constant);
        }
        match sugar {
            Sugar::List { side: Side::Left, .. } => return uncovered("`:left-assoc-nil`"),
            Sugar::List { nil: other, .. } | Sugar::Binder(other) => self.mention(other),
            _ => {}
        }
        Ok(())
    }
}
