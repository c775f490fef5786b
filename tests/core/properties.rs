//! Seeded properties. Each fast path of the kernel is compared with a plain twin.

use eoscope_core::{Batch, Options, Source};
use fastrand::Rng;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Euclid, Signed, Zero};

use crate::harness::case;
use crate::{PROOF, assert_correct, check, check_small, cpc};

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}

/// A command that holds if both terms are the same value, or both are stuck.
fn agree(fast: &str, plain: &str) -> String {
    let outcome = |term| format!("(eo::ite (eo::is_ok {term}) {term} \"stuck\")");
    format!("(define a () {} :is_eq {})\n", outcome(fast), outcome(plain))
}

/// Checks commands, one to a line, and shows the one that fails.
#[track_caller]
fn assert_all(text: &str) {
    let proof = check_small(text, &Options::default());
    let shown = |it: &eoscope_core::Failure| {
        format!("{}\n{}", it.message, text.lines().nth(it.location.line as usize - 1).unwrap())
    };
    assert_eq!(proof.report().failures.first().map(shown), None);
}

#[case]
fn list_operators_agree_with_plain_programs() {
    let mut rng = Rng::with_seed(1);
    for (attribute, link, outer) in
        [(":right-assoc-nil", "(_ g x xs)", "xs"), (":left-assoc-nil", "(_ g xs x)", "ys")]
    {
        let mut text = format!(
            "(declare-const z Bool) (declare-const g (-> Bool Bool Bool) {attribute} z)
             (define $link ((x Bool) (xs Bool)) {link}) (define $outer ((xs Bool) (ys Bool)) {outer})
             (program $first ((x Bool) (xs Bool)) :signature (Bool) Bool ((($first {link}) x)))
             (program $rest ((x Bool) (xs Bool)) :signature (Bool) Bool ((($rest {link}) xs)))\n{}",
            include_str!("../fixtures/plain-lists.eo")
        );
        for _ in 0..150 {
            let element = |rng: &mut Rng| pick(rng, &["p", "q", "r", "z", "(g p)", "(not p)"]).to_owned();
            let list = |rng: &mut Rng| {
                let (end, len) = (
                    if rng.u8(..10) == 0 { "p" } else { "z" },
                    if rng.u8(..4) == 0 { 30 } else { rng.usize(..6) },
                );
                (0..len).fold(end.to_owned(), |rest, _| format!("($link {} {rest})", element(rng)))
            };
            text += &format!("(define xs () {}) (define ys () {})\n", list(&mut rng), list(&mut rng));
            let (x, n, m) = (element(&mut rng), rng.i32(-1..32), rng.i32(0..32));
            for (names, arguments) in [
                ("len rev setof singleton_elim singleton_intro", "xs".to_owned()),
                ("concat diff inter minclude meq", "xs ys".to_owned()),
                ("meq minclude", "xs (eo::list_rev g xs)".to_owned()),
                ("find erase erase_all", format!("xs {x}")),
                ("nth", format!("xs {n}")),
                ("nth", format!("xs {m}")),
                ("repeat", format!("{x} {n}")),
            ] {
                text.extend(names.split(' ').map(|it| {
                    agree(&format!("(eo::list_{it} g {arguments})"), &format!("($plain_{it} {arguments})"))
                }));
            }
            text += &agree(&format!("(eo::cons g {x} xs)"), &format!("($plain_cons {x} xs)"));
        }
        assert_all(&text);
    }
}

#[case]
fn arithmetic_agrees_with_num_bigint_across_word_sizes() {
    let mut rng = Rng::with_seed(2);
    let mut number = || {
        let near = BigInt::from(1) << [0, 1, 16, 31, 32, 33, 62, 63, 64, 65, 127][rng.usize(..11)];
        (near + rng.i32(-2..=2)) * if rng.bool() { 1 } else { -1 }
    };
    let fraction = |above: BigInt, below: BigInt| {
        let divisor = above.gcd(&below) * below.signum();
        format!("{}/{}", above / &divisor, below / divisor)
    };
    let mut text = String::new();
    for _ in 0..600 {
        let [a, b, c, d]: [BigInt; 4] =
            [number(), number().abs().max(1.into()), number(), number().abs().max(1.into())];
        let (x, y) = (format!("{a}/{b}"), format!("{c}/{d}"));
        let unless_zero =
            |value: &dyn Fn() -> String| if c.is_zero() { "(eo::neg p)".to_owned() } else { value() };
        for (term, expected) in [
            (format!("add {a} {c}"), (&a + &c).to_string()),
            (format!("mul {a} {c}"), (&a * &c).to_string()),
            (format!("neg {a}"), (-&a).to_string()),
            (format!("gt {a} {c}"), (a > c).to_string()),
            (format!("is_neg {a}"), a.is_negative().to_string()),
            (format!("zdiv {a} {c}"), unless_zero(&|| a.div_euclid(&c).to_string())),
            (format!("zmod {a} {c}"), unless_zero(&|| a.rem_euclid(&c).to_string())),
            (format!("to_q {a}"), format!("{a}/1")),
            (format!("to_z {x}"), a.div_floor(&b).to_string()),
            (format!("add {x} {y}"), fraction(&a * &d + &c * &b, &b * &d)),
            (format!("mul {x} {y}"), fraction(&a * &c, &b * &d)),
            (format!("qdiv {x} {y}"), unless_zero(&|| fraction(&a * &d, &b * &c))),
            (format!("neg {x}"), fraction(-&a, b.clone())),
            (format!("gt {x} {y}"), (&a * &d > &c * &b).to_string()),
        ] {
            text += &agree(&format!("(eo::{term})"), &expected);
        }
    }
    assert_all(&text);
}

