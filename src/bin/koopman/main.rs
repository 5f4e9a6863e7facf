//! The command line.

mod batch;
mod compare;
mod evaluate;
mod figures;
mod files;
mod log;
mod output;
mod plant_file;
mod predict;
mod run;
mod sweep;
mod train;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// The exit code for bad input; clap uses it for bad arguments too.
const BAD_INPUT: u8 = 2;

/// Adaptive Koopman models with model predictive control.
#[derive(Parser)]
#[command(name = "koopman", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run a scenario and sum it up
    Run(run::Arguments),
    /// Fit a model to a log, or to simulated trajectories of a plant
    Train(Box<train::Arguments>),
    /// Score a model on a log, and see whether adaptation would help
    Evaluate(evaluate::Arguments),
    /// Forecast the blank states of a log from its inputs
    Predict(predict::Arguments),
    /// Compare the adapters, and Koopman MPC with its rivals
    Compare(compare::Arguments),
    /// Run the paper's grids of experiments, and write their results as CSV
    Sweep(sweep::Arguments),
    /// Redraw the paper's figures, and print its claims beside our numbers
    Figures(figures::Arguments),
}

fn main() -> ExitCode {
    let files = &mut files::Files::default();
    let result = match Cli::parse().command {
        Command::Run(arguments) => run::run(&arguments, files),
        Command::Train(arguments) => train::run(&arguments, files),
        Command::Evaluate(arguments) => evaluate::run(&arguments, files),
        Command::Predict(arguments) => predict::run(&arguments, files),
        Command::Compare(arguments) => compare::run(&arguments),
        Command::Sweep(arguments) => sweep::run(&arguments, files),
        Command::Figures(arguments) => figures::run(&arguments, files),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(BAD_INPUT)
        }
    }
}
