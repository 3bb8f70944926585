//! Plain shapes in pixels, with named colours.

use serde::{Deserialize, Serialize};

macro_rules! inks {
    ($($variant:ident = $name:literal, $light:literal;)+) => {
        /// One colour per idea. The page takes each from the style sheet by name, and files use its
        /// value in the light theme.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
        pub(crate) enum Ink { $($variant),+ }

        impl Ink {
            /// Every ink, in the order of declaration.
            pub const ALL: &[Ink] = &[$(Ink::$variant),+];

            /// The CSS expression for this colour, which follows the page's theme.
            pub fn variable(self) -> &'static str {
                match self { $(Ink::$variant => concat!("var(--", $name, ")")),+ }
            }

            /// The colour in the light theme, as six hexadecimal digits.
            pub fn hex(self) -> &'static str {
                match self { $(Ink::$variant => $light),+ }
            }
        }
    };
}

inks! {
    Text = "text", "1B2330";
    Muted = "muted", "535F70";
    Faint = "faint", "8A94A3";
    Rule = "rule", "DDE1E7";
    Surface = "surface", "FFFFFF";
    Alpha = "alpha", "0B62C4";
    AlphaSoft = "alpha-soft", "CFE2F8";
    Beta = "beta", "AD4A08";
    BetaSoft = "beta-soft", "F4D2B0";
    Critical = "critical", "6D3BC4";
    Good = "good", "13703F";
    GoodSoft = "good-soft", "E0F3E8";
    GoodMid = "good-mid", "8FCBA8";
    Bad = "bad", "BB2F25";
    Now = "now", "FFF1BF";
    Flow = "flow", "0A6E7C";
    FlowSoft = "flow-soft", "BFE6EB";
    BadMid = "bad-mid", "F6C3BE";
}

impl Ink {
    /// The term of a formula that has this colour.
    pub(super) fn term(self) -> &'static str {
        match self {
            Ink::Alpha | Ink::AlphaSoft => "alpha",
            Ink::Beta | Ink::BetaSoft => "beta",
            Ink::Critical => "critical",
            Ink::Flow => "lp",
            Ink::Muted => "opt",
            Ink::Good => "alg",
            _ => "",
        }
    }
}

/// Which part of a text stands at its position.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

/// An x and a y, or a width and a height. In a scene, y grows downwards.
pub(super) type Point = (f64, f64);

/// The geometry of a mark. The `radius` of a rectangle rounds its corners.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Shape {
    /// Closed if it has a fill.
    Path(Vec<Point>),
    /// Straight lines that do not join.
    Lines(Vec<[Point; 2]>),
    Rect {
        corner: Point,
        size: Point,
        radius: f64,
    },
    Circle {
        centre: Point,
        radius: f64,
    },
    /// `at` is halfway up the letters.
    Text {
        at: Point,
        text: String,
        size: f64,
        anchor: Anchor,
        bold: bool,
    },
    /// Turned to read upwards.
    Upright {
        at: Point,
        text: String,
        size: f64,
    },
}

/// A shape with its paint. Text is written in the colour of its fill.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mark {
    pub shape: Shape,
    pub fill: Option<Ink>,
    /// The colour and the width of the outline.
    pub stroke: Option<(Ink, f64)>,
    /// The lengths of dash and gap.
    pub dash: Option<Point>,
}

impl Mark {
    fn filled(shape: Shape, ink: Ink) -> Self {
        Self { shape, fill: Some(ink), stroke: None, dash: None }
    }

    /// An open path through the points.
    pub fn line(points: impl Into<Vec<Point>>, ink: Ink, width: f64) -> Self {
        Self {
            shape: Shape::Path(points.into()),
            fill: None,
            stroke: Some((ink, width)),
            dash: None,
        }
    }

    /// Many separate segments, as a single mark.
    pub fn lines(ends: Vec<[Point; 2]>, ink: Ink, width: f64) -> Self {
        Self { shape: Shape::Lines(ends), fill: None, stroke: Some((ink, width)), dash: None }
    }

