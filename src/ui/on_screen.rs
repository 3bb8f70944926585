//! The figures that are being drawn, and the graph that they are about, so that Export can save
//! just that.

use crate::display::figures::Figure;
use crate::formats::settings::Settings;
use crate::jobs::Placed;
use crate::model::Instance;
use crate::ui::state::{Store, TextRows};
use std::cell::RefCell;
use std::rc::Rc;
use web_sys::Element;
use yew::prelude::*;

/// A figure in the page, as [`use_on_screen`] was given it.
struct DrawnFigure {
    node: NodeRef,
    figure: Rc<Figure>,
    title: String,
    zoom: f64,
}

thread_local! {
    static FIGURES: RefCell<Vec<DrawnFigure>> = RefCell::default();
    /// A walkthrough's graph, which need not be the user's.
    pub static GRAPH: RefCell<Option<Rc<Instance>>> = RefCell::default();
    /// The graph that a search has found, with the settings that show its ratio.
    pub static FOUND: RefCell<Option<(Rc<Instance>, Settings)>> = RefCell::default();
    /// The title and full rows of the table that Export offers.
    pub static TABLE: RefCell<Option<(String, TextRows)>> = RefCell::default();
}

/// What a link to this screen should open.
pub fn to_share(store: &Store) -> (Rc<Instance>, Settings) {
    FOUND
        .with_borrow(Clone::clone)
        .unwrap_or_else(|| (store.instance.clone(), store.settings.clone()))
}

/// Offers a figure to Export for as long as its component lives. `zoom` is how much larger than its
/// scene the figure is drawn.
#[hook]
pub fn use_on_screen(node: &NodeRef, figure: &Rc<Figure>, title: &str, zoom: f64) {
    let drawn =
        DrawnFigure { node: node.clone(), figure: figure.clone(), title: title.to_owned(), zoom };
    use_effect(move || {
        let node = drawn.node.clone();
        FIGURES.with_borrow_mut(|all| all.push(drawn));
        move || FIGURES.with_borrow_mut(|all| all.retain(|drawn| drawn.node != node))
    });
}

/// The figures that take up room in the page, from the top down.
pub fn figures() -> Vec<Placed> {
    let place = |DrawnFigure { node, figure, title, zoom }: &DrawnFigure| {
        let at = node
            .cast::<Element>()
            .map(|element| element.get_bounding_client_rect())
            .filter(|at| at.width() > 0.0)?;
        let corner = (at.left() / zoom, at.top() / zoom);
        let size = (at.width() / zoom, at.height() / zoom);
        Some(Placed { title: title.clone(), figure: (**figure).clone(), corner, size })
    };
    let mut placed: Vec<Placed> = FIGURES.with_borrow(|all| all.iter().filter_map(place).collect());
    placed.sort_by(|a, b| a.corner.1.total_cmp(&b.corner.1));
    placed
}
