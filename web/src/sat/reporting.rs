//! The outcome of a SAT check, in words.

use eoscope_core::lrat::{Failure, FailureKind, Part, Place};
use eoscope_core::{Location, Verdict};

use super::Fault;
use super::places::line_of;
use super::refutation::{Certificate, Node, Refutation, joined};
use crate::protocol::{Counts, Flaw, Summary};
use crate::session::MOST_MESSAGES;
use crate::words::{count, number};

const MOST_LITERALS: usize = 40;

fn headline(kind: FailureKind) -> &'static str {
    match kind {
        FailureKind::Syntax => "Syntax error",
        FailureKind::Drat => "Not LRAT",
        FailureKind::IdInUse => "The id is in use",
        FailureKind::UnknownHint => "Unknown hint",
        FailureKind::NotUnit => "A hint is not unit",
        FailureKind::NoConflict => "No conflict",
        FailureKind::Candidate => "Wrong RAT candidates",
        FailureKind::NoRefutation => "No refutation",
        FailureKind::Missing => "A certificate is missing",
        FailureKind::Colouring | FailureKind::Parameters => "The colouring is no solution",
        FailureKind::Limit => "A limit was reached",
        FailureKind::Unreadable => "A file cannot be read",
        other => other.as_str(),
    }
}

/// Something to put right that is at no place.
pub(super) fn remark(kind: &str, headline: &str, message: &str) -> Fault {
    Fault {
        kind: kind.to_owned(),
        headline: headline.to_owned(),
        messages: vec![message.to_owned()],
        location: None,
    }
}

pub(super) fn fault_in(path: &str, failure: &Failure) -> Fault {
    let mut fault = remark(failure.kind.as_str(), headline(failure.kind), &failure.to_string());
    if let Some(Place::Byte(offset)) = failure.place {
        fault.messages.push(format!("That is at byte {offset} of {path}."));
    }
    let line = line_of(failure.place).unwrap_or(1);
    Fault { location: Some(Location::lines(path, line, line)), ..fault }
}

impl Refutation {
    pub(super) fn fault(&self, within: &Certificate, failure: &Failure) -> Fault {
        let mut fault = fault_in(within.path.as_deref().unwrap_or_default(), failure);
        let last = within.derived.clone().next_back().filter(|_| failure.kind == FailureKind::NoRefutation);
        fault.location = within.failed_step().or(last).map(|step| self.location(step)).or(fault.location);
        if let Some(part) = within.part {
            fault.messages[0].insert_str(0, &format!("{part}: "));
            if failure.kind == FailureKind::Missing {
                fault.messages.push(format!("Add `{}.lrat`.", part.stem()));
            }
        }
        if within.leaf().is_some() {
            fault.messages.push(format!("Its cube is `{}`.", joined(&within.cube, " ∧ ", MOST_LITERALS)));
        } else if let Some(gap) = &self.gap {
            let case = if gap.is_empty() { "⊤".to_owned() } else { joined(gap, " ∧ ", MOST_LITERALS) };
            fault.messages.push(format!("The cubes have a gap: none covers the case `{case}`."));
        }
        fault
    }

    /// What a step that has no hints stands for.
    pub(super) fn comment(&self, step: usize) -> Option<String> {
        let Node::Closing(within) = self.node(step) else { return None };
        let steps = count(within.report.steps as usize, "step");
        let path = within.path.as_ref().filter(|_| within.report.derivation.is_none())?;
        Some(format!("It stands for {steps} of {path}, which were checked but not kept."))
    }

    pub(super) fn summarise(&self, counts: Counts, last: Option<usize>) -> Summary {
        let mut overview = self.overview.clone();
        overview.has_core = self.has_core();
        let failed = || self.certificates.iter().filter_map(|it| Some((it, it.report.failure.as_ref()?)));
        let flaw = |index, fault: &Fault| {
            Some(Flaw { index, location: fault.location.clone()?, message: fault.messages[0].clone() })
        };
        let mut failures: Vec<_> = overview.faults.iter().filter_map(|fault| flaw(None, fault)).collect();
        let failure_count = failures.len() + failed().count();
        for (within, failure) in failed().take(MOST_MESSAGES) {
            let (index, fault) = (within.failed_step(), self.fault(within, failure));
            failures.extend(flaw(index, &fault));
            overview.faults.extend(index.is_none().then_some(fault));
        }
        let folded =
            self.certificates.iter().filter(|it| it.path.is_some() && it.report.derivation.is_none());
        if let folded @ 1.. = folded.count() {
            let certificates = count(folded, "certificate");
            let loss = if self.is_refuted && !overview.has_core {
                ", nor to tell which clauses are used"
            } else {
                ""
            };
            overview.notes.push(format!("There is no room to keep the steps of {certificates}{loss}."));
        }
        Summary {
            verdict: self.verdict,
            claim: self.claim(&overview.faults, &failed().collect::<Vec<_>>()),
            signature: self.format(),
            signature_files: Vec::new(),
            steps: self.certificates.iter().map(|it| it.report.steps as usize).sum::<usize>()
                + failed().filter(|it| it.1.step.is_some()).count(),
            counts,
            failures,
            failure_count,
            loose_failures: Vec::new(),
            trusted: Vec::new(),
            warnings: Vec::new(),
            echoes: Vec::new(),
            last,
            millis: self.millis,
            overview: Some(overview),
        }
    }

    fn claim(&self, loose: &[Fault], failed: &[(&Certificate, &Failure)]) -> String {
        let name = |within: &Certificate| within.part.unwrap_or(Part::Cover).to_string();
        match (failed, loose, &self.theorem) {
            ([], [], Some(theorem)) => format!("The formula is unsatisfiable. This shows that {theorem}."),
            ([], [], None) => "The formula is unsatisfiable.".to_owned(),
            ([], ..) if self.is_refuted => {
                "The formula is unsatisfiable, but the colouring fails.".to_owned()
            }
            ([], [first, ..], _) => match &first.location {
                Some(place) => format!("{}, in {}.", first.headline, place.file),
                None => first.messages[0].replace('`', ""),
            },
            _ if self.verdict == Verdict::Unknown => "The check could not finish.".to_owned(),
            ([(only, failure)], ..) if only.part.is_none() => match failure.step {
                Some(step) => format!("Step {step} fails, and checking ends there."),
                None => format!("{}, in {}.", headline(failure.kind), self.work.proof.path),
            },
            _ => {
                let names: Vec<_> = failed.iter().take(3).map(|it| name(it.0)).collect();
                let (verb, all) = (if failed.len() == 1 { "fails" } else { "fail" }, self.certificates.len());
                let more = if failed.len() > names.len() { ", …" } else { "." };
                format!(
                    "{} of {} {verb}: {}{more}",
                    number(failed.len()),
                    count(all, "certificate"),
                    names.join(", ")
                )
            }
        }
    }

    fn format(&self) -> String {
        let is_binary = |within: &Certificate| {
            let first = within.report.derivation.as_ref().and_then(|it| it.place(it.inputs()));
            matches!(first, Some(Place::Byte(_)))
        };
        match &self.certificates[..] {
            [_, ..] if self.cubes.is_some() => {
                format!("LRAT, {}", count(self.certificates.len() - 1, "cube"))
            }
            [only] if is_binary(only) => "binary LRAT".to_owned(),
            _ => "LRAT".to_owned(),
        }
    }
}
