//! Makes random programs whose behaviour is fully specified, so that every back end must agree on it.
//!
//! A program defines some words, runs each under `catch` and prints the stacks and memory, and ends with
//! calls that probably throw, for the sake of the backtrace. It always ends, and needs no compiler to run.
//! That stays true when lines after [`PRELUDE`] are deleted, which is how a program is shrunk.

mod choices;
mod control;
mod phrases;

use choices::Choices;

/// The start of every program.
pub const PRELUDE: &str = include_str!("prelude.st");

/// About how many phrases one call of a word may run.
const MAX_COST: usize = 1500;

/// The program for a seed.
pub fn from_seed(seed: u64) -> String {
    Generator::new(Choices::Seed(seed)).program()
}

/// The program for a fuzzer's input. A small change to the bytes tends to be a small change to it.
pub fn from_bytes(bytes: &[u8]) -> String {
    Generator::new(Choices::Bytes(bytes)).program()
}

/// A number of cells and of floats.
#[derive(Clone, Copy, Default)]
struct Height {
    cells: i32,
    floats: i32,
}

#[derive(Clone, Copy, Default)]
struct Word {
    takes: Height,
    leaves: Height,
    cost: usize,
}

/// What is on the return stack.
#[derive(Clone, Copy, PartialEq)]
enum Held {
    Cell,
    Loop,
}

/// What the code at one place can refer to.
#[derive(Clone, Default)]
struct Scope {
    locals: Vec<String>,
    float_locals: Vec<String>,
    held: Vec<Held>,
    /// The height at the start of the innermost counted loop, which `leave` restores.
    loop_height: Height,
    /// How often the code may run for each call of its word.
    repeats: usize,
    nesting: usize,
}

struct Generator<'a> {
    choices: Choices<'a>,
    text: String,
    words: Vec<Word>,
    /// The word being written.
    word: Word,
    /// Whether its effect may vary. Most words have a fixed one, which back ends treat specially.
    unruly: bool,
    /// The height of the stacks above the word's base, if no phrase has varied.
    height: Height,
    scope: Scope,
    names: usize,
}

impl<'a> Generator<'a> {
    fn new(choices: Choices<'a>) -> Self {
        let (word, height, scope) = Default::default();
        Generator {
            choices,
            text: PRELUDE.into(),
            words: Vec::new(),
            word,
            unruly: false,
            height,
            scope,
            names: 0,
        }
    }

    fn program(mut self) -> String {
        for _ in 0..=self.choices.below(14) {
            self.definition();
        }
        for index in (0..self.words.len()).flat_map(|index| [index; 3]) {
            let arguments = self.arguments(index, 6);
            self.text += &format!("{arguments}' w{index} check\n");
        }
        for _ in 0..6 {
            let index = self.choices.below(self.words.len());
            let arguments = self.arguments(index, 2);
            self.text += &format!("20 budget ! {arguments}w{index} show\n");
        }
        self.text
    }

    /// Literals for a word to take. About once in `stingy` times there are too few.
    fn arguments(&mut self, index: usize, stingy: usize) -> String {
        let Height { mut cells, mut floats } = self.words[index].takes;
        if self.choices.one_in(stingy) {
            cells = self.choices.below(cells as usize + 1) as i32;
            floats -= i32::from(self.choices.one_in(3));
        } else {
            cells += self.choices.below(3) as i32;
        }
        self.expand(&("# ".repeat(cells as usize) + &"% ".repeat(floats.max(0) as usize)))
    }

    fn definition(&mut self) {
        let mut height =
            || Height { cells: self.choices.below(5) as i32, floats: self.choices.among(&[0, 0, 0, 1, 2]) };
        self.word = Word { takes: height(), leaves: height(), cost: 0 };
        self.height = self.word.takes;
        self.unruly = self.choices.one_in(4);
        self.scope = Scope { repeats: 1, ..Scope::default() };
        self.line(&format!(": w{}", self.words.len()));
        let statements = self.choices.among(&[1, 2, 3, 5, 8, 12]);
        self.block(statements, Some(self.word.leaves));
        self.line(";");
        self.words.push(self.word);
    }

    /// Writes statements one level in, and then what brings the stacks to a height.
    fn block(&mut self, statements: usize, end: Option<Height>) {
        let outer = self.scope.clone();
        self.scope.nesting += 1;
        for _ in 0..statements {
            self.statement();
        }
        if let Some(end) = end.filter(|_| !(self.unruly && self.choices.one_in(3))) {
            self.settle(end);
        }
        self.scope = outer;
    }

    fn statement(&mut self) {
        match self.choices.below(32) {
            14..=16 => self.call(),
            17..=19 => self.use_scope(),
            20 => self.declare_locals(),
            21 => self.phrase(phrases::RISKY),
            22 if self.unruly => self.phrase(phrases::VARYING),
            23..=25 => self.escape(),
            26.. if self.scope.nesting < 4 => self.structure(),
            _ => self.phrase(phrases::SAFE),
        }
    }

    /// Writes one to three phrases on a line, since sites are lines.
    fn phrase(&mut self, families: &[phrases::Family]) {
        let mut line = String::new();
        for _ in 0..=self.choices.below(3) {
            let (effect, options) = self.choices.among(families);
            let phrase = self.choices.among(options);
            line += &self.apply(effect, phrase);
        }
        self.line(&line);
    }

