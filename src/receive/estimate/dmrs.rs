//! The DM-RS as it was sent and as it was received, and their product: a noisy look at the channel.

use num_complex::Complex32;

use super::rows::{Rows, load_some, padded};
use super::shape::Shape;
use super::{MAX_LAYERS, MAX_PILOTS, Pattern};
use crate::receive::MAX_ANTENNAS;
use crate::signal::SUBCARRIERS_PER_PRB;
use crate::simd::{Isa, MAX_LANES, Planar, PlanarSimd, dispatch};

/// Four registers of subcarriers give one of spans.
const BLOCK: usize = 4 * MAX_LANES;

/// What is taken out of the received DM-RS before it is smoothed, and put back afterwards.
#[derive(Clone, Copy, Debug)]
pub(super) struct Alignment {
    /// The phase change per subcarrier: a timing offset.
    pub slope: f32,
    /// The phase change per symbol: a CFO.
    pub drift: f32,
    /// Each antenna's factor, which evens out their noise. It is 0 for a dead antenna.
    pub gains: [f32; MAX_ANTENNAS],
}

impl Alignment {
    pub const NONE: Self = Self { slope: 0.0, drift: 0.0, gains: [1.0; MAX_ANTENNAS] };
}

#[derive(Debug)]
pub(super) struct Dmrs {
    /// By DM-RS symbol and then layer.
    pub sent: Rows,
    /// By DM-RS symbol and then antenna, with zeros where data lies.
    pub received: Rows,
    /// One layer's `sent` in each symbol of a DM-RS, turned by the [`Alignment`]; then the ramp; then a product.
    scratch: Rows,
    /// The first subcarrier of each layer's DM-RS.
    pub offsets: [usize; MAX_LAYERS],
    /// The mean power of its REs, and whether they differ, as those of NR's π/2-BPSK sequences do.
    pub boost: f32,
    is_uneven: bool,
}

const RAMP: usize = 2;
const PRODUCT: usize = 3;

impl Dmrs {
    pub fn new(subcarriers: usize, antennas: usize, layers: usize) -> Self {
        let rows = |count| Rows::new(count, Self::width(subcarriers));
        let (sent, received) = (rows(MAX_PILOTS * layers), rows(MAX_PILOTS * antennas));
        Self { sent, received, scratch: rows(PRODUCT + 1), offsets: [0; MAX_LAYERS], boost: 1.0, is_uneven: false }
    }

    pub fn width(subcarriers: usize) -> usize {
        padded(subcarriers.next_multiple_of(BLOCK))
    }

    /// Loads what was sent. `line` is scratch for the allocation's subcarriers.
    pub fn load_sent(
        &mut self,
        isa: Isa,
        shape: &Shape,
        line: &mut [Complex32],
        reference: &mut dyn FnMut(usize, usize, &mut [Complex32]),
    ) {
        for rows in [&mut self.sent, &mut self.received, &mut self.scratch] {
            rows.set_width(Self::width(shape.subcarriers()));
        }
        let line = &mut line[..shape.subcarriers()];
        for nth in 0..shape.symbols() {
            for layer in 0..shape.layers {
                reference(shape.symbol(nth), layer, line);
                let first = line.iter().position(|&value| value != Complex32::ZERO).unwrap_or(0);
                self.offsets[layer] = first % if shape.pattern == Pattern::Pairs { 6 } else { shape.pattern.step() };
                if nth + layer == 0 {
                    self.measure_power(shape, line);
                }
                fill_row(isa, line, self.sent.row_mut(nth * shape.layers + layer));
            }
        }
    }

    fn measure_power(&mut self, shape: &Shape, line: &[Complex32]) {
        let mut powers = line.iter().map(Complex32::norm_sqr);
        let first_prb = powers.by_ref().take(SUBCARRIERS_PER_PRB);
        let (sum, most) = first_prb.fold((0.0, 0.0f32), |(sum, most), power| (sum + power, most.max(power)));
        self.boost = sum / shape.pattern.per_prb() as f32;
        self.is_uneven = most > 1.001 * self.boost || most == 0.0;
        if self.is_uneven {
            self.boost = (sum + powers.sum::<f32>()) / (shape.prbs * shape.pattern.per_prb()) as f32;
        }
    }

