//! The C source of one program's runtime: the files in `c/`, and what they must know, from the tables that the
//! Rust runtime uses.

use std::fmt::Write;
use std::mem::offset_of;

use ttc_lang::program::Program;
use ttc_runtime::internal::cell::FIRST_XT;
use ttc_runtime::internal::machine::{FIRST_ADDRESS, MAX_FRAMES, STACK_MARGIN};
use ttc_runtime::internal::stop::meaning;

use super::Compiled;
use super::data::Section;
use crate::native::abi::{self, Cause, Context, Service};

macro_rules! c_file {
    ($name:literal) => {
        concat!("#line 1 \"", $name, "\"\n", include_str!(concat!("c/", $name)))
    };
}

pub fn runtime(program: &Program, compiled: &Compiled) -> String {
    let interface = &compiled.interface;
    let host_calls =
        compiled.host_calls.iter().map(|call| format!("case {}: return host_{call:?}();\n", *call as u8));
    [
        constants(program, compiled).as_str(),
        c_file!("machine.c"),
        &sections(&compiled.data.sections),
        c_file!("services.c"),
        c_file!("streams.c"),
        c_file!("files.c"),
        c_file!("process.c"),
        &format!(
            "static int call_host(cell call) {{\nswitch (call) {{\n{}}}\nreturn 0;\n}}\n",
            host_calls.collect::<String>()
        ),
        &interface.import_source(),
        c_file!("start.c"),
        if interface.library.is_some() { c_file!("library.c") } else { c_file!("main.c") },
        &interface.export_source(),
    ]
    .concat()
}

fn constants(program: &Program, compiled: &Compiled) -> String {
    let sizes = program.sizes;
    let mut source = format!("#define PUBLIC(name) {}##name\n", compiled.interface.symbol(""));
    for (name, value) in [
        ("FIRST_ADDRESS", FIRST_ADDRESS as u64),
        ("FIRST_XT", FIRST_XT as u64),
        ("MAX_FRAMES", MAX_FRAMES as u64),
        ("STACK_MARGIN", STACK_MARGIN as u64),
        ("BUFFER_ITEMS", abi::BUFFER_ITEMS as u64),
        ("SERVICE_COUNT", Service::COUNT as u64),
        ("CONTEXT_BYTES", size_of::<Context>() as u64),
        ("CELL_BUFFER_OFFSET", offset_of!(Context, cell_buffer) as u64),
        ("DICTIONARY_BYTES", sizes.dictionary),
        ("MEMORY_BYTES", sizes.dictionary.saturating_add(sizes.heap)),
        ("CELL_CAPACITY", sizes.stack.into()),
        ("FLOAT_CAPACITY", sizes.floats.into()),
        ("RETURN_CAPACITY", sizes.returns.into()),
        ("NATIVE_STACK", abi::native_stack(sizes.returns) as u64),
        ("STACK_RESERVE", abi::STACK_RESERVE as u64),
        ("TOKEN_COUNT", compiled.token_count as u64),
    ] {
        _ = writeln!(source, "#define {name} {value}L");
    }
    for service in Service::ALL {
        _ = writeln!(source, "#define SERVICE_{service:?} {}", service as usize);
    }
    let mut codes = String::new();
    for (number, cause) in Cause::ALL.into_iter().enumerate() {
        match cause {
            Cause::Fault(fault) => {
                _ = writeln!(source, "#define CAUSE_{fault:?} {number}");
                _ = write!(codes, "[{number}] = {}, ", fault.code());
            }
            _ => _ = writeln!(source, "#define CAUSE_{cause:?} {number}"),
        }
    }
    _ = writeln!(source, "#define FAULT_CODES {codes}");
    let meanings = (-255..0).filter_map(|code| Some(format!("case {code}: return {:?}; ", meaning(code)?)));
    _ = writeln!(source, "#define MEANINGS {}", meanings.collect::<String>());
    source
}

fn sections(sections: &[Section]) -> String {
    let define = |Section { name, item, start, bytes }: &Section| {
        format!(
            "#define {name} ((const {item} *)(PUBLIC(data) + {start}))\n#define {name}_count ({bytes} / sizeof({item}))\n"
        )
    };
    sections.iter().map(define).collect()
}

#[cfg(test)]
mod tests {
    use ttc_runtime::internal::host::HostCall;

    #[test]
    fn every_host_call_has_a_twin_in_c() {
        let source = concat!(c_file!("streams.c"), c_file!("files.c"), c_file!("process.c"));
        let in_registers = [HostCall::Emit, HostCall::Type];
        for call in HostCall::ALL.iter().filter(|call| !in_registers.contains(call)) {
            assert!(source.contains(&format!("static int host_{call:?}(void)")), "{call:?}");
        }
    }
}
