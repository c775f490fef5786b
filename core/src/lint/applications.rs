//! Types an application, argument by argument.

use eoscope_kernel::term::{PairKind, Term, TermId};

use super::finding::Code;
use super::typing::{Purpose, Typer, UNKNOWN};
use super::unify::Fit;

impl Typer<'_> {
    pub fn operator_name(&mut self, application: TermId) -> String {
        match self.env.eval.store.get(application) {
            Term::Op(op, _) => op.name().to_owned(),
            Term::Pair(PairKind::Arrow, ..) => "->".to_owned(),
            Term::Pair(PairKind::Variable, ..) => "eo::var".to_owned(),
            _ => self.show(self.spine(application).0),
        }
    }

    /// The head and the arguments, opaque ones and those of a call included.
    fn spine(&self, term: TermId) -> (TermId, Vec<TermId>) {
        let store = &self.env.eval.store;
        let (mut head, mut arguments) = match store.get(term) {
            Term::Pair(PairKind::Call, application, _) => store.spine(application),
            _ => store.spine(term),
        };
        arguments.reverse();
        while let Term::Pair(PairKind::Opaque, f, index) = store.get(head) {
            arguments.push(index);
            head = f;
        }
        arguments.reverse();
        (head, arguments)
    }

    pub fn infer_application(&mut self, term: TermId) -> TermId {
        let (head, arguments) = self.spine(term);
        let (mut ty, mut vague) = (self.function_type(head), Vec::new());
        for (count, &argument) in arguments.iter().enumerate() {
            let Some((domain, range)) = self.as_function(term, ty, count, arguments.len()) else {
                arguments[count..].iter().for_each(|&other| _ = self.infer(other));
                return UNKNOWN;
            };
            if self.is_choice(argument) && !self.is_fixed(domain) || self.untyped_category(argument).is_some()
            {
                vague.push((argument, domain));
            }
            self.pass(term, argument, domain);
            ty = range;
        }
        vague.into_iter().for_each(|(argument, domain)| self.revisit(term, argument, domain));
        self.has_skipped = false;
        let result = self.settled(ty);
        let is_stuck = self.is_stuck(result);
        if self.has_skipped && self.is_refining {
            // The term is known to have a type, so the conditions of its type rule hold.
            let ty = self.resolved(ty);
            self.guarded.extend(self.env.eval.store.params(&[ty]));
        }
        if is_stuck || self.has_skipped && self.wants_obligations {
            let [shown, ty] = [term, self.resolved(ty)].map(|it| self.show(it));
            let (code, message) = match is_stuck {
                true => (Code::IllTyped, format!("`{shown}` has no type: `{ty}` does not evaluate")),
                false => (Code::Undecided, format!("`{shown}` has a type only if `{ty}` evaluates")),
            };
            self.report(code, term, TermId::NONE, message);
        }
        if is_stuck { UNKNOWN } else { result }
    }

    /// Looks again at an argument that had no one type, now that the others may have said which is needed.
    fn revisit(&mut self, application: TermId, argument: TermId, domain: TermId) {
        let (_, domain) = self.env.eval.store.domain_parts(domain);
        let wanted = self.settled(domain);
        if wanted == UNKNOWN || self.infer(argument) != UNKNOWN {
            return;
        }
        let Some(category) = self.untyped_category(argument) else {
            return self.check(argument, wanted, Purpose::Argument(application));
        };
        // The arguments of a program are matched, and never typed.
        if self.env.eval.as_call(application).is_none() {
            let (head, [shown, wanted]) =
                (self.operator_name(application), [argument, wanted].map(|it| self.show(it)));
            let message = format!(
                "`{head}` expects `{wanted}`, but no `declare-consts` gives a type to a {} such as `{shown}`",
                category.name()
            );
            self.report(Code::IllTyped, application, argument, message);
        }
    }

    /// Gives `argument` to a function with this domain.
    pub fn pass(&mut self, application: TermId, argument: TermId, domain: TermId) {
        let Term::Pair(PairKind::Quote, pattern, ty) = self.env.eval.store.get(domain) else {
            return self.check(argument, domain, Purpose::Argument(application));
        };
        self.check(argument, ty, Purpose::Argument(application));
        if self.unify(pattern, argument) > Fit::Undecided {
            let [shown, pattern] = [argument, pattern].map(|it| self.show(it));
            self.report(
                Code::IllTyped,
                application,
                argument,
                format!("`{shown}` must have the form `{pattern}`"),
            );
        }
    }

    /// The domain and the range of `ty`, the type of `term` after `count` of its `total` arguments.
    fn as_function(
        &mut self,
        term: TermId,
        ty: TermId,
        count: usize,
        total: usize,
    ) -> Option<(TermId, TermId)> {
        let is_arrow = matches!(self.env.eval.store.get(ty), Term::Pair(PairKind::Arrow, ..));
        let ty = if is_arrow { ty } else { self.normal(ty) };
        let is_param = match self.env.eval.store.get(ty) {
            Term::Pair(PairKind::Arrow, domain, range) => return Some((domain, range)),
            top => matches!(top, Term::Param(_)),
        };
        let is_open =
            is_param && (self.is_refining || self.flexible.contains(&ty) || self.guarded.contains(&ty));
        if is_open && self.is_refining && !self.flexible.contains(&ty) {
            let function = self.env.eval.store.arrows(&[UNKNOWN], UNKNOWN);
            self.unify(ty, function);
        }
        if !(is_open || ty == UNKNOWN || self.computes(ty)) {
            let (head, ty) = (self.operator_name(term), self.show(ty));
            let message = match count {
                0 => format!("`{head}` has the type `{ty}`, so it takes no arguments"),
                _ => format!("`{head}` is given {total} arguments, but after {count} it has the type `{ty}`"),
            };
            self.report(Code::Arity, term, TermId::NONE, message);
        }
        None
    }
}
