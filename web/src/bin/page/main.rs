//! The page. `view` renders `state`, which reaches the worker, files and storage through `browser`.

#[cfg(target_arch = "wasm32")]
mod browser;
#[cfg(target_arch = "wasm32")]
mod state;
#[cfg(target_arch = "wasm32")]
mod view;

#[cfg(target_arch = "wasm32")]
fn main() {
    std::panic::set_hook(Box::new(|panic| web_sys::console::error_1(&panic.to_string().into())));
    browser::bridge::restore_theme();
    leptos::mount::mount_to_body(view::Shell);
}

#[cfg(not(target_arch = "wasm32"))]
fn main() {
    eprintln!("The page runs only in a browser: use scripts/serve.sh.");
    std::process::exit(2);
}
