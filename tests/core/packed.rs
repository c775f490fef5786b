//! Inputs that are packed with xz, zstd or bzip2. `tests/fixtures/packed/make.sh` shows what each file holds.

use std::collections::BTreeMap;
use std::io::{self, Read};

use eoscope_core::lrat::{self, Formula};
use eoscope_core::{FailureKind, Limits, Options, Proof, Source, Verdict};
use eoscope_unpack::{Error, Packing};
use include_dir::{Dir, include_dir};

use crate::harness::case;
use crate::inputs::gzip;
use crate::{assert_correct, assert_fails};

static FIXTURES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/fixtures/packed");
const PACKINGS: [(Packing, &str); 3] = [(Packing::Xz, "xz"), (Packing::Zstd, "zst"), (Packing::Bzip2, "bz2")];
const FORMULA: &[u8] = b"p cnf 2 4\n1 2 0\n-1 2 0\n1 -2 0\n-1 -2 0\n";
const CERTIFICATE: &[u8] = b"5 2 0 1 2 0\n6 0 5 3 4 0\n";
const AMPLE: u64 = 16 << 20;

fn fixture(name: &str, suffix: &str) -> Vec<u8> {
    FIXTURES.get_file(format!("{name}.{suffix}")).unwrap().contents().to_vec()
}

/// Checks the proof against its signature and its problem, after `change` has had each of the three.
fn check_rain(suffix: &str, limits: &Limits, change: impl Fn(&str, &mut Vec<u8>)) -> Proof {
    let file = |name: &str| {
        let mut bytes = fixture(name, suffix);
        change(name, &mut bytes);
        (name.to_owned(), bytes)
    };
    let files = BTreeMap::from(["rain.eo", "rain.smt2"].map(file));
    let mut options = Options::default();
    (options.includes, options.reference) = (vec!["rain.eo".to_owned()], Some("rain.smt2".to_owned()));
    options.limits = limits.clone();
    Proof::check_stream("rain.cpc", &mut &file("rain.cpc").1[..], &options, &files, &mut ())
}

fn refute(certificate: &mut dyn Read, options: &lrat::Options) -> Option<lrat::Failure> {
    let formula = Formula::read(&mut { FORMULA }, options).unwrap();
    let report = lrat::check(&formula, certificate, options);
    assert_eq!(report.verdict == Verdict::Correct, report.failure.is_none());
    report.failure
}

#[case]
fn a_proof_its_signature_and_its_problem_are_known_by_their_first_bytes() {
    for (packing, suffix) in PACKINGS {
        assert_correct(&check_rain(suffix, &Limits::default(), |_, _| {}));
        for cut in ["rain.cpc", "rain.eo", "rain.smt2"] {
            let proof =
                check_rain(suffix, &Limits::default(), |name, bytes| _ = bytes.pop_if(|_| name == cut));
            assert_fails(
                &proof,
                FailureKind::Include,
                &format!("{}, but damaged or cut short", packing.as_str()),
            );
        }
    }
}

#[case]
fn a_formula_and_a_certificate() {
    let options = lrat::Options::default();
    for (_, suffix) in PACKINGS {
        let formula = Formula::read(&mut &fixture("square.cnf", suffix)[..], &options).unwrap();
        assert_eq!(formula.to_string().as_bytes(), FORMULA);
        assert_eq!(refute(&mut &fixture("square.lrat", suffix)[..], &options), None);
    }
}

#[case]
fn streams_that_follow_one_another_are_one_text() {
    for (packing, suffix) in PACKINGS {
        // Padding, and a frame that holds no text.
        let gap: &[u8] = match packing {
            Packing::Xz => &[0; 4],
            Packing::Zstd => b"\x50\x2a\x4d\x18\x02\0\0\0hi",
            _ => &[],
        };
        let file = [&fixture("square.cnf", suffix), gap, &fixture("square.lrat", suffix), gap].concat();
        assert_eq!(packing.unpack(&file, AMPLE), Ok([FORMULA, CERTIFICATE].concat()));
        assert_eq!(packing.unpack(&file[..file.len() - 1], AMPLE), Err(Error::Damaged(packing)));
    }
    assert_eq!(Packing::of(b"\x50\x2a\x4d\x18"), Some(Packing::Zstd));
}

