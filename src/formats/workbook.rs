//! An xlsx workbook as tab-separated text with the same row numbers.

use super::check_size;
use super::formulas::Formulas;
use super::grid::SAMPLE;
use super::names::is_header;
use crate::model::{Error, quote};
use calamine::{DataRef, Dimensions, Reader, SheetVisible, Xlsx};
use std::collections::{BTreeMap, HashMap};
use std::io::{Cursor, Read};

/// A workbook may unpack to four times the limit of a file, since its XML is wordy.
const UNPACKED_BYTES: u64 = 256 << 20;
/// The most cells that merged ones may fill.
const MOST_FILLED: usize = 4_000_000;

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;
/// Row, then column.
type Cells = BTreeMap<(u32, u32), String>;

pub(super) fn unreadable(cause: impl std::fmt::Display) -> Error {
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
        room = room.checked_sub(size).ok_or_else(|| {
            Error::new("The workbook unpacks to more than 256 MB, which is the limit.")
        })?;
    }
    Ok(())
}

fn address((row, column): (u32, u32)) -> String {
    let letters = std::iter::successors(Some(column), |rest| (rest / 26).checked_sub(1))
        .map(|rest| char::from(b'A' + (rest % 26) as u8));
    format!("{}{}", letters.collect::<Vec<_>>().into_iter().rev().collect::<String>(), row + 1)
}

fn shown(value: &DataRef) -> String {
    match value {
        // Its number would pass for a weight.
        DataRef::DateTime(date) if date.is_datetime() && (0.0..3e6).contains(&date.as_f64()) => {
            match date.to_ymd_hms_milli() {
                (year, month, day, 0, 0, ..) => format!("{year}-{month:02}-{day:02}"),
                (year, month, day, hour, minute, ..) => {
                    format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}")
                }
            }
        }
        DataRef::DateTime(span) => format!("{} days", span.as_f64()),
        other => calamine::Data::from(other.clone()).to_string(),
    }
}

/// A sheet's cells, and the address of its first formula without a result.
fn cells_of(
    book: &mut Book,
    name: &str,
    uncomputed: &HashMap<String, &str>,
) -> Result<(Cells, Option<String>), Error> {
    let (mut cells, mut pending, mut size) = (Cells::new(), None, 0.0);
    let Ok(mut reader) = book.worksheet_cells_reader(name) else { return Ok((cells, None)) };
    while let Some(cell) = reader.next_cell().map_err(unreadable)? {
        let (place, value) = (cell.get_position(), shown(cell.get_value()));
        if place.0 >= 1 << 20 || place.1 >= 1 << 14 {
            return Err(unreadable("its cells are off the sheet"));
        }
        if pending.is_none()
            && !uncomputed.is_empty()
            && uncomputed.get(&address(place)) == Some(&&*value)
        {
            pending = Some(address(place));
        }
        if !value.is_empty() {
            size += value.len() as f64 + 1.0;
            check_size(size)?;
            cells.insert(place, value);
        }
    }
    Ok((cells, pending))
}

/// Gives every cell of a merged range its value. Text that is merged only sideways is a title, and
/// stays single.
fn fill_merged(cells: &mut Cells, ranges: &[Dimensions]) -> Result<usize, Error> {
    let (mut filled, mut size, mut count) = (0, 0.0, 0);
    for &Dimensions { start, end } in ranges {
        let Some(value) = cells.get(&start).cloned() else { continue };
        let last_column = if super::cell::numeric(&value).is_some() { end.1 } else { start.1 };
        count += usize::from((end.0, last_column) != start);
        for place in (start.0..=end.0.min((1 << 20) - 1)).flat_map(|row| {
            (start.1..=last_column.clamp(start.1, (1 << 14) - 1)).map(move |column| (row, column))
        }) {
            (filled, size) = (filled + 1, size + value.len() as f64);
            check_size(size)?;
            if filled > MOST_FILLED {
                return Err(unreadable("its merged cells cover too much"));
            }
            cells.entry(place).or_insert_with(|| value.clone());
        }
    }
    Ok(count)
}

fn as_text<'a>(cells: impl Iterator<Item = (&'a (u32, u32), &'a String)>) -> Result<String, Error> {
    let (mut text, mut row, mut column) = (String::new(), 0, 0);
    for (&(next_row, next_column), value) in cells {
        text.extend(
            (row..next_row)
                .map(|_| '\n')
                .chain((if next_row > row { 0 } else { column }..next_column).map(|_| '\t')),
        );
        (row, column) = (next_row, next_column);
        let is_plain = !value.contains(['\t', '\n', '\r']) && !value.starts_with('"');
        text.push_str(&if is_plain {
            value.clone()
        } else {
            format!("\"{}\"", value.replace('"', "\"\""))
        });
        check_size(text.len() as f64)?;
    }
    Ok(text)
}

/// The first visible sheet with an edge list's header, or else the first with a table, and a remark
/// on what was done.
pub(super) fn read(bytes: &[u8]) -> Result<(String, Option<String>), Error> {
    check_unpacked_size(bytes)?;
    let completed = super::workbook_parts::completed(bytes);
    let bytes = completed.as_deref().unwrap_or(bytes);
    let mut book: Book = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut formulas = Formulas::new(bytes).map_err(unreadable)?;
    let sheets = book.sheets_metadata().to_vec();
    let mut best: Option<((bool, bool, bool), _, _, _)> = None;
    // Many names can point at one large sheet.
    for sheet in sheets.iter().filter(|sheet| sheet.visible == SheetVisible::Visible).take(20) {
        let (cells, pending) = cells_of(&mut book, &sheet.name, &formulas.uncomputed(&sheet.name))?;
        let has_header = as_text(cells.iter().take(4_000))?
            .lines()
            .filter(|line| !line.is_empty())
            .take(SAMPLE)
            .any(|line| is_header(line.split('\t')));
        let is_table = cells.keys().any(|place| cells.contains_key(&(place.0, place.1 + 1)));
        let merit = (has_header, is_table, !cells.is_empty() || pending.is_some());
        if best.as_ref().is_none_or(|(known, ..)| merit > *known) {
            best = Some((merit, cells, pending, &sheet.name));
        }
        if has_header {
            break;
        }
    }
    let (_, mut cells, pending, name) = best
        .filter(|best| best.0.2)
        .ok_or_else(|| Error::new("The workbook has no cells in a visible sheet."))?;
    if let Some(cell) = pending {
        let cause = "this formula has never been calculated; open the workbook in a spreadsheet \
                     program, and save it again";
        return Err(Error::at(format!("sheet {}, cell {cell}", quote(name)), cause));
    }
    let merged =
        fill_merged(&mut cells, &book.merge_cells_by_sheet_name(name).map_err(unreadable)?)?;
    let hidden = sheets.iter().filter(|sheet| sheet.visible != SheetVisible::Visible).count();
    let remarks = [
        (sheets.len() > 1).then(|| {
            format!("Of the workbook's {} sheets, {} was read.", sheets.len(), quote(name))
        }),
        (hidden > 0).then(|| "Hidden sheets were skipped.".into()),
        (merged > 0).then(|| "The value of merged cells was given to each of them.".into()),
    ];
    let remark = crate::display::markup::joined(remarks.into_iter().flatten(), " ");
    Ok((as_text(cells.iter())?, (!remark.is_empty()).then_some(remark)))
}
