//! The recognizers, which decide what a piece of text stands for.
//!
//! The result is a *translation*. A program sees one as its items on the stacks, under a *translation token*.

use ttc_runtime::internal::cell::{Cell, split};
use ttc_runtime::internal::machine::FIRST_ADDRESS;
use ttc_runtime::internal::machine::fixed::BASE;
use ttc_runtime::internal::op::Op;

use super::Interpreter;
use crate::ir::Inst;
use crate::loader::definition::Local;
use crate::loader::dictionary::{EntryId, FORTH, ROOT, Wid};
use crate::loader::error::{Error, Outcome};
use crate::loader::needs::Needs;
use crate::loader::space::{Owner, variable};
use crate::syntax::lexer::{self, Number};

/// The signs of `->`, `+>`, `@>`, `=>` and `'>`, in the order of their numbers.
const ACCESSES: &[u8] = b"-+@='";

pub enum Translation {
    Word(EntryId),
    Local(Local),
    /// A cell, a double or a float, as the code that pushes it.
    Literal(Vec<Inst>),
    String(Vec<u8>),
    /// The first word of a string in quotes, whose rest is still to be parsed.
    Quoted(Vec<u8>),
    /// The name of an environment variable.
    Environment(Vec<u8>),
    /// One of [`ACCESSES`], to the value, deferred word or local with this name.
    Access(usize, Vec<u8>),
    /// The address of a program's own three actions. Their items are on the stacks.
    Custom(Cell),
}

/// The translation tokens. `lib/recognizers.st` names them, and has 0 for none.
mod token {
    use super::Cell;
    pub const WORD: Cell = 1;
    pub const LOCAL: Cell = 2;
    pub const CELL: Cell = 3;
    pub const DOUBLE: Cell = 4;
    pub const FLOAT: Cell = 5;
    pub const STRING: Cell = 6;
    pub const QUOTED: Cell = 7;
    pub const ENVIRONMENT: Cell = 8;
    pub const ACCESS: Cell = 9;
}

pub type Recognized = Outcome<Option<Translation>>;
type Recognizer = fn(&mut Interpreter, &[u8]) -> Recognized;

/// In the order in which they are tried, until a program has looked at `rec-forth`.
const RECOGNIZERS: [Recognizer; 8] = [name, number, string, access, tick, body, environment, chosen];

/// The translation of a word of the source.
pub fn recognize(it: &mut Interpreter, text: &[u8]) -> Outcome<Translation> {
    let found = match it.parts.builtins.recognizer.filter(|_| it.owner() == Owner::Program) {
        Some(deferred) => run(it, &[Inst::Lit(deferred), Inst::Op(Op::Fetch), Inst::Op(Op::Execute)], text)?,
        None => RECOGNIZERS.iter().find_map(|recognizer| recognizer(it, text).transpose()).transpose()?,
    };
    found.ok_or_else(|| it.unknown(text))
}

/// Runs a recognizer that is written in Forth.
fn run(it: &mut Interpreter, code: &[Inst], text: &[u8]) -> Recognized {
    it.flush()?;
    let (line, depth) = (it.parts.input.line(), it.parts.input.depth());
    let offset = it.parts.input.start_of_last(text);
    let address = match (offset, it.parts.input.line_state().map(|state| &mut state.copy)) {
        (Some(offset), Some(Some(copy))) => *copy + offset as Cell,
        (Some(offset), Some(copy)) => {
            *copy.insert(it.parts.space.line_buffer(&mut it.machine.memory, depth, &line)?) + offset as Cell
        }
        _ => it.parts.space.shared_string(&mut it.machine.memory, text)?,
    };
    it.machine.stack.give([address, text.len() as Cell])?;
    // The phrase is empty, and this is no part of the program that a build should report.
    it.parts.phrase.insert(0, code);
    it.run_phrase(None).and_then(|()| pop(it))
}

/// A word, or while compiling a visible local.
fn name(it: &mut Interpreter, text: &[u8]) -> Recognized {
    if it.parts.definitions.is_to_compile() {
        local_or_word(it, text)
    } else {
        Ok(it.find(text)?.map(Translation::Word))
    }
}

pub fn local_or_word(it: &mut Interpreter, text: &[u8]) -> Recognized {
    match it.parts.definitions.local(text) {
        Some(local) => Ok(Some(Translation::Local(local))),
        None => Ok(it.find(text)?.map(Translation::Word)),
    }
}

