//! Inputs from the file system and from standard input.

use std::fs;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use eoscope_core::{Files, Source};
use eoscope_unpack::without_suffix;
use walkdir::WalkDir;

pub const STDIN: &str = "<stdin>";

pub struct Disk;

impl Files for Disk {
    fn read(&self, path: &str) -> Result<Source, String> {
        // A proof chooses what it includes, and a device such as /dev/zero never ends.
        let metadata = fs::metadata(path).map_err(|error| reason(&error))?;
        if metadata.is_dir() || is_device(&metadata) {
            return Err("it is not a file".to_owned());
        }
        fs::read(path).map(|bytes| Source::new(path, bytes)).map_err(|error| reason(&error))
    }

    fn identity(&self, path: &str) -> String {
        fs::canonicalize(path).map_or_else(|_| path.to_owned(), |path| path.to_string_lossy().into_owned())
    }

    fn is_link(&self, path: &str) -> bool {
        fs::symlink_metadata(path).is_ok_and(|metadata| metadata.is_symlink())
    }
}

#[cfg(unix)]
fn is_device(metadata: &fs::Metadata) -> bool {
    use std::os::unix::fs::FileTypeExt;
    metadata.file_type().is_char_device() || metadata.file_type().is_block_device()
}

#[cfg(not(unix))]
fn is_device(_: &fs::Metadata) -> bool {
    false
}

fn reason(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "no such file".to_owned(),
        _ => error.to_string(),
    }
}

/// The input that the command line names; without a name, or with `-`, standard input.
pub fn open(path: Option<&str>) -> io::Result<Source> {
    match path {
        None | Some("-") => {
            let mut bytes = Vec::new();
            stdin(path)?.read_to_end(&mut bytes)?;
            Ok(Source::new(STDIN, bytes))
        }
        Some(path) => {
            Disk.read(path).map_err(|reason| io::Error::other(format!("cannot read `{path}`: {reason}")))
        }
    }
}

/// Standard input, unless it is a terminal that the user did not ask for by name.
pub fn stdin(path: Option<&str>) -> io::Result<impl Read> {
    if path.is_none() && io::stdin().is_terminal() {
        return Err(io::Error::other("no input: name a file, or pipe a proof in"));
    }
    Ok(io::stdin().lock())
}

pub fn is_folder(path: &str) -> bool {
    fs::metadata(path).is_ok_and(|metadata| metadata.is_dir())
}

/// `paths`, with each folder replaced by the proofs and signatures under it.
pub fn expand(paths: &[String]) -> io::Result<Vec<String>> {
    let mut files = Vec::new();
    for path in paths {
        let before = files.len();
        if !is_folder(path) {
            files.push(path.clone());
            continue;
        }
        for entry in WalkDir::new(path).sort_by_file_name() {
            let name = entry?.path().to_string_lossy().into_owned();
            let is_ours =
                [".cpc", ".proof", ".eo"].iter().any(|ending| without_suffix(&name).ends_with(ending));
            files.extend((is_ours && !is_folder(&name)).then_some(name));
        }
        if files.len() == before {
            return Err(io::Error::other(format!("no file under `{path}` ends in .cpc, .proof or .eo")));
        }
    }
    Ok(files)
}

pub fn cannot(verb: &str, path: &Path, error: &io::Error) -> io::Error {
    io::Error::other(format!("cannot {verb} `{}`: {error}", path.display()))
}
