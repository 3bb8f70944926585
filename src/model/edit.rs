//! The changes a user can make to an instance. Each leaves it valid, or is refused with a cause.

use super::{
    Cause, Document, EdgeEntry, Field, Graph, Instance, Log, Number, Offline, OfflineEntry, Online,
    OnlineEntry, Term, Vertex, limits, quote,
};
use rustc_hash::FxHashSet;
use std::cmp::Reverse;

/// One change to an instance. Numbers come as the user typed them, and are checked when the edit is
/// applied.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Edit {
    Title(String),
    /// What the graph calls a side or its unit. Empty for the usual word.
    Word(Term, String),
    /// Sets the number of i.i.d. arrivals. Empty for the default, which is the number of types.
    Rounds(String),
    AddOffline,
    AddOnline,
    Remove(Vertex),
    Duplicate(Vertex),
    Rename(Vertex, String),
    /// Moves the vertex to this place in its list.
    Move(Vertex, usize),
    Weight(Offline, String),
    /// Empty for the default.
    Patience(Online, String),
    /// Sets a field of the wider model: an offline vertex's capacity, budget or patience, or an
    /// online vertex's probe budget or probability of leaving. Empty for the default.
    Limit(Vertex, Field, String),
    /// Sets what a probe of the edge costs. Empty for the default.
    Cost(Offline, Online, String),
    /// Sets or removes the log.
    Log(Option<Log>),
    Rate(Online, String),
    /// Sets p, adding the edge if need be. Empty removes the edge.
    P(Offline, Online, String),
    /// Empty for the offline vertex's weight.
    EdgeWeight(Offline, Online, String),
    /// Sets p or the weight on all edges, or on those of one vertex.
    AllEdges(Option<Vertex>, Field, String),
    /// Keeps only these vertices, in this order.
    Keep(Vec<Offline>, Vec<Online>),
    /// Several edits in turn. If one is refused, none takes effect.
    Batch(Vec<Edit>),
}

impl Edit {
    /// What to tell the user if it has done less than it seems to, or more. `doc` is the result.
    pub fn remark(&self, doc: &Document) -> Option<String> {
        match *self {
            Edit::Weight(u, _) => {
                let (overriding, all) = doc.own_weights_at(u);
                (overriding > 0).then(|| {
                    format!(
                        "The weight of {} does not reach {overriding} of its {all} edges, since \
                         an edge’s own weight comes first.",
                        quote(&doc.offline[u].id)
                    )
                })
            }
            Edit::Cost(_, v, _) if doc.online[v].probe_budget.is_none() => Some(format!(
                "A cost has no effect until {} has a probe budget.",
                quote(&doc.online[v].id)
            )),
            Edit::AddOnline | Edit::Duplicate(Vertex::Online(_)) if doc.log.is_some() => {
                Some("The new type is not in the log, so it never arrives.".into())
            }
            _ => None,
        }
    }

    /// Keeps `v`, its best neighbours, and the online vertices that compete most for those: `side`
    /// of each at most.
    pub fn around(graph: &Graph, v: Online, side: usize) -> Edit {
        let neighbours = |v: Online| graph.star(v).by_gain.iter().map(|&e| graph.edges[e].u);
        let mut offline: Vec<Offline> = Vec::new();
        if v.0 < graph.online_count() {
            offline.extend(neighbours(v).take(side));
        }
        let mut online: Vec<Online> = graph.online().collect();
        let shared: Vec<usize> = graph
            .online()
            .map(|other| offline.iter().filter(|&&u| graph.find_edge(u, other).is_some()).count())
            .collect();
        online.sort_by_key(|&other| (other != v, Reverse(shared[other])));
        online.truncate(side);
        // In a sparse graph the rivals bring in neighbours of their own.
        for u in online.iter().flat_map(|&other| neighbours(other)) {
            if offline.len() < side && !offline.contains(&u) {
                offline.push(u);
            }
        }
        offline.sort();
        online.sort();
        Edit::Keep(offline, online)
    }
}

fn optional(field: Field, text: &str) -> Result<Option<Number>, Cause> {
    if text.trim().is_empty() { Ok(None) } else { field.read_typed(text).map(Some) }
}

