//! An LTE subframe: PUSCHs, PUCCHs and SRSs on one grid, or a PRACH preamble.

use num_complex::Complex32;

use super::preamble::LastPreamble;
use super::store::{Capacity, Store};
use super::tracked_grid::TrackedGrid;
use super::{Encoder, EncoderConfig, Work};
use crate::Sample;
use crate::error::{Error, require};
use crate::lte::pusch::Timing;
use crate::lte::{Cell, Modulator, OfdmConfig, Onset, prach, pucch, pusch, srs};
use crate::slot::time::Framing;
use crate::slot::waveform::{Shape, Starts};
use crate::slot::{RULE, SlotTime, Waveform};

const SUBFRAMES_PER_FRAME: u16 = 10;
/// The subframes of PRACH format 3.
const LONGEST_PREAMBLE: usize = 3;

#[derive(Clone, Copy, Debug)]
enum Transmission {
    Pusch(pusch::Grant),
    Pucch { grant: pucch::Grant, sr: bool },
    Srs(srs::Grant),
    Prach(prach::Grant),
}

/// The transmissions of an LTE subframe. If two use the same RE, the one added later overwrites it.
#[derive(Debug)]
pub struct LteWork {
    store: Store<Transmission, 5>,
}

impl LteWork {
    /// Adds a PUSCH and copies its payload. It fails only for lack of room: the worker checks the grant.
    ///
    /// On an LAA cell a subframe can have only one PUSCH.
    pub fn push_pusch(&mut self, grant: &pusch::Grant, payload: &pusch::Payload) -> Result<(), Error> {
        self.store.push(
            Transmission::Pusch(*grant),
            [payload.data, payload.second_data, payload.ack, payload.ri, payload.cqi],
        )
    }

    /// Adds a PUCCH, as [`Self::push_pusch`] adds a PUSCH. It is sent on the first layer.
    pub fn push_pucch(&mut self, grant: &pucch::Grant, payload: &pucch::Payload) -> Result<(), Error> {
        self.store
            .push(Transmission::Pucch { grant: *grant, sr: payload.sr }, [payload.ack, payload.cqi, &[], &[], &[]])
    }

    /// Adds an SRS, with a layer of the encoder for each port. A periodic one sends nothing outside its subframes.
    pub fn push_srs(&mut self, grant: &srs::Grant) -> Result<(), Error> {
        self.store.push(Transmission::Srs(*grant), Default::default())
    }

