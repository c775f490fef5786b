//! The outline of a proof.

use eoscope_core::{Proof, Role};

use crate::harness::case;
use crate::{PROOF, read};

const BUDGET: &str = include_str!("../../public/examples/budget.cpc");
const SOCRATES: &str = include_str!("../../public/examples/socrates.cpc");
const PIGEONS: &str = include_str!("../../public/examples/pigeons.cpc");

fn lines(proof: &Proof) -> Vec<String> {
    let outline = proof.outline();
    let lines = proof.outline_lines(&outline, &outline.ranked(usize::MAX));
    lines.iter().map(|line| format!("{}: {}", line.formula, line.reason)).collect()
}

#[case]
fn tea_and_cake_is_a_sum_of_inequalities() {
    let lines = lines(&read(BUDGET));
    assert_eq!(lines.len(), 6);
    assert_eq!(lines[0], "2·tea + cake ≥ 9: given");
    assert!(lines[4].ends_with(": the sum (3) − 2/3×(4) − 1/3×(2)"), "{}", lines[4]);
    assert_eq!(lines[5], "false: (5) comes to 0 < 0");
    assert!(!lines.concat().contains('@'));
}

#[case]
fn an_instance_names_its_terms() {
    assert!(lines(&read(SOCRATES))[3].ends_with("with x := socrates, from (1)"));
}

#[case]
fn an_entry_stands_for_all_between_it_and_what_it_cites() {
    for text in [PROOF, BUDGET, SOCRATES] {
        let proof = read(text);
        let outline = proof.outline();
        assert_eq!(Some(outline.step(outline.len() - 1)), proof.conclusion_step());
        for position in 0..outline.len() {
            let within = proof.steps_within(&outline, position);
            assert_eq!(within.last(), Some(&outline.step(position)));
            assert!(outline.cited(position).iter().all(|&cited| cited < position));
            let cited = Vec::from_iter(outline.cited(position).iter().map(|&it| outline.step(it)));
            for &premise in within.iter().flat_map(|&step| proof.premises(step)) {
                let premise = premise as usize;
                assert!(within.contains(&premise) || cited.contains(&premise), "{}", proof.id(premise));
            }
        }
    }
}

#[case]
fn failed_and_trusted_steps_are_entries_even_if_local_or_unused() {
    let proof = read(
        "(declare-const p Bool) (step unused :rule trust :args (p))
         (assume-push h p) (step bad (not p) :rule symm :premises (h))
         (step-pop closed :rule scope :premises (bad)) (assume end false)",
    );
    let outline = proof.outline();
    let roles = [0, 2].map(|step| outline.role(outline.position(step).unwrap()));
    assert_eq!(roles, [Role::Trusted, Role::Failed]);
    assert!(outline.ranked(3).contains(&outline.position(2).unwrap()));
}

#[case]
fn a_long_outline_is_ranked_and_has_an_ending() {
    let outline = read(PIGEONS).outline();
    let (first, last) = (outline.ranked(10), outline.len() - 1);
    assert!(last > 10 && first.len() == 10 && first[9] == last);
    assert!(first.iter().any(|&position| outline.role(position) == Role::Assumption));
    let ending = outline.ending(1);
    assert!(outline.cited(last).contains(&ending[0]) && ending[1..] == [last]);
}

#[case]
fn names_stay_text_in_a_document() {
    let name = "|`<b>$x%}`|";
    let proof = read(&format!(
        "(declare-const {name} Bool) (assume a {name}) (assume b (not {name})) (step c :rule contra :premises (a b))"
    ));
    let outline = proof.outline();
    assert!(proof.outline_as_markdown(&outline).contains(&format!("1. `` {name} ``")));
    let latex = proof.outline_as_latex(&outline);
    assert!(latex.contains("$\\neg$") && latex.contains("\\char37") && !latex.contains('%'), "{latex}");
}

#[case]
fn a_reason_claims_no_more_than_holds() {
    let reasons = |steps: &str| {
        lines(&read(&format!("(declare-const x Int) (declare-const y Int) {steps}"))).join("\n")
    };
    let not_scaled = reasons(
        "(assume a (>= x y)) (assume b (=> (>= x y) (<= (* 2 x) (* 2 y)))) (assume c (< y x))
         (step d :rule modus_ponens :premises (a b)) (step e :rule arith_sum_ub :premises (d c))",
    );
    assert!(not_scaled.ends_with("the sum (4) + (3)"), "{not_scaled}");
    let not_absurd = reasons(
        "(assume a (<= x 1)) (assume b (<= (* -1 x) 5)) (assume c (not (<= (+ x (* -1 x)) (+ 1 5))))
         (step d :rule arith_sum_ub :premises (a b)) (step e :rule contra :premises (d c))",
    );
    assert!(not_absurd.ends_with("a contradiction, from (3), (4)"), "{not_absurd}");
    let instance = reasons(
        "(assume a (forall ((z Int)) (> z y))) (step b :rule instantiate :premises (a) :args ((@list (int.log2 1))))",
    );
    assert!(instance.ends_with("(1), from (1)"), "{instance}");
}

#[case]
fn a_trusted_step_does_not_stand_in_for_a_checked_one() {
    let lines = lines(&read(
        "(declare-const f (-> Int Bool)) (assume a (forall ((z Int)) (f z))) (assume b (not (f 0)))
         (step t :rule trust :args ((f 0))) (step i :rule instantiate :premises (a) :args ((@list 0)))
         (step c :rule contra :premises (i b))",
    ));
    assert_eq!(lines[4], "false: a contradiction, from (2), (4)");
}

#[case]
fn a_blocked_step_is_not_shown_as_derived() {
    let lines = lines(&read(
        "(declare-const p Bool) (define d () nothing) (assume a p)
         (step b (not p) :rule refl :args (d)) (step c :rule contra :premises (a b))",
    ));
    assert_eq!(lines[1], "¬p: not checked, because of an earlier failure");
}

#[case]
fn a_label_does_not_become_a_link() {
    let problem =
        "(declare-const p Bool) (assert (! p :named www.a.example)) (assert (! (not p) :named a@b.example))";
    let proof = crate::problems::against(
        problem,
        "(assume a p) (assume b (not p)) (step c :rule contra :premises (a b))",
    );
    let text = proof.outline_as_markdown(&proof.outline());
    let prose: String = text.split('`').step_by(2).collect();
    assert!(text.matches(".example").count() == 2 && !prose.contains("example"), "{text}");
}
