//! Formats that are known by sight and not read. Each is refused by name, with a way to convert it.

use super::json_reader::Object;
use crate::model::Error;
use quick_xml::events::Event;

/// A format that is not read, and how to convert it to one that is.
struct ForeignFormat {
    name: &'static str,
    advice: String,
}

/// The name of an XML file's first element, in lower case.
pub(super) fn xml_root(text: &str) -> Option<String> {
    if !text.starts_with('<') {
        return None;
    }
    let mut reader = quick_xml::Reader::from_str(text);
    loop {
        match reader.read_event().ok()? {
            Event::Start(element) | Event::Empty(element) => {
                return Some(String::from_utf8_lossy(element.local_name().as_ref()).to_lowercase());
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// A format that the NetworkX function `reader` can read.
fn by_networkx(name: &'static str, reader: &str) -> ForeignFormat {
    let advice = format!(
        "Convert it to GraphML in Python: networkx.write_graphml(networkx.{reader}(FILE), \
         \"graph.graphml\")"
    );
    ForeignFormat { name, advice }
}

impl ForeignFormat {
    fn refusal(&self) -> Error {
        let Self { name, advice } = self;
        Error::new(format!("This is a {name} file, which probelab does not read. {advice}"))
    }
}

/// Whether the text holds PrefLib's orders or approvals. Its weighted graphs are lists of edges.
fn is_preflib(text: &str) -> bool {
    let mut comments = text.lines().take(40).take_while(|line| line.starts_with('#'));
    let kind = comments.find_map(|line| line.strip_prefix("# DATA TYPE:"));
    kind.is_some_and(|kind| ["soc", "soi", "toc", "toi", "cat"].contains(&kind.trim()))
}

/// Whether the lines are SIF with several targets on a line. With one, they are a list of edges.
fn is_sif(text: &str) -> bool {
    let rows =
        || text.lines().take(200).map(|line| line.split_whitespace().take(4).collect::<Vec<_>>());
    let is_relation = |word: &str| ["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"].contains(&word);
    let is_name = |word: &&str| word.parse::<f64>().is_err();
    rows().all(|row| row.len() < 2 || row.len() > 2 && is_relation(row[1]))
        && rows().any(|row| row.get(3).is_some_and(is_name))
}

/// Returns an error if the object is Cytoscape's JSON.
pub(super) fn refuse_json(top: &Object) -> Result<(), Error> {
    let is_cytoscape = top.get("elements").is_some_and(|raw| raw.get().contains("\"data\""));
    let advice = "In Cytoscape, export the network as GraphML. Or write its edges in Python: \
                  pandas.DataFrame(edge[\"data\"] for edge in \
                  json.load(open(FILE))[\"elements\"][\"edges\"]).to_csv(\"edges.csv\")";
    let format = ForeignFormat { name: "Cytoscape JSON", advice: advice.into() };
    if is_cytoscape { Err(format.refusal()) } else { Ok(()) }
}

/// Recognizes a format by `lines`, which are the first that are not comments, in lower case.
fn by_first_lines(lines: &[String]) -> Option<ForeignFormat> {
    let words: Vec<&str> = lines.first()?.split_whitespace().collect();
    let first = *words.first()?;
    let second = lines.get(1).map_or("", String::as_str);
    let opens = |mark: char| lines[0].contains(mark) || second.starts_with(mark);
    let keyword = first.split(['{', '[']).next()?;
    let is_count = |word: &&str| word.bytes().all(|byte| byte.is_ascii_digit());
    // A list of edges can start with “p” too, but its next row does not start with one of DIMACS's
    // letters.
    let is_dimacs = first == "p"
        && words.len() >= 4
        && words[2..].iter().all(is_count)
        && words[1].len() >= 2
        && (["edge", "edges", "col", "asn", "max", "min", "sp", "mat"].contains(&words[1])
            || ["a ", "e ", "n "].iter().any(|start| second.starts_with(start)));
    match keyword {
        "*vertices" | "*network" => Some(by_networkx("Pajek", "read_pajek")),
        "graph" | "digraph" | "strict"
            if opens('{') && !lines[0].contains("{'") && !lines[0].ends_with(" {}") =>
        {
            Some(by_networkx("Graphviz DOT", "nx_pydot.read_dot"))
        }
        "graph" if opens('[') => Some(by_networkx("GML", "read_gml")),
        "creator" | "version"
            if lines.iter().any(|line| line == "graph" || line.starts_with("graph [")) =>
        {
            Some(by_networkx("GML", "read_gml"))
        }
        "leda.graph" => Some(by_networkx("LEDA", "read_leda")),
        "dl" if words.len() == 1 && second.starts_with('n') || lines[0].contains('=') => {
            let advice = "Keep only the rows below “data:”.";
            Some(ForeignFormat { name: "UCINET DL", advice: advice.into() })
        }
        _ if is_dimacs => {
            let advice =
                "Keep only its edges: awk '$1 == \"a\" || $1 == \"e\" { print $2, $3, $4 }' FILE";
            Some(ForeignFormat { name: "DIMACS", advice: advice.into() })
        }
        _ => None,
    }
}

/// Returns an error if the text is in a format that is known and not read.
pub(super) fn refuse(text: &str, xml_root: Option<&str>) -> Result<(), Error> {
    let starts_with =
        |mark: &&str| text.get(..mark.len()).is_some_and(|head| head.eq_ignore_ascii_case(mark));
    let is_remark = |line: &&str| {
        line.is_empty()
            || *line == "c"
            || ["#", "%", "//", "/*", "* ", "*/", "c ", "c\t"]
                .iter()
                .any(|mark| line.starts_with(mark))
            || *line == "*"
    };
    let lines: Vec<String> = text
        .lines()
        .map(str::trim)
        .filter(|line| !is_remark(line))
        .take(4)
        .map(|line| line.chars().take(200).collect::<String>().to_lowercase())
        .collect();
    let known = match xml_root {
        Some("gexf") => Some(by_networkx("GEXF", "read_gexf")),
        _ if ["<!doctype", "<html", "<?xml", "<svg", "%pdf-"].iter().any(starts_with) => {
            return Err(Error::new(
                "This is a web page, a picture, a PDF or other XML, and not a graph. Open a JSON, \
                 CSV, xlsx, GraphML or Matrix Market file.",
            ));
        }
        _ if is_preflib(text) => {
            let advice = "Write each voter's choices as edges: awk -F'[:,{} ]+' '!/^#/ { for (n = 0; \
                          n < $1; n++) { v++; for (i = 2; i <= NF; i++) if ($i != \"\") print \
                          \"voter\" v, $i } }' FILE";
            Some(ForeignFormat { name: "PrefLib", advice: advice.into() })
        }
        _ if is_sif(text) => {
            let advice = "Write one edge on each line: awk '{ for (i = 3; i <= NF; i++) print $1, \
                          $i }' FILE";
            Some(ForeignFormat { name: "SIF", advice: advice.into() })
        }
        _ => by_first_lines(&lines),
    };
    known.map_or(Ok(()), |format| Err(format.refusal()))
}
