//! Matrix Market and KONECT files: `%` comments, then edges between numbered vertices.
//! Real files lose a `%` from the banner, or turn the size line into a comment, so both are
//! optional.

use super::cell::{Profile, numeric};
use super::grid::Grid;
use super::reading::{Notes, Topic};
use super::records::{self, Record};
use super::table::Layout;
use crate::model::{Document, Error, Field, grouped, limits, quote};

fn whole(cell: &str) -> Option<u64> {
    cell.parse().ok()
}

fn banner(grid: &Grid) -> Option<String> {
    grid.comments
        .first()
        .map(|comment| comment.1.to_lowercase())
        .filter(|line| line.trim_start_matches(['%', ' ']).starts_with("matrixmarket"))
}

pub(super) fn recognizes(grid: &Grid) -> bool {
    let starts_numbered = grid.height() > 0
        && grid.width(0) >= 2
        && grid.cells(0).take(2).all(|cell| whole(cell).is_some());
    banner(grid).is_some()
        || starts_numbered
            && grid.comments.first().is_some_and(|comment| comment.1.starts_with('%'))
}

/// What a file says of its own size.
struct Size {
    line: usize,
    sides: [u64; 2],
    entries: u64,
}

/// The size, and the first row of entries.
fn size(grid: &Grid, banner: &str) -> (Option<Size>, usize) {
    // KONECT's order: edges, then the vertices of one side or of each.
    let commented = grid.comments.iter().find_map(|&(line, comment)| {
        match comment[1..].split_whitespace().map(whole).collect::<Option<Vec<_>>>()?[..] {
            [entries, side] => Some(Size { line, sides: [side; 2], entries }),
            [rows, columns, entries] if !banner.is_empty() && entries == grid.height() as u64 => {
                Some(Size { line, sides: [rows, columns], entries })
            }
            [entries, rows, columns] => Some(Size { line, sides: [rows, columns], entries }),
            _ => None,
        }
    });
    let first: Option<Vec<u64>> = (grid.height() > 0 && !banner.is_empty())
        .then(|| grid.cells(0).map(whole).collect())
        .flatten();
    let encloses_the_rest = |rows: u64, columns: u64| {
        (1..grid.height()).all(|row| {
            whole(grid.cell(row, 0)) <= Some(rows) && whole(grid.cell(row, 1)) <= Some(columns)
        })
    };
    // A comment stands in for the size line only if the first row cannot be one in every respect.
    let is_size_line = match first.as_deref() {
        Some(&[_, _]) => banner.contains("array"),
        Some(&[rows, columns, entries]) => {
            entries.checked_add(1) == Some(grid.height() as u64) && encloses_the_rest(rows, columns)
        }
        _ => false,
    };
    match first.as_deref() {
        _ if !is_size_line
            && commented.as_ref().is_some_and(|size| size.entries == grid.height() as u64) =>
        {
            (commented, 0)
        }
        Some(&[rows, columns]) if banner.contains("array") => {
            // A symmetric array lists only its lower triangle.
            let entries = if banner.contains("symmetric") {
                rows.saturating_mul(rows.saturating_add(1)) / 2
            } else {
                rows.saturating_mul(columns)
            };
            (Some(Size { line: grid.line(0), sides: [rows, columns], entries }), 1)
        }
        // Without a size line, an entry with a whole value looks like one. Only a real one encloses
        // the other entries.
        Some(&[rows, columns, entries])
            if banner.contains("pattern")
                || entries.checked_add(1) == Some(grid.height() as u64)
                || entries > 1 && encloses_the_rest(rows, columns) =>
        {
            (Some(Size { line: grid.line(0), sides: [rows, columns], entries }), 1)
        }
        _ => (commented, 0),
    }
}

fn check(size: &Size, found: usize) -> Result<(), Error> {
    let refusal = |cause: String| Err(Error::at(format!("row {}", size.line), cause));
    if size.sides.iter().any(|&side| side > limits::VERTICES as u64)
        || size.entries > limits::EDGES as u64
    {
        let [rows, columns] = size.sides.map(|side| grouped(side as f64));
        return refusal(format!(
            "the file claims {rows} × {columns} vertices and {} entries; the limits are 100,000 a \
             side and 1,000,000 edges",
            grouped(size.entries as f64)
        ));
    }
    if size.entries != found as u64 {
        return refusal(format!(
            "the file claims {} entries and has {found}; it may be cut short, or this line needs \
             correcting",
            size.entries
        ));
    }
    Ok(())
}

