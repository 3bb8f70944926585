//! Links: `#v1=` with the instance and settings as zlib-compressed JSON in base64url, or
//! `#example=NAME`.

use super::json_reader::{Object, Reader, object};
use super::reading::{ReadingNotes, nearest};
use super::settings::Settings;
use super::{examples, idle, json, write_json};
use crate::model::{Document, Error, Refusal, limits, quote};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::Value;

/// No setting is nearly this long.
const MOST_SETTING_BYTES: usize = 200_000;

/// Whether the text is an address, or a fragment that starts as probelab's do. It may still fail to
/// open.
pub(crate) fn is_link(text: &str) -> bool {
    let text = text.trim();
    let is_version = |rest: &str| {
        rest.split_once('=').is_some_and(|(version, _)| version.parse::<u32>().is_ok())
    };
    let is_address =
        ["http://", "https://", "file://"].iter().any(|scheme| text.starts_with(scheme))
            && !text.contains([' ', '\t', ',', ';', '\n']);
    is_address
        || text.split_once('#').is_some_and(|(address, fragment)| {
            !address.contains([',', '\n', '{', '"'])
                && (fragment.starts_with("example=")
                    || fragment.strip_prefix('v').is_some_and(is_version))
        })
}

fn as_json(doc: &Document, settings: &Settings) -> String {
    let keys = Value::Object(settings.to_keys()).to_string();
    format!("{{\"instance\":{},{}", write_json(doc, false), &keys[1..])
}

/// The fragment of a graph alone, for saved work. That is not sent as a link, so it may be as large
/// as any graph.
pub(crate) fn write_saved(doc: &Document) -> String {
    match examples::large(doc) {
        Some(example) => format!("#example={}", example.name),
        None => format!("#v1={}", pack(&as_json(doc, &Settings::default()))),
    }
}

/// Reads what [`write_saved`] wrote. It reads the graph alone, so that no setting can keep it from
/// opening.
pub(crate) fn read_saved(link: &str) -> Result<Document, Error> {
    match link.split_once('=') {
        Some(("#example", query)) => {
            let (doc, _) = read_example(query.split('&').next().unwrap_or_default())?;
            Ok(doc)
        }
        Some(("#v1", payload)) => {
            let text = unpack_up_to(payload, "#v1=", 2 * limits::FILE_BYTES)?;
            let reader = Reader::new(&text);
            read_instance(&reader, &reader.top()?, &mut ReadingNotes::new(&Vec::new()))
        }
        _ => Err(Error::new("it holds no graph")),
    }
}

/// The fragment of a link to this graph and these settings, from its `#` on. A graph that is too
/// large for a link is refused.
pub(crate) fn write(doc: &Document, settings: &Settings) -> Result<String, Refusal> {
    if let Some(example) = examples::large(doc) {
        return Ok(write_example(example, settings));
    }
    let json = as_json(doc, settings);
    if json.len() > limits::LINK_BYTES {
        return Err("This graph is too large for a link, which unpacks to at most 16 MB. Share \
                    the JSON file."
            .into());
    }
    Ok(format!("#v1={}", pack(&json)))
}

/// The fragment that names an example, and lists the settings that differ from the example's.
pub(crate) fn write_example(example: &examples::Example, settings: &Settings) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.');
    let usual = example.settings().keys();
    let part = |(key, value): (String, Value)| {
        // A word needs no quotation marks, unless it would then be read as JSON.
        let word = value.as_str().filter(|text| serde_json::from_str::<Value>(text).is_err());
        let text = word.map_or_else(|| value.to_string(), String::from);
        format!("&{key}={}", utf8_percent_encode(&text, ESCAPED))
    };
    let changed = settings.keys().into_iter().filter(|(key, value)| usual.get(key) != Some(value));
    format!("#example={}{}", example.name, changed.map(part).collect::<String>())
}

/// Compresses the text with zlib, and spells it in base64url. A long text is compressed less, for
/// speed.
pub(crate) fn pack(json: &str) -> String {
    let level = if json.len() < 100_000 { 9 } else { 3 };
    let payload =
        URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(json.as_bytes(), level));
    // Markdown would drop a final underscore.
    if payload.ends_with('_') { payload + "=" } else { payload }
}

fn damaged(place: String, cause: &str) -> Error {
    Error::at(place, format!("{cause}. Ask for the link again, or for the file"))
}

/// The JSON that follows `start` in a link: that of a built-in `kind` of thing by its name, or else
/// what is packed there. Returns `None` if the text is not such a link.
pub(crate) fn named_or_packed(
    text: &str,
    start: &str,
    kind: &str,
    built_in: &[(&str, &str)],
) -> Option<Result<String, Error>> {
    let (address, payload) = text.split_once(start)?;
    if address.contains([' ', ',', '\n']) {
        return None;
    }
    // In base64, the zlib headers of the usual levels start with these letters.
    let is_packed = payload.starts_with("eN") || payload.starts_with("eJ") || payload.len() > 40;
    Some(match built_in.iter().find(|&&(name, _)| name == payload) {
        Some(&(_, json)) => Ok(json.into()),
        None if is_packed => unpack(payload, start),
        None => Err(Error::at("the link", format!("there is no {kind} called {}", quote(payload)))),
    })
}

