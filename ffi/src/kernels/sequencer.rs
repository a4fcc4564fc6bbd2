//! The sequences of an interlaced PUCCH.

use ulphy::nr::pucch::sequence::{Sequence, Sequencer};

use crate::args::{call, create, free, read};
use crate::*;

/// Writes and recognises the sequences of an interlaced PUCCH in format 0 or 1 (TS 38.211 §6.3.2.2).
///
/// A `stretch` is part of one symbol, from the start of the interlace's first PRB to the end of its last.
pub struct ulphy_nr_sequencer(Sequencer);

/// The sequences of one symbol.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_sequence {
    /// The struct's size.
    pub size: u32,
    /// The sequence group u, 0..=29.
    pub group: u32,
    /// The first PRB's cyclic shift, 0..=11.
    pub shift: u32,
    /// The step of the cyclic shift from one PRB to the next, 0..=11. Default 5, the standard's.
    pub step: u32,
    /// The distance between the interlace's PRBs: M in a grid. Default 1, for a buffer that holds those PRBs alone.
    pub spacing: u32,
}

growable!(ulphy_nr_sequence, ulphy_nr_sequence_init, last: spacing, step: 5, spacing: 1);

unsafe fn read_sequence(sequence: *const ulphy_nr_sequence) -> Outcome<(Sequence, usize)> {
    let from = read("sequence", sequence)?;
    Ok((Sequence::new(int!(from.group), int!(from.shift))?.with_step(int!(from.step))?, int!(from.spacing)))
}

/// Tabulates the sequences. It reads the option `isa`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_sequencer_new(
    options: *const ulphy_options,
    sequencer: *mut *mut ulphy_nr_sequencer,
) -> ulphy_status {
    create("sequencer", sequencer, || Ok(ulphy_nr_sequencer(Sequencer::with_isa(read_options(options)?.1))))
}

/// Frees a sequencer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_sequencer_free(sequencer: *mut ulphy_nr_sequencer) {
    free(sequencer);
}

/// Writes a complex factor times the sequence into each PRB of the interlace, and leaves the PRBs between alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_sequence_generate(
    sequencer: *const ulphy_nr_sequencer,
    sequence: *const ulphy_nr_sequence,
    factor_re: f32,
    factor_im: f32,
    stretch: *mut ulphy_cf32,
    stretch_len: usize,
) -> ulphy_status {
    call(|args| {
        let (sequencer, (sequence, spacing)) = (&args.handle("sequencer", sequencer)?.0, read_sequence(sequence)?);
        let stretch = args.output("stretch", stretch, stretch_len)?;
        Ok(sequencer.generate(sequence, ulphy_cf32::new(factor_re, factor_im), spacing, stretch)?)
    })
}

/// The inverse: gives each PRB's factor, multiplied by that PRB's channel. Other cyclic shifts of the group give 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_sequence_correlate(
    sequencer: *const ulphy_nr_sequencer,
    sequence: *const ulphy_nr_sequence,
    stretch: *const ulphy_cf32,
    stretch_len: usize,
    factors: *mut ulphy_cf32,
    factors_len: usize,
) -> ulphy_status {
    call(|args| {
        let (sequencer, (sequence, spacing)) = (&args.handle("sequencer", sequencer)?.0, read_sequence(sequence)?);
        let stretch = args.input("stretch", stretch, stretch_len)?;
        Ok(sequencer.correlate(sequence, spacing, stretch, args.output("factors", factors, factors_len)?)?)
    })
}
