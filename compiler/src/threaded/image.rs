//! Writes a program as an image. `docs/image-format.md` describes the result.

use std::borrow::Cow;
use std::sync::Arc;

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;
use ttc_lang::ir::{Body, WordId, Xt};
use ttc_lang::program::Program;
use ttc_runtime::Threading;
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::code::{ENTRY_BYTES, Encoding, Naming, Table};
use ttc_runtime::internal::image::{MAGIC, MAX_IMAGE_BYTES, Section, VERSION, checksum};
use ttc_runtime::internal::machine::FIRST_ADDRESS;
use ttc_runtime::internal::op::Op;

use super::assemble::Assembler;
use super::fuse::Instruction;
use super::lower::{Part, lower};
use super::select::Selector;
use super::table::{Name, TableBuilder};
use super::writer::Writer;
use super::{TooLarge, lines, links, vectors};
use crate::passes::{Level, Optimizer, Prices, Target, reachable, shrink};

/// Fewer zeros in a row than this are shorter written out than left out.
const ZEROS_WORTH_SKIPPING: usize = 3;

/// A word on its way into the image.
struct Thread {
    word: WordId,
    body: Arc<Body>,
    parts: Vec<Part>,
}

/// The image of a program. `strip` leaves out the names and lines of backtraces.
pub fn build(
    program: &Program,
    threading: Threading,
    level: Level,
    strip: bool,
) -> Result<Vec<u8>, TooLarge> {
    let (encoding, links) = (super::dispatch(threading), links::section(program));
    let (program, mut optimizer) = prepare(program, encoding, level, strip);
    let program = &*program;
    let live = reachable(program, &mut optimizer);
    let thread = |&word| {
        let body = optimizer.body(&program.words, word);
        Thread { word, parts: lower(&body, level), body }
    };
    let mut threads: Vec<Thread> = live.words.iter().map(thread).collect();
    let imports = imports(program, &mut threads);
    let mut assembler = assemble(encoding, level, &threads)?;
    let code = assembler.take_code();
    let table = assembler.take_table(Table::entry_bytes(code.len()));
    let offset = |word| assembler.offset(word).expect("every live word has been added");

    let mut image = Writer([&MAGIC[..], &[VERSION, threading as u8, Cell::BITS as u8]].concat());
    image.section(Section::Machine, &machine(program, offset(program.entry)).0);
    image.section(Section::Table, &table);
    image.section(Section::Code, &code);
    let token = |xt| program.words.token(xt).expect("a live execution token stands for a word");
    image.section(Section::Tokens, &by_xt(&live.tokens, |xt| (offset(token(xt).word) + 1).to_le_bytes()));
    if program.links.is_some()
        || threads.iter().flat_map(|thread| &thread.parts).any(|part| part.op == Op::Body)
    {
        image.section(Section::Bodies, &by_xt(&live.tokens, |xt| token(xt).data.to_le_bytes()));
    }
    image.section(Section::Imports, &imports.0);
    let mut exports = Writer::default();
    // The runtime takes the first that has a name, and the latest definition should win.
    for (name, word) in program.exports.iter().rev() {
        exports.counted(name.as_bytes());
        exports.varint(offset(*word).into());
    }
    image.section(Section::Exports, &exports.0);
    image.section(Section::Memory, &memory(program).0);
    image.section(Section::Stack, &Vec::from_iter(program.stack.iter().flat_map(|cell| cell.to_le_bytes())));
    image.section(
        Section::Floats,
        &Vec::from_iter(program.floats.iter().flat_map(|float| float.to_le_bytes())),
    );
    image.section(Section::Output, &program.output);
    image.section(Section::Links, &links.0);
    if !strip {
        let mut bodies = SecondaryMap::new();
        threads.iter().for_each(|thread| bodies[thread.word] = Some(&*thread.body));
        let body = |word| bodies[word].expect("only live words have code");
        image.section(Section::Lines, &lines::section(&assembler.sites, &program.words, body).0);
        let mut names = Writer::default();
        for thread in &threads {
            names.counted(program.words[thread.word].name.as_bytes());
            names.varint(offset(thread.word).into());
        }
        image.section(Section::Names, &names.0);
    }
    let mut ties = Writer::default();
    for (name, address) in &program.ties {
        ties.counted(name.as_bytes());
        ties.varint(*address as u64);
    }
    image.section(Section::Ties, &ties.0);
    let mut image = image.0;
    image.extend(checksum(&image).to_le_bytes());
    if image.len() > MAX_IMAGE_BYTES { Err(TooLarge::Image) } else { Ok(image) }
}

/// The program to encode, and the source of its code.
pub(super) fn prepare<'a>(
    program: &'a Program,
    encoding: &dyn Encoding,
    level: Level,
    strip: bool,
) -> (Cow<'a, Program>, Optimizer) {
    let has_vectors = encoding.has_vectors();
    let program = if has_vectors { Cow::Owned(vectors::hide(program)) } else { Cow::Borrowed(program) };
    // The words of a shrunk or revealed program are final.
    let unchanged = || Optimizer::new(Level::None, Target::Threaded);
    let (program, mut optimizer) = match level {
        Level::Size => (Cow::Owned(shrink(&program, prices(encoding), strip)), unchanged()),
        _ => (program, Optimizer::new(level, Target::Threaded)),
    };
    if has_vectors {
        (Cow::Owned(vectors::reveal(&program, &mut optimizer)), unchanged())
    } else {
        (program, optimizer)
    }
}

