//! Everything on screen besides the instance. These are the keys of a link.

use crate::algorithms::script::{MOST_BYTES, ScriptSource};
use crate::algorithms::{Algorithm, Setup};
use crate::analysis::duals::Curve;
use crate::experiments::Preset;
use crate::lp::Bound;
use crate::model::{
    Arrival, Arriver, Document, EdgeId, Error, Graph, Instance, Refusal, World, named_enum,
};
use crate::run::{Detail, Run};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

/// The largest integer that every JSON reader keeps exactly.
pub(crate) const MOST_SEED: u64 = (1 << 53) - 1;

/// A log with at least this many arrivals is too long to follow step by step.
const LONG_LOG: usize = 100;

named_enum! {
    /// The page's main views.
    pub(crate) enum View {
        Run = "run", "Run";
        Proofs = "proofs", "Proofs";
        Bounds = "bounds", "Bounds";
        Compare = "compare", "Compare";
    }
}

named_enum! {
    /// The parts of the Compare view.
    pub(crate) enum Tab {
        Algorithms = "algorithms", "Algorithms";
        Sweep = "sweep", "Sweep a parameter";
        Search = "search", "Search for a bad instance";
    }
}

named_enum! {
    /// How Run shows a graph that is too large to draw.
    pub(crate) enum LargeGraphView {
        Listed = "listed", "Matrix as listed";
        ByTime = "by-time", "Matrix by time";
        Race = "race", "Weight so far";
    }
}

/// What is on screen, besides the graph. The fields' names are the keys of released links, and must
/// stay. Vertices are named by id, so that settings outlive an edit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Settings {
    pub algorithm: Algorithm,
    pub arrival: Arrival,
    /// Decides every random draw of the run.
    pub seed: u64,
    /// How far into the run the user has stepped.
    pub step: usize,
    pub view: View,
    /// See [`Setup::pass`].
    pub pass: f64,
    /// See [`Setup::mixed`].
    pub mixed: bool,
    /// See [`Setup::non_adaptive`].
    pub non_adaptive: bool,
    /// The user's own algorithm. Without it, that is the first template.
    pub script: Option<String>,
    /// Arrival times that the user has dragged.
    pub times: Vec<(String, f64)>,
    /// The chosen edge: offline, then online.
    pub edge: Option<(String, String)>,
    /// A person's probes; `None` ends a turn.
    pub picks: Vec<Option<String>>,
    /// Run shows every edge's state.
    #[serde(rename = "coins")]
    pub shows_edge_states: bool,
    /// Run also draws the run without the online end of the chosen edge.
    pub without: bool,
    /// How Run shows a graph that is too large to draw.
    pub large: LargeGraphView,
    /// Run plots a long log over time, in place of drawing its graph.
    pub plots: bool,
    /// The LP that Bounds has open.
    pub bound: Bound,
    /// Without a lesson, Proofs shows the table of results in place of the course.
    pub results: bool,
    /// Without a lesson, Proofs shows the primal-dual proofs side by side.
    pub primal_dual: bool,
    /// The id of the open walkthrough.
    pub lesson: Option<String>,
    /// A step by the number that it had in version 1. `at` overrides it.
    pub slide: usize,
    /// A step by name.
    pub at: Option<String>,
    /// The walkthrough runs on its example (0) or on a fresh case like it, with a seed of its own.
    pub case: Option<u32>,
    /// The hypothesis that is dropped.
    pub broken: Option<String>,
    /// How far into the step a presentation has come.
    pub beat: usize,
    /// Two coupled runs are drawn as one.
    pub overlay: bool,
    /// The slider of the slide in hand.
    pub knob: Option<f64>,
    /// The family of functions that a walkthrough's slider chooses from.
    pub curve: Curve,
    /// Whether a walkthrough runs on its example although the graph would do.
    pub on_example: bool,
    /// The open part of Compare.
    pub tab: Tab,
    /// Compare also lists the algorithms of other papers.
    pub others: bool,
    /// The sweep that Compare shows.
    pub sweep: Preset,
    /// The page is laid out to be embedded in another.
    pub embed: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::default(),
            arrival: Arrival::default(),
            seed: 7,
            step: 0,
            view: View::Run,
            pass: Setup::DEFAULT_PASS,
            mixed: false,
            non_adaptive: false,
            script: None,
            times: Vec::new(),
            edge: None,
            picks: Vec::new(),
            shows_edge_states: false,
            without: false,
            large: LargeGraphView::Listed,
            plots: true,
            bound: Bound::default(),
            results: false,
            primal_dual: false,
            lesson: None,
            slide: 0,
            at: None,
            case: None,
            broken: None,
            beat: 0,
            overlay: false,
            knob: None,
            curve: Curve::default(),
            on_example: false,
            tab: Tab::Algorithms,
            others: false,
            sweep: Preset::default(),
            embed: false,
        }
    }
}

