//! What a lecturer has typed for a stop: text, with TeX between dollar signs.

use crate::formats::caption::{CaptionPart, parts};
use crate::model::Names;
use crate::ui::widgets::math;
use yew::prelude::*;

/// Shows a caption, with its formulas typeset.
pub fn caption(text: &str) -> Html {
    let part = |part: CaptionPart| match part {
        CaptionPart::Text(text) => Html::from(text),
        CaptionPart::Math(tex) => math(&tex, &Names::default()),
    };
    parts(text).into_iter().map(part).collect()
}

/// A stop that is text alone. Its first line is the heading, and each further line a paragraph.
pub fn slide(text: &str) -> Html {
    let mut lines = text.lines().filter(|line| !line.trim().is_empty());
    html! {
        <div class="view text-stop">
            <article class="card">
                <h2>{ caption(lines.next().unwrap_or("This stop has no text yet.")) }</h2>
                { for lines.map(|line| html! { <p class="sentence">{ caption(line) }</p> }) }
            </article>
        </div>
    }
}
