//! Each thing that the handlers rely on, broken in an image whose checksum is right.

use std::num::NonZeroUsize;

use ttc_runtime::internal::cell::{Cell, FIRST_XT};
use ttc_runtime::internal::code::{Header, Item, MAX_RUN, MAX_SLOTS, Naming};
use ttc_runtime::internal::image::{Section, VERSION, verify_in_windows};
use ttc_runtime::internal::op::{Op, Opcode};
use ttc_runtime::{Flaw, Image, ImageError, LoadError, RunError, Threading, Vm};

use super::sketch::{MEMORY, Sketch, reseal, varints};

/// The verdict on an image, which must not depend on how much of the code is marked at once.
fn verdict(image: &[u8]) -> Result<(), ImageError> {
    let whole = Image::new(image).map(drop);
    assert_eq!(verify_in_windows(image, NonZeroUsize::MIN).is_ok(), whole.is_ok());
    whole
}

#[track_caller]
fn refused(expected: Flaw, write: impl Fn(&mut Sketch)) {
    for &threading in Threading::ALL {
        let mut sketch = Sketch::new(threading);
        write(&mut sketch);
        let verdict = verdict(&sketch.image());
        assert!(
            matches!(verdict, Err(ImageError::Code { flaw, .. }) if flaw == expected),
            "{threading:?}: {verdict:?}"
        );
    }
}

/// A word with a frame, a loop, a call, a token and memory, which leaves 6.
fn sound(threading: Threading) -> Sketch {
    let mut sketch = Sketch::new(threading);
    let add = sketch.word(0);
    sketch.op(Op::Add, &[]).op(Op::Exit, &[]).word(2);
    sketch.op(Op::Lit, &[3]).op(Op::Set, &[0]).op(Op::Lit, &[0]).op(Op::Set, &[1]).op(Op::Lit, &[0]);
    let again = sketch.here();
    sketch.op(Op::Get, &[1]).op(Op::Call, &[add]).op(Op::Loop, &[1, again]);
    sketch
        .op(Op::Lit, &[4096])
        .op(Op::CFetch, &[])
        .op(Op::Lit, &[FIRST_XT])
        .op(Op::Execute, &[])
        .op(Op::Exit, &[]);
    sketch.section(Section::Tokens, 1u32.to_le_bytes()).section(Section::Memory, [0, 1, 3]);
    sketch
}

#[test]
fn a_sound_sketch_runs() {
    for &threading in Threading::ALL {
        let bytes = sound(threading).image();
        assert_eq!(verdict(&bytes), Ok(()));
        let mut vm = Vm::new(&Image::new(&bytes).unwrap()).unwrap();
        assert_eq!((vm.run(), vm.stack()), (Ok(()), &[6][..]));
    }
}

#[test]
fn a_word_must_end() {
    refused(Flaw::Unfinished, |s| _ = s.word(0));
    refused(Flaw::Unfinished, |s| {
        s.word(0);
        s.op(Op::Dup, &[]);
    });
    refused(Flaw::Unfinished, |s| {
        s.word(0);
        s.op(Op::Lit, &[1]).code.pop();
    });
}

#[test]
fn a_branch_stays_on_the_instructions_of_its_word() {
    for shift in [-1, 1] {
        refused(Flaw::Branch, |s| {
            s.word(0);
            let start = s.here();
            s.op(Op::Lit, &[0]).op(Op::Jump, &[start + shift]);
        });
    }
    refused(Flaw::Branch, |s| {
        s.word(9);
        let roomy = s.here();
        s.op(Op::Get, &[8]).op(Op::Exit, &[]).word(0);
        s.op(Op::Jump, &[roomy]);
    });
    for far in [-1000, 1000] {
        refused(Flaw::Branch, |s| {
            s.word(0);
            s.op(Op::Jump, &[far]);
        });
    }
}

#[test]
fn a_slot_is_in_its_frame() {
    for (op, slot) in [
        (Op::Get, 2),
        (Op::Set, 2),
        (Op::FGet, 2),
        (Op::FSet, -1),
        (Op::Loop, 2),
        (Op::Loop, 0),
        (Op::PlusLoop, 0),
    ] {
        refused(Flaw::Slot, |s| {
            s.word(2);
            let start = s.here();
            s.op(op, &[slot, start]).op(Op::Exit, &[]);
        });
    }
    refused(Flaw::Header, |s| {
        s.word(MAX_SLOTS + 1);
        s.op(Op::Exit, &[]);
    });
}

