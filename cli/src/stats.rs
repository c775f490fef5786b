//! The count and the time of each rule, for `--stats`.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::io::{self, Write};
use std::time::{Duration, Instant};

use crate::render::printable;

pub struct Stats {
    started: Instant,
    step_started: Instant,
    rules: HashMap<String, (u64, Duration)>,
}

impl Stats {
    pub fn new() -> Self {
        Self { started: Instant::now(), step_started: Instant::now(), rules: HashMap::new() }
    }

    pub fn begin(&mut self) {
        self.step_started = Instant::now();
    }

    pub fn end(&mut self, rule: Option<&str>) {
        let elapsed = self.step_started.elapsed();
        if let Some(rule) = rule {
            let (count, time) = self.rules.entry(rule.to_owned()).or_default();
            (*count, *time) = (*count + 1, *time + elapsed);
        }
    }

    /// Times are in microseconds, as in Ethos.
    pub fn print(
        self,
        program_calls: &[(String, u64)],
        is_compact: bool,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let mut rules: Vec<_> = self
            .rules
            .iter()
            .map(|(name, (count, time))| (printable(name), count, time.as_micros()))
            .collect();
        rules.sort_by_key(|&(_, _, time)| Reverse(time));
        let mut programs: Vec<_> =
            program_calls.iter().map(|(name, calls)| (printable(name), calls)).collect();
        programs.sort_by_key(|&(_, calls)| Reverse(calls));

        writeln!(out, "time = {}", self.started.elapsed().as_micros())?;
        if is_compact {
            let line = |title, entries: Vec<String>| format!("{title} = {{ {} }}", entries.join(", "));
            writeln!(
                out,
                "{}",
                line("checkTime", rules.iter().map(|(name, _, time)| format!("{name}: {time}")).collect())
            )?;
            writeln!(
                out,
                "{}",
                line("steps", rules.iter().map(|(name, count, _)| format!("{name}: {count}")).collect())
            )?;
            if !programs.is_empty() {
                writeln!(
                    out,
                    "{}",
                    line("calls", programs.iter().map(|(name, calls)| format!("{name}: {calls}")).collect())
                )?;
            }
            return Ok(());
        }
        writeln!(out, "{:<40} {:>10} {:>12}", "rule", "steps", "microseconds")?;
        rules
            .iter()
            .try_for_each(|(name, count, time)| writeln!(out, "{name:<40} {count:>10} {time:>12}"))?;
        if !programs.is_empty() {
            writeln!(out, "{:<40} {:>10}", "program", "calls")?;
        }
        programs.iter().try_for_each(|(name, calls)| writeln!(out, "{name:<40} {calls:>10}"))
    }
}
