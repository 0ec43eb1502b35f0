//! Writes the section by which an image is linked with others.

use ttc_lang::ir::effect::{Effects, Span};
use ttc_lang::program::Program;
use ttc_runtime::internal::image::Relocation;
use ttc_runtime::internal::op::Arity;

use super::writer::Writer;

fn arity(span: Option<Span>) -> Arity {
    let fixed = |Span { takes, leaves }| {
        Some(Arity { takes: takes.try_into().ok()?, leaves: leaves.try_into().ok()? })
    };
    span.and_then(fixed).unwrap_or(Arity::VARIES)
}

/// The effects are those of the code as it was written, so that they are the same at every level.
pub(super) fn section(program: &Program) -> Writer {
    let mut section = Writer::default();
    let Some(links) = &program.links else { return section };
    let [mut effects, mut shared, mut relocations] = [(); 3].map(|()| Writer::default());
    let mut inferred = Effects::default();
    for &(_, word) in program.exports.iter().rev() {
        let effect = inferred.infer(word, &program.words.imports, |word| program.words[word].body.clone());
        effects
            .0
            .extend([effect.cells, effect.floats].map(arity).iter().flat_map(|own| [own.takes, own.leaves]));
    }
    for (name, address) in &links.shared {
        shared.counted(name.as_bytes());
        shared.varint(*address as u64);
    }
    let mut last = 0;
    for &(offset, relocation) in &links.relocations {
        relocations.varint(((offset - last) as u64) << 1 | u64::from(relocation == Relocation::Token));
        last = offset;
    }
    section.0.push(links.is_module.into());
    [effects, shared, relocations].iter().for_each(|part| section.counted(&part.0));
    section
}
