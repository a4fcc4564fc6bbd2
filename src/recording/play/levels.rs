//! What the values of a recording's samples tell of its radio.

use crate::recording::Block;

/// The part of the values that lie exactly at the extremes, above which a recording is taken to clip.
const CLIPPING: f64 = 2e-3;
/// Fewer than this many can be the same peak, in a symbol and its cyclic prefix or in a repeated transmission.
const MIN_CLIPPED: u64 = 32;

#[derive(Debug, Default)]
pub(super) struct Levels {
    /// The greatest value of I or Q, and the greatest of their negatives.
    extremes: [Extreme; 2],
    pub samples: u64,
    pub invalid: u64,
}

#[derive(Clone, Copy, Debug, Default)]
struct Extreme {
    value: f32,
    /// How often it was reached, and the values in the blocks that reached it.
    count: u64,
    among: u64,
}

impl Levels {
    pub fn observe(&mut self, block: &Block) {
        self.samples += block.channels[0].len() as u64;
        self.invalid += block.invalid;
        for values in block.channels.iter().map(|samples| bytemuck::cast_slice::<_, f32>(samples)) {
            for (extreme, sign) in self.extremes.iter_mut().zip([1.0, -1.0]) {
                // Most blocks end here, after one pass that is vectorised.
                let count = |least: f32| values.iter().map(|&value| u32::from(sign * value >= least)).sum::<u32>();
                if count(extreme.value.max(f32::MIN_POSITIVE)) == 0 {
                    continue;
                }
                let value = values.iter().fold(0.0, |most: f32, &value| most.max(sign * value));
                if value > extreme.value {
                    *extreme = Extreme { value, count: 0, among: 0 };
                }
                extreme.count += u64::from(count(value));
                extreme.among += values.len() as u64;
            }
        }
    }

    pub fn is_silent(&self) -> bool {
        self.extremes.iter().all(|extreme| extreme.value == 0.0)
    }

    /// The part of the values that are clipped where the signal is strong, if it clips.
    pub fn clipped(&self) -> Option<f64> {
        let often = self.extremes.iter().filter(|extreme| extreme.count >= MIN_CLIPPED);
        Some(often.map(|extreme| extreme.count as f64 / extreme.among as f64).sum()).filter(|&part| part >= CLIPPING)
    }
}
