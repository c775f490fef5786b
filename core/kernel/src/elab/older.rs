//! The Eunoia of Ethos 0.1, in which the signature of cvc5 1.2 is written.
//!
//! Each form is read as the declaration or the term of today that says the same, so nothing later knows of it.

use rustc_hash::FxHashSet;

use super::params::Param;
use super::{Environment, Parser};
use crate::eval::Case;
use crate::fault::{Expected, Fault, Malformed, Result};
use crate::limits::{Limit, MAX_NESTING};
use crate::syntax::{Span, TokenKind};
use crate::term::{NameId, Op, Role, TermId};

/// The attributes that an operand of a constant's type can have. The first two restrict what is accepted.
const OF_OPERANDS: [&[u8]; 4] = [b":requires", b":opaque", b":var", b":implicit"];

impl Parser<'_, '_> {
    /// Refuses such an attribute in any other place, where ignoring it could drop a condition that its author relies on.
    /// A solver's proof can set no conditions.
    pub(super) fn refuse_stray(&self, keyword: &[u8], span: Span) -> Result<()> {
        let refused = &OF_OPERANDS[..if self.env.has_older_constants { 4 } else { 2 }];
        if refused.contains(&keyword) && !self.env.reads_as_cvc5 {
            return Err(Fault::Declaration(Malformed::TermAttribute, None).at(span));
        }
        Ok(())
    }

    /// Whether a function type comes next in which an operand has attributes, as in `(-> (! Type :var T) T)`.
    pub(super) fn at_annotated_arrow(&mut self) -> bool {
        let start = self.lexer.offset();
        let (is_arrow, mut is_annotated) = (self.take_open("->"), false);
        while is_arrow && !is_annotated && !self.at(b')') {
            let mut operand = *self.lexer;
            if operand.next().kind == TokenKind::Open && operand.text(operand.peek()) == b"!" {
                while !is_annotated && operand.skip_expression().is_ok() {
                    is_annotated = OF_OPERANDS.contains(&operand.text(operand.peek()));
                }
            }
            if self.lexer.skip_expression().is_err() {
                break;
            }
        }
        self.lexer.seek(start);
        is_annotated
    }

    /// Reads such a type as the parameters and the range of a `declare-parameterized-const`.
    pub(super) fn annotated_arrow(&mut self, constant: NameId) -> Result<(Vec<Param>, TermId)> {
        self.env.has_older_constants = true;
        self.take_open("->");
        let (mut params, mut requirements) = (Vec::new(), Vec::new());
        while !self.at_last_operand() {
            params.push(self.operand(constant, Self::plain_type, &mut requirements)?);
        }
        let last = self.operand(constant, Self::range_type, &mut requirements)?;
        if last.is_implicit || last.is_opaque {
            return Err(Fault::Declaration(Malformed::TermAttribute, None).at(last.span));
        }
        let mut range = last.ty;
        for &(left, right) in requirements.iter().rev() {
            range = self.env.eval.reduce(Op::Requires, [left, right, range])?;
        }
        self.close().map(|()| (params, range))
    }

    fn at_last_operand(&self) -> bool {
        let mut ahead = *self.lexer;
        ahead.skip_expression().is_err() || ahead.next().kind == TokenKind::Close
    }

    /// `type` or `(! type attribute*)`
    fn operand(
        &mut self,
        constant: NameId,
        read: fn(&mut Self) -> Result<TermId>,
        requirements: &mut Vec<(TermId, TermId)>,
    ) -> Result<Param> {
        let is_annotated = self.take_open("!");
        let (ty, span) = self.spanned(read)?;
        let term = self.env.symbol((constant, span), Role::Param { is_list: false }, ty);
        let mut param = Param { term, ty, is_implicit: false, is_opaque: false, span };
        while is_annotated && self.more() {
            match self.keyword().ok_or_else(|| self.unexpected(Expected::Keyword))? {
                (b":var", span) if param.term != term => {
                    return Err(Fault::Declaration(Malformed::RepeatedAttribute, None).at(span));
                }
                (b":var", _) => param.term = self.name().map(|name| self.bind_param(name, ty, false))?,
                (b":implicit", _) => param.is_implicit = true,
                (b":opaque", _) => param.is_opaque = true,
                (b":requires", _) => {
                    requirements.push(self.parenthesised(|this| Ok((this.term()?, this.term()?)))?)
                }
                (_, span) => self.ignore_attribute(span)?,
            }
        }
        Ok(param)
    }

