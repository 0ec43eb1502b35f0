//! What generated code and its runtime agree on. The JIT's runtime is in Rust and an executable's is in C.
//!
//! A word has up to two functions.
//!
//! - Its **stack form** takes the depth of the data stack and its top [`PASSED_CELLS`], and returns the same. The
//!   depth is negative if it failed. The depth of the float stack travels in the [`Context`]. It checks for underflow exactly where
//!   the evaluator would.
//! - Its **register form** exists if its effect is fixed and small. It takes and returns cells and floats as
//!   arguments and results, with a last result that is not zero if it failed. It never looks at the stacks: its
//!   caller has proved that all it could take is there, and calls the stack form otherwise.
//!
//! Failure unwinds by returning. Each function on the way reports an [`Unwind`] to the runtime.

use cranelift_codegen::ir::{AbiParam, BlockArg, InstBuilder, Signature, Type, Value, types};
use cranelift_codegen::isa::CallConv;
use cranelift_frontend::FunctionBuilder;
use ttc_lang::ir::effect::Span;
use ttc_runtime::internal::cell::{CELL_BYTES, Cell, HOST_ADDRESS_BYTES};
use ttc_runtime::internal::stop::Fault;

/// The type of a cell. Depths, statuses and a program's own addresses are cells too.
pub const CELL: Type = match CELL_BYTES {
    8 => types::I64,
    _ => panic!("doubles, `Unwind` and the selectors of pieces are laid out for 64-bit cells"),
};
/// The type of a pointer into the process's memory, on every target. A program never sees one.
pub const POINTER: Type = types::I64;
const _: () = assert!(HOST_ADDRESS_BYTES == 8);
/// The type of a float.
pub const FLOAT: Type = types::F64;

/// How many cells go to a stack form and come back in registers, whether or not the stack has so many. Their places
/// in memory are stale.
pub const PASSED_CELLS: usize = 2;

/// Room for the arguments or results of any host call.
pub const BUFFER_ITEMS: usize = 256;

/// Native stack bytes for each cell of return stack that a program asks for.
pub const BYTES_PER_RETURN: usize = 48;
/// Native stack below [`Context::stack_limit`], for the frames that do not check it and for the runtime.
pub const STACK_RESERVE: usize = 2 << 20;

/// The bytes of native stack for a return stack of this many cells. The least is enough for the loader's own
/// frames between nested runs.
pub fn native_stack(returns: u32) -> usize {
    (returns as usize * BYTES_PER_RETURN).clamp(64 << 10, 1 << 30)
}

/// A signed cell as a number that can be added to a pointer.
pub fn pointer_sized(b: &mut FunctionBuilder, cell: Value) -> Value {
    if CELL == POINTER { cell } else { b.ins().sextend(POINTER, cell) }
}

/// Values as the arguments of a jump.
pub fn block_arguments(values: impl IntoIterator<Item = Value>) -> Vec<BlockArg> {
    values.into_iter().map(Into::into).collect()
}

/// The one variable of generated code.
#[repr(C)]
pub struct Context {
    /// Where address 0 would be.
    pub memory: *mut u8,
    /// The bottom of the data stack.
    pub cells: *mut Cell,
    /// The bottom of the float stack.
    pub floats: *mut f64,
    /// A depth above every live cell, during a host call; the depth at a throw, after one.
    pub depth: Cell,
    /// The depth of the float stack, between functions in stack form.
    pub float_depth: Cell,
    /// A native stack pointer below this is a return stack overflow.
    pub stack_limit: usize,
    /// What is left of the fuel, in code that burns it.
    pub fuel: Cell,
    /// The code of a `throw`, an xt to resolve, the quotient of a division or the order of two strings.
    pub value: Cell,
    /// The stack form behind each execution token, or 0 to ask [`Service::Token`].
    pub tokens: *const usize,
    /// The length of that table.
    pub token_count: usize,
    /// The runtime's own state.
    pub runtime: *mut (),
    /// The runtime's functions, by [`Service`].
    pub services: [usize; Service::COUNT],
    /// Cells on their way to or from the runtime, deepest first.
    pub cell_buffer: [Cell; BUFFER_ITEMS],
    /// Floats on their way to or from the runtime, deepest first.
    pub float_buffer: [f64; BUFFER_ITEMS],
}