impl Settings {
    /// The most dragged times, and the most probes by hand, that a link holds.
    pub const MOST_LISTED: usize = 10_000;

    /// The algorithm with its options, normalized.
    pub fn setup(&self) -> Setup {
        Setup {
            algorithm: self.algorithm,
            arrival: self.arrival,
            pass: self.pass,
            mixed: self.mixed,
            non_adaptive: self.non_adaptive,
            script: self.script.as_deref().map_or(ScriptSource::FIRST, ScriptSource::new),
        }
        .normalized()
    }

    /// Whether the user has an algorithm of their own, if only the first template.
    pub fn has_script(&self) -> bool {
        self.script.is_some() || self.algorithm.is_script()
    }

    /// The algorithms to compare: those that come with probelab, and the user's if there is one.
    pub fn rivals(&self) -> Vec<Algorithm> {
        let has_script = self.has_script();
        Algorithm::ALL
            .iter()
            .copied()
            .filter(|algorithm| algorithm.is_online() && (has_script || !algorithm.is_script()))
            .collect()
    }

    /// Whether Run can plot this graph's log over time. A person who plays needs the graph.
    pub fn can_plot(&self, graph: &Graph) -> bool {
        graph.log.as_ref().is_some_and(|log| log.len() >= LONG_LOG) && self.algorithm.is_online()
    }

    /// Whether it does so.
    pub fn shows_plots(&self, graph: &Graph) -> bool {
        self.plots && self.can_plot(graph)
    }

    /// The arrivals that this seed draws, with the dragged times of the vertices that still exist.
    pub fn arrivals(&self, instance: &Instance, arrival: Arrival) -> Vec<Arriver> {
        let moved: Vec<_> = self
            .times
            .iter()
            .filter_map(|(id, time)| Some((instance.doc.find_online(id)?, *time)))
            .collect();
        World::new(self.seed).arrivals(&instance.graph, arrival, &moved)
    }

    /// The run that these settings describe, with the reasons for its steps.
    pub fn run(&self, instance: &Instance) -> Result<Run, Refusal> {
        self.run_in(instance, Detail::Reasons)
    }

    /// The same run, recorded in this much detail. A person's probes end at the first that names no
    /// vertex.
    pub fn run_in(&self, instance: &Instance, detail: Detail) -> Result<Run, Refusal> {
        let pick = |id: &Option<String>| match id {
            Some(id) => instance.doc.find_offline(id).map(Some),
            None => Some(None),
        };
        let picks: Vec<_> = self.picks.iter().map_while(pick).collect();
        self.setup().play(
            &instance.graph,
            &World::new(self.seed),
            &self.arrivals(instance, self.arrival),
            &picks,
            detail,
        )
    }

    /// Only what decides the run, so that stepping or switching views does not ask for it again.
    pub fn of_run(&self) -> Settings {
        let Setup { algorithm, arrival, pass, mixed, non_adaptive, .. } = self.setup();
        Settings {
            algorithm,
            arrival,
            pass,
            mixed,
            non_adaptive,
            seed: self.seed,
            script: if algorithm.is_script() { self.script.clone() } else { None },
            times: self.times.clone(),
            picks: self.picks.clone(),
            edge: self.edge.clone(),
            without: self.without,
            ..Settings::default()
        }
    }

    /// Goes to a step of the walkthrough in hand.
    pub fn go_to(&mut self, step: &str) {
        self.at = Some(step.into());
        self.slide = 0;
        self.beat = 0;
        self.knob = None;
        self.broken = None;
    }

    /// Opens a walkthrough on its example.
    pub fn open_lesson(&mut self, lesson: &str, step: &str) {
        self.view = View::Proofs;
        self.lesson = Some(lesson.into());
        self.case = Some(0);
        self.edge = None;
        self.go_to(step);
    }

