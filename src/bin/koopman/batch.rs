//! Running many scenarios at once.

use std::num::NonZeroU8;

use adaptive_koopman::sim::sweep::Run;
use adaptive_koopman::{Error, Result};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

#[derive(clap::Args)]
pub struct Options {
    /// Run only the first, middle and last rows and columns, on 2 seeds unless --seeds is given
    #[arg(long)]
    pub coarse: bool,
    /// Seeds for each cell [default: 5]
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u64).range(1..=100))]
    seeds: Option<u64>,
    /// The first of them
    #[arg(long, value_name = "SEED", default_value_t = 1)]
    first_seed: u32,
    /// Threads to use; results do not depend on it [default: one per core]
    #[arg(long, value_name = "COUNT")]
    threads: Option<NonZeroU8>,
}

impl Options {
    pub fn seeds(&self) -> std::ops::RangeInclusive<u64> {
        let first = u64::from(self.first_seed);
        first..=first + self.seeds.unwrap_or(if self.coarse { 2 } else { 5 }) - 1
    }

    /// The runs of `jobs`, in their order. A terminal shows a progress bar meanwhile.
    pub fn run<J: Sync>(&self, label: &str, jobs: &[J], run: fn(&J) -> Result<Run>) -> Result<Vec<Run>> {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, |threads| threads.get().into()))
            .build()
            .map_err(|cause| Error::Invalid { field: "--threads".into(), problem: cause.to_string() })?;
        let style = ProgressStyle::with_template("{msg:16} {wide_bar} {pos}/{len} runs, {eta} left")
            .expect("the template is valid");
        let bar = ProgressBar::new(jobs.len() as u64).with_style(style).with_message(label.to_owned());
        // Runs differ a hundredfold in cost, so threads take them one at a time.
        let runs = jobs.par_iter().with_max_len(1).map(run).inspect(|_| bar.inc(1));
        let runs = pool.install(|| runs.collect());
        bar.finish_and_clear();
        runs
    }
}
