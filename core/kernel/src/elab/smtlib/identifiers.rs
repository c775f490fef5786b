//! Indexed identifiers, and the names that a problem uses without declaring them.

use super::{collection_of_tuples, synonym};
use crate::elab::{Meaning, Parser};
use crate::fault::{Error, Expected, Fault, Result};
use crate::syntax::{Token, TokenKind};
use crate::term::{Literal, NameId, Op, Role, TermId};

/// An operator, and the arguments that come before the written ones.
pub(in crate::elab) type Indexed = (NameId, Vec<TermId>);

impl Parser<'_, '_> {
    /// What the head of an application stands for, if it is `(_ name index...)`, a synonym or `is-C`.
    pub(in crate::elab) fn indexed_head(&mut self) -> Result<Option<Indexed>> {
        let start = self.lexer.offset();
        if self.take_open("_") && self.at_index_name() {
            return self.indexed().map(Some);
        }
        self.lexer.seek(start);
        let Some(word) = self.lexer.symbol(self.lexer.peek()) else { return Ok(None) };
        let (scope, store) = (&self.env.scope, &mut self.env.eval.store);
        if scope.meaning(store.names.intern(word)).is_some() {
            return Ok(None);
        }
        let constructor =
            word.strip_prefix(b"is-").and_then(|name| scope.overloads(store.names.intern(name)).next());
        let (name, indices) = match (synonym(word), constructor) {
            _ if collection_of_tuples(word).is_some() => (word, Vec::new()),
            (Some(name), _) => (name, Vec::new()),
            (_, Some(it)) if matches!(store.role(it), Some(Role::Constructor { .. })) => {
                (&b"is"[..], vec![it])
            }
            _ => return Ok(None),
        };
        self.lexer.next();
        Ok(Some((store.names.intern(name), indices)))
    }

    /// Whether a `_` is followed by the name of an indexed identifier. Before a term of the problem's own,
    /// it is SMT-LIB 2.7's application.
    pub(in crate::elab) fn at_index_name(&mut self) -> bool {
        let Some(word) = self.lexer.symbol(self.lexer.peek()) else { return false };
        let name = self.env.eval.store.names.intern(word);
        let scope = &self.env.scope;
        scope.meaning(name).is_none() || scope.before(name, self.env.smtlib.signature).next().is_some()
    }

    /// The rest of an identifier that stands alone, after its `(_`.
    pub(in crate::elab) fn indexed_term(&mut self) -> Result<TermId> {
        if let Some(bits) = self.indexed_bits()? {
            return Ok(bits);
        }
        let (name, indices) = self.indexed()?;
        let (b"char", &[code]) = (self.env.eval.store.names.bytes(name), &indices[..]) else {
            return self.env.apply_in_problem(name, &indices);
        };
        let unary = |argument| [argument, TermId::NONE, TermId::NONE];
        let code = self.env.eval.reduce(Op::ToZ, unary(code))?;
        let character = self.env.eval.reduce(Op::ToStr, unary(code))?;
        self.env.require_value(character).map(|()| character)
    }

    /// `name index... )`
    fn indexed(&mut self) -> Result<Indexed> {
        let (mut name, span) = self.name()?;
        let names = &mut self.env.eval.store.names;
        if let Some(other) = synonym(names.bytes(name)) {
            name = names.intern(other);
        }
        if names.bytes(name) != b"char" && !matches!(self.env.scope.meaning(name), Some(Meaning::Term(_))) {
            return Err(Fault::UnknownSymbol(name).at(span));
        }
        let mut indices = Vec::new();
        while self.more() {
            let token = self.lexer.next();
            indices.push(self.index(token)?);
        }
        Ok((name, indices))
    }

    /// A numeral here is an integer in every logic.
    fn index(&mut self, token: Token) -> Result<TermId> {
        if token.kind != TokenKind::Numeral {
            return self.atom(token);
        }
        let digits = self.lexer.text(token);
        self.env.eval.charge_number(4 * digits.len() as u64)?;
        let value = num_bigint::BigInt::parse_bytes(digits, 10)
            .ok_or_else(|| Error::expected(Expected::Index, token))?;
        Ok(self.env.eval.store.literal(Literal::Numeral(value)))
    }
}
