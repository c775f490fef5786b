//! Any bytes as a problem over all the theories of the built-in signature, read to each of its queries.
#![no_main]

use std::sync::LazyLock;

use eoscope_kernel::check::{Checker, Checkpoint, Reading};
use eoscope_kernel::fault::Result;
use eoscope_kernel::host::{Loader, Settings};
use eoscope_kernel::syntax::Text;
use eoscope_kernel::term::TermId;

/// The built-in signature's files, and under any other name these bytes.
struct Files<'a>(&'a [u8]);

impl Loader for Files<'_> {
    fn load(&self, path: &str) -> Result<Text> {
        let file = eoscope_signatures::cpc().file(path);
        Ok(file.map_or_else(|| Text::new(path, self.0.to_vec()), |text| Text::new(path, text.as_bytes())))
    }
}

fn settings() -> Settings {
    Settings { limits: eoscope_fuzz::options().limits, ..Settings::default() }
}

static SIGNATURE: LazyLock<Checkpoint> = LazyLock::new(|| {
    let observer = &mut ();
    let mut checker = Checker::new("proof", settings(), &(), observer);
    for entry in ["cpc/Cpc.eo", "cpc/expert/CpcExpert.eo"] {
        checker.load_signature(&Files(&[]), entry).expect("the built-in signature loads");
    }
    checker.checkpoint()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (files, observer) = (&Files(bytes), &mut ());
    let mut checker = Checker::new("proof", settings(), files, observer);
    checker.resume(SIGNATURE.clone());
    checker.load_problem("problem").expect("the problem is there");
    let mut assertions = Vec::new();
    for query in 0..4 {
        if checker.begin_proof(0, Reading { is_sealed: true, query, ..Reading::default() }).is_err() {
            break;
        }
        assertions.extend(checker.state().problem().expect("the problem is open").assertions());
    }
    let mut env = checker.finish().state.env;
    for (assertion, _) in assertions {
        env.eval.begin_command();
        assert!(env.eval.store.is_value(assertion), "an assertion computes, or has a parameter");
        assert!(env.eval.try_type(assertion).ok().is_none_or(|ty| ty == Some(TermId::BOOL)), "no formula");
        assert!(env.free_variables(assertion).ok().is_none_or(|free| free.is_empty()), "a variable escaped");
    }
});
