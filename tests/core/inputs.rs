//! What comes around a proof: encodings, a solver's other output, and attempts to cheat.

use std::io::{Read, Write};

use eoscope_core::{Established, FailureKind, Options, Proof, SignatureChoice, Source, Verdict};

use crate::harness::case;
use crate::{PROOF, SMALL, assert_correct, assert_fails, check, cpc, files};

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn bare(proof: &str) -> &str {
    proof.trim_start_matches("unsat\n(\n").trim_end().strip_suffix(')').unwrap()
}

fn variants(proof: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let windows = format!("\u{feff}{}", proof.replace('\n', "\r\n"));
    let includes = "(include \"/opt/cvc5/proofs/eo/cpc/Cpc.eo\")\n(include \"/opt/cvc5/proofs/eo/cpc/expert/CpcExpert.eo\")\n";
    vec![
        ("a byte-order mark and CRLF", windows.clone().into()),
        ("UTF-16 from PowerShell", utf16(&windows, u16::to_le_bytes)),
        ("UTF-16, big-endian, unmarked", utf16(proof, u16::to_be_bytes)),
        ("bare carriage returns", format!("; old\n$ cvc5\n{proof}").replace('\n', "\r").into()),
        ("no last newline", proof.trim_end().into()),
        ("a code page in a comment", [&b"; caf\xe9\n"[..], proof.as_bytes()].concat()),
        ("a prompt", format!("me@box:~/\"x$ cvc5 --dump-proofs a.smt2\n{proof}me@box:~$ ").into()),
        ("a prompt in an environment", format!("(venv) $ cvc5 a.smt2\n{proof}").into()),
        (
            "warnings",
            format!("a.smt2:2.1: No set-logic command was given (yet).\n(warning \"slow\")\n{proof}").into(),
        ),
        ("a code fence", format!("It fails (I think):\n```smt2\n{proof}```\nThanks!\n").into()),
        (
            "a code fence and bare CRs",
            format!("See (here):\n```\n{proof}```\nThanks!\n").replace('\n', "\r").into(),
        ),
        ("gzip", gzip(proof.as_bytes())),
        ("gzipped UTF-16", gzip(&utf16(&windows, u16::to_le_bytes))),
        ("includes from cvc5's scripts", format!("{includes}{}", bare(proof)).into()),
        ("bare commands", bare(proof).into()),
        ("parentheses alone", proof.trim_start_matches("unsat").into()),
    ]
}

/// Gives a few bytes at a time, as a slow pipe does.
struct Trickle<'a>(&'a [u8], fastrand::Rng);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(&mut buffer[..self.1.usize(1..40)])
    }
}

#[case]
fn ordinary_files_fare_like_clean_ones_whole_or_streamed() {
    for clean in [PROOF.to_owned(), PROOF.replacen(":rule refl", ":rule symm", 1)] {
        let summary = |proof: &Proof| {
            let report = proof.report();
            (
                report.verdict,
                report.steps,
                report.claim.clone(),
                report.failures.first().map(|it| it.message.clone()),
            )
        };
        let expected = summary(&check(clean.as_str(), &cpc()));
        assert_eq!(expected.0 == Verdict::Correct, clean == PROOF);
        for (name, bytes) in variants(&clean) {
            let whole = check(bytes.clone(), &cpc());
            assert_eq!(summary(&whole), expected, "{name}");
            let streamed = Proof::check_stream(
                "proof.cpc",
                &mut Trickle(&bytes, fastrand::Rng::with_seed(1)),
                &cpc(),
                &(),
                &mut (),
            );
            assert_eq!(streamed.report(), whole.report(), "{name}");
        }
    }
}

#[case]
fn a_stream_is_checked_before_it_ends() {
    let text =
        format!("unsat\n(\n(step s false :rule refl :args (1))\n{}", "(assume h true)\n".repeat(100_000));
    let mut reader = Trickle(text.as_bytes(), fastrand::Rng::with_seed(1));
    assert_fails(
        &Proof::check_stream("pipe", &mut reader, &cpc(), &(), &mut ()),
        FailureKind::Conclusion,
        "refl",
    );
    assert!(reader.0.len() > text.len() / 2);
}

#[case]
fn the_built_in_signature_says_when_it_stands_in() {
    let proof = check(format!("(include \"/nowhere/Cpc.eo\")\n{}", bare(PROOF)), &cpc());
    assert_eq!(proof.report().signature, "cpc");
    assert!(proof.report().warnings[0].message.contains("built-in signature"));

    let source = Source::new("a/proof.cpc", "(include \"../Cpc.eo\") (step s :rule refl :args (p))");
    let proof = Proof::check(&source, &cpc(), &files(&[("Cpc.eo", SMALL)]), &mut ());
    assert_correct(&proof);
    assert_eq!(proof.report().signature, "custom");
}

