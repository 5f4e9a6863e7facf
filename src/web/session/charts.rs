//! The data behind each live chart.

use nalgebra::{DMatrix, Schur};

use super::pair::Pair;
use crate::catalog::lesson::Readout;
use crate::chart::live::{Bars, Level, Live, Spectrum, Strip, Timeline, round_up, round_up_finely};
use crate::chart::{Axis, Colours, HeatMap, Tile, titled};
use crate::error::{Error, Result};
use crate::model::Form;
use crate::plant::{Fault, Timebase};
use crate::scenario::Event;
use crate::sim::Simulation;
use crate::web::twin::{HISTORY_STEPS, Record};

const PIXELS_PER_POINT: f64 = 3.0;
/// Like events closer than this many seconds share a marker, so that a drag leaves only one.
const MARK_GAP: f64 = 0.7;
/// Browsers round their clocks to 0.1 ms or more, so a step's time shows only in a mean of many.
const TIMED_STEPS: usize = 100;
/// The error axis reaches at most so many times the largest fresh error, so that an old spike does
/// not flatten the present.
const HEADROOM: f64 = 2.5;
const FRESH_SECONDS: f64 = 4.0;
/// More strips than this would each be too low to read.
const MOST_STRIPS: usize = 3;
const SCHUR_ITERATIONS: usize = 1000;

/// The chart with this id, for a canvas of some width in pixels.
pub(super) fn chart(run: &Pair, id: &str, width: f64) -> Result<Live> {
    let stride = (HISTORY_STEPS as f64 * PIXELS_PER_POINT / width).round().clamp(2.0, 20.0) as usize;
    let past = Past { run, stride };
    let inspected = &run.twins[run.inspected()].simulation;
    Ok(match id {
        "error" if run.readout == Readout::Violation => past.timeline(vec![past.violation()]),
        "error" => past.timeline(vec![past.error()]),
        "states" => past.timeline(past.states()),
        "prediction" => past.timeline(vec![past.prediction()]),
        "inputs" => past.timeline(past.inputs()),
        "timing" => past.timeline(vec![past.timing()]),
        "delta-a" => Live::Matrix(correction(inspected, false)),
        "delta-b" => Live::Matrix(correction(inspected, true)),
        "eigenvalues" => Live::Spectrum(Spectrum {
            adapted: eigenvalues(inspected.dynamics().a()),
            frozen: eigenvalues(inspected.model().dynamics().a()),
        }),
        "lifted" => Live::Bars(Bars {
            labels: lifted_labels(inspected),
            values: inspected.lifted().into(),
            first_learned: 1 + inspected.state().len(),
        }),
        _ => return Err(Error::invalid("chart", format!("there is none named `{id}`"))),
    })
}

fn lifted_labels(simulation: &Simulation) -> Vec<String> {
    let states = simulation.plant().description().states.iter().map(|state| state.label.clone());
    let learned = (1..).map(|number| format!("ψ{number}"));
    ["1".into()].into_iter().chain(states).chain(learned).take(simulation.model().lifted_size()).collect()
}

/// ΔA or ΔB without the constant's row. Each row is in units of that entry's usual step.
fn correction(simulation: &Simulation, of_inputs: bool) -> HeatMap {
    let (model, adapted) = (simulation.model(), simulation.dynamics());
    let lifted = lifted_labels(simulation);
    let inputs = simulation.plant().description().inputs.iter().map(|input| input.label.clone());
    let (change, columns) = match (of_inputs, adapted.form()) {
        (false, _) => (adapted.a() - model.dynamics().a(), lifted.clone()),
        (true, Form::Linear) => (adapted.b() - model.dynamics().b(), inputs.collect()),
        (true, Form::Bilinear) => {
            let columns =
                lifted.iter().flat_map(|entry| inputs.clone().map(move |input| format!("{entry}·{input}")));
            (adapted.b() - model.dynamics().b(), columns.collect())
        }
    };
    let rows = change.row_iter().zip(&model.increment_scale).skip(1);
    let values: Vec<f64> =
        rows.flat_map(|(row, step)| (0..row.len()).map(move |at| row[at] / step.max(1e-9))).collect();
    let largest = |first_column: usize| {
        let cells = values.chunks(columns.len()).flat_map(|row| &row[first_column..]);
        cells.fold(0.01, |most: f64, value| most.max(value.abs()))
    };
    // The constant's column can dwarf the rest of ΔA, so it may run off the scale.
    let limit = round_up(largest(usize::from(!of_inputs)).max(largest(0) / 5.0));
    HeatMap {
        rows: lifted[1..].into(),
        columns,
        tiles: values.into_iter().map(Tile::Value).collect(),
        bar: Axis::default().range(-limit, limit),
        colours: Colours::Diverging,
        decimals: Some(3),
        ..HeatMap::default()
    }
}

