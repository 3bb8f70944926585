//! Text cut into rows and cells, whatever separates them.

use super::{csv_out::unescaped, header::is_header, records::numeric};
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
}

fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with(['#', '%'])
}

/// Splits at runs of blanks, except inside double quotes.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let mut rest = line;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let quoted = rest.strip_prefix('"').and_then(|inner| inner.split_once('"'));
        let word;
        (word, rest) = quoted
            .or_else(|| (!rest.is_empty()).then(|| rest.split_once(char::is_whitespace).unwrap_or((rest, ""))))?;
        Some(word)
    })
}

/// `None` for runs of blanks.
fn separator(lines: &[&str]) -> Option<u8> {
    let candidates = [b'\t', b';', b',', b'|'];
    let has_header = |&mark: &u8| lines.iter().any(|line| is_header(line.split(char::from(mark)).take(200)));
    let data = || lines.iter().filter(|line| !is_comment(line));
    let outside_quotes = |line: &str, mark: u8| line.split('"').step_by(2).any(|part| part.contains(char::from(mark)));
    let in_numbers = |line: &&str| {
        words(line).count() >= 3
            && words(line).all(|word| !word.contains(',') || numeric(word).is_some() && !word.ends_with(','))
    };
    let in_most_lines = |&mark: &u8| {
        2 * data().filter(|line| outside_quotes(line, mark)).count() >= data().count().max(1)
            && !(mark == b',' && data().all(in_numbers))
    };
    candidates.into_iter().find(has_header).or_else(|| candidates.into_iter().find(in_most_lines))
}

impl<'a> Grid<'a> {
    pub fn read(text: &'a str) -> Result<Self, Error> {
        let mut grid = Grid::default();
        // Old Macs end lines with a lone carriage return.
        let newline = if text.contains('\n') { '\n' } else { '\r' };
        let (mut body, mut skipped) = (text, 0);
        while !body.is_empty() {
            let (line, rest) = body.split_once(newline).unwrap_or((body, ""));
            let is_commented_header = || {
                line.starts_with('#')
                    && !line.contains('=')
                    && line.len() < 80
                    && is_header(line.split([',', ';', '\t']))
            };
            if !(line.trim().is_empty() || is_comment(line) || line.starts_with("sep=")) || is_commented_header() {
                break;
            }
            (body, skipped) = (rest, skipped + 1);
            if is_comment(line) && grid.comments.len() < 1_000 {
                grid.comments.push((skipped, line.trim()));
            }
        }
        let sample: Vec<&str> = body.split(newline).filter(|line| !line.trim().is_empty()).take(SAMPLE).collect();
        match separator(&sample) {
            Some(mark) => grid.fill(body, mark, newline, skipped)?,
            None => {
                grid.is_spaced = true;
                for (at, line) in body.split(newline).enumerate().filter(|(_, line)| !is_comment(line)) {
                    grid.push(skipped + at + 1, words(line))?;
                }
            }
        }
        Ok(grid)
    }

    fn fill(&mut self, body: &str, mark: u8, newline: char, skipped: usize) -> Result<(), Error> {
        // The CSV reader holds a whole row, at eight bytes a cell.
        if let Some(at) = body.split(newline).position(|line| {
            line.len() > limits::VERTICES && line.bytes().filter(|&byte| byte == mark).count() > limits::VERTICES + 1
        }) {
            return Err(Error::at(
                format!("row {}", skipped + at + 1),
                "more than 100,000 columns, which is the limit",
            ));
        }
        let mut reader =
            csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(mark).from_reader(body.as_bytes());
        let (mut record, mut line, mut counted) = (csv::StringRecord::new(), skipped + 1, 0);
        while reader.read_record(&mut record).map_err(|error| Error::at(format!("row {line}"), error.to_string()))? {
            let start = record.position().map_or(counted, |position| position.byte() as usize);
            let start = start + body.bytes().skip(start).take_while(|byte| b"\r\n".contains(byte)).count();
            line += body.as_bytes()[counted..start].iter().filter(|&&byte| char::from(byte) == newline).count();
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

    fn push<'c>(&mut self, line: usize, cells: impl Iterator<Item = &'c str>) -> Result<(), Error> {
        let (first, mut kept) = (self.ends.len(), self.ends.len());
        for (column, cell) in cells.enumerate() {
            if self.rows.len() >= MOST_ROWS || self.ends.len() >= MOST_CELLS || column > limits::VERTICES {
                return Err(Error::at(
                    format!("row {line}"),
                    "the table is too large; the limits are 1,000,000 edges and 100,000 vertices a side",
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
            &self.text[at.checked_sub(1).map_or(0, |before| self.ends[before] as usize)..self.ends[at] as usize]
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
        unescaped(self.raw(row, column)).or_else(|| Some(self.cell(row, column)).filter(|cell| !cell.is_empty()))
    }

    /// Reads `# title=…` and `# rounds=…`.
    pub fn apply_directives(&self, doc: &mut Document) -> Result<(), Error> {
        for &(line, comment) in &self.comments {
            let Some((key, value)) = comment[1..].split_once('=') else { continue };
            // A spreadsheet pads the line with separators when it saves.
            let value = value.trim_end_matches([',', ';']).trim();
            match key.trim().to_lowercase().as_str() {
                "title" => doc.title = serde_json::from_str(value).unwrap_or_else(|_| value.into()),
                "rounds" => {
                    doc.rounds =
                        Some(Field::Rounds.read(value).map_err(|cause| Error::at(format!("row {line}"), cause))?)
                }
                _ => {}
            }
        }
        Ok(())
    }
}
