//! How large images are.

use std::fs;

use ttc_runtime::Image;
use ttc_runtime::internal::image::Section;
use ttc_tests::benchmark::Benchmark;
use ttc_tests::workspace;

use crate::Result;
use crate::compiling::HELLO;
use crate::stopwatch::{Stopwatch, build_for};
use crate::table::Table;

const THREADINGS: [&str; 3] = ["token", "indirect", "direct"];

/// The sizes of hello world, the benchmarks and the examples, with `-Os --strip`.
pub fn images(watch: &Stopwatch, benchmarks: &[Benchmark]) -> Result<Table> {
    let mut programs = vec![("hello world".to_string(), vec![watch.write("hello.st", HELLO)?])];
    programs.extend(benchmarks.iter().map(|benchmark| (benchmark.name.clone(), benchmark.files.clone())));
    for path in workspace::entries(&workspace::root().join("examples")) {
        let is_source = path.extension().is_some_and(|extension| extension == "st");
        if is_source && !fs::read_to_string(&path)?.contains("\\ source only:") {
            programs.push((path.file_name().unwrap_or_default().display().to_string(), vec![path]));
        }
    }

    let columns = ["token code", "indirect code", "direct code", "whole token image"];
    let mut table = Table::new("Bytes with -Os --strip; code includes its tables", 0, columns);
    let (path, mut totals) = (watch.path("size.sti"), [0.0; 4]);
    for (name, files) in programs {
        let mut sizes = [0.0; 4];
        for (index, threading) in THREADINGS.iter().enumerate().rev() {
            watch.run(build_for(threading, &files, &path).args(["-Os", "--strip"]))?;
            let bytes = fs::read(&path)?;
            let image = Image::new(&bytes)?;
            let code = [Section::Table, Section::Code, Section::Tokens].map(|part| image.section(part).len());
            (sizes[index], sizes[3]) = (code.iter().sum::<usize>() as f64, bytes.len() as f64);
        }
        totals.iter_mut().zip(sizes).for_each(|(total, size)| *total += size);
        table.add(name, sizes);
    }
    table.add("total", totals);
    Ok(table)
}
