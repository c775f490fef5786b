//! What each file of a SAT check is for.
//!
//! In the work, the proof is the certificate, or the cover of a cube run, and the problem is the formula. The
//! other files are known by their names. Files may come in any order, and each takes the place of its like.

use eoscope_core::Format;
use eoscope_unpack::without_suffix;

use crate::work::{Document, WORKSPACE_SUFFIX, Work};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Formula,
    Certificate,
    Cubes,
    Leaf(usize),
    Colouring,
    /// It has to do with Eunoia, or is a workspace.
    Foreign,
    Unknown,
}

/// The stem and the ending of a file's name, without that of packing.
fn split(path: &str) -> (&str, &str) {
    let name = without_suffix(path.rsplit('/').next().unwrap_or(path));
    name.rsplit_once('.').unwrap_or((name, ""))
}

fn leaf_number(path: &str) -> Option<usize> {
    let digits = split(path).0.strip_prefix("leaf")?;
    digits.parse().ok().filter(|_| !digits.starts_with(['0', '+']))
}

fn is_cover(path: &str) -> bool {
    split(path).0 == "cover"
}

impl Kind {
    /// `web/js/files.js` takes files with the same endings from a folder.
    pub fn by_name(path: &str) -> Self {
        match split(path).1 {
            "cnf" | "dimacs" => Self::Formula,
            "lrat" | "drat" => leaf_number(path).map_or(Self::Certificate, Self::Leaf),
            "icnf" => Self::Cubes,
            "colours" | "colors" | "model" => Self::Colouring,
            "eo" | "cpc" | "smt2" => Self::Foreign,
            ending if ending == &WORKSPACE_SUFFIX[1..] => Self::Foreign,
            _ => Self::Unknown,
        }
    }

    /// Going by the first line that is no comment.
    pub fn by_start(start: &[u8]) -> Self {
        let is_comment = |line: &[u8]| matches!(line, [] | [b'c'] | [b'c', b' ' | b'\t', ..]);
        let text = start.strip_prefix("\u{feff}".as_bytes()).unwrap_or(start);
        let mut lines = text.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
        let line = lines.find(|line| !is_comment(line)).unwrap_or_default();
        let are_numbers = |text: &[u8]| text.iter().all(|byte| b"0123456789- \td".contains(byte));
        match line {
            _ if line.starts_with(b"p cnf") => Self::Formula,
            _ if line.starts_with(b"p inccnf") => Self::Cubes,
            _ if line.starts_with(b"s SATISFIABLE") => Self::Colouring,
            // The checker refuses VeriPB, IDRUP and LIDRUP by name.
            b"p idrup" | b"p lidrup" => Self::Certificate,
            _ if line.starts_with(b"pseudo-Boolean proof") => Self::Certificate,
            [b'i', b' ', rest @ ..] if are_numbers(rest) => Self::Certificate,
            [b'a' | b'd' | b'i', ..] if start.contains(&0) => Self::Certificate,
            [b'a', b' ', rest @ ..] if are_numbers(rest) => Self::Cubes,
            [.., b' ', b'0'] if are_numbers(line) => Self::Certificate,
            [b'1'..=b'9', ..] if are_numbers(line) => Self::Colouring,
            _ => Self::Unknown,
        }
    }

    /// What such a file is called, and the ending for one that has no name.
    pub fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Formula => ("formula", "cnf"),
            Self::Cubes => ("cubes", "icnf"),
            Self::Leaf(_) => ("leaf", "lrat"),
            Self::Colouring => ("colouring", "colours"),
            _ => ("certificate", "lrat"),
        }
    }

    /// A name for a text that has none.
    pub fn unnamed(self) -> String {
        let (stem, ending) = self.words();
        format!("{stem}.{ending}")
    }

    pub fn is_sat(self) -> bool {
        !matches!(self, Self::Foreign | Self::Unknown)
    }

    fn is_of_run(self) -> bool {
        matches!(self, Self::Cubes | Self::Leaf(_))
    }
}

/// Whether files of these kinds, dropped together, are for a SAT check.
pub fn are_sat(kinds: &[Kind]) -> bool {
    kinds.iter().any(|kind| kind.is_sat()) && !kinds.contains(&Kind::Foreign)
}

impl<T> Work<T> {
    /// What one of the documents of SAT work is for.
    pub fn kind_of(&self, path: &str) -> Kind {
        match Kind::by_name(path) {
            _ if self.proof.path == path => Kind::Certificate,
            _ if self.settings.reference.as_deref() == Some(path) => Kind::Formula,
            Kind::Certificate | Kind::Formula => Kind::Unknown,
            kind => kind,
        }
    }