#[case]
fn no_damage_gives_another_text() {
    let files = PACKINGS.map(|(packing, suffix)| (packing, fixture("square.cnf", suffix)));
    for (packing, file) in files.into_iter().chain([(Packing::Gzip, gzip(FORMULA))]) {
        let (twice, damaged) = (file.repeat(2), Err(Error::Damaged(packing)));
        for end in (1..twice.len()).filter(|&end| end != file.len()) {
            assert_eq!(packing.unpack(&twice[..end], AMPLE), damaged, "cut at {end}");
        }
        assert_eq!(packing.unpack(&[&file[..], b"1 0\n"].concat(), AMPLE), damaged);
        for bit in 0..8 * file.len() {
            let mut file = file.clone();
            file[bit / 8] ^= 1 << (bit % 8);
            assert!(
                packing.unpack(&file, AMPLE).ok().is_none_or(|text| text == FORMULA),
                "{packing:?}, {bit}"
            );
        }
    }
}

#[case]
fn a_zstd_frame_must_have_the_size_that_it_states() {
    assert_eq!(Packing::Zstd.unpack(b"\x28\xb5\x2f\xfd\x20\x02\x11\0\0hi", AMPLE), Ok(b"hi".to_vec()));
    assert_eq!(
        Packing::Zstd.unpack(b"\x28\xb5\x2f\xfd\x20\x03\x11\0\0hi", AMPLE),
        Err(Error::Damaged(Packing::Zstd))
    );
}

#[case]
fn damage_far_behind_the_empty_clause_or_a_failure_is_found() {
    for start in [CERTIFICATE, b"5 0 0\n"] {
        let file = gzip(&[start, &[b'\n'; 100_000]].concat());
        let failure = refute(&mut &file[..file.len() - 1], &lrat::Options::default()).unwrap();
        assert_eq!(failure.message, "the gzip file is damaged or cut short");
    }
}

#[case]
fn a_stream_that_fails_is_not_damaged() {
    struct Unplugged;
    impl Read for Unplugged {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::new(io::ErrorKind::InvalidData, "unplugged"))
        }
    }
    for (_, suffix) in PACKINGS {
        let file = fixture("square.lrat", suffix).repeat(1000);
        let failure =
            refute(&mut file[..file.len() - 9].chain(Unplugged), &lrat::Options::default()).unwrap();
        assert_eq!((failure.kind, &failure.message[..]), (lrat::FailureKind::Unreadable, "unplugged"));
    }
}

#[case]
fn the_limit_bounds_the_text_and_the_window() {
    let file = fixture("square.cnf", "bz2").repeat(2);
    assert!(Packing::Bzip2.unpack(&file, 2 * FORMULA.len() as u64).is_ok());
    assert_eq!(
        Packing::Bzip2.unpack(&file, 2 * FORMULA.len() as u64 - 1),
        Err(Error::TooLarge(Packing::Bzip2))
    );
    for (suffix, window) in [("xz", 8 << 20), ("zst", 2 << 20)] {
        let (mut limits, mut options) = (Limits::default(), lrat::Options::default());
        limits.unpacked = window;
        assert_correct(&check_rain(suffix, &limits, |_, _| {}));
        (limits.unpacked, options.max_unpacked) = (window / 2, window / 2);
        assert_fails(&check_rain(suffix, &limits, |_, _| {}), FailureKind::Limit, "unpacks");
        let failure = refute(&mut &fixture("square.lrat", suffix)[..], &options).unwrap();
        assert_eq!(failure.kind, lrat::FailureKind::Limit);
    }
}

#[case]
fn decoding_a_problem_blanks_nothing() {
    let problem = b"\n|\n```\n(assert false)\n```\n|";
    let source = Source::new("p.smt2.gz", gzip(problem));
    assert_eq!(source.decode_whole(&Limits::default()).unwrap().bytes(), problem);
    assert_ne!(source.decode(&Limits::default()).unwrap().bytes(), problem);
}
