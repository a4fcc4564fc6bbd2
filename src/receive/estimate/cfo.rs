//! The evidence for each carrier frequency offset (CFO). Offsets are in subcarrier spacings, and scores in nats.
//!
//! The phase between two DM-RS is precise but ambiguous. The inter-carrier interference (ICI) within a DM-RS is coarse
//! but unambiguous. Where both leave doubt, the data's constellation [settles it](crate::receive::symbols).

use std::f32::consts::{PI, TAU};

use arrayvec::ArrayVec;

use super::MAX_PILOTS;
use super::offsets::Rate;

/// How far from the expected offset the search reaches: a quarter of the spacing, and room for noise.
pub(crate) const REACH: f32 = 0.27;
/// The lead over every other candidate at which the DM-RS alone decides.
const DECISIVE: f32 = 9.0;

/// The phase change per symbol between two DM-RS that lie `distance` symbols apart.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    pub rate: Rate,
    pub distance: f32,
}

/// What the DM-RS tells of the CFO.
#[derive(Clone, Debug, Default)]
pub(crate) struct Evidence {
    /// The caller's hint, or 0.
    pub expected: f32,
    /// The phase change per symbol for an offset of 1.
    pub radians_per_symbol: f32,
    pub(super) pairs: ArrayVec<Pair, { MAX_PILOTS - 1 }>,
    /// The offset that the ICI shows, once it has been measured.
    pub(super) ici: Option<Rate>,
}

impl Evidence {
    /// Whether some hop has two DM-RS.
    pub fn has_pairs(&self) -> bool {
        !self.pairs.is_empty()
    }

    /// The same for an offset that is known to lie close to `offset`.
    pub fn near(&self, offset: f32) -> Self {
        Self { expected: offset, ici: Some(Rate { value: offset, variance: 0.0 }), ..self.clone() }
    }

    /// The offset that the pairs of DM-RS give, if it lies near `guess`.
    pub(super) fn refine(&self, guess: f32) -> Option<Rate> {
        let (mut sum, mut weights) = (0.0, 0.0);
        for pair in &self.pairs {
            (sum, weights) = (sum + self.miss(pair, guess) / pair.rate.variance, weights + pair.rate.variance.recip());
        }
        let variance = (weights * self.radians_per_symbol.powi(2)).recip();
        self.has_pairs().then(|| Rate { value: guess + sum / weights / self.radians_per_symbol, variance })
    }

    /// The radians per symbol that `pair` has beyond `offset`, as few as its ambiguity allows.
    fn miss(&self, pair: &Pair, offset: f32) -> f32 {
        let phase = (pair.rate.value - offset * self.radians_per_symbol) * pair.distance;
        ((phase + PI).rem_euclid(TAU) - PI) / pair.distance
    }

    /// The offsets that the pairs of DM-RS allow. The first is the nearest to the expected one.
    pub fn candidates(&self) -> impl Iterator<Item = f32> {
        self.pairs.first().into_iter().flat_map(move |pair| {
            let nearest = self.expected + self.miss(pair, self.expected) / self.radians_per_symbol;
            let period = TAU / pair.distance / self.radians_per_symbol;
            let aliases = [0.0, 1.0, -1.0, 2.0, -2.0, 3.0, -3.0, 4.0, -4.0].map(|turns| nearest + turns * period);
            let near = aliases.into_iter().filter(move |&it| it == nearest || (it - self.expected).abs() < REACH);
            near.filter_map(|alias| Some(self.refine(alias)?.value))
        })
    }

    /// The log-likelihood of `offset`, with a prior that favours small ones.
    pub fn score(&self, offset: f32) -> f32 {
        /// The scale of the offsets that synchronised UEs have.
        const USUAL: f32 = 0.02;
        /// Fading turns each DM-RS by a phase that no number of subcarriers averages out.
        const PHASE_VARIANCE: f32 = 0.02;
        /// Echoes and other users can resemble ICI, so its measurement has a floor, and heavy tails.
        const ICI_VARIANCE: f32 = 1e-4;

        let pair = |pair: &Pair| {
            let variance = pair.rate.variance * pair.distance.powi(2) + PHASE_VARIANCE;
            ((self.miss(pair, offset) * pair.distance).cos() - 1.0) / variance
        };
        let ici = |ici: Rate| -4.0 * ((offset - ici.value).powi(2) / (8.0 * (ici.variance + ICI_VARIANCE))).ln_1p();
        let prior = -1.7 * ((offset - self.expected) / USUAL).powi(2).ln_1p();
        prior + self.pairs.iter().map(pair).sum::<f32>() + self.ici.map_or(0.0, ici)
    }

    /// With one DM-RS in a hop, the data looks the same at a quarter turn more or less in each symbol. These are the
    /// rivals of `offset` that the DM-RS has not ruled out, each with its lead in score, the likelier first.
    pub(super) fn rivals(&self, offset: f32) -> impl Iterator<Item = (f32, f32)> {
        /// The prior alone is up to 9 behind.
        const RULED_OUT: f32 = -15.0;
        let period = TAU / 4.0 / self.radians_per_symbol;
        let [below, above] = [offset - period, offset + period].map(|it| (it, self.score(it) - self.score(offset)));
        let both = if below.1 > above.1 { [below, above] } else { [above, below] };
        both.into_iter().filter(|&(it, lead)| lead > RULED_OUT && (it - self.expected).abs() < REACH)
    }

    /// The likeliest offset, and whether it is beyond doubt. An unexpected one never is: the data has to confirm it.
    pub(super) fn best(&self) -> (f32, bool) {
        let mut scored = self.candidates().map(|offset| (offset, self.score(offset)));
        let Some(nearest) = scored.next() else {
            let beyond = |ici: Rate| Rate { value: ici.value - self.expected, variance: 3.0 * ici.variance + 1e-5 };
            return (self.expected + self.ici.map_or(0.0, |ici| beyond(ici).significant().clamp(-REACH, REACH)), false);
        };
        let rival = scored.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0.0, f32::NEG_INFINITY));
        if rival.1 > nearest.1 { (rival.0, false) } else { (nearest.0, nearest.1 > rival.1 + DECISIVE) }
    }

    /// Whether the DM-RS clearly lacks the ICI of `offset`: the caller may have removed it, or simulated none.
    pub(super) fn lacks_ici(&self, offset: f32) -> bool {
        self.ici.is_some_and(|ici| offset * (offset - 3.0 * ici.value) > 8.0 * ici.variance)
    }
}
