//! From labels to the grid: modulation, layers, transform precoding and DM-RS (TS 36.211 §5.3.2 to §5.3.4).

use num_complex::Complex32;

use super::interleave::Content;
use super::plan::CodewordPlan;
use super::{Plan, dmrs};
use crate::bits::{SLACK, labels};
use crate::error::Error;
use crate::lte::Cell;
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
    /// A symbol's REs, side by side, before they are spread over interlaces.
    gathered: Aligned<Complex32>,
}

impl Mapper {
    pub fn new(isa: Isa, cell: &Cell) -> Result<Self, Error> {
        let layer_stride = (cell.subcarriers() * cell.symbols() + SLACK).next_multiple_of(64);
        Ok(Self {
            isa,
            precoder: TransformPrecoder::with_isa(cell.n_prb, isa)?,
            dmrs: dmrs::Generator::new(isa, cell.subcarriers()),
            layer_labels: Aligned::zeroed(2 * layer_stride),
            layer_stride,
            points: Aligned::zeroed(cell.subcarriers()),
            gathered: Aligned::zeroed(cell.subcarriers()),
        })
    }

    /// Writes the layers of `codeword`, the first of which is the grid's `first_layer`.
    pub fn write(
        &mut self,
        plan: &Plan,
        codeword: &CodewordPlan,
        first_layer: usize,
        labels: &[u8],
        grid: &mut [Complex32],
    ) {
        let Self { isa, precoder, dmrs, layer_labels, layer_stride, points, gathered } = self;
        let mut by_layer = labels;
        if codeword.layers > 1 {
            labels::split_layers(*isa, labels, codeword.layers, plan.entries(), layer_labels, *layer_stride);
            by_layer = layer_labels;
        }
        let (modulation, layout, len) = (codeword.modulation, &codeword.layout, plan.prbs.subcarriers());
        let planes = grid.chunks_exact_mut(plan.cell.subcarriers() * plan.cell.symbols()).enumerate().skip(first_layer);
        for ((layer, plane), labels) in planes.zip(by_layer.chunks(*layer_stride)).take(codeword.layers) {
            let mut plane = Plane { plan, res: plane, gathered };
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
            Plane { plan, res, gathered: &mut self.gathered }
                .erase((plan.symbols.data | plan.symbols.dmrs) - second_slot);
        }
    }
}

/// One layer of the grid.
struct Plane<'a> {
    plan: &'a Plan,
    res: &'a mut [Complex32],
    gathered: &'a mut [Complex32],
}

impl Plane<'_> {
    /// Gives `fill` the slot, 0 or 1, of `symbol`, and the allocation's REs in it.
    #[inline(always)]
    fn write(&mut self, symbol: usize, fill: impl FnOnce(usize, &mut [Complex32])) {
        let (width, slot) = (self.plan.cell.subcarriers(), usize::from(symbol >= self.plan.cell.symbols() / 2));
        self.plan.prbs.write(slot, &mut self.res[symbol * width..][..width], self.gathered, |out| fill(slot, out));
    }

    fn erase(&mut self, symbols: SymbolSet) {
        symbols.iter().for_each(|symbol| self.write(symbol, |_, out| out.fill(Complex32::ZERO)));
    }
}
