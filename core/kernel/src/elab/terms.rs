//! Reads a term with an explicit stack, so that its depth is bounded only by memory.

use super::scope::Form;
use super::{Dialect, Environment, Mark, Meaning, Parser};
use crate::fault::{Error, Expected, Fault, Result};
use crate::syntax::{Token, TokenKind};
use crate::term::{Literal, NameId, PairKind, Sugar, TermId};

#[derive(Clone, Default)]
pub(super) struct Stacks {
    frames: Vec<Frame>,
    /// The finished parts of the open frames.
    operands: Vec<TermId>,
    /// The names in the open binding lists, one for each of their operands.
    names: Vec<NameId>,
    /// Whether the whole term stands in a place that needs a sort.
    is_sort: bool,
}

/// A `(` that is not yet closed.
#[derive(Clone, Copy)]
struct Frame {
    state: State,
    start: u32,
    /// Where its operands begin.
    operands: usize,
    /// The scope to go back to when it closes.
    scope: Mark,
}

#[derive(Clone, Copy)]
enum State {
    /// The first operand is the head. If the name is there, it has overloads, and that head only says which operands
    /// are sorts.
    Application(Option<NameId>),
    /// With its word and, after `as` or `eo::as`, the name that comes next.
    Form(Form, NameId, Option<NameId>),
    /// In the `((name term) ...)` of `let` or `eo::define`.
    Definitions,
    /// In the `((name term) ...)` after a binder, which is the first operand.
    Variables,
    /// The one term that is the frame's result comes next.
    Body,
    Annotated,
}

impl Stacks {
    /// Whether the place of the next term needs a sort.
    #[cold]
    fn needs_sort(&self, env: &Environment) -> bool {
        let Some(frame) = self.frames.last() else { return self.is_sort };
        match (frame.state, &self.operands[frame.operands..]) {
            (State::Application(_), [head, before @ ..]) => env.takes_sort(*head, before.len()),
            (State::Variables, [binder, ..]) => matches!(env.eval.store.sugar(*binder), Sugar::Binder(_)),
            (State::Form(Form::Arrow, ..), _) | (State::Form(Form::As | Form::Variable, ..), [_]) => true,
            _ => false,
        }
    }
}

impl Parser<'_, '_> {
    #[inline]
    pub fn term(&mut self) -> Result<TermId> {
        let token = self.lexer.next();
        if token.kind == TokenKind::Open { self.compound(token, false) } else { self.atom(token, |_| false) }
    }

    /// A term in a place that needs a sort.
    pub(super) fn sort(&mut self) -> Result<TermId> {
        let token = self.lexer.next();
        if token.kind == TokenKind::Open { self.compound(token, true) } else { self.atom(token, |_| true) }
    }

    fn compound(&mut self, open: Token, is_sort: bool) -> Result<TermId> {
        let mut stacks = Stacks { is_sort, ..std::mem::take(&mut self.env.stacks) };
        let scope = self.env.scope.mark();
        let result = self.read(open, &mut stacks).map_err(|error| {
            self.env.scope.restore(scope);
            let start = stacks.frames.last().map_or(open.span.start, |frame| frame.start);
            stacks = Stacks::default();
            error.within(self.lexer.span_from(start))
        });
        self.env.stacks = stacks;
        result
    }

    fn read(&mut self, mut token: Token, stacks: &mut Stacks) -> Result<TermId> {
        loop {
            let mut finished = match (token.kind, stacks.frames.last()) {
                (TokenKind::Open, _) => self.begin(token, stacks)?,
                (TokenKind::Close, Some(&frame)) => Some(self.end(frame, token, stacks)?),
                _ => Some(self.atom(token, |env| stacks.needs_sort(env))?),
            };
            while let Some(term) = finished.take() {
                let Some(frame) = stacks.frames.last() else { return Ok(term) };
                match frame.state {
                    State::Application(_) | State::Form(..) => stacks.operands.push(term),
                    State::Definitions | State::Variables => {
                        stacks.operands.push(term);
                        self.close()?;
                        self.next_binding(stacks)?;
                    }
                    State::Body | State::Annotated => {
                        if matches!(frame.state, State::Annotated) {
                            self.annotations()?;
                        }
                        self.close()?;
                        self.env.scope.restore(frame.scope);
                        stacks.frames.pop();
                        finished = Some(term);
                    }
                }
            }
            token = self.lexer.next();
        }
    }

    fn annotations(&mut self) -> Result<()> {
        while let Some((keyword, span)) = self.keyword() {
            self.refuse_stray(keyword, span)?;
            if self.dialect == Dialect::Signature { self.ignore_attribute(span) } else { self.skip_value() }?;
        }
        Ok(())
    }

    #[inline]
    fn atom(&mut self, token: Token, needs_sort: impl FnOnce(&Environment) -> bool) -> Result<TermId> {
        let Some(name) = self.lexer.symbol(token) else {
            let literal = self.env.literal(token.kind, self.lexer.text(token), self.notation);
            return literal.map_err(|error| error.within(token.span));
        };
        let name = self.env.eval.store.names.intern(name);
        match self.env.scope.meaning(name) {
            Some(Meaning::Term(term)) if self.env.scope.is_overloaded(name) && needs_sort(self.env) => {
                self.env.sort_named(name, term)
            }
            Some(Meaning::Term(term)) => Ok(term),
            other => Err(not_a_term(name, other, token)),
        }
    }

