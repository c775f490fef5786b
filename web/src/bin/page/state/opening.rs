//! The ways in which work comes into the page or changes.

use eoscope_core::Verdict;
use eoscope_unpack::Packing;
use eoscope_web::examples::{self, Example};
use eoscope_web::opening::{self, Pairing};
use eoscope_web::packed;
use eoscope_web::release::Download;
use eoscope_web::sat::files::{Kind, are_sat};
use eoscope_web::wire::{Content, Job};
use eoscope_web::words;
use eoscope_web::work::{self, Document, Opened, Role, Work};
use js_sys::Promise;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::{App, Leeway, Pane, sat};
use crate::browser::checker::Checker;
use crate::browser::{self, bridge};

const UNNAMED: &str = "proof.cpc";
const UNNAMED_PROBLEM: &str = "problem.smt2";

pub fn blank_work() -> Work<Content> {
    Work::new(Document { path: UNNAMED.to_owned(), content: Content::new(&[]) })
}

pub(super) async fn fetch_example(path: &str) -> Result<Document<Content>, String> {
    let content = browser::resolved(bridge::fetch_blob(&format!("{}{path}", examples::FOLDER))).await?;
    Ok(Document { path: path.to_owned(), content })
}

/// Unpacks those that need it, all in one worker, as a cube run may have thousands.
pub(super) async fn unpack_all(files: &mut [Document<Content>], are_sat: bool) -> Result<(), String> {
    let mut chosen = Vec::new();
    for file in files {
        let start = browser::start_of(&file.content, Packing::MAGIC_BYTES).await?;
        if packed::is_to_unpack(&file.path, &start, are_sat) {
            chosen.push(file);
        }
    }
    if !chosen.is_empty() {
        let job = Job::UnpackAll(chosen.iter().map(|file| Document::clone(file)).collect());
        let texts: Result<Vec<Document<Content>>, String> = Checker::run_aside(job).await?;
        chosen.into_iter().zip(texts?).for_each(|(file, text)| *file = text);
    }
    Ok(())
}

/// Turns UTF-16 into UTF-8, so that the editor shows the text that is checked.
pub(super) async fn decode(file: &mut Document<Content>) -> Result<(), String> {
    if work::is_utf16(&browser::start_of(&file.content, 4).await?) {
        file.content = Checker::run_aside(Job::Decode(file.content.clone())).await?;
    }
    Ok(())
}

impl App {
    pub(super) fn load(self, work: Work<Content>) {
        // A formula may come before its certificate.
        let formula =
            work.settings.reference.as_ref().filter(|_| work.is_sat() && work.proof.content.is_empty());
        self.shown_file.set(formula.unwrap_or(&work.proof.path).clone());
        self.work.set(work);
        self.notice.set(None);
        self.wanted_step.set_value(None);
        self.is_problem_newer.set_value(false);
        self.check();
    }

    /// Puts other work in the place of the present work, and offers to undo that.
    pub fn replace(self, work: Work<Content>) {
        let earlier = self.leave_link().unwrap_or_else(|| self.work.get_untracked());
        let is_lost = |file: &&Document<Content>| {
            let mut kept = work.document(&file.path).into_iter().chain(work.documents());
            !file.content.is_empty() && kept.all(|kept| kept.content != file.content)
        };
        let text =
            opening::closed(&Vec::from_iter(earlier.documents().filter(is_lost).map(|it| it.path.as_str())));
        self.journal.write_value().open(earlier.clone(), browser::now());
        self.load(work);
        self.store();
        self.advance(self.stop_in(self.shown_file.get_untracked()));
        if let Some(text) = text {
            self.notify(text, true, Some(earlier));
        }
    }

    /// Changes the files or the settings of the present work.
    pub fn change(self, change: impl FnOnce(&mut Work<Content>)) {
        self.work.update(change);
        let work = self.work.get_untracked();
        if work.document(&self.shown_file.get_untracked()).is_none() {
            self.shown_file.set(work.proof.path);
        }
        self.store();
        self.check();
    }

