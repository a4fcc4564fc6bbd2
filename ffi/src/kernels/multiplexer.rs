//! NR's multiplexing of data and UCI.

use ulphy::nr::pusch::multiplex::{Demand, Layout, Multiplexer, Streams, Symbol};

use super::NO_LAYOUT;
use crate::args::{call, create, free, read, ready};
use crate::members::{narrow, refuse};
use crate::*;

/// NR's multiplexer of data and UCI (TS 38.212 §6.2.7), with the layout that was set last.
///
/// Each RE has `width` bytes: N_L · Q_m for bits, or N_L for modulation symbols. Each buffer holds `width` bytes for
/// each of its REs.
pub struct ulphy_nr_multiplexer {
    kernel: Multiplexer<u8>,
    layout: Option<Layout>,
}

impl ulphy_nr_multiplexer {
    fn parts(&mut self) -> Outcome<(&mut Multiplexer<u8>, &Layout)> {
        Ok((&mut self.kernel, ready("multiplexer", self.layout.as_ref(), NO_LAYOUT)?))
    }
}

/// The symbols of an NR PUSCH, and the REs that its UCI takes. Symbols count from the PUSCH's first.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_demand {
    /// The struct's size.
    pub size: u32,
    /// 1..=14. Default 14.
    pub symbols_count: u32,
    /// The REs of each symbol, without those of DM-RS and PT-RS.
    pub elements: [u32; 14],
    /// Bit l is 1 if symbol l has DM-RS.
    pub dmrs_symbols: u32,
    /// The symbol that starts the second hop. Default `ULPHY_NONE`: no hopping.
    pub second_hop: u32,
    /// The REs reserved for up to 2 bits of HARQ-ACK. Default `ULPHY_NONE`: HARQ-ACK does not puncture.
    pub reserved: u32,
    /// Q′ of HARQ-ACK or CG-UCI.
    pub ack: u32,
    /// Q′ of CSI part 1.
    pub csi1: u32,
    /// Q′ of CSI part 2.
    pub csi2: u32,
    /// Flag: there is no UL-SCH.
    pub control_only: u32,
}

growable!(ulphy_nr_demand, ulphy_nr_demand_init, last: control_only,
    symbols_count: 14,
    second_hop: ULPHY_NONE,
    reserved: ULPHY_NONE,
);

impl ulphy_nr_demand {
    fn layout(&self) -> Outcome<Layout> {
        let mut symbols = [Symbol::default(); 14];
        let symbols = symbols.get_mut(..self.symbols_count as usize);
        let symbols = symbols.ok_or_else(|| refuse("symbols_count", self.symbols_count, "outside 1..=14"))?;
        for (index, symbol) in symbols.iter_mut().enumerate() {
            let elements = narrow("elements", self.elements[index])?;
            *symbol = if self.dmrs_symbols >> index & 1 == 1 { Symbol::dmrs(elements) } else { Symbol::data(elements) };
        }
        let mut demand = Demand::default();
        (demand.ack, demand.csi1, demand.csi2) = (int!(self.ack), int!(self.csi1), int!(self.csi2));
        (demand.reserved, demand.control_only) = (optional!(self.reserved), flag!(self.control_only));
        Ok(Layout::new(symbols, optional!(self.second_hop), &demand)?)
    }
}

/// The sizes of a multiplexer's buffers in REs, including the REs that HARQ-ACK punctures.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_multiplexer_sizes {
    /// The struct's size.
    pub size: u32,
    /// The multiplexed codeword.
    pub codeword: u32,
    /// UL-SCH.
    pub data: u32,
    /// HARQ-ACK or CG-UCI.
    pub ack: u32,
    /// CSI part 1.
    pub csi1: u32,
    /// CSI part 2.
    pub csi2: u32,
}

growable!(ulphy_nr_multiplexer_sizes, ulphy_nr_multiplexer_sizes_init, last: csi2);

