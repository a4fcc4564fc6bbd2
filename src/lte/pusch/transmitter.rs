//! The transmitter: a plan and bits in, resource elements out.

use num_complex::Complex32;

use super::codeword::{Encoder, check_payload};
use super::mapping::Mapper;
use super::{Payload, Plan, warm_up};
use crate::bits::labels;
use crate::error::{Error, check_len, check_range, require};
use crate::lte::Cell;
use crate::lte::cell::check_layers;
use crate::simd::Isa;

/// Encodes PUSCH transmissions in one cell.
///
/// It owns every buffer that the widest grant needs, so running a plan allocates nothing, takes no lock and keeps
/// nothing from one grant to the next. One transmitter serves any cell of the same bandwidth and cyclic prefix.
#[derive(Debug)]
pub struct Transmitter {
    cell: Cell,
    max_layers: u8,
    encoder: Encoder,
    mapper: Mapper,
}

impl Transmitter {
    /// Builds a transmitter for grants of up to `max_layers` layers in all, 1..=4, on this CPU's fastest path.
    /// It serves any number of antenna ports.
    pub fn new(cell: &Cell, max_layers: u8) -> Result<Self, Error> {
        Self::with_isa(cell, max_layers, Isa::best())
    }

    /// The same on a chosen instruction set.
    pub fn with_isa(cell: &Cell, max_layers: u8, isa: Isa) -> Result<Self, Error> {
        cell.validate()?;
        check_layers("max_layers", max_layers)?;
        let encoder = Encoder::new(isa, cell, max_layers.min(2).into())?;
        let mut transmitter = Self { cell: *cell, max_layers, encoder, mapper: Mapper::new(isa, cell)? };
        transmitter.warm_up()?;
        Ok(transmitter)
    }

    fn warm_up(&mut self) -> Result<(), Error> {
        let plan = warm_up::plan(&self.cell)?;
        let data = vec![0; plan.block_bits(0) / 8];
        self.transmit(&plan, &Payload::new(&data).with_ack(&[0]).with_csi(&[], &[0; 2]), &mut self.cell.grid(1)?)
    }

    /// Writes the PUSCH with its DM-RS into `grid`: every RE of the allocation in its symbols, and no other.
    ///
    /// `grid` is one subframe of the whole cell for each of [`Plan::ports`], as [`Cell::grid`] makes it, so that
    /// several slots or subslots can share it. Data has unit power on each layer, before any precoding. A port that the
    /// precoding leaves silent gets zeros.
    pub fn transmit(&mut self, plan: &Plan, payload: &Payload, grid: &mut [Complex32]) -> Result<(), Error> {
        self.check_grid(plan, grid)?;
        check_payload(plan, payload)?;
        let matrix = plan.grant.precoding.map(|precoding| precoding.matrix(plan.layers())).transpose()?;
        let mut first_layer = 0;
        for (q, codeword) in plan.codewords.iter().flatten().enumerate() {
            let labels = self.encoder.encode(plan, q, codeword, payload)?;
            self.mapper.write(plan, codeword, first_layer, labels, matrix.as_ref(), grid);
            first_layer += codeword.layers;
        }
        Ok(())
    }

    /// In partial mode 1, takes the first slot back out of a `grid` that [`transmit`](Self::transmit) filled, because
    /// LBT found the channel busy. A stack that already has samples uses [`Plan::late_onset`] instead.
    #[doc(alias = "LBT")]
    pub fn withhold_first_slot(&mut self, plan: &Plan, grid: &mut [Complex32]) -> Result<(), Error> {
        self.check_grid(plan, grid)?;
        require(plan.late_onset().is_some(), "laa.mode", "must be 1 to start in the second slot", "TS 36.211 §5.3.4")?;
        self.mapper.erase_first_slot(plan, grid);
        Ok(())
    }

    /// Writes `codeword` 0 or 1 after scrambling, for comparing with another implementation.
    ///
    /// `bytes` holds [`Plan::codeword_bits`], MSB first. The bits of an empty interleaver entry are zeros.
    pub fn codeword(&mut self, plan: &Plan, payload: &Payload, codeword: usize, bytes: &mut [u8]) -> Result<(), Error> {
        self.check_plan(plan)?;
        check_payload(plan, payload)?;
        let missing = Error::not_allowed("codeword", codeword, "0, or 1 if the grant has two", "TS 36.211 §5.3.1");
        let part = plan.codeword(codeword).ok_or(missing)?;
        check_len("codeword", bytes.len(), plan.codeword_bits(codeword).div_ceil(8))?;
        let labels = self.encoder.encode(plan, codeword, part, payload)?;
        labels::export(&labels[..plan.entries() * part.layers], part.modulation.bits_per_symbol(), bytes);
        Ok(())
    }

    fn check_plan(&self, plan: &Plan) -> Result<(), Error> {
        self.cell.check_same_grid(&plan.cell)?;
        check_range("layers", plan.layers(), 1..=self.max_layers, "the transmitter's max_layers")
    }

    fn check_grid(&self, plan: &Plan, grid: &[Complex32]) -> Result<(), Error> {
        self.check_plan(plan)?;
        check_len("grid", grid.len(), plan.grid_len())
    }
}
