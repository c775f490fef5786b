//! `program` and `declare-rule`. A rule is a program with one case.

use super::{Environment, Meaning, Parser};
use crate::eval::{Case, Substitution};
use crate::fault::{Expected, Fault, Malformed, Result};
use crate::syntax::Span;
use crate::term::{Flags, NameId, Op, PairKind, ProgramId, Role, Term, TermId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RuleId(pub u32);

#[derive(Clone, Debug)]
pub enum Premises {
    Each(Vec<TermId>),
    /// All premises, joined by `operator`, match one pattern.
    List {
        pattern: TermId,
        operator: TermId,
    },
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: NameId,
    pub params: Vec<TermId>,
    pub assumption: Option<TermId>,
    pub premises: Premises,
    pub arguments: Vec<TermId>,
    pub requirements: Vec<(TermId, TermId)>,
    pub conclusion: TermId,
    /// Whether the conclusion is a pattern for the one that a step states.
    pub is_explicit: bool,
    pub is_sorry: bool,
    /// Whether it takes the values of datatypes to be finite, which those of a codatatype are not.
    pub is_inductive: bool,
    /// From the terms for [`Self::patterns`] to the conclusion.
    pub program: ProgramId,
    /// From the same terms to the `eo::List` of the variables that the rule generalises over.
    pub eigenvariables: Option<ProgramId>,
}

impl Rule {
    pub fn takes_only_arguments(&self) -> bool {
        !self.arguments.is_empty()
            && matches!(&self.premises, Premises::Each(patterns) if patterns.is_empty())
    }

    /// The assumption, the premises, the arguments and an explicit conclusion, in this order.
    pub fn patterns(&self) -> Vec<TermId> {
        let premises = match &self.premises {
            Premises::Each(patterns) => patterns,
            Premises::List { pattern, .. } => std::slice::from_ref(pattern),
        };
        let conclusion = self.is_explicit.then_some(&self.conclusion);
        self.assumption.iter().chain(premises).chain(&self.arguments).chain(conclusion).copied().collect()
    }
}

impl Environment {
    /// The rule for a step with this many arguments: `name/count`, if `rule` takes another number and that
    /// is declared. One signature can so serve solver versions that disagree on a rule's arguments.
    #[inline]
    pub fn variant(&mut self, rule: RuleId, count: usize) -> RuleId {
        if self.rule(rule).arguments.len() == count {
            return rule;
        }
        let name =
            [self.eval.store.names.bytes(self.rule(rule).name), format!("/{count}").as_bytes()].concat();
        let name = self.eval.store.names.intern(&name);
        self.find_rule(name).unwrap_or(rule)
    }

    #[inline]
    pub fn find_rule(&self, name: NameId) -> Option<RuleId> {
        match self.scope.meaning(name) {
            Some(Meaning::Rule(rule)) => Some(rule),
            Some(_) if !self.separate_rules => None,
            _ => self.scope.rules.get(&name).copied(),
        }
    }
}

impl Parser<'_, '_> {
    pub fn declare_rule(&mut self) -> Result<()> {
        let name = self.name()?;
        let (mut rule, eigenvariables) = self.scoped(|this| this.rule(name.0))?;
        self.require_computed_premises(&mut rule, name.1);
        let mut body = rule.conclusion;
        for &(left, right) in rule.requirements.iter().rev() {
            body = self.env.eval.reduce(Op::Requires, [left, right, body])?;
        }
        rule.program = self.program_of(name, &rule, body)?;
        rule.eigenvariables = eigenvariables.map(|list| self.program_of(name, &rule, list)).transpose()?;
        let id = RuleId(self.env.rules.len() as u32);
        self.env.rules.push(rule);
        if !self.env.separate_rules {
            self.env.scope.bind(name.0, Meaning::Rule(id));
        } else if self.env.scope.rules.insert(name.0, id).is_some() {
            return Err(Fault::Declaration(Malformed::RepeatedRule, None).at(name.1));
        }
        Ok(())
    }

    /// The signatures of cvc5 1.3 have premises that are computed from the arguments. Such a one becomes a new
    /// parameter, and a requirement that the two are equal.
    fn require_computed_premises(&mut self, rule: &mut Rule, span: Span) {
        let Premises::Each(premises) = &mut rule.premises else { return };
        for (index, premise) in premises.iter_mut().enumerate() {
            let store = &mut self.env.eval.store;
            if store.has(*premise, Flags::COMPUTES)
                && store.unbound_param(*premise, &rule.arguments).is_none()
            {
                let name = store.names.intern(format!("premise {}", index + 1).as_bytes());
                let param = self.env.symbol((name, span), Role::Param { is_list: false }, TermId::BOOL);
                rule.params.push(param);
                rule.requirements.push((param, std::mem::replace(premise, param)));
            }
        }
    }

    fn program_of(&mut self, name: (NameId, Span), rule: &Rule, body: TermId) -> Result<ProgramId> {
        let case = self.case(rule.patterns(), body, name.1)?;
        if case.patterns.is_empty() {
            self.env.require_value(body)?;
        }
        let id = self.env.eval.next_program();
        let symbol = self.env.symbol(name, Role::Program(id), TermId::UNDECLARED);
        self.env.eval.add_program(symbol, case.patterns.len(), Some(vec![case]));
        Ok(id)
    }

    /// A rule that has no programs yet, and the term for its eigenvariables.
    fn rule(&mut self, name: NameId) -> Result<(Rule, Option<TermId>)> {
        let params = self.pattern_params()?;
        let assumption = self.take(":assumption").then(|| self.term()).transpose()?;
        let premises = match self.take(":premise-list") {
            true => Premises::List { pattern: self.term()?, operator: self.term()? },
            false => Premises::Each(self.field(":premises", Self::term)?),
        };
        let arguments = self.field(":args", Self::term)?;
        let requirements =
            self.field(":requires", |this| this.parenthesised(|this| Ok((this.term()?, this.term()?))))?;
        let is_explicit = self.take(":conclusion-explicit");
        if !is_explicit && !self.take(":conclusion") {
            return Err(self.unexpected(Expected::RuleField));
        }
        let conclusion = self.term()?;
        let (mut is_sorry, mut is_inductive, mut eigenvariables) = (false, false, None);
        while let Some((keyword, span)) = self.keyword() {
            match keyword {
                b":sorry" => is_sorry = true,
                b":inductive" => is_inductive = true,
                b":eigenvariables" if eigenvariables.is_some() => {
                    return Err(Fault::Declaration(Malformed::RepeatedAttribute, None).at(span));
                }
                b":eigenvariables" => eigenvariables = Some(self.term()?),
                // Ignoring one of these would make the rule accept more than its author meant.
                b":assumption"
                | b":premises"
                | b":premise-list"
                | b":args"
                | b":requires"
                | b":conclusion"
                | b":conclusion-explicit" => {
                    return Err(Fault::Declaration(Malformed::FieldAfterConclusion, None).at(span));
                }
                _ => self.ignore_attribute(span)?,
            }
        }
        let program = ProgramId(0);
        Ok((
            Rule {
                name,
                params,
                assumption,
                premises,
                arguments,
                requirements,
                conclusion,
                is_explicit,
                is_sorry,
                is_inductive,
                program,
                eigenvariables: None,
            },
            eigenvariables,
        ))
    }

    /// `keyword (item*)`, or nothing.
    fn field<T>(&mut self, keyword: &str, item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        if self.take(keyword) { self.list(item) } else { Ok(Vec::new()) }
    }

    pub fn program(&mut self) -> Result<()> {
        let name = self.name()?;
        let earlier = self.env.scope.meaning(name.0);
        let mut declared = None;
        let outcome = self.scoped(|this| {
            this.pattern_params()?;
            // The Eunoia of cvc5 1.3 may leave the keyword out.
            if !this.take(":signature") && !this.at(b'(') {
                return Err(this.unexpected(Expected::Signature));
            }
            let (domains, span) = this.spanned(|this| this.list(Self::program_domain))?;
            if domains.is_empty() {
                return Err(Fault::Declaration(Malformed::NullaryProgram, None).at(span));
            }
            let range = this.range_type()?;
            let ty = this.env.eval.store.arrows(&domains, range);
            let (id, symbol) = this.declared_program(name, earlier, domains.len(), ty)?;
            declared = Some(symbol);
            if this.env.scope.meaning(name.0) != Some(Meaning::Term(symbol)) {
                this.env.scope.bind(name.0, Meaning::Term(symbol));
            }
            if !this.at(b')') {
                let cases = this.list(|this| this.program_case(id))?;
                this.env.eval.define_program(id, cases);
            }
            Ok(())
        });
        // If a case fails, the program stays declared, so that the linter can still type its calls.
        if let Some(symbol) = declared.filter(|_| earlier.is_none()) {
            self.env.scope.bind(name.0, Meaning::Term(symbol));
        }
        outcome
    }

    fn program_domain(&mut self) -> Result<TermId> {
        if !self.take_open("eo::quote") {
            return self.plain_type();
        }
        let (param, span) = self.spanned(Self::term)?;
        if !matches!(self.env.eval.store.get(param), Term::Param(_)) {
            return Err(Fault::Declaration(Malformed::QuotedTerm, Some(param)).at(span));
        }
        self.close()?;
        let ty = self.env.eval.type_of(param)?;
        Ok(self.env.eval.store.pair(PairKind::Quote, param, ty))
    }

    /// A new program, or the one that was declared forward with this signature.
    fn declared_program(
        &mut self,
        name: (NameId, Span),
        earlier: Option<Meaning>,
        arity: usize,
        ty: TermId,
    ) -> Result<(ProgramId, TermId)> {
        let eval = &mut self.env.eval;
        let refuse = |reason| Err(Fault::Declaration(reason, None).at(name.1));
        let Some(earlier) = earlier else {
            let id = eval.next_program();
            let symbol = self.env.symbol(name, Role::Program(id), ty);
            self.env.eval.add_program(symbol, arity, None);
            return Ok((id, symbol));
        };
        let symbol = if let Meaning::Term(symbol) = earlier { symbol } else { TermId::NONE };
        let Some(&Role::Program(id)) = eval.store.role(symbol) else {
            return refuse(Malformed::OverloadedProgram);
        };
        if eval.program(id).cases.is_some() {
            return refuse(Malformed::RepeatedProgram);
        }
        let declared = eval.type_of(symbol)?;
        let (ours, theirs) = (eval.store.params(&[ty]), eval.store.params(&[declared]));
        let mut renaming: Substitution = theirs.iter().copied().zip(ours.iter().copied()).collect();
        if arity != eval.program(id).arity
            || ours.len() != theirs.len()
            || eval.substitute(declared, &mut renaming)? != ty
        {
            return refuse(Malformed::OtherSignature);
        }
        Ok((id, symbol))
    }

    /// `((program pattern*) body)`
    fn program_case(&mut self, id: ProgramId) -> Result<Case> {
        let read = |this: &mut Self| this.parenthesised(|this| Ok((this.term()?, this.term()?)));
        let ((call, body), span) = self.spanned(read)?;
        match self.env.eval.as_call(call) {
            Some((program, patterns)) if program == id => self.case(patterns, body, span),
            _ => Err(Fault::Declaration(Malformed::ForeignCase, None).at(span)),
        }
    }

    pub(super) fn case(&mut self, patterns: Vec<TermId>, body: TermId, span: Span) -> Result<Case> {
        if let Some(&pattern) =
            patterns.iter().find(|&&pattern| self.env.eval.store.has(pattern, Flags::COMPUTES))
        {
            return Err(Fault::Declaration(Malformed::ComputedPattern, Some(pattern)).at(span));
        }
        if let Some(param) = self.env.eval.store.unbound_param(body, &patterns) {
            return Err(Fault::Declaration(Malformed::UnboundParam, Some(param)).at(span));
        }
        Ok(Case { patterns, body, span })
    }
}
