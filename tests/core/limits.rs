//! Runaway inputs end in the verdict `unknown`, with the limit and the step.

use eoscope_core::{FailureKind, Options, Proof, Source, Verdict};

use crate::harness::case;
use crate::inputs::gzip;
use crate::{assert_correct, assert_fails, check, check_small, cpc, files};

fn tight() -> Options {
    let mut options = Options::default();
    options.limits.work = 200_000;
    options.limits.memory = 1 << 20;
    options
}

fn running(body: &str, options: &Options) -> Proof {
    let text = format!(
        "(program run ((n Int)) :signature (Int) Int (((run 100000) 0) ((run n) {body})))
         (declare-rule go ((n Int)) :args (n) :conclusion (= n (run n)))
         (step slow :rule go :args (2))"
    );
    check_small(&text, options)
}

#[case]
fn endless_programs() {
    for (body, limit) in [("(run n)", "work"), ("(f (run n))", "memory"), ("(run (f n))", "memory")] {
        let proof = running(body, &tight());
        assert_fails(&proof, FailureKind::Limit, limit);
        assert_eq!(proof.report().failures[0].step.as_deref(), Some("slow"));
    }
}

#[case]
fn a_limit_can_be_raised() {
    assert_fails(&running("(run (eo::add n 1))", &tight()), FailureKind::Limit, "limit");
    assert_correct(&running("(run (eo::add n 1))", &Options::default()));
}

#[case]
fn huge_values_are_refused_before_they_are_built() {
    for (command, limit) in [
        ("(define a () (eo::pow 3 4294967295))", "bits"),
        ("(define a () (eo::pow 1/2 4294967295))", "bits"),
        ("(define a () (eo::to_bin 4294967295 -1))", "bits"),
        ("(define a () (eo::list_repeat or p 4294967295))", "memory"),
        ("(declare-sort Wide 4294967295)", "memory"),
    ] {
        assert_fails(&check_small(command, &Options::default()), FailureKind::Limit, limit);
    }
}

#[case]
fn many_commands_cannot_add_up_to_more_memory() {
    let long = |n: usize| {
        (0..n).map(|n| format!("(define a () (eo::list_repeat or (= i {n}) 5000))")).collect::<String>()
    };
    assert_correct(&check_small(&long(2), &tight()));
    assert_fails(&check_small(&long(20), &tight()), FailureKind::Limit, "memory");
    assert_correct(&check_small(
        &(0..20_000).map(|n| format!("(assume h (= i {n}))")).collect::<String>(),
        &tight(),
    ));
}

#[case]
fn a_large_body_counts_for_more_work() {
    let body = format!("(run {}n{})", "(eo::neg ".repeat(2000), ")".repeat(2000));
    let proof = running(&body, &tight());
    assert_fails(&proof, FailureKind::Limit, "work");
    assert!(proof.report().program_calls[0].1 < 2000);
}

#[case]
fn a_short_needle_in_a_long_string_is_little_work() {
    let text = format!("(define a () (eo::find \"{}b\" \"b\") :is_eq 1000000)", "a".repeat(1_000_000));
    assert_correct(&check_small(&text, &Options::default()));
}

