//! The formats whose users share a PRB by cyclic shifts and OCCs: NR's 0 and 1, and LTE's 1 to 2b.
//!
//! A *branch* is one PRB of one antenna in one hop. It receives y = h · s + n, where s is a user's signal at unit energy
//! and the channel h is unknown. So the most likely signal has the greatest energy Σ |sᴴy|² over the branches. Under DTX
//! the ratio of that energy to the noise has an F distribution, whatever the noise power. Its tail, times the number
//! of possible signals, bounds the probability of a false alarm.
//!
//! That holds while the users are orthogonal. Only if others could have leaked enough to change a decision does the
//! [separator] run.

mod bins;
mod column;
mod covers;
mod detection;
mod leakage;
mod measurement;
mod separator;
mod source;

use std::mem::take;

use arrayvec::ArrayVec;
use num_complex::Complex32;

use self::bins::{Bins, Cells, Floor, OUTLIER};
pub(crate) use self::covers::Covers;
use self::covers::Signature;
pub(crate) use self::detection::Detection;
use self::leakage::Leakage;
pub(crate) use self::measurement::Trace;
use self::separator::{Scene, Scratch, Separator};
use self::source::Source;
use super::elements::{NOISE_FLOOR, ResourceElements};
use super::tones::{self, Ring};
use super::whitening::Whitening;
use crate::receive::p_value::{Energy, quantile};
use crate::signal::prb_vector::{PrbValues, PrbVector, SHIFTS, real_dft_rows};
use crate::simd::{Aligned, FloatSimd, Isa, dispatch};

/// The most signals of one user: two bits of HARQ-ACK and an SR.
pub(crate) const MAX_SIGNALS: usize = 8;
/// The most users that are detected together: one for each cell.
pub(crate) const MAX_USERS: usize = covers::MAX_CODES * SHIFTS;

/// A tone shows at least this fraction of what it should, in each symbol and in each dimension of the noise.
const TONE_SHARE: f32 = 0.25;
/// The noise is whitened again if the separator leaves less than this fraction of it, and this many values of each antenna.
const EXPLAINED: f32 = 0.75;
const LEAST_SAMPLES: usize = 12;

/// Where one signal lies in one hop.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Place {
    pub shift: u8,
    pub code: u8,
    /// Its point is j to this power.
    pub turns: u8,
}

/// A user that the caller lists.
#[derive(Clone, Debug, Default)]
pub(crate) struct User {
    /// Each signal that it may send, by hop. They differ in their points or in their cyclic shifts, not in both.
    pub signals: ArrayVec<[Place; 2], MAX_SIGNALS>,
    /// The CFO that is expected of it, in radians per symbol.
    pub step: f32,
}

/// What the users of a PRB have in common.
pub(crate) struct Layout<'a> {
    pub elements: &'a mut ResourceElements,
    /// By hop. If they have one symbol and the hop has more, each symbol is a branch of its own.
    pub covers: [&'a Covers; 2],
    /// A bit for each cyclic shift whose users have another format.
    pub foreign: u16,
    /// The cell's sequence without a user's cyclic shift, for each of the slot's symbols: every cyclic shift of its
    /// group, and the first PRB's among them.
    pub sequences: &'a dyn Fn(usize) -> (&'a [PrbValues; SHIFTS], usize),
    /// What the cyclic shift grows by from one PRB to the next.
    pub shift_step: usize,
    /// The FFT window's advance as a fraction of its length.
    pub advance: f32,
}

#[derive(Debug)]
struct Hop {
    /// The REs divided by the cell's sequence, by antenna, PRB and place.
    values: Aligned<PrbValues>,
    len: usize,
    /// What the subcarriers were multiplied by to erase tones.
    weights: Option<Ring>,
    bins: Bins,
    floor: Floor,
    separator: Separator,
    column: Aligned<Complex32>,
    /// For each cyclic shift that was last isolated: its scale and its source's delay, unless it was left as it was.
    isolated: [Option<(f32, f32)>; SHIFTS],
}

/// The correlator of one PRB or interlace, and the detector of its users.
#[derive(Debug)]
pub(crate) struct Multiplex {
    isa: Isa,
    dft: Aligned<PrbValues>,
    hops: Box<[Hop]>,
    hop_count: usize,
    whitening: Whitening,
    noise_rows: Aligned<PrbValues>,
    scratch: Scratch,
    roles: Vec<Role>,
}