    /// Loads what an antenna received in the `nth` DM-RS symbol.
    pub fn load_received(&mut self, isa: Isa, shape: &Shape, nth: usize, antenna: usize, values: &[Complex32]) {
        let row = self.received.row_mut(nth * shape.antennas + antenna);
        fill_row(isa, values, row);
        for place in (0..SUBCARRIERS_PER_PRB).filter(|&place| !shape.is_known(place)) {
            for part in row.chunks_exact_mut(row.len() / 2) {
                part[place..].iter_mut().step_by(SUBCARRIERS_PER_PRB).for_each(|value| *value = 0.0);
            }
        }
    }

    /// Whether two of the layers have the same subcarriers.
    pub fn layers_share(&self, shape: &Shape) -> bool {
        (1..shape.layers).any(|layer| self.offsets[..layer].contains(&self.offsets[layer]))
    }

    /// The noise variance of a value from [`despread`](Self::despread), for noise of unit power.
    pub fn noise_gain(&self, shape: &Shape) -> f32 {
        (self.boost * shape.length as f32).recip()
    }

    /// Prepares [`select`](Self::select) for an alignment with this `slope`.
    #[inline(always)]
    pub fn set_slope<S: PlanarSimd>(&mut self, simd: S, shape: &Shape, slope: f32) {
        shape.write_ramp(simd, slope, self.scratch.row_mut(RAMP));
    }

    /// The phase ramp of [`set_slope`](Self::set_slope), and a row of scratch.
    #[inline(always)]
    pub fn ramp_and_scratch(&mut self) -> (&[f32], &mut [f32]) {
        let (scratch, ramp) = self.scratch.row_mut_and_row(PRODUCT, RAMP);
        (ramp, scratch)
    }

    /// Prepares [`despread`](Self::despread) for the first `len` subcarriers of one DM-RS and layer.
    #[inline(always)]
    pub fn select<S: PlanarSimd>(&mut self, simd: S, shape: &Shape, [pilot, layer, len]: [usize; 3], by: &Alignment) {
        for part in 0..shape.length {
            let nth = pilot * shape.length + part;
            let turn = Complex32::from_polar(self.noise_gain(shape), by.drift * shape.symbol(nth) as f32);
            let (sent, turn) = (self.sent.row(nth * shape.layers + layer), Planar::splat(simd, turn));
            let (out, ramp) = self.scratch.row_mut_and_row(part, RAMP);
            for at in (0..len).step_by(S::LANES) {
                let value = Planar::load(simd, sent, at) * turn;
                if by.slope == 0.0 { value } else { value * Planar::load(simd, ramp, at) }.store(out, at);
            }
        }
    }

    /// The received DM-RS over the selected one: that layer's channel on its subcarriers, plus the other codes' channels
    /// times their codes. It is zero elsewhere, up to a whole block.
    #[inline(always)]
    pub fn despread<S: PlanarSimd>(
        &mut self,
        simd: S,
        shape: &Shape,
        [pilot, antenna, len]: [usize; 3],
        by: &Alignment,
    ) -> &[f32] {
        let gain = simd.splat(by.gains[antenna]);
        for part in 0..shape.length {
            let received = self.received.row((pilot * shape.length + part) * shape.antennas + antenna);
            let (out, sent) = self.scratch.row_mut_and_row(PRODUCT, part);
            for at in (0..len).step_by(S::LANES) {
                let sum = if part == 0 { Planar::zero(simd) } else { Planar::load(simd, out, at) };
                let value = Planar::load(simd, received, at).scale(gain);
                sum.add_inner(Planar::load(simd, sent, at), value).store(out, at);
            }
        }
        if self.is_uneven {
            self.even_out(shape, len);
        }
        let out = self.scratch.row_mut(PRODUCT);
        for at in (len.next_multiple_of(S::LANES)..Self::width(len)).step_by(S::LANES) {
            Planar::zero(simd).store(out, at);
        }
        out
    }

    /// Divides the product by the power of the DM-RS on each RE. An RE that has hardly any leans on its neighbours.
    fn even_out(&mut self, shape: &Shape, len: usize) {
        const LEANING: f32 = 0.05;
        let (step, unit) = (shape.pattern.step(), self.noise_gain(shape));
        for run in shape.runs.iter().map(|run| run.items(SUBCARRIERS_PER_PRB)).filter(|run| run.start < len) {
            let (end, mut below) = (run.end.min(len), (Complex32::ZERO, 0.0));
            for k in (run.start + self.offsets[0]..end).step_by(step) {
                let power =
                    |k: usize| (0..shape.length).map(|part| self.scratch.get(part, k).norm_sqr()).sum::<f32>() / unit;
                let at =
                    |k: usize| if k < end { (self.scratch.get(PRODUCT, k), power(k)) } else { (Complex32::ZERO, 0.0) };
                let (own, above) = (at(k), at(k + step));
                let weight = (own.1 + LEANING * (below.1 + above.1)).max(1e-6);
                self.scratch.set(PRODUCT, k, (own.0 + LEANING * (below.0 + above.0)) / weight);
                below = own;
            }
        }
    }