    /// A filled polygon.
    pub fn area(points: Vec<Point>, ink: Ink) -> Self {
        Self::filled(Shape::Path(points), ink)
    }

    /// A filled rectangle from its top left corner. A negative width or height counts as 0.
    pub fn rect(corner: Point, size: Point, radius: f64, ink: Ink) -> Self {
        Self::filled(Shape::Rect { corner, size: (size.0.max(0.0), size.1.max(0.0)), radius }, ink)
    }

    /// A filled rectangle around its centre.
    pub fn boxed(centre: Point, size: Point, radius: f64, ink: Ink) -> Self {
        Self::rect((centre.0 - size.0 / 2.0, centre.1 - size.1 / 2.0), size, radius, ink)
    }

    /// A filled circle.
    pub fn circle(centre: Point, radius: f64, ink: Ink) -> Self {
        Self::filled(Shape::Circle { centre, radius }, ink)
    }

    /// One line of text, centred vertically on `at`.
    pub fn text(at: Point, text: impl Into<String>, size: f64, anchor: Anchor, ink: Ink) -> Self {
        Self::filled(Shape::Text { at, text: text.into(), size, anchor, bold: false }, ink)
    }

    /// Text that is centred on `at` and reads upwards.
    pub fn upright(at: Point, text: impl Into<String>, size: f64, ink: Ink) -> Self {
        Self::filled(Shape::Upright { at, text: text.into(), size }, ink)
    }

    /// Sets the weight of horizontal text, and leaves other shapes as they are.
    pub fn bold(mut self, is_bold: bool) -> Self {
        if let Shape::Text { bold, .. } = &mut self.shape {
            *bold = is_bold;
        }
        self
    }

    /// Adds an outline, and keeps the fill.
    pub fn outlined(self, ink: Ink, width: f64) -> Self {
        Self { stroke: Some((ink, width)), ..self }
    }

    fn shifted(mut self, by: Point) -> Self {
        let points: Vec<&mut Point> = match &mut self.shape {
            Shape::Path(points) => points.iter_mut().collect(),
            Shape::Lines(ends) => ends.iter_mut().flatten().collect(),
            Shape::Rect { corner: at, .. } | Shape::Circle { centre: at, .. } => vec![at],
            Shape::Text { at, .. } | Shape::Upright { at, .. } => vec![at],
        };
        for point in points {
            *point = (point.0 + by.0, point.1 + by.1);
        }
        self
    }

    /// Sets the lengths of dash and gap. `None` makes the stroke solid.
    pub fn dashed(self, dash: Option<Point>) -> Self {
        Self { dash, ..self }
    }
}

/// Marks that stand for one thing.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Group {
    pub marks: Vec<Mark>,
    /// What it stands for, as in [`crate::display::markup::token`]. May be empty.
    pub token: String,
    /// What a screen reader says. A group with a label can take the keyboard's focus.
    pub label: String,
    /// `data-quantity` and `data-value`.
    pub hook: Option<(String, f64)>,
    /// The term of a formula that it shows, by which pointing at that term lights it up. May be
    /// empty.
    pub term: &'static str,
    /// It slides into place from this far away.
    pub slides_from: Option<Point>,
}

/// A figure after layout, which the page and the file writers only have to paint.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scene {
    pub width: f64,
    pub height: f64,
    /// Under everything else: marks that are slow to paint and seldom change.
    pub backdrop: Vec<Mark>,
    /// From the bottom up, and never empty. A group that comes or goes shifts only those in its
    /// own layer.
    pub layers: Vec<Vec<Group>>,
}

impl Scene {
    /// A blank scene with one layer.
    pub fn new(width: f64, height: f64) -> Self {
        Self { width, height, backdrop: Vec::new(), layers: vec![Vec::new()] }
    }

    /// Puts whatever is added from now on in a new top layer.
    pub(super) fn start_layer(&mut self) {
        self.layers.push(Vec::new());
    }

