//! The ways in which work leaves the page: as a link, a slice, a workspace file or a Lambdapi package.

use eoscope_web::package;
use eoscope_web::protocol::{Share, Slice};
use eoscope_web::sharing::{Offer, Offers};
use eoscope_web::wire::{Content, Job, Task};
use eoscope_web::work::{Opened, WORKSPACE_SUFFIX};
use leptos::prelude::*;

use super::{App, Phase};
use crate::browser;
use crate::browser::checker::Checker;

/// Without a check there is no slice, and browsers refuse the link to much more text than this.
const MOST_UNCHECKED_BYTES: f64 = 2e6;

impl App {
    fn with_selection(self) -> Opened<Content> {
        let selected = self.details.get_untracked().map(|details| details.row.step.id);
        Opened { work: self.work.get_untracked(), selected }
    }

    pub async fn make_links(self) -> Result<Offers, String> {
        if self.phase.get_untracked() == Phase::Checked {
            let offers = self.ask(Share { step: self.selected.get_untracked() }).await;
            return offers.ok_or_else(|| "the work changed in the meantime".to_owned());
        }
        let opened = self.with_selection();
        if opened.work.documents().map(|document| document.content.0.size()).sum::<f64>()
            > MOST_UNCHECKED_BYTES
        {
            return Err(
                "the proof is too large for a link, and must be checked before it can be sliced".to_owned()
            );
        }
        Checker::run_aside::<Offer>(Job::LinkWhole(opened)).await.map(Offers::only)
    }

    pub fn save_workspace(self) {
        let opened = self.with_selection();
        let path = opened.work.proof.path.rsplit('/').next().unwrap_or_default();
        let name = format!("{}{WORKSPACE_SUFFIX}", path.rsplit_once('.').map_or(path, |(stem, _)| stem));
        self.attempt("The workspace could not be saved", async move {
            browser::download(&name, &Checker::run_aside(Job::Save(opened)).await?);
            Ok(())
        });
    }

    pub async fn save_for_lambdapi(self) -> Result<(), String> {
        let job = Job::Assist(Task::ExportToLambdapi(self.work.get_untracked()));
        let archive = Checker::run_aside::<Result<Content, String>>(job).await??;
        browser::download(&format!("{}.tar.gz", package::FOLDER), &archive);
        Ok(())
    }

    pub fn save_slice(self, step: usize, depth: usize) {
        self.ask_then(Slice { step, depth }, move |slice| match slice {
            Ok(file) => browser::download(&file.path, &Content::new(file.content.as_bytes())),
            Err(reason) => self.tell(format!("There is no slice: {reason}.")),
        });
    }
}
