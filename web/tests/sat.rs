//! The SAT worker's answers, and what becomes of the files that are dropped for it.

mod common;

use std::io::Write;

use common::{Ticker, document, listed};
use eoscope_core::{Verdict, Workspace};
use eoscope_web::examples::SAT_EXAMPLES;
use eoscope_web::graph::Action;
use eoscope_web::protocol::{Filter, Only};
use eoscope_web::sat::files::{Kind, are_sat, merge};
use eoscope_web::sat::{self, Refutation};
use eoscope_web::saved::Saved;
use eoscope_web::session::{Checked, Session, workspace};
use eoscope_web::work::{Document, Opened, Work};

type Sat = Session<Refutation>;

/// It needs all its clauses but the second.
const FORMULA: (&str, &str) = ("f.cnf", "c five\np cnf 3 5\n1 2 0\n3 0\n-1\n2 0\n1 -2 0\n-1 -2 0\n");
const TEXT: (&str, &str) = ("f.lrat", "6 3 1 0 2 0\n6 d 6 0\n7 2 0 1 3 0\n8 0 7 4 5 0\n");
const BINARY: (&str, &str) = ("f.lrat", "a\x0e\x04\0\x02\x06\0d\x02\0a\x10\0\x0e\x08\x0a\0");
const RUN: [(&str, &str); 5] = [
    FORMULA,
    ("c.icnf", "p inccnf\na 1 0\na -1 0\n"),
    ("run/cover.lrat", "3 0 1 2 0\n"),
    ("run/leaf1.lrat", "7 0 1 4 6 0\n"),
    ("run/leaf2.lrat", "7 0 1 2 5 0\n"),
];

fn blank() -> Work<Vec<u8>> {
    Work::new(Document { path: "proof.cpc".to_owned(), content: Vec::new() })
}

fn drop_on(present: Work<Vec<u8>>, files: Vec<Document<Vec<u8>>>) -> Result<Work<Vec<u8>>, String> {
    let kind = |file: &Document<Vec<u8>>| match Kind::by_name(&file.path) {
        Kind::Unknown => Kind::by_start(&file.content),
        kind => kind,
    };
    Ok(merge(present, files.into_iter().map(|file| (kind(&file), file)).collect(), Vec::new())?.0)
}

fn documents(files: &[(&str, &str)]) -> Vec<Document<Vec<u8>>> {
    files.iter().map(|&(path, text)| Document { path: path.to_owned(), content: text.into() }).collect()
}

/// After each group of files is dropped in turn.
fn work(drops: &[&[(&str, &str)]]) -> Work<Vec<u8>> {
    drops.iter().fold(blank(), |work, files| drop_on(work, documents(files)).unwrap())
}

fn check(drops: &[&[(&str, &str)]]) -> Sat {
    sat::check(work(drops), &Ticker::default())
}

fn example(title: &str) -> Work<Vec<u8>> {
    let example = SAT_EXAMPLES.iter().find(|example| example.title.starts_with(title)).unwrap();
    drop_on(blank(), example.files.iter().map(|path| document(path)).collect()).unwrap()
}

fn step(session: &Sat, id: &str) -> usize {
    session.find_step(id.to_owned(), 0).unwrap()
}

fn only(session: &mut Sat, only: Only) -> Vec<String> {
    listed(session, Filter { only, ..Filter::default() })
}

/// Each hint as its id, the name of its step, its literals with their states, and its effect.
fn trail(session: &Sat, id: &str) -> Vec<String> {
    let hints = session.details(step(session, id)).unwrap().trail.unwrap().hints;
    let line = |hint: sat::Hint| {
        let literals: Vec<_> = hint.literals.iter().map(|it| format!("{}={}", it.text, it.label)).collect();
        let named = hint.step.map(|step| session.checked.id(step)).unwrap_or_default();
        let fault = if hint.is_fault { "!" } else { "" };
        format!("{} ({named}) [{}] {}{fault}", hint.id, literals.join(", "), hint.effect)
    };
    hints.into_iter().map(line).collect()
}

