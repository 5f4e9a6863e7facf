//! The figures that sum up grids.

use crate::chart::{Axis, BoxPlot, Group, HeatMap, Sheet, Theme};
use crate::experiment::claims::Study;
use crate::experiment::sweep::{Contender, Results};
use crate::figure::Measure;

const CHAIN_ROWS: [(Measure, &str); 4] = [
    (Measure::Reduction, "Reduction of θ error"),
    (Measure::SpeedReduction, "Reduction of ω error"),
    (Measure::Error, "RMS θ error"),
    (Measure::SpeedError, "RMS ω error"),
];

pub(super) const CELL_KEY: &str =
    "×2/5: two of five adaptive runs diverged.  >90: a frozen run diverged, so this is a lower bound.";

pub(super) fn map(results: &Results, controller: Contender, measure: Measure, title: String) -> HeatMap {
    let cells: Vec<_> = results.cells(controller).into_iter().map(Some).collect();
    HeatMap { title, ..HeatMap::of_sweep(results.grid(), &cells, measure) }
}

pub(super) fn parameters(study: &Study) -> Sheet {
    let results = study.grids.results("parameters");
    let sides = [(results, study.grids.linear, "linear"), (results, study.grids.bilinear, "bilinear")];
    chain_maps(study, "Fig. 4: pendulum chain with changed parameters", sides)
}

pub(super) fn torques(study: &Study) -> Sheet {
    let sides = [("constant-torque", "constant torque"), ("sine-torque", "sinusoidal torque")];
    let sides = sides.map(|(grid, label)| (study.grids.results(grid), study.grids.linear, label));
    chain_maps(study, "Fig. 6: pendulum chain with a disturbance torque, linear model", sides)
}

fn chain_maps(study: &Study, title: &str, sides: [(&Results, Contender, &str); 2]) -> Sheet {
    let method = format!(
        "{}. Seeds per cell: {}. Reductions are against the frozen model; errors are the adaptive model's.",
        study.byline(),
        study.seed_count()
    );
    let mut sheet = Sheet { title: title.into(), notes: vec![method, CELL_KEY.into()], ..Sheet::default() };
    for (measure, name) in CHAIN_ROWS {
        let mut maps = sides
            .map(|(results, controller, side)| map(results, controller, measure, format!("{name}, {side}")));
        // Neighbours share a colour scale, so that they can be compared.
        let values = || maps.iter().flat_map(|map| &map.tiles).filter_map(|tile| tile.value());
        let (low, high) = (values().reduce(f64::min), values().reduce(f64::max));
        for HeatMap { bar, .. } in &mut maps {
            (bar.low, bar.high) = (bar.low.or(low), bar.high.or(high));
        }
        sheet.add_row(maps);
    }
    sheet
}

pub(super) fn step_time(study: &Study) -> Sheet {
    let groups = [study.grids.linear, study.grids.bilinear].into_iter().flat_map(|adaptive| {
        [(adaptive.frozen(), "frozen", Theme::LIGHT.frozen), (adaptive, "adaptive", Theme::LIGHT.adaptive)]
            .map(|(controller, name, stroke)| Group {
                label: format!("{}, {name}", controller.form.name()),
                colour: stroke.colour,
                values: study.means(controller, |run| run.step_us),
            })
    });
    let cells = study.grids.results("parameters").grid().cells();
    let notes = vec![
        format!("{}.", study.byline()),
        format!("One sample for each of {cells} cells of δ × SNR. The budget is 10 000 µs."),
    ];
    let mut sheet =
        Sheet { title: "Fig. 5: time to lift, adapt and solve".into(), notes, ..Sheet::default() };
    sheet.add_row([BoxPlot { y: Axis::new("median step time (µs)").log(), groups: groups.collect() }]);
    sheet
}
