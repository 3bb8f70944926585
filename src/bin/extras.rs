//! The worker for walkthroughs, exports and opened LPs. It is a binary of its own so that the page can load it late.

fn main() {
    #[cfg(target_arch = "wasm32")]
    probelab::extras();
}