fn place(session: &Sat, id: &str) -> (String, u32, u32) {
    let location = session.details(step(session, id)).unwrap().row.step.location;
    (location.file, location.line, location.end_line)
}

fn follow(fragment: &str) -> (Sat, Option<String>) {
    let Opened { work, selected } = workspace::unpack(Workspace::from_fragment(fragment).unwrap());
    (sat::check(work, &Ticker::default()), selected)
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Derives the same clause under the ids from 10 to `last`, each time from the one before.
fn chain(last: usize) -> String {
    (11..=last).fold("10 2 0 1 3 0\n".to_owned(), |text, id| text + &format!("{id} 2 0 {} 0\n", id - 1))
}

#[test]
fn the_examples_show_what_their_titles_say() {
    let claims =
        SAT_EXAMPLES.each_ref().map(|it| sat::check(example(it.title), &Ticker::default()).summary());
    assert_eq!(
        claims.each_ref().map(|summary| (summary.verdict, summary.claim.rsplit(". ").next().unwrap())),
        [
            (Verdict::Correct, "This shows that S(3) = 13."),
            (Verdict::Correct, "This shows that R(3,3) = 6."),
            (Verdict::Correct, "This shows that R(3,3) ≤ 6."),
            (Verdict::Rejected, "Step 56 fails, and checking ends there."),
        ]
    );
    let [schur, ramsey, ..] = claims.map(|summary| summary.overview.unwrap());
    assert_eq!(Vec::from_iter(schur.bounds.iter().map(|it| &it.label)), ["S(3) ≤ 13", "S(3) ≥ 13"]);
    assert_eq!(
        Vec::from_iter(schur.classes.iter().map(|it| &it.text)),
        ["1 4 10 13", "2 3 11 12", "5 6 7 8 9"]
    );
    assert_eq!(Vec::from_iter(ramsey.edges.iter().map(|it| it.text.matches('L').count())), [5, 5]);
}

#[test]
fn a_wrong_colouring_shows_no_bound() {
    let wrong = documents(&[("mine.txt", "1 1 1 1 1 1 1 1 1 1")]);
    let summary = sat::check(drop_on(example("Ramsey"), wrong).unwrap(), &Ticker::default()).summary();
    let overview = summary.overview.unwrap();
    assert_eq!(
        (summary.verdict, overview.bounds.len(), summary.claim.contains('=')),
        (Verdict::Rejected, 0, false)
    );
    assert!(overview.faults[0].messages[0].contains("red clique"));
    let ignored = check(&[&[FORMULA, TEXT, ("f.colours", "1")]]).summary();
    assert_eq!((ignored.verdict, ignored.overview.unwrap().notes.len()), (Verdict::Correct, 1));
}

#[test]
fn the_list_has_the_clauses_and_tells_which_are_used() {
    let mut session = check(&[&[FORMULA, TEXT]]);
    assert_eq!(only(&mut session, Only::UsedAssumptions), ["1", "3", "4", "5"]);
    assert_eq!(only(&mut session, Only::Unused), ["2", "6"]);
    assert_eq!(session.core().unwrap(), "p cnf 3 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n");
    let mut search = |text: &str, as_term| {
        listed(&mut session, Filter { text: text.into(), as_term, ..Filter::default() })
    };
    assert_eq!(
        [search("RUP", false), search("3", false), search("3", true)],
        [&["6", "7", "8"][..], &["3"], &["2", "6"]]
    );
    assert_eq!([search("2 -1 0", false), search("0", true), search("1 x", false)], [&["3"][..], &["8"], &[]]);
}

#[test]
fn a_failed_step_has_its_trail_and_no_clause_counts_as_used() {
    let mut session = check(&[&[FORMULA, ("f.lrat", "6 0 2 1 0")]]);
    assert_eq!(trail(&session, "6"), ["2 (2) [3=true] gives 3", "1 (1) [1 2=open] not unit!"]);
    assert_eq!(session.details(5).unwrap().fault.unwrap().kind, "not-unit");
    assert_eq!(
        (only(&mut session, Only::Failed), session.summary().failures[0].index),
        (vec!["6".into()], Some(5))
    );
    assert_eq!((session.summary().counts.used_assumptions, session.core()), (0, None));

    let session = check(&[&[FORMULA, ("f.lrat", "5 d 3 0\n9007199254740993 2 0 1 3 0")]]);
    assert_eq!(
        trail(&session, "9007199254740993"),
        ["1 (1) [1=true, 2=false] gives 1", "3 (3) [] deleted or never added!"]
    );
}

#[test]
fn a_rat_candidate_that_is_left_out_ends_the_trail() {
    let session = check(&[&[("f.cnf", "p cnf 3 3\n-1 2 0\n-1 3 0\n2 0\n"), ("f.lrat", "4 1 0 -1 3 0")]]);
    let expected = [
        "-1 (1) [-1=pivot, 2=false] assume its other literals false",
        "3 (3) [2=false] conflict",
        "-2 (2) [-1=pivot, 3=plain] left out!",
    ];
    assert_eq!(trail(&session, "4"), expected);
}

#[test]
fn a_long_trail_comes_in_windows_from_its_end() {
    let session = check(&[&[FORMULA, ("f.lrat", &format!("6 0 {}1 0", "2 ".repeat(149)))]]);
    let windows = [usize::MAX, 138, 38].map(|end| session.checked.trail(5, end).unwrap());
    assert_eq!(windows.each_ref().map(|it| (it.start, it.hints.len())), [(138, 12), (38, 100), (0, 38)]);
    assert!(windows[0].hints[11].is_fault);
    assert_eq!([0, 99].map(|step| session.checked.trail(step, 1)), [None, None]);
}

#[test]
fn steps_and_lines_lead_to_each_other() {
    let session = check(&[&[FORMULA, TEXT]]);
    assert_eq!(
        [place(&session, "3"), place(&session, "7")],
        [("f.cnf".into(), 5, 6), ("f.lrat".into(), 3, 3)]
    );
    let places = [("f.cnf", 2), ("f.cnf", 6), ("f.cnf", 99), ("f.lrat", 2), ("f.lrat", 3), ("other", 3)];
    let found = places.map(|(file, line)| session.checked.step_at(file.into(), line, 1));
    assert_eq!(found, [None, Some(2), None, None, Some(6), None]);
}

#[test]
fn a_binary_or_packed_certificate_is_shown_in_excerpts() {
    let session = check(&[&[FORMULA, BINARY]]);
    assert_eq!(
        (session.summary().verdict, &session.summary().signature[..]),
        (Verdict::Correct, "binary LRAT")
    );
    let (name, line, _) = place(&session, "8");
    let text = session.checked.source_text(name).unwrap();
    assert_eq!((line, Vec::from_iter(text.lines().skip(1))), (3, vec!["7 2 0 1 3 0", "8 0 7 4 5 0"]));

    let mut packed = work(&[&[FORMULA, TEXT]]);
    packed.proof.content = gzip((chain(1209) + "1210 0 1209 77777 0\n").as_bytes());
    let session = sat::check(packed, &Ticker::default());
    let (name, line, _) = place(&session, "1210");
    assert_eq!((&name[..], line), ("f.lrat as text, part 3 of 3", 202));
    assert_eq!(session.checked.step_at(name.clone(), line, 1), Some(step(&session, "1210")));
    assert!(session.checked.source_text(name).unwrap().ends_with("\n1210 0 1209 77777 0\n"));
    assert_eq!(session.checked.source_text("f.lrat as text, part 4 of 3".into()), None);
}

#[test]
fn an_empty_input_clause_is_the_conclusion() {
    let formula = ("f.cnf", "p cnf 1 3\n1 0\n0\n-1 0\n");
    let run = [formula, ("c.icnf", "a 0\n"), ("run/leaf1.lrat", ""), ("run/cover.lrat", "")];
    for (files, last) in [(&[formula][..], "2"), (&[formula, ("f.lrat", "4 1 0 1 0")], "2"), (&run, "leaf1")]
    {
        let mut session = check(&[files]);
        let summary = session.summary();
        assert_eq!((summary.verdict, summary.last), (Verdict::Correct, Some(step(&session, last))));
        assert_eq!(only(&mut session, Only::UsedAssumptions), ["2"]);
    }
}

#[test]
fn a_proof_in_another_format_is_taken_for_a_certificate() {
    for start in ["pseudo-Boolean proof version 3.0\n", "p lidrup\n", "i 1 -2 0\n", "i\x02\x05\0"] {
        assert_eq!(Kind::by_start(start.as_bytes()), Kind::Certificate);
    }
}

#[test]
fn only_text_is_unpacked() {
    let packed = gzip(TEXT.1.as_bytes());
    let unpacked = [&packed, &gzip(BINARY.1.as_bytes()), &packed[..20].to_vec()].map(|it| sat::unpack(it));
    assert_eq!(unpacked, [Some(TEXT.1.into()), None, None]);
}

#[test]
fn a_fault_outside_any_step_has_its_file_and_line() {
    for (files, kind, file, line) in [
        ([("f.cnf", "p cnf 1 1\n\nx 0\n"), TEXT], "syntax", "f.cnf", 3),
        ([FORMULA, ("f.lrat", "6 2 0 1 3 0\n7 x")], "syntax", "f.lrat", 2),
        ([FORMULA, ("f.lrat", "c\n6 2 0 1 3 0\n")], "no-refutation", "f.lrat", 2),
        ([FORMULA, ("f.drat", "2 0\n0\n")], "drat", "f.drat", 1),
    ] {
        let summary = check(&[&files]).summary();
        let (flaw, fault) = (&summary.failures[0], &summary.overview.as_ref().unwrap().faults[0]);
        assert_eq!((summary.verdict, summary.failure_count, flaw.index), (Verdict::Rejected, 1, None));
        assert_eq!((&fault.kind[..], &flaw.location.file[..], flaw.location.line), (kind, file, line));
    }
}

#[test]
fn each_leaf_of_a_run_is_a_scope_that_the_cover_cites() {
    let mut session = check(&[&RUN]);
    assert_eq!((session.summary().verdict, session.summary().steps), (Verdict::Correct, 3));
    let names = ["cube1", "leaf1:7", "leaf1", "cube2", "leaf2:7", "leaf2", "cover:3"];
    assert_eq!(only(&mut session, Only::All)[5..], names);
    assert_eq!(only(&mut session, Only::UsedAssumptions), ["1", "3", "4", "5"]);
    assert_eq!(trail(&session, "cover:3"), ["1 (leaf1) [-1=true] gives -1", "2 (leaf2) [1=false] conflict"]);
    assert_eq!(
        trail(&session, "leaf1:7")[..2],
        ["1 (cube1) [1=true] gives 1", "4 (3) [-1=false, 2=true] gives 2"]
    );
    assert_eq!([place(&session, "leaf2").1, place(&session, "leaf2:7").1], [3, 1]);
    assert_eq!(session.checked.step_at("c.icnf".into(), 3, 1), Some(step(&session, "cube2")));
    session.explore(Action::Open(0));
    let folded = session.explore(Action::FoldScope(step(&session, "leaf1:7"))).unwrap();
    assert_eq!((folded.focus, folded.drawing.nodes.len()), (step(&session, "leaf1"), 10));
}

#[test]
fn a_run_names_its_missing_or_wrong_leaves_and_its_gap() {
    let mut session = check(&[&[RUN[0], RUN[1], RUN[2], ("leaf2.lrat", RUN[3].1), ("leaf3.lrat", "")]]);
    let summary = session.summary();
    assert_eq!(
        (summary.verdict, &summary.claim[..]),
        (Verdict::Rejected, "2 of 3 certificates fail: leaf 1, leaf 2.")
    );
    assert_eq!(only(&mut session, Only::Failed), ["leaf1", "leaf2:7"]);
    assert_eq!(only(&mut session, Only::Blocked), ["leaf2"]);
    assert!(
        summary.failures[0].message.contains("missing")
            && summary.overview.unwrap().notes[0].contains("leaf3")
    );

    let session = check(&[&RUN, &[("c.icnf", "a 1 0\n")]]);
    let fault = session.details(step(&session, "cover:3")).unwrap().fault.unwrap();
    assert!(fault.messages[1].contains("none covers the case `-1`"), "{fault:?}");
    assert_eq!(
        check(&[&[RUN[0], RUN[1], RUN[3], RUN[4]]]).summary().claim,
        "1 of 3 certificates fails: cover."
    );
}

#[test]
fn steps_without_room_are_checked_all_the_same() {
    let within = |last: &str| {
        let text = chain(1000) + last;
        sat::check_within(work(&[&[FORMULA, ("f.lrat", &text)]]), &Ticker::default(), 1000)
    };
    let (good, bad) = (within("1001 0 1000 4 5 0"), within("1001 0 1 0"));
    let summary = good.summary();
    assert_eq!(
        (summary.verdict, summary.steps, summary.counts.all, good.core()),
        (Verdict::Correct, 992, 6, None)
    );
    assert_eq!(
        (bad.summary().verdict, trail(&bad, "all")),
        (Verdict::Rejected, vec!["1 () [1 2=open] not unit!".into()])
    );

    // There is room for each part, but not for all together.
    let mut run = sat::check_within(work(&[&RUN]), &Ticker::default(), 200);
    assert_eq!(only(&mut run, Only::All)[5..], ["cube1", "leaf1:7", "leaf1", "cube2", "leaf2", "cover"]);
    assert_eq!(only(&mut run, Only::UsedAssumptions), ["1", "3", "4", "5"]);
}

#[test]
fn progress_follows_the_bytes() {
    let host = Ticker::default();
    sat::check(work(&[&[FORMULA, ("f.lrat", &chain(40_000))]]), &host);
    assert!((0.5..=1.0).contains(&host.progress.get().fraction));
}

#[test]
fn files_may_come_in_any_order() {
    let verdict = |drops: &[&[_]]| check(drops).summary().verdict;
    for waiting in [&[FORMULA][..], &[TEXT], &RUN[..2], &RUN[2..], &[RUN[0], RUN[3], RUN[4]]] {
        let summary = check(&[waiting]).summary();
        assert_eq!(
            (summary.verdict, &summary.overview.unwrap().faults[0].kind[..]),
            (Verdict::Unknown, "awaited")
        );
    }
    let wrong = ("g.cnf", "p cnf 1 0\n");
    for drops in [
        &[&[FORMULA][..], &[TEXT]][..],
        &[&[TEXT], &[FORMULA]],
        &[&[wrong, TEXT], &[FORMULA]],
        &[&RUN[2..], &RUN[..2]],
        &[&RUN[..2], &RUN[4..], &RUN[2..3], &RUN[3..4]],
        &[&[FORMULA, TEXT], &RUN[1..]],
        &[&RUN, &[TEXT]],
        &[&RUN, &[("leaf2.lrat", "")], &[RUN[4]]],
        &[&[("formula", FORMULA.1), ("out", BINARY.1)]],
        &[&[("same", FORMULA.1)], &[("same", TEXT.1)]],
        &[&[("leaf7.cnf", FORMULA.1), ("leaf7.lrat", TEXT.1)]],
        &[&[RUN[0], ("leaf1.cnf", ""), ("cubes", RUN[1].1), ("tautology.lrat", RUN[2].1), RUN[3], RUN[4]]],
    ] {
        assert_eq!(verdict(drops), Verdict::Correct, "{drops:?}");
    }
    assert_eq!(work(&[&RUN, &[TEXT]]), work(&[&[FORMULA, TEXT]]));
}

#[test]
fn no_file_is_guessed() {
    let refusal = drop_on(blank(), documents(&[FORMULA, TEXT, ("g.cnf.gz", "")])).unwrap_err();
    assert_eq!(refusal, "f.cnf and g.cnf.gz could both be the formula; give just one");
    assert!(!are_sat(&["cvc5/a.cnf", "cvc5/Cpc.eo"].map(Kind::by_name)));
    for text in ["(assume a true)", "unsat\n(", "; p cnf", "1. Here is the proof", "cat", ""] {
        assert_eq!(Kind::by_start(text.as_bytes()), Kind::Unknown, "{text}");
    }
}

#[test]
fn a_link_holds_all_files_and_the_selection() {
    for work in [work(&[&[FORMULA, BINARY]]), work(&[&RUN]), example("Schur")] {
        let session = sat::check(work.clone(), &Ticker::default());
        let offers = session.share(Some(2));
        let opened = workspace::unpack(Workspace::from_fragment(offers.fragment().unwrap()).unwrap());
        assert_eq!(opened, Opened { work, selected: Some("3".into()) });
    }
}

#[test]
fn a_failure_in_a_large_certificate_is_shared_as_a_slice() {
    for (last, kind) in [
        ("3 0 4 3 0", "not-unit"),
        ("0 9000 99999 0", "unknown-hint"),
        ("0 9000 0", "no-conflict"),
        ("-3 0 0", "no-conflict"),
        ("-3 0 -1 0", "candidate"),
    ] {
        let text = format!("{}9001 {last}", chain(9000));
        let session = check(&[&[FORMULA, ("f.lrat", &text)]]);
        let offers = session.share(Some(step(&session, "9001")));
        let (slice, selected) = follow(offers.fragment().unwrap());
        assert!(offers.fragment().unwrap().len() < 400, "{last}");
        let fault = slice.details(step(&slice, &selected.unwrap())).unwrap().fault;
        assert_eq!(fault.unwrap().kind, kind);
    }
}

#[test]
fn the_slice_of_a_good_step_is_a_refutation() {
    let session = sat::check(example("Cube"), &Ticker::default());
    let slices: Vec<_> =
        (0..=session.summary().counts.all).filter_map(|step| session.slice_file(step, 0).ok()).collect();
    assert_eq!(slices.len(), session.summary().steps);
    for slice in slices {
        let opened = workspace::unpack(Workspace::from_file(slice.content.as_bytes()).unwrap());
        assert_eq!(sat::check(opened.work, &Ticker::default()).summary().verdict, Verdict::Correct);
    }
}

#[test]
fn what_is_stored_of_sat_work_opens_as_in_its_fixtures() {
    let expected = Opened { work: work(&[&[FORMULA, BINARY]]), selected: Some("7".into()) };
    let file = include_str!("../../tests/fixtures/formats/workspace-1-lrat.json");
    let link = include_str!("../../tests/fixtures/formats/link-1-lrat.txt");
    assert_eq!(workspace::unpack(Workspace::from_file(file.as_bytes()).unwrap()), expected);
    assert_eq!(workspace::unpack(Workspace::from_fragment(link).unwrap()), expected);
    assert_eq!(workspace::pack(expected).to_file(), file);
    let saved: Saved<String> = serde_json::from_str(include_str!("fixtures/saved-1-lrat.json")).unwrap();
    assert_eq!(saved.work.map(String::into_bytes), work(&[&RUN]));
}
