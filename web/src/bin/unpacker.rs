//! The web worker that unpacks files. It is a binary of its own, so that only those who open a packed file
//! download the decoders.

#[cfg(target_arch = "wasm32")]
fn main() {
    eoscope_web::wire::Unpacker::start();
}

#[cfg(not(target_arch = "wasm32"))]
fn main() {
    eprintln!("The unpacker runs only in a browser: use scripts/serve.sh.");
    std::process::exit(2);
}
