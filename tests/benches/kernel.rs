//! Benchmarks of the kernel, on proofs that are made here: `cargo bench -p eoscope-tests`.

#[cfg(not(target_arch = "wasm32"))]
fn main() {
    use eoscope_core::{Batch, Options, Proof, SignatureChoice, Source, Verdict};

    const SIZE: usize = 5_000;
    let each = |item: &dyn Fn(usize) -> String| (0..SIZE).map(item).collect::<Vec<_>>().join(" ");
    let declared = |sort: &str| {
        each(&|n| format!("(declare-const x{n} {sort})")) + &format!("(declare-const x{SIZE} {sort})")
    };
    let resolution = format!(
        "{} (assume h x0) {} (step s :rule chain_m_resolution :premises (h {}) :args (x{SIZE} (@list {}) (@list {})))",
        declared("Bool"),
        each(&|n| format!("(assume @p{n} (or (not x{n}) x{}))", n + 1)),
        each(&|n| format!("@p{n}")),
        each(&|_| "true".to_owned()),
        each(&|n| format!("x{n}")),
    );
    let polynomial = format!(
        "{} (step s :rule arith_poly_norm :args ((= (* 2 (+ {})) (+ {}))))",
        declared("Int"),
        each(&|n| format!("x{n}")),
        each(&|n| format!("(* x{} 2)", SIZE - 1 - n)),
    );
    let congruence = format!(
        "(declare-const g (-> Int Int)) {} {}",
        declared("Int"),
        each(&|n| format!(
            "(assume @p{n} (= x{n} x{})) (step s :rule cong :premises (@p{n}) :args ((g x{n})))",
            n + 1
        )),
    );

    let mut options = Options::default();
    options.signature = SignatureChoice::Always(eoscope_signatures::cpc());
    options.keep_arguments = false;
    let mut criterion = criterion::Criterion::default().configure_from_args();
    let accept = |proof: Proof| assert_eq!(proof.report().verdict, Verdict::Correct);
    let trivial = Source::new("trivial", "(assume h true)");
    criterion.bench_function("signature", |bencher| {
        bencher.iter(|| accept(Proof::check(&trivial, &options, &(), &mut ())))
    });
    let batch = Batch::new(options, &());
    for (name, text) in [("resolution", resolution), ("polynomial", polynomial), ("congruence", congruence)] {
        let source = Source::new(name, text);
        criterion.bench_function(name, |bencher| bencher.iter(|| accept(batch.check(&source, &mut ()))));
    }
    criterion.final_summary();
}

#[cfg(target_arch = "wasm32")]
fn main() {}
