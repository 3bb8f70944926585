//! Algorithm 7: pass on the first arrivals; for each later one, solve the LP of the graph seen so far and draw the
//! newcomer's probes from it. A run costs one LP an arrival.

use super::{Guide, Notes, Planner, Setup, Sight, Trial};
use crate::model::{Dice, Graph, grouped};
use rustc_hash::FxHashMap;

/// The most edges, summed over its LPs, that one run may take on.
const MOST_WORK: f64 = 3e7;
/// How many numbers the cache of solved LPs may hold.
const CACHE_CELLS: usize = 4_000_000;
/// Past this many edges a turn's notes keep the arriving vertex's x alone.
const NOTED_EDGES: usize = 1_000;

/// The first arrival, counted from 1, that is not passed: the least t with t ≥ αn.
pub(crate) fn first_active(pass: f64, arrivals: usize) -> usize {
    ((pass * arrivals as f64 - 1e-9).ceil() as usize).max(1)
}

pub(super) struct Secretary<'a> {
    graph: &'a Graph,
    mixed: bool,
    first_active: usize,
    arrived: usize,
    /// How many copies of each vertex have come. Copies share one plan, so their order cannot matter.
    counts: Vec<u32>,
    cache: FxHashMap<Vec<u32>, Guide>,
}

impl<'a> Secretary<'a> {
    pub fn new(graph: &'a Graph, setup: Setup) -> Result<Self, String> {
        let arrivals = graph.arrival_count(setup.arrival);
        let first_active = first_active(setup.pass, arrivals);
        let solves = (arrivals + 1).saturating_sub(first_active) as f64;
        if solves * (graph.edges.len() + graph.online_count() + graph.offline_count() + 1_000) as f64 > MOST_WORK {
            return Err(format!(
                "Algorithm 7 would solve {} LPs of up to {} edges. Use fewer arrivals or a smaller graph.",
                grouped(solves),
                grouped(graph.edges.len() as f64)
            ));
        }
        Ok(Self {
            graph,
            mixed: setup.mixed,
            first_active,
            arrived: 0,
            counts: vec![0; graph.online_count()],
            cache: FxHashMap::default(),
        })
    }
}

impl Planner for Secretary<'_> {
    fn begin(&mut self, _: Dice) {
        self.arrived = 0;
        self.counts.fill(0);
    }

    fn plan(&mut self, sight: &Sight, plan: &mut Vec<Trial>, mut notes: Option<&mut Notes>) -> Result<(), String> {
        let (graph, v) = (self.graph, sight.arriver.v);
        self.arrived += 1;
        self.counts[v] += 1;
        if self.arrived < self.first_active {
            notes.into_iter().for_each(|notes| notes.passed = true);
            return Ok(());
        }
        if !self.cache.contains_key(&self.counts) {
            if self.cache.len() * (graph.edges.len() + 20 * graph.online_count()) > CACHE_CELLS {
                self.cache.clear();
            }
            let masses: Vec<f64> = self.counts.iter().map(|&count| count.into()).collect();
            self.cache.insert(self.counts.clone(), Guide::solve(graph, &masses, self.mixed)?);
        }
        let guide = &self.cache[&self.counts];
        if let Some(notes) = &mut notes {
            notes.lp = Some(if graph.edges.len() <= NOTED_EDGES {
                guide.note(graph.edge_ids())
            } else {
                guide.note(graph.edges_of(v))
            });
        }
        guide.draw(graph, v, sight.own_dice(graph), plan, notes);
        Ok(())
    }
}
