//! A block of numbers pasted from a spreadsheet. Unlike a file, it is only cut into cells.

/// The cells of up to 1,000 lines, with points for decimal commas. Between separators other than
/// blanks, empty cells keep their place.
pub(crate) fn cells(text: &str) -> Vec<Vec<String>> {
    // A lone comma in a line without a point is a decimal comma.
    let has_commas_between =
        |line: &str| line.matches(',').count() > 1 || line.contains(',') && line.contains('.');
    let mark = match ['\t', ';'].into_iter().find(|&mark| text.contains(mark)) {
        None if text.contains(", ") || text.lines().any(has_commas_between) => Some(','),
        mark => mark,
    };
    let pointed = |cell: &str| cell.trim().replace(',', ".");
    let split = |line: &str| match mark {
        Some(mark) => line.split(mark).map(pointed).collect(),
        None => line.split_whitespace().map(pointed).collect(),
    };
    text.trim_end_matches(['\r', '\n']).lines().take(1_000).map(split).collect()
}
