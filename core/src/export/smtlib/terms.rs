//! The terms of a script, parts first.

use std::borrow::Cow;

use eoscope_kernel::term::{Fraction, Literal, PairKind, Sugar, Term, TermId};
use num_traits::{One, Signed};
use rustc_hash::{FxHashMap, FxHashSet};

use super::declarations::plain;
use super::{Result, Script};
use crate::print::{Parts, literal_text};

/// A term whose text is longer is a definition, so that no text is copied again and again. So is a shared one, unless
/// it is short.
const LONG: usize = 2000;
const SHORT: usize = 40;
const MOST_BYTES: usize = 1 << 26;

impl Script<'_, '_> {
    pub(super) fn terms(&mut self, roots: &[TermId]) -> Result<Vec<String>> {
        for &root in roots {
            for variable in self.free_variables(root)? {
                self.declared(variable)?;
            }
        }
        let (mut order, mut seen, mut shared) = (Vec::new(), FxHashSet::default(), FxHashSet::default());
        let mut pending: Vec<(TermId, bool)> = roots.iter().rev().map(|&root| (root, false)).collect();
        while let Some((term, is_finished)) = pending.pop() {
            if is_finished {
                order.push(term);
            } else if seen.insert(term) {
                pending.push((term, true));
                pending.extend(self.needed_parts(term).into_iter().rev().map(|part| (part, false)));
            } else {
                shared.insert(term);
            }
        }
        let (mut texts, mut held) = (FxHashMap::<TermId, String>::default(), 0);
        for term in order {
            let parts = self.needed_parts(term);
            if held + self.commands.len() + parts.iter().map(|part| texts[part].len()).sum::<usize>()
                > MOST_BYTES
            {
                return Err("the formulas are too large to write out".to_owned());
            }
            let mut text = self.text(term, &texts)?;
            if text.len() > if shared.contains(&term) { SHORT } else { LONG } && self.is_first_order(term) {
                text = self.definition(term, &text)?;
            }
            held += text.len();
            for part in parts.into_iter().filter(|part| !shared.contains(part)) {
                held -= texts.remove(&part).map_or(0, |text| text.len());
            }
            texts.insert(term, text);
        }
        Ok(roots.iter().map(|root| texts[root].clone()).collect())
    }

    fn free_variables(&mut self, term: TermId) -> Result<Vec<TermId>> {
        self.printer.env.eval.begin_command();
        let mut variables =
            self.printer.env.free_variables(term).map_err(|_| "the formulas are too large to write out")?;
        variables.sort_unstable();
        Ok(variables)
    }

    fn is_first_order(&self, term: TermId) -> bool {
        let store = &self.printer.env.eval.store;
        let is_value =
            |ty| !matches!(ty, TermId::LIST | TermId::TYPE) && !matches!(store.get(ty), Term::Pair(..));
        store.known_type(term).is_some_and(is_value) && store.get(term).children().next().is_some()
    }

    /// Defines a function of the term's variables, and gives its application.
    fn definition(&mut self, term: TermId, text: &str) -> Result<String> {
        let variables = self.free_variables(term)?;
        let (name, declarations, sort) = (self.fresh("t"), self.sorted(&variables)?, self.sort_of(term)?);
        self.commands += &format!("(define-fun {name} ({declarations}) {sort} {text})\n");
        Ok(application(&name, variables.into_iter().map(|variable| self.name(variable))))
    }

    /// `(x Int) (y Int)`
    fn sorted(&mut self, variables: &[TermId]) -> Result<String> {
        let declaration =
            |&variable: &TermId| Ok(format!("({} {})", self.name(variable), self.sort_of(variable)?));
        Ok(variables.iter().map(declaration).collect::<Result<Vec<_>>>()?.join(" "))
    }

    /// The symbol with its opaque arguments, and the other operands, if `term` is the solver's own and not spelled.
    fn as_unknown(&mut self, term: TermId) -> Option<(TermId, Vec<TermId>)> {
        let head = self.printer.parts(term).head;
        let name = self.printer.signature_name(head)?;
        let is_unknown = name.starts_with(['@', '$']) && self.printer.style.guide.smtlib.get(&name).is_none();
        is_unknown.then(|| self.printer.env.eval.store.spine(term))
    }