/// The first of `stem` + (count + 1), (count + 2), … that no vertex has.
fn fresh_id<'a>(stem: &str, ids: impl Iterator<Item = &'a str>) -> String {
    let used: FxHashSet<&str> = ids.collect();
    (used.len() + 1..)
        .map(|n| format!("{stem}{n}"))
        .find(|id| !used.contains(id.as_str()))
        .unwrap_or_default()
}

fn touches(edge: &EdgeEntry, vertex: Vertex) -> bool {
    vertex == Vertex::Offline(edge.u) || vertex == Vertex::Online(edge.v)
}

impl Document {
    /// Takes over the log of `earlier`, unless there is one already. Types are matched by their
    /// ids, and the arrivals of one that is gone are dropped.
    pub fn inherit_log(&mut self, earlier: &Document) {
        let (None, Some(log)) = (&self.log, &earlier.log) else { return };
        let successors: Vec<Option<Online>> =
            earlier.online.iter().map(|entry| self.find_online(&entry.id)).collect();
        self.log = Some(log.iter().filter_map(|&v| successors[v]).collect());
    }

    fn keep(&mut self, offline: &[Offline], online: &[Online]) {
        let mut new_u = vec![None; self.offline.len()];
        for (at, &u) in offline.iter().enumerate() {
            new_u[u] = Some(Offline(at));
        }
        let mut new_v = vec![None; self.online.len()];
        for (at, &v) in online.iter().enumerate() {
            new_v[v] = Some(Online(at));
        }
        self.offline = offline.iter().map(|&u| self.offline[u].clone()).collect();
        self.online = online.iter().map(|&v| self.online[v].clone()).collect();
        self.log = self.log.take().map(|log| log.iter().filter_map(|&v| new_v[v]).collect());
        let edges = std::mem::take(&mut self.edges).into_iter();
        self.edges = edges
            .filter_map(|edge| Some(EdgeEntry { u: new_u[edge.u]?, v: new_v[edge.v]?, ..edge }))
            .collect();
    }

    /// Takes `vertex` out of its list, and puts it back at `to` if that is given.
    fn relocate(&mut self, vertex: Vertex, to: Option<usize>) {
        fn shift<T>(list: &mut Vec<T>, from: usize, to: Option<usize>) {
            let item = list.remove(from);
            if let Some(to) = to {
                list.insert(to.min(list.len()), item);
            }
        }
        let mut offline: Vec<Offline> = (0..self.offline.len()).map(Offline).collect();
        let mut online: Vec<Online> = (0..self.online.len()).map(Online).collect();
        match vertex {
            Vertex::Offline(u) => shift(&mut offline, u.0, to),
            Vertex::Online(v) => shift(&mut online, v.0, to),
        }
        self.keep(&offline, &online);
    }

    /// Adds a vertex like `model`, under a fresh id.
    fn add_offline(&mut self, model: OfflineEntry) -> Offline {
        let id = fresh_id("u", self.offline.iter().map(|entry| &*entry.id)).into();
        self.offline.push(OfflineEntry { id, ..model });
        Offline(self.offline.len() - 1)
    }

    /// Adds a vertex like `model`, under a fresh id.
    fn add_online(&mut self, model: OnlineEntry) -> Online {
        let id = fresh_id("v", self.online.iter().map(|entry| &*entry.id)).into();
        self.online.push(OnlineEntry { id, ..model });
        Online(self.online.len() - 1)
    }

    fn duplicate(&mut self, vertex: Vertex) {
        let mut copies: Vec<EdgeEntry> =
            self.edges.iter().filter(|edge| touches(edge, vertex)).cloned().collect();
        match vertex {
            Vertex::Offline(u) => {
                let copy = self.add_offline(self.offline[u].clone());
                for edge in &mut copies {
                    edge.u = copy;
                }
            }
            Vertex::Online(v) => {
                let copy = self.add_online(self.online[v].clone());
                for edge in &mut copies {
                    edge.v = copy;
                }
            }
        }
        self.edges.extend(copies);
    }

