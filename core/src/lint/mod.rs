//! Checks a signature before any proof uses it. Nothing here bears on a verdict.

mod applications;
mod conditions;
mod declarations;
mod facts;
mod finding;
mod literals;
mod names;
mod normal;
mod operators;
mod programs;
mod recursion;
mod silence;
mod typing;
mod unify;
mod walks;

pub use finding::{Finding, Fix, Severity};

use eoscope_kernel::elab::Environment;
use eoscope_kernel::syntax::{FileId, Span};
use eoscope_kernel::term::{ProgramId, Role, TermId};
use rustc_hash::FxHashSet;

use crate::analysis::{Command, Outline, Refusals};
use crate::print::Abbreviations;
use crate::{Analysis, Proof};
use finding::Code;
use typing::{Typer, UNKNOWN};

impl Analysis {
    /// The failures of the checker, and then the errors and warnings of the linter in the order of the text.
    /// Files of a built-in signature are left out, and so is what a comment silences and what may only
    /// follow from an earlier failure.
    pub fn findings(&self) -> Vec<Finding> {
        let failures = self.proof.report().failures.iter().zip(&self.refusals.are_echoes);
        let failures = failures.filter(|(_, is_echo)| !**is_echo).map(|(failure, _)| Finding {
            code: failure.kind.as_str().to_owned(),
            severity: Severity::Error,
            message: failure.message.clone(),
            explanation: String::new(),
            location: failure.location.clone(),
            fix: None,
        });
        failures.chain(self.lint(false)).collect()
    }

    /// The places where typing had to leave a question open.
    pub fn obligations(&self) -> Vec<Finding> {
        self.lint(true)
    }

    fn lint(&self, wants_obligations: bool) -> Vec<Finding> {
        let mut env = self.proof.env.borrow_mut();
        let mut linter = Linter {
            abbreviations: Abbreviations::default(),
            proof: &self.proof,
            outline: &self.outline,
            refusals: &self.refusals,
            env: &mut env,
            wants_obligations,
            found: Vec::new(),
        };
        linter.run();
        linter.finish()
    }
}

/// The type that a symbol was declared with, as the linter prints types.
pub(crate) fn declared_type(env: &mut Environment, symbol: TermId) -> Option<String> {
    let ty = env.eval.store.known_type(symbol).filter(|&ty| ty != UNKNOWN)?;
    Some(Typer::new(env, &Abbreviations::default(), false).show(ty))
}

/// The type of a term that may have parameters, with `?` for what is not known.
pub(crate) fn inferred_type(env: &mut Environment, term: TermId) -> Option<String> {
    let abbreviations = Abbreviations::default();
    let mut typer = Typer::new(env, &abbreviations, false);
    let ty = typer.refining(|typer| typer.infer(term));
    (ty != UNKNOWN).then(|| typer.show(ty))
}

struct Linter<'a> {
    proof: &'a Proof,
    outline: &'a Outline,
    refusals: &'a Refusals,
    env: &'a mut Environment,
    abbreviations: Abbreviations,
    /// Obligations are collected instead of errors and warnings.
    wants_obligations: bool,
    found: Vec<(Code, Span, String, Option<Fix>)>,
}

impl<'a> Linter<'a> {
    fn run(&mut self) {
        let is_whole = self.refusals.is_whole;
        let mut overloads = names::Overloads::default();
        for command in &self.outline.commands {
            if self.is_users(command.tree.span(0)) {
                self.declaration(command, &mut overloads);
            }
        }
        let mut of_rules = FxHashSet::default();
        for rule in self.env.rules.clone() {
            of_rules.extend(rule.eigenvariables.into_iter().chain([rule.program]));
            if let Some((command, _)) = self.declaration_of(self.env.eval.program(rule.program).symbol)
                && !self.refusals.is_unreliable(command)
            {
                self.rule(command, &rule);
            }
        }
        for id in (0..self.env.eval.programs.len() as u32).map(ProgramId).filter(|id| !of_rules.contains(id))
        {
            let program = self.env.eval.program(id);
            let (symbol, cases) = (program.symbol, program.cases.clone());
            let Some((declaration, name)) = self.declaration_of(symbol) else { continue };
            let shown = self.typer().show(symbol);
            let is_refused = declaration.tree.name().is_some_and(|name| self.refusals.is_hollow(name));
            match cases.as_deref() {
                Some(cases @ [first, ..]) => {
                    let definition = self.outline.around(first.span).unwrap_or(declaration);
                    if !self.refusals.is_unreliable(definition) {
                        self.program(definition, id, cases);
                    }
                }
                Some([]) => {
                    self.report(Code::UndefinedProgram, name, format!("`{shown}` has no cases"), None)
                }
                None if is_whole && !is_refused => {
                    self.report(
                        Code::UndefinedProgram,
                        name,
                        format!("`{shown}` is declared but never defined"),
                        None,
                    );
                }
                None => {}
            }
        }
        self.env.ignored.clone().into_iter().for_each(|span| self.unknown_attribute(span));
        if is_whole {
            self.unused_programs();
        }
    }

