//! What a term is in the logic. The module `logic` decides that, and the store remembers it.

use super::{Store, TermId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// A first-class term: it denotes a value of its sort.
    Term,
    Sort,
    /// A proper list of first-class terms.
    List,
    /// A symbol, perhaps with some operands, whose type is no sort so far.
    Operator,
    /// A symbol that lacks some of its opaque arguments.
    Indexed,
    /// A binder that lacks its variables or its body.
    Binder,
    /// None of these, whatever it is applied to.
    Unfit,
}

#[derive(Clone, Copy, Debug)]
pub struct Standing {
    pub class: Class,
    /// If not, it has no free variable.
    pub may_be_open: bool,
}

impl Store {
    #[inline(always)]
    pub fn standing(&self, id: TermId) -> Option<Standing> {
        *self.standings.get(id.index())?
    }

    #[inline(always)]
    pub fn set_standing(&mut self, id: TermId, standing: Standing) {
        if self.standings.len() <= id.index() {
            self.standings.resize(self.nodes.len(), None);
        }
        self.standings[id.index()] = Some(standing);
    }
}
