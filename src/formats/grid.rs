//! Text cut into rows and cells, whatever separates them.

use super::cell::is_error;
use super::csv_out::{MARKED, unescaped};
use super::names::{is_header, is_measure, names_both_sides};
use super::separator::{
    Separator, around_arrow, has_tuple, is_comment, is_rule, split_outside, words,
};
use crate::model::{Document, Error, Field, limits};

/// Every edge and vertex on a row of its own, and some room for comments.
pub(super) const MOST_ROWS: usize = limits::EDGES + 2 * limits::VERTICES + 1_000;
const MOST_CELLS: usize = 32_000_000;
/// A file can name a vertex once for all its edges, and its table then repeats that name.
const MOST_BYTES: usize = 4 * limits::FILE_BYTES;
/// How many lines may stand above a header.
pub(super) const SAMPLE: usize = 60;

/// Where a row came from, and where its cells end.
struct RowEnd {
    /// The row's line in the file, from 1.
    line: u32,
    /// The place in `Grid::ends` after the row's last cell.
    end: u32,
}

/// The cells of a table, without its empty rows. Rows and columns count from 0. The cells lie end
/// to end in one string, so that a large file costs little more than its size.
#[derive(Default)]
pub(super) struct Grid<'a> {
    /// The comment lines above the table, with their line numbers.
    pub comments: Vec<(usize, &'a str)>,
    text: String,
    /// Where each cell ends in `text`.
    ends: Vec<u32>,
    rows: Vec<RowEnd>,
    /// `None` if the cells came from JSON or the like.
    pub separator: Option<Separator>,
    /// Why the text could not be cut in this way. The cells are then only good for weighing it.
    pub fault: Option<Error>,
    /// The file says that each row is a vertex and its neighbours.
    pub lists_neighbours: bool,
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
    let fits = names.len() == width || names.len() > width && text.contains([',', ';', '\t']);
    (is_named && fits).then_some(names)
}

/// Whether a line can stand above the table: it is blank, a comment, or Excel's `sep=`.
fn is_preamble(line: &str) -> bool {
    line.trim().is_empty() || is_comment(line) || line.starts_with("sep=")
}

/// A table's text, before it is cut into cells.
#[derive(Clone)]
pub(super) struct TableText<'a> {
    /// The comment lines above the table, with their line numbers.
    pub comments: Vec<(usize, &'a str)>,
    /// How many lines stand above the body.
    skipped: usize,
    body: &'a str,
    newline: char,
}

impl<'a> TableText<'a> {
    /// Sets the leading comments aside.
    pub fn new(text: &'a str) -> Self {
        // Old Macs end lines with a lone carriage return.
        let newline = if text.contains('\n') { '\n' } else { '\r' };
        let mut table = Self { comments: Vec::new(), skipped: 0, body: text, newline };
        for line in text.split_inclusive(newline).take_while(|line| is_preamble(line.trim_end())) {
            (table.body, table.skipped) = (&table.body[line.len()..], table.skipped + 1);
            if is_comment(line) && table.comments.len() < 1_000 {
                table.comments.push((table.skipped, line.trim()));
            }
        }
        table
    }

    /// The first lines that are not blank.
    pub fn first_lines(&self) -> Vec<&'a str> {
        self.body.split(self.newline).filter(|line| !line.trim().is_empty()).take(SAMPLE).collect()
    }

    /// The text up to this many lines of its body. `None` if it has no more.
    pub fn shortened(&self, lines: usize) -> Option<Self> {
        let (end, _) = self.body.match_indices(self.newline).nth(lines)?;
        Some(Self { body: &self.body[..end], ..self.clone() })
    }

    /// Cuts the text into cells.
    pub fn cut(&self, separator: Separator) -> Grid<'a> {
        let mut grid =
            Grid { comments: self.comments.clone(), separator: Some(separator), ..Grid::default() };
        grid.fault = grid.fill(self, separator).err();
        grid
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
                    let refusal = |cause| Error::at(format!("row {line}"), cause);
                    doc.rounds = Some(Field::Rounds.read(value).map_err(refusal)?);
                }
                other => {
                    if let Ok(term) = other.parse() {
                        doc.vocabulary.set(term, &text());
                    }
                }
            }
        }
        Ok(())
    }
}

impl<'a> Grid<'a> {
    fn fill(&mut self, text: &TableText<'a>, separator: Separator) -> Result<(), Error> {
        self.is_marked =
            self.comments.iter().any(|(_, comment)| comment.trim_end_matches([',', ';']) == MARKED);
        let (lines, mark) = (text.first_lines(), separator.mark());
        let first = lines.first().into_iter().flat_map(|line| split_outside(line, mark));
        let first: Vec<&str> = first.take(200).collect();
        let has_header = is_header(first.iter().copied());
        if let Some(&(line, comment)) = self.comments.last().filter(|_| !has_header)
            && let Some(names) = commented_header(comment, first.len())
        {
            self.has_header = true;
            self.push(line, names.into_iter())?;
        }
        let has_tuples = lines.iter().any(|line| has_tuple(line));
        if let Some(mark) = mark.filter(|&mark| mark != ',' || !has_tuples) {
            return self.fill_as_csv(text, mark as u8);
        }
        let lines = (text.skipped + 1..).zip(text.body.split(text.newline));
        for (number, line) in lines.filter(|(_, line)| !is_comment(line) && !is_rule(line)) {
            if separator == Separator::Arrow {
                let (head, rest) = around_arrow(line).unwrap_or((line, ""));
                self.push(number, [head].into_iter().chain(split_outside(rest, Some(','))))?;
            } else if has_tuples {
                self.push(number, split_outside(line, mark))?;
            } else {
                self.push(number, words(line))?;
            }
        }
        Ok(())
    }

