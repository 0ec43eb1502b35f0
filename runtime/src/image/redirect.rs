//! Changes the vectors of an image, in a copy that other VMs do not see.

use alloc::sync::Arc;

use super::Image;
use crate::code::{Code, Header, Item};
use crate::interpreter::Bound;
use crate::op::{Form, Op, Opcode, Operand};

impl<'a> Image<'a> {
    /// The same image, in which a call of the nth of these exported words becomes an `Event::Compiler(n)`.
    /// Every offset stays as it is, so a paused task can go on in it. `None` unless the image has vectors.
    pub(crate) fn redirected(&self, names: &[&str]) -> Option<Image<'a>> {
        let code = self.code();
        let (encoding, mut bytes) = (code.encoding, code.bytes.to_vec());
        encoding.has_vectors().then_some(())?;
        let mut changes = alloc::vec::Vec::new();
        for (number, name) in (0u64..).zip(names) {
            changes.push((self.export(name)? as usize, bytes.len()));
            encoding.put_header(Header::Word { slots: 0 }, &mut bytes);
            encoding.put_item(Item::Op(Opcode::of(Op::Compiler)), None, &mut bytes);
            bytes.extend(&number.to_le_bytes()[..encoding.operand_bytes(Operand::Compiler, Form::Natural)]);
            encoding.put_item(Item::Op(Opcode::of(Op::Exit)), None, &mut bytes);
        }
        let mut bound = Bound::new();
        self.layout.dispatch.bind(Code { bytes: &bytes, ..code }, &mut bound);
        for (word, stub) in changes {
            self.layout.dispatch.redirect(word, stub, &mut bound);
        }
        Some(Image { bound: Arc::new(bound), ..self.clone() })
    }
}
