//! Slices, links and workspace files.

use eoscope_core::{Batch, FailureKind, Limits, OpenError, Options, Proof, Source, Workspace};

use crate::cases::rule_cases;
use crate::harness::case;
use crate::{PROOF, SMALL, assert_correct, assert_fails, check, check_small, cpc, files};

fn open(workspace: &Workspace) -> Proof {
    Proof::check(&workspace.source(), &workspace.options(eoscope_signatures::cpc()), workspace, &mut ())
}

fn failure(proof: &Proof) -> Option<(FailureKind, Option<String>)> {
    proof.report().failures.first().map(|failure| (failure.kind, failure.step.clone()))
}

#[case]
fn a_slice_fails_as_its_proof_does() {
    let (batch, cases, mut rng) = (Batch::new(cpc(), &()), rule_cases(), fastrand::Rng::with_seed(7));
    let failing: Vec<_> = cases.iter().filter(|case| case.expected == "fail").collect();
    for case in (0..40).map(|_| failing[rng.usize(..failing.len())]) {
        let proof = batch.check(&Source::new("case.cpc", case.text.as_str()), &mut ());
        let slice = proof.slice(proof.len() - 1).unwrap_or_else(|reason| panic!("{}: {reason}", case.name));
        assert_eq!(
            failure(&batch.check(&Source::new("slice.cpc", slice), &mut ())),
            failure(&proof),
            "{}",
            case.name
        );
    }
}

#[case]
fn steps_of_a_real_proof_slice() {
    let proof = check(PROOF, &cpc());
    let steps = (0..proof.len()).filter(|&index| proof.rule(index).is_some());
    for index in steps.filter(|&index| index % 8 == 0 || proof.discharges(index).is_some()) {
        let (text, conclusion) = (proof.slice(index).unwrap(), proof.conclusion(index).unwrap());
        let id = proof.id(index);
        let both =
            format!("(step both (and {conclusion} {conclusion}) :rule and_intro :premises ({id} {id}))");
        let slice = check(text + &both, &cpc());
        assert_correct(&slice);
        assert_eq!(slice.report().steps, 2);
    }
}

#[case]
fn a_deeper_slice_derives_the_steps_within_its_depth() {
    let text = "(declare-const a Int) (declare-const b Int) (declare-const unused Int) (assume h (= a b))
                (step s1 :rule symm :premises (h)) (step s2 :rule symm :premises (s1))
                (step broken (= b a) :rule refl :args (a)) (step s3 :rule trans :premises (s2 broken))
                (step aside :rule refl :args (unused)) (step bad false :rule trans :premises (s3 s2))";
    let mut options = cpc();
    options.keep_going = true;
    let proof = check(text, &options);
    let derived = |depth| {
        let workspace = proof.slice_to_depth(proof.len() - 1, depth).unwrap();
        let slice = open(&workspace);
        assert!(workspace.is_slice && !workspace.text.contains("unused"));
        assert_eq!(failure(&slice), Some((FailureKind::Conclusion, workspace.selected)));
        let derived = (0..slice.len()).filter(|&index| slice.rule(index).is_some());
        derived.map(|index| slice.id(index)).collect::<Vec<_>>().join(" ")
    };
    assert_eq!([0, 1, 2, usize::MAX].map(derived), ["bad", "s2 s3 bad", "s1 s2 s3 bad", "s1 s2 s3 bad"]);
}

#[case]
fn a_real_proof_slices_to_any_depth_through_its_scopes() {
    let proof = check(PROOF, &cpc());
    let closer = (0..proof.len()).rfind(|&index| proof.discharges(index).is_some()).unwrap();
    for index in [closer - 1, closer, proof.len() - 1] {
        let (id, conclusion) = (proof.id(index), proof.conclusion(index).unwrap());
        let both =
            format!("(step both (and {conclusion} {conclusion}) :rule and_intro :premises ({id} {id}))");
        let sizes = [0, 1, 2, 4, 7, 1000].map(|depth| {
            let slice = check(proof.slice_to_depth(index, depth).unwrap().text + &both, &cpc());
            assert_eq!(failure(&slice), None);
            slice.report().steps - 1
        });
        assert!(sizes.is_sorted() && sizes[0] == 1 && sizes[5] > 1, "{sizes:?}");
    }
}

#[case]
fn a_custom_signature_is_cut_down_too() {
    let proof =
        check_small("(assume h q) (step s (= 0.5 0.5) :rule split-last :args (r))", &Options::default());
    let slice = proof.slice(1).unwrap();
    assert!(
        slice.contains("(program $last") && !slice.contains("discharge") && !slice.contains("const q"),
        "{slice}"
    );
    assert_fails(&check(slice, &cpc()), FailureKind::Stuck, "($last r)");
}

