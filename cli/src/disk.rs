//! Inputs from the file system and from standard input.

use std::fs;
use std::io::{self, IsTerminal, Read};

use eoscope_core::{Files, Source};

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
        None if io::stdin().is_terminal() => {
            Err(io::Error::other("no input: name a file, or pipe a proof in"))
        }
        None | Some("-") => {
            let mut bytes = Vec::new();
            io::stdin().lock().read_to_end(&mut bytes)?;
            Ok(Source::new(STDIN, bytes))
        }
        Some(path) => {
            Disk.read(path).map_err(|reason| io::Error::other(format!("cannot read `{path}`: {reason}")))
        }
    }
}
