//! The receiver: a plan and resource elements in, the channel out.

use num_complex::Complex32;

use super::transmitter::warm_up_plan;
use super::{Plan, SEQUENCE};
use crate::error::Error;
use crate::nr::Carrier;
use crate::receive::sounding::{ChannelEstimate, Estimator, Shape, check_shift_spacing};
use crate::simd::Isa;

/// Estimates the channel from the SRS of one UE at a time, on 1 to 8 antennas whatever the UE's ports.
///
/// Receiving allocates nothing, takes no lock and keeps nothing from one grant to the next. The receiver need not be
/// told of the other UEs on the comb. `docs/srs-receiver.md` gives its method and limits.
#[derive(Debug)]
pub struct Receiver {
    carrier: Carrier,
    estimator: Estimator,
}

impl Receiver {
    /// How often noise alone may be taken for an SRS, unless another rate is set.
    pub const DEFAULT_FALSE_ALARM_RATE: f64 = Estimator::DEFAULT_FALSE_ALARM_RATE;

    /// Builds a receiver with 1..=8 `antennas` on this CPU's fastest path.
    pub fn new(carrier: &Carrier, antennas: u8) -> Result<Self, Error> {
        Self::with_isa(carrier, antennas, Isa::best())
    }

    /// The same on a chosen instruction set.
    pub fn with_isa(carrier: &Carrier, antennas: u8, isa: Isa) -> Result<Self, Error> {
        let (plan, symbols) = (warm_up_plan(carrier)?, carrier.symbols());
        let shape = Shape { n_prb: carrier.n_prb, symbols, most_sounded: symbols, antennas };
        Ok(Self { carrier: *carrier, estimator: Estimator::new(isa, shape, &plan.sounding)? })
    }

    /// Sets the DTX threshold, as how often noise alone may be taken for an SRS: above 0 and below 1.
    #[doc(alias = "DTX")]
    pub fn set_false_alarm_rate(&mut self, rate: f64) -> Result<(), Error> {
        self.estimator.set_false_alarm_rate(rate)
    }

    /// Promises that other UEs on the same comb are at least so many cyclic shifts from each port: 1, the default, to 12.
    ///
    /// A delay looks like another cyclic shift, so the receiver searches only half way to the next UE or port. With a
    /// spacing of 1 at 30 kHz, that is ±1.04 µs on a comb of 2, and ±0.35 µs on a comb of 4 or 8.
    pub fn set_shift_spacing(&mut self, shifts: u8) -> Result<(), Error> {
        self.estimator.shift_spacing = check_shift_spacing(shifts, SEQUENCE)?;
        Ok(())
    }

    /// Estimates the channel, its SNR and its timing. All the symbols give one estimate, over the PRBs of every hop.
    ///
    /// `grid` is one slot of the whole carrier for each antenna, as [`Carrier::grid`] makes it, at any gain. Nothing is
    /// detected if the plan does not sound, or if one of its REs is NaN or infinite.
    pub fn receive(&mut self, plan: &Plan, grid: &[Complex32]) -> Result<ChannelEstimate<'_>, Error> {
        self.carrier.check_same_grid(&plan.carrier)?;
        self.estimator.estimate(&plan.sounding, grid, 1e3 * plan.carrier.spacing.khz() as f32)
    }

    /// What the last call of [`Receiver::receive`] that succeeded gave. Before the first, nothing is detected.
    pub fn estimate(&self) -> ChannelEstimate<'_> {
        self.estimator.last()
    }
}
