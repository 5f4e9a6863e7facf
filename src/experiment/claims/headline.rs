//! The paper's main results, each as one number, over the training seeds.

use super::grids::Grids;
use super::study::Study;
use super::table::Table;
use crate::experiment::sweep::Comparison;
use crate::experiment::sweep::Metric::{self, Position, Speed, State};
use crate::io::number::{fixed, short};
use crate::math::quantile;

/// What the median must reach.
#[derive(Clone, Copy)]
enum Target {
    /// A fall of at least so many per cent.
    Fall(f64),
    /// An error of at most this.
    Error(f64),
}

/// What is measured, what the paper reports, the target, and the measurement.
type Headline = (&'static str, &'static str, Target, fn(&Grids) -> f64);

const HEADLINES: [Headline; 12] = [
    ("Chain, changed parameters: θ", "87 to 93 %", Target::Fall(87.0), |grids| {
        in_nine_of_ten(&grids.cells("parameters"), Position)
    }),
    ("The same: θ̇", "20 to 60 %", Target::Fall(20.0), |grids| {
        in_nine_of_ten(&grids.cells("parameters"), Speed)
    }),
    ("Chain, constant torque: θ", "89 to 97 %", Target::Fall(87.0), |grids| {
        in_nine_of_ten(&grids.cells("constant-torque"), Position)
    }),
    ("The same: θ̇", "20 to 55 %", Target::Fall(20.0), |grids| {
        in_nine_of_ten(&grids.cells("constant-torque"), Speed)
    }),
    ("Chain, sinusoidal torque: θ", "similar", Target::Fall(87.0), |grids| {
        in_nine_of_ten(&grids.cells("sine-torque"), Position)
    }),
    ("The same: θ̇", "similar", Target::Fall(20.0), |grids| {
        in_nine_of_ten(&grids.cells("sine-torque"), Speed)
    }),
    ("Bilinear chain, changed parameters: θ", "87 to 93 %", Target::Fall(87.0), |grids| {
        in_nine_of_ten(&grids.bilinear_cells(), Position)
    }),
    ("The same: θ̇", "20 to 60 %", Target::Fall(20.0), |grids| {
        in_nine_of_ten(&grids.bilinear_cells(), Speed)
    }),
    ("Arm, half mass, 25 dB", "85 %", Target::Fall(80.0), |grids| State.fall(&grids.light_arm)),
    ("The same: the error left", "0.189", Target::Error(0.21), |grids| {
        State.error(&grids.light_arm.adaptive)
    }),
    ("Arm, the worst mass and noise", "a fall", Target::Fall(0.0), |grids| least(&grids.cells("arm"), State)),
    ("Quadrotor, the worst cell", "significant", Target::Fall(20.0), |grids| {
        least(&grids.cells("quadrotor"), Position)
    }),
];

fn sorted_falls(cells: &[Comparison], metric: Metric) -> Vec<f64> {
    let mut falls: Vec<f64> = cells.iter().map(|cell| metric.fall(cell)).collect();
    falls.sort_unstable_by(f64::total_cmp);
    falls
}

/// The fall that at least nine cells in ten reach.
fn in_nine_of_ten(cells: &[Comparison], metric: Metric) -> f64 {
    sorted_falls(cells, metric)[cells.len() / 10]
}

fn least(cells: &[Comparison], metric: Metric) -> f64 {
    sorted_falls(cells, metric)[0]
}

impl Target {
    fn show(self, value: f64) -> String {
        match self {
            _ if !value.is_finite() => "diverged".into(),
            Self::Fall(_) => format!("{} %", fixed(value, 0)),
            Self::Error(_) => short(value, 3),
        }
    }

    fn text(self) -> String {
        match self {
            Self::Fall(least) => format!("≥ {least} %"),
            Self::Error(most) => format!("≤ {most}"),
        }
    }

    /// The verdict on the median of `values`, the median, and their range.
    fn judge(self, values: &[f64]) -> String {
        let [low, median, high] = [0.0, 0.5, 1.0].map(|share| quantile(values, share));
        let is_met = match self {
            Self::Fall(least) => median >= least,
            Self::Error(most) => median <= most,
        };
        let text = format!("**{}**: {}", if is_met { "yes" } else { "no" }, self.show(median));
        if values.len() == 1 {
            text
        } else {
            format!("{text} ({} to {})", self.show(low).trim_end_matches(" %"), self.show(high))
        }
    }
}

/// `method` says what the `studies` ran.
pub(crate) fn headlines(studies: &[Study], method: &str) -> Table {
    let row = |(result, paper, target, measure): Headline| {
        let judge = |study: &Study| {
            target.judge(
                &std::iter::once(&study.grids).chain(&study.retrained).map(measure).collect::<Vec<_>>(),
            )
        };
        [result.into(), paper.into(), target.text()].into_iter().chain(studies.iter().map(judge)).collect()
    };
    let heading = |study: &Study| match study.retrained.len() {
        0 => study.heading(),
        more => format!("{}: median (range) of {} training seeds", study.heading(), more + 1),
    };
    let about = ["fall of the error", "the paper", "target"].map(String::from);
    Table {
        method: format!("{method}. A chain's row gives the fall that nine cells in ten reach."),
        header: about.into_iter().chain(studies.iter().map(heading)).collect(),
        rows: HEADLINES.map(row).into(),
    }
}
