//! Guides, the built-in one and a user's.

use eoscope_core::{Notation, Options, Proof, Role, Source};

use crate::harness::case;
use crate::{files, read};

/// It never changes: every later version must read it.
const VERSION_1: &str = include_str!("../fixtures/formats/guide-1.guide");
const MODAL: &str = "
    (declare-const imp (-> Bool Bool Bool)) (declare-const box (-> Bool Bool))
    (program $is_axiom ((A Bool)) :signature (Bool) Bool ((($is_axiom (imp A A)) true)))
    (declare-rule axiom ((A Bool)) :args (A) :requires ((($is_axiom A) true)) :conclusion A)
    (declare-rule copy ((A Bool)) :premises (A) :conclusion A)
    (declare-rule nec ((A Bool)) :premises (A) :conclusion (box A))";

fn guided(guide: impl AsRef<[u8]>, steps: &str) -> Proof {
    let mut options = Options::default();
    (options.includes, options.notation) = (vec!["modal.eo".to_owned()], Notation::Mathematical);
    let source = Source::new("proof.cpc", format!("(declare-const p Bool) {steps}"));
    let mut files = files(&[("modal.eo", MODAL)]);
    files.insert("modal.guide".to_owned(), guide.as_ref().to_vec());
    Proof::check(&source, &options, &files, &mut ())
}

#[case]
fn an_author_s_guide_gives_notation_roles_and_wording() {
    let steps = "(step a :rule axiom :args ((imp p p))) (step b :rule copy :premises (a))
        (step c :rule nec :premises (b))";
    let proof = guided(VERSION_1, steps);
    assert_eq!(proof.report().warnings, []);
    let outline = proof.outline();
    let last = proof.outline_line(&outline, 1).unwrap();
    assert_eq!([last.formula.text, last.reason.text], ["□(p ⊃ p)", "by necessitation, from (1)"]);
    assert_eq!((outline.len(), outline.role(0), last.role), (2, Role::Step, Role::Lemma));
    let failed = guided(VERSION_1, "(step a :rule axiom :args ((box p)))");
    assert_eq!(failed.report().failures[0].message, "`□p` is no axiom");
}

#[case]
fn a_guide_travels_with_its_workspace() {
    let workspace = guided(VERSION_1, "(assume a p)").workspace();
    assert_eq!(workspace.files["modal.guide"], VERSION_1);
}

#[case]
fn a_bad_entry_is_left_out_with_a_warning_at_its_place() {
    let proof =
        guided("(guide 1)\n(infix 500 \"+\" imp)\n(show 80 \"□{1}\" box)", "(assume a (box (imp p p)))");
    let warning = &proof.report().warnings[0];
    assert!(warning.message.contains("a level from 1 to 100"));
    assert_eq!((warning.location.line, warning.location.column), (2, 8));
    assert_eq!(proof.step(0).unwrap().conclusion.unwrap(), "□imp(p, p)");
    assert!(guided("(guide 2)", "").report().warnings[0].message.contains("(guide 1)"));
}

#[case]
fn the_built_in_guide_is_well_formed_and_gives_every_rule_a_role() {
    let guide = include_str!("../../signatures/cpc/Cpc.guide");
    assert_eq!(guided(guide, "").report().warnings, []);
    let roles = guide.split("\n(").filter(|entry| entry.starts_with("role "));
    let patterns: Vec<&str> = roles.flat_map(|entry| entry.split([' ', '\n', ')'])).collect();
    let fits = |rule: &str, pattern: &str| match pattern.strip_suffix("...") {
        Some(prefix) => rule.starts_with(prefix),
        None => rule == pattern,
    };
    let rules = read("(assume a true)")
        .catalogue()
        .into_iter()
        .filter(|it| it.kind == eoscope_core::DefinitionKind::Rule);
    let (with, without): (Vec<_>, Vec<_>) =
        rules.map(|it| it.name).partition(|rule| patterns.iter().any(|pattern| fits(rule, pattern)));
    assert!(with.len() > 500 && without.is_empty(), "{without:?}");
}

#[case]
fn a_guide_that_repeats_an_operand_prints_in_bounded_room() {
    let formula = format!("{}p{}", "(box ".repeat(40), ")".repeat(40));
    let proof = guided("(guide 1) (show 100 \"{1}{1}{1}\" box)", &format!("(assume a {formula})"));
    assert!(proof.step(0).unwrap().conclusion.unwrap().len() < 30_000);
}

#[case]
fn a_guide_may_be_in_utf_16_but_in_no_code_page() {
    let wide: Vec<u8> = format!("\u{feff}{VERSION_1}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(guided(wide, "(assume a (box p))").step(0).unwrap().conclusion.unwrap(), "□p");
    let latin = guided(b"(guide 1) (show 80 \"\xac{1}\" box)", "(assume a (box p))");
    assert!(latin.report().warnings[0].message.contains("UTF-8"));
}
