//! The scenes' colours: the charts' theme, and a few more for materials.

use crate::chart::{Colour, Theme};

#[derive(Debug)]
pub(super) struct Palette {
    pub(super) surface: Colour,
    pub(super) ink: Colour,
    pub(super) muted: Colour,
    pub(super) grid: Colour,
    pub(super) twins: [Colour; 2],
    pub(super) measured: Colour,
    pub(super) learned: Colour,
    pub(super) danger: Colour,
    pub(super) air: Colour,
    pub(super) shadow: Colour,
    pub(super) shine: Colour,
    /// The lit and the shaded side of a machine part.
    pub(super) metal: [Colour; 2],
}

impl Palette {
    pub(super) fn of(dark: bool) -> Self {
        let theme = Theme::of(dark);
        let pick = |on_light, on_dark| Colour::hex(if dark { on_dark } else { on_light });
        Self {
            surface: theme.background,
            ink: theme.text,
            muted: theme.muted,
            grid: theme.grid,
            twins: [theme.adaptive.colour, theme.frozen.colour],
            measured: theme.measured,
            learned: theme.learned,
            danger: pick(0xc0233b, 0xff7b8a),
            air: pick(0x3c78aa, 0xa9cdf0),
            shadow: pick(0x1b2b4a, 0x000000),
            shine: Colour::hex(0xffffff),
            metal: [pick(0xcfd5df, 0x66728a), pick(0x9aa4b5, 0x434d60)],
        }
    }

    /// A wash of a twin's colour.
    pub(super) fn tint(&self, twin: usize) -> Colour {
        Colour::along(&[self.surface, self.twins[twin]], 0.16)
    }
}
