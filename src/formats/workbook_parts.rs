//! Completes a workbook from a small writer. Those may leave out the part that says where the
//! workbook is, or the types of its sheets, and calamine needs both.

use std::io::{Cursor, Read, Write};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

const ROOT: &str = "_rels/.rels";
const SHEETS: &str = "xl/_rels/workbook.xml.rels";
const TYPES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// A copy of the workbook with the missing parts. `None` if nothing is missing, or the archive
/// cannot be read.
pub(super) fn completed(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).ok()?;
    let mut sheets = String::new();
    archive.by_name(SHEETS).ok()?.take(1 << 20).read_to_string(&mut sheets).ok()?;
    let mut parts = Vec::new();
    if archive.index_for_name(ROOT).is_none() {
        let book = format!(
            r#"<Relationship Id="book" Type="{TYPES}/officeDocument" Target="xl/workbook.xml"/>"#
        );
        parts.push((ROOT, format!("<Relationships>{book}</Relationships>")));
    }
    if !sheets.contains("Type=") {
        let typed = sheets.replace("Target=", &format!(r#"Type="{TYPES}/worksheet" Target="#));
        parts.push((SHEETS, typed));
    }
    if parts.is_empty() {
        return None;
    }
    let mut copy = ZipWriter::new(Cursor::new(Vec::new()));
    for at in 0..archive.len() {
        let entry = archive.by_index_raw(at).ok()?;
        if parts.iter().all(|&(name, _)| name != entry.name()) {
            copy.raw_copy_file(entry).ok()?;
        }
    }
    for (name, text) in parts {
        let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        copy.start_file(name, options).ok()?;
        copy.write_all(text.as_bytes()).ok()?;
    }
    Some(copy.finish().ok()?.into_inner())
}
