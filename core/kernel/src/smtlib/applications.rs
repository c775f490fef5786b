//! What an identifier means before these operands.
//!
//! A local name hides the problem's functions, and those hide a theory's. Among functions of one name, exactly
//! one must fit. Each rewriting here keeps the meaning that SMT-LIB gives a term; `docs/problems.md` lists them.

use rustc_hash::FxHashSet;

use super::indexed::Index;
use super::lexer::{Kind, number};
use super::locals::refuse_capture;
use super::reader::{Name, Reader, only};
use super::theories::main_name;
use super::vocabulary::Space;
use crate::fault::{Expected, Fault, Result};
use crate::syntax::TokenKind;
use crate::term::{NameId, PairKind, Role, Sugar, Term, TermId};

/// An identifier, perhaps with indices, and perhaps with `as`.
pub(super) struct Head {
    name: Name,
    indices: Vec<Index>,
    sort: Option<TermId>,
}

impl Head {
    pub fn named(name: Name) -> Self {
        Self { name, indices: Vec::new(), sort: None }
    }
}

impl Reader<'_> {
    /// Reads the rest of `(_ ...)` or `(as ...)`, if that is what follows the `(`.
    pub fn compound_identifier(&mut self) -> Result<Option<Head>> {
        if !self.lexer.peek().is_word("as") {
            return Ok(self.indexed_identifier()?.map(|(name, indices)| Head { name, indices, sort: None }));
        }
        self.lexer.next();
        let (name, indices) = if self.at(Kind::Open) {
            let open = self.lexer.next();
            self.indexed_identifier()?.map_or_else(|| open.instead_of(Expected::Symbol), Ok)?
        } else {
            (self.name()?, Vec::new())
        };
        let sort = Some(self.sort()?);
        self.close().map(|()| Some(Head { name, indices, sort }))
    }

    pub fn application(&mut self, head: &Head, operands: &[TermId]) -> Result<TermId> {
        let (name, span) = head.name;
        let term = if !head.indices.is_empty() {
            self.indexed(head.name, &head.indices, operands)?
        } else if let Some(local) = self.local(name, operands)? {
            self.refuse_requalified(head, local)?;
            self.coercing(operands, |this, operands| this.apply(local, operands))?
        } else if !self.script.globals.functions(name).is_empty() {
            let term = self.global_or_operator(name, head.sort, operands)?;
            return if operands.is_empty() {
                self.refuse_requalified(head, term).map(|()| term)
            } else {
                Ok(term)
            };
        } else if let Some(name) = self.script.vocabulary.get(Space::Function, name) {
            self.of_theory(name, head.sort, operands)?
        } else if let Some(term) = self.unlisted(name, head.sort, operands)? {
            term
        } else {
            let symbols =
                self.script.vocabulary.beyond_theories(self.env, name).map_err(|error| error.within(span))?;
            self.coercing(operands, |this, operands| this.newest_that_fits(&symbols, head.sort, operands))?
        };
        let found = self.env.eval.type_of(term)?;
        match head.sort {
            Some(expected) if expected != found => Err(Fault::WrongType { term, expected, found }.into()),
            _ => Ok(term),
        }
    }

    /// Under `as`, cvc5 looks up the constructor anew in what a name stands for, and may find another.
    fn refuse_requalified(&mut self, head: &Head, meaning: TermId) -> Result<()> {
        let store = &self.env.eval.store;
        let symbol = match store.get(store.head(meaning)) {
            Term::Pair(PairKind::Opaque, symbol, _) => symbol,
            _ => store.head(meaning),
        };
        let is_alias = matches!(store.role(symbol), Some(Role::Constructor { .. }))
            && store
                .symbol(symbol)
                .is_some_and(|symbol| symbol.name != head.name.0 || store.head(meaning) != meaning);
        let is_parametric = head.sort.is_some_and(|sort| store.head(sort) != sort);
        if is_alias && is_parametric { Err(Fault::ReadDifferently(head.name.0).into()) } else { Ok(()) }
    }

    /// Whether cvc5 has a constant of this name besides: one of the logic, or the tester `is-c`.
    fn is_predefined(&mut self, name: NameId) -> bool {
        if let Some(constructor) =
            self.env.eval.store.names.bytes(name).strip_prefix(b"is-").map(<[u8]>::to_vec)
        {
            return self.script.members.contains(&self.env.eval.store.names.intern(&constructor));
        }
        let vocabulary = &mut self.script.vocabulary;
        let symbol =
            vocabulary.get(Space::Function, name).and_then(|name| vocabulary.symbol(self.env, name).ok());
        let store = &self.env.eval.store;
        symbol.is_some_and(|symbol| {
            let operands = store.known_type(symbol).map_or(0, |ty| store.domains(ty).0.len());
            operands == usize::from(store.sugar(symbol) == Sugar::Ambiguous)
        })
    }

    /// Before operands, cvc5 takes a theory's operator even where a local name hides it. The two readings can
    /// both be well typed only if that name is of a function.
    fn local(&mut self, name: NameId, operands: &[TermId]) -> Result<Option<TermId>> {
        let Some(local) = self.locals.get(self.env, name)? else { return Ok(None) };
        if operands.is_empty() || self.script.vocabulary.get(Space::Function, name).is_none() {
            return Ok(Some(local));
        }
        if self.is_function(local)? { Err(Fault::ReadDifferently(name).into()) } else { Ok(None) }
    }

    /// cvc5 lets a constructor or a selector have the name of an operator, and still takes the operator where it is
    /// applied, to more operands than a signature may allow. Any other function of such a name it refuses.
    fn global_or_operator(
        &mut self,
        name: NameId,
        sort: Option<TermId>,
        operands: &[TermId],
    ) -> Result<TermId> {
        if self.is_predefined(name) {
            return Err(Fault::ReadDifferently(name).into());
        }
        let own = self.global(name, sort, operands);
        let is_contested = !operands.is_empty() && self.script.members.contains(&name);
        let Some(operator) = self.script.vocabulary.get(Space::Function, name).filter(|_| is_contested)
        else {
            return own;
        };
        match (fitting(own.clone())?, fitting(self.of_theory(operator, sort, operands))?) {
            (Some(_), _) => Err(Fault::ReadDifferently(name).into()),
            (None, Some(term)) if sort.is_none() => Ok(term),
            _ => own,
        }
    }

    fn global(&mut self, name: NameId, sort: Option<TermId>, operands: &[TermId]) -> Result<TermId> {
        let candidates: Option<Vec<TermId>> = self.script.globals.functions(name).iter().copied().collect();
        let candidates = candidates.ok_or(Fault::Unread(name))?;
        self.env.eval.charge(candidates.len() as u64)?;
        let qualified = |this: &mut Self, function: TermId, operands: &[TermId]| {
            let term = this.instance(function, sort).and_then(|instance| this.apply(instance, operands))?;
            let found = this.env.eval.type_of(term)?;
            // The standard's `as` gives the sort of the result, and cvc5's may give that of the function.
            match sort.filter(|&sort| sort != found && Some(sort) != this.env.eval.store.known_type(function))
            {
                Some(expected) => Err(Fault::WrongType { term, expected, found }.into()),
                None => Ok(term),
            }
        };
        if let [function] = candidates[..] {
            return self.coercing(operands, |this, operands| qualified(this, function, operands));
        }
        let (mut whole, mut partial) = (Vec::new(), Vec::new());
        for &function in &candidates {
            if let Some(term) = fitting(qualified(self, function, operands))? {
                if self.is_function(term)? { &mut partial } else { &mut whole }.push(term);
            }
        }
        if let (Some(&newest), [], []) = (candidates.last(), &whole[..], &partial[..]) {
            return qualified(self, newest, operands);
        }
        // Without operands, a constant is no better a fit than a function.
        if whole.is_empty() || operands.is_empty() {
            whole.append(&mut partial);
        }
        only(&whole, name)
    }

    fn of_theory(&mut self, name: &'static str, sort: Option<TermId>, operands: &[TermId]) -> Result<TermId> {
        match (name, operands) {
            ("true" | "false", []) => Ok(TermId::from_bool(name == "true")),
            ("and" | "or", &[formula]) => self.env.require_type(formula, TermId::BOOL).map(|()| formula),
            ("-" | "/" | "div" | "xor" | "re.diff" | "set.union" | "set.inter", [first, others @ ..])
                if others.len() > 1 =>
            {
                others.iter().try_fold(*first, |left, &right| self.operator(name, None, &[left, right]))
            }
            ("<" | "<=" | ">" | ">=", [_, _, _, ..]) => {
                let links = operands
                    .windows(2)
                    .map(|pair| self.operator(name, None, pair))
                    .collect::<Result<Vec<_>>>()?;
                self.build("and", &links)
            }
            ("set.insert", [elements @ .., set]) if elements.len() > 1 => elements
                .iter()
                .rev()
                .try_fold(*set, |set, &element| self.operator(name, None, &[element, set])),
            ("to_real", &[number]) if self.has_sort(number, "Real") => Ok(number),
            ("tuple", []) => self.standard("tuple.unit"),
            ("nullable.is_null" | "nullable.is_some", &[value]) => {
                let constructor =
                    self.standard(if name.ends_with("null") { "nullable.null" } else { "nullable.some" })?;
                self.build("is", &[constructor, value])
            }
            ("rel.group" | "table.group", &[rows]) => self.build(name, &[TermId::LIST_CONS, rows]),
            // cvc5 takes these at `Bool` if they have no `as`.
            ("set.empty" | "bag.empty" | "seq.empty", []) if sort.is_none() => {
                let collection = match name {
                    "set.empty" => "Set",
                    "bag.empty" => "Bag",
                    _ => "Seq",
                };
                let sort = self.build(collection, &[TermId::BOOL])?;
                self.operator(name, Some(sort), &[])
            }
            _ => self.operator(name, sort, operands),
        }
    }

    /// The signature's symbol for a name of a theory, applied.
    pub fn operator(&mut self, name: &str, sort: Option<TermId>, operands: &[TermId]) -> Result<TermId> {
        let name = self.env.eval.store.names.intern(main_name(name).as_bytes());
        let symbols = self.script.vocabulary.overloads(self.env, name)?;
        if operands.len() == 1
            && matches!(self.env.eval.store.sugar(symbols[0]), Sugar::Chainable(_) | Sugar::Pairwise(_))
        {
            return Err(Fault::Arity { name, expected: 2, at_least: true, found: 1 }.into());
        }
        self.coercing(operands, |this, operands| this.newest_that_fits(&symbols, sort, operands))
    }

    /// `is-C` and `(as ff3 F)`, whose names are made up of others.
    fn unlisted(
        &mut self,
        name: NameId,
        sort: Option<TermId>,
        operands: &[TermId],
    ) -> Result<Option<TermId>> {
        let text = self.env.eval.store.names.bytes(name).to_vec();
        let is_integer =
            |digits: &[u8]| number(digits.strip_prefix(b"-").unwrap_or(digits)) == Some(TokenKind::Numeral);
        match (&text[..], sort.map(|sort| self.env.eval.store.get(sort)), operands) {
            ([b'i', b's', b'-', constructor @ ..], None, &[subject]) => {
                let constructor = self.env.eval.store.names.intern(constructor);
                self.tester(constructor, subject).map(Some)
            }
            ([b'f', b'f', digits @ ..], Some(Term::Apply(_, modulus)), []) if is_integer(digits) => {
                self.residue(digits, modulus).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// Of a signature's overloads, the newest that takes all its operands here, or else the newest that is well
    /// typed. The error is that of the newest.
    fn newest_that_fits(
        &mut self,
        symbols: &[TermId],
        sort: Option<TermId>,
        operands: &[TermId],
    ) -> Result<TermId> {
        let mut attempts = Vec::new();
        for &symbol in symbols {
            let attempt = self.instance(symbol, sort).and_then(|instance| self.apply(instance, operands));
            match fitting(attempt.clone())? {
                Some(term) if !self.is_function(term)? => return Ok(term),
                _ => attempts.push(attempt),
            }
        }
        attempts.swap_remove(attempts.iter().position(Result::is_ok).unwrap_or(0))
    }

    /// A symbol whose operands do not determine its sort, at the sort that `as` gives.
    fn instance(&mut self, symbol: TermId, sort: Option<TermId>) -> Result<TermId> {
        match (self.env.eval.store.symbol(symbol), self.env.eval.store.sugar(symbol), sort) {
            (_, Sugar::Ambiguous, Some(sort)) => Ok(self.env.eval.store.pair(PairKind::Opaque, symbol, sort)),
            (Some(symbol), Sugar::Ambiguous, None) => Err(Fault::Ambiguous(symbol.name).into()),
            _ => Ok(symbol),
        }
    }

    fn apply(&mut self, function: TermId, operands: &[TermId]) -> Result<TermId> {
        if let Some(Role::Macro { params, body }) = self.env.eval.store.role(function).cloned() {
            // Expanding a macro checks neither the sorts of its operands nor what its binders capture.
            let unexpanded = self.env.eval.store.apply_all(function, operands);
            self.typed(unexpanded)?;
            let parts: FxHashSet<TermId> =
                self.env.eval.store.subterms(&[body], |_| true).into_iter().collect();
            self.env.eval.charge(parts.len() as u64)?;
            if parts.iter().any(|&part| self.env.eval.store.is_variable(part)) {
                for (_, &operand) in params.iter().zip(operands).filter(|(param, _)| parts.contains(param)) {
                    refuse_capture(
                        self.env.free_variables(operand)?.into_iter().find(|it| parts.contains(it)),
                    )?;
                }
            }
        } else if operands.is_empty() {
            return self.typed(function);
        }
        let term = self.env.apply(function, operands)?;
        self.typed(term)
    }

    /// If an application is ill-typed as it stands, its integers are taken as reals.
    fn coercing(
        &mut self,
        operands: &[TermId],
        apply: impl Fn(&mut Self, &[TermId]) -> Result<TermId>,
    ) -> Result<TermId> {
        apply(self, operands).or_else(|error| {
            if !matches!(error.fault(), Fault::IllTyped(_)) {
                return Err(error);
            }
            let coerced: Vec<TermId> = operands.iter().map(|&operand| self.as_real(operand)).collect();
            fitting(apply(self, &coerced))?.ok_or(error)
        })
    }

    /// `(to_real term)` if the term is an `Int`; otherwise the term.
    pub fn as_real(&mut self, term: TermId) -> TermId {
        if self.has_sort(term, "Int") { self.build("to_real", &[term]).unwrap_or(term) } else { term }
    }

    fn has_sort(&mut self, term: TermId, sort: &str) -> bool {
        self.standard(sort).is_ok_and(|sort| self.env.eval.store.known_type(term) == Some(sort))
    }

    fn is_function(&mut self, term: TermId) -> Result<bool> {
        let sort = self.env.eval.type_of(term)?;
        Ok(matches!(self.env.eval.store.get(sort), Term::Pair(PairKind::Arrow, ..)))
    }
}

/// `None` if the sorts do not fit. Any other fault leaves open whether they do, and stays one.
fn fitting(attempt: Result<TermId>) -> Result<Option<TermId>> {
    match attempt {
        Err(error)
            if matches!(
                error.fault(),
                Fault::IllTyped(_) | Fault::WrongType { .. } | Fault::Arity { .. }
            ) =>
        {
            Ok(None)
        }
        other => other.map(Some),
    }
}
