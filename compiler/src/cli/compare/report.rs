//! The figures, as a table or as JSON.

use serde_json::json;

use super::design::{Design, Times};

const HEADINGS: [&str; 7] =
    ["design", "code bytes", "image bytes", "ops dispatched", "time, ms", "spread", "position independent"];

/// A row for each design, and then a line for each that has a problem.
pub fn table(designs: &[Design]) -> String {
    let rows: Vec<[String; 7]> =
        [HEADINGS.map(String::from)].into_iter().chain(designs.iter().map(row)).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let mut text = String::new();
    for row in &rows {
        text += &format!("{:1$}", row[0], width(0));
        text.extend((1..HEADINGS.len()).map(|column| format!("  {:>1$}", row[column], width(column))));
        text.push('\n');
    }
    text.push('\n');
    for design in designs {
        text.extend(design.problem.iter().map(|problem| format!("{} {problem}\n", design.thread.name())));
    }
    match designs.iter().filter(|design| design.problem.is_none()).count() {
        0 | 1 => text.trim_end().to_string() + "\n",
        count if count == designs.len() => text + &format!("All {count} designs agree.\n"),
        count => text + &format!("The other {count} designs agree.\n"),
    }
}

fn row(design: &Design) -> [String; 7] {
    let (size, times) = (design.size, design.times());
    [
        Some(design.thread.name().to_string()),
        size.map(|size| grouped(size.code as u64)),
        size.map(|size| grouped(size.file as u64)),
        design.ops.map(grouped),
        times.map(|times| format!("{:.2}", times.median)),
        times.map(|Times { least, median, most }| format!("±{:.0}%", 50.0 * (most - least) / median)),
        size.map(|size| if size.position_independent { "yes" } else { "no" }.to_string()),
    ]
    .map(|cell| cell.unwrap_or_else(|| "-".to_string()))
}

/// A number with commas between its thousands.
fn grouped(number: u64) -> String {
    if number < 1000 {
        number.to_string()
    } else {
        format!("{},{:03}", grouped(number / 1000), number % 1000)
    }
}

/// An object for each design. What was not measured is `null`.
pub fn json(designs: &[Design]) -> String {
    let object = |design: &Design| {
        let times = |Times { least, median, most }| json!({ "least": least, "median": median, "most": most });
        json!({
            "design": design.thread.name(),
            "code_bytes": design.size.map(|size| size.code),
            "image_bytes": design.size.map(|size| size.file),
            "position_independent": design.size.map(|size| size.position_independent),
            "ops_dispatched": design.ops,
            "milliseconds": design.times().map(times),
            "problem": design.problem,
        })
    };
    format!("{:#}\n", json!({ "designs": designs.iter().map(object).collect::<Vec<_>>() }))
}
