//! The receiver: a plan and resource elements in, bits out.

mod channel;
mod reception;
mod streams;

use num_complex::Complex32;

use self::channel::Channel;
pub use self::reception::Reception;
use self::streams::LlrStreams;
use super::uci_resources::max_ack_or_ri_res;
use super::{Plan, warm_up};
use crate::bits::llr::{Llr, MAX_ORDER};
use crate::error::{Error, check_len, check_range, require};
use crate::lte::cell::check_layers;
use crate::lte::{Cell, uci, ulsch};
use crate::receive::{Despreader, GridView, Measurements, check_antennas};
use crate::signal::SymbolSet;
use crate::simd::{Aligned, Isa};

const SPACING_HZ: f32 = 15e3;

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
    despreader: Despreader,
    /// One for each codeword that `max_layers` allows.
    streams: Box<[LlrStreams]>,
    /// RI or HARQ-ACK, summed over two codewords.
    combined: Aligned<Llr>,
    data_decoder: ulsch::Decoder,
    uci_decoder: uci::Decoder,
    has_received: bool,
    /// The plan of the last transmission, updated with what its decoded UCI has shown.
    plan: Plan,
    measurements: Measurements,
    started_late: bool,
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
            despreader: Despreader::new(isa, cell.n_prb, max_layers.into())?,
            streams: (0..at_most_two).map(|_| LlrStreams::new(isa, cell, at_most_two)).collect::<Result<_, _>>()?,
            combined: Aligned::zeroed(MAX_ORDER * max_ack_or_ri_res(cell)),
            data_decoder: ulsch::Decoder::with_isa(isa),
            uci_decoder: uci::Decoder::new(isa),
            has_received: false,
            plan,
            measurements: Measurements::default(),
            started_late: false,
        };
        let mut reception = receiver.receive(&plan, &cell.grid(antennas)?)?;
        let _silence = reception.data(0, &mut vec![0; plan.block_bits(0) / 8], None)?;
        Ok(Self { has_received: false, ..receiver })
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
        let view = self.view(plan, "grid", grid)?;
        let rule = "is not in this PUSCH; use receive_with_dmrs_of or receive_equalized";
        require(plan.has_dmrs(), "dmrs", rule, "TS 36.211 §5.5.2.1.2")?;
        let unsent = self.channel.unsent_first_slot(plan, &view);
        self.measurements = self.channel.estimate(plan, &view, plan.symbols.dmrs - unsent);
        self.demodulate(plan, &view, unsent)
    }

    /// The same for a subslot or an UpPTS without DM-RS. The channel is estimated from the last DM-RS of an `earlier`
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
        self.measurements = self.channel.estimate(earlier, &earlier_view, SymbolSet::of(&[last]));
        self.demodulate(plan, &view, SymbolSet::EMPTY)
    }

    /// The same for a grid that the caller has equalised: antenna i holds layer i, all at one real gain and with any
    /// precoding undone. No DM-RS is read.
    pub fn receive_equalized(&mut self, plan: &Plan, grid: &[Complex32]) -> Result<Reception<'_>, Error> {
        let view = self.view(plan, "grid", grid)?;
        let sent = plan.symbols.data - plan.symbols.unsent;
        self.measurements = self.channel.estimator.assume_equalized(&view, plan.layers().into(), sent);
        self.demodulate(plan, &view, SymbolSet::EMPTY)
    }

    /// The last transmission again, for a caller that could not keep its [`Reception`]. `None` before the first.
    pub fn reception(&mut self) -> Option<Reception<'_>> {
        self.has_received.then_some(Reception { receiver: self })
    }

    fn view<'a>(&self, plan: &'a Plan, field: &'static str, grid: &'a [Complex32]) -> Result<GridView<'a>, Error> {
        let (antennas, symbols, subcarriers) = (self.antennas.into(), self.cell.symbols(), self.cell.subcarriers());
        self.cell.check_same_grid(&plan.cell)?;
        check_range("layers", plan.layers(), 1..=self.max_layers, "the receiver's max_layers")?;
        check_len(field, grid.len(), antennas * symbols * subcarriers)?;
        let second_hop = if plan.prbs.hops() { symbols / 2 } else { symbols };
        Ok(GridView { grid, antennas, symbols, subcarriers, spacing: SPACING_HZ, prbs: &plan.prbs, second_hop })
    }

    fn demodulate(&mut self, plan: &Plan, view: &GridView, unsent: SymbolSet) -> Result<Reception<'_>, Error> {
        for (column, symbol) in plan.symbols.data.iter().enumerate().filter(|&(_, symbol)| !unsent.contains(symbol)) {
            self.despreader.load(&mut self.channel.estimator, view, symbol, plan.layers().into())?;
            let mut first_layer = 0;
            for (codeword, streams) in plan.codewords.iter().flatten().zip(&mut self.streams) {
                let layers = first_layer..first_layer + codeword.layers;
                first_layer = layers.end;
                self.despreader.demap(layers, codeword.modulation, streams.column_mut(codeword, column));
            }
        }
        for (q, (codeword, streams)) in plan.codewords.iter().flatten().zip(&mut self.streams).enumerate() {
            streams.descramble(plan, q);
            streams.erase(plan, codeword, unsent);
        }
        (self.plan, self.started_late) = (*plan, !unsent.is_empty());
        self.has_received = true;
        Ok(Reception { receiver: self })
    }
}
