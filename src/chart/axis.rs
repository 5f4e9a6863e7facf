//! Axes: their ranges, ticks and the map from values to pixels.

use crate::io::number::{fixed, short};

/// Values beyond this, or on a log axis below its inverse, do not count toward a range.
const LARGEST: f64 = 1e100;

/// What an axis shows. An end that is left open follows the data.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Axis {
    /// The quantity and its unit, as in "time (s)".
    pub label: String,
    pub low: Option<f64>,
    pub high: Option<f64>,
    pub log: bool,
}

impl Axis {
    pub fn new(label: impl Into<String>) -> Self {
        Self { label: label.into(), ..Self::default() }
    }

    pub fn log(self) -> Self {
        Self { log: true, ..self }
    }

    pub fn from(self, low: f64) -> Self {
        Self { low: Some(low), ..self }
    }

    pub fn range(self, low: f64, high: f64) -> Self {
        Self { low: Some(low), high: Some(high), ..self }
    }

    /// The scale that shows `values`, with `margin` of their span beyond each open end.
    pub(crate) fn fit(&self, values: impl Iterator<Item = f64>, margin: f64) -> Scale {
        let least = if self.log { 1.0 / LARGEST } else { -LARGEST };
        let usable = |value: &f64| (least..=LARGEST).contains(value);
        let warp = |value| if self.log { libm::log10(value) } else { value };
        let given = [self.low, self.high].map(|end| end.filter(usable));
        let values = values.filter(usable).chain(given.into_iter().flatten());
        let [low, high] = values
            .fold(None, |ends, value| {
                let [low, high] = ends.unwrap_or([value; 2]);
                Some([value.min(low), value.max(high)])
            })
            .map_or([0.0, 1.0], |ends| ends.map(warp));
        let pad = margin * (high - low);
        let (low, high) = (given[0].map_or(low - pad, warp), given[1].map_or(high + pad, warp));
        if high - low > 1e-9 * low.abs().max(1.0 / LARGEST) {
            return Scale { low, high, log: self.log };
        }
        let reach = if low == 0.0 || self.log { 1.0 } else { 0.1 * low.abs() };
        Scale { low: if given[0].is_some() { low } else { low - reach }, high: low + reach, log: self.log }
    }
}

/// A quantity's label, with its unit if it has one.
#[cfg(feature = "web")]
pub(crate) fn titled(label: &str, unit: &str) -> String {
    if unit.is_empty() { label.into() } else { format!("{label} ({unit})") }
}

/// A finite range that is not empty. On a log scale its ends are logarithms.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Scale {
    pub low: f64,
    pub high: f64,
    pub log: bool,
}

/// A labelled place on an axis, from 0 at its low end to 1 at its high end.
pub(crate) struct Tick {
    pub share: f64,
    pub label: String,
}

impl Scale {
    /// Where `value` lies: 0 at the low end, 1 at the high end.
    pub fn share(self, value: f64) -> f64 {
        ((if self.log { libm::log10(value) } else { value }) - self.low) / (self.high - self.low)
    }

    /// At most about `most` round values.
    pub fn ticks(self, most: f64) -> Vec<Tick> {
        let most = if most > 3.0 { most.min(12.0) } else { 3.0 };
        let labelled = match self.log {
            false => even_ticks(self.low, self.high, most),
            true if self.high - self.low < 0.9 => {
                even_ticks(libm::exp10(self.low), libm::exp10(self.high), most)
            }
            true => self.decade_ticks(most),
        };
        let ticks = labelled.into_iter().map(|(value, label)| Tick { share: self.share(value), label });
        ticks.filter(|tick| (-1e-9..=1.0 + 1e-9).contains(&tick.share)).collect()
    }

    fn decade_ticks(self, most: f64) -> Vec<(f64, String)> {
        let per_decade = most / (self.high - self.low);
        let factors: &[f64] = match per_decade {
            3.0.. => &[1.0, 2.0, 5.0],
            1.6.. => &[1.0, 3.0],
            _ => &[1.0],
        };
        let stride = (1.0 / per_decade).ceil().max(1.0) as i32;
        (self.low.floor() as i32..=self.high.ceil() as i32)
            .filter(|decade| decade % stride == 0)
            .flat_map(|decade| factors.iter().map(move |factor| factor * libm::exp10(decade.into())))
            .map(|value| (value, short(value, 1)))
            .collect()
    }
}

fn even_ticks(low: f64, high: f64, most: f64) -> Vec<(f64, String)> {
    let least_step = (high - low) / most;
    let decade = libm::exp10(libm::log10(least_step).floor());
    let step =
        decade * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * decade >= least_step).unwrap_or(10.0);
    let exponent = |value: f64| (libm::log10(value) + 1e-9).floor();
    let largest = low.abs().max(high.abs());
    let label = |value: f64| match (1e-4..1e6).contains(&largest) {
        true => fixed(value, -exponent(step) as usize),
        false => short(value, (exponent(largest) - exponent(step) + 1.0).clamp(1.0, 17.0) as usize),
    };
    let first = (low / step - 1e-9).ceil();
    (0..=most as u32)
        .map(|index| (first + f64::from(index)) * step)
        .map(|value| (value, label(value)))
        .collect()
}
