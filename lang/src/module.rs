//! Makes a program independent of where its data and execution tokens will be.
//!
//! Forth does not tell an address from a number. So the source is loaded twice, in different places, and the
//! results are compared: what has moved with the data is an address, and what has moved with the tokens is a token.

use std::ops::Range;

use cranelift_entity::EntitySet;
use ttc_runtime::internal::cell::{CELL, CELL_BYTES, Cell};
use ttc_runtime::internal::image::Relocation;
use ttc_runtime::internal::machine::{FIRST_ADDRESS, Sizes, fixed};
use ttc_runtime::internal::op::Op;

use crate::ir::{Body, Inst, Step, Token, WordId, Xt};
use crate::program::{Links, Program, Segment};

/// How much higher things lie in the second loading. The lowest byte of each is not zero, so the first byte that
/// differs is the start of a cell; and data keeps no more alignment than a linker gives it.
pub const DATA_MOVED: Cell = 0x1_0108;
/// The same for execution tokens.
pub const TOKENS_MOVED: Cell = 0x131;
/// The same for the heap.
pub const HEAP_MOVED: Cell = 0x3_0240;

/// A source, loaded as a module.
pub struct Loaded {
    /// Its code and memory. The library's variables have their first values.
    pub program: Program,
    /// The addresses of its data, the library's variables included.
    pub data: Range<Cell>,
}

/// Why a source cannot be a module.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unfit {
    /// It has no exports.
    #[error("the module exports nothing: name its words with `export`")]
    NoExports,
    /// It has output.
    #[error("a module has no entry, so it may not print while it loads")]
    Output,
    /// It leaves something on a stack.
    #[error("a module has no entry, so it must leave the stacks empty")]
    Stack,
    /// The two loadings have different words or sizes.
    #[error("what the module defines depends on the address at which it is loaded")]
    Shape,
    /// Something holds an address in the heap.
    #[error("{0} holds an address from `allocate`: a module can keep only what it allocates when it runs")]
    Heap(String),
    /// Something was computed from an address.
    #[error("{0} depends on where the module lies, and is neither an address nor an execution token")]
    Computed(String),
}

/// What a cell is, given its values in the two loadings.
fn classify(first: Cell, second: Cell, holder: impl FnOnce() -> String) -> Result<Option<Relocation>, Unfit> {
    match second.wrapping_sub(first) {
        0 => Ok(None),
        DATA_MOVED => Ok(Some(Relocation::Address)),
        TOKENS_MOVED => Ok(Some(Relocation::Token)),
        HEAP_MOVED => Err(Unfit::Heap(holder())),
        _ => Err(Unfit::Computed(holder())),
    }
}

impl Loaded {
    fn bytes(&self) -> Vec<u8> {
        let mut bytes = vec![0; (self.data.end - self.data.start) as usize];
        for Segment { address, bytes: stored } in &self.program.memory {
            for (address, &byte) in
                (*address..).zip(stored).filter(|(address, _)| self.data.contains(address))
            {
                bytes[(address - self.data.start) as usize] = byte;
            }
        }
        bytes
    }
}

/// The module, built as if its data were at the start of memory.
pub fn relocatable(first: Loaded, second: &Loaded) -> Result<Program, Unfit> {
    match &first.program {
        program if program.exports.is_empty() => return Err(Unfit::NoExports),
        program if !program.output.is_empty() => return Err(Unfit::Output),
        program if !program.stack.is_empty() || !program.floats.is_empty() => return Err(Unfit::Stack),
        program if program.words.count() != second.program.words.count() => return Err(Unfit::Shape),
        _ => {}
    }
    let (data, shift) = (first.bytes(), FIRST_ADDRESS - first.data.start);
    let variables = first.program.links.iter().flat_map(|links| links.shared.clone()).collect();
    let mut module = Module { program: first.program, shift, data, variables, links: Links::default() };
    module.relocate_data(&second.bytes())?;
    module.relocate_code(&second.program)?;
    let Module { program, data, links, .. } = module;
    let sizes = Sizes { dictionary: data.len() as u64, heap: 0, stack: 0, floats: 0, returns: 0 };
    Ok(Program {
        sizes,
        ties: Vec::new(),
        memory_used: FIRST_ADDRESS + data.len() as Cell,
        memory: vec![Segment { address: FIRST_ADDRESS, bytes: data }],
        links: Some(Links { is_module: true, ..links }),
        ..program
    })
}

struct Module {
    program: Program,
    /// From the addresses of the first loading to those of the result.
    shift: Cell,
    data: Vec<u8>,
    /// The library's variables, at their addresses in the first loading.
    variables: Vec<(String, Cell)>,
    links: Links,
}