/// A formula over `leaves`, which computes if `computes`.
fn formula(rng: &mut Rng, leaves: &[&str], computes: bool, depth: u32) -> String {
    if depth == 0 || rng.u8(..6) == 0 {
        return pick(rng, leaves).to_owned();
    }
    let (shape, [a, b, c]) = (
        rng.u8(..if computes { 10 } else { 3 }),
        [(); 3].map(|()| formula(rng, leaves, computes, depth - 1)),
    );
    match shape {
        0 => format!("(not {a})"),
        1 => format!("(or {a} {b})"),
        2 => format!("(=> {a} {b})"),
        3 => format!("(eo::ite (eo::is_eq {a} {b}) {b} {c})"),
        4 => format!("(eo::ite {a} {b} {c})"),
        5 => format!("(eo::requires (eo::is_ok {a}) true {b})"),
        6 => format!("($last {a})"),
        7 => format!("(eo::is_ok {a})"),
        _ => format!("(eo::define ((A {a})) {b})"),
    }
}

#[case]
fn compiled_bodies_agree_with_substitution() {
    let mut rng = Rng::with_seed(3);
    let mut text = String::new();
    for n in 0..300 {
        let body = formula(&mut rng, &["A", "A", "B", "true", "(or A B)"], true, 4);
        text += &format!(
            "(program fast{n} ((A Bool) (B Bool)) :signature (Bool Bool) Bool (((fast{n} A B) {body})))\n"
        );
        text += &format!("(define plain{n} ((A Bool) (B Bool)) {body})\n");
        for _ in 0..4 {
            let [a, b] = [(); 2].map(|()| formula(&mut rng, &["p", "true", "false"], false, 1));
            text += &agree(&format!("(fast{n} {a} {b})"), &format!("(plain{n} {a} {b})"));
        }
    }
    assert_all(&text);
}

#[case]
fn indexed_cases_agree_with_trying_each_and_with_the_plain_matcher() {
    let mut rng = Rng::with_seed(4);
    let params = "((A Bool) (B Bool) (G (-> Bool Bool)) (H (-> Bool Bool Bool)))";
    for _ in 0..25 {
        let pattern =
            |rng: &mut Rng| formula(rng, &["A", "B", "p", "q", "(G A)", "(H A B)", "(H p A)"], false, 2);
        let cases: Vec<String> =
            (0..12).map(|_| format!("{} {}", pattern(&mut rng), pattern(&mut rng))).collect();
        let mut text = String::new();
        for (n, case) in cases.iter().enumerate() {
            text +=
                &format!("(program one{n} {params} :signature (Bool Bool) Int (((one{n} {case}) {n})))\n");
        }
        let all: String = cases.iter().enumerate().map(|(n, case)| format!("((first {case}) {n})")).collect();
        text += &format!("(program first {params} :signature (Bool Bool) Int ({all}))\n");
        text += "(declare-rule try ((A Bool) (B Bool)) :args (A B) :conclusion (eo::is_ok (first A B)))\n";
        for _ in 0..20 {
            let arguments = [(); 2].map(|()| formula(&mut rng, &["p", "q"], false, 2)).join(" ");
            let in_turn = (0..12).rfold("(eo::neg p)".to_owned(), |rest, n| {
                format!("(eo::ite (eo::is_ok (one{n} {arguments})) {n} {rest})")
            });
            text += &agree(&format!("(first {arguments})"), &in_turn);
            text += &format!("(step s :rule try :args ({arguments}))\n");
        }
        let proof = check_small(&text, &Options::default());
        assert_correct(&proof);
        for index in 0..proof.len() {
            let call = proof.explain(index).unwrap().calls.remove(0);
            let missed = proof.unfold(call.inside.unwrap()).unwrap().missed.len();
            assert_eq!(call.result.map_or(12, |result| result.text.parse().unwrap()), missed);
        }
    }
}

