//! Everything on screen besides the instance. These are the keys of a link.

use crate::algorithms::script::{MOST_BYTES, ScriptSource};
use crate::algorithms::{Algorithm, Setup};
use crate::analysis::duals::Curve;
use crate::experiments::Preset;
use crate::lp::Bound;
use crate::model::{
    Arrival, Arriver, Document, EdgeId, Error, Instance, Refusal, World, named_enum,
};
use crate::run::{Detail, Run};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

/// The largest whole number that every JSON reader keeps exactly.
pub(crate) const MOST_SEED: u64 = (1 << 53) - 1;

named_enum! {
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
    pub(crate) enum Large {
        Listed = "listed", "Matrix as listed";
        ByTime = "by-time", "Matrix by time";
        Race = "race", "Weight so far";
    }
}

/// Vertices are named by id, so that settings outlive an edit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Settings {
    pub algorithm: Algorithm,
    pub arrival: Arrival,
    pub seed: u64,
    pub step: usize,
    pub view: View,
    pub pass: f64,
    pub mixed: bool,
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
    pub large: Large,
    pub bound: Bound,
    /// Without a lesson, Proofs shows the table of results in place of the course.
    pub results: bool,
    pub lesson: Option<String>,
    /// A step by the number that it had in version 1. `at` overrides it.
    pub slide: usize,
    /// A step by name.
    pub at: Option<String>,
    /// The walkthrough runs on its example (0) or on a fresh case like it, with a seed of its own.
    pub case: Option<u32>,
    /// The hypothesis that is dropped.
    pub broken: Option<String>,
    /// How far into the step the hall has come.
    pub beat: usize,
    /// Two coupled runs are drawn as one.
    pub overlay: bool,
    /// The slider of the slide in hand.
    pub knob: Option<f64>,
    pub curve: Curve,
    /// Whether a walkthrough runs on its example although the graph would do.
    pub on_example: bool,
    pub tab: Tab,
    /// Compare also lists the algorithms of other papers.
    pub others: bool,
    pub sweep: Preset,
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
            large: Large::Listed,
            bound: Bound::default(),
            results: false,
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

    /// The algorithms to compare: those that come with probelab, and the user's if there is one.
    pub fn rivals(&self) -> Vec<Algorithm> {
        let has_script = self.script.is_some() || self.algorithm.is_script();
        Algorithm::ALL
            .iter()
            .copied()
            .filter(|own| own.is_online() && (has_script || !own.is_script()))
            .collect()
    }

    pub fn arrivals(&self, instance: &Instance, arrival: Arrival) -> Vec<Arriver> {
        let moved: Vec<_> = self
            .times
            .iter()
            .filter_map(|(id, time)| Some((instance.doc.find_online(id)?, *time)))
            .collect();
        World::new(self.seed).arrivals(&instance.graph, arrival, &moved)
    }

    pub fn run(&self, instance: &Instance) -> Result<Run, Refusal> {
        self.run_in(instance, Detail::Reasons)
    }

    pub fn run_in(&self, instance: &Instance, detail: Detail) -> Result<Run, Refusal> {
        let pick = |id: &Option<String>| {
            id.as_ref().map_or(Some(None), |id| instance.doc.find_offline(id).map(Some))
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
            script: self.script.clone().filter(|_| algorithm.is_script()),
            times: self.times.clone(),
            picks: self.picks.clone(),
            edge: self.edge.clone(),
            without: self.without,
            ..Settings::default()
        }
    }

    /// Goes to a step of the walkthrough in hand.
    pub fn go_to(&mut self, step: &str) {
        (self.at, self.slide, self.beat, self.knob, self.broken) =
            (Some(step.into()), 0, 0, None, None);
    }

    /// Opens a walkthrough on its example.
    pub fn open_lesson(&mut self, lesson: &str, step: &str) {
        (self.view, self.lesson, self.case, self.edge) =
            (View::Proofs, Some(lesson.into()), Some(0), None);
        self.go_to(step);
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
            let new =
                before.find_offline(id).and_then(|u| after.offline.get(u.0)).map(|entry| &entry.id);
            if let Some(new) = new.filter(|new| {
                after.find_offline(id).is_none() && before.find_offline(new).is_none()
            }) {
                *id = new.to_string();
            }
        };
        let online = |id: &mut String| {
            let new =
                before.find_online(id).and_then(|v| after.online.get(v.0)).map(|entry| &entry.id);
            if let Some(new) = new
                .filter(|new| after.find_online(id).is_none() && before.find_online(new).is_none())
            {
                *id = new.to_string();
            }
        };
        self.times.iter_mut().for_each(|(id, _)| online(id));
        self.picks.iter_mut().flatten().for_each(offline);
        if let Some((u, v)) = &mut self.edge {
            offline(u);
            online(v);
        }
    }

    pub fn chosen_edge(&self, instance: &Instance) -> Option<EdgeId> {
        let (doc, (u, v)): (&Document, _) = (&instance.doc, self.edge.as_ref()?);
        instance.graph.find_edge(doc.find_offline(u)?, doc.find_online(v)?)
    }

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
        changes.into_iter().try_fold(self.clone(), |settings, (key, value)| {
            let mut keys = settings.keys();
            let Some(slot) = keys.get_mut(&key) else { return Ok(settings) };
            *slot = value;
            let refusal = |cause: String| {
                Error::at(
                    format!("the link's “{key}”"),
                    cause.chars().filter(|c| !c.is_control()).take(240).collect::<String>(),
                )
            };
            let settings: Settings = serde_json::from_value(Value::Object(keys))
                .map_err(|error| refusal(error.to_string()))?;
            settings.check().map_err(|cause| refusal(cause.into()))?;
            Ok(settings)
        })
    }

    pub fn check(&self) -> Result<(), &'static str> {
        let rules = [
            (self.seed <= MOST_SEED, "a seed is a whole number below 2^53"),
            ((0.0..=1.0).contains(&self.pass), "a pass fraction lies between 0 and 1"),
            (
                self.times.iter().all(|time| (0.0..=1.0).contains(&time.1)),
                "an arrival time lies between 0 and 1",
            ),
            (
                self.script.as_ref().is_none_or(|text| text.len() <= MOST_BYTES),
                "a script has at most 20,000 bytes",
            ),
            (
                self.times.len().max(self.picks.len()) <= 10_000,
                "a link holds at most 10,000 of these",
            ),
        ];
        rules.into_iter().find(|rule| !rule.0).map_or(Ok(()), |rule| Err(rule.1))
    }
}
