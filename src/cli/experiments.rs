//! The commands that run many evaluations, or make instances.

use super::arguments::{GenerateArgs, PlayArgs, SearchArgs, SweepArgs};
use super::output::{Report, number, quantity_header, quantity_row};
use super::unused::{ALGORITHM, Given};
use super::{Failure, input, progress};
use crate::analysis::{evaluation, parallel};
use crate::experiments::{Axis, Family, Numerator, Search, Sweep};
use crate::formats::settings::Settings;
use crate::formats::{self, Topic, examples, write_json};
use crate::model::{Arrival, Document, Edit, Instance, Quantity};
use serde_json::{Value, json};
use std::sync::Mutex;

/// The command `worst-order`: the adversarial order in which the algorithm earns least.
pub(super) fn worst_order(command: &PlayArgs, given: &Given) -> Result<Report, Failure> {
    let (instance, settings) = input::open(command, given)?;
    given.check_options_in_expectation(&[settings.algorithm]);
    given.unused_if(
        settings.arrival != Arrival::Fixed,
        &["arrival"],
        "this command chooses the arrival order itself",
    );
    progress::start("trying orders", 0);
    let worst = evaluation::worst_order(&instance.graph, settings.setup(), settings.seed)?;
    given.check_sampling(&["seed"], [&worst.value]);
    let order: Vec<&str> = worst.order.iter().map(|&v| instance.online_id(v)).collect();
    let how = if worst.is_proved { "exhaustive" } else { "local" };
    let reordered =
        instance.edited(&Edit::Keep(instance.graph.offline().collect(), worst.order))?;
    let settings = Settings { arrival: Arrival::Fixed, ..settings.of_run() };
    let json = json!({
        "order": order,
        "expected": worst.value.json(),
        "search": how,
        "orders": worst.tried,
        "components": worst.components,
        "link": formats::link::write(&reordered.doc, &settings).ok(),
    });
    let row = quantity_row(&[&order.join(" "), how, &worst.tried.to_string()], &worst.value);
    Ok(Report::new(json, &quantity_header(&["order", "search", "orders"]), [row]))
}

/// Warns of the flags that this sweep does not use, and of an axis that changes nothing.
fn check_sweep(sweep: &Sweep, given: &Given) {
    let family = sweep.generator.map(|generator| generator.family);
    let axis = sweep.axis;
    let has_algorithm = sweep.numerator == Numerator::Algorithm;
    given.unused_if(
        !has_algorithm,
        &ALGORITHM,
        "the numerator of this sweep is a bound or a benchmark, not an algorithm",
    );
    given.unused(&[axis.name()], "that is the quantity that varies; give its values with --values");
    given.check_options_in_expectation(&[sweep.setup.algorithm]);
    given.check_shape(sweep.generator);
    let topics: Vec<&str> = Topic::ALL.iter().map(|topic| topic.name()).chain(["sheet"]).collect();
    given.unused_if(family.is_some(), &topics, "no file is read");
    given.unused_if(family.is_some(), &["arrivals"], "a log belongs to a graph from a file");
    let varies = match axis {
        Axis::Size => !family.is_some_and(Family::has_epsilon),
        Axis::Epsilon => family.is_some_and(Family::has_epsilon),
        Axis::Pass => has_algorithm && sweep.setup.algorithm.definition().extras.has_pass,
    };
    if !varies {
        progress::warn(format!(
            "--axis {} has no effect here, since this ratio does not depend on it.",
            axis.name()
        ));
    }
}

/// The command `sweep`: a preset, changed by the flags, with one row for each point.
pub(super) fn sweep(command: &SweepArgs, given: &Given) -> Result<Report, Failure> {
    let base = command.preset.sweep();
    let settings = command.choice.over(Settings {
        algorithm: base.setup.algorithm,
        arrival: base.setup.arrival,
        ..Settings::default()
    })?;
    let (instance, family) = match &command.file {
        Some(file) => {
            let (instance, _) = input::read(file, &command.reading, given)?;
            (instance, None)
        }
        None => {
            let family = command.family.or(base.generator.map(|generator| generator.family));
            (Instance::new(Document::default()), family)
        }
    };
    let numerator = match command.of {
        Some(measure) => Numerator::Measure(measure),
        None if command.choice.named().is_some() => Numerator::Algorithm,
        None => base.numerator,
    };
    let sweep = Sweep {
        generator: family
            .map(|family| command.generated.generator(family, command.size, settings.seed)),
        axis: command.axis.unwrap_or(base.axis),
        values: if command.values.is_empty() { base.values } else { command.values.clone() },
        numerator,
        setup: settings.setup(),
        against: command.against.unwrap_or(base.against),
        trials: command.trials.or(base.trials),
        seed: settings.seed,
    };
    check_sweep(&sweep, given);
    progress::start("points", sweep.values.len());
    let ratios = parallel::map(&sweep.values, |&x| {
        let ratio = sweep.ratio_at(&instance, x);
        progress::advance(1);
        ratio
    });
    given.check_sampling(
        if family.is_some_and(Family::has_seed) { &["trials"] } else { &["seed", "trials"] },
        &ratios,
    );
    let points = || sweep.values.iter().zip(&ratios);
    let points_json: Value =
        points().map(|(x, ratio)| json!({"x": x, "ratio": ratio.json()})).collect();
    let json = json!({"ratio": sweep.label(), "axis": sweep.axis.name(), "points": points_json});
    let beside = if sweep.axis == Axis::Size { command.preset.beside() } else { None };
    let row = |(&x, ratio): (&f64, &Quantity)| {
        let mut row = quantity_row(&[&number(Some(x))], ratio);
        if let Some((_, curve)) = beside {
            row.push(number(Some(curve(x))));
        }
        row
    };
    let mut header = quantity_header(&[sweep.axis.name()]);
    if let Some((name, _)) = beside {
        header.push(name);
    }
    Ok(Report::new(json, &header, points().map(row))
        .saying(format!("The value is {}.", sweep.label())))
}

