//! The web worker that holds and checks a SAT certificate. It is a binary of its own, so that only those who
//! have one download it.

#[cfg(target_arch = "wasm32")]
fn main() {
    eoscope_web::wire::SatChecker::start();
}

#[cfg(not(target_arch = "wasm32"))]
fn main() {
    eprintln!("The SAT worker runs only in a browser: use scripts/serve.sh.");
    std::process::exit(2);
}
