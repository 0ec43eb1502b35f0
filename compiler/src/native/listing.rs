//! Compiled functions as text, with the names of the functions that they call.

use std::collections::BTreeSet;

use cranelift_codegen::ir::Function;
use cranelift_module::{FuncId, Module};
use ttc_lang::ir::{Body, WordId, Words};

/// A text that can be kept of each function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listing {
    /// Cranelift's IR, after its optimiser.
    Clif,
    /// Machine instructions.
    Assembly,
}

/// A comment for each word whose code is in a body, inlined or not, with its lines.
pub fn origins(body: &Body, words: &Words) -> String {
    let frames = body.steps.iter().flat_map(|step| body.frames(step.site));
    let lines =
        Vec::from_iter(frames.map(|frame| (frame.word, frame.file, frame.line)).collect::<BTreeSet<_>>());
    let comments = lines.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).map(|lines| {
        let ((word, file, first), (.., last)) = (lines[0], lines[lines.len() - 1]);
        let span = if first == last { first.to_string() } else { format!("{first}-{last}") };
        format!("; {} at {}:{span}\n", words[WordId::from_u32(word)].name, words.files[file as usize])
    });
    comments.collect()
}

/// A function's assembly if there is any, and otherwise its IR.
pub fn function(
    module: &dyn Module,
    id: FuncId,
    function: &Function,
    assembly: Option<String>,
    size: usize,
) -> String {
    let name = |id| module.declarations().get_function_decl(id).linkage_name(id);
    let mut text = match assembly {
        Some(assembly) => format!("{}: ; {size} bytes\n{assembly}\n", name(id)),
        None => format!("; {}\n{function}\n", name(id)),
    };
    // Last first, so that no number is taken for the start of a longer one.
    for (reference, target) in function.params.user_named_funcs().iter().rev() {
        let symbol =
            if target.namespace == 0 { name(FuncId::from_u32(target.index)) } else { "context".into() };
        text = text
            .replace(&format!("{target} sig"), &format!("%{symbol} sig"))
            .replace(&format!("User({reference})"), &symbol)
            .replace(&reference.to_string(), &symbol);
    }
    text
}
