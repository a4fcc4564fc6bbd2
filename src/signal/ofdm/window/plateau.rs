//! From the mismatch to the window. Places count from the start of the shortest CP.

use std::ops::Range;

use super::correlation::sum;

/// The standard deviations by which a mean of the mismatch is raised before it may be the floor.
const FLOOR_DEVIATIONS: f32 = 3.5;
/// Those by which the plateau must lie below the rest. Noise does so in about one slot in a thousand or fewer.
const PLATEAU_DEVIATIONS: f32 = 5.5;
/// A floor further below the top than this is rounding error.
const DEEPEST: f32 = 1e-5;
/// The share of the signal's power, −45 dB, that the window's margin may turn into interference.
const MARGIN_COST: f32 = 3.2e-5;

/// The two levels of a mismatch.
#[derive(Clone, Copy, Debug)]
pub(super) struct Levels {
    /// A bound on the plateau's level, which is that of the noise and of any path that comes later than the CP allows.
    pub floor: f32,
    /// The level where the least repeats.
    pub top: f32,
    /// The independent terms in the mismatch at one place.
    looks: f32,
}

impl Levels {
    /// The plateau may have any width, so means over 1, 2, 4 and more places are tried in turn.
    #[inline(always)]
    pub fn of(mismatch: &[f32], looks: f32, prefix: usize, scratch: &mut [f32]) -> Self {
        scratch.copy_from_slice(mismatch);
        let (mut means, mut width, mut floor) = (scratch, 1, f32::INFINITY);
        loop {
            // Floats that are not negative are ordered as their bits, which the compiler can vectorise.
            let (mut least, mut greatest) = (u32::MAX, 0);
            for mean in &*means {
                (least, greatest) = (least.min(mean.to_bits()), greatest.max(mean.to_bits()));
            }
            floor = floor.min(f32::from_bits(least) * (FLOOR_DEVIATIONS / (looks * width as f32).sqrt()).exp());
            if 4 * width > prefix {
                // The mean energy is 1, and a signal that repeats everywhere has no top.
                let top = f32::from_bits(greatest).max(DEEPEST);
                return Self { floor: floor.max(DEEPEST * top), top, looks };
            }
            let len = means.len() / 2;
            for at in 0..len {
                means[at] = 0.5 * (means[2 * at] + means[2 * at + 1]);
            }
            (means, width) = (&mut means[..len], 2 * width);
        }
    }

    /// The places where the mismatch is near its floor, if they stand out from the others. A window may start at any
    /// of them, or just after the last.
    ///
    /// Starting a sample later pays until more power has left the window than the floor can hide, which is where the
    /// mismatch is twice the floor.
    pub fn plateau(&self, mismatch: &[f32]) -> Option<Range<usize>> {
        let threshold = (2.0 * self.floor).min((self.floor + self.top) / 2.0);
        let (mut plateau, mut greatest, mut start, mut depth) = (0..0, 0.0, 0, 0.0);
        for (at, level) in mismatch.iter().enumerate() {
            depth += threshold - level;
            if depth <= 0.0 {
                (start, depth) = (at + 1, 0.0);
            } else if depth > greatest {
                (plateau, greatest) = (start..at + 1, depth);
            }
        }
        let (width, others) = (plateau.len() as f32, (mismatch.len() - plateau.len()) as f32);
        let inside = (sum(&mismatch[plateau.clone()]) / width).max(DEEPEST * self.top);
        let outside = (sum(&mismatch[..plateau.start]) + sum(&mismatch[plateau.end..])) / others;
        let deviations = (outside / inside).ln() * (self.looks * width * others / (width + others)).sqrt();
        // An empty or a full plateau gives zero or NaN.
        (deviations > PLATEAU_DEVIATIONS).then_some(plateau)
    }

    /// The samples by which to start the window before the nominal end of the CP.
    pub fn advance(&self, plateau: Range<usize>, fft_size: usize, prefix: usize, default: usize) -> isize {
        let (width, signal) = (plateau.len(), self.top - self.floor);
        let start = if signal < 4.0 * self.floor {
            // So high a floor is noise, which also blurs the edges: move no further than needed.
            (prefix - default).clamp(plateau.start + width / 4, plateau.end - width / 4)
        } else {
            // The floor may be a late path, and each sample of margin then turns 2 / N of its power into interference.
            // Few looks leave the edge uncertain by a few samples.
            let affordable = MARGIN_COST * signal / self.floor * fft_size as f32 / 2.0;
            let margin = (affordable.max(8.0 / self.looks) as usize).min(prefix / 4).min(width / 2);
            let latest = plateau.end - margin;
            // A signal without a delay spread is not followed beyond the nominal window, which UEs too weak to show
            // here still need.
            if 8 * width >= 7 * prefix { latest.min((prefix - margin).max(plateau.start + margin)) } else { latest }
        };
        prefix as isize - start as isize
    }
}
