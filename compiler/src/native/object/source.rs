//! The C source of one program's runtime: the files in `c/`, and what they must know, from the tables that the
//! Rust runtime uses.

use std::fmt::Write;
use std::mem::offset_of;

use ttc_lang::program::Program;
use ttc_runtime::internal::cell::FIRST_XT;
use ttc_runtime::internal::host::{HostCall, STDERR, STDIN, STDOUT, STREAMS_IN_C};
use ttc_runtime::internal::machine::{FIRST_ADDRESS, MAX_FRAMES, STACK_MARGIN};
use ttc_runtime::internal::stop::meaning;

use super::Compiled;
use super::data::Section;
use super::interface::Interface;
use crate::native::abi::{self, Cause, Context, Service};

macro_rules! c_file {
    ($name:literal) => {
        concat!("#line 1 \"", $name, "\"\n", include_str!(concat!("c/", $name)))
    };
}

pub fn runtime(program: &Program, compiled: &Compiled) -> String {
    let [constants_rs, stream_rs, files_rs] = STREAMS_IN_C;
    [
        constants(program, compiled).as_str(),
        &shared(&compiled.interface),
        c_file!("machine.c"),
        &sections(&compiled.data.sections),
        c_file!("services.c"),
        constants_rs,
        c_file!("devices.c"),
        stream_rs,
        c_file!("table.c"),
        files_rs,
        c_file!("signals.c"),
        c_file!("calls.c"),
        &dispatch(compiled),
        c_file!("start.c"),
        if compiled.interface.library.is_some() { c_file!("library.c") } else { c_file!("main.c") },
    ]
    .concat()
}

/// The calls to host words and the exported functions, if there are any, which are compiled apart from the runtime.
pub fn interface(interface: &Interface) -> Option<String> {
    Some(shared(interface) + &interface.source()?)
}

fn shared(interface: &Interface) -> String {
    let (public, private) = (interface.public_prefix(), interface.symbol(""));
    format!(
        "#define PUBLIC(name) {public}##name\n\
         #define PRIVATE(name) __asm__(\"{private}\" name) __attribute__((visibility(\"hidden\")))\n{}",
        c_file!("interface.c")
    )
}

/// `call_host`. It names only the calls that the program makes, so the C compiler drops the others.
fn dispatch(compiled: &Compiled) -> String {
    let cases = compiled.host_calls.iter().map(|&call| match call.gives_ior() {
        true => format!(
            "case {}: return give_ior(host_{call:?}(), {});\n",
            call as u8,
            call.signature().cells.leaves - 1
        ),
        false => format!("case {}: return status(host_{call:?}());\n", call as u8),
    });
    format!(
        "static int call_host(cell call) {{\nswitch (call) {{\n{}}}\nreturn 0;\n}}\n",
        cases.collect::<String>()
    )
}

fn constants(program: &Program, compiled: &Compiled) -> String {
    let sizes = program.sizes;
    let mut source = String::new();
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
        ("STDIN", STDIN as u64),
        ("STDOUT", STDOUT as u64),
        ("STDERR", STDERR as u64),
        ("IS_LIBRARY", compiled.interface.library.is_some().into()),
        ("HAS_IMPORTS", (!compiled.interface.imports.is_empty()).into()),
        ("XT_COUNT", compiled.token_count as u64),
    ] {
        _ = writeln!(source, "#define {name} {value}L");
    }
    for call in HostCall::ALL {
        _ = writeln!(source, "#define USES_{call:?} {}", u8::from(compiled.host_calls.contains(call)));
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
    let meanings =
        (-255..0).filter_map(|code| Some(format!("\"\\{:o}\" {:?} \"\\0\" ", -code, meaning(code)?)));
    _ = writeln!(source, "#define MEANINGS {}", meanings.collect::<String>());
    source
}

fn sections(sections: &[Section]) -> String {
    let define = |Section { name, item, start, bytes }: &Section| {
        format!(
            "#define {name} ((const {item} *)(data + {start}))\n#define {name}_count ({bytes} / sizeof({item}))\n"
        )
    };
    sections.iter().map(define).collect()
}

#[cfg(test)]
mod tests {
    use ttc_runtime::internal::host::HostCall;

    #[test]
    fn every_host_call_has_a_twin_in_c() {
        let source = c_file!("calls.c");
        let in_registers = [HostCall::Emit, HostCall::Type];
        for call in HostCall::ALL.iter().filter(|call| !in_registers.contains(call)) {
            assert!(source.contains(&format!("static Result host_{call:?}(void)")), "{call:?}");
        }
    }
}
