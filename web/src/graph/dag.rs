//! Which step rests on which. Built once for a proof, in linear time; a step's premises always come
//! before it.

use std::collections::VecDeque;
use std::ops::Range;

/// Lists of steps, stored end to end.
#[derive(Debug)]
struct Lists {
    starts: Vec<usize>,
    items: Vec<usize>,
}

impl Lists {
    fn get(&self, index: usize) -> &[usize] {
        &self.items[self.starts[index]..self.starts[index + 1]]
    }

    fn transposed(&self) -> Self {
        let len = self.starts.len() - 1;
        let mut starts = vec![0; len + 1];
        for &item in &self.items {
            starts[item + 1] += 1;
        }
        for index in 0..len {
            starts[index + 1] += starts[index];
        }
        let mut next = starts.clone();
        let mut items = vec![0; self.items.len()];
        for index in 0..len {
            for &item in self.get(index) {
                items[next[item]] = index;
                next[item] += 1;
            }
        }
        Self { starts, items }
    }
}

#[derive(Debug)]
pub struct Dag {
    premises: Lists,
    uses: Lists,
    discharges: Vec<Option<usize>>,
    conclusion: Option<usize>,
    used: Vec<bool>,
    /// The steps that belong to the graph, if not all do.
    members: Option<Vec<usize>>,
}

impl Dag {
    /// Takes, for each step, its premises and the assumption that it discharges.
    pub fn new<P: IntoIterator<Item = usize>>(
        steps: impl IntoIterator<Item = (P, Option<usize>)>,
        conclusion: Option<usize>,
    ) -> Self {
        let mut premises = Lists { starts: vec![0], items: Vec::new() };
        let mut discharges = Vec::new();
        let mut last_use = Vec::new();
        for (step, (given, discharged)) in steps.into_iter().enumerate() {
            for premise in given.into_iter().chain(discharged) {
                if last_use[premise] != step {
                    last_use[premise] = step;
                    premises.items.push(premise);
                }
            }
            last_use.push(step);
            premises.starts.push(premises.items.len());
            discharges.push(discharged);
        }
        let mut used = vec![conclusion.is_none(); discharges.len()];
        if let Some(conclusion) = conclusion {
            used[conclusion] = true;
            for step in (0..=conclusion).rev() {
                if used[step] {
                    premises.get(step).iter().for_each(|&premise| used[premise] = true);
                }
            }
        }
        Self { uses: premises.transposed(), premises, discharges, conclusion, used, members: None }
    }

    /// The graph of these steps alone. No other has an edge.
    pub fn among(self, members: Vec<usize>) -> Self {
        Self { members: Some(members), ..self }
    }

    /// All its steps, if they are no more than `most`.
    pub fn all_within(&self, most: usize) -> Option<Vec<usize>> {
        match &self.members {
            Some(members) => (members.len() <= most).then(|| members.clone()),
            None => (self.len() <= most).then(|| (0..self.len()).collect()),
        }
    }

    pub fn len(&self) -> usize {
        self.used.len()
    }

    pub fn is_empty(&self) -> bool {
        self.used.is_empty()
    }

    /// Each premise once, and then the discharged assumption.
    pub fn premises(&self, step: usize) -> &[usize] {
        self.premises.get(step)
    }

    /// In the order of the proof.
    pub fn uses(&self, step: usize) -> &[usize] {
        self.uses.get(step)
    }

    pub fn neighbours(&self, step: usize) -> impl Iterator<Item = usize> {
        self.premises(step).iter().chain(self.uses(step)).copied()
    }

    pub fn discharges(&self, step: usize) -> Option<usize> {
        self.discharges[step]
    }

    pub fn conclusion(&self) -> Option<usize> {
        self.conclusion
    }

    /// Whether the conclusion rests on the step. Without a conclusion, no step counts as unused.
    pub fn is_used(&self, step: usize) -> bool {
        self.used[step]
    }

    /// The innermost scope that the step lies in or closes. Its `end` is the closing step.
    pub fn scope(&self, step: usize) -> Option<Range<usize>> {
        (step..self.len()).find_map(|pop| Some(self.discharges[pop].filter(|&push| push <= step)?..pop))
    }

    /// A shortest chain of uses from the step to the conclusion, with both ends.
    pub fn path_to_conclusion(&self, step: usize) -> Option<Vec<usize>> {
        let conclusion = self.conclusion?;
        let mut reached_from = vec![None; self.len()];
        let mut queue = VecDeque::from([step]);
        while let Some(current) = queue.pop_front() {
            if current == conclusion {
                let mut path: Vec<_> = std::iter::successors(Some(current), |&at| reached_from[at]).collect();
                path.reverse();
                return Some(path);
            }
            for &next in self.uses(current) {
                if self.used[next] && reached_from[next].is_none() {
                    reached_from[next] = Some(current);
                    queue.push_back(next);
                }
            }
        }
        None
    }
}

#[cfg(test)]
impl Dag {
    /// A proof without scopes whose last step is the conclusion.
    pub(super) fn of(premises: &[&[usize]]) -> Self {
        Self::new(premises.iter().map(|given| (given.to_vec(), None)), premises.len().checked_sub(1))
    }

    pub(super) fn chain(len: usize) -> Self {
        Self::new((0..len).map(|step| (step.checked_sub(1), None)), Some(len - 1))
    }

    /// 0 is assumed; 1 to 5 is a scope that uses it, with 2 to 4 a scope inside; 6 concludes.
    pub(super) fn nested_scopes() -> Self {
        let steps: [(&[usize], _); 7] = [
            (&[], None),
            (&[], None),
            (&[], None),
            (&[0, 1, 2], None),
            (&[3], Some(2)),
            (&[4], Some(1)),
            (&[5], None),
        ];
        Self::new(steps.map(|(given, discharged)| (given.to_vec(), discharged)), Some(6))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_repeated_premise_is_one_edge() {
        let dag = Dag::of(&[&[], &[0, 0], &[1, 0, 1]]);
        assert_eq!(dag.premises(2), [1, 0]);
        assert_eq!(dag.uses(0), [1, 2]);
    }

    #[test]
    fn a_step_that_only_unused_steps_use_is_unused() {
        let dag = Dag::of(&[&[], &[], &[1], &[0]]);
        assert_eq!([0, 1, 2, 3].map(|step| dag.is_used(step)), [true, false, false, true]);
        assert_eq!(dag.path_to_conclusion(1), None);
    }

    #[test]
    fn the_path_to_the_conclusion_is_a_shortest_one() {
        let dag = Dag::of(&[&[], &[0], &[1], &[0], &[2, 3]]);
        assert_eq!(dag.path_to_conclusion(0), Some(vec![0, 3, 4]));
        assert_eq!(dag.path_to_conclusion(4), Some(vec![4]));
    }

    #[test]
    fn a_step_belongs_to_its_innermost_scope() {
        let dag = Dag::nested_scopes();
        let scopes: Vec<_> = (0..7).map(|step| dag.scope(step)).collect();
        assert_eq!(scopes, [None, Some(1..5), Some(2..4), Some(2..4), Some(2..4), Some(1..5), None]);
    }
}
