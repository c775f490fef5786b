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
