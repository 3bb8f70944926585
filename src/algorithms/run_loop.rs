//! The loop that plays an algorithm against a world.

use super::ranking::Ranking;
use super::{Algorithm, Notes, Outcome, Planner, Run, Setup, Sight, Step, Trial, non_adaptive, planner};
use crate::model::{Arriver, Graph, World};

/// Watches a run. What a watcher ignores costs nothing, so sampling pays nothing for events.
pub(crate) trait Observer {
    const WANTS_NOTES: bool = false;

    fn planned(&mut self, _turn: usize, _plan: &[Trial], _notes: Option<Notes>) {}

    fn tried(&mut self, turn: usize, step: Step);
}

impl Observer for Run {
    const WANTS_NOTES: bool = true;

    fn planned(&mut self, turn: usize, plan: &[Trial], notes: Option<Notes>) {
        let notes = notes.unwrap_or_default();
        self.push(turn, Step::Arrive);
        if notes.lp.is_some() {
            self.push(turn, Step::Solve);
        }
        (0..notes.rounding.len()).for_each(|at| self.push(turn, Step::Round(at)));
        self.push(turn, if notes.passed { Step::Pass } else { Step::Plan });
        self.turns[turn].plan = plan.to_vec();
        self.turns[turn].notes = (notes != Notes::default()).then(|| Box::new(notes));
    }

    fn tried(&mut self, turn: usize, step: Step) {
        self.push(turn, step);
    }
}

/// What the loop keeps from run to run, so that a run allocates nothing.
struct Referee<'a> {
    graph: &'a Graph,
    free: Vec<bool>,
    plan: Vec<Trial>,
}

impl Referee<'_> {
    fn play<O: Observer>(
        &mut self,
        planner: &mut (impl Planner + ?Sized),
        world: &World,
        arrivals: &[Arriver],
        observer: &mut O,
    ) -> Result<f64, String> {
        let (graph, dice) = (self.graph, world.algorithm_dice());
        let mut value = 0.0;
        self.free.fill(true);
        planner.begin(dice);
        for (turn, &arriver) in arrivals.iter().enumerate() {
            let star = graph.star(arriver.v);
            let mut notes = O::WANTS_NOTES.then(Notes::default);
            self.plan.clear();
            planner.plan(&Sight { arriver, star, free: &self.free, dice }, &mut self.plan, notes.as_mut())?;
            self.plan.truncate(star.patience);
            observer.planned(turn, &self.plan, notes);
            for &trial in &self.plan {
                let (step, stops) = match trial {
                    Trial::Simulated { edge, stops } => (Step::Simulate { edge, stops }, stops),
                    Trial::Empty { stops } => (Step::Empty { stops }, stops),
                    Trial::Probe(e) => {
                        let edge = star.edge(e);
                        let outcome = if !world.is_active(graph, edge, arriver.copy) {
                            Outcome::Inactive
                        } else if std::mem::take(&mut self.free[edge.u]) {
                            value += edge.w;
                            planner.taken(edge.u);
                            Outcome::Matched
                        } else {
                            Outcome::Blocked
                        };
                        (Step::Probe(e, outcome), outcome != Outcome::Inactive)
                    }
                };
                observer.tried(turn, step);
                if stops {
                    break;
                }
            }
        }
        Ok(value)
    }
}

/// An algorithm ready to be run many times.
pub(crate) struct Runner<'a> {
    referee: Referee<'a>,
    setup: Setup,
    player: Player<'a>,
}

/// Ranking's turns are so short that it gets a copy of the loop, with its plan inlined.
enum Player<'a> {
    Ranking(Ranking<'a>),
    Other(Box<dyn Planner + 'a>),
}

impl<'a> Runner<'a> {
    pub fn new(graph: &'a Graph, setup: Setup) -> Result<Self, String> {
        Ok(Self {
            referee: Referee { graph, free: vec![true; graph.offline_count()], plan: Vec::new() },
            setup: setup.normalized(),
            player: match setup.algorithm {
                Algorithm::Ranking => Player::Ranking(Ranking::new(graph)),
                _ => Player::Other(planner(graph, setup)?),
            },
        })
    }

    /// Plays one of many runs, and returns the weight of its matching.
    pub fn play(&mut self, world: &World, arrivals: &[Arriver], observer: &mut impl Observer) -> Result<f64, String> {
        match &mut self.player {
            Player::Ranking(ranking) => self.referee.play(ranking, world, arrivals, observer),
            Player::Other(planner) => self.referee.play(&mut **planner, world, arrivals, observer),
        }
    }

    pub fn record(&mut self, world: &World, arrivals: &[Arriver]) -> Result<Run, String> {
        let mut run = Run::new(self.setup, arrivals);
        let planner: &mut dyn Planner = match &mut self.player {
            Player::Ranking(ranking) => ranking,
            Player::Other(planner) => &mut **planner,
        };
        if self.setup.non_adaptive {
            non_adaptive::play(self.referee.graph, planner, world, &mut run)?;
        } else {
            self.referee.play(planner, world, arrivals, &mut run)?;
        }
        planner.describe(&mut run);
        if run.lp.is_some() || !run.ranks.is_empty() {
            run.events.insert(0, super::Event { turn: 0, step: Step::Prepare });
        }
        Ok(run)
    }
}

/// One run of an online algorithm, with its events.
pub(crate) fn record(graph: &Graph, setup: Setup, world: &World, arrivals: &[Arriver]) -> Result<Run, String> {
    Runner::new(graph, setup)?.record(world, arrivals)
}
