//! The parts that every view is built from.

mod controls;
mod figure;
mod gesture;
mod math;
mod overlay;
mod panel;
mod rich_text;
mod shapes;
mod size;
mod table;

pub(crate) use controls::{
    Input, button, check, grouped_select, named, primary, select, select_name, single_click, slider,
};
pub use figure::Drawing;
pub use gesture::{Gesture, NUDGE_TIME, Phase};
pub use math::math;
pub use overlay::{Menu, Modal};
pub use panel::{DataDialog, PanelCard, TableDialog, card, data_button};
pub use rich_text::{defined, number, rich};
pub use size::use_size;
pub use table::{Grid, text_table};
