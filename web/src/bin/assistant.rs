//! The web worker that analyses what is being edited. It is a binary of its own, so that the linter and the
//! course are not downloaded before a first check.

#[cfg(target_arch = "wasm32")]
fn main() {
    eoscope_web::wire::Analyser::start();
}

#[cfg(not(target_arch = "wasm32"))]
fn main() {
    eprintln!("The assistant runs only in a browser: use scripts/serve.sh.");
    std::process::exit(2);
}
