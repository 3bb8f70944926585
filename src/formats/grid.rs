//! Text cut into rows and cells, whatever separates them.

use super::cell::is_error;
use super::csv_out::{MARKED, unescaped};
use super::names::{is_header, is_measure, names_both_sides};
use super::separator::{Separator, is_comment, separator, split_outside, words};
use crate::model::{Document, Error, Field, limits};

/// Every edge and vertex on a row of its own, and some room for comments.
const MOST_ROWS: usize = limits::EDGES + 2 * limits::VERTICES + 1_000;
const MOST_CELLS: usize = 32_000_000;
/// How many lines decide the separator, and may stand above a header.
pub(super) const SAMPLE: usize = 60;

/// The cells lie end to end in one string, so that a large file costs little more than its size.
#[derive(Default)]
pub(super) struct Grid<'a> {
    /// The comment lines above the table, with their line numbers.
    pub comments: Vec<(usize, &'a str)>,
    text: String,
    ends: Vec<u32>,
    /// Each row's line number, and the end of its cells.
    rows: Vec<(u32, u32)>,
    /// The columns that have a cell anywhere.
    used: Vec<bool>,
    pub is_spaced: bool,
    /// The first row is known to be a header.
    pub has_header: bool,
    /// A name means one vertex wherever it stands, as in NetworkX.
    pub has_one_namespace: bool,
    /// An apostrophe also marks the ids that a spreadsheet would take for numbers or dates.
    is_marked: bool,
}

/// The names in a comment, if they are the header of the `width` columns below, as NumPy's
/// `savetxt` writes it.
fn commented_header(comment: &str, width: usize) -> Option<Vec<&str>> {
    let text = comment.strip_prefix('#').filter(|text| text.len() < 200 && !text.contains('='))?;
    let names: Vec<&str> =
        match [',', ';', '\t'].into_iter().find(|&mark| text.trim().contains(mark)) {
            Some(mark) => text.trim().split(mark).map(str::trim).collect(),
            None => words(text).collect(),
        };
    // A sentence can hold the word “weight” too.
    let ends_in_fields = names.len() >= 3
        && !names[..2].iter().any(|name| is_measure(name))
        && names[2..].iter().all(|name| is_measure(name));
    let is_named = is_header(names.iter().copied()) && names_both_sides(names.iter().copied())
        || ends_in_fields;
    (is_named && (names.len() == width || names.len() > width && text.contains([',', ';', '\t'])))
        .then_some(names)
}

impl<'a> Grid<'a> {
    pub fn read(text: &'a str) -> Result<Self, Error> {
        let mut grid = Grid::default();
        // Old Macs end lines with a lone carriage return.
        let newline = if text.contains('\n') { '\n' } else { '\r' };
        let (mut body, mut skipped) = (text, 0);
        while !body.is_empty() {
            let (line, rest) = body.split_once(newline).unwrap_or((body, ""));
            if !(line.trim().is_empty()
                || is_comment(line)
                    && !is_error(line.split([',', ';', '\t']).next().unwrap_or_default())
                || line.starts_with("sep="))
            {
                break;
            }
            (body, skipped) = (rest, skipped + 1);
            if is_comment(line) && grid.comments.len() < 1_000 {
                grid.comments.push((skipped, line.trim()));
            }
        }
        grid.is_marked =
            grid.comments.iter().any(|comment| comment.1.trim_end_matches([',', ';']) == MARKED);
        let sample: Vec<&str> =
            body.split(newline).filter(|line| !line.trim().is_empty()).take(SAMPLE).collect();
        let separator = separator(
            &sample,
            grid.comments.first().is_some_and(|comment| comment.1.starts_with('%')),
        );
        grid.is_spaced = !matches!(separator, Separator::Mark(_));
        let first: Vec<&str> = match (separator, sample.first()) {
            (Separator::Mark(mark), Some(line)) => {
                split_outside(line, Some(char::from(mark))).take(200).collect()
            }
            (_, line) => line.into_iter().flat_map(|line| words(line)).take(200).collect(),
        };
        let comment = grid.comments.last().filter(|_| !is_header(first.iter().copied()));
        if let Some((line, names)) =
            comment.and_then(|own| Some((own.0, commented_header(own.1, first.len())?)))
        {
            grid.has_header = true;
            grid.push(line, names.into_iter())?;
        }
        if let Separator::Mark(mark) = separator {
            grid.fill(body, mark, newline, skipped)?;
            return Ok(grid);
        }
        for (at, line) in body.split(newline).enumerate().filter(|(_, line)| !is_comment(line)) {
            match separator {
                Separator::OutsideBrackets(mark) => {
                    grid.push(skipped + at + 1, split_outside(line, mark))?
                }
                _ => grid.push(skipped + at + 1, words(line))?,
            }
        }
        Ok(grid)
    }

