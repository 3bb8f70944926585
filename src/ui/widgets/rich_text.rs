//! The engine's markup and numbers as HTML, with the glossary's terms marked.

use super::math::math;
use crate::display::glossary;
use crate::display::markup::{Span, parse, pretty, token};
use crate::model::{Names, Quantity};
use yew::prelude::*;

/// Marks the first use of each term of the glossary that is not among those `seen`, and adds it to
/// them.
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
            text = &text[end..];
            from = 0;
        }
    }
    if parts.is_empty() { text.into() } else { parts.into_iter().chain([text.into()]).collect() }
}

/// Plain text with its terms marked.
pub fn defined(text: &str) -> Html {
    marked(text, &mut Vec::new())
}

/// The CSS class for the letter or sign that opens a styled span.
fn style_class(style: char) -> &'static str {
    match style {
        'a' => "alpha",
        'b' => "beta",
        'c' => "critical",
        'x' => "flow",
        '+' => "good",
        '-' => "bad",
        _ => "strong",
    }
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
            let already_shown = if at == 0 { 0 } else { stop(at - 1).len() };
            marked(&text[already_shown..], seen)
        }
        Span::Math(tex) if stop(at).is_empty() => math(tex, names),
        Span::Math(tex) => math(&format!("{tex} \\text{{{}}}", stop(at)), names),
        Span::Mention(mention) => {
            html! { <bdi data-is={token(mention.vertex)}>{ mention.name(names, pretty) }</bdi> }
        }
        Span::Styled(style, inner) => {
            html! { <span class={style_class(*style)}>{ spans(inner, names, seen) }</span> }
        }
    };
    parts.iter().enumerate().map(one).collect()
}

/// Renders markup, with its formulas, styles and mentions of vertices, which `names` resolves.
pub fn rich(markup: &str, names: &Names) -> Html {
    spans(&parse(markup), names, &mut Vec::new())
}

/// Shows a quantity, or an ellipsis while there is none. A script finds it by `hook` in
/// `data-quantity`, and can read it in full from `data-value` once it is final.
pub fn number(hook: &str, quantity: Option<&Quantity>, is_final: bool, decimals: usize) -> Html {
    let value = if is_final { quantity.and_then(Quantity::value) } else { None };
    let value = value.map(|value| value.to_string());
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
