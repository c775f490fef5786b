//! Formulas of a proof as an SMT-LIB script.
//!
//! A symbol of the signature keeps its name, unless the guide spells it otherwise. One of the solver's own that the
//! guide does not spell becomes an unknown function, which only weakens the formulas. A free variable becomes a
//! constant. Each shared or deep term is a definition, of its free variables.

mod declarations;
mod terms;

use eoscope_kernel::term::{StepId, TermId};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Proof;
use crate::print::Printer;

pub(crate) struct Script<'a, 'b> {
    printer: &'a mut Printer<'b>,
    /// The name of each declared symbol, variable and unknown.
    names: FxHashMap<TermId, String>,
    taken: FxHashSet<String>,
    sorts: String,
    /// Those that have been met.
    datatypes: IndexSet<TermId>,
    /// By datatype.
    selectors: FxHashMap<TermId, FxHashSet<TermId>>,
    /// The declarations of functions, and the definitions.
    commands: String,
    /// By the solver's symbol with its opaque arguments, and its sort there.
    unknowns: IndexMap<(TermId, Vec<TermId>), String>,
    is_higher_order: bool,
}

type Result<T> = std::result::Result<T, String>;

/// A script that asserts these formulas, each under its comment, but denies the last if asked to.
fn script(
    printer: &mut Printer<'_>,
    formulas: &[(String, TermId)],
    denies_last: bool,
    may_be_codata: bool,
) -> Result<String> {
    let mut script = Script {
        printer,
        names: FxHashMap::default(),
        taken: FxHashSet::default(),
        sorts: String::new(),
        datatypes: IndexSet::new(),
        selectors: FxHashMap::default(),
        commands: String::new(),
        unknowns: IndexMap::new(),
        is_higher_order: false,
    };
    let texts = script.terms(&Vec::from_iter(formulas.iter().map(|formula| formula.1)))?;
    let datatypes = script.datatypes()?;
    if may_be_codata && !datatypes.is_empty() {
        return Err("the problem has codatatypes, and a proof does not tell them from datatypes".to_owned());
    }
    let mut text = format!("(set-logic {}ALL)\n", if script.is_higher_order { "HO_" } else { "" });
    if !script.unknowns.is_empty() {
        let names: Vec<&str> = script.unknowns.values().map(String::as_str).collect();
        text += &comment(&format!(
            "These are the solver's own, and nothing is said here of their meaning: {}",
            names.join(" ")
        ));
    }
    text += &[script.sorts, datatypes, script.commands].concat();
    for (index, ((remark, _), formula)) in formulas.iter().zip(texts).enumerate() {
        let formula =
            if denies_last && index + 1 == formulas.len() { format!("(not {formula})") } else { formula };
        text += &format!("{}(assert {formula})\n", comment(remark));
    }
    Ok(text + "(check-sat)\n")
}

/// One line, whatever the text has.
pub(crate) fn comment(text: &str) -> String {
    format!("; {}\n", text.replace(char::is_control, " "))
}

impl Proof {
    pub(crate) fn script(
        &self,
        printer: &mut Printer<'_>,
        formulas: &[(String, TermId)],
        denies_last: bool,
    ) -> Result<String> {
        let may_be_codata = self.problem.borrow().as_ref().is_some_and(|problem| problem.has_codatatypes());
        script(printer, formulas, denies_last, may_be_codata)
    }

    /// An SMT-LIB problem that asserts a step's premises and denies its conclusion. A model of it shows that the step
    /// is false, unless a comment in it says that the solver's own symbols have lost their meaning.
    ///
    /// # Errors
    /// Why there is none, in words for the user.
    pub fn obligation(&self, index: usize) -> Result<String> {
        let id =
            StepId(u32::try_from(index).ok().filter(|_| index < self.len()).ok_or("there is no such step")?);
        let record = self.steps.get(id);
        if matches!(record.kind, crate::StepKind::Assume | crate::StepKind::AssumePush) {
            return Err(format!("`{}` is an assumption, so it has nothing to show", self.id(index)));
        }
        if !self.has_all_premises(index) {
            return Err(format!(
                "the premises of `{}`, or of a step that it rests on, could not be read",
                self.id(index)
            ));
        }
        let premise = |&premise: &u32| {
            let (name, formula) = (self.id(premise as usize), self.steps.get(StepId(premise)).conclusion);
            formula
                .present()
                .map(|it| (format!("premise {name}"), it))
                .ok_or(format!("the premise `{name}` has no formula"))
        };
        let mut formulas: Vec<(String, TermId)> =
            self.premises(index).iter().map(premise).collect::<Result<_>>()?;
        let mut has_open_premise = false;
        let body = self.explaining(|explainer| {
            let conclusion = explainer.claimed(id).ok_or("the step fails, and states no conclusion")?;
            for ((_, formula), &premise) in formulas.iter_mut().zip(self.premises(index)) {
                *formula = explainer
                    .granted(id, StepId(premise))
                    .ok_or("the assumption that it discharges cannot be written")?;
                has_open_premise |=
                    !explainer.printer.env.free_variables(*formula).is_ok_and(|it| it.is_empty());
            }
            formulas.push(("the conclusion, denied".to_owned(), conclusion));
            self.script(&mut explainer.printer, &formulas, true)
        })?;
        let mut text = comment(&format!("The step {} holds if this is unsatisfiable.", self.id(index)));
        if has_open_premise {
            text += &comment("It may hold even otherwise: a free variable of a premise is a constant here.");
        }
        Ok(text + &body)
    }
}
