//! A run with all that Run shows of it. The page and the exports both draw from this, so they show
//! the same.

use crate::algorithms::{Algorithm, Setup};
use crate::analysis::duals::charging::{self, Charge};
use crate::analysis::duals::ranks::{self, Critical};
use crate::display::figures::{Ink, Picture, Timeline};
use crate::formats::settings::Settings;
use crate::model::{Arriver, Instance, Refusal, World, fixed};
use crate::run::{Charging, Draw, Event, Frame, Run};
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize, PartialEq)]
pub(crate) struct PlayedRun {
    /// The algorithm that made the run. While a new run is on its way, the settings may name
    /// another.
    pub setup: Setup,
    pub run: Run,
    /// Empty where the charging is not defined.
    pub charges: Vec<Charge>,
    /// For the chosen edge: who takes u₀ in the run without v₀.
    pub rival: Option<Option<Arriver>>,
    /// That run, if it is to be drawn.
    pub without: Option<Run>,
    /// In Ranking with sure edges, in place of a rival.
    pub critical_rank: Option<Critical>,
    /// Once a person has finished playing: what greedy earns on the same arrivals and edge states.
    pub greedy_value: Option<f64>,
}

/// With the chosen edge, and the edges' states if they are revealed.
pub(crate) fn annotated(
    instance: &Instance,
    settings: &Settings,
    picture: Picture,
    in_hand: Option<Arriver>,
) -> Picture {
    let picture = picture.choosing(&instance.graph, settings.chosen_edge(instance));
    if settings.shows_edge_states {
        picture.with_edge_states(&instance.graph, &World::new(settings.seed), in_hand)
    } else {
        picture
    }
}

impl PlayedRun {
    pub fn new(instance: &Instance, settings: &Settings) -> Result<Self, Refusal> {
        let (graph, run) = (&instance.graph, settings.run(instance)?);
        let setup = settings.setup();
        let is_charged = charging::undefined(graph, setup).is_none();
        let edge = settings
            .chosen_edge(instance)
            .map(|e| graph.edges[e])
            .filter(|_| charging::can_couple(run.conditions));
        let (world, is_by_rank) =
            (World::new(settings.seed), run.conditions.charging == Some(Charging::Rank));
        let critical_rank = edge
            .filter(|_| is_charged && is_by_rank && graph.has_deterministic_edges())
            .map(|edge| {
                crate::algorithms::reranked(graph, &run, &world, edge.u, ranks::ABSENT)
                    .map(|less| Critical::of(graph, &less, &edge))
            });
        let is_timed = is_charged && !is_by_rank;
        let coupled = edge
            .filter(|_| is_timed || settings.without)
            .map(|edge| charging::without(graph, setup, &run, &world, edge.v));
        let without = coupled.transpose()?;
        let is_played_out = run.conditions.is_by_hand && run.pending().is_none();
        let greedy = is_played_out.then(|| {
            Settings { algorithm: Algorithm::GreedyProbe, ..settings.clone() }.run(instance)
        });
        Ok(Self {
            greedy_value: greedy.transpose()?.map(|own| own.value(graph)),
            charges: if is_charged { charging::charges(graph, &run) } else { Vec::new() },
            rival: edge
                .zip(without.as_ref())
                .filter(|_| is_timed)
                .map(|(edge, less)| charging::matched_arrival(graph, less, edge.u)),
            critical_rank: critical_rank.transpose()?,
            without: without.filter(|_| settings.without),
            setup,
            run,
        })
    }

    /// The graph at this moment. `whole` is its picture before the first step. Without one, this is
    /// the part around the arriving vertex.
    pub fn picture(
        &self,
        instance: &Instance,
        settings: &Settings,
        whole: Option<&Picture>,
        frame: &Frame,
    ) -> Option<Picture> {
        let (graph, run) = (&instance.graph, &self.run);
        let bare = whole.cloned().or_else(|| self.neighbourhood(instance, frame))?;
        let mut picture = self.setup.algorithm.picture(bare, graph, run, frame);
        if charging::undefined(graph, self.setup).is_none() {
            picture = picture.with_charges(instance, &self.charges, frame.cursor);
        }
        Some(annotated(
            instance,
            settings,
            picture,
            frame.current.map(|event| run.turns[event.turn].arriver),
        ))
    }

