//! Draws the speed figures: a bar for each system's mean, and a dot for each program.

use std::path::Path;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::Result;
use crate::speed::C;
use crate::table::{Table, geometric_mean};

const OURS: RGBColor = RGBColor(0x3b, 0x7d, 0xd8);
const THEIRS: RGBColor = RGBColor(0xb4, 0xb9, 0xc0);
/// The height of one system's row, in pixels.
const ROW: u32 = 38;

/// Writes an SVG file of the times in a table, as multiples of those in C.
pub fn draw(times: &Table, path: &Path) -> Result<()> {
    let c = times.column(C).unwrap_or_default();
    let mut systems = Vec::new();
    for name in times.columns.iter().filter(|&name| name != C) {
        let ratios: Vec<f64> =
            times.column(name).unwrap_or_default().iter().zip(&c).map(|(time, c)| time / c).collect();
        systems.push((name, geometric_mean(&ratios), ratios));
    }
    systems.sort_by(|a, b| b.1.total_cmp(&a.1));
    let all = || systems.iter().flat_map(|(_, _, ratios)| ratios).copied();
    let (least, most) = (all().fold(1.0, f64::min) * 0.8, all().fold(1.0, f64::max) * 1.2);

    let area = SVGBackend::new(path, (760, 90 + ROW * systems.len() as u32)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .margin(16)
        .margin_left(190)
        .x_label_area_size(48)
        .build_cartesian_2d((least..most).log_scale().base(2.0), -0.5..systems.len() as f64 - 0.5)?;
    chart
        .configure_mesh()
        .disable_y_mesh()
        .max_light_lines(0)
        .label_style(("sans-serif", 16))
        .x_label_formatter(&|ratio| format!("{ratio}×"))
        .x_desc(format!("time ÷ that of C; dots are {} programs, bars their geometric mean", c.len()))
        .draw()?;

    let label = TextStyle::from(("sans-serif", 17)).pos(Pos::new(HPos::Right, VPos::Center));
    for (row, (name, mean, ratios)) in systems.iter().enumerate() {
        let y = row as f64;
        let (colour, prefix) = if name.starts_with("gforth") { (THEIRS, "") } else { (OURS, "ttc ") };
        chart.draw_series([Rectangle::new([(least, y - 0.32), (*mean, y + 0.32)], colour.filled())])?;
        chart
            .draw_series(ratios.iter().map(|&ratio| Circle::new((ratio, y), 3, BLACK.mix(0.45).filled())))?;
        let (x, y) = chart.backend_coord(&(least, y));
        area.draw_text(&format!("{prefix}{name}, {mean:.1}×"), &label, (x - 10, y))?;
    }
    Ok(area.present()?)
}
