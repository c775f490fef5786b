//! The rules, programs, constants and definitions of the loaded signature.

use eoscope_kernel::elab::{Premises, Rule};
use eoscope_kernel::term::{Op, Role, Term, TermId};
use serde::{Deserialize, Serialize};

use super::Proof;
use crate::print::{Abbreviations, Printer};
use crate::{DefinitionRef, Location, Notation, TermText};

/// What a name declares.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DefinitionKind {
    /// A proof rule.
    Rule,
    /// A program.
    Program,
    /// A constant, a sort or a part of a datatype.
    Constant,
    /// A name that `define` gives to a term.
    Define,
}

/// A line of the catalogue.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Entry {
    /// The declared name.
    pub name: String,
    /// What it declares.
    pub kind: DefinitionKind,
    /// The comment above it.
    pub comment: String,
    /// For [`Proof::definition`].
    pub definition: DefinitionRef,
}

/// A declaration, as written and taken apart. Whatever does not apply is empty.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Definition {
    /// Its line of the catalogue.
    pub entry: Entry,
    /// Its command, as written.
    pub source: String,
    /// Where that is.
    pub location: Location,
    /// The type of a program or a constant.
    pub ty: Option<TermText>,
    /// The two sides of each case of a program, or of a `define`.
    pub cases: Vec<(TermText, TermText)>,
    /// The local assumption that a rule discharges.
    pub assumption: Option<TermText>,
    /// The patterns of a rule's premises.
    pub premises: Vec<TermText>,
    /// For a premise list: the operator that joins all premises into the one pattern.
    pub joined_by: Option<TermText>,
    /// The patterns of a rule's arguments.
    pub arguments: Vec<TermText>,
    /// The pairs that must evaluate to one value.
    pub requirements: Vec<(TermText, TermText)>,
    /// Whether a rule also requires in so many words that its conclusion has the type `Bool`.
    pub requires_typing: bool,
    /// A rule's conclusion.
    pub conclusion: Option<TermText>,
    /// Whether a rule is marked `:sorry`.
    pub is_sorry: bool,
}

impl Proof {
    /// Every rule and program, in the order of declaration.
    pub fn catalogue(&self) -> Vec<Entry> {
        let env = self.env.borrow();
        let hidden: Vec<TermId> =
            env.rules.iter().filter_map(|rule| Some(env.eval.program(rule.eigenvariables?).symbol)).collect();
        let symbols =
            env.eval.programs.iter().map(|program| program.symbol).filter(|symbol| !hidden.contains(symbol));
        symbols.filter_map(|symbol| Some(self.entry(symbol)?.0)).collect()
    }

    /// Every constant that is in scope at the end, in the order of declaration.
    pub(crate) fn constants(&self) -> Vec<Entry> {
        let env = self.env.borrow();
        let declared = env.scope.all().filter_map(|(name, meaning)| match meaning {
            eoscope_kernel::elab::Meaning::Term(term) => {
                let symbol = env.eval.store.symbol(term)?;
                (symbol.name == name && env.eval.store.is_value(term)).then_some(term)
            }
            _ => None,
        });
        declared.filter_map(|symbol| Some(self.entry(symbol)?.0)).collect()
    }

    /// The declaration of a rule, a program, a constant or a `define`.
    pub fn definition(&self, definition: DefinitionRef) -> Option<Definition> {
        let symbol = self.term(definition.0)?;
        let (entry, command, rule) = self.entry(symbol)?;
        let mut definition = Definition {
            entry,
            source: String::from_utf8_lossy(self.bytes(command)).into_owned(),
            location: self.locate(command),
            ty: None,
            cases: Vec::new(),
            assumption: None,
            premises: Vec::new(),
            joined_by: None,
            arguments: Vec::new(),
            requirements: Vec::new(),
            requires_typing: false,
            conclusion: None,
            is_sorry: false,
        };
        self.explaining_in(Notation::Exact, |explainer| match rule {
            Some(rule) => definition.describe_rule(&rule, &mut explainer.printer),
            None => definition.describe_symbol(symbol, &mut explainer.printer),
        });
        Some(definition)
    }

