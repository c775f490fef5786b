//! The likely cause of a failure under the built-in signature, where that lies outside the proof.

use eoscope_kernel::fault::Fault;
use eoscope_kernel::syntax::FileId;

use super::Proof;
use crate::FailureKind;

/// Only so many bytes are searched for signs, since this is done for each failure.
const HEAD: usize = 1 << 16;

const INTERNAL_NAME: &str = "this is a name from inside cvc5, which it prints for a term that the calculus cannot \
    write, so no checker can read the step";
const INTERNAL_MATCH: &str = "cvc5 prints the parts of a `match` under names that no signature has, so no checker can \
    read the step. Write the `match` in the problem with `ite` and testers";
const NO_DECLARATIONS: &str = "the proof declares nothing, as when cvc5 has `--proof-print-reference`. Give its \
    problem too: with `--reference=PROBLEM.smt2`, or in the page's problem pane";

impl Proof {
    /// Of the failure with this index.
    pub(super) fn likely_cause(&self, index: usize, kind: FailureKind) -> Option<&'static str> {
        let (error, step) = &self.faults[index];
        let other_version =
            self.advice.filter(|_| error.span().is_some_and(|span| span.file == FileId::MAIN))?;
        let text = self.sources[0].bytes();
        let has = |words: &[u8]| text[..text.len().min(HEAD)].windows(words.len()).any(|it| it == words);
        // A solver makes no slips of the pen, and is known by how it names its steps.
        let is_from_solver =
            step.is_some_and(|step| self.id(step.0 as usize).starts_with("@p")) || has(b"(define @t1 ");
        match *error.fault() {
            Fault::UnknownSymbol(name) => {
                let name = self.names().bytes(name);
                let is_internal =
                    name.contains(&b'_') && name.iter().all(|&it| it.is_ascii_uppercase() || it == b'_');
                let is_abbreviation =
                    matches!(name, [b'@', b't', digits @ ..] if digits.iter().all(u8::is_ascii_digit));
                let is_of_theory = !is_abbreviation && (name.starts_with(b"@") || name.contains(&b'.'));
                match name {
                    _ if !is_from_solver => None,
                    _ if !is_of_theory && self.options.reference.is_none() && !has(b"(declare-") => {
                        Some(NO_DECLARATIONS)
                    }
                    b"MATCH" | b"MATCH_CASE" | b"MATCH_BIND_CASE" => Some(INTERNAL_MATCH),
                    _ if is_internal => Some(INTERNAL_NAME),
                    _ => is_of_theory.then_some(other_version),
                }
            }
            Fault::UnknownRule(_) | Fault::Count { .. } | Fault::IllTyped(_) => {
                is_from_solver.then_some(other_version)
            }
            // Any step may fail in a proof that has a spelling of the versions before 1.3.1.
            _ => {
                let is_of_step = matches!(
                    kind,
                    FailureKind::Match
                        | FailureKind::IllTyped
                        | FailureKind::Requirement
                        | FailureKind::Stuck
                );
                (is_of_step && is_from_solver && has(b"(declare-type ")).then_some(other_version)
            }
        }
    }
}