    /// The editor has made `after` out of `before`.
    pub fn edited(self, before: &Content, after: Content, is_new_text: bool) {
        let mut work = self.work.get_untracked();
        let is_new_proof = is_new_text && work.proof.content == *before;
        let Some(document) = work.documents_mut().find(|document| document.content == *before) else {
            return;
        };
        document.content = after.clone();
        work.is_slice &= !is_new_proof;
        let problem = work.settings.reference.as_ref().and_then(|path| work.document(path)).cloned();
        let is_new_problem = is_new_text && problem.as_ref().is_some_and(|it| it.content == after);
        self.is_problem_newer
            .update_value(|is_newer| *is_newer = is_new_problem || *is_newer && !is_new_proof);
        match problem.filter(|problem| examples::is_problem(&problem.path)) {
            Some(problem) if is_new_proof => {
                work.remove_problem();
                self.mention(opening::closed(&[&problem.path]).unwrap_or_default());
            }
            // It is the user's from now on.
            Some(problem) if is_new_problem => {
                work.set_problem(Document { path: UNNAMED_PROBLEM.to_owned(), ..problem });
                self.shown_file.set(UNNAMED_PROBLEM.to_owned());
            }
            _ => {}
        }
        self.work.set(work);
        self.store();
        if is_new_text {
            self.check_with(Leeway::WithinFile)
        } else {
            self.check_again()
        }
        if is_new_proof && !self.is_sat.get_untracked() {
            self.reconsider(after, before.is_empty());
        }
    }

    /// A formula or a certificate that is pasted as the proof is no such proof. Nor is a problem, which is moved
    /// to its place if no proof was lost to it.
    fn reconsider(self, pasted: Content, was_blank: bool) {
        spawn_local(async move {
            let start = browser::start_of(&pasted, opening::SNIFFED).await.unwrap_or_default();
            if self.work.with_untracked(|work| work.proof.content == pasted)
                && !self.open_if_sat(&start, &pasted)
                && was_blank
                && opening::role_by_start(&start) == Some(Role::Problem)
            {
                self.work.write().proof = blank_work().proof;
                self.open_problem(|work| {
                    work.set_problem(Document { path: UNNAMED_PROBLEM.to_owned(), content: pasted })
                });
            }
        });
    }

    /// Opens a proof that starts like this, keeping the signature that the user has set up.
    fn with_proof(self, proof: Document<Content>, start: &[u8]) -> Work<Content> {
        // The signature of a link is somebody else's, and must not judge the user's own proofs.
        let work = self.set_aside.get_value().unwrap_or_else(|| self.work.get_untracked());
        let verdict = self.summary.with_untracked(|summary| summary.as_ref().map(|it| it.verdict));
        let pairing = match verdict {
            _ if work.is_sat() => return Work::new(proof),
            _ if work.is_blank() => Pairing::Alone,
            Some(Verdict::Correct | Verdict::Incomplete) => Pairing::Paired,
            _ if self.is_problem_newer.get_value() && self.link.with_untracked(Option::is_none) => {
                Pairing::Doubtful
            }
            _ => Pairing::Paired,
        };
        work.with_proof(proof, start, pairing)
    }

    /// Holds the present proof, or the next one, against the problem that `add` sets.
    fn open_problem(self, add: impl FnOnce(&mut Work<Content>)) {
        let is_sat = self.is_sat.get_untracked();
        if self.link.with_untracked(Option::is_some) && !is_sat {
            return self.change(add);
        }
        let mut work = if is_sat { blank_work() } else { self.work.get_untracked() };
        add(&mut work);
        self.replace(work);
        self.is_problem_newer.set_value(true);
    }

    /// Shows the problem, or an empty one to paste into.
    pub fn show_problem(self) {
        if self.work.with_untracked(|work| work.settings.reference.is_none()) {
            let path = if self.is_sat.get_untracked() {
                Kind::Formula.unnamed()
            } else {
                UNNAMED_PROBLEM.to_owned()
            };
            let problem = Document { path, content: Content::new(&[]) };
            self.work.update(|work| work.set_problem(problem));
        }
        self.turn_to(self.work.get_untracked().settings.reference.unwrap_or_default());
        self.show_pane(Pane::Text);
    }

    /// Makes cvc5's own signature, as in one of its releases, the only one.
    pub async fn load_release(self, base: &str, tag: &str) -> Result<(), String> {
        let mut download = Download::new(base, tag)?;
        while let Some((path, url)) = download.next_file() {
            download.received(path, browser::resolved(bridge::fetch_text(&url)).await?)?;
        }
        let (entries, texts) = download.finish();
        self.change(|work| {
            work.remove_signature();
            for (path, text) in texts {
                work.add_file(Document { path, content: Content::new(text.as_bytes()) });
            }
            work.settings.includes = entries;
            work.settings.built_in = work::BuiltIn::Fallback;
        });
        Ok(())
    }

    /// Opens what is pasted outside the editor.
    pub fn open_text(self, text: &str) {
        let (content, start) =
            (Content::new(text.as_bytes()), &text.as_bytes()[..text.len().min(opening::SNIFFED)]);
        if self.open_if_sat(text.as_bytes(), &content) {
            return;
        }
        let is_under_problem = !self.is_sat.get_untracked()
            && self
                .work
                .with_untracked(|work| work.settings.reference == Some(self.shown_file.get_untracked()));
        if opening::role_by_start(start).map_or(is_under_problem, |role| role == Role::Problem) {
            self.open_problem(|work| {
                work.set_problem(Document { path: UNNAMED_PROBLEM.to_owned(), content })
            });
            if is_under_problem {
                self.shown_file.set(UNNAMED_PROBLEM.to_owned());
                self.leeway.set_value(Leeway::WithinFile);
            }
        } else {
            self.replace(self.with_proof(Document { path: UNNAMED.to_owned(), content }, start));
        }
    }

