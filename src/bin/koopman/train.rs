//! `koopman train`

use std::path::PathBuf;
use std::sync::Arc;

use adaptive_koopman::design::Design;
use adaptive_koopman::model::{Form, Lags, Model};
use adaptive_koopman::plant::{self, Plant, TypedPlant};
use adaptive_koopman::sim::Recipe;
use adaptive_koopman::train::{Dataset, Log, Note, Progress, Search, SearchSettings, TrainSettings, Trainer};
use adaptive_koopman::{Error, Result};
use indicatif::{ProgressBar, ProgressStyle};

use crate::files::Files;
use crate::log::ColumnFlags;
use crate::{output, plant_file};

/// Mini-batches between updates of the progress bar.
const SLICE: usize = 20;
const BAR_STEPS: u64 = 1000;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("source").required(true))]
pub struct Arguments {
    /// Train on simulated trajectories of pendulum, arm, quadrotor, a plant of the gallery or a .plant file
    #[arg(long, group = "source", conflicts_with = "ColumnFlags")]
    plant: Option<String>,
    /// Train on a log in one or more CSV files
    #[arg(long, group = "source", value_name = "CSV", num_args = 1..)]
    data: Vec<PathBuf>,
    /// Where to write the model
    #[arg(long, value_name = "MODEL")]
    out: PathBuf,
    /// [default: linear; for a log or a plant file, bilinear if that is clearly better]
    #[arg(long)]
    form: Option<Form>,
    /// Samples of each signal that a prediction reads, such as 3, or 2,12 for states and inputs; 1 is the
    /// present alone [default: chosen on validation]
    #[arg(long, value_name = "N", value_parser = parse_lags, conflicts_with_all = ["plant", "network"])]
    lags: Option<Lags>,
    /// Outputs of the network; 0 means no lifting and, without --lags, a fit in closed form
    #[arg(long, value_name = "N")]
    observables: Option<usize>,
    /// Fixes the simulated data and the training
    #[arg(long, default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    simulated: SimulationFlags,
    #[command(flatten)]
    columns: ColumnFlags,
    #[command(flatten)]
    tuning: TuningFlags,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Simulated data")]
#[group(conflicts_with = "data")]
struct SimulationFlags {
    /// The data and the network [default: tuned]
    #[arg(long)]
    recipe: Option<Recipe>,
    /// The length of the pendulum chain [default: 5]
    #[arg(long, value_name = "N")]
    pendulums: Option<usize>,
    /// Trajectories to simulate [default: the recipe's]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=10_000))]
    episodes: Option<u16>,
    /// Also write the trajectories to this file
    #[arg(long, value_name = "CSV")]
    save_data: Option<PathBuf>,
}

#[derive(clap::Args, Default, PartialEq)]
#[command(
    next_help_heading = "The paper's training (on a log, any of these replaces the search among models)"
)]
#[group(id = "network")]
struct TuningFlags {
    /// Widths of the tanh layers, such as 32,32
    #[arg(long, value_name = "WIDTHS", value_delimiter = ',')]
    hidden: Option<Vec<usize>>,
    /// Steps in the prediction loss; the paper has 1
    #[arg(long, value_name = "STEPS")]
    rollout: Option<usize>,
    /// Passes over the training data
    #[arg(long, value_name = "N")]
    epochs: Option<usize>,
    /// Samples in a mini-batch
    #[arg(long, value_name = "N")]
    batch: Option<usize>,
    /// Adam's highest rate
    #[arg(long, value_name = "RATE")]
    learning_rate: Option<f64>,
    /// The penalty on the weights' 1-norm
    #[arg(long, value_name = "GAMMA")]
    l1: Option<f64>,
    /// The penalty on the weights' 2-norm
    #[arg(long, value_name = "GAMMA")]
    l2: Option<f64>,
    /// Refit A and B afterwards by ridge regression with this penalty
    #[arg(long, value_name = "LAMBDA")]
    ridge: Option<f64>,
}

impl TuningFlags {
    fn apply(&self, settings: &mut TrainSettings) {
        fn set<T: Clone>(setting: &mut T, flag: &Option<T>) {
            flag.iter().for_each(|value| setting.clone_from(value));
        }
        set(&mut settings.hidden, &self.hidden);
        set(&mut settings.rollout, &self.rollout);
        set(&mut settings.epochs, &self.epochs);
        set(&mut settings.batch, &self.batch);
        set(&mut settings.learning_rate, &self.learning_rate);
        set(&mut settings.l1, &self.l1);
        set(&mut settings.l2, &self.l2);
        settings.ridge = self.ridge.or(settings.ridge);
    }
}

fn parse_lags(text: &str) -> std::result::Result<Lags, std::num::ParseIntError> {
    let (states, inputs) = text.split_once(',').unwrap_or((text, text));
    // No lags at all can only mean the present sample alone.
    Ok(Lags::new(states.parse::<usize>()?.max(1), inputs.parse::<usize>()?.max(1)))
}

