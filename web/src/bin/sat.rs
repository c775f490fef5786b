//! The web worker that holds and checks a SAT certificate. It is a binary of its own, so that only those who
//! have one download it.

#[cfg(target_arch = "wasm32")]
fn main() {
    use eoscope_web::wire::{SatChecker, Structured};
    use gloo::worker::Registrable;

    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
    SatChecker::registrar().encoding::<Structured>().register();
}

#[cfg(not(target_arch = "wasm32"))]
fn main() {
    eprintln!("The SAT worker runs only in a browser: use scripts/serve.sh.");
    std::process::exit(2);
}
