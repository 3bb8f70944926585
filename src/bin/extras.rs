//! The worker for what the first screen does not need. It is a binary of its own so that the page can load it late.

fn main() {
    #[cfg(target_arch = "wasm32")]
    probelab::extras();
}
