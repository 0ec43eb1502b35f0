//! Every op, in every form, in the runtime as another crate gets it: built outside this workspace with Cargo's
//! default profiles, and run on a stack of 256 KiB.
//!
//! The release profile is also the only place where the tests meet the tail-calling handlers, so each of those
//! is compared with its parts, run one by one in this process.

use std::fs;
use std::process::Command;
use std::time::Duration;

use ttc_runtime::Threading;
use ttc_runtime::internal::cell::{Cell, FIRST_XT};
use ttc_runtime::internal::code::{Header, Item, Naming};
use ttc_runtime::internal::host::HostCall;
use ttc_runtime::internal::image::Section;
use ttc_runtime::internal::op::{Form, Op, Opcode, Operand, Routine};
use ttc_tests::process::Caps;
use ttc_tests::workspace::root;

use super::sketch::{MEMORY, Sketch, varints};

#[path = "outsider.rs"]
#[expect(dead_code, reason = "its `main` is for the other crate")]
mod outsider;

/// How often each op runs on each of the seven threadings.
const ROUNDS: Cell = 300_000;

/// The random trials of each op on each threading.
const TRIALS: u64 = 6;

/// An op, with operands and stacks that a seed chooses.
#[derive(Clone, Copy, Debug)]
struct Trial {
    threading: Threading,
    opcode: Opcode,
    seed: u64,
}

/// How a trial's op is written.
#[derive(Clone, Copy, PartialEq)]
enum Spelling {
    Whole,
    /// Without a token, if the threading has them.
    Escaped,
    Parts,
}

/// The items that some ops need on the data stack or the float stack.
fn needs(parts: &[Op], floats: bool) -> usize {
    let arities = parts.iter().map(|op| if floats { op.signature().floats } else { op.signature().cells });
    arities.rev().fold(0, |later, arity| usize::from(arity.takes) + later.saturating_sub(arity.leaves.into()))
}

