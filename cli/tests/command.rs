//! The command, run as users run it.

use std::io::Write;
use std::process::{Command, Stdio};

use eoscope_core::Workspace;
use serde_json::{Value, json};

const SMALL: &str = include_str!("../../tests/fixtures/small.eo");
const PROOF: &str = include_str!("../../tests/fixtures/mixed.cpc");
const PROBLEM: &str = include_str!("../../tests/fixtures/mixed.smt2");
const ENDLESS: &str = "(program spin ((n Int)) :signature (Int) Bool (((spin n) (spin n))))
(declare-rule go ((n Int)) :args (n) :conclusion (spin n))
(step slow :rule go :args (1))";

struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Run {
    fn verdict(&self) -> (i32, &str) {
        (self.status, self.stdout.lines().last().unwrap_or_default())
    }
}

/// Runs in a folder that holds `files` and the fixtures.
fn run_with(files: &[(&str, &str)], arguments: &str, stdin: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("small.eo", SMALL), ("good.cpc", PROOF), ("good.smt2", PROBLEM)].iter().chain(files)
    {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_eoscope"));
    command
        .args(arguments.split_whitespace())
        .current_dir(folder.path())
        .env("NO_COLOR", "1")
        .env_remove("EOSCOPE_URL");
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // The command may end without reading.
    _ = child.stdin.take().unwrap().write_all(stdin.as_bytes());
    let output = child.wait_with_output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().unwrap(), stdout, stderr }
}

fn run(arguments: &str, stdin: &str) -> Run {
    run_with(&[], arguments, stdin)
}

#[test]
fn exit_statuses() {
    assert_eq!(run("check good.cpc", "").verdict(), (0, "correct"));
    assert_eq!(run("check", PROOF).verdict(), (0, "correct"));
    assert_eq!(run("check", "(step s :rule trust :args (false))").verdict(), (0, "incomplete"));
    assert_eq!(run("check --signature=none good.cpc", "").verdict(), (1, "rejected"));
    assert_eq!(run("check --include=absent.eo good.cpc", "").verdict(), (1, "rejected"));
    assert_eq!(run("check absent.cpc", "").verdict(), (2, ""));
    assert_eq!(run("check --no-such-option", "").verdict(), (2, ""));
    assert_eq!(run("check --include=small.eo --max-work=1000", ENDLESS).verdict(), (3, "unknown"));
}

#[test]
fn a_script_for_ethos_works_unchanged() {
    let proof = "(echo \"hello\") (step s (= 2/1 2/1) :rule refl :args (2))";
    let run = run("--include=small.eo --normalize-num --no-print-dag --stats-all -v -t x", proof);
    assert_eq!(run.stdout, "hello\ncorrect\n");
    assert!(
        run.stderr.lines().any(|line| line.split_whitespace().take(2).eq(["refl", "1"])),
        "{}",
        run.stderr
    );
}

#[test]
fn the_claim_says_what_was_established() {
    assert!(run("good.cpc", "").stderr.contains("refute their assumptions"));
    assert!(run("good.cpc --reference=good.smt2", "").stderr.contains("refute this problem"));
    assert!(
        run("--include=small.eo", "(assume h p)")
            .stderr
            .contains("no refutation. The rules are those of a custom")
    );
}

#[test]
fn a_file_is_included_once_whatever_its_path() {
    let files = [("sub/proof.cpc", "(include \"../sub/../small.eo\") (step s :rule refl :args (p))")];
    assert_eq!(run_with(&files, "--include=./small.eo sub/proof.cpc", "").verdict(), (0, "correct"));
}

#[test]
fn many_files_are_reported_in_order_and_one_bad_file_stops_nothing() {
    let files =
        [("all/a.cpc", "(step s :rule nothing)"), ("all/deep/b.cpc", PROOF), ("all/notes.txt", "no proof")];
    let run = run_with(&files, "check all good.cpc", "");
    assert_eq!(run.stdout, "all/a.cpc: rejected\nall/deep/b.cpc: correct\ngood.cpc: correct\nrejected\n");
    assert_eq!((run.status, run.stderr.lines().last()), (1, Some("3 files: 2 correct, 1 rejected")));
}