#[case]
fn values_that_keep_doubling() {
    let mut options = tight();
    options.limits.number_bits = 1 << 12;
    assert_fails(&running("(run (eo::mul n n))", &options), FailureKind::Limit, "bits");
    let text = "(program grow ((s String)) :signature (String) String (((grow s) (grow (eo::concat s s)))))
                (define a () (grow \"a\"))";
    assert_fails(&check_small(text, &tight()), FailureKind::Limit, "memory");
}

#[case]
fn a_type_rule_that_asks_for_itself() {
    let text = "(program kind () :signature (Int) Type)
                (declare-parameterized-const c ((n Int)) (kind n))
                (program kind ((n Int)) :signature (Int) Type (((kind n) (eo::typeof (c n)))))
                (assume h (c 1))";
    assert_fails(&check_small(text, &Options::default()), FailureKind::Limit, "wait for each other");
}

#[case]
fn a_chain_of_includes() {
    let chain: Vec<_> =
        (0..200).map(|n| (format!("{n}.eo"), format!("(include \"{}.eo\")", n + 1))).collect();
    let files = files(&chain.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect::<Vec<_>>());
    let mut options = Options::default();
    options.limits.include_depth = u32::MAX;
    assert_fails(
        &Proof::check(&Source::new("a.eo", "(include \"0.eo\")"), &options, &files, &mut ()),
        FailureKind::Limit,
        "include depth",
    );
}

#[case]
fn a_gzip_file_that_unpacks_too_far() {
    let mut options = Options::default();
    options.limits.unpacked = 1 << 20;
    assert_fails(&check(gzip(&vec![b' '; 2 << 20]), &options), FailureKind::Limit, "unpacks");
}

/// Each level asks for the type of the one below. Work is charged, so quadratic work would reach the limit.
#[case]
fn failed_typing_is_remembered() {
    let (depth, mut options) = (20_000, cpc());
    options.limits.work = 100 * depth as u64;
    for opening in ["(- ", "(+ 1 ", "(bvand #b1 ", "(set.insert 1 "] {
        let proof = check(format!("(assume h {}true{})", opening.repeat(depth), ")".repeat(depth)), &options);
        assert_eq!(proof.report().verdict, Verdict::Rejected, "{opening}");
    }
    options.limits.work = 10_000;
    let chain: String = (0..depth).map(|n| format!("(define t{} () (- t{n}))", n + 1)).collect();
    let proof = check(format!("(define t0 () true) {chain} (assume h (= t{depth} 0))"), &options);
    assert_fails(&proof, FailureKind::IllTyped, "(- true)");
}

#[case]
fn failed_typing_is_charged() {
    let mut options = cpc();
    options.limits.work = 10_000;
    let text = format!("(assume h {}0{})", "(not ".repeat(20_000), ")".repeat(20_000));
    assert_fails(&check(text, &options), FailureKind::Limit, "work");
}

#[case]
fn the_walk_over_a_left_associative_list_is_charged() {
    let text = |calls: usize| {
        format!(
            "(declare-const g (-> Bool Bool Bool) :left-assoc-nil true)
             (program $again ((l Bool) (n Int)) :signature (Bool Int) Bool
               ((($again l 0) l) (($again l n) ($again (eo::list_singleton_elim g l) (eo::add n -1)))))
             (define t () ($again (eo::list_repeat g true 1000) {calls}))"
        )
    };
    assert_correct(&check_small(&text(10), &tight()));
    assert_fails(&check_small(&text(1000), &tight()), FailureKind::Limit, "work");
}

/// A walk to the head for each operand would take minutes.
#[case]
fn an_application_may_have_a_quarter_of_a_million_operands() {
    let doubling: String =
        (1..19).map(|n| format!("(define a{n} ((f Type)) (a{0} (a{0} f)))", n - 1)).collect();
    let with = |rest: &str| check(format!("(define a0 ((f Type)) (_ f Int)) {doubling} {rest}"), &cpc());
    assert_fails(&with("(assume h (a18 (eo::neg true)))"), FailureKind::IllTyped, "too many");
    let negative = with("(declare-sort U 262145) (declare-datatype D ((n) (c (s (a18 (U D))))))");
    assert_eq!(negative.report().verdict, Verdict::Incomplete);
}

#[case]
fn every_large_operand_is_charged() {
    let list = "(eo::list_repeat g true 2000)";
    for (large, call) in [
        (list, "(eo::list_minclude g true large)"),
        (list, "(eo::list_meq g true large)"),
        ("(eo::pow (eo::qdiv 1021 31) 1500)", "(eo::to_z large)"),
        ("(eo::pow 2 200000)", "(eo::gt 1 large)"),
        ("(eo::pow 2 200000)", "(eo::to_bin 1 large)"),
    ] {
        let ty = if large == list { "Bool" } else { "Int" };
        let text = |calls: usize| {
            format!(
                "(declare-const g (-> Bool Bool Bool) :right-assoc-nil true)
                 (program $again ((large {ty}) (n Int)) :signature ({ty} Int) Bool
                   ((($again large 0) true)
                    (($again large n) (eo::requires (eo::is_ok {call}) true ($again large (eo::add n -1))))))
                 (define operand () {large}) (define t () ($again operand {calls}) :is_eq true)"
            )
        };
        let mut options = tight();
        options.limits.work = 700_000;
        assert_correct(&check_small(&text(10), &options));
        assert_fails(&check_small(&text(4000), &options), FailureKind::Limit, "work");
    }
}

#[case]
fn an_operator_computes_nothing_unless_all_its_operands_are_literals() {
    let text = "(declare-const m Int)
        (program $again ((x Int) (n Int)) :signature (Int Int) Bool
          ((($again x 0) true) (($again x n) (eo::ite (eo::is_ok (eo::mul x m)) false ($again x (eo::add n -1))))))
        (define t () ($again (eo::pow 2 20000) 5000) :is_eq true)";
    assert_correct(&check_small(text, &tight()));
}

#[case]
fn a_call_pays_for_the_patterns_that_it_may_try() {
    let deep = |leaf: &str| format!("{}{leaf}{}", "(f ".repeat(400), ")".repeat(400));
    let text = |cases: usize| {
        format!(
            "(program $try ((x Int) (n Int)) :signature (Int Int) Int
               ({} (($try x 0) x) (($try x n) ($try x (eo::add n -1))))) (define t () ($try {} 500))",
            format!("(($try {} n) 0)", deep("(f x)")).repeat(cases),
            deep("0")
        )
    };
    assert_correct(&check_small(&text(1), &tight()));
    assert_fails(&check_small(&text(100), &tight()), FailureKind::Limit, "work");
}

#[case]
fn choosing_an_overload_by_its_type_is_charged() {
    let mut options = cpc();
    options.limits.work = 200_000;
    for term in ["(as S Bool)", "(eo::as S K)"] {
        let text = |uses: usize| {
            let kind = "(declare-sort T 1000) (define K () (eo::typeof T))";
            let uses = format!("{term} ").repeat(uses);
            format!("{kind} (declare-const S Bool) (declare-sort S 1000) (define l () (@list {uses}))")
        };
        assert_correct(&check(text(10), &options));
        assert_fails(&check(text(500), &options), FailureKind::Limit, "work");
    }
}