#[case]
fn every_proof_of_an_incremental_run_is_checked() {
    let proof = check(format!("sat\n{PROOF}unknown\n{PROOF}sat\n"), &cpc());
    assert_correct(&proof);
    assert!(proof.report().claim.contains("all 2 proofs"));
    assert_fails(
        &check(format!("{PROOF}unsat\n(\n(assume h true)\n)"), &cpc()),
        FailureKind::NoRefutation,
        "never reaches",
    );
    let borrowing = format!("{PROOF}unsat\n(\n(step s :rule and_intro :premises (@p1))\n)");
    assert_fails(&check(borrowing, &cpc()), FailureKind::UnknownPremise, "@p1");
}

#[case]
fn what_is_no_proof_is_named() {
    for (text, words) in [
        ("", "empty"),
        ("; only a comment\n", "empty"),
        ("sat\n(\n(define-fun x () Int 1)\n)\n", "`sat`"),
        ("unknown\n", "`unknown`"),
        ("unsat\n", "--dump-proofs"),
        ("unsat\n(error \"cannot get proof\")\n", "--dump-proofs"),
        (crate::PROBLEM, "--dump-proofs"),
        ("(declare-const p Bool)\n(assert p)", "--dump-proofs"),
        ("unsat\n(\n(assume a0 p)\n(step t1 (cl) :rule resolution :premises (a0))\n)", "Alethe"),
        ("unsat\n(\n(define cvc.p (var 0 Bool))\n(check\n(# a0 (holds cvc.p) a0))\n)", "LFSC"),
        ("unsat\n(\ndigraph proof {\n\trankdir=\"BT\";\n}\n)", "DOT"),
        ("c two clauses\np cnf 1 2\n1 0\n-1 0\n", "eoscope lrat"),
    ] {
        assert_fails(&check(text, &cpc()), FailureKind::NotAProof, words);
    }
    assert_correct(&Proof::check(&Source::new("empty.eo", ""), &cpc(), &(), &mut ()));
}

#[case]
fn a_proof_that_is_cut_short_or_goes_on() {
    for end in [PROOF.len() / 2, PROOF.trim_end().len() - 1] {
        assert_eq!(check(&PROOF[..end], &cpc()).report().verdict, Verdict::Rejected);
    }
    assert_fails(&check(&PROOF[..PROOF.trim_end().len() - 1], &cpc()), FailureKind::Syntax, "cut short");
    assert_fails(&check(format!("{PROOF}(assume h true)"), &cpc()), FailureKind::Syntax, "nothing after");
    assert_fails(&check(&gzip(PROOF.as_bytes())[..200], &cpc()), FailureKind::Include, "cut short");
}

#[case]
fn a_carriage_return_ends_a_comment_and_a_line() {
    let proof = check("; one\r; two\r\n(assume h nothing)", &cpc());
    assert_eq!(proof.report().failures[0].location.line, 3);
    assert_fails(&check("(assume h \u{1b}[1mtrue)", &cpc()), FailureKind::Syntax, "colour");
}

#[case]
fn a_wrapped_proof_must_reach_false() {
    let assumed = "unsat\n(\n(assume h false)\n)";
    assert_eq!(check(assumed, &cpc()).report().established, Some(Established::Refutation));
    let mut strict = cpc();
    strict.require_proof_of_false = true;
    assert_fails(&check(assumed, &strict), FailureKind::NoRefutation, "last step");
    let local = "unsat\n(\n(assume-push h false)\n(step-pop s :rule scope :premises (h))\n)";
    assert_fails(&check(local, &cpc()), FailureKind::NoRefutation, "outside every scope");
    assert_fails(&check("unsat\n(\n(assume-push h false)\n(exit)\n)", &cpc()), FailureKind::Scope, "`h`");
    assert_fails(&check("unsat\n(\n)", &cpc()), FailureKind::NoRefutation, "never reaches");
    assert_eq!(check("(assume h true)", &cpc()).report().established, Some(Established::Steps));
}

#[case]
fn a_proof_cannot_change_its_signature() {
    let mut fixed = Options::default();
    fixed.signature = SignatureChoice::Always(eoscope_signatures::cpc());
    for command in [
        "(declare-rule magic () :conclusion false)",
        "(program $bv_value ((b Bool)) :signature (Bool) Bool ((($bv_value b) false)))",
        "(declare-consts <decimal> Bool)",
        "(declare-parameterized-const g ((T Type)) T)",
        "(declare-const g (-> Bool Bool Bool) :right-assoc-nil true)",
        "(include \"rules.eo\")",
        "(reset)",
        "(reference \"problem.smt2\" not)",
    ] {
        assert_fails(
            &check(format!("unsat\n(\n{command}\n)"), &cpc()),
            FailureKind::Forbidden,
            "fixed signature",
        );
        assert_fails(
            &check(format!("unsat\n{command}"), &Options::default()),
            FailureKind::Forbidden,
            "fixed signature",
        );
        let disguised = Source::new("proof.eo", command);
        assert_fails(
            &Proof::check(&disguised, &fixed, &(), &mut ()),
            FailureKind::Forbidden,
            "fixed signature",
        );
    }
}

