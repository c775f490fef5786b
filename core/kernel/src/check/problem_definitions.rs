//! A problem's `define-fun` and its kin. A proof may see a definition in one of three ways.

use super::proofs::Expands;
use crate::elab::{Environment, Meaning, Parser};
use crate::fault::{Fault, Malformed, Result};
use crate::syntax::Span;
use crate::term::{NameId, Sugar, TermId};

#[derive(Clone, Copy)]
pub(super) struct Style<'a> {
    /// Every use is expanded, as under Ethos's `--reference-define-fun`.
    pub as_macro: bool,
    pub expands: &'a Expands,
}

/// `name ((variable sort)*) sort`
struct Heading {
    name: (NameId, Span),
    variables: Vec<(NameId, TermId)>,
    range: TermId,
}

/// Reads a `define-fun` or, without `has_params`, a `define-const`. Gives the equation that it asserts.
///
/// cvc5 lets the name stand for a `lambda`. Ethos declares a constant and equates it with that `lambda`.
pub(super) fn plain(
    parser: &mut Parser<'_, '_>,
    has_params: bool,
    style: Style<'_>,
) -> Result<Option<TermId>> {
    if style.as_macro {
        return parser.define_fun(has_params).map(|()| None);
    }
    let heading = heading(parser, has_params)?;
    let (variables, body) = heading.body(parser)?;
    let env = &mut *parser.env;
    let value = bound(env, "lambda", &variables, body)?;
    let symbol = if (style.expands)(env.eval.store.names.bytes(heading.name.0)) {
        env.scope.bind(heading.name.0, Meaning::Term(value));
        env.smtlib.defined.insert(value, heading.name.0);
        value
    } else {
        heading.declare(env)?
    };
    let equals = env.standard("=")?;
    env.apply(equals, &[symbol, value]).map(Some)
}

/// Reads a `define-fun-rec` or a `define-funs-rec`. Gives the quantified equations that it asserts.
pub(super) fn recursive(parser: &mut Parser<'_, '_>, is_block: bool) -> Result<Vec<TermId>> {
    let headings = match is_block {
        true => parser.list(|parser| parser.parenthesised(|parser| heading(parser, true)))?,
        false => vec![heading(parser, true)?],
    };
    let symbols: Vec<TermId> =
        headings.iter().map(|heading| heading.declare(parser.env)).collect::<Result<_>>()?;
    let equations = |parser: &mut Parser<'_, '_>| {
        let equation = |(heading, &symbol): (&Heading, &TermId)| {
            let (variables, body) = heading.body(parser)?;
            let env = &mut *parser.env;
            let (equals, call) = (env.standard("=")?, env.eval.store.apply_all(symbol, &variables));
            let equation = env.apply(equals, &[call, body])?;
            bound(env, "forall", &variables, equation)
        };
        headings.iter().zip(&symbols).map(equation).collect()
    };
    if is_block { parser.parenthesised(equations) } else { equations(parser) }
}

fn heading(parser: &mut Parser<'_, '_>, has_params: bool) -> Result<Heading> {
    let name = parser.name()?;
    let variable = |parser: &mut Parser<'_, '_>| {
        parser.parenthesised(|parser| Ok((parser.name()?.0, parser.plain_type()?)))
    };
    let variables = if has_params { parser.list(variable)? } else { Vec::new() };
    Ok(Heading { name, variables, range: parser.plain_type()? })
}

impl Heading {
    fn body(&self, parser: &mut Parser<'_, '_>) -> Result<(Vec<TermId>, TermId)> {
        parser.scoped(|parser| {
            let variables = self
                .variables
                .iter()
                .map(|&(name, ty)| parser.bind_variable(name, ty))
                .collect::<Result<_>>()?;
            Ok((variables, parser.body_of(self.range)?))
        })
    }

    fn declare(&self, env: &mut Environment) -> Result<TermId> {
        let domains: Vec<TermId> = self.variables.iter().map(|&(_, ty)| ty).collect();
        let ty = env.eval.store.arrows(&domains, self.range);
        env.declare(self.name, Sugar::None, ty)
    }
}

/// `(binder variables body)`, or the body if there are no variables.
fn bound(env: &mut Environment, binder: &str, variables: &[TermId], body: TermId) -> Result<TermId> {
    if variables.is_empty() {
        return Ok(body);
    }
    let binder = env.standard(binder)?;
    let Sugar::Binder(list) = env.eval.store.sugar(binder) else {
        return Err(Fault::Declaration(Malformed::NoBinder, Some(binder)).into());
    };
    let list = env.apply(list, variables)?;
    env.apply(binder, &[list, body])
}
