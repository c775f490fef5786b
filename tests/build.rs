//! The case files are embedded, so that the tests run on wasm32 too.

fn main() {
    println!("cargo::rerun-if-changed=language\ncargo::rerun-if-changed=rules");
}
