//! Markup, cards and headline numbers.

use super::math::math;
use super::{Drawing, Gesture, Grid, Modal, button, text_table};
use crate::display::figures::{Figure, Panel, PanelContent};
use crate::display::glossary;
use crate::display::markup::{Span, parse, plain, pretty, token};
use crate::jobs::{ExportFigure, Format};
use crate::model::{Names, Quantity};
use crate::ui::browser::{download, file_name};
use crate::ui::state::{Action, Dialog, Dispatches, Same, Store, TextRows, use_store};
use crate::ui::use_job::once;
use std::rc::Rc;
use yew::prelude::*;

/// Text in which each term of the glossary is marked, unless it is among those `seen`.
fn marked(mut text: &str, seen: &mut Vec<usize>) -> Html {
    let (mut parts, mut from) = (Vec::new(), 0);
    while let Some((range, entry)) = glossary::first_term(&text[from..]) {
        let (start, end) = (from + range.start, from + range.end);
        from = end;
        if !seen.contains(&entry) {
            seen.push(entry);
            parts.extend([
                Html::from(&text[..start]),
                html! { <span data-term={entry.to_string()}>{ &text[start..end] }</span> },
            ]);
            (text, from) = (&text[end..], 0);
        }
    }
    if parts.is_empty() { text.into() } else { parts.into_iter().chain([text.into()]).collect() }
}

/// Plain text with its terms marked.
pub fn defined(text: &str) -> Html {
    marked(text, &mut Vec::new())
}

fn spans(parts: &[Span], names: &Names, seen: &mut Vec<usize>) -> Html {
    // A line may break after a formula, so the stop that follows it goes inside.
    let stop = |at: usize| match parts.get(at..at + 2) {
        Some([Span::Math(_), Span::Text(text)]) if text.starts_with(['.', ',', ':', ';', '?']) => {
            &text[..1]
        }
        _ => "",
    };
    let one = |(at, span): (usize, &Span)| match span {
        Span::Text(text) => {
            marked(&text[at.checked_sub(1).map_or(0, |last| stop(last).len())..], seen)
        }
        Span::Math(tex) if stop(at).is_empty() => math(tex, names),
        Span::Math(tex) => math(&format!("{tex} \\text{{{}}}", stop(at)), names),
        Span::Mention(mention) => {
            html! { <bdi data-is={token(mention.vertex)}>{ mention.name(names, pretty) }</bdi> }
        }
        Span::Styled(style, inner) => {
            let styles = [
                ('a', "alpha"),
                ('b', "beta"),
                ('c', "critical"),
                ('x', "flow"),
                ('+', "good"),
                ('-', "bad"),
            ];
            let class =
                styles.iter().find(|known| known.0 == *style).map_or("strong", |known| known.1);
            html! { <span {class}>{ spans(inner, names, seen) }</span> }
        }
    };
    parts.iter().enumerate().map(one).collect()
}

pub fn rich(markup: &str, names: &Names) -> Html {
    spans(&parse(markup), names, &mut Vec::new())
}

/// A number with its page hook, which it carries only once it is final.
pub fn number(hook: &str, quantity: Option<&Quantity>, is_final: bool, decimals: usize) -> Html {
    let value =
        quantity.and_then(Quantity::value).filter(|_| is_final).map(|value| value.to_string());
    html! {
        <span
            class="number"
            data-quantity={hook.to_owned()}
            data-value={value}
            title={quantity.map(Quantity::provenance)}
        >
            { quantity.map_or("…".into(), |quantity| quantity.label(decimals)) }
        </span>
    }
}

pub fn card(class: &'static str, title: impl Into<Html>, tools: Html, body: Html) -> Html {
    html! {
        <section class={classes!("card", class)}>
            <header><h2>{ title.into() }</h2>{ tools }</header>
            { body }
        </section>
    }
}

/// Opens a figure's table alternative and its exports.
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
    /// The user's graph's, unless given.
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

#[function_component]
pub fn PanelCard(
    PanelProps { panel, names, class, on_gesture, rows, children }: &PanelProps,
) -> Html {
    let store = use_store();
    let names = names.clone().unwrap_or_else(|| Same(store.names.clone()));
    let label = plain(&panel.title, &names, pretty);
    let (tools, content) = match &panel.content {
        PanelContent::Text(text) => (Html::default(), html! { <p>{ rich(text, &names) }</p> }),
        PanelContent::Table(table) => (
            rows.clone()
                .map(|rows| dialog_button(&store, &label, Dialog::Table(label.clone(), rows)))
                .unwrap_or_default(),
            html! {
                <Grid
                    table={Rc::new(table.clone())}
                    names={names.clone()}
                    {label}
                    on_gesture={on_gesture.clone()}
                />
            },
        ),
        PanelContent::Figure(figure) => {
            let figure = Rc::new(figure.clone());
            (
                data_button(&store, &label, &figure),
                html! { <Drawing {figure} {label} on_gesture={on_gesture.clone()} /> },
            )
        }
    };
    let caption = (!panel.caption.is_empty())
        .then(|| html! { <p class="caption">{ rich(&panel.caption, &names) }</p> });
    card(
        class,
        rich(&panel.title, &names),
        tools,
        html! { <>{ content }{ caption.unwrap_or_default() }{ children.clone() }</> },
    )
}

#[derive(Properties, PartialEq)]
pub struct DataProps {
    pub title: String,
    pub figure: Rc<Figure>,
}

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

#[function_component]
pub fn TableDialog(TableProps { title, rows }: &TableProps) -> Html {
    let (name, all) = (title.clone(), rows.clone());
    html! {
        <Modal title={title.clone()}>
            { text_table(title, rows) }
            <div class="row">
                { button("Save as CSV", Callback::from(move |_| crate::ui::exports::save_rows(&name, &all))) }
            </div>
        </Modal>
    }
}
