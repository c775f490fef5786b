//! An SMT-LIB problem, read as the standard has it (2.6 and 2.7), with cvc5's extensions.
//!
//! Misreading a problem can accept a wrong proof, so this reader is exact. It has its own tokens and names, and
//! takes from the signature only the symbols that the logic's theories name. Where the standard and cvc5 read a
//! text differently, it reads nothing. What it cannot read it leaves out, which only weakens the problem.
//!
//! The text is read once, from query to query as the proofs ask for them. The cost is linear in it.

mod applications;
mod assertions;
mod canonical;
mod commands;
mod datatypes;
mod declarations;
mod globals;
mod indexed;
mod lexer;
mod literals;
mod locals;
mod reader;
mod sorts;
mod terms;
mod theories;
mod vocabulary;

use rustc_hash::FxHashSet;

use crate::elab::{Environment, Mark};
use crate::fault::{Error, Expected, Fault, Result};
use crate::host::Switches;
use crate::syntax::{FileId, Span, Text};
use crate::term::{NameId, TermId};
use assertions::{Assertions, Height};
use commands::{Declarations, Level, is_query};
use globals::{Globals, Moment};
use lexer::{Kind, Lexer};
use reader::Reader;
use vocabulary::Vocabulary;

#[derive(Clone)]
pub struct Problem {
    text: Text,
    file: FileId,
    /// Where reading goes on, and where the commands end.
    offset: u32,
    end: u32,
    /// How many queries there are, and how many of them have been read.
    queries: usize,
    passed: usize,
    /// The assertions from before the last query, which may have added some for itself alone.
    before_query: Option<Height>,
    script: Script,
}

/// What the commands so far have set up.
#[derive(Clone)]
struct Script {
    switches: Switches,
    vocabulary: Vocabulary,
    globals: Globals,
    assertions: Assertions,
    beginning: Moment,
    levels: Vec<Level>,
    declarations: Declarations,
    /// The names that a constructor or a selector has had.
    members: FxHashSet<NameId>,
    has_codatatypes: bool,
    /// The first symbol marked `:intensional`, with its command.
    intensional: Option<(TermId, Span)>,
    /// Why each term or sort that was left out could not be read.
    unread: Vec<Error>,
}

/// What a problem is read with.
pub struct Context {
    pub switches: Switches,
    /// The scope of the signature.
    pub signature: Mark,
    /// The scope with what the main input has declared, if that may bring a signature of its own.
    pub extended: Option<Mark>,
    /// A function to apply to assertions and assumptions before they are compared.
    pub normalizer: Option<TermId>,
}

impl Problem {
    /// Checks that the text, of less than 4 GiB, is a sequence of commands. None is read yet.
    pub fn new(text: Text, file: FileId, env: &mut Environment, context: Context) -> Result<Self> {
        let (mut lexer, mut queries) = (Lexer::new(text.bytes(), file, 0), 0);
        let end = loop {
            let (start, mut ahead) = (lexer.offset(), lexer);
            let (open, word) = (ahead.next(), ahead.next());
            match (open.kind, word.kind) {
                (Kind::End, _) => break start,
                (Kind::Open, Kind::Word) => lexer.skip(drop)?,
                (Kind::Open, _) => return word.instead_of(Expected::CommandName),
                _ => return open.instead_of(Expected::Command),
            }
            if word.is_word("exit") {
                break start;
            }
            queries += usize::from(is_query(word));
        };
        let (globals, mut assertions) = (Globals::default(), Assertions::default());
        assertions.normalizer = context.normalizer;
        let script = Script {
            switches: context.switches,
            vocabulary: Vocabulary::new(env, context.signature, context.extended),
            beginning: globals.now(env),
            globals,
            assertions,
            levels: Vec::new(),
            declarations: Declarations::Scoped,
            members: FxHashSet::default(),
            has_codatatypes: false,
            intensional: None,
            unread: Vec::new(),
        };
        let offset = Lexer::new(text.bytes(), file, 0).offset();
        Ok(Self { text, file, offset, end, queries, passed: 0, before_query: None, script })
    }

    /// Reads on to this query, from 0, which must not lie behind. A problem without any has one at its end.
    /// `bytes_read` counts the input of the whole check.
    pub fn read_to(&mut self, env: &mut Environment, query: usize, bytes_read: &mut u64) -> Result<()> {
        if query >= self.queries.max(1) || query < self.query() {
            return Err(Fault::NoSuchQuery { answer: query + 1, queries: self.queries }.into());
        }
        while self.passed <= query && self.offset < self.end {
            self.before_query.take().into_iter().for_each(|height| self.script.assertions.go_back(height));
            env.eval.begin_command_after(*bytes_read);
            let mut lexer = Lexer::new(self.text.bytes(), self.file, self.offset);
            let (open, word) = (lexer.next(), lexer.next());
            if is_query(word) {
                (self.passed, self.before_query) = (self.passed + 1, Some(self.script.assertions.height()));
            }
            let mut reader = Reader { lexer, env, script: &mut self.script, locals: Default::default() };
            let outcome = reader.command(word);
            let span = reader.lexer.span_from(open.span.start);
            outcome.map_err(|error| error.within(span))?;
            let Script { intensional, vocabulary, .. } = &mut self.script;
            *intensional = intensional.or(vocabulary.intensional.zip(Some(span)));
            *bytes_read += u64::from(span.end - self.offset);
            self.offset = span.end;
        }
        Ok(())
    }

    /// Requires that a formula of the proof is an assertion in force at the query.
    pub fn require_asserted(&mut self, env: &mut Environment, formula: TermId) -> Result<()> {
        let compared = self.comparable(env, formula)?;
        let Script { assertions, vocabulary, .. } = &mut self.script;
        if assertions.contains(env, vocabulary, compared)? {
            Ok(())
        } else {
            Err(Fault::NotAsserted { formula, compared }.into())
        }
    }

    /// The form in which a formula is compared with [`Self::assertions`].
    pub fn comparable(&mut self, env: &mut Environment, formula: TermId) -> Result<TermId> {
        self.script.assertions.comparable(env, &mut self.script.vocabulary, formula)
    }

    pub fn file(&self) -> FileId {
        self.file
    }

    /// The query that has been reached, from 0.
    pub fn query(&self) -> usize {
        self.passed.saturating_sub(1)
    }

    pub fn queries(&self) -> usize {
        self.queries
    }

    /// The assertions in force, in the form in which they are compared.
    pub fn assertions(&self) -> impl Iterator<Item = (TermId, Span)> {
        self.script.assertions.in_force()
    }

    pub fn unread(&self) -> &[Error] {
        &self.script.unread
    }

    /// Whether an assertion may be missing from [`Self::assertions`].
    pub fn has_gaps(&self) -> bool {
        !self.script.unread.is_empty()
    }

    /// A symbol marked `:intensional` that has been read, in an assertion or not, and where.
    pub fn intensional(&self) -> Option<(TermId, Span)> {
        self.script.intensional
    }

    pub fn has_codatatypes(&self) -> bool {
        self.script.has_codatatypes
    }

    pub fn is_normalized(&self) -> bool {
        self.script.assertions.normalizer.is_some()
    }

    /// Whether the problem has a symbol that only the main input declares. If not, no later comparison will use one.
    pub fn settle_signature(&mut self) -> bool {
        self.script.vocabulary.settle()
    }
}
