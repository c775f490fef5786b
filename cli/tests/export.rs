//! `eoscope export lambdapi`, run as users run it. What Lambdapi makes of the output is tested in `lambdapi/`.

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

const TOUR: &str = include_str!("../../tests/fixtures/lambdapi/tour.cpc");
const CALCULUS: &str = include_str!("../../tests/fixtures/lambdapi/calculus.eo");
const WRONG: &str = "(include \"calculus.eo\")\n(step bad (= (+ 1 1) 3) :rule evaluate :args ((+ 1 1)))";

fn folder(proof: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("calculus.eo"), CALCULUS).unwrap();
    fs::write(folder.path().join("in.cpc"), proof).unwrap();
    folder
}

/// The exit status and standard error. Standard output, where a verdict would stand, stays empty.
fn export(folder: &TempDir, arguments: &str) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_eoscope"));
    command.args(["export", "lambdapi", "in.cpc"]).args(arguments.split(' '));
    let output = command.current_dir(folder).env("NO_COLOR", "1").output().unwrap();
    assert_eq!(output.stdout, b"");
    (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
}

fn entries(folder: impl AsRef<Path>) -> Vec<String> {
    let name = |entry: std::io::Result<fs::DirEntry>| entry.unwrap().file_name().into_string().unwrap();
    let mut names: Vec<String> = fs::read_dir(folder).unwrap().map(name).collect();
    names.sort();
    names
}

#[test]
fn the_package() {
    let folder = folder(TOUR);
    let (status, stderr) = export(&folder, "--out new/out");
    assert!(status == 0 && stderr.contains("`lambdapi check new/out/proof.lp`"), "{stderr}");
    let out = folder.path().join("new/out");
    assert_eq!(entries(&out), ["axioms.txt", "lambdapi.pkg", "prelude", "proof.lp", "signature.lp"]);
    for (name, file) in [("signature", "signature.lp"), ("proof", "proof.lp"), ("axioms", "axioms.txt")] {
        insta::assert_snapshot!(name, fs::read_to_string(out.join(file)).unwrap());
    }
}

#[test]
fn a_feature_is_refused_by_name_and_step() {
    for (declaration, term, feature) in
        [("(declare-datatypes ((U 0)) (((unit))))", "unit", "datatypes"), ("", "#b01", "bit-vector literals")]
    {
        let folder =
            folder(&format!("{declaration}(assume fine true)\n(step odd :rule refl :args ({term}))"));
        let expected = format!(
            "error: in.cpc:2:1: step `odd` needs {feature}, which the export to Lambdapi does not cover\n"
        );
        assert_eq!(export(&folder, "--out out"), (3, expected));
        assert_eq!(entries(&folder), ["calculus.eo", "in.cpc"]);
    }
}

#[test]
fn a_wrong_step_is_exported_only_on_request() {
    let folder = folder(WRONG);
    let (status, stderr) = export(&folder, "--out out");
    assert!(status == 1 && stderr.contains("step bad") && stderr.contains("nothing is exported"), "{stderr}");
    assert_eq!(entries(&folder), ["calculus.eo", "in.cpc"]);

    let (status, stderr) = export(&folder, "--out out --unchecked");
    assert!(status == 0 && stderr.contains("Step bad does not check"), "{stderr}");
    assert!(fs::read_to_string(folder.path().join("out/proof.lp")).unwrap().contains("opaque symbol 'bad"));
}

#[test]
fn a_folder_must_be_new_or_empty() {
    let folder = folder(TOUR);
    for taken in [".", "in.cpc", "in.cpc/out"] {
        let (status, stderr) = export(&folder, &format!("--out {taken}"));
        assert!(status == 2 && stderr.contains(&format!("cannot write to `{taken}`")), "{stderr}");
    }
    fs::create_dir(folder.path().join("empty")).unwrap();
    assert_eq!(export(&folder, "--out empty").0, 0);
    assert_eq!(fs::read_to_string(folder.path().join("in.cpc")).unwrap(), TOUR);
}

#[test]
fn a_failed_write_leaves_nothing() {
    let folder = folder(TOUR);
    let (status, _) = export(&folder, &format!("--out made/{}", "long".repeat(100)));
    assert_eq!(status, 2);
    assert_eq!(entries(&folder), ["calculus.eo", "in.cpc"]);
}
