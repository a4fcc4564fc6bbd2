//! The transmitter of an NR PUSCH.

use ulphy::nr::pusch::{Payload, Transmitter};

use crate::args::{Args, call, create, free, read};
use crate::*;

/// The bits of an NR PUSCH. Each length is the field's size in the plan, rounded up to whole bytes.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct ulphy_nr_pusch_payload {
    /// The struct's size.
    pub size: u32,
    /// The transport block.
    pub data: *const u8,
    /// Its length in bytes.
    pub data_len: usize,
    /// HARQ-ACK.
    pub ack: *const u8,
    /// Its length in bytes.
    pub ack_len: usize,
    /// CSI part 1.
    pub csi1: *const u8,
    /// Its length in bytes.
    pub csi1_len: usize,
    /// CSI part 2.
    pub csi2: *const u8,
    /// Its length in bytes.
    pub csi2_len: usize,
}

growable!(ulphy_nr_pusch_payload, ulphy_nr_pusch_payload_init, last: csi2_len);

impl ulphy_nr_pusch_payload {
    pub(crate) unsafe fn get<'a>(args: &mut Args, payload: *const Self) -> Outcome<Payload<'a>> {
        let (from, mut payload) = (read("payload", payload)?, Payload::default());
        payload.data = args.input("data", from.data, from.data_len)?;
        payload.ack = args.input("ack", from.ack, from.ack_len)?;
        payload.csi1 = args.input("csi1", from.csi1, from.csi1_len)?;
        payload.csi2 = args.input("csi2", from.csi2, from.csi2_len)?;
        Ok(payload)
    }
}

/// The transmitter of an NR PUSCH. It serves any carrier of the same bandwidth and cyclic prefix.
pub struct ulphy_nr_pusch_tx(Transmitter);

/// Builds a transmitter. It reads the options `isa` and `max_layers`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_tx_new(
    carrier: *const ulphy_nr_carrier,
    options: *const ulphy_options,
    tx: *mut *mut ulphy_nr_pusch_tx,
) -> ulphy_status {
    create("tx", tx, || {
        let (options, isa) = read_options(options)?;
        Ok(ulphy_nr_pusch_tx(Transmitter::with_isa(&read_carrier(carrier)?, int!(options.max_layers), isa)?))
    })
}

/// Frees a transmitter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_tx_free(tx: *mut ulphy_nr_pusch_tx) {
    free(tx);
}

/// Writes the channel and its reference signals into `grid`, whose length is the plan's `grid_len`. It writes every RE
/// of the allocation and no other, so channels can share a grid; the caller clears it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_transmit(
    tx: *mut ulphy_nr_pusch_tx,
    plan: *const ulphy_nr_pusch_plan,
    payload: *const ulphy_nr_pusch_payload,
    grid: *mut ulphy_cf32,
    grid_len: usize,
) -> ulphy_status {
    call(|args| {
        let tx = &mut args.handle_mut("tx", tx)?.0;
        let (plan, payload) =
            (ulphy_nr_pusch_plan::get(args, "plan", plan)?, ulphy_nr_pusch_payload::get(args, payload)?);
        Ok(tx.transmit(plan, &payload, args.output("grid", grid, grid_len)?)?)
    })
}

/// Writes the codeword after scrambling, for comparing with another implementation: `codeword_bits`, in whole bytes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn ulphy_nr_pusch_codeword(
    tx: *mut ulphy_nr_pusch_tx,
    plan: *const ulphy_nr_pusch_plan,
    payload: *const ulphy_nr_pusch_payload,
    bytes: *mut u8,
    bytes_len: usize,
) -> ulphy_status {
    call(|args| {
        let tx = &mut args.handle_mut("tx", tx)?.0;
        let (plan, payload) =
            (ulphy_nr_pusch_plan::get(args, "plan", plan)?, ulphy_nr_pusch_payload::get(args, payload)?);
        Ok(tx.codeword(plan, &payload, args.output("bytes", bytes, bytes_len)?)?)
    })
}