#[test]
fn json_has_one_object_for_each_file() {
    let files =
        [("bad.cpc", "(assume h p)\n(step s q :rule refl :args (p))\n(step t :rule mp :premises (h h))")];
    let run = run_with(&files, "check --json --keep-going --include=small.eo bad.cpc absent.cpc", "");
    let objects: Vec<Value> = run.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let fields =
        |object: &Value, names: &str| names.split(' ').map(|name| object[name].clone()).collect::<Value>();
    assert_eq!(
        fields(&objects[0], "file verdict signature steps"),
        json!(["bad.cpc", "rejected", "custom", 2])
    );
    let failures = objects[0]["failures"].as_array().unwrap();
    let failures: Value =
        failures.iter().map(|failure| fields(failure, "step rule line column kind")).collect();
    assert_eq!(failures, json!([["s", "refl", 2, 9, "conclusion"], ["t", "mp", 3, 1, "match"]]));
    assert_eq!(
        objects[0]["failures"][1]["explanation"]["inputs"][1]["actual"],
        json!({"text": "p", "highlights": [[0, 1]]})
    );
    assert_eq!((run.status, fields(&objects[1], "file verdict")), (2, json!(["absent.cpc", "unknown"])));
}

#[test]
fn json_can_carry_every_conclusion() {
    let run =
        run("--json --conclusions --include=small.eo", "(define t () (not p)) (step s :rule refl :args (t))");
    let object: Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!(object["conclusions"][0]["term"], "(eo::define ((@s1 (not p))) (= @s1 @s1))");
}

#[test]
fn escape_sequences_do_not_reach_the_terminal() {
    let run = run("--include=small.eo", "(echo \"\u{1b}[2J\") (assume |\u{1b}]0;x\u{7}| |\u{1b}[31m|)");
    assert_eq!(run.status, 1);
    assert!(!(run.stdout + &run.stderr).contains(['\u{1b}', '\u{7}']));
}

#[test]
fn slice_and_share() {
    let damaged = PROOF.replacen(":rule refl", ":rule symm", 1);
    let slice = run("slice", &damaged);
    assert_eq!((slice.status, slice.stdout.matches("(step ").count()), (0, 1));
    assert_eq!(
        run("check", &slice.stdout).stderr.lines().next(),
        run("check", &damaged).stderr.lines().next()
    );
    assert_eq!(run("slice good.cpc", "").status, 2);
    assert_eq!(run("slice good.cpc --step absent", "").status, 2);

    let link =
        run("share good.cpc --reference=good.smt2 --step @p2 --url https://example.org/page/", "").stdout;
    let workspace =
        Workspace::from_fragment(link.strip_prefix("https://example.org/page/#").unwrap()).unwrap();
    assert_eq!(
        (&*workspace.text, &*workspace.files["good.smt2"], workspace.selected.as_deref()),
        (PROOF, PROBLEM, Some("@p2"))
    );
}

#[test]
fn each_kind_of_failure_is_explained() {
    let problem = [
        ("p.smt2", "(declare-const wet Bool)\n(assert (or wet (not p)))\n(assert q)"),
        ("heap.smt2", "(declare-heap (Int Int))"),
    ];
    for (name, arguments, proof) in [
        ("syntax", "", "(assume h (not p)"),
        ("not-a-proof", "", "sat"),
        ("unknown-symbol", "", "(assume h (nto p))"),
        ("unknown-rule", "", "(step s :rule reff :args (p))"),
        ("unknown-premise", "", "(assume @p10 p)\n(step s :rule all :premises (@p01))"),
        ("arity", "", "(assume h p)\n(step s :rule mp :premises (h))"),
        ("ill-typed", "", "(assume h (or q (= i (f p))))"),
        ("declaration", "", "(declare-rule loose ((F Bool)) :conclusion F)"),
        ("include", "", "(include \"absent.eo\")"),
        ("forbidden", "", "unsat\n(\n(declare-rule magic () :conclusion false)\n)"),
        ("unsupported", "--reference=heap.smt2", "(assume h p)"),
        (
            "scope",
            "",
            "(assume-push h p)\n(step-pop s :rule discharge :premises (h))\n(step t :rule all :premises (h))",
        ),
        ("match", "", "(assume a p)\n(assume b (or p q))\n(step s :rule mp :premises (a b))"),
        (
            "match-twice",
            "",
            "(assume a (not p))\n(assume b (=> (not r) q))\n(step s :rule mp :premises (a b))",
        ),
        ("requirement", "", "(step s :rule negative :args (3))"),
        ("stuck", "", "(step s :rule split-last :args ((_ or p (_ or q r))))"),
        ("conclusion", "", "(assume a p)\n(assume b q)\n(step s (and p r q) :rule all :premises (a b))"),
        ("assumption", "--reference=p.smt2", "(assume h (or wet (not q)))"),
        ("conflict", "--reference=p.smt2", "(declare-const wet Int)"),
        ("no-refutation", "", "unsat\n(\n(assume h p)\n)"),
        ("limit", "--max-work=1000", ENDLESS),
    ] {
        let run = run_with(&problem, &format!("--include=small.eo {arguments}"), proof);
        assert!(
            run.stderr.starts_with(&format!("error[{}]", name.trim_end_matches("-twice"))),
            "{name}: {}",
            run.stderr
        );
        insta::assert_snapshot!(name, run.stderr, proof);
    }
    let proof = "; a hunch\n(step a :rule guess :args (p))\n; a hope\n(step b :rule guess :args (false))";
    insta::assert_snapshot!("incomplete", run("--include=small.eo", proof).stderr, proof);
}

