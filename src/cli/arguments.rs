//! The commands and their flags. The doc comments on clap's types and fields are the help text, so
//! remarks about the code are plain comments.

use super::{Failure, input};
use crate::algorithms::Algorithm;
use crate::analysis::benchmarks::Measure;
use crate::experiments::{Axis, Family, Generator, Preset, Scouts, Weights};
use crate::formats::Topic;
use crate::formats::settings::{MOST_SEED, Settings};
use crate::jobs::Format;
use crate::lp::Bound;
use crate::model::{Arrival, Number};
use clap::builder::{PossibleValue, PossibleValuesParser, RangedU64ValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::OnceLock;

/// Lets clap parse each of these enums by the names that its variants already have.
macro_rules! value_enums {
    ($($name:ty),+) => {
        $(impl ValueEnum for $name {
            fn value_variants<'a>() -> &'a [Self] {
                // Playing by hand needs the page.
                static OFFERED: OnceLock<Vec<$name>> = OnceLock::new();
                OFFERED.get_or_init(|| {
                    Self::ALL.iter().copied().filter(|value| value.name() != "manual").collect()
                })
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                Some(PossibleValue::new(self.name()))
            }
        })+
    };
}
value_enums!(Algorithm, Arrival, Measure, Bound, Format, Family, Weights, Preset, Axis);

fn number(text: &str) -> Result<f64, String> {
    Number::parse(text)
        .map(|number| number.value)
        .filter(|value| value.is_finite())
        .ok_or_else(|| "this is not a number".into())
}

fn fraction(text: &str) -> Result<f64, String> {
    let value = number(text)?;
    if (0.0..=1.0).contains(&value) {
        Ok(value)
    } else {
        Err("this must lie between 0 and 1".into())
    }
}

fn seed() -> RangedU64ValueParser<u64> {
    RangedU64ValueParser::new().range(..=MOST_SEED)
}

fn count() -> RangedU64ValueParser<u32> {
    RangedU64ValueParser::new().range(1..=1_000_000_000)
}

fn rungs() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=1_400)
}

/// Online stochastic matching: runs, LP bounds, expected values and dual certificates.
#[derive(Parser)]
#[command(name = "probelab", version)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Print one JSON value
    #[arg(long, global = true)]
    pub json: bool,
    /// Print the table as CSV
    #[arg(long, global = true, conflicts_with = "json")]
    pub csv: bool,
    /// How many threads to use [default: all cores]. No result depends on it
    #[arg(long, global = true, value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

