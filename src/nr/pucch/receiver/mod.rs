//! The receiver: a plan and resource elements in, bits out.

mod coded;
mod combiner;
mod decoder;
mod demodulator;
mod detection;
mod detector;
mod reception;

use std::iter::once;

use num_complex::Complex32;

use self::coded::Decision;
pub use self::combiner::Combiner;
use self::decoder::Decoder;
use self::demodulator::Demodulator;
pub use self::detection::Detection;
use self::detector::Detector;
pub use self::reception::Reception;
use super::Plan;
use super::shape::MAX_PRBS;
use crate::coding::Verdict;
use crate::error::{Error, check_len};
use crate::nr::{Carrier, uci};
use crate::receive::p_value::Threshold;
use crate::receive::pucch::elements::ResourceElements;
use crate::receive::{GridView, Hints, Measurements, check_antennas};
use crate::simd::Isa;

/// Receives PUCCH transmissions of every format on one carrier.
///
/// It owns every buffer that the widest resource needs, so receiving allocates nothing, takes no lock and keeps
/// nothing from one grant to the next. It need not be told of the other users of a resource, though
/// [`detect_all`](Self::detect_all) does better if it is.
///
/// ```
/// use ulphy::nr::pucch::{Format, Format0, Grant, Payload, Plan, Receiver, Resource, Transmitter};
/// use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing, SymbolRange};
///
/// let carrier = Carrier::new(1, SubcarrierSpacing::Khz30, 24);
/// let resource = Resource::new(Allocation::contiguous(0, 1), SymbolRange::new(12, 2), Format::Zero(Format0::new(3)));
/// let mut grant = Grant::new(0x4601, resource, 2);
/// grant.sr_occasion = true;
/// let (plan, mut grid) = (Plan::new(&carrier, &grant)?, carrier.grid(1)?);
/// Transmitter::new(&carrier)?.transmit(&plan, &Payload::new(&[0x80]).with_sr(true), &mut grid)?;
///
/// let (mut receiver, mut ack) = (Receiver::new(&carrier, 1)?, [0]);
/// let reception = receiver.receive(&plan, &grid)?;
/// assert!(reception.uci(&mut ack)?.is_reliable());
/// assert_eq!((ack, reception.sr()?), ([0x80], true));
/// # Ok::<(), ulphy::Error>(())
/// ```
///
/// `docs/pucch-receivers.md` gives its method and limits.
#[derive(Debug)]
pub struct Receiver {
    carrier: Carrier,
    threshold: Threshold,
    elements: ResourceElements,
    detector: Detector,
    demodulator: Demodulator,
    decoder: Decoder,
    /// The most likely bits of the transmission at hand.
    uci: [u8; uci::MAX_BITS.div_ceil(8)],
}

impl Receiver {
    /// The DTX to ACK probability that TS 38.104 §8.3.1.2 allows. Here it counts every false detection, NACK included.
    pub const DEFAULT_FALSE_ALARM_RATE: f64 = 0.01;

    /// Builds a receiver with 1..=8 `antennas` on this CPU's fastest path.
    pub fn new(carrier: &Carrier, antennas: u8) -> Result<Self, Error> {
        Self::with_isa(carrier, antennas, Isa::best())
    }

    /// The same on a chosen instruction set.
    pub fn with_isa(carrier: &Carrier, antennas: u8, isa: Isa) -> Result<Self, Error> {
        carrier.validate()?;
        check_antennas(antennas)?;
        Ok(Self {
            carrier: *carrier,
            threshold: Threshold::new(Self::DEFAULT_FALSE_ALARM_RATE),
            elements: ResourceElements::new(isa, antennas.into(), MAX_PRBS),
            detector: Detector::new(isa, antennas.into()),
            demodulator: Demodulator::new(isa, antennas.into())?,
            decoder: Decoder::new(isa),
            uci: [0; _],
        })
    }

    /// Sets the DTX threshold, as how often noise alone may be taken for a transmission: above 0 and below 1.
    #[doc(alias = "DTX")]
    pub fn set_false_alarm_rate(&mut self, rate: f64) -> Result<(), Error> {
        self.threshold = Threshold::checked(rate)?;
        Ok(())
    }

