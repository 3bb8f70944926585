//! The command line: the same engine without the page.

mod arguments;
mod certify;
mod compare;
mod experiments;
mod homework;
mod input;
mod output;
mod progress;
mod refute;
mod run;
mod single;
mod unused;

use crate::algorithms::script;
use arguments::{Arguments, Command};
use clap::{CommandFactory, FromArgMatches};
use output::{Form, Printout};
use std::process::ExitCode;
use unused::Given;

/// Why a command could not be carried out. It exits with status 1; clap's own errors exit with 2.
type Failure = Box<dyn std::error::Error + Send + Sync>;

/// A script can chain closures very deeply, and freeing them takes stack. It is reserved, and used
/// only then.
const STACK_BYTES: usize = 256 << 20;

fn carry_out(command: Command, given: &Given, form: Form) -> Result<Printout, Failure> {
    let report = match command {
        Command::Run(command) => return run::run(&command, given, form),
        Command::Assignment(command) => return homework::assignment(&command, given, form),
        Command::Grade(command) => return homework::grade(command, form),
        Command::Bounds(command) => single::bounds(&command, given)?,
        Command::Evaluate(command) => single::evaluate(&command, given)?,
        Command::Certify(command) => certify::certify(&command, given)?,
        Command::Convert(command) => single::convert(&command, given)?,
        Command::Compare(command) => compare::compare(&command, given, form)?,
        Command::WorstOrder(command) => experiments::worst_order(&command, given)?,
        Command::Sweep(command) => experiments::sweep(&command, given)?,
        Command::Search(command) => experiments::search(&command, given)?,
        Command::Refute(command) => refute::refute(&command)?,
        Command::Generate(command) => experiments::generate(&command, given)?,
        Command::Examples { name } => experiments::examples(name.as_deref())?,
    };
    given.unused_if(report.table.is_empty(), &["csv"], "the result is not a table");
    Ok(printed(report.render(form)))
}

fn printed(text: String) -> Printout {
    Box::new(move |out| progress::aside(|| out.write_all(text.as_bytes())))
}

fn parse_and_print() -> Result<(), Failure> {
    let matches = Arguments::command().get_matches();
    let Arguments { command, json, csv, threads } =
        Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let form = if json {
        Form::Json
    } else if csv {
        Form::Csv
    } else {
        Form::Table
    };
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads.map_or(0, usize::from))
        .stack_size(STACK_BYTES)
        .build()?;
    let given = Given::new(&matches);
    let written = progress::during(|| {
        let printout = pool.install(|| carry_out(command, &given, form));
        for warning in script::warnings() {
            progress::warn(warning);
        }
        printout.map(|printout| printout(&mut std::io::stdout().lock()))
    });
    match written? {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
        _ => Ok(()),
    }
}

/// Runs the command line.
#[doc(hidden)]
pub fn main() -> ExitCode {
    script::install();
    // A panic inside a solver or reader is caught and turned into a bracket or an error, so it
    // should not print.
    let standard_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        let is_caught = panic.location().is_some_and(|place| {
            ["minilp", "calamine"].iter().any(|name| place.file().contains(name))
        });
        if !is_caught {
            standard_hook(panic);
        }
    }));
    match parse_and_print() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            for line in failure.to_string().lines() {
                eprintln!("error: {line}");
            }
            ExitCode::FAILURE
        }
    }
}