pub(super) fn read(grid: &Grid, notes: &mut Notes) -> Result<Document, Error> {
    let banner = banner(grid).unwrap_or_default();
    let is_array = banner.contains("array");
    let is_symmetric = banner.contains("symmetric")
        || grid
            .comments
            .first()
            .is_some_and(|comment| comment.1.split_whitespace().nth(1) == Some("sym"));
    if ["complex", "skew", "hermitian"].iter().any(|kind| banner.contains(kind)) {
        return Err(Error::at(
            "row 1",
            "a complex or skew-symmetric matrix cannot hold probabilities or weights; use a real \
             one, general or symmetric",
        ));
    }
    let (mut size, top) = size(grid, &banner);
    let count = grid.height() - top;
    // In a file without a banner, a comment with numbers in it need not be a size.
    size.take_if(|size| banner.is_empty() && size.entries != count as u64).into_iter().for_each(
        |size| {
            notes.warn(format!(
                "Row {} announces {} edges, but the file has {count}.",
                size.line, size.entries
            ))
        },
    );
    size.as_ref().map_or(Ok(()), |size| check(size, count))?;
    if is_array && size.is_none() {
        return Err(Error::at("row 2", "an array needs its size line, such as “3 4”"));
    }

    let base = u64::from(
        is_array
            || !(top..grid.height()).any(|row| grid.cells(row).take(2).any(|cell| cell == "0")),
    );
    let mut entries = Vec::with_capacity(count);
    let [rows, columns] = size.as_ref().map_or([0; 2], |size| size.sides);
    if is_array && is_symmetric && rows != columns {
        return Err(Error::at("row 2", "a symmetric matrix must be square; correct the size line"));
    }
    let mut array = (0..columns).flat_map(|column| {
        (if is_symmetric { column } else { 0 }..rows).map(move |row| [row, column])
    });
    for row in top..grid.height() {
        let in_array = if is_array {
            Some(array.next().filter(|_| grid.width(row) == 1).ok_or_else(|| {
                Error::at(
                    format!("row {}", grid.line(row)),
                    "an array must have one value in each row, and as many values as its size \
                     line says",
                )
            })?)
        } else {
            None
        };
        let index = |side: usize| match in_array {
            Some(ends) => Ok(ends[side]),
            _ => {
                let most = size.as_ref().map_or(u64::MAX, |size| size.sides[side]);
                let cause = || {
                    format!(
                        "{} is not a vertex number{}",
                        quote(grid.cell(row, side)),
                        size.as_ref().map_or(String::new(), |_| format!(
                            " up to {most}; correct it or the size line"
                        ))
                    )
                };
                whole(grid.cell(row, side))
                    .and_then(|number| number.checked_sub(base))
                    .filter(|&index| index < most)
                    .ok_or_else(|| {
                        Error::at(format!("row {}, column {}", grid.line(row), side + 1), cause())
                    })
            }
        };
        if !(is_array && numeric(grid.cell(row, 0)) == Some(0.0)) {
            entries.push((row, [index(0)?, index(1)?]));
        }
    }
    if is_symmetric && notes.settle(Topic::Mirror, "yes") == "yes" {
        entries.extend(
            entries
                .clone()
                .into_iter()
                .filter(|(_, [i, j])| i != j)
                .map(|(row, [i, j])| (row, [j, i])),
        );
    }
    let mut layout = Layout { sides: [0, 1], ..Layout::default() };
    layout.settle_sides(true, notes);
    if is_array || (top..grid.height()).any(|row| grid.width(row) > 2) {
        let column = if is_array { 0 } else { 2 };
        layout.assign_third(
            column,
            &Profile::of((top..grid.height()).map(|row| grid.cell(row, column))),
            notes,
        );
    }
    if (top..grid.height()).any(|row| grid.width(row) > 3) {
        notes.warn("The columns after the third, such as KONECT's times, were ignored.".into());
    }

    // Vertices are listed by number. A stated size brings in those without edges too.
    let [online, offline] = layout.sides.map(|side| {
        let mut numbers: Vec<u64> = entries
            .iter()
            .map(|entry| entry.1[side])
            .chain(0..size.as_ref().map_or(0, |size| size.sides[side]))
            .collect();
        numbers.sort();
        numbers.dedup();
        numbers.into_iter().map(|index| (index, (index + base).to_string())).collect::<Vec<_>>()
    });
    fn id(side: &[(u64, String)], index: u64) -> Option<&str> {
        side.binary_search_by_key(&index, |vertex| vertex.0).ok().map(|at| side[at].1.as_str())
    }
    let declared = online.len() + offline.len();
    let record = |at: usize| match at.checked_sub(declared).map(|at| entries[at]) {
        Some((row, ends)) => Record {
            online: id(&online, ends[layout.sides[0]]),
            offline: id(&offline, ends[layout.sides[1]]),
            ..layout.record(grid, row)
        },
        None => {
            let offline = at.checked_sub(online.len()).map(|at| offline[at].1.as_str());
            Record {
                place: ("vertex", at + 1),
                online: online.get(at).map(|vertex| vertex.1.as_str()),
                offline,
                values: [""; 4],
            }
        }
    };
    // SciPy, which writes most Matrix Market files, takes repeated entries to add up.
    let on_repeats = if !banner.is_empty() && !is_symmetric && layout.fields != [None; 4] {
        "sum"
    } else {
        "same"
    };
    let column =
        |_, field| format!("column {} ({})", layout.column_of(field) + 1, Field::name(field));
    records::assemble(declared + entries.len(), &record, &column, on_repeats, notes)
}