    fn neighbourhood(&self, instance: &Instance, frame: &Frame) -> Option<Picture> {
        let turn = self.run.turns.get(frame.current.map_or(0, |event| event.turn))?;
        // Under an LP, the neighbours that matter are those that it is likely to probe first.
        let Draw { mut lists, .. } = turn.state.get().unwrap_or_default();
        lists.sort_by(|a, b| b.probability.total_cmp(&a.probability));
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
        whole: &Picture,
        frame: &Frame,
    ) -> Option<(String, Picture)> {
        let (graph, run) = (&instance.graph, &self.run);
        let (without, edge) =
            (self.without.as_ref()?, graph.edges[settings.chosen_edge(instance)?]);
        let own_turn = run.turns.iter().position(|turn| turn.arriver.v == edge.v)?;
        // Each turn that is over is shown whole, and the one in hand as far as it has come.
        let cursor = frame.current.map_or(frame.cursor, |now| {
            let their_turn = now.turn - usize::from(now.turn > own_turn);
            let done = without.events.iter().take_while(|event| event.turn < their_turn).count();
            let own = |events: &[Event], turn: usize| {
                events.iter().filter(|event| event.turn == turn).count()
            };
            let (so_far, whole_turn) =
                (own(&run.events[..frame.cursor], now.turn), own(&run.events, now.turn));
            let theirs = if now.turn == own_turn { 0 } else { own(&without.events, their_turn) };
            done + if so_far == whole_turn { theirs } else { so_far.min(theirs) }
        });
        let mut moment = Frame::at(graph, without, cursor);
        moment.current =
            moment.current.filter(|_| frame.current.is_some_and(|now| now.turn != own_turn));
        let mut picture = self.setup.algorithm.picture(whole.clone(), graph, without, &moment);
        if settings.shows_edge_states {
            picture = picture.with_edge_states(graph, &World::new(settings.seed), None);
            picture
                .links
                .iter_mut()
                .filter(|link| link.ends.1 == edge.v.0)
                .for_each(|link| link.is_active = None);
        }
        picture.offline[edge.u].ring = Some(Ink::Alpha);
        Some((format!("Without {}, on the same times and edge states", edge.v), picture))
    }

    /// With the chosen edge's critical time.
    pub fn timeline(&self, instance: &Instance, settings: &Settings, frame: &Frame) -> Timeline {
        let mut timeline = Timeline::new(instance, &self.run, frame);
        let chosen = settings.chosen_edge(instance).map(|e| instance.graph.edges[e].v);
        timeline.critical =
            chosen.zip(self.rival.map(|rival| rival.map_or(1.0, |rival| rival.time)));
        timeline
    }

    /// The chosen edge's critical time or rank, in markup.
    pub fn critical(&self, instance: &Instance, settings: &Settings) -> Option<String> {
        let edge = instance.graph.edges[settings.chosen_edge(instance)?];
        let (u, v) = (edge.u, edge.v);
        if let Some(Critical { instead, perturbed_weight, rank }) = self.critical_rank {
            let deed = instead.map_or("stays unmatched".into(), |other| {
                format!(
                    "is matched to {other}, whose perturbed weight is {}",
                    fixed(perturbed_weight, 2)
                )
            });
            if rank == 0.0 {
                return Some(format!(
                    "Without {u}, {v} {deed}. At no rank is the perturbed weight of {u} larger, \
                     so the {{c|critical rank}} is {{c|0}}."
                ));
            }
            return Some(format!(
                "Without {u}, {v} {deed}. So the {{c|critical rank}} is {{c|{}}}: at any lower \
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