    fn declaration(&mut self, command: &Command, overloads: &mut names::Overloads) {
        let tree = &command.tree;
        let declared = self.env.scope.since(command.scope).next();
        let declared =
            declared.filter(|&(name, _)| tree.name() == Some(self.env.eval.store.names.bytes(name)));
        if self.refusals.is_unreliable(command) || !tree.is_closed() {
            return;
        }
        self.params(command);
        let Some(((name, term), node)) = declared.zip(tree.child(0, 1)) else { return };
        match (tree.head(0), self.env.eval.store.role(term)) {
            (b"define", _) => self.definition(command, term),
            (b"declare-const" | b"declare-parameterized-const", Some(Role::Constant(_))) => {
                self.constant(command, term);
                self.overload(name, term, tree.span(node), overloads);
            }
            _ => {}
        }
    }

    /// The command that declares a symbol and the name in it, unless those are built in.
    fn declaration_of(&self, symbol: TermId) -> Option<(&'a Command, Span)> {
        let name = self.env.eval.store.symbol(symbol)?.span.filter(|&span| self.is_users(span))?;
        Some((self.outline.around(name)?, name))
    }

    fn is_users(&self, span: Span) -> bool {
        !(1..=self.proof.built_in_files).contains(&(span.file.0 as usize))
    }

    fn typer(&mut self) -> Typer<'_> {
        Typer::new(self.env, &self.abbreviations, self.wants_obligations)
    }

    fn fix(&self, title: String, span: Span, replacement: &str) -> Fix {
        Fix { title, location: self.proof.locate(span), replacement: replacement.to_owned() }
    }

    fn report(&mut self, code: Code, span: Span, message: String, fix: Option<Fix>) {
        if (code == Code::Undecided) == self.wants_obligations && self.is_users(span) {
            self.found.push((code, span, message, fix));
        }
    }

    fn report_all(&mut self, command: &Command, placed: declarations::Placed) {
        for (node, fault) in placed {
            let node = self.outline.inside(self.env, (&command.tree, Some(command.scope)), |reader| {
                let node = fault.within.present().map_or(node, |term| reader.find(node, term, false));
                fault.part.present().map_or(node, |term| reader.find(node, term, true))
            });
            self.report(fault.code, command.tree.span(node), fault.message, None);
        }
    }

    fn finish(mut self) -> Vec<Finding> {
        let mut allowances = Vec::new();
        for (file, source) in self.proof.sources.iter().enumerate() {
            allowances.extend(silence::allowances(source, FileId(file as u32), self.outline));
        }
        for unknown in allowances.iter().filter(|it| !Code::WORDS.contains(&it.code.as_str())) {
            let message = format!("the linter has no code `{}`", unknown.code);
            self.report(Code::UnknownAllowance, unknown.comment, message, None);
        }
        let mut seen = FxHashSet::default();
        self.found.retain(|&(code, span, ..)| {
            seen.insert((code, span)) && !allowances.iter().any(|it| it.silences(code, span))
        });
        self.found.sort_by_key(|(_, span, ..)| (span.file.0, span.start));
        let finding = |(code, span, message, fix): (Code, Span, String, Option<Fix>)| {
            let (word, severity, explanation) = code.facts();
            let location = self.proof.locate(span);
            Finding {
                code: word.to_owned(),
                severity,
                message,
                explanation: explanation.to_owned(),
                location,
                fix,
            }
        };
        self.found.into_iter().map(finding).collect()
    }
}
