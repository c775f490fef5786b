//! Files that come one at a time: telling a problem from a proof, and what stays when another proof is opened.

use crate::examples;
use crate::work::{self, Document, Role, Work};

/// How much of a text is looked at. A benchmark may open with a long account of its source.
pub const SNIFFED: usize = 1 << 16;

/// Whether a text that starts like this is a proof or a problem, if its commands tell.
pub fn role_by_start(start: &[u8]) -> Option<Role> {
    let text = String::from_utf8_lossy(start);
    let has = |names: &[&str]| {
        let code = text.split(['\n', '\r']).filter_map(|line| line.split(';').next());
        let mut words =
            code.flat_map(|line| line.split('(').skip(1)).filter_map(|it| it.split([' ', '\t', ')']).next());
        words.any(|word| names.contains(&word))
    };
    if text.trim_start().starts_with("unsat")
        || has(&["assume", "assume-push", "step", "declare-rule", "include"])
    {
        Some(Role::Proof)
    } else {
        has(&["set-logic", "set-info", "assert", "check-sat"]).then_some(Role::Problem)
    }
}

/// The role of a file that comes alone, where its text knows better than its name.
pub fn lone_role(path: &str, start: &[u8], by_name: Role) -> Role {
    match by_name {
        Role::Proof | Role::Problem if !path.ends_with(".eo") => role_by_start(start).unwrap_or(by_name),
        _ => by_name,
    }
}

/// Whether the proof is named after the problem, as `a.cpc` and `a.smt2.cpc` are after `a.smt2`.
fn is_named_after(proof: &str, problem: &str) -> bool {
    let stem = |path: &'_ str| path.rsplit_once('.').map_or(path, |(stem, _)| stem).to_owned();
    stem(proof) == stem(problem) || stem(proof) == problem
}

/// How the problem stands to the proof that is about to be closed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pairing {
    /// There is no proof yet.
    Alone,
    /// The problem came after the proof, and the proof has not been found to refute it.
    Doubtful,
    Paired,
}

impl<T: Clone> Work<T> {
    /// The same signature around another proof, whose text begins with `start`. The problem stays if it is
    /// likely to be the new proof's.
    pub fn with_proof(mut self, proof: Document<T>, start: &[u8], pairing: Pairing) -> Self {
        let stays = self.settings.reference.as_deref().is_some_and(|problem| match pairing {
            _ if examples::is_problem(problem) => false,
            _ if is_named_after(&proof.path, problem) => true,
            Pairing::Alone => true,
            Pairing::Doubtful => !is_named_after(&self.proof.path, problem),
            Pairing::Paired => false,
        });
        if !stays {
            self.remove_problem();
        }
        // A signature that was opened on its own stood in the place of the proof.
        let start = String::from_utf8_lossy(start);
        if work::includes(&start).any(|target| target.rsplit('/').next() == Some(&self.proof.path)) {
            self.add_file(self.proof.clone());
        }
        self.remove_file(&proof.path);
        Self { proof, is_slice: false, ..self }
    }
}

/// The notice about files that are no longer open.
pub fn closed(paths: &[&str]) -> Option<String> {
    Some(match paths {
        [] => return None,
        [only] => format!("Closed {only}."),
        [first, second] => format!("Closed {first} and {second}."),
        [first, more @ ..] => format!("Closed {first} and {} more files.", more.len()),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn file(path: &str) -> Document<()> {
        Document { path: path.to_owned(), content: () }
    }

    #[test]
    fn the_commands_of_a_lone_file_count_for_more_than_its_name() {
        let role = |path, text: &str| lone_role(path, text.as_bytes(), work::roles(&[path], false)[0]);
        assert_eq!(role("a.smt2", "(declare-const a Int)"), Role::Problem);
        assert_eq!(role("a.txt", "; (step 1 of 2)\n(set-logic ALL)"), Role::Problem);
        assert_eq!(role("out.smt2", "unsat\n(\n(declare-const a Int)"), Role::Proof);
        assert_eq!(role("both.smt2", "(assert false)\n(assume a false)"), Role::Proof);
        assert_eq!(role("a.eo", "(assert true)"), Role::Proof);
    }

    #[test]
    fn a_problem_stays_for_the_proof_that_it_was_opened_for() {
        let stays = |old, problem, new, pairing| {
            let mut work = Work::new(file(old));
            work.set_problem(file(problem));
            work.with_proof(file(new), b"", pairing).settings.reference.is_some()
        };
        assert!(stays("proof.cpc", "a.smt2", "b.cpc", Pairing::Alone));
        assert!(stays("a.cpc", "b.smt2", "b.smt2.cpc", Pairing::Paired));
        assert!(stays("a.cpc", "b.smt2", "out.txt", Pairing::Doubtful));
        assert!(!stays("a.cpc", "a.smt2", "b.cpc", Pairing::Doubtful));
        assert!(!stays("a.cpc", "problem.smt2", "b.cpc", Pairing::Paired));
        assert!(!stays("budget.cpc", "examples/budget.smt2", "b.cpc", Pairing::Alone));
    }

    #[test]
    fn a_signature_stays_for_a_proof_that_includes_it() {
        let files = |start: &str| {
            Work::new(file("logic.eo")).with_proof(file("a.proof"), start.as_bytes(), Pairing::Paired).files
        };
        assert_eq!(files("(include \"../logic.eo\")"), [file("logic.eo")]);
        assert_eq!(files("(include \"other.eo\")"), []);
    }
}
