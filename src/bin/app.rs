//! The page, and its workers.

fn main() {
    #[cfg(target_arch = "wasm32")]
    probelab::page();
}