#[test]
fn every_way_in_leads_to_a_word() {
    for wrong in [1, 200] {
        refused(Flaw::Definition, |s| {
            s.word(0);
            s.op(Op::Call, &[wrong]).op(Op::Exit, &[]);
        });
        refused(Flaw::Definition, |s| *s = Sketch { entry: wrong as u64, ..sound(s.threading) });
        for (section, contents) in [
            (Section::Tokens, (wrong as u32 + 2).to_le_bytes().to_vec()),
            (Section::Exports, varints([1, b'x'.into(), wrong as u64 + 1])),
        ] {
            refused(Flaw::Definition, |s| {
                s.word(0);
                s.op(Op::Lit, &[0]).op(Op::Exit, &[]).section(section, contents.clone());
            });
        }
    }
}

#[test]
fn constants_and_operands_are_not_words() {
    for &threading in
        Threading::ALL.iter().filter(|threading| threading.encoding().unwrap().naming() != Naming::Never)
    {
        let mut called = Sketch::new(threading);
        let constant = called.define(Header::Constant(0));
        called.word(0);
        called.op(Op::Call, &[constant]).op(Op::Exit, &[]);

        // These operands spell a header in both encodings.
        let mut forged = Sketch::new(threading);
        forged.word(0);
        forged.item(Item::Op(Opcode::of(Op::FLit)));
        let operand = forged.here();
        forged.operands(Opcode::of(Op::FLit), |_| Opcode::WORD.bits().into());
        forged.op(Op::Dup, &[]).item(Item::Use(operand as u32));
        forged.op(Op::Exit, &[]);

        for sketch in [called, forged] {
            assert!(matches!(verdict(&sketch.image()), Err(ImageError::Code { flaw: Flaw::Definition, .. })));
        }
    }
}

#[test]
fn short_entries_of_a_token_table_are_checked() {
    let exit = Opcode::of(Op::Exit).byte().unwrap();
    for (table, sound) in [
        (vec![1, exit], true),
        (vec![2, exit], false),
        (vec![2, exit, 0xFF], false),
        (vec![1, exit, 0], false),
    ] {
        let image = Sketch::new(Threading::Token)
            .section(Section::Table, table)
            .section(Section::Code, [0, 0])
            .image();
        assert_eq!(verdict(&image).is_ok(), sound);
    }
}

#[test]
fn ops_and_their_operands_exist() {
    for (op, value) in [(Op::Host, 255), (Op::Import, 0)] {
        refused(Flaw::Operand, |s| {
            s.word(0);
            s.op(op, &[value]).op(Op::Exit, &[]);
        });
    }
    refused(Flaw::Op, |s| {
        s.word(0);
        s.code.extend([0xFF; 8]);
    });
    // Without a definition, this op would take its word from nowhere.
    refused(Flaw::Op, |s| {
        s.word(0);
        s.encoding.put_item(Item::Op(Opcode::WORD), None, &mut s.code);
        s.op(Op::Exit, &[]);
    });
    let mut sketch = sound(Threading::Token);
    sketch.table.resize(256, Item::Use(0));
    assert!(matches!(verdict(&sketch.image()), Err(ImageError::Code { flaw: Flaw::Table, .. })));
}

#[test]
fn a_long_run_must_poll() {
    refused(Flaw::Run, |s| {
        s.word(0);
        (0..=MAX_RUN).for_each(|_| _ = s.op(Op::Negate, &[]));
        s.op(Op::Exit, &[]);
    });
}

