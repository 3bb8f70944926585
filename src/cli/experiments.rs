//! The commands that run many evaluations, or make instances.

use super::arguments::{Generate, Play, Search, Sweep};
use super::output::{QUANTITY, Report, number, quantity_row};
use super::unused::{ALGORITHM, Given};
use super::{Failure, input, progress};
use crate::analysis::{evaluation, parallel};
use crate::experiments::{self, Axis, Family, Numerator};
use crate::formats::settings::Settings;
use crate::formats::{self, Topic, examples, write_json};
use crate::model::{Arrival, Document, Instance, Quantity};
use serde_json::{Value, json};
use std::sync::Mutex;

pub(super) fn worst_order(command: &Play, given: &Given) -> Result<Report, Failure> {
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
    let json = json!({"order": order, "expected": worst.value.json(), "search": how, "orders": worst.tried});
    Ok(Report::new(
        json,
        &[&["order", "search", "orders"], &QUANTITY[..]].concat(),
        [quantity_row(&[&order.join(" "), how, &worst.tried.to_string()], &worst.value)],
    ))
}

fn check_sweep(sweep: &experiments::Sweep, given: &Given) {
    let (family, axis) = (sweep.generator.map(|generator| generator.family), sweep.axis);
    let has_algorithm = sweep.numerator == Numerator::Algorithm;
    given.unused_if(
        !has_algorithm,
        &ALGORITHM,
        "the numerator of this sweep is a bound or a benchmark, not an algorithm",
    );
    given.unused_if(
        true,
        &[axis.name()],
        "that is the quantity that varies; give its values with --values",
    );
    given.check_options_in_expectation(&[sweep.setup.algorithm]);
    given.check_shape(sweep.generator);
    let topics: Vec<&str> = Topic::ALL.iter().map(|topic| topic.name()).collect();
    given.unused_if(family.is_some(), &topics, "no file is read");
    let varies = match axis {
        Axis::Size => family != Some(Family::Example73),
        Axis::Epsilon => family == Some(Family::Example73),
        Axis::Pass => has_algorithm && sweep.setup.algorithm.definition().extras.has_pass,
    };
    if !varies {
        progress::warn(format!(
            "--axis {} has no effect here, since this ratio does not depend on it.",
            axis.name()
        ));
    }
}

pub(super) fn sweep(command: &Sweep, given: &Given) -> Result<Report, Failure> {
    let base = command.preset.sweep();
    let settings = command.choice.over(Settings {
        algorithm: base.setup.algorithm,
        arrival: base.setup.arrival,
        ..Settings::default()
    })?;
    let own = command
        .file
        .as_ref()
        .map(|file| input::read(file, &command.reading, given))
        .transpose()?
        .map(|opened| opened.0);
    let family = command
        .family
        .or(base.generator.map(|generator| generator.family))
        .filter(|_| own.is_none());
    let sweep = experiments::Sweep {
        generator: family
            .map(|family| command.generated.generator(family, command.size, settings.seed)),
        axis: command.axis.unwrap_or(base.axis),
        values: if command.values.is_empty() { base.values } else { command.values.clone() },
        numerator: command.of.map_or(
            if command.choice.named().is_none() { base.numerator } else { Numerator::Algorithm },
            Numerator::Measure,
        ),
        setup: settings.setup(),
        against: command.against.unwrap_or(base.against),
        trials: command.trials.or(base.trials),
        seed: settings.seed,
    };
    check_sweep(&sweep, given);
    let own = own.unwrap_or_else(|| Instance::new(Document::default()));
    progress::start("points", sweep.values.len());
    let ratios = parallel::map(&sweep.values, |&x| {
        let ratio = sweep.ratio_at(&own, x);
        progress::advance(1);
        ratio
    });
    given.check_sampling(
        if family == Some(Family::Random) { &["trials"] } else { &["seed", "trials"] },
        &ratios,
    );
    let points = || sweep.values.iter().zip(&ratios);
    let json = json!({
        "ratio": sweep.label(),
        "axis": sweep.axis.name(),
        "points": points().map(|(x, ratio)| json!({"x": x, "ratio": ratio.json()})).collect::<Value>(),
    });
    let beside = command.preset.beside().filter(|_| sweep.axis == Axis::Size);
    let row = |(&x, ratio): (&f64, &Quantity)| {
        let mut row = quantity_row(&[&number(Some(x))], ratio);
        row.extend(beside.map(|(_, curve)| number(Some(curve(x)))));
        row
    };
    let header: Vec<&str> =
        [sweep.axis.name()].into_iter().chain(QUANTITY).chain(beside.map(|own| own.0)).collect();
    Ok(Report::new(json, &header, points().map(row))
        .saying(format!("The value is {}.", sweep.label())))
}

pub(super) fn search(command: &Search, given: &Given) -> Result<Report, Failure> {
    let settings = command.choice.over(Settings::default())?;
    given.check_options_in_expectation(&[settings.algorithm]);
    let &Search { against, offline, online, patience, weights, uniform, steps, .. } = command;
    let search = experiments::Search {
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
            if let Some(mut lowest) = lowest.lock().ok().filter(|lowest| found.score < **lowest) {
                *lowest = found.score;
                progress::remark(format!("lowest so far about {:.4}", found.score));
            }
        });
        progress::advance(1);
        found
    });
    let best = results
        .into_iter()
        .collect::<Result<Vec<_>, _>>()?
        .into_iter()
        .reduce(|best, found| if found.beats(&best) { found } else { best })
        .ok_or("there was no restart")?;
    let (file, link) = (write_json(&best.doc, true), formats::link::write(&best.doc, &settings)?);
    let mut json = json!({
        "ratio": best.ratio.value(),
        "method": best.ratio.method(),
        "restart": best.restart,
        "instance": serde_json::from_str::<Value>(&file)?,
        "link": link,
    });
    if let Quantity::Sampled { low, high, trials, .. } = best.ratio {
        (json["low"], json["high"], json["trials"]) = (low.into(), high.into(), trials.into());
    }
    let row =
        vec![number(best.ratio.value()), best.restart.to_string(), link, best.ratio.provenance()];
    Ok(Report::new(json, &["ratio", "restart", "link", "method"], [row]).saying(file))
}

pub(super) fn generate(command: &Generate, given: &Given) -> Result<Report, Failure> {
    let generator = command.shape.generator(command.family, command.size, command.seed);
    given.check_shape(Some(generator));
    given.unused_if(
        command.family != Family::Random,
        &["seed"],
        "only the family random is generated at random",
    );
    progress::start("generating", 0);
    let file = formats::json_file(&generator.build()?);
    formats::check_size(file.len() as f64).map_err(|_| {
        "This graph's file would be larger than the 64 MB that probelab can open. Choose a smaller \
         size or density."
    })?;
    Ok(Report::file(file, true))
}

pub(super) fn examples(name: Option<&str>) -> Result<Report, Failure> {
    if let Some(name) = name {
        return Ok(Report::file(
            write_json(&formats::read(&format!("#example={name}"), &Vec::new()).doc?, true),
            true,
        ));
    }
    let json = examples::ALL
        .iter()
        .map(|example| json!({"name": example.name, "title": example.title, "notice": example.notice}))
        .collect();
    Ok(Report::new(
        json,
        &["name", "title", "what to notice"],
        examples::ALL.iter().map(|example| {
            [example.name, example.title, example.notice].map(String::from).to_vec()
        }),
    ))
}
