//! A small proof is first checked under an excerpt of the built-in signature, since reading all of that would take most of
//! the time. Only `correct` counts. For any other verdict the proof is checked again, and explained, under the whole.

use std::cell::RefCell;
use std::collections::BTreeMap;

use eoscope_core::{Files, Limits, Observer, Options, Proof, Signature, SignatureChoice, Source, Verdict};

use crate::disk::Disk;

/// Beyond so many bytes, or so much work in one command, a second check would cost more than the excerpt can save.
const MOST_BYTES: usize = 1 << 17;
const MOST_WORK: u64 = 1 << 20;

const FILE: &str = "excerpt of cpc";

/// Reads each file once, since it may be a pipe.
#[derive(Default)]
struct Remembered(RefCell<BTreeMap<String, Result<Source, String>>>);

impl Files for Remembered {
    fn read(&self, path: &str) -> Result<Source, String> {
        self.0.borrow_mut().entry(path.to_owned()).or_insert_with(|| Disk.read(path)).clone()
    }

    fn identity(&self, path: &str) -> String {
        Disk.identity(path)
    }

    fn is_link(&self, path: &str) -> bool {
        Disk.is_link(path)
    }
}

#[derive(Default)]
struct Echoes(Vec<String>);

impl Observer for Echoes {
    fn echo(&mut self, text: &str) {
        self.0.push(text.to_owned());
    }
}

/// Like [`Proof::check`], but the observer may hear only echoes, and a correct proof may lack rules that it does not use.
pub fn check(source: &Source, options: &Options, observer: &mut dyn Observer) -> Proof {
    let (files, mut echoes) = (Remembered::default(), Echoes::default());
    if let Some(options) = with_excerpt(source, options) {
        let proof = Proof::check(source, &options, &files, &mut echoes);
        if proof.report().verdict == Verdict::Correct && proof.report().warnings.is_empty() {
            echoes.0.iter().for_each(|text| observer.echo(text));
            return proof;
        }
    }
    Proof::check(source, options, &files, observer)
}

/// Whether the words in its bytes are those that will be checked.
fn is_plain(source: &Source) -> bool {
    let mut limits = Limits::default();
    limits.unpacked = 0;
    source.decode(&limits).is_some_and(|decoded| decoded.bytes() == source.bytes())
}

fn with_excerpt(source: &Source, options: &Options) -> Option<Options> {
    let choice = match options.signature {
        // Other limits may be too low for the whole signature.
        _ if !options.includes.is_empty() || options.limits != Limits::default() => return None,
        _ if source.bytes().len() > MOST_BYTES || !is_plain(source) => return None,
        SignatureChoice::Always(_) => SignatureChoice::Always,
        SignatureChoice::Fallback(_) => SignatureChoice::Fallback,
        _ => return None,
    };
    // A built-in signature lasts as long as the process.
    let files = vec![(FILE, &*eoscope_signatures::cpc_excerpt(source.bytes()).leak())].leak();
    let mut options = options.clone();
    options.signature = choice(Signature::new("cpc", &[FILE], files, ""));
    (options.keep_going, options.limits.work) = (false, MOST_WORK);
    Some(options)
}