    /// Reads the head after a `(`. Gives the whole term if that is an `eo::match`.
    fn begin(&mut self, open: Token, stacks: &mut Stacks) -> Result<Option<TermId>> {
        let (operands, scope) = (stacks.operands.len(), self.env.scope.mark());
        let state = if self.at(b'(') {
            State::Application(None)
        } else {
            let token = self.lexer.next();
            let name = self.lexer.symbol(token).ok_or_else(|| Error::expected(Expected::Operator, token))?;
            let name = self.env.eval.store.names.intern(name);
            let is_let =
                name == self.env.scope.let_word && self.notation.has_let && token.kind == TokenKind::Symbol;
            match if is_let { Some(Meaning::Form(Form::Define)) } else { self.env.scope.meaning(name) } {
                Some(Meaning::Form(Form::Define)) => State::Definitions,
                Some(Meaning::Form(Form::Annotate)) => State::Annotated,
                Some(Meaning::Form(Form::Match)) => return self.matching((name, token.span)).map(Some),
                Some(Meaning::Form(form @ (Form::As | Form::Overload))) => {
                    let first = self.lexer.symbol(self.lexer.peek());
                    State::Form(form, name, first.map(|first| self.env.eval.store.names.intern(first)))
                }
                Some(Meaning::Form(form)) => State::Form(form, name, None),
                Some(Meaning::Term(head)) => match self.env.eval.store.sugar(head) {
                    Sugar::Binder(_) | Sugar::LetBinder { .. } if self.at_binding_list() => {
                        stacks.operands.push(head);
                        State::Variables
                    }
                    _ if self.env.scope.is_overloaded(name) => {
                        let env = &*self.env;
                        let of_sorts = || env.scope.overloads(name).find(|&other| env.takes_sort(other, 0));
                        stacks.operands.push(stacks.needs_sort(env).then(of_sorts).flatten().unwrap_or(head));
                        State::Application(Some(name))
                    }
                    _ => {
                        stacks.operands.push(head);
                        State::Application(None)
                    }
                },
                other => return Err(not_a_term(name, other, token)),
            }
        };
        stacks.frames.push(Frame { state, start: open.span.start, operands, scope });
        if matches!(state, State::Definitions | State::Variables) {
            self.open()?;
            self.next_binding(stacks)?;
        }
        Ok(None)
    }

    fn at_binding_list(&self) -> bool {
        let mut ahead = *self.lexer;
        ahead.next().kind == TokenKind::Open && ahead.next().kind == TokenKind::Open
    }

    /// Reads the `(name` of the next binding or, at the end of the list, binds all its names at once.
    fn next_binding(&mut self, stacks: &mut Stacks) -> Result<()> {
        if self.more() {
            self.open()?;
            stacks.names.push(self.name()?.0);
            return Ok(());
        }
        let Some(frame) = stacks.frames.last_mut() else { return Ok(()) };
        let binder = matches!(frame.state, State::Variables).then(|| stacks.operands[frame.operands]);
        let mut terms = stacks.operands.split_off(frame.operands + usize::from(binder.is_some()));
        let names = stacks.names.drain(stacks.names.len() - terms.len()..);
        let Some(binder) = binder else {
            names.zip(terms).for_each(|(name, term)| self.env.scope.bind_local(name, term));
            frame.state = State::Body;
            return Ok(());
        };
        let (pair, list) = match self.env.eval.store.sugar(binder) {
            Sugar::LetBinder { pair, list } => (Some(pair), list),
            Sugar::Binder(list) => (None, list),
            _ => (None, binder),
        };
        for (name, term) in names.zip(&mut terms) {
            let ty = if pair.is_some() { self.env.eval.type_of(*term)? } else { *term };
            let variable = self.bind_variable(name, ty)?;
            *term = pair.map_or(Ok(variable), |pair| self.env.apply(pair, &[variable, *term]))?;
        }
        stacks.operands.push(self.env.apply(list, &terms)?);
        frame.state = State::Application(None);
        Ok(())
    }

    /// Makes `name` stand for the one variable of that name and type.
    fn bind_variable(&mut self, name: NameId, ty: TermId) -> Result<TermId> {
        self.env.require_plain_type(ty)?;
        let store = &mut self.env.eval.store;
        let text = Literal::String(store.names.bytes(name).iter().map(|&byte| byte.into()).collect());
        let text = store.literal(text);
        let variable = store.pair(PairKind::Variable, text, ty);
        self.env.scope.bind_local(name, variable);
        Ok(variable)
    }

    #[inline]
    fn end(&mut self, frame: Frame, close: Token, stacks: &mut Stacks) -> Result<TermId> {
        let term = match (frame.state, &stacks.operands[frame.operands..]) {
            (State::Application(None), [head, arguments @ ..]) => self.env.apply(*head, arguments)?,
            (State::Application(Some(name)), [_, arguments @ ..]) => {
                self.env.apply_overloaded(name, arguments)?
            }
            (State::Form(form, name, first), arguments) => {
                self.env.apply_form(form, name, first, arguments)?
            }
            _ => return Err(Error::expected(Expected::Term, close)),
        };
        stacks.operands.truncate(frame.operands);
        stacks.frames.pop();
        self.env.scope.restore(frame.scope);
        Ok(term)
    }
}

#[cold]
fn not_a_term(name: NameId, meaning: Option<Meaning>, token: Token) -> Error {
    match meaning {
        None => Fault::UnknownSymbol(name),
        Some(Meaning::Broken) => Fault::Blocked,
        Some(_) => Fault::NotATerm(name),
    }
    .at(token.span)
}