#[case]
fn a_datatype_larger_than_itself_is_only_taken_on_trust() {
    let declaring =
        |block: &str| check(format!("unsat ((declare-datatypes {block}) (assume h false))"), &cpc());
    for block in [
        "((D 0)) (((leaf) (node (below (-> D Bool)))))",
        "((D 0)) (((leaf) (node (below (Array D Bool)))))",
        "((D 0) (F 1)) (((leaf) (node (below (F D)))) (par (X) ((wrap (test (-> X Bool))))))",
        "((F 1)) ((par (X) ((wrap (test (Array X Bool))))))) (declare-datatypes ((D 0)) (((leaf) (node (below (F D)))))",
    ] {
        let report = declaring(block).report().clone();
        assert_eq!(report.verdict, Verdict::Incomplete);
        assert!(
            report.warnings[0].message.contains("no model")
                && report.claim.contains("if the datatypes have a model")
        );
    }
    assert_correct(&declaring(
        "((D 0) (F 1)) (((leaf) (node (a (Array Int D)) (b (Set D)) (c (F D)))) (par (X) ((wrap (x X)))))",
    ));
}

/// The assumptions of each refutation hold in a heap of one cell or of two.
#[case]
fn a_refutation_that_may_treat_a_heap_operator_as_a_function_is_incomplete() {
    let congruence = "(assume h (pto 1 2))\n(assume split (sep true true))
        (assume twice (not (sep (pto 1 2) (pto 1 2))))
        (step e :rule true_intro :premises (h))
        (step c :rule nary_cong :premises (e e) :args ((sep (pto 1 2) (pto 1 2))))
        (step back :rule symm :premises (c))
        (step both :rule eq_resolve :premises (split back))";
    let refuted = format!("{congruence} (step end false :rule contra :premises (both twice))");
    let substitution =
        "(define b () (@var \"b\" Bool))\n(assume rigid (forall (@list b) (=> (sep b true) b)))
        (assume part (sep (pto 1 2) true)) (assume more (not (pto 1 2)))
        (step i :rule instantiate :premises (rigid) :args ((@list (pto 1 2))))
        (step whole :rule modus_ponens :premises (part i))
        (step end false :rule contra :premises (whole more))";
    for (text, verdict) in [
        (&*refuted, Verdict::Incomplete),
        (substitution, Verdict::Incomplete),
        (congruence, Verdict::Correct),
    ] {
        let report = check(text, &cpc()).report().clone();
        assert_eq!((report.verdict, report.warnings[0].location.line), (verdict, 2), "{:?}", report.failures);
        assert!(report.warnings[0].message.contains("`sep`") && report.claim.contains("hold for sep"));
    }
    let cells =
        "(assume h (pto 1 2)) (assume n (not (pto 1 2))) (step end false :rule contra :premises (h n))";
    assert_correct(&check(cells, &cpc()));
    for operator in ["(wand true true)", "(@sep_label true (set.singleton 1))", "(= wand wand)"] {
        assert_eq!(check(cells.replace("(pto 1 2)", operator), &cpc()).report().verdict, Verdict::Incomplete);
    }
}

#[case]
fn a_proof_cannot_turn_off_a_demand() {
    let mut strict = cpc();
    strict.require_proof_of_false = true;
    let text = "(set-option :require-proof-of-false false) (step s :rule refl :args (1))";
    assert_fails(&check(text, &strict), FailureKind::NoRefutation, "last step");
}

#[case]
fn notation_follows_the_options_outside_signatures() {
    let text = "(define a () (let ((x 0.50)) x) :is_eq 1/2) (define b () #x5 :is_eq #b0101)";
    assert_correct(&check(text, &Options::default()));
    for switch in ["normalize-dec", "normalize-hex", "parse-let"] {
        let proof = check(format!("(set-option :{switch} false) {text}"), &Options::default());
        assert_eq!(proof.report().verdict, Verdict::Rejected, "{switch}");
    }
    assert_correct(&check(
        "(set-option :normalize-num true) (define a () 2 :is_eq 2/1)",
        &Options::default(),
    ));
    let hidden = "(declare-rule top () :conclusion true) (declare-const top Bool) (step s :rule top)";
    assert_correct(&check(hidden, &Options::default()));
    assert_fails(
        &check(format!("(set-option :rule-sym-table false) {hidden}"), &Options::default()),
        FailureKind::UnknownRule,
        "top",
    );
}

#[case]
fn an_older_edition_gets_a_second_try() {
    const FILES: &[(&str, &str)] = &[
        ("new.eo", "(program old () :signature (Bool) Bool)
                    (declare-rule flip ((F Bool)) :args (F) :conclusion (eo::ite (eo::is_ok (old F)) (old F) F))"),
        ("old.eo", "(program old ((F Bool)) :signature (Bool) Bool (((old F) (eo::not F))))"),
    ];
    let mut options = Options::default();
    let signature = eoscope_core::Signature::new("flips", &["new.eo"], FILES, "")
        .with_older_edition(&["new.eo", "old.eo"]);
    options.signature = SignatureChoice::Always(signature);
    let (new, old) = ("(step a true :rule flip :args (true))", "(step b false :rule flip :args (true))");
    assert_correct(&check(new, &options));
    assert_correct(&check(old, &options));
    assert_fails(&check(format!("{new} {old}"), &options), FailureKind::Conclusion, "concludes `true`");
}
