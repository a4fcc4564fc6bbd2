//! The receiver: a plan and resource elements in, bits out.

mod basis;
mod cells;
mod chance;
mod channel;
mod decoder;
mod demodulator;
mod detector;
mod elements;
mod reception;
mod row;

use num_complex::Complex32;

use self::chance::Threshold;
use self::decoder::Decoder;
use self::demodulator::Demodulator;
use self::detector::{Detection, Detector};
use self::elements::Elements;
pub use self::reception::Reception;
use super::{Format, Plan};
use crate::coding::Verdict;
use crate::error::{Error, check_len, require};
use crate::nr::{Carrier, uci};
use crate::receive::{Measurements, check_antennas};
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
/// **Formats 0 and 1** separate every cyclic shift and cover code. A signal is summed in phase over one block of one
/// hop, DM-RS and control together, and by energy over blocks, hops and antennas. The noise is the mean of the other
/// shifts and codes, less those that stand out as other users. What such a user spills onto its far side, by delay or
/// Doppler shift, is taken to spill onto this user too. The ratio of the two energies has an F distribution under
/// noise, and its tail, times the number of signals, is compared with the false-alarm rate.
///
/// **Formats 2 to 4** fit a line to the DM-RS of each block, at right angles to the DM-RS that other users may have;
/// the rest is noise. Slopes, differences between blocks and a frequency offset are believed as far as that noise
/// cannot explain them. Format 2 is combined by maximum ratio, and the others by MMSE on this user's comb of
/// subcarriers. Detection joins two independent tests: the F test of the DM-RS, and the correlation of the soft bits
/// with the decoded codeword. A CRC is enough by itself at the default rate. These tests use bounds, so false alarms
/// are somewhat rarer than the rate. Up to 11 bits are [`Verdict::Doubtful`] if there is a transmission but they do not
/// stand out by themselves.
///
/// # Limits
///
/// - Noise is taken to be white and equally strong on every antenna; interference from other cells is not rejected.
/// - Formats 0 and 1 need a third of the shifts and codes empty. Beyond that the weakest users count as noise.
///   With one symbol of one block, noise is now and then taken for a user, which adds about a tenth to the false alarms.
/// - Users should arrive within about a quarter of the cyclic prefix of their nominal time: the timing offset is
///   measured, but only its first order is undone. A frequency offset is neither measured nor undone in formats 0 and 1.
/// - What a channel's delay or drift moves out of the model counts as noise, which caps the measured SNR: in formats 0
///   and 1, near 20 dB for a delay of 100 ns at 30 kHz.
/// - Format 2 with a cover code measures no timing offset. With a code of length 4 its noise power includes the other
///   users, although they do not disturb its decoding.
/// - Slots of a repeated PUCCH are not combined.
#[derive(Debug)]
pub struct Receiver {
    carrier: Carrier,
    threshold: Threshold,
    elements: Elements,
    detector: Detector,
    demodulator: Demodulator,
    decoder: Decoder,
    /// The likeliest bits of the transmission at hand.
    uci: [u8; uci::MAX_BITS.div_ceil(8)],
}

impl Receiver {
    /// The DTX to ACK probability that TS 38.104 §8.3.1.2 allows. Here it counts every false detection, NACK included.
    pub const DEFAULT_FALSE_ALARM_RATE: f64 = 0.01;

    /// Builds a receiver with 1..=4 `antennas` on this CPU's fastest path.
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
            elements: Elements::new(isa, antennas.into()),
            detector: Detector::new(isa, antennas.into()),
            demodulator: Demodulator::new(isa, antennas.into())?,
            decoder: Decoder::new(isa),
            uci: [0; _],
        })
    }

    /// Sets the DTX threshold, as how often noise alone may be taken for a transmission: above 0 and below 1.
    pub fn set_false_alarm_rate(&mut self, rate: f64) -> Result<(), Error> {
        require(rate > 0.0 && rate < 1.0, "false_alarm_rate", "must lie above 0 and below 1", "a probability")?;
        self.threshold = Threshold::new(rate);
        Ok(())
    }

    /// Detects and decodes the PUCCH, but for CSI part 2, which the result decodes on request.
    ///
    /// `grid` is one slot of the whole carrier for each antenna, as [`Carrier::grid`] makes it, at any gain. If an
    /// element of the resource is NaN or infinite, nothing is detected.
    pub fn receive(&mut self, plan: &Plan, grid: &[Complex32]) -> Result<Reception<'_>, Error> {
        self.carrier.check_same_grid(&plan.carrier)?;
        check_len("grid", grid.len(), self.elements.antennas * self.carrier.symbols() * self.carrier.subcarriers())?;
        if !self.elements.load(plan, grid) {
            return Ok(self.undecided(plan, Measurements::default()));
        }
        let Detection { ack, sr, chance, mut measurements, .. } = match plan.grant.resource.format {
            Format::Zero(format) => self.detector.format0(plan, format, &self.elements),
            Format::One(format) => self.detector.format1(plan, format, &self.elements),
            Format::Two(_) | Format::Three(_) | Format::Four(_) => return self.receive_coded(plan),
        };
        measurements.detected = chance <= self.threshold.rate;
        self.uci[0] = ack << 6;
        let verdict = if measurements.detected { Verdict::Detected } else { Verdict::Failed };
        Ok(Reception { verdict, sr, ..self.undecided(plan, measurements) })
    }

    fn receive_coded(&mut self, plan: &Plan) -> Result<Reception<'_>, Error> {
        let estimate = self.demodulator.demodulate(plan, &mut self.elements, &mut self.decoder.codeword)?;
        let mut reception = self.undecided(plan, estimate.measurements);
        reception.dmrs_chance = Some(estimate.chance);
        reception.decode_first();
        Ok(reception)
    }

    fn undecided(&mut self, plan: &Plan, measurements: Measurements) -> Reception<'_> {
        Reception { receiver: self, plan: *plan, measurements, dmrs_chance: None, verdict: Verdict::Failed, sr: false }
    }
}
