//! A proof in Eunoia: checking it, and the answers that look inside a step or the signature.

use std::borrow::Cow;
use std::cell::OnceCell;

use eoscope_core::{
    CallRef, DefinitionKind, DefinitionRef, Entry, Failure, Notation, Proof, Step, StepKind, StepStatus,
    TermRef, TermText, Unfolding, Workspace,
};

use super::monitor::Monitor;
use super::{Checked, Checks, Host, MOST_MESSAGES, Session, lines, listing};
use crate::graph::Dag;
use crate::protocol::{
    Catalogue, CatalogueEntry, Counts, Defined, Details, Explained, Flaw, RuleTally, Summary,
};
use crate::work::Work;

const MOST_LOOSE_FAILURES: usize = 5;

pub struct Eunoia {
    path: String,
    is_slice: bool,
    signature_files: Vec<String>,
    catalogue: OnceCell<Vec<Entry>>,
    proof: Proof,
    tallies: Vec<RuleTally>,
    echoes: Vec<String>,
    millis: f64,
}

impl Session<Eunoia> {
    /// A check that takes nothing from an earlier one.
    pub fn check(work: Work<Vec<u8>>, host: &dyn Host) -> Self {
        Checks::default().check(work, host)
    }

    pub(super) fn of(checked: Eunoia) -> Self {
        let proof = &checked.proof;
        let premises = |step| proof.premises(step).iter().map(|&premise| premise as usize);
        let steps = (0..proof.len()).map(|step| (premises(step), proof.discharges(step)));
        let dag = Dag::new(steps, proof.conclusion_step());
        Self::new(checked, dag)
    }
}

impl Eunoia {
    pub(super) fn new(
        proof: Proof,
        path: String,
        is_slice: bool,
        signature_files: Vec<String>,
        monitor: Monitor<'_>,
        millis: f64,
    ) -> Self {
        let (tallies, echoes) = monitor.finish();
        Self { path, is_slice, signature_files, catalogue: OnceCell::new(), proof, tallies, echoes, millis }
    }

    /// The failure with this number in the report.
    fn failure(&self, number: usize) -> Option<Explained> {
        let explanation = self.proof.explain_failure(number)?;
        Some(self.explained(Some(number), explanation))
    }

    fn explained(&self, failure: Option<usize>, explanation: eoscope_core::Explanation) -> Explained {
        Explained {
            failure: failure.map(|number| self.proof.report().failures[number].clone()),
            rule: explanation.rule.and_then(|rule| self.proof.definition(rule)),
            explanation,
        }
    }

    /// How many steps used a rule, or how often a program was called.
    fn uses(&self, entry: &Entry) -> usize {
        if entry.kind == DefinitionKind::Rule {
            self.tallies.iter().find(|tally| tally.rule == entry.name).map_or(0, |tally| tally.steps)
        } else {
            let calls = self.proof.report().program_calls.iter().find(|(name, _)| *name == entry.name);
            calls.map_or(0, |(_, calls)| usize::try_from(*calls).unwrap_or(usize::MAX))
        }
    }
}