#[test]
fn an_outline_prints_as_text_as_json_and_as_a_document() {
    let budget = include_str!("../../public/examples/budget.cpc");
    let text = run("outline", budget);
    assert!(text.status == 0 && text.stdout.starts_with("1. 2·tea + cake ≥ 9\n       given\n"));
    assert!(run("outline --exact", budget).stdout.starts_with("1. (>= "));
    assert!(run("outline --format=latex", budget).stdout.starts_with("\\documentclass"));
    assert!(run("outline --unfold=4", budget).stdout.ends_with("eq_resolve (1) @p34\n"));
    assert_eq!(run("outline --unfold=7", budget).status, 2);

    let json: Value = serde_json::from_str(&run("outline --json", budget).stdout).unwrap();
    let last = &json["entries"][5];
    assert_eq!(
        json!([last["step"], last["role"], last["text"], last["from"]]),
        json!(["@p41", "conflict", "false", ["@p40"]])
    );
    assert_eq!(run("outline", "(step s false :rule refl :args (true))").status, 1);
}

#[test]
fn a_core_and_an_obligation_are_problems() {
    let core = run("core good.cpc --reference=good.smt2", "");
    assert!(core.status == 0 && core.stdout.ends_with("(check-sat)\n"), "{}", core.stdout);
    let false_step = "(declare-const x Int) (step s (> x 0) :rule refl :args (x))";
    let refused = run("core", false_step);
    assert_eq!((refused.status, &refused.stdout[..]), (1, ""));
    assert!(run("slice - --step s --smtlib", false_step).stdout.contains("(assert (not (> x 0)))"));
    assert!(run("check", false_step).stderr.contains("the step is false for x = "));
}

#[cfg(unix)]
#[test]
fn a_problem_from_a_pipe_serves_a_proof_that_is_checked_twice() {
    let trusting = PROOF.replacen("(step ", "(step @p0 :rule trust :args (true))\n(step ", 1);
    let run = run_with(&[("trusting.cpc", &trusting)], "check trusting.cpc --reference /dev/stdin", PROBLEM);
    assert_eq!(run.verdict(), (0, "incomplete"), "{}", run.stderr);
}

#[test]
fn a_small_proof_echoes_once_and_is_explained_by_the_whole_signature() {
    let run = |step: &str| run_with(&[("a.cpc", &format!("(echo \"hello\") {step}"))], "check a.cpc", "");
    assert_eq!(run("(step s :rule refl :args (true))").stdout, "hello\ncorrect\n");
    let misspelt = run("(step s :rule modus_ponen :args (true))");
    assert!(misspelt.stdout.matches("hello").count() == 1 && misspelt.stderr.contains("modus_ponens"));
}

#[test]
fn a_file_fares_as_it_does_on_standard_input() {
    let overloading = "(declare-const $negated_conjuncts (-> Bool Bool Bool)) (assume a (_ ($negated_conjuncts true) true))";
    let touching = "(assume a ($negated_conjuncts#b1))";
    assert!(eoscope_signatures::cpc_excerpt(touching.as_bytes()).contains("(program $negated_conjuncts"));
    assert!(!eoscope_signatures::cpc_excerpt(b"").contains("(program $negated_conjuncts"));
    let utf16: String = overloading.chars().flat_map(|it| [it, '\0']).collect();
    for (text, option, verdict) in [
        (overloading, "", "rejected"),
        (&utf16, "", "rejected"),
        ("(assume a true)", "--max-include-depth=2", "unknown"),
    ] {
        for run in [run_with(&[("a.cpc", text)], &format!("a.cpc {option}"), ""), run_with(&[], option, text)]
        {
            assert_eq!(run.verdict().1, verdict, "{text:?}");
        }
    }
}
