//! Indexed identifiers, such as `(_ extract 3 0)`. They all belong to theories, so no name of a problem hides one.

use super::lexer::{Kind, number};
use super::reader::{Name, Reader, require_count};
use super::vocabulary::Space;
use crate::elab::Notation;
use crate::fault::{Expected, Fault, Result};
use crate::syntax::TokenKind;
use crate::term::{NameId, TermId};

#[derive(Clone, Copy)]
pub(super) enum Index {
    Numeral(TermId),
    Hexadecimal(TermId),
    Symbol(Name),
}

impl Reader<'_> {
    /// Reads `_ name index+ )`, if that is what follows. Before anything else than the name of an indexed
    /// identifier, `_` applies a function, as in the first edition of SMT-LIB 2.7.
    pub fn indexed_identifier(&mut self) -> Result<Option<(Name, Vec<Index>)>> {
        let mut ahead = self.lexer;
        let Some(name) = ahead.next().is_word("_").then(|| self.symbol(ahead.next())).flatten() else {
            return Ok(None);
        };
        let is_listed = self.script.vocabulary.theories(Space::Indexed, name.0).is_some();
        // cvc5 takes more than a numeral after `bv`.
        let may_be_literal = self.env.eval.store.names.bytes(name.0).starts_with(b"bv");
        if !is_listed && !may_be_literal && self.is_bound(name.0) {
            return Ok(None);
        }
        self.lexer = ahead;
        let mut indices = vec![self.index()?];
        while self.more() {
            indices.push(self.index()?);
        }
        Ok(Some((name, indices)))
    }

    fn index(&mut self) -> Result<Index> {
        let token = self.lexer.next();
        match token.kind {
            Kind::Literal(TokenKind::Numeral) => self.integer(token.text).map(Index::Numeral),
            Kind::Literal(kind @ TokenKind::Hexadecimal) => {
                let notation = Notation { hexadecimals_are_binaries: true, ..Notation::default() };
                self.env.literal(kind, token.text, notation).map(Index::Hexadecimal)
            }
            _ => self
                .symbol(token)
                .map_or_else(|| token.instead_of(Expected::Index), |name| Ok(Index::Symbol(name))),
        }
    }

    fn bit_vector_digits(&self, name: NameId) -> Option<Vec<u8>> {
        let digits = self.env.eval.store.names.bytes(name).strip_prefix(b"bv")?;
        (number(digits) == Some(TokenKind::Numeral)).then(|| digits.to_vec())
    }

    pub fn indexed(&mut self, (id, span): Name, indices: &[Index], operands: &[TermId]) -> Result<TermId> {
        if let (Some(digits), &[Index::Numeral(width)], []) = (self.bit_vector_digits(id), indices, operands)
            && self.script.vocabulary.logic().has_bit_vectors()
        {
            return self.bit_vector(&digits, width);
        }
        let name = self
            .script
            .vocabulary
            .get(Space::Indexed, id)
            .ok_or_else(|| Fault::UnknownSymbol(id).at(span))?;
        // cvc5 looks a constructor or a selector up like a term, so there a local name hides it.
        if let ("is" | "update", &[Index::Symbol((member, _))]) = (name, indices)
            && self.locals.has(member)
        {
            return Err(Fault::ReadDifferently(member).into());
        }
        match (name, indices, operands) {
            ("char", &[Index::Hexadecimal(code)], []) => self.character(code),
            ("+zero" | "-zero" | "+oo" | "-oo" | "NaN", &[Index::Numeral(e), Index::Numeral(s)], []) => {
                self.special_float(name, e, s)
            }
            ("is", &[Index::Symbol(constructor)], &[subject]) => self.tester(constructor.0, subject),
            ("update", &[Index::Symbol(selector)], &[subject, value]) => {
                self.updater(selector.0, subject, value)
            }
            ("fmf.card", &[Index::Symbol(sort), Index::Numeral(bound)], []) => {
                let sort = self.applied_sort(sort, &[], &[])?;
                self.build(name, &[sort, bound])
            }
            _ => {
                let numeral =
                    |index: &Index| if let Index::Numeral(numeral) = *index { Some(numeral) } else { None };
                match indices.iter().map(numeral).collect::<Option<Vec<TermId>>>() {
                    Some(indices) if !operands.is_empty() => {
                        self.with_numerals((name, id), &indices, operands)
                    }
                    _ => Err(Fault::Indices(id).into()),
                }
            }
        }
    }

    fn with_numerals(
        &mut self,
        (name, id): (&str, NameId),
        indices: &[TermId],
        operands: &[TermId],
    ) -> Result<TermId> {
        let (name, index_count, operand_count) = match name {
            "rel.group" | "table.group" => {
                require_count(id, 1, operands.len())?;
                let columns = self.env.eval.store.list(indices);
                return self.build(name, &[columns, operands[0]]);
            }
            "rel.project" | "table.project" => (name, indices.len(), 1),
            "rel.table_join" | "table.join" => (name, indices.len(), 2),
            "rel.aggr" | "table.aggr" => (name, indices.len(), 3),
            "to_fp" if operands.len() == 1 => ("to_fp_bv", 2, 1),
            "to_fp" | "to_fp_unsigned" | "to_fp_fp" | "to_fp_real" | "to_fp_signed" => (name, 2, 2),
            "extract" | "re.loop" | "to_fp_bv" => (name, 2, 1),
            "iand" | "fp.to_ubv" | "fp.to_sbv" | "tuple.update" => (name, 1, 2),
            "divisible" | "repeat" | "zero_extend" | "sign_extend" | "rotate_left" | "rotate_right"
            | "int_to_bv" | "int2bv" | "re.^" | "tuple.select" => (name, 1, 1),
            _ => return Err(Fault::Indices(id).into()),
        };
        if indices.len() != index_count {
            return Err(Fault::Indices(id).into());
        }
        require_count(id, operand_count, operands.len())?;
        self.build(name, &[indices, operands].concat())
    }
}
