//! The exercise format, its judge, and the lessons of the course.

use eoscope_core::{Exercise, OpenError};
use eoscope_signatures::{cpc, lessons};

use crate::harness::case;

const FILE: &str = include_str!("../fixtures/formats/exercise-1.lesson");
const LINK: &str = include_str!("../fixtures/formats/exercise-1.link");

fn read(text: &str) -> Exercise {
    Exercise::from_file(text.as_bytes()).unwrap()
}

#[case]
fn each_solution_passes_and_no_start_or_wrong_answer_does() {
    assert!(lessons().count() >= 12);
    let mut flaws = Vec::new();
    for (name, text) in lessons() {
        let lesson = read(text);
        assert!(
            !lesson.solution.is_empty() && !lesson.wrong.is_empty() && !lesson.hints.is_empty(),
            "{name}"
        );
        flaws.extend(lesson.flaws(cpc()).into_iter().map(|flaw| format!("{name}: {flaw}")));
    }
    assert_eq!(flaws, [""; 0]);
}

#[case]
fn solutions_are_clean_and_wrong_answers_are_more_than_slips() {
    for (name, text) in lessons() {
        let lesson = read(text);
        let solved = lesson.analyse(&lesson.solution, cpc());
        assert_eq!(lesson.findings(&solved), [], "{name}");
        if !lesson.scratch.is_empty() {
            assert_eq!(solved.evaluate(&lesson.scratch).map(|it| it.is_stuck), Ok(false), "{name}");
        }
        for wrong in &lesson.wrong {
            assert_eq!(lesson.analyse(wrong, cpc()).proof().report().failures, [], "{name}");
        }
    }
}

#[case]
fn a_rule_that_proves_everything_is_caught_by_the_test_that_must_fail() {
    let exercise = read(FILE);
    let judgement = exercise.judge(&exercise.wrong[0], cpc());
    let outcomes: Vec<_> = judgement.trials.iter().map(|it| (it.must_fail, it.problem.is_some())).collect();
    assert_eq!((judgement.is_solved, outcomes), (false, vec![(false, false), (true, true)]));
    assert_eq!(judgement.trials[1].text, "(step s false :rule swap :premises (h))");
}

#[case]
fn an_answer_cannot_trust_assume_or_leave() {
    let exercise = read(FILE);
    let solution = &exercise.solution;
    assert!(exercise.judge(solution, cpc()).is_solved);
    assert!(!exercise.judge(&solution.replace("(and B A))", "(and B A) :sorry)"), cpc()).is_solved);
    for command in ["(assume cheat false)", "(exit)", "( ; hidden\n reset)"] {
        let judgement = exercise.judge(&format!("{solution}\n{command}"), cpc());
        assert!(!judgement.is_solved && judgement.refusal.is_some(), "{command}");
    }
}

#[case]
fn an_author_is_told_of_tests_that_judge_badly() {
    let mut exercise = read(FILE);
    assert_eq!(exercise.flaws(cpc()), [""; 0]);
    exercise.start = exercise.solution.clone();
    std::mem::swap(&mut exercise.solution, &mut exercise.wrong[0]);
    let flaws = exercise.flaws(cpc());
    assert!(flaws[0].starts_with("the solution fails the test `it proves nothing else`"), "{flaws:?}");
    assert_eq!(flaws[1..], ["the starting file passes every test", "wrong answer 1 passes every test"]);
}

#[case]
fn a_link_holds_all_but_the_answers() {
    let mut exercise = read(FILE);
    assert_eq!(
        ["\r\n", "\r"].map(|end| read(&FILE.replace('\n', end))),
        [exercise.clone(), exercise.clone()]
    );
    let fragment = exercise.to_fragment();
    (exercise.solution, exercise.wrong) = Default::default();
    assert!(Exercise::is_fragment(&fragment) && !Exercise::is_fragment("v1.x"));
    assert_eq!(Exercise::from_fragment(&fragment).as_ref(), Ok(&exercise));
    assert_eq!(Exercise::from_fragment(LINK), Ok(exercise));
    assert_eq!(Exercise::from_fragment(&LINK[..40]), Err(OpenError::CutOff));
    assert_eq!(Exercise::from_fragment(&LINK.replacen("x1", "x2", 1)), Err(OpenError::TooNew));
}

#[case]
fn a_faulty_file_is_refused_with_its_place() {
    for (from, to, words) in [
        ("exercise 1", "exercise 2", "newer eoscope"),
        ("eoscope-", "", "line 1: expected"),
        ("=== title\n", "", "line 3: expected a section"),
        ("=== hint", "=== clue", "line 9: an exercise has no section `clue`"),
        ("=== hint", "=== text", "line 9: there is a section `text` already"),
        (";; fail", ";; pass", "needs both"),
    ] {
        let error = Exercise::from_file(FILE.replace(from, to).as_bytes()).unwrap_err();
        assert!(error.contains(words), "{error}");
    }
}