    /// The rest of `(eo::match (param*) subject ((pattern result)*))`. It is the call of a program of its own, which
    /// takes the subject and the parameters from around the match.
    pub(super) fn matching(&mut self, word: (NameId, Span)) -> Result<TermId> {
        // A program outlives the terms of a step.
        if self.env.reads_as_cvc5 || self.env.eval.store.is_in_step() {
            return Err(Fault::Declaration(Malformed::MatchInProof, None).at(word.1));
        }
        if self.open_matches == MAX_NESTING {
            return Err(Limit::Nesting.into());
        }
        self.open_matches += 1;
        let parts = self.scoped(|this| {
            let case = |this: &mut Self| this.parenthesised(|this| Ok((this.term()?, this.term()?)));
            Ok((this.pattern_params()?, this.term()?, this.list(|this| this.spanned(case))?))
        });
        self.open_matches -= 1;
        let (own, subject, cases) = parts?;
        self.close()?;

        let store = &self.env.eval.store;
        let terms: Vec<TermId> = cases.iter().flat_map(|&((pattern, result), _)| [pattern, result]).collect();
        let mut outer = store.params(&terms);
        let own: FxHashSet<TermId> = own.into_iter().collect();
        let stray = store.params(&[subject]).into_iter().find(|param| own.contains(param));
        if stray.is_some() {
            return Err(Fault::Declaration(Malformed::UnboundParam, stray).at(word.1));
        }
        outer.retain(|param| !own.contains(param));
        self.env.eval.charge_terms(cases.len() as u64 * outer.len() as u64)?;
        let with_outer = |first: TermId| [&[first], &outer[..]].concat();
        let cases =
            cases.into_iter().map(|((pattern, result), span)| self.case(with_outer(pattern), result, span));
        let cases: Vec<Case> = cases.collect::<Result<_>>()?;
        self.env.call_of_cases(word, cases, &with_outer(subject))
    }
}

impl Environment {
    /// The program takes arguments of any type. As with any call, its type is only a guess at that of its result.
    fn call_of_cases(
        &mut self,
        name: (NameId, Span),
        cases: Vec<Case>,
        arguments: &[TermId],
    ) -> Result<TermId> {
        let any = |_| self.symbol(name, Role::Param { is_list: false }, TermId::TYPE);
        let domains: Vec<TermId> = arguments.iter().map(any).collect();
        let range = cases.first().map(|case| self.eval.try_type(case.body)).transpose()?.flatten();
        let ty = self.eval.store.arrows(&domains, range.unwrap_or(TermId::UNDECLARED));
        let id = self.eval.next_program();
        let symbol = self.symbol(name, Role::Program(id), ty);
        self.eval.add_program(symbol, arguments.len(), Some(cases));
        Ok(self.eval.reduce_call(id, arguments)?)
    }

    /// `(eo::nil f element*)`, where today's form has the type of the elements.
    pub(super) fn nil_by_elements(&mut self, f: TermId, elements: &[TermId]) -> Result<TermId> {
        let ty = match elements.first() {
            Some(&element) => self.eval.reduce(Op::TypeOf, [element, TermId::NONE, TermId::NONE])?,
            // Any type will do for a terminator without parameters.
            None => TermId::TYPE,
        };
        Ok(self.eval.reduce(Op::Nil, [f, ty, TermId::NONE])?)
    }
}
