//! Fetches, stores, and ops on ranges of bytes.

use super::{Flow, State};
use crate::cell::{Cell, Double, join, split};

word_meanings! {
    Fetch => |r| {
        let [address] = r.take()?;
        let x = Cell::from_le_bytes(*r.memory(address)?);
        r.give([x])
    },
    Store => |r| {
        let [x, address] = r.take()?;
        *r.memory(address)? = x.to_le_bytes();
        Ok(Flow::Next)
    },
    PlusStore => |r| {
        let [n, address] = r.take()?;
        let bytes = r.memory(address)?;
        *bytes = Cell::from_le_bytes(*bytes).wrapping_add(n).to_le_bytes();
        Ok(Flow::Next)
    },
    CFetch => |r| {
        let [address] = r.take()?;
        let [byte] = *r.memory(address)?;
        r.give([byte.into()])
    },
    CStore => |r| {
        let [x, address] = r.take()?;
        *r.memory(address)? = [x as u8];
        Ok(Flow::Next)
    },
    TwoFetch => |r| {
        let [address] = r.take()?;
        let (b, a) = split(Double::from_le_bytes(*r.memory(address)?));
        r.give([a, b])
    },
    TwoStore => |r| {
        let [a, b, address] = r.take()?;
        *r.memory(address)? = join(b, a).to_le_bytes();
        Ok(Flow::Next)
    },
    WFetch => |r| {
        let [address] = r.take()?;
        let u = u16::from_le_bytes(*r.memory(address)?);
        r.give([u.into()])
    },
    WStore => |r| {
        let [x, address] = r.take()?;
        *r.memory(address)? = (x as u16).to_le_bytes();
        Ok(Flow::Next)
    },
    LFetch => |r| {
        let [address] = r.take()?;
        let u = u32::from_le_bytes(*r.memory(address)?);
        r.give([u as Cell])
    },
    LStore => |r| {
        let [x, address] = r.take()?;
        *r.memory(address)? = (x as u32).to_le_bytes();
        Ok(Flow::Next)
    },
    Move => |r| {
        let [from, to, len] = r.take()?;
        r.all_memory().copy(from, to, len)?;
        r.worked(len)
    },
    Fill => |r| {
        let [address, len, byte] = r.take()?;
        r.all_memory().fill(address, len, byte as u8)?;
        r.worked(len)
    },
    Compare => |r| {
        let [a, a_len, b, b_len] = r.take()?;
        let order = r.all_memory().compare((a, a_len), (b, b_len))?;
        r.give([order as Cell])?;
        r.worked(a_len.min(b_len))
    },
}
