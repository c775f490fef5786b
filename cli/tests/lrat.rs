//! `eoscope lrat`, run as users run it.

use std::fs;
use std::process::{Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

/// A formula that needs all its clauses but the last, with a certificate and a cube run.
const FILES: [(&str, &str); 6] = [
    ("f.cnf", "p cnf 3 5\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n3 0\n"),
    ("f.lrat", "6 2 0 1 2 0\n7 0 6 3 4 0\n"),
    ("c.icnf", "a 1 0\na -1 0\n"),
    ("cover.lrat", "3 0 1 2 0\n"),
    ("run/leaf1.lrat", "7 0 1 3 5 0\n"),
    ("run/leaf2.lrat", "7 0 1 2 4 0\n"),
];
const CUBES: &str = "f.cnf --cubes c.icnf --leaves run --cover cover.lrat";

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        fs::create_dir(folder.0.path().join("run")).unwrap();
        FILES.iter().chain(files).for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// The exit status, standard output and standard error. Standard input is `f.lrat`.
    fn run(&self, arguments: &str) -> (i32, String, String) {
        let stdin = Stdio::from(fs::File::open(self.0.path().join("f.lrat")).unwrap());
        let mut command = Command::new(env!("CARGO_BIN_EXE_eoscope"));
        command.arg("lrat").args(arguments.split(' ')).current_dir(self.0.path()).env("NO_COLOR", "1");
        let output = command.stdin(stdin).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        (output.status.code().unwrap(), stdout, stderr)
    }

    #[track_caller]
    fn expect(&self, arguments: &str, status: i32, words: &str) {
        let run = self.run(arguments);
        let verdict = ["correct\n", "rejected\n", "", "unknown\n"][status as usize];
        assert!((run.0, &run.1[..]) == (status, verdict) && run.2.contains(words), "{arguments}: {run:?}");
    }
}

#[test]
fn exit_statuses() {
    let folder = Folder::with(&[("bad.cnf", "p cnf 1 1\nx 0\n"), ("f.drat", "2 0\n0\n")]);
    folder.expect("f.cnf f.lrat", 0, "unsatisfiable");
    folder.expect("f.cnf -", 0, "steps: 2");
    folder.expect("bad.cnf f.lrat", 1, "bad.cnf:2");
    folder.expect("f.cnf f.drat", 1, "cadical --lrat");
    folder.expect("f.cnf absent.lrat", 2, "cannot read `absent.lrat`");
    folder.expect("f.cnf run", 2, "cannot read `run`");
    folder.expect("f.lrat f.cnf", 2, "the formula comes first");
    folder.expect("f.cnf f.cnf", 1, "this is a formula");
    folder.expect("- -", 2, "only one");
    folder.expect("f.cnf", 2, "<PROOF>");
    folder.expect("f.cnf --cubes c.icnf", 2, "--leaves");
    folder.expect("f.cnf f.lrat --cover cover.lrat", 2, "cannot be used");
    folder.expect("f.cnf f.lrat --max-memory 0", 3, "--max-memory");
}

#[test]
fn a_failed_step_shows_its_trail() {
    let folder = Folder::with(&[("f.lrat", "6 0 5 1 0\n")]);
    let shown = "error: step 6: hint 1 is not unit: two or more of its literals are not false
 --> f.lrat:1
  to derive (), assume its literals false
    hint 5  (3)    gives 3
    hint 1  (1 2)  not unit, these are not false: 1 2\n";
    assert_eq!(folder.run("f.cnf f.lrat").2, shown);
    let report: Value = serde_json::from_str(&folder.run("f.cnf f.lrat --json").1).unwrap();
    let failure = &report["failures"][0];
    assert_eq!(
        json!([
            report["verdict"],
            failure["kind"],
            failure["step"],
            failure["line"],
            failure["trail"]["hints"][0]
        ]),
        json!(["rejected", "not-unit", "6", 1, {"id": 5, "candidate": false, "clause": [3], "effect": "gives 3"}])
    );
}

#[test]
fn the_used_clauses_are_written() {
    for arguments in ["f.cnf f.lrat", CUBES] {
        let folder = Folder::with(&[]);
        folder.expect(&format!("{arguments} --used core.cnf"), 0, "uses 4 of its 5 clauses");
        assert_eq!(folder.read("core.cnf"), "p cnf 3 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n");
        folder.expect(&format!("{arguments} --used ./f.cnf"), 2, "overwrite");
        folder.expect(&format!("{arguments} --used -"), 2, "standard output");
        folder.expect(&format!("{arguments} --used absent/core.cnf"), 2, "its folder does not exist");
    }
}

#[test]
fn a_cube_run_names_what_is_wrong() {
    let folder = Folder::with(&[]);
    folder.expect(CUBES, 0, "leaves: 2");
    folder.expect(&CUBES.replace("run", "absent"), 2, "cannot read `absent`");
    Folder::with(&[("c.icnf", "a 1 0\n")]).expect(CUBES, 1, "none covers the case (-1)");
    Folder::with(&[("run/leaf2.lrat", FILES[4].1)]).expect(CUBES, 1, "error: leaf 2: step 7");
    fs::remove_file(folder.0.path().join("run/leaf1.lrat")).unwrap();
    folder.expect(CUBES, 1, "leaf 1: the certificate is missing");
    folder.write("run/leaf1.lrat.gz", FILES[4].1);
    folder.expect(CUBES, 0, "leaves: 2");
}

#[test]
fn split_writes_what_the_certificates_refute() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.run("split f.cnf --cubes c.icnf --out new").0, 0);
    assert_eq!(folder.read("new/cover.cnf"), "p cnf 1 2\n-1 0\n1 0\n");
    folder.expect("new/leaf1.cnf run/leaf1.lrat", 0, "");
    folder.expect("new/leaf2.cnf run/leaf2.lrat", 0, "");
    folder.expect("split new/leaf2.cnf --cubes c.icnf --out new", 2, "overwrite");
}

#[test]
fn a_ramsey_number_from_end_to_end() {
    let folder = Folder::with(&[
        ("r.lrat", include_str!("../../public/examples/ramsey-3-3-6.lrat")),
        ("good", include_str!("../../public/examples/ramsey-3-3-5.colours")),
        ("bad", "1 1 1 1 1 1 1 1 1 1"),
    ]);
    folder.write("r.cnf", &folder.run("generate ramsey 3 3 6").1);
    folder.expect("r.cnf r.lrat", 0, "R(3,3) <= 6");
    folder.expect("colouring good ramsey 3 3 5", 0, "R(3,3) >= 6");
    folder.expect("r.cnf r.lrat --colouring good", 0, "R(3,3) = 6");
    folder.expect("r.cnf r.lrat --colouring bad", 1, "red clique");
    folder.expect("f.cnf f.lrat --colouring good", 2, "needs a formula");
    folder.expect("generate schur 3", 2, "COLOURS NUMBERS");
    folder.expect("generate schur 0 3", 2, "at least 1");
}
