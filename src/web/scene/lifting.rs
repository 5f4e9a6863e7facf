//! The picture of lifting: paths in a plane, and the same paths on a surface above it.

use web_sys::CanvasRenderingContext2d;

use super::geometry::{Camera, Point, point};
use super::marks;
use super::painter::Painter;
use super::palette::Palette;
use crate::chart::Align;

/// The plane runs from −1 to 1 both ways, and the surface's height from 0 to 1.
pub(in crate::web) type Place = [f64; 3];

const CORNERS: [[f64; 2]; 4] = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
/// Where the lowest and the highest point of the risen surface stand above the plane.
const HEIGHTS: [f64; 2] = [0.3, 1.25];
/// While the paths lie flat, the view is from this many degrees higher.
const FLAT_TILT: f64 = 26.0;
/// From this far there is no perspective to speak of, so the plane maps linearly to the canvas.
const DISTANCE: f64 = 1e6;
/// In pixels.
const NARROW: f64 = 560.0;
const RUNGS: usize = 33;
const DEGREES_PER_PIXEL: f64 = 0.4;

pub(in crate::web) struct Picture<'a> {
    /// The surface, as rows of equal length.
    pub(in crate::web) surface: &'a [Vec<Place>],
    /// Paths from other starts.
    pub(in crate::web) family: &'a [Vec<Place>],
    pub(in crate::web) truth: &'a [Place],
    pub(in crate::web) predicted: &'a [Place],
    /// How far the surface has risen, from 0 to 1.
    pub(in crate::web) rise: f64,
    /// How far along their paths the moving dots are, from 0 to 1.
    pub(in crate::web) along: f64,
    pub(in crate::web) axes: [&'a str; 3],
}

/// Where the picture is seen from.
#[derive(Debug)]
pub(in crate::web) struct Viewpoint {
    bearing: f64,
    elevation: f64,
    camera: Camera,
}

impl Default for Viewpoint {
    fn default() -> Self {
        Self { bearing: -66.0, elevation: 24.0, camera: Camera::default() }
    }
}

impl Viewpoint {
    pub(in crate::web) fn turn(&mut self, drag: Point) {
        self.bearing -= DEGREES_PER_PIXEL * drag.x;
        self.elevation = (self.elevation + DEGREES_PER_PIXEL * drag.y).clamp(10.0, 90.0 - FLAT_TILT);
    }

    /// Where a point of the plane is on the canvas.
    pub(in crate::web) fn on_canvas(&self, [x, y]: [f64; 2]) -> Point {
        self.camera.project([x, y, 0.0])
    }

    /// The point of the plane under a point of the canvas.
    pub(in crate::web) fn on_plane(&self, at: Point) -> [f64; 2] {
        let origin = self.on_canvas([0.0, 0.0]);
        let [x, y] = [[1.0, 0.0], [0.0, 1.0]].map(|unit| self.on_canvas(unit) - origin);
        [(x, y), (y, x)]
            .map(|(own, other)| (at - origin).dot(other.perpendicular()) / own.dot(other.perpendicular()))
    }

    pub(in crate::web) fn draw(
        &mut self,
        context: &CanvasRenderingContext2d,
        size: Point,
        picture: &Picture,
        dark: bool,
    ) {
        let top = picture.rise * HEIGHTS[1];
        let outline: Vec<Place> = CORNERS.iter().flat_map(|&[x, y]| [[x, y, 0.0], [x, y, top]]).collect();
        let camera =
            Camera::new([0.0; 3], self.bearing, self.elevation + FLAT_TILT * (1.0 - picture.rise), DISTANCE);
        // On a narrow canvas the readout takes the top.
        let corner = point(18.0, if size.x < NARROW { 54.0 } else { 16.0 });
        self.camera = camera.fitted(&outline, corner, size - corner - point(18.0, 22.0));

        let painter = Painter::cleared(context, size, Palette::of(dark));
        let drawing = Drawing { painter: &painter, camera: &self.camera, picture };
        drawing.plane();
        drawing.paths_in_the_plane();
        if picture.rise > 0.01 {
            drawing.surface();
            drawing.paths_on_the_surface();
        }
        drawing.start();
    }
}

struct Drawing<'a> {
    painter: &'a Painter<'a>,
    camera: &'a Camera,
    picture: &'a Picture<'a>,
}