    fn rename(&mut self, vertex: Vertex, id: &str) -> Result<(), Cause> {
        let holder = match vertex {
            Vertex::Offline(_) => self.find_offline(id).map(Vertex::Offline),
            Vertex::Online(_) => self.find_online(id).map(Vertex::Online),
        };
        if id.trim().is_empty() {
            return Err("a vertex needs a name".into());
        }
        if holder.is_some_and(|holder| holder != vertex) {
            return Err(Cause(format!(
                "another vertex on this side is already called {}",
                quote(id)
            )));
        }
        match vertex {
            Vertex::Offline(u) => self.offline[u].id = id.into(),
            Vertex::Online(v) => self.online[v].id = id.into(),
        }
        Ok(())
    }

    /// How many edges of `u` have a weight of their own, which overrides that of `u`, and how many
    /// edges it has in all.
    fn own_weights_at(&self, u: Offline) -> (usize, usize) {
        let edges = || self.edges.iter().filter(|edge| edge.u == u);
        (edges().filter(|edge| edge.weight.is_some()).count(), edges().count())
    }

    /// Where all edges of `u` weigh the same, that is the weight of `u`, however it was stated.
    fn set_weight(&mut self, u: Offline, weight: Number) -> Result<(), Cause> {
        let weights: Vec<f64> = self
            .edges
            .iter()
            .filter(|edge| edge.u == u)
            .map(|edge| self.weight_of(edge).value)
            .collect();
        let (overriding, all) = self.own_weights_at(u);
        if weights.iter().all(|&edge_weight| edge_weight == weights[0]) {
            for edge in self.edges.iter_mut().filter(|edge| edge.u == u) {
                edge.weight = None;
            }
        } else if overriding == all {
            return Err(Cause(format!(
                "each edge of {} has a weight of its own, so this would change nothing; select \
                 the vertex and use “Weight on all its edges”",
                quote(&self.offline[u].id)
            )));
        }
        self.offline[u].weight = weight;
        Ok(())
    }

    /// A weight for all edges of an offline vertex becomes that vertex's weight, so that new edges
    /// get it too.
    fn set_on_edges(&mut self, at: Option<Vertex>, field: Field, number: &Number) {
        let is_vertex_weight = field == Field::Weight && !matches!(at, Some(Vertex::Online(_)));
        for edge in
            self.edges.iter_mut().filter(|edge| at.is_none_or(|vertex| touches(edge, vertex)))
        {
            match field {
                Field::P => edge.p = number.clone(),
                _ => edge.weight = (!is_vertex_weight).then(|| number.clone()),
            }
        }
        for (u, entry) in self.offline.iter_mut().enumerate() {
            if is_vertex_weight && at.is_none_or(|vertex| vertex == Vertex::Offline(Offline(u))) {
                entry.weight = number.clone();
            }
        }
    }

    /// Whether the vertices that `edit` names exist. It may come from a control that was drawn for
    /// an earlier graph.
    fn has_vertices_of(&self, edit: &Edit) -> bool {
        let has_u = |u: &Offline| u.0 < self.offline.len();
        let has_v = |v: &Online| v.0 < self.online.len();
        match edit {
            Edit::Remove(vertex)
            | Edit::Duplicate(vertex)
            | Edit::Rename(vertex, _)
            | Edit::Limit(vertex, ..)
            | Edit::Move(vertex, _) => match vertex {
                Vertex::Offline(u) => has_u(u),
                Vertex::Online(v) => has_v(v),
            },
            Edit::Weight(u, _) => has_u(u),
            Edit::Patience(v, _) | Edit::Rate(v, _) => has_v(v),
            Edit::P(u, v, _) | Edit::EdgeWeight(u, v, _) | Edit::Cost(u, v, _) => {
                has_u(u) && has_v(v)
            }
            Edit::Keep(offline, online) => offline.iter().all(has_u) && online.iter().all(has_v),
            Edit::Log(Some(log)) => log.iter().all(has_v),
            _ => true,
        }
    }

    /// Where a vertex keeps a field of the wider model.
    pub fn limit_mut(
        &mut self,
        vertex: Vertex,
        field: Field,
    ) -> Result<&mut Option<Number>, Cause> {
        Ok(match (vertex, field) {
            (Vertex::Offline(u), Field::Capacity) => &mut self.offline[u].capacity,
            (Vertex::Offline(u), Field::Budget) => &mut self.offline[u].budget,
            (Vertex::Offline(u), Field::OfflinePatience) => &mut self.offline[u].patience,
            (Vertex::Online(v), Field::ProbeBudget) => &mut self.online[v].probe_budget,
            (Vertex::Online(v), Field::Leave) => &mut self.online[v].leave,
            _ => return Err(Cause(format!("a vertex on this side has no {}", field.name()))),
        })
    }