/// Undoes [`pack`], up to the limit of a link. `start` is what stands before the payload, by which
/// an error names its place.
fn unpack(payload: &str, start: &str) -> Result<String, Error> {
    unpack_up_to(payload, start, limits::LINK_BYTES)
}

fn unpack_up_to(payload: &str, start: &str, most_bytes: usize) -> Result<String, Error> {
    let payload: String = payload
        .replace("%3D", "")
        .replace("%3d", "")
        .trim_end_matches('=')
        .split_whitespace()
        .collect();
    if let Some((at, stray)) =
        payload.chars().enumerate().find(|(_, c)| !(c.is_ascii_alphanumeric() || "-_".contains(*c)))
    {
        return Err(damaged(
            format!("character {} after {start}", at + 1),
            &format!("{} cannot be part of a link, so it was altered", quote(&stray.to_string())),
        ));
    }
    let cut = || {
        damaged(
            format!("the link's end, {} characters after {start}", payload.len()),
            "the link is cut short",
        )
    };
    let packed = URL_SAFE_NO_PAD.decode(&payload).map_err(|_| cut())?;
    let bytes =
        decompress_to_vec_zlib_with_limit(&packed, most_bytes).map_err(|error| {
            match error.status {
                TINFLStatus::HasMoreOutput => Error::at(
                    "the link",
                    format!("it unpacks to more than {} MB, which is the limit", most_bytes >> 20),
                ),
                TINFLStatus::FailedCannotMakeProgress | TINFLStatus::NeedsMoreInput => cut(),
                _ => damaged(
                    format!("the part after {start}"),
                    "it fails its checksum, so the link was altered",
                ),
            }
        })?;
    String::from_utf8(bytes)
        .map_err(|_| damaged(format!("the part after {start}"), "it does not hold UTF-8 text"))
}

fn read_instance<'a>(
    reader: &Reader<'a>,
    top: &Object<'a>,
    notes: &mut ReadingNotes,
) -> Result<Document, Error> {
    let instance =
        top.get("instance").ok_or_else(|| Error::at("the link", "it has no “instance”"))?;
    let keys = object(instance).map_err(|cause| Error::at("the link's “instance”", cause))?;
    json::read(reader, &keys, notes)
}

fn read_packed(payload: &str, notes: &mut ReadingNotes) -> Result<(Document, Settings), Error> {
    let text = unpack(payload, "#v1=")?;
    let reader = Reader::new(&text);
    let top = reader.top()?;
    let doc = read_instance(&reader, &top, notes)?;
    idle::warn_of_costs(&doc, notes);
    idle::warn_of_log(&doc, notes);
    let mut keys = Vec::new();
    for (key, raw) in top.given().filter(|&(key, _)| key != "instance") {
        let refusal = || {
            let cause = "it is too long, too large or too deeply nested";
            Error::at(format!("the link's {}", quote(key)), cause)
        };
        if raw.get().len() > MOST_SETTING_BYTES {
            return Err(refusal());
        }
        let value: Value = serde_json::from_str(raw.get()).map_err(|_| refusal())?;
        keys.push((key.to_string(), value));
    }
    Ok((doc, Settings::default().with_keys(keys)?))
}

/// Reads what follows `#example=`: a name, and then any settings as `&key=value`.
fn read_example(query: &str) -> Result<(Document, Settings), Error> {
    let mut parts = query.split('&');
    let name = parts.next().unwrap_or_default();
    let example = examples::find(name).ok_or_else(|| {
        let names: Vec<&str> = examples::ALL.iter().map(|example| example.name).collect();
        Error::at(
            "the link",
            format!(
                "there is no example called {}; did you mean “{}”?",
                quote(name),
                nearest(name, &names).unwrap_or_default()
            ),
        )
    })?;
    let setting = |(key, value): (&str, &str)| {
        // Browsers write a quotation mark as %22.
        let value = percent_encoding::percent_decode_str(value).decode_utf8_lossy();
        (key.into(), serde_json::from_str(&value).unwrap_or_else(|_| value.into()))
    };
    let keys = parts.take(50).filter_map(|part| part.split_once('=')).map(setting);
    Ok((example.doc(), example.settings().with_keys(keys)?))
}

/// Reads the graph and the settings in the fragment of a link.
pub(super) fn read(text: &str, notes: &mut ReadingNotes) -> Result<(Document, Settings), Error> {
    match text.trim().split_once('#').and_then(|(_, fragment)| fragment.split_once('=')) {
        Some(("v1", payload)) => read_packed(payload, notes),
        Some(("example", query)) => read_example(query),
        Some((version, _)) if version.starts_with('v') => Err(Error::at(
            "the link",
            format!(
                "its format is {}, and this probelab reads v1; use a newer probelab",
                quote(version)
            ),
        )),
        _ => Err(Error::at("the link", "it has no #v1= or #example= part, so it holds no graph")),
    }
}
