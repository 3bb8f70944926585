//! The command `run`. A run can have millions of events, so each is written out as soon as it is
//! put into words.

use super::arguments::PlayArgs;
use super::output::{Form, Printout, by_offline, by_online, number, tamed};
use super::unused::Given;
use super::{Failure, input, progress};
use crate::algorithms::Algorithm;
use crate::analysis::duals::charging::{self, Charge};
use crate::display::markup::{joined, plain, plural};
use crate::formats::csv_table;
use crate::model::{EdgeId, Instance, Rule};
use crate::run::{Detail, Event, Frame, Run, Step, Trial};
use serde_json::{Value, json};
use std::io::{self, BufWriter, IsTerminal, Write};

/// The sentence of a step replays the run up to it, so longer runs get a plain list of events.
const NARRATED: usize = 5_000;

/// Writes a JSON array one item at a time.
fn write_array(out: &mut dyn Write, items: impl Iterator<Item = Value>) -> io::Result<()> {
    write!(out, "[")?;
    for (at, item) in items.enumerate() {
        write!(out, "{}{item}", if at == 0 { "" } else { "," })?;
    }
    write!(out, "]")
}

/// A finished run, with all that is needed to write it out.
struct RunOutput {
    instance: Instance,
    algorithm: Algorithm,
    run: Run,
    /// `None` where the charging is not defined.
    charges: Option<Vec<Charge>>,
}

impl RunOutput {
    fn offline_id(&self, e: EdgeId) -> &str {
        self.instance.offline_id(self.instance.graph.edges[e].u)
    }

    /// What a script printed at this event.
    fn printed(&self, event: &Event) -> &[String] {
        if event.step == Step::Plan { &self.run.turns[event.turn].printed } else { &[] }
    }

    fn event_json(&self, event: &Event) -> Value {
        let Event { turn, step } = *event;
        let run = &self.run;
        let mut json = json!({"event": step.name()});
        if step != Step::Prepare {
            let arriver = run.turns[turn].arriver;
            json["online"] = self.instance.online_id(arriver.v).into();
            json["copy"] = (arriver.copy + 1).into();
            json["time"] = arriver.time.into();
        }
        if let Some(e) = step.edge() {
            json["offline"] = self.offline_id(e).into();
        }
        if let Some(outcome) = step.outcome() {
            json["outcome"] = outcome.into();
        }
        if step == Step::Plan {
            json["probes"] = run.turns[turn]
                .plan
                .iter()
                .filter(|trial| !matches!(trial, Trial::Unaffordable(_)))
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
        let pair = |(_, e, earned): (usize, EdgeId, f64)| {
            let online = instance.online_id(graph.edges[e].v);
            let mut json = json!({"offline": self.offline_id(e), "online": online});
            if graph.rules().has(Rule::Budget) {
                json["earned"] = earned.into();
            }
            json
        };
        write!(out, "{{\"value\":{},\"matching\":", json!(run.value(graph)))?;
        write_array(out, run.earnings(graph).map(pair))?;
        // Ranking's dual variables belong to a proof for deterministic edges.
        if let Some(charges) = &self.charges
            && (run.ranks().is_empty() || graph.has_deterministic_edges())
        {
            let (alpha, beta) = charging::totals(graph, charges, usize::MAX);
            let (alpha, beta) = (by_offline(instance, alpha), by_online(instance, beta));
            write!(out, ",\"alpha\":{alpha},\"beta\":{beta}")?;
        }
        write!(out, ",\"events\":")?;
        write_array(out, run.events.iter().map(|event| self.event_json(event)))?;
        writeln!(out, "}}")
    }

    /// What happens at each step.
    fn sentences(&self) -> impl Iterator<Item = String> {
        let (instance, run, names) = (&self.instance, &self.run, self.instance.names());
        (1..).zip(&run.events).map(move |(cursor, event)| {
            let told = if run.events.len() <= NARRATED {
                let frame = Frame::at(&instance.graph, run, cursor);
                let charges = self.charges.as_deref().unwrap_or_default();
                let sentence = self.algorithm.sentence(instance, run, &frame, charges);
                plain(&sentence, &names, str::to_owned)
            } else {
                let json = self.event_json(event);
                let keys = ["online", "event", "offline", "outcome"];
                joined(keys.iter().filter_map(|key| json[key].as_str()), " ")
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
        let header = ("step".to_owned(), "what happens".to_owned());
        for (step, told) in [header].into_iter().chain(rows) {
            if as_csv {
                out.write_all(csv_table([vec![step, told]]).as_bytes())?;
            } else {
                writeln!(out, "{step:width$}  {}", tamed(&told).trim_end())?;
            }
        }
        if as_csv {
            return Ok(());
        }
        let edges = plural(self.run.matches().count(), "edge", "edges");
        let weight = self.run.value(&self.instance.graph);
        let verb = if self.instance.graph.rules().has(Rule::Budget) { "earns" } else { "weighs" };
        writeln!(out, "\nThe matching has {edges} and {verb} {}.", number(Some(weight)))
    }
}

/// Plays one seeded run, and returns what will write it out.
pub(super) fn run(command: &PlayArgs, given: &Given, form: Form) -> Result<Printout, Failure> {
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
    let has_charging = charging::undefined(graph, settings.setup()).is_none();
    let charges = has_charging.then(|| charging::charges(graph, &run));
    let played = RunOutput { instance, algorithm: settings.algorithm, run, charges };
    // Only a long run into a file or a pipe is slow to write, and leaves the terminal to the
    // progress.
    let is_slow = detail == Detail::Events && !io::stdout().is_terminal();
    progress::start("writing the events", 0);
    Ok(Box::new(move |out| {
        if is_slow { played.write(out, form) } else { progress::aside(|| played.write(out, form)) }
    }))
}
