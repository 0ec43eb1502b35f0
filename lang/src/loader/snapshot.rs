//! Turns what loading has left into a program that needs no compiler.

use std::mem;

use cranelift_entity::EntitySet;
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::host::{Host, HostCall, STDERR};
use ttc_runtime::internal::machine::FIRST_ADDRESS;
use ttc_runtime::internal::op::Op;

use super::memory::{BASE, DATA_SPACE_END, DP, POSITION, RESERVED, STATE};
use super::state::{Interpreter, Outcome};
use super::words;
use crate::ir::{Body, Inst, Step, WordId, Words, Xt};
use crate::program::{Links, Program, Segment};

/// A run of this many zeros ends a segment.
const BLOCK: usize = 16;

impl Interpreter<'_> {
    pub fn snapshot(&mut self, exit: Option<i32>) -> Outcome<Program> {
        let mut start = self.reopen_files()?;
        if let Some(status) = exit {
            self.context.phrase = Default::default();
            self.machine.stack.set_depth(0);
            start = if status == 0 {
                Vec::new()
            } else {
                vec![Inst::Lit(status.into()), Inst::Host(HostCall::Bye)]
            };
        }
        self.context.phrase.steps.splice(0..0, start.into_iter().map(|inst| (inst, Default::default())));
        let entry = self.phrase_as_word()?;
        let exports = self.exports.clone();
        let seen = |&xt: &Xt| self.evaluator.trail.may_have_seen(xt);
        let mut tokens: Vec<Xt> = self.words.bindings().iter().copied().filter(seen).collect();
        tokens.sort();
        tokens.dedup();

        let mut words = self.words.clone();
        let named = tokens.iter().filter_map(|&xt| Some(words.token(xt)?.word));
        let roots = named.chain(exports.iter().map(|&(_, word)| word)).chain([entry]).collect();
        self.remove_compiler(&mut words, roots)?;

        let here = self.variable(DP);
        let memory = self.segments()?;
        let stored = memory.last().map_or(FIRST_ADDRESS, |last| last.address + last.bytes.len() as Cell);
        let pooled = if self.pool.high_used > 0 { self.machine.memory.dictionary_end() } else { 0 };
        let shared = self.state.variables.iter().map(|variable| (variable.name.clone(), variable.address));
        Ok(Program {
            words,
            entry,
            exports,
            ties: self.ties.clone(),
            tokens,
            sizes: self.options.sizes,
            memory_used: stored.max(pooled).max(here).min(self.machine.memory.end()),
            memory,
            stack: self.machine.stack.items().to_vec(),
            floats: self.machine.floats.items().to_vec(),
            output: self.state.host.take_output(),
            links: self.state.linkable.then(|| Links { shared: shared.collect(), ..Links::default() }),
        })
    }

    /// Code that opens the files that loading left open, with the same ids and positions. A file gets the
    /// lowest free id, so gaps are filled for a moment.
    fn reopen_files(&mut self) -> Outcome<Vec<Inst>> {
        use Inst::{Host, Lit};
        let (files, throw) = (mem::take(&mut self.open_files), Inst::Op(Op::Throw));
        let (mut opens, mut closes, mut next) = (Vec::new(), Vec::new(), STDERR + 1);
        for (fid, name) in files {
            let (address, len) = (Lit(self.shared_string(&name)?), Lit(name.len() as Cell));
            for gap in next..=fid {
                opens.extend([address, len, Lit(0), Host(HostCall::Open), throw, Inst::Op(Op::Drop)]);
                closes.extend([Lit(gap), Host(HostCall::Close), throw].into_iter().filter(|_| gap != fid));
            }
            next = fid + 1;
            self.give([0, 1, fid])?;
            self.state.host.call(HostCall::Seek, self.machine)?;
            if let [position @ (1..), 0] = self.machine.stack.take()? {
                opens.extend([
                    Lit(position),
                    Lit(0),
                    Lit(fid),
                    Host(HostCall::Seek),
                    throw,
                    Inst::Op(Op::Drop),
                ]);
            }
        }
        Ok([opens, closes].concat())
    }

    /// Makes each reachable use of the compiler throw -21, with a message that names it.
    fn remove_compiler(&mut self, words: &mut Words, mut pending: Vec<WordId>) -> Outcome {
        let mut seen = EntitySet::new();
        while let Some(word) = pending.pop() {
            if !seen.insert(word) {
                continue;
            }
            let body = words[word].body.clone();
            pending.extend(body.steps.iter().filter_map(|step| match step.inst {
                Inst::Call(callee) => Some(callee),
                Inst::Token(xt) => Some(words.token(xt)?.word),
                _ => None,
            }));
            if !body.steps.iter().any(|step| matches!(step.inst, Inst::Compiler(_))) {
                continue;
            }
            let mut steps = Vec::new();
            for &step in &body.steps {
                let Inst::Compiler(number) = step.inst else {
                    steps.push(step);
                    continue;
                };
                let text = format!(
                    "`{}` needs the compiler, and a built program has none",
                    words::numbered(number).name
                );
                let string = [self.shared_string(text.as_bytes())?, text.len() as Cell].map(Inst::Lit);
                let throw =
                    [Inst::Lit(-21), Inst::Host(HostCall::Explain), Inst::Lit(-21), Inst::Op(Op::Throw)];
                steps.extend(string.into_iter().chain(throw).map(|inst| Step { inst, ..step }));
            }
            words.complete(word, Body { steps, ..Body::clone(&body) });
        }
        Ok(())
    }

    /// What is not zero in memory, but for the loader's variables that the program cannot read.
    fn segments(&mut self) -> Outcome<Vec<Segment>> {
        let known = |name: &str| self.dictionary.system.contains_key(name.as_bytes());
        let private = [(DP, "dp"), (BASE, "base"), (DATA_SPACE_END, "(pool)")]
            .map(|(at, name)| (!known(name) && !self.linkable).then_some(at));
        let (heap, end) = (self.machine.memory.dictionary_end(), self.machine.memory.end());
        // Where stores are not known, a program that never asked for the heap is taken to have left it alone.
        let has_heap = known("allocate") || known("resize");
        let (data_end, heap_end) =
            self.evaluator.trail.stores_end().unwrap_or((heap, if has_heap { end } else { heap }));
        let data_end = data_end.max(FIRST_ADDRESS + RESERVED as Cell).min(self.data_space_end());
        for address in private.into_iter().flatten().chain([STATE, POSITION]) {
            self.set_variable(address, 0);
        }
        let mut segments = Vec::new();
        for (start, end) in
            [(FIRST_ADDRESS, data_end), (self.data_space_end(), heap), (heap, heap_end.max(heap))]
        {
            add_segments(&mut segments, start, self.machine.memory.bytes(start, end - start)?);
        }
        Ok(segments)
    }
}

fn add_segments(segments: &mut Vec<Segment>, address: Cell, bytes: &[u8]) {
    const PAGE: [u8; 4096] = [0; _];
    let is_zero = |block: &[u8]| *block == PAGE[..block.len()];
    let mut offset = 0;
    loop {
        offset += bytes[offset..]
            .chunks(PAGE.len())
            .take_while(|page| is_zero(page))
            .map(<[u8]>::len)
            .sum::<usize>();
        let Some(zeros) = bytes[offset..].iter().position(|&byte| byte != 0) else { return };
        let start = offset + zeros;
        let len: usize =
            bytes[start..].chunks(BLOCK).take_while(|block| !is_zero(block)).map(<[u8]>::len).sum();
        offset = start
            + bytes[start..start + len].iter().rposition(|&byte| byte != 0).map_or(len, |last| last + 1);
        segments.push(Segment { address: address + start as Cell, bytes: bytes[start..offset].to_vec() });
    }
}
