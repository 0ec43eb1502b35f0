//! `ttc build --emit=ir`: each word that can run, as the passes leave it for a back end.

use std::fmt::Write;

use ttc_compiler::passes::{self, Optimizer};
use ttc_lang::ir::effect::{Effect, Effects, Span};
use ttc_lang::ir::{Inst, Words};
use ttc_lang::program::Program;

pub fn text(program: &Program, mut optimizer: Optimizer) -> String {
    let (words, mut effects, mut text) = (&program.words, Effects::default(), String::new());
    for word in passes::reachable(program, &mut optimizer).words {
        let effect = effects.infer(word, &words.imports, |word| optimizer.body(words, word));
        _ = writeln!(text, "{word} {} {}", words[word].name, comment(effect));
        for step in &optimizer.body(words, word).steps {
            let indent = if matches!(step.inst, Inst::Label(_)) { "  " } else { "    " };
            _ = writeln!(text, "{indent}{}", instruction(step.inst, words));
        }
        text.push('\n');
    }
    text
}

fn comment(effect: Effect) -> String {
    let span = |span: Option<Span>| match span {
        Some(Span { takes, leaves }) if effect.returns => format!("{takes} -- {leaves}"),
        Some(Span { takes, .. }) => format!("{takes} -- never"),
        None => "varies".into(),
    };
    match effect.floats {
        Some(Span { takes: 0, leaves: 0 }) => format!("( {} )", span(effect.cells)),
        floats => format!("( {} ) ( F: {} )", span(effect.cells), span(floats)),
    }
}

pub fn instruction(inst: Inst, words: &Words) -> String {
    match inst {
        Inst::Op(op) => op.signature().name.into(),
        Inst::Lit(cell) => format!("lit {cell}"),
        Inst::FLit(bits) => format!("flit {:e}", f64::from_bits(bits)),
        Inst::Token(xt) => {
            format!("token {xt} {}", words.token(xt).map_or("", |token| &words[token.word].name))
        }
        Inst::Call(word) => format!("call {word} {}", words[word].name),
        Inst::Host(call) => format!("host {}", call.signature().name),
        Inst::Import(index) => format!("import {}", words.imports[index as usize].name),
        Inst::Compiler(number) => format!("compiler {number}"),
        Inst::Get(slot) => format!("get {slot}"),
        Inst::Set(slot) => format!("set {slot}"),
        Inst::FGet(slot) => format!("fget {slot}"),
        Inst::FSet(slot) => format!("fset {slot}"),
        Inst::Pick(above) => format!("pick {above}"),
        Inst::Need(cells) => format!("need {cells}"),
        Inst::Label(label) => format!("{label}:"),
        Inst::Jump(label) => format!("jump {label}"),
        Inst::JumpIfZero(label) => format!("jump-if-zero {label}"),
        Inst::JumpIfNonZero(label) => format!("jump-if-nonzero {label}"),
        Inst::Loop(slot, label) => format!("loop {slot} {label}"),
        Inst::PlusLoop(slot, label) => format!("+loop {slot} {label}"),
        Inst::Exit => "exit".into(),
    }
}
