//! The part of a proof that the graph shows, and how the user changes it. It never holds more than
//! [`MOST_SHOWN`] steps, so drawing costs the same for a proof of any size.

use std::collections::{BTreeSet, VecDeque};

use serde::{Deserialize, Serialize};

use super::Dag;

/// A proof of at most this many steps is shown whole.
const SMALL: usize = 60;
const MOST_SHOWN: usize = 200;
/// How many layers of premises a large proof opens with.
const FIRST_LAYERS: usize = 6;
/// How many premises or uses of one step appear at a time.
const BATCH: usize = 12;
/// How many steps each of those layers has at most, and how many uses are shown with them.
const FIRST_BATCH: usize = 3;
/// How many steps are kept at each end of a long path.
const PATH_END: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    /// Start again: all of a small proof, or the neighbourhood of the step in a large one.
    Open(usize),
    /// Make sure that the step is on show, changing as little as possible.
    Reveal(usize),
    UnfoldPremises(usize),
    UnfoldUses(usize),
    /// Hide what is on show only because this step rests on it.
    FoldSubproof(usize),
    /// Hide the inside of the innermost scope that the step lies in or closes.
    FoldScope(usize),
    PathToConclusion(usize),
}

impl Action {
    pub fn step(self) -> usize {
        match self {
            Self::Open(step)
            | Self::Reveal(step)
            | Self::UnfoldPremises(step)
            | Self::UnfoldUses(step)
            | Self::FoldSubproof(step)
            | Self::FoldScope(step)
            | Self::PathToConclusion(step) => step,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum LinkKind {
    Premise,
    /// From a local assumption to the step that closes its scope.
    Discharge,
    /// From a step outside a folded scope that is used inside it.
    IntoScope,
    /// Stands for this many steps in the middle of a long path.
    Skips(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Link {
    pub from: usize,
    pub to: usize,
    pub kind: LinkKind,
    pub on_path: bool,
}

#[derive(Debug, Default)]
pub struct View {
    shown: BTreeSet<usize>,
    /// The steps that close folded scopes.
    folded: BTreeSet<usize>,
    path: Vec<usize>,
}

impl View {
    /// Returns the step that the user's eye should be on afterwards.
    pub fn apply(&mut self, dag: &Dag, action: Action) -> usize {
        let (mut focus, mut fresh) = (action.step(), Vec::new());
        match action {
            Action::Open(step) => self.open(dag, step),
            Action::Reveal(step) => self.reveal(dag, step),
            Action::UnfoldPremises(step) => fresh = self.unfold(step, dag.premises(step)),
            Action::UnfoldUses(step) => fresh = self.unfold(step, dag.uses(step)),
            Action::FoldSubproof(step) => self.fold_subproof(dag, step),
            Action::FoldScope(step) => focus = self.fold_scope(dag, step).unwrap_or(step),
            Action::PathToConclusion(step) => self.trace(dag, step),
        }
        self.shown.insert(focus);
        self.trim(dag, focus, fresh);
        let shown = &self.shown;
        self.folded.retain(|pop| {
            shown.contains(pop) && dag.scope(*pop).is_some_and(|inside| shown.range(inside).next().is_none())
        });
        focus
    }

    pub fn steps(&self) -> impl Iterator<Item = usize> {
        self.shown.iter().copied()
    }

    pub fn is_folded(&self, step: usize) -> bool {
        self.folded.contains(&step)
    }

    pub fn count_hidden(&self, steps: &[usize]) -> usize {
        steps.iter().filter(|step| !self.shown.contains(step)).count()
    }

    /// An input clause can have a million uses, so this goes through the steps on show instead.
    pub fn count_hidden_uses(&self, dag: &Dag, step: usize) -> usize {
        let uses = dag.uses(step);
        uses.len() - self.steps().filter(|shown| uses.binary_search(shown).is_ok()).count()
    }

    /// The edges between the steps on show. Each leads from an earlier step to a later one.
    pub fn links(&self, dag: &Dag) -> Vec<Link> {
        let mut links = Vec::new();
        for to in self.steps() {
            let before = self.path.binary_search(&to).ok().and_then(|at| self.path[..at].last());
            for &from in dag.premises(to).iter().filter(|from| self.shown.contains(from)) {
                let kind =
                    if dag.discharges(to) == Some(from) { LinkKind::Discharge } else { LinkKind::Premise };
                links.push(Link { from, to, kind, on_path: before == Some(&from) });
            }
            if let Some(inside) = dag.discharges(to).filter(|_| self.is_folded(to)).map(|push| push..to) {
                let outside = self.shown.range(..inside.start);
                for &from in outside.filter(|&&from| dag.uses(from).iter().any(|user| inside.contains(user)))
                {
                    links.push(Link { from, to, kind: LinkKind::IntoScope, on_path: false });
                }
            }
        }
        let on_show: Vec<_> =
            (0..self.path.len()).filter(|&at| self.shown.contains(&self.path[at])).collect();
        for pair in on_show.windows(2).filter(|pair| pair[1] - pair[0] > 1) {
            let kind = LinkKind::Skips(pair[1] - pair[0] - 1);
            links.push(Link { from: self.path[pair[0]], to: self.path[pair[1]], kind, on_path: true });
        }
        links
    }

    fn open(&mut self, dag: &Dag, step: usize) {
        *self = Self::default();
        if let Some(steps) = dag.all_within(SMALL) {
            self.shown.extend(steps);
            return;
        }
        self.shown.insert(step);
        self.shown.extend(dag.uses(step).iter().take(FIRST_BATCH));
        let mut layer = vec![step];
        for _ in 0..FIRST_LAYERS {
            let premises = layer.iter().flat_map(|&current| dag.premises(current)).copied();
            layer = premises.filter(|&premise| self.shown.insert(premise)).take(FIRST_BATCH).collect();
        }
    }

    fn reveal(&mut self, dag: &Dag, step: usize) {
        if !self.shown.contains(&step) && !dag.neighbours(step).any(|next| self.shown.contains(&next)) {
            self.open(dag, step);
        }
    }

    /// Returns the steps that appear.
    fn unfold(&mut self, step: usize, neighbours: &[usize]) -> Vec<usize> {
        self.shown.insert(step);
        // A full view has dropped the first neighbours, so it goes on after the last that it has.
        let is_full = self.shown.len() + BATCH > MOST_SHOWN;
        let last = is_full.then(|| neighbours.iter().rposition(|next| self.shown.contains(next))).flatten();
        let (earlier, later) = neighbours.split_at(last.unwrap_or(0));
        let hidden = later.iter().chain(earlier).copied().filter(|next| !self.shown.contains(next));
        let fresh: Vec<_> = hidden.take(BATCH).collect();
        self.shown.extend(&fresh);
        fresh
    }

    fn fold_subproof(&mut self, dag: &Dag, step: usize) {
        let links = self.links(dag);
        let mut gone = BTreeSet::new();
        // Uses come later in a proof, so going backwards settles them before their premises.
        for &candidate in self.shown.range(..step).rev() {
            let mut users = links.iter().filter(|link| link.from == candidate).map(|link| link.to).peekable();
            let direct = dag.premises(step).contains(&candidate);
            if direct || users.peek().is_some() && users.all(|user| user == step || gone.contains(&user)) {
                gone.insert(candidate);
            }
        }
        self.shown.retain(|shown| !gone.contains(shown));
    }

    fn fold_scope(&mut self, dag: &Dag, step: usize) -> Option<usize> {
        // Folding again at a folded scope folds the one around it.
        let inner = dag.scope(step)?;
        let outer = (inner.end + 1..dag.len())
            .filter(|_| self.is_folded(step))
            .find_map(|pop| Some(dag.discharges(pop).filter(|&push| push < inner.start)?..pop));
        let inside = outer.unwrap_or(inner);
        self.shown.retain(|shown| !inside.contains(shown));
        self.folded.insert(inside.end);
        Some(inside.end)
    }

    fn trace(&mut self, dag: &Dag, step: usize) {
        let Some(path) = dag.path_to_conclusion(step) else { return };
        if dag.len() > SMALL {
            self.shown.clear();
        }
        self.shown.extend(path.iter().take(PATH_END).chain(path.iter().rev().take(PATH_END)));
        self.path = path;
    }

    /// Once there are too many steps, keeps those that have just been unfolded and those nearest to the focus.
    fn trim(&mut self, dag: &Dag, focus: usize, fresh: Vec<usize>) {
        if self.shown.len() <= MOST_SHOWN {
            return;
        }
        let mut queue = VecDeque::from_iter([focus].into_iter().chain(fresh));
        let mut kept = BTreeSet::from_iter(queue.iter().copied());
        while let Some(current) = queue.pop_front() {
            // Backwards, so that the batches which were unfolded last are the ones to stay.
            for &next in dag.premises(current).iter().rev().chain(dag.uses(current).iter().rev()) {
                if kept.len() < MOST_SHOWN && self.shown.contains(&next) && kept.insert(next) {
                    queue.push_back(next);
                }
            }
        }
        self.shown = kept;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unfolding_a_step_with_more_uses_than_fit_always_shows_others_and_reaches_all() {
        let dag = Dag::new((0..300).map(|step| ((step > 0).then_some(0), None)), None);
        let (mut view, mut seen) = (View::default(), BTreeSet::new());
        for _ in 0..30 {
            let before = view.shown.clone();
            view.apply(&dag, Action::UnfoldUses(0));
            assert!(view.shown != before && view.shown.len() <= MOST_SHOWN);
            seen.extend(view.steps());
        }
        assert_eq!(seen.len(), 300);
    }

    fn after(dag: &Dag, actions: &[Action]) -> View {
        let mut view = View::default();
        for &action in actions {
            view.apply(dag, action);
        }
        view
    }

    fn shown(view: &View) -> Vec<usize> {
        view.steps().collect()
    }

    fn fan(premises: usize) -> Dag {
        let steps = (0..=premises).map(|step| (if step == premises { 0..premises } else { 0..0 }, None));
        Dag::new(steps, Some(premises))
    }

    #[test]
    fn a_small_proof_shows_whole_and_a_large_one_around_the_step() {
        assert_eq!(after(&Dag::chain(SMALL), &[Action::Open(3)]).steps().count(), SMALL);
        let view = after(&Dag::chain(1000), &[Action::Open(500)]);
        assert_eq!(shown(&view), (494..=501).collect::<Vec<_>>());
    }

    #[test]
    fn revealing_a_neighbour_keeps_the_picture_and_a_far_step_replaces_it() {
        let dag = Dag::chain(1000);
        assert!(shown(&after(&dag, &[Action::Open(500), Action::Reveal(502)])).ends_with(&[500, 501, 502]));
        assert!(!shown(&after(&dag, &[Action::Open(500), Action::Reveal(900)])).contains(&500));
    }

    #[test]
    fn premises_unfold_a_batch_at_a_time() {
        let dag = fan(100);
        let view = after(&dag, &[Action::Open(100), Action::UnfoldPremises(100)]);
        assert_eq!(view.count_hidden(dag.premises(100)), 100 - FIRST_BATCH - BATCH);
    }

    #[test]
    fn unfolding_without_end_stays_bounded() {
        let dag = fan(1000);
        let view = after(&dag, &[Action::UnfoldPremises(1000); 50]);
        assert_eq!(view.steps().count(), MOST_SHOWN);
        assert!(shown(&view).contains(&1000));
    }

    #[test]
    fn folding_a_subproof_keeps_what_others_use() {
        let dag = Dag::of(&[&[], &[], &[0, 1], &[2], &[1], &[3, 4]]);
        assert_eq!(shown(&after(&dag, &[Action::Open(5), Action::FoldSubproof(3)])), [1, 3, 4, 5]);
    }

    #[test]
    fn a_folded_scope_still_shows_what_it_takes_from_outside() {
        let dag = Dag::nested_scopes();
        let mut view = after(&dag, &[Action::Open(6)]);
        assert_eq!(view.apply(&dag, Action::FoldScope(3)), 4);
        assert_eq!(shown(&view), [0, 1, 4, 5, 6]);
        assert_eq!(view.apply(&dag, Action::FoldScope(4)), 5);
        let links: Vec<_> = view.links(&dag).iter().map(|link| (link.from, link.to, link.kind)).collect();
        assert_eq!(links, [(0, 5, LinkKind::IntoScope), (5, 6, LinkKind::Premise)]);
        view.apply(&dag, Action::UnfoldPremises(5));
        assert!(!view.is_folded(5));
    }

    #[test]
    fn a_long_path_skips_its_middle() {
        let dag = Dag::chain(1000);
        let links = after(&dag, &[Action::Open(0), Action::PathToConclusion(0)]).links(&dag);
        assert_eq!(links.len(), 2 * PATH_END - 1);
        assert!(links.iter().all(|link| link.on_path));
        assert_eq!(links.last().map(|link| link.kind), Some(LinkKind::Skips(1000 - 2 * PATH_END)));
    }
}
