//! What each pass makes of a short piece of code. That the results behave the same is shown by the
//! property tests, which run random programs at every level.

use cranelift_entity::EntityRef;
use ttc_lang::ir::{Body, Inst, Label, Site, Slot, Step, TOP_LEVEL_NAME, Token, WordId, Words};
use ttc_runtime::internal::cell::Cell;
use ttc_runtime::internal::machine::Frame;
use ttc_runtime::internal::op::{Op, Purity};

use super::evaluate::evaluate;
use super::{Level, Optimizer, Prices, Target, factor};

/// Reads IR: ops by name, numbers, and `kind:n` for the rest. Each line is a site.
fn assemble(text: &str) -> Body {
    let mut body = Body { labels: 10, slots: 10, ..Body::default() };
    for (line, text) in (1..).zip(text.lines()) {
        let site = body.sites.push(Site { frame: Frame { line, ..Frame::default() }, caller: None });
        body.steps.extend(text.split_whitespace().map(|name| Step { inst: inst(name), site: site.into() }));
    }
    body.steps.push(Step { inst: Inst::Exit, site: None.into() });
    body
}

fn inst(name: &str) -> Inst {
    let (kind, n) = name.split_once(':').map_or((name, 0), |(kind, n)| (kind, n.parse().unwrap()));
    match kind {
        "get" => Inst::Get(Slot::new(n)),
        "set" => Inst::Set(Slot::new(n)),
        "label" => Inst::Label(Label::new(n)),
        "jump" => Inst::Jump(Label::new(n)),
        "jz" => Inst::JumpIfZero(Label::new(n)),
        "jnz" => Inst::JumpIfNonZero(Label::new(n)),
        "call" => Inst::Call(WordId::new(n)),
        "token" => Inst::Token(EntityRef::new(n)),
        "need" => Inst::Need(n as u8),
        "copy" => Inst::Pick(n as u8),
        "exit" => Inst::Exit,
        _ => match Op::WORDS.iter().find(|op| op.signature().name == name) {
            Some(&op) => Inst::Op(op),
            None => Inst::Lit(name.parse().unwrap()),
        },
    }
}

/// Optimises the last of some words. Each has an xt of its own number.
fn optimize(texts: &[&str]) -> Body {
    let mut words = Words::default();
    for text in texts {
        let (word, xt) = (words.add("word", assemble(text)), words.new_token());
        words.bind(xt, Token { word, data: 0 });
    }
    Body::clone(&Optimizer::new(Level::Speed, Target::Threaded).body(&words, WordId::new(texts.len() - 1)))
}

#[track_caller]
fn check(texts: &[&str], expected: &str) {
    let insts = |body: Body| body.steps.iter().map(|step| step.inst).collect::<Vec<_>>();
    assert_eq!(insts(optimize(texts)), insts(assemble(expected)));
}

#[test]
fn constants_fold_through_shuffles() {
    check(&["2 3 swap over * +"], "9");
    check(&["4096 swap 8 * +"], "3 lshift 4096 +");
    check(&["4096 swap 1 - 8 * + @"], "3 lshift 4088 + @");
    check(&["2 pick 2 roll"], "copy:2 rot");
}

#[test]
fn a_fault_is_not_folded() {
    check(&["1 0 /"], "1 0 /");
    check(&["0 @ drop"], "0 @ drop");
}

#[test]
fn removed_code_leaves_its_check() {
    check(&["swap swap"], "need:2");
    check(&["swap swap +"], "+");
    check(&["dup drop \n 1 +"], "need:1 1 +");
    check(&["dup @ swap swap"], "dup @");
}

#[test]
fn a_cell_stays_where_a_throw_can_show_it() {
    check(&["5 0 @ throw 0 @ +"], "5 0 @ throw 0 @ +");
}

#[test]
fn conditions_are_threaded() {
    check(&["0= jz:0 1 label:0"], "jnz:0 1 label:0");
    check(&["dup jz:0 dup label:0", "call:0 0= jz:0 7 label:0"], "dup jnz:0 drop 7 label:0");
    check(&["jz:0 -1 jump:1 label:0 0 label:1 jz:2 7 label:2"], "jz:0 7 label:0");
    check(&["0 jz:0 1 @ label:0"], "");
}

#[test]
fn a_while_loop_is_tested_at_its_end() {
    check(&["label:0 dup jz:1 @ jump:0 label:1"], "dup jz:0 label:1 @ dup jnz:1 label:0");
}

#[test]
fn a_known_token_is_inlined() {
    check(&["1 +", "execute", "2 token:0 call:1"], "3");
}

#[test]
fn short_lived_slots_go() {
    check(&["set:0 drop get:0"], "nip");
    check(&["set:0 get:0 get:0 *"], "dup *");
    check(&["set:1 set:0 get:0 get:1 -"], "-");
    check(&["5 set:0 label:0 get:0 @ jz:0"], "label:0 5 @ jz:0");
}

