//! How far each antenna is trusted: by its noise, and by whether it hears the UE at all.

use super::Layout;
use super::profile::{Noise, Profile};
use super::rows::{Antennas, Rows};
use super::timing::Paths;
use crate::receive::MAX_ANTENNAS;

/// Antennas are equally noisy unless two measures lie this many deviations apart.
const UNEQUAL: f32 = 3.5;
/// Noise this far below the largest element is rounding or leakage, and says nothing of an antenna.
const NEGLIGIBLE: f32 = 1e-6;
/// An antenna hears the UE if its paths lie this many deviations above its noise.
const AUDIBLE: f32 = 3.0;
/// One that does not is left out only where the best lies this many deviations above it.
const LOUD: f32 = 20.0;

/// The weights on the antennas' amplitudes that make their `noise` equal, or `None` if the present ones do, for all that
/// the measures can tell. The largest is 1.
pub(super) fn equalise(rows: &Rows, noise: impl Fn(usize) -> Noise) -> Option<[f32; MAX_ANTENNAS]> {
    let (mut unweighted, mut terms, mut least, mut most) = ([f32::MAX; MAX_ANTENNAS], 0, f32::MAX, 0f32);
    for antenna in rows.live.iter() {
        let (noise, weight) = (noise(antenna), rows.weights[antenna].powi(2));
        let power = noise.power.max(NEGLIGIBLE * rows.unweighted_level * weight);
        (unweighted[antenna], terms) = (power / weight, terms + noise.terms);
        (least, most) = (least.min(power), most.max(power));
    }
    let deviation = (2.0 * rows.live.len() as f32 / terms as f32).sqrt();
    let quietest = unweighted.into_iter().fold(f32::MAX, f32::min);
    (most > least * (UNEQUAL * deviation).exp())
        .then(|| unweighted.map(|power| (quietest / power).max(NEGLIGIBLE).sqrt()))
}

/// Those of the `antennas` that hear the UE, from their `profiles`, whose sum has `paths` above `noise`.
pub(super) fn hearing(
    antennas: Antennas,
    profiles: &[Profile],
    paths: &Paths,
    noise: Noise,
    layout: &Layout,
) -> Antennas {
    let (reach, mut energies, mut bins) = ((layout.window() / 2) as isize, [0.0; MAX_ANTENNAS], 0);
    for bin in (-reach..=reach).filter(|&bin| paths.at(bin) > 0.0) {
        antennas.iter().for_each(|antenna| energies[antenna] += profiles[antenna].unfolded_at(bin));
        bins += 1;
    }
    let exceeds = |antenna: usize, deviations: f32| {
        // A taper makes neighbouring bins alike.
        let terms = (bins * profiles[antenna].terms()) as f32;
        energies[antenna] > noise.power * (terms + deviations * (2.0 * terms).sqrt())
    };
    let is_loud = antennas.iter().any(|antenna| exceeds(antenna, LOUD));
    antennas.iter().filter(|&antenna| !is_loud || exceeds(antenna, AUDIBLE)).collect()
}
