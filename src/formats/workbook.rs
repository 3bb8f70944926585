//! An xlsx workbook as tab-separated text with the same row numbers.

use super::cell::numeric;
use super::decode::Decoded;
use super::formulas::Formulas;
use super::grid::SAMPLE;
use super::names::is_header;
use super::{check_size, workbook_parts};
use crate::display::markup::{abridged, joined};
use crate::model::{Error, quote};
use calamine::{DataRef, Dimensions, Reader, Sheet, SheetVisible, Xlsx};
use std::collections::{BTreeMap, HashMap};
use std::io::{Cursor, Read};

/// A workbook may unpack to four times the limit of a file, since its XML is wordy.
const UNPACKED_BYTES: u64 = 256 << 20;
/// The most cells that merged ones may fill.
const MOST_FILLED: usize = 4_000_000;
/// The size of a sheet in Excel.
const SHEET_ROWS: u32 = 1 << 20;
const SHEET_COLUMNS: u32 = 1 << 14;

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;
/// Row, then column.
type Cells = BTreeMap<(u32, u32), String>;

/// The error for a damaged workbook.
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

/// A cell's name in a spreadsheet, such as B3 for row 2 and column 1.
fn address((row, column): (u32, u32)) -> String {
    let letters = std::iter::successors(Some(column), |rest| (rest / 26).checked_sub(1))
        .map(|rest| char::from(b'A' + (rest % 26) as u8));
    format!("{}{}", letters.collect::<Vec<_>>().into_iter().rev().collect::<String>(), row + 1)
}

/// A cell's value as text.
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
        let place @ (row, column) = cell.get_position();
        let value = shown(cell.get_value());
        if row >= SHEET_ROWS || column >= SHEET_COLUMNS {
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

/// Gives every cell of a merged range its value, and returns how many ranges were spread. Text is
/// spread only downwards, since text that is merged sideways is a title.
fn fill_merged(cells: &mut Cells, ranges: &[Dimensions]) -> Result<usize, Error> {
    let (mut filled, mut size, mut count) = (0, 0.0, 0);
    for &Dimensions { start, end } in ranges {
        let Some(value) = cells.get(&start).cloned() else { continue };
        let ((top, left), (bottom, right)) = (start, end);
        let right = if numeric(&value).is_some() { right } else { left };
        count += usize::from((bottom, right) != start);
        for row in top..=bottom.min(SHEET_ROWS - 1) {
            for column in left..=right.clamp(left, SHEET_COLUMNS - 1) {
                filled += 1;
                size += value.len() as f64;
                check_size(size)?;
                if filled > MOST_FILLED {
                    return Err(unreadable("its merged cells cover too much"));
                }
                cells.entry((row, column)).or_insert_with(|| value.clone());
            }
        }
    }
    Ok(count)
}

/// Cells, in reading order, as tab-separated text.
fn as_text<'a>(cells: impl Iterator<Item = (&'a (u32, u32), &'a String)>) -> Result<String, Error> {
    let (mut text, mut row, mut column) = (String::new(), 0, 0);
    for (&(next_row, next_column), value) in cells {
        if next_row > row {
            column = 0;
        }
        text.extend((row..next_row).map(|_| '\n'));
        text.extend((column..next_column).map(|_| '\t'));
        (row, column) = (next_row, next_column);
        let is_plain = !value.contains(['\t', '\n', '\r']) && !value.starts_with('"');
        if is_plain {
            text += value;
        } else {
            text += &format!("\"{}\"", value.replace('"', "\"\""));
        }
        check_size(text.len() as f64)?;
    }
    Ok(text)
}

/// How likely a sheet is to hold the graph. Merits compare field by field, in this order.
#[derive(PartialEq, PartialOrd)]
struct Merit {
    has_header: bool,
    /// Two cells stand side by side.
    is_table: bool,
    has_cells: bool,
}

/// A sheet's place, its cells, and the address of its first formula without a result.
type Chosen = (usize, Cells, Option<String>);

