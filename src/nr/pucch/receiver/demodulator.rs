//! Formats 2 to 4, from REs to descrambled LLRs.

use std::f32::consts::FRAC_PI_4;

use arrayvec::ArrayVec;
use num_complex::Complex32;

use crate::bits::SLACK;
use crate::bits::llr::{self, Llr};
use crate::error::Error;
use crate::nr::carrier::MAX_SYMBOLS;
use crate::nr::pucch::codeword::MAX_LABELS;
use crate::nr::pucch::hopping::Hopping;
use crate::nr::pucch::shape::MAX_PRBS;
use crate::nr::pucch::{Plan, format2, format34};
use crate::receive::demapper::demap;
use crate::receive::pucch::basis::Basis;
use crate::receive::pucch::cfo::{self, Attempt};
use crate::receive::pucch::channel::Channel;
use crate::receive::pucch::elements::ResourceElements;
use crate::receive::pucch::uneven;
use crate::signal::prb_vector::{PrbValues, PrbVector, ZERO_PRB};
use crate::signal::precoding::TransformPrecoder;
use crate::signal::{SUBCARRIERS_PER_PRB, SymbolSet, gold};
use crate::simd::{Aligned, FloatSimd, Isa, dispatch};

/// Weaker modulation symbols are scaled up to this RMS magnitude, so that rounding the LLRs loses nothing at low SNR.
const LEAST_SIZE: f32 = 2.0;

#[derive(Debug)]
pub(super) struct Demodulator {
    isa: Isa,
    format2: format2::Writer,
    dmrs: format34::Dmrs,
    precoder: TransformPrecoder,
    /// For format 2 and for the others, by the logarithm of the spreading factor.
    bases: Box<[[Basis; 3]; 2]>,
    channel: Channel,
    /// One symbol's DM-RS, and later its inverse transform.
    symbol: Aligned<PrbValues>,
    /// The equaliser, by hop, antenna and PRB.
    weights: Aligned<PrbValues>,
    /// The equalised UCI symbols.
    equalized: Aligned<PrbValues>,
    /// Each modulation symbol times its SINR, and a gain for each.
    points: Aligned<Complex32>,
    gains: Aligned<f32>,
    scrambling: Aligned<u8>,
}

impl Demodulator {
    pub fn new(isa: Isa, antennas: usize) -> Result<Self, Error> {
        Ok(Self {
            isa,
            format2: format2::Writer::new(isa),
            dmrs: format34::Dmrs::new(isa),
            precoder: TransformPrecoder::with_isa(MAX_PRBS as u16, isa)?,
            bases: Box::new([
                [1, 2, 4].map(|spreading| Basis::of_walsh_codes(&format2::DMRS, spreading)),
                [1, 2, 4].map(|spreading| Basis::of_shifts(spreading, 0..spreading)),
            ]),
            channel: Channel::new(isa, antennas, MAX_PRBS),
            symbol: Aligned::zeroed(MAX_PRBS),
            weights: Aligned::zeroed(2 * antennas * MAX_PRBS),
            equalized: Aligned::zeroed(MAX_LABELS / SUBCARRIERS_PER_PRB),
            points: Aligned::zeroed(MAX_LABELS + SLACK),
            gains: Aligned::zeroed(MAX_LABELS + SLACK),
            scrambling: Aligned::zeroed(MAX_LABELS / 4 + SLACK),
        })
    }

    /// Equalises one slot into its [`points`](Self::points). It overwrites `elements`, from which the CFO `removed` has
    /// been.
    pub fn demodulate(&mut self, plan: &Plan, removed: f32, elements: &mut ResourceElements) -> Attempt {
        let shape = &plan.shape;
        let pilots = self.divide_by_dmrs(plan, elements);
        // The sequence of type 2 has no cyclic shift to set users apart.
        let users = if shape.has_low_papr_dmrs { 1 } else { shape.occ.length };
        let basis = &self.bases[usize::from(shape.is_precoded)][users.ilog2() as usize];
        let mut estimate = self.channel.estimate(([basis; 2], &self.bases[1][0]), pilots, removed, elements);
        dispatch!(self.isa, |simd| {
            for hop in 0..shape.hops() {
                self.weigh(simd, plan, hop, estimate.noise, elements);
            }
            self.equalize(simd, plan, estimate.phase_step, elements);
        });
        let count = plan.modulation_symbols();
        if shape.is_precoded {
            self.deprecode(plan, count);
        } else {
            self.despread(plan, count);
        }
        let mut step = removed + estimate.phase_step;
        if shape.is_precoded && estimate.pair.is_none() {
            let dmrs = elements.by_hop(pilots).map(|symbols| symbols.first_from(0) as i8);
            let distances = shape.uci_symbols.iter().map(|symbol| symbol as i8 - dmrs[shape.hop(symbol)]);
            if let Some(left) = cfo::follow(self.points(plan), &distances.collect::<ArrayVec<_, MAX_SYMBOLS>>()) {
                step += left;
                estimate.measurements.frequency_offset_hz = Some(elements.hertz(step));
            }
        }
        (estimate, step)
    }