    /// Gives a phrase, after literals for any items that it lacks, and notes its effect.
    fn apply(&mut self, [takes, leaves, float_takes, float_leaves]: [i32; 4], phrase: &str) -> String {
        let lacking = |wanted: i32, height: i32| (wanted - height).max(0);
        let (cells, floats) = (lacking(takes, self.height.cells), lacking(float_takes, self.height.floats));
        self.height.cells += cells - takes + leaves;
        self.height.floats += floats - float_takes + float_leaves;
        let source = self.choices.among(&["# ", "v0 @ ", "digest @ "]);
        format!("{}{}{phrase} ", source.repeat(cells as usize), "% ".repeat(floats as usize))
    }

    fn write(&mut self, takes: i32, leaves: i32, phrase: &str) {
        let line = self.apply([takes, leaves, 0, 0], phrase);
        self.line(&line);
    }

    fn settle(&mut self, end: Height) {
        let mut line = String::new();
        while self.height.cells != end.cells {
            let (change, options): (i32, &[&str]) = match self.height.cells {
                0 => (1, &["# ", "v1 @ "]),
                cells if cells < end.cells => (1, &["# ", "dup "]),
                1 => (-1, &["note ", "drop "]),
                _ => (-1, &["note ", "+ ", "xor ", "drop "]),
            };
            line += self.choices.among(options);
            self.height.cells += change;
        }
        let surplus = self.height.floats - end.floats;
        line += &if surplus > 0 { "bits note " } else { "% " }.repeat(surplus.unsigned_abs() as usize);
        self.height = end;
        self.line(&line);
    }

    fn call(&mut self) {
        let index = self.choices.below(self.words.len().max(1));
        let affordable = |word: &&Word| self.word.cost + word.cost * self.scope.repeats <= MAX_COST;
        let Some(&Word { takes, leaves, cost }) = self.words.get(index).filter(affordable) else {
            return self.phrase(phrases::SAFE);
        };
        self.word.cost += cost * self.scope.repeats;
        let phrase = match self.choices.below(10) {
            6 => format!("['] w{index} execute"),
            7 => format!("[: w{index} ;] execute"),
            8 if self.unruly => format!("['] w{index} catch caught"),
            9 if self.unruly => format!("['] w{index} is hook more? if hook then"),
            _ => format!("w{index}"),
        };
        let line = self.apply([takes.cells, leaves.cells, takes.floats, leaves.floats], &phrase);
        self.line(&line);
    }

    fn declare_locals(&mut self) {
        let (mut names, mut effect) = (String::new(), [0; 4]);
        for _ in 0..=self.choices.below(3) {
            self.names += 1;
            let name = format!("n{}", self.names);
            let is_float = self.height.floats > effect[2] && self.choices.one_in(2);
            names += &format!("{}{name} ", if is_float { "f: " } else { "" });
            effect[2 * usize::from(is_float)] += 1;
            if is_float { &mut self.scope.float_locals } else { &mut self.scope.locals }.push(name);
        }
        let line = self.apply(effect, &format!("{{ {names}}}"));
        self.line(&line);
    }

    /// Reads or sets a local, a loop index or the top of the return stack.
    fn use_scope(&mut self) {
        let mut options: Vec<([i32; 4], String)> = Vec::new();
        for name in &self.scope.locals {
            options.extend([([0, 1, 0, 0], name.clone()), ([1, 1, 0, 0], format!("{name} +"))]);
            options.push(([1, 0, 0, 0], format!("to {name}")));
        }
        for name in &self.scope.float_locals {
            options.extend([([0, 0, 0, 1], name.clone()), ([0, 0, 1, 0], format!("to {name}"))]);
        }
        let reads: &[&str] = match self.scope.held[..] {
            [.., Held::Loop, Held::Loop] => &["i", "j", "i j +", "i 7 and table @", "edge j - i + 5 - c@"],
            [.., Held::Loop] => &["i", "i", "i 7 and table @", "edge 4 - i + c@", "i cells edge + 32 - @"],
            [.., Held::Cell] => &["r@", "r> dup 1+ >r"],
            [] => &[],
        };
        options.extend(reads.iter().map(|read| ([0, 1, 0, 0], read.to_string())));
        if options.is_empty() {
            return self.declare_locals();
        }
        let (effect, phrase) = &options[self.choices.below(options.len())];
        let line = self.apply(*effect, phrase);
        self.line(&line);
    }

    /// Replaces each `#` and `%` with a literal.
    fn expand(&mut self, phrase: &str) -> String {
        let literal = |symbol: char| match symbol {
            '#' if self.choices.one_in(2) => self.choices.among(phrases::NUMBERS).to_string(),
            '#' => self.choices.below(6).to_string(),
            '%' => self.choices.among(phrases::FLOATS).to_string(),
            other => other.to_string(),
        };
        phrase.chars().map(literal).collect()
    }

    fn line(&mut self, phrase: &str) {
        if !phrase.is_empty() {
            self.word.cost += self.scope.repeats;
            let phrase = self.expand(phrase.trim());
            self.text += &format!("{}{phrase}\n", "  ".repeat(self.scope.nesting));
        }
    }
}
