//! Checks the caller's buffers and moves each stream through its row groups.

use bytemuck::{cast_slice, cast_slice_mut};

use super::row_group::Region;
use super::transpose::{Gather, Scatter, transfer};
use super::{CLAUSE, Layout, Streams};
use crate::error::{Error, check_len, check_range};
use crate::lte::cell::MAX_PRBS;
use crate::simd::Isa;

/// Interleaves and deinterleaves entries of `width` bytes: 1..=16, 24 or 32.
///
/// Each buffer holds exactly `width` bytes for each of its entries in the layout. The matrix's buffer, `columns`, holds
/// one column after another, as step 6 reads them out.
#[derive(Clone, Debug)]
pub struct Interleaver {
    isa: Isa,
    max_prbs: u16,
}

impl Interleaver {
    /// For up to `max_prbs` PRBs, 1..=110, on this CPU's best instruction set.
    pub fn new(max_prbs: u16) -> Result<Self, Error> {
        Self::with_isa(max_prbs, Isa::best())
    }

    /// The same on a chosen instruction set.
    pub fn with_isa(max_prbs: u16, isa: Isa) -> Result<Self, Error> {
        check_range("max_prbs", max_prbs, 1..=MAX_PRBS, CLAUSE)?;
        Ok(Self { isa, max_prbs })
    }

    /// Fills `columns` from the streams (steps 3 to 6). Empty entries are written as zeros.
    pub fn interleave(
        &mut self,
        layout: &Layout,
        width: usize,
        streams: Streams<&[u8]>,
        columns: &mut [u8],
    ) -> Result<(), Error> {
        self.check_uci(layout, width, streams.ri.len(), streams.ack.len(), columns.len())?;
        check_data(layout, width, streams.data.len(), streams.confined.len())?;
        let matrix = layout.matrix();
        for (region, stream) in [(layout.confined(), streams.confined), (layout.data(), streams.data)] {
            if !stream.is_empty() {
                let buffers = Scatter { stream, matrix: columns, rows: matrix.rows };
                transfer(self.isa, width, region.row_groups(&Region::default()), buffers);
            }
        }
        if !layout.is_full() {
            let unfilled = layout.unfilled();
            for (index, column) in columns.chunks_exact_mut(matrix.rows() * width).enumerate() {
                let rows = unfilled.rows(index);
                column[rows.start * width..rows.end * width].fill(0);
            }
        }
        self.scatter_uci(layout, width, streams.ri, streams.ack, columns);
        Ok(())
    }

    /// The inverse of [`interleave`](Self::interleave). Entries that HARQ-ACK punctured come out as zeros, which for LLRs
    /// are erasures.
    pub fn deinterleave(
        &mut self,
        layout: &Layout,
        width: usize,
        columns: &[i8],
        streams: Streams<&mut [i8]>,
    ) -> Result<(), Error> {
        self.check_uci(layout, width, streams.ri.len(), streams.ack.len(), columns.len())?;
        check_data(layout, width, streams.data.len(), streams.confined.len())?;
        let (matrix, rows, ack) = (cast_slice(columns), layout.matrix().rows, layout.ack());
        for (region, stream) in [(layout.confined(), streams.confined), (layout.data(), streams.data)] {
            if !stream.is_empty() {
                transfer(
                    self.isa,
                    width,
                    region.row_groups(&ack),
                    Gather { stream: cast_slice_mut(stream), matrix, rows },
                );
            }
        }
        self.gather_uci(layout, width, matrix, cast_slice_mut(streams.ri), cast_slice_mut(streams.ack));
        Ok(())
    }

    /// Writes RI and then HARQ-ACK into their entries of `columns` (steps 3 and 5), and leaves the others as they are.
    #[doc(alias = "insert_uci")]
    pub fn insert_control(
        &mut self,
        layout: &Layout,
        width: usize,
        ri: &[u8],
        ack: &[u8],
        columns: &mut [u8],
    ) -> Result<(), Error> {
        self.check_uci(layout, width, ri.len(), ack.len(), columns.len())?;
        self.scatter_uci(layout, width, ri, ack, columns);
        Ok(())
    }

    /// The inverse of [`insert_control`](Self::insert_control). RI that HARQ-ACK overwrote comes out as zeros.
    #[doc(alias = "extract_uci")]
    pub fn extract_control(
        &mut self,
        layout: &Layout,
        width: usize,
        columns: &[i8],
        ri: &mut [i8],
        ack: &mut [i8],
    ) -> Result<(), Error> {
        self.check_uci(layout, width, ri.len(), ack.len(), columns.len())?;
        self.gather_uci(layout, width, cast_slice(columns), cast_slice_mut(ri), cast_slice_mut(ack));
        Ok(())
    }

    fn scatter_uci(&self, layout: &Layout, width: usize, ri: &[u8], ack: &[u8], matrix: &mut [u8]) {
        let rows = layout.matrix().rows;
        transfer(self.isa, width, layout.ri_row_groups(), Scatter { stream: ri, matrix, rows });
        transfer(self.isa, width, layout.ack_row_groups(), Scatter { stream: ack, matrix, rows });
    }

    fn gather_uci(&self, layout: &Layout, width: usize, matrix: &[u8], ri: &mut [u8], ack: &mut [u8]) {
        let rows = layout.matrix().rows;
        transfer(self.isa, width, layout.ri_row_groups(), Gather { stream: ri, matrix, rows });
        transfer(self.isa, width, layout.ack_row_groups(), Gather { stream: ack, matrix, rows });
        ri[layout.unpunctured_ri() * width..].fill(0);
    }

    #[inline]
    fn check_uci(&self, layout: &Layout, width: usize, ri: usize, ack: usize, columns: usize) -> Result<(), Error> {
        let (matrix, counts) = (layout.matrix(), layout.counts());
        check_range("prb.count", matrix.rows() / 12, 1..=self.max_prbs.into(), "the interleaver's max_prbs")?;
        if !matches!(width, 1..=16 | 24 | 32) {
            return Err(Error::not_allowed("width", width, "1 to 16, 24 or 32", CLAUSE));
        }
        check_len("ri", ri, counts.ri * width)?;
        check_len("ack", ack, counts.ack * width)?;
        check_len("columns", columns, matrix.entries() * width)
    }
}

#[inline]
fn check_data(layout: &Layout, width: usize, data: usize, confined: usize) -> Result<(), Error> {
    check_len("data", data, layout.counts().data * width)?;
    check_len("confined", confined, layout.counts().confined * width)
}
