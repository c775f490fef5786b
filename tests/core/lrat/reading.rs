//! DIMACS, cubes and the encodings of a certificate.

use std::io::{self, Read, Write};

use eoscope_core::Verdict;
use eoscope_core::lrat::{self, Cubes, FailureKind, Formula, Options, Place};

use super::naive::{self, Step};
use super::{REFUTATION, SQUARE, assert_refutes, assert_rejected, check, formula};
use crate::harness::case;

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[case]
fn dimacs_as_people_write_it() {
    for text in [
        "c about\n\np  cnf\t2 4 \n1 2 0 -1 2 0 1 -2 0 -1 -2 0",
        "\u{feff}p cnf 2 4\r\n1 2 0\r\n-1 2 0\r\n1 -2 0\r\n-1 -2 0\r\n",
        "p cnf 2 4\n 1\nc inside\n2\n0 -1 2 0 c after 7\n1 -2 0\n-1 -2 0\nc end",
        "p cnf 2 4\n1 c why 0\n2 0 cat\n-1c 1 0\r\n2 0c\n1 -2 0 -1 -2 0\n",
        &format!("{SQUARE}%\n0\n\n"),
        &format!("{SQUARE}%"),
    ] {
        assert_eq!(formula(text).to_string(), SQUARE);
    }
    assert_eq!(Formula::read(&mut &gzip(SQUARE.as_bytes())[..], &Options::default()), Ok(formula(SQUARE)));
}

#[case]
fn clauses_and_cubes_know_their_lines() {
    let (mut lines, options) = (Vec::new(), Options::default());
    let text = "c\np cnf 2 3\n1\nc inside\n2 0 -1 0\n\n0";
    Formula::read_with_lines(&mut text.as_bytes(), &options, &mut |span| lines.push(span)).unwrap();
    assert_eq!(lines, [3..=5, 5..=5, 7..=7]);
    let cubes = Cubes::read(&mut &b"p inccnf\na 1 0\n\na -1 0"[..], &options).unwrap();
    assert_eq!([0, 1, 2, 3].map(|number| cubes.line(number)), [None, Some(2), Some(4), None]);
}

#[case]
fn a_fault_in_dimacs_has_its_line() {
    for (text, line, words) in [
        ("", 1, "expected the header"),
        ("c only\n1 2 0", 2, "found `1`"),
        ("p dnf 1 1", 1, "found `dnf`"),
        ("p cnf 1\n1 0", 1, "the number of clauses"),
        ("p cnf 1 1 1", 1, "the end of the line"),
        ("p cnf 2147483648 0", 1, "2^31"),
        ("p cnf 1 -1", 1, "negative"),
        ("p cnf 2 1\n\n1 x2 0", 3, "found `x2`"),
        ("p cnf 2 1\n1 c 0", 2, "lacks its final 0"),
        ("p cnf 2 1\n-c\n1 0", 2, "found `-`"),
        ("p cnf 2 1 c\n1 0", 1, "the end of the line"),
        ("p cnf 2 1\n1 00", 2, "leading zeros, found `00`"),
        ("p cnf 2 1\n-01 0", 2, "leading zeros, found `-01`"),
        ("p cnf 2 1\n1\r2 0", 2, "a CR without an LF"),
        ("p cnf 2 1\n1 c or\r2\n0", 2, "a CR without an LF"),
        ("c\rp cnf 2 0\np cnf 2 1\n0", 1, "a CR without an LF"),
        ("p cnf 2 1\n1\x0c2 0", 2, "found `\\x0c`"),
        ("p cnf 2 1\n1 0 %", 2, "found `%`"),
        ("p cnf 2 1\n1-2 0", 2, "found `1-2`"),
        ("p cnf 2 1\n1 -0", 2, "found `-0`"),
        ("p cnf 2 1\n\u{1b}[0m", 2, "found `\\x1b[0m`"),
        ("p cnf 2 1\n18446744073709551617 0", 2, "below 2^63"),
        ("p cnf 2 1\n0000000000000000000000001 0", 2, "below 2^63"),
        ("p cnf 2 1\n1 -3 0", 2, "beyond the 2 variables"),
        ("p cnf 2 2\n1 0\n2\n\n", 3, "lacks its final 0"),
        ("p cnf 2 1\n1\n%\n0", 2, "lacks its final 0"),
        ("p cnf 2 1\n1 0\n2 0", 3, "another begins here"),
        ("c\np cnf 2 9000000000000000000\n1 0", 2, "the formula has 1"),
        ("p cnf 2 1\n1 0\n%\n2 0", 4, "found `2`"),
    ] {
        let failure = Formula::read(&mut text.as_bytes(), &Options::default()).unwrap_err();
        assert!(
            failure.place == Some(Place::Line(line)) && failure.message.contains(words),
            "{text}: {failure:?}"
        );
    }
}

