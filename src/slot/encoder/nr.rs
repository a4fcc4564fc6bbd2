//! An NR slot: PUSCHs, PUCCHs and SRSs on one grid, or a PRACH preamble.

use num_complex::Complex32;

use super::preamble::LastPreamble;
use super::store::{Capacity, Store};
use super::tracked_grid::TrackedGrid;
use super::{Encoder, EncoderConfig, Work};
use crate::Sample;
use crate::error::{Error, require};
use crate::nr::repetition::Schedule;
use crate::nr::{Carrier, Modulator, OfdmConfig, PrefixExtension, SymbolRange, prach, pucch, pusch, srs};
use crate::slot::time::Framing;
use crate::slot::waveform::{Shape, Starts};
use crate::slot::{RULE, SlotTime, Waveform};

#[derive(Debug)]
enum Transmission {
    Pusch(pusch::Grant),
    Pucch { grant: pucch::Grant, sr: bool },
    Srs(srs::Grant),
    Prach(prach::Grant),
}

/// The transmissions of an NR slot. If two use the same RE, the one added later overwrites it.
#[derive(Debug)]
pub struct NrWork {
    store: Store<Transmission, 4>,
    extension: Option<PrefixExtension>,
}

impl NrWork {
    /// Adds a PUSCH and copies its payload. It fails only for lack of room: the worker checks the grant.
    pub fn push_pusch(&mut self, grant: &pusch::Grant, payload: &pusch::Payload) -> Result<(), Error> {
        self.store.push(Transmission::Pusch(*grant), [payload.data, payload.ack, payload.csi1, payload.csi2])
    }

    /// Adds what a repeated PUSCH sends `offset` slots after its grant's, and tells whether that is anything. `payload`
    /// is that of the whole PUSCH.
    pub fn push_repetition(
        &mut self,
        schedule: &Schedule,
        offset: u16,
        payload: &pusch::Payload,
    ) -> Result<bool, Error> {
        let Some(occasion) = schedule.at(offset) else { return Ok(false) };
        self.push_pusch(&occasion.grant, &occasion.payload(payload)).map(|()| true)
    }

    /// Adds a PUCCH, as [`Self::push_pusch`] adds a PUSCH. It is sent on the first layer.
    pub fn push_pucch(&mut self, grant: &pucch::Grant, payload: &pucch::Payload) -> Result<(), Error> {
        self.store.push(Transmission::Pucch { grant: *grant, sr: payload.sr }, [payload.uci, payload.csi2, &[], &[]])
    }

    /// Adds an SRS, with a layer of the encoder for each port. A periodic one sends nothing outside its slots.
    pub fn push_srs(&mut self, grant: &srs::Grant) -> Result<(), Error> {
        self.store.push(Transmission::Srs(*grant), Default::default())
    }

    /// Adds a PRACH preamble, which must be the slot's only transmission. It is sent on the first layer.
    ///
    /// Its burst starts with its CP, and lasts to the end of its [slots](prach::Plan::slots). The later ones need not be
    /// submitted; if they are, they must be empty, and their bursts have no samples.
    pub fn push_prach(&mut self, grant: &prach::Grant) -> Result<(), Error> {
        self.store.push(Transmission::Prach(*grant), Default::default())
    }

    /// Applies an NR-U cyclic prefix extension to the slot's earliest transmission.
    #[doc(alias = "CP extension")]
    pub fn extend_prefix(&mut self, extension: PrefixExtension) {
        self.extension = Some(extension);
    }

    /// How many transmissions the slot has.
    pub fn transmissions(&self) -> usize {
        self.store.len()
    }
}

impl Work for NrWork {
    fn clear(&mut self) {
        self.store.clear();
        self.extension = None;
    }
}

/// The transmitters, grid and modulator of one NR carrier.
#[derive(Debug)]
pub struct NrEncoder {
    carrier: Carrier,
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

impl NrEncoder {
    /// Builds every part for the widest slot of `carrier`.
    pub fn new(carrier: &Carrier, ofdm: &OfdmConfig, config: &EncoderConfig) -> Result<Self, Error> {
        let grid = carrier.grid(config.layers)?;
        let mut modulator = Modulator::with_isa(carrier, ofdm, config.isa)?;
        let (long, short) = (modulator.slot_samples(0)?, modulator.slot_samples(1)?);
        // A CP extension is shorter than one symbol at 15 kHz with the extended CP.
        let lead_in = (modulator.fft_size() << carrier.spacing.numerology()) * 5 / 4;
        let (capacity, grid) = (Capacity::new(config, grid.len())?, TrackedGrid::new(grid));
        let mut warm_up = vec![Complex32::ZERO; long];
        grid.layers().try_for_each(|layer| modulator.modulate(0, layer, &mut warm_up))?;
        let prach = prach::Transmitter::with_isa(carrier, ofdm, config.isa)?;
        let shape = Shape::new(config.layers, lead_in, long.max(prach.max_samples()));
        Ok(Self {
            carrier: *carrier,
            pusch: pusch::Transmitter::with_isa(carrier, config.layers, config.isa)?,
            pucch: pucch::Transmitter::with_isa(carrier, config.isa)?,
            srs: srs::Transmitter::with_isa(carrier, config.isa)?,
            prach,
            preamble: LastPreamble::default(),
            modulator,
            grid,
            capacity,
            framing: Framing {
                slots_per_frame: carrier.spacing.slots_per_frame(),
                long: long as u32,
                short: short as u32,
            },
            shape,
        })
    }

