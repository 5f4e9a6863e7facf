//! Sliders for the wind, the extra torque, the plant's parameters and sensor noise.

use std::rc::Rc;

use super::{Change, Control, Group, Named, Setter, Widget, control, reading};
use crate::io::number::{significant, trimmed};
use crate::plant::{Noise, Slider, Torque, Wind};
use crate::scenario::Event;
use crate::web::twin::Twin;

/// The noise slider's first notch is no noise; the rest run down from this many decibels.
const QUIETEST_DB: f64 = 60.0;
const LOUDEST_DB: f64 = 10.0;
const USUAL_HZ: f64 = 1.0;
/// So many of a typed plant's parameters have their sliders on the first screen.
const MAIN_PARAMETERS: usize = 3;

pub(super) fn list(twin: &Twin) -> Vec<Control> {
    let (plant, settings) = (twin.simulation.plant().description(), twin.simulation.settings());
    let now = &settings.conditions;
    let mut controls = Vec::new();
    controls.extend(plant.wind.iter().flat_map(|slider| wind(slider, now.wind)));
    let showcase = twin.simulation.plant().showcase();
    let parameters = plant.scales.iter().zip(&now.scale).enumerate().map(|(index, (slider, &factor))| {
        let (key, nominal) = (slider.key, showcase.values.get(index));
        let is_main = key == showcase.main_parameter || (nominal.is_some() && index < MAIN_PARAMETERS);
        let named = control(
            &format!("scale.{key}"),
            if is_main { Group::Main } else { Group::Disturbances },
            slider.label,
            slider.help,
        );
        let set = move |event: &mut Event, factor| event.scale.extend([(key.into(), factor)]);
        match nominal {
            Some(&nominal) => typed_parameter(named, slider, nominal, factor, Rc::new(set)),
            None => named.described(slider, factor, set),
        }
    });
    let torques = plant
        .torque
        .iter()
        .flat_map(|slider| torque(slider, now.torque, plant.is_typed(), settings.timebase.stretch()));
    // A small frame shows only the first slider, and a typed plant is about its parameters.
    if plant.is_typed() {
        controls.extend(parameters.chain(torques));
    } else {
        controls.extend(torques.chain(parameters));
    }
    controls.push(noise(settings.snr_db, settings.noise));
    controls
}

/// It shows the parameter's value, and moves in equal ratios.
fn typed_parameter(named: Named, slider: &Slider, nominal: f64, factor: f64, set: Setter) -> Control {
    let [min, max] = slider.range.map(libm::log10);
    let text = format!("{} (×{})", trimmed(nominal * factor), trimmed(factor));
    let widget = Widget::Slider { min, max, step: 0.02, value: libm::log10(factor), text };
    named
        .numeric(widget, factor, |exponent| significant(libm::exp10(exponent), 2), set)
        .idle_if(nominal == 0.0, "it is a factor on zero")
}

fn wind(slider: &Slider, now: Wind) -> [Control; 2] {
    [
        control("wind", Group::Main, slider.label, slider.help).described(
            slider,
            now.speed,
            move |event, speed| event.wind = Some(Wind { speed, ..now }),
        ),
        control("wind_angle", Group::Disturbances, "Wind direction", "0° blows to the right, 90° upwards.")
            .slider([-180.0, 180.0, 5.0], (now.angle_deg, "°"), move |event, angle_deg| {
                event.wind = Some(Wind { angle_deg, ..now })
            })
            .idle_if(now.speed == 0.0, "there is no wind"),
    ]
}

/// Frequencies are divided by `stretch`, to suit the plant's step.
fn torque(slider: &Slider, now: Torque, is_typed: bool, stretch: f64) -> [Control; 3] {
    let swing = Slider { range: [0.0, slider.range[1]], ..slider.clone() };
    let (usual, decades) = (USUAL_HZ / stretch, [-1.0, 3.0].map(|decade| decade - libm::log10(stretch)));
    let (ripple, ripple_help, hz_help) = match is_typed {
        true => (
            "Input ripple",
            "A sinusoid on top of the extra input.",
            "Above half the control rate the controller cannot see it.",
        ),
        false => (
            "Torque ripple",
            "A sinusoid on top of the extra torque.",
            "Above 50 Hz the controller cannot see it.",
        ),
    };
    // A ripple of 0 Hz would do nothing, so it has the usual frequency for as long as it lasts.
    let hz = if now.hz == 0.0 && now.amplitude == 0.0 { usual } else { now.hz };
    let stored = move |amplitude: f64, hz: f64| if amplitude == 0.0 && hz == usual { 0.0 } else { hz };
    [
        control("torque", Group::Main, slider.label, slider.help).described(
            slider,
            now.constant,
            move |event, constant| event.torque = Some(Torque { constant, ..now }),
        ),
        control("torque_amplitude", Group::Disturbances, ripple, ripple_help).described(
            &swing,
            now.amplitude,
            move |event, amplitude| {
                event.torque = Some(Torque { amplitude, hz: stored(amplitude, hz), ..now });
            },
        ),
        control("torque_hz", Group::Disturbances, "Ripple frequency", hz_help)
            .logarithmic(decades, (hz, "Hz"), move |event, hz| {
                event.torque = Some(Torque { hz: stored(now.amplitude, hz), ..now })
            })
            .idle_if(now.amplitude == 0.0, "there is no ripple"),
    ]
}

fn noise(snr_db: Option<f64>, kind: Noise) -> Control {
    let widget = Widget::Slider {
        min: 0.0,
        max: QUIETEST_DB + 1.0 - LOUDEST_DB,
        step: 1.0,
        value: snr_db.map_or(0.0, |snr_db| (QUIETEST_DB + 1.0 - snr_db).max(1.0)),
        text: snr_db.map_or_else(|| "none".into(), |snr_db| reading(snr_db, "dB SNR")),
    };
    let (label, help) = match kind {
        Noise::Sensor => ("Sensor noise", "Both twins get the same noisy readings."),
        Noise::Rate | Noise::Velocity => ("Process noise", "Both twins get the same random jolts."),
    };
    control("noise", Group::Main, label, help)
        .with(widget, |notch| {
            Change::event(|event| event.snr_db = Some((notch > 0.0).then_some(QUIETEST_DB + 1.0 - notch)))
        })
        .undone_by(format!("{snr_db:?}"), Change::event(|event| event.snr_db = Some(snr_db)))
}
