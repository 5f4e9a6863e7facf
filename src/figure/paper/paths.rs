//! The figures that follow single runs.

use super::maps::{CELL_KEY, map};
use crate::chart::{Axis, Lines, Point, Series, Sheet, Stroke, Theme};
use crate::error::Result;
use crate::experiment::claims::{Moment, Study, Trace};
use crate::experiment::sweep::{Case, Comparison, Contender};
use crate::figure::Measure;
use crate::io::number::short;

/// Lines as thin as this keep fast ripples apart.
const LINE_WIDTH: f64 = 1.25;
/// How far beyond its path a map of the quadrotor reaches, in m.
const MAP_MARGIN: f64 = 0.8;
/// An RMS error above this, in rad or m, is drawn on a logarithmic axis.
const FAR_OFF: f64 = 10.0;

struct Twins {
    adaptive: Trace,
    frozen: Trace,
}

impl Twins {
    fn of(case: Case, controller: Contender, study: &Study) -> Result<Self> {
        let scenario = case.scenario(controller, *study.seeds.start());
        Ok(Self { adaptive: Trace::of(&scenario)?, frozen: Trace::of(&scenario.twin())? })
    }

    fn longest(&self) -> &Trace {
        if self.frozen.run.diverged { &self.adaptive } else { &self.frozen }
    }

    /// Both twins over a reference. The line of a diverged twin ends in a dot.
    fn lines(
        &self,
        title: String,
        [x, y]: [Axis; 2],
        reference: Vec<Point>,
        point: impl Fn(&Moment) -> Point,
    ) -> Lines {
        let mut series = Vec::new();
        for (trace, stroke) in [(&self.frozen, Theme::LIGHT.frozen), (&self.adaptive, Theme::LIGHT.adaptive)]
        {
            let stroke = Stroke { width: LINE_WIDTH, ..stroke };
            series.push(Series::new("", stroke, trace.points(&point)));
            series.push(Series::new(
                "",
                stroke,
                trace.steps.last().filter(|_| trace.run.diverged).map(&point),
            ));
        }
        series.push(Series::new("", Theme::LIGHT.reference, reference));
        Lines { title, x, y, series, equal_units: false }
    }

    /// A function of the state, against time.
    fn history(&self, title: String, label: &str, value: impl Fn(&[f64]) -> f64) -> Lines {
        let reference = self.longest().points(|step| [step.time, value(&step.reference)]);
        self.lines(title, [self.time_axis(), Axis::new(label)], reference, |step| {
            [step.time, value(&step.state)]
        })
    }

    /// The tracking error, over the floor if there is one.
    fn errors(&self, unit: &str) -> Lines {
        let floor = self.longest().points(|step| [step.time, self.frozen.run.floor.unwrap_or(f64::NAN)]);
        let y = Axis::new(format!("error ({unit})"));
        // A twin that has diverged or drifted far would flatten the other's line.
        let [frozen, adaptive] = [self.frozen.run, self.adaptive.run];
        let far_apart = frozen.diverged || adaptive.diverged || frozen.errors.error > FAR_OFF;
        let axes = [self.time_axis(), if far_apart { y.log().from(0.01) } else { y.from(0.0) }];
        self.lines(self.outcome(unit), axes, floor, |step| [step.time, step.error])
    }

    fn time_axis(&self) -> Axis {
        Axis::new("time (s)").range(0.0, self.longest().steps.last().map_or(1.0, |step| step.time.ceil()))
    }

    fn outcome(&self, unit: &str) -> String {
        let [frozen, adaptive] = [&self.frozen, &self.adaptive].map(|trace| match trace.run.diverged {
            true => "diverged".into(),
            false => format!("{} {unit}", short(trace.run.errors.error, 2)),
        });
        format!("RMS: {frozen} → {adaptive}")
    }
}

