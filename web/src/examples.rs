//! The examples on the first screen. Their files are in `public/examples`.

use eoscope_core::Verdict;

#[derive(Debug)]
pub struct Example {
    pub title: &'static str,
    pub about: &'static str,
    pub proof: &'static str,
    /// What cvc5 was given.
    pub problem: Option<&'static str>,
    /// The signature that the proof includes, if it brings its own.
    pub signature: Option<&'static str>,
    /// What checking it must give, which the tests hold it to. The page only groups by it.
    pub verdict: Verdict,
}

const fn example(verdict: Verdict, proof: &'static str, title: &'static str, about: &'static str) -> Example {
    Example { title, about, proof, problem: None, signature: None, verdict }
}

impl Example {
    const fn of(self, problem: &'static str) -> Self {
        Self { problem: Some(problem), ..self }
    }
}

/// An example's problem keeps this in its path, which tells it from one of the user's.
pub const FOLDER: &str = "examples/";

/// Such a problem goes when its proof does.
pub fn is_problem(path: &str) -> bool {
    path.strip_prefix(FOLDER).is_some_and(|name| EXAMPLES.iter().any(|it| it.problem == Some(name)))
}

/// It opens as if its files had been dropped.
#[derive(Debug)]
pub struct SatExample {
    pub title: &'static str,
    pub about: &'static str,
    pub files: &'static [&'static str],
}

pub static SAT_EXAMPLES: [SatExample; 4] = [
    SatExample {
        title: "Schur: S(3) = 13",
        about: "Both bounds, end to end.",
        files: &["schur-3-14.cnf", "schur-3-14.lrat", "schur-3-13.colours"],
    },
    SatExample {
        title: "Ramsey: R(3,3) = 6",
        about: "Three friends or three strangers.",
        files: &["ramsey-3-3-6.cnf", "ramsey-3-3-6.lrat", "ramsey-3-3-5.colours"],
    },
    SatExample {
        title: "Cube and conquer",
        about: "Ramsey’s formula in three cases.",
        files: &[
            "ramsey-3-3-6.cnf",
            "run/cubes.icnf",
            "run/leaf1.lrat",
            "run/leaf2.lrat",
            "run/leaf3.lrat",
            "run/cover.lrat",
        ],
    },
    SatExample {
        title: "A hint too few",
        about: "The next one is not unit.",
        files: &["ramsey-3-3-6.cnf", "wrong-hint.lrat"],
    },
];

pub static EXAMPLES: [Example; 12] = [
    example(Verdict::Correct, "socrates.cpc", "Socrates is mortal", "A quantifier, instantiated once.")
        .of("socrates.smt2"),
    example(Verdict::Correct, "congruence.cpc", "Equals for equals", "Congruence for one function.")
        .of("congruence.smt2"),
    example(Verdict::Correct, "budget.cpc", "Tea and cake", "Linear real arithmetic.").of("budget.smt2"),
    example(Verdict::Correct, "swap.cpc", "Swapping two cells", "Reads over writes in an array.")
        .of("swap.smt2"),
    example(Verdict::Correct, "pigeons.cpc", "Seven pigeons, six holes", "A thousand steps of resolution.")
        .of("pigeons.smt2"),
    Example {
        signature: Some("deduction.eo"),
        ..example(
            Verdict::Correct,
            "currying.proof",
            "A logic of your own",
            "Natural deduction in five rules.",
        )
    },
    example(Verdict::Rejected, "wrong-premise.cpc", "The wrong premise", "It does not match the rule.")
        .of("congruence.smt2"),
    example(Verdict::Rejected, "wrong-instance.cpc", "The wrong instance", "It proves something else.")
        .of("socrates.smt2"),
    example(Verdict::Rejected, "wrong-coefficient.cpc", "The wrong coefficient", "A side condition fails.")
        .of("budget.smt2"),
    example(Verdict::Rejected, "wrong-type.cpc", "The wrong type", "An argument is ill typed.")
        .of("congruence.smt2"),
    example(Verdict::Rejected, "wrong-name.cpc", "The wrong name", "A rule is misspelt.").of("socrates.smt2"),
    example(Verdict::Incomplete, "hole.cpc", "A hole", "One step is taken on trust.").of("budget.smt2"),
];
