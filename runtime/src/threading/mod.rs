//! The threadings. Each is one file that says how it lays out a thread, and how it finds the next op.

#[cfg(feature = "direct")]
mod direct;
#[cfg(feature = "direct-relative")]
mod direct_relative;
#[cfg(feature = "indirect")]
mod indirect;
mod table;
mod token;
#[cfg(feature = "token-indirect")]
mod token_indirect;
#[cfg(feature = "token-pointer")]
mod token_pointer;
#[cfg(feature = "vectored")]
mod vectored;

#[cfg(feature = "alloc")]
use alloc::vec::Vec;

#[cfg(tail_calls)]
pub(crate) use table::BoundTable;
pub use table::{MAX_TOKENS, Table};

use crate::cell::Cell;
use crate::image::Reader;
use crate::interpreter::{Context, Handler};
use crate::op::{Form, Opcode, Operand, Routine};

macro_rules! threadings {
    ($($(#[doc = $doc:literal])* $number:literal $variant:ident $name:literal $(if $feature:literal)? => $encoding:path;)*) => {
        /// How the code of an image is laid out and run.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Threading {
            $($(#[doc = $doc])* $variant = $number,)*
        }

        impl Threading {
            /// Every threading, whether or not its feature is on.
            pub const ALL: &[Threading] = &[$(Threading::$variant),*];

            /// Its name on the command line, which is also that of its feature.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Threading::$variant => $name,)*
                }
            }

            /// Its encoding, if its feature is on.
            #[doc(hidden)]
            pub fn encoding(self) -> Option<&'static dyn Encoding> {
                match self {
                    $($(#[cfg(feature = $feature)])? Threading::$variant => Some(&$encoding),)*
                    #[allow(unreachable_patterns)]
                    _ => None,
                }
            }
        }
    };
}

threadings! {
    /// A thread holds the addresses of handlers. The fastest.
    1 Direct "direct" if "direct" => direct::Direct;
    /// A thread holds the addresses of code fields.
    2 Indirect "indirect" if "indirect" => indirect::Indirect;
    /// A thread holds one-byte tokens. The smallest, and it runs in place.
    3 Token "token" => token::Token;
    /// A thread holds 32-bit distances to handlers.
    4 DirectRelative "direct-relative" if "direct-relative" => direct_relative::DirectRelative;
    /// A thread holds tokens for code fields, which hold tokens too. It runs in place.
    5 TokenIndirect "token-indirect" if "token-indirect" => token_indirect::TokenIndirect;
    /// A thread holds the addresses of code fields, which hold tokens.
    6 TokenPointer "token-pointer" if "token-pointer" => token_pointer::TokenPointer;
    /// A thread holds the addresses of vectors, so that an exported word can be replaced.
    7 Vectored "vectored" if "vectored" => vectored::Vectored;
}

/// What starts a definition. Code is a sequence of definitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Header {
    /// A word. Its thread follows.
    Word {
        /// The cells in its frame.
        slots: u32,
    },
    /// A number, or the address of a variable.
    Constant(Cell),
    /// A routine of the value at an address. Only with [`Naming::Always`].
    Value(Routine, Cell),
}

impl Header {
    /// What runs the definition when a thread names it.
    pub const fn opcode(self) -> Opcode {
        match self {
            Header::Word { .. } => Opcode::WORD,
            Header::Constant(_) => Opcode::CONSTANT,
            Header::Value(routine, _) => Opcode::of_routine(routine),
        }
    }
}

/// What starts an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    /// An op. Its operands follow.
    Op(Opcode),
    /// The definition at this offset: a word to call, a constant to push, or a value's routine to run.
    Use(u32),
}

/// When a thread can name a definition as an [`Item::Use`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Naming {
    /// Never.
    Never,
    /// Always: each has a code field.
    Always,
    /// When it has an entry in the token table.
    ByToken,
}

/// The bytes of a threading, as an image holds them. The verifier trusts what this reads to be what
/// the threading's next will find.
pub trait Encoding: Sync {
    /// The size of an operand, unless its form is [`Form::Defined`].
    fn operand_bytes(&self, _operand: Operand, _form: Form) -> usize {
        size_of::<Cell>()
    }

    /// Reads the start of a definition.
    fn header(&self, code: &mut Reader) -> Option<Header>;