    /// Writes the mean of each span to `spans`, a row for each series. Returns how much of the power is common to
    /// neighbouring REs, with their phase difference: about 1 if a layer has its subcarriers alone.
    #[inline(always)]
    pub fn average_spans<S: PlanarSimd>(
        &mut self,
        simd: S,
        shape: &Shape,
        by: &Alignment,
        spans: &mut Rows,
    ) -> Complex32 {
        let (len, pattern, mut power, mut common) =
            (shape.subcarriers(), shape.pattern, simd.splat(0.0), Planar::zero(simd));
        spans.set_width(padded(shape.spans()));
        for pilot in 0..shape.starts.len() {
            for layer in 0..shape.layers {
                self.select(simd, shape, [pilot, layer, len], by);
                for antenna in 0..shape.antennas {
                    let (offset, values) = (self.offsets[layer], self.despread(simd, shape, [pilot, antenna, len], by));
                    for at in (0..len).step_by(S::LANES) {
                        let value = Planar::load(simd, values, at);
                        power = value.power_onto(power);
                        common = common.add_inner(value, Planar::load(simd, values, at + pattern.step()));
                    }
                    let out = spans.row_mut(shape.series_of(pilot).start + antenna * shape.layers + layer);
                    for (values, out) in values.chunks_exact(values.len() / 2).zip(out.chunks_exact_mut(out.len() / 2))
                    {
                        average(simd, pattern, offset, values, &mut out[..], shape.spans());
                    }
                }
            }
        }
        let places = shape.prbs * pattern.per_prb();
        let pairs = if pattern == Pattern::Pairs { places / 2 } else { places - shape.runs.len() };
        common.total() / simd.total(power) * (places as f32 / pairs as f32)
    }
}

/// Writes the means of `count` spans of the real `values`, and zeros after them.
#[inline(always)]
fn average<S: PlanarSimd>(simd: S, pattern: Pattern, offset: usize, values: &[f32], out: &mut [f32], count: usize) {
    match pattern {
        Pattern::Dense | Pattern::Comb => {
            let scale = simd.splat(pattern.step() as f32 / 4.0);
            for at in (0..count).step_by(S::LANES) {
                let (values, mut halves) = (&values[4 * at..][..4 * S::LANES], [scale; 2]);
                for (half, values) in halves.iter_mut().zip(values.chunks_exact(2 * S::LANES)) {
                    let [even, odd] =
                        simd.unzip_floats(simd.load_floats(values), simd.load_floats(&values[S::LANES..]));
                    *half = simd.add(even, odd);
                }
                let [even, odd] = simd.unzip_floats(halves[0], halves[1]);
                simd.store_floats(&mut out[at..], simd.mul(simd.add(even, odd), scale));
            }
        }
        Pattern::Pairs => {
            for (out, span) in out[..count].iter_mut().zip(values[offset..].as_chunks::<6>().0) {
                *out = 0.5 * (span[0] + span[1]);
            }
        }
        // Six REs are no whole number of turns of the other codes, but these weights remove them.
        Pattern::CrowdedComb => {
            for (out, span) in out[..count].iter_mut().zip(values[offset..].as_chunks::<12>().0) {
                *out = (span[0] + span[10] + 2.0 * (span[2] + span[8]) + 3.0 * (span[4] + span[6])) / 12.0;
            }
        }
    }
    out[count..].fill(0.0);
}

/// Copies `values` to a `row`, with zeros after them.
fn fill_row(isa: Isa, values: &[Complex32], row: &mut [f32]) {
    #[inline(always)]
    fn fill<S: PlanarSimd>(simd: S, values: &[Complex32], row: &mut [f32]) {
        for at in (0..row.len() / 2).step_by(S::LANES) {
            if at < values.len() { load_some(simd, &values[at..]) } else { Planar::zero(simd) }.store(row, at);
        }
    }
    dispatch!(isa, |simd| fill(simd, values, row));
}
