//! Any bytes as a formula, a certificate, cubes and a colouring; `|` ends the formula. A refuted formula with
//! few variables must have no model.
#![no_main]

use eoscope_core::Verdict;
use eoscope_core::lrat::{self, Cubes, Formula, Options, Problem, Run};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut options = Options::default();
    (options.max_memory, options.keep_steps) = (1 << 20, true);
    let mut halves = bytes.splitn(2, |&byte| byte == b'|');
    let (mut text, rest) = (halves.next().unwrap_or_default(), halves.next().unwrap_or_default());
    for problem in
        [Problem::Schur { colours: 2, numbers: 4 }, Problem::Ramsey { red: 3, blue: 3, vertices: 4 }]
    {
        _ = problem.check_colouring(&mut { rest });
    }
    let Ok(formula) = Formula::read(&mut text, &options) else { return };
    assert_eq!(Formula::read(&mut formula.to_string().as_bytes(), &options).as_ref(), Ok(&formula));
    _ = Problem::of(&formula);
    if let Ok(cubes) = Cubes::read(&mut { rest }, &options) {
        let run = Run::new(&formula, &cubes);
        assert!(run.parts().take(3).all(|part| run.formula(part).is_some()));
        _ = cubes.gap();
    }
    let report = lrat::check(&formula, &mut { rest }, &options);
    assert_eq!(report.failure.is_none(), report.verdict == Verdict::Correct);
    let derivation = report.derivation.expect("the steps are kept");
    assert!(
        (derivation.inputs()..derivation.len())
            .all(|it| derivation.rule(it).is_none() || derivation.trail(it).is_some())
    );
    if report.verdict == Verdict::Correct && formula.variables() <= 10 {
        let used = formula.select(&derivation.used_clauses());
        let holds = |model: u32, literal: &i32| (model >> (literal.abs() - 1) & 1 == 1) == (*literal > 0);
        assert!(
            !(0..1 << 10).any(|model| used.clauses().all(|clause| clause.iter().any(|it| holds(model, it))))
        );
    }
});
