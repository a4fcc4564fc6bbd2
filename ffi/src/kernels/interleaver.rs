//! LTE's channel interleaver, and the insertion of RI and HARQ-ACK.

use ulphy::lte::pusch::interleave::{Counts, Interleaver, Layout, Matrix, Streams};

use super::NO_LAYOUT;
use crate::args::{call, create, free, read, ready};
use crate::members::{narrow, refuse};
use crate::*;

/// LTE's channel interleaver (TS 36.212 §5.2.2.8), with the layout that was set last.
///
/// Each entry of its matrix has `width` bytes, 1..=16, 24 or 32: N_L · Q_m for bits, or N_L for modulation symbols.
/// Each buffer holds `width` bytes for each of its entries, and `columns` holds the matrix one column after another.
pub struct ulphy_lte_interleaver {
    kernel: Interleaver,
    layout: Option<Layout>,
}

impl ulphy_lte_interleaver {
    fn parts(&mut self) -> Outcome<(&mut Interleaver, &Layout)> {
        Ok((&mut self.kernel, ready("interleaver", self.layout.as_ref(), NO_LAYOUT)?))
    }
}

/// The sizes of an interleaver's matrix and buffers, in entries.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_lte_interleaver_sizes {
    /// The struct's size.
    pub size: u32,
    /// The rows, one for each subcarrier.
    pub rows: u32,
    /// The columns, one for each data symbol.
    pub columns: u32,
    /// UL-SCH, after any CQI that precedes it.
    pub data: u32,
    /// RI or CRI.
    pub ri: u32,
    /// HARQ-ACK.
    pub ack: u32,
    /// The UCI that is confined to some of the columns: CQI in partial mode 1, or AUL-UCI.
    pub confined: u32,
}

growable!(ulphy_lte_interleaver_sizes, ulphy_lte_interleaver_sizes_init, last: confined);

/// Builds an interleaver for up to `max_prbs` PRBs, 1..=110. It reads the option `isa`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_interleaver_new(
    max_prbs: u32,
    options: *const ulphy_options,
    interleaver: *mut *mut ulphy_lte_interleaver,
) -> ulphy_status {
    create("interleaver", interleaver, || {
        let kernel = Interleaver::with_isa(narrow("max_prbs", max_prbs)?, read_options(options)?.1)?;
        Ok(ulphy_lte_interleaver { kernel, layout: None })
    })
}

/// Frees an interleaver.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_interleaver_free(interleaver: *mut ulphy_lte_interleaver) {
    free(interleaver);
}

/// Sets the layout from the caller's own numbers of entries, under the `ulphy_cp` `cp`. Of `grant` it reads only
/// `prb_count`, `srs` and the timing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_interleaver_set(
    interleaver: *mut ulphy_lte_interleaver,
    cp: u32,
    grant: *const ulphy_lte_pusch_grant,
    data: u32,
    ri: u32,
    ack: u32,
    confined: u32,
) -> ulphy_status {
    call(|args| {
        let layout = &mut args.handle_mut("interleaver", interleaver)?.layout;
        *layout = None;
        let grant = read("grant", grant)?;
        let matrix = Matrix::new(cyclic_prefix(cp)?, &grant.timing()?, flag!(grant.srs), int!(grant.prb_count))?;
        *layout = Some(Layout::new(matrix, Counts::new(data as usize, ri as usize, ack as usize, confined as usize))?);
        Ok(())
    })
}

/// Takes the layout of a plan's `codeword`, 0 or 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_interleaver_set_plan(
    interleaver: *mut ulphy_lte_interleaver,
    plan: *const ulphy_lte_pusch_plan,
    codeword: u32,
) -> ulphy_status {
    call(|args| {
        let layout = &mut args.handle_mut("interleaver", interleaver)?.layout;
        *layout = None;
        let planned = ulphy_lte_pusch_plan::get(args, "plan", plan)?.interleaving(codeword as usize);
        *layout = Some(*planned.ok_or_else(|| refuse("codeword", codeword, "which the plan lacks"))?);
        Ok(())
    })
}

