//! Checks a signature before any proof uses it, and answers an editor's questions about it.
//!
//! The kernel loads the signature, and this layer reads what it built, so both agree on what the text means.
//! Nothing here bears on a verdict.

mod applications;
mod conditions;
mod declarations;
mod entries;
mod facts;
mod finding;
mod highlights;
mod literals;
mod names;
mod normal;
mod operators;
mod places;
mod programs;
mod recursion;
mod refusals;
mod scratchpad;
mod services;
mod silence;
mod tree;
mod typing;
mod unify;
mod walks;

pub use finding::{Finding, Fix, Severity};
pub use highlights::{Highlight, HighlightKind};
pub use scratchpad::Evaluation;
pub use services::{Completion, CompletionKind, Hover};
pub(crate) use silence::DIRECTIVE;

use rustc_hash::FxHashSet;

use crate::elab::Environment;
use crate::print::Abbreviations;
use crate::syntax::{FileId, Span};
use crate::term::{ProgramId, Role, TermId};
use crate::{Files, Options, Proof, Source};
use finding::Code;
use places::{Command, Outline};
use refusals::Refusals;
use typing::Typer;

/// A signature or a proof that has been loaded to be looked at.
///
/// ```
/// use eoscope_core::{Analysis, Options, Source};
///
/// let text = "(declare-const Int Type) (declare-rule odd ((n Int)) :premises (true) :args (n) :conclusion n)";
/// let findings = Analysis::new(&Source::new("odd.eo", text), &Options::default(), &()).findings();
/// assert_eq!(findings[0].code, "not-a-formula");
/// ```
pub struct Analysis {
    proof: Proof,
    outline: Outline,
    refusals: Refusals,
}

impl Analysis {
    /// Loads `source` as [`Proof::check`] does. It goes on after a declaration or a step that fails.
    pub fn new(source: &Source, options: &Options, files: &dyn Files) -> Self {
        let options = Options { keep_going: true, notes_declarations: true, ..options.clone() };
        let proof = Proof::check(source, &options, files, &mut ());
        let outline = Outline::of(&proof);
        Self { refusals: Refusals::of(&proof, &outline), outline, proof }
    }

    /// Like [`Self::new`], but reads `source` as a signature even if its name does not end in `.eo`.
    pub fn of_signature(source: &Source, options: &Options, files: &dyn Files) -> Self {
        Self::new(source, &Options { is_signature: true, ..options.clone() }, files)
    }

    /// The outcome of loading, with the sources, the catalogue and the means to unfold calls.
    pub fn proof(&self) -> &Proof {
        &self.proof
    }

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
