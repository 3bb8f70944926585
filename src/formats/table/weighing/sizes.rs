//! Rows such as “4 3 6” above a table, which give the numbers of its vertices and edges.

use super::evidence::{Evidence::*, Findings};
use super::{Shape, sample};
use crate::formats::cell::integer;
use crate::formats::grid::Grid;
use crate::formats::table::view::{Header, TableView};

/// How many rows from `top` on could hold sizes, and their numbers: up to three integers, on one row
/// or on rows of which the last has one.
pub(super) fn stated(grid: &Grid, top: usize) -> Option<(usize, Vec<f64>)> {
    let (mut numbers, mut found) = (Vec::new(), None);
    for (count, row) in (1..=3).zip(top..grid.height() - 1) {
        let more: Option<Vec<f64>> = grid.cells(row).take(4).map(integer).collect();
        let Some(more) = more.filter(|more| numbers.len() + more.len() <= 3) else { break };
        numbers.extend(&more);
        if count == 1 || more.len() == 1 {
            found = Some((count, numbers.clone()));
        }
    }
    found
}

/// Whether these are the numbers of vertices on both sides, or on each.
fn are_vertex_counts(view: &TableView, shape: &Shape, sizes: &[f64]) -> bool {
    match (shape, sizes) {
        (Shape::Matrix(layout), [_, columns]) => *columns == layout.inner.len() as f64,
        (Shape::Edges(Ok(layout)), [first, ..]) => {
            let is_from_zero = layout.sides.iter().any(|&side| view.profile(side).zeros > 0);
            let bounds =
                |size: f64, largest: f64| size == largest + f64::from(u8::from(is_from_zero));
            let [one, other] = layout.sides.map(|side| view.profile(side).largest);
            match sizes {
                [_] => bounds(*first, one.max(other)),
                [_, second] => bounds(*first, one) && bounds(*second, other),
                _ => false,
            }
        }
        _ => false,
    }
}

/// The evidence that the first rows hold the sizes of what follows in this shape.
pub(super) fn weigh(view: &TableView, shape: &Shape, found: &mut Findings) {
    let Some((rows, mut sizes)) = stated(view.grid, view.top) else { return };
    let count = (view.grid.height() - view.top - rows) as f64;
    let is_count = count > 1.0
        && match shape {
            Shape::Edges(_) => sizes.pop_if(|last| *last == count).is_some(),
            _ => sizes[0] == count,
        };
    let is_matrix = matches!(shape, Shape::Matrix(_));
    if view.header == Header::Sizes {
        let width = view.grid.width(view.top + rows - 1);
        found.add(SizeCountsRows, is_count);
        found.add(
            SizesCountVertices,
            (is_count || !is_matrix) && are_vertex_counts(view, shape, &sizes),
        );
        found.add(SizesOfOtherWidth, sample(view).all(|row| view.grid.width(row) != width));
    } else if view.header == Header::Absent && is_count && count > 2.0 && !is_matrix {
        found.add_at(SizesAsData, view.top, 0);
    }
}