/// Empty if they cannot be found.
fn eigenvalues(a: &DMatrix<f64>) -> Vec<[f64; 2]> {
    // A is close to the identity, and the QR iteration does better on what is left of it.
    let rest = a - DMatrix::identity(a.nrows(), a.ncols());
    let finite = rest.iter().all(|value| value.is_finite());
    let schur = finite.then(|| Schur::try_new(rest, 1e-9, SCHUR_ITERATIONS)).flatten();
    schur.map_or_else(Vec::new, |schur| {
        schur.complex_eigenvalues().iter().map(|root| [1.0 + root.re, root.im]).collect()
    })
}

fn event_label(event: &Event, faults: &[Fault], is_typed: bool) -> &'static str {
    let fault = faults.iter().find(|fault| event.scale.contains_key(fault.parameter));
    let labels = [
        (event.wind.is_some(), "wind"),
        (event.torque.is_some(), if is_typed { "input" } else { "torque" }),
        (!event.scale.is_empty(), fault.map_or("parameter", |fault| fault.mark)),
        (event.push.is_some(), "push"),
        (event.snr_db.is_some(), "noise"),
        (event.reference.is_some() || event.reference_speed.is_some() || event.target.is_some(), "target"),
        (!event.limits.is_empty(), "limit"),
        (event.adapter.is_some() || event.twin_adapter.is_some(), "adapter"),
    ];
    labels.into_iter().find(|(applies, _)| *applies).map_or("tuning", |(_, label)| label)
}

/// The unit in which errors are drawn, and the factor that gives it.
fn small_unit(unit: &str) -> (&str, f64) {
    if unit == "m" { ("cm", 100.0) } else { (unit, 1.0) }
}

/// The twins' histories, thinned to one point in `stride` steps.
struct Past<'a> {
    run: &'a Pair,
    stride: usize,
}

