//! Colours and line styles.

/// Red, green, blue and opacity.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Colour {
    pub rgb: [u8; 3],
    pub alpha: f64,
}

impl Colour {
    pub const fn hex(code: u32) -> Self {
        Self { rgb: [(code >> 16) as u8, (code >> 8) as u8, code as u8], alpha: 1.0 }
    }

    pub const fn faded(self, alpha: f64) -> Self {
        Self { alpha, ..self }
    }

    /// The colour at `share` of the way along evenly spaced `stops`.
    pub fn along(stops: &[Self], share: f64) -> Self {
        let place = share.clamp(0.0, 1.0) * (stops.len() - 1) as f64;
        let index = (place as usize).min(stops.len() - 2);
        let blend = |channel: usize| {
            let [from, to] = [index, index + 1].map(|stop| f64::from(stops[stop].rgb[channel]));
            (from + (to - from) * (place - index as f64)).round() as u8
        };
        Self { rgb: [0, 1, 2].map(blend), alpha: 1.0 }
    }

    /// Black or white, whichever has more contrast with this colour.
    pub fn legible(self) -> Self {
        let [red, green, blue] = self.rgb.map(|channel| libm::pow(f64::from(channel) / 255.0, 2.2));
        let luminance = 0.2126 * red + 0.7152 * green + 0.0722 * blue;
        Self::hex(if luminance > 0.18 { 0x000000 } else { 0xffffff })
    }
}

/// The pattern of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dash {
    Solid,
    Dashed,
    Dotted,
}

/// How a line is drawn. The width is in CSS pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stroke {
    pub colour: Colour,
    pub width: f64,
    pub dash: Dash,
}

impl Stroke {
    pub const fn solid(colour: Colour, width: f64) -> Self {
        Self { colour, width, dash: Dash::Solid }
    }
}

/// The look of every chart. Hues follow Okabe and Ito, so they stay apart for colour-blind readers.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Theme {
    pub background: Colour,
    pub text: Colour,
    /// Tick labels, axes and notes.
    pub muted: Colour,
    pub grid: Colour,
    /// The first twin: blue and solid.
    pub adaptive: Stroke,
    /// The second twin: orange and dashed.
    pub frozen: Stroke,
    /// Grey and dotted.
    pub reference: Stroke,
    /// The state x, wherever lifting is shown.
    pub measured: Colour,
    /// The coordinates ψ that lifting adds.
    pub learned: Colour,
    /// From least to most.
    pub sequential: [Colour; 5],
    /// From negative through zero to positive.
    pub diverging: [Colour; 5],
}

impl Theme {
    pub const LIGHT: Self = Self::new(
        colours([0xffffff, 0x1b2330, 0x586273, 0xe5e8ee]),
        colours([0x0072b2, 0xd55e00, 0x0a7350, 0x9437a8]),
        colours([0xfdf7d5, 0xb5dfb8, 0x4fb1bd, 0x2a6cab, 0x1b2a6b]),
        colours([0xa84300, 0xf0a868, 0xf5f5f3, 0x7db8dc, 0x075591]),
    );

    pub const DARK: Self = Self::new(
        colours([0x151a22, 0xe8ecf2, 0xa0aaba, 0x2a313d]),
        colours([0x56b4e9, 0xf5a03c, 0x4fd6a8, 0xe09cf0]),
        colours([0x1d2547, 0x27598f, 0x3b9bb0, 0x9bd4ae, 0xf7f1c1]),
        colours([0xffb866, 0x9c5a1e, 0x20262f, 0x26699b, 0x8fd0f7]),
    );

    const fn new(
        [background, text, muted, grid]: [Colour; 4],
        [blue, orange, measured, learned]: [Colour; 4],
        sequential: [Colour; 5],
        diverging: [Colour; 5],
    ) -> Self {
        let adaptive = Stroke::solid(blue, 1.75);
        let frozen = Stroke { colour: orange, dash: Dash::Dashed, ..adaptive };
        let reference = Stroke { colour: muted, width: 1.25, dash: Dash::Dotted };
        Self {
            background,
            text,
            muted,
            grid,
            adaptive,
            frozen,
            reference,
            measured,
            learned,
            sequential,
            diverging,
        }
    }

    pub fn of(dark: bool) -> &'static Self {
        if dark { &Self::DARK } else { &Self::LIGHT }
    }
}

const fn colours<const N: usize>(codes: [u32; N]) -> [Colour; N] {
    let mut colours = [Colour::hex(0); N];
    let mut index = 0;
    while index < N {
        colours[index] = Colour::hex(codes[index]);
        index += 1;
    }
    colours
}
