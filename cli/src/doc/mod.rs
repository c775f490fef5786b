//! `eoscope doc`: a page for each file of a signature, and an index that can be searched.

mod html;

use std::collections::{HashMap, HashSet};
use std::fs;
use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use eoscope_core::{Definition, Proof, Source};

use crate::arguments::Reading;
use crate::disk::{self, Disk};
use crate::{Status, lint, render};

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
    definitions: Vec<(String, Definition)>,
}

pub fn run(arguments: &Arguments) -> io::Result<Status> {
    let source = match &arguments.file {
        Some(path) => disk::open(Some(path))?,
        None => Source::new("signature.eo", ""),
    };
    let proof = Proof::check(&source, &lint::signature_options(&arguments.reading), &Disk, &mut ());
    if !proof.report().failures.is_empty() {
        render::report(&proof, &mut anstream::stderr())?;
        return Ok(proof.report().verdict.into());
    }
    let pages = pages(&proof);
    let site = html::Site::new(&proof, &pages);
    let title = match &arguments.file {
        Some(path) => path.rsplit(['/', '\\']).next().unwrap_or(path),
        None => &proof.report().signature,
    };
    let write = |name: &str, text: &str| {
        let path = arguments.out.join(name);
        let written = fs::create_dir_all(&arguments.out).and_then(|()| fs::write(&path, text));
        written.map_err(|error| io::Error::other(format!("cannot write `{}`: {error}", path.display())))
    };
    write("style.css", include_str!("style.css"))?;
    write("search.js", include_str!("search.js"))?;
    write("index.html", &site.index(title))?;
    pages.iter().try_for_each(|page| write(&page.path, &site.page(page)))?;
    writeln!(io::stdout(), "{}", arguments.out.join("index.html").display())?;
    Ok(Status::Accepted)
}

fn pages(proof: &Proof) -> Vec<Page> {
    let (mut files, mut seen) = (Vec::<(String, Vec<Definition>)>::new(), HashSet::new());
    let entries = proof.catalogue().into_iter().chain(proof.constants());
    for definition in
        entries.filter(|it| seen.insert(it.definition)).filter_map(|it| proof.definition(it.definition))
    {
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
        let path = format!("{}.html", slug(title.trim_end_matches(".eo"), &mut paths));
        let anchored = definitions.into_iter().map(|it| (slug(&it.entry.name, &mut anchors), it));
        Page { title, path, definitions: anchored.collect() }
    };
    files.into_iter().map(page).collect()
}

/// A name that is safe in a path and in a link, and that is not yet `taken`, whatever its case.
fn slug(name: &str, taken: &mut HashMap<String, usize>) -> String {
    let safe: String =
        name.chars().map(|it| if it.is_ascii_alphanumeric() || it == '_' { it } else { '-' }).collect();
    let count = taken.entry(safe.to_ascii_lowercase()).or_default();
    *count += 1;
    if *count == 1 && !safe.is_empty() { safe } else { format!("{safe}.{count}") }
}