    /// Whether blanks separate the cells, so that none can be empty.
    pub fn is_spaced(&self) -> bool {
        self.separator == Some(Separator::Blanks)
    }

    /// The first comment above the table, with its `#` or `%`.
    pub fn first_comment(&self) -> Option<&'a str> {
        self.comments.first().map(|&(_, comment)| comment)
    }

    fn fill_as_csv(&mut self, text: &TableText, mark: u8) -> Result<(), Error> {
        let &TableText { body, newline, skipped, .. } = text;
        // The CSV reader holds an entire row, at eight bytes a cell.
        let is_too_wide = |line: &str| {
            line.len() > limits::VERTICES
                && line.bytes().filter(|&byte| byte == mark).count() > limits::VERTICES + 1
        };
        if let Some(at) = body.split(newline).position(is_too_wide) {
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
        let mut record = csv::StringRecord::new();
        // `line` is the line on which byte `counted` of the body lies.
        let (mut line, mut counted) = (skipped + 1, 0);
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
            // Below the header, an id such as #12 is data.
            let is_remark = is_comment(raw)
                && (record.len() < 2 || raw.trim_start()[1..].starts_with(' '))
                && !is_header(record.iter());
            if !is_remark && !is_rule(raw) {
                self.push(line, record.iter())?;
            }
            if raw.trim_end().contains(newline) && raw.matches('"').count() % 2 == 1 {
                return Err(Error::at(
                    format!("row {line}"),
                    "a quotation mark is never closed; close it or remove it",
                ));
            }
        }
        Ok(())
    }

    /// Adds a row without its trailing empty cells, and no row if all are empty. Fails where the
    /// table passes the limits.
    pub fn push<'c>(
        &mut self,
        line: usize,
        cells: impl Iterator<Item = &'c str>,
    ) -> Result<(), Error> {
        let (first, mut kept) = (self.ends.len(), self.ends.len());
        for (column, cell) in cells.enumerate() {
            if self.rows.len() >= MOST_ROWS
                || self.ends.len() >= MOST_CELLS
                || self.text.len() > MOST_BYTES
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
                kept = self.ends.len() + 1;
            }
            self.ends.push(self.text.len() as u32);
        }
        self.ends.truncate(kept);
        if kept > first {
            self.rows.push(RowEnd { line: line as u32, end: kept as u32 });
        }
        Ok(())
    }

    /// The number of rows. Empty ones do not count.
    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// The number of a row's cells that are not empty.
    pub fn filled(&self, row: usize) -> usize {
        self.cells(row).filter(|cell| !cell.is_empty()).count()
    }

    /// The row's line in the file, from 1.
    pub fn line(&self, row: usize) -> usize {
        self.rows[row].line as usize
    }

    /// The places in `ends` of the row's cells.
    fn span(&self, row: usize) -> std::ops::Range<usize> {
        let start = if row == 0 { 0 } else { self.rows[row - 1].end };
        start as usize..self.rows[row].end as usize
    }

    /// The number of cells in a row, up to the last that is not empty.
    pub fn width(&self, row: usize) -> usize {
        self.span(row).len()
    }

    fn raw(&self, row: usize, column: usize) -> &str {
        let Some(at) = self.span(row).nth(column) else { return "" };
        let start = if at == 0 { 0 } else { self.ends[at - 1] };
        &self.text[start as usize..self.ends[at] as usize]
    }

    /// A cell without the blanks around it. Past the end of its row, it is empty.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        let raw = self.raw(row, column);
        // The CSV reader does not see quotes that follow a blank.
        if raw.starts_with(' ')
            && let Some(inner) =
                raw.trim().strip_prefix('"').and_then(|rest| rest.strip_suffix('"'))
        {
            return inner;
        }
        raw.trim()
    }

    /// The cells of a row, up to the last that is not empty.
    pub fn cells(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.width(row)).map(move |column| self.cell(row, column))
    }

    /// A cell as a vertex's id, without an apostrophe that probelab's writer added. `None` if it is
    /// empty.
    pub fn id(&self, row: usize, column: usize) -> Option<&str> {
        unescaped(self.raw(row, column), self.is_marked)
            .or_else(|| Some(self.cell(row, column)).filter(|cell| !cell.is_empty()))
    }

    /// A cell's place in the file, as an error message gives it.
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
}