/// Gives the layout's sizes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_interleaver_info(
    interleaver: *const ulphy_lte_interleaver,
    sizes: *mut ulphy_lte_interleaver_sizes,
) -> ulphy_status {
    call(|args| {
        let layout = ready("interleaver", args.handle("interleaver", interleaver)?.layout.as_ref(), NO_LAYOUT)?;
        let (matrix, counts) = (layout.matrix(), layout.counts());
        args.report("sizes", sizes)?.write(ulphy_lte_interleaver_sizes {
            rows: matrix.rows() as u32,
            columns: matrix.columns() as u32,
            data: counts.data as u32,
            ri: counts.ri as u32,
            ack: counts.ack as u32,
            confined: counts.confined as u32,
            ..Default::default()
        });
        Ok(())
    })
}

/// Fills `columns` from the streams. Empty entries are zeros.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_interleave(
    interleaver: *mut ulphy_lte_interleaver,
    width: u32,
    data: *const u8,
    data_len: usize,
    ri: *const u8,
    ri_len: usize,
    ack: *const u8,
    ack_len: usize,
    confined: *const u8,
    confined_len: usize,
    columns: *mut u8,
    columns_len: usize,
) -> ulphy_status {
    call(|args| {
        let (kernel, layout) = args.handle_mut("interleaver", interleaver)?.parts()?;
        let streams = Streams::new(
            args.input("data", data, data_len)?,
            args.input("ri", ri, ri_len)?,
            args.input("ack", ack, ack_len)?,
            args.input("confined", confined, confined_len)?,
        );
        Ok(kernel.interleave(layout, width as usize, streams, args.output("columns", columns, columns_len)?)?)
    })
}

/// The inverse, on LLRs. Entries that HARQ-ACK punctured come out as zeros.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_deinterleave(
    interleaver: *mut ulphy_lte_interleaver,
    width: u32,
    columns: *const i8,
    columns_len: usize,
    data: *mut i8,
    data_len: usize,
    ri: *mut i8,
    ri_len: usize,
    ack: *mut i8,
    ack_len: usize,
    confined: *mut i8,
    confined_len: usize,
) -> ulphy_status {
    call(|args| {
        let (kernel, layout) = args.handle_mut("interleaver", interleaver)?.parts()?;
        let columns = args.input("columns", columns, columns_len)?;
        let streams = Streams::new(
            args.output("data", data, data_len)?,
            args.output("ri", ri, ri_len)?,
            args.output("ack", ack, ack_len)?,
            args.output("confined", confined, confined_len)?,
        );
        Ok(kernel.deinterleave(layout, width as usize, columns, streams)?)
    })
}

/// Writes RI and then HARQ-ACK into their entries of `columns`, and leaves the others alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_insert_control(
    interleaver: *mut ulphy_lte_interleaver,
    width: u32,
    ri: *const u8,
    ri_len: usize,
    ack: *const u8,
    ack_len: usize,
    columns: *mut u8,
    columns_len: usize,
) -> ulphy_status {
    call(|args| {
        let (kernel, layout) = args.handle_mut("interleaver", interleaver)?.parts()?;
        let (ri, ack) = (args.input("ri", ri, ri_len)?, args.input("ack", ack, ack_len)?);
        Ok(kernel.insert_control(layout, width as usize, ri, ack, args.output("columns", columns, columns_len)?)?)
    })
}

/// The inverse, on LLRs. RI that HARQ-ACK punctured comes out as zeros.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_lte_extract_control(
    interleaver: *mut ulphy_lte_interleaver,
    width: u32,
    columns: *const i8,
    columns_len: usize,
    ri: *mut i8,
    ri_len: usize,
    ack: *mut i8,
    ack_len: usize,
) -> ulphy_status {
    call(|args| {
        let (kernel, layout) = args.handle_mut("interleaver", interleaver)?.parts()?;
        let columns = args.input("columns", columns, columns_len)?;
        let (ri, ack) = (args.output("ri", ri, ri_len)?, args.output("ack", ack, ack_len)?);
        Ok(kernel.extract_control(layout, width as usize, columns, ri, ack)?)
    })
}
