//! The hash-consed store of terms.
//!
//! A term is found through its newest part: each term remembers the first term that was built on it, which
//! for a list cell is nearly always the only one, and lies next to it in memory. Only atoms and later
//! parents go to a hash table.
//!
//! Terms are old or young. While a step is checked, new terms are young: they have a small table of their
//! own, and most are dropped when the step ends (see `collect`). No old term points at a young one, except
//! as its type.

use std::borrow::Cow;

use indexmap::IndexSet;
use num_traits::ToPrimitive;
use rustc_hash::FxBuildHasher;

use super::{
    Category, Fraction, Literal, Names, Role, Side, Standing, Sugar, Symbol, SymbolId, Table, Term, TermId,
};
use crate::limits::Limit;

/// What occurs anywhere in a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Flags(u32);

impl Flags {
    pub const NONE: Self = Self(0);
    /// A parameter: the term is not ground.
    pub const OPEN: Self = Self(1);
    /// A program or an operator. A ground term that has one is stuck.
    pub const COMPUTES: Self = Self(2);
    const BITS: u32 = 2;
    const MASK: u32 = 3;
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub term: Term,
    /// The [`Flags`] and, above them, the mark: scratch space for one algorithm at a time, zero in between.
    pub flags_and_mark: u32,
    /// The first term whose newest part this is.
    pub parent: TermId,
    /// What would take a walk to find. For an application of an application, its head. For any other `(f a b)`,
    /// what is left of `b` after all applications of `f` down its right side.
    pub shortcut: TermId,
    /// The type, once it has been computed.
    pub ty: TermId,
}

impl Node {
    #[inline(always)]
    pub fn mark(&self) -> u32 {
        self.flags_and_mark >> Flags::BITS
    }

    #[inline(always)]
    pub fn set_mark(&mut self, mark: u32) {
        self.flags_and_mark = self.flags_and_mark & Flags::MASK | mark << Flags::BITS;
    }
}

#[derive(Clone)]
pub struct Store {
    pub names: Names,
    symbols: Vec<Symbol>,
    /// The binders marked `:binds-all`.
    pub wide_binders: Vec<TermId>,
    pub(super) nodes: Vec<Node>,
    pub(super) literals: IndexSet<Literal, FxBuildHasher>,
    pub(super) literal_bytes: u64,
    pub(super) old: Table,
    pub(super) young: Table,
    /// The first young id, or `u32::MAX` between steps.
    pub(super) boundary: u32,
    pub(super) old_literals: usize,
    /// Old terms whose type is young.
    pub(super) typed_young: Vec<TermId>,
    pub(super) collector: super::collect::Collector,
    /// The `eo::hash` of each term that has been asked for one, or 0. It may be shorter than `nodes`.
    pub(super) ranks: Vec<u32>,
    last_rank: u32,
    /// By term, as far as it has been asked for. It may be shorter than `nodes`.
    pub(super) standings: Vec<Option<Standing>>,
}

impl Default for Store {
    fn default() -> Self {
        let mut store = Self {
            names: Names::default(),
            symbols: Vec::new(),
            wide_binders: Vec::new(),
            nodes: Vec::new(),
            literals: IndexSet::default(),
            literal_bytes: 0,
            old: Table::default(),
            young: Table::default(),
            boundary: u32::MAX,
            old_literals: 0,
            typed_young: Vec::new(),
            collector: Default::default(),
            ranks: Vec::new(),
            last_rank: 0,
            standings: Vec::new(),
        };
        store.declare_built_ins();
        store
    }
}

impl Store {
    fn declare_built_ins(&mut self) {
        let mut declare = |name: &str, role, ty| {
            let name = self.names.intern(name.as_bytes());
            self.declare(Symbol { name, role, span: None }, ty)
        };
        let plain = || Role::Constant(Sugar::None);
        let list = Sugar::List { side: Side::Right, nil: TermId::LIST_NIL, collapses: false };
        // In the order of the constants of `TermId`.
        declare("eo::none", plain(), TermId::TYPE);
        declare("Type", plain(), TermId::TYPE);
        declare("Bool", plain(), TermId::TYPE);
        declare("false", plain(), TermId::BOOL);
        declare("true", plain(), TermId::BOOL);
        declare("eo::undeclared", plain(), TermId::TYPE);
        declare("...", plain(), TermId::UNDECLARED);
        declare("eo::self", Role::Param { is_list: false }, TermId::UNDECLARED);
        declare("eo::List", plain(), TermId::TYPE);
        declare("eo::List::nil", plain(), TermId::LIST);
        declare("eo::List::cons", Role::Constant(list), TermId::NONE);
        declare("eo::stand-in", plain(), TermId::UNDECLARED);
        let element = declare("T", Role::Param { is_list: false }, TermId::TYPE);
        let ty = self.arrows(&[element, TermId::LIST], TermId::LIST);
        self.set_type(TermId::LIST_CONS, ty);
        self.nodes[TermId::UNDECLARED.index()].flags_and_mark = Flags::OPEN.0;
        self.nodes[TermId::SKIPPED.index()].flags_and_mark = Flags::COMPUTES.0;
    }

