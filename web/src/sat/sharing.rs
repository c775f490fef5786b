//! Links to SAT work, and slices: one step with the clauses that it cites, as a formula and a certificate.

use std::collections::BTreeMap;
use std::fmt::Write;

use eoscope_core::lrat::{self, Derivation, Effect, Formula, Options, Rule};
use eoscope_core::{Format, StepStatus, Workspace};

use super::places::written;
use super::refutation::{Node, Refutation};
use crate::protocol::Link;
use crate::session::{Checked, workspace};
use crate::work::Opened;

/// Mail and chat programs tend to cut longer links, and the slice at a failure shows as much.
const SHORT_LINK: usize = 8_000;
/// Browsers refuse links of a few times this length.
const LONG_LINK: usize = 500_000;
/// No certificate of more bytes compresses to [`LONG_LINK`] in practice, so that is not tried.
const HOPELESS: u64 = 4 << 20;
const FORMULA: &str = "slice.cnf";

impl Refutation {
    pub(super) fn link(&self, selected: Option<usize>) -> Result<Link, String> {
        let fitting =
            |workspace: Workspace| Some(Link::to(&workspace)).filter(|it| it.fragment.len() <= LONG_LINK);
        let size: u64 = self.work.documents().map(|file| file.content.size()).sum();
        let whole = (size < HOPELESS).then(|| {
            let work = self.work.clone().map(|content| {
                let mut bytes = Vec::new();
                content.reader().read_to_end(&mut bytes).ok().map(|_| bytes)
            });
            let is_read = work.documents().all(|file| file.content.is_some());
            let selected = selected.map(|step| self.id(step).into());
            is_read.then(|| workspace::pack(Opened { work: work.map(Option::unwrap_or_default), selected }))
        });
        let is_failure = selected.is_some_and(|step| self.status(step) == StepStatus::Failed);
        let whole = match whole.flatten().and_then(fitting) {
            Some(whole) if !is_failure || whole.fragment.len() <= SHORT_LINK => return Ok(whole),
            whole => whole,
        };
        let slice = selected.ok_or("no step is selected to slice it at").and_then(|step| self.cut_out(step));
        let slice = slice.and_then(|slice| fitting(slice).ok_or("so is its slice at this step"));
        slice.or_else(|reason| whole.ok_or_else(|| format!("the work is too large for a link, and {reason}")))
    }

    /// A failed step fails in the same way. A good one refutes its hints together with its own negation.
    pub(super) fn cut_out(&self, step: usize) -> Result<Workspace, &'static str> {
        let Some(Node::Derived(within, derivation, index)) = (step < self.len()).then(|| self.node(step))
        else {
            return Err("only a derived clause has a slice");
        };
        if derivation.rule(index) == Some(Rule::Rat) {
            return Err("a RAT step depends on all live clauses, so it has no slice");
        }
        let slice = slice(derivation, index).ok_or("this step has no slice")?;
        let options = Options::default();
        let formula = Formula::read(&mut slice.files[FORMULA].as_bytes(), &options).ok();
        let outcome = formula
            .map(|it| lrat::check(&it, &mut slice.text.as_bytes(), &options).failure.map(|it| it.kind));
        let fares_alike = outcome == Some(within.failure_at(step).map(|failure| failure.kind));
        fares_alike.then_some(slice).ok_or("this step would fare differently in a slice")
    }
}

/// The clauses of a formula have the ids from 1, so the hints change. A comment gives each old id.
fn slice(derivation: &Derivation, index: usize) -> Option<Workspace> {
    let (clause, is_good) = (derivation.clause(index)?, derivation.rule(index).is_some());
    let cited =
        derivation.premises(index).filter_map(|it| Some((derivation.id(it)?, derivation.clause(it)?)));
    let mut cited: BTreeMap<_, _> = cited.collect();
    let left_out = derivation.trail(index)?.hints.pop().filter(|hint| hint.effect == Effect::LeftOut);
    cited.extend(left_out.iter().map(|hint| (hint.id, &hint.clause[..])));
    let negated = if is_good { clause } else { &[] };

    let literals = cited.values().copied().chain([clause]).flatten();
    let variables = literals.map(|literal| literal.unsigned_abs()).max().unwrap_or(0);
    let inputs = (cited.len() + negated.len()) as u64;
    let mut formula = format!("p cnf {variables} {inputs}\n");
    for (id, literals) in &cited {
        literals.iter().for_each(|literal| _ = write!(formula, "{literal} "));
        _ = writeln!(formula, "0 c was {id}");
    }
    negated.iter().for_each(|literal| _ = writeln!(formula, "{} 0 c assumed", -literal));

    let (id, old_ids) = (derivation.id(index)?.max(inputs + 1), Vec::from_iter(cited.keys()));
    let renumbered = |hint: i64| {
        let old = hint.unsigned_abs();
        hint.signum() * old_ids.binary_search(&&old).map_or(old.max(inputs + 1), |at| at as u64 + 1) as i64
    };
    let mut text =
        written(id, clause, &derivation.hints(index).into_iter().map(renumbered).collect::<Vec<_>>());
    if !negated.is_empty() {
        let units = (cited.len() as u64 + 1..=inputs).chain([id]).map(|id| id as i64);
        text += &written(id + 1, &[], &units.collect::<Vec<_>>());
    }
    let mut slice = Workspace::new("slice.lrat", text);
    slice.files.insert(FORMULA.to_owned(), formula);
    (slice.format, slice.reference) = (Format::Lrat, Some(FORMULA.to_owned()));
    (slice.selected, slice.is_slice) = (Some(id.to_string()), true);
    Some(slice)
}
