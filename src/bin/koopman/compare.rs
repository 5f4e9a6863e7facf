//! `koopman compare`

use adaptive_koopman::Result;
use adaptive_koopman::compare::{self, Topic};
use adaptive_koopman::model::Form;
use indicatif::{ProgressBar, ProgressFinish};

use crate::output;

#[derive(clap::Args)]
pub struct Arguments {
    /// The tables to print [default: all three, or `adapters` with --json]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    table: Vec<Topic>,
    /// Instead, count the quadrotor's crashes under random pushes and settings, one of each for each seed
    #[arg(long, conflicts_with_all = ["table", "json"])]
    stress: bool,
    /// The form of the models
    #[arg(long, default_value = "linear")]
    form: Form,
    /// Seeds for each case
    #[arg(long, value_name = "COUNT", default_value_t = 10, value_parser = clap::value_parser!(u64).range(1..=1000))]
    seeds: u64,
    /// The first of them
    #[arg(long, value_name = "SEED", default_value_t = 1)]
    first_seed: u32,
    /// Print every run's summary as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let first = u64::from(arguments.first_seed);
    let seeds = first..=first + arguments.seeds - 1;
    let progress = |length: u64| ProgressBar::new(length).with_finish(ProgressFinish::AndClear);
    if arguments.stress {
        let bar = progress(2 * arguments.seeds);
        return output::print(&compare::stress(arguments.form, &seeds, move || bar.inc(1))?);
    }
    let topics = match &arguments.table[..] {
        [] if arguments.json => &[Topic::Adapters],
        [] => &[Topic::Adapters, Topic::Rivals, Topic::Ablation][..],
        chosen => chosen,
    };
    let bar = progress(topics.iter().map(|topic| topic.entries() as u64).sum());
    let results = topics.iter().map(|&topic| compare::entries(topic, arguments.form, &seeds, || bar.inc(1)));
    let results: Vec<_> = results.collect::<Result<_>>()?;
    drop(bar);
    output::print(&if arguments.json {
        serde_json::to_string_pretty(&results.concat()).expect("entries have string keys only")
    } else {
        topics
            .iter()
            .zip(&results)
            .map(|(&topic, entries)| compare::markdown(topic, entries))
            .collect::<Vec<_>>()
            .join("\n\n")
    })
}
