//! What a stack comment promises. Comments are written for people, so each is given every reading that is usual,
//! and one that is prose or leaves the depth open promises nothing.

use ttc_lang::syntax::comment::{self, Picture};
use ttc_runtime::internal::cell::Cell;

/// Words that show a comment to be a sentence, or an item to be an expression.
const PROSE: &str = "the of is to if and or on in for with from by an as it not no nothing none void print prints \
                     display displays show shows return returns leave leaves + - * / = < > <> <= >= mod";
/// Items that stand for any number of cells, or for none on the data stack.
const OPEN: &str = "? ?? ??? xn xu xs args cells floats items results stack etc orig dest";
const STRINGS: &str = "s sc $ str string text name filename";

/// Items taken from one stack, and left in their place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Count {
    pub takes: i32,
    pub leaves: i32,
}

impl Count {
    pub fn net(self) -> i32 {
        self.leaves - self.takes
    }
}

/// One way to read a comment, and one of its alternatives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reading {
    pub cells: Count,
    /// `None` if the comment has no `F:`.
    pub floats: Option<Count>,
    /// The top cell that it leaves, if the comment gives that.
    pub top: Option<Cell>,
}

/// The cells of the items whose size is a matter of habit.
#[derive(Clone, Copy)]
struct Habits {
    double: i32,
    /// Whether every name that starts with `d` or `ud` is a double, and every float with a `z` is complex.
    prefixed: bool,
    of_floats: bool,
    string: i32,
    /// Of `name` or `<name>`, which may be parsed.
    name: i32,
    /// Whether `|` is between two items, and not two whole pictures.
    tight: bool,
}

const STANDARD: Habits =
    Habits { double: 2, prefixed: false, of_floats: false, string: 1, name: 1, tight: false };

#[derive(Clone, Debug)]
pub struct Claim {
    /// The alternatives as the standard reads them.
    pub standard: Vec<Reading>,
    readings: Vec<Reading>,
}

fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|own| own == word)
}

/// An item's size, or `None` if it has none.
fn cells(item: &[u8], habits: Habits) -> Option<i32> {
    let item = String::from_utf8_lossy(item).to_lowercase();
    let stem = item.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'' || c == ',');
    let repeated = stem.split_once('*').is_some_and(|(_, each)| matches!(each, "x" | "r" | "n" | "w"));
    // A label within a picture starts that of another stack.
    let optional = item.contains(['[', ']', '{', '}']) || item.ends_with(':');
    let is_open = repeated || optional || item.contains("..") || item.contains('…') || item.ends_with("-sys");
    let is_double = |name: &str| matches!(name, "d" | "ud" | "xd" | "+d");
    Some(match stem {
        _ if item.starts_with('"') || item.ends_with('"') => 0,
        _ if is_open || is_among(PROSE, &item) || is_among(OPEN, &item) => return None,
        _ if habits.of_floats => 1 + i32::from(habits.prefixed && item.contains('z')),
        _ if stem.split(['-', '_', '|', '.']).any(is_double) => habits.double,
        _ if (stem.starts_with('d') || stem.starts_with("ud")) && habits.prefixed => 2,
        "name" if habits.name == 0 => 0,
        _ if item.starts_with('<') && item.ends_with('>') => habits.name,
        _ if is_among(STRINGS, stem) || stem.ends_with('$') || stem.starts_with('$') => habits.string,
        _ => 1,
    })
}

/// The size and the last item of each alternative of a side.
fn side(alternatives: &[Vec<&[u8]>], habits: Habits) -> Option<Vec<(i32, Option<Cell>)>> {
    let size = |items: &Vec<&[u8]>| items.iter().map(|item| cells(item, habits)).sum::<Option<i32>>();
    let top = |items: &Vec<&[u8]>| match str::from_utf8(items.last()?).ok()? {
        "true" => Some(-1),
        "false" => Some(0),
        number => number.parse().ok(),
    };
    let sizes: Vec<_> =
        alternatives.iter().map(|items| Some((size(items)?, top(items)))).collect::<Option<_>>()?;
    if habits.tight && sizes.iter().all(|&(size, _)| size > 0) {
        return Some(vec![(1 + sizes.iter().map(|(size, _)| size - 1).sum::<i32>(), None)]);
    }
    Some(sizes)
}

fn counts(picture: &Picture, habits: Habits) -> Option<Vec<(Count, Option<Cell>)>> {
    let (before, after) = (side(&picture.takes, habits)?, side(&picture.leaves, habits)?);
    let pairs = before
        .iter()
        .flat_map(|&(takes, _)| after.iter().map(move |&(leaves, top)| (Count { takes, leaves }, top)));
    Some(pairs.collect())
}

fn readings(claim: &comment::Claim, habits: Habits) -> Option<Vec<Reading>> {
    let floats = match &claim.floats {
        Some(picture) => counts(picture, Habits { of_floats: true, ..habits })?
            .into_iter()
            .map(|(count, _)| Some(count))
            .collect(),
        None => vec![None],
    };
    let cells = counts(&claim.cells, habits)?.into_iter();
    Some(
        cells
            .flat_map(|(cells, top)| floats.iter().map(move |&floats| Reading { cells, floats, top }))
            .collect(),
    )
}

