//! The export to Lambdapi, as one archive. It runs in the analyser, which is fetched on demand, and so checks
//! the proof again.

use std::io;

use eoscope_core::Proof;
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::session::workspace;
use crate::work::Work;

/// The one folder in the archive.
pub const FOLDER: &str = "lambdapi";

/// A `.tar.gz` of the package, or the reason why there is none.
pub fn lambdapi(work: Work<Vec<u8>>) -> Result<Vec<u8>, String> {
    let (source, options, files) = workspace::inputs(work);
    let proof = Proof::check(&source, &options, &files, &mut ());
    let files = proof.to_lambdapi().map_err(|refusal| refusal.message)?;
    archive(&files).map_err(|error| error.to_string())
}

fn archive(files: &[(String, String)]) -> io::Result<Vec<u8>> {
    let mut archive = tar::Builder::new(GzEncoder::new(Vec::new(), Compression::default()));
    for (path, text) in files {
        let mut header = tar::Header::new_ustar();
        header.set_size(text.len() as u64);
        header.set_mode(0o644);
        archive.append_data(&mut header, format!("{FOLDER}/{path}"), text.as_bytes())?;
    }
    archive.into_inner()?.finish()
}

#[cfg(test)]
mod tests {
    use eoscope_core::Source;

    use super::*;
    use crate::work::Document;

    fn export(text: &str) -> Result<Vec<u8>, String> {
        lambdapi(Work::new(Document { path: "proof.cpc".to_owned(), content: text.into() }))
    }

    #[test]
    fn the_archive_holds_the_package_of_the_core() {
        let text =
            "(declare-const p Bool) (assume h (and p p)) (step s p :rule and_elim :premises (h) :args (0))";
        let packed = export(text).unwrap();
        let mut archive = tar::Archive::new(flate2::read::GzDecoder::new(&packed[..]));
        let read = |entry: tar::Entry<'_, _>| {
            let path = entry.path().unwrap().strip_prefix(FOLDER).unwrap().display().to_string();
            (path, io::read_to_string(entry).unwrap())
        };
        let files: Vec<_> = archive.entries().unwrap().map(Result::unwrap).map(read).collect();
        let options = workspace::options(Default::default());
        let proof = Proof::check(&Source::new("proof.cpc", text), &options, &(), &mut ());
        assert_eq!(files, proof.to_lambdapi().unwrap());
    }

    #[test]
    fn a_failed_step_gives_no_archive() {
        let refusal = export("(step s false :rule refl :args (true))").unwrap_err();
        assert!(refusal.starts_with("the proof does not check"), "{refusal}");
    }
}
