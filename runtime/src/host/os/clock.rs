//! The time of day, processor time and sleep.

use std::time::{Duration, SystemTime};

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

#[cfg(unix)]
mod system {
    use core::mem::zeroed;

    use crate::cell::Cell;

    /// Microseconds in the program and in the system.
    pub fn processor_time() -> [Cell; 2] {
        // SAFETY: zeros are a valid `rusage`, and `getrusage` writes only to it.
        let usage = unsafe {
            let mut usage = zeroed();
            libc::getrusage(libc::RUSAGE_SELF, &mut usage);
            usage
        };
        [usage.ru_utime, usage.ru_stime].map(|time| time.tv_sec as Cell * 1_000_000 + time.tv_usec as Cell)
    }

    /// Second, minute, hour, day, month and year in the local zone.
    pub fn calendar(seconds: Cell) -> [Cell; 6] {
        // SAFETY: zeros are a valid `tm`, and `localtime_r` writes only to it.
        let time = unsafe {
            let mut time: libc::tm = zeroed();
            libc::localtime_r(&(seconds as _), &mut time);
            time
        };
        [time.tm_sec, time.tm_min, time.tm_hour, time.tm_mday, time.tm_mon + 1, time.tm_year + 1900]
            .map(Cell::from)
    }
}

/// Elsewhere the standard library knows only the time in UTC.
#[cfg(not(unix))]
mod system {
    use crate::cell::Cell;

    pub fn processor_time() -> [Cell; 2] {
        static START: std::sync::OnceLock<std::time::Instant> = std::sync::OnceLock::new();
        [START.get_or_init(std::time::Instant::now).elapsed().as_micros() as Cell, 0]
    }

    pub fn calendar(seconds: Cell) -> [Cell; 6] {
        let (mut day, mut month, mut year) = (seconds / 86_400, 0, 1970);
        loop {
            let leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
            let length = [31, 28 + Cell::from(leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month as usize];
            if day < length {
                return [seconds % 60, seconds / 60 % 60, seconds / 3600 % 24, day + 1, month + 1, year];
            }
            (day, month, year) = (day - length, (month + 1) % 12, year + Cell::from(month == 11));
        }
    }
}
