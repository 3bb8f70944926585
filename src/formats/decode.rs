//! Bytes to text: other encodings, and workbooks. The page loads this part only when a file needs it.

use super::{check_size, grid::SAMPLE, header::is_header};
use crate::model::Error;
use calamine::{DataRef, Reader, Xlsx};
use std::io::{Cursor, Read};

/// A workbook may unpack to four times the limit of a file, since its XML is wordy.
const UNPACKED_BYTES: u64 = 256 << 20;

/// The text of a file that needs no decoding.
pub(crate) fn as_text(bytes: &[u8]) -> Option<&str> {
    std::str::from_utf8(bytes).ok().filter(|_| !bytes.contains(&0))
}

/// The text of any supported file, and a remark on how it was obtained.
pub(crate) fn decode(bytes: &[u8]) -> Result<(String, Option<String>), Error> {
    check_size(bytes.len() as f64)?;
    if let Some(text) = as_text(bytes) {
        return Ok((text.into(), None));
    }
    if bytes.starts_with(b"PK") {
        // The reader's arithmetic can overflow on a forged cell address.
        return std::panic::catch_unwind(|| workbook(bytes)).unwrap_or_else(|_| Err(unreadable("it is damaged")));
    }
    if bytes.starts_with(&[0xD0, 0xCF, 0x11, 0xE0]) {
        return Err(Error::new("This is an old or a password-protected Excel file. Save it as xlsx or CSV."));
    }
    // Without a byte-order mark, UTF-16 shows in the zero half of its digits and separators.
    let zeros = |parity: usize| {
        bytes.iter().take(400).skip(parity).step_by(2).filter(|&&byte| byte == 0).count() * 5 > bytes.len().min(400)
    };
    let guess = match (zeros(0), zeros(1)) {
        (false, true) => encoding_rs::UTF_16LE,
        (true, false) => encoding_rs::UTF_16BE,
        _ => encoding_rs::WINDOWS_1252,
    };
    let (text, encoding, is_damaged) = guess.decode(bytes);
    if text.chars().any(|c| c < ' ' && !c.is_whitespace() && c != '\x1a') {
        return Err(Error::new("This is not a text file or an xlsx workbook. If it is compressed, unpack it first."));
    }
    if is_damaged {
        let line = text.split('\u{fffd}').next().map_or(1, |good| good.matches('\n').count() + 1);
        return Err(Error::at(
            format!("line {line}"),
            format!("the text is not valid {}; save the file again as UTF-8", encoding.name()),
        ));
    }
    Ok((
        text.into_owned(),
        (encoding == encoding_rs::WINDOWS_1252).then(|| "The file is not UTF-8, and was read as Windows-1252.".into()),
    ))
}

fn unreadable(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("The workbook cannot be read: {cause}. Save it again as xlsx or CSV."))
}

/// Unpacks into nothing first, because the sizes that an archive states can be false.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), Error> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut room = UNPACKED_BYTES;
    for at in 0..archive.len() {
        let entry = archive.by_index(at).map_err(unreadable)?;
        let size = if entry.size() > room {
            entry.size()
        } else {
            std::io::copy(&mut entry.take(room + 1), &mut std::io::sink()).map_err(unreadable)?
        };
        room = room
            .checked_sub(size)
            .ok_or_else(|| Error::new("The workbook unpacks to more than 256 MB, which is the limit."))?;
    }
    Ok(())
}

/// The first sheet with an edge list's header, or else the first with any cells, as tab-separated text with the same row numbers.
fn workbook(bytes: &[u8]) -> Result<(String, Option<String>), Error> {
    check_unpacked_size(bytes)?;
    let mut book: Xlsx<_> = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let names = book.sheet_names();
    let mut best = None;
    for name in &names {
        let Ok(mut cells) = book.worksheet_cells_reader(name) else { continue };
        let (mut text, mut row, mut column) = (String::new(), 0, 0);
        while let Some(cell) = cells.next_cell().map_err(unreadable)? {
            let value = match cell.get_value() {
                DataRef::Empty => continue,
                other => calamine::Data::from(other.clone()).to_string(),
            };
            let (next_row, next_column) = cell.get_position();
            if (next_row, next_column) < (row, column) || next_row >= 1 << 20 || next_column >= 1 << 14 {
                return Err(unreadable("its cells are out of order or off the sheet"));
            }
            text.extend(
                (row..next_row)
                    .map(|_| '\n')
                    .chain((if next_row > row { 0 } else { column }..next_column).map(|_| '\t')),
            );
            (row, column) = (next_row, next_column);
            let is_plain = !value.contains(['\t', '\n', '\r']) && !value.starts_with('"');
            text.push_str(&if is_plain { value } else { format!("\"{}\"", value.replace('"', "\"\"")) });
            check_size(text.len() as f64)?;
        }
        let has_header = text.lines().take(SAMPLE).any(|line| is_header(line.split('\t').take(200)));
        if has_header || best.is_none() && !text.is_empty() {
            best = Some((text, name));
        }
        if has_header {
            break;
        }
    }
    let (text, name) = best.ok_or_else(|| Error::new("The workbook has no cells."))?;
    let remark = || format!("Of the workbook's {} sheets, {} was read.", names.len(), crate::model::quote(name));
    Ok((text, (names.len() > 1).then(remark)))
}
