//! The web worker that holds and checks the proof.

#[cfg(target_arch = "wasm32")]
fn main() {
    eoscope_web::wire::Checker::start();
}

#[cfg(not(target_arch = "wasm32"))]
fn main() {
    eprintln!("The worker runs only in a browser: use scripts/serve.sh.");
    std::process::exit(2);
}
