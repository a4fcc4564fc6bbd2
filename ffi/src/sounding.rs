//! What the SRS receivers of LTE and NR give.

use ulphy::ChannelEstimate;

use crate::args::Args;
use crate::growable::Prefix;
use crate::*;

/// The caller's room for an estimate.
pub(crate) struct SoundingReport<'a> {
    entries: usize,
    matrix: &'a mut [ulphy_cf32],
    per_prb: &'a mut [ulphy_cf32],
    measurements: Option<Prefix<ulphy_measurements>>,
}

impl SoundingReport<'_> {
    /// Borrows the outputs for matrices of so many `entries` on `n_prb` PRBs. Each may be absent.
    pub unsafe fn new(
        args: &mut Args,
        (entries, n_prb): (usize, u16),
        matrix: (*mut ulphy_cf32, usize),
        per_prb: (*mut ulphy_cf32, usize),
        measurements: *mut ulphy_measurements,
    ) -> Outcome<Self> {
        let mut output = |field, (start, len): (*mut ulphy_cf32, usize), expected: usize| {
            if len != 0 && len != expected {
                let rule = format_args!("has length {len}, but must have length {expected} or 0");
                return Err(Failure::new(ULPHY_ERROR_LENGTH, field, rule));
            }
            args.output(field, start, len)
        };
        let matrix = output("matrix", matrix, entries)?;
        let per_prb = output("per_prb", per_prb, usize::from(n_prb) * entries)?;
        Ok(Self { entries, matrix, per_prb, measurements: args.optional_report("measurements", measurements)? })
    }

    pub unsafe fn write(self, estimate: &ChannelEstimate) {
        self.matrix.iter_mut().zip(estimate.matrix()).for_each(|(to, entry)| *to = *entry);
        for (prb, to) in (0..).zip(self.per_prb.chunks_exact_mut(self.entries)) {
            match estimate.prb_matrix(prb) {
                Some(matrix) => to.copy_from_slice(matrix),
                None => to.fill(ulphy_cf32::ZERO),
            }
        }
        report_measurements(self.measurements, estimate.measurements(), false);
    }
}
