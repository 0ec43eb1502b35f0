//! The `.eh_frame` section of an object file, by which debuggers, profilers and `backtrace` walk through Forth's frames.
//!
//! `cranelift-object` writes one only for functions that it compiles itself, and ours come from the compile pool.

use cranelift_codegen::gimli::write::{
    Address, EhFrame, EndianVec, FrameDescriptionEntry, FrameTable, RelocateWriter, Relocation,
    RelocationTarget,
};
use cranelift_codegen::gimli::{DW_EH_PE_pcrel, DW_EH_PE_sdata4, LittleEndian};
use cranelift_codegen::isa::TargetIsa;
use cranelift_codegen::isa::unwind::systemv::UnwindInfo;
use cranelift_module::FuncId;
use cranelift_object::ObjectProduct;
use cranelift_object::object::write::{self, StandardSection};
use cranelift_object::object::{RelocationEncoding, RelocationFlags, RelocationKind};

use super::Error;

/// How to find the caller of one function.
pub struct Entry {
    pub function: FuncId,
    /// The bytes of no-ops before the code that `info` describes.
    pub padding: u32,
    pub info: UnwindInfo,
}

struct Section {
    bytes: EndianVec<LittleEndian>,
    relocations: Vec<Relocation>,
}

impl RelocateWriter for Section {
    type Writer = EndianVec<LittleEndian>;

    fn writer(&self) -> &Self::Writer {
        &self.bytes
    }

    fn writer_mut(&mut self) -> &mut Self::Writer {
        &mut self.bytes
    }

    fn relocate(&mut self, relocation: Relocation) {
        self.relocations.push(relocation);
    }
}

/// Adds the section to an object that has these functions.
pub fn write(product: &mut ObjectProduct, isa: &dyn TargetIsa, entries: &[Entry]) -> Result<(), Error> {
    let mut common = isa.create_systemv_cie().expect("every target is a Linux");
    // Absolute addresses would need relocating at run time, in a section that is read-only.
    common.fde_address_encoding = DW_EH_PE_pcrel | DW_EH_PE_sdata4;
    let mut table = FrameTable::default();
    let common = table.add_cie(common);
    for (symbol, Entry { padding, info, .. }) in entries.iter().enumerate() {
        let address = |offset: u32| Address::Symbol { symbol, addend: offset.into() };
        if *padding > 0 {
            // The no-ops leave everything as the call did, which is what an entry without rules says.
            table.add_fde(common, FrameDescriptionEntry::new(address(0), *padding));
        }
        table.add_fde(common, info.to_fde(address(*padding)));
    }
    let mut written = EhFrame(Section { bytes: EndianVec::new(LittleEndian), relocations: Vec::new() });
    table.write_eh_frame(&mut written).map_err(|why| Error::Object(why.to_string()))?;

    let section = product.object.section_id(StandardSection::EhFrame);
    product.object.append_section_data(section, written.0.bytes.slice(), isa.pointer_bytes().into());
    for Relocation { offset, target, addend, .. } in written.0.relocations {
        let RelocationTarget::Symbol(index) = target else { unreachable!("only functions are named") };
        let (kind, encoding) = (RelocationKind::Relative, RelocationEncoding::Generic);
        let relocation = write::Relocation {
            offset: offset as u64,
            symbol: product.function_symbol(entries[index].function),
            addend,
            flags: RelocationFlags::Generic { kind, encoding, size: 32 },
        };
        product.object.add_relocation(section, relocation).map_err(|why| Error::Object(why.to_string()))?;
    }
    Ok(())
}
