//! A scene as a TikZ picture that needs only `\usepackage{tikz}`.

use super::{Anchor, Ink, Mark, Scene, Shape};
use crate::display::markup::joined;

/// Points to a pixel, unless the figure would then overrun the page.
const SCALE: f64 = 0.48;
/// The text area of the class `article`, in points, with a little to spare.
const PAGE: (f64, f64) = (344.0, 540.0);
/// In pixels: a wider scene is scaled down.
pub(crate) const WIDTH: f64 = PAGE.0 / SCALE;

/// Signs that pdfLaTeX does not know, each followed by its form in math mode.
const MATH: &str = "\
    α \\alpha β \\beta γ \\gamma δ \\delta ε \\varepsilon ζ \\zeta η \\eta θ \\theta ι \\iota κ \
     \\kappa λ \\lambda μ \\mu ν \\nu ξ \\xi ο o π \\pi ρ \\rho σ \\sigma ς \\varsigma τ \\tau υ \
     \\upsilon φ \\varphi χ \\chi ψ \\psi ω \\omega Γ \\Gamma Δ \\Delta Θ \\Theta Λ \\Lambda Ξ \
     \\Xi Π \\Pi Σ \\Sigma Φ \\Phi Ψ \\Psi Ω \\Omega ℓ \\ell · \\cdot × \\times ± \\pm − - ≈ \
     \\approx ≠ \\neq ≤ \\leq ≥ \\geq < < > > | | ∈ \\in ∋ \\ni ⊆ \\subseteq ⊈ \\not\\subseteq ∅ \
     \\emptyset ∞ \\infty ∑ \\sum ∏ \\prod ∫ \\int ⌈ \\lceil ⌉ \\rceil ⋯ \\cdots → \\rightarrow ← \
     \\leftarrow ↑ \\uparrow ↓ \\downarrow ✓ \\surd ✗ \\times ½ \\frac12 ′ {}' ᵢ {}_i ₖ {}_k ₙ \
     {}_n ⁰ {}^0 ¹ {}^1 ² {}^2 ³ {}^3 ⁴ {}^4 ⁱ {}^i ⁿ {}^n ⁻ {}^- ᵀ {}^T";

fn in_math(sign: char) -> Option<&'static str> {
    let mut words = MATH.split_whitespace();
    while let (Some(known), Some(form)) = (words.next(), words.next()) {
        if known.starts_with(sign) {
            return Some(form);
        }
    }
    None
}

/// Text that TeX prints and does not obey. Letters of other scripts pass through, for XeLaTeX or
/// LuaLaTeX.
pub(crate) fn escaped(text: &str) -> String {
    let one = |c: char| match c {
        _ if c.is_ascii_alphanumeric() => c.into(),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '-' | '`' | '\'' => format!("{{{c}}}"),
        '₀'..='₉' => format!("$_{}$", u32::from(c) - 0x2080),
        '…' => "\\ldots{}".into(),
        '‘' => "{`}".into(),
        '’' => "{'}".into(),
        '“' => "{``}".into(),
        '”' => "{''}".into(),
        '–' => "{--}".into(),
        '—' => "{---}".into(),
        '\u{a0}' => "~".into(),
        '\u{2009}' | '\u{202f}' => "\\,".into(),
        '\u{200b}' | '\u{2060}' => String::new(),
        _ if c.is_control() => " ".into(),
        _ => in_math(c).map_or_else(|| c.into(), |form| format!("${form}$")),
    };
    text.chars().map(one).collect()
}

/// The TikZ command that paints a mark, at `scale` points to a pixel.
fn command(mark: &Mark, scale: f64) -> String {
    let point = |(x, y): (f64, f64)| format!("({x:.1},{y:.1})");
    let fill = mark.fill.map(|ink| format!("fill=probelab{ink:?}"));
    let stroke = mark
        .stroke
        .map(|(ink, width)| format!("draw=probelab{ink:?}, line width={:.2}pt", width * scale));
    let dash = mark.dash.map(|(dash, gap)| {
        format!("dash pattern=on {:.1}pt off {:.1}pt", dash * scale, gap * scale)
    });
    let style = joined([fill, stroke, dash].into_iter().flatten(), ", ");
    let node = |at: (f64, f64), text: &str, size: f64, options: &str, series: &str| {
        let ink = mark.fill.unwrap_or(Ink::Text);
        format!(
            "\\node[{options}, text=probelab{ink:?}, \
             font=\\sffamily{series}\\fontsize{{{0:.0}}}{{{0:.0}}}\\selectfont] at {1} {{{2}}};",
            (size * scale).max(5.0),
            point(at),
            escaped(text)
        )
    };
    match &mark.shape {
        Shape::Path(points) => {
            format!("\\path[{style}] {};", joined(points.iter().copied().map(point), " -- "))
        }
        Shape::Lines(ends) => {
            format!(
                "\\path[{style}] {};",
                joined(ends.iter().map(|&[from, to]| point(from) + " -- " + &point(to)), " ")
            )
        }
        Shape::Rect { corner, size, radius } => format!(
            "\\path[{style}, rounded corners={:.1}pt] {} rectangle +{};",
            radius.min(size.0 / 2.0) * scale,
            point(*corner),
            point(*size)
        ),
        Shape::Circle { centre, radius } => {
            format!("\\path[{style}] {} circle[radius={:.1}pt];", point(*centre), radius * scale)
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

fn picture(scene: &Scene) -> String {
    let scale = SCALE.min(PAGE.0 / scene.width).min(PAGE.1 / scene.height);
    let mut inks: Vec<Ink> = scene
        .marks()
        .flat_map(|mark| [mark.fill, mark.stroke.map(|(ink, _)| ink)])
        .flatten()
        .collect();
    inks.sort();
    inks.dedup();
    let colours = inks
        .into_iter()
        .map(|ink| format!("\\definecolor{{probelab{ink:?}}}{{HTML}}{{{}}}", ink.hex()));
    let frame =
        format!("\\useasboundingbox (0,0) rectangle ({:.1},{:.1});", scene.width, scene.height);
    let body = joined(
        colours.chain([frame]).chain(scene.marks().map(|mark| command(mark, scale))),
        "\n  ",
    );
    format!(
        "\\noindent\\begin{{tikzpicture}}[x={scale:.3}pt, y=-{scale:.3}pt, inner sep=0pt, line \
         cap=round, line join=round]\n  {body}\n\\end{{tikzpicture}}\n"
    )
}

/// One picture for each scene, one under another, so that a page may break between them.
pub(crate) fn write(scenes: &[Scene]) -> String {
    format!(
        "% Written by probelab. Needs \\usepackage{{tikz}}.\n{}",
        joined(scenes.iter().map(picture), "\\par\\medskip\n")
    )
}