#[derive(Subcommand)]
pub(super) enum Command {
    /// Play one seeded run, step by step
    Run(PlayArgs),
    /// Compute the LP bounds and the benchmarks
    Bounds(BoundsArgs),
    /// Compute the expected weight of an algorithm's matching
    Evaluate(EvaluateArgs),
    /// Compute a greedy algorithm's expected dual solution in random order, and check that it is
    /// feasible
    Certify(EvaluateArgs),
    /// Write the graph, a figure, an LP or a link
    Convert(ConvertArgs),
    /// Evaluate algorithms on the same arrivals and edge states, on one file or several
    Compare(CompareArgs),
    /// Find the adversarial order that minimises an algorithm's expected weight
    WorstOrder(PlayArgs),
    /// Tabulate a ratio as the size, ε or the pass fraction varies
    Sweep(SweepArgs),
    /// Search for the instance on which an algorithm's ratio is lowest. By default this is DPGreedy
    /// against OPT
    Search(SearchArgs),
    /// Sample DPGreedy on the counterexample to Conjecture 4.1, and compare it with the conjectured
    /// lower bound
    Refute(RefuteArgs),
    /// Generate an instance from a family of graphs, and write it as JSON
    Generate(GenerateArgs),
    /// List the built-in examples, or write one as JSON
    Examples {
        /// The example to write
        name: Option<String>,
    },
    /// Write an assignment's link, its answer key or its SCORM 1.2 package
    Assignment(AssignmentArgs),
    /// Mark the files that students have handed in
    Grade(GradeArgs),
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum AssignmentForm {
    Link,
    Key,
    Scorm,
}

#[derive(Args)]
pub(super) struct AssignmentArgs {
    /// The assignment's file or its link, such as '#assignment=first-homework', or -
    pub file: OsString,
    /// What to write
    #[arg(long)]
    pub to: AssignmentForm,
    /// probelab as one HTML file, for a SCORM package to hold
    #[arg(long, value_name = "FILE", required_if_eq("to", "scorm"))]
    pub page: Option<PathBuf>,
    /// The name or number whose variant the key is for [default: the sheet without a name]
    #[arg(long, value_name = "NAME")]
    pub student: Option<String>,
}

#[derive(Args)]
pub(super) struct GradeArgs {
    /// The assignment's file or its link
    pub assignment: OsString,
    /// The hand-ins, or folders of them
    #[arg(required = true)]
    pub files: Vec<PathBuf>,
}

fn answers(topic: Topic) -> PossibleValuesParser {
    PossibleValuesParser::new(topic.answers().iter().map(|&(answer, _)| answer))
}

/// A graph's log, and answers to what its file leaves open.
#[derive(Args)]
#[command(next_help_heading = "Reading a file")]
pub(super) struct ReadingArgs {
    /// A log of arrivals, with one online id on each line, or - for standard input. The online
    /// vertices are then types
    #[arg(long, value_name = "FILE")]
    pub arrivals: Option<PathBuf>,
    /// The sheet of a workbook, by its name or its number from 1
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// What separates the cells of a table
    #[arg(long, value_parser = answers(Topic::Separator))]
    pub separator: Option<String>,
    /// How many lines stand above the table and its header
    #[arg(long, value_name = "LINES")]
    pub skip: Option<u32>,
    /// Whether a table lists edges, is a matrix, or lists each vertex's neighbours, in a row or in
    /// one cell
    #[arg(long, value_parser = answers(Topic::Shape))]
    pub shape: Option<String>,
    /// Whether the first row is a header, is data, is a header together with the second, or holds
    /// the graph's sizes
    #[arg(long, value_parser = answers(Topic::Header))]
    pub header: Option<String>,
    /// Whether the first column of a matrix names its rows
    #[arg(long, value_parser = answers(Topic::Labels))]
    pub labels: Option<String>,
    /// Which side is online: the first column (a matrix's rows), or the second
    #[arg(long, value_parser = answers(Topic::Online))]
    pub online: Option<String>,
    /// What an unnamed third column, or a matrix, holds
    #[arg(long, value_parser = answers(Topic::Third))]
    pub third: Option<String>,
    /// The probability of edges that have none
    #[arg(long, value_name = "P")]
    pub default_p: Option<String>,
    /// Whether probabilities such as 50 are percentages
    #[arg(long, value_parser = ["yes", "no"])]
    pub percent: Option<String>,
    /// Whether a symmetric matrix is mirrored
    #[arg(long, value_parser = ["yes", "no"])]
    pub mirror: Option<String>,
    /// What each column holds, separated by commas: online, offline, p, weight, patience, rate,
    /// capacity, budget, offline_patience, probe_budget, probe_cost, leave, failure (which is 1 − p)
    /// or ignore
    #[arg(long, value_name = "ROLES")]
    pub columns: Option<String>,
    /// What to do with rows and columns that look like totals
    #[arg(long, value_parser = answers(Topic::Totals))]
    pub totals: Option<String>,
    /// Whether a name that appears on both sides is one vertex or two
    #[arg(long, value_parser = answers(Topic::Names))]
    pub names: Option<String>,
    /// How to merge several rows for one edge. `same` refuses rows that differ, and `log` reads a
    /// table of requests as a log, in which an id arrives again
    #[arg(long, value_parser = answers(Topic::Repeats))]
    pub repeats: Option<String>,
    /// Whether the comma in a number such as 1,200 starts the decimals or groups thousands
    #[arg(long, value_parser = answers(Topic::Comma))]
    pub comma: Option<String>,
}

// The flags that choose an algorithm, its options, the arrival model and the seed.
#[derive(Args)]
#[command(next_help_heading = "The run (a link supplies its own defaults)")]
pub(super) struct RunArgs {
    /// The algorithm to run [default: dp-greedy]
    #[arg(long)]
    algorithm: Option<Algorithm>,
    /// Your own algorithm, as a Rhai script, in place of --algorithm
    #[arg(long, value_name = "FILE", conflicts_with = "algorithm")]
    script: Option<PathBuf>,
    /// The arrival model: adversarial order as listed (fixed), random order, or i.i.d. [default:
    /// random]
    #[arg(long)]
    arrival: Option<Arrival>,
    /// The seed for the arrivals, the edge states and the algorithm's random choices [default: 7]
    #[arg(long, value_parser = seed())]
    seed: Option<u64>,
    /// The fraction of arrivals that `secretary` passes over [default: 1/e]
    #[arg(long, value_parser = fraction)]
    pass: Option<f64>,
    /// Use LP-mixed, and dependent rounding (Algorithm 6) where a vertex's edges share one
    /// probability (secretary, lp-rounding)
    #[arg(long)]
    mixed: bool,
    /// Choose all probes in advance, and then apply Algorithm 10 (secretary, lp-rounding)
    #[arg(long)]
    non_adaptive: bool,
}

impl RunArgs {
    /// The algorithm that a flag names.
    pub fn named(&self) -> Option<Algorithm> {
        if self.script.is_some() { Some(Algorithm::Script) } else { self.algorithm }
    }

