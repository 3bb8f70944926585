//! Formulas on lines of their own: a step's claim with this graph's numbers and the verdict, and
//! LPs written out.

use crate::course::{Page, WrittenLp};
use crate::model::Names;
use crate::ui::widgets::{number, rich, use_size};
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
                let fit =
                    0.98 * f64::from(formula.client_width()) / f64::from(formula.scroll_width());
                _ = formula.style().set_property("--fit", &fit.to_string());
            }
        }
    });
    html! { <p class="formula" ref={node}>{ children.clone() }</p> }
}

fn formula(tex: &str, names: &Names) -> Html {
    let line = |tex: &str| html! { <span>{ rich(&format!("${tex}$"), names) }</span> };
    html! { <Formula>{ tex.split("\\\\").map(line).collect::<Html>() }</Formula> }
}

/// The TeX of some markup that is nothing else.
pub fn only_formula(text: &str) -> Option<&str> {
    text.strip_prefix('$')?.strip_suffix('$').filter(|tex| !tex.contains('$'))
}

pub fn paragraph(text: &str, names: &Names) -> Html {
    only_formula(text)
        .map_or_else(|| html! { <p>{ rich(text, names) }</p> }, |tex| formula(tex, names))
}

/// Each primal beside its dual.
pub fn programs(programs: &[WrittenLp]) -> Html {
    let names = &Names::default();
    let row = |(tex, range): &(String, String)| {
        html! { <li>{ formula(tex, names) }<small>{ rich(range, names) }</small></li> }
    };
    let one = |own: &WrittenLp| {
        html! {
            <div><h3>{ rich(&own.name, names) }</h3><ul>{ for own.rows.iter().map(row) }</ul></div>
        }
    };
    html! {
        if !programs.is_empty() { <div class="card programs">{ for programs.iter().map(one) }</div> }
    }
}

pub fn block(page: &Page, names: &Names) -> Html {
    let (verdict, class) = match page.holds {
        // Green would be taken for a check of the claim itself.
        true if !page.verdict.is_empty() => (&*page.verdict, "verdict"),
        _ if page.is_algebra => ("This is algebra: it does not depend on the graph.", "verdict"),
        true => ("✓ It holds.", "verdict holds"),
        false => ("✗ It fails.", "verdict fails"),
    };
    let heading = match page.line {
        _ if !page.heading.is_empty() => page.heading.clone(),
        Some(line) => format!("Line {line} of the proof"),
        None => "The claim".into(),
    };
    html! {
        <section class="claim">
            <div><h3>{ heading }</h3>{ formula(&page.formula, names) }</div>
            if !page.numbers.is_empty() {
                <div>
                    <h3>
                        { if page.is_algebra { "For example" } else { "On this graph, rounded" } }
                    </h3>
                    { formula(&page.numbers, names) }
                </div>
            }
            <p
                {class}
            >
                { rich(&format!("{verdict} {}", page.remark), names) }
                if let Some(constraint_ratio) = &page.min_constraint_ratio {
                    { " In the tightest dual constraint, the left side over the right side is " }
                    { number("min-cover", Some(constraint_ratio), true, 3) }
                    { "." }
                }
            </p>
            if !page.is_algebra {
                <p class="caption offstage">
                    { rich(&format!("*What is checked.* {}", page.check), names) }
                </p>
            }
            if !page.in_paper.is_empty() {
                <p class="caption offstage">
                    { rich(&format!("*In the paper.* {}", page.in_paper), names) }
                </p>
            }
            if !page.departure.is_empty() {
                <p class="caption offstage">
                    { rich(&format!("*We depart from the paper:* {}", page.departure), names) }
                </p>
            }
        </section>
    }
}
