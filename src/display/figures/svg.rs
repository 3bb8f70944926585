//! A scene as SVG. The page and the file writer share the elements and differ only in how they
//! spell a colour.

use super::{Anchor, Ink, Mark, Scene, Shape};
use crate::display::markup::joined;

/// One SVG element. Its text is not yet escaped.
pub(crate) struct Element<'a> {
    pub tag: &'static str,
    pub attributes: Vec<(&'static str, String)>,
    pub text: Option<&'a str>,
}

/// Tenths of a pixel are enough, and whole numbers print much faster than floats.
fn px(value: f64) -> String {
    let tenths = (value * 10.0).round() as i32;
    let sign = if tenths < 0 { "-" } else { "" };
    let size = tenths.unsigned_abs();
    format!("{sign}{}.{}", size / 10, size % 10)
}

fn pair((x, y): (f64, f64)) -> String {
    px(x) + "," + &px(y)
}

/// The element that paints a mark. `colour` spells an ink as the value of an attribute.
pub(crate) fn element(mark: &Mark, colour: fn(Ink) -> String) -> Element<'_> {
    let (tag, mut attributes, text) = match &mark.shape {
        Shape::Path(points) => {
            ("polyline", vec![("points", joined(points.iter().copied().map(pair), " "))], None)
        }
        Shape::Lines(ends) => {
            let segments = ends.iter().map(|&[from, to]| format!("M{} {}", pair(from), pair(to)));
            ("path", vec![("d", joined(segments, ""))], None)
        }
        Shape::Rect { corner, size, radius } => (
            "rect",
            vec![
                ("x", px(corner.0)),
                ("y", px(corner.1)),
                ("width", px(size.0)),
                ("height", px(size.1)),
                ("rx", px(*radius)),
            ],
            None,
        ),
        Shape::Circle { centre, radius } => {
            ("circle", vec![("cx", px(centre.0)), ("cy", px(centre.1)), ("r", px(*radius))], None)
        }
        Shape::Text { at, text, size, anchor, bold } => {
            let anchor = match anchor {
                Anchor::Start => "start",
                Anchor::Middle => "middle",
                Anchor::End => "end",
            };
            let weight = if *bold { "600" } else { "400" };
            (
                "text",
                vec![
                    ("x", px(at.0)),
                    ("y", px(at.1 + size * 0.35)),
                    ("font-size", px(*size)),
                    ("text-anchor", anchor.into()),
                    ("font-weight", weight.into()),
                ],
                Some(text.as_str()),
            )
        }
        Shape::Upright { at, text, size } => {
            let turn = format!("translate({} {}) rotate(-90)", px(at.0 + size * 0.35), px(at.1));
            (
                "text",
                vec![
                    ("transform", turn),
                    ("font-size", px(*size)),
                    ("text-anchor", "middle".into()),
                ],
                Some(text.as_str()),
            )
        }
    };
    attributes.push(("fill", mark.fill.map_or_else(|| "none".into(), colour)));
    if let Some((ink, width)) = mark.stroke {
        attributes.extend([("stroke", colour(ink)), ("stroke-width", px(width))]);
    }
    if let Some((dash, gap)) = mark.dash {
        attributes.push(("stroke-dasharray", px(dash) + " " + &px(gap)));
    }
    Element { tag, attributes, text }
}

/// Escapes text for XML. Control characters are replaced, since XML cannot hold most of them at
/// all.
pub(crate) fn escaped(text: &str) -> String {
    let legal =
        text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), "\u{fffd}");
    legal.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// A complete SVG file, in the light colours on white, with a margin of 8 pixels.
pub(crate) fn write(scene: &Scene, title: &str) -> String {
    let (width, height) = (scene.width.ceil() + 16.0, scene.height.ceil() + 16.0);
    let mut file = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"-8 -8 {width} {height}\" font-family=\"Inter, Helvetica, Arial, sans-serif\" \
         stroke-linecap=\"round\" stroke-linejoin=\"round\">\n<title>{}</title>\n<rect x=\"-8\" \
         y=\"-8\" width=\"{width}\" height=\"{height}\" fill=\"#FFFFFF\"/>\n",
        escaped(title)
    );
    for mark in scene.marks() {
        let Element { tag, attributes, text } = element(mark, |ink| format!("#{}", ink.hex()));
        let attributes =
            joined(attributes.iter().map(|(name, value)| format!("{name}=\"{value}\"")), " ");
        file += &match text {
            Some(text) => format!("<{tag} {attributes}>{}</{tag}>\n", escaped(text)),
            None => format!("<{tag} {attributes}/>\n"),
        };
    }
    file + "</svg>\n"
}