    /// Each modulation symbol times its SINR, so that those of several slots may be added.
    pub fn points(&mut self, plan: &Plan) -> &mut [Complex32] {
        &mut self.points[..plan.modulation_symbols()]
    }

    /// Writes the LLRs of the points to `out`, which is padded by `SLACK`.
    pub fn demap(&mut self, plan: &Plan, out: &mut [Llr]) {
        let (shape, count, bits) = (&plan.shape, plan.modulation_symbols(), plan.codeword_bits());
        let energy = dispatch!(self.isa, |simd| energy(simd, &mut self.points, count));
        self.gains[..count].fill((LEAST_SIZE / (energy / count as f32).sqrt()).clamp(1.0, 1e3));
        demap(self.isa, shape.modulation, count, &self.points, &self.gains, out);
        let seed = plan.carrier.scrambling_seed(plan.grant.rnti, plan.grant.n_id);
        gold::fill(self.isa, seed, 0, bits, &mut self.scrambling);
        llr::descramble(self.isa, &self.scrambling, 0, bits, out);
    }

    /// Returns the symbols that hold DM-RS. In format 2 this takes the OCC off the UCI too.
    fn divide_by_dmrs(&mut self, plan: &Plan, elements: &mut ResourceElements) -> SymbolSet {
        let hopping = plan.shape.is_precoded.then(|| Hopping::of(plan));
        let symbols = if plan.shape.is_precoded { plan.shape.dmrs } else { plan.shape.uci_symbols };
        let sent = &mut self.symbol[..elements.prbs];
        for symbol in symbols.iter() {
            match &hopping {
                Some(hopping) => self.dmrs.write(&mut self.precoder, (plan, hopping), symbol, sent.as_flattened_mut()),
                None => self.format2.blank(plan, symbol, sent.as_flattened_mut()),
            }
            if plan.shape.has_low_papr_dmrs {
                for (prb, sent) in sent.iter().enumerate() {
                    uneven::divide(sent, elements.symbol_mut(symbol)[prb..].iter_mut().step_by(plan.prbs().into()));
                }
                continue;
            }
            dispatch!(self.isa, |simd| {
                for (prb, sent) in elements.symbol_mut(symbol).iter_mut().zip(sent.iter().cycle()) {
                    PrbVector::zero(simd).add_matched(prb, sent).store(prb);
                }
            });
        }
        symbols
    }

