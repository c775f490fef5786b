//! The names, sorts, datatypes and functions of a script.

use eoscope_kernel::syntax::is_simple_symbol;
use eoscope_kernel::term::{PairKind, Role, Term, TermId};

use super::terms::application;
use super::{Result, Script};
use crate::print::symbol_text;

/// Sorts are written by recursion, as trees.
const MOST_SORT_PARTS: usize = 500;

/// The words of SMT-LIB and of solvers that a signature need not declare.
const RESERVED: &str = "! _ as let match par forall exists lambda String RegLan Relation Table Float16 Float32 Float64 \
    Float128 RNE RNA RTP RTN RTZ bv2nat int2bv List assert push pop reset exit echo simplify include true false Bool";
/// Before a dot, these begin the names of a solver's operators.
const THEORIES: &str = "bag ff fmf fp int nullable re real rel sep seq set str table tuple";

/// A name of the signature is written as it is, so it must be one token.
pub(super) fn plain(name: String) -> Result<String> {
    match is_simple_symbol(name.as_bytes()) && !name.contains(':') {
        true => Ok(name),
        false => Err(format!("SMT-LIB has no `{name}`")),
    }
}

impl Script<'_, '_> {
    fn is_free(&mut self, name: &str) -> bool {
        let id = self.printer.env.eval.store.names.intern(name.as_bytes());
        let is_of_signature =
            self.printer.env.scope.overloads(id).any(|it| self.printer.signature_name(it).is_some());
        !(name.is_empty()
            || is_of_signature
            || self.taken.contains(name)
            || RESERVED.split(' ').any(|word| word == name))
    }

    /// The datatype of a constructor or a selector.
    pub(super) fn owner(&mut self, symbol: TermId) -> Option<TermId> {
        let store = &self.printer.env.eval.store;
        let ty = store.known_type(symbol).filter(|_| self.printer.signature_name(symbol).is_none())?;
        let (domains, range) = store.domains(ty);
        if let Some(Role::Constructor { .. }) = store.role(symbol) {
            return Some(store.head(range));
        }
        let datatype = store.head(*domains.first()?);
        if !self.selectors.contains_key(&datatype) {
            let selectors = self.members(datatype).into_iter().flat_map(|member| member.1).collect();
            self.selectors.insert(datatype, selectors);
        }
        self.selectors[&datatype].contains(&symbol).then_some(datatype)
    }

    /// A name like `wanted` that means nothing else.
    pub(super) fn fresh(&mut self, wanted: &str) -> String {
        let stem = wanted
            .trim_start_matches(['@', '.', '-'])
            .replace(|it: char| it.is_control() || "|\\".contains(it), "_");
        let is_of_theory =
            stem.split_once('.').is_some_and(|(start, _)| THEORIES.split(' ').any(|it| it == start));
        // Under `as`, `ff1` is an element of a field.
        let is_of_theory = is_of_theory
            || stem
                .strip_prefix("ff")
                .is_some_and(|rest| rest.starts_with(|it: char| it == '-' || it.is_ascii_digit()));
        let numbered = (self.taken.len()..).map(|number| format!("{stem}_{number}"));
        let mut names = (!is_of_theory).then(|| stem.clone()).into_iter().chain(numbered);
        let name = names.find(|name| self.is_free(name)).unwrap_or_default();
        self.taken.insert(name.clone());
        // Eunoia allows a colon in a plain symbol, and SMT-LIB does not.
        if name.contains(':') { format!("|{name}|") } else { symbol_text(name.as_bytes()) }
    }

    /// Of a user's symbol or a variable.
    pub(super) fn name(&mut self, term: TermId) -> String {
        if let Some(name) = self.names.get(&term) {
            return name.clone();
        }
        let store = &self.printer.env.eval.store;
        let own = match store.get(term) {
            Term::Pair(PairKind::Variable, name, _) => store.variable_name(name),
            _ => store.symbol(term).map(|symbol| store.names.bytes(symbol.name).to_vec()),
        };
        let name = self.fresh(&String::from_utf8_lossy(&own.unwrap_or_default()));
        self.names.insert(term, name.clone());
        name
    }

    /// The name of a user's function or of a free variable, which is declared if it was not.
    pub(super) fn declared(&mut self, symbol: TermId) -> Result<String> {
        let ty = self.printer.env.eval.try_type(symbol).ok().flatten().ok_or("a symbol has no sort")?;
        let ((domains, range), owner) = (self.printer.env.eval.store.domains(ty), self.owner(symbol));
        self.datatypes.extend(owner);
        if owner.is_some() || self.names.contains_key(&symbol) {
            return Ok(self.name(symbol));
        }
        let name = self.name(symbol);
        self.declare(&name, &domains, range).map(|()| name)
    }

    fn declare(&mut self, name: &str, domains: &[TermId], range: TermId) -> Result<()> {
        let domains: Vec<String> = domains.iter().map(|&domain| self.sort(domain)).collect::<Result<_>>()?;
        let range = self.sort(range)?;
        self.commands += &match &domains[..] {
            [] => format!("(declare-const {name} {range})\n"),
            _ => format!("(declare-fun {name} ({}) {range})\n", domains.join(" ")),
        };
        Ok(())
    }