impl Past<'_> {
    fn first_step(&self) -> u64 {
        self.run.steps.saturating_sub(HISTORY_STEPS as u64)
    }

    fn timeline(&self, strips: Vec<Strip>) -> Live {
        let start = self.run.timebase.time_at(self.first_step());
        let plant = self.run.leader().simulation.plant();
        let faults = plant.showcase().faults;
        let mut marks = Vec::new();
        let mut previous = (f64::NEG_INFINITY, "");
        for event in self.run.events_within([start, self.run.time()]) {
            let mark = (event.at, event_label(event, &faults, plant.description().is_typed()));
            if mark.1 != previous.1 || mark.0 - previous.0 > MARK_GAP * self.run.timebase.stretch() {
                marks.push(mark);
            }
            previous = mark;
        }
        let seconds = [start, start + self.run.timebase.time_at(HISTORY_STEPS as u64)];
        Live::Timeline(Timeline { names: self.run.names().map(String::from), seconds, strips, marks })
    }

    /// Each point is the mean over `span` steps. Points keep their steps as the chart scrolls.
    fn lines(&self, span: usize, value: impl Fn(&Record) -> f64) -> [Vec<[f64; 2]>; 2] {
        self.run.twins.each_ref().map(|twin| {
            let is_shown = |record: &Record| {
                record.step >= self.first_step() && record.step.is_multiple_of(self.stride as u64)
            };
            let shown = twin.history.iter().enumerate().filter(|(_, record)| is_shown(record));
            let points = shown.map(|(index, record)| {
                let recent = twin.history.range((index + 1).saturating_sub(span)..=index);
                let count = recent.len() as f64;
                [self.run.timebase.time_at(record.step), recent.map(&value).sum::<f64>() / count]
            });
            points.collect()
        })
    }

    /// The size of the errors to expect, against those of the built-in plants. It sets the least that an axis shows.
    fn usual_size(&self) -> f64 {
        let plant = self.run.leader().simulation.plant().description();
        if plant.is_typed() { plant.target_reach / 10.0 } else { 1.0 }
    }

    fn error(&self) -> Strip {
        let leader = &self.run.leader().simulation;
        let (unit, factor) = small_unit(leader.plant().description().error_unit());
        let lines = self.lines(self.stride, |record| factor * record.error);
        let floor = leader.floor().map(|value| Level { value, label: "floor" });
        let least = leader.floor().unwrap_or(0.0).max(0.01 * factor * self.usual_size());
        let largest_since = |start: f64| {
            lines
                .iter()
                .flatten()
                .filter(|[time, _]| *time >= start)
                .fold(least, |most, [_, value]| most.max(*value))
        };
        let largest = 1.05
            * largest_since(0.0)
                .min(HEADROOM * largest_since(self.run.time() - FRESH_SECONDS * self.run.timebase.stretch()));
        let axis = Axis::new(titled("error", unit)).range(0.0, round_up_finely(largest));
        Strip { axis, lines, levels: floor.into_iter().collect() }
    }

    fn violation(&self) -> Strip {
        let leader = self.run.leader();
        let limited = leader.limited_unit();
        let (unit, factor) = small_unit(limited);
        let lines = self.lines(1, |record| factor * leader.violation(record, limited));
        let largest = lines
            .iter()
            .flatten()
            .fold(0.05 * factor * self.usual_size(), |most, [_, value]| most.max(*value));
        let axis = Axis::new(titled("past limit", unit)).range(0.0, round_up_finely(1.05 * largest));
        Strip { axis, lines, levels: Vec::new() }
    }

    fn states(&self) -> Vec<Strip> {
        let plant = self.run.leader().simulation.plant().description();
        let shown = plant.tracked_states().take(MOST_STRIPS).map(|index| (index, &plant.states[index]));
        let strips = shown.map(|(index, state)| Strip {
            axis: Axis::new(titled(&state.label, state.unit)),
            lines: self.lines(1, |record| record.state[index]),
            levels: Vec::new(),
        });
        strips.collect()
    }

    fn prediction(&self) -> Strip {
        let lines = self.lines(self.stride, |record| record.prediction_error);
        // The first step has no prediction to miss.
        let misses =
            || lines.iter().flatten().filter(|[_, miss]| *miss > 0.0).map(|[_, miss]| libm::log10(*miss));
        let top = misses().fold(-3.0, f64::max).ceil();
        let bottom = misses().fold(top - 2.0, f64::min).floor();
        let axis = Axis::new("RMS (standardised)").log().range(libm::exp10(bottom), libm::exp10(top));
        Strip { axis, lines, levels: Vec::new() }
    }

    fn inputs(&self) -> Vec<Strip> {
        let leader = &self.run.leader().simulation;
        let inputs = leader.plant().description().inputs.iter().zip(&leader.settings().mpc.input_limits);
        let strips = inputs.enumerate().map(|(index, (input, limits))| {
            let ([low, high], margin) = (input.limits, 0.06 * (input.limits[1] - input.limits[0]));
            Strip {
                axis: Axis::new(titled(&input.label, input.unit)).range(low - margin, high + margin),
                lines: self.lines(1, |record| record.input[index]),
                levels: [(limits[0], ""), (limits[1], "limit")]
                    .map(|(value, label)| Level { value, label })
                    .into(),
            }
        });
        strips.collect()
    }

    fn timing(&self) -> Strip {
        let budget = 1e3 * self.run.timebase.step();
        let label = if self.run.timebase == Timebase::STANDARD { "10 ms budget" } else { "real time" };
        Strip {
            axis: Axis::new("step time (ms)").log().range(1e-3, 20.0),
            lines: self.lines(TIMED_STEPS, |record| record.step_us / 1e3),
            levels: (budget < 20.0).then_some(Level { value: budget, label }).into_iter().collect(),
        }
    }
}
