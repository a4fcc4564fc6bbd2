//! The arithmetic of rate matching (TS 36.212 §5.1.4.1.2), which is the same in both directions.

use super::Segmentation;
use crate::coding::turbo::CircularBuffer;
use crate::error::{Error, check_range};
use crate::signal::Modulation;

/// One transmission of a transport block: which coded bits of each code block it carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Coding {
    segmentation: Segmentation,
    rv: u8,
    modulation: Modulation,
    layers: u8,
    /// ⌊G′ / C⌋, the fewest REs that a code block gets.
    res_each: usize,
    /// C − γ: this many code blocks come first and get ⌊G′ / C⌋ REs. The rest get one more.
    shorter_code_blocks: u8,
}

impl Coding {
    /// Rate-matches the code blocks to `res` resource elements: G = `res` · `layers` · Q_m.
    pub fn new(
        segmentation: Segmentation,
        rv: u8,
        modulation: Modulation,
        layers: u8,
        res: usize,
    ) -> Result<Self, Error> {
        check_range("rv", rv, 0..=3, "TS 36.212 §5.1.4.1.2")?;
        let code_blocks = segmentation.code_blocks();
        let (res_each, shorter_code_blocks) = (res / code_blocks, (code_blocks - res % code_blocks) as u8);
        Ok(Self { segmentation, rv, modulation, layers, res_each, shorter_code_blocks })
    }

    /// The code blocks.
    pub fn segmentation(&self) -> Segmentation {
        self.segmentation
    }

    /// The circular buffer of code block `r`.
    pub(super) fn buffer(&self, r: usize) -> CircularBuffer {
        CircularBuffer::new(self.segmentation.size(r), self.segmentation.fillers(r), self.rv)
    }

    /// Q_m.
    pub(super) fn bits_per_label(&self) -> usize {
        self.modulation.bits_per_symbol()
    }

    /// E / Q_m of code block `r`.
    pub(super) fn code_block_labels(&self, r: usize) -> usize {
        usize::from(self.layers) * (self.res_each + usize::from(r >= self.shorter_code_blocks.into()))
    }

    /// The sum of E over the first `r` code blocks.
    pub(super) fn bits_before(&self, r: usize) -> usize {
        let res = r * self.res_each + r.saturating_sub(self.shorter_code_blocks.into());
        res * usize::from(self.layers) * self.bits_per_label()
    }
}
