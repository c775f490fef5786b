//! What a real Lambdapi makes of the export. Without `lambdapi` on PATH, every test is reported as ignored.

mod agreement;
mod guarantees;

use std::collections::BTreeMap;
use std::fs;
use std::process::{Command, ExitCode};

use eoscope_core::{Options, Proof, Source};
use libtest_mimic::{Arguments, Trial};

type Package = Vec<(String, String)>;

fn main() -> ExitCode {
    let is_missing = Command::new("lambdapi").arg("version").output().is_err();
    if is_missing {
        eprintln!("There is no `lambdapi` on PATH, so these tests are skipped.");
    }
    let trial = |&(name, test): &(&str, fn())| {
        let run = move || {
            test();
            Ok(())
        };
        Trial::test(name, run).with_ignored_flag(is_missing)
    };
    let trials = agreement::TESTS.iter().chain(guarantees::TESTS).map(trial).collect();
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn files() -> BTreeMap<String, Vec<u8>> {
    let small: &[u8] = include_bytes!("../../../tests/fixtures/small.eo");
    let calculus: &[u8] = include_bytes!("../../../tests/fixtures/lambdapi/calculus.eo");
    [("small.eo", small), ("calculus.eo", calculus)].map(|(name, text)| (name.to_owned(), text.into())).into()
}

fn keep_going() -> Options {
    let mut options = Options::default();
    options.keep_going = true;
    options
}

fn check(name: &str, text: &str) -> Proof {
    Proof::check(&Source::new(name, text), &keep_going(), &files(), &mut ())
}

/// The line of proof.lp that Lambdapi rejects, if any. A warning, or an error elsewhere, fails the test.
fn rejected_line(package: &Package) -> Option<String> {
    let folder = tempfile::tempdir().unwrap();
    for (path, text) in package {
        let path = folder.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    let mut command = Command::new("lambdapi");
    let run =
        command.args(["check", "--no-colors", "-v0", "proof.lp"]).current_dir(&folder).output().unwrap();
    let output = String::from_utf8([run.stdout, run.stderr].concat()).unwrap();
    if run.status.success() {
        assert_eq!(output, "");
        return None;
    }
    let place = output.rsplit_once("proof.lp:").filter(|_| !output.contains("Uncaught"));
    let number: usize = place.and_then(|(_, rest)| rest.split(':').next()?.parse().ok()).expect(&output);
    let proof = fs::read_to_string(folder.path().join("proof.lp")).unwrap();
    Some(proof.lines().nth(number - 1).unwrap().to_owned())
}
