//! Formats 1, 1a and 1b: separates the OCCs, measures the noise where no user can be, and finds each user's point.

use std::array::from_fn;

use arrayvec::ArrayVec;
use num_complex::Complex32;

use super::correlator::{Branch, Correlator, Ring};
use super::detection::{MAX_LEAKAGE, Match};
use crate::lte::pucch::codeword::Uci;
use crate::lte::pucch::covers::{self, ack_point};
use crate::lte::pucch::factors::{Factors, MAX_SLOT_LEN, format1_point};
use crate::lte::pucch::grant::Family;
use crate::lte::pucch::plan::SlotSymbols;
use crate::lte::pucch::resource::{format1_codes, format1_data_code};
use crate::lte::pucch::{Format, Plan};
use crate::receive::MAX_ANTENNAS;
use crate::receive::p_value;
use crate::receive::pucch::bins::Floor;
use crate::signal::CyclicPrefix;
use crate::signal::prb_vector::{PrbVector, SHIFTS, ZERO_PRB};
use crate::simd::{Aligned, Isa, dispatch};

/// As [`MAX_LEAKAGE`], where the adjacent shifts have no users, so that whatever they hold is leakage.
const MAX_GUARD_LEAKAGE: f32 = 1.0;
/// A residual counts as more than noise from this many standard deviations above the mean.
const SIGNIFICANT: f32 = 2.0;
/// From this many occupied bins on, the mean of their residuals stands for the interference on their OCCs.
const CROWD: usize = 6;
/// A user has less than this many times as much power on its data's OCC as on that of its DM-RS.
const MAX_IMBALANCE: f32 = 4.0;
/// A Doppler shift leaks a user's data mostly into one other OCC, and less than this fraction of that into the rest.
const DOPPLER_LEAKAGE: f32 = 0.1;

/// A slot has as many OCCs as symbols: first those across its DM-RS, then those across its data.
#[derive(Debug)]
pub(super) struct Detector {
    isa: Isa,
    antennas: usize,
    /// The OCCs, conjugated and scaled to unit energy: of a whole slot, and of a shortened one.
    covers: [[Factors; MAX_SLOT_LEN]; 2],
    /// By slot and antenna, and then by OCC and cyclic shift.
    bins: Aligned<Branch>,
    /// The bins' mean powers over the antennas, by slot.
    powers: [[Ring; MAX_SLOT_LEN]; 2],
}

impl Detector {
    pub fn new(isa: Isa, prefix: CyclicPrefix, antennas: usize) -> Self {
        let covers = [false, true].map(|is_shortened| {
            let SlotSymbols { data, dmrs, .. } = SlotSymbols::new(Family::One, prefix, is_shortened);
            let codes = [dmrs, data].into_iter().flat_map(|kind| (0..kind.len()).map(move |code| (kind, code)));
            let mut rows = [Factors::default(); MAX_SLOT_LEN];
            for (row, (kind, code)) in rows.iter_mut().zip(codes) {
                for (symbol, cover) in kind.iter().zip(covers::format1(kind.len(), code)) {
                    row[symbol] = cover.conj() / (kind.len() as f32).sqrt();
                }
            }
            rows
        });
        Self { isa, antennas, covers, bins: Aligned::zeroed(2 * antennas), powers: Default::default() }
    }

