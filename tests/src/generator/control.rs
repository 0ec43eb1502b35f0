//! Conditionals, loops and the ways out of them. A loop is bounded by its literals or by the prelude's `more?`.

use super::{Generator, Height, Held, phrases};

/// Counted loops: cells taken, the start and the end. None turns more than [`MAX_TURNS`] times.
const COUNTED: &[(i32, &str, &str)] = &[
    (0, "3 0 do", "loop"),
    (0, "5 1 ?do", "loop"),
    (0, "0 0 ?do", "loop"),
    (1, "3 and 0 ?do", "loop"),
    (1, "3 and 1+ -1 do", "loop"),
    (1, "3 and 1 +do", "loop"),
    (0, "lowest 1+ highest 1- do", "loop"),
    (0, "9 0 do", "2 +loop"),
    (0, "4 0 do", "1 +loop"),
    (0, "-6 6 do", "-3 +loop"),
    (1, "3 and 0 swap do", "-1 +loop"),
    (0, "5 0 do", "v0 @ 3 and 1+ +loop"),
    (0, "highest 0 do", "highest 2/ +loop"),
];
const MAX_TURNS: usize = 5;

impl Generator<'_> {
    /// Leaves a flag, from the top cell or a copy of it, and takes it with a word.
    fn test(&mut self, taker: &str) -> String {
        let test = self.choices.among(phrases::TESTS);
        match self.choices.below(4) {
            0 => self.apply([1, 0, 0, 0], &format!("{test} {taker}")),
            1 => self.apply([2, 2, 0, 0], &format!("2dup < {taker}")),
            _ => self.apply([1, 1, 0, 0], &format!("dup {test} {taker}")),
        }
    }

    fn inner(&mut self, end: Option<Height>) {
        let statements = self.choices.below(5);
        self.block(statements, end);
    }

    /// The body of a loop, which keeps the height.
    fn repeated(&mut self, held: Option<Held>) {
        let outer = self.scope.clone();
        self.scope.repeats *= MAX_TURNS;
        if let Some(held) = held {
            self.scope.held.push(held);
            self.scope.loop_height = self.height;
        }
        self.inner(Some(self.height));
        self.scope = outer;
    }

    pub(super) fn structure(&mut self) {
        match self.choices.below(14) {
            0..=3 => self.conditional(),
            4..=7 => {
                let (takes, start, end) = self.choices.among(COUNTED);
                self.write(takes, 0, start);
                self.repeated(Some(Held::Loop));
                self.line(end);
            }
            8 | 9 => self.open_loop(),
            10 => self.case(),
            11 => {
                self.write(1, 0, "?dup if");
                let end = self.height;
                self.height.cells += 1;
                self.inner(Some(end));
                self.line("then");
            }
            _ => {
                self.write(1, 0, ">r");
                self.scope.held.push(Held::Cell);
                self.inner(None);
                self.scope.held.pop();
                self.write(0, 1, "r>");
            }
        }
    }

    fn conditional(&mut self) {
        let test = self.test("if");
        self.line(&test);
        let start = self.height;
        if self.choices.one_in(2) {
            self.inner(None);
            let end = std::mem::replace(&mut self.height, start);
            self.line("else");
            self.inner(Some(end));
        } else {
            self.inner(Some(start));
        }
        self.line("then");
    }

    fn open_loop(&mut self) {
        self.write(1, 1, "");
        let kind = self.choices.below(4);
        self.line(if kind == 3 { "ahead begin" } else { "begin" });
        self.repeated(None);
        let test = self.choices.among(phrases::TESTS);
        match kind {
            0 => return self.line(&format!("dup {test} more? 0= or until")),
            1 => self.line(&format!("dup {test} more? and while")),
            2 => self.line(&format!("more? while dup {test} while")),
            // A second way into the loop.
            _ => self.line("[ 1 cs-roll ] then more? while"),
        }
        self.repeated(None);
        self.line(if kind == 2 { "repeat then" } else { "repeat" });
    }

    fn case(&mut self) {
        let selector = self.choices.among(&["7 and case", "case", "3 and 1- case"]);
        self.write(1, 0, selector);
        let start = self.height;
        for _ in 0..=self.choices.below(7) {
            self.height = start;
            self.line("# of");
            let statements = self.choices.below(2);
            self.block(statements, Some(start));
            self.line("endof");
        }
        self.height = start;
        self.line("endcase");
    }

    /// Leaves a loop or the word, or recurses, on some condition.
    pub(super) fn escape(&mut self) {
        let kind = self.choices.below(8);
        let test = if kind == 7 { "more? if".to_string() } else { self.test("if") };
        self.line(&test);
        let start = self.height;
        self.scope.nesting += 1;
        match kind {
            0..=2 if self.scope.held.last() == Some(&Held::Loop) => {
                self.settle(self.scope.loop_height);
                self.line("leave");
            }
            5 if start.cells > 0 => {
                // The `pick` proves that these cells are there, whatever lines have been deleted.
                self.line(&format!("{} pick drop {} throw", start.cells - 1, 1000 + start.cells));
            }
            6 => {
                let throw =
                    self.choices.among(&["7 throw", "digest @ 3 and throw", "v0 @ 1 and abort\" odd\""]);
                self.line(throw);
            }
            7 => {
                let (takes, leaves) = (self.word.takes, self.word.leaves);
                let line = self.apply([takes.cells, leaves.cells, takes.floats, leaves.floats], "recurse");
                self.line(&line);
                self.settle(start);
            }
            _ => {
                self.settle(self.word.leaves);
                let release = |held: &Held| if *held == Held::Loop { "unloop " } else { "r> drop " };
                self.line(&(self.scope.held.iter().rev().map(release).collect::<String>() + "exit"));
            }
        }
        self.scope.nesting -= 1;
        self.height = start;
        self.line("then");
    }
}
