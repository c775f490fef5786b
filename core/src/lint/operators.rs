//! The types of the `eo::` operators.

use eoscope_kernel::term::{Op, PairKind, Role, Side, Sugar, Term, TermId};

use super::facts::is_on_literals;
use super::finding::Code;
use super::normal::tolerates_stuck;
use super::typing::{Purpose, Typer, UNKNOWN};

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
        if is_on_literals(op) && self.faults.len() == faults && !self.env.eval.store.is_ground(term) {
            self.check_operands(term, op, &[a, b, c][..op.arity()]);
        }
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
        if op == Op::Gt { result } else { self.normal(ty) }
    }

    /// Strings keep their type, and bit-vectors change their width.
    fn infer_on_words(&mut self, op: Op, types: &[TermId]) -> TermId {
        let (string, bits) = (self.literal_type(Op::ToStr, UNKNOWN), self.literal_type(Op::ToBin, UNKNOWN));
        let ty = self.normal(types[0]);
        if op == Op::Concat
            && let Some((a, b)) = self.width(ty).zip(self.width(types[1]))
        {
            let sum = self.env.eval.reduce(Op::Add, [a, b, TermId::NONE]).unwrap_or(UNKNOWN);
            return self.literal_type(Op::ToBin, sum);
        }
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
        self.require_own_lists(term, op, [f, b, c]);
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

    /// A list of one operator is no list of another, although their types may agree.
    fn require_own_lists(&mut self, term: TermId, op: Op, [f, b, c]: [TermId; 3]) {
        use Op::*;
        let lists = match op {
            Cons => &[c][..],
            ListConcat | ListMInclude | ListMEq | ListDiff | ListInter => &[b, c],
            Nil | ListRepeat | ListSingletonIntro => &[],
            _ => &[b],
        };
        let store = &self.env.eval.store;
        let is_variadic = |it| matches!(store.sugar(it), Sugar::List { .. });
        let is_foreign =
            |&&list: &&TermId| matches!(store.get(list), Term::Apply2(g, ..) if g != f && is_variadic(g));
        if let Some(&list) = lists.iter().find(is_foreign).filter(|_| is_variadic(f) && !self.is_conditional)
        {
            let message = format!(
                "`{}` is no list of `{}`, so `{}` is stuck",
                self.show(list),
                self.show(f),
                op.name()
            );
            self.report(Code::NotAList, term, list, message);
        }
    }
}