    fn fill(&mut self, body: &str, mark: u8, newline: char, skipped: usize) -> Result<(), Error> {
        // The CSV reader holds a whole row, at eight bytes a cell.
        if let Some(at) = body.split(newline).position(|line| {
            line.len() > limits::VERTICES
                && line.bytes().filter(|&byte| byte == mark).count() > limits::VERTICES + 1
        }) {
            return Err(Error::at(
                format!("row {}", skipped + at + 1),
                "more than 100,000 columns, which is the limit",
            ));
        }
        let mut reader = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(mark)
            .from_reader(body.as_bytes());
        let (mut record, mut line, mut counted) = (csv::StringRecord::new(), skipped + 1, 0);
        while reader
            .read_record(&mut record)
            .map_err(|error| Error::at(format!("row {line}"), error.to_string()))?
        {
            let start = record.position().map_or(counted, |position| position.byte() as usize);
            let start =
                start + body.bytes().skip(start).take_while(|byte| b"\r\n".contains(byte)).count();
            line += body.as_bytes()[counted..start]
                .iter()
                .filter(|&&byte| char::from(byte) == newline)
                .count();
            counted = start;
            let raw = body.get(start..reader.position().byte() as usize).unwrap_or_default();
            if raw.trim_end().contains(newline) && raw.matches('"').count() % 2 == 1 {
                return Err(Error::at(
                    format!("row {line}"),
                    "a quotation mark is never closed; close it or remove it",
                ));
            }
            // Below the header, an id such as #12 is data.
            let is_remark = is_comment(raw)
                && (record.len() < 2 || raw.trim_start()[1..].starts_with(' '))
                && !is_header(record.iter());
            if !is_remark {
                self.push(line, record.iter())?;
            }
        }
        Ok(())
    }

    pub fn push<'c>(
        &mut self,
        line: usize,
        cells: impl Iterator<Item = &'c str>,
    ) -> Result<(), Error> {
        let (first, mut kept) = (self.ends.len(), self.ends.len());
        for (column, cell) in cells.enumerate() {
            if self.rows.len() >= MOST_ROWS
                || self.ends.len() >= MOST_CELLS
                || column > limits::VERTICES
            {
                return Err(Error::at(
                    format!("row {line}"),
                    "the table is too large; the limits are 1,000,000 edges and 100,000 vertices \
                     a side",
                ));
            }
            if !cell.trim().is_empty() {
                self.text.push_str(cell);
                self.used.resize(self.used.len().max(column + 1), false);
                self.used[column] = true;
                kept = self.ends.len() + 1;
            }
            self.ends.push(self.text.len() as u32);
        }
        self.ends.truncate(kept);
        if kept > first {
            self.rows.push((line as u32, kept as u32));
        }
        Ok(())
    }

    /// Empty rows do not count.
    pub fn height(&self) -> usize {
        self.rows.len()
    }

    pub fn columns(&self) -> Vec<usize> {
        (0..self.used.len()).filter(|&column| self.used[column]).collect()
    }

    pub fn line(&self, row: usize) -> usize {
        self.rows[row].0 as usize
    }

    fn span(&self, row: usize) -> std::ops::Range<usize> {
        row.checked_sub(1).map_or(0, |above| self.rows[above].1 as usize)..self.rows[row].1 as usize
    }

    /// Up to the last cell that is not empty.
    pub fn width(&self, row: usize) -> usize {
        self.span(row).len()
    }

    fn raw(&self, row: usize, column: usize) -> &str {
        let cell = |at: usize| {
            &self.text[at.checked_sub(1).map_or(0, |before| self.ends[before] as usize)
                ..self.ends[at] as usize]
        };
        self.span(row).nth(column).map_or("", cell)
    }

    pub fn cell(&self, row: usize, column: usize) -> &str {
        let raw = self.raw(row, column);
        // The CSV reader does not see quotes that follow a blank.
        raw.trim()
            .strip_prefix('"')
            .and_then(|inner| inner.strip_suffix('"'))
            .filter(|_| raw.starts_with(' '))
            .unwrap_or(raw.trim())
    }

    pub fn cells(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.width(row)).map(move |column| self.cell(row, column))
    }

    pub fn id(&self, row: usize, column: usize) -> Option<&str> {
        unescaped(self.raw(row, column), self.is_marked)
            .or_else(|| Some(self.cell(row, column)).filter(|cell| !cell.is_empty()))
    }

    pub fn place(&self, row: usize, column: usize) -> String {
        format!("row {}, column {}", self.line(row), column + 1)
    }

    /// Refuses a spreadsheet's error where an id should be. Our own ids that start so have an
    /// apostrophe.
    pub fn check_id(&self, row: usize, column: usize) -> Result<(), Error> {
        match self.cell(row, column) {
            cell if is_error(cell) => Err(Error::at(
                self.place(row, column),
                format!(
                    "{cell} is a spreadsheet error, not a name; correct the formula in that cell"
                ),
            )),
            _ => Ok(()),
        }
    }

    /// Reads `# title=…`, `# rounds=…` and the graph's vocabulary, such as `# unit=…`.
    pub fn apply_directives(&self, doc: &mut Document) -> Result<(), Error> {
        for &(line, comment) in &self.comments {
            let Some((key, value)) = comment[1..].split_once('=') else { continue };
            // A spreadsheet pads the line with separators when it saves.
            let value = value.trim_end_matches([',', ';']).trim();
            let text = || serde_json::from_str::<String>(value).unwrap_or_else(|_| value.into());
            match key.trim().to_lowercase().as_str() {
                "title" => doc.title = text(),
                "rounds" => {
                    doc.rounds = Some(
                        Field::Rounds
                            .read(value)
                            .map_err(|cause| Error::at(format!("row {line}"), cause))?,
                    )
                }
                other => {
                    other.parse().into_iter().for_each(|term| doc.vocabulary.set(term, &text()))
                }
            }
        }
        Ok(())
    }
}
