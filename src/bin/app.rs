//! The page, and its workers.

fn main() {
    probelab::page();
}
