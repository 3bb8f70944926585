//! Lays a chart out: legend, axes, grid and series.

use super::chart::{Chart, Series, Style};
use super::scene::{Anchor, Ink, LabelSpace, Mark, Point, Scene, clipped, text_width};
use crate::model::significant;

const FONT: f64 = 12.5;
/// A dotted line with more points than this is drawn without its dots.
const MOST_DOTS: usize = 40;

/// About `count` round numbers from `low` to `high`. Their spacing is 1, 2, 2.5 or 5 times a power
/// of ten.
pub(super) fn ticks(low: f64, high: f64, count: f64) -> Vec<f64> {
    let even_spacing = (high - low) / count.clamp(2.0, 10.0);
    let power = libm::pow(10.0, libm::log10(even_spacing).floor());
    let is_enough = |factor: &f64| factor * power >= even_spacing * 0.999;
    let step = power * [1.0, 2.0, 2.5, 5.0].into_iter().find(is_enough).unwrap_or(10.0);
    let first = (low / step - 1e-9).ceil();
    // Adding 0 turns −0 into 0.
    (0..12)
        .map(|at| (first + f64::from(at)) * step + 0.0)
        .take_while(|tick| *tick <= high + step * 1e-6)
        .collect()
}

/// Ticks are round, so only a zoomed axis uses all the digits.
fn label(tick: f64) -> String {
    significant(tick, 9)
}

/// The mark that stands for a series in the legend.
fn swatch(series: &Series, (x, y): Point) -> Mark {
    match series.style {
        Style::Region | Style::Columns(_) => {
            Mark::boxed((x + 9.0, y), (14.0, 11.0), 2.0, series.ink)
        }
        Style::Dots => Mark::circle((x + 9.0, y), 4.5, series.ink),
        Style::Specks => Mark::circle((x + 9.0, y), 2.5, series.ink),
        style => Mark::line([(x, y), (x + 18.0, y)], series.ink, 2.2)
            .dashed((style == Style::Dashed).then_some((4.0, 4.0))),
    }
}

/// Draws the legend at the top of the scene, and returns its height.
fn legend(chart: &Chart, scene: &mut Scene) -> f64 {
    let (mut x, mut y) = (2.0, 8.0);
    let mut marks = Vec::new();
    for series in chart.series.iter().filter(|series| !series.name.is_empty()) {
        let name = clipped(&series.name, FONT, scene.width - 28.0);
        let width = text_width(&name, FONT) + 24.0;
        if x + width > scene.width && x > 2.0 {
            (x, y) = (2.0, y + 17.0);
        }
        marks.extend([
            swatch(series, (x, y)),
            Mark::text((x + 23.0, y), name, FONT, Anchor::Start, Ink::Text),
        ]);
        x += width + 10.0;
    }
    let height = if marks.is_empty() { 0.0 } else { y + 8.0 };
    scene.add("", marks);
    height
}

/// The marks of one series. `at` maps a point of the data to pixels.
fn plot(series: &Series, at: &dyn Fn(Point) -> Point) -> Vec<Mark> {
    let points: Vec<Point> = series.points.iter().map(|&point| at(point)).collect();
    let dots =
        |radius: f64| points.iter().map(move |&point| Mark::circle(point, radius, series.ink));
    let column = |width: f64, &(x, y): &Point| {
        let (left, top) = at((x - width / 2.0, y));
        let (right, bottom) = at((x + width / 2.0, 0.0));
        let size = ((right - left - 1.0).max(1.0), bottom - top);
        Mark::rect((left + 0.5, top), size, 1.0, series.ink)
    };
    let mut marks: Vec<Mark> = match series.style {
        Style::Line => vec![Mark::line(points.clone(), series.ink, 2.2)],
        Style::Dashed => vec![Mark::line(points.clone(), series.ink, 1.8).dashed(Some((5.0, 5.0)))],
        Style::Dotted => {
            let mut marks = vec![Mark::line(points.clone(), series.ink, 2.0)];
            if points.len() <= MOST_DOTS {
                marks.extend(dots(3.3));
            }
            marks
        }
        Style::Dots => dots(5.0).collect(),
        Style::Specks => dots(2.2).collect(),
        Style::Columns(width) => series.points.iter().map(|point| column(width, point)).collect(),
        Style::Region => vec![Mark::area(points.clone(), series.ink)],
    };
    for (&(x, _), &(low, high)) in series.points.iter().zip(&series.spans) {
        marks.push(Mark::line([at((x, low)), at((x, high))], series.ink, 1.5));
    }
    marks
}

