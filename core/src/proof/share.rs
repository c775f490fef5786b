//! Packs a checked proof into a workspace that fits in a link.

use eoscope_kernel::check::resolve;

use super::Proof;
use crate::{Source, Workspace};

/// Mail and chat programs tend to cut longer links, so a slice is preferred to one.
const SHORT_LINK: usize = 8_000;
/// Browsers refuse links of a few times this length.
const LONG_LINK: usize = 500_000;
/// No text of this size compresses to [`LONG_LINK`] in practice, so it is not tried.
const HOPELESS: usize = 16 << 20;

impl Proof {
    /// What a link should hold: the whole proof if that is short, and otherwise the slice at `selected`.
    /// Without a slice, the whole proof will do as long as a browser can take it.
    ///
    /// # Errors
    /// Why no link can be made, in words for the user.
    pub fn share(&self, selected: Option<usize>) -> Result<Workspace, String> {
        let selected = selected.filter(|&index| index < self.len());
        let measured = |mut workspace: Workspace| {
            workspace.selected = selected.map(|index| self.id(index).to_owned());
            Some((workspace.to_fragment().len(), workspace)).filter(|(length, _)| *length <= LONG_LINK)
        };
        let size: usize = self.sources.iter().map(|source| source.bytes().len()).sum();
        let whole = (size < HOPELESS).then(|| self.workspace()).and_then(measured);
        if let Some((..=SHORT_LINK, whole)) = whole {
            return Ok(whole);
        }
        let slice =
            selected.ok_or_else(|| "no step is selected to slice it at".to_owned()).and_then(|index| {
                measured(self.slice_to_depth(index, 0)?)
                    .ok_or_else(|| "so is its slice at this step".to_owned())
            });
        match (slice, whole) {
            (Ok((length, _)), Some((shorter, whole))) if shorter <= length => Ok(whole),
            (Ok((_, workspace)), _) | (Err(_), Some((_, workspace))) => Ok(workspace),
            (Err(reason), None) => Err(format!("the proof is too large for a link, and {reason}")),
        }
    }

    /// The [slice](Self::slice) at a step, with that step selected and the options that it needs. The steps
    /// that are at most `depth` premises away are derived as in the proof, unless they fail.
    ///
    /// # Errors
    /// Why there is no such slice, in words for the user.
    pub fn slice_to_depth(&self, index: usize, depth: usize) -> Result<Workspace, String> {
        let mut workspace = Workspace::new("slice.cpc", self.slice_text(index, depth)?);
        (workspace.selected, workspace.is_slice) = (Some(self.id(index).to_owned()), true);
        workspace.set_options(&self.slice_options());
        Ok(workspace)
    }

    /// The proof with the files that it read. Their paths lose the folder that they share, which would
    /// tell the reader about the sender's machine.
    pub fn workspace(&self) -> Workspace {
        let own: Vec<&Source> = self.sources[..1]
            .iter()
            .chain(&self.sources[1 + self.built_in_files..])
            .chain(&self.guides)
            .collect();
        let is_named_absolutely =
            self.origins.iter().any(|&(_, command)| self.bytes(command).windows(2).any(|it| it == b"\"/"));
        let absolute: Vec<&str> =
            own.iter().map(|source| source.name()).filter(|name| name.starts_with('/')).collect();
        let folders = absolute
            .first()
            .into_iter()
            .flat_map(|first| first.rmatch_indices('/').map(|(at, _)| &first[..=at]));
        let is_unambiguous = |folder: &str| {
            let clashes = |short: &str| own.iter().any(|source| source.name() == short);
            absolute.iter().all(|name| name.strip_prefix(folder).is_some_and(|short| !clashes(short)))
        };
        let shared = folders
            .filter(|_| !is_named_absolutely)
            .find(|folder| is_unambiguous(folder))
            .unwrap_or_default();
        let short = |path: &str| path.strip_prefix(shared).unwrap_or(path).to_owned();
        let text = |source: &Source| String::from_utf8_lossy(source.bytes()).into_owned();

        let mut workspace = Workspace::new(short(own[0].name()), text(own[0]));
        workspace.files = own[1..].iter().map(|source| (short(source.name()), text(source))).collect();
        workspace.includes =
            self.options.includes.iter().map(|path| short(&resolve("", path, &()))).collect();
        workspace.reference = self.options.reference.as_deref().map(|path| short(&resolve("", path, &())));
        workspace.set_options(&self.options);
        workspace
    }
}
