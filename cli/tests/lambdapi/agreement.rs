//! Lambdapi and the checker give the same answers: on each operator, and on the cases of the test suite.

use std::fs;

use eoscope_core::{Batch, Options, SignatureChoice, Source, Verdict};

use crate::{check, files, keep_going, rejected_line};

pub const TESTS: &[(&str, fn())] = &[
    ("arithmetic_agrees", arithmetic_agrees),
    ("general_operators_agree", general_operators_agree),
    ("list_operators_agree", list_operators_agree),
    ("types_agree", types_agree),
    ("the_cases_of_the_language_agree", the_cases_of_the_language_agree),
    ("the_cases_of_the_built_in_rules_agree", the_cases_of_the_built_in_rules_agree),
    ("a_proof_from_cvc5_is_accepted", a_proof_from_cvc5_is_accepted),
];

/// An argument `nothing` stands for a stuck term. A conclusion shows a result, or why it cannot.
const OBSERVER: &str = r#"(include "small.eo")
(declare-const nothing Bool)
(declare-const no-ground-type Bool)
(declare-parameterized-const shows ((T Type :implicit)) (-> T Bool))
(define given ((T Type :implicit) (t T)) (eo::requires (eo::eq t nothing) false t))
(define shown ((T Type :implicit) (t T))
  (eo::ite (eo::is_ok t) (eo::ite (eo::is_ok (eo::typeof t)) (shows t) no-ground-type) nothing))
(program zero ((T Type)) :signature ((eo::quote T)) T (((zero Int) 0) ((zero Real) 0/1)))
(declare-parameterized-const + ((T Type :implicit)) (-> T T T) :right-assoc-nil (zero T))
(declare-parameterized-const pick ((T Type :implicit)) (-> Bool T T T))
(declare-parameterized-const empty ((T Type :implicit)) (-> Int T))
(declare-parameterized-const named ((n Int :opaque) (T Type :opaque)) T)
(declare-parameterized-const widen ((m Int :implicit) (n Int)) (-> (BitVec m) (BitVec (eo::add m n))))
(declare-const v (BitVec 2))
(define x () (eo::var "x" Int))
"#;

/// The checker evaluates each expression over `a`, `b` and `c` on all choices from the pools, and Lambdapi
/// must come to the same conclusions.
fn compare(expressions: &[String], pools: &[&[&str]]) {
    let names = &["a", "b", "c"][..pools.len()];
    let params: String = names.iter().map(|name| format!("({name} Bool)")).collect();
    let given: String = names.iter().map(|name| format!("({name} (given {name}))")).collect();
    let extend = |choices: Vec<String>, pool: &&[&str]| {
        choices.iter().flat_map(|choice| pool.iter().map(move |term| format!("{choice} {term}"))).collect()
    };
    let choices = pools.iter().fold(vec![String::new()], extend);
    for expression in expressions {
        let conclusion = format!("(eo::define ({given}) (shown {expression}))");
        let rule =
            format!("(declare-rule it ({params}) :args ({}) :conclusion {conclusion})", names.join(" "));
        let steps: String =
            choices.iter().map(|it| format!("\n(step |{it}| :rule it :args ({it}))")).collect();
        let package = check("test.eo", &format!("{OBSERVER}{rule}{steps}")).to_lambdapi().expect(expression);
        assert_eq!(rejected_line(&package), None, "{expression}");
    }
}

fn calls(operators: &str, arguments: &str) -> Vec<String> {
    operators.split(' ').map(|operator| format!("(eo::{operator} {arguments})")).collect()
}

fn arithmetic_agrees() {
    let numbers = "0 1 -1 2 -2 3 -3 7 -8 12 81 -1000 4294967296 18446744073709551617 -36893488147419103230 \
        0/1 1/1 -1/1 1/2 -7/2 10/21 -35/6 9007199254740993/4096 i nothing \"a\" \"ab\"";
    let numbers: Vec<&str> = numbers.split(' ').collect();
    compare(&calls("neg is_neg to_z to_q", "a"), &[&numbers]);
    compare(&calls("add mul qdiv zdiv zmod gt log", "a b"), &[&numbers, &numbers]);
    compare(&calls("pow", "a b"), &[&numbers, &["0", "1", "2", "5", "-1", "4294967296", "1/1", "nothing"]]);
    compare(&calls("pow", "a b"), &[&["0", "1", "-1"], &["4294967295"]]);
}

