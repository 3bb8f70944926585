//! What a run does to the picture of its graph.

use super::{Colouring, LinkState, NodeState, Picture, node};
use crate::analysis::duals::charging;
use crate::display::markup::plural;
use crate::model::{Arriver, F, Graph, Instance, World, fixed, short};
use crate::run::{Frame, Knowledge, LpNote, Outcome, Run, Step};

/// A larger patience is as good as unlimited, and is not counted down.
const MOST_COUNTED_PROBES: usize = 1_000_000;

impl Picture {
    fn show_offline(&mut self, run: &Run, frame: &Frame) {
        let ranks = run.ranks();
        for node in &mut self.offline {
            node.state = if frame.matched_by[node.index].is_some() {
                NodeState::Matched
            } else {
                NodeState::Plain
            };
            if frame.cursor > 0
                && let Some(&rank) = ranks.get(node.index)
            {
                if rank.is_finite() {
                    node.notes.push(format!("rank {}", fixed(rank, 2)));
                } else {
                    node.state = NodeState::Absent;
                }
            }
        }
    }

    fn show_online(&mut self, graph: &Graph, run: &Run, frame: &Frame) {
        for node in &mut self.online {
            node.state = if self.has_types { NodeState::Waiting } else { NodeState::Absent };
        }
        let mut copies = vec![0; graph.online_count()];
        for (turn, state) in run.turns.iter().zip(&frame.turns) {
            copies[turn.arriver.v] += usize::from(state.arrived);
            match node(&mut self.online, turn.arriver.v.0) {
                Some(node) if state.matched.is_some() => node.state = NodeState::Matched,
                Some(node) if state.arrived && node.state != NodeState::Matched => {
                    node.state = NodeState::Plain
                }
                Some(node) if node.state == NodeState::Absent => node.state = NodeState::Waiting,
                _ => {}
            }
        }
        if self.has_types {
            for node in &mut self.online {
                node.notes.push(format!("{} came", copies[node.index]));
            }
        }
    }

    /// Marks the vertex whose turn it is. Until it is matched, its patience is counted down.
    fn show_arriving(&mut self, graph: &Graph, run: &Run, frame: &Frame, turn: usize) {
        let Some(node) = node(&mut self.online, run.turns[turn].arriver.v.0) else { return };
        node.state = NodeState::Current;
        let patience = graph.patience[node.index];
        if let Some(note) = node.notes.first_mut()
            && note.starts_with("patience ")
            && frame.turns[turn].matched.is_none()
            && patience <= MOST_COUNTED_PROBES
        {
            let left = patience.saturating_sub(frame.turns[turn].trials);
            *note = plural(left, "probe left", "probes left");
        }
    }

    /// Hides the edges that the algorithm cannot know of, and brings those of the arriving vertex
    /// into focus. The vertices must have their states already.
    fn show_known_edges(&mut self, run: &Run, frame: &Frame) {
        let knows_future = run.conditions.knows != Knowledge::Past;
        for link in &mut self.links {
            let offline = &self.offline[link.ends.0];
            match self.online[link.ends.1].state {
                _ if offline.state == NodeState::Absent => link.state = LinkState::Unseen,
                NodeState::Absent => link.state = LinkState::Unseen,
                NodeState::Waiting if !knows_future => link.state = LinkState::Unseen,
                NodeState::Current if frame.matched_by[offline.index].is_none() => {
                    link.focus(LinkState::Offered)
                }
                NodeState::Current => link.in_focus = true,
                _ => {}
            }
        }
    }

    fn show_colours(&mut self, run: &Run) {
        let Colouring(colours) = run.prepared.get().unwrap_or_default();
        for (e, colour) in colours {
            if let Some(link) = self.link(e) {
                link.colour = Some(colour);
            }
        }
    }

    /// Writes a number beside each offline vertex. With `is_water` it is also drawn as the vertex's
    /// water level.
    pub fn with_offline_values(mut self, name: &str, values: &[f64], is_water: bool) -> Self {
        for node in &mut self.offline {
            let value = values[node.index];
            node.notes.push(format!("{name} {}", short((value * 100.0).round() / 100.0)));
            node.water = if is_water { value } else { 0.0 };
        }
        self
    }

