//! The page: one reducer for state, and small components for views. The mathematics is all in the
//! engine.
//!
//! Yew matches children by position, and an absent `Option` takes none. So an optional child is
//! written with `if` or `unwrap_or_default`; otherwise its siblings would be rebuilt, and lose
//! their state and the focus.

mod app;
mod bounds;
mod browser;
mod compare;
mod deck;
mod definitions;
mod editor;
mod exercise;
mod exports;
mod files;
mod gallery;
mod header;
mod help;
mod highlight;
mod homework;
mod import;
mod kept;
mod lasting;
mod memory;
mod on_screen;
mod opened;
mod pickers;
mod pool;
mod proofs;
mod run;
mod sampling;
mod saved_graphs;
mod script;
mod share;
mod state;
mod use_job;
mod widgets;

use crate::jobs::{serve_app, worker};

/// Starts the page, or in a worker starts serving its jobs. One module does both, so they can never
/// differ in version.
#[doc(hidden)]
pub fn page() {
    std::panic::set_hook(Box::new(|panic| {
        if !worker::is_catching_panics() {
            browser::report_panic(&panic.to_string())
        }
    }));
    match web_sys::window().and_then(|window| window.document()?.get_element_by_id("root")) {
        Some(root) => {
            pool::warm_up();
            highlight::install();
            definitions::install();
            yew::Renderer::<app::App>::with_root(root).render();
        }
        None => worker::serve_jobs(serve_app),
    }
}