/// The first of these sheets with an edge list's header, or else the first with a table.
fn likeliest<'s>(
    book: &mut Book,
    formulas: &mut Formulas,
    sheets: impl Iterator<Item = (usize, &'s Sheet)>,
) -> Result<Option<Chosen>, Error> {
    let mut best: Option<(Merit, Chosen)> = None;
    // Many names can point at one large sheet.
    for (at, sheet) in sheets.take(20) {
        let (cells, pending) = cells_of(book, &sheet.name, &formulas.uncomputed(&sheet.name))?;
        let has_header = as_text(cells.iter().take(4_000))?
            .lines()
            .filter(|line| !line.is_empty())
            .take(SAMPLE)
            .any(|line| is_header(line.split('\t')));
        let is_table = cells.keys().any(|&(row, column)| cells.contains_key(&(row, column + 1)));
        let merit =
            Merit { has_header, is_table, has_cells: !cells.is_empty() || pending.is_some() };
        if best.as_ref().is_none_or(|(known, ..)| merit > *known) {
            best = Some((merit, (at, cells, pending)));
        }
        if has_header {
            break;
        }
    }
    Ok(best.filter(|(merit, _)| merit.has_cells).map(|(_, chosen)| chosen))
}

/// Reads the sheet with the `wanted` name or number, or else the likeliest of those that are visible.
pub(super) fn read(bytes: &[u8], wanted: Option<&str>) -> Result<Decoded, Error> {
    check_unpacked_size(bytes)?;
    let completed = workbook_parts::completed(bytes);
    let bytes = completed.as_deref().unwrap_or(bytes);
    let mut book: Book = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut formulas = Formulas::new(bytes).map_err(unreadable)?;
    let sheets = book.sheets_metadata().to_vec();
    let place = |wanted: &str| {
        let by_number =
            || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < sheets.len());
        sheets.iter().position(|sheet| sheet.name == wanted).or_else(by_number).ok_or_else(|| {
            let names = abridged(sheets.iter().map(|sheet| quote(&sheet.name)), ", ");
            Error::new(format!("The workbook has no sheet {}. It has {names}.", quote(wanted)))
        })
    };
    let wanted = wanted.map(place).transpose()?;
    let is_open = |&(at, sheet): &(usize, &Sheet)| {
        wanted.map_or(sheet.visible == SheetVisible::Visible, |wanted| wanted == at)
    };
    let chosen = likeliest(&mut book, &mut formulas, sheets.iter().enumerate().filter(is_open))?;
    let sheet = chosen.as_ref().map(|&(at, ..)| at).or(wanted).unwrap_or(0);
    let text = match chosen {
        Some(chosen) => text_of(&mut book, &sheets, chosen, wanted.is_some()),
        None if wanted.is_some() => {
            Err(Error::at(format!("sheet {}", quote(&sheets[sheet].name)), "it has no cells"))
        }
        None => Err(Error::new("The workbook has no cells in a visible sheet.")),
    };
    Ok(Decoded { text, sheets: sheets.into_iter().map(|sheet| sheet.name).collect(), sheet })
}

/// A sheet as text, and a remark on what was done. `is_wanted` says that the user chose it.
fn text_of(
    book: &mut Book,
    sheets: &[Sheet],
    (at, mut cells, pending): Chosen,
    is_wanted: bool,
) -> Result<(String, Option<String>), Error> {
    let name = &sheets[at].name;
    if let Some(cell) = pending {
        let cause = "this formula has never been calculated; open the workbook in a spreadsheet \
                     program, and save it again";
        return Err(Error::at(format!("sheet {}, cell {cell}", quote(name)), cause));
    }
    let merged =
        fill_merged(&mut cells, &book.merge_cells_by_sheet_name(name).map_err(unreadable)?)?;
    let mut remarks = Vec::new();
    if sheets.len() > 1 && !is_wanted {
        remarks.push(format!(
            "Of the workbook's {} sheets, {} was read.",
            sheets.len(),
            quote(name)
        ));
    }
    if !is_wanted && sheets.iter().any(|sheet| sheet.visible != SheetVisible::Visible) {
        remarks.push("Hidden sheets were skipped.".into());
    }
    if merged > 0 {
        remarks.push("The value of merged cells was given to each of them.".into());
    }
    let remark = joined(remarks, " ");
    Ok((as_text(cells.iter())?, (!remark.is_empty()).then_some(remark)))
}
