//! The receiver: a plan and resource elements in, bits out.

mod channel;
mod reception;
mod stages;
mod streams;

use num_complex::Complex32;

use self::channel::Channel;
pub use self::reception::Reception;
use self::streams::LlrStreams;
use super::uci_resources::max_ack_or_ri_res;
use super::{Plan, warm_up};
use crate::bits::llr::{Llr, MAX_ORDER};
use crate::error::{Error, check_range, require};
use crate::lte::cell::check_layers;
use crate::lte::{Cell, uci, ulsch};
use crate::receive::symbols::Symbols;
use crate::receive::{Hints, Measurements, Stage, check_antennas};
use crate::signal::SymbolSet;
use crate::simd::{Aligned, Isa};

/// Receives PUSCH transmissions in one cell.
///
/// It owns every buffer that the widest grant needs, so receiving allocates nothing and takes no lock. Nothing carries
/// over from one grant to the next but the caller's [`HarqBuffer`](crate::HarqBuffer).
///
/// ```
/// use ulphy::lte::Cell;
/// use ulphy::lte::pusch::{Allocation, Codeword, Grant, Payload, Plan, Receiver, Transmitter};
///
/// let cell = Cell::new(1, 6);
/// let codeword = Codeword::with_block_bits(ulphy::Modulation::Qpsk, 328);
/// let plan = Plan::new(&cell, &Grant::new(70, Allocation::contiguous(0, 4), codeword))?;
/// # let mut grid = cell.grid(1)?;
/// # Transmitter::new(&cell, 1)?.transmit(&plan, &Payload::new(&[0xa5; 41]), &mut grid)?;
///
/// let (mut receiver, mut data) = (Receiver::new(&cell, 1, 1)?, [0; 41]);
/// assert!(receiver.receive(&plan, &grid)?.data(0, &mut data, None)?.passed);
/// # assert_eq!(data, [0xa5; 41]);
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Debug)]
pub struct Receiver {
    cell: Cell,
    antennas: u8,
    max_layers: u8,
    max_iterations: u8,
    channel: Channel,
    symbols: Symbols,
    /// One for each codeword that `max_layers` allows.
    streams: Box<[LlrStreams]>,
    /// RI or HARQ-ACK, summed over two codewords.
    combined: Aligned<Llr>,
    data_decoder: ulsch::Decoder,
    uci_decoder: uci::Decoder,
    stage: Stage,
    /// The plan of the last transmission, updated with what its decoded UCI has shown.
    plan: Plan,
    measurements: Measurements,
    /// The first slot, if the UE left it out.
    unsent: SymbolSet,
}

impl Receiver {
    /// The most turbo iterations for a code block, unless [`Receiver::set_max_iterations`] says otherwise.
    pub const DEFAULT_ITERATIONS: u8 = ulsch::Decoder::DEFAULT_ITERATIONS;

    /// Builds a receiver with 1..=8 `antennas` for grants of up to `max_layers` layers, no more than it has antennas.
    pub fn new(cell: &Cell, antennas: u8, max_layers: u8) -> Result<Self, Error> {
        Self::with_isa(cell, antennas, max_layers, Isa::best())
    }

    /// The same on a chosen instruction set.
    pub fn with_isa(cell: &Cell, antennas: u8, max_layers: u8, isa: Isa) -> Result<Self, Error> {
        cell.validate()?;
        check_antennas(antennas)?;
        check_layers("max_layers", max_layers)?;
        check_range("max_layers", max_layers, 1..=antennas, "each layer needs an antenna")?;
        let (plan, at_most_two) = (warm_up::plan(cell)?, usize::from(max_layers.min(2)));
        let mut receiver = Self {
            cell: *cell,
            antennas,
            max_layers,
            max_iterations: Self::DEFAULT_ITERATIONS,
            channel: Channel::new(isa, cell, antennas.into(), max_layers.into()),
            symbols: Symbols::new(isa, cell.n_prb, max_layers.into())?,
            streams: (0..at_most_two).map(|_| LlrStreams::new(isa, cell, at_most_two)).collect::<Result<_, _>>()?,
            combined: Aligned::zeroed(MAX_ORDER * max_ack_or_ri_res(cell)),
            data_decoder: ulsch::Decoder::with_isa(isa),
            uci_decoder: uci::Decoder::new(isa),
            stage: Stage::Idle,
            plan,
            measurements: Measurements::default(),
            unsent: SymbolSet::EMPTY,
        };
        let mut reception = receiver.receive(&plan, &cell.grid(antennas)?)?;
        let _silence = reception.data(0, &mut vec![0; plan.block_bits(0) / 8], None)?;
        Ok(Self { stage: Stage::Idle, ..receiver })
    }

