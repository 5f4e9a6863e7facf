//! Sliders for the wind, the extra torque, the plant's parameters and sensor noise.

use super::{Change, Control, Group, Widget, control, reading};
use crate::plant::{Noise, Slider, Torque, Wind};
use crate::web::twin::Twin;

/// The noise slider's first notch is no noise; the rest run down from this many decibels.
const QUIETEST_DB: f64 = 60.0;
const LOUDEST_DB: f64 = 10.0;
const USUAL_HZ: f64 = 1.0;

pub(super) fn list(twin: &Twin) -> Vec<Control> {
    let (plant, settings) = (twin.simulation.plant().description(), twin.simulation.settings());
    let now = &settings.conditions;
    let mut controls = Vec::new();
    controls.extend(plant.wind.iter().flat_map(|slider| wind(slider, now.wind)));
    controls.extend(plant.torque.iter().flat_map(|slider| torque(slider, now.torque)));
    let main = twin.simulation.plant().showcase().main_parameter;
    for (slider, &factor) in plant.scales.iter().zip(&now.scale) {
        let (key, group) = (slider.key, if slider.key == main { Group::Main } else { Group::Disturbances });
        let named = control(&format!("scale.{key}"), group, slider.label, slider.help);
        controls.push(
            named.described(slider, factor, move |event, factor| event.scale.extend([(key.into(), factor)])),
        );
    }
    controls.push(noise(settings.snr_db, settings.noise));
    controls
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

fn torque(slider: &Slider, now: Torque) -> [Control; 3] {
    let swing = Slider { range: [0.0, slider.range[1]], ..slider.clone() };
    // A ripple of 0 Hz would do nothing, so it has the usual frequency for as long as it lasts.
    let hz = if now.hz == 0.0 && now.amplitude == 0.0 { USUAL_HZ } else { now.hz };
    let stored = move |amplitude: f64, hz: f64| if amplitude == 0.0 && hz == USUAL_HZ { 0.0 } else { hz };
    [
        control("torque", Group::Main, slider.label, slider.help).described(
            slider,
            now.constant,
            move |event, constant| event.torque = Some(Torque { constant, ..now }),
        ),
        control(
            "torque_amplitude",
            Group::Disturbances,
            "Torque ripple",
            "A sinusoid on top of the extra torque.",
        )
        .described(&swing, now.amplitude, move |event, amplitude| {
            event.torque = Some(Torque { amplitude, hz: stored(amplitude, hz), ..now });
        }),
        control(
            "torque_hz",
            Group::Disturbances,
            "Ripple frequency",
            "Above 50 Hz the controller cannot see it.",
        )
        .logarithmic([-1.0, 3.0], (hz, "Hz"), move |event, hz| {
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