    /// Fills the bins for all the users of the plan's PRB, and returns the noise.
    pub fn despread(&mut self, plan: &Plan, correlator: &Correlator) -> Floor {
        let scale = (self.antennas as f32).recip();
        dispatch!(self.isa, |simd| for (slot, bins) in self.bins.chunks_exact_mut(self.antennas).enumerate() {
            for (code, cover) in self.covers[usize::from(plan.grant.srs && slot == 1)].iter().enumerate() {
                let mut squares = PrbVector::zero(simd);
                for (bins, branch) in bins.iter_mut().zip(correlator.slot(slot)) {
                    let despread = PrbVector::combine(simd, branch, cover);
                    squares.add_squares(despread);
                    despread.store(&mut bins[code]);
                }
                self.powers[slot][code] = squares.energies().map(|energy| energy * scale);
            }
        });
        let mut unused = ArrayVec::<f32, { 2 * MAX_SLOT_LEN * SHIFTS }>::new();
        let shifts = unused_shifts(plan);
        for (slot, powers) in self.powers.iter().enumerate() {
            for (ring, mut shifts) in powers.iter().zip(shifts).take(plan.slot_symbols(slot).len) {
                while shifts != 0 {
                    unused.push(ring[shifts.trailing_zeros() as usize]);
                    shifts &= shifts - 1;
                }
            }
        }
        Floor::of(Floor::among(&mut unused, self.antennas).energy(), 2 * self.antennas)
    }

    /// Let u and p be a branch's correlations over its data and its DM-RS, each weighted by the root of its fraction of
    /// the slot's symbols. For the point d, sᴴy = u · d* + p, so the best d has the greatest Re(Σ u · p* · d*).
    pub fn detect(&self, plan: &Plan, floor: Floor) -> Match {
        let (prefix, bits) = (plan.cell.cyclic_prefix, plan.grant.ack_bits);
        let codes = plan.resource.slots.map(|signature| own_codes(prefix, signature.code));
        let weights = [weights(plan, 0), weights(plan, 1)];
        let mut cross = Complex32::ZERO;
        for (slot, branches) in self.bins.chunks_exact(self.antennas).enumerate() {
            let ([dmrs, data], shift) = (codes[slot], usize::from(plan.resource.slots[slot].shift));
            let sum: Complex32 = branches.iter().map(|bins| bins[data][shift] * bins[dmrs][shift].conj()).sum();
            cross += sum * format1_point(plan, slot, (weights[slot][0] * weights[slot][1]).into()).conj();
        }
        let score = |ack: u32| (cross * ack_point(bits, ack).conj()).re;
        let ack = (1..1 << bits).fold(0, |best, ack| if score(ack) > score(best) { ack } else { best });

        let (mut matched, mut residual) = ([[ZERO_PRB; MAX_ANTENNAS]; 2], 0.0);
        dispatch!(self.isa, |simd| for (slot, branches) in self.bins.chunks_exact(self.antennas).enumerate() {
            let ([of_dmrs, of_data], shift) = (weights[slot], usize::from(plan.resource.slots[slot].shift));
            let point = format1_point(plan, slot, ack_point(bits, ack)).conj();
            for (bins, matched) in branches.iter().zip(&mut matched[slot]) {
                let own = [bins[codes[slot][0]], bins[codes[slot][1]]];
                PrbVector::combine(simd, &own, &[of_dmrs.into(), point * of_data]).store(matched);
                residual += (own[0][shift] * of_data - own[1][shift] * point * of_dmrs).norm_sqr();
            }
        });
        let ring = |slot: usize| from_fn(|at| codes[slot].iter().map(|&code| self.powers[slot][code][at] / 2.0).sum());
        let has_guards = plan.grant.config.delta_pucch_shift > 1 && !plan.resource.is_mixed;
        let (residual, floor) = (residual / (2 * self.antennas) as f32, self.crowded(plan, floor));
        let excess = (residual - floor.power * p_value::quantile(2 * self.antennas, SIGNIFICANT)).max(0.0);
        Match {
            uci: Uci { ack, sr: plan.grant.format == Format::One, cqi: 0 },
            is_tied: false,
            signals: 1 << bits,
            matched,
            dimensions: 2,
            rings: [ring(0), ring(1)],
            residual,
            floor,
            excess: excess.max(self.doppler_leakage(plan, floor)),
            suspect: if excess > 0.0 { residual } else { 0.0 },
            max_leakage: if has_guards { MAX_GUARD_LEAKAGE } else { MAX_LEAKAGE },
            phase_step: None,
        }
    }

