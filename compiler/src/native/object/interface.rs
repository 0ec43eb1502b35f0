//! Words as C functions, in both directions.
//!
//! Cells are `int64_t` and floats are `double`; cells come first, and each kind deepest first. One result is
//! returned, and several go through pointers after the arguments.

use std::collections::BTreeMap;
use std::fmt::Write;

use ttc_lang::ir::Import;
use ttc_lang::ir::effect::{Effect, Span};

use crate::native::Error;

/// The C side of a word.
pub struct Function {
    /// Its name in Forth.
    pub word: String,
    /// Its name in C.
    pub symbol: String,
    /// Its effects on the data stack and the float stack; `None` if it works on the stacks themselves.
    spans: Option<[Span; 2]>,
}

/// An argument or a result.
#[derive(Clone, Copy)]
struct Item {
    /// `cell` or `float`.
    kind: &'static str,
    c_type: &'static str,
    index: u32,
}

impl Function {
    fn items(&self, count: impl Fn(Span) -> u32) -> Vec<Item> {
        let kinds =
            [("cell", "int64_t"), ("float", "double")].into_iter().zip(self.spans.unwrap_or_default());
        kinds
            .flat_map(|((kind, c_type), span)| {
                (0..count(span)).map(move |index| Item { kind, c_type, index })
            })
            .collect()
    }

    fn arguments(&self) -> Vec<Item> {
        self.items(|span| span.takes)
    }

    /// The result that is returned, and those that go through pointers.
    fn results(&self) -> (Option<Item>, Vec<Item>) {
        match self.items(|span| span.leaves)[..] {
            [only] => (Some(only), Vec::new()),
            ref several => (None, several.to_vec()),
        }
    }

    fn prototype(&self, name: &str) -> String {
        let (returned, pointers) = self.results();
        let arguments = self
            .arguments()
            .into_iter()
            .map(|Item { kind, c_type, index }| format!("{c_type} {kind}{index}"));
        let pointers =
            pointers.into_iter().map(|Item { kind, c_type, index }| format!("{c_type} *{kind}{index}_out"));
        let parameters = arguments.chain(pointers).collect::<Vec<_>>().join(", ");
        let parameters = if parameters.is_empty() { "void" } else { &parameters };
        format!("{} {name}({parameters})", returned.map_or("void", |item| item.c_type))
    }
}

/// A name in C: each character that C does not allow becomes an underscore.
fn identifier(name: &str) -> String {
    name.chars().map(|character| if character.is_ascii_alphanumeric() { character } else { '_' }).collect()
}

/// The C names of one program.
pub struct Interface {
    /// What the names of a library's exports start with. An executable has none.
    pub library: Option<String>,
    /// The host words that can be reached, by index.
    pub imports: BTreeMap<u32, Function>,
    exports: Vec<Function>,
}

impl Interface {
    pub fn new(library: Option<&str>) -> Interface {
        let prefix = |name: &str| match name.starts_with(|first: char| first.is_ascii_alphabetic()) {
            true => identifier(name),
            false => format!("forth_{}", identifier(name)),
        };
        Interface { library: library.map(prefix), imports: BTreeMap::new(), exports: Vec::new() }
    }

    /// What the names of the runtime's public functions start with. Two libraries in one program do not share any.
    pub fn public_prefix(&self) -> String {
        self.library.as_ref().map_or_else(|| "ttc_".into(), |library| format!("ttc_{library}_"))
    }

    /// A private symbol of the runtime. It has a dot, so no C function can have the same name.
    pub fn symbol(&self, name: &str) -> String {
        format!("{}.{name}", self.public_prefix().strip_suffix('_').unwrap_or_default())
    }

    pub fn import(&mut self, index: u32, import: &Import) {
        let spans = Some([import.cells.into(), import.floats.into()]);
        let lead = if import.name.starts_with(|first: char| first.is_ascii_digit()) { "_" } else { "" };
        let symbol = format!("{lead}{}", identifier(&import.name));
        self.imports.insert(index, Function { word: import.name.clone(), symbol, spans });
    }

