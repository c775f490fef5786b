//! From terms to their text and back.
//!
//! Terms are shared and have no spans. So a part of a command is read again by the kernel's own parser, with
//! the names that were in scope there. That costs nothing until there is something to report.

use std::collections::BTreeMap;

use eoscope_kernel::elab::{Dialect, Environment, Mark, Meaning, Parser};
use eoscope_kernel::host::Switches;
use eoscope_kernel::syntax::{Lexer, Span, TokenKind};
use eoscope_kernel::term::{Term, TermId};

use super::tree::Tree;
use crate::Proof;

/// A search for a term goes no deeper, since each level reads all that is below it.
const MAX_DESCENT: usize = 64;

pub(crate) struct Command {
    pub tree: Tree,
    /// The names from before it.
    pub scope: Mark,
}

/// The declarations of all signature files.
pub(crate) struct Outline {
    /// In the order in which they were read.
    pub commands: Vec<Command>,
    starts: BTreeMap<(u32, u32), usize>,
    /// Parameters, by the place of their name.
    params: BTreeMap<(u32, u32), TermId>,
}

pub(crate) fn key(span: Span) -> (u32, u32) {
    (span.file.0, span.start)
}

impl Outline {
    pub fn of(proof: &Proof) -> Self {
        let read = |&(start, scope): &(Span, Mark)| Command {
            tree: Tree::read(&proof.sources[start.file.0 as usize], start),
            scope,
        };
        let store = &proof.env.borrow().eval.store;
        let params =
            (0..store.len() as u32).map(TermId).filter(|&it| matches!(store.get(it), Term::Param(_)));
        Self {
            commands: proof.declarations.iter().map(read).collect(),
            starts: proof.declarations.iter().enumerate().map(|(at, (start, _))| (key(*start), at)).collect(),
            params: params.filter_map(|param| Some((key(store.symbol(param)?.span?), param))).collect(),
        }
    }

    /// The last command of the file that begins no later than `span`.
    pub fn before(&self, span: Span) -> Option<&Command> {
        let (_, &index) = self.starts.range((span.file.0, 0)..=key(span)).next_back()?;
        Some(&self.commands[index])
    }

    pub fn around(&self, span: Span) -> Option<&Command> {
        self.before(span).filter(|command| span.start <= command.tree.span(0).end)
    }

    /// Runs `ask` with the names that are in scope inside `tree`. Without a mark, those are all names.
    pub fn inside<T>(
        &self,
        env: &mut Environment,
        (tree, mark): (&Tree, Option<Mark>),
        ask: impl FnOnce(&mut Reader<'_>) -> T,
    ) -> T {
        let whole = env.scope.clone();
        if let Some(mark) = mark {
            let own = whole.since(mark).next().filter(|&(name, _)| {
                tree.head(0) == b"program" && tree.name() == Some(env.eval.store.names.bytes(name))
            });
            env.scope.restore(mark);
            own.into_iter().for_each(|(name, program)| env.scope.bind(name, Meaning::Term(program)));
        }
        let span = tree.span(0);
        for (_, &param) in self.params.range(key(span)..(span.file.0, span.end)) {
            if let Some(symbol) = env.eval.store.symbol(param) {
                env.scope.bind(symbol.name, Meaning::Term(param));
            }
        }
        env.eval.begin_command();
        let is_signature = mark.is_some() || tree.source.name().ends_with(".eo");
        let dialect = if is_signature { Dialect::Signature } else { Dialect::Proof };
        let answer = ask(&mut Reader { env, tree, dialect });
        env.scope = whole;
        answer
    }
}

/// Reads parts of one command.
pub(crate) struct Reader<'a> {
    pub env: &'a mut Environment,
    pub tree: &'a Tree,
    dialect: Dialect,
}

impl Reader<'_> {
    pub fn term(&mut self, node: usize) -> Option<TermId> {
        let span = self.tree.span(node);
        let mut lexer = Lexer::new(self.tree.source.bytes(), span.file);
        lexer.seek(span.start);
        Parser::new(&mut lexer, self.env, self.dialect, &Switches::default()).term().ok()
    }

    /// Binds the names that `node` gives to its part `child`.
    pub fn descend(&mut self, node: usize, child: usize) {
        let tree = self.tree;
        let Some((pairs, _)) = tree.local_definitions(node).filter(|&(_, body)| body == child) else {
            return;
        };
        let terms: Vec<_> = pairs.iter().map(|&pair| self.term(tree.child(pair, 1)?)).collect();
        for (&pair, term) in pairs.iter().zip(terms) {
            let name = self.env.eval.store.names.intern(tree.head(pair));
            self.env.scope.bind(name, term.map_or(Meaning::Broken, Meaning::Term));
        }
    }

    /// The smallest part of `node` whose term holds `target`, or else `node`. With `is_shallow`, the search
    /// takes one step at most.
    pub fn find(&mut self, mut node: usize, target: TermId, is_shallow: bool) -> usize {
        let tree = self.tree;
        for _ in 0..if is_shallow { 1 } else { MAX_DESCENT } {
            let mut parts = tree.children(node).to_vec();
            if let Some((pairs, body)) = tree.local_definitions(node) {
                parts = pairs.iter().filter_map(|&pair| tree.child(pair, 1)).chain([body]).collect();
            }
            if is_shallow && let Some(&same) = parts.iter().find(|&&part| self.term(part) == Some(target)) {
                return same;
            }
            let holder = parts.into_iter().find(|&part| {
                self.descend(node, part);
                let is_eligible = is_shallow || tree.nodes[part].kind == TokenKind::Open;
                let term = is_eligible.then(|| self.term(part)).flatten();
                term.is_some_and(|term| self.env.eval.store.subterms(&[term], |_| true).contains(&target))
            });
            let Some(holder) = holder else { break };
            node = holder;
        }
        node
    }
}
