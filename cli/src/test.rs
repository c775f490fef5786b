//! `eoscope test`

use std::io::{self, Write};

use clap::Args;
use eoscope_core::{GapKind, Proof, TestRun};
use serde_json::json;

use crate::disk::{self, Disk};
use crate::reading::Reading;
use crate::{Status, render};

#[derive(Args)]
pub struct Arguments {
    /// Files in which each test begins with `;; pass: NAME`, `;; fail: NAME` or `;; fail KIND: NAME`
    #[arg(value_name = "FILE", required = true)]
    files: Vec<String>,
    /// List each rule and program case that no test reaches, even if there are many
    #[arg(long)]
    coverage: bool,
    /// Exit with status 1 unless the tests reach everything
    #[arg(long)]
    deny_gaps: bool,
    /// Print one JSON object, with every test and every gap
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

/// More gaps than this are only counted, unless they are asked for.
const FEW_GAPS: usize = 20;

/// Each kind of gap, what is said of one, and what is said of those that are none.
const KINDS: [(GapKind, &str, &str); 3] = [
    (GapKind::NeverPasses, "no step passes with the rule", "rules with a step that passes"),
    (GapKind::NeverFails, "no step fails with the rule", "rules with a step that fails"),
    (GapKind::NeverTaken, "no call takes this case of", "program cases taken"),
];

pub fn run(arguments: &Arguments) -> io::Result<Status> {
    let options = arguments.reading.options();
    let (mut run, mut outcomes) = (TestRun::new(&options, &Disk), Vec::new());
    for path in &arguments.files {
        let file = disk::open(Some(path))?;
        let Some(text) = file.decode_whole(&options.limits) else {
            // A check says why the file holds no text.
            let proof = Proof::check(&file, &options, &Disk, &mut ());
            render::report(&proof, &mut anstream::stderr())?;
            return Ok(proof.report().verdict.into());
        };
        let found = run.run(&text);
        if found.is_empty() {
            render::complain(&format!("`{path}` has no test: begin one with a line `;; pass: NAME`"));
            return Ok(Status::BadInput);
        }
        outcomes.extend(found);
    }
    let (gaps, failed) = (run.gaps(), outcomes.iter().filter(|test| test.problem.is_some()).count());
    let is_bad = failed > 0 || arguments.deny_gaps && !gaps.is_empty();
    let status = if is_bad { Status::BadInput } else { Status::Accepted };
    if arguments.json {
        return writeln!(io::stdout(), "{}", json!({ "tests": outcomes, "gaps": gaps })).map(|()| status);
    }
    let mut out = anstream::stderr();
    for test in &outcomes {
        if let Some(problem) = &test.problem {
            let message = format!("{}: {}\n  {problem}", render::place(&test.location), test.name);
            writeln!(out, "{}", render::complaint(&message))?;
        }
    }
    let lists_gaps = arguments.coverage || arguments.deny_gaps || gaps.len() <= FEW_GAPS;
    for (kind, lack, _) in KINDS.iter().filter(|_| lists_gaps) {
        for gap in gaps.iter().filter(|gap| gap.kind == *kind) {
            writeln!(out, "{}: {lack} `{}`", render::place(&gap.location), render::printable(&gap.name))?;
        }
    }
    for (kind, _, reached) in KINDS {
        let (total, missed) = (run.total(kind), gaps.iter().filter(|gap| gap.kind == kind).count());
        writeln!(out, "{reached}: {} of {total}", total - missed)?;
    }
    if !lists_gaps {
        writeln!(out, "`--coverage` lists the others")?;
    }
    writeln!(io::stdout(), "tests: {} passed, {failed} failed", outcomes.len() - failed)?;
    Ok(status)
}
