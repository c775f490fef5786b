//! Packed files on the command line, where their names matter too.

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

/// A folder with these fixtures under other names, for each suffix.
fn folders(files: &[(&str, &str)]) -> [(TempDir, &'static str); 3] {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures/packed");
    ["xz", "zst", "bz2"].map(|suffix| {
        let folder = tempfile::tempdir().unwrap();
        fs::create_dir(folder.path().join("in")).unwrap();
        for (from, to) in files {
            fs::copy(fixtures.join(format!("{from}.{suffix}")), folder.path().join(format!("{to}.{suffix}")))
                .unwrap();
        }
        (folder, suffix)
    })
}

/// A `*` in the arguments or the words stands for the suffix.
#[track_caller]
fn expect((folder, suffix): &(TempDir, &str), arguments: &str, status: i32, words: &str) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_eoscope"));
    let output =
        command.args(arguments.replace('*', suffix).split(' ')).current_dir(folder).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(
        output.status.code() == Some(status) && text.contains(&words.replace('*', suffix)),
        "{arguments}: {text}"
    );
}

#[test]
fn a_folder_gives_its_packed_proofs_and_signatures() {
    for folder in folders(&[("rain.cpc", "in/a.cpc"), ("rain.eo", "s.eo"), ("rain.smt2", "in/a.smt2")]) {
        expect(&folder, "check in --include s.eo.* --reference in/a.smt2.*", 0, "a.cpc.*: correct");
    }
    for folder in folders(&[("rain.eo", "in/s.eo")]) {
        expect(&folder, "check in", 0, "s.eo.*: correct");
        expect(&folder, "lint in/s.eo.*", 0, "errors: 0");
        expect(&folder, "doc in/s.eo.* --out site", 0, "index.html");
        assert!(folder.0.path().join("site/s.html").exists());
    }
}

#[test]
fn a_file_of_tests_is_unpacked() {
    let [_, folder, _] = folders(&[]);
    let text = b";; pass: nothing\n(declare-const a Bool)\n";
    // One frame with one block that is stored as it is.
    let size = text.len() as u16;
    let file = [&b"\x28\xb5\x2f\xfd\0\0"[..], &(size << 3 | 1).to_le_bytes(), &[0], text].concat();
    fs::write(folder.0.path().join("whole"), &file).unwrap();
    fs::write(folder.0.path().join("cut"), &file[..20]).unwrap();
    expect(&folder, "test whole --signature=none", 0, "1 passed");
    expect(&folder, "test cut --signature=none", 1, "damaged or cut short");
}

#[test]
fn a_cube_run_finds_its_packed_leaves() {
    const RUN: &str = "lrat f.cnf.* --cubes c.icnf --leaves in --cover cover.lrat";
    for folder in folders(&[("square.cnf", "f.cnf"), ("square.lrat", "in/leaf1.lrat")]) {
        fs::write(folder.0.path().join("c.icnf"), "a 0\n").unwrap();
        fs::write(folder.0.path().join("cover.lrat"), "").unwrap();
        expect(&folder, RUN, 0, "leaves: 1");
        expect(&folder, &format!("{RUN} --used in/leaf1.lrat.*"), 2, "overwrite");
        if folder.1 != "bz2" {
            expect(&folder, &format!("{RUN} --max-unpacked 1"), 3, "--max-unpacked");
        }
    }
}
