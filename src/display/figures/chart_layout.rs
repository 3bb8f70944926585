//! Lays a chart out: legend, axes, grid and series.

use super::chart::{Chart, Series, Style};
use super::scene::{Anchor, Ink, Mark, Point, Scene, Taken, clipped, text_width};
use crate::model::significant;

const FONT: f64 = 12.5;

/// About `count` round numbers from `low` to `high`.
pub(super) fn ticks(low: f64, high: f64, count: f64) -> Vec<f64> {
    let rough = (high - low) / count.clamp(2.0, 10.0);
    let power = libm::pow(10.0, libm::log10(rough).floor());
    let step = power
        * [1.0, 2.0, 2.5, 5.0]
            .into_iter()
            .find(|factor| factor * power >= rough * 0.999)
            .unwrap_or(10.0);
    let first = (low / step - 1e-9).ceil();
    (0..12)
        .map(|at| (first + f64::from(at)) * step + 0.0)
        .take_while(|tick| *tick <= high + step * 1e-6)
        .collect()
}

/// Ticks are round, so only a zoomed axis uses all the digits.
fn label(tick: f64) -> String {
    significant(tick, 9)
}

fn sample(series: &Series, (x, y): Point) -> Mark {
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

/// Returns the height it took.
fn legend(chart: &Chart, scene: &mut Scene) -> f64 {
    let (mut x, mut y, mut marks) = (2.0, 8.0, Vec::new());
    for series in chart.series.iter().filter(|series| !series.name.is_empty()) {
        let name = clipped(&series.name, FONT, scene.width - 28.0);
        let width = text_width(&name, FONT) + 24.0;
        if x + width > scene.width && x > 2.0 {
            (x, y) = (2.0, y + 17.0);
        }
        marks.extend([
            sample(series, (x, y)),
            Mark::text((x + 23.0, y), name, FONT, Anchor::Start, Ink::Text),
        ]);
        x += width + 10.0;
    }
    let height = if marks.is_empty() { 0.0 } else { y + 8.0 };
    scene.add("", marks);
    height
}

fn plot(series: &Series, at: &dyn Fn(Point) -> Point) -> Vec<Mark> {
    let points: Vec<Point> = series.points.iter().map(|&point| at(point)).collect();
    let dots =
        |radius: f64| points.iter().map(move |&point| Mark::circle(point, radius, series.ink));
    let column = |width: f64, &(x, y): &Point| {
        let (corner, foot) = (at((x - width / 2.0, y)), at((x + width / 2.0, 0.0)));
        Mark::rect(
            (corner.0 + 0.5, corner.1),
            ((foot.0 - corner.0 - 1.0).max(1.0), foot.1 - corner.1),
            1.0,
            series.ink,
        )
    };
    let mut marks: Vec<Mark> = match series.style {
        Style::Line => vec![Mark::line(points.clone(), series.ink, 2.2)],
        Style::Dashed => vec![Mark::line(points.clone(), series.ink, 1.8).dashed(Some((5.0, 5.0)))],
        Style::Dotted => [Mark::line(points.clone(), series.ink, 2.0)]
            .into_iter()
            .chain(dots(3.3).filter(|_| points.len() <= 40))
            .collect(),
        Style::Dots => dots(5.0).collect(),
        Style::Specks => dots(2.2).collect(),
        Style::Columns(width) => series.points.iter().map(|point| column(width, point)).collect(),
        Style::Region => vec![Mark::area(points.clone(), series.ink)],
    };
    marks.extend(
        series.points.iter().zip(&series.spans).map(|(&(x, _), &(low, high))| {
            Mark::line([at((x, low)), at((x, high))], series.ink, 1.5)
        }),
    );
    marks
}

pub(super) fn draw(chart: &Chart, scene: &mut Scene) {
    let top = legend(chart, scene) + if chart.markers.is_empty() { 8.0 } else { 20.0 };
    let bottom = (scene.height - 38.0).max(top + 20.0);
    let ((x_low, x_high), (mut y_low, mut y_high)) = (chart.x_range(), chart.y_range());
    let pad = (y_high - y_low) * 0.04;
    (y_low, y_high) = (if chart.is_zoomed { y_low - pad } else { y_low }, y_high + pad);
    let y_ticks = ticks(y_low, y_high, (bottom - top) / 34.0);
    let left = 26.0
        + y_ticks.iter().fold(0.0, |widest: f64, &tick| widest.max(text_width(&label(tick), FONT)));
    let right = (scene.width - 14.0).max(left + 20.0);
    let at = |(x, y): Point| {
        (
            left + (x - x_low) / (x_high - x_low) * (right - left),
            bottom - (y - y_low) / (y_high - y_low) * (bottom - top),
        )
    };

    let mut frame = Vec::new();
    for tick in y_ticks {
        let y = at((x_low, tick)).1;
        frame.extend([
            Mark::line([(left, y), (right, y)], Ink::Rule, 1.0),
            Mark::text((left - 6.0, y), label(tick), FONT, Anchor::End, Ink::Muted),
        ]);
    }
    for tick in ticks(x_low, x_high, (right - left) / 55.0)
        .into_iter()
        .filter(|tick| !chart.is_counted || tick.fract() == 0.0)
    {
        let x = at((tick, y_low)).0;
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
        let is_g = series.name == "g" || series.name.starts_with("g(");
        let is_price = ["alpha", "beta"].contains(&series.ink.term());
        scene.add("", plot(series, &at)).term = if is_g {
            "g"
        } else if is_price {
            series.ink.term()
        } else {
            ""
        };
    }
    let mut taken = Taken::default();
    for (x, name, ink) in chart.markers.iter().filter(|marker| (x_low..=x_high).contains(&marker.0))
    {
        let (x, room) = (at((*x, y_low)).0, text_width(name, FONT) + 6.0);
        let spot = (x.min(scene.width - room / 2.0).max(room / 2.0), top - 10.0);
        let text = taken
            .claim(spot, (room, FONT))
            .then(|| Mark::text(spot, name, FONT, Anchor::Middle, *ink).bold(true));
        scene
            .add(
                "",
                [Mark::line([(x, top), (x, bottom)], *ink, 2.0).dashed(Some((4.0, 4.0)))]
                    .into_iter()
                    .chain(text)
                    .collect(),
            )
            .term = if *ink == Ink::Critical { ink.term() } else { "" };
    }
}
