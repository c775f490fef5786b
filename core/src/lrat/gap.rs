//! Looks for an assignment that no cube covers, to explain a cover that fails.
//!
//! The search splits on the first open literal of the first open cube. Cubes from a look-ahead solver are the
//! paths of a tree, which this walks once. On other cubes it may give up.

use indexmap::IndexSet;

use super::Formula;

/// How many literals the search may look at. This bounds its memory too.
const WORK: usize = 1 << 25;

/// Literals that satisfy every clause of `negated`.
pub(super) fn find(negated: &Formula) -> Option<Vec<i32>> {
    let mut path = IndexSet::<i32, rustc_hash::FxBuildHasher>::default();
    let mut work = WORK;
    // A branch: how much of the path it shares, its own literal, and the clauses that were open before it.
    let mut branches = vec![(0, None, negated.clauses().collect::<Vec<_>>())];
    while let Some((depth, literal, mut open)) = branches.pop() {
        path.truncate(depth);
        path.extend(literal);
        work = work.checked_sub(open.iter().map(|clause| clause.len() + 1).sum())?;
        open.retain(|clause| !clause.iter().any(|literal| path.contains(literal)));
        let first_free = |clause: &[i32]| clause.iter().copied().find(|literal| !path.contains(&-literal));
        let Some(first) = open.first() else { return Some(path.into_iter().collect()) };
        if let Some(free) = first_free(first).filter(|_| open.iter().all(|it| first_free(it).is_some())) {
            branches.extend([(path.len(), Some(-free), open.clone()), (path.len(), Some(free), open)]);
        }
    }
    None
}
