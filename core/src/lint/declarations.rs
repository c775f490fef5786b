//! The types of rules, definitions and constants.

use eoscope_kernel::elab::{Premises, Rule};
use eoscope_kernel::term::{Flags, Op, PairKind, Role, Side, Sugar, Term, TermId};

use super::Linter;
use super::finding::Code;
use super::typing::{Fault, Purpose, Typer, UNKNOWN};
use super::unify::Fit;
use crate::analysis::Command;

/// Faults, each with the node of the command whose term it is in.
pub(super) type Placed = Vec<(usize, Fault)>;

impl Typer<'_> {
    /// Moves the faults so far to `placed`.
    pub fn place(&mut self, node: Option<usize>, placed: &mut Placed) {
        placed.extend(self.faults.drain(..).map(|fault| (node.unwrap_or(0), fault)));
    }

    /// An equation between numbers in a premise, such as `(= k (+ n (size x)))`, may be what makes two widths
    /// equal. Equality is known by its type: it takes any two terms of one type, and gives a formula.
    fn guard_widths(&mut self, premise: TermId) {
        let numeral = self.literal_type(Op::Len, UNKNOWN);
        for term in self.env.eval.store.subterms(&[premise], |it| !self.env.eval.store.is_ground(it)) {
            let store = &self.env.eval.store;
            let Term::Apply2(f, a, b) = store.get(term) else { continue };
            let (domains, range) = store.domains(store.known_type(f).unwrap_or(UNKNOWN));
            let is_equality = range == TermId::BOOL
                && domains.len() == 2
                && domains.iter().all(|&it| matches!(store.get(it), Term::Param(_)));
            if !is_equality || self.branch(|this| this.quietly(|this| this.infer(a))) != numeral {
                continue;
            }
            let store = &self.env.eval.store;
            // Without a number of its own, it compares what two terms are worth, and not their widths.
            if !store.params(&[term]).iter().any(|&param| store.known_type(param) == Some(numeral)) {
                continue;
            }
            let numbers = |side| {
                let mut params = store.params(&[side]);
                let types: Vec<TermId> = params.iter().filter_map(|&param| store.known_type(param)).collect();
                params.extend(store.params(&types));
                params.retain(|&param| store.known_type(param) == Some(numeral));
                params
            };
            match (&numbers(a)[..], &numbers(b)[..]) {
                (&[lone], [_, _, ..]) | ([_, _, ..], &[lone]) => self.solved.push(lone),
                (left, right) => self.guarded.extend(left.iter().chain(right)),
            }
        }
    }

    /// The type of a binary operator's result on arguments of these types, unless it rejects them.
    fn applied(&mut self, f: TermId, arguments: [TermId; 2]) -> Option<TermId> {
        let mut ty = self.function_type(f);
        for argument in arguments {
            let (domain, range) = self.split_arrow(ty)?;
            if self.unify(domain, argument) > Fit::Undecided {
                return None;
            }
            ty = range;
        }
        let ty = self.settled(ty);
        (!self.is_stuck(ty)).then_some(ty)
    }

    fn split_arrow(&self, ty: TermId) -> Option<(TermId, TermId)> {
        let store = &self.env.eval.store;
        let Term::Pair(PairKind::Arrow, domain, range) = store.get(ty) else { return None };
        Some((store.domain_parts(domain).1, range))
    }

    /// Why the attribute of `f` does not fit its type, if it does not.
    fn misfit(&mut self, f: TermId, sugar: Sugar) -> Option<(Code, String)> {
        let ty = self.env.eval.store.known_type(f)?;
        let (name, shown) = (self.show(f), self.show(ty));
        let refuse =
            |reason: &str| Some((Code::AttributeType, format!("`{name}` has the type `{shown}`, {reason}")));
        let Some((first, rest)) = self.split_arrow(ty) else { return refuse("which takes no arguments") };
        if let Sugar::ArgList(constructor) | Sugar::Binder(constructor) = sugar {
            let list = self.function_type(constructor);
            let list = self.env.eval.store.domains(list).1;
            let is_misfit = self.refining(|this| this.unify(first, list)) == Fit::Never;
            let is_variadic =
                matches!(self.env.eval.store.sugar(constructor), Sugar::Associative(_) | Sugar::List { .. });
            let [constructor, list] = [constructor, list].map(|it| self.show(it));
            return match (is_misfit, is_variadic) {
                (true, _) => refuse(&format!("but `{constructor}` builds a `{list}`")),
                (_, false) => {
                    refuse(&format!("and `{constructor}`, which is to build its list, is not associative"))
                }
                _ => None,
            };
        }
        let Some((second, range)) = self.split_arrow(rest) else {
            return refuse("but this attribute is for an operator with two arguments");
        };
        self.has_skipped = false;
        let range = self.normal(range);
        let is_restricted = self.has_skipped;
        match sugar {
            Sugar::Associative(side) | Sugar::List { side, .. } => {
                let element = side.arrange(first, second).0;
                // An operator that picks its types, such as a division, need not nest at all of them.
                let nested = self.branch(|this| {
                    this.is_refining = is_restricted;
                    this.applied(f, side.arrange(element, range).into())
                });
                self.is_refining = false;
                if nested.is_none() {
                    let place = if side == Side::Right { "second" } else { "first" };
                    return refuse(&format!("so its result cannot be its {place} argument"));
                }
                let Sugar::List { nil, .. } = sugar else { return None };
                if let Some(category) = self.untyped_category(nil) {
                    let message = format!(
                        "no `declare-consts` gives a type to a {} such as `{}`",
                        category.name(),
                        self.show(nil)
                    );
                    return Some((Code::NilType, message));
                }
                let found = self.infer(nil);
                self.applied(f, side.arrange(element, found).into()).is_none().then(|| {
                    let [nil, found, list] =
                        [nil, found, side.arrange(first, second).1].map(|it| self.show(it));
                    (
                        Code::NilType,
                        format!("`{nil}` has the type `{found}`, but a list of `{name}` ends in a `{list}`"),
                    )
                })
            }
            Sugar::Chainable(combiner) | Sugar::Pairwise(combiner) => {
                if self.applied(f, [second, UNKNOWN]).is_none() {
                    return refuse("so its second argument cannot also be a first");
                }
                let joined = self.applied(combiner, [range, UNKNOWN]);
                let name = self.show(combiner);
                match self.env.eval.store.sugar(combiner) {
                    _ if joined.is_none() => refuse(&format!("so `{name}` cannot join its results")),
                    Sugar::Associative(_) | Sugar::List { .. } => None,
                    _ => refuse(&format!("and `{name}`, which is to join its results, is not associative")),
                }
            }
            _ => None,
        }
    }
}

