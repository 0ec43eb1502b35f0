//! Compiled functions as text, with the names of the functions that they call.

use cranelift_codegen::Context;
use cranelift_module::{FuncId, Module};

use super::generator::Listing;

/// The function that the context has just compiled.
pub fn function(listing: Listing, module: &dyn Module, id: FuncId, context: &Context) -> String {
    let name = |id| module.declarations().get_function_decl(id).linkage_name(id);
    let mut text = match listing {
        Listing::Clif => format!("; {}\n{}", name(id), context.func),
        Listing::Assembly => {
            let code = context.compiled_code().and_then(|code| code.vcode.as_deref()).unwrap_or_default();
            format!("{}:\n{code}", name(id))
        }
    };
    // Last first, so that no number is taken for the start of a longer one.
    for (reference, target) in context.func.params.user_named_funcs().iter().rev() {
        let symbol =
            if target.namespace == 0 { name(FuncId::from_u32(target.index)) } else { "context".into() };
        text = match listing {
            Listing::Clif => text.replace(&format!("{target} sig"), &format!("%{symbol} sig")),
            Listing::Assembly => {
                text.replace(&format!("User({reference})"), &symbol).replace(&reference.to_string(), &symbol)
            }
        };
    }
    text + "\n"
}