    /// A fresh symbol. None is declared during a step, so symbols are always old.
    pub fn declare(&mut self, symbol: Symbol, ty: TermId) -> TermId {
        let id = SymbolId(self.symbols.len() as u32);
        let (term, flags) = match symbol.role {
            Role::Param { .. } => (Term::Param(id), Flags::OPEN),
            Role::Macro { .. } => (Term::Symbol(id), Flags::OPEN),
            Role::Program(_) => (Term::Symbol(id), Flags::COMPUTES),
            _ => (Term::Symbol(id), Flags::NONE),
        };
        self.symbols.push(symbol);
        self.nodes.push(Node {
            term,
            flags_and_mark: flags.0,
            parent: TermId::NONE,
            shortcut: TermId::NONE,
            ty,
        });
        TermId(self.nodes.len() as u32 - 1)
    }

    #[inline(always)]
    pub fn get(&self, id: TermId) -> Term {
        self.nodes[id.index()].term
    }

    #[inline]
    pub fn symbol(&self, id: TermId) -> Option<&Symbol> {
        match self.get(id) {
            Term::Symbol(symbol) | Term::Param(symbol) => Some(&self.symbols[symbol.0 as usize]),
            _ => None,
        }
    }

    #[inline]
    pub fn role(&self, id: TermId) -> Option<&Role> {
        self.symbol(id).map(|symbol| &symbol.role)
    }

    pub fn set_role(&mut self, id: TermId, role: Role) {
        if let Term::Symbol(symbol) = self.get(id) {
            self.symbols[symbol.0 as usize].role = role;
        }
    }

    #[inline]
    pub fn sugar(&self, id: TermId) -> Sugar {
        match self.role(id) {
            Some(Role::Constant(sugar)) => *sugar,
            Some(Role::Constructor { ambiguous: true, .. }) => Sugar::Ambiguous,
            _ => Sugar::None,
        }
    }

    #[inline]
    pub fn is_list_param(&self, id: TermId) -> bool {
        !self.is_ground(id) && matches!(self.role(id), Some(Role::Param { is_list: true }))
    }

    #[inline(always)]
    fn flags(&self, id: TermId) -> u32 {
        self.nodes[id.index()].flags_and_mark & Flags::MASK
    }

    #[inline(always)]
    pub fn has(&self, id: TermId, flags: Flags) -> bool {
        self.flags(id) & flags.0 != 0
    }

    #[inline(always)]
    pub fn is_ground(&self, id: TermId) -> bool {
        !self.has(id, Flags::OPEN)
    }

    /// Ground, and with nothing left to evaluate.
    #[inline(always)]
    pub fn is_value(&self, id: TermId) -> bool {
        self.flags(id) == Flags::NONE.0
    }

    #[inline(always)]
    pub fn is_stuck(&self, id: TermId) -> bool {
        self.flags(id) == Flags::COMPUTES.0
    }

    #[inline(always)]
    pub fn is_young(&self, id: TermId) -> bool {
        id.0 >= self.boundary
    }

    #[inline(always)]
    pub fn known_type(&self, id: TermId) -> Option<TermId> {
        self.nodes[id.index()].ty.present()
    }

    #[inline]
    pub fn set_type(&mut self, id: TermId, ty: TermId) {
        self.nodes[id.index()].ty = ty;
        if self.is_young(ty) && !self.is_young(id) {
            self.typed_young.push(id);
        }
    }

    /// Keeps only the types that were declared.
    pub fn forget_computed_types(&mut self) {
        self.standings.clear();
        for node in
            self.nodes.iter_mut().filter(|node| !matches!(node.term, Term::Symbol(_) | Term::Param(_)))
        {
            node.ty = TermId::NONE;
        }
    }

    /// A number that no other term has had or will have, and that this term keeps while it lives.
    pub fn rank(&mut self, id: TermId) -> Result<u32, Limit> {
        if self.ranks.len() <= id.index() {
            self.ranks.resize(self.nodes.len(), 0);
        }
        if self.ranks[id.index()] == 0 {
            self.last_rank = self.last_rank.checked_add(1).ok_or(Limit::Capacity)?;
            self.ranks[id.index()] = self.last_rank;
        }
        Ok(self.ranks[id.index()])
    }

    /// Changes a term's mark, and gives what it was.
    #[inline(always)]
    pub fn update_mark(&mut self, id: TermId, update: impl FnOnce(u32) -> u32) -> u32 {
        let node = &mut self.nodes[id.index()];
        let mark = node.mark();
        node.set_mark(update(mark));
        mark
    }

    /// What is left of `list` after all applications of `f` down its right side, in constant time. `f` is no
    /// application.
    #[inline(always)]
    pub fn list_end(&self, f: TermId, list: TermId) -> TermId {
        let node = &self.nodes[list.index()];
        if matches!(node.term, Term::Apply2(head, ..) if head == f) { node.shortcut } else { list }
    }

