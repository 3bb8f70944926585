//! A scene as a TikZ picture that needs only `\usepackage{tikz}`.

use super::{Anchor, Ink, Mark, Scene, Shape};
use crate::markup::joined;
use crate::sorting::Arrange;

/// Points to a pixel. The usual figure then fits the text width of an article.
const SCALE: f64 = 0.48;

/// Text that TeX prints and does not obey. Letters of other scripts pass through, for XeLaTeX or LuaLaTeX.
pub(crate) fn escaped(text: &str) -> String {
    let one = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '<' | '>' | '|' => format!("${c}$"),
        '-' | '`' | '\'' => format!("{{{c}}}"),
        '₀'..='₉' => format!("$_{}$", u32::from(c) - 0x2080),
        'α' => "$\\alpha$".into(),
        'β' => "$\\beta$".into(),
        '·' => "$\\cdot$".into(),
        '−' => "$-$".into(),
        '…' => "\\ldots{}".into(),
        _ if c.is_control() => " ".into(),
        _ => c.into(),
    };
    text.chars().map(one).collect()
}

fn command(mark: &Mark) -> String {
    let point = |(x, y): (f64, f64)| format!("({x:.1},{y:.1})");
    let fill = mark.fill.map(|ink| format!("fill=probelab{ink:?}"));
    let stroke = mark.stroke.map(|(ink, width)| format!("draw=probelab{ink:?}, line width={:.2}pt", width * SCALE));
    let dash = mark.dash.map(|(dash, gap)| format!("dash pattern=on {:.1}pt off {:.1}pt", dash * SCALE, gap * SCALE));
    let style = joined([fill, stroke, dash].into_iter().flatten(), ", ");
    let node = |at: (f64, f64), text: &str, size: f64, options: &str, series: &str| {
        let ink = mark.fill.unwrap_or(Ink::Text);
        format!(
            "\\node[{options}, text=probelab{ink:?}, \
             font=\\sffamily{series}\\fontsize{{{0:.0}}}{{{0:.0}}}\\selectfont] at {1} {{{2}}};",
            (size * SCALE).max(5.0),
            point(at),
            escaped(text)
        )
    };
    match &mark.shape {
        Shape::Path(points) => format!("\\path[{style}] {};", joined(points.iter().copied().map(point), " -- ")),
        Shape::Lines(ends) => {
            format!(
                "\\path[{style}] {};",
                joined(ends.iter().map(|&[from, to]| point(from) + " -- " + &point(to)), " ")
            )
        }
        Shape::Rect { corner, size, radius } => format!(
            "\\path[{style}, rounded corners={:.1}pt] {} rectangle +{};",
            radius.min(size.0 / 2.0) * SCALE,
            point(*corner),
            point(*size)
        ),
        Shape::Circle { centre, radius } => {
            format!("\\path[{style}] {} circle[radius={:.1}pt];", point(*centre), radius * SCALE)
        }
        Shape::Text { at, text, size, anchor, bold } => {
            let anchor = match anchor {
                Anchor::Start => "anchor=mid west",
                Anchor::Middle => "anchor=mid",
                Anchor::End => "anchor=mid east",
            };
            node(*at, text, *size, anchor, if *bold { "\\bfseries" } else { "" })
        }
        Shape::Upright { at, text, size } => node(*at, text, *size, "rotate=90", ""),
    }
}

pub(crate) fn write(scene: &Scene) -> String {
    let mut inks: Vec<Ink> =
        scene.marks().flat_map(|mark| [mark.fill, mark.stroke.map(|stroke| stroke.0)]).flatten().collect();
    inks.arrange();
    inks.dedup();
    let colours = inks.into_iter().map(|ink| format!("\\definecolor{{probelab{ink:?}}}{{HTML}}{{{}}}", ink.hex()));
    let body = joined(colours.chain(scene.marks().map(command)), "\n  ");
    format!(
        "% Written by probelab. Needs \\usepackage{{tikz}}.\n\\begin{{tikzpicture}}[x={SCALE}pt, \
         y=-{SCALE}pt, inner sep=0pt, line cap=round, line join=round]\n  {body}\n\\end{{tikzpicture}}\n"
    )
}
