//! An instance, its run or its LP as text to take away.

use super::figures;
use crate::formats;
use crate::formats::settings::Settings;
use crate::model::{Instance, Refusal, named_enum};
use crate::run::Detail;

named_enum! {
    /// What an export holds, and in which file format.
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

impl Format {
    /// Whether it is a file of the graph alone, which can be opened again.
    pub fn is_graph(self) -> bool {
        matches!(self, Format::Json | Format::Csv | Format::GraphMl | Format::NodeLink)
    }
}

/// The text of the file. For a link, that is only its fragment.
pub(crate) fn export(
    instance: &Instance,
    settings: &Settings,
    format: Format,
) -> Result<String, Refusal> {
    match format {
        Format::Json => Ok(formats::json_file(&instance.doc)),
        Format::Csv => Ok(formats::for_excel(formats::write_csv(&instance.doc, true))),
        Format::GraphMl => formats::write_graphml(&instance.doc),
        Format::NodeLink => Ok(formats::write_node_link(&instance.doc)),
        Format::Svg | Format::Tikz => {
            figures::compose(&figures::of_step(instance, settings)?, format, &instance.doc.title)
        }
        Format::Events => {
            let run = settings.run_in(instance, Detail::Events)?;
            Ok(formats::for_excel(formats::write_events(instance, &run)))
        }
        Format::Lp => formats::write_lp(instance, settings.bound, settings.arrival),
        Format::Link => formats::link::write(&instance.doc, settings),
    }
}
