//! What the stages of a PUSCH receiver show the caller.

use std::ops::Range;

use num_complex::Complex32;

use super::{MAX_SYMBOLS, Symbols, interleave};
use crate::error::{Error, check_len, check_range};
use crate::receive::estimate::Estimator;
use crate::signal::{SUBCARRIERS_PER_PRB, SymbolSet};

/// The channel of a PUSCH, as its receiver has estimated it.
///
/// It takes each layer's symbols, of unit power, to what each antenna received. So it includes any precoding, the timing
/// offset, and the phase that the CFO gives each symbol. Subcarriers and PRBs count the allocated ones, from the lowest.
#[derive(Clone, Copy, Debug)]
pub struct PuschChannel<'a> {
    pub(crate) estimator: &'a Estimator,
    pub(crate) subcarriers: usize,
    /// The symbols of the slot, and the first of the second hop.
    pub(crate) symbols: usize,
    pub(crate) second_hop: usize,
    /// The symbols in which the transmission's own DM-RS start.
    #[cfg_attr(not(feature = "job"), expect(dead_code))]
    pub(crate) pilots: SymbolSet,
}

impl PuschChannel<'_> {
    /// The receive antennas.
    pub fn antennas(&self) -> usize {
        self.estimator.links()[0]
    }

    /// The layers.
    pub fn layers(&self) -> usize {
        self.estimator.links()[1]
    }

    /// The allocated subcarriers.
    pub fn subcarriers(&self) -> usize {
        self.subcarriers
    }

    /// Writes the channel in `symbol` of the slot, ordered \[antenna\]\[layer\]\[subcarrier\]. It is zeros if nothing
    /// usable was received in that hop.
    pub fn response(&self, symbol: usize, response: &mut [Complex32]) -> Result<(), Error> {
        let hop = self.hop(symbol)?;
        check_len("response", response.len(), self.antennas() * self.layers() * self.subcarriers)?;
        self.estimator.write_channel(hop, symbol, response);
        Ok(())
    }

    /// Writes the covariance of noise and interference that the equaliser assumes on `prb` in `symbol`, ordered
    /// \[antenna\]\[antenna\]. Entry (a, b) is the mean of n_a · n_b*. Tones are left out.
    pub fn covariance(&self, symbol: usize, prb: usize, covariance: &mut [Complex32]) -> Result<(), Error> {
        let hop = self.hop(symbol)?;
        check_range("prb", prb, 0..=self.subcarriers / SUBCARRIERS_PER_PRB - 1, "the allocation")?;
        check_len("covariance", covariance.len(), self.antennas() * self.antennas())?;
        self.estimator.write_covariance(hop, prb, covariance);
        Ok(())
    }

    /// The subcarriers on which the DM-RS showed a tone, in the hop of `symbol`.
    pub fn tones(&self, symbol: usize) -> Result<impl Iterator<Item = usize>, Error> {
        Ok(self.estimator.tones(self.hop(symbol)?))
    }

    /// The symbol of the first DM-RS in each hop that has any.
    #[cfg(feature = "job")]
    pub(crate) fn first_pilots(&self) -> impl Iterator<Item = usize> + use<> {
        self.pilots.split_at(self.second_hop).into_iter().filter_map(|pilots| pilots.iter().next())
    }

    fn hop(&self, symbol: usize) -> Result<usize, Error> {
        check_range("symbol", symbol, 0..=self.symbols - 1, "the slot")?;
        Ok(usize::from(symbol >= self.second_hop))
    }
}

/// The modulation symbols of one codeword after equalisation, in the order in which they were modulated.
///
/// They are unbiased, so the constellation has unit power. Any transform precoding is undone, and the reference signals
/// are gone. Those of OFDM symbols that are known not to have been sent are zeros with an SINR of 0.
#[derive(Clone, Debug)]
pub struct EqualizedSymbols<'a> {
    symbols: &'a Symbols,
    layers: Range<usize>,
    /// The points of each OFDM symbol, sent or not.
    counts: [usize; MAX_SYMBOLS],
}

impl Symbols {
    /// The points of the codeword that has these `layers`.
    pub fn of_codeword(&self, layers: Range<usize>) -> EqualizedSymbols<'_> {
        let counts = self.lens.map(|len| len * self.strips_of(layers.clone()).len());
        EqualizedSymbols { symbols: self, layers, counts }
    }
}

impl EqualizedSymbols<'_> {
    /// The same with room for these OFDM symbols, which were not sent.
    pub(crate) fn with_unsent(mut self, unsent: SymbolSet) -> Self {
        unsent.iter().for_each(|symbol| self.counts[symbol] = self.layers.len() * self.symbols.subcarriers);
        self
    }

    /// The codeword's modulation, and how many layers it has.
    #[cfg(feature = "job")]
    pub(crate) fn format(&self) -> (crate::Modulation, usize) {
        (self.symbols.content.modulations[self.layers.start], self.layers.len())
    }

    /// How many there are: the codeword's bits over Q_m.
    pub fn count(&self) -> usize {
        self.counts.iter().sum()
    }

    /// Writes [`count`](Self::count) `points`, and the linear `sinr` of each.
    pub fn write(&self, mut points: &mut [Complex32], mut sinr: &mut [f32]) -> Result<(), Error> {
        check_len("points", points.len(), self.count())?;
        check_len("sinr", sinr.len(), self.count())?;
        let (all, strips) = (self.symbols, self.symbols.strips_of(self.layers.clone()));
        for (symbol, &count) in self.counts.iter().enumerate() {
            let (own_points, own_sinr);
            ((own_points, points), (own_sinr, sinr)) = (points.split_at_mut(count), sinr.split_at_mut(count));
            if all.content.symbols.contains(symbol) {
                let start = all.range(symbol, strips.start).start;
                interleave(&all.points[start..], all.pitch, strips.len(), own_points);
                interleave(&all.sinr[start..], all.pitch, strips.len(), own_sinr);
            } else {
                own_points.fill(Complex32::ZERO);
                own_sinr.fill(0.0);
            }
        }
        Ok(())
    }
}