fn general_operators_agree() {
    let terms = "true;false;p;nothing;1;2;1/1;1/2;\"x\";\"xy\";\"yx\";x;(eo::var \"x\" Real);(f i);(f x);f;=;Int;\
        (-> Int Int);(-> Int Bool);(named 1 Int);(named 2 Int)";
    let terms: Vec<&str> = terms.split(';').collect();
    let unary = "not is_ok is_z is_q is_bin is_str is_bool is_var typeof nameof dt_constructors dt_selectors";
    compare(&calls(unary, "a"), &[&terms]);
    compare(&calls("and or xor eq is_eq", "a b"), &[&terms, &terms]);
    // The order itself is each checker's own.
    compare(&["(eo::xor (eo::cmp a b) (eo::cmp b a))".to_owned()], &[&terms, &terms]);
    compare(&calls("ite requires", "a b c"), &[&terms[..5], &terms[..5], &terms[2..5]]);
}

fn list_operators_agree() {
    let lists = "false;(or p);(or q p);(or p q p r q);(or q q p p r);(or (or p) false);(_ or p q);(and p);p;\
        nothing;0;0/1;(+ i 1 i);(+ 1/2);(_ + i 1)";
    let lists: Vec<&str> = lists.split(';').collect();
    let (operators, elements) = (["or", "+", "not", "nothing"], ["p", "q", "false", "i", "1/2", "nothing"]);
    let unary = "list_len list_rev list_setof list_singleton_elim list_singleton_intro";
    compare(&calls(unary, "a b"), &[&operators, &lists]);
    let binary = "list_concat list_minclude list_meq list_diff list_inter";
    compare(&calls(binary, "a b c"), &[&operators[..2], &lists, &lists]);
    compare(&calls("list_find list_erase list_erase_all", "a b c"), &[&operators, &lists, &elements]);
    compare(&calls("cons", "a b c"), &[&operators, &elements, &lists]);
    let counts = ["0", "1", "4", "5", "-1", "4294967296", "1/1", "nothing"];
    compare(&calls("list_nth", "a b c"), &[&operators, &lists, &counts]);
    compare(&calls("list_repeat", "a b c"), &[&operators, &elements, &counts]);
    compare(&calls("nil", "a b"), &[&operators, &["Bool", "Int", "Real", "String", "nothing"]]);
}

fn types_agree() {
    let functions =
        ["f", "or", "=", "+", "(pick p)", "pick", "widen", "(as empty (-> Int Int))", "i", "nothing"];
    let arguments = ["p", "i", "3", "1/2", "v", "f", "Int", "\"x\"", "nothing"];
    let built = ["(_ a b)", "(_ a b c)", "(-> b c)", "(eo::var b c)", "(named b c)"];
    compare(&built.map(|term| format!("(eo::typeof {term})")), &[&functions, &arguments, &arguments]);
}

/// Gives how many cases Lambdapi accepts and rejects. Those that are not exported do not count.
fn run_cases(file: &str, name: &str, options: Options) -> (usize, usize) {
    let text = fs::read_to_string(format!("{}/../tests/{file}.cases", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let ((preamble, cases), files) = (text.split_once("\n;; ").unwrap(), files());
    let (batch, mut counts) = (Batch::new(options, &files), (0, 0));
    for (title, case) in cases.split("\n;; ").map(|case| case.split_once('\n').unwrap()) {
        let proof = batch.check(&Source::new(name, format!("{preamble}\n{case}")), &mut ());
        let Some(package) = proof.to_lambdapi_unchecked().ok().filter(|_| !proof.is_empty()) else {
            continue;
        };
        match rejected_line(&package) {
            None => {
                assert_ne!(proof.report().verdict, Verdict::Rejected, "{file}: {title}");
                counts.0 += 1;
            }
            Some(line) => {
                assert_eq!(proof.report().verdict, Verdict::Rejected, "{file}: {title}: {line}");
                assert!(line.starts_with("opaque symbol") || line.contains("'trust"), "{title}: {line}");
                counts.1 += 1;
            }
        }
    }
    counts
}

fn the_cases_of_the_language_agree() {
    let mut options = keep_going();
    options.includes = vec!["small.eo".to_owned()];
    let (accepted, rejected) = run_cases("language/proofs", "case.eo", options);
    assert!(accepted > 0 && rejected > 0, "{accepted} {rejected}");
}

fn cpc() -> Options {
    let mut options = keep_going();
    options.signature = SignatureChoice::Always(eoscope_signatures::cpc());
    options
}

fn the_cases_of_the_built_in_rules_agree() {
    for theory in ["core", "booleans", "equality", "arrays", "binders", "arith", "sets", "strings", "expert"]
    {
        let (accepted, rejected) = run_cases(&format!("rules/{theory}"), "case.cpc", cpc());
        assert!(accepted > 0 && rejected > 0, "{theory}: {accepted} {rejected}");
    }
}

fn a_proof_from_cvc5_is_accepted() {
    let source = Source::new("mixed.cpc", include_str!("../../../tests/fixtures/mixed.cpc"));
    let package = Batch::new(cpc(), &()).check(&source, &mut ()).to_lambdapi().unwrap();
    assert_eq!(rejected_line(&package), None);
}
