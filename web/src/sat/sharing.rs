//! Links to SAT work, and slices: one step with the clauses that it cites, as a formula and a certificate.

use std::collections::BTreeMap;
use std::fmt::Write;

use eoscope_core::lrat::{self, Derivation, Effect, Formula, Options, Rule};
use eoscope_core::{Format, Workspace};

use super::places::written;
use super::refutation::{Node, Refutation};
use crate::session::workspace;
use crate::sharing::{HOPELESS, too_large};
use crate::work::Opened;

const FORMULA: &str = "slice.cnf";

impl Refutation {
    pub(super) fn pack(&self) -> Result<Workspace, String> {
        // A certificate compresses half as well as a proof, and may be larger than the worker's memory.
        if self.work.documents().map(|file| file.content.size()).sum::<u64>() >= HOPELESS as u64 / 2 {
            return Err(too_large());
        }
        let work = self.work.clone().map(|content| {
            let mut bytes = Vec::new();
            content.reader().read_to_end(&mut bytes).ok().map(|_| bytes)
        });
        if let Some(file) = work.documents().find(|file| file.content.is_none()) {
            return Err(format!("{} cannot be read", file.path));
        }
        Ok(workspace::pack(Opened { work: work.map(Option::unwrap_or_default), selected: None }))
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
