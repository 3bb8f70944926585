//! An instance, its run or its LP as text to take away.

use crate::algorithms::{Frame, Run};
use crate::analysis::charging;
use crate::figures::{Figure, Picture, Scene, svg, tikz};
use crate::formats::{self, Settings};
use crate::model::{Instance, named_enum};

/// A figure with more is no longer one that a page can hold.
const MOST_SIDE: usize = 60;

named_enum! {
    pub(crate) enum Format {
        Json = "json", "Graph as JSON";
        Csv = "csv", "Graph as CSV";
        Svg = "svg", "This step as SVG";
        Tikz = "tikz", "This step as TikZ";
        Events = "events", "The run’s events as CSV";
        Lp = "lp", "The chosen LP in CPLEX format";
        Link = "link", "Link";
    }
}

fn scene(instance: &Instance, settings: &Settings) -> Result<Scene, String> {
    let graph = &instance.graph;
    let side = graph.offline_count().max(graph.online_count());
    if side > MOST_SIDE {
        return Err(format!(
            "A figure holds up to {MOST_SIDE} vertices a side, and this graph has {side}. Cut out a part of it first."
        ));
    }
    let mut picture = Picture::whole(instance, settings.arrival);
    if settings.step > 0 {
        let run: Run = settings.run(instance)?;
        let frame = Frame::at(graph, &run, settings.step);
        picture = picture.at(graph, &run, &frame);
        if charging::undefined(graph, run.setup).is_none() {
            picture = picture.with_charges(instance, &charging::charges(graph, &run), frame.cursor);
        }
    }
    let height = (side as f64 * 100.0).clamp(160.0, 520.0).max(side as f64 * 19.0) + 26.0;
    Ok(Figure::Graph(picture.choosing(graph, settings.chosen_edge(instance))).scene(700.0, height))
}

/// A link comes as its fragment.
pub(crate) fn export(instance: &Instance, settings: &Settings, format: Format) -> Result<String, String> {
    match format {
        Format::Json => Ok(formats::write_json(&instance.doc, true)),
        Format::Csv => Ok(formats::write_csv(&instance.doc)),
        Format::Svg => Ok(svg::write(&scene(instance, settings)?, &instance.doc.title)),
        Format::Tikz => Ok(tikz::write(&scene(instance, settings)?)),
        Format::Events => Ok(formats::write_events(instance, &settings.run(instance)?)),
        Format::Lp => formats::write_lp(instance, settings.bound, settings.arrival),
        Format::Link => formats::link::write(&instance.doc, settings),
    }
}