/// The term of a formula that a series shows: the function g, a dual variable, or none.
fn term_of(series: &Series) -> &'static str {
    if series.name == "g" || series.name.starts_with("g(") {
        return "g";
    }
    match series.ink.term() {
        dual @ ("alpha" | "beta") => dual,
        _ => "",
    }
}

/// Draws the chart so that it fills the scene.
pub(super) fn draw(chart: &Chart, scene: &mut Scene) {
    let top = legend(chart, scene) + if chart.markers.is_empty() { 8.0 } else { 20.0 };
    let bottom = (scene.height - 38.0).max(top + 20.0);
    let (x_low, x_high) = chart.x_range();
    let (mut y_low, mut y_high) = chart.y_range();
    let pad = (y_high - y_low) * 0.04;
    y_high += pad;
    if chart.is_zoomed {
        y_low -= pad;
    }
    let y_ticks = ticks(y_low, y_high, (bottom - top) / 34.0);
    let tick_widths = y_ticks.iter().map(|&tick| text_width(&label(tick), FONT));
    let left = 26.0 + tick_widths.fold(0.0, f64::max);
    let right = (scene.width - 14.0).max(left + 20.0);
    let at = |(x, y): Point| {
        (
            left + (x - x_low) / (x_high - x_low) * (right - left),
            bottom - (y - y_low) / (y_high - y_low) * (bottom - top),
        )
    };

    let mut frame = Vec::new();
    for tick in y_ticks {
        let (_, y) = at((x_low, tick));
        frame.extend([
            Mark::line([(left, y), (right, y)], Ink::Rule, 1.0),
            Mark::text((left - 6.0, y), label(tick), FONT, Anchor::End, Ink::Muted),
        ]);
    }
    for tick in ticks(x_low, x_high, (right - left) / 55.0) {
        if chart.is_counted && tick.fract() != 0.0 {
            continue;
        }
        let (x, _) = at((tick, y_low));
        frame.extend([
            Mark::line([(x, bottom), (x, bottom + 4.0)], Ink::Faint, 1.0),
            Mark::text((x, bottom + 13.0), label(tick), FONT, Anchor::Middle, Ink::Muted),
        ]);
    }
    frame.push(Mark::line([(left, top), (left, bottom), (right, bottom)], Ink::Faint, 1.0));
    frame.push(Mark::text(
        ((left + right) / 2.0, bottom + 29.0),
        clipped(&chart.x_label, FONT, right - left + 20.0),
        FONT,
        Anchor::Middle,
        Ink::Muted,
    ));
    frame.push(Mark::upright(
        (8.0, (top + bottom) / 2.0),
        clipped(&chart.y_label, FONT, bottom - top + 50.0),
        FONT,
        Ink::Muted,
    ));
    scene.add("", frame);
    for series in &chart.series {
        scene.add("", plot(series, &at)).term = term_of(series);
    }
    let mut space = LabelSpace::default();
    for &(value, ref name, ink) in &chart.markers {
        if !(x_low..=x_high).contains(&value) {
            continue;
        }
        let (x, _) = at((value, y_low));
        let room = text_width(name, FONT) + 6.0;
        let spot = (x.min(scene.width - room / 2.0).max(room / 2.0), top - 10.0);
        let line = Mark::line([(x, top), (x, bottom)], ink, 2.0).dashed(Some((4.0, 4.0)));
        let mut marks = vec![line];
        if space.claim(spot, (room, FONT)) {
            marks.push(Mark::text(spot, name, FONT, Anchor::Middle, ink).bold(true));
        }
        scene.add("", marks).term = if ink == Ink::Critical { ink.term() } else { "" };
    }
}
