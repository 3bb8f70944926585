//! The commands that run many evaluations, or make instances.

use super::arguments::{Generate, Play, Search, Sweep};
use super::output::{QUANTITY, Report, number, progress_bar, quantity_row};
use super::{Failure, input};
use crate::evaluation;
use crate::experiments::{self, Numerator};
use crate::formats::{self, examples, write_json};
use crate::model::{Document, Instance, Quantity};
use crate::parallel;
use crate::settings::Settings;
use serde_json::{Value, json};
use std::sync::Mutex;

pub(super) fn worst_order(command: &Play) -> Result<Report, Failure> {
    let (instance, settings) = input::open(command)?;
    let worst = evaluation::worst_order(&instance.graph, settings.setup())?;
    let order: Vec<&str> = worst.order.iter().map(|&v| instance.online_id(v)).collect();
    let how = if worst.is_proved { "exhaustive" } else { "local" };
    let json = json!({"order": order, "expected": worst.value.json(), "search": how, "orders": worst.tried});
    Ok(Report::new(
        json,
        &[&["order", "search", "orders"], &QUANTITY[..]].concat(),
        [quantity_row(&[&order.join(" "), how, &worst.tried.to_string()], &worst.value)],
    ))
}

pub(super) fn sweep(command: &Sweep) -> Result<Report, Failure> {
    let base = command.preset.sweep();
    let settings = command.choice.over(Settings {
        algorithm: base.setup.algorithm,
        arrival: base.setup.arrival,
        ..Settings::default()
    })?;
    let own = command.file.as_ref().map(|file| input::read(file, &Vec::new())).transpose()?.map(|opened| opened.0);
    let family = command.family.or(base.generator.map(|generator| generator.family)).filter(|_| own.is_none());
    let sweep = experiments::Sweep {
        generator: family.map(|family| command.shape.generator(family, command.size, settings.seed)),
        axis: command.axis.unwrap_or(base.axis),
        values: if command.values.is_empty() { base.values } else { command.values.clone() },
        numerator: command.of.map_or(
            if settings.algorithm == base.setup.algorithm { base.numerator } else { Numerator::Algorithm },
            Numerator::Measure,
        ),
        setup: settings.setup(),
        against: command.against.unwrap_or(base.against),
        trials: command.trials.or(base.trials),
    };
    let own = own.unwrap_or_else(|| Instance::new(Document::default()));
    let bar = progress_bar(sweep.values.len());
    let ratios = parallel::map(&sweep.values, |&x| {
        let ratio = sweep.ratio_at(&own, x);
        bar.inc(1);
        ratio
    });
    let points = || sweep.values.iter().zip(&ratios);
    let json = json!({
        "ratio": sweep.label(),
        "axis": sweep.axis.name(),
        "points": points().map(|(x, ratio)| json!({"x": x, "ratio": ratio.json()})).collect::<Value>(),
    });
    let beside = command.preset.beside().filter(|_| sweep.axis == experiments::Axis::Size);
    let row = |(&x, ratio): (&f64, &Quantity)| {
        let mut row = quantity_row(&[&number(Some(x))], ratio);
        row.extend(beside.map(|(_, curve)| number(Some(curve(x)))));
        row
    };
    let header: Vec<&str> = [sweep.axis.name()].into_iter().chain(QUANTITY).chain(beside.map(|own| own.0)).collect();
    Ok(Report::new(json, &header, points().map(row)).saying(format!("The value is {}.", sweep.label())))
}

pub(super) fn search(command: &Search) -> Result<Report, Failure> {
    let settings = command.choice.over(Settings::default())?;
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
    let (bar, lowest) = (progress_bar(command.restarts as usize), Mutex::new(f64::INFINITY));
    let results = parallel::map(&(0..command.restarts).collect::<Vec<_>>(), |&restart| {
        let found = search.run(restart, &mut |found| {
            if let Some(mut lowest) = lowest.lock().ok().filter(|lowest| found.score < **lowest) {
                *lowest = found.score;
                bar.set_message(format!("lowest ratio {}", found.ratio.label(4)));
            }
        });
        bar.inc(1);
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
    let row = vec![number(best.ratio.value()), best.restart.to_string(), link, best.ratio.provenance()];
    Ok(Report::new(json, &["ratio", "restart", "link", "method"], [row]).saying(file))
}

pub(super) fn generate(command: &Generate) -> Result<Report, Failure> {
    Ok(Report::file(
        write_json(&command.shape.generator(command.family, command.size, command.seed).build()?, true),
        true,
    ))
}

pub(super) fn examples(name: Option<&str>) -> Result<Report, Failure> {
    if let Some(name) = name {
        return Ok(Report::file(write_json(&formats::read(&format!("#example={name}"), &Vec::new()).doc?, true), true));
    }
    let json = examples::ALL
        .iter()
        .map(|example| json!({"name": example.name, "title": example.title, "notice": example.notice}))
        .collect();
    Ok(Report::new(
        json,
        &["name", "title", "what to notice"],
        examples::ALL.iter().map(|example| [example.name, example.title, example.notice].map(String::from).to_vec()),
    ))
}
