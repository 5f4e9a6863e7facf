//! Heat maps.

use super::axis::Scale;
use super::frame::{Heading, LABEL_ROOM, TICK_GAP, paint_axis_labels, room_for, widest};
use super::{Align, Axis, Chart, Colour, Pen, Rect, Stroke, Text};
use crate::io::number::{fixed, short};

const BAR_WIDTH: f64 = 10.0;
const BAR_BANDS: usize = 32;
const SMALLEST_TEXT: f64 = 7.5;

/// What one cell shows.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Tile {
    /// Not computed yet.
    #[default]
    Pending,
    Value(f64),
    /// A value that is only a lower bound, marked with ">".
    Above(f64),
    /// So many `of` the cell's runs diverged.
    Diverged {
        runs: usize,
        of: usize,
    },
}

/// Which of the theme's ramps colours the cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Colours {
    #[default]
    Sequential,
    /// Zero is neutral. An open range becomes symmetric about it.
    Diverging,
}

/// A grid of coloured cells, with their values written in where there is room, and a colour bar.
#[derive(Clone, Debug, Default)]
pub(crate) struct HeatMap {
    pub title: String,
    pub x_label: String,
    pub y_label: String,
    pub columns: Vec<String>,
    /// From the top down.
    pub rows: Vec<String>,
    /// Row by row. Missing ones are pending.
    pub tiles: Vec<Tile>,
    /// The colour bar. Values beyond its range take the end colours.
    pub bar: Axis,
    pub colours: Colours,
    /// Decimals in the cells; two significant digits if not set.
    pub decimals: Option<usize>,
    /// The index of a tile to outline.
    pub selected: Option<usize>,
}

struct Layout {
    heading: Heading<'static>,
    grid: Rect,
    scale: Scale,
    /// Whether the column labels are too wide to lie flat.
    upright: bool,
}

impl HeatMap {
    /// Where the tiles are, all together, when the chart fills `size`.
    pub fn cell_area(&self, size: [f64; 2]) -> Rect {
        self.layout(Rect::sized(size)).grid
    }

    fn cell(&self, grid: Rect, index: usize) -> Rect {
        let columns = self.columns.len();
        grid.cell([self.rows.len(), columns], index / columns, index % columns)
    }

    fn layout(&self, area: Rect) -> Layout {
        let heading = Heading::new(area, &self.title, std::iter::empty());
        let area = heading.below;
        let values = self.tiles.iter().filter_map(|tile| tile.value());
        let scale = match self.colours {
            Colours::Sequential => self.bar.fit(values, 0.0),
            Colours::Diverging => self.bar.fit(values.flat_map(|value| [value, -value]).chain([0.0]), 0.0),
        };
        let bar_labels = widest(scale.ticks(bar_tick_count(area)).iter().map(|tick| &tick.label)).max(30.0);
        let left = widest(self.rows.iter()).min(area.width() / 4.0) + TICK_GAP + room_for(&self.y_label);
        let right = 10.0 + BAR_WIDTH + 4.0 + bar_labels + room_for(&self.bar.label);
        let column_labels = widest(self.columns.iter());
        let upright = 0.9 * column_labels * self.columns.len() as f64 > area.width() - left - right;
        let bottom = if upright { column_labels.min(area.height() / 4.0) + TICK_GAP } else { LABEL_ROOM };
        let grid = area.inset(left, 4.0, right, bottom + room_for(&self.x_label));
        Layout { heading, grid, scale, upright }
    }

    fn colour(&self, pen: &Pen<'_>, scale: Scale, share: f64) -> Colour {
        if self.colours == Colours::Sequential {
            return Colour::along(&pen.theme.sequential, share);
        }
        let zero = scale.share(0.0);
        Colour::along(&pen.theme.diverging, 0.5 + 0.5 * (share - zero) / zero.max(1.0 - zero))
    }

    fn caption(&self, tile: Tile) -> String {
        let number = |value: f64| match self.decimals {
            Some(decimals) if value.abs() < 1e5 => fixed(value, decimals),
            _ => short(value, 2),
        };
        match tile {
            Tile::Pending => String::new(),
            Tile::Value(value) => number(value),
            Tile::Above(value) => format!(">{}", number(value)),
            Tile::Diverged { runs, of } => format!("×{runs}/{of}"),
        }
    }

