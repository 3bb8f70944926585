//! An instance, its run or its LP as text to take away.

use super::figures;
use crate::formats;
use crate::formats::settings::Settings;
use crate::model::{Document, Instance, Refusal, named_enum};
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
        Arrivals = "arrivals", "The log of arrivals as text";
    }
}

impl Format {
    /// Whether it is a file of the graph alone, which can be opened again.
    pub fn is_graph(self) -> bool {
        matches!(self, Format::Json | Format::Csv | Format::GraphMl | Format::NodeLink)
    }
}

/// What the user must be told of an export whose text is `text`: that it lacks a part of the graph,
/// or cannot be opened again.
pub(crate) fn export_warnings(doc: &Document, format: Format, text: &str) -> Vec<String> {
    let lack = match format {
        Format::Csv if doc.log.is_some() => Some(
            "The CSV holds the graph without its log of arrivals. Export the log as a second file \
             (--to arrivals), or export JSON, which holds both."
                .into(),
        ),
        Format::Link => formats::too_long_for_page(doc),
        _ => None,
    };
    let excess = formats::too_large_to_reopen(text).filter(|_| format.is_graph());
    lack.into_iter().chain(excess).collect()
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
        Format::Arrivals => formats::log::write(&instance.doc),
        Format::Link => formats::link::write(&instance.doc, settings),
    }
}
