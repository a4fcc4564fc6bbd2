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

    /// Writes the LLRs of the codeword that has these one or two `layers` to `out`, which has slack.
    pub fn demap(&mut self, layers: Range<usize>, modulation: Modulation, out: &mut [Llr]) {
        let (mut points, count) = (&self.points[layers.start * self.len..], layers.len() * self.len);
        let pair = [self.layer_sinr[layers.start], self.layer_sinr[layers.end - 1]];
        self.sinr[..count].as_chunks_mut().0.fill(pair);
        if layers.len() == 2 {
            let pairs = self.staging[..count].as_chunks_mut().0.iter_mut();
            pairs.zip(points.iter().zip(&points[self.len..])).for_each(|(pair, (&a, &b))| *pair = [a, b]);
            points = &self.staging;
        }
        demap(self.isa, modulation, count, points, &self.sinr, out);
    }
}
