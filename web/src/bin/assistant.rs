//! The web worker that analyses what is being edited. It is a binary of its own, so that the linter and the
//! course are not downloaded before a first check.

#[cfg(target_arch = "wasm32")]
fn main() {
    use eoscope_web::wire::{Analyser, Structured};
    use gloo::worker::Registrable;

    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
    Analyser::registrar().encoding::<Structured>().register();
}

#[cfg(not(target_arch = "wasm32"))]
fn main() {
    eprintln!("The assistant runs only in a browser: use scripts/serve.sh.");
    std::process::exit(2);
}