#[test]
fn inlined_code_keeps_its_frames() {
    let body = optimize(&["\n\n@", "\ncall:0", "call:1"]);
    let lines: Vec<u32> = body.frames(body.steps[0].site).map(|frame| frame.line).collect();
    assert_eq!((body.steps[0].inst, lines), (Inst::Op(Op::Fetch), vec![3, 2, 1]));
}

#[test]
fn code_that_runs_once_gets_only_the_smallest_words() {
    let calls = |top_level: &str| {
        let mut words = Words::default();
        words.add("word", assemble("@ 1 + @ 2 + @ 3 + @"));
        let entry = words.add(TOP_LEVEL_NAME, assemble(top_level));
        let body = Optimizer::new(Level::Speed, Target::Threaded).body(&words, entry);
        body.steps.iter().filter(|step| matches!(step.inst, Inst::Call(_))).count()
    };
    assert_eq!(calls("call:0"), 1);
    assert_eq!(calls("label:0 call:0 dup jnz:0"), 0);
}

#[test]
fn repeats_become_a_word_unless_they_span_lines() {
    let live_words = |separator: &str| {
        let mut words = Words::default();
        let entry =
            words.add("word", assemble(&["@", "c@", "negate", "uw@", "abs", ""].join(separator).repeat(5)));
        factor::factor(&mut words, vec![entry], Prices { unit: 1, call: 1, word: 3 });
        (words.count(), words[entry].body.steps.len())
    };
    assert_eq!(live_words(" "), (2, 6));
    assert_eq!(live_words("\n"), (1, 26));
}

#[test]
fn a_long_chain_of_calls_needs_little_stack() {
    let mut words = Words::default();
    let first = words.add("word", Body::of([Inst::Lit(0)]));
    let last = (0..100_000).fold(first, |callee, _| {
        words.add("word", Body::of([Inst::Call(callee), Inst::Lit(1), Inst::Op(Op::Add)]))
    });
    let body = Optimizer::new(Level::Speed, Target::Native).body(&words, last);
    assert_eq!(body.steps[0].inst, Inst::Lit(100_000));
}

/// The laws in the rows of the op table, held against the ops' meanings.
#[test]
fn the_facts_of_each_op_are_true() {
    let cells = [Cell::MIN, -7, -1, 0, 1, 2, 7, 64, Cell::MAX].map(Inst::Lit);
    let floats = [f64::NAN, -1.5, 0.0, 2.0].map(|float| Inst::FLit(float.to_bits()));
    let run = |op, arguments: &[Inst]| evaluate(op, arguments).map(Vec::from_iter);
    for &op in Op::WORDS.iter().filter(|op| op.facts().foldable) {
        let (facts, signature) = (op.facts(), op.signature());
        let [takes_cells, takes_floats] = [signature.cells.takes, signature.floats.takes].map(usize::from);
        for (a, b) in (0..cells.len()).flat_map(|a| (0..cells.len()).map(move |b| (a, b))) {
            let choose =
                |from: &[Inst], count| Vec::from_iter((0..count).map(|nth| from[(a + nth * b) % from.len()]));
            let arguments = [choose(&cells, takes_cells), choose(&floats, takes_floats)].concat();
            let holds = |truth: bool, law: &str| assert!(truth, "{op:?} {arguments:?}: {law}");
            let Some(results) = run(op, &arguments) else {
                holds(facts.purity != Purity::Pure || signature.cells.leaves > 4, "pure");
                continue;
            };
            let gives =
                |op, arguments: &[Inst], expected: &[Inst]| run(op, arguments).as_deref() == Some(expected);
            let (x, y) = (arguments[0], arguments[arguments.len() - 1]);
            let literal = |n: i8| Inst::Lit(n.into());
            holds(!facts.gives_flag || matches!(results[..], [Inst::Lit(0 | -1)]), "flag");
            holds(facts.mirror.is_none_or(|mirror| gives(mirror, &[y, x], &results)), "mirror");
            holds(facts.opposite.is_none_or(|other| !gives(other, &arguments, &results)), "opposite");
            holds(facts.identity.is_none_or(|n| gives(op, &[x, literal(n)], &[x])), "identity");
            holds(facts.absorbing.is_none_or(|n| gives(op, &[x, literal(n)], &[literal(n)])), "absorbing");
            let pictured =
                facts.picture().map(|picture| picture.iter().map(|&nth| arguments[usize::from(nth)]));
            holds(pictured.is_none_or(|pictured| pictured.eq(results.iter().copied())), "shuffle");
            for z in cells.into_iter().filter(|_| facts.associative) {
                let right = run(op, &[x, run(op, &[y, z]).unwrap()[0]]);
                holds(run(op, &[results[0], z]) == right, "associative");
            }
        }
    }
}
