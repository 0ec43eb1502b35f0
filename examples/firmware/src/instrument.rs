//! A simulated spectrometer: a grating that a motor turns, and a detector behind it.

use core::sync::atomic::{AtomicU32, Ordering::Relaxed};

use ttc_runtime::{Cell, Throw};

/// The wavelengths that the grating can select, in nanometres.
const RANGE: core::ops::RangeInclusive<u32> = 400..=700;

/// The wavelength and brightness of each line of the lamp, which is a hydrogen one.
const LINES: [(u32, u32); 3] = [(434, 250), (486, 500), (656, 1000)];

/// What the motor throws rather than hit its end stop.
const BEYOND_RANGE: Throw = Throw(1);

pub struct Spectrometer {
    wavelength: AtomicU32,
}

impl Spectrometer {
    pub fn new() -> Spectrometer {
        Spectrometer { wavelength: AtomicU32::new(*RANGE.start()) }
    }

    pub fn tune(&self, wavelength: Cell) -> Result<(), Throw> {
        let wavelength = u32::try_from(wavelength).ok().filter(|wavelength| RANGE.contains(wavelength));
        self.wavelength.store(wavelength.ok_or(BEYOND_RANGE)?, Relaxed);
        Ok(())
    }

    pub fn counts(&self) -> Cell {
        let wavelength = self.wavelength.load(Relaxed);
        let light = |&(line, brightness): &(u32, u32)| brightness / (1 + line.abs_diff(wavelength).pow(2));
        LINES.iter().map(light).sum::<u32>().into()
    }
}