    /// Reads the start of an instruction.
    fn item(&self, code: &mut Reader, table: Table) -> Option<Item>;

    /// Whether an op can have this form, which is not [`Form::Defined`].
    fn has(&self, form: Form) -> bool {
        form == Form::Natural
    }

    /// When a thread can name a definition.
    fn naming(&self) -> Naming;

    /// Writes the start of a definition.
    #[cfg(feature = "alloc")]
    fn put_header(&self, header: Header, code: &mut Vec<u8>);

    /// Writes the start of an instruction, given its place in the token table if it has one.
    #[cfg(feature = "alloc")]
    fn put_item(&self, item: Item, token: Option<u8>, code: &mut Vec<u8>);

    /// How to put addresses into a copy of the code, unless it runs in place.
    #[cfg(feature = "alloc")]
    fn binder(&self) -> Option<&dyn Binder> {
        None
    }

    /// Runs handlers until one leaves.
    ///
    /// # Safety
    /// The context holds verified and bound code of this encoding, and a task that has run no other.
    unsafe fn run(&self, cx: &mut Context);
}

/// Replaces numbers by addresses. `place` runs from the header or item to the end of the copy.
#[cfg(feature = "alloc")]
pub trait Binder {
    /// Binds the start of a definition.
    fn bind_header(&self, _header: Header, _place: &mut [u8]) {}

    /// Binds the start of an instruction, in a copy that starts at `base`.
    fn bind_item(&self, item: Item, base: *const u8, place: &mut [u8]);

    /// Whether [`Binder::redirect`] does anything.
    fn has_vectors(&self) -> bool {
        false
    }

    /// Makes every call of a word go to the word with the header at another address.
    fn redirect(&self, _to: *const u8, _place: &mut [u8]) {}
}

/// The inner interpreter of a threading.
///
/// # Safety
/// Each method needs verified and bound code, and a pointer to the place in it that the method names.
pub(crate) trait Next: Encoding + Sized + 'static {
    /// The encoding.
    const ENCODING: Self;
    /// The forms that [`Encoding::item`] can give, itself or by way of a definition.
    #[cfg_attr(not(any(tail_calls, feature = "direct-relative")), expect(dead_code))]
    const FORMS: &[Form];

    /// Steps over the item at `ip`, and gives its handler.
    unsafe fn next(ip: &mut *const u8, cx: &Context) -> Handler;

    /// The size of the frame of the word with this header, and the start of its thread.
    unsafe fn enter(header: *const u8) -> (usize, *const u8);

    /// The header of the word that the item before `ip` names.
    unsafe fn defined_word(_ip: *const u8, _cx: &Context) -> *const u8 {
        unreachable!("the threading names no definitions")
    }

    /// The cell of the constant, or the address of the value, that the item before `ip` names.
    unsafe fn defined_cell(_ip: *const u8, _cx: &Context) -> Cell {
        unreachable!("the threading names no definitions")
    }
}

/// Overwrites the start of a cell with a handler or an address.
#[cfg(any(feature = "direct", feature = "indirect", feature = "direct-relative"))]
fn overwrite<T: Copy>(place: &mut [u8], value: T) {
    let place = &mut place[..size_of::<T>()];
    // SAFETY: the slice is as long as the value.
    unsafe { place.as_mut_ptr().cast::<T>().write_unaligned(value) }
}

/// The op that a whole cell names in its natural form.
#[cfg(any(feature = "direct", feature = "indirect"))]
fn natural_op(cell: u64) -> Option<Item> {
    let opcode = Opcode::from_bits(u16::try_from(cell).ok()?)?;
    (opcode.form() == Form::Natural).then_some(Item::Op(opcode))
}

/// A code field that holds an op as a token: its two bytes of opcode.
#[cfg(any(feature = "token-indirect", feature = "token-pointer"))]
fn token_field(opcode: Opcode) -> *const u8 {
    static FIELDS: [[u8; 2]; Opcode::INDICES] = {
        let (mut fields, opcodes, mut index) = ([[0; 2]; _], Opcode::BY_INDEX, 0);
        while index < fields.len() {
            fields[index] = opcodes[index].bits().to_le_bytes();
            index += 1;
        }
        fields
    };
    FIELDS[opcode.index()].as_ptr()
}
