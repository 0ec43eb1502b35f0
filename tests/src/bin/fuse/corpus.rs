//! The programs that are counted, as runs of base ops with how often each op ran.

use std::error::Error;
use std::path::PathBuf;

use cranelift_entity::EntityRef;
use ttc_compiler::passes::{Level, Optimizer, Target, reachable};
use ttc_compiler::threaded::lower::{Part, lower};
use ttc_lang::ir::{Body, Inst, Step, WordId};
use ttc_lang::loader::{Loader, Options};
use ttc_lang::program::Program;
use ttc_runtime::internal::cell::{CELL_BYTES, Cell};
use ttc_runtime::internal::host::StdHost;
use ttc_runtime::internal::machine::FIRST_ADDRESS;
use ttc_runtime::internal::op::Op;
use ttc_runtime::{Image, Threading, Vm};
use ttc_tests::{benchmark, gforth, workspace};

/// Programs that come with gforth, in many styles. They are libraries or need a terminal, so they are not run.
const READ_ONLY: &[&str] =
    &["gray.fs", "sokoban.fs", "tt.fs", "mini-oof.fs", "string.fs", "sieve.fs", "fsl-util.4th"];

/// How long each program may run.
const FUEL: u64 = 20_000_000;

/// Room for the counters, at the far end of the heap.
const COUNTER_BYTES: u64 = 1 << 22;

/// A base op in some word.
#[derive(Clone, Copy)]
pub struct Use {
    pub op: Op,
    /// How often it ran.
    pub runs: u64,
    /// How many loops are around it.
    pub loops: u32,
    /// Whether its word is one of the library's.
    pub shared: bool,
}

pub struct Counted {
    pub name: String,
    pub held_out: bool,
    /// The stretches of code that one fused op could lie in.
    pub stretches: Vec<Vec<Use>>,
}

impl Counted {
    pub fn has_run(&self) -> bool {
        self.stretches.iter().flatten().any(|op| op.runs > 0)
    }
}

pub fn programs() -> Result<Vec<Counted>, Box<dyn Error>> {
    let mut programs = Vec::new();
    for benchmark in benchmark::all()? {
        let program = load(&benchmark.files, "")?;
        programs.push(Counted {
            name: benchmark.name,
            held_out: benchmark.held_out,
            stretches: run(program)?,
        });
    }
    let folders = ["examples", "tests/conformance/programs"].map(|folder| workspace::root().join(folder));
    for path in folders.iter().flat_map(|folder| workspace::entries(folder)) {
        if path.extension().is_some_and(|extension| extension == "st") {
            let name = path.file_stem().unwrap_or_default().display().to_string();
            programs.push(Counted { name, held_out: false, stretches: run(load(&[path], "")?)? });
        }
    }
    for &name in READ_ONLY {
        let stretches = read(&load(&[gforth::file(name)?], "")?, true);
        programs.push(Counted { name: name.into(), held_out: false, stretches });
    }
    let every_word: String =
        ttc_lang::library::words().map(|word| format!("s\" {}\" find-name drop\n", word.name)).collect();
    let library = load(
        &[],
        &every_word.lines().filter(|line| line.matches('"').count() == 2).collect::<Vec<_>>().join("\n"),
    )?;
    programs.push(Counted { name: "library".into(), held_out: false, stretches: read(&library, false) });
    Ok(programs)
}

fn load(files: &[PathBuf], text: &str) -> Result<Program, String> {
    let program = || {
        let options = Options { building: true, fuel: Some(FUEL), ..Options::default() };
        let mut host = StdHost::default();
        host.grants.files = true;
        let mut loader = Loader::new(options, host)?;
        let loaded = files.iter().try_for_each(|file| loader.load_file(file));
        let loaded = loaded.and_then(|()| loader.load_text("text", text.as_bytes()));
        loader.finish(loaded)
    };
    program().map_err(|ended| format!("{files:?} does not load: {ended:?}"))
}

/// The code of every word that was loaded, or only of those that are not the library's.
fn read(program: &Program, own: bool) -> Vec<Vec<Use>> {
    let mut optimizer = Optimizer::new(Level::Speed, Target::Threaded);
    let words = (0..program.words.count()).map(WordId::new);
    let words = words.filter(|&word| !own || !program.words[word].body.sites.is_empty());
    words
        .flat_map(|word| stretches(&lower(&optimizer.body(&program.words, word), Level::Speed), false, |_| 0))
        .collect()
}

/// Runs a program with a counter before each of its optimised instructions.
fn run(mut program: Program) -> Result<Vec<Vec<Use>>, Box<dyn Error>> {
    let mut optimizer = Optimizer::new(Level::Speed, Target::Threaded);
    let live = reachable(&program, &mut optimizer).words;
    let bodies: Vec<_> = live.iter().map(|&word| optimizer.body(&program.words, word)).collect();
    let memory = program.sizes.dictionary + program.sizes.heap;
    let mut counter = FIRST_ADDRESS + (memory - COUNTER_BYTES) as Cell;
    let mut threads = Vec::new();
    for (&word, body) in live.iter().zip(&bodies) {
        // Each step takes the number of its counter as its site, which its parts keep.
        let (first, mut numbered, mut steps) = (counter, Body::clone(body), Vec::new());
        let mut starts_block = true;
        for step in &mut numbered.steps {
            let is_label = matches!(step.inst, Inst::Label(_));
            if starts_block && !is_label {
                counter += CELL_BYTES as Cell;
                let count = [Inst::Lit(1), Inst::Lit(counter), Inst::Op(Op::PlusStore)];
                steps.extend(count.map(|inst| Step { inst, ..*step }));
            }
            starts_block = is_label || step.inst.target().is_some();
            steps.push(*step);
            step.site = Some(EntityRef::new((counter - first) as usize)).into();
        }
        threads.push((first, program.words[word].body.sites.is_empty(), lower(&numbered, Level::Speed)));
        program.words.complete(word, Body { steps, ..Body::clone(body) });
    }

    let image =
        Image::from_vec(ttc_compiler::threaded::build(&program, Threading::Direct, Level::None, true)?)?;
    let text = std::fs::File::open(workspace::root().join("LICENSE-APACHE"))?;
    let mut vm =
        Vm::builder(&image).fuel(FUEL).max_memory(memory).input(text).output(std::io::sink()).build()?;
    // However the run ends, what it has counted stands.
    let _ = vm.run();
    let runs = |address| {
        vm.bytes(address, CELL_BYTES as Cell)
            .map_or(0, |bytes| bytes.iter().rfold(0, |n, &byte| n << 8 | u64::from(byte)))
    };
    let counted = threads.iter().flat_map(|(first, shared, parts)| {
        stretches(parts, *shared, |part| {
            part.site.expand().map_or(0, |site| runs(first + site.index() as Cell))
        })
    });
    Ok(counted.collect())
}

fn stretches(parts: &[Part], shared: bool, runs: impl Fn(&Part) -> u64) -> Vec<Vec<Use>> {
    let mut uses: Vec<Use> =
        parts.iter().map(|part| Use { op: part.op, runs: runs(part), loops: 0, shared }).collect();
    for (index, part) in
        parts.iter().enumerate().filter(|(index, part)| part.branches() && part.target <= *index)
    {
        uses[part.target..=index].iter_mut().for_each(|op| op.loops += 1);
    }
    let mut uses = uses.into_iter();
    let stretches = parts.chunk_by(|a, b| !a.op.ends_instruction() && !b.labelled);
    stretches.map(|stretch| uses.by_ref().take(stretch.len()).collect()).collect()
}
