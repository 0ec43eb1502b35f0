//! Executables and object files: all of a program's code, compiled ahead, and a runtime in C.
//!
//! The runtime is compiled with each program, by the C compiler that links it. So no target needs anything but
//! that compiler, and a program carries only the host calls that it makes.

mod data;
mod interface;
mod link;
mod source;

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::PathBuf;

use cranelift_module::{DataDescription, FuncId, Linkage, Module};
use cranelift_object::object::write::StandardSection;
use cranelift_object::{ObjectBuilder, ObjectModule};
use ttc_lang::ir::{Inst, WordId};
use ttc_lang::program::Program;
use ttc_runtime::internal::cell::{CELL_BYTES, Cell};
use ttc_runtime::internal::host::HostCall;

use self::data::Data;
use self::interface::Interface;
use super::abi::{Context, POINTER};
use super::batch::Batch;
use super::generator::Generator;
use super::unit::Settings;
use super::{Calls, Cpu, Error, Listing, Target, isa, trampoline, unwind_table};
use crate::passes::{self, Hints, Level};

/// How to build.
#[derive(Clone, Debug)]
pub struct Options {
    /// How hard to optimise.
    pub level: Level,
    /// How words call each other.
    pub calls: Calls,
    /// The machine that will run it.
    pub target: &'static Target,
    /// The instructions that it may use.
    pub cpu: Cpu,
    /// Whether to leave out names and lines.
    pub strip: bool,
    /// The C compiler and any first arguments, in place of the target's usual one.
    pub linker: Option<OsString>,
    /// Libraries by name, or files, that define host words.
    pub libraries: Vec<OsString>,
    /// Where else to look for libraries.
    pub library_folders: Vec<PathBuf>,
}

/// Forth words for a C program.
#[derive(Clone, Debug)]
pub struct Library {
    /// The object file, with the runtime in it.
    pub object: Vec<u8>,
    /// The C header.
    pub header: String,
}

/// A program's code and data, and what the runtime must know about them.
struct Compiled {
    object: Vec<u8>,
    code_bytes: usize,
    listing: Option<String>,
    data: Data,
    interface: Interface,
    host_calls: BTreeSet<HostCall>,
    token_count: usize,
}

/// An executable that runs the program.
pub fn executable(program: &Program, options: &Options) -> Result<Vec<u8>, Error> {
    let compiled = compile(program, options, None, None)?;
    link::executable(&compiled, &source::runtime(program, &compiled), options)
}

/// An object file in which each export is a C function, whose name starts with this one.
pub fn library(program: &Program, options: &Options, name: &str) -> Result<Library, Error> {
    let compiled = compile(program, options, Some(name), None)?;
    let object = link::object(&compiled, &source::runtime(program, &compiled), options)?;
    Ok(Library { object, header: compiled.interface.header() })
}

/// The size of the program's functions, without the runtime that is linked to them.
pub fn code_bytes(program: &Program, options: &Options) -> Result<usize, Error> {
    Ok(compile(program, options, None, None)?.code_bytes)
}

/// The program's functions as text.
pub fn listing(program: &Program, options: &Options, listing: Listing) -> Result<String, Error> {
    Ok(compile(program, options, None, Some(listing))?.listing.unwrap_or_default())
}

