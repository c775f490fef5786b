//! A path means what it means to the operating system.
#![cfg(unix)]

use std::fs;
use std::process::Command;

#[test]
fn the_folder_above_a_link_is_that_above_its_target() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    fs::create_dir_all(path("real/inner")).unwrap();
    std::os::unix::fs::symlink(path("real/inner"), path("link")).unwrap();
    for (name, text) in [
        ("p.smt2", "(assert false)"),
        ("real/p.smt2", "(assert true)"),
        ("proof.cpc", "(assume h false)"),
        ("real/inner/named.cpc", "(reference \"../p.smt2\") (assume h false)"),
    ] {
        fs::write(path(name), text).unwrap();
    }
    for (arguments, verdict) in [
        ("--reference=real/../p.smt2 proof.cpc", "correct\n"),
        ("--reference=link/../p.smt2 proof.cpc", "rejected\n"),
        ("link/named.cpc", "rejected\n"),
    ] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_eoscope"));
        let output = command.current_dir(folder.path()).args(arguments.split(' ')).output().unwrap();
        assert_eq!(String::from_utf8_lossy(&output.stdout), verdict, "{arguments}");
    }
}