    pub fn file_of(&self, kind: Kind) -> Option<&Document<T>> {
        self.files.iter().find(|file| self.kind_of(&file.path) == kind)
    }

    pub fn is_run(&self) -> bool {
        self.files.iter().any(|file| self.kind_of(&file.path).is_of_run())
    }

    /// Removes the files of some kinds. The proof stays.
    pub fn remove_all(&mut self, is_gone: &dyn Fn(Kind) -> bool) {
        let mut files = std::mem::take(&mut self.files);
        files.retain(|file| !is_gone(self.kind_of(&file.path)));
        self.files = files;
        self.settings.reference.take_if(|_| is_gone(Kind::Formula));
    }
}

/// The work after `files` are dropped on the `present` one, and whether any of that is left in it. Files with
/// both a formula and a certificate start afresh. `empty` stands for a certificate that has yet to come.
pub fn merge<T>(
    present: Work<T>,
    mut files: Vec<(Kind, Document<T>)>,
    empty: T,
) -> Result<(Work<T>, bool), String> {
    let is_run = sort_out(&mut files, present.is_sat() && present.is_run())?;
    let has = |test: &dyn Fn(Kind) -> bool| files.iter().any(|file| test(file.0));
    let has_certificate = has(&|kind| matches!(kind, Kind::Certificate | Kind::Leaf(_)));
    let goes_on = present.is_sat() && !(has_certificate && has(&|kind| kind == Kind::Formula));
    let path = if is_run { "cover.lrat".to_owned() } else { Kind::Certificate.unnamed() };
    let awaited = Document { path, content: empty };
    let mut work = match present {
        _ if !goes_on => Work::new(awaited),
        work if is_run && !work.is_run() && !is_cover(&work.proof.path) => Work { proof: awaited, ..work },
        work => work,
    };
    (work.settings.format, work.is_slice) = (Format::Lrat, false);
    if has_certificate && !is_run {
        work.remove_all(&Kind::is_of_run);
    }
    // A colouring belongs to the formula that it came with.
    if has(&|kind| kind == Kind::Formula) && work.settings.reference.is_some() {
        work.remove_all(&|kind| kind == Kind::Colouring);
    }
    if goes_on {
        work.remove_all(&|kind| kind != Kind::Formula && has(&|new| new == kind));
    }
    for (kind, mut file) in files {
        // Its name must tell what it is, and be no other file's.
        if Kind::by_name(&file.path) != kind && !matches!(kind, Kind::Certificate | Kind::Formula)
            || kind != work.kind_of(&file.path) && work.document(&file.path).is_some()
        {
            file.path = format!("{}.{}", file.path, kind.words().1);
        }
        match kind {
            Kind::Certificate => work.proof = file,
            Kind::Formula => work.set_problem(file),
            _ => work.add_file(file),
        }
    }
    Ok((work, goes_on))
}

/// Leaves at most one file of each kind, and tells whether they belong to a cube run.
fn sort_out<T>(files: &mut Vec<(Kind, Document<T>)>, follows_run: bool) -> Result<bool, String> {
    let count = |files: &[(Kind, _)], test: &dyn Fn(Kind, &str) -> bool| {
        files.iter().filter(|(kind, Document { path, .. })| test(*kind, path)).count()
    };
    let certificates = count(files, &|kind, _| kind == Kind::Certificate);
    let covers = count(files, &|kind, path| kind == Kind::Certificate && is_cover(path));
    let leaves = count(files, &|kind, _| matches!(kind, Kind::Leaf(_)));
    let is_run = count(files, &|kind, _| kind == Kind::Cubes) > 0
        || leaves > 0 && leaves + certificates > 1
        || follows_run && leaves + covers > 0;
    // A leaf on its own is checked against its own formula, like any certificate.
    if !is_run
        && certificates == 0
        && let Some(file) = files.iter_mut().find(|file| match file.0 {
            Kind::Unknown => leaves == 0,
            kind => matches!(kind, Kind::Leaf(_)),
        })
    {
        file.0 = Kind::Certificate;
    }
    files.retain(|(kind, Document { path, .. })| match kind {
        // The checker builds the formulas of a run's parts itself.
        Kind::Formula => !is_run || leaf_number(path).is_none() && !is_cover(path),
        Kind::Certificate => !is_run || covers == 0 || is_cover(path),
        kind => kind.is_sat(),
    });
    for (at, (kind, file)) in files.iter().enumerate() {
        if let Some((_, other)) = files[..at].iter().find(|other| other.0 == *kind) {
            let what = kind.words().0;
            return Err(format!("{} and {} could both be the {what}; give just one", other.path, file.path));
        }
    }
    Ok(is_run)
}