    /// Adds a PRACH preamble, which must be the subframe's only transmission. It is sent on the first layer.
    ///
    /// Its burst lasts for all its [subframes](prach::Plan::subframes). The later ones need not be submitted; if they
    /// are, they must be empty, and their bursts have no samples.
    pub fn push_prach(&mut self, grant: &prach::Grant) -> Result<(), Error> {
        self.store.push(Transmission::Prach(*grant), Default::default())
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

/// The transmitters, grid and modulator of one LTE cell.
#[derive(Debug)]
pub struct LteEncoder {
    cell: Cell,
    pusch: pusch::Transmitter,
    pucch: pucch::Transmitter,
    srs: srs::Transmitter,
    prach: prach::Transmitter,
    preamble: LastPreamble,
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
            pusch: pusch::Transmitter::with_isa(cell, config.layers, config.isa)?,
            pucch: pucch::Transmitter::with_isa(cell, config.isa)?,
            srs: srs::Transmitter::with_isa(cell, config.isa)?,
            prach: prach::Transmitter::with_isa(cell, ofdm, config.isa)?,
            preamble: LastPreamble::default(),
            modulator,
            grid,
            capacity,
            framing: Framing { slots_per_frame: SUBFRAMES_PER_FRAME, long: len as u32, short: len as u32 },
            shape: Shape::new(config.layers, 0, LONGEST_PREAMBLE * len),
        })
    }

    /// Subframe `subframe` of frame `frame`, which starts when the clock reads `air_time`.
    pub fn slot_time(&self, frame: u16, subframe: u16, air_time: u64) -> Result<SlotTime, Error> {
        self.framing.slot_time(frame, subframe, air_time)
    }

    /// Puts one transmission on the grid. A PUSCH gives its first and its last possible start.
    fn write(&mut self, time: SlotTime, transmission: &Transmission, fields: [&[u8]; 5]) -> Result<[Onset; 2], Error> {
        let (frame, subframe, symbols) = (time.frame(), time.slot() as u8, 0..self.cell.symbols());
        match *transmission {
            Transmission::Pusch(grant) => {
                let plan = pusch::Plan::new(&self.cell, &pusch::Grant { frame, subframe, ..grant })?;
                let [data, second_data, ack, ri, cqi] = fields;
                let grid = self.grid.open(plan.ports(), symbols)?;
                self.pusch.transmit(&plan, &pusch::Payload { data, second_data, ack, ri, cqi }, grid)?;
                return Ok([plan.onset(), plan.late_onset().unwrap_or(plan.onset())]);
            }
            Transmission::Pucch { grant, sr } => {
                let plan = pucch::Plan::new(&self.cell, &pucch::Grant { subframe, ..grant })?;
                let [ack, cqi, ..] = fields;
                self.pucch.transmit(&plan, &pucch::Payload { ack, sr, cqi }, self.grid.open(1, symbols)?)?;
            }
            Transmission::Srs(grant) => {
                let plan = srs::Plan::new(&self.cell, &srs::Grant { frame, subframe, ..grant })?;
                self.srs.transmit(&plan, self.grid.open(plan.ports(), plan.symbols())?)?;
            }
            Transmission::Prach(_) => return Err(LastPreamble::not_alone()),
        }
        Ok([Onset::SUBFRAME; 2])
    }
}

impl Encoder for LteEncoder {
    type Work = LteWork;

    fn work(&self) -> LteWork {
        LteWork { store: Store::new(self.capacity) }
    }

    fn waveform<S: Sample>(&self) -> Waveform<S> {
        Waveform::new(self.shape, self.modulator.taper())
    }

    fn encode<S: Sample>(&mut self, time: SlotTime, work: &LteWork, out: &mut Waveform<S>) -> Result<(), Error> {
        require(time.framing == self.framing, "time", "must come from this encoder", RULE)?;
        if self.preamble.covers(time, work.transmissions(), self.shape, out)? {
            return Ok(());
        }
        if let (1, Some((&Transmission::Prach(grant), _))) = (work.transmissions(), work.store.iter().next()) {
            let plan = prach::Plan::new(&self.cell, &prach::Grant { subframe: time.slot() as u8, ..grant })?;
            let size = (self.shape, self.prach.samples(&plan));
            out.starts = Starts::default();
            return self.preamble.write(time, size, out, |samples| self.prach.transmit(&plan, samples));
        }
        let mut onsets = [Onset::SUBFRAME; 2];
        self.grid.clear();
        for (transmission, fields) in work.store.iter() {
            let uses_lbt = matches!(
                transmission,
                Transmission::Pusch(pusch::Grant { timing: Timing::Laa(_) | Timing::Autonomous(_), .. })
            );
            let others = || work.store.iter().filter(|(other, _)| !matches!(other, Transmission::Srs(_))).count() - 1;
            require(!uses_lbt || others() == 0, "transmissions", "must be 1 on an LAA cell, apart from an SRS", RULE)?;
            let own = self.write(time, transmission, fields)?;
            onsets = if uses_lbt { own } else { onsets };
        }

        for (layer, (_, samples)) in self.grid.layers().zip(out.layers_mut(self.shape, time.samples())?) {
            self.modulator.modulate_from(onsets[0], layer, samples)?;
        }
        let [first, last] = onsets.map(|onset| self.modulator.first_sample(onset) as i64);
        out.starts = Starts { first, last, is_window: false };
        Ok(())
    }
}