    fn apply(&mut self, edit: &Edit) -> Result<(), Cause> {
        if !self.has_vertices_of(edit) {
            return Err("that vertex is no longer in the graph".into());
        }
        let place = |doc: &Self, u: Offline, v: Online| {
            doc.edges.iter().position(|edge| edge.u == u && edge.v == v)
        };
        match edit {
            Edit::Title(title) => self.title.clone_from(title),
            Edit::Word(term, word) => self.vocabulary.set(*term, word),
            Edit::Rounds(text) => self.rounds = optional(Field::Rounds, text)?,
            Edit::AddOffline => _ = self.add_offline(OfflineEntry::new("", Number::ONE)),
            Edit::AddOnline => _ = self.add_online(OnlineEntry::new("")),
            Edit::Remove(vertex) => self.relocate(*vertex, None),
            Edit::Duplicate(vertex) => self.duplicate(*vertex),
            Edit::Rename(vertex, id) => self.rename(*vertex, id)?,
            Edit::Move(vertex, to) => self.relocate(*vertex, Some(*to)),
            Edit::Weight(u, text) => self.set_weight(*u, Field::Weight.read_typed(text)?)?,
            Edit::Patience(v, text) => self.online[*v].patience = optional(Field::Patience, text)?,
            &Edit::Limit(vertex, field, ref text) => {
                *self.limit_mut(vertex, field)? = optional(field, text)?
            }
            Edit::Log(log) => self.log.clone_from(log),
            Edit::Rate(v, text) => self.online[*v].rate = Field::Rate.read_typed(text)?,
            &Edit::P(u, v, ref text) => match (place(self, u, v), optional(Field::P, text)?) {
                (Some(at), Some(p)) => self.edges[at].p = p,
                (Some(at), None) => _ = self.edges.remove(at),
                (None, Some(p)) => self.edges.push(EdgeEntry { u, v, p, weight: None, cost: None }),
                (None, None) => {}
            },
            &Edit::EdgeWeight(u, v, ref text) | &Edit::Cost(u, v, ref text) => {
                let field =
                    if matches!(edit, Edit::Cost(..)) { Field::Cost } else { Field::Weight };
                match (place(self, u, v), optional(field, text)?) {
                    (Some(at), cost) if field == Field::Cost => self.edges[at].cost = cost,
                    (Some(at), weight) => self.edges[at].weight = weight,
                    (None, Some(_)) => {
                        return Err("there is no edge here; give it a probability first".into());
                    }
                    (None, None) => {}
                }
            }
            Edit::AllEdges(at, field, text) => {
                self.set_on_edges(*at, *field, &field.read_typed(text)?)
            }
            Edit::Keep(offline, online) => self.keep(offline, online),
            Edit::Batch(edits) => edits.iter().try_for_each(|edit| self.apply(edit))?,
        }
        Ok(())
    }
}