/// `vocabulary:word`, with any number of vocabularies.
pub fn scoped(it: &mut Interpreter, text: &[u8]) -> Outcome<Option<EntryId>> {
    let mut names = text.split(|&byte| byte == b':');
    let Some(first) = names.next().filter(|first| first.len() < text.len()) else { return Ok(None) };
    let mut found = it.look_for(first)?;
    for name in names {
        let Some(wid) = found.and_then(|id| vocabulary(it, id)) else { return Ok(None) };
        found = it.search(wid, name)?;
    }
    Ok(found)
}

fn vocabulary(it: &Interpreter, id: EntryId) -> Option<Wid> {
    let entry = &it.parts.dictionary[id];
    match (&*entry.name, &*entry.meaning.code) {
        (b"forth", _) if entry.extent.is_none() => Some(FORTH),
        (b"root", _) if entry.extent.is_none() => Some(ROOT),
        (_, &[Inst::Lit(data), Inst::Call(action)])
            if &*it.parts.code.words()[action].name == "vocabulary does>" =>
        {
            it.parts.dictionary.wordlists.wid(it.machine.memory.cell(data).ok()?).ok()
        }
        _ => None,
    }
}

fn read_number(it: &mut Interpreter, text: &[u8]) -> Outcome<Option<Number>> {
    if !lexer::ignores_base(text) && it.parts.phrase.needs(&it.parts.code.analysis).include(Needs::BASE) {
        it.flush()?;
    }
    let base = if it.owner() == Owner::Library { 10 } else { variable(&it.machine.memory, BASE) };
    let number = lexer::number(text, base);
    if matches!(number, Some(Number::Single(_) | Number::Double(_))) {
        it.note_number(text)?;
    }
    Ok(number)
}

fn literal(number: Number) -> Translation {
    Translation::Literal(match number {
        Number::Single(cell) => vec![Inst::Lit(cell)],
        Number::Double(double) => <[_; 2]>::from(split(double)).map(Inst::Lit).into(),
        Number::Float(float) => vec![Inst::FLit(float.to_bits())],
    })
}

fn number(it: &mut Interpreter, text: &[u8]) -> Recognized {
    Ok(read_number(it, text)?.map(literal))
}

pub fn integer(it: &mut Interpreter, text: &[u8]) -> Recognized {
    Ok(read_number(it, text)?.filter(|number| !matches!(number, Number::Float(_))).map(literal))
}

/// On its own, this takes a point in place of an exponent too.
pub fn float(_: &mut Interpreter, text: &[u8]) -> Recognized {
    let with_exponent = || lexer::float(&[text, b"e"].concat()).filter(|_| text.contains(&b'.'));
    Ok(lexer::float(text).or_else(with_exponent).map(literal))
}

pub fn string(_: &mut Interpreter, text: &[u8]) -> Recognized {
    Ok(text.starts_with(b"\"").then(|| Translation::Quoted(text.into())))
}

pub fn access(it: &mut Interpreter, text: &[u8]) -> Recognized {
    let [sign, b'>', target @ ..] = text else { return Ok(None) };
    let Some(access) = ACCESSES.iter().position(|own| own == sign) else { return Ok(None) };
    Ok(name(it, target)?.map(|_| Translation::Access(access, target.into())))
}

/// One backquote gives a word's execution token, and two its name token.
pub fn tick(it: &mut Interpreter, text: &[u8]) -> Recognized {
    let inst = match text {
        [b'`', b'`', name @ ..] if let Some(id) = it.find(name)? => {
            it.push_name(Some(id))?;
            let cell = it.machine.stack.pop()?;
            it.parts.code.words().xt(cell).map_or(Inst::Lit(cell), Inst::Token)
        }
        [b'`', name @ ..] if let Some(id) = it.find(name)? => Inst::Token(it.xt_of(id)?),
        _ => return Ok(None),
    };
    Ok(Some(Translation::Literal(vec![inst])))
}

/// `<word>` or `<word+number>`.
pub fn body(it: &mut Interpreter, text: &[u8]) -> Recognized {
    let [b'<', inner @ .., b'>'] = text else { return Ok(None) };
    let mut parts = inner.splitn(2, |&byte| byte == b'+');
    let Some(id) = it.find(parts.next().unwrap_or_default())? else { return Ok(None) };
    let (data, offset) =
        (it.data_of(id)?, parts.next().map_or(Ok(Some(Number::Single(0))), |text| read_number(it, text))?);
    Ok(match offset {
        Some(Number::Single(offset)) if data != 0 => Some(literal(Number::Single(data.wrapping_add(offset)))),
        _ => None,
    })
}

