//! Any bytes as a proof or a signature, whole and as a stream.
#![no_main]

use std::collections::BTreeMap;

use eoscope_core::{Proof, Source};
use eoscope_fuzz::{SMALL, explore, options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (mut options, files) = (options(), BTreeMap::from([("small.eo".to_owned(), SMALL.into())]));
    options.includes = vec!["small.eo".to_owned()];
    let name = if bytes.len().is_multiple_of(2) { "input.eo" } else { "input.cpc" };
    let proof = Proof::check(&Source::new(name, bytes), &options, &files, &mut ());
    explore(&proof);
    let (front, back) = bytes.split_at(bytes.len() / 2);
    let streamed =
        Proof::check_stream(name, &mut std::io::Read::chain(front, back), &options, &files, &mut ());
    assert_eq!(streamed.report().verdict, proof.report().verdict);
});
