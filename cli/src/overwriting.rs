//! No command overwrites one of its inputs.
//!
//! Files are compared by what they are on disk, so no link and no other spelling of a path hides one.

use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};

use eoscope_core::{Files, Source};
use same_file::Handle;

use crate::disk::{Disk, cannot};

/// Refuses an `output` that is one of the `inputs`, where `-` is standard input. Its folder must exist
/// already, as a path with `..` in it may lead elsewhere once it does.
pub fn vet(output: &Path, inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> io::Result<()> {
    let Some(target) = regular_file(output) else { return Ok(()) };
    for input in inputs {
        let input = input.as_ref();
        let is_stdin = input == Path::new("-");
        let source = if is_stdin { Handle::stdin().ok() } else { regular_file(input) };
        if source.as_ref() == Some(&target) {
            let name = if is_stdin {
                "standard input".to_owned()
            } else {
                format!("the input `{}`", input.display())
            };
            return Err(cannot("write", output, &io::Error::other(format!("that would overwrite {name}"))));
        }
    }
    Ok(())
}

/// Nothing else has contents to lose, and opening a pipe could wait for ever.
fn regular_file(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}

/// The disk, for a command that learns its inputs only as they include one another.
#[derive(Default)]
pub struct Recording(RefCell<Vec<PathBuf>>);

impl Recording {
    pub fn into_paths(self) -> Vec<PathBuf> {
        self.0.into_inner()
    }
}

impl Files for Recording {
    fn read(&self, path: &str) -> Result<Source, String> {
        // An included file that is called `-` is not standard input.
        self.0.borrow_mut().push(if path == "-" { "./-" } else { path }.into());
        Disk.read(path)
    }

    fn identity(&self, path: &str) -> String {
        Disk.identity(path)
    }

    fn is_link(&self, path: &str) -> bool {
        Disk.is_link(path)
    }
}