    /// Whether a symbol of the signature has all its operands and, if it takes a list, that is a proper one or means the
    /// same as the proper one of those operands. A user's symbol must have no attribute.
    fn is_plain(&self, term: TermId, parts: &Parts) -> bool {
        let store = &self.printer.env.eval.store;
        let (head, arguments) = store.spine(term);
        let Some(arity) = self.printer.arity(parts.head, head) else {
            return matches!(store.sugar(parts.head), Sugar::None | Sugar::Ambiguous);
        };
        let is_uniform = || parts.operands.iter().all(|&it| store.known_type(it) == store.known_type(term));
        arguments.len() >= arity
            && (parts.offset == 1 || matches!(store.sugar(head), Sugar::List { .. }) && is_uniform())
    }

    /// An index is a numeral, a sort, or the name of a constructor or a selector. `text` is the same as a term.
    fn index(&mut self, index: TermId, text: &str) -> Result<String> {
        let (head, store) = (self.printer.parts(index).head, &self.printer.env.eval.store);
        let is_bare = store.head(index) == index && (head == index || store.sugar(head) == Sugar::Ambiguous);
        let is_sort = store.known_type(index) == Some(TermId::TYPE);
        match store.value(index).map(Cow::into_owned) {
            Some(Literal::Numeral(value)) => Ok(value.to_string()),
            _ if is_bare && self.owner(head).is_some() => self.declared(head),
            _ if is_sort => Ok(text.to_owned()),
            _ if head == index && self.printer.signature_name(head).is_some() => Ok(text.to_owned()),
            _ => Err(format!("`{}` is no index of SMT-LIB", self.printer.brief(index))),
        }
    }

    fn needed_parts(&mut self, term: TermId) -> Vec<TermId> {
        if self.printer.env.eval.store.known_type(term) == Some(TermId::TYPE) {
            return Vec::new();
        }
        let parts = self.printer.parts(term);
        let head = (parts.head != term && self.printer.env.eval.store.symbol(parts.head).is_none())
            .then_some(parts.head);
        let operands = self.as_unknown(term).map_or(parts.operands, |(_, operands)| operands);
        head.into_iter().chain(operands).collect()
    }

