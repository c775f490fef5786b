//! The generators and the colouring check, against the definitions of their problems.

use eoscope_core::lrat::{FailureKind, Problem};

use super::{SQUARE, assert_refutes, formula, naive};
use crate::harness::case;

fn solves(problem: Problem, colours: &[u32]) -> bool {
    let text: String = colours.iter().map(|colour| format!("{colour} ")).collect();
    problem.check_colouring(&mut text.as_bytes()).is_ok()
}

fn colourings(items: u32, colours: u32) -> impl Iterator<Item = Vec<u32>> {
    (0..colours.pow(items))
        .map(move |code| (0..items).map(|at| code / colours.pow(at) % colours + 1).collect())
}

/// The formula and the colouring check both accept exactly the colourings that `is_solution` does.
fn assert_means(problem: Problem, items: u32, colours: u32, is_solution: impl Fn(&[u32]) -> bool) {
    let clauses = problem.formula().unwrap();
    for colouring in colourings(items, colours) {
        let is_true = |variable: u32| match problem {
            Problem::Ramsey { .. } => colouring[variable as usize] == 1,
            _ => colouring[(variable / colours) as usize] == variable % colours + 1,
        };
        let holds = clauses
            .clauses()
            .all(|clause| clause.iter().any(|it| is_true(it.unsigned_abs() - 1) == (*it > 0)));
        assert_eq!([holds, solves(problem, &colouring)], [is_solution(&colouring); 2], "{colouring:?}");
    }
}

#[case]
fn formulas_and_colourings_mean_what_the_definitions_say() {
    assert_means(Problem::Pigeons { pigeons: 3, holes: 4 }, 3, 4, |it| {
        it[0] != it[1] && it[0] != it[2] && it[1] != it[2]
    });
    assert_means(Problem::Schur { colours: 3, numbers: 7 }, 7, 3, |it| {
        (1..7).all(|a| (1..=7 - a).all(|b| it[a - 1] != it[b - 1] || it[a - 1] != it[a + b - 1]))
    });
    let edges: Vec<u32> = (0..5).flat_map(|a| (a + 1..5).map(move |b| 1 << a | 1 << b)).collect();
    assert_means(Problem::Ramsey { red: 3, blue: 4, vertices: 5 }, 10, 2, |it| {
        let has_clique = |size, colour| {
            let mut sets = (0..32_u32).filter(|set| set.count_ones() == size);
            sets.any(|set| edges.iter().zip(it).all(|(edge, &own)| edge & set != *edge || own == colour))
        };
        !has_clique(3, 1) && !has_clique(4, 2)
    });
}

#[case]
fn the_showcases_are_established() {
    let schur = include_str!("../../../public/examples/schur-3-14.lrat");
    let ramsey = include_str!("../../../public/examples/ramsey-3-3-6.lrat");
    for (problem, certificate, colouring, bounds) in [
        (
            Problem::Schur { colours: 3, numbers: 14 },
            schur,
            include_str!("../../../public/examples/schur-3-13.colours"),
            ["S(3) <= 13", "S(3) >= 13", "S(3) = 13"],
        ),
        (
            Problem::Ramsey { red: 3, blue: 3, vertices: 6 },
            ramsey,
            include_str!("../../../public/examples/ramsey-3-3-5.colours"),
            ["R(3,3) <= 6", "R(3,3) >= 6", "R(3,3) = 6"],
        ),
    ] {
        assert_refutes(&problem.formula().unwrap().to_string(), certificate);
        assert_eq!(problem.smaller().check_colouring(&mut colouring.as_bytes()).err(), None);
        assert_eq!([problem.if_refuted(), problem.smaller().if_solved(), problem.if_tight()], bounds);
    }
}

#[case]
fn a_formula_is_recognised_by_its_clauses() {
    for problem in [
        Problem::Pigeons { pigeons: 5, holes: 4 },
        Problem::Schur { colours: 3, numbers: 9 },
        Problem::Ramsey { red: 3, blue: 4, vertices: 7 },
    ] {
        let own = problem.formula().unwrap();
        let of = |clauses: &[Vec<i32>]| {
            Problem::of(&formula(&naive::dimacs(clauses).replacen(
                "2147483647",
                &own.variables().to_string(),
                1,
            )))
        };
        let mut clauses: Vec<Vec<i32>> = own.clauses().map(<[i32]>::to_vec).collect();
        clauses.reverse();
        assert_eq!(of(&clauses), Some(problem));
        clauses[7].pop();
        assert_eq!(of(&clauses), None);
    }
    assert_eq!(Problem::of(&formula(SQUARE)), None);
}

#[case]
fn a_bad_colouring_is_named() {
    let (schur, ramsey) =
        (Problem::Schur { colours: 2, numbers: 4 }, Problem::Ramsey { red: 3, blue: 3, vertices: 4 });
    assert_eq!(
        schur.check_colouring(&mut &b"c model\ns SATISFIABLE\nv 1 -2 -3 4\nv -5 6 7 -8 0\n"[..]),
        Ok(vec![1, 2, 2, 1])
    );
    assert_eq!(ramsey.check_colouring(&mut &b"v 1 -2 -3 -4 5 6 0"[..]), Ok(vec![1, 2, 2, 2, 1, 1]));
    for (problem, text, words) in [
        (schur, "1 2 2 2", "2 + 2 = 4, and all have colour 2"),
        (schur, "1 2 2", "expected 4 colours, found 3"),
        (schur, "1 2 2 1 1", "found more"),
        (schur, "1 2 3 1", "from 1 to 2"),
        (schur, "v 1 4 7 0", "no colour to item 3"),
        (schur, "v 9 0", "beyond"),
        (schur, "s UNSATISFIABLE", "no model"),
        (ramsey, "1 1 2 2 2 2", "the edges 2-3, 2-4, 3-4 form a blue clique"),
        (Problem::Pigeons { pigeons: 3, holes: 3 }, "2 1 2", "pigeons 1 and 3 share hole 2"),
    ] {
        let failure = problem.check_colouring(&mut text.as_bytes()).unwrap_err();
        assert!(failure.message.contains(words), "{failure}");
    }
}

#[case]
fn parameters_are_bounded() {
    let most = u32::MAX;
    for (problem, kind) in [
        (Problem::Pigeons { pigeons: 1, holes: 0 }, FailureKind::Parameters),
        (Problem::Ramsey { red: 1, blue: 3, vertices: 3 }, FailureKind::Parameters),
        (Problem::Pigeons { pigeons: most, holes: most }, FailureKind::Limit),
        (Problem::Schur { colours: most, numbers: most }, FailureKind::Limit),
        (Problem::Ramsey { red: most / 2, blue: most, vertices: most }, FailureKind::Limit),
    ] {
        assert_eq!(problem.formula().unwrap_err().kind, kind);
    }
    assert_eq!(
        Problem::Ramsey { red: most, blue: 9, vertices: 3 }.formula().unwrap().to_string(),
        "p cnf 3 0\n"
    );
}