fn sheet(study: &Study, title: &str, note: &str) -> Sheet {
    let keys = [
        ("reference", Theme::LIGHT.reference),
        ("frozen", Theme::LIGHT.frozen),
        ("adaptive", Theme::LIGHT.adaptive),
    ];
    Sheet {
        title: title.into(),
        keys: keys.map(|(label, stroke)| (label.into(), stroke)).into(),
        notes: vec![format!("{}, seed {}.", study.byline(), study.seeds.start()), note.into()],
        rows: Vec::new(),
    }
}

pub(super) fn chain(study: &Study) -> Result<Sheet> {
    let note = "RMS errors are frozen → adaptive. The dotted line under the error is its floor.";
    let mut sheet = sheet(study, "Fig. 3: pendulum chain at 40 rad/s, δ = 40 %, 30 dB", note);
    let forms = [
        ("Linear", Twins::of(Case::CHAIN, study.grids.linear, study)?),
        ("Bilinear", Twins::of(Case::CHAIN, study.grids.bilinear, study)?),
    ];
    for (half, name, label) in [(0, "angle", "θ (rad)"), (1, "speed", "ω (rad/s)")] {
        let mean = |state: &[f64]| {
            let count = state.len() / 2;
            state[half * count..][..count].iter().sum::<f64>() / count as f64
        };
        sheet.add_row(
            forms.iter().map(|(form, twins)| twins.history(format!("{form}: mean {name}"), label, mean)),
        );
    }
    sheet.add_row(forms.iter().map(|(_, twins)| twins.errors("rad")));
    Ok(sheet)
}

pub(super) fn arm(study: &Study) -> Result<Sheet> {
    let twins = Twins::of(Case::ARM, study.grids.linear, study)?;
    let note = format!(
        "Top: half the mass, 25 dB, {} over all states. Bottom, seeds per cell: {}.",
        Case::ARM.metric.before_and_after(&Comparison::of(&[twins.adaptive.run], &[twins.frozen.run])),
        study.seed_count()
    );
    let mut sheet = sheet(study, "Fig. 7: arm with changed mass", &note);
    sheet.notes.push(CELL_KEY.into());
    let joint =
        |joint: usize| twins.history(format!("Joint {}", joint + 1), "angle (rad)", |state| state[joint]);
    sheet.add_row((0..3).map(joint));
    let maps = [
        (Measure::StateReduction, "Reduction of error over all states"),
        (Measure::StateError, "RMS error over all states, adaptive"),
    ];
    sheet.add_row(
        maps.map(|(measure, title)| {
            map(study.grids.results("arm"), study.grids.linear, measure, title.into())
        }),
    );
    Ok(sheet)
}

pub(super) fn quadrotor(study: &Study, percent: i32) -> Result<Sheet> {
    let title = format!("Fig. 8: quadrotor with {percent} % more mass and inertia");
    let mut sheet =
        sheet(study, &title, "RMS errors are frozen → adaptive. The wind is 3 m/s at 45°. No noise.");
    for (windy, air) in [(false, "calm"), (true, "wind")] {
        let (mut maps, mut errors) = (Vec::new(), Vec::new());
        for (path, name) in
            [("lemniscate", "Lemniscate"), ("s_shape", "S-shape"), ("hypotrochoid", "Hypotrochoid")]
        {
            let twins = Twins::of(Case::quadrotor(path, percent, windy), study.grids.linear, study)?;
            let reference = twins.longest().points(|step| [step.reference[0], step.reference[1]]);
            let axes = [(0, "y (m)"), (1, "z (m)")].map(|(index, label)| {
                let reach = reference.iter().map(|point| point[index].abs()).fold(0.0, f64::max) + MAP_MARGIN;
                Axis::new(label).range(-reach, reach)
            });
            let lines =
                twins.lines(format!("{name}, {air}"), axes, reference, |step| [step.state[0], step.state[1]]);
            maps.push(Lines { equal_units: true, ..lines });
            errors.push(twins.errors("m"));
        }
        sheet.add_row(maps);
        sheet.add_row(errors);
    }
    Ok(sheet)
}