    /// Limits the turbo decoder's iterations, 1..=255. It stops sooner when a code block's CRC passes.
    pub fn set_max_iterations(&mut self, iterations: u8) -> Result<(), Error> {
        check_range("max_iterations", iterations, 1..=u8::MAX, "a limit of this library")?;
        self.max_iterations = iterations;
        Ok(())
    }

    /// Estimates the channel and turns the PUSCH into LLRs. The result decodes each field on request.
    ///
    /// `grid` is one subframe of the whole cell for each antenna, as [`Cell::grid`] makes it, at any gain. Any
    /// precoding counts as part of the channel. In partial mode 1 the DM-RS tells whether the first slot was sent. The
    /// PUSCH must have [a DM-RS](Plan::has_dmrs).
    pub fn receive(&mut self, plan: &Plan, grid: &[Complex32]) -> Result<Reception<'_>, Error> {
        self.receive_with(plan, grid, &Hints::default())
    }

    /// The same for a caller that knows something of the transmission, such as the UE's CFO.
    pub fn receive_with(&mut self, plan: &Plan, grid: &[Complex32], hints: &Hints) -> Result<Reception<'_>, Error> {
        self.estimate(plan, grid, hints)?;
        self.equalize(grid)?;
        self.demap()
    }

    /// As [`receive`](Self::receive), for a subslot or an UpPTS without DM-RS. The channel is estimated from the last DM-RS of an `earlier`
    /// PUSCH that the same UE sent with the same PRBs, layers and precoding. `earlier_grid` holds that PUSCH, and may
    /// be `grid` itself.
    pub fn receive_with_dmrs_of(
        &mut self,
        plan: &Plan,
        grid: &[Complex32],
        earlier: &Plan,
        earlier_grid: &[Complex32],
    ) -> Result<Reception<'_>, Error> {
        const CLAUSE: &str = "TS 36.213 §8.0";
        let (view, earlier_view) = (self.view(plan, "grid", grid)?, self.view(earlier, "earlier_grid", earlier_grid)?);
        let last = earlier.symbols.dmrs.iter().last().ok_or(Error::conflict("earlier", "must have a DM-RS", CLAUSE))?;
        let streams = |plan: &Plan| (plan.layers(), plan.grant.precoding);
        let is_alike = earlier.prbs == plan.prbs && streams(earlier) == streams(plan) && !plan.prbs.hops();
        require(is_alike, "earlier", "must have the same PRBs, layers and precoding, without hopping", CLAUSE)?;
        // The CFO goes on turning the channel from that subframe to this.
        let lead = usize::from((plan.grant.subframe + 10 - earlier.grant.subframe) % 10) * view.symbols;
        let pilots = (SymbolSet::of(&[last]), lead);
        let measurements = self.channel.estimate(earlier, &earlier_view, pilots, &Hints::default());
        self.start(plan, measurements, SymbolSet::EMPTY);
        self.equalize_views(&view, Some(&earlier_view))?;
        self.demap()
    }

    /// The same for a grid that the caller has equalised: antenna i holds layer i, all at one real gain and with any
    /// precoding undone. No DM-RS is read.
    pub fn receive_equalized(&mut self, plan: &Plan, grid: &[Complex32]) -> Result<Reception<'_>, Error> {
        let view = self.view(plan, "grid", grid)?;
        let sent = plan.symbols.data - plan.symbols.unsent;
        let power = stages::mean_power(plan);
        let measurements = self.channel.estimator.assume_equalized(&view, plan.layers().into(), sent, power);
        self.start(plan, measurements, SymbolSet::EMPTY);
        self.equalize_views(&view, None)?;
        self.demap()
    }

    /// The last transmission again, for a caller that could not keep its [`Reception`]. `None` until it is demapped.
    pub fn reception(&mut self) -> Option<Reception<'_>> {
        (self.stage == Stage::Demapped).then_some(Reception { receiver: self })
    }
}
