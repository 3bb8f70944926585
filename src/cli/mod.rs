//! The command line: the same engine without the page.

mod arguments;
mod compare;
mod experiments;
mod input;
mod output;
mod refute;
mod single;

use arguments::{Arguments, Command};
use clap::Parser;
use std::io::Write;
use std::process::ExitCode;

/// Why a command could not be carried out. It exits with status 1; clap's own errors exit with 2.
type Failure = Box<dyn std::error::Error + Send + Sync>;

/// A script can chain closures very deeply, and freeing them takes stack. It is reserved, and used only then.
const STACK_BYTES: usize = 256 << 20;

fn on_threads(arguments: Arguments) -> Result<String, Failure> {
    let threads = arguments.threads.map_or(0, usize::from);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build()?;
    pool.install(|| carry_out(arguments))
}

fn carry_out(arguments: Arguments) -> Result<String, Failure> {
    let report = match arguments.command {
        Command::Run(command) => single::run(&command)?,
        Command::Bounds(command) => single::bounds(&command)?,
        Command::Evaluate(command) => single::evaluate(&command)?,
        Command::Certify(command) => single::certify(&command)?,
        Command::Convert(command) => single::convert(&command)?,
        Command::Compare(command) => compare::compare(&command, arguments.csv)?,
        Command::WorstOrder(command) => experiments::worst_order(&command)?,
        Command::Sweep(command) => experiments::sweep(&command)?,
        Command::Search(command) => experiments::search(&command)?,
        Command::Refute(command) => refute::refute(&command)?,
        Command::Generate(command) => experiments::generate(&command)?,
        Command::Examples { name } => experiments::examples(name.as_deref())?,
    };
    Ok(report.render(arguments.json, arguments.csv))
}

/// Runs the command line.
#[doc(hidden)]
pub fn main() -> ExitCode {
    // A panic inside a solver or reader is caught and turned into a bracket or an error, so it should not print.
    let standard_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic.location().is_some_and(|place| ["minilp", "calamine"].iter().any(|name| place.file().contains(name)))
        {
            standard_hook(panic);
        }
    }));
    let written =
        on_threads(Arguments::parse()).and_then(|text| match std::io::stdout().lock().write_all(text.as_bytes()) {
            Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(error.into()),
            _ => Ok(()),
        });
    match written {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            failure.to_string().lines().for_each(|line| eprintln!("error: {line}"));
            ExitCode::FAILURE
        }
    }
}