impl Instance {
    /// A copy with `edit` applied. It builds the numeric graph anew.
    pub(crate) fn edited(&self, edit: &Edit) -> Result<Instance, Cause> {
        let mut doc = self.doc.clone();
        doc.apply(edit)?;
        if doc.offline.len().max(doc.online.len()) > limits::VERTICES
            || doc.edges.len() > limits::EDGES
        {
            return Err("a graph holds at most 100,000 vertices a side and 1,000,000 edges".into());
        }
        Ok(Instance::new(doc))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::example;

    #[test]
    fn edges_follow_their_vertices() {
        let before = example("first-look");
        let moved = before.edited(&Edit::Move(Vertex::Online(Online(0)), 3)).unwrap();
        assert_eq!(moved.online_id(Online(3)), "v1");
        assert_eq!(moved.doc.edge(Offline(0), Online(3)).unwrap().p.value, 0.8);
        let removed = before.edited(&Edit::Remove(Vertex::Offline(Offline(0)))).unwrap();
        assert_eq!(
            (removed.doc.edges.len(), removed.doc.edge(Offline(0), Online(0)).unwrap().p.value),
            (7, 0.5)
        );
        let doubled = before.edited(&Edit::Duplicate(Vertex::Online(Online(2)))).unwrap();
        assert_eq!((doubled.online_id(Online(4)), doubled.graph.twins()[4]), ("v5", Online(2)));
    }

    #[test]
    fn a_vertex_s_weight_takes_effect_or_is_refused() {
        let weights = |instance: &Instance| {
            instance.graph.edges.iter().map(|edge| edge.w).collect::<Vec<_>>()
        };
        let heavier = Edit::Weight(Offline(0), "9".into());
        let stated = |a: u8, b: u8| {
            let link = |to: &str, w: u8| {
                format!(r#"{{"source": "x", "target": "{to}", "p": 1, "weight": {w}}}"#)
            };
            let nodes = concat!(
                r#"{"id": "x", "bipartite": 1}, "#,
                r#"{"id": "a", "bipartite": 0}, {"id": "b", "bipartite": 0}"#
            );
            Instance::read(format!(
                r#"{{"nodes": [{nodes}], "links": [{}, {}]}}"#,
                link("a", a),
                link("b", b)
            ))
            .unwrap()
        };
        assert_eq!(weights(&stated(4, 4).edited(&heavier).unwrap()), [9.0, 9.0]);
        assert!(stated(4, 5).edited(&heavier).unwrap_err().0.contains("a weight of its own"));
        let partly =
            stated(4, 5).edited(&Edit::EdgeWeight(Offline(0), Online(0), String::new())).unwrap();
        let partly = partly.edited(&heavier).unwrap();
        assert_eq!(weights(&partly), [9.0, 5.0]);
        assert!(heavier.remark(&partly.doc).unwrap().contains("1 of its 2 edges"));
        let levelled =
            stated(4, 5).edited(&Edit::AllEdges(None, Field::Weight, "3".into())).unwrap();
        assert_eq!(
            (weights(&levelled), levelled.doc.offline[0].weight.value),
            (vec![3.0, 3.0], 3.0)
        );
        assert_eq!(weights(&levelled.edited(&heavier).unwrap()), [9.0, 9.0]);
    }

    #[test]
    fn limits_costs_and_the_log_outlast_other_edits() {
        let (u, v) = (Vertex::Offline(Offline(0)), Vertex::Online(Online(0)));
        let before = example("first-look")
            .edited(&Edit::Batch(vec![
                Edit::Limit(u, Field::Budget, "7".into()),
                Edit::Limit(v, Field::ProbeBudget, "3".into()),
                Edit::Cost(Offline(0), Online(0), "2".into()),
                Edit::Log(Some([0, 1, 0, 2].map(Online).into())),
            ]))
            .unwrap();
        let after = before
            .edited(&Edit::Batch(vec![
                Edit::P(Offline(0), Online(0), "0.1".into()),
                Edit::AllEdges(None, Field::Weight, "2".into()),
                Edit::Duplicate(u),
                Edit::Remove(Vertex::Online(Online(1))),
                Edit::Move(v, 2),
            ]))
            .unwrap();
        let (graph, moved) = (&after.graph, Online(2));
        assert_eq!([graph.initial[0].money, graph.initial[4].money], [7.0; 2]);
        let cost = |u: usize| graph.star(moved).cost(graph.find_edge(Offline(u), moved).unwrap());
        assert_eq!([graph.star(moved).probe_budget, cost(0), cost(4)], [3.0, 2.0, 2.0]);
        assert_eq!(*graph.listed_order(), [2, 2, 0].map(Online));

        let mut retyped = Document { log: None, ..after.doc.clone() };
        retyped.inherit_log(&before.doc);
        assert_eq!(retyped, after.doc);
    }

    #[test]
    fn a_bad_edit_is_refused_with_its_cause() {
        let before = example("first-look");
        let refusal = |edit: Edit| before.edited(&edit).unwrap_err();
        assert!(
            refusal(Edit::Rename(Vertex::Offline(Offline(0)), "u2".into()))
                .0
                .contains("already called")
        );
        assert!(refusal(Edit::P(Offline(0), Online(0), "2".into())).0.contains("between 0 and 1"));
        assert!(refusal(Edit::Weight(Offline(9), "2".into())).0.contains("no longer"));
    }
}