impl Trial {
    fn random(&mut self, below: usize) -> usize {
        self.seed = self.seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.seed >> 33) as usize % below
    }

    fn cell(&mut self) -> Cell {
        let last = 4096 + MEMORY as Cell - 8;
        let cells = [0, 0, 1, 1, 2, 8, -1, -3, 100, 4096, 4096, 4104, 4104, last, last + 1, FIRST_XT];
        cells[self.random(cells.len())]
    }

    /// Writes a word that sets up the stacks and runs the op, and gives its offset. It is also token 1.
    fn word(mut self, sketch: &mut Sketch, spelling: Spelling, report: bool) -> Cell {
        let parts = self.opcode.parts();
        let callee = sketch.word(0);
        sketch.op(Op::Exit, &[]);
        let value = match self.opcode.form() {
            // The cell at this address is a token.
            _ if self.opcode.routine() == Some(Routine::Execute) && self.random(2) == 0 => 4112,
            Form::Defined => self.cell(),
            _ => 0,
        };
        let header = self.opcode.routine().map_or(Header::Constant(value), |own| Header::Value(own, value));
        let constant = (self.opcode == header.opcode()).then(|| sketch.define(header));
        let word = sketch.word(9);
        let has = |operand| parts.iter().any(|op| op.operands().contains(&operand));
        let implied = self.opcode.form().bias();
        for slot in [0, 1].into_iter().chain((2..9).contains(&implied).then_some(implied)) {
            let value = self.cell();
            if report || has(Operand::Slot) || has(Operand::Counter) {
                sketch.op(Op::Lit, &[value]).op(Op::Set, &[slot]);
            }
        }
        // Some trials have an item too few, and some have one to spare.
        for (op, floats) in [(Op::Lit, false), (Op::FLit, true)] {
            for _ in 0..(needs(parts, floats) + [0, 1, 1, 1, 1, 1, 2, 2][self.random(8)]).saturating_sub(1) {
                let value = self.cell();
                sketch.op(op, &[if floats { (value as f64 / 4.0).to_bits() as Cell } else { value }]);
            }
        }

        // The op is written twice, the second time knowing where its branches go.
        let (before, mut target) = (sketch.clone(), 0);
        for _ in 0..2 {
            *sketch = before.clone();
            let mut trial = self;
            let mut operand = |operand| match operand {
                _ if matches!(trial.opcode.form(), Form::Address | Form::Implied(_)) => implied,
                Operand::Cell if trial.opcode.form() == Form::Byte => (trial.cell() as i8).into(),
                Operand::Cell if trial.opcode.form() == Form::Half => (trial.cell() as i16).into(),
                Operand::Cell if constant.is_some() => value,
                Operand::Cell => trial.cell(),
                Operand::Slot | Operand::Depth | Operand::Float => trial.random(2) as Cell,
                Operand::Counter => 1,
                Operand::Branch => target,
                Operand::Word => callee,
                Operand::Service => HostCall::Limits as Cell,
                Operand::Import | Operand::Compiler => 0,
            };
            let mut positions = Vec::new();
            if spelling == Spelling::Parts {
                for &op in parts {
                    sketch.item(Item::Op(Opcode::of(op)));
                    positions.push(sketch.here() << 3);
                    sketch.operands(Opcode::of(op), &mut operand);
                }
            } else if self.opcode.form() == Form::Defined {
                sketch.item(Item::Use(constant.unwrap_or(callee) as u32));
                positions.extend((0..parts.len() as Cell).map(|part| sketch.here() << 3 | part));
            } else {
                match spelling {
                    Spelling::Escaped => {
                        sketch.encoding.put_item(Item::Op(self.opcode), None, &mut sketch.code)
                    }
                    _ => sketch.item(Item::Op(self.opcode)),
                }
                positions.extend((0..parts.len() as Cell).map(|part| sketch.here() << 3 | part));
                sketch.operands(self.opcode, &mut operand);
            }
            sketch.section(Section::Lines, lines(&positions));
            if report && parts[parts.len() - 1].falls_through() {
                sketch.op(Op::Lit, &[77]);
            }
            target = sketch.here();
        }
        if parts[parts.len() - 1].falls_through() || has(Operand::Branch) {
            if report {
                sketch.op(Op::Get, &[0]).op(Op::Get, &[1]);
            }
            sketch.op(Op::Exit, &[]);
        }
        sketch.section(Section::Tokens, [callee, word].map(|word| (word as u32 + 1).to_le_bytes()).concat());
        sketch.section(Section::Imports, [1, b'h', 0, 0, 0, 0]);
        sketch.section(
            Section::Memory,
            [&[0, 24][..], &[4104, 2, FIRST_XT].map(Cell::to_le_bytes).concat()].concat(),
        );
        word
    }

    /// An image that runs the op once, and leaves all that it did to be seen.
    fn once(self, spelling: Spelling) -> Vec<u8> {
        let mut sketch = Sketch::new(self.threading);
        self.word(&mut sketch, spelling, true);
        sketch.image()
    }

    /// An image that runs the op many times and leaves nothing, if this trial lets it. Only an op that
    /// always throws needs the `catch`.
    fn repeated(self, rounds: Cell, catch: bool) -> Option<Vec<u8>> {
        let mut sketch = Sketch::new(self.threading);
        let word = self.word(&mut sketch, Spelling::Whole, false);
        let single = outsider::run(sketch.image());
        let image = |rounds| {
            let mut sketch = sketch.clone();
            sketch.word(2);
            sketch.op(Op::Lit, &[rounds]).op(Op::Set, &[0]).op(Op::Lit, &[0]).op(Op::Set, &[1]);
            let again = sketch.here();
            if catch {
                sketch.op(Op::Lit, &[FIRST_XT + 1]).op(Op::Catch, &[]).op(Op::Drop, &[]);
            } else {
                sketch.op(Op::Call, &[word]);
            }
            single
                .cells
                .chunks(2)
                .for_each(|cells| _ = sketch.op([Op::Drop, Op::TwoDrop][cells.len() - 1], &[]));
            single.floats.iter().for_each(|_| _ = sketch.op(Op::FDrop, &[]));
            sketch.op(Op::Loop, &[1, again]).op(Op::Exit, &[]).image()
        };
        // The op may change memory, and so what it does next time.
        let settled = [20, 21].map(|rounds| outsider::run(image(rounds)));
        let steady = settled[0].memory == settled[1].memory || self.opcode.parts().contains(&Op::PlusStore);
        (steady && settled.iter().all(|ending| ending.to_string().starts_with(CLEAN))).then(|| image(rounds))
    }
}

/// How the report of a run that left nothing starts.
const CLEAN: &str = "Ok(()) [] []";

/// A section in which the part at each position is on a line of its own.
fn lines(positions: &[Cell]) -> Vec<u8> {
    let count = positions.len() as u64;
    let sites = (1..=count).flat_map(|line| [0, 0, line, 0]);
    let previous = [0].into_iter().chain(positions.iter().map(|position| position & !7));
    let changes = (1..)
        .zip(positions.iter().zip(previous))
        .flat_map(|(site, (position, last))| [(position - last) as u64, site]);
    varints([1, 1, b'w'.into(), count].into_iter().chain(sites).chain(changes))
}