/// The bytes of an op, of a call, and of a word's header and entry in the opcode table.
fn prices(encoding: &dyn Encoding) -> Prices {
    let unit = ENTRY_BYTES as _;
    match encoding.naming() {
        Naming::Never => Prices { unit, call: 2 * unit, word: unit },
        Naming::Always => Prices { unit, call: unit, word: 2 * unit },
        Naming::ByTable => Prices { unit: 1, call: 1, word: 3 },
    }
}

fn assemble(
    encoding: &'static dyn Encoding,
    level: Level,
    threads: &[Thread],
) -> Result<Assembler, TooLarge> {
    // No base op takes more than an escape and two long operands, nor a header more than that.
    let most_bytes = threads.iter().map(|thread| 19 * (thread.parts.len() + 1)).sum::<usize>();
    let near_calls = most_bytes <= i16::MAX as usize;
    let selector = Selector { encoding, level, near_calls };
    let selected: Vec<_> = threads.iter().map(|thread| selector.select(&thread.parts)).collect();
    let table = match encoding.naming() {
        Naming::ByTable => plan_table(&selector, threads, &selected),
        Naming::Never | Naming::Always => TableBuilder::default(),
    };
    let mut assembler = Assembler::new(encoding, level, table, near_calls);
    for (thread, instructions) in threads.iter().zip(selected) {
        assembler.add(thread.word, thread.body.slots, &thread.parts, instructions)?;
    }
    Ok(assembler)
}

/// Gives an entry of the opcode table to what saves most bytes by having one. For speed ops come first, and those in loops
/// before others, since an escape takes time.
fn plan_table(selector: &Selector, threads: &[Thread], selected: &[Vec<Instruction>]) -> TableBuilder {
    let level = selector.level;
    let mut saved: FxHashMap<Name, u64> = FxHashMap::default();
    for (thread, instructions) in threads.iter().zip(selected) {
        for instruction in instructions {
            *saved.entry(Name::Op(instruction.opcode)).or_default() += match level {
                Level::Size => 2,
                _ if thread.parts[instruction.parts.start].in_loop => 1 << 26,
                _ => 1 << 20,
            };
            if let Some(name) = Assembler::definition(instruction, &thread.parts) {
                *saved.entry(name).or_default() += selector.operand_bytes(instruction.opcode) as u64;
            }
        }
    }
    TableBuilder::planned(saved.into_iter().filter_map(|(name, saved)| {
        let cost = match name {
            Name::Value(..) => return None,
            Name::Constant(_) if level != Level::Size => return None,
            Name::Constant(value) if i16::try_from(value).is_ok() => 5,
            Name::Constant(value) if i32::try_from(value).is_ok() => 7,
            Name::Constant(_) => 11,
            Name::Op(_) => 1,
            Name::Word(_) => 2,
        };
        Some((name, saved.checked_sub(cost)?))
    }))
}

/// Lists the host words that the code calls, and renumbers the calls to match.
fn imports(program: &Program, threads: &mut [Thread]) -> Writer {
    let (mut section, mut numbers) = (Writer::default(), FxHashMap::default());
    for part in threads.iter_mut().flat_map(|thread| &mut thread.parts).filter(|part| part.op == Op::Import) {
        let next = numbers.len() as Cell;
        part.value = *numbers.entry(part.value).or_insert_with(|| {
            let import = &program.words.imports[part.value as usize];
            section.counted(import.name.as_bytes());
            section.0.extend([
                import.cells.takes,
                import.cells.leaves,
                import.floats.takes,
                import.floats.leaves,
            ]);
            next
        });
    }
    section
}

fn machine(program: &Program, entry: u32) -> Writer {
    let (sizes, mut section) = (&program.sizes, Writer::default());
    let used = (program.memory_used - FIRST_ADDRESS).max(0) as u64;
    for number in [
        sizes.dictionary,
        sizes.heap,
        sizes.stack.into(),
        sizes.floats.into(),
        sizes.returns.into(),
        used,
        entry.into(),
    ] {
        section.varint(number);
    }
    section
}

/// A table with an entry for each execution token, as far as the last that is not zero.
fn by_xt<const N: usize>(xts: &[Xt], entry: impl Fn(Xt) -> [u8; N]) -> Vec<u8> {
    let mut table = Vec::new();
    for (xt, entry) in xts.iter().map(|&xt| (xt, entry(xt))).filter(|&(_, entry)| entry != [0; N]) {
        table.resize(xt.index() * N, 0);
        table.extend(entry);
    }
    table
}

/// The runs of memory that are not zero.
fn memory(program: &Program) -> Writer {
    let (mut section, mut written) = (Writer::default(), FIRST_ADDRESS);
    for segment in &program.memory {
        let mut rest = &segment.bytes[..];
        while let Some(start) = rest.iter().position(|&byte| byte != 0) {
            rest = &rest[start..];
            let address = segment.address + (segment.bytes.len() - rest.len()) as Cell;
            let gap = rest.windows(ZEROS_WORTH_SKIPPING).position(|bytes| bytes == [0; ZEROS_WORTH_SKIPPING]);
            let len =
                gap.unwrap_or_else(|| rest.len() - rest.iter().rev().take_while(|&&byte| byte == 0).count());
            section.varint((address - written) as u64);
            section.counted(&rest[..len]);
            (rest, written) = (&rest[len..], address + len as Cell);
        }
    }
    section
}