    /// Slot `slot` of frame `frame`, which starts when the clock reads `air_time`.
    pub fn slot_time(&self, frame: u16, slot: u16, air_time: u64) -> Result<SlotTime, Error> {
        self.framing.slot_time(frame, slot, air_time)
    }

    /// Puts one transmission on the grid, and returns its symbols.
    fn write(&mut self, time: SlotTime, transmission: &Transmission, fields: [&[u8]; 4]) -> Result<SymbolRange, Error> {
        let slot = time.slot();
        match *transmission {
            Transmission::Pusch(grant) => {
                let plan = pusch::Plan::new(&self.carrier, &pusch::Grant { slot, ..grant })?;
                let [data, ack, csi1, csi2] = fields;
                let grid = self.grid.open(plan.ports(), grant.symbols.range())?;
                self.pusch.transmit(&plan, &pusch::Payload { data, ack, csi1, csi2 }, grid)?;
                Ok(grant.symbols)
            }
            Transmission::Pucch { grant, sr } => {
                let plan = pucch::Plan::new(&self.carrier, &pucch::Grant { slot, ..grant })?;
                let [uci, csi2, ..] = fields;
                let grid = self.grid.open(1, grant.resource.symbols.range())?;
                self.pucch.transmit(&plan, &pucch::Payload { uci, csi2, sr }, grid)?;
                Ok(grant.resource.symbols)
            }
            Transmission::Srs(grant) => {
                let plan = srs::Plan::new(&self.carrier, &srs::Grant { frame: time.frame(), slot, ..grant })?;
                self.srs.transmit(&plan, self.grid.open(plan.ports(), plan.symbols())?)?;
                Ok(SymbolRange::new(plan.symbols().start as u8, plan.symbols().len() as u8))
            }
            Transmission::Prach(_) => Err(LastPreamble::not_alone()),
        }
    }
}

impl Encoder for NrEncoder {
    type Work = NrWork;

    fn work(&self) -> NrWork {
        NrWork { store: Store::new(self.capacity), extension: None }
    }

    fn waveform<S: Sample>(&self) -> Waveform<S> {
        Waveform::new(self.shape, self.modulator.taper())
    }

    fn encode<S: Sample>(&mut self, time: SlotTime, work: &NrWork, out: &mut Waveform<S>) -> Result<(), Error> {
        require(time.framing == self.framing, "time", "must come from this encoder", RULE)?;
        if self.preamble.covers(time, work.transmissions(), self.shape, out)? {
            return Ok(());
        }
        if let (1, Some((&Transmission::Prach(grant), _))) = (work.transmissions(), work.store.iter().next()) {
            require(work.extension.is_none(), "cp_extension", "does not apply to a PRACH", "TS 38.211 §5.3.2")?;
            let plan = prach::Plan::new(&self.carrier, &prach::Grant { slot: time.slot(), ..grant })?;
            let (size, first) = ((self.shape, self.prach.samples(&plan)), self.prach.first_sample(&plan) as i64);
            out.starts = Starts { first, last: first, is_window: false };
            return self.preamble.write(time, size, out, |samples| self.prach.transmit(&plan, samples));
        }
        let (slot, mut earliest) = (time.slot(), None::<u8>);
        self.grid.clear();
        for (transmission, fields) in work.store.iter() {
            let symbols = self.write(time, transmission, fields)?;
            earliest = earliest.into_iter().chain((symbols.count > 0).then_some(symbols.start)).min();
        }

        let (symbol, extension) = (earliest.unwrap_or(0), earliest.and(work.extension));
        let extended =
            extension.map_or(Ok(0), |extension| self.modulator.extension_samples(slot, symbol, extension))?;
        for (layer, (lead_in, samples)) in self.grid.layers().zip(out.layers_mut(self.shape, time.samples())?) {
            self.modulator.modulate(slot, layer, samples)?;
            if let Some(extension) = extension {
                self.modulator.extend_prefix(slot, symbol, extension, lead_in, samples)?;
            }
        }
        let last = self.modulator.samples_before(slot, symbol.into()) as i64;
        out.starts = Starts { first: last - extended as i64, last, is_window: true };
        Ok(())
    }
}
