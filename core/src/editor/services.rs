//! What an editor asks about a place: what is there, where it is declared, and what could be written.

use eoscope_kernel::elab::{Environment, Meaning};
use eoscope_kernel::syntax::{FileId, Lexer, Span, TokenKind};
use eoscope_kernel::term::{Op, PairKind, Role, Term, TermId};
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use crate::analysis::{Reader, Tree};
use crate::lint::{declared_type, inferred_type};
use crate::print::{self, Abbreviations, symbol_text};
use crate::{Analysis, Location};

/// Bytes of a desugared term. Each level takes some, so this also bounds the recursion.
const ROOM: usize = 600;

/// What stands at a place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Hover {
    /// The symbol or the application that is described.
    pub location: Location,
    /// Its type, with `?` for what is not known.
    pub ty: Option<String>,
    /// The term that the checker sees, if that is not what is written.
    pub desugared: Option<String>,
    /// For a rule, its declaration.
    pub rule: Option<String>,
    /// The comment above the declaration.
    pub comment: String,
}

/// A name that could be written at a place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Completion {
    /// The name, quoted if it must be.
    pub name: String,
    /// What it names.
    pub kind: CompletionKind,
    /// Its declared type, if it has one.
    pub ty: Option<String>,
}

/// What a [`Completion`] names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum CompletionKind {
    /// A constant, a sort or a definition.
    Symbol,
    /// A parameter of the declaration at hand.
    Parameter,
    /// A program.
    Program,
    /// A proof rule.
    Rule,
    /// A built-in operator.
    Operator,
}

impl Analysis {
    /// Describes the symbol, or else the innermost application, at this byte of a file. For the head of an
    /// application, the desugared form is that of the application.
    pub fn hover(&self, file: &str, offset: usize) -> Option<Hover> {
        self.at(file, offset, |reader, path| {
            let (tree, node) = (reader.tree, *path.last().filter(|&&node| node != 0)?);
            let declaration = self.declaration(reader, path);
            let command = declaration.map(|span| self.proof.command_around(span));
            let is_local = command == Some(tree.span(0)) && path[1..] != [tree.child(0, 1)?];
            let comment = command.filter(|_| !is_local).map(|command| self.proof.comment_above(command));
            let location = self.proof.locate(tree.span(node));
            let mut hover = Hover {
                location,
                ty: None,
                desugared: None,
                rule: None,
                comment: comment.unwrap_or_default(),
            };
            if names_rule(tree, path) {
                hover.rule = Some(String::from_utf8_lossy(self.proof.bytes(command?)).into_owned());
                return Some(hover);
            }
            let whole = application(tree, path).unwrap_or(node);
            let (own, term) = (self.symbol(reader, path).or_else(|| reader.term(node)), reader.term(whole));
            let is_symbol = |term: &TermId| reader.env.eval.store.symbol(*term).is_some();
            hover.ty = own
                .filter(is_symbol)
                .and_then(|symbol| declared_type(reader.env, symbol))
                .or_else(|| inferred_type(reader.env, term.or(own)?));
            let written: Vec<_> =
                tree.text(whole).split(u8::is_ascii_whitespace).filter(|it| !it.is_empty()).collect();
            hover.desugared = term
                .map(|term| {
                    let mut text = String::new();
                    desugar(reader.env, term, &mut text);
                    text
                })
                .filter(|text| text.as_bytes() != written.join(&b' '));
            (hover.ty.is_some() || hover.desugared.is_some()).then_some(hover)
        })?
    }

    /// The bytes of the application that begins with the symbol at this byte of a file, or else of the innermost
    /// expression there. It is what a user would mean to evaluate.
    pub fn term_at(&self, file: &str, offset: usize) -> Option<std::ops::Range<usize>> {
        self.at(file, offset, |reader, path| {
            let node = application(reader.tree, path).or(path.last().copied()).filter(|&node| node != 0)?;
            let span = reader.tree.span(node);
            Some(span.start as usize..span.end as usize)
        })?
    }