pub fn environment(_: &mut Interpreter, text: &[u8]) -> Recognized {
    Ok(if let [b'$', b'{', name @ .., b'}'] = text {
        Some(Translation::Environment(name.into()))
    } else {
        None
    })
}

/// `float?1.` gives `1.` to `rec-float`.
pub fn chosen(it: &mut Interpreter, text: &[u8]) -> Recognized {
    let Some(mark) = text.iter().position(|&byte| byte == b'?').filter(|mark| mark + 1 < text.len()) else {
        return Ok(None);
    };
    let Some(id) = it.look_for(&[b"rec-", &text[..mark]].concat())? else { return Ok(None) };
    it.runnable(id).and_then(|code| run(it, &code, &text[mark + 1..]))
}

/// Pushes what a recognizer has made of the text at an address.
pub fn push(it: &mut Interpreter, found: Option<Translation>, [address, len]: [Cell; 2]) -> Outcome {
    let cells = match found {
        None => vec![0],
        Some(Translation::Word(id)) => it.push_name(Some(id)).map(|()| vec![token::WORD])?,
        Some(Translation::Local(local)) => vec![local.index.into(), token::LOCAL],
        Some(Translation::Literal(code)) => {
            let token = match code[..] {
                [Inst::FLit(_)] => token::FLOAT,
                [_] => token::CELL,
                _ => token::DOUBLE,
            };
            return it.perform(&[&code[..], &[Inst::Lit(token)]].concat());
        }
        Some(Translation::String(text)) => {
            vec![
                it.parts.space.shared_string(&mut it.machine.memory, &text)?,
                text.len() as Cell,
                token::STRING,
            ]
        }
        Some(Translation::Quoted(_)) => vec![address, len, token::QUOTED],
        Some(Translation::Environment(name)) => {
            vec![address + len - 1 - name.len() as Cell, name.len() as Cell, token::ENVIRONMENT]
        }
        Some(Translation::Access(access, name)) => {
            it.machine.stack.push(access as Cell)?;
            match it.parts.definitions.local(&name) {
                Some(local) => it.machine.stack.push(local.index.into())?,
                None => it.expect(&name).and_then(|id| it.push_xt(id))?,
            }
            vec![token::ACCESS]
        }
        Some(Translation::Custom(token)) => vec![token],
    };
    Ok(cells.into_iter().try_for_each(|cell| it.machine.stack.push(cell))?)
}

/// Pops a translation.
pub fn pop(it: &mut Interpreter) -> Recognized {
    let (token, machine) = (it.machine.stack.pop()?, &mut *it.machine);
    let refusal = || Error::throw(-12, format!("this is no translation: its token is {token}"));
    let definition = it.parts.definitions.all().last();
    let local = |index: Cell| definition?.locals().find(|(_, local)| Cell::from(local.index) == index);
    let mut text = || {
        Outcome::Ok(
            machine.stack.take().and_then(|[address, len]| machine.memory.bytes(address, len))?.to_vec(),
        )
    };
    Ok(Some(match token {
        0 => return Ok(None),
        token::STRING => Translation::String(text()?),
        token::QUOTED => Translation::Quoted(text()?),
        token::ENVIRONMENT => Translation::Environment(text()?),
        token::WORD => Translation::Word(
            it.parts.dictionary.expect_named_by(machine.stack.pop()?).map_err(|_| refusal())?,
        ),
        token::LOCAL => Translation::Local(local(machine.stack.pop()?).ok_or_else(refusal)?.1),
        token::CELL => literal(Number::Single(machine.stack.pop()?)),
        token::DOUBLE => Translation::Literal(machine.stack.take::<2>()?.map(Inst::Lit).into()),
        token::FLOAT => literal(Number::Float(machine.floats.pop()?)),
        token::ACCESS => {
            let name = match local(machine.stack.peek(0)?) {
                Some((name, _)) => machine.stack.pop().map(|_| name.to_vec())?,
                None => it.pop_xt().map(|id| it.parts.dictionary[id].name.to_vec())?,
            };
            let access =
                usize::try_from(it.machine.stack.pop()?).ok().filter(|&access| access < ACCESSES.len());
            Translation::Access(access.ok_or_else(refusal)?, name)
        }
        FIRST_ADDRESS.. => Translation::Custom(token),
        _ => return Err(refusal()),
    }))
}
