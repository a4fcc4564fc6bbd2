//! The transmitter: a plan and bits in, resource elements out.

use num_complex::Complex32;

use super::codeword::Encoder;
use super::mapping::Mapper;
use super::{Payload, Plan, warm_up};
use crate::bits::labels;
use crate::error::{Error, check_len, check_range};
use crate::nr::Carrier;
use crate::nr::carrier::check_layers;
use crate::nr::codebook::Weights;
use crate::simd::{Aligned, Isa};

/// Encodes PUSCH transmissions on one carrier.
///
/// It owns every buffer that the widest grant needs, so running a plan allocates nothing, takes no lock and keeps
/// nothing from one grant to the next. One transmitter serves any cell or bandwidth part of the same size and CP.
#[derive(Debug)]
pub struct Transmitter {
    carrier: Carrier,
    max_layers: u8,
    encoder: Encoder,
    mapper: Mapper,
    /// The whole codeword's labels, for [`Transmitter::codeword`] alone.
    tap: Aligned<u8>,
}

impl Transmitter {
    /// Builds a transmitter for grants of up to `max_layers` layers, 1..=4, on any antenna ports, and on this
    /// CPU's fastest path.
    pub fn new(carrier: &Carrier, max_layers: u8) -> Result<Self, Error> {
        Self::with_isa(carrier, max_layers, Isa::best())
    }

    /// The same on a chosen instruction set.
    pub fn with_isa(carrier: &Carrier, max_layers: u8, isa: Isa) -> Result<Self, Error> {
        carrier.validate()?;
        check_layers("max_layers", max_layers)?;
        let layers = usize::from(max_layers);
        let mut transmitter = Self {
            carrier: *carrier,
            max_layers,
            encoder: Encoder::new(isa, carrier, layers)?,
            mapper: Mapper::new(isa, carrier, layers)?,
            tap: Aligned::zeroed(layers * carrier.symbols() * carrier.subcarriers()),
        };
        transmitter.warm_up()?;
        Ok(transmitter)
    }

    fn warm_up(&mut self) -> Result<(), Error> {
        let plan = warm_up::plan(&self.carrier)?;
        let data = vec![0; plan.block_bits() / 8];
        self.transmit(&plan, &Payload::new(&data).with_ack(&[0]).with_csi(&[0; 2], &[]), &mut plan.carrier.grid(1)?)
    }

    /// Writes the PUSCH with its reference signals into `grid`: every RE of the allocation, and no other.
    ///
    /// `grid` is one slot of the whole carrier with [`Plan::ports`] planes, as [`Carrier::grid`] makes it. Data has unit
    /// power on each layer, before any precoding. A port that the precoding leaves silent gets zeros.
    pub fn transmit(&mut self, plan: &Plan, payload: &Payload, grid: &mut [Complex32]) -> Result<(), Error> {
        self.check_plan(plan)?;
        check_len("grid", grid.len(), plan.grid_len())?;
        let matrix = plan.grant.weights()?.map(Weights::matrix);
        self.encoder.encode(plan, payload, |run| self.mapper.write(plan, run, matrix.as_ref(), grid))
    }

    /// Writes the codeword after scrambling, for comparing with another implementation.
    ///
    /// `bytes` holds [`Plan::codeword_bits`], MSB first, padded with zeros to a whole byte.
    pub fn codeword(&mut self, plan: &Plan, payload: &Payload, bytes: &mut [u8]) -> Result<(), Error> {
        self.check_plan(plan)?;
        check_len("codeword", bytes.len(), plan.codeword_bits().div_ceil(8))?;
        let mut done = 0;
        self.encoder.encode(plan, payload, |run| {
            let count = run.symbols.len() * run.elements * plan.layers();
            self.tap[done..][..count].copy_from_slice(&run.labels[..count]);
            done += count;
        })?;
        labels::export(&self.tap[..done], plan.grant.mcs.modulation.bits_per_symbol(), bytes);
        Ok(())
    }

    fn check_plan(&self, plan: &Plan) -> Result<(), Error> {
        self.carrier.check_same_grid(&plan.carrier)?;
        check_range("layers", plan.grant.layers, 1..=self.max_layers, "the transmitter's max_layers")
    }
}
