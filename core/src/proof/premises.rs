//! Whether all that a step rests on is known, as it must be before the step is called true or false.

use eoscope_kernel::term::StepId;

use super::Proof;
use crate::sexpr::{Expr, Tree};
use crate::{StepKind, StepStatus};

impl Proof {
    /// Whether the step's premises were all read and, if it matters, so were those that lead to a local assumption.
    pub(crate) fn has_all_premises(&self, index: usize) -> bool {
        let step = self.steps.get(StepId(index as u32));
        let generalises = step.rule.is_some_and(|rule| self.env.borrow().rule(rule).eigenvariables.is_some());
        let is_cut_off = |(other, is_needed): (usize, bool)| {
            is_needed && self.steps.records[other].depth > 0 && !self.were_premises_read(other)
        };
        step.rule.is_some()
            && self.were_premises_read(index)
            && !((step.discharges.is_some() || generalises)
                && self.steps.needed(0, [index]).into_iter().enumerate().any(is_cut_off))
    }

    /// Reading stops at a step's first fault, which may hide others. So the command must have the right shape, with as
    /// many premises as were read.
    fn were_premises_read(&self, index: usize) -> bool {
        let step = self.steps.get(StepId(index as u32));
        match (step.kind, step.status) {
            (StepKind::Assume | StepKind::AssumePush, _) | (_, StepStatus::Checked | StepStatus::Trusted) => {
                return true;
            }
            (_, StepStatus::Blocked) => return false,
            _ => {}
        }
        let text = &self.sources[step.span.file.0 as usize].bytes()
            [step.span.start as usize..step.span.end as usize];
        let tree = Tree::of(text);
        let items = Vec::from_iter(tree.expressions().flat_map(Expr::items));
        let fields = &items[items.iter().take(4).position(|item| item.text() == b":rule").unwrap_or(0)..];
        let is_closed = items.last().is_some_and(|last| last.range().end < text.len());
        let keywords = Vec::from_iter(fields.iter().step_by(2).map(|keyword| keyword.text()));
        let is_stray = |field: &Expr<'_>| field.atoms().any(|atom| atom.text() == b":premises");
        let written = match keywords[..] {
            _ if !is_closed || fields.iter().any(is_stray) || fields.len() % 2 == 1 => return false,
            [b":rule"] | [b":rule", b":args"] => 0,
            [b":rule", b":premises"] | [b":rule", b":premises", b":args"]
                if fields[3].text().starts_with(b"(") =>
            {
                fields[3].items().count()
            }
            _ => return false,
        };
        written == self.premises(index).len()
    }
}