/// A first trial of each op in each form that each threading has.
fn first_trials() -> impl Iterator<Item = Trial> {
    let trials = Threading::ALL.iter().flat_map(|&threading| {
        (0..=u16::MAX).filter_map(Opcode::from_bits).map(move |opcode| Trial { threading, opcode, seed: 0 })
    });
    trials.filter(|trial| match (trial.threading.encoding().unwrap(), trial.opcode.form()) {
        (encoding, _) if trial.opcode.routine().is_some() => encoding.naming() == Naming::Always,
        (encoding, Form::Defined) => encoding.naming() != Naming::Never,
        (_, Form::Implied(-1)) if trial.opcode.parts() != [Op::Lit] => false,
        (encoding, form) => encoding.has(form),
    })
}

fn seeded(trial: Trial, count: u64) -> impl Iterator<Item = Trial> {
    (0..count).map(move |seed| Trial { seed: seed << 32 | u64::from(trial.opcode.bits()), ..trial })
}

/// Builds the outside crate in a profile, and gives its report on each image.
fn outside(profile: &str, images: &[Vec<u8>]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let manifest = folder.path().join("Cargo.toml");
    let text = format!(
        "[package]\nname = 'outsider'\nedition = '2024'\n[[bin]]\nname = 'outsider'\npath = '{}'\n\
         [dependencies]\nttc-runtime = {{ path = '{}', features = ['all-threadings'] }}\n",
        root().join("tests/tests/suite/images/outsider.rs").display(),
        root().join("runtime").display()
    );
    fs::write(&manifest, text).unwrap();
    fs::copy(root().join("Cargo.lock"), folder.path().join("Cargo.lock")).unwrap();
    let target = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("outsider").join(profile);
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .current_dir(&folder)
        .args(["build", "--offline", "--profile", profile, "--target-dir"])
        .arg(&target);
    let built = cargo.output().unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));

    let input: Vec<u8> =
        images.iter().flat_map(|image| [&(image.len() as u32).to_le_bytes(), &image[..]].concat()).collect();
    let program = target.join(if profile == "dev" { "debug" } else { profile }).join("outsider");
    let caps = Caps { time: Duration::from_secs(600), output: 64 << 20, ..Caps::default() };
    let outcome = caps.run(&mut Command::new(program), &input).unwrap().succeeded().unwrap();
    let reports: Vec<String> = outcome.text().lines().map(String::from).collect();
    assert_eq!(reports.len(), images.len());
    reports
}

fn check(profile: &str, rounds: impl Fn(Opcode) -> Cell) {
    let mut cases: Vec<(Trial, Vec<u8>, String)> = Vec::new();
    for first in first_trials() {
        for (trial, spelling) in
            seeded(first, TRIALS).zip([Spelling::Whole, Spelling::Escaped].into_iter().cycle())
        {
            cases.push((trial, trial.once(spelling), outsider::run(trial.once(Spelling::Parts)).to_string()));
        }
        let repeated = |catch| {
            seeded(first, 200).find_map(|trial| Some((trial, trial.repeated(rounds(trial.opcode), catch)?)))
        };
        let (trial, image) =
            repeated(false).or_else(|| repeated(true)).unwrap_or_else(|| panic!("{first:?} never repeats"));
        cases.push((trial, image, CLEAN.into()));
    }
    let images: Vec<Vec<u8>> = cases.iter().map(|(_, image, _)| image.clone()).collect();
    for ((trial, _, expected), report) in cases.iter().zip(outside(profile, &images)) {
        assert!(
            report.starts_with(expected),
            "{:?} in {trial:?}\nexpected {expected}\n     got {report}",
            trial.opcode.parts()
        );
    }
}

#[test]
fn in_the_release_profile() {
    check("release", |_| ROUNDS);
}

/// Unoptimised code would take minutes over the full count, so it gets that only if `TTC_SOAK` is set. A
/// frame left behind by each round would overflow the stack long before the smaller count is reached.
#[test]
fn in_the_debug_profile() {
    let rounds = if std::env::var_os("TTC_SOAK").is_some() { ROUNDS } else { 17_000 };
    // Here a fused op or another form has no code of its own.
    check("dev", |opcode| if opcode.bits() < Opcode::FIRST_FUSED { rounds } else { 100 });
}