impl Linter<'_> {
    pub fn rule(&mut self, command: &Command, rule: &Rule) {
        let (tree, mut placed) = (&command.tree, Placed::new());
        let item = |field, index| tree.field(field).and_then(|list| tree.child(list, index));
        let mut typer = self.typer();
        let (premises, operator) = match &rule.premises {
            Premises::Each(patterns) => (&patterns[..], None),
            Premises::List { pattern, operator } => (std::slice::from_ref(pattern), Some(*operator)),
        };
        premises.iter().for_each(|&premise| typer.guard_widths(premise));
        for (index, &(a, b)) in rule.requirements.iter().enumerate() {
            typer.require(TermId::NONE, a, b);
            typer.place(item(":requires", index), &mut placed);
        }
        // `:requires` is short for these, so they too hold of the premises and the arguments.
        let stated = tree.field(":conclusion").or(tree.field(":conclusion-explicit"));
        let mut conclusion = rule.conclusion;
        while let Term::Op(Op::Requires, [a, b, value]) = typer.env.eval.store.get(conclusion) {
            typer.require(conclusion, a, b);
            conclusion = value;
        }
        typer.place(stated, &mut placed);
        if let Some(assumption) = rule.assumption {
            typer.check(assumption, TermId::BOOL, Purpose::Formula("an assumption"));
            typer.place(tree.field(":assumption"), &mut placed);
        }
        for (index, &premise) in premises.iter().enumerate() {
            match operator {
                None => typer.check(premise, TermId::BOOL, Purpose::Formula("a premise")),
                Some(operator) => premise_list(&mut typer, premise, operator),
            }
            typer.place(item(":premises", index).or(tree.field(":premise-list")), &mut placed);
        }
        for (index, &argument) in rule.arguments.iter().enumerate() {
            typer.infer(argument);
            typer.place(item(":args", index), &mut placed);
        }
        typer.check(conclusion, TermId::BOOL, Purpose::Formula("a conclusion"));
        let is_bare = premises.is_empty() && rule.requirements.is_empty() && rule.assumption.is_none();
        if is_bare
            && !rule.is_sorry
            && typer.faults.is_empty()
            && matches!(typer.env.eval.store.get(rule.conclusion), Term::Param(_))
        {
            let message = "this rule proves any formula from nothing".to_owned();
            typer.report(Code::ProvesAnything, TermId::NONE, TermId::NONE, message);
        }
        typer.place(stated, &mut placed);
        self.report_all(command, placed);
    }

    /// A definition is typed in full wherever it is used. Here, only what is wrong for every use counts.
    pub fn definition(&mut self, command: &Command, term: TermId) {
        let body = match self.env.eval.store.role(term) {
            Some(&Role::Macro { body, .. }) => body,
            _ => term,
        };
        let (mut typer, mut placed) = (self.typer(), Placed::new());
        (typer.is_refining, typer.is_conditional, typer.wants_obligations) = (true, true, false);
        typer.infer(body);
        typer.place(command.tree.child(0, 3), &mut placed);
        self.report_all(command, placed);
    }

    pub fn constant(&mut self, command: &Command, symbol: TermId) {
        let (tree, sugar) = (&command.tree, self.env.eval.store.sugar(symbol));
        let (mut typer, mut placed) = (self.typer(), Placed::new());
        let ty = typer.env.eval.store.known_type(symbol).unwrap_or(UNKNOWN);
        // The kernel has typed the rest.
        if typer.env.eval.store.has(ty, Flags::COMPUTES) {
            let wants_obligations = std::mem::take(&mut typer.wants_obligations);
            typer.branch(|typer| typer.infer(ty));
            typer.wants_obligations = wants_obligations;
            typer.place(tree.child(0, if tree.head(0) == b"declare-const" { 2 } else { 3 }), &mut placed);
        }
        let has_operands =
            !matches!(sugar, Sugar::None | Sugar::Opaque(_) | Sugar::Ambiguous | Sugar::LetBinder { .. });
        let last = tree.children(0).last().copied();
        if has_operands && let Some((code, message)) = typer.misfit(symbol, sugar) {
            let keyword = tree.children(0).iter().copied().find(|&node| tree.text(node).starts_with(b":"));
            typer.report(code, TermId::NONE, TermId::NONE, message);
            typer.place(if code == Code::NilType { last } else { keyword }, &mut placed);
        }
        typer.place(last, &mut placed);
        self.report_all(command, placed);
    }
}

fn premise_list(typer: &mut Typer<'_>, pattern: TermId, operator: TermId) {
    let name = typer.show(operator);
    let (code, message) = match typer.env.eval.store.sugar(operator) {
        Sugar::Chainable(_) | Sugar::Pairwise(_) | Sugar::ArgList(_) => {
            typer.infer(pattern);
            return;
        }
        Sugar::List { side, .. } | Sugar::Associative(side) => {
            match typer.applied(operator, side.arrange(TermId::BOOL, UNKNOWN).into()) {
                Some(list) => {
                    let joined = typer.env.eval.store.apply(operator, pattern);
                    return typer.check(pattern, list, Purpose::Argument(joined));
                }
                None => (Code::IllTyped, format!("`{name}` cannot join formulas")),
            }
        }
        _ => (Code::NotAList, format!("`{name}` is not variadic, so it cannot join any number of premises")),
    };
    typer.report(code, TermId::NONE, TermId::NONE, message);
}
