//! From labels to the grid: modulation, layers, the DFT, reference signals and precoding (TS 38.211 §6.3.1).

use num_complex::Complex32;

use super::codeword::{MAX_RUN_ELEMENTS, Run};
use super::{Plan, dmrs};
use crate::bits::{SLACK, labels};
use crate::error::Error;
use crate::nr::Carrier;
use crate::signal::codebook::{BLOCK_PRBS, Matrix};
use crate::signal::mapper::{self, Rows};
use crate::signal::precoding::TransformPrecoder;
use crate::signal::{PrbAllocation, SUBCARRIERS_PER_PRB};
use crate::simd::{Aligned, Isa};

const LAYER_STRIDE: usize = (MAX_RUN_ELEMENTS + SLACK).next_multiple_of(64);

/// Writes a PUSCH into the grid, one run of symbols at a time and in order.
#[derive(Debug)]
pub(super) struct Mapper {
    renderer: Renderer,
    /// A run's labels, a layer every [`LAYER_STRIDE`].
    layer_labels: Aligned<u8>,
    /// A symbol's layers, one after another, on their way to antenna ports or scattered PRBs.
    gathered: Aligned<Complex32>,
}

/// Makes one layer of one symbol across the allocation.
#[derive(Debug)]
struct Renderer {
    isa: Isa,
    precoder: TransformPrecoder,
    dmrs: dmrs::Generator,
    low_papr: dmrs::LowPapr,
    /// The sequence of the hop's first DM-RS, which the PT-RS repeats.
    ptrs: dmrs::Generator,
    /// One layer's data, where it shares its symbol with a reference signal.
    points: Aligned<Complex32>,
    /// The labels of data and PT-RS before the DFT.
    merged: Aligned<u8>,
}

impl Mapper {
    pub fn new(isa: Isa, carrier: &Carrier, layers: usize) -> Result<Self, Error> {
        let subcarriers = carrier.subcarriers();
        let renderer = Renderer {
            isa,
            precoder: TransformPrecoder::with_isa(carrier.n_prb, isa)?,
            dmrs: dmrs::Generator::new(isa, subcarriers),
            low_papr: dmrs::LowPapr::new(isa, subcarriers),
            ptrs: dmrs::Generator::new(isa, subcarriers),
            points: Aligned::zeroed(subcarriers),
            merged: Aligned::zeroed(subcarriers),
        };
        let (layer_labels, gathered) = (Aligned::zeroed(layers * LAYER_STRIDE), Aligned::zeroed(layers * subcarriers));
        Ok(Self { renderer, layer_labels, gathered })
    }

    /// Writes every layer of the run's symbols, through any `precoding`.
    #[inline]
    pub fn write(&mut self, plan: &Plan, run: Run, precoding: Option<&Matrix>, grid: &mut [Complex32]) {
        let (isa, Run { symbols, elements, mut labels }) = (self.renderer.isa, run);
        if plan.layers() > 1 {
            let count = symbols.len() * elements;
            labels::split_layers(isa, labels, plan.layers(), count, &mut self.layer_labels, LAYER_STRIDE);
            labels = &self.layer_labels;
        }
        let (width, hop) = (plan.carrier.subcarriers(), plan.hop(symbols.start));
        let row_start = |layer: usize, symbol: usize| (layer * plan.carrier.symbols() + symbol) * width;
        self.renderer.prepare_hop(plan, symbols.start);

        let is_plain = elements == plan.prb_allocation.subcarriers()
            && !plan.grant.transform_precoding
            && plan.prb_allocation.scattered_prbs().is_none();
        if let Some(matrix) = precoding {
            for (index, symbol) in symbols.enumerate() {
                let (labels, ports) = (&labels[index * elements..], &mut grid[row_start(0, symbol)..]);
                match is_plain {
                    true => precode_in_pieces(isa, plan, hop, labels, matrix, &mut self.gathered, ports),
                    false => {
                        self.renderer.render_layers(plan, symbol, elements, labels, &mut self.gathered);
                        matrix.apply(isa, &self.gathered, (&plan.prb_allocation, hop), ports, row_start(1, 0));
                    }
                }
            }
            return;
        }
        if is_plain {
            let first = SUBCARRIERS_PER_PRB * plan.prb_allocation.extent(hop).start;
            for layer in 0..plan.layers() {
                let out = &mut grid[row_start(layer, symbols.start) + first..];
                let rows = Rows { elements: out, count: symbols.len(), len: elements, stride: width };
                mapper::modulate_rows(isa, plan.grant.mcs.modulation, &labels[layer * LAYER_STRIDE..], rows);
            }
            return;
        }
        for (index, symbol) in symbols.enumerate() {
            self.renderer.prepare_symbol(plan, symbol);
            for layer in 0..plan.layers() {
                let labels = &labels[layer * LAYER_STRIDE + index * elements..];
                plan.prb_allocation.write(
                    hop,
                    &mut grid[row_start(layer, symbol)..][..width],
                    &mut self.gathered,
                    |out| self.renderer.render(plan, symbol, layer, elements, labels, out),
                );
            }
        }
    }
}

