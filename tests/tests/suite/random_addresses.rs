//! Random loops and tests whose addresses run up to the ends of memory and past them. Machine code leaves out the bounds
//! checks that it has reasoned away, so it must fault just where unoptimised threaded code does.

use ttc_tests::{process, workspace};

use crate::random::Random;
use crate::random_programs::seeds;

/// Memory is from 4096 to 20480. The program's own data lies under 12000, where nothing is stored.
const MEMORY: [&str; 4] = ["--memory", "16K", "--heap", "0"];

/// Each rule lists its choices. A word in capitals is another rule, and near the greatest depth only the first choice
/// is taken. `INDEX` and `EXIT` depend on the loops around them.
const RULES: &[(&str, &str)] = &[
    ("SMALL", "1|1|2|3|4|8|8|16|24|-1|-8"),
    (
        "NUMBER",
        "0|1|7|9|63|255|-1|4095|4096|4097|12000|19679|19680|20416|20464|20472|20473|20479|20480|$3FFFFFFF|$40000000\
         |$2000000000000000|$7FFFFFFFFFFFFFFF|$8000000000000000|$8000000000000001",
    ),
    ("ATOM", "a|a|b|c|p|INDEX|INDEX|SMALL|NUMBER"),
    (
        "SUM",
        "ATOM|ATOM|ATOM|SUM ATOM +|ATOM SUM -|SUM cells|SUM SMALL *|SUM negate|SUM 2/|SUM abs|SUM 255 and|SUM 16383 and\
         |SUM ATOM min|SUM ATOM max|SUM ATOM mod|SUM ATOM /",
    ),
    ("ADDRESS", "ATOM|SUM|SUM 20416 +|SUM 19680 +|SUM 4096 +|p ATOM +|a ATOM cells +"),
    (
        "TEST",
        "ATOM|ATOM 0<|ATOM SUM <|SUM ATOM >=|SUM NUMBER u<|ATOM NUMBER >|ATOM ATOM =|ATOM NUMBER <>\
         |ATOM NUMBER NUMBER within|TEST TEST and|TEST TEST or|TEST 0=",
    ),
    ("COUNT", "1|8|9|100|101|b 127 and"),
    (
        "STEP",
        "p 8 + to p|ADDRESS @ +to s|ADDRESS c@ +to s|ADDRESS 2@ + +to s|ATOM ADDRESS 12000 max !\
         |ATOM ATOM 1023 and 19680 + c!|SMALL +to p|SUM to a|SUM s 31 * + to s|TEST if STEPS then\
         |TEST if STEPS else STEP then|TEST if EXIT then|SUM dup COUNT + swap ?do STEPS loop\
         |COUNT 0 ?do STEPS loop|ATOM dup COUNT + swap ?do STEPS c 7 and 1+ +loop\
         |ATOM dup COUNT + swap ?do STEPS 8 +loop|ATOM dup COUNT - swap ?do STEPS -3 +loop",
    ),
    ("STEPS", "STEP|STEP STEP|STEP STEP STEP"),
    (
        "ARGUMENTS",
        "NUMBER , NUMBER , SMALL ,|19680 SMALL 33 * + , SMALL , NUMBER ,|20416 SMALL + , SMALL 9 * , SMALL ,",
    ),
];

const MAX_DEPTH: usize = 9;
const WORDS: usize = 10;
const TRIALS: usize = 60;

fn expand(random: &mut Random, text: &str, depth: usize, mut loops: usize) -> String {
    let words = text.split_whitespace().map(|word| {
        loops += usize::from(word == "?do");
        match (word, RULES.iter().find(|&&(name, _)| name == word)) {
            ("INDEX", _) => ["b", "i", "j"][loops.min(1 + random.below(2))].to_owned(),
            ("EXIT", _) => "unloop ".repeat(loops) + "s exit",
            (_, Some((_, choices))) => {
                let allowed = |choice: &&str| loops < 2 || !choice.contains("?do");
                let choices = Vec::from_iter(choices.split('|').filter(allowed));
                let choice = choices[if depth < MAX_DEPTH { random.below(choices.len()) } else { 0 }];
                expand(random, choice, depth + 1, loops)
            }
            _ => word.to_owned(),
        }
    });
    Vec::from_iter(words).join(" ")
}

fn program(seed: u64) -> String {
    let words = (0..WORDS).map(|nth| format!(": w{nth} {{ a b c }} 0 a {{ s p }} STEPS s ;"));
    let arguments = std::iter::repeat_n("ARGUMENTS".to_owned(), TRIALS);
    let lines = words.chain(["create arguments".to_owned()]).chain(arguments);
    let mut random = Random(seed);
    let lines = Vec::from_iter(lines.map(|line| expand(&mut random, &line, 0, 0))).join("\n");
    let calls: String = (0..WORDS).map(|nth| format!("['] w{nth} try-each ")).collect();
    format!(
        "{lines}
         : sum  0 20480 12000 do  31 * i @ +  8 +loop . cr ;
         : try-one  {{ xt at }} at @ at cell+ 2@ swap xt catch ?dup if .\" throw\" nip nip nip then . ;
         : try-each  {TRIALS} 0 do  dup arguments i 3 * cells + try-one  loop drop sum ;
         : main  20480 12000 do  i i * i !  8 +loop  {calls};
         main"
    )
}

#[test]
fn machine_code_faults_just_where_threaded_code_does() {
    let (mut faults, mut calls) = (0, 0);
    for seed in seeds() {
        let source = program(seed);
        let [expected, actual] = [["--thread=token", "-O0"], ["--thread=subroutine", "-O2"]].map(|flags| {
            let outcome =
                process::run(workspace::ttc().args(["run", "-"]).args(MEMORY).args(flags), source.as_bytes());
            outcome.succeeded().unwrap_or_else(|report| panic!("seed {seed}: {report}")).text()
        });
        assert_eq!(actual, expected, "seed {seed}:\n{source}");
        (faults, calls) = (faults + expected.matches("throw-9").count(), calls + WORDS * TRIALS);
    }
    assert!((calls / 10..calls * 9 / 10).contains(&faults), "{faults} faults in {calls} calls");
}