    fn entry(&self, term: TermId) -> Option<(Entry, eoscope_kernel::syntax::Span, Option<Rule>)> {
        let env = self.env.borrow();
        let symbol = env.eval.store.symbol(term)?;
        let (kind, rule, body) = match symbol.role {
            Role::Program(id) => {
                let rule = env
                    .rules
                    .binary_search_by_key(&id.0, |rule| rule.program.0)
                    .ok()
                    .map(|at| env.rules[at].clone());
                let first_case = env.eval.program(id).cases.iter().flatten().next().map(|case| case.span);
                (
                    if rule.is_some() { DefinitionKind::Rule } else { DefinitionKind::Program },
                    rule,
                    first_case,
                )
            }
            Role::Macro { .. } => (DefinitionKind::Define, None, None),
            _ => (DefinitionKind::Constant, None, None),
        };
        let command = self.command_around(body.or(symbol.span)?);
        let name = env.eval.store.names.text(symbol.name).into_owned();
        Some((
            Entry { name, kind, comment: self.comment_above(command), definition: DefinitionRef(term.0) },
            command,
            rule,
        ))
    }
}

impl Definition {
    fn describe_rule(&mut self, rule: &Rule, printer: &mut Printer<'_>) {
        // Requirements around the conclusion mean what those of `:requires` do, and read better there.
        let (store, mut requirements, mut conclusion) =
            (&printer.env.eval.store, rule.requirements.clone(), rule.conclusion);
        while let Term::Op(Op::Requires, [left, right, value]) = store.get(conclusion) {
            requirements.push((left, right));
            conclusion = value;
        }
        let typing = Term::Op(Op::TypeOf, [conclusion, TermId::NONE, TermId::NONE]);
        let count = requirements.len();
        requirements.retain(|&(left, right)| (store.get(left), right) != (typing, TermId::BOOL));
        self.requires_typing = requirements.len() < count;
        let mut print = |term: &TermId| printer.full(*term);
        self.assumption = rule.assumption.as_ref().map(&mut print);
        match &rule.premises {
            Premises::Each(patterns) => self.premises = patterns.iter().map(&mut print).collect(),
            Premises::List { pattern, operator } => {
                (self.premises, self.joined_by) = (vec![print(pattern)], Some(print(operator)))
            }
        }
        self.arguments = rule.arguments.iter().map(&mut print).collect();
        self.requirements = requirements.iter().map(|(left, right)| (print(left), print(right))).collect();
        self.conclusion = Some(print(&conclusion));
        self.is_sorry = rule.is_sorry;
    }

    fn describe_symbol(&mut self, symbol: TermId, printer: &mut Printer<'_>) {
        if let Some(Role::Macro { params, body }) = printer.env.eval.store.role(symbol).cloned() {
            let left = printer.env.eval.store.apply_all(symbol, &params);
            // A symbol may otherwise be printed by the very name that is being defined.
            let none = Abbreviations::default();
            let abbreviations =
                if printer.env.eval.store.symbol(body).is_some() { &none } else { printer.abbreviations };
            let mut printer = Printer { env: printer.env, abbreviations, ..*printer };
            return self.cases.push((printer.full(left), printer.full(body)));
        }
        self.ty = printer.env.eval.store.known_type(symbol).map(|ty| printer.full(ty));
        let Some(&Role::Program(id)) = printer.env.eval.store.role(symbol) else { return };
        for case in printer.env.eval.program(id).cases.clone().into_iter().flatten() {
            let left = printer.env.eval.store.apply_all(symbol, &case.patterns);
            self.cases.push((printer.full(left), printer.full(case.body)));
        }
    }
}