/// How the separator treats a user.
#[derive(Clone, Copy, Debug, Default)]
struct Role {
    /// The signal and the CFO with which it starts, if the user seems to be there.
    sending: Option<(usize, f32)>,
    /// The user's result waits for it.
    is_doubtful: bool,
    /// The others are fitted first, without this user.
    is_held: bool,
    /// What an earlier step detected, if the separator is only to correct the point or to confirm the user.
    earlier: Option<Detection>,
}

impl Layout<'_> {
    fn sequence(&self, symbol: usize, prb: usize) -> &PrbValues {
        let (shifts, first) = (self.sequences)(symbol);
        &shifts[(first + self.shift_step * prb) % SHIFTS]
    }
}

impl Multiplex {
    /// For up to `prbs` PRBs, of which only one hops, and hops of up to `symbols` symbols.
    pub fn new(isa: Isa, antennas: usize, prbs: usize, symbols: usize) -> Self {
        let (len, branches) = (antennas * prbs * symbols, antennas * prbs.max(symbols));
        let hop = |len| Hop {
            values: Aligned::zeroed(len),
            len: 0,
            weights: None,
            bins: Bins::new(len, antennas),
            floor: Floor::default(),
            separator: Separator::new(len, branches),
            column: Aligned::zeroed(len),
            isolated: [None; _],
        };
        Self {
            isa,
            dft: real_dft_rows(),
            hops: [len, antennas * symbols].into_iter().map(hop).collect(),
            hop_count: 0,
            whitening: Whitening::new(antennas),
            noise_rows: Aligned::zeroed(len),
            scratch: Scratch::new(len, antennas),
            roles: vec![Role::default(); MAX_USERS],
        }
    }

    /// Correlates the REs, erases tones, rejects interference and finds the noise, once for all `users`.
    pub fn correlate(&mut self, layout: &mut Layout, users: &[User]) {
        self.hop_count = layout.elements.hops();
        layout.elements.weights = [None; 2];
        dispatch!(self.isa, |simd| {
            let (mut has_peak, mut may_have_tones, mut may_be_coloured, mut is_divided) = (false, true, true, false);
            loop {
                for (at, (hop, covers)) in self.hops[..self.hop_count].iter_mut().zip(layout.covers).enumerate() {
                    if !is_divided {
                        has_peak |= hop.divide(simd, layout, at);
                    }
                    hop.bins.correlate(simd, &self.dft, covers, &hop.values[..hop.len]);
                    hop.floor = hop.bins.floor(covers, users.len(), layout.foreign);
                }
                is_divided = !(take(&mut may_have_tones) && has_peak && self.erase_tones(layout, users));
                if is_divided && !(take(&mut may_be_coloured) && self.whiten(simd, layout, users)) {
                    break;
                }
            }
        });
    }

    /// True if there were any.
    fn erase_tones(&self, layout: &mut Layout, users: &[User]) -> bool {
        let mut is_any = false;
        for (at, (hop, covers)) in self.hops[..self.hop_count].iter().zip(layout.covers).enumerate() {
            if layout.elements.prbs > 1 || hop.has_tone(covers, layout.elements.symbols_of(at).len(), users.len()) {
                is_any |= layout.elements.erase_tones(at);
            }
        }
        is_any
    }

    /// Every cyclic shift of one hop, by antenna, PRB and place.
    #[inline(always)]
    pub fn columns(&self, hop: usize) -> &[PrbValues] {
        &self.hops[hop].bins.columns[..self.hops[hop].len]
    }

    /// The noise in the dimensions that seem empty, without those of `signal`.
    #[inline]
    pub fn noise(&self, signal: &[Place; 2]) -> Energy {
        let mut noise = Energy::default();
        for (hop, place) in self.hops[..self.hop_count].iter().zip(signal) {
            let (all, branches, (shift, code)) = (hop.floor.noise, hop.bins.branches, place.cell());
            let is_among = hop.floor.occupied[code] >> shift & 1 == 0 && all.terms > branches;
            let own = if is_among { branches } else { 0 };
            let sum = (all.sum - hop.bins.cells[code][shift] * own as f32).max(NOISE_FLOOR * all.terms as f32);
            noise = Energy { sum: noise.sum + sum, terms: noise.terms + all.terms - own };
        }
        noise
    }

