//! The flags for the sizes of memory and stacks.

use clap::Args;
use ttc_runtime::internal::machine::Sizes;

#[derive(Args, Clone, Default)]
#[command(next_help_heading = "Sizes (a number may end in K, M or G; for an image they are caps)")]
pub struct SizeFlags {
    /// Bytes for variables, `allot` and strings [default: 65M]
    #[arg(long, value_name = "N", value_parser = scaled)]
    memory: Option<u64>,
    /// Bytes for `allocate` [default: 1G]
    #[arg(long, value_name = "N", value_parser = scaled)]
    heap: Option<u64>,
    /// Cells on the data stack [default: 8M]
    #[arg(long, value_name = "N", value_parser = count)]
    stack: Option<u32>,
    /// Numbers on the float stack [default: 4M]
    #[arg(long, value_name = "N", value_parser = count)]
    float_stack: Option<u32>,
    /// Cells for calls, locals and `>r` [default: 1M]
    #[arg(long, value_name = "N", value_parser = count)]
    return_stack: Option<u32>,
}

impl SizeFlags {
    /// The sizes that were given, and these for the rest.
    pub fn or(&self, rest: Sizes) -> Sizes {
        Sizes {
            dictionary: self.memory.unwrap_or(rest.dictionary),
            heap: self.heap.unwrap_or(rest.heap),
            stack: self.stack.unwrap_or(rest.stack),
            floats: self.float_stack.unwrap_or(rest.floats),
            returns: self.return_stack.unwrap_or(rest.returns),
        }
    }
}

pub fn scaled(text: &str) -> Result<u64, &'static str> {
    ttc_runtime::internal::process::scaled(text)
        .ok_or("expected a whole number, perhaps followed by K, M or G")
}

fn count(text: &str) -> Result<u32, &'static str> {
    u32::try_from(scaled(text)?).map_err(|_| "expected less than 4G")
}
