//! The library's public methods.

use crate::algorithms::Setup;
use crate::benchmarks;
use crate::evaluation;
use crate::lp::Effort;
use crate::settings;
use crate::{Algorithm, Arrival, Error, Instance, Measure, Quantity, formats};

impl Instance {
    /// Reads a file of any supported format, or a link. Where a file can be read in several ways, this takes the
    /// reading that the command line assumes.
    ///
    /// # Errors
    /// If the file is malformed or past a limit. The error names the place and the cause.
    pub fn read(bytes: impl AsRef<[u8]>) -> Result<Self, Error> {
        formats::read(&formats::decode(bytes.as_ref())?.0, &Vec::new()).doc.map(Self::new)
    }

    /// The instance in version 1 of the JSON format.
    pub fn to_json(&self) -> String {
        formats::write_json(&self.doc, true)
    }

    /// An LP bound or a benchmark.
    pub fn measure(&self, measure: Measure, arrival: Arrival) -> Quantity {
        benchmarks::measure(&self.graph, measure, arrival, &Effort::EXACT, None)
    }

    /// The expected weight of an algorithm's matching: exact within the work budget, and otherwise sampled.
    pub fn expected_value(&self, algorithm: Algorithm, arrival: Arrival) -> Quantity {
        evaluation::expectation(
            &self.graph,
            Setup::new(algorithm, arrival),
            settings::Settings::default().seed,
            None,
            &|_, _| {},
        )
        .value
    }

    /// The matches of one seeded run in the order they are made, each as its offline id, online id and weight.
    ///
    /// # Errors
    /// If the algorithm is not defined for this arrival model, or the instance is too large for it.
    pub fn run(&self, algorithm: Algorithm, arrival: Arrival, seed: u64) -> Result<Vec<(&str, &str, f64)>, Error> {
        let run = settings::Settings { algorithm, arrival, seed, ..Default::default() }
            .run(self)
            .map_err(|why| Error::new(why.to_string()))?;
        Ok(run
            .matches()
            .map(|(_, _, e)| self.graph.edges[e])
            .map(|edge| (self.offline_id(edge.u), self.online_id(edge.v), edge.w))
            .collect())
    }
}