    /// What a test must take `noise` for, after any whitening.
    #[inline]
    pub fn for_test(&self, noise: Energy) -> Energy {
        self.whitening.for_test(noise)
    }

    /// The most power that other users are taken to leak into a branch of `signal`; or if it `must_show`, the most that
    /// is borne out by what other cells hold beyond the noise.
    #[inline]
    pub fn leakage(&self, layout: &Layout, signal: &[Place; 2], must_show: bool) -> Leakage {
        let hops = self.hops[..self.hop_count].iter().zip(layout.covers).zip(signal);
        let mut mean = Leakage::default();
        for ((hop, covers), place) in hops {
            let Leakage { across_shifts, across_codes } = hop.leakage(covers, place.cell(), must_show);
            mean.across_shifts += across_shifts / self.hop_count as f32;
            mean.across_codes += across_codes / self.hop_count as f32;
        }
        mean
    }

    /// Sets whether the user that has this `index`, whose signal the separator must find itself, `is_doubtful`.
    pub fn set_doubt(&mut self, index: usize, is_doubtful: bool) {
        self.roles[index] = Role { is_doubtful, ..Role::default() };
    }

    /// Whether the user that has this `index` needs the separator.
    pub fn is_doubtful(&self, index: usize) -> bool {
        self.roles[index].is_doubtful
    }

    /// Fits all the users together, each of whom has been given its role. Returns the noise that they leave.
    pub fn separate(&mut self, layout: &Layout, users: &[User]) -> Energy {
        let mut noise = self.fit(layout, users);
        let is_known = |hop: &Hop| hop.separator.noise.terms >= LEAST_SAMPLES * layout.elements.antennas;
        let least = self.whitening.least_noise();
        if noise.mean() < EXPLAINED * least && self.hops[..self.hop_count].iter().all(is_known) {
            self.whiten_again(layout, users);
            noise = self.fit(layout, users);
        }
        Energy { sum: noise.sum.max(self.whitening.least_noise() * noise.terms as f32), ..noise }
    }

    /// Replaces a whitening that took the users' leakage for interference with that of what the separator has left.
    fn whiten_again(&mut self, layout: &Layout, users: &[User]) {
        let hops = &mut self.hops[..self.hop_count];
        dispatch!(self.isa, |simd| {
            for (at, hop) in hops.iter_mut().enumerate() {
                for values in [&mut hop.values, &mut hop.separator.residual] {
                    self.whitening.undo(simd, at, &mut values[..hop.len]);
                }
            }
            self.whitening.start(hops.len());
            for (at, hop) in hops.iter().enumerate() {
                let samples = hop.separator.noise.terms / layout.elements.antennas;
                self.whitening.add(simd, at, &hop.separator.residual[..hop.len], 0..SHIFTS, samples);
            }
            let is_coloured = self.whitening.choose(|| false);
            for (at, (hop, covers)) in hops.iter_mut().zip(layout.covers).enumerate() {
                if is_coloured {
                    self.whitening.apply(simd, at, &mut hop.values[..hop.len]);
                }
                hop.bins.correlate(simd, &self.dft, covers, &hop.values[..hop.len]);
                hop.floor = hop.bins.floor(covers, users.len(), layout.foreign);
            }
        });
    }

    /// Runs each hop's separator. Returns the noise that they leave.
    fn fit(&mut self, layout: &Layout, users: &[User]) -> Energy {
        let mut noise = Energy::default();
        for (at, (hop, covers)) in self.hops[..self.hop_count].iter_mut().zip(layout.covers).enumerate() {
            hop.separator.start(hop.floor.noise);
            for wanted in [true, false] {
                for (user, role) in users.iter().zip(&self.roles).filter(|(_, role)| role.is_doubtful == wanted) {
                    hop.seed(covers, (user, at), role);
                }
            }
            let weights = hop.weights.unwrap_or([1.0; _]);
            let scene = Scene {
                covers,
                values: &hop.values[..hop.len],
                weights: &weights,
                foreign: layout.foreign,
                dft: &self.dft,
            };
            hop.separator.run(
                self.isa,
                &scene,
                &|shift, code| expected_step(users, at, (shift, code)),
                &mut self.scratch,
            );
            noise = Energy { sum: noise.sum + hop.separator.noise.sum, terms: noise.terms + hop.separator.noise.terms };
        }
        noise
    }

