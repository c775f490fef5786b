//! Packed files, which a worker of their own unpacks as they are opened. So the checkers need no decoders, and
//! the editor, links and storage hold the text itself.

use eoscope_core::Limits;
use eoscope_unpack::{Error, Packing, without_suffix};

use crate::work::Document;

/// Whether a file that begins with `start` goes to that worker. `are_sat` is about all the files that came with
/// it.
pub fn is_to_unpack(path: &str, start: &[u8], are_sat: bool) -> bool {
    match Packing::of(start) {
        None => false,
        // The SAT checker streams gzip, of any size.
        Some(packing) if are_sat => packing != Packing::Gzip,
        // Otherwise a folder gives only its signature files.
        Some(_) => !path.contains('/') || without_suffix(path).ends_with(".eo"),
    }
}

/// What the file holds, under its name without the suffix, or else why it is refused.
pub fn unpack(file: Document<Vec<u8>>, limits: &Limits) -> Result<Document<Vec<u8>>, String> {
    let Some(packing) = Packing::of(&file.content) else { return Ok(file) };
    let (path, tool) = (&file.path, packing.as_str());
    match packing.unpack(&file.content, limits.unpacked) {
        Ok(content) => Ok(Document { path: without_suffix(path).to_owned(), content }),
        Err(Error::TooLarge(_)) => Err(format!(
            "{path} needs over {} MiB to unpack; unpack it with {tool} first",
            limits.unpacked >> 20
        )),
        Err(_) => Err(format!("{path} is packed with {tool}, but damaged or cut short")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const XZ: &[u8] = include_bytes!("../../tests/fixtures/packed/square.cnf.xz");

    #[test]
    fn only_what_no_checker_reads_is_unpacked() {
        assert!(is_to_unpack("run/leaf1.lrat.xz", XZ, true) && is_to_unpack("cpc/Cpc.eo.xz", XZ, false));
        assert!(is_to_unpack("proof", b"\x1f\x8b", false) && !is_to_unpack("f.lrat.gz", b"\x1f\x8b", true));
        assert!(!is_to_unpack("cpc/f.cnf.xz", XZ, false) && !is_to_unpack("f.cnf.xz", b"p cnf", true));
    }

    #[test]
    fn a_file_loses_its_suffix_or_is_refused_by_name() {
        let file = |bytes: &[u8]| Document { path: "f.cnf.xz".to_owned(), content: bytes.to_vec() };
        let mut limits = Limits::default();
        let text = unpack(file(XZ), &limits).unwrap();
        assert!(text.path == "f.cnf" && text.content.starts_with(b"p cnf"));
        let refusal = unpack(file(&XZ[..40]), &limits).unwrap_err();
        assert_eq!(refusal, "f.cnf.xz is packed with xz, but damaged or cut short");
        limits.unpacked = 1 << 20;
        assert!(unpack(file(XZ), &limits).unwrap_err().contains("needs over 1 MiB"));
    }
}
