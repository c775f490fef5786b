//! The examples on the first screen. Their files are in `public/examples`.

use eoscope_core::Verdict;

#[derive(Debug)]
pub struct Example {
    pub title: &'static str,
    pub about: &'static str,
    pub proof: &'static str,
    /// The signature that the proof includes, if it brings its own.
    pub signature: Option<&'static str>,
    /// What checking it must give, which the tests hold it to. The page only groups by it.
    pub verdict: Verdict,
}

const fn example(verdict: Verdict, proof: &'static str, title: &'static str, about: &'static str) -> Example {
    Example { title, about, proof, signature: None, verdict }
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
    example(Verdict::Correct, "socrates.cpc", "Socrates is mortal", "A quantifier, instantiated once."),
    example(Verdict::Correct, "congruence.cpc", "Equals for equals", "Congruence for one function."),
    example(Verdict::Correct, "budget.cpc", "Tea and cake", "Linear real arithmetic."),
    example(Verdict::Correct, "swap.cpc", "Swapping two cells", "Reads over writes in an array."),
    example(Verdict::Correct, "pigeons.cpc", "Seven pigeons, six holes", "A thousand steps of resolution."),
    Example {
        signature: Some("deduction.eo"),
        ..example(
            Verdict::Correct,
            "currying.proof",
            "A logic of your own",
            "Natural deduction in five rules.",
        )
    },
    example(Verdict::Rejected, "wrong-premise.cpc", "The wrong premise", "It does not match the rule."),
    example(Verdict::Rejected, "wrong-instance.cpc", "The wrong instance", "It proves something else."),
    example(Verdict::Rejected, "wrong-coefficient.cpc", "The wrong coefficient", "A side condition fails."),
    example(Verdict::Rejected, "wrong-type.cpc", "The wrong type", "An argument is ill typed."),
    example(Verdict::Rejected, "wrong-name.cpc", "The wrong name", "A rule is misspelt."),
    example(Verdict::Incomplete, "hole.cpc", "A hole", "One step is taken on trust."),
];
