//! A PRACH preamble's burst, which may outlast its slot.

use crate::Sample;
use crate::error::{Error, require};
use crate::slot::clock::distance;
use crate::slot::waveform::{Shape, Starts};
use crate::slot::{RULE, SlotTime, Waveform};

/// The air time and the samples of the last preamble's slots.
#[derive(Debug, Default)]
pub(super) struct LastPreamble(Option<(u64, usize)>);

impl LastPreamble {
    /// The refusal of a preamble that is not its slot's only transmission.
    pub fn not_alone() -> Error {
        Error::conflict("transmissions", "must be 1 with a PRACH", RULE)
    }

    /// Lets `transmit` write the `len` samples of the first layer, and leaves the others silent.
    pub fn write<S: Sample>(
        &mut self,
        time: SlotTime,
        (shape, len): (Shape, usize),
        out: &mut Waveform<S>,
        transmit: impl FnOnce(&mut [S]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut layers = out.layers_mut(shape, len)?.map(|(_, samples)| samples);
        layers.next().map_or(Ok(()), transmit)?;
        layers.for_each(|samples| samples.fill(S::default()));
        self.0 = Some((time.air_time(), len));
        Ok(())
    }

    /// Whether the preamble still lasts at `time`. That slot must then have no `transmissions`, and gets no samples.
    pub fn covers<S: Sample>(
        &self,
        time: SlotTime,
        transmissions: usize,
        shape: Shape,
        out: &mut Waveform<S>,
    ) -> Result<bool, Error> {
        // A timing advance moves a slot by less than half its length.
        let half = time.samples() as i64 / 2;
        if !self.0.is_some_and(|(start, len)| (half..len as i64 - half).contains(&distance(start, time.air_time()))) {
            return Ok(false);
        }
        require(transmissions == 0, "transmissions", "must be 0 while a PRACH preamble lasts", RULE)?;
        out.starts = Starts::default();
        out.layers_mut(shape, 0).map(|_| true)
    }
}
