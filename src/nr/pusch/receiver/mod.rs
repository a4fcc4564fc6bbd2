//! The receiver: a plan and resource elements in, bits out.

mod demodulator;
mod phase_tracker;
mod reception;
mod stages;
mod streams;

use num_complex::Complex32;

use self::demodulator::Demodulator;
pub use self::reception::Reception;
use self::streams::LlrStreams;
use super::{Plan, warm_up};
use crate::error::{Error, check_range};
use crate::nr::carrier::check_layers;
use crate::nr::{Carrier, uci, ulsch};
use crate::receive::{Hints, Measurements, Stage, check_antennas};
use crate::simd::Isa;

/// Receives PUSCH transmissions on one carrier.
///
/// It owns every buffer that the widest grant needs, so receiving allocates nothing and takes no lock. Nothing carries
/// over from one grant to the next but the caller's [`HarqBuffer`](crate::HarqBuffer).
///
/// ```
/// use ulphy::nr::pusch::{Grant, McsTable, Payload, Plan, Receiver, Transmitter};
/// use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing};
///
/// let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 24);
/// let mut grant = Grant::new(0x4601, Allocation::contiguous(0, 4), McsTable::Qam64.mcs(10)?);
/// grant.uci.ack_bits = 2;
/// let plan = Plan::new(&carrier, &grant)?;
/// # let (sent, mut grid) = (vec![0xa5; plan.block_bits() / 8], carrier.grid(1)?);
/// # Transmitter::new(&carrier, 1)?.transmit(&plan, &Payload::new(&sent).with_ack(&[0x80]), &mut grid)?;
///
/// let mut receiver = Receiver::new(&carrier, 1, 1)?;
/// let (mut ack, mut data) = ([0], vec![0; plan.block_bits() / 8]);
/// let mut reception = receiver.receive(&plan, &grid)?;
/// assert!(reception.ack(&mut ack)?.is_reliable());
/// assert!(reception.data(&mut data, None)?.passed);
/// # assert_eq!((ack, data), ([0x80], sent));
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Debug)]
pub struct Receiver {
    carrier: Carrier,
    antennas: u8,
    max_layers: u8,
    max_iterations: u8,
    demodulator: Demodulator,
    streams: LlrStreams,
    data_decoder: ulsch::Decoder,
    uci_decoder: uci::Decoder,
    stage: Stage,
    /// The current transmission's plan, as amended by its decoded UCI.
    plan: Plan,
    measurements: Measurements,
}

impl Receiver {
    /// The most LDPC iterations for a code block, unless [`Receiver::set_max_iterations`] says otherwise.
    pub const DEFAULT_ITERATIONS: u8 = ulsch::Decoder::DEFAULT_ITERATIONS;

    /// Builds a receiver with 1..=8 `antennas` for grants of up to `max_layers` layers, no more than it has antennas.
    pub fn new(carrier: &Carrier, antennas: u8, max_layers: u8) -> Result<Self, Error> {
        Self::with_isa(carrier, antennas, max_layers, Isa::best())
    }

    /// The same on a chosen instruction set.
    pub fn with_isa(carrier: &Carrier, antennas: u8, max_layers: u8, isa: Isa) -> Result<Self, Error> {
        carrier.validate()?;
        check_antennas(antennas)?;
        check_layers("max_layers", max_layers)?;
        check_range("max_layers", max_layers, 1..=antennas, "each layer needs an antenna")?;
        let plan = warm_up::plan(carrier)?;
        let mut receiver = Self {
            carrier: *carrier,
            antennas,
            max_layers,
            max_iterations: Self::DEFAULT_ITERATIONS,
            demodulator: Demodulator::new(isa, carrier, antennas.into(), max_layers.into())?,
            streams: LlrStreams::new(isa, carrier, max_layers.into())?,
            data_decoder: ulsch::Decoder::with_isa(isa),
            uci_decoder: uci::Decoder::new(isa),
            stage: Stage::Idle,
            plan,
            measurements: Measurements::default(),
        };
        let mut reception = receiver.receive(&plan, &carrier.grid(antennas)?)?;
        let _silence = reception.data(&mut vec![0; plan.block_bits() / 8], None)?;
        Ok(Self { stage: Stage::Idle, ..receiver })
    }

    /// Limits the LDPC iterations, 1..=255. The decoder stops sooner when a code block's CRC passes.
    pub fn set_max_iterations(&mut self, iterations: u8) -> Result<(), Error> {
        check_range("max_iterations", iterations, 1..=u8::MAX, "a limit of this library")?;
        self.max_iterations = iterations;
        Ok(())
    }

    /// Estimates the channel and turns the PUSCH into LLRs. The result decodes each field on request.
    ///
    /// `grid` is one slot of the whole carrier for each antenna, as [`Carrier::grid`] makes it, at any gain.
    pub fn receive(&mut self, plan: &Plan, grid: &[Complex32]) -> Result<Reception<'_>, Error> {
        self.receive_with(plan, grid, &Hints::default())
    }

    /// The same for a caller that knows something of the transmission, such as the UE's CFO.
    pub fn receive_with(&mut self, plan: &Plan, grid: &[Complex32], hints: &Hints) -> Result<Reception<'_>, Error> {
        self.estimate(plan, grid, hints)?;
        self.equalize(grid)?;
        self.demap()
    }

    /// The last transmission again, for a caller that could not keep its [`Reception`]. `None` until it is demapped.
    pub fn reception(&mut self) -> Option<Reception<'_>> {
        (self.stage == Stage::Demapped).then_some(Reception { receiver: self })
    }
}
