//! A run with all that the Run view shows of it. The page and the exports both draw from this, so
//! they show the same.

use crate::algorithms::{Algorithm, Setup, reranked};
use crate::analysis::duals::charging::{self, Charge};
use crate::analysis::duals::filling::Filling;
use crate::analysis::duals::ranks::{self, CriticalRank};
use crate::display::figures::{Ink, Picture, Timeline};
use crate::formats::settings::Settings;
use crate::model::{Arriver, Graph, Instance, Online, Refusal, World, fixed, sort_by_number};
use crate::run::{Charging, Draw, Event, Frame, Run};
use serde::{Deserialize, Serialize};

/// A recorded run, with its dual fitting and what is known about the chosen edge (u₀, v₀).
#[derive(Serialize, Deserialize, PartialEq)]
pub(crate) struct PlayedRun {
    /// The algorithm that made the run. While a new run is on its way, the settings may name
    /// another.
    pub setup: Setup,
    pub run: Run,
    /// Whether the charging is defined on this graph.
    pub is_charged: bool,
    /// How dual fitting splits each match. Empty where the charging is not defined.
    pub charges: Vec<Charge>,
    /// The arrival that is matched to u₀ in the run without v₀, whose time is the critical time.
    /// `Some(None)` if there is no such arrival, and `None` if no critical time applies.
    pub rival: Option<Option<Arriver>>,
    /// The coupled run without v₀, if it is to be drawn.
    pub without: Option<Run>,
    /// The critical rank of u₀, which takes the place of `rival` in Ranking with deterministic
    /// edges.
    pub critical_rank: Option<CriticalRank>,
    /// Once a person has finished playing: what greedy earns on the same arrivals and edge states.
    pub greedy_value: Option<f64>,
}

/// Marks the chosen edge on a picture, and shows the edges' states if they are revealed.
pub(crate) fn annotated(
    instance: &Instance,
    settings: &Settings,
    picture: Picture,
    arriving: Option<Arriver>,
) -> Picture {
    let picture = picture.choosing(&instance.graph, settings.chosen_edge(instance));
    if settings.shows_edge_states {
        picture.with_edge_states(&instance.graph, &World::new(settings.seed), arriving)
    } else {
        picture
    }
}

impl PlayedRun {
    /// Plays the run of these settings, and the coupled runs that they ask for.
    pub fn new(instance: &Instance, settings: &Settings) -> Result<Self, Refusal> {
        let graph = &instance.graph;
        let run = settings.run(instance)?;
        let setup = settings.setup();
        let world = World::new(settings.seed);
        let is_charged = charging::undefined(graph, setup).is_none();
        let is_by_rank = run.conditions.charging == Some(Charging::Rank);

        let mut rival = None;
        let mut without = None;
        let mut critical_rank = None;
        if let Some(e) = settings.chosen_edge(instance)
            && charging::can_couple(run.conditions)
            && graph.log.is_none()
        {
            let edge = graph.edges[e];
            let has_critical_time =
                is_charged && run.conditions.charging.is_some_and(Charging::is_by_time);
            if has_critical_time || settings.without {
                let without_v = charging::without(graph, setup, &run, &world, edge.v)?;
                if has_critical_time {
                    rival = Some(charging::matched_arrival(graph, &without_v, edge.u));
                }
                if settings.without {
                    without = Some(without_v);
                }
            }
            if is_charged && is_by_rank && graph.has_deterministic_edges() {
                let without_u = reranked(graph, &run, &world, edge.u, ranks::ABSENT)?;
                critical_rank = Some(CriticalRank::of(graph, &without_u, &edge));
            }
        }

        let is_played_out = run.conditions.is_by_hand && run.pending().is_none();
        let greedy_value = if is_played_out {
            let greedy = Settings { algorithm: Algorithm::GreedyProbe, ..settings.clone() };
            Some(greedy.run(instance)?.value(graph))
        } else {
            None
        };
        let charges = if is_charged { charging::charges(graph, &run) } else { Vec::new() };
        Ok(Self { setup, run, is_charged, charges, rival, without, critical_rank, greedy_value })
    }

    /// The graph at this moment. `bare` is its picture before the first step. Without one, this is
    /// the part around the arriving vertex.
    pub fn picture(
        &self,
        instance: &Instance,
        settings: &Settings,
        bare: Option<&Picture>,
        frame: &Frame,
    ) -> Option<Picture> {
        let (graph, run) = (&instance.graph, &self.run);
        let base = bare.cloned().or_else(|| self.neighbourhood(instance, frame))?;
        let mut picture = self.setup.algorithm.picture(base, graph, run, frame);
        if self.is_charged {
            picture = picture.with_charges(instance, &self.charges, frame.cursor);
            if let Some(filling) = self.filling(graph) {
                picture = picture.with_filling_scales(graph, &filling);
            }
        }
        let arriving = frame.current.map(|event| run.turns[event.turn].arriver);
        Some(annotated(instance, settings, picture, arriving))
    }

    /// The instance of b-matching or AdWords, if the run has the dual variables of Balance or MSVV.
    pub fn filling(&self, graph: &Graph) -> Option<Filling> {
        Filling::of(graph, self.run.conditions.charging)?.ok()
    }