/// Modulates and precodes a symbol that has neither reference signals nor gaps. Each piece of it stays in the L1 cache
/// from one step to the next.
fn precode_in_pieces(
    isa: Isa,
    plan: &Plan,
    hop: usize,
    labels: &[u8],
    matrix: &Matrix,
    scratch: &mut [Complex32],
    ports: &mut [Complex32],
) {
    let (prbs, port_stride) = (plan.prb_allocation.extent(hop), plan.carrier.symbols() * plan.carrier.subcarriers());
    for first in prbs.clone().step_by(BLOCK_PRBS) {
        let piece = PrbAllocation::contiguous([first as u16; 2], BLOCK_PRBS.min(prbs.end - first) as u16);
        let (labels, len) = (&labels[SUBCARRIERS_PER_PRB * (first - prbs.start)..], piece.subcarriers());
        for layer in 0..plan.layers() {
            let out = &mut scratch[layer * len..][..len];
            mapper::modulate(isa, plan.grant.mcs.modulation, &labels[layer * LAYER_STRIDE..], out);
        }
        matrix.apply(isa, scratch, (&piece, 0), ports, port_stride);
    }
}

impl Renderer {
    /// Writes every layer of `symbol` to `out`, one after another.
    fn render_layers(&mut self, plan: &Plan, symbol: usize, elements: usize, labels: &[u8], out: &mut [Complex32]) {
        self.prepare_symbol(plan, symbol);
        for (layer, out) in out.chunks_exact_mut(plan.prb_allocation.subcarriers()).take(plan.layers()).enumerate() {
            self.render(plan, symbol, layer, elements, &labels[layer * LAYER_STRIDE..], out);
        }
    }

    /// Makes the DM-RS sequence that the layers of `symbol` share.
    #[inline]
    fn prepare_symbol(&mut self, plan: &Plan, symbol: usize) {
        if plan.dmrs_symbols.contains(symbol) && !plan.grant.transform_precoding {
            self.dmrs.prepare(plan, symbol);
        }
    }

    /// Makes the PT-RS sequence if `symbol` starts a hop.
    #[inline]
    fn prepare_hop(&mut self, plan: &Plan, symbol: usize) {
        if plan.ptrs.is_some() && plan.starts_hop(symbol) {
            self.ptrs.prepare(plan, plan.dmrs_starts.first_from(symbol));
        }
    }

    fn render(
        &mut self,
        plan: &Plan,
        symbol: usize,
        layer: usize,
        elements: usize,
        labels: &[u8],
        out: &mut [Complex32],
    ) {
        let (grant, has_dmrs) = (&plan.grant, plan.dmrs_symbols.contains(symbol));
        match (grant.transform_precoding, has_dmrs) {
            (true, true) => return self.low_papr.write(plan, symbol, &mut self.precoder, out),
            (true, false) => return self.spread(plan, symbol, &labels[..elements], out),
            (false, true) => self.dmrs.write(plan, symbol, layer, out),
            _ if elements == out.len() => return mapper::modulate(self.isa, grant.mcs.modulation, labels, out),
            _ => {}
        }
        if elements > 0 {
            let points = &mut self.points[..elements];
            mapper::modulate(self.isa, grant.mcs.modulation, labels, points);
            match plan.ptrs.as_ref().filter(|_| !has_dmrs) {
                Some(ptrs) => ptrs.write(layer, points, |at| self.ptrs.value_at(grant.dmrs.config_type, at), out),
                None => dmrs::place_data(&grant.dmrs, points, out),
            }
        }
    }

    /// Modulates and transform precodes a symbol's `labels`, with any PT-RS among them.
    #[inline]
    fn spread(&mut self, plan: &Plan, symbol: usize, labels: &[u8], out: &mut [Complex32]) {
        let (modulation, len) = (plan.grant.mcs.modulation, out.len());
        let labels = match plan.ptrs_groups.as_ref().filter(|groups| groups.symbols.contains(symbol)) {
            Some(groups) => {
                groups.insert(modulation, labels, &mut self.merged[..len]);
                &self.merged[..len]
            }
            None => labels,
        };
        self.precoder.symbols(modulation, labels, len, 1).precode(0, out);
    }
}
