//! Reads a sort, with an explicit stack.

use super::lexer::Kind;
use super::reader::{Name, Reader, require_count};
use super::vocabulary::Space;
use crate::fault::{Expected, Fault, Result};
use crate::syntax::TokenKind;
use crate::term::{NameId, Role, TermId};

/// The parameters of a datatype or of a definition of a sort. They hide all else of their names.
pub(super) type Params<'a> = &'a [(NameId, TermId)];

impl Reader<'_> {
    pub fn sort(&mut self) -> Result<TermId> {
        self.sort_over(&[])
    }

    pub fn sort_over(&mut self, params: Params<'_>) -> Result<TermId> {
        // The sort constructors whose `(` is not yet closed, each with its operands so far.
        let mut open: Vec<(Name, Vec<TermId>)> = Vec::new();
        loop {
            let token = self.lexer.next();
            let sort = if let Some(name) = self.symbol(token) {
                self.applied_sort(name, &[], params)?
            } else if token.kind == Kind::Open && self.lexer.peek().is_word("_") {
                self.indexed_sort().map_err(|error| error.within(self.lexer.span_from(token.span.start)))?
            } else if token.kind == Kind::Open {
                open.push((self.name()?, Vec::new()));
                continue;
            } else if let Some((name, operands)) =
                open.pop_if(|it| token.kind == Kind::Close && !it.1.is_empty())
            {
                self.applied_sort(name, &operands, params)?
            } else {
                return token.instead_of(Expected::Sort);
            };
            match open.last_mut() {
                Some((_, operands)) => operands.push(sort),
                None => return Ok(sort),
            }
        }
    }

    /// `(name*)`
    pub fn sort_params(&mut self) -> Result<Vec<(NameId, TermId)>> {
        self.list(|this| {
            let name = this.name()?;
            Ok((name.0, this.env.symbol(name, Role::Param { is_list: false }, TermId::TYPE)))
        })
    }

    pub fn applied_sort(
        &mut self,
        (name, span): Name,
        operands: &[TermId],
        params: Params<'_>,
    ) -> Result<TermId> {
        self.env.eval.charge(params.len() as u64)?;
        let param = params.iter().rfind(|param| param.0 == name).map(|param| (Some(param.1), 0));
        let sort =
            match (param.or(self.script.globals.sort(name)), self.script.vocabulary.get(Space::Sort, name)) {
                // Before operands, cvc5 takes the theory's sort where the standard takes the problem's.
                (
                    Some(_),
                    Some(
                        "->" | "Array" | "Bag" | "Nullable" | "Relation" | "Seq" | "Set" | "Table" | "Tuple",
                    ),
                ) if !operands.is_empty() => Err(Fault::ReadDifferently(name).into()),
                (Some((None, _)), _) => Err(Fault::Unread(name).into()),
                (Some((Some(sort), arity)), _) => require_count(name, arity, operands.len())
                    .and_then(|()| self.with_operands(sort, operands)),
                (None, Some(name)) => self.sort_of_theory(name, operands),
                (None, None) => {
                    let symbols = self.script.vocabulary.beyond_theories(self.env, name);
                    symbols.and_then(|symbols| self.with_operands(symbols[0], operands))
                }
            };
        sort.and_then(|sort| self.env.require_type(sort, TermId::TYPE).map(|()| sort))
            .map_err(|error| error.within(span))
    }

    fn with_operands(&mut self, sort: TermId, operands: &[TermId]) -> Result<TermId> {
        if operands.is_empty() { Ok(sort) } else { self.env.apply(sort, operands) }
    }

    fn sort_of_theory(&mut self, name: &str, operands: &[TermId]) -> Result<TermId> {
        let mut float = |sizes: [i64; 2]| {
            let sizes = sizes.map(|size| self.env.eval.store.integer(size));
            self.build("FloatingPoint", &sizes)
        };
        match (name, operands) {
            ("Float16", []) => float([5, 11]),
            ("Float32", []) => float([8, 24]),
            ("Float64", []) => float([11, 53]),
            ("Float128", []) => float([15, 113]),
            ("Bool", []) => Ok(TermId::BOOL),
            ("->", [domains @ .., range]) => Ok(self.env.eval.store.arrows(domains, *range)),
            ("Relation" | "Table", _) => {
                let row = self.build(if operands.is_empty() { "UnitTuple" } else { "Tuple" }, operands)?;
                self.build(if name == "Table" { "Bag" } else { "Set" }, &[row])
            }
            _ => self.build(name, operands),
        }
    }

    /// `_ name numeral+ )`
    fn indexed_sort(&mut self) -> Result<TermId> {
        self.lexer.next();
        let name = self.name()?.0;
        let (constructor, count, least) = match self.env.eval.store.names.bytes(name) {
            b"BitVec" => ("BitVec", 1, 1),
            b"FiniteField" => ("FiniteField", 1, 2),
            b"FloatingPoint" => ("FloatingPoint", 2, 2),
            _ => return Err(Fault::UnknownSymbol(name).into()),
        };
        let mut indices = Vec::new();
        while self.more() {
            let token = self.expect(Kind::Literal(TokenKind::Numeral), Expected::Index)?;
            if String::from_utf8_lossy(token.text).parse().is_ok_and(|index: u32| index < least) {
                return token.instead_of(Expected::Size);
            }
            indices.push(self.integer(token.text)?);
        }
        require_count(name, count, indices.len())?;
        let sort = self.build(constructor, &indices)?;
        self.env.require_type(sort, TermId::TYPE).map(|()| sort)
    }
}