    pub fn open_example(self, example: &'static Example) {
        self.dialog.set(None);
        self.attempt("The example could not be loaded", async move {
            let mut work = Work::new(fetch_example(example.proof).await?);
            if let Some(path) = example.signature {
                work.add_file(fetch_example(path).await?);
            }
            if let Some(path) = example.problem {
                work.set_problem(Document {
                    path: format!("{}{path}", examples::FOLDER),
                    ..fetch_example(path).await?
                });
            }
            self.replace(work);
            Ok(())
        });
    }

    /// Opens the files of a promise, all in the given role or else each as its name suggests.
    pub fn open_files(self, files: Promise, role: Option<Role>) {
        self.attempt("The files could not be opened", async move {
            let mut files: Vec<Document<Content>> = browser::resolved(files).await?;
            let kinds = sat::prepare(&mut files).await?;
            if matches!(role, None | Some(Role::Proof)) && are_sat(&kinds) {
                return self.open_sat(kinds.into_iter().zip(files).collect());
            }
            files.retain(|file| {
                !file.path.contains('/')
                    || file.path.ends_with(".eo")
                    || file.path.ends_with(eoscope_web::work::GUIDE_SUFFIX)
            });
            let paths: Vec<_> = files.iter().map(|file| file.path.as_str()).collect();
            let has_proof = self.work.with_untracked(|work| !work.is_blank() && !work.is_sat());
            let mut roles = match role {
                Some(Role::Proof) => work::roles(&paths, false),
                Some(role) => vec![role; paths.len()],
                None => work::roles(&paths, has_proof),
            };
            if let ([file], None | Some(Role::Proof)) = (&files[..], role) {
                let start = browser::start_of(&file.content, opening::SNIFFED).await?;
                roles[0] = opening::lone_role(&file.path, &start, roles[0]);
            }
            self.open_in_roles(roles.into_iter().zip(files).collect()).await
        });
    }

    async fn open_in_roles(self, files: Vec<(Role, Document<Content>)>) -> Result<(), String> {
        let in_role = |role| files.iter().filter(move |file| file.0 == role).map(|file| file.1.clone());
        if files.iter().all(|file| file.0 == Role::Ignored) {
            return Err("there is no proof or certificate among them, and no .eo file".to_owned());
        }
        if let Some(file) = in_role(Role::Workspace).next() {
            let opened: Result<Opened<Content>, String> =
                Checker::run_aside(Job::OpenWorkspace(file.content)).await?;
            let Opened { work, selected } = opened?;
            self.replace(work);
            self.wanted_step.set_value(selected.map(|id| (id, 0)));
            return Ok(());
        }
        let mut signature = Vec::new();
        for file in in_role(Role::Signature) {
            let text = browser::text_of(&file.content).await?;
            signature.push((file, text));
        }
        let added = match (signature.len(), in_role(Role::Problem).next()) {
            (0, Some(problem)) => format!("Added {} as the problem.", problem.path),
            (files, problem) => {
                let files = words::count(files + usize::from(problem.is_some()), "file");
                format!("Added {files}. Signature says how each is used.")
            }
        };
        let add = |work: &mut Work<Content>| {
            work.add_signature(signature);
            if let Some(problem) = in_role(Role::Problem).next() {
                work.set_problem(problem);
            }
        };
        match in_role(Role::Proof).next() {
            Some(proof) if proof.content.is_empty() => return Err(format!("{} is empty", proof.path)),
            Some(proof) => {
                let start = browser::start_of(&proof.content, opening::SNIFFED).await?;
                let mut work = self.with_proof(proof, &start);
                add(&mut work);
                self.replace(work);
            }
            None => {
                self.notice.set(None);
                if in_role(Role::Problem).next().is_some() || self.is_sat.get_untracked() {
                    self.open_problem(add);
                } else {
                    self.change(add);
                }
                if self.dialog.get_untracked().is_none() && self.notice.with_untracked(Option::is_none) {
                    self.mention(added);
                }
            }
        }
        Ok(())
    }

    /// Runs a task, and tells the user why if it fails.
    pub(super) fn attempt(
        self,
        failure: &'static str,
        task: impl Future<Output = Result<(), String>> + 'static,
    ) {
        spawn_local(async move {
            if let Err(reason) = task.await {
                self.tell(format!("{failure}: {reason}."));
            }
        });
    }
}
