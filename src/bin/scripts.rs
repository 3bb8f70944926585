//! The worker that holds Rhai. It is a binary of its own so that only those who write a script load
//! it.

fn main() {
    probelab::scripts();
}
