//! What the type of a term says about the literals that it can be.
//!
//! Which categories an operator accepts is not written down a second time: the kernel is asked, with a
//! sample of each.

use eoscope_kernel::elab::{Dialect, Parser};
use eoscope_kernel::eval::Substitution;
use eoscope_kernel::host::Switches;
use eoscope_kernel::syntax::{FileId, Lexer};
use eoscope_kernel::term::{Category, Op, Term, TermId};

use super::finding::Code;
use super::typing::{Typer, UNKNOWN};

const SAMPLES: &[u8] = b"1 1.0 1/1 #b1 #x1 \"a\"";

impl Typer<'_> {
    /// The type of the literals that `op` gives, for those of this length.
    pub fn literal_type(&mut self, op: Op, length: TermId) -> TermId {
        let eval = &mut self.env.eval;
        let example = eval.store.intern(Term::Op(op, [TermId::TRUE, TermId::NONE, TermId::NONE]));
        let own_length = eval.store.intern(Term::Op(Op::Len, [TermId::SELF, TermId::NONE, TermId::NONE]));
        let mut known = Substitution::from_iter([(own_length, length), (TermId::SELF, UNKNOWN)]);
        let ty = eval.type_of(example).ok().and_then(|ty| eval.substitute(ty, &mut known).ok());
        self.normal(ty.unwrap_or(UNKNOWN))
    }

    /// The length of the binary literals of this type, if it names one.
    pub fn width(&mut self, ty: TermId) -> Option<TermId> {
        let ty = self.normal(ty);
        let Term::Apply(_, width) = self.env.eval.store.get(ty) else { return None };
        (self.literal_type(Op::ToBin, width) == ty && self.literal_type(Op::ToBin, UNKNOWN) != ty)
            .then_some(width)
    }

    /// The category of a literal, if the signature gives that no type.
    pub fn untyped_category(&mut self, term: TermId) -> Option<Category> {
        let category = self.env.eval.store.category(term)?;
        matches!(self.env.eval.type_of(term), Ok(TermId::UNDECLARED)).then_some(category)
    }

    /// Reports an operator that evaluates on no literals of its operands' types.
    pub fn check_operands(&mut self, term: TermId, op: Op, operands: &[TermId]) {
        let mut lexer = Lexer::new(SAMPLES, FileId::MAIN);
        let mut parser = Parser::new(&mut lexer, self.env, Dialect::Signature, &Switches::default());
        let all: Vec<TermId> =
            Category::ALL.iter().filter_map(|_| parser.term().ok()).chain([TermId::TRUE]).collect();
        let mut choices = [(); 3].map(|()| vec![TermId::NONE]);
        for (choice, &operand) in choices.iter_mut().zip(operands) {
            *choice = self.samples_like(operand, &all);
        }
        if self.evaluates(op, &choices) {
            return;
        }
        let is_to_blame = |&index: &usize| {
            let mut relaxed = choices.clone();
            relaxed[index].clone_from(&all);
            self.evaluates(op, &relaxed)
        };
        let narrowed = || (0..operands.len()).filter(|&index| choices[index] != all);
        let Some(index) = narrowed().rfind(is_to_blame).or(narrowed().next()) else { return };
        let [shown, ty] = [operands[index], self.infer(operands[index])].map(|it| self.show(it));
        let message =
            format!("`{shown}` has the type `{ty}`, on which `{}` does not evaluate here", op.name());
        self.report(Code::IllTyped, term, operands[index], message);
    }

    /// The samples with a type like that of `operand`. If there is none, its type says nothing.
    fn samples_like(&mut self, operand: TermId, all: &[TermId]) -> Vec<TermId> {
        let ty = self.infer(operand);
        let (ty, eval) = (self.normal(ty), &mut self.env.eval);
        let category = eval.store.category(operand);
        let is_alike = |&sample: &TermId| match category {
            Some(_) => eval.store.category(sample) == category,
            None => {
                ty != UNKNOWN
                    && eval.type_of(sample).is_ok_and(|it| eval.store.head(it) == eval.store.head(ty))
            }
        };
        let alike: Vec<TermId> = all.iter().copied().filter(is_alike).collect();
        if alike.is_empty() { all.to_vec() } else { alike }
    }

    fn evaluates(&mut self, op: Op, [first, second, third]: &[Vec<TermId>; 3]) -> bool {
        let eval = &mut self.env.eval;
        let mut has_value = |operands| eval.reduce(op, operands).map_or(true, |it| eval.store.is_value(it));
        first.iter().any(|&a| second.iter().any(|&b| third.iter().any(|&c| has_value([a, b, c]))))
    }
}