#[case]
fn a_file_of_another_kind_is_named() {
    for (start, words) in [
        (&b"PK\x03\x04"[..], "zip archive"),
        (&gzip(&gzip(b"")), "still packed"),
        (b"\xff\xfep\0", "UTF-16"),
        (b"c old\rp cnf 0 0\r", "CR alone"),
    ] {
        assert!(Formula::read(&mut { start }, &Options::default()).unwrap_err().message.contains(words));
        assert_rejected(check(SQUARE, start), FailureKind::Syntax, words);
    }
    for (start, format) in [
        ("o 1 1 2 0\n", "FRAT"),
        ("pseudo-Boolean proof version 3.0\nf 4;\n", "VeriPB"),
        ("c by hand\np idrup\ni 1 2 0\n", "IDRUP"),
        ("p lidrup\r\ni 1 1 2 0\r\n", "LIDRUP"),
        ("i -1 2 0\n", "IDRUP or LIDRUP"),
        ("i\x02\x04\0", "IDRUP or LIDRUP"),
    ] {
        let words = format!("looks like {format};");
        assert_rejected(check(SQUARE, start), FailureKind::Syntax, &words);
        assert!(
            Formula::read(&mut start.as_bytes(), &Options::default()).unwrap_err().message.contains(&words)
        );
    }
    assert_rejected(check(SQUARE, SQUARE), FailureKind::Syntax, "this is a formula");
    assert_rejected(check(SQUARE, "5 2 0 1"), FailureKind::Syntax, "found the end of the file");
    assert_rejected(check(SQUARE, "3 2 0 1 2 0"), FailureKind::IdInUse, "is this the right formula");
}

#[case]
fn cubes() {
    let read = |text: &str| Cubes::read(&mut text.as_bytes(), &Options::default());
    let cubes = read("c split\np inccnf\n1 2 0\n-1\n0\na 1 -2 0\r\na 0\n").unwrap();
    assert_eq!([0, 1, 2, 3].map(|it| cubes.cube(it)), [None, Some(vec![1, -2]), Some(vec![]), None]);
    let cubes = read("p inccnf\n1 0 a\n1 c or 0\n-2c\n0 a-1 0 c last\n").unwrap();
    assert_eq!([1, 2, 3].map(|it| cubes.cube(it)), [Some(vec![1, -2]), Some(vec![-1]), None]);
    assert_eq!([1, 2].map(|it| cubes.line(it)), [Some(2), Some(5)]);
    for text in [
        "p inccnf\n1 2\na 1 0",
        "a 1\n2\na 1 0",
        "\na a 0",
        "\na 1 0a 2 0",
        "a 1 0\n1 2 0",
        "a 1 0\na 1",
        "p inccnf\n1 x 0",
        "a 1 0\na 1 0 2",
        "a 1 0\np inccnf",
        "\na -2147483648 0",
    ] {
        assert_eq!(read(text).unwrap_err().place, Some(Place::Line(2)), "{text}");
    }
}

