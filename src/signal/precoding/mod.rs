//! Transform precoding (TS 38.211 §6.3.1.4, TS 36.211 §5.3.3).

use std::fmt;
use std::ops::Range;

use num_complex::Complex32;

use super::dft::{Dft, Direction, Planner};
use super::{Modulation, SUBCARRIERS_PER_PRB, mapper};
use crate::error::{Error, check_len, check_range};
use crate::simd::{Aligned, Isa};

const CLAUSE: &str = "TS 38.211 §6.3.1.4";
/// The widest carrier.
const MAX_PRBS: u16 = 275;
/// How many modulation symbols are staged together when the DFT is short: a quarter of an L1 cache.
const BATCH: usize = 1024;

/// The DFT that turns OFDM into DFT-s-OFDM (NR) or SC-FDMA (LTE), and its inverse. Both are unitary.
///
/// Every size is planned at construction, so the allocation may change from call to call at no cost.
/// ```
/// use ulphy::{Complex32, TransformPrecoder};
///
/// let mut precoder = TransformPrecoder::new(100)?;
/// let symbols = [Complex32::ONE; 36];
/// let mut subcarriers = [Complex32::ZERO; 36];
/// precoder.precode(3, &symbols, &mut subcarriers)?;
/// assert!((subcarriers[0] - 6.0).norm() < 1e-5);
/// # Ok::<(), ulphy::Error>(())
/// ```
#[derive(Clone)]
#[doc(alias("DFT-s-OFDM", "SC-FDMA", "DFT spreading"))]
pub struct TransformPrecoder {
    isa: Isa,
    max_prbs: u16,
    /// Indexed by the number of PRBs.
    sizes: Box<[Option<Size>]>,
    /// Labels after modulation.
    staging: Aligned<Complex32>,
    scratch: Aligned<Complex32>,
}

#[derive(Clone)]
struct Size {
    forward: Dft,
    inverse: Dft,
}

impl Size {
    fn new(planner: &mut Planner, prbs: u16) -> Self {
        let len = SUBCARRIERS_PER_PRB * usize::from(prbs);
        let (forward, inverse) = (planner.plan(len, Direction::Forward), planner.plan(len, Direction::Inverse));
        Self { forward, inverse }
    }
}

impl TransformPrecoder {
    /// Plans every size of up to `max_prbs` PRBs, 1..=275.
    pub fn new(max_prbs: u16) -> Result<Self, Error> {
        Self::with_isa(max_prbs, Isa::best())
    }

    /// As [`TransformPrecoder::new`], on a chosen instruction set.
    pub fn with_isa(max_prbs: u16, isa: Isa) -> Result<Self, Error> {
        check_range("max_prbs", max_prbs, 1..=MAX_PRBS, CLAUSE)?;
        let mut planner = Planner::new(isa);
        let sizes: Box<[_]> =
            (0..=max_prbs).map(|prbs| Self::supports(prbs).then(|| Size::new(&mut planner, prbs))).collect();
        let transforms = sizes.iter().flatten().flat_map(|size| [&size.forward, &size.inverse]);
        let scratch = Aligned::zeroed(transforms.map(Dft::scratch_len).max().unwrap_or(0));
        let staging = Aligned::zeroed(BATCH.max(SUBCARRIERS_PER_PRB * usize::from(max_prbs)));
        Ok(Self { isa, max_prbs, sizes, staging, scratch })
    }

    /// Whether `prbs` is one of the 53 sizes: 2^a · 3^b · 5^c, up to 270.
    pub const fn supports(prbs: u16) -> bool {
        // Every such number divides the product of the greatest powers in range.
        prbs <= MAX_PRBS && (256 * 243 * 125_u32).is_multiple_of(prbs as u32)
    }

    /// Precodes any whole number of symbols of 12 · `prbs` values each. `output` is as long as `input`.
    pub fn precode(&mut self, prbs: u16, input: &[Complex32], output: &mut [Complex32]) -> Result<(), Error> {
        self.transform(Direction::Forward, prbs, input, output)
    }

    /// The inverse of [`TransformPrecoder::precode`], with the same lengths.
    pub fn deprecode(&mut self, prbs: u16, input: &[Complex32], output: &mut [Complex32]) -> Result<(), Error> {
        self.transform(Direction::Inverse, prbs, input, output)
    }

    /// Precodes `count` symbols of `len` labels each, a size that a plan has checked.
    #[inline]
    pub(crate) fn symbols<'a>(
        &'a mut self,
        modulation: Modulation,
        labels: &'a [u8],
        len: usize,
        count: usize,
    ) -> Symbols<'a> {
        let size = self.sizes[len / SUBCARRIERS_PER_PRB].as_ref().expect("the plan checked the size");
        let (staging, scratch) = (&mut self.staging[..], &mut self.scratch[..]);
        Symbols {
            isa: self.isa,
            dft: &size.forward,
            modulation,
            labels: &labels[..len * count],
            staged: 0..0,
            staging,
            scratch,
        }
    }

    fn transform(
        &mut self,
        direction: Direction,
        prbs: u16,
        input: &[Complex32],
        output: &mut [Complex32],
    ) -> Result<(), Error> {
        check_range("prbs", prbs, 1..=self.max_prbs, "the precoder's max_prbs")?;
        let size = self.sizes[usize::from(prbs)].as_ref().ok_or(unsupported("prbs", prbs, CLAUSE))?;
        let dft = match direction {
            Direction::Forward => &size.forward,
            Direction::Inverse => &size.inverse,
        };
        if !input.len().is_multiple_of(dft.len()) {
            return Err(Error::not_allowed("input.len", input.len(), "a multiple of 12 * prbs", CLAUSE));
        }
        check_len("output", output.len(), input.len())?;

        for (input, output) in input.chunks(dft.len()).zip(output.chunks_mut(dft.len())) {
            dft.run(input, output, &mut self.scratch);
        }
        Ok(())
    }
}

/// Modulates and precodes a run of OFDM symbols. Short ones are modulated several at a time.
pub(crate) struct Symbols<'a> {
    isa: Isa,
    dft: &'a Dft,
    modulation: Modulation,
    labels: &'a [u8],
    /// The labels whose points are in `staging`.
    staged: Range<usize>,
    staging: &'a mut [Complex32],
    scratch: &'a mut [Complex32],
}

impl Symbols<'_> {
    /// Writes symbol `index`, which lies after any that was written before.
    #[inline]
    pub fn precode(&mut self, index: usize, out: &mut [Complex32]) {
        let (len, start) = (out.len(), index * out.len());
        if !self.staged.contains(&start) {
            self.staged = start..self.labels.len().min(start + (BATCH / len).max(1) * len);
            let points = &mut self.staging[..self.staged.len()];
            mapper::modulate(self.isa, self.modulation, &self.labels[start..], points);
            self.dft.prepare(points);
        }
        self.dft.run_prepared(&mut self.staging[start - self.staged.start..][..len], out, self.scratch);
    }
}

impl fmt::Debug for TransformPrecoder {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("TransformPrecoder");
        fields.field("isa", &self.isa).field("max_prbs", &self.max_prbs).finish_non_exhaustive()
    }
}

/// Refuses a number of PRBs that has no transform.
pub(crate) fn check_prbs(field: &'static str, prbs: u16, clause: &'static str) -> Result<(), Error> {
    if TransformPrecoder::supports(prbs) { Ok(()) } else { Err(unsupported(field, prbs, clause)) }
}

fn unsupported(field: &'static str, prbs: u16, clause: &'static str) -> Error {
    Error::not_allowed(field, prbs, "2^a * 3^b * 5^c for transform precoding", clause)
}