    /// Replaces the cyclic shifts of a `user` that is in doubt with what the separator makes of them, at this `noise`.
    pub fn isolate(&mut self, layout: &Layout, user: &User, noise: Energy) {
        for (at, (hop, covers)) in self.hops[..self.hop_count].iter_mut().zip(layout.covers).enumerate() {
            let weight = (noise.mean() / hop.separator.noise.mean()).min(1.0).sqrt();
            for signal in user.cells() {
                let (cell, columns) = (signal[at].cell(), &mut hop.bins.columns[..hop.len]);
                let isolated = hop.separator.isolate(covers, cell, columns);
                columns.iter_mut().for_each(|column| column[cell.0] *= weight);
                hop.isolated[cell.0] = isolated.map(|(scale, slope)| (scale * weight, slope));
            }
        }
    }

    /// True if the noise was not white, and the values have been made so.
    #[inline(always)]
    fn whiten<S: FloatSimd>(&mut self, simd: S, layout: &Layout, users: &[User]) -> bool {
        let antennas = layout.elements.antennas;
        if !self.whitening.start(self.hop_count) {
            return false;
        }
        for (at, (hop, covers)) in self.hops[..self.hop_count].iter().zip(layout.covers).enumerate() {
            if antennas == 1 {
                self.whitening.add_power(at, hop.floor.noise);
                continue;
            }
            // Interference may come from one direction, so the antennas do not average it.
            let per_antenna = hop.bins.branches / antennas;
            let (limit, rows) =
                (hop.floor.noise.mean() * quantile(per_antenna, OUTLIER), &mut self.noise_rows[..hop.len]);
            let (shifts, cells) = reserved(users, at, covers);
            let count = hop.bins.copy_noise(simd, covers, (limit, &cells, shifts | layout.foreign), rows);
            self.whitening.add(simd, at, rows, 0..SHIFTS, count * per_antenna);
        }
        let is_coloured = self.whitening.choose(|| self.hops[0].bins.is_full(layout.covers[0]));
        for (at, hop) in self.hops[..self.hop_count].iter_mut().enumerate().filter(|_| is_coloured) {
            self.whitening.apply(simd, at, &mut hop.values[..hop.len]);
        }
        is_coloured
    }
}

impl Place {
    #[inline(always)]
    fn cell(self) -> (usize, usize) {
        (self.shift.into(), self.code.into())
    }
}

impl User {
    /// A signal for each of its cells.
    fn cells(&self) -> &[[Place; 2]] {
        let has_one = self.signals.iter().all(|signal| signal[0].shift == self.signals[0][0].shift);
        &self.signals[..if has_one { 1 } else { self.signals.len() }]
    }
}

impl Hop {
    /// Takes the REs of hop `at`, divided by the cell's sequence. True if a subcarrier stands out as a tone might.
    #[inline(always)]
    fn divide<S: FloatSimd>(&mut self, simd: S, layout: &Layout, at: usize) -> bool {
        let (elements, symbols) = (&*layout.elements, layout.elements.symbols_of(at));
        let (len, prbs) = (symbols.len(), elements.prbs);
        (self.len, self.weights) = (elements.branches() * len, elements.weights[at]);
        let (values, received, branches) =
            (&mut self.values[..self.len], elements.of_symbols(symbols.clone()), elements.branches());
        let mut sequences = ArrayVec::<_, { covers::MAX_LEN }>::new();
        for (symbol, &place) in symbols.zip(&layout.covers[at].places) {
            sequences.push(((layout.sequences)(symbol), usize::from(place)));
        }
        let mut has_peak = false;
        for prb in 0..prbs {
            let (mut squares, added) = (PrbVector::zero(simd), layout.shift_step * prb % SHIFTS);
            for branch in (0..elements.antennas).map(|antenna| antenna * prbs + prb) {
                let out = &mut values[branch * len..][..len];
                for (symbol, &((shifts, first), place)) in sequences.iter().enumerate() {
                    let shift = if first + added < SHIFTS { first + added } else { first + added - SHIFTS };
                    let divided =
                        PrbVector::zero(simd).add_matched(&received[symbol * branches + branch], &shifts[shift]);
                    divided.store(&mut out[place]);
                    squares.add_squares(divided);
                }
            }
            has_peak |= tones::weights(&squares.energies(), len).is_some();
        }
        has_peak
    }

