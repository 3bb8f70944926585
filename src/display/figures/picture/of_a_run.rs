//! What a run does to the picture of its graph.

use super::{Colouring, LinkState, NodeState, Picture, node};
use crate::analysis::duals::charging;
use crate::display::markup::plural;
use crate::model::{Arriver, Graph, Instance, World, fixed, short};
use crate::run::{Frame, Knowledge, LpNote, Outcome, Run, Step};

impl Picture {
    fn show_vertices(&mut self, graph: &Graph, run: &Run, frame: &Frame, current: Option<usize>) {
        let ranks = run.ranks();
        for node in &mut self.offline {
            node.state = if frame.matched_by[node.index].is_some() {
                NodeState::Matched
            } else {
                NodeState::Plain
            };
            match ranks.get(node.index).filter(|_| frame.cursor > 0) {
                Some(rank) if rank.is_finite() => {
                    node.notes.push(format!("rank {}", fixed(*rank, 2)))
                }
                Some(_) => node.state = NodeState::Absent,
                None => {}
            }
        }
        self.online.iter_mut().for_each(|node| {
            node.state = if self.has_types { NodeState::Waiting } else { NodeState::Absent }
        });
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
        for node in self.online.iter_mut().filter(|_| self.has_types) {
            node.notes.push(format!("{} came", copies[node.index]));
        }
        if let Some((turn, node)) = current
            .and_then(|turn| Some((turn, node(&mut self.online, run.turns[turn].arriver.v.0)?)))
        {
            let patience = graph.patience[node.index];
            node.state = NodeState::Current;
            let note = node.notes.first_mut().filter(|note| note.starts_with("patience "));
            if let Some(note) =
                note.filter(|_| frame.turns[turn].matched.is_none() && patience <= 1_000_000)
            {
                *note = plural(
                    patience.saturating_sub(frame.turns[turn].trials),
                    "probe left",
                    "probes left",
                );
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
        let (is_over, now) = (
            frame.cursor == run.events.len(),
            frame.current.map(|event| run.turns[event.turn].arriver.v.0),
        );
        if self.links.len() > Self::CLEAR_EDGES {
            for link in
                self.links.iter_mut().filter(|link| Some(self.online[link.ends.1].index) != now)
            {
                link.is_faded = !(link.is_chosen || is_over && link.state == LinkState::Matched);
            }
        }
    }

    /// The state of a run. Under i.i.d. arrivals, edges show all matches and the probes of the copy
    /// in hand.
    pub fn at(mut self, graph: &Graph, run: &Run, frame: &Frame) -> Self {
        let current = frame.current.map(|event| event.turn);
        self.show_vertices(graph, run, frame, current);
        if frame.cursor > 0 {
            self.show_colours(run);
        }
        let is_known = run.conditions.knows != Knowledge::Past;
        for link in &mut self.links {
            match self.online[link.ends.1].state {
                _ if self.offline[link.ends.0].state == NodeState::Absent => {
                    link.state = LinkState::Unseen
                }
                NodeState::Absent => link.state = LinkState::Unseen,
                NodeState::Waiting if !is_known => link.state = LinkState::Unseen,
                NodeState::Current
                    if frame.matched_by[self.offline[link.ends.0].index].is_none() =>
                {
                    (link.state, link.in_focus) = (LinkState::Offered, true)
                }
                NodeState::Current => link.in_focus = true,
                _ => {}
            }
        }
        let mut state_with_lp = (frame.cursor > 0).then_some(&run.prepared);
        let is_over = frame.cursor == run.events.len()
            || run.events[frame.cursor].turn != current.unwrap_or(usize::MAX);
        for event in &run.events[..frame.cursor] {
            let is_current = Some(event.turn) == current;
            match event.step {
                Step::Probe(edge, Outcome::Matched) => self.set(edge, LinkState::Matched),
                Step::Solve => state_with_lp = Some(&run.turns[event.turn].state),
                _ if self.has_types && !is_current => {}
                Step::Plan if run.conditions.is_non_adaptive || is_current && !is_over => run.turns
                    [event.turn]
                    .plan
                    .iter()
                    .filter_map(|trial| trial.edge())
                    .for_each(|edge| self.set(edge, LinkState::Planned)),
                Step::Choose(at) if is_current => run.choices[at]
                    .taken()
                    .and_then(|taken| taken.edge)
                    .into_iter()
                    .for_each(|edge| self.set(edge, LinkState::Planned)),
                Step::Probe(edge, Outcome::Inactive) => self.set(edge, LinkState::Inactive),
                Step::Probe(edge, _) => self.set(edge, LinkState::Blocked),
                Step::Simulate { edge, .. } => self.set(edge, LinkState::Simulated),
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
        let heaviest = instance
            .graph
            .vertex_weights()
            .into_iter()
            .flatten()
            .fold(0.0, |top: f64, &w| top.max(w));
        // Until the first match there is nothing to split, and zeros would only puzzle a newcomer.
        let hides_gauges = charges.iter().all(|charge| charge.event >= cursor);
        let split = charges
            .iter()
            .find(|charge| charge.event + 1 == cursor)
            .map(|own| (own.edge, own.alpha, own.beta));
        Self {
            hides_gauges,
            split,
            ..self.with_duals(instance, &alpha, &beta, heaviest / crate::model::F)
        }
    }

    /// Shows the coin of every edge. Under i.i.d. arrivals each copy has its own, so only those of
    /// the copy in hand.
    pub fn with_edge_states(
        mut self,
        graph: &Graph,
        world: &World,
        in_hand: Option<Arriver>,
    ) -> Self {
        for link in &mut self.links {
            let edge = &graph.edges[link.edge];
            let copy = if self.has_types {
                in_hand.filter(|own| own.v == edge.v).map(|own| own.copy)
            } else {
                Some(0)
            };
            link.is_active = copy.map(|copy| world.is_active(graph, edge, copy));
        }
        self
    }
}