impl Checked for Eunoia {
    fn id(&self, step: usize) -> Cow<'_, str> {
        self.proof.id(step).into()
    }

    fn rule(&self, step: usize) -> Option<&str> {
        self.proof.rule(step)
    }

    fn kind(&self, step: usize) -> StepKind {
        self.proof.kind(step)
    }

    fn status(&self, step: usize) -> StepStatus {
        self.proof.status(step)
    }

    fn step(&self, step: usize) -> Option<Step> {
        self.proof.step(step)
    }

    fn listed_premises(&self, step: usize) -> Option<Vec<usize>> {
        Some(self.proof.premises(step).iter().map(|&premise| premise as usize).collect())
    }

    fn steps_containing(&self, text: &str) -> Vec<usize> {
        self.proof.steps_containing(text).unwrap_or_default()
    }

    fn summary(&self, counts: Counts, last: Option<usize>) -> Summary {
        let report = self.proof.report();
        let loose = (0..report.failures.len()).filter(|&number| report.failures[number].index.is_none());
        let trusted = |needed| report.trusted.iter().filter(move |step| step.needed == needed);
        let flaw = |it: &Failure| Flaw {
            index: it.index,
            location: it.location.clone(),
            message: it.message.clone(),
        };
        Summary {
            claim: report.claim.clone(),
            signature_files: self.signature_files.clone(),
            loose_failures: loose
                .take(MOST_LOOSE_FAILURES)
                .filter_map(|number| self.failure(number))
                .collect(),
            trusted: trusted(true).chain(trusted(false)).take(MOST_MESSAGES).cloned().collect(),
            verdict: report.verdict,
            signature: report.signature.clone(),
            steps: report.steps,
            counts,
            failures: report.failures.iter().take(MOST_MESSAGES).map(flaw).collect(),
            failure_count: report.failures.len(),
            warnings: report.warnings.iter().take(MOST_MESSAGES).cloned().collect(),
            echoes: self.echoes.clone(),
            last,
            millis: self.millis,
            overview: None,
        }
    }

    fn explain(&self, details: &mut Details) {
        let (step, report) = (details.row.index, self.proof.report());
        let failure = report.failures.iter().position(|failure| failure.index == Some(step));
        let trusted = report.trusted.iter().find(|trusted| trusted.index == step);
        details.explained = self.proof.explain(step).map(|explanation| self.explained(failure, explanation));
        details.trust = trusted.and_then(|trusted| trusted.meaning.clone());
        details.comment =
            trusted.map(|trusted| trusted.comment.clone()).filter(|comment| !comment.is_empty());
    }

    fn step_at(&self, file: String, line: u32, column: u32) -> Option<usize> {
        let source = self.proof.source(&file).filter(|_| file == self.path)?;
        self.proof.step_at(lines::cursor(source, line, column)?)
    }

    fn tallies(&self) -> Vec<RuleTally> {
        self.tallies.clone()
    }

    fn proof(&self) -> Option<&Proof> {
        Some(&self.proof)
    }

    fn set_notation(&mut self, notation: Notation) {
        self.proof.set_notation(notation);
    }

    fn unfold(&self, call: CallRef) -> Option<Unfolding> {
        self.proof.unfold(call)
    }

    fn expand(&self, fold: TermRef) -> Option<TermText> {
        self.proof.expand(fold)
    }

    /// Matches by name come before matches by comment, rules before programs, and then the most used.
    fn catalogue(&self, text: String, limit: usize) -> Catalogue {
        let text = text.trim();
        let is_named = |entry: &Entry| listing::contains(&entry.name, text);
        let all = self.catalogue.get_or_init(|| self.proof.catalogue()).iter();
        let found = all.filter(|entry| is_named(entry) || listing::contains(&entry.comment, text));
        let mut entries: Vec<_> =
            found.map(|entry| CatalogueEntry { uses: self.uses(entry), entry: entry.clone() }).collect();
        entries.sort_by_cached_key(|it| {
            (!is_named(&it.entry), it.entry.kind != DefinitionKind::Rule, std::cmp::Reverse(it.uses))
        });
        let total = entries.len();
        entries.truncate(limit);
        Catalogue { entries, total }
    }

    fn define(&self, definition: DefinitionRef) -> Option<Defined> {
        let definition = self.proof.definition(definition)?;
        Some(Defined { uses: self.uses(&definition.entry), definition })
    }

    fn source_text(&self, path: String) -> Option<String> {
        Some(String::from_utf8_lossy(self.proof.source(&path)?.bytes()).into_owned())
    }

    fn whole(&self) -> Result<Workspace, String> {
        let mut workspace = self.proof.workspace();
        workspace.is_slice = self.is_slice;
        Ok(workspace)
    }

    fn slice(&self, step: usize, depth: usize) -> Result<Workspace, String> {
        self.proof.slice_to_depth(step, depth)
    }

    fn slice_sizes(&self, step: usize) -> Vec<usize> {
        let is_derived = |&step: &usize| {
            listing::is_step(self, step)
                && matches!(self.status(step), StepStatus::Checked | StepStatus::Trusted)
        };
        let (mut seen, mut layer, mut sizes) = (vec![false; self.proof.len()], vec![step], Vec::new());
        while !layer.is_empty() {
            sizes.push(sizes.last().unwrap_or(&0) + layer.len());
            let premises = layer.iter().flat_map(|&step| self.proof.premises(step)).map(|&it| it as usize);
            layer =
                premises.filter(is_derived).filter(|&it| !std::mem::replace(&mut seen[it], true)).collect();
        }
        sizes
    }
}
