//! Draws size against speed, as SVG: a dot for each design, with a line over the range of its times.

use super::design::{Design, Times};

const SIZE: (f64, f64) = (720.0, 440.0);
/// The edges of the plotting area. The names stand to its right.
const LEFT: f64 = 70.0;
const RIGHT: f64 = 530.0;
const TOP: f64 = 20.0;
const BOTTOM: f64 = 385.0;
const LINE_HEIGHT: f64 = 18.0;
const COLOURS: [&str; 6] = ["#1f6fc5", "#c8501e", "#2c8a4b", "#8a4fb5", "#a3780a", "#11898f"];

/// A linear scale from zero, in about five round steps.
struct Axis {
    step: f64,
    steps: u32,
    from: f64,
    to: f64,
}

impl Axis {
    fn new(values: impl Iterator<Item = f64>, from: f64, to: f64) -> Axis {
        let most = values.fold(1.0, f64::max) * 1.02;
        let power = 10f64.powf((most / 6.0).log10().floor());
        let step = [1.0, 2.0, 5.0].map(|digit| digit * power).into_iter().find(|step| 6.0 * step >= most);
        let step = step.unwrap_or(10.0 * power);
        Axis { step, steps: (most / step).ceil() as u32, from, to }
    }

    fn place(&self, value: f64) -> f64 {
        self.from + (self.to - self.from) * value / (self.step * f64::from(self.steps))
    }

    /// The place and the label of each step.
    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let decimals = usize::from(self.step < 1.0);
        let values = (0..=self.steps).map(|count| f64::from(count) * self.step);
        values.map(move |value| (self.place(value), format!("{value:.decimals$}")))
    }
}

fn line((x1, y1): (f64, f64), (x2, y2): (f64, f64), colour: &str, width: f64) -> String {
    format!("<path d='M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}' stroke='{colour}' stroke-width='{width}'/>\n")
}

fn text((x, y): (f64, f64), anchor: &str, colour: &str, text: &str) -> String {
    format!("<text x='{x:.1}' y='{y:.1}' dy='0.35em' text-anchor='{anchor}' fill='{colour}'>{text}</text>\n")
}

/// The picture. A design without times is left out.
pub fn draw(designs: &[Design]) -> String {
    let point = |design: &Design| Some((design.thread.name(), design.size?.code as f64, design.times()?));
    let mut points: Vec<(&str, f64, Times)> = designs.iter().filter_map(point).collect();
    points.sort_by(|a, b| b.2.median.total_cmp(&a.2.median));
    let bytes = Axis::new(points.iter().map(|point| point.1), LEFT, RIGHT);
    let time = Axis::new(points.iter().map(|point| point.2.most), BOTTOM, TOP);

    let (width, height) = SIZE;
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width}' height='{height}' font-family='sans-serif' \
         font-size='13'>\n<rect width='{width}' height='{height}' fill='white'/>\n"
    );
    for (x, label) in bytes.ticks() {
        svg.extend([
            line((x, TOP), (x, BOTTOM), "#ddd", 1.0),
            text((x, BOTTOM + 14.0), "middle", "#333", &label),
        ]);
    }
    for (y, label) in time.ticks() {
        svg.extend([line((LEFT, y), (RIGHT, y), "#ddd", 1.0), text((LEFT - 8.0, y), "end", "#333", &label)]);
    }
    svg += &text((LEFT.midpoint(RIGHT), BOTTOM + 38.0), "middle", "#333", "code, bytes");
    let sideways = text((-TOP.midpoint(BOTTOM), 16.0), "middle", "#333", "time, ms");
    svg += &format!("<g transform='rotate(-90)'>{sideways}</g>\n");

    let mut free = TOP;
    for (index, (name, code, times)) in points.iter().enumerate() {
        let (colour, x, y) = (COLOURS[index % COLOURS.len()], bytes.place(*code), time.place(times.median));
        // Each name is as near to its dot's height as those above and below it allow.
        let label = y.min(BOTTOM - LINE_HEIGHT * (points.len() - 1 - index) as f64).max(free);
        free = label + LINE_HEIGHT;
        svg += &line((x, y), (RIGHT + 20.0, label), colour, 0.4);
        svg += &line((x, time.place(times.least)), (x, time.place(times.most)), colour, 1.5);
        svg += &format!("<circle cx='{x:.1}' cy='{y:.1}' r='4' fill='{colour}'/>\n");
        svg += &text((RIGHT + 24.0, label), "start", colour, name);
    }
    svg + "</svg>\n"
}
