//! The answers that help to read a proof in Eunoia: its outline and its core, and whether a step is false.

use eoscope_core::{Core, Counterexample, Notation, Outline, TermText};

use super::{Checked, Session, lines};
use crate::graph::{Action, Dag, Drawing, View};
use crate::protocol::{Argument, Explored, Rows, Saved, Summary};

/// Only so much goes to the page at once.
const MOST_STEPS_WITHIN: usize = 200;
const MOST_ASSERTIONS: usize = 2000;

/// An outline of more entries than this begins with how it ends, in so many entries besides the last.
const ONE_SCREEN: usize = 12;
const ENDING: usize = 3;

/// An outline, and its entries as a graph over the numbers of the proof's steps.
pub(super) struct Outlined {
    outline: Outline,
    dag: Dag,
    view: View,
}

impl<C: Checked> Session<C> {
    fn outlined(&mut self) -> Option<&mut Outlined> {
        let proof = self.checked.proof()?;
        Some(self.outlined.get_or_insert_with(|| {
            let outline = proof.outline();
            let cited = |step| outline.position(step).map_or(&[][..], |position| outline.cited(position));
            let steps = (0..proof.len()).map(|step| (cited(step).iter().map(|&it| outline.step(it)), None));
            let entries = (0..outline.len()).map(|position| outline.step(position)).collect();
            Outlined {
                dag: Dag::new(steps, proof.conclusion_step()).among(entries),
                outline,
                view: View::default(),
            }
        }))
    }

    pub fn set_notation(&mut self, notation: Notation) -> Summary {
        self.checked.set_notation(notation);
        self.summary()
    }

    pub fn argument(&mut self, count: usize) -> Option<Argument> {
        self.outlined()?;
        let (proof, outline) = (self.checked.proof()?, &self.outlined.as_ref()?.outline);
        // It is not worth leaving out a few.
        let count = if outline.len() <= count * 3 / 2 { outline.len() } else { count };
        let ending = if outline.len() > ONE_SCREEN { outline.ending(ENDING) } else { Vec::new() };
        let ending = proof.outline_lines(outline, &ending);
        let lines = proof.outline_lines(outline, &outline.ranked(count));
        Some(Argument { lines, ending, total: outline.len(), census: outline.census() })
    }

    pub fn steps_within(&mut self, position: usize) -> Option<Rows> {
        self.outlined()?;
        let steps = self.checked.proof()?.steps_within(&self.outlined.as_ref()?.outline, position);
        Some(self.window(&steps, steps.len().saturating_sub(MOST_STEPS_WITHIN), steps.len()))
    }

    /// A step that is no entry changes nothing, once something is on show.
    pub fn explore_outline(&mut self, action: Action) -> Option<Explored> {
        let Outlined { outline, dag, view } = self.outlined()?;
        let last = outline.step(outline.len().checked_sub(1)?);
        match outline.position(action.step()) {
            Some(_) => drop(view.apply(dag, action)),
            None if view.steps().next().is_none() => drop(view.apply(dag, Action::Open(last))),
            None => {}
        }
        let Outlined { outline, dag, view } = self.outlined.as_ref()?;
        let row = |step| {
            let (mut row, position) = (self.row(step)?, outline.position(step)?);
            row.step.rule = Some(format!("({}) {}", position + 1, outline.role(position).as_str()));
            Some(row)
        };
        Some(Explored { drawing: Drawing::new(dag, view, row), focus: action.step() })
    }

    pub fn used_assertions(&self) -> Option<(Core, usize)> {
        let mut core = self.checked.proof()?.core()?;
        let count = core.assertions.len();
        core.assertions.truncate(MOST_ASSERTIONS);
        Some((core, count))
    }

    pub fn counterexample(&self, step: usize) -> Option<Counterexample> {
        self.checked.proof()?.counterexample(step, 1)
    }

    pub fn saved(&mut self, what: Saved) -> Result<String, String> {
        if matches!(what, Saved::Markdown | Saved::Latex) {
            self.outlined();
        }
        let proof = self.checked.proof().ok_or("this is no proof in Eunoia")?;
        let outline = || self.outlined.as_ref().map(|it| &it.outline).ok_or("there is no outline");
        match what {
            Saved::Markdown => Ok(proof.outline_as_markdown(outline()?)),
            Saved::Latex => Ok(proof.outline_as_latex(outline()?)),
            Saved::Core => proof.core_problem(),
            Saved::Obligation(step) => proof.obligation(step),
        }
    }

    pub fn term_named_at(&self, file: String, line: u32, column: u32) -> Option<TermText> {
        let proof = self.checked.proof()?;
        proof.defined_term(lines::word(proof.source(&file)?, line, column)?)
    }
}
