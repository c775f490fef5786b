//! The commands that declare and define sorts and functions.
//!
//! A defined name stands for its `lambda`, as cvc5 prints it. A proof may also declare it as a constant, as Ethos
//! has it, and assume its equation. A definition whose body cannot be read only declares.

use super::globals::Global;
use super::reader::{Name, Reader};
use super::terms::refuse_repeated;
use super::vocabulary::Space;
use crate::fault::{Fault, Malformed, Result};
use crate::term::{Role, Sugar, TermId};

/// `((name sort)*) sort`
struct Heading {
    params: Vec<(Name, TermId)>,
    range: TermId,
}

impl Reader<'_> {
    pub fn add_function(&mut self, name: Name, function: Global) -> Result<()> {
        let is_core = self.script.vocabulary.theories(Space::Function, name.0).is_some_and(|it| it.is_core());
        if is_core && !self.script.members.contains(&name.0) {
            return Err(Fault::Declaration(Malformed::Redeclared, None).at(name.1));
        }
        self.script.globals.add_function(self.env, name, function)
    }

    pub fn declare_function(&mut self, name: Name, role: Role, ty: TermId) -> Result<TermId> {
        let symbol = self.env.symbol(name, role, ty);
        self.script.globals.offer(self.env, name.0, symbol);
        self.add_function(name, Some(symbol)).map(|()| symbol)
    }

    pub fn declare_sort(&mut self, name: Name, arity: usize) -> Result<TermId> {
        let kind = self.env.kind(arity as u64)?;
        let symbol = self.env.symbol(name, Role::Constant(Sugar::None), kind);
        self.script.globals.offer(self.env, name.0, symbol);
        self.script.globals.add_sort(self.env, name, Some(symbol), arity).map(|()| symbol)
    }

    pub fn define_sort(&mut self) -> Result<()> {
        let (name, params) = (self.name()?, self.sort_params()?);
        let body = self.attempt(1, |this| {
            let body = this.sort_over(&params)?;
            // cvc5 gives a datatype the operands of the definition, in place of its own.
            let (head, operands) = this.env.eval.store.spine(body);
            let is_datatype = matches!(this.env.eval.store.role(head), Some(Role::Datatype(_)));
            let is_plain =
                params.is_empty() || !is_datatype || params.iter().map(|param| param.1).eq(operands);
            if is_plain { Ok(body) } else { Err(Fault::ReadDifferently(name.0).into()) }
        })?;
        let sort = body.map(|body| self.env.abstraction(name, params.iter().map(|it| it.1).collect(), body));
        self.script.globals.add_sort(self.env, name, sort, params.len())
    }

    /// The rest of a `declare-fun` or, without `has_domains`, a `declare-const`.
    pub fn declare_fun(&mut self, has_domains: bool) -> Result<()> {
        let name = self.name()?;
        let sort = self.attempt(1 + usize::from(has_domains), |this| {
            let domains = if has_domains { this.list(Self::sort)? } else { Vec::new() };
            this.sort().map(|range| this.env.eval.store.arrows(&domains, range))
        })?;
        match sort {
            Some(sort) => self.declare_function(name, Role::Constant(Sugar::None), sort).map(drop),
            None => self.add_function(name, None),
        }
    }

    /// The rest of a `define-fun` or, without `has_params`, a `define-const`. Gives its equations.
    pub fn define_fun(&mut self, has_params: bool) -> Result<Vec<TermId>> {
        let name = self.name()?;
        let Some(heading) = self.attempt(1 + usize::from(has_params), |this| this.heading(has_params))?
        else {
            self.skip()?;
            return self.add_function(name, None).map(|()| Vec::new());
        };
        let sort = self.sort_of(&heading);
        let value = self.attempt(1, |this| match this.script.switches.reference_define_fun {
            true => Ok((this.as_macro(name, &heading)?, None)),
            false => {
                let (variables, body) = this.body(&heading)?;
                let value = this.bound("lambda", &variables, body)?;
                this.env.require_type(value, sort).map(|()| (value, Some((variables, body))))
            }
        })?;
        let Some((value, parts)) = value else {
            return self.declare_function(name, Role::Constant(Sugar::None), sort).map(|_| Vec::new());
        };
        self.add_function(name, Some(value))?;
        let Some((variables, body)) = parts else { return Ok(Vec::new()) };
        let constant = self.env.symbol(name, Role::Constant(Sugar::None), sort);
        self.script.globals.offer(self.env, name.0, constant);
        self.script.assertions.define(constant, value);
        // A signature without `=` or `forall` has no use for these.
        Ok([self.build("=", &[value, value]), self.equation(value, &variables, body)]
            .into_iter()
            .flatten()
            .collect())
    }

    /// The rest of a `define-fun-rec` or a `define-funs-rec`. Gives its quantified equations.
    pub fn define_recursive(&mut self, is_block: bool) -> Result<Vec<TermId>> {
        let declare = |this: &mut Self| {
            let (name, heading) = (this.name()?, this.heading(true)?);
            let sort = this.sort_of(&heading);
            Ok((this.declare_function(name, Role::Constant(Sugar::None), sort)?, heading))
        };
        let functions =
            if is_block { self.list(|this| this.parenthesised(declare))? } else { vec![declare(self)?] };
        let equations = |this: &mut Self| {
            let equation = |(function, heading): &(TermId, Heading)| {
                let read = |this: &mut Self| {
                    let (variables, body) = this.body(heading)?;
                    this.equation(*function, &variables, body)
                };
                this.attempt(1, read).transpose()
            };
            functions.iter().filter_map(equation).collect()
        };
        if is_block { self.parenthesised(equations) } else { equations(self) }
    }

    fn heading(&mut self, has_params: bool) -> Result<Heading> {
        let params = if has_params { self.list(Self::sorted_name)? } else { Vec::new() };
        Ok(Heading { params, range: self.sort()? })
    }

    fn sort_of(&mut self, heading: &Heading) -> TermId {
        let domains: Vec<TermId> = heading.params.iter().map(|param| param.1).collect();
        self.env.eval.store.arrows(&domains, heading.range)
    }

    /// The variables and the body of a definition. If its range is of functions, it gets further variables, under
    /// the names that cvc5 gives them.
    fn body(&mut self, heading: &Heading) -> Result<(Vec<TermId>, TermId)> {
        refuse_repeated(&heading.params)?;
        let mut variables = self.bind_variables(&heading.params);
        let mut body = self.term_of(heading.range)?;
        self.locals.restore(0);
        for (index, domain) in self.env.eval.store.domains(heading.range).0.into_iter().enumerate() {
            let variable = self.variable(format!("__flatten_var_{index}").as_bytes(), domain);
            self.env.eval.charge(variables.len() as u64)?;
            if variables.contains(&variable) {
                return Err(Fault::Declaration(Malformed::Capture, Some(variable)).into());
            }
            variables.push(variable);
            body = self.env.eval.store.apply(body, variable);
        }
        Ok((variables, body))
    }

    /// The definition as a macro, which is expanded at each use.
    fn as_macro(&mut self, name: Name, heading: &Heading) -> Result<TermId> {
        refuse_repeated(&heading.params)?;
        let bind = |&(name, sort): &(Name, TermId)| {
            let param = self.env.symbol(name, Role::Param { is_list: false }, sort);
            self.locals.bind_term(name.0, param);
            param
        };
        let params = heading.params.iter().map(bind).collect();
        let body = self.term_of(heading.range)?;
        self.locals.restore(0);
        let abstraction = self.env.abstraction(name, params, body);
        self.typed(abstraction)
    }

    /// A term of this sort. An `Int` will do for a `Real`.
    fn term_of(&mut self, sort: TermId) -> Result<TermId> {
        let term = self.term()?;
        let term = if self.env.eval.type_of(term)? == sort { term } else { self.as_real(term) };
        self.env.require_type(term, sort).map(|()| term)
    }

    /// `(forall variables (= (function variables) body))`
    fn equation(&mut self, function: TermId, variables: &[TermId], body: TermId) -> Result<TermId> {
        let call = self.env.eval.store.apply_all(function, variables);
        let equation = self.build("=", &[call, body])?;
        self.bound("forall", variables, equation)
    }

    /// `(binder variables body)`, or the body if there are no variables.
    fn bound(&mut self, binder: &str, variables: &[TermId], body: TermId) -> Result<TermId> {
        if variables.is_empty() {
            return Ok(body);
        }
        let binder = self.standard(binder)?;
        let list = self.variable_list(binder, variables)?;
        let term = self.env.eval.store.apply_all(binder, &[list, body]);
        self.typed(term)
    }
}
