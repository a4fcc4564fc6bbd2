//! The receiver: a plan and resource elements in, bits out.

mod bins;
mod combiner;
mod decoder;
mod demodulator;
mod detector;
mod reception;

use num_complex::Complex32;

pub use self::combiner::Combiner;
use self::decoder::Decoder;
use self::demodulator::Demodulator;
use self::detector::{Detection, Detections, Detector, signal_count};
pub use self::reception::Reception;
use super::shape::MAX_PRBS;
use super::{Format, Plan};
use crate::coding::Verdict;
use crate::error::{Error, check_len};
use crate::nr::{Carrier, uci};
use crate::receive::p_value::Threshold;
use crate::receive::pucch::elements::ResourceElements;
use crate::receive::{GridView, Measurements, check_antennas};
use crate::simd::Isa;

/// Receives PUCCH transmissions of every format on one carrier, one user at a time.
///
/// It owns every buffer that the widest resource needs, so receiving allocates nothing, takes no lock and keeps
/// nothing from one grant to the next. It need not be told of the other users of a resource.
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
/// # Method
///
/// **Formats 0 and 1** are correlated with every cyclic shift and OCC. A signal is combined coherently over one PRB of
/// one hop, DM-RS and UCI together, and non-coherently over PRBs, hops and antennas. The noise is the mean of the other
/// shifts and OCCs, without those that other users occupy. Delay and Doppler shift make such a user leak into its
/// neighbours; the leakage measured on its far side is assumed to reach this user too. Under DTX the ratio of signal to
/// noise energy has an F distribution. Its tail, times the number of possible signals, is compared with the false-alarm
/// rate.
///
/// **Formats 2 to 4** fit a line to the DM-RS of each PRB, orthogonally to any DM-RS of other users; the residual is
/// the noise. Slopes, differences between PRBs and the CFO are used only as far as they exceed that noise. Format 2
/// uses maximum-ratio combining, and the others MMSE on this user's comb of subcarriers. DTX detection combines two
/// independent tests: the F test of the DM-RS, and the correlation of the LLRs with the decoded codeword. At the
/// default rate a passed CRC is enough by itself. These tests use bounds, so false alarms are somewhat rarer than the
/// rate. A payload of up to 11 bits, which has no CRC, is [`Verdict::Doubtful`] if a transmission is detected but the
/// codeword's correlation alone is not significant.
///
/// **Repetitions** each have their own channel and noise. Formats 0 and 1 add each signal's energy over the noise, and
/// the others each modulation symbol times its SINR. The slots' p-values are combined by Fisher's method.
///
/// # Limits
///
/// - Noise is taken to be white and equally strong on every antenna; interference from other cells is not rejected.
/// - Formats 0 and 1 measure the noise on unused cyclic shifts and OCCs, so a third of them must be free. Otherwise the
///   weakest users count as noise. With one symbol of one PRB, noise is sometimes taken for a user, which raises the
///   false-alarm rate by about a tenth.
/// - Users should arrive within about a quarter of the cyclic prefix of their nominal time: the timing offset is
///   measured, but only its first order is undone. A CFO is neither measured nor undone in formats 0 and 1.
/// - What a channel's delay or drift moves out of the model counts as noise, which caps the measured SNR: in formats 0
///   and 1, near 20 dB for a delay of 100 ns at 30 kHz.
/// - Format 2 with an OCC measures no timing offset. With a code of length 4 its noise power includes the other
///   users, although they do not disturb its decoding.
/// - The slots of a repeated PUCCH are taken to fade independently: DM-RS bundling brings no gain.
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
        self.check(plan, grid)?;
        if !self.load(plan, grid) {
            return Ok(self.undecided(plan, Measurements::default()));
        }
        if plan.parts.is_none() {
            let best = Detection::best(&self.detect(plan, false));
            return Ok(self.conclude_sequence(plan, best));
        }
        let estimate = self.demodulator.demodulate(plan, &mut self.elements)?;
        Ok(self.conclude_coded(plan, Some(estimate.p_value), estimate.measurements))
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
        if plan.parts.is_none() {
            return Ok(self.conclude_sequence(plan, combiner.best_signal()));
        }
        let p_value = combiner.sum_points(self.demodulator.points(plan));
        Ok(self.conclude_coded(plan, p_value, combiner.measurements()))
    }

    /// The same without the cost of decoding, for a slot after which no result is wanted.
    pub fn add_repetition(&mut self, plan: &Plan, grid: &[Complex32], combiner: &mut Combiner) -> Result<(), Error> {
        self.check(plan, grid)?;
        combiner.admit(plan)?;
        match (self.load(plan, grid), plan.parts) {
            (false, _) => {}
            (true, None) => combiner.add_signals(&self.detect(plan, true)),
            (true, Some(_)) => {
                let estimate = self.demodulator.demodulate(plan, &mut self.elements)?;
                combiner.add_points(self.demodulator.points(plan), estimate.p_value, estimate.measurements);
            }
        }
        Ok(())
    }

    fn check(&self, plan: &Plan, grid: &[Complex32]) -> Result<(), Error> {
        self.carrier.check_same_grid(&plan.carrier)?;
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
        self.elements.load(&view, plan.grant.resource.symbols.range())
    }

    fn detect(&mut self, plan: &Plan, all: bool) -> Detections {
        match plan.grant.resource.format {
            Format::Zero(format) => self.detector.format0(plan, format, &self.elements, all),
            Format::One(format) => self.detector.format1(plan, format, &self.elements, all),
            _ => Detections::new(),
        }
    }

    fn conclude_sequence(&mut self, plan: &Plan, best: Option<Detection>) -> Reception<'_> {
        let Some(Detection { ack, sr, p_value, mut measurements, .. }) = best else {
            return self.undecided(plan, Measurements::default());
        };
        measurements.detected = signal_count(plan) as f64 * p_value <= self.threshold.rate;
        self.uci[0] = ack << 6;
        let verdict = if measurements.detected { Verdict::Detected } else { Verdict::Failed };
        Reception { verdict, sr, ..self.undecided(plan, measurements) }
    }

    /// Decodes the demodulator's points, if there are any.
    fn conclude_coded(&mut self, plan: &Plan, dmrs_p_value: Option<f64>, measurements: Measurements) -> Reception<'_> {
        self.demodulator.demap(plan, &mut self.decoder.codeword);
        let mut reception = Reception { dmrs_p_value, ..self.undecided(plan, measurements) };
        reception.decode_first();
        reception
    }

    fn undecided(&mut self, plan: &Plan, measurements: Measurements) -> Reception<'_> {
        Reception { receiver: self, plan: *plan, measurements, dmrs_p_value: None, verdict: Verdict::Failed, sr: false }
    }
}
