//! The steps and the time of each rule.
//!
//! A look at a browser's clock costs as much as a small step. So the steps of a rule that has proved to be quick
//! are taken to last as long as its others did, and the next look at the clock corrects the sum.

use rustc_hash::FxHashMap;

use crate::protocol::RuleTally;

/// A rule is quick if so many of its steps have been timed, and their mean is below that many milliseconds.
const ENOUGH_STEPS: usize = 300;
const QUICK_MILLIS: f64 = 0.01;
/// The clock is looked at after at most so many steps.
const MOST_UNTIMED: usize = 32;

#[derive(Clone, Copy, Default)]
struct Tally {
    steps: usize,
    millis: f64,
    /// How many of the steps were timed, and how long those took.
    timed: (usize, f64),
}

#[derive(Clone, Default)]
pub struct Tallies {
    /// Assumptions are under the empty name.
    rules: FxHashMap<String, Tally>,
    /// When the clock was last looked at. A declaration between two steps counts for the second.
    looked: Option<f64>,
    /// The steps since, and the time that they have been given.
    untimed: (usize, f64),
}

impl Tallies {
    /// Starts the clock, unless it is running.
    pub fn start(&mut self, now: impl FnOnce() -> f64) {
        self.looked.get_or_insert_with(now);
    }

    /// What happens until the next start counts for no rule.
    pub fn stop(&mut self) {
        (self.looked, self.untimed) = Default::default();
    }

    /// Counts a step that has just ended. Gives the time, if it was looked up.
    pub fn count(&mut self, rule: Option<&str>, now: impl FnOnce() -> f64) -> Option<f64> {
        let name = rule.unwrap_or_default();
        let tally = match self.rules.get_mut(name) {
            Some(tally) => tally,
            None => self.rules.entry(name.to_owned()).or_default(),
        };
        tally.steps += 1;
        let mean = tally.timed.1 / tally.timed.0.max(1) as f64;
        if tally.timed.0 >= ENOUGH_STEPS && mean < QUICK_MILLIS && self.untimed.0 < MOST_UNTIMED {
            tally.millis += mean;
            self.untimed = (self.untimed.0 + 1, self.untimed.1 + mean);
            return None;
        }
        // A browser's clock ticks more slowly than most steps run, but the errors cancel in the sum.
        let now = now();
        let millis = now - self.looked.replace(now).unwrap_or(now);
        let (untimed, given) = std::mem::take(&mut self.untimed);
        tally.millis += millis - given;
        if untimed == 0 {
            tally.timed = (tally.timed.0 + 1, tally.timed.1 + millis);
        }
        Some(now)
    }

    /// In the order of the rules' names.
    pub fn finish(self) -> Vec<RuleTally> {
        let rules = self.rules.into_iter().filter(|(rule, _)| !rule.is_empty());
        let mut tallies = Vec::from_iter(rules.map(|(rule, it)| RuleTally {
            rule,
            steps: it.steps,
            millis: it.millis.max(0.0),
        }));
        tallies.sort_by(|a, b| a.rule.cmp(&b.rule));
        tallies
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quick_steps_are_seldom_timed_and_slow_ones_keep_their_time() {
        let (mut tallies, mut now, mut looks) = (Tallies::default(), 0.0, 0);
        tallies.start(|| now);
        for step in 1..=100_000 {
            let (rule, millis) = if step % 1000 == 0 { ("slow", 5.0) } else { ("quick", 0.001) };
            now += millis;
            looks += usize::from(tallies.count(Some(rule), || now).is_some());
        }
        let [quick, slow] = &tallies.finish()[..] else { panic!("there are two rules") };
        assert_eq!((quick.steps, slow.steps), (99_900, 100));
        assert!((quick.millis - 99.9).abs() < 0.01 && (slow.millis - 500.0).abs() < 0.01);
        assert!(looks < 4000, "{looks}");
    }
}