#[case]
fn a_scope_error_takes_its_scope_along() {
    let text = "(assume-push h p) (step a :rule all :premises (h)) (step-pop b :rule discharge :premises (a))
                (step c :rule all :premises (b a))";
    assert_fails(
        &check(check_small(text, &Options::default()).slice(3).unwrap(), &cpc()),
        FailureKind::Scope,
        "`h`",
    );
}

#[case]
fn a_link_holds_the_files_and_options_but_not_the_senders_folders() {
    let mut options = cpc();
    (options.includes, options.require_proof_of_false) = (vec!["/home/me/rules/small.eo".to_owned()], true);
    let source = Source::new("/home/me/proof.cpc", "(step s :rule refl :args (p))");
    let proof = Proof::check(&source, &options, &files(&[("/home/me/rules/small.eo", SMALL)]), &mut ());
    let workspace = Workspace::from_fragment(&proof.share(Some(0)).unwrap().to_fragment()).unwrap();
    assert!(!workspace.is_slice && !workspace.to_file().contains("home"));
    assert_eq!(workspace.selected.as_deref(), Some("s"));
    assert_fails(&open(&workspace), FailureKind::NoRefutation, "last step");
}

#[case]
fn a_large_proof_is_shared_as_a_slice() {
    let mut rng = fastrand::Rng::with_seed(3);
    let steps: String =
        (0..3000).map(|n| format!("(step s{n} :rule refl :args ({}))\n", rng.u64(..))).collect();
    let proof = check(format!("{steps}(step bad false :rule symm :premises (s17))"), &cpc());
    let workspace = proof.share(Some(3000)).unwrap();
    assert!(workspace.is_slice && workspace.to_fragment().len() < 400);
    assert_eq!(failure(&open(&workspace)), failure(&proof));
}

#[case]
fn a_broken_link_says_how() {
    let link = Workspace::new("proof.cpc", PROOF).to_fragment();
    assert!(Workspace::from_fragment(&format!("#{link}).")).is_ok());
    for end in [3, 10, link.len() / 2, link.len() - 1] {
        assert_eq!(Workspace::from_fragment(&link[..end]), Err(OpenError::CutOff));
    }
    for at in (3..link.len() - 3).step_by(41) {
        let changed =
            format!("{}{}{}", &link[..at], if &link[at..=at] == "A" { "B" } else { "A" }, &link[at + 1..]);
        assert_eq!(Workspace::from_fragment(&changed), Err(OpenError::Damaged));
    }
    assert_eq!(Workspace::from_fragment(&link.replacen("v1", "v2", 1)), Err(OpenError::TooNew));
    assert_eq!(Workspace::from_fragment("section-2"), Err(OpenError::Foreign));
    let mut limits = Limits::default();
    limits.unpacked = 100;
    assert_eq!(Workspace::from_fragment_within(&link, &limits), Err(OpenError::TooLarge));
}

#[case]
fn a_broken_workspace_file_says_how() {
    let file = Workspace::new("proof.cpc", PROOF).to_file();
    assert_eq!(Workspace::from_file(&file.as_bytes()[..100]), Err(OpenError::CutOff));
    assert_eq!(Workspace::from_file(file.replacen(": 1", ": 2", 1).as_bytes()), Err(OpenError::TooNew));
    assert_eq!(Workspace::from_file(PROOF.as_bytes()), Err(OpenError::Foreign));
}

/// These fixtures never change: what users stored with a release must open in every later one.
#[case]
fn version_1_opens_whole() {
    let mut expected =
        Workspace::new("rain.cpc", "(assume h rain)\n(step s rain :rule keep :premises (h))\n");
    expected.files = [
        ("keep.eo", "(declare-rule keep ((F Bool)) :premises (F) :conclusion F)\n"),
        ("rain.smt2", "(declare-const rain Bool)\n(assert rain)\n"),
    ]
    .map(|(name, text)| (name.to_owned(), text.to_owned()))
    .into();
    expected.includes = vec!["keep.eo".to_owned()];
    expected.reference = Some("rain.smt2".to_owned());
    expected.signature = Some("none".to_owned());
    expected.switches = [("require-proof-of-false".to_owned(), true)].into();
    expected.selected = Some("s".to_owned());
    assert_eq!(
        Workspace::from_fragment(include_str!("../fixtures/formats/link-1.txt")).as_ref(),
        Ok(&expected)
    );
    expected.is_slice = true;
    assert_eq!(
        Workspace::from_file(include_bytes!("../fixtures/formats/workspace-1.json")).as_ref(),
        Ok(&expected)
    );
    assert_fails(&open(&expected), FailureKind::NoRefutation, "last step");
}
