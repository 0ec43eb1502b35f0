//! Random sequences of file words give the same results, and leave the same files, on both hosts.

use std::fmt::Write;
use std::fs;

use super::{Folder, Random};

/// Each step is a line of `script`: the name of a word of this list, and three numbers for it.
const WORDS: &[(&str, &str)] = &[
    ("open", "b name c open-file . dup . a fid!"),
    ("create", "b name c create-file . dup . a fid!"),
    ("close", "a fid close-file ."),
    ("write", "text b + c a fid write-file ."),
    ("write-line", "text b + c a fid write-line ."),
    ("redirect", "text b + c ['] type a fid ['] outfile-execute catch . clear"),
    ("read", "buffer c a fid read-file . show"),
    ("read-line", "buffer c a fid read-line . . show"),
    ("key", "a fid ['] key-file catch . . clear"),
    ("key?", "a fid ['] key?-file catch . . clear"),
    ("eof", "a fid ['] file-eof? catch . . clear"),
    ("flush", "a fid flush-file ."),
    ("position", "a fid file-position . d."),
    ("size", "a fid file-size . d."),
    ("reposition", "c 0 a fid reposition-file ."),
    ("seek", "c 100 - b 4 mod a fid (seek) . ."),
    ("resize", "c 0 a fid resize-file ."),
    ("status", "b name file-status . ."),
    ("delete", "b 3 mod name delete-file ."),
    ("rename", "b 3 mod name c 3 mod name rename-file ."),
    ("open-dir", "b name open-dir . dup . a fid!"),
    ("read-dir", "buffer c a fid read-dir . . show"),
    ("append", "s\" echo grown >> 0; head -c 3 >> 2\" ['] system catch . clear"),
    ("sleep", "0 ['] ms catch . clear"),
];

const PRELUDE: &str = r#"
    create text 200000 allot  create buffer 100000 allot  create fids 0 , 1 , 2 , -1 , 3 , 4 , 5 , 6 ,
    : fill-text  200000 0 do  s\" abcde\x00\xFF\n\r" drop i i * 7 / 9 mod + c@ text i + c!  loop ;
    : fid ( n -- fid )  cells fids + @ ;
    : fid! ( fid n -- )  over 0<> over 3 > and if cells fids + ! else 2drop then ;
    : name ( n -- addr u )
        8 mod case  3 of s" /dev/full" endof  4 of s" ." endof  5 of s" no/such" endof  6 of s" /dev/null" endof
        dup 7 mod s" 012" drop + 1 rot endcase ;
    : show ( u -- )  dup .  0 swap 0 ?do  31 * buffer i + c@ +  loop . ;
    : clear  begin depth while drop repeat ;
"#;

/// The program reads its steps from an argument, so that one build serves every seed.
fn program() -> String {
    let mut source = PRELUDE.to_owned();
    for (name, body) in WORDS {
        _ = writeln!(source, ": do-{name} {{ a b c }} .\" {name} \" {body} cr ;");
    }
    let table: String = WORDS.iter().map(|(name, _)| format!("' do-{name} , ")).collect();
    _ = writeln!(source, "create steps {table}");
    source
        + ": number ( addr u -- addr' u' n )  0. 2swap >number 1 /string 2swap drop ;
        variable rest  variable left
        : take ( -- n )  rest @ left @ number -rot left ! rest ! ;
        : main  fill-text next-arg left ! rest !  begin left @ 0> while  take take take take cells steps + @ execute  repeat ;
        main"
}

fn steps(random: &mut Random) -> String {
    let mut steps = String::new();
    for number in 0..150 {
        let word = if number < 4 { random.below(2) } else { random.below(WORDS.len()) };
        let word = random.pick(&[word, word, word, word, word, word, 3, 6, 7]);
        let word = if WORDS[word].0 == "append" && random.below(3) > 0 { 10 } else { word };
        // Standard output and error get only short writes, since they are captured.
        let slot = if random.below(6) == 0 { random.below(4) } else { 4 + random.below(4) };
        let most = if matches!(slot, 1 | 2) { 20 } else { random.pick(&[3, 20, 200, 9000, 40_000, 70_000]) };
        let size = if word < 2 { random.pick(&[0, 2, 2, 2, 3, 4, 6]) } else { random.below(most) };
        _ = write!(steps, "{slot},{},{size},{word},", random.below(1000));
    }
    steps
}

#[test]
fn both_hosts_agree_on_random_file_words() {
    let folder = Folder::built(&program());
    let input: String =
        (0..20_000).map(|line| format!("é {line}{}", ["\n", "\r\n", "\r"][line % 3])).collect();
    fs::write(folder.path("input"), input).unwrap();
    let seeds = std::env::var("TTC_SEEDS").unwrap_or("0..40".into());
    let (first, end) = seeds.split_once("..").expect("TTC_SEEDS is a range");
    let mut successes = [0; WORDS.len()];
    for seed in first.parse::<u64>().unwrap()..end.parse().unwrap() {
        let steps = steps(&mut Random(seed));
        let [rust, c] = ["$TTC_RUN ../prog.sti", "../prog"].map(|way| {
            let fresh = "rm -rf work; mkdir work; cd work; cp ../input 0; echo short > 1";
            let outcome =
                folder.run(&format!("{fresh}; {{ {way} {steps}; echo $?; wc -c; }} < ../input; cksum *"));
            (outcome.text(), outcome.stderr)
        });
        for (number, (left, right)) in rust.0.lines().zip(c.0.lines()).enumerate() {
            assert_eq!(left, right, "seed {seed}, line {number}");
        }
        assert_eq!(rust, c, "seed {seed}");
        for ((name, _), count) in WORDS.iter().zip(&mut successes) {
            *count += c.0.lines().filter(|line| line.starts_with(&format!("{name} 0 "))).count();
        }
    }
    assert!(
        std::env::var_os("TTC_SEEDS").is_some() || !successes.contains(&0),
        "a word never succeeded: {successes:?}"
    );
}
