//! `eoscope doc`: a page for each file of a signature, and an index that can be searched.

mod html;
mod links;

use std::collections::HashMap;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use eoscope_core::{Analysis, Definition, Drawing, Finding, Source};
use eoscope_unpack::without_suffix;

use crate::overwriting::{self, Recording};
use crate::reading::Reading;
use crate::{Status, disk, lint};

#[derive(Args)]
pub struct Arguments {
    /// The signature; without one, that of --signature or --include
    #[arg(value_name = "FILE.eo", required_unless_present_any = ["signature", "include"])]
    file: Option<String>,
    /// The folder to write to
    #[arg(long, value_name = "DIR", default_value = "eoscope-doc")]
    out: PathBuf,
    #[command(flatten)]
    reading: Reading,
}

/// The declarations of one file, each with its anchor.
struct Page {
    title: String,
    path: String,
    introduction: String,
    definitions: Vec<(String, Definition)>,
}

pub fn run(arguments: &Arguments) -> io::Result<Status> {
    let source = match &arguments.file {
        Some(path) => disk::open(Some(path))?,
        None => Source::new("signature.eo", ""),
    };
    let files = Recording::default();
    let analysis = Analysis::of_signature(&source, &lint::signature_options(&arguments.reading), &files);
    let report = analysis.proof().report();
    if !report.failures.is_empty() {
        let is_failure = |finding: &Finding| report.failures.iter().any(|it| it.location == finding.location);
        let mut failures = analysis.findings().into_iter().filter(is_failure);
        failures.try_for_each(|failure| lint::describe(&analysis, &failure, &mut anstream::stderr()))?;
        return Ok(report.verdict.into());
    }
    let pages = pages(&analysis);
    let title = match &arguments.file {
        Some(path) => path.rsplit(['/', '\\']).next().unwrap_or(path),
        None => &report.signature,
    };
    let site = html::Site { title, pages: &pages, links: links::Links::new(&analysis, &pages) };
    let mut texts = vec![
        ("style.css", [Drawing::STYLE, include_str!("style.css")].concat()),
        ("search.js", include_str!("search.js").to_owned()),
        ("index.html", site.index()),
    ];
    texts.extend(pages.iter().map(|page| (page.path.as_str(), site.page(page))));
    let mut inputs = files.into_paths();
    inputs.extend(arguments.file.iter().chain(&arguments.reading.reference).map(PathBuf::from));
    write_all(&arguments.out, &texts, &inputs)?;
    writeln!(io::stdout(), "{}", arguments.out.join("index.html").display())?;
    Ok(Status::Accepted)
}

/// Writes no file if one of them would overwrite an input.
fn write_all(out: &Path, texts: &[(&str, String)], inputs: &[PathBuf]) -> io::Result<()> {
    fs::create_dir_all(out).map_err(|error| disk::cannot("write", out, &error))?;
    texts.iter().try_for_each(|(name, _)| overwriting::vet(&out.join(name), inputs))?;
    texts.iter().try_for_each(|(name, text)| {
        let path = out.join(name);
        fs::write(&path, text).map_err(|error| disk::cannot("write", &path, &error))
    })
}

fn pages(analysis: &Analysis) -> Vec<Page> {
    let mut files = Vec::<(String, Vec<Definition>)>::new();
    for definition in analysis.definitions() {
        match files.iter_mut().find(|(file, _)| *file == definition.location.file) {
            Some((_, definitions)) => definitions.push(definition),
            None => files.push((definition.location.file.clone(), vec![definition])),
        }
    }
    files.sort_by(|a, b| a.0.cmp(&b.0));
    // The site must not show where its author keeps the signature.
    let first = files.first().map(|(file, _)| file.clone()).unwrap_or_default();
    let folders = first.match_indices(['/', '\\']).map(|(at, _)| &first[..=at]);
    let root =
        folders.rev().find(|it| files.iter().all(|(file, _)| file.starts_with(it))).unwrap_or_default();
    let mut paths = HashMap::from([("index".to_owned(), 1)]);
    let page = |(file, mut definitions): (String, Vec<Definition>)| {
        definitions.sort_by_key(|definition| definition.location.start);
        let (title, mut anchors) = (file[root.len()..].to_owned(), HashMap::new());
        let path = format!("{}.html", slug(without_suffix(&title).trim_end_matches(".eo"), &mut paths));
        let anchored = definitions.into_iter().map(|it| (slug(&it.entry.name, &mut anchors), it));
        let introduction = analysis.proof().source(&file).map(introduction).unwrap_or_default();
        Page { title, path, introduction, definitions: anchored.collect() }
    };
    files.into_iter().map(page).collect()
}

/// The comment that a file begins with, unless it belongs to the first command.
fn introduction(source: &Source) -> String {
    let text = |line| {
        String::from_utf8_lossy(&source.bytes()[line]).trim_start_matches('\u{feff}').trim().to_owned()
    };
    let mut lines = (1..).map_while(|number| source.line(number)).map(text).peekable();
    let comment = std::iter::from_fn(|| lines.next_if(|line| line.starts_with(';')));
    let comment = comment
        .map(|line| line.trim_start_matches(';').trim().to_owned())
        .filter(|line| !line.starts_with("lint:"));
    let comment = comment.collect::<Vec<_>>().join("\n");
    if lines.next().is_some_and(|line| line.is_empty()) { comment } else { String::new() }
}

/// A name that is safe in a path and in a link, and that is not yet `taken`, whatever its case.
fn slug(name: &str, taken: &mut HashMap<String, usize>) -> String {
    let safe: String =
        name.chars().map(|it| if it.is_ascii_alphanumeric() || it == '_' { it } else { '-' }).collect();
    let count = taken.entry(safe.to_ascii_lowercase()).or_default();
    *count += 1;
    if *count == 1 && !safe.is_empty() { safe } else { format!("{safe}.{count}") }
}