    /// Adds a group to the top layer, and returns it so that its other fields can be set.
    pub(super) fn add(&mut self, token: &str, marks: Vec<Mark>) -> &mut Group {
        let top = self.layers.len() - 1;
        let at = self.layers[top].len();
        self.layers[top].push(Group { marks, token: token.into(), ..Group::default() });
        &mut self.layers[top][at]
    }

    /// Adds another scene with its corner here, and grows to hold it.
    pub fn include(&mut self, other: Scene, corner: Point) {
        self.width = self.width.max(corner.0 + other.width);
        self.height = self.height.max(corner.1 + other.height);
        self.add("", other.marks().map(|mark| mark.clone().shifted(corner)).collect());
    }

    /// Text that runs from `at` to the right edge, in so many lines at most. Returns the height
    /// that it takes.
    pub fn write(&mut self, at: Point, text: &str, size: f64, ink: Ink, most_lines: usize) -> f64 {
        let room = self.width - at.0;
        let mut lines = vec![String::new()];
        for word in text.split(' ') {
            let last = lines.len() - 1;
            if lines.len() < most_lines
                && text_width(&format!("{}{word}", lines[last]), size) > room
            {
                lines.push(String::new());
            }
            if let Some(line) = lines.last_mut() {
                line.extend([word, " "]);
            }
        }
        let line = |(row, line): (usize, &String)| {
            let start = (at.0, at.1 + row as f64 * size * 1.3);
            Mark::text(start, clipped(line.trim_end(), size, room), size, Anchor::Start, ink)
        };
        self.add("", lines.iter().enumerate().map(line).collect());
        lines.len() as f64 * size * 1.3
    }

    /// Every mark, in drawing order.
    pub(super) fn marks(&self) -> impl Iterator<Item = &Mark> {
        self.backdrop.iter().chain(self.layers.iter().flatten().flat_map(|group| &group.marks))
    }
}

/// Estimates the width of `text` at this font size. It errs on the wide side, since layout cannot
/// ask the font.
pub(super) fn text_width(text: &str, size: f64) -> f64 {
    let width = |c: char| match c {
        ' ' | '.' | ',' | ':' | 'i' | 'l' | 'j' | '·' => 0.3,
        't' | 'f' | 'r' | '(' | ')' | '/' | '₀'..='₉' => 0.42,
        'm' | 'w' | 'M' | 'W' | '%' => 0.9,
        'A'..='Z' => 0.7,
        '\u{2e80}'.. => 1.05,
        _ => 0.61,
    };
    text.chars().map(width).sum::<f64>() * size
}

/// `text`, cut to fit `room`.
pub(super) fn clipped(text: &str, size: f64, room: f64) -> String {
    let mut kept: String = text.chars().take(120).collect();
    if text_width(&kept, size) <= room {
        return kept;
    }
    while text_width(&kept, size) + 0.8 * size > room && kept.chars().count() > 1 {
        kept.pop();
    }
    kept + "…"
}

/// Keeps labels apart, by remembering the centre and size of each one that has been placed.
#[derive(Clone, Default)]
pub(super) struct LabelSpace {
    boxes: Vec<(Point, Point)>,
}

impl LabelSpace {
    /// Reserves a box unless it overlaps an earlier one, and returns whether it did so.
    pub fn claim(&mut self, centre: Point, size: Point) -> bool {
        let is_clear = self.boxes.iter().all(|(other, extent)| {
            2.0 * (centre.0 - other.0).abs() >= size.0 + extent.0
                || 2.0 * (centre.1 - other.1).abs() >= size.1 + extent.1
        });
        if is_clear {
            self.boxes.push((centre, size));
        }
        is_clear
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exports_have_the_colours_of_the_light_theme() {
        let sheet = std::fs::read_to_string("www/base.css").unwrap().replace("#fff;", "#ffffff;");
        for ink in Ink::ALL {
            let name = ink.variable().trim_start_matches("var(").trim_end_matches(')');
            let (_, first_value) = sheet.split_once(&format!("{name}: #")).unwrap();
            assert_eq!(first_value[..6].to_uppercase(), ink.hex(), "{name}");
        }
    }
}
