//! Where a VM's host calls go.

#[cfg(feature = "std")]
use crate::host::{Host, StdHost};
use crate::host::{HostCall, serve_bare};
use crate::machine::Machine;
use crate::stop::Stop;

pub(super) type Console<'a> = &'a mut (dyn FnMut(&[u8]) + Send);

/// A console, if the embedder gave one; otherwise the operating system, if there is one.
#[derive(Default)]
pub(super) struct HostIo<'a> {
    pub console: Option<Console<'a>>,
    #[cfg(feature = "std")]
    pub system: StdHost,
}

impl HostIo<'_> {
    #[inline]
    pub fn call(&mut self, call: HostCall, machine: &mut Machine) -> Result<(), Stop> {
        #[cfg(feature = "std")]
        if self.console.is_none() {
            return self.system.call(call, machine);
        }
        serve_bare(call, machine, |bytes| self.write(bytes))
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Stop> {
        match &mut self.console {
            _ if bytes.is_empty() => {}
            Some(console) => console(bytes),
            #[cfg(feature = "std")]
            None => self.system.write(bytes)?,
            #[cfg(not(feature = "std"))]
            None => {}
        }
        Ok(())
    }

    pub fn flush(&mut self) -> Result<(), Stop> {
        #[cfg(feature = "std")]
        self.system.flush()?;
        Ok(())
    }
}