    /// In a crowd, earlier probes would outshine the one in hand. At the end the matching stands
    /// out again.
    fn fade_the_past(&mut self, run: &Run, frame: &Frame) {
        if self.links.len() <= Self::CLEAR_EDGES {
            return;
        }
        let is_over = frame.cursor == run.events.len();
        let arriving = frame.current.map(|event| run.turns[event.turn].arriver.v.0);
        for link in &mut self.links {
            if Some(self.online[link.ends.1].index) != arriving {
                let is_final_match = is_over && link.state == LinkState::Matched;
                link.is_faded = !link.is_chosen && !is_final_match;
            }
        }
    }

    /// The state of a run. Under i.i.d. arrivals, edges show all matches and the probes of the copy
    /// in hand.
    pub fn at(mut self, graph: &Graph, run: &Run, frame: &Frame) -> Self {
        let current = frame.current.map(|event| event.turn);
        self.show_offline(run, frame);
        self.show_online(graph, run, frame);
        if let Some(turn) = current {
            self.show_arriving(graph, run, frame, turn);
        }
        if frame.cursor > 0 {
            self.show_colours(run);
        }
        self.show_known_edges(run, frame);
        let mut state_with_lp = (frame.cursor > 0).then_some(&run.prepared);
        let is_turn_over = frame.cursor == run.events.len()
            || run.events[frame.cursor].turn != current.unwrap_or(usize::MAX);
        for event in &run.events[..frame.cursor] {
            let is_current = Some(event.turn) == current;
            match event.step {
                Step::Probe(edge, Outcome::Matched) => self.advance(edge, LinkState::Matched),
                Step::Solve => state_with_lp = Some(&run.turns[event.turn].state),
                _ if self.has_types && !is_current => {}
                Step::Plan if run.conditions.is_non_adaptive || (is_current && !is_turn_over) => {
                    for edge in run.turns[event.turn].plan.iter().filter_map(|trial| trial.edge()) {
                        self.advance(edge, LinkState::Planned);
                    }
                }
                Step::Choose(at) if is_current => {
                    if let Some(edge) = run.choices[at].chosen_move().and_then(|chosen| chosen.edge)
                    {
                        self.advance(edge, LinkState::Planned);
                    }
                }
                Step::Probe(edge, Outcome::Inactive) => self.advance(edge, LinkState::Inactive),
                Step::Probe(edge, _) => self.advance(edge, LinkState::Blocked),
                Step::Simulate { edge, .. } => self.advance(edge, LinkState::Simulated),
                _ => {}
            }
        }
        self.fade_the_past(run, frame);
        let lp = state_with_lp.and_then(|state| state.get::<LpNote>());
        self.with_flows(lp.into_iter().flat_map(|lp| lp.x))
    }

    /// α and β as they stand after `cursor` events.
    pub fn with_charges(
        self,
        instance: &Instance,
        charges: &[charging::Charge],
        cursor: usize,
    ) -> Self {
        let (alpha, beta) = charging::totals(&instance.graph, charges, cursor);
        let weights = instance.graph.vertex_weights().into_iter().flatten();
        let heaviest = weights.copied().fold(0.0, f64::max);
        // Until the first match there is nothing to split, and zeros would only puzzle a newcomer.
        let hides_gauges = charges.iter().all(|charge| charge.event >= cursor);
        let split = charges
            .iter()
            .find(|charge| charge.event + 1 == cursor)
            .map(|charge| (charge.edge, charge.alpha, charge.beta));
        Self { hides_gauges, split, ..self.with_duals(instance, &alpha, &beta, heaviest / F) }
    }

    /// Shows whether each edge is active. Under i.i.d. arrivals each copy has edge states of its
    /// own, so only those of the copy in hand are shown.
    pub fn with_edge_states(
        mut self,
        graph: &Graph,
        world: &World,
        in_hand: Option<Arriver>,
    ) -> Self {
        for link in &mut self.links {
            let edge = &graph.edges[link.edge];
            let copy = if self.has_types {
                in_hand.filter(|arriver| arriver.v == edge.v).map(|arriver| arriver.copy)
            } else {
                Some(0)
            };
            link.is_active = copy.map(|copy| world.is_active(graph, edge, copy));
        }
        self
    }
}
