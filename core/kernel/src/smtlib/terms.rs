//! Reads a term with an explicit stack, so that its depth is bounded only by memory. Every term is well typed.

use super::applications::Head;
use super::lexer::{Kind, Token};
use super::reader::{Name, Reader};
use super::vocabulary::Space;
use crate::fault::{Expected, Fault, Malformed, Result};
use crate::term::{Literal, NameId, PairKind, Sugar, TermId};

/// A `(` that is not yet closed.
struct Frame {
    form: Form,
    start: u32,
    /// The finished parts.
    parts: Vec<TermId>,
    /// The height of the locals to go back to when it closes.
    height: usize,
}

enum Form {
    Application(Head),
    /// The first part is the function.
    HigherOrder,
    /// The first part is the list of variables.
    Binder(TermId),
    /// In the bindings of a `let`. These are the names of the parts, and of the next.
    Bindings(Vec<NameId>),
    /// The body of a `let`.
    Body,
    Annotated,
    /// The parts are the subject and, for each case, its constructor and its body.
    Match,
}

impl Reader<'_> {
    pub fn term(&mut self) -> Result<TermId> {
        let mut frames = Vec::new();
        self.read(&mut frames).map_err(|error| match frames.last() {
            Some(frame) => error.within(self.lexer.span_from(frame.start)),
            None => error,
        })
    }

    fn read(&mut self, frames: &mut Vec<Frame>) -> Result<TermId> {
        loop {
            let token = self.lexer.next();
            let mut finished = match (token.kind, frames.last()) {
                (Kind::Open, _) => self
                    .begin(token, frames)
                    .map_err(|error| error.within(self.lexer.span_from(token.span.start)))?,
                (Kind::Close, Some(frame)) => {
                    let term = self.end(frame, token)?;
                    self.leave(frames);
                    Some(term)
                }
                _ => Some(self.atom(token).map_err(|error| error.within(token.span))?),
            };
            while let Some(term) = finished {
                let Some(frame) = frames.last_mut() else { return Ok(term) };
                finished = self.take_part(frame, term)?;
                if finished.is_some() {
                    self.leave(frames);
                }
            }
        }
    }

    fn leave(&mut self, frames: &mut Vec<Frame>) {
        frames.pop().into_iter().for_each(|frame| self.locals.restore(frame.height));
    }

    /// Reads what follows a `(`. Gives the whole term if that is an identifier.
    fn begin(&mut self, open: Token<'_>, frames: &mut Vec<Frame>) -> Result<Option<TermId>> {
        let (height, mut parts) = (self.locals.height(), Vec::new());
        let mut after_open = self.lexer;
        let form = if let Some(identifier) = self.compound_identifier()? {
            return self.application(&identifier, &[]).map(Some);
        } else if after_open.next().kind == Kind::Open {
            let before = std::mem::replace(&mut self.lexer, after_open);
            self.compound_identifier()?.map(Form::Application).unwrap_or_else(|| {
                self.lexer = before;
                Form::HigherOrder
            })
        } else {
            let token = self.lexer.next();
            let name = self.symbol(token);
            let is_free = name.is_none_or(|(name, _)| !self.is_bound(name));
            let has_sets =
                name.is_some_and(|(name, _)| self.script.vocabulary.get(Space::Function, name).is_some());
            if let Some((name, span)) = name.filter(|&(name, _)| !is_free && self.is_syntax_to_cvc5(name)) {
                return Err(Fault::ReadDifferently(name).at(span));
            }
            match (token.kind, token.text) {
                (Kind::Word, b"!") => Form::Annotated,
                (Kind::Word, b"match") => Form::Match,
                (Kind::Word, b"let") => {
                    self.open()?;
                    self.open()?;
                    Form::Bindings(vec![self.name()?.0])
                }
                (Kind::Word, b"_" | b"@") if is_free => match self.symbol(self.lexer.peek()) {
                    // A macro or an overloaded name is no term without its operands.
                    Some((name, _)) if !self.locals.has(name) && self.is_bound(name) => {
                        Form::Application(Head::named(self.name()?))
                    }
                    _ => Form::HigherOrder,
                },
                (Kind::Word, b"forall" | b"exists" | b"lambda" | b"set.comprehension")
                    if is_free && (token.text != b"set.comprehension" || has_sets) =>
                {
                    let binder = self.standard(&String::from_utf8_lossy(token.text))?;
                    let declared = self.list(Self::sorted_name)?;
                    if token.text == b"lambda" {
                        refuse_repeated(&declared)?;
                    }
                    let variables = self.bind_variables(&declared);
                    parts.push(self.variable_list(binder, &variables)?);
                    Form::Binder(binder)
                }
                _ => Form::Application(Head::named(
                    name.map_or_else(|| token.instead_of(Expected::Operator), Ok)?,
                )),
            }
        };
        frames.push(Frame { form, start: open.span.start, parts, height });
        Ok(None)
    }

    /// Whether cvc5 reads this head, with what follows, as an application or a binder even if the name is bound or
    /// stands between bars.
    fn is_syntax_to_cvc5(&self, name: NameId) -> bool {
        let mut ahead = self.lexer;
        match self.env.eval.store.names.bytes(name) {
            b"@" => true,
            b"forall" | b"exists" | b"lambda" | b"set.comprehension" => {
                ahead.next().kind == Kind::Open && ahead.next().kind == Kind::Open
            }
            _ => false,
        }
    }

    /// Gives a finished part to its frame. If that ends the frame, gives the frame's term.
    fn take_part(&mut self, frame: &mut Frame, term: TermId) -> Result<Option<TermId>> {
        frame.parts.push(term);
        match &mut frame.form {
            Form::Application(_) | Form::HigherOrder | Form::Binder(_) => {}
            Form::Bindings(names) => {
                self.close()?;
                if self.more() {
                    self.open()?;
                    names.push(self.name()?.0);
                } else {
                    names
                        .iter()
                        .zip(&frame.parts)
                        .for_each(|(&name, &term)| self.locals.bind_term(name, term));
                    frame.form = Form::Body;
                }
            }
            Form::Body => return self.close().map(|()| Some(term)),
            Form::Annotated => return self.attributes(term).map(|()| Some(term)),
            Form::Match => {
                if frame.parts.len() == 1 { self.open() } else { self.close() }?;
                self.locals.restore(frame.height);
                if !self.more() {
                    self.close()?;
                    return self.matched(frame.parts[0], &frame.parts[1..]).map(Some);
                }
                self.open()?;
                frame.parts.push(self.pattern(frame.parts[0])?);
            }
        }
        Ok(None)
    }

    fn end(&mut self, frame: &Frame, close: Token<'_>) -> Result<TermId> {
        match (&frame.form, &frame.parts[..]) {
            (Form::Application(head), operands @ [_, ..]) => self.application(head, operands),
            (Form::HigherOrder, [function, operands @ ..]) if !operands.is_empty() => {
                let term = self.env.eval.store.apply_all(*function, operands);
                self.typed(term)
            }
            (&Form::Binder(binder), parts) => {
                let store = &self.env.eval.store;
                let is_comprehension =
                    store.symbol(binder).is_some_and(|it| store.names.bytes(it.name) == b"set.comprehension");
                if parts.len() != 2 + usize::from(is_comprehension) {
                    return close.instead_of(Expected::Body);
                }
                let term = self.env.eval.store.apply_all(binder, parts);
                self.typed(term)
            }
            _ => close.instead_of(Expected::Term),
        }
    }

    /// `attribute* )`. Only `:named` bears on the meaning of anything.
    fn attributes(&mut self, term: TermId) -> Result<()> {
        while self.more() {
            if self.expect(Kind::Keyword, Expected::Keyword)?.text == b":named" {
                let name = self.name()?;
                if !self.locals.is_closed(self.env, term)? {
                    return Err(Fault::Declaration(Malformed::OpenNamedTerm, Some(term)).at(name.1));
                }
                self.add_function(name, Some(term))?;
            } else if !self.at(Kind::Keyword) && !self.at(Kind::Close) {
                self.skip()?;
            }
        }
        Ok(())
    }

    /// `(name sort)`
    pub fn sorted_name(&mut self) -> Result<(Name, TermId)> {
        self.parenthesised(|this| Ok((this.name()?, this.sort()?)))
    }

    pub fn bind_variables(&mut self, declared: &[(Name, TermId)]) -> Vec<TermId> {
        let bind = |&((name, _), sort): &(Name, TermId)| {
            let text = self.env.eval.store.names.bytes(name).to_vec();
            let variable = self.variable(&text, sort);
            self.locals.bind_variable(name, variable);
            variable
        };
        declared.iter().map(bind).collect()
    }

    pub fn variable(&mut self, name: &[u8], sort: TermId) -> TermId {
        let store = &mut self.env.eval.store;
        let name = store.literal(Literal::String(name.iter().map(|&byte| byte.into()).collect()));
        store.pair(PairKind::Variable, name, sort)
    }

    pub fn variable_list(&mut self, binder: TermId, variables: &[TermId]) -> Result<TermId> {
        match self.env.eval.store.sugar(binder) {
            Sugar::Binder(list) => self.env.apply(list, variables),
            _ => Err(Fault::Declaration(Malformed::NoBinder, Some(binder)).into()),
        }
    }
}

/// Of two parameters of one name, the later counts, but cvc5 takes the earlier when it applies the function.
pub(super) fn refuse_repeated(params: &[(Name, TermId)]) -> Result<()> {
    let mut names = rustc_hash::FxHashSet::default();
    let repeated = params.iter().find(|((name, _), _)| !names.insert(*name));
    repeated.map_or(Ok(()), |&((name, span), _)| Err(Fault::ReadDifferently(name).at(span)))
}