    fn paint_tiles(&self, pen: &mut Pen<'_>, &Layout { grid, scale, .. }: &Layout) {
        let theme = pen.theme;
        for index in 0..self.rows.len() * self.columns.len() {
            let tile = self.tiles.get(index).copied().unwrap_or_default();
            let cell = self.cell(grid, index);
            let fill = match (tile, tile.value()) {
                (Tile::Diverged { .. }, _) => theme.muted,
                (_, Some(value)) => self.colour(pen, scale, scale.share(value).clamp(0.0, 1.0)),
                _ => theme.grid.faded(0.55),
            };
            let gap = if cell.width().min(cell.height()) > 6.0 { 1.0 } else { 0.0 };
            pen.fill(cell.inset(0.0, 0.0, gap, gap), fill);
            if cell.height() >= 12.0 && cell.width() >= 20.0 {
                let caption = self.caption(tile);
                let size = ((cell.width() - 3.0) / Text::width(&caption, 1.0)).min(10.0);
                if size >= SMALLEST_TEXT {
                    let [x, y] = cell.centre();
                    pen.text(&caption, [x - 0.5, y - 0.5], Text::new(size, fill.legible(), Align::Middle));
                }
            }
        }
        if let Some(index) = self.selected.filter(|&index| index < self.rows.len() * self.columns.len()) {
            let Rect { left, top, right, bottom } = self.cell(grid, index).inset(0.0, 0.0, 1.0, 1.0);
            let outline =
                [[left, top], [right, top], [right, bottom], [left, bottom], [left, top], [right, top]];
            for stroke in [Stroke::solid(theme.background, 5.0), Stroke::solid(theme.text, 2.0)] {
                pen.line(outline, stroke, grid.inset(-1.0, -1.0, -1.0, -1.0));
            }
        }
    }

    /// Labels that would collide are thinned out.
    fn paint_labels(&self, pen: &mut Pen<'_>, &Layout { ref heading, grid, upright, .. }: &Layout) {
        let area = heading.below;
        let style = Text::new(Text::TICK, pen.theme.muted, Align::End);
        let stride = |count: usize, side: f64| (10.0 * count as f64 / side).ceil().max(1.0) as usize;
        let shape = [self.rows.len(), self.columns.len()];
        for (row, label) in self.rows.iter().enumerate().step_by(stride(shape[0], grid.height())) {
            let at = [grid.left - TICK_GAP, grid.cell(shape, row, 0).centre()[1]];
            pen.text(&Text::fitted(label, style.size, area.width() / 4.0), at, style);
        }
        for (column, label) in self.columns.iter().enumerate().step_by(stride(shape[1], grid.width())) {
            let x = grid.cell(shape, 0, column).centre()[0];
            if upright {
                let label = Text::fitted(label, style.size, area.height() / 4.0);
                pen.text(&label, [x, grid.bottom + 4.0], Text { upright, ..style });
            } else {
                pen.text(label, [x, grid.bottom + 9.0], Text { align: Align::Middle, ..style });
            }
        }
        paint_axis_labels(pen, area, grid, [&self.x_label, &self.y_label]);
    }

    fn paint_bar(&self, pen: &mut Pen<'_>, &Layout { ref heading, grid, scale, .. }: &Layout) {
        let area = heading.below;
        let bar = Rect { left: grid.right + 10.0, right: grid.right + 10.0 + BAR_WIDTH, ..grid };
        for band in 0..BAR_BANDS {
            let colour = self.colour(pen, scale, 1.0 - (band as f64 + 0.5) / BAR_BANDS as f64);
            // Each band runs to the bottom, so that no seam shows between them.
            pen.fill(Rect { bottom: bar.bottom - 1.0, ..bar.cell([BAR_BANDS, 1], band, 0) }, colour);
        }
        let style = Text::new(Text::TICK, pen.theme.muted, Align::Start);
        for tick in scale.ticks(bar_tick_count(area)) {
            pen.text(&tick.label, [bar.right + 4.0, bar.bottom - tick.share * bar.height()], style);
        }
        let label = Text { upright: true, ..Text::new(Text::LABEL, pen.theme.text, Align::Middle) };
        let text = Text::fitted(&self.bar.label, label.size, area.height());
        pen.text(&text, [area.right - 8.0, grid.centre()[1]], label);
    }
}

impl Tile {
    pub fn value(self) -> Option<f64> {
        match self {
            Self::Value(value) | Self::Above(value) if !value.is_nan() => Some(value),
            _ => None,
        }
    }
}

fn bar_tick_count(area: Rect) -> f64 {
    (area.height() / 32.0).min(7.0)
}

impl Chart for HeatMap {
    fn paint(&self, pen: &mut Pen<'_>, area: Rect) {
        let layout = self.layout(area);
        layout.heading.paint(pen);
        self.paint_tiles(pen, &layout);
        self.paint_labels(pen, &layout);
        self.paint_bar(pen, &layout);
    }
}
