//! Finds the formulas in a workbook that no spreadsheet has worked out. openpyxl leaves their
//! values empty, and XlsxWriter puts 0 for all. calamine's own reader of formulas expands shared
//! ones without a limit, so it is not used.

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use std::collections::HashMap;
use std::io::{BufReader, Cursor, Read};
use zip::ZipArchive;
use zip::result::ZipError;

/// A workbook, opened to look at the formulas of its sheets.
pub(super) struct Formulas<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// Each sheet's file in the archive, by the sheet's name.
    files: HashMap<String, String>,
    /// The workbook tells a spreadsheet to calculate everything on opening it.
    asks_for_computing: bool,
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let found = element
        .attributes()
        .with_checks(false)
        .flatten()
        .find(|attribute| attribute.key.local_name().as_ref() == name.as_bytes())?;
    unescape(&String::from_utf8_lossy(&found.value)).ok().map(String::from)
}

/// Maps the attribute `key` to the attribute `value`, over all elements with this tag.
fn pairs(xml: &str, tag: &str, [key, value]: [&str; 2]) -> HashMap<String, String> {
    let (mut reader, mut found) = (quick_xml::Reader::from_str(xml), HashMap::new());
    loop {
        match reader.read_event() {
            Ok(Event::Start(element) | Event::Empty(element))
                if element.local_name().as_ref() == tag.as_bytes() =>
            {
                if let Some((key, value)) = attribute(&element, key).zip(attribute(&element, value))
                {
                    found.insert(key, value);
                }
            }
            Ok(Event::Eof) | Err(_) => return found,
            _ => {}
        }
    }
}

impl<'a> Formulas<'a> {
    /// Opens the archive, and finds the files of up to 1,000 sheets.
    pub fn new(bytes: &'a [u8]) -> Result<Self, ZipError> {
        let mut archive = ZipArchive::new(Cursor::new(bytes))?;
        let names: Vec<String> = archive.file_names().map(String::from).collect();
        // A path may be relative or absolute, and in any case.
        let file = |path: &str| {
            let ending = path.trim_start_matches('/').to_lowercase();
            names
                .iter()
                .find(|name| name.replace('\\', "/").to_lowercase().ends_with(&ending))
                .cloned()
        };
        let [book, relations] = ["workbook.xml", "workbook.xml.rels"].map(|path| {
            let mut text = String::new();
            if let Ok(entry) = archive.by_name(&file(path).unwrap_or_default()) {
                _ = entry.take(1 << 20).read_to_string(&mut text);
            }
            text
        });
        let targets = pairs(&relations, "Relationship", ["Id", "Target"]);
        let sheets = pairs(&book, "sheet", ["name", "id"]).into_iter().take(1_000);
        let files =
            sheets.filter_map(|(name, id)| Some((name, file(targets.get(&id)?)?))).collect();
        Ok(Self { archive, files, asks_for_computing: book.contains("fullCalcOnLoad") })
    }

    /// The addresses of one sheet's uncalculated formulas, each with the text that stands in for
    /// its value. Zeros count only if the workbook asks to be calculated, and no formula of the
    /// sheet has another result.
    pub fn uncomputed(&mut self, sheet: &str) -> HashMap<String, &'static str> {
        let mut found = HashMap::new();
        let Some(entry) = self.files.get(sheet).and_then(|file| self.archive.by_name(file).ok())
        else {
            return found;
        };
        let mut reader = quick_xml::Reader::from_reader(BufReader::new(entry));
        let mut buffer = Vec::new();
        let (mut cell, mut value) = (String::new(), String::new());
        let (mut is_text, mut has_formula, mut is_in_value) = (false, false, false);
        let (mut zeros, mut has_results) = (Vec::new(), false);
        loop {
            buffer.clear();
            match reader.read_event_into(&mut buffer) {
                Ok(Event::Start(element)) if element.local_name().as_ref() == b"c" => {
                    cell = attribute(&element, "r").unwrap_or_default();
                    is_text = attribute(&element, "t").is_some_and(|kind| kind == "str");
                    has_formula = false;
                    value.clear();
                }
                Ok(Event::Start(element) | Event::Empty(element)) => {
                    has_formula |= element.local_name().as_ref() == b"f";
                    is_in_value = element.local_name().as_ref() == b"v";
                }
                Ok(Event::Text(text)) if is_in_value => {
                    value += String::from_utf8_lossy(&text).trim()
                }
                Ok(Event::End(element)) if has_formula && element.local_name().as_ref() == b"c" => {
                    match value.as_str() {
                        "" if !is_text => {
                            found.insert(cell.clone(), "");
                        }
                        "0" => zeros.push(cell.clone()),
                        _ => has_results = true,
                    }
                }
                Ok(Event::Eof) | Err(_) => break,
                _ => {}
            }
        }
        if self.asks_for_computing && !has_results {
            found.extend(zeros.into_iter().map(|cell| (cell, "0")));
        }
        found
    }
}