/// A function of the runtime. It takes the context and the cells listed, and returns a cell or a pointer. A status is zero
/// for success; after any other the runtime knows the cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Service {
    /// `(unwind)`: records that a function failed.
    Unwind,
    /// `() -> code`: ends the unwinding of a throw. It gives 0 for a stop that cannot be caught.
    Catch,
    /// `(xt) -> pointer`: the stack form behind an xt, or 0 after a fault.
    Token,
    /// `(word) -> pointer`: the stack form of a word that may not be compiled yet, or 0 after a failure.
    Word,
    /// `(xt) -> status`: `>body`, into the value.
    Body,
    /// `(call) -> status`: a host call, on the buffers.
    Host,
    /// `(char) -> status`.
    Emit,
    /// `(address, length) -> status`.
    Type,
    /// `(index) -> status`: a host word, on the buffers.
    Import,
    /// `(number, depth) -> depth`: a word of the compiler, on the stacks in memory.
    Compiler,
    /// `(from, to, length) -> status`.
    Move,
    /// `(address, length, byte) -> status`.
    Fill,
    /// `(address, length, address, length) -> status`, into the value.
    Compare,
    /// `(depth, index)`: `roll`, with an index that has been checked.
    Roll,
    /// `(low, high, divisor) -> quotient`: `um/mod`, with a quotient that is known to fit.
    DivideUnsigned,
    /// `(low, high, divisor, floored) -> status`: `fm/mod` or `sm/rem`, with the quotient into the value.
    DivideSigned,
}

impl Service {
    /// Every service.
    pub const ALL: [Service; 16] = {
        use Service::*;
        [
            Unwind,
            Catch,
            Token,
            Word,
            Body,
            Host,
            Emit,
            Type,
            Import,
            Compiler,
            Move,
            Fill,
            Compare,
            Roll,
            DivideUnsigned,
            DivideSigned,
        ]
    };
    /// How many there are.
    pub const COUNT: usize = Service::ALL.len();

    /// The type of its result.
    pub fn result(self) -> Type {
        if matches!(self, Service::Token | Service::Word) { POINTER } else { CELL }
    }
}

/// Why a function fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// A callee or a service failed.
    Callee,
    /// A check failed.
    Fault(Fault),
    /// A `throw`, with its code in [`Context::value`].
    Throw,
    /// The fuel ran out.
    Fuel,
}

impl Cause {
    /// Every cause. Its place here is its number.
    pub const ALL: [Cause; 11] = [
        Cause::Callee,
        Cause::Throw,
        Cause::Fuel,
        Cause::Fault(Fault::Overflow),
        Cause::Fault(Fault::Underflow),
        Cause::Fault(Fault::ReturnOverflow),
        Cause::Fault(Fault::Address),
        Cause::Fault(Fault::ZeroDivisor),
        Cause::Fault(Fault::OutOfRange),
        Cause::Fault(Fault::FloatOverflow),
        Cause::Fault(Fault::FloatUnderflow),
    ];
}

/// What a failing function tells the runtime, packed into one constant.
///
/// `catch` must find the stacks as the `throw` left them, but a register form does not know where its items
/// belong. So it hands them over, and the runtime collects them until a stack form says where they start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unwind {
    /// Why.
    pub cause: Cause,
    /// Whether the collected items go on the stacks now, at the depths in the context.
    pub settle: bool,
    /// How many cells and floats in the buffers lie under those collected so far.
    pub items: [u8; 2],
    /// The [`Place`] for the backtrace.
    pub place: u32,
}

impl Unwind {
    /// The constant.
    pub fn pack(self) -> Cell {
        let cause = Cause::ALL.iter().position(|&cause| cause == self.cause).expect("every cause is listed");
        let low = [cause as u8, self.settle.into(), self.items[0], self.items[1]];
        Cell::from(self.place) << 32 | Cell::from(u32::from_le_bytes(low))
    }

    /// The reverse of [`Unwind::pack`].
    pub fn unpack(packed: Cell) -> Unwind {
        let [cause, settle, cells, floats] = (packed as u32).to_le_bytes();
        let place = (packed >> 32) as u32;
        Unwind { cause: Cause::ALL[usize::from(cause)], settle: settle != 0, items: [cells, floats], place }
    }
}

/// A line of a backtrace. Places are numbered from 1, and 0 stands for none.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The line.
    pub frame: ttc_runtime::internal::machine::Frame,
    /// The place of the call that it was inlined into.
    pub caller: u32,
}

/// The signature of a stack form.
pub fn stack_signature() -> Signature {
    signature(CallConv::Tail, [CELL; 1 + PASSED_CELLS], [CELL; 1 + PASSED_CELLS])
}

/// The signature of a piece of a huge word: a stack form that also takes a frame.
pub fn piece_signature() -> Signature {
    signature(CallConv::Tail, [CELL; 1 + PASSED_CELLS].into_iter().chain([POINTER]), [CELL; 1 + PASSED_CELLS])
}

/// The signature of a register form with these effects on the data stack and the float stack.
pub fn register_signature([cells, floats]: [Span; 2]) -> Signature {
    let items = |cells, floats| (0..cells).map(|_| CELL).chain((0..floats).map(|_| FLOAT));
    // This convention has the most registers for results.
    signature(
        CallConv::Tail,
        items(cells.takes, floats.takes),
        items(cells.leaves, floats.leaves).chain([CELL]),
    )
}

/// A signature from its types.
pub fn signature(
    call_conv: CallConv,
    params: impl IntoIterator<Item = Type>,
    returns: impl IntoIterator<Item = Type>,
) -> Signature {
    Signature {
        params: params.into_iter().map(AbiParam::new).collect(),
        returns: returns.into_iter().map(AbiParam::new).collect(),
        call_conv,
    }
}
