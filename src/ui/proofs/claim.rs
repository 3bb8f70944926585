//! A step's claim: the formula, the same with this graph's numbers, and the verdict.

use crate::lessons::Page;
use crate::model::Names;
use crate::ui::widgets::{card, number, rich, use_size};
use std::rc::Rc;
use web_sys::HtmlElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
struct FormulaProps {
    children: Html,
}

/// MathML does not wrap, so a formula that is too wide is set smaller.
#[function_component]
fn Formula(FormulaProps { children }: &FormulaProps) -> Html {
    let node = use_node_ref();
    use_size(&node);
    use_effect({
        let node = node.clone();
        move || {
            let Some(formula) = node.cast::<HtmlElement>() else { return };
            _ = formula.style().remove_property("--fit");
            if formula.scroll_width() > formula.client_width() {
                let fit = 0.98 * f64::from(formula.client_width()) / f64::from(formula.scroll_width());
                _ = formula.style().set_property("--fit", &fit.to_string());
            }
        }
    });
    html! { <p class="formula" ref={node}>{ children.clone() }</p> }
}

/// While a prediction is awaited, only the formula shows.
pub fn card_of(page: &Page, names: &Rc<Names>, is_hidden: bool) -> Html {
    let line = |tex: &str| html! { <span>{ rich(&format!("${tex}$"), names) }</span> };
    let formula = |tex: &str| html! { <Formula>{ tex.split("\\\\").map(line).collect::<Html>() }</Formula> };
    let (sign, class) = if page.holds { ("✓", "verdict holds") } else { ("✗", "verdict fails") };
    let body = html! {
        <>
            { formula(&page.formula) }
            if !is_hidden {
                <h3>{ "On this graph" }</h3>
                { formula(&page.numbers) }
                <p {class}>
                    { rich(&format!("{sign} {}", page.verdict), names) }
                    if let Some(cover) = &page.min_cover {
                        { " The smallest cover is " }
                        { number("min-cover", Some(cover), true, 3) }
                        { "." }
                    }
                </p>
            }
            if !page.departure.is_empty() {
                <p class="caption">{ rich(&format!("*We depart from the paper:* {}", page.departure), names) }</p>
            }
        </>
    };
    card("claim", "The claim", Html::default(), body)
}
