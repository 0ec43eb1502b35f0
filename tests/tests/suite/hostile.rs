//! Quick seeded runs of the fuzz targets, on mutations of the conformance tests and their images.

use std::fs;

use ttc_compiler::{Compiler, Level, Threading};
use ttc_tests::{fuzz, workspace};

use crate::random::Random;

fn programs() -> Vec<String> {
    let folders = workspace::entries(&workspace::root().join("tests/conformance"));
    let files = folders.iter().filter(|folder| folder.is_dir()).flat_map(|folder| workspace::entries(folder));
    files
        .filter(|file| file.extension().is_some_and(|own| own == "st"))
        .flat_map(fs::read_to_string)
        .collect()
}

#[test]
fn mutated_sources_do_no_harm() {
    let (programs, mut random) = (programs(), Random(1));
    let vocabulary: Vec<&str> = programs.iter().flat_map(|program| program.split(' ')).collect();
    for _ in 0..1000 {
        let mut words: Vec<&str> = programs[random.below(programs.len())].split(' ').collect();
        for _ in 0..=random.below(4) {
            let nth = random.below(words.len());
            words[nth] = vocabulary[random.below(vocabulary.len())];
        }
        fuzz::source(words.join(" ").as_bytes());
    }
}

#[test]
fn mutated_images_are_refused_or_do_no_harm() {
    let (programs, mut random) = (programs(), Random(2));
    let (mut accepted, mut refused) = (0, 0);
    for nth in 0..60 {
        let compiler = Compiler::new().memory(8 << 10).heap(8 << 10).fuel(Some(100_000));
        let compiler = compiler.threading(Threading::ALL[nth % Threading::ALL.len()]).level(Level::Speed);
        let Ok(image) = compiler.compile("a.st", &programs[random.below(programs.len())]) else { continue };
        for _ in 0..150 {
            let mut bytes = image.clone();
            for _ in 0..=random.below(3) {
                bytes[random.below(image.len())] =
                    [0, 1, 0x7F, 0x80, 0xFF, random.below(256) as u8][random.below(6)];
            }
            *if fuzz::image(&bytes) { &mut accepted } else { &mut refused } += 1;
        }
    }
    assert!(accepted > 200 && refused > 200, "{accepted} accepted, {refused} refused");
}

#[test]
fn mutated_modules_are_refused_or_do_no_harm() {
    let source = fs::read(workspace::root().join("fuzz/module.st")).unwrap();
    let (module, mut random) = (Compiler::new().module().strip().compile("a.st", source).unwrap(), Random(4));
    let accepted = (0..3000).filter(|_| {
        let mut bytes = module.clone();
        bytes[random.below(module.len())] = random.below(256) as u8;
        fuzz::image(&bytes)
    });
    assert!(accepted.count() > 200);
}

#[test]
fn programs_from_bytes_agree_on_every_back_end() {
    let mut random = Random(3);
    for _ in 0..10 {
        fuzz::differential(&(0..1000).map(|_| random.below(256) as u8).collect::<Vec<_>>());
    }
}
