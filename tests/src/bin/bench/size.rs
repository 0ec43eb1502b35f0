//! How large images are.

use std::fs;

use ttc_tests::benchmark::Benchmark;
use ttc_tests::workspace;

use crate::Result;
use crate::compiling::HELLO;
use crate::stopwatch::{Stopwatch, build_for};
use crate::table::Table;

const THREADINGS: [&str; 3] = ["token", "indirect", "direct"];

/// The whole images of hello world, the benchmarks and the examples, with `-Os --strip`.
pub fn images(watch: &Stopwatch, benchmarks: &[Benchmark]) -> Result<Table> {
    let mut programs = vec![("hello world".to_string(), vec![watch.write("hello.st", HELLO)?])];
    programs.extend(benchmarks.iter().map(|benchmark| (benchmark.name.clone(), benchmark.files.clone())));
    for path in workspace::entries(&workspace::root().join("examples")) {
        let is_source = path.extension().is_some_and(|extension| extension == "st");
        if is_source && !fs::read_to_string(&path)?.contains("\\ source only:") {
            programs.push((path.file_name().unwrap_or_default().display().to_string(), vec![path]));
        }
    }

    let columns = THREADINGS.into_iter().chain(["token, % of direct"]);
    let mut table = Table::new("Bytes in the whole image, with -Os --strip", 0, columns);
    let mut add =
        |name: &str, sizes: [f64; 3]| table.add(name, sizes.into_iter().chain([100.0 * sizes[0] / sizes[2]]));
    let (image, mut totals) = (watch.path("size.sti"), [0.0; 3]);
    for (name, files) in programs {
        let mut sizes = [0.0; 3];
        for ((threading, size), total) in THREADINGS.iter().zip(&mut sizes).zip(&mut totals) {
            watch.run(build_for(threading, &files, &image).args(["-Os", "--strip"]))?;
            *size = fs::metadata(&image)?.len() as f64;
            *total += *size;
        }
        add(&name, sizes);
    }
    add("total", totals);
    Ok(table)
}