    /// Where the name at this byte of a file is declared. Of overloads, the one that the checker chose.
    pub fn definition(&self, file: &str, offset: usize) -> Option<Location> {
        Some(self.proof.locate(self.at(file, offset, |reader, path| self.declaration(reader, path))??))
    }

    /// The names in scope at this byte of a file that begin as the word before it does. After `:rule`, rules.
    pub fn completions(&self, file: &str, offset: usize) -> Vec<Completion> {
        let Some(before) = self.proof.source(file).and_then(|source| source.bytes().get(..offset)) else {
            return Vec::new();
        };
        let prefix = before.rsplit(|byte| byte.is_ascii_whitespace() || b"()".contains(byte)).next();
        let prefix = prefix.unwrap_or_default();
        let wants_rule = before[..offset - prefix.len()].trim_ascii_end().ends_with(b":rule");
        let found = self.at(file, offset, |reader, _| {
            let env = &mut *reader.env;
            let names: Vec<_> = match wants_rule {
                true => env.scope.rules.iter().map(|(&name, &rule)| (name, Meaning::Rule(rule))).collect(),
                false => env.scope.all().collect(),
            };
            let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
            for (name, meaning) in names.into_iter().rev() {
                let store = &env.eval.store;
                let (kind, ty) = match meaning {
                    _ if !store.names.bytes(name).starts_with(prefix) => continue,
                    Meaning::Rule(_) => (CompletionKind::Rule, None),
                    Meaning::Form(_) => (CompletionKind::Operator, None),
                    Meaning::Term(term) => match store.role(term) {
                        Some(Role::Param { .. }) => (CompletionKind::Parameter, store.known_type(term)),
                        Some(Role::Program(_)) => (CompletionKind::Program, store.known_type(term)),
                        _ => (CompletionKind::Symbol, store.known_type(term)),
                    },
                    _ => continue,
                };
                if seen.insert(name) {
                    let name = symbol_text(store.names.bytes(name));
                    found.push(Completion { name, kind, ty: ty.map(|ty| brief(env, ty)) });
                }
            }
            found.sort_by(|a, b| a.name.cmp(&b.name));
            found
        });
        found.unwrap_or_default()
    }

