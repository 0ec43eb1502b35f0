//! A program that forgets what it defines runs in flat memory.

use super::{Folder, assert_prints};

/// Fails if three times the rounds take much more memory. `round` adds one to the top of the stack.
fn assert_flat(thread: &str, round: &str, rounds: u32) {
    let resident = [rounds / 3, rounds].map(|rounds| {
        let source = format!(": main 0 {rounds} 0 do {round} loop . ; main");
        let folder =
            Folder::with(&[("a.st", &source), ("b.st", &format!(": a 1 ; \\ {}", "x".repeat(4000)))]);
        let outcome = folder.ttc(&["run", thread, "a.st"]);
        let resident = outcome.resident;
        assert_prints(outcome, &format!("{rounds} "));
        resident
    });
    assert!(resident[1] < resident[0] + (4 << 20), "{thread}: {round}: {resident:?}");
}

#[test]
fn a_marker_gives_back_words_lists_and_sources() {
    for thread in ["--thread=mixed", "--thread=subroutine", "--thread=token", "--thread=ir"] {
        assert_flat(thread, "s\" marker m : a 1 ; a + m\" evaluate", 100_000);
    }
    assert_flat("--thread=mixed", "s\" : a 1 ; a + forget a\" evaluate", 100_000);
    assert_flat("--thread=mixed", "s\" marker m wordlist drop 1+ m\" evaluate", 200_000);
    assert_flat("--thread=mixed", "s\" marker m include b.st a + m\" evaluate", 20_000);
}

#[test]
fn so_it_does_when_the_running_word_executes_them() {
    let round = "s\" marker m :noname [: 1+ ;] execute ;\" evaluate execute  s\" m\" evaluate";
    for thread in ["--thread=mixed", "--thread=direct"] {
        assert_flat(thread, round, 100_000);
    }
}

#[test]
fn a_forgotten_word_goes_on_running_and_one_that_data_space_names_is_kept() {
    let source = "defer kept  marker gone  :noname 5 ; is kept
        : maker create 6 , does> @ ;
        : main gone 20000 0 do s\" marker m : a ; m\" evaluate loop  s\" late\" nextname maker ;
        main kept . late .";
    assert_prints(Folder::with(&[("a.st", source)]).ttc(&["run", "a.st"]), "5 6 ");
}