    /// `base`, with each setting that a flag gives replaced. It fails if the script cannot be used.
    pub fn over(&self, base: Settings) -> Result<Settings, Failure> {
        let script = self.script.as_deref().map(input::script).transpose()?;
        // Dragged times belong to the link's own seed.
        let times = if self.seed.is_none_or(|seed| seed == base.seed) {
            base.times.clone()
        } else {
            Vec::new()
        };
        Ok(Settings {
            algorithm: self.named().unwrap_or(base.algorithm),
            script: script.or(base.script),
            arrival: self.arrival.unwrap_or(base.arrival),
            seed: self.seed.unwrap_or(base.seed),
            pass: self.pass.unwrap_or(base.pass),
            mixed: self.mixed || base.mixed,
            non_adaptive: self.non_adaptive || base.non_adaptive,
            times,
            ..base
        })
    }
}

// One file, with how to read it and what to run on it.
#[derive(Args)]
pub(super) struct PlayArgs {
    /// A file of any supported format, a link, or - for standard input
    pub file: OsString,
    #[command(flatten)]
    pub choice: RunArgs,
    #[command(flatten)]
    pub reading: ReadingArgs,
}

#[derive(Args)]
pub(super) struct BoundsArgs {
    /// Compute only these bounds and benchmarks, separated by commas
    #[arg(long, value_delimiter = ',')]
    pub only: Vec<Measure>,
    /// Allow an LP solver to stop at this relative duality gap
    #[arg(long, value_parser = fraction, default_value = "0")]
    pub gap: f64,
    /// Also print the solution of lp-new: its dual variables and its probe lists
    #[arg(long)]
    pub solution: bool,
    /// Sample the prophet with this many trials
    #[arg(long, value_parser = count())]
    pub trials: Option<u32>,
    /// Also print how many seconds each computation took
    #[arg(long)]
    pub timing: bool,
    #[command(flatten)]
    pub play: PlayArgs,
}

#[derive(Args)]
pub(super) struct EvaluateArgs {
    /// Sample with this many trials, even if the exact value could be computed
    #[arg(long, value_parser = count())]
    pub trials: Option<u32>,
    #[command(flatten)]
    pub play: PlayArgs,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(super) enum Rows {
    /// A row for each algorithm, and a column for each graph
    Algorithms,
    /// A row for each graph. As CSV it also has the intervals and differences
    Graphs,
    /// Each algorithm's mean, spread, worst and difference over all graphs
    Summary,
}

#[derive(Args)]
pub(super) struct CompareArgs {
    /// Files of any supported format, links, or - for standard input. Several give a table of
    /// ratios, and a summary
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<OsString>,
    /// Compare only these algorithms, separated by commas
    #[arg(long, value_delimiter = ',')]
    pub only: Vec<Algorithm>,
    /// The algorithm that the others' differences are taken from [default: the first of --only, or
    /// else that of --algorithm]
    #[arg(long)]
    pub baseline: Option<Algorithm>,
    /// Print a table of ratios, with each expected weight divided by this bound or benchmark
    /// [default: opt]
    #[arg(long)]
    pub against: Option<Measure>,
    /// What the rows of the table of ratios are
    #[arg(long)]
    pub rows: Option<Rows>,
    /// Print the table of ratios as LaTeX
    #[arg(long, conflicts_with_all = ["json", "csv"])]
    pub latex: bool,
    /// Sample with this many trials, even if the exact value could be computed
    #[arg(long, value_parser = count())]
    pub trials: Option<u32>,
    #[command(flatten)]
    pub choice: RunArgs,
    #[command(flatten)]
    pub reading: ReadingArgs,
}

#[derive(Args)]
pub(super) struct ConvertArgs {
    /// The format to write
    #[arg(long)]
    pub to: Format,
    /// The LP for --to lp [default: lp-new]
    #[arg(long)]
    pub bound: Option<Bound>,
    /// The step of the run for a figure or link [default: 0]
    #[arg(long)]
    pub step: Option<usize>,
    /// The address of a hosted probelab, to put before a link's #
    #[arg(long, value_name = "URL", default_value = "")]
    pub base: String,
    #[command(flatten)]
    pub play: PlayArgs,
}

// The parameters of a family of graphs, apart from its size and seed.
#[derive(Args)]
pub(super) struct ShapeArgs {
    /// For example-7-3 and rare-prize: the value of ε
    #[arg(long, value_parser = number, default_value = "0.1")]
    epsilon: f64,
    /// For random: the fraction of the offline vertices that each online vertex has edges to
    #[arg(long, value_parser = fraction, default_value = "0.6")]
    density: f64,
    /// For random: the patience of the online vertices
    #[arg(long, default_value = "2")]
    patience: usize,
    /// For random: the kind of weights
    #[arg(long, default_value = "vertex")]
    weights: Weights,
    /// For random: give all edges of an online vertex the same probability
    #[arg(long)]
    uniform: bool,
    /// For random: use decomposable probabilities, p(u, v) = p(u) · p(v)
    #[arg(long)]
    decomposable: bool,
}

impl ShapeArgs {
    /// The generator that these flags describe.
    pub fn generator(&self, family: Family, size: usize, seed: u64) -> Generator {
        let &Self { epsilon, density, patience, weights, uniform, decomposable } = self;
        Generator { family, size, epsilon, density, patience, weights, uniform, decomposable, seed }
    }
}

#[derive(Args)]
pub(super) struct GenerateArgs {
    /// The family of graphs
    pub family: Family,
    /// The size n, or for shrinking the capacity b
    #[arg(long, default_value = "4")]
    pub size: usize,
    /// For random and adwords: the seed
    #[arg(long, value_parser = seed(), default_value = "7")]
    pub seed: u64,
    #[command(flatten)]
    pub shape: ShapeArgs,
}

#[derive(Args)]
pub(super) struct SweepArgs {
    /// The sweep to start from. The other flags change it
    #[arg(default_value = "example-4-3")]
    pub preset: Preset,
    /// The instance for the preset `pass`
    #[arg(required_if_eq("preset", "pass"))]
    pub file: Option<OsString>,
    /// The family of graphs
    #[arg(long)]
    pub family: Option<Family>,
    /// The quantity that varies
    #[arg(long)]
    pub axis: Option<Axis>,
    /// The values that it takes, separated by commas
    #[arg(long, value_delimiter = ',', value_parser = number)]
    pub values: Vec<f64>,
    /// The size, if another quantity varies
    #[arg(long, default_value = "12")]
    pub size: usize,
    /// Use this bound or benchmark as the numerator of the ratio, in place of an algorithm
    #[arg(long, conflicts_with_all = ["algorithm", "script"])]
    pub of: Option<Measure>,
    /// The denominator of the ratio
    #[arg(long)]
    pub against: Option<Measure>,
    /// Sample each point with this many trials
    #[arg(long, value_parser = count())]
    pub trials: Option<u32>,
    #[command(flatten)]
    pub generated: ShapeArgs,
    #[command(flatten)]
    pub choice: RunArgs,
    #[command(flatten)]
    pub reading: ReadingArgs,
}

#[derive(Args)]
pub(super) struct RefuteArgs {
    /// The size of the upper-triangular graph to which the gadgets are added
    #[arg(long, default_value_t = Scouts::RUNGS, value_parser = rungs())]
    pub size: usize,
    /// The number of gadgets, the scouts in each, and the positions of the gate and the first
    /// signal [default: those of `generate scouts`]
    #[arg(long, value_delimiter = ',', value_name = "G,K,GATE,SIGNAL")]
    pub layout: Vec<u16>,
    /// Leave out the scouts’ edges to their signals
    #[arg(long)]
    pub without_rare_edges: bool,
    /// The number of runs to sample
    #[arg(long, default_value = "40000", value_parser = count())]
    pub trials: u32,
    /// An upper bound on the probability that the confidence interval misses the true expectation
    #[arg(long, default_value_t = Scouts::RISK, value_parser = number)]
    pub risk: f64,
    /// The seed of the sample
    #[arg(long, default_value = "7", value_parser = seed())]
    pub seed: u64,
}

#[derive(Args)]
pub(super) struct SearchArgs {
    /// The denominator of the ratio
    #[arg(long, default_value = "opt")]
    pub against: Measure,
    /// The number of offline vertices
    #[arg(long, default_value = "3")]
    pub offline: usize,
    /// The number of online vertices
    #[arg(long, default_value = "3")]
    pub online: usize,
    /// The largest patience that a vertex may have
    #[arg(long, default_value = "2")]
    pub patience: usize,
    /// The kind of weights
    #[arg(long, default_value = "vertex")]
    pub weights: Weights,
    /// Give all edges of an online vertex the same probability
    #[arg(long)]
    pub uniform: bool,
    /// The number of independent random starts
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..=100_000), default_value = "16")]
    pub restarts: u32,
    /// The number of local-search steps from each start
    #[arg(long, value_parser = count(), default_value = "3000")]
    pub steps: u32,
    /// The address of a hosted probelab, to put before the link's #
    #[arg(long, value_name = "URL", default_value = "")]
    pub base: String,
    #[command(flatten)]
    pub choice: RunArgs,
}
