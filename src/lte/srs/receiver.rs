//! The receiver: a plan and resource elements in, the channel out.

use num_complex::Complex32;

use super::transmitter::warm_up_plan;
use super::{Plan, SEQUENCE};
use crate::error::Error;
use crate::lte::Cell;
use crate::lte::ofdm::SPACING_HZ;
use crate::receive::sounding::{ChannelEstimate, Estimator, Shape, check_shift_spacing};
use crate::simd::Isa;

/// Estimates the channel from the SRS of one UE at a time, on 1 to 8 antennas whatever the UE's ports.
///
/// Receiving allocates nothing, takes no lock and keeps nothing from one grant to the next. The receiver need not be
/// told of the other UEs on the comb. `docs/lte-srs.md` gives its method and limits.
#[derive(Debug)]
pub struct Receiver {
    cell: Cell,
    estimator: Estimator,
}

impl Receiver {
    /// How often noise alone may be taken for an SRS, unless another rate is set.
    pub const DEFAULT_FALSE_ALARM_RATE: f64 = Estimator::DEFAULT_FALSE_ALARM_RATE;

    /// Builds a receiver with 1..=8 `antennas` on this CPU's fastest path.
    pub fn new(cell: &Cell, antennas: u8) -> Result<Self, Error> {
        Self::with_isa(cell, antennas, Isa::best())
    }

    /// The same on a chosen instruction set.
    pub fn with_isa(cell: &Cell, antennas: u8, isa: Isa) -> Result<Self, Error> {
        let plan = warm_up_plan(cell)?;
        // An UpPTS has two symbols of one UE.
        let shape = Shape { n_prb: cell.n_prb, symbols: cell.symbols(), most_sounded: 2, antennas };
        Ok(Self { cell: *cell, estimator: Estimator::new(isa, shape, &plan.sounding)? })
    }

    /// Sets the DTX threshold, as how often noise alone may be taken for an SRS: above 0 and below 1.
    #[doc(alias = "DTX")]
    pub fn set_false_alarm_rate(&mut self, rate: f64) -> Result<(), Error> {
        self.estimator.set_false_alarm_rate(rate)
    }

    /// Promises that other UEs on the same comb are at least so many cyclic shifts from each port: 1, the default, to 12.
    ///
    /// A delay looks like another cyclic shift, so the receiver searches only half way to the next UE or port. With a
    /// spacing of 1 that is ±2.08 µs on a comb of 2, and ±0.69 µs on a comb of 4.
    pub fn set_shift_spacing(&mut self, shifts: u8) -> Result<(), Error> {
        self.estimator.shift_spacing = check_shift_spacing(shifts, SEQUENCE)?;
        Ok(())
    }

    /// Estimates the channel, its SNR and its timing. Two symbols of an UpPTS give one estimate over the PRBs of both.
    ///
    /// `grid` is one subframe of the whole cell for each antenna, as [`Cell::grid`] makes it, at any gain. Nothing is
    /// detected if the plan does not sound, or if an RE of its PRBs is NaN or infinite.
    pub fn receive(&mut self, plan: &Plan, grid: &[Complex32]) -> Result<ChannelEstimate<'_>, Error> {
        self.cell.check_same_grid(&plan.cell)?;
        self.estimator.estimate(&plan.sounding, grid, SPACING_HZ as f32)
    }
}