/// Builds a multiplexer for widths of up to `max_width`, 1..=32.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_multiplexer_new(
    max_width: u32,
    multiplexer: *mut *mut ulphy_nr_multiplexer,
) -> ulphy_status {
    create("multiplexer", multiplexer, || {
        Ok(ulphy_nr_multiplexer { kernel: Multiplexer::new(max_width as usize)?, layout: None })
    })
}

/// Frees a multiplexer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_multiplexer_free(multiplexer: *mut ulphy_nr_multiplexer) {
    free(multiplexer);
}

/// Sets the layout from the caller's own numbers of REs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_multiplexer_set(
    multiplexer: *mut ulphy_nr_multiplexer,
    demand: *const ulphy_nr_demand,
) -> ulphy_status {
    call(|args| {
        let layout = &mut args.handle_mut("multiplexer", multiplexer)?.layout;
        *layout = None;
        *layout = Some(read("demand", demand)?.layout()?);
        Ok(())
    })
}

/// Takes the layout of a plan.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_multiplexer_set_plan(
    multiplexer: *mut ulphy_nr_multiplexer,
    plan: *const ulphy_nr_pusch_plan,
) -> ulphy_status {
    call(|args| {
        let layout = &mut args.handle_mut("multiplexer", multiplexer)?.layout;
        *layout = None;
        *layout = Some(*ulphy_nr_pusch_plan::get(args, "plan", plan)?.multiplexing());
        Ok(())
    })
}

/// Gives the layout's sizes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_multiplexer_info(
    multiplexer: *const ulphy_nr_multiplexer,
    sizes: *mut ulphy_nr_multiplexer_sizes,
) -> ulphy_status {
    call(|args| {
        let layout = ready("multiplexer", args.handle("multiplexer", multiplexer)?.layout.as_ref(), NO_LAYOUT)?;
        let counts = layout.counts();
        args.report("sizes", sizes)?.write(ulphy_nr_multiplexer_sizes {
            codeword: layout.elements() as u32,
            data: counts.data as u32,
            ack: counts.ack as u32,
            csi1: counts.csi1 as u32,
            csi2: counts.csi2 as u32,
            ..Default::default()
        });
        Ok(())
    })
}

/// Fills `codeword` from the streams.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_multiplex(
    multiplexer: *mut ulphy_nr_multiplexer,
    width: u32,
    data: *const u8,
    data_len: usize,
    ack: *const u8,
    ack_len: usize,
    csi1: *const u8,
    csi1_len: usize,
    csi2: *const u8,
    csi2_len: usize,
    codeword: *mut u8,
    codeword_len: usize,
) -> ulphy_status {
    call(|args| {
        let (kernel, layout) = args.handle_mut("multiplexer", multiplexer)?.parts()?;
        let streams = Streams::new(
            args.input("data", data, data_len)?,
            args.input("ack", ack, ack_len)?,
            args.input("csi1", csi1, csi1_len)?,
            args.input("csi2", csi2, csi2_len)?,
        );
        Ok(kernel.multiplex(layout, width as usize, streams, args.output("codeword", codeword, codeword_len)?)?)
    })
}

/// The inverse, on LLRs. REs that HARQ-ACK punctured come out as zeros.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_demultiplex(
    multiplexer: *mut ulphy_nr_multiplexer,
    width: u32,
    codeword: *const i8,
    codeword_len: usize,
    data: *mut i8,
    data_len: usize,
    ack: *mut i8,
    ack_len: usize,
    csi1: *mut i8,
    csi1_len: usize,
    csi2: *mut i8,
    csi2_len: usize,
) -> ulphy_status {
    call(|args| {
        let (kernel, layout) = args.handle_mut("multiplexer", multiplexer)?.parts()?;
        let codeword = args.input("codeword", codeword.cast(), codeword_len)?;
        let streams = Streams::new(
            args.output("data", data.cast(), data_len)?,
            args.output("ack", ack.cast(), ack_len)?,
            args.output("csi1", csi1.cast(), csi1_len)?,
            args.output("csi2", csi2.cast(), csi2_len)?,
        );
        Ok(kernel.demultiplex(layout, width as usize, codeword, streams)?)
    })
}
