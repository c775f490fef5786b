//! The web worker that holds and checks the proof.

#[cfg(target_arch = "wasm32")]
fn main() {
    use eoscope_web::wire::{Checker, Structured};
    use gloo::worker::Registrable;

    // A thrown message reaches the page, which shows it; a trap would say only "unreachable".
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
    Checker::registrar().encoding::<Structured>().register();
}

#[cfg(not(target_arch = "wasm32"))]
fn main() {
    eprintln!("The worker runs only in a browser: use scripts/serve.sh.");
    std::process::exit(2);
}
