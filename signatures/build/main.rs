//! Lists the files under `cpc/` and `lessons/`, so that a new one is embedded without a change to the code.

mod index;

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn collect(folder: &str, suffix: &str, paths: &mut Vec<String>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = format!("{folder}/{}", entry?.file_name().to_string_lossy());
        if Path::new(&path).is_dir() {
            collect(&path, suffix, paths)?;
        } else if path.ends_with(suffix) {
            paths.push(path);
        }
    }
    Ok(())
}

fn embed(folder: &str, suffix: &str) -> io::Result<()> {
    println!("cargo::rerun-if-changed={folder}");
    let mut paths = Vec::new();
    collect(folder, suffix, &mut paths)?;
    paths.sort();
    let row = |path: &String| {
        format!("({path:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {path:?}))),\n")
    };
    write(&format!("{folder}.rs"), &format!("&[\n{}]", paths.iter().map(row).collect::<String>()))
}

fn write(name: &str, code: &str) -> io::Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("cargo sets OUT_DIR"))?);
    fs::write(out.join(name), code)
}

fn main() -> io::Result<()> {
    embed("cpc", ".eo")?;
    write("index.rs", &index::of(&include!("../src/entries.in"))?)?;
    embed("lessons", ".lesson")
}
