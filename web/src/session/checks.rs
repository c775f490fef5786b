//! What the worker keeps from one check for the next: the loaded signature, and a place in the proof.

use eoscope_core::Rechecker;

use super::monitor::{Monitor, Seen};
use super::{DroppedFiles, Eunoia, Host, Session, workspace};
use crate::work::{Settings, Work};

#[derive(Default)]
pub struct Checks(Option<Kept>);

struct Kept {
    settings: Settings,
    checker: Rechecker<DroppedFiles>,
    seen: Seen,
}

impl Checks {
    pub fn check(&mut self, work: Work<Vec<u8>>, host: &dyn Host) -> Session {
        let (is_slice, settings, started) = (work.is_slice, work.settings.clone(), host.now());
        let (source, options, files) = workspace::inputs(work);
        let includes = options.includes.clone();
        // Then the verdict names the file that the proof includes, which is learnt only as it is read.
        let may_include = includes.is_empty() && files.has_signature();
        self.0.take_if(|kept| {
            may_include || kept.settings != settings || !kept.checker.files().are_like(&files)
        });
        let fresh = || Kept { settings, checker: Rechecker::new(options, files), seen: Seen::default() };
        let Kept { checker, seen, .. } = self.0.get_or_insert_with(fresh);

        let mut monitor = Monitor::new(host, seen);
        let proof = checker.check(&source, &mut monitor);
        let signature_files =
            if may_include { Vec::from_iter(checker.files().first_signature()) } else { includes };
        let (path, millis) = (source.name().to_owned(), host.now() - started);
        Session::of(Eunoia::new(proof, path, is_slice, signature_files, monitor, millis))
    }
}
