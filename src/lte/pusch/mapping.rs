//! From labels to the grid: modulation, layers, the DFT, DM-RS and precoding (TS 36.211 §5.3.2 to §5.3.4).

use num_complex::Complex32;

use super::interleave::Content;
use super::plan::CodewordPlan;
use super::{Plan, dmrs};
use crate::bits::{SLACK, labels};
use crate::error::Error;
use crate::lte::Cell;
use crate::signal::codebook::Matrix;
use crate::signal::precoding::TransformPrecoder;
use crate::signal::{SymbolSet, mapper};
use crate::simd::{Aligned, Isa};

/// Writes a codeword and its DM-RS into the grid.
#[derive(Debug)]
pub(super) struct Mapper {
    isa: Isa,
    precoder: TransformPrecoder,
    dmrs: dmrs::Generator,
    /// A codeword's labels, a layer every `layer_stride`.
    layer_labels: Aligned<u8>,
    layer_stride: usize,
    /// A symbol with empty entries, before its transform.
    points: Aligned<Complex32>,
    /// A symbol's REs, side by side, before they are precoded or spread over scattered PRBs.
    gathered: Aligned<Complex32>,
}

impl Mapper {
    pub fn new(isa: Isa, cell: &Cell) -> Result<Self, Error> {
        let layer_stride = (cell.subcarriers() * cell.symbols() + SLACK).next_multiple_of(64);
        Ok(Self {
            isa,
            precoder: TransformPrecoder::with_isa(cell.n_prb, isa)?,
            dmrs: dmrs::Generator::new(isa, cell.subcarriers()),
            layer_labels: Aligned::zeroed(4 * layer_stride),
            layer_stride,
            points: Aligned::zeroed(cell.subcarriers()),
            gathered: Aligned::zeroed(cell.subcarriers()),
        })
    }

    /// Writes the layers of `codeword`, the first of which is the PUSCH's `first_layer`, through any `precoding`.
    pub fn write(
        &mut self,
        plan: &Plan,
        codeword: &CodewordPlan,
        first_layer: usize,
        labels: &[u8],
        precoding: Option<&Matrix>,
        grid: &mut [Complex32],
    ) {
        let Self { isa, precoder, dmrs, layer_labels, layer_stride, points, gathered } = self;
        let mut by_layer = labels;
        if codeword.layers > 1 {
            labels::split_layers(*isa, labels, codeword.layers, plan.entries(), layer_labels, *layer_stride);
            by_layer = layer_labels;
        }
        let (modulation, layout, len) = (codeword.modulation, &codeword.layout, plan.prbs.subcarriers());
        let plane_len = plan.cell.subcarriers() * plan.cell.symbols();
        for (layer, labels) in (first_layer..first_layer + codeword.layers).zip(by_layer.chunks(*layer_stride)) {
            // No matrix of LTE mixes layers, so each goes to its own ports while it is still in the cache.
            let part = precoding.map(|matrix| matrix.part(layer));
            let res = if part.is_some() { &mut *grid } else { &mut grid[layer * plane_len..] };
            let mut plane = Plane { isa: *isa, plan, precoding: part.as_ref(), res, gathered };
            let sent =
                plan.symbols.data.iter().enumerate().filter(|&(_, symbol)| !plan.symbols.unsent.contains(symbol));
            if layout.empty_cells() == 0 {
                let mut symbols = precoder.symbols(modulation, labels, len, plan.symbols.data.len());
                sent.for_each(|(column, symbol)| plane.write(symbol, |_, out| symbols.precode(column, out)));
            } else {
                for (column, symbol) in sent {
                    let points = &mut points[..len];
                    mapper::modulate(*isa, modulation, &labels[column * len..], points);
                    for (_, rows) in layout.spans(column).filter(|(content, _)| *content == Content::Empty) {
                        points[rows].fill(Complex32::ZERO);
                    }
                    plane.write(symbol, |_, out| {
                        let sizes_agree = precoder.precode(plan.prbs.count(), points, out);
                        debug_assert_eq!(sizes_agree, Ok(()));
                    });
                }
            }
            plane.erase(plan.symbols.unsent);
            for symbol in plan.symbols.dmrs.iter() {
                plane.write(symbol, |slot, out| dmrs.write(plan, slot, layer, out));
            }
        }
    }

    /// Zeroes the PUSCH's REs in the first slot.
    pub fn erase_first_slot(&mut self, plan: &Plan, grid: &mut [Complex32]) {
        let second_slot = SymbolSet::span(plan.cell.symbols() / 2..plan.cell.symbols());
        for res in grid.chunks_exact_mut(plan.cell.subcarriers() * plan.cell.symbols()) {
            Plane { isa: self.isa, plan, precoding: None, res, gathered: &mut self.gathered }
                .erase((plan.symbols.data | plan.symbols.dmrs) - second_slot);
        }
    }
}

/// Where one layer goes: to its own plane of the grid, or through `precoding` to those of its antenna ports.
struct Plane<'a> {
    isa: Isa,
    plan: &'a Plan,
    precoding: Option<&'a Matrix>,
    /// The grid from the layer's plane on; with `precoding`, all of it.
    res: &'a mut [Complex32],
    gathered: &'a mut [Complex32],
}

impl Plane<'_> {
    /// Gives `fill` the slot, 0 or 1, of `symbol`, and the allocation's REs in it.
    #[inline(always)]
    fn write(&mut self, symbol: usize, fill: impl FnOnce(usize, &mut [Complex32])) {
        let Plan { cell, prbs, .. } = self.plan;
        let slot = usize::from(symbol >= cell.symbols() / 2);
        let row = &mut self.res[symbol * cell.subcarriers()..];
        match self.precoding {
            None => prbs.write(slot, row, self.gathered, |out| fill(slot, out)),
            Some(matrix) => {
                fill(slot, &mut self.gathered[..prbs.subcarriers()]);
                matrix.apply(self.isa, self.gathered, (prbs, slot), row, cell.symbols() * cell.subcarriers());
            }
        }
    }

    fn erase(&mut self, symbols: SymbolSet) {
        symbols.iter().for_each(|symbol| self.write(symbol, |_, out| out.fill(Complex32::ZERO)));
    }
}
