//! The receiver's way from the grid to LLRs, a stage at a time.

use num_complex::Complex32;

use super::{Receiver, Reception};
use crate::error::{Error, check_len, check_range};
use crate::nr::pusch::Plan;
use crate::receive::symbols::{EqualizedSymbols, PuschChannel};
use crate::receive::{GridView, Hints, Measurements, Stage};

/// The stages that [`receive`](Self::receive) goes through. None allocates.
///
/// ```
/// # use ulphy::nr::pusch::{Grant, McsTable, Payload, Plan, Receiver, Transmitter};
/// # use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing};
/// # use ulphy::{Complex32, Hints};
/// # let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 24);
/// # let plan = Plan::new(&carrier, &Grant::new(0x4601, Allocation::contiguous(0, 4), McsTable::Qam64.mcs(10)?))?;
/// # let (mut data, mut grid) = (vec![0xa5; plan.block_bits() / 8], carrier.grid(1)?);
/// # Transmitter::new(&carrier, 1)?.transmit(&plan, &Payload::new(&data), &mut grid)?;
/// let mut receiver = Receiver::new(&carrier, 1, 1)?;
/// assert!(receiver.estimate(&plan, &grid, &Hints::default())?.detected);
/// let mut response = [Complex32::ZERO; 48];
/// receiver.channel().unwrap().response(2, &mut response)?;
/// # assert!((response[7] - 1.0).norm() < 1e-4);
///
/// assert!(receiver.equalize(&grid)?.evm < Some(0.01));
/// let symbols = receiver.symbols().unwrap();
/// let (mut points, mut sinr) = (vec![Complex32::ZERO; symbols.count()], vec![0.0; symbols.count()]);
/// symbols.write(&mut points, &mut sinr)?;
///
/// assert!(receiver.demap()?.data(&mut data, None)?.passed);
/// # Ok::<(), ulphy::Error>(())
/// ```
impl Receiver {
    /// Estimates the channel, the interference and the offsets from the DM-RS. It starts a new transmission.
    ///
    /// A caller that only wants to know whether the UE sent, or its timing, can stop here.
    pub fn estimate(&mut self, plan: &Plan, grid: &[Complex32], hints: &Hints) -> Result<Measurements, Error> {
        self.carrier.check_same_grid(&plan.carrier)?;
        check_range("layers", plan.grant.layers, 1..=self.max_layers, "the receiver's max_layers")?;
        let view = view(plan, self.antennas, grid)?;
        hints.check(view.spacing)?;
        self.measurements = self.demodulator.estimate(plan, &view, hints);
        (self.plan, self.stage) = (*plan, Stage::Estimated);
        Ok(self.measurements)
    }

    /// Equalises the transmission that was just [estimated](Self::estimate), from the same `grid`.
    ///
    /// The measurements gain the EVM and the SINR after equalisation. If the DM-RS left the CFO in doubt, the data
    /// settles it, and the channel estimate follows.
    pub fn equalize(&mut self, grid: &[Complex32]) -> Result<Measurements, Error> {
        self.stage.check_may_equalize()?;
        let view = view(&self.plan, self.antennas, grid)?;
        self.demodulator.equalize(&self.plan, &view, &mut self.measurements)?;
        self.stage = Stage::Equalized;
        Ok(self.measurements)
    }

    /// Turns the symbols that were just [equalised](Self::equalize) into descrambled, demultiplexed LLRs.
    pub fn demap(&mut self) -> Result<Reception<'_>, Error> {
        self.stage.check_may_demap()?;
        self.demodulator.demap(&self.plan, self.streams.codeword_mut());
        self.streams.descramble(&self.plan);
        self.streams.split(&self.plan)?;
        self.stage = Stage::Demapped;
        Ok(Reception { receiver: self })
    }

    /// The channel of the last transmission. `None` before the first.
    pub fn channel(&self) -> Option<PuschChannel<'_>> {
        let (subcarriers, second_hop) = (self.plan.prb_allocation.subcarriers(), self.plan.second_hop);
        let (estimator, symbols) = (&self.demodulator.estimator, self.carrier.symbols());
        let channel = PuschChannel { estimator, subcarriers, symbols, second_hop, pilots: self.plan.dmrs_starts };
        (self.stage >= Stage::Estimated).then_some(channel)
    }

    /// The equalised symbols of the last transmission, with its layers interleaved. `None` until it is equalised.
    pub fn symbols(&self) -> Option<EqualizedSymbols<'_>> {
        (self.stage >= Stage::Equalized).then(|| self.demodulator.symbols.of_codeword(0..self.plan.layers()))
    }
}

fn view<'a>(plan: &'a Plan, antennas: u8, grid: &'a [Complex32]) -> Result<GridView<'a>, Error> {
    let (antennas, symbols, subcarriers) = (antennas.into(), plan.carrier.symbols(), plan.carrier.subcarriers());
    check_len("grid", grid.len(), antennas * symbols * subcarriers)?;
    let (spacing, prbs) = (1e3 * plan.carrier.spacing.khz() as f32, &plan.prb_allocation);
    Ok(GridView { grid, antennas, symbols, subcarriers, spacing, prbs, second_hop: plan.second_hop })
}
