use super::*;

const AWKWARD: [f64; 9] = [f64::NAN, f64::INFINITY, f64::MAX, -f64::MAX, 5e-324, 0.0, -1.0, 1e15, 1e15 + 1.0];

fn lines(y: Axis, values: &[f64]) -> Lines {
    let points = (0..).map(f64::from).zip(values).map(|(x, &y)| [x, y]);
    Lines { y, series: vec![Series::new("run", Theme::LIGHT.frozen, points)], ..Lines::default() }
}

fn map(tiles: Vec<Tile>) -> HeatMap {
    let labels = |names: &[&str]| names.iter().map(|&name| name.into()).collect();
    HeatMap { rows: labels(&["a", "b"]), columns: labels(&["c", "d", "e"]), tiles, ..HeatMap::default() }
}

fn texts(svg: &str) -> Vec<&str> {
    svg.split("<text").skip(1).map(content).collect()
}

fn content(element: &str) -> &str {
    element.split(['>', '<']).nth(1).unwrap().trim()
}

#[test]
fn no_data_or_size_breaks_a_chart() {
    let pairs = AWKWARD.iter().flat_map(|&first| AWKWARD.map(|second| vec![first, second]));
    for values in pairs.chain([vec![], vec![2.0], AWKWARD.into()]) {
        let fixed = Axis::default().range(*values.first().unwrap_or(&1.0), *values.last().unwrap_or(&0.0));
        for axis in [Axis::default(), Axis::default().log(), fixed.clone(), fixed.log()] {
            for size in [[0, 0], [30, 20], [400, 300]] {
                let tiles = values.iter().map(|&value| Tile::Value(value)).collect();
                let heat = HeatMap { bar: axis.clone(), colours: Colours::Diverging, ..map(tiles) };
                for svg in
                    [lines(axis.clone(), &values).svg(size, &Theme::LIGHT), heat.svg(size, &Theme::DARK)]
                {
                    assert!(svg.trim_end().ends_with("</svg>"));
                    assert!(!svg.contains("NaN") && !svg.contains("inf"), "{values:?} on {axis:?}");
                }
            }
        }
    }
    assert!(HeatMap::default().cell_area([400.0, 300.0]).width().is_finite());
}

#[test]
fn text_stays_text() {
    let title = "<script>\u{1}\" fill=\"none\"&".into();
    let svg = Lines { title, ..Lines::default() }.svg([500, 300], &Theme::LIGHT);
    assert!(texts(&svg).contains(&"&lt;script&gt; &quot; fill=&quot;none&quot;&amp;"), "{svg}");
}

#[test]
fn ticks_are_round_and_distinct() {
    let labels = |axis: Axis| -> Vec<String> {
        axis.fit(std::iter::empty(), 0.0).ticks(5.0).into_iter().map(|tick| tick.label).collect()
    };
    assert_eq!(labels(Axis::default().range(-0.21, 0.25)), ["−0.2", "−0.1", "0.0", "0.1", "0.2"]);
    assert_eq!(labels(Axis::default().range(0.0, 10.0)), ["0", "2", "4", "6", "8", "10"]);
    assert_eq!(labels(Axis::default().log().range(0.009, 101.0)), ["0.01", "0.1", "1", "10", "100"]);
}

#[test]
fn a_line_is_cut_at_the_frame_and_broken_at_a_gap() {
    let points = [[0.0, 5.0], [4.0, 25.0], [8.0, 5.0], [f64::NAN, 0.0], [9.0, 1.0], [10.0, 1.0]];
    let runs = polyline::clipped(points, Rect::sized([10.0, 10.0]));
    assert_eq!(runs, [[[0.0, 5.0], [1.0, 10.0]], [[7.0, 10.0], [8.0, 5.0]], [[9.0, 1.0], [10.0, 1.0]]]);
}

#[test]
fn thinning_keeps_a_spike() {
    let points: Vec<Point> = (0..100).map(|x| [x.into(), if x == 40 { 9.0 } else { 0.0 }]).collect();
    assert_eq!(polyline::simplified(&points), [0, 39, 40, 41, 99].map(|index| points[index]));
}

#[test]
fn each_tile_is_drawn_in_its_part_of_the_cell_area() {
    let heat =
        map(vec![Tile::Pending, Tile::Above(7.5), Tile::Value(0.25), Tile::Diverged { runs: 2, of: 5 }]);
    let svg = heat.svg([400, 300], &Theme::LIGHT);
    for (index, caption) in [(1, "&gt;7.5"), (2, "0.25"), (3, "×2/5")] {
        let line = svg.split("<text").skip(1).find(|element| content(element) == caption).unwrap();
        let at = [1, 3].map(|part| line.split('"').nth(part).unwrap().parse::<f64>().unwrap() / 4.0);
        assert!(heat.cell_area([400.0, 300.0]).cell([2, 3], index / 3, index % 3).contains(at));
    }
}
