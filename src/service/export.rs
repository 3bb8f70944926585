//! An instance, its run or its LP as text to take away.

use crate::duals::charging;
#[cfg(target_arch = "wasm32")]
use crate::figures::Ink;
use crate::figures::{Figure, Picture, Scene, svg, tikz};
use crate::formats;
use crate::model::{Arriver, Instance, Refusal, World, named_enum};
use crate::run::{Frame, Run};
use crate::settings::Settings;

/// A figure with more is no longer one that a page can hold.
pub(super) const MOST_SIDE: usize = 60;

named_enum! {
    pub(crate) enum Format {
        Json = "json", "Graph as JSON";
        Csv = "csv", "Graph as CSV";
        Svg = "svg", "This step as SVG";
        Tikz = "tikz", "This step as TikZ";
        Events = "events", "The run’s events as CSV";
        Lp = "lp", "The chosen LP in CPLEX format";
        Link = "link", "Link";
        GraphMl = "graphml", "Graph as GraphML";
        NodeLink = "node-link", "Graph for NetworkX, as node-link JSON";
    }
}

fn scene(instance: &Instance, settings: &Settings) -> Result<Scene, Refusal> {
    let graph = &instance.graph;
    let side = graph.offline_count().max(graph.online_count());
    if side > MOST_SIDE {
        return Err(Refusal::TooLarge(format!(
            "A figure holds up to {MOST_SIDE} vertices a side, and this graph has {side}. Cut out a part of it first."
        )));
    }
    let picture = if settings.step > 0 {
        let run = settings.run(instance)?;
        picture_at(instance, settings, &run, &Frame::at(graph, &run, settings.step))
    } else {
        dressed(instance, settings, Picture::whole(instance, settings.arrival), None)
    };
    let height = (side as f64 * 100.0).clamp(160.0, 520.0).max(side as f64 * 19.0) + 26.0;
    Ok(Figure::Graph(picture).scene(700.0, height))
}

/// With the chosen edge, and the coins if they are revealed.
pub(crate) fn dressed(instance: &Instance, settings: &Settings, picture: Picture, in_hand: Option<Arriver>) -> Picture {
    let picture = picture.choosing(&instance.graph, settings.chosen_edge(instance));
    if settings.coins { picture.with_coins(&instance.graph, &World::new(settings.seed), in_hand) } else { picture }
}

pub(super) fn picture_at(instance: &Instance, settings: &Settings, run: &Run, frame: &Frame) -> Picture {
    let mut picture = Picture::whole(instance, settings.arrival).at(&instance.graph, run, frame);
    if charging::undefined(&instance.graph, run.setup).is_none() {
        picture = picture.with_charges(instance, &charging::charges(&instance.graph, run), frame.cursor);
    }
    dressed(instance, settings, picture, frame.current.map(|event| run.turns[event.turn].arriver))
}

/// A figure where it stands on screen.
#[derive(serde::Serialize, serde::Deserialize)]
#[cfg(target_arch = "wasm32")]
pub(crate) struct Placed {
    pub title: String,
    pub figure: Figure,
    pub corner: (f64, f64),
    pub size: (f64, f64),
}

/// The figures of a screen as one SVG or TikZ picture. Those that stand side by side still do, each under its title.
#[cfg(target_arch = "wasm32")]
pub(crate) fn compose(figures: &[Placed], format: Format, title: &str) -> Result<String, Refusal> {
    let left =
        figures.iter().map(|own| own.corner.0).reduce(f64::min).ok_or("There is no figure on this screen to save.")?;
    let mut scene = Scene::new(0.0, 0.0);
    for row in figures.chunk_by(|a, b| (a.corner.1 - b.corner.1).abs() < 40.0) {
        let top = scene.height;
        for Placed { title, figure, corner, size } in row {
            let (mut heading, x) = (Scene::new(size.0, 24.0), corner.0 - left);
            heading.write((0.0, 10.0), title, 14.0, Ink::Text, 1);
            scene.include(heading, (x, top));
            scene.include(figure.scene(size.0, size.1), (x, top + 26.0));
        }
        scene.height += 14.0;
    }
    Ok(if format == Format::Tikz { tikz::write(&scene) } else { svg::write(&scene, title) })
}

/// A link comes as its fragment.
pub(crate) fn export(instance: &Instance, settings: &Settings, format: Format) -> Result<String, Refusal> {
    match format {
        Format::Json => Ok(formats::write_json(&instance.doc, true)),
        Format::Csv => Ok(formats::for_excel(formats::write_csv(&instance.doc, true))),
        Format::GraphMl => formats::write_graphml(&instance.doc),
        Format::NodeLink => Ok(formats::write_node_link(&instance.doc)),
        Format::Svg => Ok(svg::write(&scene(instance, settings)?, &instance.doc.title)),
        Format::Tikz => Ok(tikz::write(&scene(instance, settings)?)),
        Format::Events => Ok(formats::for_excel(formats::write_events(instance, &settings.run(instance)?))),
        Format::Lp => formats::write_lp(instance, settings.bound, settings.arrival),
        Format::Link => formats::link::write(&instance.doc, settings),
    }
}
