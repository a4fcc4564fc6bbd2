//! An LTE subframe: one PUSCH, or several slots or subslots on one grid.

use num_complex::Complex32;

use super::store::{Capacity, Store};
use super::tracked_grid::TrackedGrid;
use super::{Encoder, EncoderConfig, Work};
use crate::Sample;
use crate::error::{Error, require};
use crate::lte::pusch::{Grant, Payload, Plan, Timing, Transmitter};
use crate::lte::{Cell, Modulator, OfdmConfig, Onset};
use crate::slot::time::Framing;
use crate::slot::waveform::{Shape, Starts};
use crate::slot::{RULE, SlotTime, Waveform};

const SUBFRAMES_PER_FRAME: u16 = 10;

/// The transmissions of an LTE subframe. If two use the same RE, the one added later overwrites it.
#[derive(Debug)]
pub struct LteWork {
    store: Store<Grant, 5>,
}

impl LteWork {
    /// Adds a PUSCH and copies its payload. It fails only for lack of room: the worker checks the grant.
    ///
    /// On an LAA cell a subframe can have only one PUSCH.
    pub fn push_pusch(&mut self, grant: &Grant, payload: &Payload) -> Result<(), Error> {
        self.store.push(*grant, [payload.data, payload.second_data, payload.ack, payload.ri, payload.cqi])
    }

    /// How many transmissions the subframe has.
    pub fn transmissions(&self) -> usize {
        self.store.len()
    }
}

impl Work for LteWork {
    fn clear(&mut self) {
        self.store.clear();
    }
}

/// The transmitter, grid and modulator of one LTE cell.
#[derive(Debug)]
pub struct LteEncoder {
    cell: Cell,
    transmitter: Transmitter,
    modulator: Modulator,
    grid: TrackedGrid,
    capacity: Capacity,
    framing: Framing,
    shape: Shape,
}

impl LteEncoder {
    /// Builds every part for the widest subframe of `cell`.
    pub fn new(cell: &Cell, ofdm: &OfdmConfig, config: &EncoderConfig) -> Result<Self, Error> {
        let grid = cell.grid(config.layers)?;
        let mut modulator = Modulator::with_isa(cell, ofdm, config.isa)?;
        let len = modulator.subframe_samples();
        let (capacity, grid) = (Capacity::new(config, grid.len())?, TrackedGrid::new(grid));
        let mut warm_up = vec![Complex32::ZERO; len];
        grid.layers().try_for_each(|layer| modulator.modulate(layer, &mut warm_up))?;
        Ok(Self {
            cell: *cell,
            transmitter: Transmitter::with_isa(cell, config.layers, config.isa)?,
            modulator,
            grid,
            capacity,
            framing: Framing { slots_per_frame: SUBFRAMES_PER_FRAME, long: len as u32, short: len as u32 },
            shape: Shape::new(config.layers, 0, len),
        })
    }

    /// Subframe `subframe` of frame `frame`, which starts when the clock reads `air_time`.
    pub fn slot_time(&self, frame: u16, subframe: u16, air_time: u64) -> Result<SlotTime, Error> {
        self.framing.slot_time(frame, subframe, air_time)
    }
}

impl Encoder for LteEncoder {
    type Work = LteWork;

    fn work(&self) -> LteWork {
        LteWork { store: Store::new(self.capacity) }
    }

    fn waveform<S: Sample>(&self) -> Waveform<S> {
        Waveform::new(self.shape)
    }

    fn encode<S: Sample>(&mut self, time: SlotTime, work: &LteWork, out: &mut Waveform<S>) -> Result<(), Error> {
        require(time.framing == self.framing, "time", "must come from this encoder", RULE)?;
        let (mut onset, mut late_onset) = (Onset::SUBFRAME, None);
        self.grid.clear();
        for (grant, [data, second_data, ack, ri, cqi]) in work.store.iter() {
            let uses_lbt = matches!(grant.timing, Timing::Laa(_) | Timing::Autonomous(_));
            require(!uses_lbt || work.transmissions() == 1, "transmissions", "must be 1 on an LAA cell", RULE)?;
            let plan = Plan::new(&self.cell, &Grant { frame: time.frame(), subframe: time.slot() as u8, ..*grant })?;
            let grid = self.grid.open(plan.ports(), 0..self.cell.symbols())?;
            self.transmitter.transmit(&plan, &Payload { data, second_data, ack, ri, cqi }, grid)?;
            (onset, late_onset) = (plan.onset(), plan.late_onset());
        }

        for (layer, (_, samples)) in self.grid.layers().zip(out.layers_mut(self.shape, time.samples())?) {
            self.modulator.modulate_from(onset, layer, samples)?;
        }
        let [first, last] = [onset, late_onset.unwrap_or(onset)].map(|onset| self.modulator.first_sample(onset) as i64);
        out.starts = Starts { first, last, is_window: false };
        Ok(())
    }
}
