//! The input source, as a program reads and changes it.

use ttc_runtime::internal::cell::{Cell, flag};
use ttc_runtime::internal::host::STDIN;
use ttc_runtime::internal::op::Op;

use super::declare;
use crate::ir::Inst;
use crate::loader::host::FIRST_SOURCE_ID;
use crate::loader::input::{Input, Origin};
use crate::loader::memory::{DP, POSITION};
use crate::loader::state::{Interpreter, Outcome};

declare! {
    /// The text up to a delimiter, or to the end of the line.
    Ordinary "parse" "( xchar \"text\" -- addr u )" => |it| {
        let text = it.pop().map(|delimiter| it.parse_extended(delimiter))?;
        it.push_text(&text)
    };
    /// The next word of the line, which is empty at its end.
    Ordinary "parse-name" "( \"name\" -- addr u )" => |it| it.push_name();
    /// The same as `parse-name`.
    Ordinary "name" "( \"name\" -- addr u )" => |it| it.push_name();
    /// Skips delimiters, and copies the text up to the next one to `here` as a counted string.
    Ordinary "word" "( char \"text\" -- addr )" => |it| it.word();
    /// The current line.
    Ordinary "source" "( -- addr u )" => |it| it.source().and_then(|line| it.give(line));
    /// -1 in `evaluate`, in a file an id that `read-line` takes, and 0 once the source has ended.
    Ordinary "source-id" "( -- id )" => |it| it.give([it.source_id()]);
    /// Moves to the next line of the file, if there is one.
    Ordinary "refill" "( -- flag )" => |it| {
        let refilled = it.refill();
        it.give([flag(refilled)])
    };
    /// Where the input is, for `restore-input`.
    Ordinary "save-input" "( -- x1 x2 x3 x4 4 )" => |it| {
        let (start, number) = it.inputs.last().map_or((0, 0), |input| (input.line_start(), input.number));
        it.give([start as Cell, number.into(), it.variable(POSITION), it.source_id(), 4])
    };
    /// Goes back to where `save-input` was in the same source. The flag is true if it cannot.
    Ordinary "restore-input" "( i*x n -- flag )" => |it| it.restore_input();
    /// The name of the file that is being loaded.
    Ordinary "sourcefilename" "( -- addr u )" => |it| {
        let name = it.sources.get(it.place.file as usize).map(|source| source.name.clone()).unwrap_or_default();
        it.shared_string(name.as_bytes()).and_then(|address| it.give([address, name.len() as Cell]))
    };
    /// The number of the line that is being loaded.
    Ordinary "sourceline#" "( -- u )" => |it| it.give([it.place.line.into()]);

    /// Interprets a string.
    Ordinary "evaluate" "( i*x addr u -- j*x )" => |it| it.with_string(|it| it.interpret().and_then(|()| it.flush()));
    /// Runs a token with a string as the input.
    Ordinary "execute-parsing" "( i*x addr u xt -- j*x )" => |it| {
        let xt = it.pop()?;
        it.with_string(|it| it.perform(&[Inst::Lit(xt), Inst::Op(Op::Execute)]))
    };
    /// Loads a file.
    Ordinary "include" "( i*x \"file\" -- j*x )" => |it| it.include_named(false);
    /// Loads a file, unless that has been done.
    Ordinary "require" "( i*x \"file\" -- i*x )" => |it| it.include_named(true);
    /// The same as `require`.
    Ordinary "needs" "( i*x \"file\" -- i*x )" => |it| it.include_named(true);
    /// Loads the file with this name.
    Ordinary "included" "( i*x addr u -- j*x )" => |it| it.pop_string().and_then(|name| it.include(&name, false));
    /// Loads the file with this name, unless that has been done.
    Ordinary "required" "( i*x addr u -- i*x )" => |it| it.pop_string().and_then(|name| it.include(&name, true));
    /// Loads the rest of an open file, and closes it.
    Ordinary "include-file" "( i*x fid -- j*x )" => |it| match it.pop()? {
        STDIN if it.options.building => it.refuse(-21, "standard input cannot be used while a program is being built"),
        STDIN => it.load_open_file(STDIN, "<stdin>"),
        fid => it.load_open_file(fid, "<open file>"),
    };
}

impl Interpreter<'_> {
    fn push_name(&mut self) -> Outcome {
        let name = self.parse_name();
        self.push_text(&name)
    }

    fn word(&mut self) -> Outcome {
        let text = match self.pop()? as u8 {
            b' ' => self.parse_name(),
            delimiter => {
                let rest = self.unparsed();
                let start = rest.iter().take_while(|&&byte| byte == delimiter).count();
                let len = rest[start..].iter().take_while(|&&byte| byte != delimiter).count();
                self.take(rest, start..start + len)
            }
        };
        let (here, counted) = (self.variable(DP), self.counted(&text)?);
        self.write(here, &[&counted[..], b" "].concat())?;
        self.give([here])
    }

    pub(super) fn counted(&mut self, text: &[u8]) -> Outcome<Vec<u8>> {
        match u8::try_from(text.len()) {
            Ok(len) => Ok([&[len], text].concat()),
            Err(_) => self.refuse(
                -18,
                format!("a counted string holds at most 255 bytes, and this has {}", text.len()),
            ),
        }
    }

    fn source_id(&self) -> Cell {
        match self.inputs.last().map(|input| input.origin) {
            Some(_) if self.is_at_prompt() => 0,
            Some(Origin::File(file)) => FIRST_SOURCE_ID + Cell::from(file),
            Some(_) => -1,
            None => 0,
        }
    }

    fn restore_input(&mut self) -> Outcome {
        let count = usize::try_from(self.pop()?).unwrap_or(usize::MAX);
        let saved = <[Cell; 4]>::try_from(&*self.machine.stack.top(count)?).ok();
        self.machine.stack.set_depth(self.machine.stack.depth() - count);
        self.machine.burn(1)?;
        let restored = saved.filter(|&[start, number, _, id]| {
            id == self.source_id() && self.seek_line(start as usize, number as u32)
        });
        if let Some([_, _, position, _]) = restored {
            self.set_variable(POSITION, position);
        }
        self.give([flag(restored.is_none())])
    }

    fn with_string(&mut self, action: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        let address = self.machine.stack.top(2)?[0];
        let text = self.pop_string()?;
        // Every string in progress is a copy, so together they count as source.
        let len = text.len();
        self.source_bytes += len;
        let outcome =
            self.state.within_limit(self.source_bytes, crate::limits::SOURCE_BYTES, "bytes of source");
        let outcome =
            outcome.and_then(|()| self.with_input(Input::new(Origin::Memory(address), text.into()), action));
        self.source_bytes -= len;
        outcome
    }

    /// A name in double quotes may have spaces in it.
    fn include_named(&mut self, once: bool) -> Outcome {
        let name = if self.unparsed().trim_ascii_start().starts_with(b"\"") {
            self.parse(b'"');
            self.parse(b'"').0
        } else {
            self.expect_name()?
        };
        self.include(&name, once)
    }
}
