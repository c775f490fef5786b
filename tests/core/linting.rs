//! The linter, the services for editors and the runner of signature tests.

use eoscope_core::{
    Analysis, CompletionKind, Finding, GapKind, HighlightKind, Options, Severity, Source, TestRun,
};

use crate::files;
use crate::harness::case;

const BASE: &str = include_str!("../lint/base.eo");
const TWINS: [&str; 4] = [
    include_str!("../lint/twins.txt"),
    include_str!("../lint/types.txt"),
    include_str!("../lint/recursion.txt"),
    include_str!("../lint/requirements.txt"),
];

fn analyse(text: &str) -> Analysis {
    let mut options = Options::default();
    options.includes = vec!["base.eo".to_owned()];
    Analysis::new(&Source::new("test.eo", text), &options, &files(&[("base.eo", BASE)]))
}

/// The examples are too short to call the programs that they define.
fn findings(text: &str) -> Vec<Finding> {
    analyse(text).findings().into_iter().filter(|finding| finding.code != "unused-program").collect()
}

/// One side of each `{faulty|correct}`.
fn twin(text: &str, is_faulty: bool) -> String {
    let side = |(index, part): (usize, &str)| match part.split_once('|').filter(|_| index % 2 == 1) {
        Some((faulty, correct)) => if is_faulty { faulty } else { correct }.to_owned(),
        None => part.to_owned(),
    };
    text.split(['{', '}']).enumerate().map(side).collect()
}