    fn text(&mut self, term: TermId, texts: &FxHashMap<TermId, String>) -> Result<String> {
        let (ty, store) = (self.printer.env.eval.try_type(term).ok().flatten(), &self.printer.env.eval.store);
        if let Some(value) = store.value(term) {
            return literal(&value);
        } else if ty == Some(TermId::TYPE) {
            return self.sort(term);
        } else if store.is_variable(term) {
            return Ok(self.name(term));
        } else if ty.is_none() || !store.is_value(term) {
            return Err(format!("`{}` is no term of SMT-LIB", self.printer.brief(term)));
        }
        let is_function = ty.is_some_and(|ty| matches!(store.get(ty), Term::Pair(PairKind::Arrow, ..)));
        // A constructor or a selector stands bare in an index.
        if is_function && self.owner(term).is_some() {
            return self.declared(term);
        }
        self.is_higher_order |= is_function;
        if let Some((symbol, operands)) = self.as_unknown(term) {
            let name = self.unknown(symbol, &operands, term)?;
            return Ok(application(&name, operands.iter().map(|it| texts[it].clone())));
        }
        let parts = self.printer.parts(term);
        if ty != Some(TermId::LIST) && !self.is_plain(term, &parts) {
            return Err(format!("`{}` is no term of SMT-LIB", self.printer.brief(term)));
        }
        let mut operands: Vec<String> = parts.operands.iter().map(|it| texts[it].clone()).collect();
        let (store, style) = (&self.printer.env.eval.store, self.printer.style);
        let sugar = store.sugar(parts.head);
        let name = match self.printer.signature_name(parts.head).map(String::from) {
            _ if ty == Some(TermId::LIST) => return Ok(operands.join(" ")),
            _ if store.symbol(parts.head).is_none() => {
                self.is_higher_order = true;
                return Ok(application("@", [texts[&parts.head].clone()].into_iter().chain(operands)));
            }
            Some(name) => plain(name)?,
            None => self.declared(parts.head)?,
        };
        if let Some(template) =
            self.printer.signature_name(parts.head).and_then(|it| style.guide.smtlib.get(&it))
        {
            for at in template.indices().filter_map(|hole| hole.parse::<usize>().ok()?.checked_sub(1)) {
                if let Some(&index) = parts.operands.get(at) {
                    operands[at] = self.index(index, &operands[at])?;
                }
            }
            let sort = self.sort_of(term)?;
            let width = parts.operands.first().and_then(|&first| self.printer.bit_width(first));
            let filled = template.filled(|hole| match hole {
                "sort" => Some(sort.clone()),
                "all" => Some(operands.join(" ")),
                "width" => width.map(|width| width.to_string()),
                "bits" => Some(from_bits(&operands)),
                _ => operands.get(hole.parse::<usize>().ok()?.checked_sub(1)?).cloned(),
            });
            return filled.ok_or_else(|| format!("SMT-LIB has no `{name}` without its operands"));
        }
        let store = &self.printer.env.eval.store;
        let is_like_operand = parts.operands.first().is_some_and(|&first| store.known_type(first) == ty);
        Ok(match sugar {
            Sugar::List { .. } if operands.len() == 1 && parts.offset == 1 && is_like_operand => {
                operands.remove(0)
            }
            Sugar::Binder(_) if !operands.is_empty() => {
                let variables = self.printer.parts(parts.operands[0]).operands;
                // Of two equal variables in one list, the later counts.
                let lasts: FxHashMap<TermId, usize> = variables.iter().copied().zip(0..).collect();
                let declaration = |(at, variable): (usize, &TermId)| {
                    let name =
                        if lasts[variable] == at { self.name(*variable) } else { self.fresh("unused") };
                    Ok(format!("({name} {})", self.sort_of(*variable)?))
                };
                let declarations: Vec<String> =
                    variables.iter().enumerate().map(declaration).collect::<Result<_>>()?;
                operands[0] = format!("({})", declarations.join(" "));
                if variables.is_empty() {
                    operands.pop().unwrap_or_default()
                } else {
                    application(&name, operands)
                }
            }
            Sugar::Ambiguous => {
                // cvc5 fills a constant array only with one token.
                for (text, &operand) in
                    operands.iter_mut().zip(&parts.operands).filter(|it| it.0.starts_with('('))
                {
                    store.value(operand).into_iter().for_each(|value| *text = literal_text(&value));
                }
                application(&format!("(as {name} {})", self.sort_of(term)?), operands)
            }
            _ => application(&name, operands),
        })
    }
}

pub(super) fn application(head: &str, operands: impl IntoIterator<Item = String>) -> String {
    let operands: String = operands.into_iter().map(|operand| format!(" {operand}")).collect();
    if operands.is_empty() { head.to_owned() } else { format!("({head}{operands})") }
}

/// The bit-vector whose bits these formulas are, from the least significant.
fn from_bits(formulas: &[String]) -> String {
    let mut bits: Vec<String> =
        formulas.iter().rev().map(|formula| format!("(ite {formula} #b1 #b0)")).collect();
    if bits.len() == 1 { bits.remove(0) } else { application("concat", bits) }
}

fn literal(literal: &Literal) -> Result<String> {
    let (is_negative, magnitude) = match literal {
        Literal::Numeral(value) => (value.is_negative(), value.abs().to_string()),
        Literal::Rational(Fraction { numerator, denominator })
        | Literal::Decimal(Fraction { numerator, denominator }) => {
            let whole = format!("{}.0", numerator.abs());
            (
                numerator.is_negative(),
                if denominator.is_one() { whole } else { format!("(/ {whole} {denominator}.0)") },
            )
        }
        Literal::Binary(bits) if bits.width == 0 => {
            return Err("SMT-LIB has no bit-vector without bits".to_owned());
        }
        _ => (false, literal_text(literal)),
    };
    Ok(if is_negative { format!("(- {magnitude})") } else { magnitude })
}