#[test]
fn sections_fit_the_machine() {
    for (section, contents) in [
        (Section::Machine, vec![]),
        (Section::Machine, varints([8, 0, 1, 1, 1, 9, 0])),
        (Section::Machine, varints([u64::MAX, 1, 1, 1, 1, 0, 0])),
        (Section::Machine, varints([8, 0, 1 << 32, 1, 1, 0, 0])),
        (Section::Memory, varints([MEMORY, 1, 7])),
        (Section::Memory, varints([0, 9, 7])),
        (Section::Stack, vec![0; 65 * 8]),
        (Section::Floats, vec![0; 7]),
        (Section::Tokens, vec![0; 5]),
        (Section::Imports, vec![1, b'x', 0]),
    ] {
        let image = sound(Threading::Token).section(section, contents).image();
        assert_eq!(verdict(&image), Err(ImageError::Section { tag: section.tag() }));
    }
}

#[test]
fn only_an_optional_section_may_be_unknown() {
    for (tag, expected) in [(0x7F, Err(ImageError::Section { tag: 0x7F })), (0x90, Ok(()))] {
        let mut sketch = sound(Threading::Token);
        sketch.sections.insert(tag, vec![1, 2, 3]);
        assert_eq!(verdict(&sketch.image()), expected);
    }
}

#[test]
fn terabytes_are_refused() {
    let mut sketch = sound(Threading::Token);
    let entry = sketch.entry;
    let error = verdict(&sketch.section(Section::Machine, varints([4 << 40, 0, 9, 9, 9, 1, entry])).image())
        .unwrap_err();
    assert!(error.to_string().contains("4398046511104 bytes of memory"), "{error}");

    let bytes = sketch.section(Section::Machine, varints([1 << 32, 0, 9, 9, 9, 1 << 32, entry])).image();
    let error = Vm::new(&Image::new(&bytes).unwrap()).unwrap_err();
    assert_eq!(error, LoadError::Memory { needed: 1 << 32, allowed: 128 << 20 });
}

#[test]
fn the_header_is_explained() {
    let message = |index: usize, byte: u8| {
        let mut image = sound(Threading::Token).image();
        image[index] = byte;
        reseal(&mut image);
        verdict(&image).unwrap_err().to_string()
    };
    assert_eq!(message(0, b'#'), "not a ttc image");
    assert_eq!(
        message(4, 9),
        format!("the image has format version 9, and this runtime reads version {VERSION}")
    );
    assert!(message(5, 99).contains("threading number 99"));
    assert_eq!(message(6, 16), "the image has cells of 16 bits, and this runtime has cells of 64");
}

#[test]
fn a_cut_or_altered_file_is_noticed() {
    let image = sound(Threading::Token).image();
    for index in 5..image.len() {
        assert_eq!(verdict(&image[..index]), Err(ImageError::Checksum));
        let mut altered = image.clone();
        altered[index] ^= 1 << (index % 8);
        assert_eq!(verdict(&altered), Err(ImageError::Checksum));
    }
}

#[test]
fn any_changed_byte_is_refused_or_runs_safely() {
    let mut ran = 0;
    for &threading in Threading::ALL {
        let image = sound(threading).image();
        for (index, change) in (0..image.len() - 4)
            .flat_map(|index| [1, 2, 4, 8, 16, 0x40, 0x80, 0xFF].map(|change| (index, change)))
        {
            let mut bytes = image.clone();
            bytes[index] ^= change;
            reseal(&mut bytes);
            if verdict(&bytes).is_ok()
                && let Ok(mut vm) =
                    Vm::builder(&Image::new(&bytes).unwrap()).fuel(1000).max_memory(4096).build()
            {
                assert!(matches!(vm.run(), Ok(()) | Err(RunError::Throw(_) | RunError::OutOfFuel)));
                ran += 1;
            }
        }
    }
    assert!(ran > 100);
}

#[test]
fn a_slot_that_was_never_set_holds_no_address() {
    for &threading in Threading::ALL {
        let mut sketch = Sketch::new(threading);
        let callee = sketch.word(0);
        sketch.op(Op::Exit, &[]);
        let spy = sketch.word(1);
        sketch.op(Op::Get, &[0]).op(Op::Exit, &[]).word(0);
        sketch.op(Op::Call, &[callee]).op(Op::Call, &[spy]).op(Op::Exit, &[]);
        let mut vm = Vm::new(&Image::from_vec(sketch.image()).unwrap()).unwrap();
        vm.run().unwrap();
        assert!((0..sketch.here()).contains::<Cell>(&vm.stack()[0]));
    }
}