    /// Whether the strongest subcarrier of one PRB, over so many `symbols`, has a tone. Users that are in phase add up on
    /// one subcarrier too. But a tone is steady, and it either raises the noise or fills an OCC with no user's point.
    fn has_tone(&self, covers: &Covers, symbols: usize, users: usize) -> bool {
        let values = &self.values[..self.len];
        let energy = |at: usize, symbol: usize, step: usize| {
            values[symbol..].iter().step_by(step).map(|prb| prb[at].norm_sqr()).sum::<f32>()
        };
        let peak = (1..SHIFTS).fold(0, |best, at| if energy(at, 0, 1) > energy(best, 0, 1) { at } else { best });
        let is_steady =
            (0..symbols).all(|symbol| energy(peak, symbol, symbols) * symbols as f32 > TONE_SHARE * energy(peak, 0, 1));
        let (share, noise) = (TONE_SHARE * energy(peak, 0, 1) / (SHIFTS * self.len) as f32, self.floor.noise.mean());
        let is_filled = |code: usize| {
            let [cells, residuals] =
                [&self.bins.cells, &self.bins.residuals].map(|all| all[code].iter().copied().fold(f32::MAX, f32::min));
            cells > share && if covers.has_data() { residuals > 2.0 * noise + 0.02 * cells } else { users < SHIFTS }
        };
        is_steady && (covers.len > 1 || users < SHIFTS) && (noise > share || (0..covers.codes).any(is_filled))
    }

    /// Gives the separator the signal that a user seems to be sending, or if it is in doubt, all its cells.
    fn seed(&mut self, covers: &Covers, (user, at): (&User, usize), role: &Role) {
        let Role { sending, is_doubtful, .. } = *role;
        let (best, step) = sending.unwrap_or((0, user.step));
        let signals = match user.cells() {
            cells if cells.len() > 1 && is_doubtful => cells,
            _ if is_doubtful || sending.is_some() => &user.signals[best..=best],
            _ => &[],
        };
        for place in signals.iter().map(|signal| signal[at]) {
            let mut source = Source::new(place.shift.into(), place.code.into(), place.turns, step);
            (source.is_listed, source.is_held) = (true, role.is_held);
            source.is_optional = signals.len() > 1;
            if is_doubtful && covers.has_data() {
                source.doubt_point(self.floor.noise.mean());
            }
            self.separator.seed(source);
        }
    }
}

/// The CFO that is expected of the user of a `cell` in hop `at`.
fn expected_step(users: &[User], at: usize, cell: (usize, usize)) -> f32 {
    let is_there = |user: &&User| user.step != 0.0 && user.signals.iter().any(|signal| signal[at].cell() == cell);
    users.iter().find(is_there).map_or(0.0, |user| user.step)
}

/// What is kept out of the covariance of hop `at`, so that a weak user is not rejected as interference: the cyclic shifts
/// that the `users` may take, whatever their CFO; or if those are too many, their cells; or else nothing.
#[inline]
fn reserved(users: &[User], at: usize, covers: &Covers) -> (u16, Cells) {
    let mut cells = Cells::default();
    for place in users.iter().flat_map(|user| &user.signals).map(|signal| signal[at]) {
        cells[usize::from(place.code)] |= 1 << place.shift;
    }
    let shifts = cells.iter().fold(0, |shifts, bits| shifts | bits);
    let taken: u32 = cells.iter().map(|bits| bits.count_ones() << u32::from(covers.has_data())).sum();
    (
        if shifts.count_ones() <= 4 { shifts } else { 0 },
        if 3 * taken as usize <= 2 * covers.len * SHIFTS { cells } else { Cells::default() },
    )
}