#[case]
fn a_fault_in_a_certificate_has_its_place() {
    for (certificate, place, words) in [
        (&b"5 2 0 1 2 0\n6 0 5 3 4"[..], Place::Line(2), "a hint or the final 0"),
        (b"5 2 0 1 2 0 7\n", Place::Line(1), "the end of the line"),
        (b"5 2 0 1 2: 1 1 1 1 1 1 0\n", Place::Line(1), "found `2:`"),
        (b"5 2 0 1 -0 1 1 1 1 1 1 0\n", Place::Line(1), "found `-0`"),
        (b"5 2 0 1 - 1 1 1 1 1 1 0\n", Place::Line(1), "found `-`"),
        (b"5 2 0 1 2-1 1 1 1 1 1 1 0\n", Place::Line(1), "found `2-1`"),
        (b"5 2 0 1 2\xb2 1 1 1 1 1 1 0\n", Place::Line(1), "found `2\\xb2`"),
        (b"5 del 1 0 0\n", Place::Line(1), "found `del`"),
        (b"5 d -1 0\n", Place::Line(1), "positive"),
        (b"0 0 0\n", Place::Line(1), "positive"),
        (b"5 -2147483648 0 0\n", Place::Line(1), "below 2^31"),
        (b"a\x0a\x04\0\x02", Place::Byte(5), "in the middle of a step"),
        (b"d\x02\0x", Place::Byte(3), "0x78"),
        (b"a\x0a\x01\x02\x02\x02\x02\x02\x02\x02\x02\x02\x02\0\0", Place::Byte(2), "-0"),
        (b"a\xff\xff\xff\xff\xff\xff\xff\xff\xff\x02\0\0", Place::Byte(1), "below 2^63"),
    ] {
        assert_eq!(
            assert_rejected(check(SQUARE, certificate), FailureKind::Syntax, words).place,
            Some(place)
        );
    }
}

#[case]
fn drat_is_told_from_lrat() {
    for drat in [&b"2 0\nd 1 2 0\n0\n"[..], b"d 1 2 0\r\n-1 0\r\n", b"0\n", b"a\x04\0d\x02\x04\0a\0", b"a\0"]
    {
        assert_rejected(check(SQUARE, drat), FailureKind::Drat, "cadical --lrat");
    }
}

/// Hands over a few bytes at a time, and then fails.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(1 + self.0.len() % 7);
        if self.0.is_empty() {
            Err(io::Error::other("unplugged"))
        } else {
            self.0.read(&mut buffer[..length])
        }
    }
}

#[case]
fn a_long_certificate_in_every_encoding_and_at_every_alignment() {
    let id = |step: i64| 1000 + step.pow(3);
    let mut steps = vec![Step::Add(id(0), vec![2], vec![1, 2])];
    for step in 1..1500 {
        steps.push(Step::Add(id(step), vec![2], vec![id(step - 1); 5]));
        steps.push(Step::Delete(vec![id(step - 1)]));
    }
    steps.push(Step::Add(5, vec![], vec![id(1499), 3, 4]));
    for shift in 0..12 {
        steps.insert(0, Step::Delete(vec![9; shift % 2]));
        assert_refutes(SQUARE, " ".repeat(shift) + &naive::text(&steps[shift + 1..]));
        assert_refutes(SQUARE, naive::binary(&steps));
    }
    let text = naive::text(&steps);
    for bytes in
        [text.replace('\n', "\r\n").into_bytes(), gzip(text.as_bytes()), gzip(&naive::binary(&steps))]
    {
        let verdict =
            |reader: &mut dyn Read| lrat::check(&formula(SQUARE), reader, &Options::default()).verdict;
        assert_eq!(verdict(&mut Trickle(&bytes).take(bytes.len() as u64)), Verdict::Correct);
        assert_eq!(verdict(&mut Trickle(&bytes[..bytes.len() / 2])), Verdict::Unknown);
    }
}

#[case]
fn a_stream_that_breaks_is_not_taken_for_its_end() {
    let packed = gzip(REFUTATION.as_bytes());
    assert_refutes(SQUARE, &packed);
    assert_rejected(check(SQUARE, &packed[..15]), FailureKind::Syntax, "gzip");
    let failure = Formula::read(&mut Trickle(SQUARE.as_bytes()), &Options::default()).unwrap_err();
    assert_eq!(failure.kind, FailureKind::Unreadable);
    let report = lrat::check(&formula("p cnf 0 1\n0"), &mut Trickle(b""), &Options::default());
    assert_eq!(report.verdict, Verdict::Unknown);
}