    fn neighbourhood(&self, instance: &Instance, frame: &Frame) -> Option<Picture> {
        let turn = self.run.turns.get(frame.current.map_or(0, |event| event.turn))?;
        // Under an LP, the neighbours that matter are those that it is likely to probe first.
        let Draw { mut lists, .. } = turn.state.get().unwrap_or_default();
        sort_by_number(&mut lists, |list| -list.probability);
        let likely = lists.into_iter().filter_map(|list| list.edges.first().copied());
        let probed = frame.current.and_then(|event| event.step.edge());
        let first = probed
            .into_iter()
            .chain(turn.plan.iter().filter_map(|trial| trial.edge()))
            .chain(likely);
        Some(Picture::neighbourhood(instance, self.run.conditions.arrival, turn.arriver.v, first))
    }

    /// The coupled run at the same moment, and its title in markup.
    pub fn picture_without(
        &self,
        instance: &Instance,
        settings: &Settings,
        bare: &Picture,
        frame: &Frame,
    ) -> Option<(String, Picture)> {
        let graph = &instance.graph;
        let without = self.without.as_ref()?;
        let edge = graph.edges[settings.chosen_edge(instance)?];
        let moment = self.coupled_frame(instance, without, edge.v, frame)?;
        let mut picture = self.setup.algorithm.picture(bare.clone(), graph, without, &moment);
        if settings.shows_edge_states {
            picture = picture.with_edge_states(graph, &World::new(settings.seed), None);
            for link in picture.links.iter_mut().filter(|link| link.ends.1 == edge.v.0) {
                link.is_active = None;
            }
        }
        picture.offline[edge.u].ring = Some(Ink::Alpha);
        Some((format!("Without {}, on the same times and edge states", edge.v), picture))
    }

    /// The moment of the run without `absent` that corresponds to `frame`. Each turn that is over
    /// is shown in full, and the current one as far as it has come.
    fn coupled_frame(
        &self,
        instance: &Instance,
        without: &Run,
        absent: Online,
        frame: &Frame,
    ) -> Option<Frame> {
        let (graph, run) = (&instance.graph, &self.run);
        let absent_turn = run.turns.iter().position(|turn| turn.arriver.v == absent)?;
        let Some(now) = frame.current else {
            return Some(Frame { current: None, ..Frame::at(graph, without, frame.cursor) });
        };
        let coupled_turn = now.turn - usize::from(now.turn > absent_turn);
        let done = without.events.iter().take_while(|event| event.turn < coupled_turn).count();
        if now.turn == absent_turn {
            return Some(Frame { current: None, ..Frame::at(graph, without, done) });
        }
        let count = |events: &[Event], turn: usize| {
            events.iter().filter(|event| event.turn == turn).count()
        };
        let so_far = count(&run.events[..frame.cursor], now.turn);
        let is_turn_over = so_far == count(&run.events, now.turn);
        let coupled_length = count(&without.events, coupled_turn);
        let shown = if is_turn_over { coupled_length } else { so_far.min(coupled_length) };
        Some(Frame::at(graph, without, done + shown))
    }

    /// The timeline of the arrivals, with the chosen edge's critical time if it has one.
    pub fn timeline(&self, instance: &Instance, settings: &Settings, frame: &Frame) -> Timeline {
        let mut timeline = Timeline::new(instance, &self.run, frame);
        let chosen = settings.chosen_edge(instance).map(|e| instance.graph.edges[e].v);
        let critical_time = self.rival.map(|rival| rival.map_or(1.0, |rival| rival.time));
        timeline.critical = chosen.zip(critical_time);
        timeline
    }

    /// The chosen edge's critical time or rank, in markup.
    pub fn critical(&self, instance: &Instance, settings: &Settings) -> Option<String> {
        let edge = instance.graph.edges[settings.chosen_edge(instance)?];
        let (u, v) = (edge.u, edge.v);
        if let Some(CriticalRank { instead, perturbed_weight, rank }) = self.critical_rank {
            let outcome = instead.map_or("stays unmatched".into(), |other| {
                format!(
                    "is matched to {other}, whose perturbed weight is {}",
                    fixed(perturbed_weight, 2)
                )
            });
            if rank == 0.0 {
                return Some(format!(
                    "Without {u}, {v} {outcome}. At no rank is the perturbed weight of {u} \
                     larger, so the {{c|critical rank}} is {{c|0}}."
                ));
            }
            return Some(format!(
                "Without {u}, {v} {outcome}. So the {{c|critical rank}} is {{c|{}}}: at any lower \
                 rank {u} is certain to be matched. Its actual rank is {}.",
                fixed(rank, 2),
                fixed(*self.run.ranks().get(u.0)?, 2)
            ));
        }
        Some(match self.rival? {
            Some(rival) => format!(
                "Without {v}, {} is matched to {u} at {{c|{}}}, the {{c|critical time}}. If {v} \
                 arrives earlier, it finds {u} available.",
                rival.v,
                fixed(rival.time, 2)
            ),
            None => {
                format!(
                    "Without {v}, {u} is never matched, so the {{c|critical time}} is {{c|1}}: \
                     {v} always finds {u} available."
                )
            }
        })
    }
}
