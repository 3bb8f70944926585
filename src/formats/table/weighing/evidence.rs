//! All that speaks for or against a reading of a table. A reading's score is the sum of the points
//! of what is found in it. Evidence with a warning makes a reading suspect: it may still be the
//! best, but it is never taken in silence.
//!
//! The points are set by judgement, on this scale. 1 or 2 break a tie, and leave the loser on offer.
//! 3 to 7 decide, and leave the question open. 8 to 12 close it. 20 all but rule a reading out.

use crate::formats::names::{has_word, plain_name};
use crate::formats::reading::nearest;
use crate::formats::table::view::TableView;
use crate::model::quote;

/// A reading that trails the best by at most this is offered beside it.
pub(in crate::formats::table) const CLOSE: i32 = 2;
/// If one that trails by at most this differs on a point, the user is told of the guess.
pub(in crate::formats::table) const OPEN: i32 = 7;
/// One kind of evidence counts at most so often, lest a table's width outweigh all else.
const MOST_COUNTED: usize = 3;

macro_rules! evidence {
    ($($name:ident = $points:literal $(, $warning:expr)?;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(super) enum Evidence { $($name),+ }

        const TABLE: &[(i32, &[&str])] = &[$(($points, &[$($warning)?])),+];
    };
}

const IGNORED: &str = "{Column} was ignored.{hint}";
const NUMBERS_ROWS: &str = "Column {number} only numbers the rows, and was dropped.";
const SKIPPED: &str = "The text above row {top} was taken for a title and skipped.";
const NAMES_COLUMN: &str =
    "{cell} in row {row} looks like a column’s name, but was read as a vertex.";
const HAS_ARROW: &str = "{cell} in row {row} was read as the name of a vertex, arrow and all.";

evidence! {
    // The separator.
    UnusualSeparator = -10;
    BlanksInPlaceOfTabs = -4;
    IdEndsInValue = -8;
    // Lines above the table.
    SkipsTitle = -1, SKIPPED;
    SkipsText = -3, SKIPPED;
    SkipsData = -8, SKIPPED;
    TitleAsVertex = -4;
    TitleAsHeader = -8;
    // Whether the first row names the columns.
    HeaderAssumed = -4;
    FormatHasHeader = 40;
    KnownHeader = 12;
    TwoNouns = 2;
    EmptyCorner = 14;
    WordAboveNumbers = 9;
    NamesUnlikeCells = 5;
    NamesCountUp = 6;
    IntegerUnlikeCells = 5;
    NameRecursBelow = -8;
    IntegerInHeader = -4;
    LabelsAboveEdges = -8;
    ValueInHeader = -20;
    NamesAllAlike = -20;
    OnlyNamesAreUnique = 2;
    NamesTheRows = 4;
    SecondHeaderRow = -1, "Row {row}, {cell}, was taken for a part of the header.";
    NounAsVertex = -2, NAMES_COLUMN;
    // Whether it holds sizes.
    SizesAssumed = -7, "Row {row} was taken for the graph’s sizes. Only the rows below give vertices.";
    SizeCountsRows = 4;
    SizesCountVertices = 5;
    SizesOfOtherWidth = 6;
    SizesAsData = 0, "Row {row} may hold the graph’s sizes, but was read as data.";
    // The ids, in any shape.
    ValuesAsIds = -20;
    ArrowAsVertex = -10, HAS_ARROW;
    ArrowWithinName = -1, HAS_ARROW;
    ListAsVertex = -1, "{cell} in row {row} looks like a list, but was read as one vertex.";
    HeaderRepeated = 0, NAMES_COLUMN;
    // The sides of a list of edges.
    NoTwoColumns = -8;
    SidesNamed = 20;
    NounAboveSide = 2;
    MeasureAsSide = -8;
    RowNumbersAsSide = -6;
    LaterColumnTaken = -4;
    SidesOutOfPlace = -3;
    SidesAreOneThing = -10;
    EdgeRepeated = -2;
    EdgesInOrder = 3;
    // Its other columns.
    FitsProbabilities = 4;
    NotProbabilities = -12;
    FlagsAsWeights = -4;
    WordsAsValues = -20;
    NameAgrees = 4;
    NameDisagrees = -12;
    LossAsWeight = -2, "{Column} was read as the weight, of which probelab seeks the most, not the least.";
    UnexplainedWeight = -6;
    WeightBeforeProbability = -2;
    DropsRowNumbers = 0, NUMBERS_ROWS;
    DropsCounter = -1, NUMBERS_ROWS;
    DropsArrow = 0;
    DropsRelation = -1, IGNORED;
    DropsTwin = 0, "{Column} was ignored, since another column identifies the same vertices.";
    DropsText = -2, IGNORED;
    DropsNumbers = -5, IGNORED;
    DropsRowNames = -6, IGNORED;
    // A matrix.
    MatrixOfWeights = -2;
    Square = 2;
    Sparse = 3;
    Narrow = -5;
    RowsAndColumnsNamed = 5;
    NumbersAsLabels = -4;
    LabelsAnnounced = 4;
    LabelsRepeat = -12;
    LabelsAsValues = -7;
    ColumnsUnlike = -6;
    StrayWord = -4;
    RowsEndEarly = -4;
    FieldAsVertex = -8, NAMES_COLUMN;
    FieldAsMargin = -8;
    // Lists of neighbours.
    ListsAssumed = -5;
    ListsAnnounced = 15;
    RankedChoices = 20, "Each choice was read as an edge, and its rank was ignored.";
    NoRowHasSeveral = -6;
    ListsVaryInLength = 3;
    NeighboursRecur = 3;
    NeighboursAreWords = 1;
    ListsUnlikeNames = 4;
    ArrowAfterVertex = 3;
    NotAList = -10;
    VertexListedAgain = -12;
    HeaderNamesEachColumn = -4;
}

/// The evidence that was found in a reading, each with the row and column that show it.
#[derive(Clone, Default)]
pub(super) struct Findings(Vec<(Evidence, usize, usize)>);

impl Findings {
    /// Notes evidence that concerns no one cell, if it holds.
    pub fn add(&mut self, evidence: Evidence, holds: bool) {
        self.0.extend(holds.then_some((evidence, 0, 0)));
    }

    /// Notes evidence in a cell.
    pub fn add_at(&mut self, evidence: Evidence, row: usize, column: usize) {
        self.0.push((evidence, row, column));
    }

    pub fn extend(&mut self, other: &Self) {
        self.0.extend(&other.0);
    }

    pub fn score(&self) -> i32 {
        let mut counts = [0; TABLE.len()];
        self.0.iter().for_each(|&(evidence, ..)| counts[evidence as usize] += 1);
        counts.iter().zip(TABLE).map(|(&count, row)| count.min(MOST_COUNTED) as i32 * row.0).sum()
    }

    /// A warning for each finding that is suspect.
    pub fn warnings(&self, view: &TableView) -> impl Iterator<Item = String> {
        self.0.iter().filter_map(|&(evidence, row, column)| {
            let (warning, name) = (TABLE[evidence as usize].1.first()?, view.name(column));
            let called = match name {
                "" => format!("Column {}", column + 1),
                _ => format!("The column {}", quote(name)),
            };
            // A warning has one place for the user's text, and nothing is replaced within that.
            let warning = warning
                .replace("{row}", &view.grid.line(row).to_string())
                .replace("{top}", &view.grid.line(view.top).to_string())
                .replace("{number}", &(column + 1).to_string())
                .replace("{hint}", &did_you_mean(name));
            Some(match warning.contains("{cell}") {
                true => warning.replace("{cell}", &quote(view.grid.cell(row, column))),
                false => warning.replace("{Column}", &called),
            })
        })
    }
}

fn did_you_mean(name: &str) -> String {
    let plain = plain_name(name);
    let close =
        nearest(&plain, &["probability", "weight", "patience", "rate", "capacity", "budget"])
            .filter(|known| strsim::damerau_levenshtein(known, &plain) <= 2.min(plain.len() / 3))
            .or(["capacity", "budget"].into_iter().find(|word| has_word(name, word)))
            .filter(|&known| plain != "date" && plain != known);
    close.map_or(String::new(), |known| format!(" Did you mean “{known}”?"))
}