/// A comment without the remark that may follow its picture, as in `( n -- ; prints n )`.
fn without_remark(comment: &str) -> String {
    // Parsed text may be of several words, and is one item.
    let parts = (0..).zip(comment.split('"')).map(|(nth, part)| if nth % 2 == 1 { "text" } else { part });
    let comment = if comment.matches('"').count().is_multiple_of(2) {
        parts.collect::<Vec<_>>().join("\"")
    } else {
        comment.into()
    };
    let words: Vec<&str> = comment.split_whitespace().collect();
    let names_stack = |word: &str| is_among("f: r: c:", &word.to_lowercase());
    let starts_remark = |pair: &[&str]| is_among("; , : \\ //", pair[0]) && !names_stack(pair[1]);
    match words.windows(2).position(starts_remark) {
        Some(end) => words[..end].join(" ") + " )",
        None => words.join(" "),
    }
}

impl Claim {
    /// Reads a stack comment, with any for other stacks after it.
    pub fn read(comments: &str) -> Option<Claim> {
        const MOST_ALTERNATIVES: usize = 12;
        // Some write `( a--b )`.
        let text = without_remark(&comments.replace("---", "--").replace("--", " -- "));
        let claim =
            comment::claim(text.as_bytes()).filter(|_| text.matches(" | ").count() <= MOST_ALTERNATIVES)?;
        let mut all = Vec::new();
        for choice in 0..32 {
            let bit = |nth: i32| choice >> nth & 1;
            let habits = Habits {
                double: 1 + bit(0),
                prefixed: bit(4) == 1,
                of_floats: false,
                string: 1 + bit(1),
                name: bit(2),
                tight: bit(3) == 1,
            };
            all.extend(readings(&claim, habits)?);
        }
        Some(Claim { standard: readings(&claim, STANDARD)?, readings: all })
    }

    /// Reads a declaration of locals that has `--` in it, such as `{: a f: b -- c :}`.
    pub fn of_locals(declaration: &str) -> Option<Claim> {
        let words: Vec<&str> = declaration.split_whitespace().collect();
        let inner = words.get(1..words.len().checked_sub(1)?)?;
        let (before, after) = inner.split_at(inner.iter().position(|&word| word == "--")?);
        if inner.iter().any(|word| matches!(*word, "(" | "\\") || word.ends_with('[')) {
            return None;
        }
        // A float counts as an item, which a comment without `F:` allows.
        let item = |word: &&str| match word.to_lowercase().as_str() {
            "d:" | "da:" | "d^" => "high",
            "w:" | "wa:" | "w^" | "c:" | "ca:" | "c^" | "f:" | "fa:" | "f^" | "xt:" | "xta:"
            | "addressable:" => "",
            _ => "x",
        };
        let takes: Vec<_> = before.iter().take_while(|&&word| word != "|").map(item).collect();
        let leaves: Vec<_> =
            after.iter().map(|word| if item(word) == "x" { word } else { item(word) }).collect();
        Claim::read(&format!("( {} {} )", takes.join(" "), leaves.join(" ")))
    }

    /// Allows for the address that a `does>` part is given, which its comment may leave out.
    pub fn allow_address(&mut self) {
        let taking_more =
            |&own: &Reading| Reading { cells: Count { takes: own.cells.takes + 1, ..own.cells }, ..own };
        for readings in [&mut self.standard, &mut self.readings] {
            readings.extend(readings.iter().map(taking_more).collect::<Vec<_>>());
        }
    }

    /// Whether a path may change the depths of the two stacks by `net`, and need `needs` items on them.
    pub fn allows(&self, net: [i32; 2], needs: [i32; 2]) -> bool {
        let fits = |count: Count, net, needs| count.net() == net && count.takes >= needs;
        self.readings.iter().any(|reading| match reading.floats {
            Some(floats) => fits(reading.cells, net[0], needs[0]) && fits(floats, net[1], needs[1]),
            // The comment may leave floats out, or list them among the cells.
            None => {
                fits(reading.cells, net[0], needs[0])
                    || fits(reading.cells, net[0] + net[1], needs[0] + needs[1])
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Claim;

    fn nets(comment: &str) -> Option<Vec<i32>> {
        Claim::read(comment).map(|claim| (-4..=4).filter(|&net| claim.allows([net, 0], [0, 0])).collect())
    }

    #[test]
    fn a_comment_has_each_usual_reading() {
        assert_eq!(nets("( a b -- c )"), Some(vec![-1]));
        assert_eq!(nets("( a b--c)"), Some(vec![-1]));
        assert_eq!(nets("( d1 d2 -- d3 )"), Some(vec![-2, -1]));
        assert_eq!(nets("( ud -- ud' )"), Some(vec![0]));
        assert_eq!(nets("( \"three parsed words\" -- )"), Some(vec![0]));
        assert_eq!(nets("( n \"name\" -- )"), Some(vec![-1]));
        assert_eq!(nets("( -- x y true | false )"), Some(vec![1, 3]));
        assert_eq!(nets("( n -- ; prints the number )"), Some(vec![-1]));
    }

    #[test]
    fn prose_and_open_depths_claim_nothing() {
        for comment in ["( draws it )", "( n -- the square of n )", "( i*x -- j*x )", "( x1 .. xn n -- )"] {
            assert_eq!(nets(comment), None, "{comment}");
        }
    }
}
