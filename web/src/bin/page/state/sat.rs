//! How a formula and its certificates come into the page, and the used clauses leave it.

use eoscope_web::examples::SatExample;
use eoscope_web::protocol::ExtractCore;
use eoscope_web::sat::files::{self, Kind};
use eoscope_web::sat::{self, SNIFFED};
use eoscope_web::wire::{Content, Job};
use eoscope_web::work::Document;
use leptos::prelude::*;

use super::App;
use super::opening::{decode, fetch_example, unpack_all};
use crate::browser;
use crate::browser::checker::Checker;

/// Makes the files fit for the editor, and tells what each is to a SAT check.
pub(super) async fn prepare(files: &mut [Document<Content>]) -> Result<Vec<Kind>, String> {
    let mut kinds: Vec<_> = files.iter().map(|file| Kind::by_name(&file.path)).collect();
    let are_sat = files::are_sat(&kinds);
    unpack_all(files, are_sat).await?;
    for (file, kind) in files.iter_mut().zip(&mut kinds) {
        match kind {
            // There may be thousands, and the checker reads gzip as it is.
            Kind::Leaf(_) => continue,
            _ if are_sat => unpack(file).await?,
            _ => decode(file).await?,
        }
        if *kind == Kind::Unknown {
            *kind = Kind::by_start(&browser::start_of(&file.content, SNIFFED).await?);
        }
    }
    Ok(kinds)
}

async fn unpack(file: &mut Document<Content>) -> Result<(), String> {
    let start = browser::start_of(&file.content, SNIFFED).await?;
    // Only a byte-order mark tells UTF-16 from binary LRAT, which decoding would damage.
    if matches!(start[..], [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) {
        return decode(file).await;
    }
    if sat::is_gzip(&start)
        && let Some(text) = Checker::run_aside(Job::Unpack(file.content.clone())).await?
    {
        file.content = text;
        file.path.truncate(file.path.trim_end_matches(".gz").len());
    }
    Ok(())
}

impl App {
    /// Adds the files to the SAT work on show, or else starts some.
    pub(super) fn open_sat(self, files: Vec<(Kind, Document<Content>)>) -> Result<(), String> {
        let (work, goes_on) = files::merge(self.work.get_untracked(), files, Content::new(&[]))?;
        self.dialog.set(None);
        if goes_on && self.link.with_untracked(Option::is_some) {
            self.change(|present| *present = work);
        } else {
            self.replace(work);
        }
        Ok(())
    }

    /// Opens a text that has no name, if it is for a SAT check, and tells whether it was.
    pub(super) fn open_if_sat(self, start: &[u8], content: &Content) -> bool {
        let kind = Kind::by_start(start);
        kind.is_sat()
            && self
                .open_sat(vec![(kind, Document { path: kind.unnamed(), content: content.clone() })])
                .is_ok()
    }

    pub fn open_sat_example(self, example: &'static SatExample) {
        self.dialog.set(None);
        self.attempt("The example could not be loaded", async move {
            let mut files = Vec::new();
            for path in example.files {
                files.push((Kind::by_name(path), fetch_example(path).await?));
            }
            self.open_sat(files)
        });
    }

    pub fn save_core(self) {
        self.ask_then(ExtractCore {}, |core| {
            core.iter().for_each(|text| browser::download("core.cnf", &Content::new(text.as_bytes())));
        });
    }
}
