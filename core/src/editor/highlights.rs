//! What each token of a file is, for an editor to colour it.
//!
//! A name is looked up in the scope at the end of loading. That keeps the cost linear, and is wrong only for
//! a name that is later declared again as something else.

use std::ops::Range;

use eoscope_kernel::elab::{Environment, Meaning};
use eoscope_kernel::syntax::{FileId, Lexer, TokenKind};
use eoscope_kernel::term::{Role, TermId};
use rustc_hash::FxHashSet;

use crate::Analysis;
use crate::analysis::Tree;
use crate::input::comments;

/// A stretch of a file that has a colour of its own.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Highlight {
    /// Its bytes. A string or a quoted symbol may span lines.
    pub range: Range<usize>,
    /// What it is.
    pub kind: HighlightKind,
}

/// What a [`Highlight`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HighlightKind {
    /// A comment, without its line break.
    Comment,
    /// The first word of a command.
    Command,
    /// A keyword, such as `:args`.
    Attribute,
    /// A number or a bit-vector.
    Number,
    /// A string.
    String,
    /// A built-in operator.
    Operator,
    /// A parameter, or a name that `eo::define` gives.
    Parameter,
    /// A program.
    Program,
    /// A proof rule.
    Rule,
    /// A step or an assumption.
    Step,
    /// A sort, or what makes one.
    Sort,
    /// Any other constant or definition.
    Symbol,
}

impl Analysis {
    /// The comments and the tokens of a file, in order, but for parentheses and unknown names.
    pub fn highlights(&self, file: &str) -> Vec<Highlight> {
        let Some(source) = self.proof.source(file) else { return Vec::new() };
        let (env, bytes) = (&mut *self.proof.env.borrow_mut(), source.bytes());
        let (mut lexer, mut found) = (Lexer::new(bytes, FileId::MAIN), Vec::new());
        let (mut depth, mut recent) = (0_usize, [&b""[..]; 2]);
        let (mut command_depth, mut locals, mut is_in_premises) = (0, FxHashSet::default(), false);
        loop {
            let (gap, token) = (lexer.offset() as usize, lexer.next());
            let (range, text) = (token.span.start as usize..token.span.end as usize, lexer.text(token));
            found.extend(
                comments(bytes, gap..range.start)
                    .map(|range| Highlight { range, kind: HighlightKind::Comment }),
            );
            let is_word = depth == command_depth && recent[1] == b"(";
            let kind = match token.kind {
                TokenKind::End => return found,
                TokenKind::Invalid(_) if lexer.offset() as usize == gap => return found,
                TokenKind::Invalid(_) => None,
                TokenKind::Open => {
                    depth += 1;
                    // A solver puts one more pair of parentheses around all commands.
                    if depth == 1 || is_word {
                        command_depth = depth;
                    }
                    if depth == command_depth && { lexer }.peek_byte() != Some(b'(') {
                        locals = local_names(&Tree::read(source, token.span));
                    }
                    None
                }
                TokenKind::Close => {
                    (depth, is_in_premises) = (depth.saturating_sub(1), false);
                    None
                }
                TokenKind::Keyword => Some(HighlightKind::Attribute),
                TokenKind::String => Some(HighlightKind::String),
                TokenKind::Symbol | TokenKind::QuotedSymbol => {
                    let name = lexer.symbol(token).unwrap_or_default();
                    let id = env.eval.store.names.intern(name);
                    is_in_premises |= recent == [&b":premises"[..], b"("];
                    match recent[1] {
                        _ if is_word || depth == 0 => Some(HighlightKind::Command),
                        b":rule" | b"declare-rule" => Some(HighlightKind::Rule),
                        b"step" | b"step-pop" | b"assume" | b"assume-push" => Some(HighlightKind::Step),
                        _ if locals.contains(name) => Some(HighlightKind::Parameter),
                        _ if is_in_premises && env.scope.step(id).is_some() => Some(HighlightKind::Step),
                        _ => env.scope.meaning(id).and_then(|meaning| kind_of(env, meaning)),
                    }
                }
                _ => Some(HighlightKind::Number),
            };
            found.extend(kind.map(|kind| Highlight { range, kind }));
            recent = [recent[1], text];
        }
    }
}

fn local_names(tree: &Tree) -> FxHashSet<Vec<u8>> {
    let defined = (0..tree.nodes.len()).filter_map(|node| tree.local_definitions(node)).flat_map(|it| it.0);
    tree.params().iter().chain(defined).map(|&pair| tree.head(pair).to_vec()).collect()
}

fn kind_of(env: &Environment, meaning: Meaning) -> Option<HighlightKind> {
    let store = &env.eval.store;
    Some(match meaning {
        Meaning::Form(_) => HighlightKind::Operator,
        Meaning::Term(term) if matches!(store.role(term), Some(Role::Program(_))) => HighlightKind::Program,
        Meaning::Term(term) => match store.known_type(term).map(|ty| store.domains(ty).1) {
            Some(TermId::TYPE) => HighlightKind::Sort,
            _ => HighlightKind::Symbol,
        },
        _ => return None,
    })
}
