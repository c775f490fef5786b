//! Where each step stands in its file, and which step stands at a place.
//!
//! The editor cannot show a certificate that is binary, packed or huge. Its steps are written out as text
//! instead, a few hundred at a time, in excerpts that the page asks for by name.

use std::fmt::Write;
use std::ops::Range;

use eoscope_core::Location;
use eoscope_core::lrat::{Derivation, Place};

use super::refutation::{Certificate, Node, Refutation};

const EXCERPT: usize = 500;
/// The line of an excerpt's first step, below its comment.
const FIRST_LINE: usize = 2;

pub(super) fn line_of(place: Option<Place>) -> Option<u32> {
    if let Place::Line(line) = place? { line.try_into().ok() } else { None }
}

impl Certificate {
    /// The name of the excerpt that has the derived step at this position.
    fn excerpt_at(&self, position: usize) -> String {
        let path = self.path.as_deref().unwrap_or_default();
        match self.derived.len().div_ceil(EXCERPT) {
            1 => format!("{path} as text"),
            parts => format!("{path} as text, part {} of {parts}", position / EXCERPT + 1),
        }
    }

    /// The positions of the steps in the excerpt of this name, if that is one of this certificate.
    fn excerpt_named(&self, name: &str) -> Option<Range<usize>> {
        name.strip_prefix(self.path.as_deref()?)?;
        let start = (0..self.derived.len()).step_by(EXCERPT).find(|&start| self.excerpt_at(start) == name)?;
        Some(start..self.derived.len().min(start + EXCERPT))
    }

    /// The line of a derived step, if the editor shows the file that it counts in.
    fn line(&self, derivation: &Derivation, index: usize) -> Option<u32> {
        line_of(derivation.place(index)).filter(|_| self.is_shown)
    }
}

impl Refutation {
    pub(super) fn location(&self, step: usize) -> Location {
        let on = |file: &str, line| Location::lines(file, line, line);
        match self.node(step) {
            Node::Input(id) => {
                let (first, last) = self.formula_lines[id - 1];
                Location::lines(self.work.settings.reference.clone().unwrap_or_default(), first, last)
            }
            Node::Derived(within, derivation, index) => {
                match (&within.path, within.line(derivation, index)) {
                    (Some(path), Some(line)) => on(path, line),
                    _ => {
                        let position = step - within.derived.start;
                        on(&within.excerpt_at(position), (FIRST_LINE + position % EXCERPT) as u32)
                    }
                }
            }
            Node::Cube(within) | Node::Closing(within) => {
                let place = within.failure_at(step).and_then(|failure| line_of(failure.place));
                match (within.path.as_ref().zip(place), &self.cubes, within.leaf()) {
                    (Some((path, line)), ..) => on(path, line),
                    (None, Some((path, cubes)), Some(leaf)) => on(path, cubes.line(leaf).unwrap_or(1) as u32),
                    _ => on(&self.work.proof.path, 1),
                }
            }
        }
    }

    pub(super) fn step_on(&self, file: &str, line: u32) -> Option<usize> {
        if self.work.settings.reference.as_deref() == Some(file) {
            let step = self.formula_lines.partition_point(|lines| lines.1 < line);
            return self.formula_lines.get(step).filter(|lines| lines.0 <= line).map(|_| step);
        }
        self.certificates.iter().find_map(|within| {
            if let Some((_, cubes)) = self.cubes.as_ref().filter(|cubes| cubes.0 == file) {
                return (cubes.line(within.leaf()?)? == u64::from(line)).then_some(within.all.start);
            }
            let position = match (within.excerpt_named(file), &within.report.derivation) {
                (Some(mut positions), _) => positions.nth((line as usize).checked_sub(FIRST_LINE)?),
                (None, Some(derivation)) if within.path.as_deref() == Some(file) => (derivation.inputs()
                    ..derivation.len())
                    .position(|it| within.line(derivation, it) == Some(line)),
                _ => None,
            };
            Some(within.derived.start + position?)
        })
    }

    pub(super) fn excerpt(&self, name: &str) -> Option<String> {
        let (within, positions) =
            self.certificates.iter().find_map(|it| Some((it, it.excerpt_named(name)?)))?;
        let derivation = within.report.derivation.as_ref()?;
        let mut text =
            "c These steps are written out as text, without the deletions between them.\n".to_owned();
        for index in positions.map(|position| derivation.inputs() + position) {
            text += &written(derivation.id(index)?, derivation.clause(index)?, &derivation.hints(index));
        }
        Some(text)
    }
}

/// A step as a line of LRAT.
pub(super) fn written(id: u64, clause: &[i32], hints: &[i64]) -> String {
    let mut line = id.to_string();
    for number in clause.iter().map(|&it| it.into()).chain([0]).chain(hints.iter().copied()) {
        _ = write!(line, " {number}");
    }
    line + " 0\n"
}