#[case]
fn print_then_parse_is_the_identity() {
    let mut rng = Rng::with_seed(5);
    let declarations = "(declare-const |a b| Bool) (declare-const |12| Bool) (declare-const @s1 Bool)
        (declare-const ln (-> Bool Bool Bool) :left-assoc-nil true)
        (declare-const ns (-> Bool Bool Bool) :right-assoc-non-singleton-nil false)
        (declare-const group (-> eo::List Bool) :arg-list eo::List::cons)
        (declare-parameterized-const bit ((n Int :opaque)) (-> Bool Bool))
        (declare-parameterized-const any ((T Type :implicit)) T)\n";
    let leaves = [
        "|a b|",
        "|12|",
        "@s1",
        "(_ or p q)",
        "(_ (_ or p) false)",
        "(ln p q r)",
        "(_ ln p q)",
        "(_ ns p false)",
        "(ns p q)",
        "(group 1 p)",
        "(_ group eo::List::nil)",
        "(bit 3 p)",
        "(_ bit 3 p)",
        "(as any Bool)",
        "(= (_ = p) not)",
        "(forall ((x Int) (|y z| Bool)) (= x i))",
        "(= -3/4 5/1)",
        "(= -0.125 10.0)",
        "(= #x0f #x00)",
        "(= #b001 #b100)",
        "(= (eo::to_bin 0 0) (eo::to_bin 0 0))",
        "(= \"\"\"\\u{5c}u{41}\\u{0}\" \"\")",
        "(= 99999999999999999999999 -1)",
        "(= (-> Int (BitVec 2)) Type)",
    ];
    let terms: Vec<String> = (0..300).map(|_| formula(&mut rng, &leaves, false, 3)).collect();
    let assumptions: String = terms.iter().map(|term| format!("(assume h {term})\n")).collect();
    let proof = check_small(&format!("{declarations}{assumptions}"), &Options::default());
    assert_correct(&proof);
    let again = terms
        .iter()
        .enumerate()
        .map(|(index, term)| format!("(define a () {} :is_eq {term})\n", proof.conclusion(index).unwrap()));
    assert_all(&format!("{declarations}{}", again.collect::<String>()));
}

#[case]
fn numbered_names_agree_with_hashed_ones() {
    let mut rng = Rng::with_seed(6);
    let names: Vec<String> = (0..400)
        .map(|_| {
            format!(
                "@{}{}{}",
                pick(&mut rng, &["a", "b", "c", "d", "e", "f", "g", "h", "p", "t"]),
                pick(&mut rng, &["", "", "0"]),
                [rng.u32(..20), rng.u32(65_000..68_000), rng.u32(..)][rng.usize(..3)]
            )
        })
        .collect();
    let definitions =
        names.iter().enumerate().map(|(n, name)| format!("(define {name} () {n}) (define x{name} () {n})\n"));
    assert_all(
        &definitions.chain(names.iter().map(|name| agree(name, &format!("x{name}")))).collect::<String>(),
    );
}

#[case]
fn terms_that_survive_a_step_stay_unique() {
    let mut rng = Rng::with_seed(7);
    let leaves = ["p", "q", "(= \"a\" \"b\")", "(= 99999999999999999999 i)", "(= #b01 #b10)"];
    let terms: Vec<String> = (0..300).map(|_| formula(&mut rng, &leaves, false, 3)).collect();
    let mut text = "(declare-rule drop ((A Bool) (B Bool)) :args (A B) :requires (((eo::is_z (eo::hash (=> B A))) true)) :conclusion (=> A A))
                    (declare-rule is ((A Bool)) :premises (A) :args (A) :conclusion true)\n".to_owned();
    text.extend((1..300).map(|n| format!("(step s{n} :rule drop :args ({} {}))\n", terms[n], terms[n - 1])));
    text.extend(
        (1..300).map(|n| format!("(step t :rule is :premises (s{n}) :args ((=> {0} {0})))\n", terms[n])),
    );
    for keep_arguments in [false, true] {
        let mut options = Options::default();
        options.keep_arguments = keep_arguments;
        assert_correct(&check_small(&text, &options));
    }
}

#[case]
fn a_batch_agrees_with_single_checks() {
    let batch = Batch::new(cpc(), &());
    for text in [PROOF, "(declare-rule top () :conclusion true) (step s :rule top)", "(assume h top)", PROOF]
    {
        assert_eq!(
            batch.check(&Source::new("proof.cpc", text), &mut ()).report(),
            check(text, &cpc()).report()
        );
    }
}
