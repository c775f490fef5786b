//! What docs/lambdapi.md promises of the encoding, and the limit that it admits.

use eoscope_core::Verdict;

use crate::{Package, check, rejected_line};

pub const TESTS: &[(&str, fn())] = &[
    ("a_local_assumption_does_not_escape", a_local_assumption_does_not_escape),
    ("a_premise_list_can_discharge", a_premise_list_can_discharge),
    ("eigenvariables_are_checked", eigenvariables_are_checked),
    ("a_noted_type_is_checked", a_noted_type_is_checked),
    ("a_trusted_rule_proves_only_its_listed_steps", a_trusted_rule_proves_only_its_listed_steps),
    ("a_bound_term_would_prove_false", a_bound_term_would_prove_false),
    ("a_variable_of_eunoia_is_not_a_bound_term", a_variable_of_eunoia_is_not_a_bound_term),
    ("an_unknown_typing_is_not_taken_for_stuck", an_unknown_typing_is_not_taken_for_stuck),
    ("any_name_stays_one_symbol", any_name_stays_one_symbol),
];

const TOUR: &str = include_str!("../../../tests/fixtures/lambdapi/tour.cpc");

/// The tour, and then these commands, whether or not they check.
fn tour_and(commands: &str) -> Package {
    check("tour.cpc", &format!("{TOUR}{commands}")).to_lambdapi_unchecked().unwrap()
}

/// With these lines written by hand at the end of proof.lp.
fn extended(mut package: Package, lines: &str) -> Package {
    package.iter_mut().find(|(path, _)| path == "proof.lp").unwrap().1 += lines;
    package
}

#[track_caller]
fn assert_rejects(package: &Package, symbol: &str) {
    let line = rejected_line(package).unwrap();
    assert!(line.contains(&format!("symbol {symbol} ")), "{line}");
}

fn a_local_assumption_does_not_escape() {
    assert_eq!(rejected_line(&tour_and("")), None);
    assert_rejects(&extended(tour_and(""), "symbol escape ≔ 'local;"), "escape");
    let formula = "{|'rule%20of%20thumb|}";
    let step = "(assume-push h |rule of thumb|)
        (assume-push k (not |rule of thumb|)) (step absurd :rule clash :premises (h k))
        (step-pop a :rule discharge :premises (absurd)) (step-pop b :rule discharge :premises (a))";
    let used = format!("symbol escape (h : Proof {formula}) : Proof false ≔ 'absurd h;");
    assert_rejects(&extended(tour_and(step), &used), "escape");
}

fn a_premise_list_can_discharge() {
    let closing = |conclusion: &str| {
        tour_and(&format!(
            "(declare-rule close ((A Bool) (Fs Bool)) :assumption A :premise-list Fs and :conclusion (=> A Fs))
             (assume-push h (P 1)) (step-pop c {conclusion} :rule close :premises (h given))"
        ))
    };
    assert_eq!(rejected_line(&closing("(=> (P 1) (and (P 1) (P x)))")), None);
    assert_rejects(&closing("(and (P 1) (P x))"), "'c");
}

fn eigenvariables_are_checked() {
    let under = |assumption: &str| {
        tour_and(&format!(
            "(assume-push h {assumption})
             (step g (all (eo::List::cons x) {assumption}) :rule generalise :premises (h) :args ((eo::List::cons x)))
             (step-pop c :rule discharge :premises (g))"
        ))
    };
    assert_rejects(&under("(not (P x))"), "'g");
    assert_rejects(&under("(all ((y Int)) (P x))"), "'g");
    assert_eq!(rejected_line(&under("(all (eo::List::cons x) (P x))")), None);
}

fn a_noted_type_is_checked() {
    let noted = |argument| extended(tour_and(""), &format!("symbol noted ≔ app 'P {argument} (has Bool);"));
    assert_eq!(rejected_line(&noted("(numeral zero)")), None);
    assert_rejects(&noted("true"), "noted");
}

fn a_trusted_rule_proves_only_its_listed_steps() {
    assert_rejects(&extended(tour_and(""), "symbol more : Proof false ≔ 'guess false;"), "more");
    assert_rejects(&tour_and("(step other false :rule guess :args (true))"), "'other");
}

/// A bound variable differs from `true` until it is instantiated. No axiom of the tour is used.
fn a_bound_term_would_prove_false() {
    let trap = "
        symbol test (x : Term) : Result ≔ eo_eq (ok x) (ok true);
        symbol cast (x : Term) (p : Derived (ok true)) : Derived (eo_ite (test x) (ok false) (ok true)) ≔ p;
        symbol absurd : Proof false ≔ cast true ('gather nil);";
    assert_eq!(rejected_line(&extended(tour_and(""), trap)), None);
}

/// The same attempt from within Eunoia fails, since a variable is a closed term there.
fn a_variable_of_eunoia_is_not_a_bound_term() {
    let differ = |a: &str| format!("(step d (not (= {a} x)) :rule differ :args ({a} x))");
    assert_eq!(rejected_line(&tour_and(&differ("(eo::var \"y\" Int)"))), None);
    assert_rejects(&tour_and(&differ("x")), "'d");
    let local = format!("(assume-push h (P x)) {} (step-pop c :rule discharge :premises (d))", differ("x"));
    assert_rejects(&tour_and(&local), "'d");
}

/// The checker gives `(= f f)` a type even if `f` is polymorphic. The prelude cannot, and must not say no.
fn an_unknown_typing_is_not_taken_for_stuck() {
    let commands = "(declare-rule typed ((f Bool)) :args (f) :conclusion (eo::is_ok (eo::typeof (= f f))))
        (step wrong false :rule typed :args (=))";
    assert_rejects(&tour_and(commands), "'wrong");
}

fn any_name_stays_one_symbol() {
    let names = [
        "rule",
        "admit",
        "Term",
        "ok",
        "t1",
        "_ _",
        "1",
        "",
        "'",
        "a",
        "a'2",
        "a b",
        "a%20b",
        "{",
        "}",
        "a}",
        "//",
        "/*",
        "*/",
        "a.b",
        "$x",
        "@x",
        "?1",
        "\"",
        ";",
        "λ",
        "↪",
        "a\nconstant symbol all : Proof false;",
    ];
    let mut text = "(include \"calculus.eo\")".to_owned();
    for name in names {
        text += &format!(
            "(declare-const |{name}| Int)
             (declare-rule |{name}| ((|{name}| Int) (b Int))
               :args (|{name}| b) :requires (((eo::eq |{name}| b) false)) :conclusion true)"
        );
    }
    for (a, b) in names.iter().flat_map(|a| names.map(|b| (*a, b))).filter(|(a, b)| a != b) {
        text += &format!("(step |{a}| :rule |{b}| :args (|{a}| |{b}|))");
    }
    text += "(define old () a) (declare-const a Int) (step a :rule differ :args (old a))";
    text += "(step a :rule differ :args ((eo::var \"\n|}*/\" Int) a))";
    let proof = check("names.eo", &text);
    assert_eq!(proof.report().verdict, Verdict::Correct, "{:?}", proof.report().failures);
    assert_eq!(rejected_line(&proof.to_lambdapi().unwrap()), None);
}
