//! What is unused, declared twice or unknown.
//!
//! Uses are counted in the text: a call with ground arguments leaves no trace in the terms.

use eoscope_kernel::syntax::{FileId, Lexer, Span, TokenKind};
use eoscope_kernel::term::{NameId, Role, Sugar, TermId};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Linter;
use super::finding::Code;
use crate::analysis::Command;

const ATTRIBUTES: &str = ":list :implicit :opaque :sorry :eigenvariables :type :is_eq :right-assoc :left-assoc \
    :right-assoc-nil :left-assoc-nil :right-assoc-non-singleton-nil :left-assoc-non-singleton-nil :chainable \
    :pairwise :arg-list :binder :let-binder :intensional :inductive :container :admits :binds-all";

/// The constants so far, by name.
pub(super) type Overloads = FxHashMap<NameId, Vec<TermId>>;

impl Linter<'_> {
    pub fn params(&mut self, command: &Command) {
        let tree = &command.tree;
        let mut counts: FxHashMap<&[u8], usize> = FxHashMap::default();
        for name in (0..tree.nodes.len()).filter_map(|node| tree.symbol(node)) {
            *counts.entry(name).or_default() += 1;
        }
        let mut seen = FxHashSet::default();
        for &param in tree.params() {
            let (name, span) = (tree.head(param), tree.span(param));
            let shown = String::from_utf8_lossy(name);
            let is_implicit = tree.children(param).iter().any(|&part| tree.text(part) == b":implicit");
            // The others are positional: removing one changes every use.
            let is_removable = is_implicit || matches!(tree.head(0), b"declare-rule" | b"program");
            if !seen.insert(name) {
                self.report(Code::RepeatedParameter, span, format!("`{shown}` is already a parameter"), None);
            } else if counts.get(name) == Some(&1) && (is_removable || tree.head(0) == b"define") {
                let fix = is_removable.then(|| self.fix(format!("remove `{shown}`"), span, ""));
                self.report(Code::UnusedParameter, span, format!("`{shown}` is never used"), fix);
            }
        }
    }

    pub fn unused_programs(&mut self) {
        let mut used = FxHashSet::default();
        for (file, source) in self.proof.sources.iter().enumerate() {
            let mut lexer = Lexer::new(source.bytes(), FileId(file as u32));
            let mut owner: Option<(&[u8], u32)> = None;
            loop {
                let token = lexer.next();
                if matches!(token.kind, TokenKind::End | TokenKind::Invalid(_)) {
                    break;
                }
                let Some(name) = lexer.symbol(token) else { continue };
                if name == b"program"
                    && let Some(command) = self.outline.around(token.span)
                {
                    owner = command.tree.name().map(|own| (own, command.tree.span(0).end));
                } else if owner.is_none_or(|(own, end)| own != name || token.span.start >= end) {
                    used.insert(name);
                }
            }
        }
        for tree in self.outline.commands.iter().map(|command| &command.tree) {
            if let Some((name, node)) = tree.name().zip(tree.child(0, 1))
                && tree.head(0) == b"program"
                && used.insert(name)
            {
                let message = format!("`{}` is never called", String::from_utf8_lossy(name));
                self.report(Code::UnusedProgram, tree.span(node), message, None);
            }
        }
    }

    pub fn unknown_attribute(&mut self, span: Span) {
        let word = String::from_utf8_lossy(self.proof.bytes(span)).into_owned();
        if self.outline.around(span).is_some_and(|command| command.tree.head(0) == b"set-option") {
            return self.report(Code::UnknownOption, span, format!("`{word}` is not an option"), None);
        }
        let nearest =
            ATTRIBUTES.split(' ').map(|known| (strsim::damerau_levenshtein(known, &word), known)).min();
        let (message, fix) = match nearest {
            Some((0, _)) => (format!("`{word}` means nothing in this place"), None),
            other => (
                format!("`{word}` is not an attribute"),
                other
                    .filter(|it| it.0 <= 2)
                    .map(|(_, known)| self.fix(format!("write `{known}`"), span, known)),
            ),
        };
        self.report(Code::UnknownAttribute, span, message, fix);
    }

    pub fn overload(&mut self, name: NameId, symbol: TermId, span: Span, overloads: &mut Overloads) {
        let older = overloads.entry(name).or_default();
        let twin = older.iter().find(|&&other| self.hides(symbol, other));
        if let Some(place) = twin.and_then(|&other| self.env.eval.store.symbol(other)?.span) {
            let (place, name) = (self.proof.locate(place), self.typer().show(symbol));
            let message =
                format!("this `{name}` cannot be told from the one at {}:{}", place.file, place.line);
            self.report(Code::AmbiguousOverload, span, message, None);
        }
        older.push(symbol);
    }

    /// Whether `newer` accepts all arguments that `older` does.
    fn hides(&mut self, newer: TermId, older: TermId) -> bool {
        let store = &self.env.eval.store;
        let Some((ours, theirs)) = store.known_type(newer).zip(store.known_type(older)) else { return false };
        let ((mut patterns, range), (mut domains, other_range)) =
            (store.domains(ours), store.domains(theirs));
        let is_plain =
            |symbol| matches!(store.role(symbol), Some(Role::Constant(sugar)) if *sugar != Sugar::Ambiguous);
        // A range that computes may reject arguments, and `as` tells constants of two types apart.
        if domains.is_empty() || store.has(range, eoscope_kernel::term::Flags::COMPUTES) {
            patterns.push(range);
            domains.push(other_range);
        }
        is_plain(newer)
            && is_plain(older)
            && patterns.len() == domains.len()
            && self.typer().covers(&patterns, &domains)
    }
}