#[case]
fn each_fault_is_found_at_its_place_and_its_twin_is_clean() {
    let mut wrong = Vec::new();
    for example in TWINS.iter().flat_map(|twins| twins.split("\n== ").skip(1)) {
        let (heading, text) = example.split_once('\n').unwrap();
        let (faulty, correct) = (twin(text, true), twin(text, false));
        let found = findings(&faulty);
        let first =
            found.first().map(|it| format!("{} at {}", it.code, &faulty[it.location.start..it.location.end]));
        if !first.as_deref().unwrap_or("clean").starts_with(heading) {
            wrong.push(format!("{heading}: {first:?} in {faulty}"));
        }
        wrong.extend(
            findings(&correct).iter().map(|it| format!("twin of {heading}: {} in {correct}", it.message)),
        );
        if let Some(fix) = found.first().and_then(|finding| finding.fix.as_ref()) {
            let mut mended = faulty.clone();
            mended.replace_range(fix.location.start..fix.location.end, &fix.replacement);
            wrong.extend(findings(&mended).iter().map(|it| format!("fix of {heading}: {}", it.message)));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[case]
fn the_built_in_signature_is_clean() {
    let source = Source::new("top.eo", "(include \"cpc/Cpc.eo\")");
    let analysis = Analysis::new(&source, &Options::default(), &eoscope_signatures::cpc());
    assert_eq!(analysis.findings(), []);
    assert!(analysis.proof().catalogue().len() > 500);
}

/// Each line says after `;` what is found on it, if anything.
const REFUSED: &str = "(declare-const f (-> Nat Int)) ; unknown-symbol
(declare-rule a ((i Int)) :args (i) :conclusion (= (f i) i))
(declare-rule b ((i Int)) :args (i) :conclusion i) ; not-a-formula
(declare-rule c ((i Int)) :args (i) :conclusion (= (g i) (f i))) ; unknown-symbol
(step s1 :rule a :args (1))
(step s2 :rule z) ; unknown-rule
(declare-const size (-> Bool Nat)) ; unknown-symbol
(define d ((p Bool)) (size p))
(declare-rule e ((p Bool)) :args (p) :conclusion (= (d p) 0))
(program $p ((i Int)) :signature (Int) Int ((($p i i) i))) ; arity
(program $q ((i Int)) :signature (Int) Int ((($q i) ($p i))))
(define t () ($q 1) :is_eq 1)
(declare-rule h ((p Bool)) :args (p) :conclusion (= ($q p) 0)) ; ill-typed
(program $r () :signature (Int) Int)
(program $r ((i Int) (j Int)) :signature (Int) Int ((($r i) j))) ; declaration
(program $s () :signature (Int) Int) ; undefined-program
(declare-datatypes ((L 0)) (((nil) (cons (hd Nat) (tl L))))) ; unknown-symbol
(declare-rule k ((i Int)) :args (i) :conclusion (= (hd (cons i nil)) i))
(declare-fun u (Int) Int) ; not-a-proof
(define v () (u 1))
(declare-rule m ((p Bool)) :args (p) :premises (p) :conclusion p) ; syntax
(declare-const xor (-> Bool Bool Bool) :right-assoc-nil 0) ; nil-type
(program $early () :signature (Nat) Int) ; unknown-symbol
(declare-rule n ((i Int)) :args (i) :conclusion (= ($early i) i))
(program $early ((i Int)) :signature (Int) Int ((($early i) i)))
(declare-const - (-> Int Int))
(declare-parameterized-const - ((T Type :implicit)) (-> T T (eo::requires ($p 1) 1 T)))
(declare-rule o ((i Int)) :args (i) :conclusion (= (- i i) i))
(declare-consts <string> Text) ; unknown-symbol
(declare-const w (BitVec \"\"))";

#[case]
fn linting_goes_on_after_a_refusal_and_reports_none_of_its_consequences() {
    let mut found: Vec<_> = findings(REFUSED).into_iter().map(|it| (it.location.line, it.code)).collect();
    found.sort();
    let lines = (1..).zip(REFUSED.lines());
    let expected = lines.filter_map(|(number, line)| Some((number, line.split_once("; ")?.1.to_owned())));
    assert_eq!(found, expected.collect::<Vec<_>>());
}

#[case]
fn a_program_is_not_called_undefined_if_the_text_was_not_read_to_its_end() {
    for obstacle in [")", "(include \"absent.eo\")", "(declare-const c"] {
        let found = findings(&format!("(program $f () :signature (Int) Int){obstacle} (program $f)"));
        assert_eq!(found.len(), 1, "{found:#?}");
    }
}

#[case]
fn a_program_that_only_calls_itself_is_unused() {
    let program = "(program $f ((b Bool)) :signature (Bool) Bool ((($f (not b)) ($f b)) (($f b) b)))";
    assert_eq!(analyse(program).findings()[0].code, "unused-program");
    assert_eq!(analyse(&format!("{program} (define t () ($f true))")).findings(), []);
}

#[case]
fn what_depends_on_a_computation_is_an_obligation() {
    let analysis = analyse("(declare-rule r ((T Type) (x T)) :args (x) :conclusion (= (+ x x) x))");
    assert_eq!(analysis.findings(), []);
    let obligations = analysis.obligations();
    assert_eq!(obligations[0].severity, Severity::Obligation);
    assert!(obligations[0].message.contains("($numeric T)"), "{obligations:#?}");
}

#[case]
fn deep_and_shared_terms_are_survived() {
    let deep = format!("{}p{}", "(not ".repeat(50_000), ")".repeat(50_000));
    let shared = "(eo::define ((p (eo::ite (eo::eq p q) (not p) p))) ".repeat(200) + "p" + &")".repeat(200);
    for term in [deep, shared] {
        let text = format!("(declare-rule r ((p Bool) (q Bool)) :args (p q) :conclusion (and q {term}))");
        let analysis = analyse(&text);
        assert_eq!(analysis.findings(), []);
        assert!(analysis.obligations().iter().any(|it| it.message.contains("too large")));
        assert!(analysis.hover("test.eo", text.find("and").unwrap()).unwrap().desugared.is_some());
    }
}

#[case]
fn a_case_with_very_many_calls_is_survived() {
    let body = format!("{}ps{}", "($f ".repeat(5000), ")".repeat(5000));
    let text = format!(
        "(program $f ((p Bool) (ps Bool :list)) :signature (Bool) Bool ((($f (or p ps)) {body}) (($f false) false)))"
    );
    assert_eq!(findings(&text), []);
}

#[case]
fn every_prefix_of_a_signature_can_be_asked_about() {
    let text = EDITED;
    for end in 1..text.len() {
        let analysis = analyse(&text[..end]);
        let is_open = text[..end].matches('(').count() > text[..end].matches(')').count();
        assert!(!is_open || analysis.findings()[0].severity == Severity::Error);
        _ = (analysis.hover("test.eo", end), analysis.definition("test.eo", end));
        _ = (analysis.completions("test.eo", end), analysis.highlights("test.eo"));
    }
}

const EDITED: &str = "(declare-const - (-> Int Int Int))
; Negation.
(declare-const - (-> Int Int))
(define zero () 0)
(program $twice ((n Int)) :signature (Int) Int ((($twice 0) 0) (($twice n) (eo::add 2 ($twice (eo::add n -1))))))
(declare-rule same ((n Int) (x (BitVec n)) (p Bool)) :args (x p)
  :conclusion (eo::define ((y (concat x x))) (or p (= y y) (= (- zero zero) (- zero)))))
(step s1 :rule same :args (#b1 true))
(step s2 :rule sa :premises (s1))";

fn at(needle: &str) -> usize {
    EDITED.find(needle).unwrap()
}

#[case]
fn hover_gives_types_and_desugared_forms() {
    let analysis = analyse(EDITED);
    let hover = |needle| analysis.hover("test.eo", at(needle)).unwrap();
    assert_eq!(hover("y y").ty.unwrap(), "(BitVec (eo::add n n))");
    assert!(hover("or p").desugared.unwrap().starts_with("(_ or p (_ or (_ = "));
    assert_eq!(
        (hover("- zero)").ty.unwrap(), hover("- zero)").comment),
        ("(-> Int Int)".into(), "Negation.".into())
    );
    assert!(hover("same :args").rule.unwrap().starts_with("(declare-rule same"));
}

#[case]
fn definitions_are_found_through_scopes_and_overloads() {
    let analysis = analyse(EDITED);
    for (usage, declaration) in [
        ("- zero zero", "- (-> Int Int Int)"),
        ("- zero)", "- (-> Int Int))"),
        ("zero zero", "zero ()"),
        ("y y", "y (concat"),
        ("x x", "x (BitVec"),
        ("$twice (eo", "$twice (("),
        ("same :args", "same (("),
        ("s1))", "s1 :rule"),
    ] {
        assert_eq!(
            analysis.definition("test.eo", at(usage)).map(|it| it.start),
            Some(at(declaration)),
            "{usage}"
        );
    }
    assert_eq!(analysis.definition("test.eo", at("concat")).unwrap().file, "base.eo");
}

#[case]
fn each_token_is_highlighted_as_what_it_names() {
    use HighlightKind::*;
    let highlights = analyse(EDITED).highlights("test.eo");
    assert!(highlights.windows(2).all(|pair| pair[0].range.end <= pair[1].range.start));
    let kind = |needle| highlights.iter().find(|it| it.range.start == at(needle)).map(|it| it.kind);
    for (needle, expected) in [
        ("; Negation", Comment),
        ("program", Command),
        (":signature", Attribute),
        ("#b1", Number),
        ("eo::add", Operator),
        ("x x", Parameter),
        ("y y", Parameter),
        ("$twice (eo", Program),
        ("same :args", Rule),
        ("s1))", Step),
        ("BitVec", Sort),
        ("concat", Symbol),
    ] {
        assert_eq!(kind(needle), Some(expected), "{needle}");
    }
}

#[case]
fn requirements_around_a_conclusion_are_drawn_beside_it() {
    let analysis = analyse(
        "(declare-rule r ((i Int)) :args (i)
           :conclusion (eo::requires (eo::is_z i) true (eo::requires (eo::typeof (= i 0)) Bool (= i 0))))",
    );
    let rule = analysis.definitions().into_iter().find(|it| it.entry.name == "r").unwrap();
    let requirements: Vec<_> = rule.requirements.iter().map(|(a, b)| format!("{a} {b}")).collect();
    assert_eq!(requirements, ["(eo::is_z i) true"]);
    assert!(rule.requires_typing && rule.conclusion.unwrap().text == "(= i 0)");
}

#[case]
fn completions_know_the_place() {
    let complete = |text: &str, offset| -> Vec<_> {
        analyse(text).completions("test.eo", offset).into_iter().map(|it| (it.name, it.kind)).collect()
    };
    assert_eq!(complete(EDITED, at("sa :") + 2), [("same".to_owned(), CompletionKind::Rule)]);
    let unfinished = "(declare-rule r ((notion Bool)) :conclusion (no";
    let names =
        [("not".to_owned(), CompletionKind::Symbol), ("notion".to_owned(), CompletionKind::Parameter)];
    assert_eq!(complete(unfinished, unfinished.len()), names);
    assert_eq!(complete("(define d () (eo::list_re", 25).len(), 2);
}

#[case]
fn the_scratchpad_evaluates_and_steps() {
    let analysis = analyse(EDITED);
    let evaluation = analysis.evaluate("(eo::neg ($twice ($twice 1)))").unwrap();
    assert_eq!((evaluation.result.text.as_str(), evaluation.ty.unwrap().text.as_str()), ("-4", "Int"));
    assert_eq!(evaluation.calls[1].call.text, "($twice 2)");
    let inside = analysis.proof().unfold(evaluation.calls[1].inside.unwrap()).unwrap();
    assert!(inside.calls.iter().any(|it| it.call.text == "($twice 1)"));
    assert!(analysis.evaluate("($numeric Bool)").unwrap().is_stuck);
    assert!(analysis.evaluate("(nope 1)").unwrap_err().contains("nope"));
    assert!(["", ")", "1 2", "(not"].into_iter().all(|text| analysis.evaluate(text).is_err()));
}

#[case]
fn signature_tests_are_judged_and_their_gaps_found() {
    let text = "(include \"base.eo\")
(program $flip ((p Bool)) :signature (Bool) Bool ((($flip (not p)) p)
  (($flip true) false)))
(declare-rule flip ((p Bool)) :args (p) :conclusion (= (not p) ($flip p)))
(declare-rule spare () :conclusion true)
;; pass: good
(step s :rule flip :args ((not true)))
;; fail stuck: good, and hidden from other checkers
;! (step s :rule flip :args (false))
;; pass: bad value
(define t () ($flip true) :is_eq true)
;; fail match: bad kind
(step s :rule flip :args (false))
;; fail: bad slip
(step s :rule flip :args (flase))
;; fail: bad, it passes
(step s :rule spare)
;; pass: bad, empty
";
    let files = files(&[("base.eo", BASE)]);
    let mut run = TestRun::new(&Options::default(), &files);
    let outcomes = run.run(&Source::new("tests.eo", text));
    assert_eq!(outcomes.len(), 7);
    assert!(outcomes.iter().all(|it| it.problem.is_none() == it.name.starts_with("good")), "{outcomes:#?}");
    assert!(outcomes[4].problem.as_ref().unwrap().contains("tests.eo:15:27"));
    let gaps: Vec<_> = run
        .gaps()
        .into_iter()
        .filter(|it| it.location.file == "tests.eo")
        .map(|it| (it.kind, it.location.line))
        .collect();
    assert_eq!(gaps, [(GapKind::NeverTaken, 3), (GapKind::NeverPasses, 5), (GapKind::NeverFails, 5)]);
}