impl Module {
    fn relocate_data(&mut self, second: &[u8]) -> Result<(), Unfit> {
        if second.len() != self.data.len() {
            return Err(Unfit::Shape);
        }
        let mut offset = 0;
        while let Some(same) = self.data[offset..].iter().zip(&second[offset..]).position(|(a, b)| a != b) {
            offset += same;
            let holder = || format!("the cell at offset {offset} of the module's data");
            let cell = |bytes: &[u8]| bytes[offset..].first_chunk().copied().map(Cell::from_le_bytes);
            let (value, moved) =
                cell(&self.data).zip(cell(second)).ok_or_else(|| Unfit::Computed(holder()))?;
            let relocation = classify(value, moved, holder)?.ok_or(Unfit::Shape)?;
            if relocation == Relocation::Address {
                self.data[offset..][..CELL_BYTES]
                    .copy_from_slice(&value.wrapping_add(self.shift).to_le_bytes());
            }
            self.links.relocations.push((offset as Cell, relocation));
            offset += CELL_BYTES;
        }
        Ok(())
    }

    /// Rewrites each word that can run, and keeps every token that such a word can push.
    fn relocate_code(&mut self, second: &Program) -> Result<(), Unfit> {
        let mut tokens = std::mem::take(&mut self.program.tokens);
        let mut pending: Vec<WordId> = self.program.exports.iter().map(|&(_, word)| word).collect();
        let (mut seen_words, mut seen_tokens) = (EntitySet::new(), EntitySet::<Xt>::new());
        loop {
            for xt in tokens.drain(..).filter(|&xt| seen_tokens.insert(xt)) {
                let Some(Token { word, data }) = self.program.words.token(xt) else { continue };
                self.program
                    .words
                    .bind(xt, Token { word, data: if data == 0 { 0 } else { data + self.shift } });
                self.program.tokens.push(xt);
                pending.push(word);
            }
            let Some(word) = pending.pop() else { return Ok(()) };
            if !seen_words.insert(word) {
                continue;
            }
            let (body, moved) = (self.program.words[word].body.clone(), &second.words[word].body);
            if body.steps.len() != moved.steps.len() {
                return Err(Unfit::Shape);
            }
            let mut steps = Vec::new();
            for (&step, other) in body.steps.iter().zip(&moved.steps) {
                match step.inst {
                    Inst::Call(callee) => pending.push(callee),
                    Inst::Token(xt) => tokens.push(xt),
                    _ => {}
                }
                let code = self.relocated(step.inst, other.inst, word)?;
                steps.extend(code.into_iter().map(|inst| Step { inst, ..step }));
            }
            self.program.words.complete(word, Body { steps, ..Body::clone(&body) });
        }
    }

    fn relocated(&mut self, first: Inst, second: Inst, word: WordId) -> Result<Vec<Inst>, Unfit> {
        let holder = || format!("a number in `{}`", self.program.words[word].name);
        let (value, relocation) = match (first, second) {
            (Inst::Lit(value), Inst::Lit(moved)) => (value, classify(value, moved, holder)?),
            (Inst::Token(xt), Inst::Token(moved)) => (xt.cell(), classify(xt.cell(), moved.cell(), holder)?),
            _ if first == second => (0, None),
            _ => return Err(Unfit::Computed(holder())),
        };
        let based =
            |base, offset| vec![Inst::Lit(base), Inst::Op(Op::Fetch), Inst::Lit(offset), Inst::Op(Op::Add)];
        Ok(match relocation {
            None => vec![first],
            Some(Relocation::Token) => based(fixed::MODULE_TOKENS, value),
            Some(Relocation::Address) => match self.pointer_to(value) {
                Some(pointer) => [based(fixed::MODULE_DATA, pointer), vec![Inst::Op(Op::Fetch)]].concat(),
                None => based(fixed::MODULE_DATA, value.wrapping_add(self.shift)),
            },
        })
    }

    /// If an address is that of a variable of the library, the address of a cell that points to it. All images
    /// must agree on the state of the heap, for one, so the linker may point the cell at another's variable.
    fn pointer_to(&mut self, address: Cell) -> Option<Cell> {
        let (name, _) = self.variables.iter().find(|&&(_, own)| own == address)?;
        if let Some(&(_, pointer)) = self.links.shared.iter().find(|(known, _)| known == name) {
            return Some(pointer);
        }
        let offset = self.data.len().next_multiple_of(CELL as usize);
        self.data.resize(offset, 0);
        self.data.extend((address + self.shift).to_le_bytes());
        self.links.relocations.push((offset as Cell, Relocation::Address));
        self.links.shared.push((name.clone(), FIRST_ADDRESS + offset as Cell));
        Some(FIRST_ADDRESS + offset as Cell)
    }
}
