//! What a receiver saw of one transmission, as arrays to draw or to analyse.

mod evm;
mod snapshot;

use num_complex::Complex32;

pub(crate) use self::snapshot::{Planned, Snapshots};
use super::{Report, Runner};
use crate::{Element, Modulation};

/// A PUSCH's equalised symbols, their EVM and its channel; or an SRS's channel. None of it depends on the CRC.
///
/// Subcarriers count from the carrier's lowest. OFDM symbols count from the start of the transmission's first slot, on
/// through any later ones. A repeated PUSCH has the slots that the receiver needed, each as it was received.
///
/// ```
/// use ulphy::Isa;
/// use ulphy::job::{Capture, Job, Runner, Tap};
///
/// let job: Job = r#"{"channel": "nr-pusch", "carrier": {"n_prb": 4}, "mcs": {"index": 2}}"#.parse()?;
/// let mut runner = Runner::new(Isa::best());
/// # let sent: serde_json::Value = runner.run(&job, &[Tap::Grid])?.to_string().parse().unwrap();
/// # let grid = &sent["grid"];
/// let capture: Capture = format!(r#"{{"job": {job}, "grid": {grid}}}"#).parse()?;
/// runner.set_inspection(true);
/// let inspection = runner.decode(&capture)?.inspection().unwrap();
/// assert_eq!(inspection.layers[0].points.len(), 576);
/// assert!(inspection.layers[0].evm_per_symbol.rms.iter().all(|&evm| evm < 0.01));
/// # Ok::<(), ulphy::job::JobError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Inspection {
    /// One line of ASCII that names the channel, its mode and its size.
    pub summary: String,
    /// The subcarrier spacing.
    pub spacing_hz: f64,
    /// The frequency of subcarrier 0, from the carrier's centre.
    pub lowest_hz: f64,
    /// Whether the points were taken back through the DFT of transform precoding.
    pub is_transform_precoded: bool,
    /// The slots that were received, counted from the transmission's first.
    pub slots: Vec<u16>,
    /// Each layer of a PUSCH. An SRS has none.
    pub layers: Vec<EqualizedLayer>,
    /// The channel in each hop of each slot, in the order of time. A hop in which nothing usable was received has none,
    /// nor has an SRS that was not detected or an LTE PUSCH without DM-RS.
    pub responses: Vec<ChannelResponse>,
}

/// The data and UCI of one layer after equalisation. Its first five arrays have an entry for each modulation symbol.
///
/// What was not sent, or could not be equalised, is left out.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[doc(alias = "constellation")]
pub struct EqualizedLayer {
    /// The modulation symbols, on the scale of a constellation of unit power.
    pub points: Vec<Complex32>,
    /// The linear SINR that the receiver expects of each.
    pub sinr: Vec<f32>,
    /// The OFDM symbol of each.
    pub symbols: Vec<u16>,
    /// The subcarrier of each. With transform precoding, the DFT's input `i` counts as the allocation's subcarrier `i`.
    pub subcarriers: Vec<u16>,
    /// What each carries.
    pub elements: Vec<Element>,
    /// The layer's modulation.
    pub modulation: Modulation,
    /// The EVM of each OFDM symbol.
    pub evm_per_symbol: Evm,
    /// The EVM of each subcarrier. With transform precoding, the errors go through the DFT again to get there.
    pub evm_per_subcarrier: Evm,
}

/// The RMS distance of points from the nearest of their constellation, whose RMS magnitude is 1. It reads low where
/// noise carries them across to other points.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Evm {
    /// The OFDM symbols or the subcarriers that have any point, in rising order.
    pub places: Vec<u16>,
    /// The EVM at each, as a fraction.
    pub rms: Vec<f32>,
}

/// The estimated channel in one OFDM symbol, with the measured timing offset taken out of its phase.
///
/// A PUSCH's is that of the hop's first DM-RS, and includes any precoding. An SRS's is the mean over its symbols, at the
/// middle of each PRB.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ChannelResponse {
    /// The OFDM symbol; of an SRS, the first.
    pub symbol: u16,
    /// The receive antennas.
    pub antennas: usize,
    /// A PUSCH's layers, or an SRS's ports.
    pub layers: usize,
    /// In rising order.
    pub subcarriers: Vec<u16>,
    /// Ordered \[antenna\]\[layer\]\[subcarrier\].
    pub values: Vec<Complex32>,
}

impl Inspection {
    /// The frequency of `subcarrier`, from the carrier's centre.
    pub fn frequency_hz(&self, subcarrier: f64) -> f64 {
        self.lowest_hz + subcarrier * self.spacing_hz
    }
}

impl EqualizedLayer {
    /// The points that can be sent. π/2-BPSK takes its four in turns, two at a time.
    pub fn constellation(&self) -> &'static [Complex32] {
        evm::constellation(self.modulation)
    }
}

impl ChannelResponse {
    /// The channel from `layer` to `antenna` on each subcarrier. It is empty if there is no such pair.
    pub fn link(&self, antenna: usize, layer: usize) -> &[Complex32] {
        if antenna >= self.antennas || layer >= self.layers {
            return &[];
        }
        let len = self.subcarriers.len();
        &self.values[(antenna * self.layers + layer) * len..][..len]
    }
}

impl Runner {
    /// Sets whether the report of each PUSCH and SRS that is received from now on has an [`Inspection`]. At first none
    /// has. Each then holds a copy of the receiver's symbols and channel.
    pub fn set_inspection(&mut self, is_wanted: bool) {
        self.receivers.takes_snapshots = is_wanted;
    }
}

impl Report {
    /// Works out what the receiver saw. `None` unless this is a PUSCH or an SRS that was received after
    /// [`Runner::set_inspection`].
    pub fn inspection(&self) -> Option<Inspection> {
        self.snapshots.as_ref()?.inspect()
    }
}