fn compile(
    program: &Program,
    options: &Options,
    library: Option<&str>,
    listing: Option<Listing>,
) -> Result<Compiled, Error> {
    let output = isa::Output {
        position_independent: options.calls == Calls::Relative,
        unwind_table: listing.is_none(),
    };
    let isa = isa::finish(options.target.builder(options.cpu)?, options.level, output)?;
    let mut module = ObjectModule::new(ObjectBuilder::new(
        isa.clone(),
        "forth",
        cranelift_module::default_libcall_names(),
    )?);
    let mut interface = Interface::new(library);

    let context = module.declare_data(&interface.symbol("context"), Linkage::Hidden, true, false)?;
    let mut description = DataDescription::new();
    description.define_zeroinit(size_of::<Context>());
    description.set_align(align_of::<Context>() as u64);
    module.define_data(context, &description)?;

    let settings = Settings {
        level: options.level,
        memory: program.sizes.dictionary.saturating_add(program.sizes.heap),
        capacities: [program.sizes.stack.into(), program.sizes.floats.into()],
        metered: false,
        interrupt: None,
        lazy: false,
    };
    let mut generator = Generator::new(settings, context, Batch::new(isa.clone(), options.calls, listing));
    let live = passes::reachable(program, &mut generator.plan.optimizer);
    let hints = Hints {
        cell: &|address| first_cell(program, address),
        has_token: &|xt| live.tokens.binary_search(&xt).is_ok(),
    };
    let mut entry = |word: WordId| {
        let form = generator.entry(&program.words, word, hints);
        generator.build(&mut module, &program.words, form)
    };

    // One table holds the stack forms of the xts, then of the entry, then of the exports.
    let token_count = live.tokens.last().map_or(0, |xt| xt.as_u32() as usize + 1);
    let mut table: Vec<Option<FuncId>> = vec![None; token_count];
    for &xt in &live.tokens {
        table[xt.as_u32() as usize] = program.words.token(xt).map(|token| entry(token.word)).transpose()?;
    }
    let exports = if library.is_some() { &program.exports[..] } else { &[] };
    for word in [program.entry].into_iter().chain(exports.iter().map(|&(_, word)| word)) {
        table.push(Some(entry(word)?));
    }
    define_table(&mut module, &interface.symbol("table"), &table)?;
    let trampoline = module.declare_function(
        &interface.symbol("trampoline"),
        Linkage::Hidden,
        &trampoline::signature(&module),
    )?;
    generator.build_trampoline(&mut module, trampoline)?;
    generator.define(&mut module)?;

    let mut host_calls = BTreeSet::new();
    for &word in &live.words {
        for step in &generator.plan.optimizer.body(&program.words, word).steps {
            match step.inst {
                Inst::Host(HostCall::Emit | HostCall::Type) => {}
                Inst::Host(call) => _ = host_calls.insert(call),
                Inst::Import(index) => interface.import(index, &program.words.imports[index as usize]),
                _ => {}
            }
        }
    }
    for (name, word) in exports {
        interface.export(name, generator.plan.inferred(*word))?;
    }

    let mut data =
        Data::new(program, &live.tokens, if options.strip { &[] } else { &generator.functions.places });
    let id = module.declare_data(&interface.symbol("data"), Linkage::Hidden, false, false)?;
    description.clear();
    description.define(std::mem::take(&mut data.bytes).into());
    description.set_align(data::ALIGNMENT as u64);
    module.define_data(id, &description)?;

    let mut product = module.finish();
    unwind_table::write(&mut product, &*isa, &generator.batch.unwind_entries)?;
    let text = product.object.section_id(StandardSection::Text);
    let code_bytes = product.object.section(text).data().len();
    let object = product.emit().map_err(|why| Error::Object(why.to_string()))?;
    Ok(Compiled {
        object,
        code_bytes,
        listing: generator.batch.listing,
        data,
        interface,
        host_calls,
        token_count,
    })
}

/// The cell at an address when a program starts, if one of its segments reaches it.
fn first_cell(program: &Program, address: Cell) -> Option<Cell> {
    let segment =
        program.memory[..program.memory.partition_point(|segment| segment.address <= address)].last()?;
    let stored = segment.bytes.get(usize::try_from(address - segment.address).ok()?..)?;
    let bytes: [u8; CELL_BYTES] = std::array::from_fn(|index| stored.get(index).copied().unwrap_or(0));
    Some(Cell::from_le_bytes(bytes))
}

fn define_table(module: &mut ObjectModule, symbol: &str, functions: &[Option<FuncId>]) -> Result<(), Error> {
    let id = module.declare_data(symbol, Linkage::Hidden, false, false)?;
    let mut table = DataDescription::new();
    table.define(vec![0; functions.len() * POINTER.bytes() as usize].into());
    table.set_align(POINTER.bytes().into());
    for (offset, function) in (0..).step_by(POINTER.bytes() as usize).zip(functions) {
        if let Some(function) = function {
            let function = module.declare_func_in_data(*function, &mut table);
            table.write_function_addr(offset, function);
        }
    }
    Ok(module.define_data(id, &table)?)
}
