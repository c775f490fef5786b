//! No command overwrites one of its inputs, by whatever name.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;
use walkdir::WalkDir;

const FILES: [(&str, &str); 14] = [
    ("f.cnf", "p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n"),
    ("f.lrat", "5 2 0 1 2 0\n6 0 5 3 4 0\n"),
    ("c.icnf", "a 1 0\na -1 0\n"),
    ("cover.lrat", "3 0 1 2 0\n"),
    ("run/leaf1.lrat", "6 0 1 3 5 0\n"),
    ("run/leaf2.lrat.gz", "6 0 1 2 4 0\n"),
    ("run/cover.cnf", "a 1 0\na -1 0\n"),
    ("colours", "1"),
    ("plain.eo", "(declare-const a Bool)"),
    ("top.eo", "(include \"middle.eo\")"),
    ("middle.eo", "(include \"site/search.js\")"),
    ("site/search.js", "(declare-const b Bool)"),
    ("site/index.html", "; It declares nothing, so it gets no page."),
    ("proof.lp", "(assume a false)"),
];
const RUN: &str = "lrat f.cnf --cubes c.icnf --leaves run --cover cover.lrat";

fn folder() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in FILES {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

/// The exit status and standard error.
fn run(folder: &Path, arguments: &str, stdin: &str) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_eoscope"));
    command.args(arguments.split(' ')).current_dir(folder).stdin(fs::File::open(folder.join(stdin)).unwrap());
    let output = command.output().unwrap();
    (output.status.code().unwrap(), String::from_utf8(output.stderr).unwrap())
}

fn contents(folder: &Path) -> Vec<(PathBuf, Vec<u8>)> {
    let paths = WalkDir::new(folder).sort_by_file_name().into_iter().map(|entry| entry.unwrap().into_path());
    paths.filter_map(|path| fs::read(&path).ok().map(|bytes| (path, bytes))).collect()
}

/// The call is at fault, and no file has changed or appeared.
#[track_caller]
fn assert_refused(folder: &Path, arguments: &str, stdin: &str, words: &str) {
    let before = contents(folder);
    let (status, message) = run(folder, arguments, stdin);
    assert!(status == 2 && message.contains(words), "{arguments}: {status}, {message}");
    assert_eq!(contents(folder), before, "{arguments}");
}

#[test]
fn the_used_clauses_replace_no_input() {
    let folder = folder();
    let refused = |arguments: &str, words: &str| assert_refused(folder.path(), arguments, "f.lrat", words);
    for input in ["f.cnf", "c.icnf", "cover.lrat", "run/leaf1.lrat", "run/leaf2.lrat.gz"] {
        for start in ["", "./", "site/../"] {
            refused(&format!("{RUN} --used {start}{input}"), &format!("overwrite the input `{input}`"));
        }
    }
    refused("lrat f.cnf f.lrat --used f.lrat", "overwrite");
    refused("lrat f.cnf f.lrat --colouring colours --used colours", "overwrite");
    refused("lrat f.cnf - --used f.lrat", "overwrite standard input");
}

#[test]
fn split_replaces_no_input() {
    let folder = folder();
    for arguments in ["run/cover.cnf --out run", "run/cover.cnf --out new/../run", "- --out run"] {
        let arguments = format!("lrat split f.cnf --cubes {arguments}");
        assert_refused(folder.path(), &arguments, "run/cover.cnf", "overwrite");
    }
}

#[test]
fn a_site_replaces_no_input() {
    let folder = folder();
    for arguments in [
        "site/search.js --out site",
        "- --out site",
        "top.eo --out site",
        "top.eo --out new/../site",
        "plain.eo --include site/index.html --out site",
        "plain.eo --reference site/index.html --out site",
    ] {
        assert_refused(folder.path(), &format!("doc {arguments}"), "site/search.js", "overwrite");
    }
}

#[test]
fn an_export_replaces_no_input() {
    let folder = folder();
    for out in [".", "new/..", "proof.lp"] {
        let arguments = format!("export lambdapi proof.lp --out {out}");
        assert_refused(folder.path(), &arguments, "proof.lp", "cannot write");
    }
}

#[cfg(unix)]
#[test]
fn no_link_hides_an_input() {
    let links: [fn(PathBuf, PathBuf) -> std::io::Result<()>; 2] = [fs::hard_link, std::os::unix::fs::symlink];
    for link in links {
        for (input, output, arguments) in [
            ("run/leaf1.lrat", "core.cnf", &format!("{RUN} --used core.cnf")[..]),
            ("f.cnf", "run/leaf2.cnf", "lrat split f.cnf --cubes c.icnf --out run"),
            ("plain.eo", "site/plain.html", "doc plain.eo --out site"),
            ("middle.eo", "run/style.css", "doc top.eo --out run"),
        ] {
            let folder = folder();
            link(folder.path().join(input), folder.path().join(output)).unwrap();
            assert_refused(folder.path(), arguments, "colours", "overwrite");
        }
    }
}

#[test]
fn what_is_no_input_is_written_again() {
    let folder = folder();
    let used = format!("{RUN} --used run/core.cnf");
    for arguments in [&used, "lrat split f.cnf --cubes c.icnf --out run", "doc plain.eo --out site"] {
        for _ in 0..2 {
            let (status, message) = run(folder.path(), arguments, "colours");
            assert_eq!(status, 0, "{arguments}: {message}");
        }
    }
}