    pub fn export(&mut self, word: &str, effect: Effect) -> Result<(), Error> {
        // More parameters than C promises to allow go on the stacks instead.
        let few = |spans: &[Span; 2]| spans.iter().map(|span| span.takes + span.leaves).sum::<u32>() <= 127;
        let symbol = format!("{}_{}", self.library.as_deref().unwrap_or_default(), identifier(word));
        if let Some(other) = self.exports.iter().find(|other| other.symbol == symbol) {
            return Err(Error::SameName(other.word.clone(), word.into()));
        }
        self.exports.push(Function {
            word: word.into(),
            symbol,
            spans: effect.fixed().map(Into::into).filter(few),
        });
        Ok(())
    }

    /// What a C program includes.
    pub fn header(&self) -> String {
        let mut functions = String::new();
        let comment = |word: &str| word.replace("*/", "* /").replace("/*", "/ *");
        for export in &self.exports {
            let note = if export.spans.is_some() { "" } else { ", on the stacks: use push and pop" };
            _ = writeln!(
                functions,
                "/* {}{note} */\n{};",
                comment(&export.word),
                export.prototype(&export.symbol)
            );
        }
        for Function { word, symbol, .. } in self.imports.values() {
            _ = writeln!(functions, "/* The host word {} needs the C function {symbol}. */", comment(word));
        }
        include_str!("c/header.h").replace("EXPORTS\n", &functions).replace("PREFIX_", &self.public_prefix())
    }

    /// The C of the calls in both directions, if there are any. It needs `c/interface.c` before it.
    pub fn source(&self) -> Option<String> {
        (self.imports.len() + self.exports.len() > 0).then(|| self.import_source() + &self.export_source())
    }

    /// `call_import`, which calls a C function on the buffers.
    fn import_source(&self) -> String {
        let (mut declarations, mut cases) = (String::new(), String::new());
        for (index, import) in &self.imports {
            // The label lets the name be a keyword of C, or a function that the compiler knows.
            _ = writeln!(
                declarations,
                "{} __asm__(\"{}\");",
                import.prototype(&format!("import{index}")),
                import.symbol
            );
            let (returned, pointers) = import.results();
            let buffer = |item: &Item| format!("{}_buffer[{}]", item.kind, item.index);
            let local = |item: &Item| format!("{}{}", item.kind, item.index);
            let arguments = import.arguments();
            let arguments =
                arguments.iter().map(buffer).chain(pointers.iter().map(|item| format!("&{}", local(item))));
            let call = format!("import{index}({})", arguments.collect::<Vec<_>>().join(", "));
            _ = writeln!(cases, "case {index}: {{");
            pointers.iter().for_each(|item| _ = writeln!(cases, "{} {} = 0;", item.c_type, local(item)));
            _ = writeln!(cases, "{}{call};", returned.map(|item| buffer(&item) + " = ").unwrap_or_default());
            pointers.iter().for_each(|item| _ = writeln!(cases, "{} = {};", buffer(item), local(item)));
            cases.push_str("break; }\n");
        }
        let head = "void call_import(int64_t index, int64_t *cell_buffer, double *float_buffer)";
        format!("{declarations}{head} {{\nswitch (index) {{\n{cases}}}\n}}\n")
    }

    /// The exported functions.
    fn export_source(&self) -> String {
        let mut source = String::new();
        for (number, export) in (1..).zip(&self.exports) {
            let prototype = export.prototype(&format!("export{number}"));
            _ = writeln!(source, "{prototype} __asm__(\"{}\");\n{prototype} {{", export.symbol);
            source.push_str("struct mark mark = begin_call();\n");
            for Item { kind, index, .. } in export.arguments() {
                _ = writeln!(source, "PUBLIC(push_{kind})({kind}{index});");
            }
            _ = writeln!(source, "int ok = finish_call({number}, mark);");
            let (returned, pointers) = export.results();
            for Item { kind, index, .. } in pointers.into_iter().rev() {
                _ = writeln!(source, "*{kind}{index}_out = ok ? PUBLIC(pop_{kind})() : 0;");
            }
            if let Some(Item { kind, .. }) = returned {
                _ = writeln!(source, "return ok ? PUBLIC(pop_{kind})() : 0;");
            }
            source.push_str("}\n");
        }
        source
    }
}
