//! The guides of a proof's signature, and what is read off them directly.

use eoscope_kernel::check::State;
use eoscope_kernel::elab::Dialect;
use eoscope_kernel::syntax::{FileId, Span};

use super::Proof;
use crate::guide::Guide;
use crate::input::{Fences, decoded};
use crate::print::Style;
use crate::{Files, Notation, SignatureChoice, Source, TermText, Warning};

/// The guide beside each signature file that the caller or the main input names, and beside that input if it is one.
pub(super) fn guides_beside(
    state: &State,
    built_in_files: usize,
    files: &dyn Files,
    max_unpacked: u64,
) -> Vec<Source> {
    let is_root = |(index, (dialect, command)): &(usize, &(Dialect, Span))| {
        *dialect == Dialect::Signature
            && command.file == FileId::MAIN
            && !(1..=built_in_files).contains(index)
    };
    let beside = |(index, _): (usize, _)| {
        let guide = files.read(&format!("{}.guide", state.texts[index].name().strip_suffix(".eo")?)).ok()?;
        Some(decoded(&guide, max_unpacked, Fences::AreText).unwrap_or(guide))
    };
    state.origins.iter().enumerate().filter(is_root).filter_map(beside).collect()
}

pub(super) fn complaints(guide: &Source) -> impl Iterator<Item = Warning> {
    Guide::default().add(guide.bytes()).into_iter().map(|(expected, place)| Warning {
        message: format!("this part of the guide is left out: expected {expected}"),
        location: guide.locate(Span { file: FileId::MAIN, start: place.start as u32, end: place.end as u32 }),
    })
}

impl Proof {
    pub(super) fn read_style(&self) -> Style {
        let mut style = Style::default();
        if let SignatureChoice::Always(signature) | SignatureChoice::Fallback(signature) =
            &self.options.signature
        {
            style.guide.add(signature.guide.as_bytes());
        }
        self.guides.iter().for_each(|guide| drop(style.guide.add(guide.bytes())));
        style.signature_files =
            self.origins.iter().map(|(dialect, _)| *dialect == Dialect::Signature).collect();
        // Without any other signature, the main input is its own.
        style.signature_files[0] = !style.signature_files[1..].contains(&true);
        style
    }

    /// Changes how terms are printed from now on, in the messages of the report too.
    pub fn set_notation(&mut self, notation: Notation) {
        if std::mem::replace(&mut self.options.notation, notation) != notation {
            self.report.failures = self.failures();
        }
    }

    /// The term that the proof last defines under this name, such as `@t7`.
    pub fn defined_term(&self, name: &str) -> Option<TermText> {
        let env = self.env.borrow();
        let &(term, _) =
            env.abbreviations.iter().rfind(|(_, it)| env.eval.store.names.bytes(*it) == name.as_bytes())?;
        drop(env);
        Some(self.explaining(|explainer| explainer.printer.full(term)))
    }

    /// What the guide says of the kind of trusted step that this comment names on its last line.
    pub(super) fn kind_of_trust(&self, comment: &str) -> Option<String> {
        let mut words =
            comment.lines().last()?.strip_prefix("trust ")?.split(' ').filter(|&word| word != "TRUST");
        self.style.get_or_init(|| self.read_style()).guide.trust.get(words.next()?).cloned()
    }
}
