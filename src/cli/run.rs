//! The command `run`. A run can have millions of events, so each is written out as soon as it is
//! put into words.

use super::arguments::Play;
use super::output::{Form, Printout, number, tamed};
use super::single::{by_offline, by_online};
use super::unused::Given;
use super::{Failure, input, progress};
use crate::algorithms::Algorithm;
use crate::analysis::duals::charging::{self, Charge};
use crate::display::markup::{joined, plain, plural};
use crate::formats::csv_table;
use crate::model::{EdgeId, Instance};
use crate::run::{Detail, Event, Frame, Run, Step};
use serde_json::{Value, json};
use std::io::{self, BufWriter, IsTerminal, Write};

/// The sentence of a step replays the run up to it, so longer runs get a plain list of events.
const NARRATED: usize = 5_000;

struct Played {
    instance: Instance,
    algorithm: Algorithm,
    run: Run,
    /// `None` where the charging is not defined.
    charges: Option<Vec<Charge>>,
}

impl Played {
    fn offline_id(&self, e: EdgeId) -> &str {
        self.instance.offline_id(self.instance.graph.edges[e].u)
    }

    fn printed(&self, event: &Event) -> &[String] {
        if event.step == Step::Plan { &self.run.turns[event.turn].printed } else { &[] }
    }

    fn event_json(&self, event: &Event) -> Value {
        let (Event { turn, step }, run) = (*event, &self.run);
        let mut json = json!({"event": step.name()});
        if step != Step::Prepare {
            let arriver = run.turns[turn].arriver;
            json["online"] = self.instance.online_id(arriver.v).into();
            json["copy"] = (arriver.copy + 1).into();
            json["time"] = arriver.time.into();
        }
        step.edge().into_iter().for_each(|e| json["offline"] = self.offline_id(e).into());
        step.outcome().into_iter().for_each(|outcome| json["outcome"] = outcome.into());
        if step == Step::Plan {
            json["probes"] = run.turns[turn]
                .plan
                .iter()
                .map(|trial| trial.edge().map(|e| self.offline_id(e)))
                .collect();
        }
        if !self.printed(event).is_empty() {
            json["printed"] = self.printed(event).into();
        }
        json
    }

    fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let (instance, graph, run) = (&self.instance, &self.instance.graph, &self.run);
        let pair = |(_, _, e)| json!({"offline": self.offline_id(e), "online": instance.online_id(graph.edges[e].v)});
        let mut head = json!({"value": run.value(graph), "matching": run.matches().map(pair).collect::<Value>()});
        // Ranking's dual variables belong to a proof for deterministic edges.
        if let Some(charges) = self
            .charges
            .as_ref()
            .filter(|_| run.ranks().is_empty() || graph.has_deterministic_edges())
        {
            let (alpha, beta) = charging::totals(graph, charges, usize::MAX);
            (head["alpha"], head["beta"]) =
                (by_offline(instance, alpha), by_online(instance, beta));
        }
        let head = head.to_string();
        write!(out, "{},\"events\":[", &head[..head.len() - 1])?;
        for (at, event) in run.events.iter().enumerate() {
            write!(out, "{}{}", if at == 0 { "" } else { "," }, self.event_json(event))?;
        }
        writeln!(out, "]}}")
    }

    /// What happens at each step.
    fn sentences(&self) -> impl Iterator<Item = String> {
        let (instance, run, names) = (&self.instance, &self.run, self.instance.names());
        (1..).zip(&run.events).map(move |(cursor, event)| {
            let told = if run.events.len() <= NARRATED {
                let (frame, charges) =
                    (Frame::at(&instance.graph, run, cursor), self.charges.as_deref());
                plain(
                    &self.algorithm.sentence(instance, run, &frame, charges.unwrap_or_default()),
                    &names,
                    str::to_owned,
                )
            } else {
                let json = self.event_json(event);
                joined(
                    ["online", "event", "offline", "outcome"]
                        .iter()
                        .filter_map(|key| json[key].as_str()),
                    " ",
                )
            };
            self.printed(event).iter().fold(told, |told, line| format!("{told} [{line}]"))
        })
    }

    fn write(&self, out: &mut dyn Write, form: Form) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        match form {
            Form::Json => self.write_json(&mut out)?,
            _ => self.write_table(&mut out, form == Form::Csv)?,
        }
        out.flush()
    }

    fn write_table(&self, out: &mut dyn Write, as_csv: bool) -> io::Result<()> {
        let width = self.run.events.len().to_string().len().max("step".len());
        let rows = (1usize..).map(|step| step.to_string()).zip(self.sentences());
        for (step, told) in [("step".to_owned(), "what happens".to_owned())].into_iter().chain(rows)
        {
            match as_csv {
                true => out.write_all(csv_table([vec![step, told]]).as_bytes())?,
                false => writeln!(out, "{step:width$}  {}", tamed(&told).trim_end())?,
            }
        }
        if as_csv {
            return Ok(());
        }
        let (edges, weight) = (
            plural(self.run.matches().count(), "edge", "edges"),
            self.run.value(&self.instance.graph),
        );
        writeln!(out, "\nThe matching has {edges} and weighs {}.", number(Some(weight)))
    }
}

pub(super) fn run(command: &Play, given: &Given, form: Form) -> Result<Printout, Failure> {
    let (instance, settings) = input::open(command, given)?;
    given.check_options(&[settings.algorithm]);
    progress::start("playing the run", 0);
    let graph = &instance.graph;
    let detail = if graph.arrival_count(settings.arrival) <= NARRATED {
        Detail::Reasons
    } else {
        Detail::Events
    };
    let run = settings.run_in(&instance, detail)?;
    let charges = charging::undefined(graph, settings.setup())
        .is_none()
        .then(|| charging::charges(graph, &run));
    let played = Played { instance, algorithm: settings.algorithm, run, charges };
    // Only a long run into a file or a pipe is slow to write, and leaves the terminal to the
    // progress.
    let is_slow = detail == Detail::Events && !io::stdout().is_terminal();
    progress::start("writing the events", 0);
    Ok(Box::new(move |out| {
        if is_slow { played.write(out, form) } else { progress::aside(|| played.write(out, form)) }
    }))
}
