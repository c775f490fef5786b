//! Answers that look inside a step or the signature, and those that make something to send.

use eoscope_core::{CallRef, DefinitionKind, DefinitionRef, Entry, TermRef, TermText, Unfolding};

use super::{Session, listing};
use crate::protocol::{Catalogue, CatalogueEntry, Defined, Explained, Link};

impl Session {
    /// The failure with this number in the report.
    pub(super) fn failure(&self, number: usize) -> Option<Explained> {
        let explanation = self.proof.explain_failure(number)?;
        Some(self.explained(Some(number), explanation))
    }

    pub(super) fn explained(
        &self,
        failure: Option<usize>,
        explanation: eoscope_core::Explanation,
    ) -> Explained {
        Explained {
            failure: failure.map(|number| self.proof.report().failures[number].clone()),
            rule: explanation.rule.and_then(|rule| self.proof.definition(rule)),
            explanation,
        }
    }

    pub fn unfold(&self, call: CallRef) -> Option<Unfolding> {
        self.proof.unfold(call)
    }

    pub fn expand(&self, fold: TermRef) -> Option<TermText> {
        self.proof.expand(fold)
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

    /// Matches by name come before matches by comment, rules before programs, and then the most used.
    pub fn catalogue(&self, text: String, limit: usize) -> Catalogue {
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

    pub fn define(&self, definition: DefinitionRef) -> Option<Defined> {
        let definition = self.proof.definition(definition)?;
        Some(Defined { uses: self.uses(&definition.entry), definition })
    }

    pub fn source_text(&self, path: String) -> Option<String> {
        Some(String::from_utf8_lossy(self.proof.source(&path)?.bytes()).into_owned())
    }

    pub fn share(&self, step: Option<usize>) -> Result<Link, String> {
        let mut workspace = self.proof.share(step)?;
        workspace.is_slice |= self.is_slice;
        Ok(Link::to(&workspace))
    }

    pub fn slice(&self, step: usize) -> Result<String, String> {
        if step < self.proof.len() { self.proof.slice(step) } else { Err("there is no such step".to_owned()) }
    }
}
