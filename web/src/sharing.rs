//! What Share offers: the whole proof, a slice to some depth, or one step, and which of them comes first.

use eoscope_core::{Format, StepStatus, Workspace};
use serde::{Deserialize, Serialize};

use crate::session::{Checked, Session};
use crate::words::{count, number};
use crate::work::Document;

/// Mail and chat programs tend to cut longer links.
const SHORT_LINK: usize = 8_000;
/// Browsers refuse links of a few times this length.
const LONG_LINK: usize = 500_000;
/// No more bytes than this compress to [`LONG_LINK`] in practice, so that is not tried.
pub const HOPELESS: usize = 8 << 20;
/// Nor do more steps than this fit in a [`SHORT_LINK`].
const MOST_SHORT_STEPS: usize = 2_000;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Extent {
    Whole,
    /// A step, with its premises derived to some depth.
    Deep,
    Step,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Offer {
    /// Not known of work that has not been checked.
    pub steps: Option<usize>,
    /// What follows the `#` of the link, or why there is none.
    pub fragment: Result<String, String>,
}

impl Offer {
    pub fn new(steps: Option<usize>, workspace: Result<Workspace, String>) -> Self {
        let link = |it: Workspace| {
            let files = it.files.values().map(String::len).chain(it.binary.iter().map(|file| file.1.len()));
            let fragment = (it.text.len() + files.sum::<usize>() < HOPELESS).then(|| it.to_fragment());
            fragment.filter(|fragment| fragment.len() <= LONG_LINK).ok_or_else(too_large)
        };
        Self { steps, fragment: workspace.and_then(link) }
    }

    fn fits(&self, most: usize) -> bool {
        self.fragment.as_ref().is_ok_and(|fragment| fragment.len() <= most)
    }

    /// Its size, in a link that has so many characters before the fragment.
    pub fn size(&self, before: usize) -> String {
        let link = match &self.fragment {
            Ok(fragment) if self.fits(SHORT_LINK) => count(before + fragment.len(), "character"),
            Ok(fragment) => {
                format!("{} characters, which mail and chat may cut", number(before + fragment.len()))
            }
            Err(reason) => reason.clone(),
        };
        self.steps.map_or(link.clone(), |steps| format!("{} · {link}", count(steps, "step")))
    }
}

pub fn too_large() -> String {
    "too large for a link".to_owned()
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Deep {
    pub depth: usize,
    /// The depth beyond which the slice grows no more.
    pub deepest: usize,
    pub offer: Offer,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Offers {
    pub whole: Offer,
    pub deep: Option<Deep>,
    pub step: Option<Offer>,
    pub chosen: Extent,
}

impl Offers {
    pub fn only(whole: Offer) -> Self {
        Self { whole, deep: None, step: None, chosen: Extent::Whole }
    }

    pub fn get(&self, extent: Extent) -> Option<&Offer> {
        match extent {
            Extent::Whole => Some(&self.whole),
            Extent::Deep => self.deep.as_ref().map(|deep| &deep.offer),
            Extent::Step => self.step.as_ref(),
        }
    }

    pub fn fragment(&self) -> Option<&str> {
        self.get(self.chosen)?.fragment.as_deref().ok()
    }

    /// Chooses the slice of another depth.
    pub fn deepen(&mut self, depth: usize, offer: Offer) {
        self.deep = self.deep.take().map(|deep| Deep { depth, offer, ..deep });
        self.chosen = Extent::Deep;
    }

    /// The depth of the slice that goes with the choice.
    pub fn depth(&self) -> usize {
        self.deep.as_ref().filter(|_| self.chosen == Extent::Deep).map_or(0, |deep| deep.depth)
    }

    /// The most that fits. A slice shows a failure as well as the whole does, so there a short link comes first.
    fn best(&self, is_failure: bool) -> Extent {
        let most = |length| {
            let fits = |&extent: &Extent| self.get(extent).is_some_and(|offer| offer.fits(length));
            [Extent::Whole, Extent::Deep, Extent::Step].into_iter().find(fits)
        };
        most(SHORT_LINK).filter(|_| is_failure).or_else(|| most(LONG_LINK)).unwrap_or(Extent::Whole)
    }
}

impl<C: Checked> Session<C> {
    pub fn share(&self, step: Option<usize>) -> Offers {
        let step = step.filter(|&step| self.has(step));
        let mut whole = self.checked.whole();
        whole.iter_mut().for_each(|whole| whole.selected = step.map(|step| self.checked.id(step).into()));
        let mut offers = Offers::only(Offer::new(Some(self.summary().steps_shown()), whole));
        if let Some(step) = step {
            let sizes = self.checked.slice_sizes(step);
            let alone = self.offer(step, 0, &sizes);
            offers.deep = (sizes.len() > 1).then(|| self.deepest_short(step, &sizes));
            offers.step = Some(alone);
            offers.chosen = offers.best(self.checked.status(step) == StepStatus::Failed);
        }
        offers
    }

    pub fn share_slice(&self, step: usize, depth: usize) -> Option<Offer> {
        self.has(step).then(|| self.offer(step, depth, &self.checked.slice_sizes(step)))
    }

    fn offer(&self, step: usize, depth: usize, sizes: &[usize]) -> Offer {
        let slice = self.checked.slice(step, depth);
        Offer::new(sizes.get(depth).or(sizes.last()).copied().filter(|_| slice.is_ok()), slice)
    }

    /// The deepest slice that has a short link, or else that of depth 1. Each try is a check, so it bisects.
    fn deepest_short(&self, step: usize, sizes: &[usize]) -> Deep {
        let mut best = Deep { depth: 1, deepest: sizes.len() - 1, offer: self.offer(step, 1, sizes) };
        let mut too_deep = sizes.partition_point(|&steps| steps <= MOST_SHORT_STEPS);
        while best.offer.fits(SHORT_LINK) && best.depth + 1 < too_deep {
            let depth = best.depth.midpoint(too_deep);
            match self.offer(step, depth, sizes) {
                offer if offer.fits(SHORT_LINK) => best = Deep { depth, offer, ..best },
                _ => too_deep = depth,
            }
        }
        best
    }

    /// A slice of a SAT certificate needs its formula, and so is a workspace file.
    pub fn slice_file(&self, step: usize, depth: usize) -> Result<Document<String>, String> {
        let slice =
            self.checked.slice(self.has(step).then_some(step).ok_or("there is no such step")?, depth)?;
        Ok(match slice.format {
            Format::Eunoia => Document { path: slice.name, content: slice.text },
            _ => Document { path: "slice.eoscope".to_owned(), content: slice.to_file() },
        })
    }
}
