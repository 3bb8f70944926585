//! The text beside a vertex. A number that is cut short would read as another, so where room is
//! scarce the words are abbreviated, and then whole notes are left out. Only a name is ever cut.

use super::{Layout, OFFLINE};
use crate::display::figures::picture::{Meter, Node};
use crate::display::figures::scene::{clipped, text_width};

/// Each word with its symbol, which the glossary explains.
const ABBREVIATIONS: [(&str, &str); 9] = [
    ("weight ", "w "),
    ("patience ", "ℓ "),
    ("rank ", "y "),
    ("rate ", "r "),
    ("level ", "h "),
    (" probes left", " left"),
    (" probe left", " left"),
    ("leaving ", "leave "),
    (" left to spend", " to spend"),
];

/// The text of a vertex's weight, if its first note gives one.
pub(super) fn weight_of(node: &Node) -> Option<&str> {
    node.notes.first()?.strip_prefix("weight ")
}

fn abbreviated(note: &str) -> String {
    if let Some(amount) = note.strip_prefix("probe budget ") {
        return format!("{amount} to spend");
    }
    if let Some((came, count)) = note.strip_suffix(" came").and_then(|rest| rest.split_once(" of "))
    {
        return format!("{came}/{count}");
    }
    ABBREVIATIONS.iter().fold(note.into(), |note, (word, symbol)| note.replacen(word, symbol, 1))
}

impl Layout<'_> {
    /// The parts of a vertex's text on each line, and the width that a line may have.
    fn arranged(&self, side: usize, node: &Node, is_short: bool) -> (Vec<Vec<String>>, f64) {
        let mut parts = Vec::new();
        if !self.names_fit {
            parts.push(node.name.clone());
        }
        let is_weight_inside = side == OFFLINE && self.has_weights_inside;
        for note in node.notes.iter().skip(usize::from(is_weight_inside)) {
            parts.push(if is_short { abbreviated(note) } else { note.clone() });
        }
        if !self.has_meter_rows {
            let wording = |meter: &Meter| meter.wordings()[if is_short { 2 } else { 0 }].clone();
            parts.extend(node.meters.iter().map(wording));
            parts.extend(node.meters.iter().filter_map(Meter::dual_label));
        }
        let has_gauge = node.gauge.is_some();
        let meter_rows = if self.has_meter_rows { node.meters.len() } else { 0 };
        let lines_in_pitch = (self.pitch / (self.font + 5.0)) as usize;
        let line_count = lines_in_pitch.saturating_sub(usize::from(has_gauge) + meter_rows);
        let room = self.margins[side] - self.radius - 9.0;
        // With no line of its own, the text shares one with the gauge.
        let width = if line_count == 0 && has_gauge { room * 0.4 } else { room };
        // The last line holds all the parts that are left.
        let (alone, rest) = parts.split_at(line_count.saturating_sub(1).min(parts.len()));
        let mut lines: Vec<Vec<String>> = alone.iter().map(|part| vec![part.clone()]).collect();
        if !rest.is_empty() {
            lines.push(rest.to_vec());
        }
        (lines, width)
    }

    /// Whether a column needs abbreviations. It has them throughout or not at all.
    pub(super) fn is_cramped(&self, side: usize) -> bool {
        let overflows = |node: &Node| {
            let (lines, width) = self.arranged(side, node, false);
            let is_name = |parts: &[String]| !self.names_fit && parts == [node.name.as_str()];
            lines
                .iter()
                .any(|parts| !is_name(parts) && text_width(&parts.join(" · "), self.font) > width)
        };
        self.nodes(side).iter().any(overflows)
    }

    /// The text beside a vertex, in as many lines as there is room for.
    pub(super) fn lines(&self, side: usize, node: &Node, is_cramped: bool) -> Vec<String> {
        let (lines, width) = self.arranged(side, node, is_cramped);
        let mut fitted = Vec::new();
        for (at, parts) in lines.iter().enumerate() {
            let mut prefixes = (1..=parts.len()).rev().map(|kept| parts[..kept].join(" · "));
            if let Some(line) = prefixes.find(|line| text_width(line, self.font) <= width) {
                fitted.push(line);
            } else if at == 0 && !self.names_fit {
                fitted.push(clipped(&node.name, self.font, width));
            }
        }
        fitted
    }
}

#[cfg(test)]
mod tests {
    use crate::display::figures::{Figure, Shape};
    use crate::formats::examples;
    use crate::formats::settings::Settings;
    use crate::jobs::figures::as_in_run;
    use crate::model::Instance;

    fn texts(name: &str, step: usize, (width, height): (f64, f64)) -> Vec<String> {
        let example = examples::find(name).unwrap();
        let figures = as_in_run(
            &Instance::new(example.doc()),
            &Settings { step, plots: false, ..example.settings() },
        );
        let graph = figures.iter().find(|shown| matches!(shown.figure, Figure::Graph(_))).unwrap();
        let scene = graph.figure.scene(width, height);
        let marks = scene.layers.iter().flatten().flat_map(|group| &group.marks);
        marks
            .filter_map(|mark| {
                if let Shape::Text { text, .. } = &mark.shape { Some(text.clone()) } else { None }
            })
            .collect()
    }

    #[test]
    fn no_label_of_an_example_is_cut_on_a_phone() {
        for example in examples::ALL.iter().filter(|example| example.name != "scouts") {
            for step in [0, 2, 5, 999] {
                let texts = texts(example.name, step, (322.0, 230.0));
                assert!(
                    texts.iter().all(|text| !text.contains('…')),
                    "{} {step}: {texts:?}",
                    example.name
                );
            }
        }
    }

    #[test]
    fn ranking_keeps_every_weight_and_rank_on_a_phone() {
        let (texts, doc) = (
            texts("ranks-and-weights", 999, (322.0, 230.0)),
            examples::find("ranks-and-weights").unwrap().doc(),
        );
        let count = |words: [&str; 2]| {
            texts.iter().filter(|text| words.iter().any(|word| text.contains(word))).count()
        };
        assert_eq!(
            [count(["w ", "weight "]), count(["y 0", "rank 0"])],
            [doc.offline.len(); 2],
            "{texts:?}"
        );
    }

    #[test]
    fn the_limits_and_their_dual_variables_stay_on_a_phone() {
        let expected = [
            ("hotel", "π 2.33"),
            ("last-bid", "θ 0.50"),
            ("last-bid", "$8 left"),
            ("tired-of-offers", "ρ 0.50"),
            ("costly-tests", "3 to spend"),
            ("restless-shoppers", "leave 0.5"),
            ("adwords", "0/400"),
        ];
        for (name, text) in expected {
            let texts = texts(name, 0, (350.0, 300.0));
            assert!(texts.iter().any(|shown| shown == text), "{text} is not in {texts:?}");
        }
    }

    #[test]
    fn a_number_that_is_1_throughout_is_left_out() {
        let has = |name: &str, word: &str| {
            texts(name, 0, (700.0, 400.0)).iter().any(|text| text.starts_with(word))
        };
        assert!(
            !has("first-look", "patience")
                && has("first-look", "weight")
                && has("no-fixed-ranking", "patience")
        );
        assert!(!has("triangle", "weight") && !has("triangle", "1") && has("shop", "$5"));
    }
}