pub fn run(arguments: &Arguments, files: &mut Files) -> Result<()> {
    let model_file = files.output(&arguments.out)?;
    let (model, report) =
        match &arguments.plant {
            Some(plant) => {
                let typed = plant_file::named(plant, files)?;
                let (data, settings) = simulate(plant, typed.as_ref(), arguments, files)?;
                // Rounding would spoil a plant whose steps are tiny.
                train_network(data, settings, arguments, |model| {
                    if typed.is_some() { model } else { model.compact() }
                })?
            }
            None => fit_log(arguments.columns.read(files, &arguments.data, None)?, arguments)?,
        };
    model_file.write(|out| out.write_all(model.to_json().as_bytes()))?;
    output::print(&format!("{report}\nwrote       {}", arguments.out.display()))
}

fn fit_log(Log { data, angles, notes, .. }: Log, arguments: &Arguments) -> Result<(Model, String)> {
    if arguments.tuning != TuningFlags::default() {
        let mut settings = TrainSettings::for_log(&data, arguments.form, arguments.observables)?;
        settings.seed = arguments.seed;
        return train_network(data, settings, arguments, |model| angles.record_in(model));
    }
    let mut settings = SearchSettings::default();
    (settings.lags, settings.form) = (arguments.lags, arguments.form);
    (settings.observables, settings.seed) = (arguments.observables, arguments.seed);
    let data_summary = data.to_string();
    let (mut search, bar) = (Search::new(data, settings)?, progress_bar());
    while let progress = search.advance(SLICE)
        && !progress.done
    {
        bar.set_position((progress.fraction * BAR_STEPS as f64) as u64);
        bar.set_message(progress.candidate);
    }
    let selection = search.finish()?;
    let model = angles.record_in(selection.model);
    let report = format!(
        "{}data        {data_summary}\n\
         model       {}, {} lifted states, hash {}\n\
         validation  {}{}",
        selection.table.map(|table| format!("{table}\n\n")).unwrap_or_default(),
        selection.winner,
        model.lifted_size(),
        model.hash(),
        notes.iter().find_map(Note::caveat).map(|caveat| format!("{caveat} ")).unwrap_or_default(),
        selection.verdict
    );
    Ok((model, report))
}

fn train_network(
    data: Dataset,
    mut settings: TrainSettings,
    arguments: &Arguments,
    finish: impl FnOnce(Model) -> Model,
) -> Result<(Model, String)> {
    settings.observables = arguments.observables.unwrap_or(settings.observables);
    arguments.tuning.apply(&mut settings);
    let data_summary = data.to_string();
    let (model, progress) = train_with_bar(Trainer::new(data, settings)?)?;
    let model = finish(model);
    let (form, lifted) = (model.dynamics().form().name(), model.lifted_size());
    let losses = match progress {
        Progress { epochs: 0, .. } => "in closed form".into(),
        Progress { epochs, training_loss, validation_loss, .. } => {
            format!("{epochs} epochs, loss {training_loss:.2e}, validation loss {validation_loss:.2e}")
        }
    };
    let report = format!(
        "data        {data_summary}\n\
         model       {form}, {lifted} lifted states, hash {}\n\
         training    {losses}\n\
         validation  the one-step error is {:.2} % of the states' change",
        model.hash(),
        100.0 * model.provenance().validation_error,
    );
    Ok((model, report))
}

fn simulate(
    name: &str,
    typed: Option<&TypedPlant>,
    arguments: &Arguments,
    files: &mut Files,
) -> Result<(Dataset, TrainSettings)> {
    let flags = &arguments.simulated;
    let data_file = files.optional_output(flags.save_data.as_deref())?;
    let plant: Arc<dyn Plant> = match typed {
        Some(_) if flags.pendulums.is_some() => {
            return Err(Error::Unreadable("pendulums: only the plant `pendulum` has a length".into()));
        }
        Some(plant) => Arc::new(plant.clone()),
        None => plant::named(name, flags.pendulums)?,
    };
    let design = typed.filter(|_| flags.recipe.and(arguments.form).is_none()).map(Design::of).transpose()?;
    design.iter().for_each(|design| eprintln!("{design}\n"));
    let recipe = flags.recipe.or(design.as_ref().map(Design::recipe)).unwrap_or_default();
    let form = arguments.form.or(design.map(|design| design.model().dynamics().form())).unwrap_or_default();
    let data = recipe.dataset(
        &*plant,
        flags.episodes.map_or(recipe.episodes_for(&*plant), usize::from),
        arguments.seed,
    );
    if let Some(data_file) = data_file {
        data_file.write(|out| data.write_csv(out))?;
    }
    Ok((data, recipe.settings(&*plant, form, arguments.seed)))
}

/// The bar shows only in a terminal.
fn progress_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {eta:>4} {msg}").expect("the template is valid");
    ProgressBar::new(BAR_STEPS).with_style(style).with_finish(indicatif::ProgressFinish::AndClear)
}

fn train_with_bar(mut trainer: Trainer) -> Result<(Model, Progress)> {
    let bar = progress_bar();
    loop {
        let progress = trainer.advance(SLICE)?;
        if progress.done {
            return Ok((trainer.finish()?, progress));
        }
        bar.set_position((progress.fraction * BAR_STEPS as f64) as u64);
        if let Progress { epoch: epoch @ 1.., epochs, validation_loss, .. } = progress {
            bar.set_message(format!("epoch {epoch} of {epochs}, validation loss {validation_loss:.2e}"));
        }
    }
}
