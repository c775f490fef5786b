//! A signature that has been loaded to be looked at, as the linter and the editor's services share it.
//!
//! The kernel loads the signature, and they read what it built, so all agree on what the text means.

mod places;
mod refusals;
mod tree;

pub(crate) use places::{Command, Outline, Reader};
pub(crate) use refusals::Refusals;
pub(crate) use tree::Tree;

use crate::{Files, Options, Proof, Source};

/// A signature or a proof that has been loaded to be looked at.
///
/// ```
/// use eoscope_core::{Analysis, Options, Source};
///
/// let text = "(declare-const Int Type) (declare-rule odd ((n Int)) :premises (true) :args (n) :conclusion n)";
/// let findings = Analysis::new(&Source::new("odd.eo", text), &Options::default(), &()).findings();
/// assert_eq!(findings[0].code, "not-a-formula");
/// ```
pub struct Analysis {
    pub(crate) proof: Proof,
    pub(crate) outline: Outline,
    pub(crate) refusals: Refusals,
}

impl Analysis {
    /// Loads `source` as [`Proof::check`] does. It goes on after a declaration or a step that fails.
    pub fn new(source: &Source, options: &Options, files: &dyn Files) -> Self {
        let options = Options { keep_going: true, notes_declarations: true, ..options.clone() };
        let proof = Proof::check(source, &options, files, &mut ());
        let outline = Outline::of(&proof);
        Self { refusals: Refusals::of(&proof, &outline), outline, proof }
    }

    /// Like [`Self::new`], but reads `source` as a signature even if its name does not end in `.eo`.
    pub fn of_signature(source: &Source, options: &Options, files: &dyn Files) -> Self {
        Self::new(source, &Options { is_signature: true, ..options.clone() }, files)
    }

    /// The outcome of loading, with the sources, the catalogue and the means to unfold calls.
    pub fn proof(&self) -> &Proof {
        &self.proof
    }
}
