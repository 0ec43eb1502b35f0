//! Figures in rows and columns, shown as Markdown or as JSON.

use std::fmt;

use serde_json::{Map, Value, json};

/// Named rows of numbers.
#[derive(Clone)]
pub struct Table {
    pub title: String,
    pub columns: Vec<String>,
    pub rows: Vec<(String, Vec<f64>)>,
    /// Digits shown after the point.
    pub decimals: usize,
}

impl Table {
    pub fn new(title: &str, decimals: usize, columns: impl IntoIterator<Item = impl ToString>) -> Table {
        let columns = columns.into_iter().map(|column| column.to_string()).collect();
        Table { title: title.to_string(), columns, rows: Vec::new(), decimals }
    }

    pub fn add(&mut self, name: impl ToString, figures: impl IntoIterator<Item = f64>) {
        self.rows.push((name.to_string(), figures.into_iter().collect()));
    }

    /// The figures under a heading, if the table has it.
    pub fn column(&self, heading: &str) -> Option<Vec<f64>> {
        let index = self.columns.iter().position(|column| column == heading)?;
        Some(self.rows.iter().map(|(_, figures)| figures[index]).collect())
    }

    pub fn json(&self) -> Value {
        let row = |(name, figures): &(String, Vec<f64>)| {
            let cells = self.columns.iter().cloned().zip(figures.iter().map(|&figure| json!(figure)));
            json!({ "name": name, "figures": cells.collect::<Map<_, _>>() })
        };
        json!({ "title": self.title, "rows": self.rows.iter().map(row).collect::<Vec<_>>() })
    }
}

pub fn geometric_mean(figures: &[f64]) -> f64 {
    (figures.iter().map(|figure| figure.ln()).sum::<f64>() / figures.len() as f64).exp()
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let first = self.rows.iter().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
        let widths: Vec<usize> = self.columns.iter().map(|column| column.chars().count().max(7)).collect();
        write!(f, "{}\n\n| {:first$} |", self.title, "")?;
        self.columns.iter().zip(&widths).try_for_each(|(column, width)| write!(f, " {column:>width$} |"))?;
        write!(f, "\n|-{:-<first$}-|", "")?;
        widths.iter().try_for_each(|width| write!(f, "-{:-<width$}:|", ""))?;
        for (name, figures) in &self.rows {
            write!(f, "\n| {name:first$} |")?;
            for (figure, width) in figures.iter().zip(&widths) {
                write!(f, " {figure:width$.*} |", self.decimals)?;
            }
        }
        writeln!(f)
    }
}
