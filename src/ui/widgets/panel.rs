//! Cards, the card that shows a [`Panel`], and the dialogs that give its data as a table or a file.

use super::{Drawing, Gesture, Grid, Modal, button, rich, text_table};
use crate::display::figures::{Figure, Panel, PanelContent};
use crate::display::markup::{plain, pretty};
use crate::jobs::{ExportFigure, Format};
use crate::model::Names;
use crate::ui::browser::{download, file_name};
use crate::ui::exports::save_rows;
use crate::ui::state::{Action, Dialog, Dispatches, Same, Store, TextRows, use_store};
use crate::ui::use_job::once;
use std::rc::Rc;
use yew::prelude::*;

/// A section with a heading, and `tools` beside the heading. `class` is added to its classes.
pub fn card(class: &'static str, title: impl Into<Html>, tools: Html, body: Html) -> Html {
    html! {
        <section class={classes!("card", class)}>
            <header><h2>{ title.into() }</h2>{ tools }</header>
            { body }
        </section>
    }
}

/// A button that opens a figure's data as a table, with its exports.
pub fn data_button(store: &Store, title: &str, figure: &Rc<Figure>) -> Html {
    dialog_button(store, title, Dialog::Data(title.into(), figure.clone()))
}

fn dialog_button(store: &Store, title: &str, dialog: Dialog) -> Html {
    let onclick = store.on(move |_| Action::Show(Some(dialog.clone())));
    html! {
        <button
            class="quiet data"
            aria-label={format!("Data of “{title}”, as a table or a file")}
            {onclick}
        >
            { "Data" }
        </button>
    }
}

#[derive(Properties, PartialEq)]
pub struct PanelProps {
    pub panel: Panel,
    /// The names of the vertices that the panel mentions. By default they are those of the user's
    /// graph.
    #[prop_or_default]
    pub names: Option<Same<Names>>,
    #[prop_or_default]
    pub class: &'static str,
    #[prop_or_default]
    pub on_gesture: Option<Callback<Gesture>>,
    /// A table's numbers in full, for its Data button.
    #[prop_or_default]
    pub rows: Option<TextRows>,
    /// Shown below the caption.
    #[prop_or_default]
    pub children: Html,
}

/// Shows a panel's text, table or figure in a card, with its title and caption.
#[function_component]
pub fn PanelCard(
    PanelProps { panel, names, class, on_gesture, rows, children }: &PanelProps,
) -> Html {
    let store = use_store();
    let names = names.clone().unwrap_or_else(|| Same(store.names.clone()));
    let label = plain(&panel.title, &names, pretty);
    let (tools, content) = match &panel.content {
        PanelContent::Text(text) => (Html::default(), html! { <p>{ rich(text, &names) }</p> }),
        PanelContent::Table(table) => {
            let tools = match rows.clone() {
                Some(rows) => dialog_button(&store, &label, Dialog::Table(label.clone(), rows)),
                None => Html::default(),
            };
            let table = Rc::new(table.clone());
            let grid = html! {
                <Grid {table} names={names.clone()} {label} on_gesture={on_gesture.clone()} />
            };
            (tools, grid)
        }
        PanelContent::Figure(figure) => {
            let figure = Rc::new(figure.clone());
            let tools = data_button(&store, &label, &figure);
            (tools, html! { <Drawing {figure} {label} on_gesture={on_gesture.clone()} /> })
        }
    };
    let caption = (!panel.caption.is_empty())
        .then(|| html! { <p class="caption">{ rich(&panel.caption, &names) }</p> });
    let body = html! { <>{ content }{ caption.unwrap_or_default() }{ children.clone() }</> };
    card(class, rich(&panel.title, &names), tools, body)
}

#[derive(Properties, PartialEq)]
pub struct DataProps {
    pub title: String,
    pub figure: Rc<Figure>,
}

/// Shows a figure's data as a table, and offers to save it as CSV or the figure as SVG.
#[function_component]
pub fn DataDialog(DataProps { title, figure }: &DataProps) -> Html {
    let store = use_store();
    let saver = |format: Format| {
        let (store, title, figure) = (store.clone(), title.clone(), figure.clone());
        Callback::from(move |_| {
            let name = file_name(&title, format.name());
            once(&store, ExportFigure(title.clone(), (*figure).clone(), format), move |_, text| {
                download(&name, &text)
            });
        })
    };
    html! {
        <Modal title={title.clone()}>
            { text_table(title, &figure.rows()) }
            if matches!(**figure, Figure::Graph(_) | Figure::Matrix(_)) {
                <p class="caption">
                    { "This table holds only what the figure draws. To keep every number of the \
                       graph, export it as JSON from the File menu." }
                </p>
            }
            <div class="row">
                { button("Save as CSV", saver(Format::Csv)) }
                { button("Save as SVG", saver(Format::Svg)) }
            </div>
        </Modal>
    }
}

#[derive(Properties, PartialEq)]
pub struct TableProps {
    pub title: String,
    pub rows: TextRows,
}

/// Shows rows of text, and offers to save them as CSV.
#[function_component]
pub fn TableDialog(TableProps { title, rows }: &TableProps) -> Html {
    let save = {
        let (title, rows) = (title.clone(), rows.clone());
        Callback::from(move |_| save_rows(&title, &rows))
    };
    html! {
        <Modal title={title.clone()}>
            { text_table(title, rows) }
            <div class="row">
                { button("Save as CSV", save) }
            </div>
        </Modal>
    }
}