/// The command `search`: runs the restarts on all cores, and reports the lowest ratio.
pub(super) fn search(command: &SearchArgs, given: &Given) -> Result<Report, Failure> {
    let settings = command.choice.over(Settings::default())?;
    given.check_options_in_expectation(&[settings.algorithm]);
    let &SearchArgs { against, offline, online, patience, weights, uniform, steps, .. } = command;
    let search = Search {
        setup: settings.setup(),
        against,
        offline,
        online,
        patience,
        weights,
        uniform,
        seed: settings.seed,
        steps,
    };
    progress::start("restarts", command.restarts as usize);
    let lowest = Mutex::new(f64::INFINITY);
    let results = parallel::map(&(0..command.restarts).collect::<Vec<_>>(), |&restart| {
        let found = search.run(restart, &mut |found| {
            if let Ok(mut lowest) = lowest.lock()
                && found.score < *lowest
            {
                *lowest = found.score;
                progress::remark(format!("lowest so far about {:.4}", found.score));
            }
        });
        progress::advance(1);
        found
    });
    let results = results.into_iter().collect::<Result<Vec<_>, _>>()?;
    let best = results
        .into_iter()
        .reduce(|best, found| if found.beats(&best) { found } else { best })
        .ok_or("there was no restart")?;
    let file = write_json(&best.doc, true);
    let link = command.base.clone() + &formats::link::write(&best.doc, &settings)?;
    let mut json = json!({
        "ratio": best.ratio.value(),
        "method": best.ratio.method(),
        "seed": settings.seed,
        "restart": best.restart,
        "instance": serde_json::from_str::<Value>(&file)?,
        "link": link,
    });
    if let Quantity::Sampled { low, high, trials, .. } = best.ratio {
        json["low"] = low.into();
        json["high"] = high.into();
        json["trials"] = trials.into();
    }
    let row =
        vec![number(best.ratio.value()), best.restart.to_string(), link, best.ratio.provenance()];
    Ok(Report::new(json, &["ratio", "restart", "link", "method"], [row]).saying(file))
}

/// The command `generate`. It refuses a graph whose file probelab could not open again.
pub(super) fn generate(command: &GenerateArgs, given: &Given) -> Result<Report, Failure> {
    let generator = command.shape.generator(command.family, command.size, command.seed);
    given.check_shape(Some(generator));
    given.unused_if(
        !command.family.has_seed(),
        &["seed"],
        "only the families random and adwords are generated at random",
    );
    progress::start("generating", 0);
    let file = formats::json_file(&generator.build()?);
    formats::check_size(file.len() as f64).map_err(|_| {
        "This graph's file would be larger than the 64 MB that probelab can open. Choose a smaller \
         size or density."
    })?;
    Ok(Report::file(file, true))
}

/// The command `examples`: the named example's file, or the list of all of them.
pub(super) fn examples(name: Option<&str>) -> Result<Report, Failure> {
    if let Some(name) = name {
        let doc = formats::read(&format!("#example={name}"), &Vec::new()).doc?;
        return Ok(Report::file(write_json(&doc, true), true));
    }
    let mut entries = Vec::new();
    let mut rows = Vec::new();
    for example in examples::ALL.iter() {
        let (name, title, notice) = (example.name, example.title, example.notice);
        entries.push(json!({"name": name, "title": title, "notice": notice}));
        rows.push([name, title, notice].map(String::from).to_vec());
    }
    Ok(Report::new(Value::Array(entries), &["name", "title", "what to notice"], rows))
}
