//! What follows from a declaration that the kernel refused.
//!
//! Loading goes on without it, so later commands may fail, or choose another overload, through no fault of
//! their own. They are told from the text alone: by the names that they mention.

use eoscope_kernel::syntax::{FileId, Span, TokenKind};
use eoscope_kernel::term::Role;
use rustc_hash::{FxHashMap, FxHashSet};

use super::places::{Command, Outline, key};
use super::tree::Tree;
use crate::{Failure, FailureKind, Proof};

/// Stands for every literal. No symbol can be spelled so.
const LITERALS: &[u8] = b"|";

#[derive(Default)]
pub(crate) struct Refusals {
    /// Whether all files were read to their ends.
    pub is_whole: bool,
    /// For each failure, whether an earlier one may have caused it.
    pub are_echoes: Vec<bool>,
    /// The commands that failed or mention what is lost, by their starts.
    unreliable: FxHashSet<(u32, u32)>,
    /// Names that may not mean what the author thinks.
    lost: FxHashSet<Vec<u8>>,
    /// Programs with a good signature that cannot be evaluated, and the programs that call them.
    hollow: FxHashSet<Vec<u8>>,
    rules: FxHashSet<Vec<u8>>,
}

fn mentions(tree: &Tree, names: &FxHashSet<Vec<u8>>) -> bool {
    let name = |node| tree.symbol(node).or(tree.is_literal(node).then_some(LITERALS));
    !names.is_empty() && (0..tree.nodes.len()).filter_map(name).any(|name| names.contains(name))
}

fn span_of(proof: &Proof, Failure { location, .. }: &Failure) -> Span {
    let file = proof.sources.iter().position(|source| source.name() == location.file).unwrap_or(0);
    Span { file: FileId(file as u32), start: location.start as u32, end: location.end as u32 }
}

impl Refusals {
    pub fn of(proof: &Proof, outline: &Outline) -> Self {
        let failures = &proof.report().failures;
        let mut this = Self { is_whole: true, are_echoes: vec![false; failures.len()], ..Self::default() };
        let (mut failed, mut steps) = (FxHashMap::default(), Vec::new());
        for (index, failure) in failures.iter().enumerate() {
            let span = span_of(proof, failure);
            let tree = outline.around(span).map(|command| &command.tree);
            match tree.filter(|tree| tree.is_closed() && span.start < tree.span(0).end) {
                _ if matches!(failure.kind, FailureKind::Limit | FailureKind::Include) => {
                    this.is_whole = false
                }
                _ if failure.index.is_some() => steps.push((index, span)),
                Some(tree) => _ = failed.insert(key(tree.span(0)), index),
                None => this.is_whole = false,
            }
        }
        if failed.is_empty() {
            return this;
        }
        for command in &outline.commands {
            let failure = failed.get(&key(command.tree.span(0))).copied();
            if let Some(index) = failure {
                this.are_echoes[index] = this.explains(proof, &failures[index], &command.tree);
            }
            this.follow(proof, command, failure.is_some());
        }
        for (index, span) in steps {
            let tree = Tree::read(&proof.sources[span.file.0 as usize], proof.command_around(span));
            let rule = tree.field(":rule").and_then(|node| tree.symbol(node));
            this.are_echoes[index] = rule.is_some_and(|rule| this.rules.contains(rule))
                || this.explains(proof, &failures[index], &tree);
        }
        this
    }

    /// Whether the terms of this command may differ from what its author meant.
    pub fn is_unreliable(&self, command: &Command) -> bool {
        self.unreliable.contains(&key(command.tree.span(0)))
    }

    /// Whether a definition of this program may have been refused.
    pub fn is_hollow(&self, name: &[u8]) -> bool {
        self.hollow.contains(name)
    }

    fn explains(&self, proof: &Proof, failure: &Failure, tree: &Tree) -> bool {
        match failure.kind {
            FailureKind::Syntax => false,
            FailureKind::UnknownSymbol => {
                let name = tree.symbol(tree.starting_at(span_of(proof, failure).start));
                name.is_none_or(|name| self.lost.contains(name))
            }
            FailureKind::Arity => mentions(tree, &self.lost),
            _ => mentions(tree, &self.lost) || mentions(tree, &self.hollow),
        }
    }

    /// Passes the doubt about a command on to the names that it declares.
    fn follow(&mut self, proof: &Proof, command: &Command, has_failed: bool) {
        let tree = &command.tree;
        let is_unreliable = has_failed || mentions(tree, &self.lost);
        if is_unreliable {
            self.unreliable.insert(key(tree.span(0)));
        } else if !mentions(tree, &self.hollow) {
            return;
        }
        let env = &mut *proof.env.borrow_mut();
        let name = tree.name().map(|name| env.eval.store.names.intern(name));
        // A refused declaration leaves no program, even if a later command gives one that name.
        let own = env.scope.since(command.scope).next().map(|(_, term)| term).filter(|&term| {
            let span = env.eval.store.symbol(term).and_then(|symbol| symbol.span);
            span.is_some() && span == tree.child(0, 1).map(|node| tree.span(node))
        });
        let term = own.or_else(|| env.scope.before(name?, command.scope).next());
        let is_program = matches!(term.and_then(|it| env.eval.store.role(it)), Some(Role::Program(_)));
        let names = match tree.head(0) {
            b"declare-rule" => &mut self.rules,
            _ if is_program => &mut self.hollow,
            _ => &mut self.lost,
        };
        match tree.head(0) {
            b"declare-consts" => names.extend([LITERALS.to_vec()]),
            b"declare-datatype" | b"declare-datatypes" => {
                let lists = (1..tree.nodes.len()).filter(|&node| tree.nodes[node].kind == TokenKind::Open);
                let heads = lists.map(|node| tree.head(node)).chain(tree.name());
                let is_new = |name: &&[u8]| {
                    let id = env.eval.store.names.intern(name);
                    !matches!(*name, b"par" | b"->") && env.scope.before(id, command.scope).next().is_none()
                };
                names.extend(heads.filter(is_new).map(<[u8]>::to_vec));
            }
            _ => names.extend(tree.name().map(<[u8]>::to_vec)),
        }
    }
}
