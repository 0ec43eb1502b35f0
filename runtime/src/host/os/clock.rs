//! The time of day, processor time and sleep.

use std::time::{Duration, SystemTime};

use super::system;
use crate::cell::Cell;
use crate::machine::Machine;
use crate::stop::Stop;

/// Sleeping burns fuel, so that an allowance bounds the time of a run too.
const FUEL_PER_MILLISECOND: u64 = 1000;

/// A sleep that can be interrupted wakes this often.
const NAP_MILLISECONDS: u64 = 50;

/// `(clock)`.
pub fn time(machine: &mut Machine) -> Result<(), Stop> {
    let microseconds = match machine.stack.pop()? {
        0 => since_1970().as_micros() as Cell,
        which => system::processor_time()[usize::from(which != 1)],
    };
    Ok(machine.stack.push(microseconds)?)
}

/// `time&date`.
pub fn date(machine: &mut Machine) -> Result<(), Stop> {
    Ok(machine.stack.give(system::calendar(since_1970().as_secs() as Cell))?)
}

/// `ms`. Without the fuel for it the argument stays, so that the call can be made again.
pub fn sleep(machine: &mut Machine) -> Result<(), Stop> {
    let milliseconds = machine.stack.top(1)?[0].max(0) as u64;
    machine.burn(milliseconds.saturating_mul(FUEL_PER_MILLISECOND))?;
    machine.stack.pop()?;
    let (mut left, nap) =
        (milliseconds, if machine.interrupt.is_some() { NAP_MILLISECONDS } else { u64::MAX });
    while left > 0 {
        std::thread::sleep(Duration::from_millis(left.min(nap)));
        left = left.saturating_sub(nap);
        if machine.is_interrupted() {
            return Err(Stop::OutOfFuel);
        }
    }
    Ok(())
}

fn since_1970() -> Duration {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}