    /// Detects and decodes the PUCCH, but for CSI part 2, which the result decodes on request.
    ///
    /// `grid` is one slot of the whole carrier for each antenna, as [`Carrier::grid`] makes it, at any gain. If an
    /// RE of the resource is NaN or infinite, nothing is detected.
    pub fn receive(&mut self, plan: &Plan, grid: &[Complex32]) -> Result<Reception<'_>, Error> {
        self.receive_with(plan, grid, &Hints::default())
    }

    /// The same with what the caller knows beforehand.
    pub fn receive_with(&mut self, plan: &Plan, grid: &[Complex32], hints: &Hints) -> Result<Reception<'_>, Error> {
        self.check(plan, grid, hints)?;
        if !self.load(plan, grid) {
            return Ok(self.undecided(plan, Measurements::default()));
        }
        let Some(parts) = &plan.parts else {
            let (mut detection, test) = (Detection::default(), (self.threshold.rate, false));
            self.detector.detect(once((plan, hints)), &mut self.elements, test, &mut |_, found| {
                detection = Detection::new(plan, found.best, found.measurements);
            });
            return Ok(self.detected(plan, &detection));
        };
        let (estimate, decision) = self.demodulate(plan, parts, grid, hints);
        let decision = decision.unwrap_or_else(|| self.decode_points(plan, parts, estimate.p_value));
        Ok(self.decoded(plan, estimate.p_value, decision, estimate.measurements))
    }

    /// Adds one slot of a repeated PUCCH to `combiner`, and then detects and decodes all that it holds.
    ///
    /// `plan` is that of this slot. Leave out the slots that are known to be dropped; one that is dropped unknown to the
    /// caller adds only noise. Each slot may have its own gain and noise, and one with a NaN adds nothing. The
    /// false-alarm rate holds for each result, so acting on the first that is detected multiplies it.
    ///
    /// ```
    /// use ulphy::nr::pucch::{Combiner, Format, Format1, Grant, Payload, Plan, Receiver, Repetition};
    /// use ulphy::nr::pucch::{Resource, Transmitter};
    /// use ulphy::nr::{Allocation, Carrier, SubcarrierSpacing, SymbolRange};
    ///
    /// let (carrier, format) = (Carrier::new(1, SubcarrierSpacing::Khz30, 24), Format::One(Format1::new(0, 0)));
    /// let mut grant = Grant::new(0x4601, Resource::new(Allocation::hopping(0, 1, 23), SymbolRange::new(0, 14), format), 2);
    /// grant.repetition = Repetition::new(4).with_inter_slot_hopping();
    /// let (mut transmitter, mut receiver) = (Transmitter::new(&carrier)?, Receiver::new(&carrier, 1)?);
    ///
    /// let (mut combiner, mut ack) = (Combiner::new(), [0]);
    /// for age in 0..4 {
    ///     let (plan, mut grid) = (Plan::new(&carrier, &grant.after(&carrier, age))?, carrier.grid(1)?);
    ///     transmitter.transmit(&plan, &Payload::new(&[0x80]), &mut grid)?;
    ///     receiver.receive_repetition(&plan, &grid, &mut combiner)?.uci(&mut ack)?;
    /// }
    /// assert_eq!(ack, [0x80]);
    /// # Ok::<(), ulphy::Error>(())
    /// ```
    pub fn receive_repetition(
        &mut self,
        plan: &Plan,
        grid: &[Complex32],
        combiner: &mut Combiner,
    ) -> Result<Reception<'_>, Error> {
        self.add_repetition(plan, grid, combiner)?;
        Ok(self.combine(plan, combiner))
    }

    /// The same without a result, for a slot after which none is wanted.
    pub fn add_repetition(&mut self, plan: &Plan, grid: &[Complex32], combiner: &mut Combiner) -> Result<(), Error> {
        self.check(plan, grid, &combiner.hints)?;
        combiner.admit(plan)?;
        let hints = combiner.hints;
        match (self.load(plan, grid), &plan.parts) {
            (false, _) => {}
            (true, None) => {
                let report = &mut |_, found: &_| combiner.add_signals(detector::signal_count(plan), found);
                self.detector.detect(once((plan, &hints)), &mut self.elements, (self.threshold.rate, true), report);
            }
            (true, Some(parts)) => {
                let (estimate, _) = self.demodulate(plan, parts, grid, &hints);
                combiner.add_points(self.demodulator.points(plan), estimate.p_value, estimate.measurements);
            }
        }
        Ok(())
    }

    fn combine(&mut self, plan: &Plan, combiner: &Combiner) -> Reception<'_> {
        let measurements = combiner.measurements();
        if let Some(parts) = &plan.parts {
            if let Some(p_value) = combiner.sum_points(self.demodulator.points(plan)) {
                let decision = self.decode_points(plan, parts, p_value);
                return self.decoded(plan, p_value, decision, measurements);
            }
        } else if let Some((signal, p_value)) = combiner.best_signal() {
            let detected = detector::signal_count(plan) as f64 * p_value <= self.threshold.rate;
            return self.detected(plan, &Detection::new(plan, signal, Measurements { detected, ..measurements }));
        }
        self.undecided(plan, measurements)
    }

    fn check(&self, plan: &Plan, grid: &[Complex32], hints: &Hints) -> Result<(), Error> {
        self.carrier.check_same_grid(&plan.carrier)?;
        hints.check(1e3 * plan.carrier.spacing.khz() as f32)?;
        check_len("grid", grid.len(), self.elements.antennas * plan.grid_len())
    }

    /// False if the plan's REs are silent, or if any is not finite.
    fn load(&mut self, plan: &Plan, grid: &[Complex32]) -> bool {
        let view = GridView {
            grid,
            antennas: self.elements.antennas,
            symbols: plan.carrier.symbols(),
            subcarriers: plan.carrier.subcarriers(),
            spacing: 1e3 * plan.carrier.spacing.khz() as f32,
            prbs: &plan.prb_allocation,
            second_hop: plan.shape.second_hop,
        };
        let is_loaded = self.elements.load(&view, plan.grant.resource.symbols.range());
        if is_loaded && plan.shape.is_precoded {
            self.elements.cancel_skirts();
        }
        is_loaded
    }

    fn detected(&mut self, plan: &Plan, detection: &Detection) -> Reception<'_> {
        self.uci[0] = detection.ack;
        Reception { verdict: detection.verdict(), sr: detection.sr, ..self.undecided(plan, detection.measurements) }
    }

    fn decoded(
        &mut self,
        plan: &Plan,
        p_value: f64,
        (verdict, detected): Decision,
        measurements: Measurements,
    ) -> Reception<'_> {
        Reception {
            verdict,
            dmrs_p_value: Some(p_value),
            ..self.undecided(plan, Measurements { detected, ..measurements })
        }
    }

    fn undecided(&mut self, plan: &Plan, measurements: Measurements) -> Reception<'_> {
        Reception { receiver: self, plan: *plan, measurements, dmrs_p_value: None, verdict: Verdict::Failed, sr: false }
    }
}