impl Drawing<'_> {
    fn flat(&self, &[x, y, _]: &Place) -> Point {
        self.camera.project([x, y, 0.0])
    }

    fn risen(&self, &[x, y, height]: &Place) -> Point {
        self.camera.project([x, y, self.picture.rise * (HEIGHTS[0] + (HEIGHTS[1] - HEIGHTS[0]) * height)])
    }

    fn now(&self, path: &[Place]) -> Place {
        let place = self.picture.along * (path.len() - 1) as f64;
        let (from, to) = (path[place.floor() as usize], path[place.ceil() as usize]);
        [0, 1, 2].map(|axis| from[axis] + place.fract() * (to[axis] - from[axis]))
    }

    fn plane(&self) {
        let (painter, palette) = (self.painter, &self.painter.palette);
        let at = |x: f64, y: f64| self.flat(&[x, y, 0.0]);
        painter.polygon(CORNERS.map(|[x, y]| at(x, y)), palette.measured.faded(0.06));
        let grid =
            [-1.0, 0.0, 1.0].map(|tick| [[at(tick, -1.0), at(tick, 1.0)], [at(-1.0, tick), at(1.0, tick)]]);
        painter.lines(grid.into_iter().flatten(), palette.muted.faded(0.3), 1.0);
        // Each axis is named on the edge that is nearer to the viewer.
        let near = |x: f64, y: f64| self.camera.nearness([x, y, 0.0]).signum();
        for (label, edge) in
            self.picture.axes.into_iter().zip([at(0.0, near(0.0, 1.0)), at(near(1.0, 0.0), 0.9)])
        {
            let outward = (edge - at(0.0, 0.0)).unit();
            let beside = edge + point(outward.x * (10.0 + 3.5 * label.chars().count() as f64), 15.0);
            painter.label(
                label,
                painter.keep_inside(beside, point(28.0, 9.0)),
                Align::Middle,
                palette.measured,
            );
        }
    }

    fn paths_in_the_plane(&self) {
        let (painter, palette, picture) = (self.painter, &self.painter.palette, self.picture);
        let family = picture.family.iter().map(|path| path.iter().map(|place| self.flat(place)));
        painter.flat_ended(|| painter.lines(family, palette.measured.faded(0.36 - 0.2 * picture.rise), 1.0));
        painter.line(picture.truth.iter().map(|place| self.flat(place)), palette.measured.faded(0.5), 7.0);

        let (lifted, [truth, predicted]) =
            (picture.rise > 0.5, [picture.truth, picture.predicted].map(|path| self.now(path)));
        let colour = palette.twins[usize::from(!lifted)];
        let draw = || painter.line(picture.predicted.iter().map(|place| self.flat(place)), colour, 2.5);
        if lifted {
            draw()
        } else {
            painter.flat_ended(|| painter.dashed(7.0, 4.0, draw))
        }
        // Rungs join the two paths at equal times, which shows a lag as well as a wrong shape.
        let moments =
            picture.truth.iter().zip(picture.predicted).step_by(picture.truth.len().div_ceil(RUNGS));
        painter.lines(moments.map(|(from, to)| [self.flat(from), self.flat(to)]), colour.faded(0.45), 1.0);
        painter.line([self.flat(&truth), self.flat(&predicted)], colour, 2.0);
        painter.disc(self.flat(&truth), 7.5, palette.measured);
        painter.disc(self.flat(&predicted), 5.5, palette.surface);
        painter.disc(self.flat(&predicted), 4.0, colour);
    }

    fn surface(&self) {
        let (painter, rows, rise) = (self.painter, self.picture.surface, self.picture.rise);
        let colour = painter.palette.learned;
        for pair in rows.windows(2) {
            let outline = pair[0].iter().chain(pair[1].iter().rev());
            painter.polygon(outline.map(|place| self.risen(place)), colour.faded(0.1 * rise));
        }
        painter.flat_ended(|| {
            let along = rows.iter().step_by(3).map(|row| row.iter().map(|place| self.risen(place)));
            let across =
                (0..rows[0].len()).step_by(2).map(|at| rows.iter().map(move |row| self.risen(&row[at])));
            painter.lines(along, colour.faded(0.2 * rise), 1.0);
            painter.lines(across, colour.faded(0.2 * rise), 1.0);
        });

        // The upright axis stands on the rightmost corner, clear of the readout.
        let corners = CORNERS.map(|[x, y]| [x, y, 1.0]).into_iter();
        if let Some(corner) = corners.max_by(|a, b| self.flat(a).x.total_cmp(&self.flat(b).x)) {
            let top = self.risen(&corner);
            painter.arrow(self.flat(&corner), top, colour.faded(rise), 1.2);
            painter.label(self.picture.axes[2], top + point(4.0, -10.0), Align::End, colour.faded(rise));
        }
    }

    fn paths_on_the_surface(&self) {
        let (painter, palette, picture) = (self.painter, &self.painter.palette, self.picture);
        let family = picture.family.iter().map(|path| path.iter().map(|place| self.risen(place)));
        painter.flat_ended(|| painter.lines(family, palette.learned.faded(0.5 * picture.rise), 1.0));
        let (now, blue) = (self.now(picture.predicted), palette.twins[0].faded(picture.rise));
        let plumb_lines = [picture.truth[0], now].map(|place| [self.flat(&place), self.risen(&place)]);
        painter.dashed(2.0, 4.0, || painter.lines(plumb_lines, palette.ink.faded(0.7), 1.0));
        painter.line(picture.predicted.iter().map(|place| self.risen(place)), blue, 3.0);
        painter.disc(self.risen(&picture.truth[0]), 4.0, palette.learned);
        painter.disc(self.risen(&now), 6.0, blue);
    }

    fn start(&self) {
        let (painter, at) = (self.painter, self.flat(&self.picture.truth[0]));
        marks::grip(painter, at);
        painter.tag("Start", at + point(0.0, 26.0), painter.palette.ink, true);
    }
}
