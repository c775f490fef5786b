//! `proof.lp`: the declarations, and a definition for each step, whose type Lambdapi checks.
//!
//! A step is a function of the local assumptions that it rests on, and `step-pop` abstracts over one. These
//! proofs are the only bound variables in the file. All its terms are closed, and so no rewrite rule ever
//! meets a variable.

use eoscope_kernel::check::Steps;
use eoscope_kernel::elab::{Premises, RuleId};
use eoscope_kernel::term::StepId;

use super::needs::Needs;
use super::terms::Defined;
use super::{Blamed, Covered, REQUIRE_PRELUDE, Writer, blame, uncovered};
use crate::StepKind;

/// Each step repeats its local assumptions, so the text can be quadratic in that of the proof.
const MAX_BYTES: usize = 1 << 28;

const AXIOMS: &str = "\
# All that proof.lp takes for granted beyond the prelude and the signature: the kind and the symbol.\n";

/// A step that has been written.
struct Written {
    name: String,
    formula: String,
    /// The open local assumptions that it rests on, in order. One rests on itself.
    assumptions: Vec<StepId>,
    /// A proof of its formula, where those assumptions are bound.
    proof: String,
}

struct ProofWriter<'a, 'b> {
    writer: &'a mut Writer<'b>,
    steps: &'a Steps,
    defined: Defined,
    written: Vec<Written>,
    axioms: String,
}

impl Writer<'_> {
    /// The proof, and the list of its axioms.
    pub fn proof(&mut self, needs: &Needs, steps: &Steps) -> Blamed<(String, String)> {
        self.line("// The proof. Its axioms are the symbols marked `constant`, which axioms.txt lists.\n");
        self.line(format!("{REQUIRE_PRELUDE} eunoia.signature;"));
        let (defined, written) = Default::default();
        let mut proof = ProofWriter { writer: self, steps, defined, written, axioms: AXIOMS.to_owned() };
        proof.declarations(needs)?;
        proof.writer.section("Steps");
        for step in (0..steps.records.len() as u32).map(StepId) {
            let written = blame(proof.step(step), Some(step))?;
            proof.written.push(written);
        }
        let axioms = proof.axioms;
        Ok((std::mem::take(&mut self.text), axioms))
    }
}

impl ProofWriter<'_, '_> {
    /// They all come first: Lambdapi compiles the rules of `typing` anew whenever it has gained one.
    fn declarations(&mut self, needs: &Needs) -> Blamed<()> {
        self.writer.section("Declarations");
        for (&constant, &step) in needs.constants.iter().filter(|(it, _)| needs.is_declaration(**it)) {
            let ty = self.writer.type_of(constant).and_then(|ty| self.writer.term(ty, &mut self.defined));
            let (ty, name) = (blame(ty, step)?, self.writer.symbol(constant));
            self.axiom("declaration", &name, "Term");
            self.writer.line(format!("rule typing {name} ↪ Has {ty};"));
        }
        self.writer.ranks(needs, true);
        Ok(())
    }

    fn axiom(&mut self, kind: &str, name: &str, ty: &str) {
        self.writer.line(format!("constant symbol {name} : {ty};"));
        self.axioms += &format!("{kind} {name}\n");
    }

    fn get(&self, step: StepId) -> &Written {
        &self.written[step.0 as usize]
    }

    fn step(&mut self, id: StepId) -> Covered<Written> {
        if self.writer.text.len() > MAX_BYTES {
            return uncovered("a file of more than 256 mebibytes");
        }
        let record = self.steps.get(id);
        let formula = self.writer.term(record.conclusion, &mut self.defined)?;
        let name = self.writer.names.fresh(&self.writer.spelling(record.name));
        let mut step = Written { proof: name.clone(), name, formula, assumptions: Vec::new() };
        match (record.kind, record.rule) {
            (StepKind::Assume, _) => self.axiom("assumption", &step.name, &format!("Proof {}", step.formula)),
            (StepKind::AssumePush, _) => step.assumptions.push(id),
            (_, Some(rule)) => self.inference(id, rule, &mut step)?,
            (_, None) => return uncovered("a rule that is not declared"),
        }
        Ok(step)
    }

    fn inference(&mut self, id: StepId, rule: RuleId, step: &mut Written) -> Covered<()> {
        let record = self.steps.get(id);
        let premises: Vec<StepId> = self.steps.premises(id).iter().copied().map(StepId).collect();
        step.assumptions = premises.iter().flat_map(|&it| &self.get(it).assumptions).copied().collect();
        step.assumptions.retain(|&assumption| Some(assumption) != record.discharges);
        step.assumptions.sort_unstable();
        step.assumptions.dedup();

        let mut body = self.instance(id, rule, &premises, step)?;
        if self.writer.env.rule(rule).is_sorry {
            let axiom = self.writer.names.fresh(&self.writer.spelling(record.name));
            self.axiom("trust", &axiom, &body);
            body = axiom;
        }
        for premise in premises {
            let proof = &self.get(premise).proof;
            body += &match record.discharges {
                Some(assumption) => format!(" (λ {}, {proof})", self.binding(assumption)),
                None => format!(" {proof}"),
            };
        }
        let params: String = step.assumptions.iter().map(|&it| format!(" {}", self.binding(it))).collect();
        self.writer.line(format!("opaque symbol {}{params} : Proof {} ≔ {body};", step.name, step.formula));
        if !step.assumptions.is_empty() {
            let names: Vec<&str> = step.assumptions.iter().map(|&it| &*self.get(it).name).collect();
            step.proof = format!("({} {})", step.name, names.join(" "));
        }
        Ok(())
    }

    /// The rule, applied to the terms of a step.
    fn instance(&mut self, id: StepId, rule: RuleId, premises: &[StepId], step: &Written) -> Covered<String> {
        let mut words = vec![self.writer.names.rules[&rule].clone()];
        let rule = self.writer.env.rule(rule);
        let conclusion = rule.is_explicit.then(|| step.formula.clone());
        words.extend(rule.eigenvariables.map(|_| self.formulas(&step.assumptions)));
        words.extend(self.steps.get(id).discharges.map(|assumption| self.get(assumption).formula.clone()));
        match rule.premises {
            Premises::Each(_) => words.extend(premises.iter().map(|&it| self.get(it).formula.clone())),
            Premises::List { .. } => words.push(self.formulas(premises)),
        }
        for &argument in self.steps.arguments(id) {
            words.push(self.writer.term(argument, &mut self.defined)?);
        }
        words.extend(conclusion);
        Ok(words.join(" "))
    }

    /// The formulas of these steps, as `Terms`.
    fn formulas(&self, steps: &[StepId]) -> String {
        let cells: String = steps.iter().map(|&step| format!("(cons {} ", self.get(step).formula)).collect();
        cells + "nil" + &")".repeat(steps.len())
    }

    fn binding(&self, assumption: StepId) -> String {
        let Written { name, formula, .. } = self.get(assumption);
        format!("({name} : Proof {formula})")
    }
}