    /// The function that stands for a symbol of the solver's, where it has these operands and so is `term`.
    pub(super) fn unknown(&mut self, symbol: TermId, operands: &[TermId], term: TermId) -> Result<String> {
        let eval = &mut self.printer.env.eval;
        let sorts: Option<Vec<TermId>> =
            operands.iter().chain([&term]).map(|&it| eval.try_type(it).ok()?).collect();
        let key = (symbol, sorts.ok_or("a symbol has no sort")?);
        if let Some(name) = self.unknowns.get(&key) {
            return Ok(name.clone());
        }
        let head = self.printer.parts(term).head;
        let name = self.fresh(&self.printer.signature_name(head).map(String::from).unwrap_or_default());
        let (more, range) = self.printer.env.eval.store.domains(key.1[operands.len()]);
        self.declare(&name, &[&key.1[..operands.len()], &more].concat(), range)?;
        self.unknowns.insert(key, name.clone());
        Ok(name)
    }

    pub(super) fn sort_of(&mut self, term: TermId) -> Result<String> {
        let sort = self.printer.env.eval.try_type(term).ok().flatten().ok_or("a term has no sort")?;
        self.sort(sort)
    }

    pub(super) fn sort(&mut self, sort: TermId) -> Result<String> {
        self.sort_within(sort, &mut { MOST_SORT_PARTS })
    }

    fn sort_within(&mut self, sort: TermId, room: &mut usize) -> Result<String> {
        *room = room.checked_sub(1).ok_or("a sort is too large to write out")?;
        let store = &self.printer.env.eval.store;
        if let Term::Integer(index) = store.get(sort) {
            return Ok(index.to_string());
        }
        let (head, operands) = match store.get(sort) {
            Term::Pair(PairKind::Arrow, ..) => {
                let (domains, range) = store.domains(sort);
                (None, [domains, vec![range]].concat())
            }
            _ => {
                let parts = self.printer.parts(sort);
                (Some(parts.head), parts.operands)
            }
        };
        let operands: Vec<String> =
            operands.into_iter().map(|it| self.sort_within(it, room)).collect::<Result<_>>()?;
        let Some(head) = head else {
            self.is_higher_order = true;
            return Ok(application("->", operands));
        };
        let spellings = &self.printer.style.guide.smtlib;
        match self.printer.signature_name(head).map(String::from) {
            Some(name) if !name.starts_with('@') => {
                let name = plain(name)?;
                let template =
                    spellings.get(&format!("{name} {}", operands.join(" "))).or(spellings.get(&name));
                let spelled = template.and_then(|it| {
                    it.filled(|hole| operands.get(hole.parse::<usize>().ok()?.checked_sub(1)?).cloned())
                });
                Ok(spelled.unwrap_or_else(|| application(&name, operands)))
            }
            Some(_) => Ok(self.declared_sort(sort, 0)),
            None => Ok(application(&self.declared_sort(head, operands.len()), operands)),
        }
    }

    fn declared_sort(&mut self, symbol: TermId, arity: usize) -> String {
        let is_new = !self.names.contains_key(&symbol);
        let name = self.name(symbol);
        match self.printer.env.eval.store.role(symbol) {
            Some(Role::Datatype(_)) => drop(self.datatypes.insert(symbol)),
            Some(Role::Param { .. }) => {}
            _ => self.sorts.extend(is_new.then(|| format!("(declare-sort {name} {arity})\n"))),
        }
        name
    }

    /// The constructors of a datatype, each with its selectors.
    fn members(&self, datatype: TermId) -> Vec<(TermId, Vec<TermId>)> {
        let store = &self.printer.env.eval.store;
        let Some(&Role::Datatype(constructors)) = store.role(datatype) else { return Vec::new() };
        let with_selectors = |constructor| match store.role(constructor)? {
            &Role::Constructor { selectors, .. } => Some((constructor, store.elements(selectors)?)),
            _ => None,
        };
        store.elements(constructors).into_iter().flatten().filter_map(with_selectors).collect()
    }

    /// Declares the datatypes that have been met, and those in their fields, in the blocks of the proof.
    pub(super) fn datatypes(&mut self) -> Result<String> {
        let mut declarations = Vec::new();
        while let Some(&datatype) = self.datatypes.get_index(declarations.len()) {
            let (mut constructors, mut params) = (Vec::new(), Vec::new());
            for (constructor, selectors) in self.members(datatype) {
                let store = &self.printer.env.eval.store;
                params = store
                    .known_type(constructor)
                    .map(|ty| store.spine(store.domains(ty).1).1)
                    .unwrap_or_default();
                let mut fields = String::new();
                for selector in selectors {
                    let store = &self.printer.env.eval.store;
                    let field =
                        store.known_type(selector).and_then(|ty| store.get(ty).children().next_back());
                    fields += &format!(
                        " ({} {})",
                        self.name(selector),
                        self.sort(field.ok_or("a field has no sort")?)?
                    );
                }
                constructors.push(format!("({}{fields})", self.name(constructor)));
            }
            let head = format!("({} {})", self.name(datatype), params.len());
            let (params, body) =
                (Vec::from_iter(params.into_iter().map(|it| self.name(it))), constructors.join(" "));
            let body = if params.is_empty() {
                format!("({body})")
            } else {
                format!("(par ({}) ({body}))", params.join(" "))
            };
            let first_member = self.members(datatype).first().map(|member| member.0);
            declarations.push((datatype, first_member, head, body));
        }
        // All the sorts of a block are older than its constructors.
        declarations.sort_unstable();
        let blocks = declarations.chunk_by(|earlier, later| Some(later.0) < earlier.1).map(|block| {
            let (heads, bodies): (Vec<&str>, Vec<&str>) =
                block.iter().map(|it| (&it.2[..], &it.3[..])).unzip();
            format!("(declare-datatypes ({})\n  ({}))\n", heads.join(" "), bodies.join("\n   "))
        });
        Ok(blocks.collect())
    }
}