    /// What `id` applies, or `id` itself if it is not an application, in constant time.
    #[inline]
    pub fn head(&self, id: TermId) -> TermId {
        match self.get(id) {
            Term::Apply(f, _) | Term::Apply2(f, ..) if self.is_application(f) => {
                self.nodes[id.index()].shortcut
            }
            Term::Apply(f, _) | Term::Apply2(f, ..) => f,
            _ => id,
        }
    }

    #[inline(always)]
    fn is_application(&self, id: TermId) -> bool {
        matches!(self.get(id), Term::Apply(..) | Term::Apply2(..))
    }

    #[expect(clippy::len_without_is_empty, reason = "a store begins with the built-in terms")]
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Roughly the memory in use, tables included.
    pub fn bytes(&self) -> u64 {
        self.nodes.len() as u64 * (size_of::<Node>() as u64 + 24) + self.literal_bytes
    }

    /// `term` must be in its one form: build applications with [`Self::apply`] and literals with
    /// [`Self::literal`].
    #[inline(always)]
    pub fn intern(&mut self, term: Term) -> TermId {
        let [a, b, c] = term.parts();
        let id = TermId(self.nodes.len() as u32);
        let newest = a.max(b).max(c);
        let parent = self.nodes[newest.index()].parent;
        if parent != TermId::NONE && self.get(parent) == term {
            return parent;
        }
        let is_same_age = self.boundary == u32::MAX || self.is_young(newest);
        if parent == TermId::NONE && newest != TermId::NONE && is_same_age {
            self.nodes[newest.index()].parent = id;
        } else if let Some(found) = self.find_or_reserve(term, newest, parent) {
            return found;
        }
        let own = if matches!(term, Term::Op(..)) { Flags::COMPUTES } else { Flags::NONE };
        let flags_and_mark = own.0 | self.flags(a) | self.flags(b) | self.flags(c);
        let shortcut = match term {
            Term::Apply(..) | Term::Apply2(..) if self.is_application(a) => self.head(a),
            Term::Apply2(..) => self.list_end(a, c),
            _ => TermId::NONE,
        };
        self.nodes.push(Node { term, flags_and_mark, parent: TermId::NONE, shortcut, ty: TermId::NONE });
        id
    }

    /// Looks in the tables. If the term is not there, enters it under the next id.
    #[inline(always)]
    fn find_or_reserve(&mut self, term: Term, newest: TermId, parent: TermId) -> Option<TermId> {
        let (hash, nodes) = (term.hash(), &self.nodes);
        let is_term = |id: u32| nodes[id as usize].term == term;
        let may_be_old = self.boundary != u32::MAX
            && !self.is_young(newest)
            && (parent != TermId::NONE || newest == TermId::NONE);
        if may_be_old && let Ok(found) = self.old.find(hash, is_term) {
            return Some(TermId(found));
        }
        let table = if self.boundary == u32::MAX { &mut self.old } else { &mut self.young };
        table
            .find(hash, is_term)
            .map_err(|vacancy| table.fill(vacancy, hash, nodes.len() as u32))
            .ok()
            .map(TermId)
    }

    pub fn integer(&mut self, value: i64) -> TermId {
        self.intern(Term::Integer(value))
    }

    pub fn literal(&mut self, literal: Literal) -> TermId {
        let small = match &literal {
            Literal::Numeral(value) => value.to_i64().map(Term::Integer),
            Literal::Rational(Fraction { numerator, denominator }) => {
                denominator.to_u32().zip(numerator.to_i64()).map(|(below, above)| Term::Ratio(below, above))
            }
            _ => None,
        };
        let term = small.unwrap_or_else(|| {
            let bytes = Self::bytes_of(&literal);
            let (index, is_new) = self.literals.insert_full(literal);
            self.literal_bytes += if is_new { bytes } else { 0 };
            Term::Literal(index as u32)
        });
        self.intern(term)
    }

    pub(super) fn bytes_of(literal: &Literal) -> u64 {
        size_of::<Literal>() as u64 + literal.size() / 8
    }

    pub fn value(&self, id: TermId) -> Option<Cow<'_, Literal>> {
        Some(match self.get(id) {
            Term::Integer(value) => Cow::Owned(Literal::Numeral(value.into())),
            Term::Ratio(denominator, numerator) => Cow::Owned(Literal::Rational(Fraction {
                numerator: numerator.into(),
                denominator: denominator.into(),
            })),
            Term::Literal(index) => Cow::Borrowed(&self.literals[index as usize]),
            _ => return None,
        })
    }

    /// The bytes of a string that could be a symbol's name.
    pub fn variable_name(&self, string: TermId) -> Option<Vec<u8>> {
        let Literal::String(codes) = &*self.value(string)? else { return None };
        codes.iter().map(|&code| u8::try_from(code).ok()).collect()
    }

    pub fn category(&self, id: TermId) -> Option<Category> {
        match self.get(id) {
            Term::Integer(_) => Some(Category::Numeral),
            Term::Ratio(..) => Some(Category::Rational),
            Term::Literal(index) => Some(self.literals[index as usize].category()),
            _ => None,
        }
    }
}
