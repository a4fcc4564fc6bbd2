//! From a DFT-spread symbol to LLRs: the inverse of modulation, layer mapping and transform precoding.

use std::ops::Range;

use num_complex::Complex32;

use super::GridView;
use super::demapper::demap;
use super::estimate::Estimator;
use crate::bits::SLACK;
use crate::bits::llr::Llr;
use crate::error::Error;
use crate::signal::precoding::TransformPrecoder;
use crate::signal::{Modulation, SUBCARRIERS_PER_PRB};
use crate::simd::{Aligned, Isa};

/// Holds the modulation symbols of one OFDM symbol at a time.
#[derive(Debug)]
pub(crate) struct Despreader {
    isa: Isa,
    precoder: TransformPrecoder,
    /// M_sc of the current symbol.
    len: usize,
    layer_sinr: [f32; 4],
    /// The equalised subcarriers, and later a codeword's points with its layers interleaved.
    staging: Aligned<Complex32>,
    /// The modulation symbols after the inverse DFT, one layer after another.
    points: Aligned<Complex32>,
    sinr: Aligned<f32>,
}

impl Despreader {
    pub fn new(isa: Isa, max_prbs: u16, max_layers: usize) -> Result<Self, Error> {
        let len = max_layers * SUBCARRIERS_PER_PRB * usize::from(max_prbs) + SLACK;
        Ok(Self {
            isa,
            precoder: TransformPrecoder::with_isa(max_prbs, isa)?,
            len: 0,
            layer_sinr: [0.0; 4],
            staging: Aligned::zeroed(len),
            points: Aligned::zeroed(len),
            sinr: Aligned::zeroed(len),
        })
    }

    /// Equalises `symbol` and undoes its transform precoding. The plan has checked the DFT size.
    pub fn load(
        &mut self,
        estimator: &mut Estimator,
        view: &GridView,
        symbol: usize,
        layers: usize,
    ) -> Result<(), Error> {
        self.len = view.prbs.subcarriers();
        self.layer_sinr = estimator.equalize_spread(view, symbol, &mut self.staging);
        let count = layers * self.len;
        self.precoder.deprecode(view.prbs.count(), &self.staging[..count], &mut self.points[..count])
    }

    /// Lets `change` rework the modulation symbols of a single layer, given their SINR. It returns how many of them, a
    /// multiple of 4, it has left at the front for demapping.
    pub fn amend(&mut self, change: impl FnOnce(&mut [Complex32], f32) -> usize) {
        self.len = change(&mut self.points[..self.len], self.layer_sinr[0]);
    }

    /// Its DFTs, for making reference signals.
    pub fn precoder(&mut self) -> &mut TransformPrecoder {
        &mut self.precoder
    }

    /// Writes the LLRs of the codeword that has these 1, 2 or 4 `layers` to `out`, which has slack.
    pub fn demap(&mut self, layers: Range<usize>, modulation: Modulation, out: &mut [Llr]) {
        let (points, count) = (&self.points[layers.start * self.len..], layers.len() * self.len);
        let sinr: [f32; 4] = std::array::from_fn(|at| self.layer_sinr[layers.start + (at & (layers.len() - 1))]);
        self.sinr[..count].as_chunks_mut().0.fill(sinr);
        match layers.len() {
            1 => {}
            2 => interleave::<2>(points, &mut self.staging[..count]),
            _ => interleave::<4>(points, &mut self.staging[..count]),
        }
        demap(self.isa, modulation, count, if layers.len() == 1 { points } else { &self.staging }, &self.sinr, out);
    }
}

/// Fills `out` with a point of each layer in turn. `layers` holds one layer after another.
fn interleave<const LAYERS: usize>(layers: &[Complex32], out: &mut [Complex32]) {
    let groups = out.as_chunks_mut::<LAYERS>().0;
    let layers: [_; LAYERS] = std::array::from_fn(|layer| &layers[layer * groups.len()..][..groups.len()]);
    for (at, group) in groups.iter_mut().enumerate() {
        *group = layers.map(|layer| layer[at]);
    }
}
