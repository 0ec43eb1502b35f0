//! Syntax of gforth that ttc lacks, or that is malformed, is an error and never has another meaning.

use super::{assert_fails, run};

#[test]
fn locals_and_escapes_are_refused_by_name() {
    for (source, message) in [
        (": t {: z: a :} ;", "`z:` is for gforth's complex locals"),
        (": t { a :}h a ; : u { b } ;", "`:}h` is for gforth's closures"),
        (": t {: xt: :} ;", "a type among locals needs a name"),
        (": t {: | b[ 16 :} ;", "the buffer `b[` has no `]`"),
        (": t {: | b[ ] :} ;", "the buffer `b[` needs one number"),
        (": t {: | b[ 1 2 ] :} ;", "the buffer `b[` needs one number"),
        (": t {: | b[ -1 ] :} ;", "the buffer `b[` must have from 0 to"),
        (": t {: | b[ sixteen ] :} ;", "unknown word `sixteen`"),
        ("0 value a : t {: w^ a :} 1 to a ;", "`to` cannot use the local `a`"),
        (": t {: xt: f :} 1 +to f ;", "`+to` cannot add to `f`"),
        (": a ; : t {: a :} ['] a ;", "`[']` needs a word, and `a` is a local"),
        ("\"never closed\n1 .", "the string `\"never` has no closing quote"),
        ("variable v 1 ->v", "`to` needs a value or a local"),
        ("1 ->nothing", "unknown word `->nothing`"),
        ("-5 interpreting", "this is no translation"),
        ("s\\\" \\uxyz\"", "need a code point"),
        ("s\\\" \\U110000\"", "need a code point"),
        ("s\\\" abc\\", "in the middle of an escape"),
    ] {
        assert_fails(run(source), &[message]);
    }
}
