//! The worker for workbooks and other encodings. It is a binary of its own so that the page can
//! load it late.

fn main() {
    probelab::reader();
}
