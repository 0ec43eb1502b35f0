//! An image as text. All that this knows of ops and threadings comes from the op table and the image's encoding.

use std::collections::BTreeMap;
use std::fmt::Write;

use ttc_lang::source::Source;
use ttc_runtime::Image;
use ttc_runtime::internal::cell::{Cell, FIRST_XT};
use ttc_runtime::internal::code::{Header, Item, Piece, Reader};
use ttc_runtime::internal::host::HostCall;
use ttc_runtime::internal::image::{Lines, Section};
use ttc_runtime::internal::interpreter::Position;
use ttc_runtime::internal::machine::Frame;
use ttc_runtime::internal::op::{Form, Opcode, Operand};

use super::show;

/// Raw bytes on a line. A longer instruction goes on below.
const ROW_BYTES: usize = 8;
/// Characters of a source line.
const LONGEST_LINE: usize = 120;

/// A header or an instruction.
struct Row {
    offset: usize,
    start: Piece,
    /// Each with its offset.
    operands: Vec<(usize, Cell)>,
}

struct Lister<'a> {
    image: &'a Image<'a>,
    lines: Lines<'a>,
    /// The lines of each source that is at hand, by its name.
    sources: BTreeMap<&'a str, Vec<&'a str>>,
    /// The name of each definition, by its offset.
    names: BTreeMap<usize, String>,
    text: String,
}

/// The listing of an image that is `size` bytes long. It quotes the lines of any sources given.
pub fn text(image: &Image, size: usize, sources: &[Source]) -> String {
    let rows = rows(image);
    // Several texts can have one name, and then a line could be from any of them.
    let is_alone =
        |source: &&Source| sources.iter().all(|other| other.name != source.name || other.text == source.text);
    let sources =
        sources.iter().filter(is_alone).map(|source| (&*source.name, source.text.lines().collect()));
    let (lines, names) = (image.lines(), names(image, &rows));
    let mut lister = Lister { image, lines, sources: sources.collect(), names, text: String::new() };
    lister.summary(size);
    lister.token_table();
    lister.execution_tokens();
    let definitions: Vec<_> = rows.chunk_by(|_, next| !matches!(next.start, Piece::Header(_))).collect();
    let ends = definitions.iter().skip(1).map(|next| next[0].offset).chain([image.code().bytes.len()]);
    definitions.iter().zip(ends).for_each(|(rows, end)| lister.definition(rows, end));
    lister.text
}

fn rows(image: &Image) -> Vec<Row> {
    let mut rows: Vec<Row> = Vec::new();
    let walked = image.code().walk(0, &mut |offset, piece| {
        match (piece, rows.last_mut()) {
            (Piece::Operand(_, value), Some(row)) => row.operands.push((offset, value)),
            _ => rows.push(Row { offset, start: piece, operands: Vec::new() }),
        }
        Ok(())
    });
    debug_assert!(walked.is_ok(), "the verifier has walked this code");
    rows
}

/// Text from an image, which could hold anything.
fn harmless(text: &str) -> String {
    text.chars().take(LONGEST_LINE).map(|c| if c.is_control() { ' ' } else { c }).collect()
}

/// A stripped image has the names of its exports only, and each other word is called after its offset.
fn names(image: &Image, rows: &[Row]) -> BTreeMap<usize, String> {
    let mut known = BTreeMap::new();
    for section in [Section::Exports, Section::Names] {
        let mut entries = Reader::at(image.section(section), 0);
        while let Some((name, offset)) = entries.counted().zip(entries.index()) {
            known.insert(offset as usize, harmless(&String::from_utf8_lossy(name)));
        }
    }
    let named = |&Row { offset, start, .. }: &Row| match start {
        Piece::Header(Header::Constant(value)) => Some((offset, format!("constant {value}"))),
        Piece::Header(Header::Value(routine, address)) => {
            Some((offset, format!("{routine:?} [{address}]").to_lowercase()))
        }
        Piece::Header(_) => {
            Some((offset, known.remove(&offset).unwrap_or_else(|| format!("word_{offset:04x}"))))
        }
        _ => None,
    };
    rows.iter().filter_map(named).collect()
}

