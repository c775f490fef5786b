//! Between the page's work and the core's [`Workspace`], which is what links and saved files hold.

use eoscope_core::{Options, Source, Workspace};

use super::DroppedFiles;
use crate::sat;
use crate::work::{BuiltIn, Document, Opened, Settings, Work};

const BUILT_IN: &str = "cpc";

fn without_texts(settings: Settings) -> Workspace {
    let mut workspace = Workspace::default();
    workspace.signature = match settings.built_in {
        BuiltIn::Fallback => None,
        BuiltIn::Always => Some(BUILT_IN.to_owned()),
        BuiltIn::Never => Some("none".to_owned()),
    };
    workspace.format = settings.format;
    workspace.includes = settings.includes;
    workspace.reference = settings.reference;
    workspace.switches = settings.switches;
    workspace
}

pub(crate) fn options(settings: Settings) -> Options {
    let lift_limits = settings.lift_limits;
    let mut options = without_texts(settings).options(eoscope_signatures::cpc());
    options.keep_going = true;
    if lift_limits {
        let limits = &mut options.limits;
        (limits.work, limits.memory, limits.number_bits) = (u64::MAX, u64::MAX, u32::MAX.into());
    }
    options
}

/// What [`Proof::check`](eoscope_core::Proof::check) takes for this work.
pub(crate) fn inputs(mut work: Work<Vec<u8>>) -> (Source, Options, DroppedFiles) {
    drop_empty_problem(&mut work);
    (Source::new(work.proof.path, work.proof.content), options(work.settings), DroppedFiles::new(work.files))
}

/// The page keeps an empty problem for the user to paste into, which is no problem yet.
fn drop_empty_problem(work: &mut Work<Vec<u8>>) {
    let problem = work.settings.reference.as_ref().and_then(|path| work.document(path));
    if let Some(path) = problem.filter(|it| it.content.trim_ascii().is_empty()).map(|it| it.path.clone()) {
        work.remove_file(&path);
    }
}

pub fn pack(Opened { mut work, selected }: Opened<Vec<u8>>) -> Workspace {
    drop_empty_problem(&mut work);
    let is_sat = work.is_sat();
    let mut workspace = without_texts(work.settings);
    let mut as_text = |Document { path, content }: Document<Vec<u8>>| {
        if is_sat && !sat::is_text(&content) {
            workspace.binary.push((path, content));
            return None;
        }
        Some((path, String::from_utf8_lossy(&content).into_owned()))
    };
    workspace.name = work.proof.path.clone();
    workspace.text = as_text(work.proof).unwrap_or_default().1;
    workspace.files = work.files.into_iter().filter_map(as_text).collect();
    (workspace.selected, workspace.is_slice) = (selected, work.is_slice);
    workspace
}

pub fn unpack(workspace: Workspace) -> Opened<Vec<u8>> {
    let document = |(path, text): (String, String)| Document { path, content: text.into_bytes() };
    let built_in = match workspace.signature.as_deref() {
        None => BuiltIn::Fallback,
        Some(BUILT_IN) => BuiltIn::Always,
        Some(_) => BuiltIn::Never,
    };
    let Workspace { format, name, text, files, binary, includes, reference, switches, .. } = workspace;
    let mut work = Work {
        proof: document((name, text)),
        files: files.into_iter().map(document).collect(),
        settings: Settings { format, built_in, includes, reference, switches, lift_limits: false },
        is_slice: workspace.is_slice,
    };
    for (path, content) in binary {
        if path == work.proof.path {
            work.proof.content = content;
        } else {
            work.add_file(Document { path, content });
        }
    }
    Opened { work, selected: workspace.selected }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn everything_but_lifted_limits_comes_back_from_a_link() {
        let document =
            |path: &str| Document { path: path.to_owned(), content: format!("; {path}").into_bytes() };
        let settings = Settings {
            built_in: BuiltIn::Always,
            includes: vec!["a.eo".to_owned()],
            reference: Some("b.smt2".to_owned()),
            switches: [("parse-let".to_owned(), false)].into(),
            lift_limits: true,
            ..Settings::default()
        };
        let files = vec![document("a.eo"), document("b.smt2")];
        let work = Work { proof: document("p.cpc"), files, settings, is_slice: true };
        let mut sent = Opened { work, selected: Some("@p1".to_owned()) };
        let received = unpack(Workspace::from_fragment(&pack(sent.clone()).to_fragment()).unwrap());
        sent.work.settings.lift_limits = false;
        assert_eq!(received, sent);
    }
}
