//! The power, the delay and the CFO of a signal that has been decided.

use num_complex::Complex32;

use super::{Layout, Multiplex, Place};
use crate::receive::pucch::whitening::Vector;
use crate::receive::{MAX_ANTENNAS, Measurements};
use crate::signal::prb_vector::SHIFTS;

/// What a user sent in one hop: its values at unit energy, by their places.
pub(crate) struct Trace<'a> {
    pub place: Place,
    pub signature: &'a [Complex32],
}

impl Multiplex {
    /// Measures the signal of these `traces`, which have a CFO of `step` radians per symbol, in this `noise`.
    #[inline]
    pub fn measure(
        &self,
        layout: &Layout,
        traces: &[Trace],
        (step, noise): (f32, f32),
        is_isolated: bool,
        detected: bool,
    ) -> Measurements {
        let (elements, hops) = (&*layout.elements, &self.hops[..self.hop_count]);
        // The weaker of the two adjacent cyclic shifts is the less likely to have a user.
        let beside = |offset: usize| -> f32 {
            let power = |(hop, trace): (&super::Hop, &Trace)| {
                hop.bins.cells[usize::from(trace.place.code)][(usize::from(trace.place.shift) + offset) % SHIFTS]
            };
            hops.iter().zip(traces).map(power).sum()
        };
        let offset = if beside(1) < beside(SHIFTS - 1) { 1 } else { SHIFTS - 1 };
        let (mut powers, mut channel) = ([0.0; MAX_ANTENNAS], Vector::default());
        let (mut own, mut leaked, mut slopes, mut drift, mut inertia, mut noise_share) =
            (0.0, Complex32::ZERO, 0.0, 0.0, 0.0, 0.0);
        for (at, ((hop, covers), trace)) in hops.iter().zip(layout.covers).zip(traces).enumerate() {
            let (shift, len) = (usize::from(trace.place.shift), trace.signature.len());
            let (next, middle) = ((shift + offset) % SHIFTS, (len - 1) as f32 / 2.0);
            let (scale, slope) = hop.isolated[shift].filter(|_| is_isolated).unwrap_or((1.0, 0.0));
            let weight = ((SHIFTS * len * elements.prbs * hops.len()) as f32 * scale * scale).recip();
            for prb in 0..elements.prbs {
                for (antenna, channel) in channel[..elements.antennas].iter_mut().enumerate() {
                    let columns = &hop.bins.columns[(antenna * elements.prbs + prb) * len..][..len];
                    let [mut sum, mut moment, mut neighbour] = [Complex32::ZERO; 3];
                    for ((column, sent), &time) in columns.iter().zip(trace.signature).zip(&covers.times) {
                        let value = column[shift] * sent.conj();
                        (sum, moment) = (sum + value, moment + value * (f32::from(time) - middle));
                        neighbour += column[next] * sent.conj();
                    }
                    let power = sum.norm_sqr();
                    (*channel, own, slopes) = (sum, own + power, slopes + power * slope);
                    (leaked, drift) = (leaked + neighbour * sum.conj(), drift + (moment * sum.conj()).im);
                    inertia += power * (len * len - 1) as f32 / 12.0;
                }
                self.whitening.add_powers(at, &channel, weight, &mut powers);
                noise_share += weight;
            }
        }
        // With z = e^(jφ) for a phase step φ from one subcarrier to the next, the DFT's bin at an offset of θ radians is
        // the geometric sum (1 − z¹²) / (1 − z · e^(−jθ)). Its ratio to the user's own is r = (1 − z) / (1 − z · e^(−jθ)),
        // so z = (1 − r) / (1 − r · e^(−jθ)). The least-squares estimate of r is `leaked` / `own`.
        let back = Complex32::new(0.866_025_4, if offset == 1 { -0.5 } else { 0.5 });
        let is_fitted = is_isolated && hops[0].isolated[usize::from(traces[0].place.shift)].is_some();
        let slope = if is_fitted { slopes / own } else { ((own - leaked) * (own - leaked * back).conj()).arg() };
        let step = (detected && inertia > 0.0).then(|| step + drift / inertia);
        Measurements { detected, ..elements.measure((&powers, noise_share), &self.whitening.noise(noise), slope, step) }
    }
}