impl Lister<'_> {
    fn name(&self, offset: usize) -> &str {
        self.names.get(&offset).map_or("?", String::as_str)
    }

    fn summary(&mut self, size: usize) {
        let entry = self.image.entry() as usize;
        let (threading, name) = (self.image.threading().name(), self.name(entry).to_owned());
        _ = writeln!(
            self.text,
            "{threading} threading, {size} bytes; the entry is {name} at {entry:04x}\n\nsections"
        );
        for &section in Section::ALL {
            if let len @ 1.. = self.image.section(section).len() {
                _ = writeln!(self.text, "  {:<10}{len:>8}", format!("{section:?}").to_lowercase());
            }
        }
    }

    fn token_table(&mut self) {
        let table = self.image.code().table;
        if table.count() > 0 {
            self.text.push_str("\nopcode table\n");
        }
        for token in table.opcodes() {
            let meaning = match table.item(token) {
                Some(Item::Use(offset)) => format!("{} at {offset:04x}", self.name(offset as usize)),
                Some(Item::Op(opcode)) => {
                    let parts: Vec<_> = opcode.parts().iter().map(|op| op.signature().name).collect();
                    let form = match opcode.form() {
                        Form::Natural => String::new(),
                        form => format!(" ({form:?})").to_lowercase(),
                    };
                    parts.join(", ") + &form
                }
                None => "?".into(),
            };
            _ = writeln!(self.text, "  {token:02x}  {meaning}");
        }
    }

    fn execution_tokens(&mut self) {
        let entries = self.image.section(Section::Tokens).as_chunks().0;
        if !entries.is_empty() {
            self.text.push_str("\nexecution tokens\n");
        }
        for (xt, &entry) in (FIRST_XT..).zip(entries) {
            if let Some(offset) = u32::from_le_bytes(entry).checked_sub(1) {
                let name = self.name(offset as usize).to_owned();
                _ = writeln!(self.text, "  {xt}  {name} at {offset:04x}");
            }
        }
    }

    fn definition(&mut self, rows: &[Row], end: usize) {
        let (start, name) = (rows[0].offset, self.name(rows[0].offset).to_owned());
        _ = writeln!(self.text, "\n{name}: {}", show::counted((end - start) as i64, "byte"));
        let mut shown = None;
        for (row, end) in rows.iter().zip(rows[1..].iter().map(|next| next.offset).chain([end])) {
            let meaning = match row.start {
                Piece::Header(Header::Word { slots }) => {
                    format!("(header: {})", show::counted(slots, "slot"))
                }
                Piece::Header(_) | Piece::Operand(..) => "(header)".into(),
                Piece::Item(item, opcode) => {
                    let after_item = row.operands.first().map_or(end, |&(offset, _)| offset);
                    self.source_lines(after_item, opcode, &mut shown);
                    self.instruction(item, opcode, &row.operands)
                }
            };
            let mut meaning = Some(meaning);
            let bytes = self.image.code().bytes[row.offset..end].chunks(ROW_BYTES);
            for (offset, bytes) in (row.offset..).step_by(ROW_BYTES).zip(bytes) {
                let digits: String = bytes.iter().map(|byte| format!("{byte:02x} ")).collect();
                let line = format!("  {offset:04x}  {digits:<24} {}", meaning.take().unwrap_or_default());
                _ = writeln!(self.text, "{}", line.trim_end());
            }
        }
    }

    /// Names each line that the parts of an instruction come from, unless it is the one that was named last.
    /// The line table knows an instruction by the offset after its item.
    fn source_lines(&mut self, offset: usize, opcode: Opcode, shown: &mut Option<Frame>) {
        for part in 0..opcode.parts().len() as u8 {
            let mut frames = self.lines.frames(Position { offset: offset as u32, part });
            let Some(frame) = frames.next().filter(|&frame| shown.replace(frame) != Some(frame)) else {
                continue;
            };
            let file = self.lines.name(frame.file);
            let mut line = format!("  \\ {}:{}", harmless(file), frame.line);
            if frames.next().is_some() {
                _ = write!(line, " (inlined {})", harmless(self.lines.name(frame.word)));
            }
            let index = (frame.line as usize).wrapping_sub(1);
            if let Some(text) = self.sources.get(file).and_then(|lines| lines.get(index)) {
                _ = write!(line, "  {}", harmless(text.trim()));
            }
            _ = writeln!(self.text, "{line}");
        }
    }

    /// A fused op is its parts, with commas between them.
    fn instruction(&self, item: Item, opcode: Opcode, operands: &[(usize, Cell)]) -> String {
        if let Item::Use(offset) = item {
            let verb = if opcode == Opcode::WORD { "call " } else { "" };
            return format!("{verb}{}", self.name(offset as usize));
        }
        let mut values = operands.iter();
        let parts = opcode.parts().iter().map(|op| {
            let operands = op.operands().iter().zip(&mut values);
            operands.fold(op.signature().name.to_owned(), |text, (&kind, &(_, value))| {
                text + " " + &self.operand(kind, value)
            })
        });
        parts.collect::<Vec<_>>().join(", ")
    }

    fn operand(&self, kind: Operand, value: Cell) -> String {
        let name = match kind {
            Operand::Float => Some(show::float(f64::from_bits(value as u64))),
            Operand::Branch => Some(format!("-> {value:04x}")),
            Operand::Word => Some(self.name(value as usize).into()),
            Operand::Slot | Operand::Counter => Some(format!("slot{value}")),
            Operand::Service => HostCall::from_number(value as u8).map(|call| call.signature().name.into()),
            Operand::Import => self.image.import_name(value as usize).map(harmless),
            _ => None,
        };
        name.unwrap_or_else(|| value.to_string())
    }
}