    /// Opens the front page of Proofs.
    pub fn open_course(&mut self) {
        self.view = View::Proofs;
        self.lesson = None;
        self.results = false;
        self.primal_dual = false;
    }

    /// Opens the page with the primal-dual proofs side by side.
    pub fn open_primal_dual(&mut self) {
        self.open_course();
        self.primal_dual = true;
        self.knob = None;
    }

    /// Only what decides a step of a walkthrough.
    pub fn of_lesson(&self) -> Settings {
        let Settings { seed, slide, case, knob, curve, on_example, .. } = *self;
        Settings {
            seed,
            slide,
            case,
            at: self.at.clone(),
            broken: self.broken.clone(),
            knob,
            curve,
            on_example,
            lesson: self.lesson.clone(),
            edge: self.edge.clone(),
            ..Settings::default()
        }
    }

    /// Keeps what is said of a vertex through an edit that renames it. A vertex is renamed if its
    /// id is gone, and a new one stands in its place.
    pub fn follow_renaming(&mut self, before: &Document, after: &Document) {
        let offline = |id: &mut String| {
            if let Some(u) = before.find_offline(id)
                && let Some(successor) = after.offline.get(u.0)
                && after.find_offline(id).is_none()
                && before.find_offline(&successor.id).is_none()
            {
                *id = successor.id.to_string();
            }
        };
        let online = |id: &mut String| {
            if let Some(v) = before.find_online(id)
                && let Some(successor) = after.online.get(v.0)
                && after.find_online(id).is_none()
                && before.find_online(&successor.id).is_none()
            {
                *id = successor.id.to_string();
            }
        };
        for (id, _) in &mut self.times {
            online(id);
        }
        for id in self.picks.iter_mut().flatten() {
            offline(id);
        }
        if let Some((u, v)) = &mut self.edge {
            offline(u);
            online(v);
        }
    }

    /// The chosen edge, if this graph has it.
    pub fn chosen_edge(&self, instance: &Instance) -> Option<EdgeId> {
        let (u, v) = self.edge.as_ref()?;
        instance.graph.find_edge(instance.doc.find_offline(u)?, instance.doc.find_online(v)?)
    }

    /// Every setting, under its key in a link.
    pub fn keys(&self) -> Map<String, Value> {
        if let Ok(Value::Object(keys)) = serde_json::to_value(self) { keys } else { Map::new() }
    }

    /// The five keys that every link has, and the others where they differ from their defaults.
    pub fn to_keys(&self) -> Map<String, Value> {
        let defaults = Settings::default().keys();
        let mut keys = self.keys();
        keys.retain(|key, value| {
            ["algorithm", "arrival", "seed", "step", "view"].contains(&key.as_str())
                || defaults.get(key) != Some(value)
        });
        keys
    }

    /// These settings with some keys replaced. Unknown keys are left alone, for links from later
    /// releases.
    pub fn with_keys(
        &self,
        changes: impl IntoIterator<Item = (String, Value)>,
    ) -> Result<Self, Error> {
        let mut settings = self.clone();
        for (key, value) in changes {
            let mut keys = settings.keys();
            let Some(slot) = keys.get_mut(&key) else { continue };
            *slot = value;
            let refusal = |cause: String| {
                let cause: String = cause.chars().filter(|c| !c.is_control()).take(240).collect();
                Error::at(format!("the link's “{key}”"), cause)
            };
            settings = serde_json::from_value(Value::Object(keys))
                .map_err(|error| refusal(error.to_string()))?;
            settings.check().map_err(|cause| refusal(cause.into()))?;
        }
        Ok(settings)
    }

    /// Refuses the first setting that is out of range or too long, and says what it must be.
    pub fn check(&self) -> Result<(), &'static str> {
        if self.seed > MOST_SEED {
            return Err("a seed is a whole number below 2^53");
        }
        if !(0.0..=1.0).contains(&self.pass) {
            return Err("a pass fraction lies between 0 and 1");
        }
        if !self.times.iter().all(|(_, time)| (0.0..=1.0).contains(time)) {
            return Err("an arrival time lies between 0 and 1");
        }
        if self.script.as_ref().is_some_and(|text| text.len() > MOST_BYTES) {
            return Err("a script has at most 20,000 bytes");
        }
        if self.times.len().max(self.picks.len()) > Self::MOST_LISTED {
            return Err("a link holds at most 10,000 of these");
        }
        Ok(())
    }
}
