//! The types of the `eo::` operators, and what conditions say about parameters.

use super::finding::Code;
use super::normal::tolerates_stuck;
use super::typing::{Purpose, Typer, UNKNOWN};
use super::unify::Fit;
use crate::eval::Substitution;
use crate::term::{Op, PairKind, Role, Side, Sugar, Term, TermId};

/// Parts of one condition that are looked at.
const MAX_CONJUNCTS: usize = 64;
const TYPES_DIFFER: &str = "their types differ";

impl Typer<'_> {
    pub fn infer_operator(&mut self, term: TermId, op: Op, [a, b, c]: [TermId; 3]) -> TermId {
        use Op::*;
        let arguments = [a, b, c].into_iter().filter_map(TermId::present);
        let faults = self.faults.len();
        let ty = match op {
            Ite => {
                let [a, b] = self.branches(term, [a, b, c], |this, it| {
                    let ty = this.infer(it);
                    this.normal(ty)
                });
                return if a == b { a } else { UNKNOWN };
            }
            Requires => {
                self.require(term, a, b);
                return self.infer(c);
            }
            // An ill-typed term has no type, so whatever uses the result may take the term to be well typed.
            TypeOf => {
                self.refining(|this| this.infer(a));
                TermId::TYPE
            }
            _ if tolerates_stuck(op) => {
                self.branch(|this| arguments.for_each(|it| _ = this.infer(it)));
                TermId::BOOL
            }
            _ if op.is_on_lists() => self.infer_on_lists(term, op, [a, b, c]),
            Not | And | Or | Xor | Add | Mul | Neg | ZDiv | ZMod | Gt => {
                self.infer_on_literals(term, op, a, b)
            }
            _ => {
                let types: Vec<TermId> = arguments.map(|it| self.infer(it)).collect();
                match op {
                    Eq | Cmp | IsNeg => TermId::BOOL,
                    DtConstructors | DtSelectors => TermId::LIST,
                    Pow => types[0],
                    ToBin => self.literal_type(ToBin, a),
                    Concat | Extract => self.infer_on_words(op, &types),
                    _ => self.literal_type(op, UNKNOWN),
                }
            }
        };
        let is_stuck = self.env.eval.store.is_stuck(term) && self.faults.len() == faults && {
            let value = self.resolved(term);
            self.is_stuck(value) && [a, b, c].into_iter().all(|it| self.env.eval.store.is_value(it))
        };
        if is_stuck && !self.is_conditional {
            let message = format!("`{}` does not evaluate", self.show(term));
            self.report(Code::IllTyped, term, TermId::NONE, message);
        }
        ty
    }

    /// The type of the literals that `op` gives, for those of this length.
    pub fn literal_type(&mut self, op: Op, length: TermId) -> TermId {
        let eval = &mut self.env.eval;
        let example = eval.store.intern(Term::Op(op, [TermId::TRUE, TermId::NONE, TermId::NONE]));
        let own_length = eval.store.intern(Term::Op(Op::Len, [TermId::SELF, TermId::NONE, TermId::NONE]));
        let mut known = Substitution::from_iter([(own_length, length), (TermId::SELF, UNKNOWN)]);
        let ty = eval.type_of(example).ok().and_then(|ty| eval.substitute(ty, &mut known).ok());
        self.normal(ty.unwrap_or(UNKNOWN))
    }

    /// These evaluate only on literals of one category and one width.
    fn infer_on_literals(&mut self, term: TermId, op: Op, a: TermId, b: TermId) -> TermId {
        let (ty, numeral) = (self.infer(a), self.literal_type(Op::Len, UNKNOWN));
        let result = if op == Op::Gt { TermId::BOOL } else { UNKNOWN };
        // If a numeral's type depends on its value, operands of different types may well be added.
        if self.computes(numeral) {
            b.present().into_iter().for_each(|b| _ = self.infer(b));
            return result;
        }
        if b != TermId::NONE {
            self.refining(|this| this.check(b, ty, Purpose::Argument(term)));
        }
        let (ty, is_logical) = (self.normal(ty), matches!(op, Op::Not | Op::And | Op::Or | Op::Xor));
        if ty != UNKNOWN && ty == if is_logical { numeral } else { TermId::BOOL } {
            let [shown, ty] = [a, ty].map(|it| self.show(it));
            let message =
                format!("`{shown}` has the type `{ty}`, on which `{}` does not evaluate", op.name());
            self.report(Code::IllTyped, term, a, message);
            return result;
        }
        if op == Op::Gt { result } else { ty }
    }

    /// Strings keep their type, and bit-vectors change their width.
    fn infer_on_words(&mut self, op: Op, types: &[TermId]) -> TermId {
        let (string, bits) = (self.literal_type(Op::ToStr, UNKNOWN), self.literal_type(Op::ToBin, UNKNOWN));
        let ty = self.normal(types[0]);
        let store = &self.env.eval.store;
        if ty == string || op == Op::Concat && types[1] == string {
            string
        } else if store.head(ty) == store.head(bits) {
            bits
        } else {
            UNKNOWN
        }
    }

    fn infer_on_lists(&mut self, term: TermId, op: Op, [f, b, c]: [TermId; 3]) -> TermId {
        use Op::*;
        let store = &self.env.eval.store;
        let side = match (store.sugar(f), store.role(f)) {
            (Sugar::List { side, .. }, _) => side,
            (_, Some(Role::Constant(_))) => {
                let message =
                    format!("`{}` has no nil terminator, so `{}` is stuck", self.show(f), op.name());
                self.report(Code::NotAList, term, f, message);
                return UNKNOWN;
            }
            _ => Side::Right,
        };
        let ty = self.function_type(f);
        let ty = self.normal(ty);
        let (element, list) = match self.env.eval.store.domains(ty) {
            // The lists of an operator such as `concat` have no one type.
            (domains, range) if domains.len() == 2 && side.arrange(domains[0], domains[1]).1 == range => {
                side.arrange(domains[0], domains[1])
            }
            _ => (UNKNOWN, UNKNOWN),
        };
        let is_quoted = matches!(self.env.eval.store.get(element), Term::Pair(PairKind::Quote, ..));
        let element = if is_quoted { UNKNOWN } else { element };
        let numeral = self.literal_type(Len, UNKNOWN);
        let position = if self.computes(numeral) { UNKNOWN } else { numeral };
        let if_alike = if element == list { list } else { UNKNOWN };
        let (domains, range) = match op {
            Nil => ([TermId::TYPE, UNKNOWN], list),
            Cons => ([element, list], list),
            ListLen => ([list, UNKNOWN], numeral),
            ListFind => ([list, UNKNOWN], numeral),
            ListNth => ([list, position], element),
            ListRepeat => ([element, position], list),
            ListErase | ListEraseAll | ListRev | ListSetOf => ([list, UNKNOWN], list),
            ListMInclude | ListMEq => ([list, list], TermId::BOOL),
            ListSingletonElim => ([list, UNKNOWN], if_alike),
            ListSingletonIntro => ([if_alike, UNKNOWN], list),
            _ => ([list, list], list),
        };
        for (argument, domain) in [b, c].into_iter().filter_map(TermId::present).zip(domains) {
            self.check(argument, domain, Purpose::Argument(term));
        }
        self.settled(range)
    }

    /// Visits each branch of an `eo::ite`, knowing what its condition then says.
    pub fn branches<T>(
        &mut self,
        term: TermId,
        [condition, a, b]: [TermId; 3],
        mut visit: impl FnMut(&mut Self, TermId) -> T,
    ) -> [T; 2] {
        self.check(condition, TermId::BOOL, Purpose::Argument(term));
        [(TermId::TRUE, a), (TermId::FALSE, b)].map(|(value, branch)| {
            self.branch(|this| {
                this.quietly(|this| this.assume(condition, value));
                visit(this, branch)
            })
        })
    }

    /// Types the requirement that `a` is `b`, and from here on takes it to hold.
    pub fn require(&mut self, within: TermId, a: TermId, b: TermId) {
        let faults = self.faults.len();
        [a, b].into_iter().for_each(|side| _ = self.infer(side));
        let is_sound = self.faults[faults..].iter().all(|fault| fault.code == Code::Undecided);
        let store = &self.env.eval.store;
        let is_deliberate = within != TermId::NONE
            && (a.as_bool().and(b.as_bool()).is_some()
                || self.is_conditional && store.is_value(a) && store.is_value(b));
        if let Some(reason) = self.quietly(|this| this.assume(a, b))
            && is_sound
            && !is_deliberate
        {
            // The checker ignores the signature of a program, so a call may give what it does not promise.
            let is_call = [a, b].into_iter().any(|side| self.env.eval.as_call(side).is_some());
            let [a, b] = [a, b].map(|it| self.show(it));
            let (code, message) = match is_call && reason == TYPES_DIFFER {
                true => (Code::IllTyped, format!("`{a}` is required to be `{b}`, but {reason}")),
                false => (Code::ImpossibleRequirement, format!("`{a}` can never be `{b}`: {reason}")),
            };
            self.report(code, within, TermId::NONE, message);
        }
    }

    /// Learns that two terms have one value. Gives the reason if they cannot.
    fn assume(&mut self, a: TermId, b: TermId) -> Option<&'static str> {
        let mut pending = vec![(a, b)];
        for _ in 0..MAX_CONJUNCTS {
            let (a, b) = pending.pop()?;
            let (a, b) = if a.as_bool().is_some() { (b, a) } else { (a, b) };
            match (self.env.eval.store.get(a), b.as_bool()) {
                (Term::Op(Op::Eq | Op::IsEq, [x, y, _]), Some(true)) => pending.push((x, y)),
                (Term::Op(Op::And, [x, y, _]), Some(true)) | (Term::Op(Op::Or, [x, y, _]), Some(false)) => {
                    pending.extend([(y, b), (x, b)]);
                }
                (Term::Op(Op::Not, [x, ..]), Some(holds)) => pending.push((x, TermId::from_bool(!holds))),
                (Term::Op(Op::IsOk, [x, ..]), Some(true)) if !self.env.eval.store.is_ground(x) => {
                    self.infer(x);
                    self.guard(&[x]);
                }
                _ => {
                    if let Some(reason) = self.equate(a, b) {
                        return Some(reason);
                    }
                }
            }
        }
        None
    }

    fn equate(&mut self, a: TermId, b: TermId) -> Option<&'static str> {
        let types = [a, b].map(|side| self.infer(side));
        if self.refining(|this| this.unify(types[0], types[1])) == Fit::Never {
            return Some(TYPES_DIFFER);
        }
        self.guard(&[a, b]);
        let [a, b] = [a, b].map(|side| self.normal(side));
        if self.is_stuck(a) || self.is_stuck(b) {
            return Some("one side has no value");
        }
        if self.refining(|this| this.unify(a, b)) == Fit::Never {
            return Some("they differ whatever the parameters stand for, given what is required before");
        }
        for (computation, value) in [(a, b), (b, a)] {
            let store = &self.env.eval.store;
            let is_known = || !store.subterms(&[computation], |_| true).contains(&UNKNOWN);
            if self.computes(computation) && store.is_value(value) && is_known() {
                self.bound.insert(computation, value);
                self.refined.push(computation);
            }
        }
        None
    }

    /// Notes the parameters of a condition that is not understood in full, and those of their types.
    fn guard(&mut self, sides: &[TermId]) {
        let store = &self.env.eval.store;
        let is_understood = |term| matches!(store.get(term), Term::Op(Op::TypeOf | Op::Gt | Op::IsNeg, _));
        let is_opaque = |term: &TermId| match store.get(*term) {
            // An inequality never makes two types equal.
            Term::Op(op, _) => {
                !matches!(op, Op::TypeOf | Op::IsOk | Op::Not | Op::Eq | Op::IsEq | Op::Gt | Op::IsNeg)
            }
            top => matches!(top, Term::Pair(PairKind::Call, ..)),
        };
        let subterms = store.subterms(sides, |term| !is_understood(term));
        self.fuel = self.fuel.saturating_sub(subterms.len() as u32);
        if !subterms.iter().any(is_opaque) {
            return;
        }
        for param in store.params(sides) {
            let ty = self.env.eval.store.known_type(param).unwrap_or(UNKNOWN);
            let known = [param, ty].map(|it| self.resolved(it));
            self.guarded.extend(self.env.eval.store.params(&known));
        }
    }
}
