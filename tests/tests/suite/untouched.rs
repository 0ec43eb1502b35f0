//! Memory that a program does not touch costs nothing, however many VMs came before.

#![cfg(target_os = "linux")]

use ttc_runtime::internal::machine::FIRST_ADDRESS;
use ttc_runtime::{Image, Vm};

/// The bytes of the whole pages among these that the system has given storage.
fn resident(bytes: &[u8]) -> usize {
    // SAFETY: it only reads a setting.
    let page = unsafe { libc::sysconf(libc::_SC_PAGESIZE) } as usize;
    let bytes = &bytes[bytes.as_ptr().align_offset(page)..];
    let mut pages = vec![0; bytes.len() / page];
    // SAFETY: the range is mapped and starts a page, and there is a byte for each of its pages.
    assert_eq!(unsafe { libc::mincore(bytes.as_ptr() as _, pages.len() * page, pages.as_mut_ptr()) }, 0);
    page * pages.iter().filter(|&&state| state & 1 == 1).count()
}

#[test]
fn each_vm_starts_with_zeros_that_take_no_storage() {
    let source = ": scribble 1000000 allocate throw dup @ swap 1000000 -1 fill ;  export scribble";
    let image = Image::from_vec(ttc_compiler::compile(source).unwrap()).unwrap();
    for _ in 0..4 {
        let mut vm = Vm::new(&image).unwrap();
        let in_use = |vm: &Vm| resident(vm.bytes(FIRST_ADDRESS, 20 << 20).unwrap());
        assert!(in_use(&vm) <= 64 << 10);
        vm.call("scribble").unwrap();
        assert_eq!(vm.stack(), [0]);
        assert!((900_000..1_300_000).contains(&in_use(&vm)));
    }
}