    /// The floor for the plan's user. Delays leak the users of an OCC into each other but not into the unused OCC, so
    /// among many users the floor rises to the mean of what their own best points leave unexplained.
    fn crowded(&self, plan: &Plan, floor: Floor) -> Floor {
        let (mut sum, mut users) = (0.0, 0);
        for (slot, branches) in self.bins.chunks_exact(self.antennas).enumerate() {
            let (own, powers) = (plan.resource.slots[slot], &self.powers[slot]);
            let ([dmrs, data], [of_dmrs, of_data]) =
                (own_codes(plan.cell.cyclic_prefix, own.code), weights(plan, slot));
            for at in (0..SHIFTS)
                .filter(|&at| at != usize::from(own.shift) && powers[dmrs][at].min(powers[data][at]) > floor.limit)
            {
                let cross: Complex32 = branches.iter().map(|bins| bins[data][at] * bins[dmrs][at].conj()).sum();
                let explained = 2.0 * of_dmrs * of_data * cross.re.abs().max(cross.im.abs()) / self.antennas as f32;
                sum += of_data.powi(2) * powers[dmrs][at] + of_dmrs.powi(2) * powers[data][at] - explained;
                users += 1;
            }
        }
        if users < CROWD { floor } else { Floor { power: floor.power.max(sum / users as f32), ..floor } }
    }

    /// What moving users of the same cyclic shift leak into this one's OCC. Their leakage shows as data without DM-RS.
    fn doppler_leakage(&self, plan: &Plan, floor: Floor) -> f32 {
        let (prefix, mut sum) = (plan.cell.cyclic_prefix, 0.0);
        let codes = format1_codes(prefix);
        for (powers, own) in self.powers.iter().zip(plan.resource.slots) {
            let mut column = powers.each_ref().map(|ring| ring[usize::from(own.shift)]);
            for code in 0..codes as u8 {
                let [dmrs, data] = own_codes(prefix, code);
                column[data] = if code == own.code { 0.0 } else { column[data] - MAX_IMBALANCE * column[dmrs] };
            }
            sum += column[codes..].iter().map(|power| (power - floor.limit).max(0.0)).sum::<f32>();
        }
        DOPPLER_LEAKAGE * sum / 2.0
    }
}

/// The roots of the fractions of a slot's symbols that hold DM-RS and data.
#[inline]
fn weights(plan: &Plan, slot: usize) -> [f32; 2] {
    let symbols = plan.slot_symbols(slot);
    [symbols.dmrs, symbols.data].map(|kind| (kind.len() as f32 / symbols.len as f32).sqrt())
}

/// The places, among a slot's OCCs, of those on the DM-RS and on the data of a user with this `code`.
fn own_codes(prefix: CyclicPrefix, code: u8) -> [usize; 2] {
    [code.into(), format1_codes(prefix) + format1_data_code(prefix, code)]
}

/// For each OCC, a bit for each cyclic shift that no resource of the plan's PRB has. One OCC of the data is never used,
/// so at least 12 bins remain whatever the load.
fn unused_shifts(plan: &Plan) -> [u16; MAX_SLOT_LEN] {
    const ALL: u16 = (1 << SHIFTS) - 1;
    let (prefix, config) = (plan.cell.cyclic_prefix, &plan.grant.config);
    let format1 = if plan.resource.is_mixed { (1 << config.n_cs_an) - 1 } else { ALL };
    let guards = if plan.resource.is_mixed { 1 << config.n_cs_an | 1 << (SHIFTS - 1) } else { 0 };
    let comb = [ALL, 0x555, 0x249][usize::from(config.delta_pucch_shift) - 1];
    let mut unused = [format1 | guards; MAX_SLOT_LEN];
    for code in 0..format1_codes(prefix) as u8 {
        for place in own_codes(prefix, code) {
            unused[place] &= !(comb << (code % config.delta_pucch_shift) & format1);
        }
    }
    unused
}