    /// Runs `ask` with the nodes around a place, and the names that are in scope there.
    fn at<T>(
        &self,
        file: &str,
        offset: usize,
        ask: impl FnOnce(&mut Reader<'_>, &[usize]) -> T,
    ) -> Option<T> {
        let index = self.proof.sources.iter().position(|source| source.name() == file)?;
        let (source, start) = (&self.proof.sources[index], u32::try_from(offset).ok()?);
        source.bytes().get(..offset)?;
        let place = Span { file: FileId(index as u32), start, end: start };
        let other;
        let command = match self.outline.around(place) {
            Some(command) => (&command.tree, Some(command.scope)),
            None => {
                other = Tree::read(source, self.proof.command_around(place));
                (&other, None)
            }
        };
        let path = command.0.path(start);
        Some(self.outline.inside(&mut self.proof.env.borrow_mut(), command, |reader| {
            path.windows(2).for_each(|pair| reader.descend(pair[0], pair[1]));
            ask(reader, &path)
        }))
    }

    /// The symbol that the last node of `path` names.
    fn symbol(&self, reader: &mut Reader<'_>, path: &[usize]) -> Option<TermId> {
        let (tree, node) = (reader.tree, *path.last()?);
        let name = reader.env.eval.store.names.intern(tree.symbol(node)?);
        let namesakes: Vec<TermId> = reader.env.scope.overloads(name).collect();
        let term = application(tree, path).filter(|_| namesakes.len() > 1).and_then(|it| reader.term(it));
        let store = &reader.env.eval.store;
        let chosen = store.subterms(term.as_slice(), |_| true).into_iter().find(|it| namesakes.contains(it));
        chosen.or(namesakes.first().copied())
    }

    /// The name in the declaration of what the last node of `path` names.
    fn declaration(&self, reader: &mut Reader<'_>, path: &[usize]) -> Option<Span> {
        let (tree, node) = (reader.tree, *path.last()?);
        let text = tree.symbol(node)?;
        let name = reader.env.eval.store.names.intern(text);
        if names_rule(tree, path) {
            let count = tree.field(":args").map_or(0, |list| tree.children(list).len());
            let rule = reader.env.find_rule(name)?;
            let rule = reader.env.variant(rule, count);
            let program = reader.env.eval.program(reader.env.rule(rule).program);
            return reader.env.eval.store.symbol(program.symbol)?.span;
        }
        if tree.head(0).starts_with(b"step") && path.get(1).copied() == tree.field(":premises") {
            return last_named(tree, &[b"assume", b"assume-push", b"step", b"step-pop"], text);
        }
        let local = path.windows(2).rev().find_map(|pair| {
            let (pairs, _) = tree.local_definitions(pair[0]).filter(|&(_, body)| body == pair[1])?;
            tree.child(*pairs.iter().rfind(|&&it| tree.head(it) == text)?, 0)
        });
        if let Some(local) = local {
            return Some(tree.span(local));
        }
        let term = self.symbol(reader, path)?;
        let own = reader.env.eval.store.symbol(term).filter(|symbol| symbol.name == name);
        own.and_then(|symbol| symbol.span).or_else(|| {
            // A definition without parameters leaves no symbol.
            let mut trees = self.outline.commands.iter().map(|command| &command.tree);
            let definition = trees.rfind(|it| it.head(0) == b"define" && it.name() == Some(text));
            definition
                .and_then(|it| Some(it.span(it.child(0, 1)?)))
                .or_else(|| last_named(tree, &[b"define"], text))
        })
    }
}

/// The name in the last command before `tree`, in its file, that has one of these words and this name.
fn last_named(tree: &Tree, words: &[&[u8]], name: &[u8]) -> Option<Span> {
    let (limit, mut found) = (tree.span(0), None);
    let mut lexer = Lexer::new(tree.source.bytes(), limit.file);
    let mut previous = lexer.next();
    while previous.span.start < limit.start
        && !matches!(previous.kind, TokenKind::End | TokenKind::Invalid(_))
    {
        let token = lexer.next();
        if lexer.symbol(token) == Some(name) && words.contains(&lexer.text(previous)) {
            found = Some(token.span);
        }
        previous = token;
    }
    found
}

fn names_rule(tree: &Tree, path: &[usize]) -> bool {
    path.len() == 2 && tree.field(":rule") == Some(path[1])
}

/// The list that the last node of `path` is the head of, unless that is the command or a list of its own.
fn application(tree: &Tree, path: &[usize]) -> Option<usize> {
    let &[.., list, node] = path else { return None };
    let is_field = [":premises", ":args", ":signature"].into_iter().any(|it| tree.field(it) == Some(list));
    (list != 0 && !is_field && !tree.params().contains(&list) && tree.child(list, 0) == Some(node))
        .then_some(list)
}

fn brief(env: &mut Environment, term: TermId) -> String {
    print::brief(env, &Abbreviations::default(), term)
}

/// Prints a term with its nil terminators, and with `_` wherever an attribute would otherwise apply.
fn desugar(env: &mut Environment, term: TermId, out: &mut String) {
    let store = &env.eval.store;
    let (word, parts) = match store.get(term) {
        _ if out.len() > ROOM => return out.push('…'),
        Term::Op(op, parts) => (Op::name(op), parts.into_iter().filter_map(TermId::present).collect()),
        Term::Apply(..) | Term::Apply2(..) | Term::Pair(PairKind::Call, ..) => {
            let inner = if let Term::Pair(_, application, _) = store.get(term) { application } else { term };
            let (head, mut parts) = store.spine(inner);
            parts.insert(0, head);
            (if store.sugar(head) == eoscope_kernel::term::Sugar::None { "" } else { "_" }, parts)
        }
        _ => return out.push_str(&brief(env, term)),
    };
    out.push('(');
    out.push_str(word);
    for (index, part) in parts.into_iter().enumerate() {
        out.extend((index > 0 || !word.is_empty()).then_some(' '));
        let is_last = out.len() > ROOM;
        desugar(env, part, out);
        if is_last {
            break;
        }
    }
    out.push(')');
}
