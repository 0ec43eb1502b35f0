//! Compiled functions as text, with the names of the functions that they call.

use cranelift_codegen::ir::Function;
use cranelift_module::{FuncId, Module};

/// A text that can be kept of each function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listing {
    /// Cranelift's IR, after its optimiser.
    Clif,
    /// Machine instructions.
    Assembly,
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
