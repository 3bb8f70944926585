//! The parts that every view is built from.

mod controls;
mod figure;
mod math;
mod overlay;
mod panel;
mod shapes;
mod table;

pub(crate) use controls::{
    Input, button, check, grouped_select, named, primary, select, single_click, slider,
};
pub use figure::{Drawing, Gesture, Phase, use_size};
pub use math::math;
pub use overlay::{Menu, Modal};
pub use panel::{DataDialog, PanelCard, TableDialog, card, data_button, defined, number, rich};
pub use table::{Grid, text_table};