    /// Maximum-ratio weights for format 2, and MMSE weights for the others. Both yield a point times its SINR.
    #[inline(always)]
    fn weigh<S: FloatSimd>(&mut self, simd: S, plan: &Plan, hop: usize, noise: f32, elements: &ResourceElements) {
        let (prbs, first) = (elements.prbs, hop * elements.branches());
        let weights = &mut self.weights[first..][..elements.branches()];
        let mut scales = [[0.0; SUBCARRIERS_PER_PRB]; MAX_PRBS];
        let scales = &mut scales[..prbs];
        for (antenna, weights) in weights.chunks_exact_mut(prbs).enumerate() {
            for (prb, (weights, powers)) in weights.iter_mut().zip(scales.iter_mut()).enumerate() {
                *weights = self.channel.response(simd, elements, hop, antenna * prbs + prb);
                powers.iter_mut().zip(weights).for_each(|(power, weight)| *power += weight.norm_sqr());
            }
        }
        let mut gain = noise.recip();
        if plan.shape.is_precoded {
            // Block-wise spreading puts all of a user's power on a comb of subcarriers that no other user has.
            let (spreading, index) = (usize::from(plan.shape.occ.length), usize::from(plan.shape.occ.index));
            let comb: [f32; SUBCARRIERS_PER_PRB] =
                std::array::from_fn(|n| f32::from((n + index) & (spreading - 1) == 0));
            let (noise, mut sums) = (noise / spreading as f32, [0.0; SUBCARRIERS_PER_PRB]);
            for scales in scales.iter_mut() {
                for n in 0..SUBCARRIERS_PER_PRB {
                    scales[n] = comb[n] / (scales[n] + noise);
                    sums[n] += scales[n];
                }
            }
            let error = noise * sums.iter().sum::<f32>() * spreading as f32 / plan.prb_allocation.subcarriers() as f32;
            gain = error.recip();
        } else {
            scales.as_flattened_mut().fill(1.0);
        }
        for weights in weights.chunks_exact_mut(prbs) {
            let pairs = weights.as_flattened_mut().iter_mut().zip(scales.as_flattened());
            pairs.for_each(|(weight, scale)| *weight *= scale * gain);
        }
    }

    #[inline(always)]
    fn equalize<S: FloatSimd>(&mut self, simd: S, plan: &Plan, phase_step: f32, elements: &ResourceElements) {
        // Format 2's UCI was divided by the QPSK symbol of the bits 00, whose phase is π/4.
        let (prbs, phase) = (elements.prbs, if plan.shape.is_precoded { 0.0 } else { FRAC_PI_4 });
        for (symbol, out) in plan.shape.uci_symbols.iter().zip(self.equalized.chunks_exact_mut(prbs)) {
            let (received, weights) =
                (elements.symbol(symbol), &self.weights[plan.shape.hop(symbol) * elements.branches()..]);
            for (prb, out) in out.iter_mut().enumerate() {
                let mut sum = PrbVector::zero(simd);
                for antenna in 0..elements.antennas {
                    sum = sum.add_matched(&received[antenna * prbs + prb], &weights[antenna * prbs + prb]);
                }
                sum.store(out);
            }
            let angle = phase - phase_step * symbol as f32;
            if angle != 0.0 {
                let rotation = [Complex32::cis(angle)];
                for out in out {
                    PrbVector::combine(simd, &[*out], &rotation).store(out);
                }
            }
        }
    }

    /// Undoes transform precoding and block-wise spreading. The equaliser kept only this user's comb of subcarriers, so
    /// the IDFT's output is periodic and its first period is already the despread signal.
    fn deprecode(&mut self, plan: &Plan, count: usize) {
        let (prbs, per_symbol) = (usize::from(plan.prbs()), count / plan.shape.uci_symbols.len());
        let copies = self.symbol[..prbs].as_flattened_mut();
        for (spectrum, points) in
            self.equalized.chunks_exact(prbs).zip(self.points[..count].chunks_exact_mut(per_symbol))
        {
            let has_size = self.precoder.deprecode(plan.prbs(), spectrum.as_flattened(), copies);
            debug_assert_eq!(has_size, Ok(()));
            points.copy_from_slice(&copies[..per_symbol]);
        }
    }

    fn despread(&mut self, plan: &Plan, count: usize) {
        let spreading = usize::from(plan.shape.occ.length);
        let prbs = self.points[..count].chunks_exact_mut(format2::UCI.len() / spreading);
        for (points, prb) in prbs.zip(self.equalized.iter()) {
            for (point, subcarriers) in points.iter_mut().zip(format2::UCI.chunks_exact(spreading)) {
                *point = subcarriers.iter().map(|&subcarrier| prb[subcarrier]).sum();
            }
        }
    }
}

/// The energy of the first `count` of `points`, which are padded by `SLACK`.
#[inline(always)]
fn energy<S: FloatSimd>(simd: S, points: &mut [Complex32], count: usize) -> f32 {
    points[count..][..ZERO_PRB.len()].copy_from_slice(&ZERO_PRB);
    let mut squares = PrbVector::zero(simd);
    for prb in &points.as_chunks().0[..count.div_ceil(SUBCARRIERS_PER_PRB)] {
        squares.add_squares(PrbVector::load(simd, prb));
    }
    squares.energies().iter().sum()
}
